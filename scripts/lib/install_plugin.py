"""Unpacks the plugin into the user's QGIS profile and enables it. Other settings stay as they are.

usage: install_plugin.py PLUGIN.zip
"""

import os
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

from qgis.core import Qgis
from qgis.PyQt.QtCore import QSettings

PLUGIN = "railrisk"
APPLICATION = f"QGIS{Qgis.QGIS_VERSION_INT // 10000}"


def open_ini(path: Path) -> QSettings:
    """Qt's own reader and writer, because these files hold values that no other parser keeps intact."""
    return QSettings(str(path), QSettings.Format.IniFormat)


def profile_folder() -> Path:
    """The profile with which QGIS starts."""
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    profiles = Path(os.environ.get("QGIS_CUSTOM_CONFIG_PATH") or data / "QGIS" / APPLICATION) / "profiles"
    index = open_ini(profiles / "profiles.ini")
    opens_the_last = index.value("core/selectionPolicy", "0") == "0"
    last = index.value("core/lastProfile") if opens_the_last else None
    return profiles / str(last or index.value("core/defaultProfile") or "default")


def unpack(archive: Path, plugins: Path) -> None:
    """Swaps whole folders: writing into a library that a running QGIS has loaded would crash it."""
    plugins.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=plugins.parent) as stage, zipfile.ZipFile(archive) as contents:
        contents.extractall(stage)
        if not Path(stage, PLUGIN, "metadata.txt").is_file():
            raise OSError(f"{archive} does not hold the plugin")
        if os.path.lexists(plugins / PLUGIN):
            os.rename(plugins / PLUGIN, Path(stage, "replaced"))
        shutil.move(Path(stage, PLUGIN), plugins / PLUGIN)


def enable(profile: Path) -> None:
    settings = open_ini(profile / "QGIS" / f"{APPLICATION}.ini")
    settings.setValue(f"PythonPlugins/{PLUGIN}", True)
    settings.sync()
    if settings.status() != QSettings.Status.NoError:
        raise OSError(f"{settings.fileName()} cannot be updated; enable RailRisk in the Plugin Manager")


def main(archive: Path) -> None:
    profile = profile_folder()
    try:
        unpack(archive, profile / "python" / "plugins")
        enable(profile)
    except (OSError, zipfile.BadZipFile) as error:
        sys.exit(f"The plugin could not be installed: {error}")
    print(f"The plugin is installed and enabled in {profile}. If QGIS is open, restart it.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
