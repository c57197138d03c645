import subprocess
import zipfile
from pathlib import Path

import pytest

from program import PROGRAM, ROOT, query

BUILD = Path(PROGRAM).parents[1]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, so that nothing in it can rely on its path."""
    folder = tmp_path_factory.mktemp("install")
    subprocess.run(["cmake", "--install", BUILD, "--prefix", folder / "first"], check=True)
    return (folder / "first").rename(folder / "moved")


def test_installed_program_assesses_the_installed_sample(prefix, tmp_path):
    sample = prefix / "share/railrisk/sample_layers"
    subprocess.run([prefix / "bin/railrisk", "assess", "--tracks", sample / "tracks.shp",
                    "--climate", sample / "climate.tif", "--settings", sample / "settings.toml",
                    "-o", "out.gpkg"], cwd=tmp_path, env={"HOME": str(tmp_path)}, check=True)
    # Site 1 of the worked example in FRA's report.
    assert query(tmp_path / "out.gpkg",
                 "SELECT max(ata_index) FROM segments WHERE track_id = 'site1_main1'") == [(20,)]


def test_shipped_data_files_are_there_to_copy(prefix):
    for source in ("core/jobs/data", "core/io/presets"):
        names = sorted(path.name for path in (ROOT / source).glob("*.toml"))
        installed = prefix / "share/railrisk" / Path(source).name
        assert names and sorted(path.name for path in installed.iterdir()) == names


def test_installed_plugin_has_every_file_of_the_zip(prefix):
    packages = list(BUILD.glob("package/railrisk-*.zip"))
    if not packages:
        pytest.skip("built without the plugin")
    with zipfile.ZipFile(packages[0]) as package:
        for name in package.namelist():
            assert (prefix / "share/qgis/python/plugins" / name).exists(), name
