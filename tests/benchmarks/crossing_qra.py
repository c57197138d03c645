"""Times crossing-qra on 100,000 made-up crossings, and holds its collisions against the record of Texas."""
import random
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from benchmark import DATA, railrisk, show

AGAINST_THE_RECORD = """
    SELECT device, count(*), sum(collisions_per_year), sum(accidents / history_years)
    FROM (SELECT id, device, 1.0 * accidents AS accidents, history_years FROM crossings
          WHERE coalesce(assumed, '') NOT LIKE '%device%')
    JOIN (SELECT id, collisions_per_year FROM trees.crossing_risk
          WHERE assumed NOT LIKE '%trains_per_day%' AND assumed NOT LIKE '%road_adt%') USING (id)
    GROUP BY device"""


def time_made_up_crossings(folder):
    draw = random.Random(1)
    rows = ["id,longitude,latitude,class,local_speed_kmh,trains_per_day,sight_distance_m,road_adt"]
    for i in range(100_000):
        rows.append(f"{i},{draw.uniform(10, 15):.6f},{draw.uniform(40, 45):.6f},{draw.randint(1, 7)},"
                    f"{draw.randint(0, 60)},{draw.randint(5, 60)},{draw.randint(0, 300)},"
                    f"{draw.randint(1, 9000)}")
    (folder / "made_up.csv").write_text("\n".join(rows))
    for output, what in ("risk.csv", "the main table"), ("risk.gpkg", "every layer"):
        run = railrisk(folder / output, "crossing-qra", "--crossings", folder / "made_up.csv")
        show(f"100,000 crossings, writing {what}", run)


def compare_with_texas(folder):
    inventory = "--crossings", DATA / "us/crossings_texas.csv"
    railrisk(folder / "trees.gpkg", "crossing-qra", *inventory, repeats=1)
    railrisk(folder / "record.gpkg", "crossings", *inventory,
             "--accidents", DATA / "us/crossing_accidents_texas.csv", repeats=1)
    with closing(sqlite3.connect(folder / "record.gpkg")) as database:
        database.execute("ATTACH ? AS trees", [str(folder / "trees.gpkg")])
        for device, count, expected, recorded in database.execute(AGAINST_THE_RECORD):
            print(f"  {device}: {count} crossings, {expected:.3g} a year expected, {recorded:.3g} recorded")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        time_made_up_crossings(Path(name))
        if DATA.exists():
            compare_with_texas(Path(name))
