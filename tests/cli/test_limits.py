"""The limits of docs/preparing-data.md refuse an input by name, with little memory."""

import json
import os
import resource
import struct
import subprocess
import zipfile

import pytest

from program import PROGRAM, query, railrisk

CAP_BYTES = 1_200_000_000  # Of address space, a third of which the libraries take.


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refusal(*arguments):
    with open(PROGRAM, "rb") as program:
        # A sanitizer reserves terabytes of addresses.
        cap = resource.RLIM_INFINITY if b"__asan_init" in program.read() else CAP_BYTES
    done = subprocess.run([PROGRAM, *arguments, "--threads", "1", "-o", "out.gpkg"], capture_output=True,
                          text=True, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))
    assert done.returncode == 1 and not os.path.exists("out.gpkg"), done.stderr
    return done.stderr


def write(name, text="", size=None):
    with open(name, "w") as file:
        file.write(text)
        file.truncate(size)
    return name


def lines(*coordinates):
    features = [{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": line}}
                for line in coordinates]
    return write("lines.geojson", json.dumps({"type": "FeatureCollection", "features": features}))


def wide_tracks(columns):
    names = "".join(f",c{i}" for i in range(columns - 1))
    return write("wide.csv", f'wkt{names}\n"LINESTRING (7 51, 7.001 51)"{",1" * (columns - 1)}\n')


def archive_that_claims(name, members, size):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for member in members:
            archive.writestr(member, "id,n\n1,2\n")
    with open(name, "r+b") as file:
        data = file.read()
        at = -1
        while (at := data.find(b"PK\x01\x02", at + 1)) >= 0:
            file.seek(at + 24)
            file.write(struct.pack("<I", size))
    return name


def test_the_most_columns_are_written_and_read_back_and_one_more_is_refused():
    assert "more than 1800 columns" in refusal("assess", "--tracks", wide_tracks(1801))
    railrisk("assess", "--tracks", wide_tracks(1800), "-o", "most.gpkg")
    assert query("most.gpkg", "SELECT c1798 FROM segments") == [("1",)]
    railrisk("report", "--results", "most.gpkg", "-o", "report.html")


def test_a_line_that_goes_round_the_earth_many_times():
    zigzag = [[80 * (-1) ** i, 0] for i in range(3000)]
    # 2,999 steps of 160 degrees, each of 111.19 km.
    assert "about 53355774 km long, and the limit is 40000 km" in refusal("assess", "--tracks", lines(zigzag))


def test_many_long_lines():
    tracks = lines(*([[-80, i / 100], [80, i / 100]] for i in range(300)))
    assert "the limit is 5000000 km" in refusal("assess", "--tracks", tracks)


def test_a_border_that_goes_round_the_earth_many_times():
    ring = ", ".join(f"{80 * (-1) ** i} {i / 100}" for i in range(3000))
    regions = write("regions.csv", f'name,wkt\nR,"POLYGON (({ring}, 80 0))"\n')
    assert "more than 5000000 km" in refusal("exposure", "--regions", regions, "--climate", regions,
                                             "--field", "climate.zone=name")


def test_cells():
    table = write("a.csv", ",".join(f"c{i}" for i in range(1800)) + "\n" + ("1," * 1799 + "1\n") * 200
                  + "1,2\n" * 1_200_000)
    assert "more than 2000000000 cells" in refusal("crossings", "--crossings", table)


def test_a_text_table_a_settings_file_and_a_legend():
    assert "larger than 4000 MB" in refusal("crossings", "--crossings", write("a.csv", "id\n", 4_000_000_001))
    large = write("large.txt", size=16_000_001)
    assert "larger than 16 MB" in refusal("crossings", "--crossings", "a.csv", "--settings", large)
    grid = write("a.asc", "ncols 1\nnrows 1\nxllcorner 7\nyllcorner 51\ncellsize 1\n1\n")
    assert "larger than 16 MB" in refusal("assess", "--tracks", lines([[7, 51], [7.1, 51]]),
                                          "--climate", grid, "--legend", large)


def test_archives_and_workbooks():
    archive = archive_that_claims("a.zip", [f"{i}.csv" for i in range(13)], 4_000_000_000)
    assert "larger than 50 GB" in refusal("crossings", "--crossings", archive)
    assert "larger than 50 GB" in refusal("assess", "--tracks", lines([[7, 51], [7.1, 51]]), "--dem", archive)
    workbook = archive_that_claims("a.xlsx", ["a.xml", "b.xml"], 2_100_000_000)
    assert "larger than 4 GB" in refusal("crossings", "--crossings", workbook)


@pytest.mark.parametrize("text, limit", [(".".join("a" * 50_000) + " = 1", "32 dotted parts"),
                                         ("a = " + "[" * 50_000, "32 levels")], ids=["key", "list"])
def test_depth_of_settings(text, limit):
    assert limit in refusal("crossings", "--crossings", "a.csv", "--settings", write("s.toml", text))
