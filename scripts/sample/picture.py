"""The made-up climate as a publisher might print it: a JPEG with borders, a grid and numbers."""

from pathlib import Path

import numpy as np
from osgeo import gdal

import land

SCALE = 2
MARGIN_PX = 20
GRID_PX = 70
# Three dots wide and five high.
DIGITS = ["010110010010111", "111001111100111", "111001111001111", "101101111001001"]
DOT_PX = 4


def painted(grid: land.Grid) -> land.Array:
    zones = np.pad(np.kron(grid.values, np.ones((SCALE, SCALE), dtype="uint8")), MARGIN_PX)
    colours = np.array([(255, 255, 255)] + [colour for _, colour in land.ZONES], dtype="uint8")
    pixels: land.Array = colours[zones]
    rows, columns = np.indices(zones.shape)
    pixels[((rows % GRID_PX == 0) | (columns % GRID_PX == 0)) & (zones > 0)] = 110
    for axis in (0, 1):
        pixels[np.roll(zones, 1, axis) != np.roll(zones, -1, axis)] = 0
    for zone, dots in enumerate(DIGITS, start=1):
        digit = np.kron(np.array(list(dots), dtype=int).reshape(5, 3), np.ones((DOT_PX, DOT_PX)))
        down, right = np.nonzero(digit)
        pixels[down + int(rows[zones == zone].mean()), right + int(columns[zones == zone].mean())] = 0
    return pixels


def control_points(grid: land.Grid, epsg: int) -> str:
    """The corners of the map, as the Georeferencer of QGIS saves them."""
    rows, columns = grid.values.shape
    lines = [f"#CRS: EPSG:{epsg}", "mapX,mapY,sourceX,sourceY,enable,dX,dY,residual"]
    lines += [f"{grid.west + column * grid.cell_m},{grid.north - row * grid.cell_m},"
              f"{MARGIN_PX + column * SCALE},{-MARGIN_PX - row * SCALE},1,0,0,0"
              for row in (0, rows) for column in (0, columns)]
    return "\n".join(lines) + "\n"


def write_picture(folder: Path, grid: land.Grid, epsg: int) -> None:
    pixels = painted(grid)
    dataset = gdal.GetDriverByName("MEM").Create("", pixels.shape[1], pixels.shape[0], 3)
    dataset.WriteArray(pixels.transpose(2, 0, 1))
    gdal.GetDriverByName("JPEG").CreateCopy(str(folder / "climate_picture.jpg"), dataset,
                                            options=["QUALITY=80", "COMMENT=Made-up sample data of RailRisk"])
    (folder / "climate_picture.points").write_text(control_points(grid, epsg))
    legend = [f"{name},#{bytes(colour).hex()}\n" for name, colour in land.ZONES]
    (folder / "climate_picture_legend.csv").write_text("zone,colour\n" + "".join(legend))
