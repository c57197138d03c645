"""Layers that are open in QGIS give what their files give on the command line."""

import itertools
import os
import shutil
import sqlite3
import zipfile
from pathlib import Path

import processing
import pytest
from osgeo import gdal, ogr, osr
from qgis.core import (QgsProcessingException, QgsProject, QgsProviderRegistry, QgsRasterLayer,
                       QgsRasterRange, QgsVectorLayer, QgsVectorLayerJoinInfo, QgsWkbTypes)

from qgis_setup import HERE, SAMPLES, command_line, query, result_rows, run

project = QgsProject.instance()
AS_SAVED = HERE.parents[2] / "shared/data/as_saved"
SIDECARS = (".dbf", ".prj", ".shx", ".cpg", ".gfs", ".xml")
PUBLISHED = sorted(path.name for path in AS_SAVED.glob("*") if path.suffix not in SIDECARS)


@pytest.fixture(autouse=True)
def empty_project():
    yield
    project.clear()


def opened(source, edited=False):
    layer = project.addMapLayer(QgsVectorLayer(str(source), "input", "ogr"))
    assert layer.isValid()
    # QGIS itself reads a layer that is being edited; the core reads the file of any other.
    assert not edited or layer.startEditing()
    return layer


def in_qgis(job, output, **parameters):
    processing.run(f"railrisk:{job}", {**parameters, "OUTPUT": str(output)})
    return output


def lines_geopackage(path, count, key="fid", epsg=4326, x=7):
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    layer = dataset.CreateLayer("lines", crs, ogr.wkbLineString, [f"FID={key}", "SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("NET", ogr.OFTString))
    layer.CreateField(ogr.FieldDefn("TRACKS", ogr.OFTInteger))
    layer.StartTransaction()
    for i in range(count):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFID(500 + i)
        feature["NET"], feature["TRACKS"] = "MA"[i % 2], 2
        y = 51 + i / 1000
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"LINESTRING ({x} {y}, {x * 1.001} {y})"))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


@pytest.mark.parametrize("edited", [False, True])
def test_a_dbf_that_is_cut_off_is_refused(tmp_path, edited):
    for part in SAMPLES.glob("tracks.*"):
        shutil.copy(part, tmp_path)
    os.truncate(tmp_path / "tracks.dbf", (tmp_path / "tracks.dbf").stat().st_size * 3 // 4)
    with pytest.raises(QgsProcessingException, match="damaged or cut short"):
        in_qgis("assess", tmp_path / "out.gpkg", TRACKS=opened(tmp_path / "tracks.shp", edited))


@pytest.mark.parametrize("edited", [False, True])
def test_a_geopackage_with_a_zeroed_page_is_refused(tmp_path, edited):
    path = lines_geopackage(tmp_path / "lines.gpkg", 1000)
    with open(path, "r+b") as file:
        file.seek(-3 * 4096, os.SEEK_END)
        file.write(bytes(4096))
    with pytest.raises(sqlite3.DatabaseError):
        query(path, "SELECT * FROM lines")
    with pytest.raises(QgsProcessingException, match="damaged"):
        in_qgis("assess", tmp_path / "out.gpkg", TRACKS=opened(f"{path}|layername=lines", edited))


def test_a_partial_download_is_refused_behind_a_filter(tmp_path):
    (tmp_path / "a.geojson").write_text("""{"type": "FeatureCollection", "exceededTransferLimit": true,
        "features": [{"type": "Feature", "properties": {"n": 1},
                      "geometry": {"type": "LineString", "coordinates": [[7, 51], [7.01, 51]]}}]}""")
    with pytest.raises(QgsProcessingException, match="incomplete"):
        in_qgis("assess", tmp_path / "out.gpkg", TRACKS=opened(f"{tmp_path}/a.geojson|subset=n = 1"))


@pytest.mark.parametrize("edited", [False, True])
def test_a_key_column_is_kept_and_finds_its_preset(tmp_path, edited):
    path = lines_geopackage(tmp_path / "lines.gpkg", 2, key="FRAARCID")
    out = in_qgis("assess", tmp_path / "out.gpkg", TRACKS=opened(f"{path}|layername=lines", edited))
    assert query(out, "SELECT value FROM run WHERE key = 'tracks.preset'") == [("narn",)]
    assert query(out, "SELECT DISTINCT FRAARCID FROM segments") == [(500,)]
    assert result_rows(out) == result_rows(command_line("assess", {"TRACKS": path}, tmp_path / "cli.gpkg"))


def test_additional_nodata_of_a_raster_is_obeyed(tmp_path):
    grid = tmp_path / "a.asc"
    grid.write_text("ncols 2\nnrows 1\nxllcorner 6.5\nyllcorner 50.8\ncellsize 0.5\n5 77\n")
    raster = project.addMapLayer(QgsRasterLayer(str(grid), "raster"))
    tracks = str(lines_geopackage(tmp_path / "lines.gpkg", 1, x=7.3))

    def zones():
        out = in_qgis("assess", tmp_path / "out.gpkg", TRACKS=tracks, CLIMATE=raster)
        return query(out, "SELECT DISTINCT zone FROM segments")

    assert zones() == [("77",)]
    raster.dataProvider().setUserNoDataValue(1, [QgsRasterRange(77, 77)])
    assert zones() == [(None,)]


def test_additional_nodata_of_a_dem_is_as_if_the_file_declared_it(tmp_path):
    for name, declared in (("plain.tif", "none"), ("declared.tif", 255)):
        dem = gdal.Translate(str(tmp_path / name), str(SAMPLES / "dem.tif"), noData=declared)
        heights = dem.GetRasterBand(1)
        half = (dem.RasterXSize // 2, dem.RasterYSize)
        heights.WriteRaster(0, 0, *half, b"\xff" * half[0] * half[1], buf_type=gdal.GDT_Byte)
        dem = None
    raster = project.addMapLayer(QgsRasterLayer(str(tmp_path / "plain.tif"), "dem"))

    def segments(dem):
        out = in_qgis("assess", tmp_path / "out.gpkg", TRACKS=str(SAMPLES / "tracks.shp"), DEM=dem)
        return result_rows(out)["segments"]

    expected = segments(str(tmp_path / "declared.tif"))
    assert segments(raster) != expected
    raster.dataProvider().setUserNoDataValue(1, [QgsRasterRange(255, 255)])
    assert segments(raster) == expected


def test_an_open_results_layer_follows_its_file_into_another_crs(tmp_path):
    out = in_qgis("assess", tmp_path / "out.gpkg", TRACKS=str(lines_geopackage(tmp_path / "a.gpkg", 1)))
    layers = [opened(f"{out}|layername=segments") for _ in range(2)]
    assert layers[0].crs().authid() == "EPSG:4326"
    in_qgis("assess", out, TRACKS=str(lines_geopackage(tmp_path / "b.gpkg", 1, epsg=25832, x=500_000)))
    assert [layer.crs().authid() for layer in layers] == ["EPSG:25832"] * 2
    assert layers[0].extent().xMinimum() == pytest.approx(500_000)


def test_a_joined_table_is_not_overwritten(tmp_path):
    (tmp_path / "speeds.csv").write_text("net,speed\nM,80\n")
    layer = opened(lines_geopackage(tmp_path / "lines.gpkg", 1))
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(opened(tmp_path / "speeds.csv"))
    join.setJoinFieldName("net")
    join.setTargetFieldName("NET")
    assert layer.addJoin(join)
    with pytest.raises(QgsProcessingException, match="it is an input"):
        in_qgis("assess", tmp_path / "speeds.csv", TRACKS=layer)


def first_difference(a, b):
    """Pytest would take minutes to compare two large results itself."""
    ours, theirs = result_rows(a), result_rows(b)
    # A message names the layer where the command line names the file.
    findings = "SELECT geom, input, code, action, feature, feature_id, field FROM findings ORDER BY fid"
    ours["findings"], theirs["findings"] = query(a, findings), query(b, findings)
    for name in sorted({*ours, *theirs}):
        for rows in itertools.zip_longest(ours.get(name, []), theirs.get(name, [])):
            if rows[0] != rows[1]:
                return name, rows
    return None


def layers_in(path):
    """Each layer that QGIS offers for the file, with the name that --layer gives it."""
    members = zipfile.ZipFile(path).namelist() if path.suffix == ".zip" else [""]
    for member in members:
        if member and Path(member).suffix.lower() not in (".shp", ".geojson", ".tab", ".kml"):
            continue
        source = f"/vsizip/{path}/{member}" if member else str(path)
        for details in QgsProviderRegistry.instance().querySublayers(source):
            if details.providerKey() == "ogr":
                yield QgsVectorLayer(details.uri(), "input", "ogr"), member or details.name()
            elif details.providerKey() == "gdal" and path.suffix in (".tif", ".nc"):
                variable = details.uri().split(":")[-1] if path.suffix == ".nc" else ""
                yield QgsRasterLayer(details.uri(), "input"), variable


def job_for(layer, folder):
    """The job, the input that the layer is, and the other parameters."""
    if isinstance(layer, QgsRasterLayer):
        region = folder / "region.csv"
        region.write_text('name,wkt\nR,"POLYGON ((-67 17.9, -65.5 17.9, -65.5 18.6, -67 18.6, -67 17.9))"\n')
        more = {"SET": "climate.breaks=0,27"} if ".nc" in layer.source() else {}
        return "exposure", "CLIMATE", {"REGIONS": str(region), **more}
    if layer.geometryType() == QgsWkbTypes.PolygonGeometry:
        world = folder / "world.asc"
        world.write_text("ncols 2\nnrows 1\nxllcorner -180\nyllcorner -90\ncellsize 180\n1 2\n")
        return "exposure", "REGIONS", {"CLIMATE": str(world)}
    if layer.geometryType() in (QgsWkbTypes.PointGeometry, QgsWkbTypes.NullGeometry):
        return "crossings", "CROSSINGS", {}
    return "assess", "TRACKS", {"SET": "segments.max_length_m=0"}


@pytest.mark.skipif(not PUBLISHED, reason="../shared/data is missing")
@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_file_gives_the_rows_or_the_refusal_of_the_command_line(tmp_path, name):
    # A copy, as QGIS writes beside some files.
    for part in AS_SAVED.glob(Path(name).stem + ".*"):
        (shutil.copytree if part.is_dir() else shutil.copyfile)(part, tmp_path / part.name)
    layers = list(layers_in(tmp_path / name))
    assert layers
    for number, (layer, layer_name) in enumerate(layers):
        job, given, more = job_for(project.addMapLayer(layer), tmp_path)
        cli, qgis = tmp_path / f"cli{number}.gpkg", tmp_path / f"qgis{number}.gpkg"
        flags = {given: tmp_path / name, **more}
        if layer_name:
            flags["LAYER"] = f"{given.lower()}={layer_name}"
        done = run([os.environ["RAILRISK_CLI"], job, "-o", cli,
                    *(word for flag, value in flags.items() for word in (f"--{flag.lower()}", value))])
        print(name, layer_name, job, done.stdout.splitlines()[-1])
        if done.returncode == 0:
            assert first_difference(in_qgis(job, qgis, **{given: layer}, **more), cli) is None
        else:
            with pytest.raises(QgsProcessingException) as refusal:
                in_qgis(job, qgis, **{given: layer}, **more)
            # The cause, after the name of the file or the layer.
            assert str(refusal.value).strip().split(": ", 1)[-1] in done.stdout
