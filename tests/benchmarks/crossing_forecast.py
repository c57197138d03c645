"""Judges the crossing forecasts on accidents that they have not seen, and times a national fit."""
import csv
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
from osgeo import ogr

from benchmark import DATA, network, railrisk, same_rows, show

ogr.UseExceptions()


def query(path, sql):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


def write_csv(path, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def judge(folder, inputs, later, years):
    """For each model: the top tenth's share of the later accidents, and predicted over recorded."""
    railrisk(folder / "judged.gpkg", "crossings", *inputs, repeats=1)
    scores = []
    for prefix in "usdot_", "":
        rows = query(folder / "judged.gpkg", f"SELECT id, {prefix}accidents_per_year FROM crossings "
                                             f"WHERE rank > 0 ORDER BY {prefix}rank")
        seen = [later.get(crossing, 0) for crossing, _ in rows]
        scores += [100 * sum(seen[:len(rows) // 10]) / sum(seen), years * sum(r for _, r in rows) / sum(seen)]
    return scores


def print_scores(name, scores):
    print("  {:28} USDOT {:.1f} %, total x {:.2f}; local {:.1f} %, total x {:.2f}".format(name, *scores))


def texas(folder):
    with open(DATA / "us/crossing_accidents_texas.csv", newline="") as file:
        accidents = [{"crossing_id": row["Grade Crossing ID"], "year": int(row["Date"][:4])}
                     for row in csv.DictReader(file)]
    for first, last in (2018, 2022), (2021, 2025), (2023, 2025):
        earlier = write_csv(folder / "earlier.csv", [row for row in accidents if row["year"] < first])
        later = {}
        for row in accidents:
            later[row["crossing_id"]] = later.get(row["crossing_id"], 0) + (first <= row["year"] <= last)
        inputs = "--crossings", DATA / "us/crossings_texas.csv", "--accidents", earlier
        print_scores(f"Texas, {first}-{last}", judge(folder, inputs, later, last - first + 1))


def canada(folder):
    """The workbook has one count for five years, so a random fifth of it stands for a later year."""
    workbook = ogr.Open(str(DATA / "canada/grade_crossings_2022.xlsx"))
    rows = [feature.items() for feature in workbook.GetLayer()]
    counts = np.array([int(row["Accident"]) for row in rows])
    draw = np.random.default_rng(1)
    folds = np.array([draw.multinomial(count, [0.2] * 5) for count in counts]).T
    scores = []
    for hidden in folds:
        kept = [row | {"Accident": count, "history_years": 4} for row, count in zip(rows, counts - hidden)]
        later = {str(row["TC Number"]): count for row, count in zip(rows, hidden)}
        scores.append(judge(folder, ("--crossings", write_csv(folder / "kept.csv", kept)), later, 1))
    print_scores("Canada, five folds", np.mean(scores, axis=0))


def national(folder):
    """The made-up network's crossings, with names and accidents of about the US numbers."""
    source = ogr.Open(str(network(1) / "crossings.gpkg"))
    draw = np.random.default_rng(1)
    effects = {}
    rows = []
    for feature in source.GetLayer():
        x, y, _ = feature.geometry().GetPoint()
        copy = len(rows) // 35_000
        names = {"state": f"S{x // 5}/{y // 4}", "operator_name": f"R{copy}/{x // 4}/{y // 3}",
                 "line_name": f"L{x // 0.7}/{y // 0.7}", "county_name": f"C{x // 0.4}/{y // 0.4}"}
        effect = sum(effects.setdefault(name, draw.normal(0, 0.35)) for name in names.values())
        exposure = 1 + feature["aadt"] * feature["trains_per_day"]
        accidents = draw.poisson(5 * (0.002 * exposure ** 0.2 * np.exp(effect) * draw.gamma(1)))
        rows.append(feature.items() | names | {"longitude": x, "latitude": y, "accidents": accidents})
    arguments = "crossings", "--crossings", write_csv(folder / "national.csv", rows)
    rest = railrisk(folder / "usdot.gpkg", *arguments, "--set", "crossings.model=usdot")
    whole = railrisk(folder / "local.gpkg", *arguments)
    [(groups,)] = query(folder / "local.gpkg", "SELECT count(*) FROM accident_factors")
    show(f"{len(rows)} crossings, USDOT formula", rest)
    show(f"local model, {groups} groups", whole,
         f"the fit takes {whole.seconds / rest.seconds - 1:.2f} of the rest")
    alone = railrisk(folder / "alone.gpkg", *arguments, "--threads", 1, repeats=1)
    same = all(same_rows(folder / "local.gpkg", folder / "alone.gpkg", table)
               for table in ("crossings", "accident_factors", "accident_terms"))
    show("the same on one thread", alone, "rows identical" if same else "rows DIFFER")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for part in texas, canada, national:
            part(Path(name))
