import os
import subprocess
import zipfile

from qgis.core import Qgis

from program import ROOT

APPLICATION = f"QGIS{Qgis.QGIS_VERSION_INT // 10000}"


def install(home, files):
    with zipfile.ZipFile(home / "plugin.zip", "w") as archive:
        for name in files:
            archive.writestr(name, "")
    command = ["/usr/bin/python3", "-B", ROOT / "scripts/lib/install_plugin.py", home / "plugin.zip"]
    return subprocess.run(command, env={"HOME": str(home)}, capture_output=True).returncode


def profiles(home):
    return home / ".local/share/QGIS" / APPLICATION / "profiles"


def test_user_who_never_started_qgis(tmp_path):
    assert install(tmp_path, ["railrisk/metadata.txt"]) == 0
    profile = profiles(tmp_path) / "default"
    assert os.listdir(profile / "python/plugins/railrisk") == ["metadata.txt"]
    assert (profile / f"QGIS/{APPLICATION}.ini").read_text().split() == ["[PythonPlugins]", "railrisk=true"]


def test_chosen_profile_keeps_its_other_settings(tmp_path):
    settings = profiles(tmp_path) / f"work/QGIS/{APPLICATION}.ini"
    settings.parent.mkdir(parents=True)
    (profiles(tmp_path) / "profiles.ini").write_text("[core]\ndefaultProfile=work\n")
    others = ["[PythonPlugins]", "other=true", "[UI]", r"geometry=@ByteArray(\x1\xd9\0\xff)",
              r'recent\1\Path="a,b;c"', r"title=Do\xf1\x61"]
    settings.write_text("\n".join(others[:1] + ["railrisk=false"] + others[1:]) + "\n")
    assert install(tmp_path, ["railrisk/metadata.txt"]) == 0
    assert sorted(settings.read_text().split()) == sorted(others + ["railrisk=true"])


def test_new_version_replaces_the_old_but_a_wrong_archive_does_not(tmp_path):
    folder = profiles(tmp_path) / "default/python/plugins/railrisk"
    assert install(tmp_path, ["railrisk/metadata.txt", "railrisk/old.so"]) == 0
    assert install(tmp_path, ["railrisk/metadata.txt", "railrisk/new.so"]) == 0
    assert install(tmp_path, ["something/else.txt"]) == 1
    assert sorted(os.listdir(folder)) == ["metadata.txt", "new.so"]
