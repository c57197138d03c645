"""The states, the climate and the terrain around the made-up corridor."""

import random
from dataclasses import dataclass

import numpy as np

from alignment import BRIDGE_M, LENGTH_M, TUNNEL_M, Array, bounds, ease, place, rail_height_m

STATE_NAMES = ["West Arlow", "Corvane", "East Tessen"]
# The name and the colour of classes 1 and up.
ZONES = [("Marine", (146, 197, 222)), ("Mixed humid", (184, 225, 170)), ("Cold highland", (208, 196, 226)),
         ("Hot dry", (246, 222, 160))]
NO_HEIGHT = -9999


@dataclass(frozen=True)
class Grid:
    west: int
    north: int
    cell_m: int
    values: Array

    def centres(self) -> list[Array]:
        rows, columns = self.values.shape
        return np.meshgrid(self.west + (np.arange(columns) + 0.5) * self.cell_m,
                           self.north - (np.arange(rows) + 0.5) * self.cell_m)


def filled_grid(margin_m: int, cell_m: int, value: float, dtype: str) -> Grid:
    west, south, east, north = bounds(margin_m)
    return Grid(west, north, cell_m,
                np.full(((north - south) // cell_m, (east - west) // cell_m), value, dtype=dtype))


def waves(east: Array, north: Array, length_m: float, chance: random.Random) -> Array:
    """A smooth random field, mostly between -1 and 1."""
    total = np.zeros(np.shape(east))
    for _ in range(8):
        direction, phase = chance.uniform(0, np.pi), chance.uniform(0, 2 * np.pi)
        distance = east * np.cos(direction) + north * np.sin(direction)
        total += np.sin(2 * np.pi * distance / (length_m * chance.uniform(0.4, 1.6)) + phase)
    return total / 4


def states(chance: random.Random) -> list[tuple[str, Array]]:
    """The name and the closed ring of each."""
    west, south, east, north = bounds(8_000)
    northings = np.linspace(south, north, 80)
    borders = [np.array([[west, south], [west, north]])]
    for share in (0.36, 0.68):
        middle = np.full_like(northings, west + share * (east - west))
        eastings = middle + 1_800 * waves(middle, northings, 12_000, chance)
        borders.append(np.column_stack([eastings, northings]))
    borders.append(np.array([[east, south], [east, north]]))
    return [(name, np.round(np.vstack([left, right[::-1], left[:1]]), 1))
            for name, left, right in zip(STATE_NAMES, borders, borders[1:])]


def climate(chance: random.Random) -> Grid:
    grid = filled_grid(8_000, 250, 0, "uint8")
    east, north = grid.centres()
    limits = place(np.array([14_000, 37_000, 54_000]), np.zeros(3))[:, 0]
    grid.values[:] = 1 + np.digitize(east + 3_000 * waves(east, north, 16_000, chance), limits)
    return grid


def hump(chainage_m: Array, span_m: tuple[int, int]) -> Array:
    """1 in the middle of the span, and 0 from a little inside its ends, which stand on firm ground."""
    inside_m = np.minimum(chainage_m - span_m[0], span_m[1] - chainage_m) - 45
    return ease(inside_m / ((span_m[1] - span_m[0]) / 2 - 45))


def nearest_chainages(grid: Grid, reach_m: int) -> tuple[Array, Array]:
    """For each cell within reach of the line, the chainage and the distance; infinite for the others."""
    east, north = grid.centres()
    chainage, distance = np.zeros_like(east), np.full_like(east, np.inf)
    stations = np.arange(0, LENGTH_M + 1, 10, dtype=float)
    reach = reach_m // grid.cell_m + 1
    for station, (x, y) in zip(stations, place(stations, np.zeros_like(stations))):
        row, column = int((grid.north - y) // grid.cell_m), int((x - grid.west) // grid.cell_m)
        window = np.s_[row - reach:row + reach + 1, column - reach:column + reach + 1]
        away = np.hypot(east[window] - x, north[window] - y)
        nearer = (away < distance[window]) & (away <= reach_m)
        distance[window][nearer] = away[nearer]
        chainage[window][nearer] = station
    return chainage, distance


def terrain(chance: random.Random) -> Grid:
    """A strip along the line, which keeps the file small. The formation is level across the tracks."""
    grid = filled_grid(1_000, 30, NO_HEIGHT, "float32")
    chainages, distances = nearest_chainages(grid, 480)
    strip = np.isfinite(distances)
    chainage = chainages[strip]
    east, north = (centres[strip] for centres in grid.centres())
    roughness_m = 4 + 30 * hump(chainage, (34_000, 56_000))
    relief_m = roughness_m * waves(east, north, 1_500, chance) * ease((distances[strip] - 90) / 390)
    relief_m += 85 * hump(chainage, TUNNEL_M) - 18 * hump(chainage, BRIDGE_M)
    grid.values[strip] = np.round((rail_height_m(chainage) + relief_m) * 8) / 8
    return grid
