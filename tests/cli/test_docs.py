"""The manual's commands run as they are printed, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from program import ROOT, SAMPLES, railrisk

PAGES = [ROOT / "README.md", SAMPLES / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMAND = re.compile(r"^(?: {4})?(?:build/release/bin/)?railrisk ((?:.*\\\n)*.*)$", re.MULTILINE)
FILE_NAME = re.compile(r"[\w/.-]+\.[a-z]{3,7}")
DEMO = "build/demo/corridor.gpkg"


def name_of(page):
    return str(page.relative_to(ROOT))


def commands_of(page):
    texts = COMMAND.findall(page.read_text())
    return [shlex.split(text.replace("\\\n", " "), comments=True) for text in texts]


def is_ours(word):
    return word.startswith(("sample_layers/", DEMO))


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    output = tmp_path_factory.mktemp("demo") / "corridor.gpkg"
    layers = dict(tracks="tracks.shp", crossings="crossings.shp", climate="climate.tif", regions="states.shp",
                  dem="dem.tif", settings="settings.toml")
    railrisk("assess", *(f"--{name}={SAMPLES / file}" for name, file in layers.items()), "-o", output)
    return output


@pytest.mark.parametrize("page", [page for page in PAGES if any(any(map(is_ours, words))
                                                                for words in commands_of(page))], ids=name_of)
def test_commands_on_the_samples_run(page, demo, tmp_path, monkeypatch):
    """Commands on the reader's own files are left out."""
    monkeypatch.chdir(tmp_path)
    Path("sample_layers").symlink_to(SAMPLES)
    Path(DEMO).parent.mkdir(parents=True)
    shutil.copy(demo, DEMO)
    for words in commands_of(page):
        arguments = words[:words.index(">")] if ">" in words else words
        inputs = [word for flag, word in zip([""] + arguments, arguments)
                  if flag != "-o" and FILE_NAME.fullmatch(word)]
        if all(is_ours(word) or Path(word).exists() for word in inputs) and "FILE" not in words:
            printed = railrisk(*arguments).stdout
            if ">" in words:
                Path(words[-1]).write_text(printed)


def anchors_of(page):
    titles = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = (page.parent / path) if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"
