"""No choice of output changes a file that the run reads, and results are not used with another climate."""

import hashlib
import json
import os
import shutil
import subprocess
import tarfile
import zipfile
from pathlib import Path

import pytest

from program import PROGRAM, SAMPLES, query, railrisk

INVENTORY = "id,longitude,latitude,device,aadt\nA,7.2,51.2,gates,900\nB,7.7,51.2,lights,300\n"
GRID = "ncols 2\nnrows 1\nxllcorner 7\nyllcorner 51\ncellsize 0.5\n{}\n"
VECTOR_VRT = """<OGRVRTDataSource><OGRVRTLayer name="crossings">
<SrcDataSource relativeToVRT="1">{}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"""
RASTER_VRT = """<VRTDataset rasterXSize="2" rasterYSize="1"><SRS>EPSG:4326</SRS>
<GeoTransform>7, 0.5, 0, 51.5, 0, -0.5</GeoTransform><VRTRasterBand dataType="Byte" band="1"><SimpleSource>
<SourceFilename relativeToVRT="1">{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"""
RATES = ["rates", "--results", "exposure.gpkg", "--accidents", "accidents.csv"]


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)


def write_features(path, kind, coordinates, **properties):
    feature = {"type": "Feature", "properties": properties,
               "geometry": {"type": kind, "coordinates": coordinates}}
    write(path, json.dumps({"type": "FeatureCollection", "features": [feature]}))


def exposure(climate, output="exposure.gpkg", status=0):
    return railrisk("exposure", "--climate", climate, "--regions", "region.geojson",
                    "--tracks", "line.geojson", "-o", output, status=status)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("data/crossings.csv", INVENTORY)
    write("inner.vrt", VECTOR_VRT.format("data/crossings.csv"))
    write("outer.vrt", VECTOR_VRT.format("inner.vrt"))
    write("settings.toml", "")
    Path("zipped").mkdir()
    with zipfile.ZipFile("zipped/a.zip", "w") as archive:
        archive.writestr("crossings.csv", INVENTORY)
    for part in SAMPLES.glob("crossings.*"):
        shutil.copy(part, ".")
    write("climate/zones.asc", GRID.format("1 2"))
    write("climate/zones_legend.csv", "value,name\n1,wet\n2,dry\n")
    write("zones.vrt", RASTER_VRT.format("climate/zones.asc"))
    write_features("region.geojson", "Polygon", [[[7, 51], [8, 51], [8, 51.5], [7, 51.5], [7, 51]]], name="R")
    write_features("line.geojson", "LineString", [[7.1, 51.2], [7.9, 51.2]])
    write("accidents.csv", "id,longitude,latitude,year,type,cause\n1,7.2,51.2,2020,derailment,T314\n")
    exposure("climate/zones.asc")


def contents():
    return {str(path): hashlib.sha1(path.read_bytes()).hexdigest()
            for path in Path().rglob("*") if path.is_file() and path.parts[0] != "out"}


# Each run with the files that it reads without their being named, or named as something else than a table.
RUNS = [
    (["crossings", "--crossings", "data"], ["data/crossings.csv"]),
    (["crossings", "--crossings", "zipped", "--settings", "settings.toml"],
     ["zipped/a.zip", "settings.toml"]),
    (["crossings", "--crossings", "/vsizip/zipped/a.zip/crossings.csv"], ["zipped/a.zip"]),
    (["crossings", "--crossings", "zipped", "--crossings", "data"], ["data/crossings.csv"]),
    (["crossings", "--crossings", "outer.vrt"], ["outer.vrt", "inner.vrt", "data/crossings.csv"]),
    (["crossings", "--crossings", "crossings.shp"], ["crossings.dbf", "crossings.prj", "crossings.cpg"]),
    (["exposure", "--climate", "climate", "--regions", "region.geojson"],
     ["climate/zones.asc", "climate/zones_legend.csv"]),
    (["exposure", "--climate", "zones.vrt", "--regions", "region.geojson"], ["climate/zones.asc"]),
    (RATES, ["climate/zones.asc", "climate/zones_legend.csv"]),
]
# The name that leads to the input, and the arguments that would write to it.
WAYS = [
    ("out/a.csv", ["-o", "out/a.csv"]),
    ("out/a.findings.csv", ["-o", "out/a.csv"]),
    ("out/a.run.csv", ["-o", "out/a.csv"]),
    ("out/a.gpkg", ["-o", "out/a.gpkg"]),
    ("out/rates.svg", ["-o", "out/a.gpkg", "--charts", "out"]),
]


@pytest.mark.parametrize("run, read", RUNS)
def test_no_output_side_file_or_chart_changes_a_file_that_is_read(run, read):
    Path("out").mkdir()
    before = contents()
    railrisk(*run, "-o", "out/fine.csv", "--charts", "out")
    for target in read:
        spellings = [target, f"out/../{target}"] if target.endswith(".csv") else []
        for number, (name, arguments) in enumerate(WAYS + [(None, ["-o", path]) for path in spellings]):
            shutil.rmtree("out")
            Path("out").mkdir()
            if name:
                (os.link if number % 2 else os.symlink)(Path(target).resolve(), name)
            done = subprocess.run([PROGRAM, *run, *arguments], capture_output=True, text=True)
            assert done.returncode == 1 and "Cannot write" in done.stderr, (target, name, done.stderr)
            assert contents() == before, (target, name)


def test_the_refusal_names_the_way_to_the_file():
    refusal = railrisk("crossings", "--crossings", "data", "-o", "data/crossings.csv", status=1).stderr
    assert "it is an input of this run, read through data" in refusal


def test_results_may_be_written_again_into_the_folder_of_the_input():
    for _ in range(2):
        railrisk("crossings", "--crossings", "data", "-o", "data/out.csv")


@pytest.mark.parametrize("name", ["zones.tif", "zones.tif.aux.xml", "zones.tif.ovr", "zones.csv"])
def test_the_side_files_of_a_document_spare_its_inputs(name):
    shutil.copy(SAMPLES / "climate_picture_legend.csv", name)
    refusal = railrisk("climate-map", "--picture", SAMPLES / "climate_picture.jpg", "--legend", name,
                       "-o", "zones.tif", status=1).stderr
    assert "it is an input of this run" in refusal


def test_a_layer_that_is_chosen_without_being_named_is_not_replaced():
    railrisk("crossings", "--crossings", "data", "-o", "exposure.gpkg")
    refusal = railrisk("crossings", "--crossings", "exposure.gpkg", "-o", "exposure.gpkg", status=1).stderr
    assert "its layer 'crossings' is an input" in refusal


def test_a_raster_vrt_in_a_folder_or_in_results_is_not_opened():
    write("sent/zones.vrt", RASTER_VRT.format("../climate/zones.asc"))
    assert "only if you name it" in exposure("sent", status=1).stderr
    refusal = railrisk("assess", "--tracks", "line.geojson", "--dem", "sent", "-o", "a.gpkg", status=1).stderr
    assert "only if you name it" in refusal
    exposure("zones.vrt")
    assert "only if you name it" in railrisk(*RATES, "-o", "a.gpkg").stderr
    assert query("a.gpkg", "SELECT zone FROM placed_accidents") == [(None,)]
    railrisk(*RATES, "--climate", "zones.vrt", "-o", "a.gpkg")
    assert query("a.gpkg", "SELECT zone FROM placed_accidents") == [("1",)]


@pytest.mark.parametrize("name, text", [("climate/zones.asc", GRID.format("2 1")),
                                        ("climate/zones_legend.csv", "value,name\n2,wet\n1,dry\n")],
                         ids=["cells", "legend"])
def test_a_climate_that_has_changed_is_refused_even_if_its_areas_are_the_same(name, text):
    os.utime(name, (0, 0))
    railrisk(*RATES, "-o", "a.gpkg")
    write(name, text)
    assert "has changed since" in railrisk(*RATES, "-o", "a.gpkg", status=1).stderr


def test_another_climate_with_the_same_names_is_refused():
    shutil.copytree("climate", "other")
    railrisk(*RATES, "--climate", "other/zones.asc", "-o", "a.gpkg")
    write("other/zones.asc", GRID.format("1 1"))
    refusal = railrisk(*RATES, "--climate", "other/zones.asc", "-o", "a.gpkg", status=1).stderr
    assert "the zone 'dry' covered 50.0 % of 'R', and now covers 0.0 %" in refusal


def test_results_may_share_a_geopackage_with_their_climate():
    gdal = pytest.importorskip("osgeo.gdal")
    gdal.VectorTranslate("all.gpkg", "region.geojson", SQLStatement="SELECT name AS zone FROM region")
    exposure("all.gpkg", "all.gpkg")
    for _ in range(2):
        railrisk("rates", "--results", "all.gpkg", "--accidents", "accidents.csv", "-o", "all.gpkg")
    assert query("all.gpkg", "SELECT zone FROM placed_accidents") == [("R",)]


def test_nothing_is_left_beside_a_dem_in_a_tar_archive():
    with tarfile.open("dem.tar.gz", "w:gz") as archive:
        archive.add(SAMPLES / "dem.tif", "dem.tif")
    Path("out").mkdir()
    before = contents()
    railrisk("assess", "--tracks", SAMPLES / "tracks.shp", "--dem", "dem.tar.gz", "-o", "out/a.gpkg")
    assert contents() == before
