"""Runs clang-tidy on all cores, skipping the sources that have passed before in any checkout.

usage: cached_tidy.py BUILD_FOLDER FILE...   (from the top of the checkout)

A pass is remembered under $XDG_CACHE_HOME/railrisk/clang-tidy, by a hash of the tool's version, its
configuration, the compile flags, and the text of the source and of each project header that it reaches.
A header is checked through a source that includes it.

Most of clang-tidy's time goes into library headers, so sources with the same flags are checked together, as
one unit. A bundle that fails is split until the fault, or the clash of names, is down to single sources.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path.cwd().resolve()
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "railrisk" / "clang-tidy"
INCLUDE = re.compile(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.MULTILINE)
LOCAL_BLOCK = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DEFINED_NAME = re.compile(r"^(?!TEST|template|using \w+::)[A-Za-z][^(={\n]*?(\w+)(?:\(| =| ?\{| :| final)",
                          re.MULTILINE)
BUNDLE_SIZE = 12


@dataclass(frozen=True)
class Unit:
    source: Path
    flags: tuple[str, ...]


def compile_flags(command: str) -> tuple[str, ...]:
    """Without the compiler and the files. Warnings are the build's business."""
    words = shlex.split(command)[1:]
    return tuple(word for word in words[: words.index("-o")] if not word.startswith("-W"))


def compiled_units(build: Path) -> dict[Path, Unit]:
    entries = json.loads((build / "compile_commands.json").read_text())
    units = [Unit(Path(entry["file"]).resolve(), compile_flags(entry["command"])) for entry in entries]
    return {unit.source: unit for unit in units if build not in unit.source.parents}


def borrowed_unit(source: Path, units: dict[Path, Unit]) -> Unit:
    """For a file that this build leaves out: the flags of the nearest source that sees the most modules."""

    def fitness(unit: Unit) -> tuple[int, int, Path]:
        return len(os.path.commonpath([source, unit.source])), len(include_folders(unit)), unit.source

    return Unit(source, ("-xc++",) + max(units.values(), key=fitness).flags)


def include_folders(unit: Unit) -> tuple[str, ...]:
    return tuple(flag[2:] for flag in unit.flags if flag.startswith(f"-I{ROOT}"))


@functools.cache
def text_of(path: Path) -> str:
    return path.read_text(errors="replace")


@functools.cache
def direct_includes(path: Path, folders: tuple[str, ...]) -> list[Path]:
    candidates = (Path(folder, name) for name in INCLUDE.findall(text_of(path))
                  for folder in (str(path.parent), *folders))
    return [candidate.resolve() for candidate in candidates if candidate.is_file()]


@functools.cache
def project_files(unit: Unit) -> frozenset[Path]:
    """The source and all that it includes of ours. Conditions are ignored, which can only add files."""
    folders = include_folders(unit)
    seen, pending = {unit.source}, [unit.source]
    while pending:
        fresh = set(direct_includes(pending.pop(), folders)) - seen
        seen |= fresh
        pending += fresh
    return frozenset(seen)


def units_for(files: list[Path], units: dict[Path, Unit]) -> list[Unit]:
    chosen = [units.get(path) or borrowed_unit(path, units) for path in files if path.suffix != ".h"]
    for header in (path for path in files if path.suffix == ".h"):
        if any(header in project_files(unit) for unit in chosen):
            continue
        users = [unit for unit in units.values() if header in project_files(unit)]
        lightest = min(users, key=lambda unit: len(project_files(unit)), default=None)
        chosen.append(lightest or borrowed_unit(header, units))
    return chosen


@functools.cache
def tool_version() -> str:
    report = subprocess.run(["clang-tidy", "--version"], capture_output=True, text=True, check=True).stdout
    return " ".join(line for line in report.splitlines() if "version" in line)


def pass_marker(unit: Unit) -> Path:
    configurations = [folder / ".clang-tidy" for folder in unit.source.parents if folder.is_relative_to(ROOT)]
    paths = sorted(project_files(unit)) + [path for path in configurations if path.exists()]
    parts = [tool_version(), str(unit.source), *unit.flags, *(f"{path}\0{text_of(path)}" for path in paths)]
    return CACHE / hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


@functools.cache
def local_names(source: Path) -> frozenset[str]:
    """A guess at the names in its anonymous namespaces. A wrong one costs time and nothing else."""
    return frozenset(DEFINED_NAME.findall("".join(LOCAL_BLOCK.findall(text_of(source)))))


def bundles_of(units: list[Unit]) -> list[list[Unit]]:
    bundles: list[list[Unit]] = []
    for unit in sorted(units, key=lambda unit: unit.source):
        for bundle in bundles:
            clash = any(local_names(unit.source) & local_names(other.source) for other in bundle)
            if bundle[0].flags == unit.flags and len(bundle) < BUNDLE_SIZE and not clash:
                bundle.append(unit)
                break
        else:
            bundles.append([unit])
    return sorted(bundles, key=len, reverse=True)


def passes(bundle: list[Unit]) -> bool:
    markers = [pass_marker(unit) for unit in bundle]
    *others, last = bundle
    included = [word for unit in others for word in ("-include", str(unit.source))]
    result = subprocess.run(["clang-tidy", "--quiet", f"--header-filter=^{re.escape(str(ROOT))}/",
                             "--checks=-bugprone-suspicious-include",
                             str(last.source), "--", *last.flags, *included],
                            capture_output=True, text=True, errors="replace")
    if result.returncode == 0:
        for marker in markers:
            marker.touch()
        return True
    if not others:
        print(result.stdout or result.stderr, flush=True)
        return False
    faulty = re.findall(r"^([^:\n]+):.* error: ", result.stdout, re.MULTILINE)
    blamed = [unit for unit in bundle if str(unit.source) in faulty]
    rest = [unit for unit in bundle if unit not in blamed]
    half = len(bundle) // 2
    parts = [[unit] for unit in blamed] + [rest] if blamed else [bundle[:half], bundle[half:]]
    return all([passes(part) for part in parts if part])


def main() -> int:
    build, *files = (Path(argument).resolve() for argument in sys.argv[1:])
    chosen = units_for(files, compiled_units(build))
    CACHE.mkdir(parents=True, exist_ok=True)
    unknown = [unit for unit in chosen if not pass_marker(unit).exists()]
    print(f"{len(unknown)} to check, {len(chosen) - len(unknown)} unchanged since they passed", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(passes, bundles_of(unknown)))) else 1


if __name__ == "__main__":
    sys.exit(main())
