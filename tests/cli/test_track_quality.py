import csv
import io
import shutil
import subprocess

import pytest
from program import ROOT, SAMPLES, query, railrisk

SAMPLE = SAMPLES / "track_quality"

R_SCRIPT = """
sections <- read.csv(file("stdin"))
fit <- aov(value ~ factor(class), sections)
test <- summary(fit)[[1]]
cat(format(c(test[1, 4], test[1, 5], t(TukeyHSD(fit)[[1]])), digits = 12))
"""


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    output = tmp_path_factory.mktemp("quality") / "out.gpkg"
    railrisk("track-quality", "--runs", SAMPLE / "runs", "--characteristics", SAMPLE / "characteristics.csv",
             "--settings", SAMPLE / "settings.toml", "-o", output)
    return output


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("index, factor, column", [("level_sd", "track_type", "track_type"),
                                                   ("alignment_sd", "slope", "slope_class")])
def test_anova_and_tukey_match_r(result, index, factor, column):
    table = io.StringIO()
    csv.writer(table).writerows([("value", "class"), *query(
        result, f"SELECT {index}_per_mgt, {column} FROM track_sections WHERE status = 'used'")])
    printed = subprocess.run(["Rscript", "-e", R_SCRIPT], input=table.getvalue(), text=True,
                             capture_output=True, check=True).stdout
    which = f"WHERE basis = 'per_mgt' AND quality_index = '{index}' AND factor = '{factor}'"
    ours = query(result, f"SELECT f, p FROM anova {which}") + query(
        result, f"SELECT difference, difference_low, difference_high, p FROM tukey_pairs {which}")
    assert [value for row in ours for value in row] == pytest.approx(
        [float(value) for value in printed.split()], rel=1e-5, abs=1e-8)


def test_the_script_writes_the_shipped_runs(tmp_path):
    subprocess.run(["/usr/bin/python3", "-B", ROOT / "scripts/sample/write_runs.py", tmp_path], check=True)
    for name in ("runs/made_up_2023.csv", "runs/made_up_2025.csv", "characteristics.csv", "line.geojson",
                 "settings.toml"):
        assert (tmp_path / name).read_bytes() == (SAMPLE / name).read_bytes(), name
