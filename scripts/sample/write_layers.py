#!/usr/bin/python3
"""Writes the sample layers. Everything in them is made up, and every run gives the same layers.

usage: scripts/sample/write_layers.py FOLDER
"""

import random
import sys
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, ogr, osr

import land
from alignment import EPSG, Array, place
from crossings import all_crossings
from picture import write_picture
from tracks import Fields, all_tracks

SEED = 2019
SHAPEFILE_NAME_LENGTH = 10


def coordinate_system() -> osr.SpatialReference:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(EPSG)
    return crs


def coordinates(points: Array) -> str:
    return ", ".join(f"{x:.3f} {y:.3f}" for x, y in points)


def field_definition(name: str, values: list[str | int | float]) -> ogr.FieldDefn:
    is_text = any(isinstance(value, str) for value in values)
    is_real = any(isinstance(value, float) for value in values)
    field = ogr.FieldDefn(name[:SHAPEFILE_NAME_LENGTH],
                          ogr.OFTString if is_text else ogr.OFTReal if is_real else ogr.OFTInteger)
    field.SetWidth(max(len(str(value)) for value in values) if is_text else 9)
    field.SetPrecision(2 if is_real else 0)
    return field


def write_shapefile(path: Path, rows: list[tuple[str, Fields]]) -> None:
    """Each row is a geometry as WKT, and its fields."""
    dataset = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, coordinate_system(),
                                options=["ENCODING=UTF-8", "DBF_DATE_LAST_UPDATE=2000-01-01"])
    names = list(dict.fromkeys(name for _, fields in rows for name in fields))
    for name in names:
        layer.CreateField(field_definition(name, [fields[name] for _, fields in rows if name in fields]))
    for wkt, fields in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for name, value in fields.items():
            feature.SetField(names.index(name), value)
        layer.CreateFeature(feature)


def create_geotiff(path: Path, grid: land.Grid, nodata: int) -> gdal.Dataset:
    rows, columns = grid.values.shape
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), columns, rows, 1, gdal_array.NumericTypeCodeToGDALTypeCode(grid.values.dtype),
        ["COMPRESS=DEFLATE", "ZLEVEL=9", "TILED=YES"])
    dataset.SetSpatialRef(coordinate_system())
    dataset.SetGeoTransform([grid.west, grid.cell_m, 0, grid.north, 0, -grid.cell_m])
    dataset.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", "Made-up sample data of RailRisk")
    dataset.GetRasterBand(1).SetNoDataValue(nodata)
    return dataset


def write_climate(path: Path, grid: land.Grid) -> None:
    dataset = create_geotiff(path, grid, 0)
    band = dataset.GetRasterBand(1)
    colours = gdal.ColorTable()
    for value, (_, colour) in enumerate(land.ZONES, start=1):
        colours.SetColorEntry(value, colour)
    band.SetColorTable(colours)
    band.SetCategoryNames([""] + [name for name, _ in land.ZONES])
    band.WriteArray(grid.values)


def write_terrain(path: Path, grid: land.Grid) -> None:
    dataset = create_geotiff(path, grid, land.NO_HEIGHT)
    dataset.GetRasterBand(1).SetUnitType("metre")
    dataset.GetRasterBand(1).WriteArray(grid.values)


def main(folder: Path) -> None:
    gdal.UseExceptions()
    ogr.UseExceptions()
    folder.mkdir(parents=True, exist_ok=True)
    chance = random.Random(SEED)
    tracks = all_tracks()
    write_shapefile(folder / "tracks.shp", [
        (f"LINESTRING ({coordinates(track.vertices())})", {"id": track.id, **track.fields})
        for track in tracks])
    write_shapefile(folder / "crossings.shp", [
        (f"POINT ({coordinates(place(np.array([chainage_m]), np.zeros(1)))})", fields)
        for chainage_m, fields in all_crossings(tracks, chance)])
    write_shapefile(folder / "states.shp", [
        (f"POLYGON (({coordinates(ring)}))", {"name": name}) for name, ring in land.states(chance)])
    climate = land.climate(chance)
    write_climate(folder / "climate.tif", climate)
    write_picture(folder, climate, EPSG)
    write_terrain(folder / "dem.tif", land.terrain(chance))


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
