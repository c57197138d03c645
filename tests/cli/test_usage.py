import os
import re
import subprocess
from pathlib import Path

import pytest

from program import PROGRAM, ROOT, query, railrisk, run_value


def test_version_goes_to_stdout():
    assert re.fullmatch(r"railrisk \d+\.\d+\.\d+\n", railrisk("--version").stdout)


def test_no_arguments_is_bad_usage_and_lists_the_jobs():
    result = railrisk(status=2)
    assert "crossings" in result.stderr and result.stdout == ""


def test_every_job_has_help_that_fits_a_screen():
    jobs = re.findall(r"^  (\S+)", railrisk("--help").stdout.split("Jobs:")[1].split("\n\n")[0], re.M)
    assert "crossings" in jobs
    for name in jobs:
        text = railrisk(name, "--help").stdout
        for flag in "output settings set field crs layer encoding threads strict quiet".split():
            assert f"--{flag} " in text
        assert max(map(len, text.splitlines())) <= 100


@pytest.mark.parametrize("extra, message", [
    (["--acidents", "a.csv"], "Did you mean '--accidents'?"),
    (["--set", "crossings.rank_privat=true"], "Did you mean 'crossings.rank_private'?"),
    (["--set", "crossings.rank_private"], "KEY=VALUE"),
    (["--set", "crossings.rank_private=perhaps"], "true or false"),
    (["--field", "crossings.adt=cars"], "Did you mean 'aadt'?"),
    (["--field", "crosings.aadt=cars"], "Did you mean 'crossings'?"),
    (["--field", "aadt=cars"], "INPUT.NAME=COLUMN"),
    (["--crs", "EPSG:4326"], "INPUT=EPSG:n"),
    (["--layer", "accidents=Sheet1"], "accidents is not given"),
    (["--encoding", "crossings="], "INPUT=NAME"),
    (["--threads", "-1"], "--threads"),
    (["--threads", "2.5"], "whole number"),
    (["--settings", "a.toml", "--settings", "b.toml"], "--settings"),
    (["--accidents", ""], "names no file"),
    (["--settings", ""], "names no file"),
    (["--accidents"], "--accidents"),
    (["stray.csv"], "'stray.csv'"),
    (["reference"], "'reference'"),
])
def test_bad_usage_says_what_is_wrong_and_writes_nothing(job, extra, message):
    assert message in railrisk(*job, *extra, status=2).stderr
    assert os.listdir() == ["in.csv"]


def test_misspelt_command():
    assert "Did you mean 'crossings'?" in railrisk("crosings", "-o", "x.gpkg", status=2).stderr


def test_missing_input_or_output_is_named(job):
    assert "--crossings" in railrisk("crossings", "-o", "out.gpkg", status=2).stderr
    assert "-o OUT.gpkg" in railrisk("crossings", "--crossings", "in.csv", status=2).stderr


def test_missing_file_is_bad_input(job):
    assert "absent.csv" in railrisk(*job, "--accidents", "absent.csv", status=1).stderr
    assert os.listdir() == ["in.csv"]


def test_repeated_flags_all_apply_and_the_last_setting_wins(job):
    railrisk(*job, "--field", "Crossings.AADT=cars", "--field=crossings.max_speed_kmh=cars",
             "--set", "crossings.rank_private=false", "--set", "crossings.rank_private=true")
    assert query("out.gpkg", "SELECT aadt FROM crossings ORDER BY id") == [(11,), (22,)]
    assert run_value("out.gpkg", "crossings.field.max_speed_kmh") == "cars"
    assert run_value("out.gpkg", "crossings.rank_private") == "true"


def test_field_with_no_column_is_turned_off(job):
    railrisk(*job, "--strict", "--field", "crossings.aadt=")
    assert all("aadt" in assumed for (assumed,) in query("out.gpkg", "SELECT assumed FROM crossings"))
    assert run_value("out.gpkg", "crossings.field.aadt") == ""


def test_strict_names_the_finding_and_writes_nothing(job):
    message = railrisk(*job, "--strict", status=1).stderr
    assert "in.csv" in message and "(id B)" in message and "many" in message
    assert os.listdir() == ["in.csv"]
    railrisk(*job, "--strict", "--field", "crossings.aadt=cars")


def test_printed_settings_read_back_the_same(job):
    changed = railrisk("settings", "--set", "crossings.rank_private=yes").stdout
    assert "rank_private = true" in changed and "rank_private = false" in railrisk("settings").stdout
    Path("mine.toml").write_bytes(b"\xef\xbb\xbf" + changed.replace("\n", "\r\n").encode())
    assert railrisk("settings", "--settings", "mine.toml").stdout == changed


def test_fault_in_a_settings_file_names_the_line(job):
    Path("mine.toml").write_text("[crossings]\nrank_privat = true\n")
    assert "mine.toml, line 2" in railrisk(*job, "--settings", "mine.toml", status=1).stderr


def test_output_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        assert subprocess.run([PROGRAM, "settings"], stdout=full, stderr=subprocess.PIPE).returncode == 1


def test_reference_is_current():
    is_current = railrisk("reference").stdout == (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert is_current, "Run scripts/update-reference."


def test_every_setting_of_format_1_still_loads():
    printed = railrisk("settings", "--settings", ROOT / "tests/stored/version_1/settings.toml").stdout
    assert "\nsnap_m = 100\n" in printed
