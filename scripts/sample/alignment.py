"""The plan and the profile of the made-up corridor. A place on it is a chainage and an offset to the left."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

EPSG = 32613
LENGTH_M = 84_000
START = (420_000.0, 4_430_000.0)
START_HEADING_DEGREES = 8
TRANSITION_M = 120
TUNNEL_M = (44_000, 45_600)
BRIDGE_M = (16_000, 16_320)

# From, to, radius: all in metres. A positive radius turns left.
CURVES = [
    (5_200, 6_300, 3_000), (9_200, 10_800, -1_500), (12_500, 13_600, 2_200), (17_500, 18_400, 1_200),
    (23_200, 24_300, -2_400), (29_000, 29_900, -1_600), (35_000, 36_000, 1_400), (38_600, 39_200, 600),
    (39_800, 40_600, -500), (41_400, 42_000, 550), (42_600, 43_200, -900), (46_200, 46_900, -650),
    (49_800, 50_500, 600), (54_500, 56_000, 4_000), (59_500, 60_500, -1_300), (63_000, 63_900, 2_000),
    (77_000, 78_400, 2_600), (80_500, 81_300, -1_500),
]

# Chainage and height of the rail. The FRA's sites 1 and 2 are level, and site 3 is on a gradient.
PROFILE_M = [
    (0, 212), (9_000, 220), (11_000, 220), (15_000, 246), (22_000, 252), (27_000, 292), (31_000, 300),
    (34_500, 300), (38_000, 330), (44_000, 432), (45_600, 436), (52_000, 340), (64_000, 310),
    (69_000, 304), (75_000, 256), (84_000, 244),
]

CHAINAGES = np.arange(LENGTH_M + 1, dtype=float)


def _headings() -> Array:
    curvature = np.zeros_like(CHAINAGES)
    for start, end, radius in CURVES:
        corners = [start, start + TRANSITION_M, end - TRANSITION_M, end]
        curvature += np.interp(CHAINAGES, corners, [0, 1 / radius, 1 / radius, 0])
    return np.asarray(np.radians(START_HEADING_DEGREES) + np.cumsum(curvature))


_HEADINGS = _headings()
_EAST = START[0] + np.cumsum(np.cos(_HEADINGS))
_NORTH = START[1] + np.cumsum(np.sin(_HEADINGS))


def place(chainage_m: Array, offset_m: Array) -> Array:
    """Rows of easting and northing."""
    heading = np.interp(chainage_m, CHAINAGES, _HEADINGS)
    return np.column_stack([np.interp(chainage_m, CHAINAGES, _EAST) - offset_m * np.sin(heading),
                            np.interp(chainage_m, CHAINAGES, _NORTH) + offset_m * np.cos(heading)])


def rail_height_m(chainage_m: Array) -> Array:
    return np.asarray(np.interp(chainage_m, *np.transpose(PROFILE_M)))


def bounds(margin_m: int) -> tuple[int, int, int, int]:
    """West, south, east and north, in whole kilometres."""
    low = np.floor((np.array([_EAST.min(), _NORTH.min()]) - margin_m) / 1000).astype(int) * 1000
    high = np.ceil((np.array([_EAST.max(), _NORTH.max()]) + margin_m) / 1000).astype(int) * 1000
    return int(low[0]), int(low[1]), int(high[0]), int(high[1])


def ease(share: Array) -> Array:
    """From 0 to 1, level at both ends."""
    return np.asarray((1 - np.cos(np.pi * np.clip(share, 0, 1))) / 2)
