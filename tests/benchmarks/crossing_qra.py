"""Times crossing-qra on 100,000 made-up crossings, and holds its verdicts against the record of Texas."""
import random
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from benchmark import DATA, railrisk, show

AGAINST_THE_RECORD = """
    SELECT verdict, count(*), avg(5 * collisions_per_year), avg(accidents)
    FROM (SELECT id, accidents FROM crossings WHERE public) JOIN judged.crossing_risk USING (id)
    GROUP BY verdict ORDER BY min(fwi_per_year)"""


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
    railrisk(folder / "record.gpkg", "crossings", *inventory,
             "--accidents", DATA / "us/crossing_accidents_texas.csv", repeats=1)
    for frequency in "anchored", "trees":
        railrisk(folder / "judged.gpkg", "crossing-qra", *inventory,
                 "--set", f"crossing_qra.frequency={frequency}", repeats=1)
        with closing(sqlite3.connect(folder / "record.gpkg")) as database:
            database.execute("ATTACH ? AS judged", [str(folder / "judged.gpkg")])
            for verdict, count, expected, recorded in database.execute(AGAINST_THE_RECORD):
                print(f"  {frequency}, {verdict}: {count} public crossings, each with {expected:.3g} "
                      f"accidents expected in five years and {recorded:.3g} recorded")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        time_made_up_crossings(Path(name))
        if DATA.exists():
            compare_with_texas(Path(name))
