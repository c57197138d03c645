import subprocess

import pytest
from osgeo import gdal

from program import ROOT, SAMPLES, query, railrisk

INPUTS = dict(tracks="tracks.shp", crossings="crossings.shp", climate="climate.tif", regions="states.shp",
              dem="dem.tif")
SETTINGS = ["--settings", SAMPLES / "settings.toml"]


def assess(output, *extra):
    railrisk("assess", *(f"--{name}={SAMPLES / file}" for name, file in INPUTS.items()), "-o", output, *extra)
    return output


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return assess(tmp_path_factory.mktemp("sample") / "out.gpkg", *SETTINGS)


def distinct(path, column, table="segments"):
    return {value for (value,) in query(path, f"SELECT {column} FROM {table}")}


def site_indexes(path):
    return [query(path, "SELECT DISTINCT ata_index FROM segments WHERE track_id = ?", track)
            for track in ("site1_main1", "site2_main", "site3_trunk")]


def test_sample_has_no_findings(result):
    assert query(result, "SELECT input, code, message FROM findings") == []


def test_without_its_settings_the_cut_units_are_assumed_and_the_results_stay(result, tmp_path):
    bare = assess(tmp_path / "out.gpkg")
    assert distinct(bare, "code", "findings") == {"cut_column_name"}
    for table in ("segments", "crossings"):
        assert query(bare, f"SELECT * FROM {table}") == query(result, f"SELECT * FROM {table}")


def test_every_level_zone_and_state_shows(result):
    assert distinct(result, "ata_level") == {0, 1, 2, 3, 4, 5}
    assert distinct(result, "lc_level", "crossings") == {1, 2, 3, 4, 5}
    assert distinct(result, "zone") == {"Marine", "Mixed humid", "Cold highland", "Hot dry"}
    assert distinct(result, "region") == {"West Arlow", "Corvane", "East Tessen"}


def test_fra_sites_by_the_text_of_the_report_with_nothing_left_open(result):
    assert site_indexes(result) == [[(20,)], [(11,)], [(11,)]]
    assert query(result, "SELECT DISTINCT ata_index_max - ata_index_min FROM segments "
                         "WHERE track_id IN ('site1_main1', 'site2_main', 'site3_trunk')") == [(0,)]


def test_fra_sites_by_its_worked_example(tmp_path):
    output = assess(tmp_path / "out.gpkg", "--set", "ata.presence_from=initiating")
    assert site_indexes(output) == [[(20,)], [(12,)], [(9,)]]


def test_one_thread_gives_the_same_rows(result, tmp_path):
    single = assess(tmp_path / "out.gpkg", *SETTINGS, "--threads", "1")
    for rows in ("segments", "track_pairs", "crossings", "regions", "exposure", "run WHERE key != 'time'"):
        assert query(single, f"SELECT * FROM {rows}") == query(result, f"SELECT * FROM {rows}")


def test_script_writes_the_files_that_are_checked_in(tmp_path):
    subprocess.run(["/usr/bin/python3", "-B", ROOT / "scripts/sample/write_layers.py", tmp_path], check=True)
    for name in INPUTS.values():
        fresh, kept = (gdal.OpenEx(str(folder / name)) for folder in (tmp_path, SAMPLES))
        if name.endswith(".tif"):
            assert abs(fresh.ReadAsArray() - kept.ReadAsArray()).max() < 0.2
            continue
        for new, old in zip(fresh.GetLayer(), kept.GetLayer(), strict=True):
            assert new.items() == old.items()
            assert new.geometry().GetEnvelope() == pytest.approx(old.geometry().GetEnvelope(), abs=0.01)
