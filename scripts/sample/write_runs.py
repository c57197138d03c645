#!/usr/bin/python3
"""Writes a pair of track recording runs, with their line. Everything is made up, and always the same.

The later run is shifted by 60 m and stretched by 0.13 %. Its level has grown rougher by a known rate.
"""

import argparse
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

SHIFT_M = 60
STRETCH = 0.0013
NOISE_MM = 0.15
GRID_M = 0.125
DATES = ("2023-05-02", "2025-05-02")
YEARS = 2
TRACK_TYPES = ("concrete", "mixed", "wood")
TRAINS_PER_DAY = (52, 26, 8)
MGT = (1.6, 0.8, 0.25)
BRIDGE_M = (700, 760)
CROSSING_M = 2300
TAMPED_M = (1500, 1700)
TAMPED_UNRECORDED_M = (3000, 3250)
HEADER = "chainage_m,gauge_mm,twist_mm,level_left_mm,level_right_mm,alignment_left_mm,alignment_right_mm,date"
SETTINGS = """# Made-up alert limits for the made-up runs. Use those of your own railway.
[track_quality]
gauge_limit_mm = 12
level_limit_mm = 8
alignment_limit_mm = 7
twist_limit_mm = 6
max_section_m = 100
"""


@dataclass
class Element:
    from_m: int
    to_m: int
    radius_m: int
    slope_permille: int
    track_type: int
    traffic: int

    def curvature_class(self) -> int:
        return 1 if self.radius_m == 0 else 3 if abs(self.radius_m) <= 150 else 2

    def roughness_mm(self) -> float:
        return 0.8 + 0.4 * self.track_type + 0.1 * self.curvature_class()

    def growth_mm(self) -> float:
        """Wooden sleepers degrade three times as fast as concrete ones, for each MGT."""
        return 0.1 * (1 + self.track_type) * MGT[self.traffic] * YEARS


def lay_out(length_m: int, random: np.random.RandomState) -> list[Element]:
    elements: list[Element] = []
    start = 0
    while start < length_m:
        turn = (1, -1)[len(elements) // 3 % 2]
        radius = turn * (0, 400, 140)[len(elements) % 3]
        end = min(length_m, start + int(random.randint(9, 20)) * 10)
        elements.append(Element(start, end, radius, int(random.choice([4, 18, 35])), len(elements) // 2 % 3,
                                3 * start // length_m))
        start = end
    return elements


def waves(count: int, random: np.random.RandomState) -> Values:
    """Irregularities with a standard deviation of 1, mostly 3 to 25 m long."""
    per_m = np.fft.rfftfreq(count, GRID_M)
    shape = np.exp(-(per_m * 5) ** 2) * (1 - np.exp(-(per_m * 25) ** 2))
    values: Values = np.fft.irfft(np.fft.rfft(random.normal(size=count)) * shape, count)
    return values / float(values.std())


def true_geometry(elements: list[Element], at_m: Values, random: np.random.RandomState) -> list[list[Values]]:
    """The six channels in each of the two years."""
    which = np.searchsorted([element.to_m for element in elements[:-1]], at_m)
    rough = np.array([element.roughness_mm() for element in elements])[which]
    growth = np.array([element.growth_mm() for element in elements])[which]
    curve = np.array([element.curvature_class() for element in elements])[which]
    worn = rough + growth
    for start, end in (TAMPED_M, TAMPED_UNRECORDED_M):
        worn[(at_m >= start) & (at_m < end)] = 0.5
    widening = np.convolve(2.0 * (curve - 1), np.full(80, 1 / 80), "same")
    gauge, twist, *rails = (waves(len(at_m), random) for _ in range(6))
    sizes = ((rough, 0.5 + 0.4 * curve, 0 * growth), (worn, 0.5 + (0.4 + 0.2 * growth) * curve, growth))
    return [[1.5 * gauge + widening + wear, 0.8 * level * twist, level * rails[0], level * rails[1],
             line * rails[2], line * rails[3]] for level, line, wear in sizes]


def write_run(path: Path, date: str, chainage_m: Values, channels: list[Values]) -> None:
    rows = [f"{at:.10g}," for at in chainage_m]
    cells = (np.round(np.column_stack(channels), 1) + 0.0).tolist()
    rows = [row + ",".join(f"{value:g}" for value in values) + "," for row, values in zip(rows, cells)]
    rows[0] += date
    path.write_text("\n".join([HEADER, *rows]) + "\n")


def write_characteristics(path: Path, elements: list[Element]) -> None:
    rows = ["from_m,to_m,radius_m,slope_permille,track_type,trains_per_day,mgt,asset,maintained_on"]
    rows += [f"{e.from_m},{e.to_m},{e.radius_m},{e.slope_permille},{TRACK_TYPES[e.track_type]},"
             f"{TRAINS_PER_DAY[e.traffic]},{MGT[e.traffic]},," for e in elements]
    rows += [f"{BRIDGE_M[0]},{BRIDGE_M[1]},,,,,,bridge,", f"{CROSSING_M},{CROSSING_M},,,,,,level crossing,",
             f"{TAMPED_M[0]},{TAMPED_M[1]},,,,,,,2024-09-16"]
    path.write_text("\n".join(rows) + "\n")


def write_line(path: Path, elements: list[Element]) -> None:
    step_m = 10
    turns = [step_m / e.radius_m if e.radius_m else 0
             for e in elements for _ in range(e.from_m, e.to_m, step_m)]
    places = np.cumsum([500_000 + 4_400_000j, *(step_m * np.exp(1j * (np.cumsum(turns) - 0.5)))])
    feature = {"type": "Feature",
               "properties": {"name": "Made-up line", "from_m": 0, "to_m": elements[-1].to_m},
               "geometry": {"type": "LineString",
                            "coordinates": [[round(at.real, 1), round(at.imag, 1)] for at in places]}}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature],
                                "crs": {"type": "name", "properties": {"name": "EPSG:32613"}}}) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--km", type=int, default=4)
    parser.add_argument("--step", type=float, default=1, help="metres between samples")
    arguments = parser.parse_args()
    folder: Path = arguments.folder
    length_m = 1000 * arguments.km
    # Unlike NumPy's newer generators, this one gives the same numbers in every version.
    random = np.random.RandomState(2023)

    elements = lay_out(length_m, random)
    grid_m = np.arange(-10, length_m + 10, GRID_M)
    (folder / "runs").mkdir(parents=True, exist_ok=True)
    for year, channels in enumerate(true_geometry(elements, grid_m, random)):
        shift, scale = year * SHIFT_M, 1 + year * STRETCH
        chainage_m = shift + arguments.step * np.arange(np.ceil(length_m * scale / arguments.step) + 1)
        recorded = [np.interp((chainage_m - shift) / scale, grid_m, channel)
                    + random.normal(0, NOISE_MM, len(chainage_m)) for channel in channels]
        write_run(folder / "runs" / f"made_up_{DATES[year][:4]}.csv", DATES[year], chainage_m, recorded)
    write_characteristics(folder / "characteristics.csv", elements)
    write_line(folder / "line.geojson", elements)
    (folder / "settings.toml").write_text(SETTINGS)


if __name__ == "__main__":
    main()
