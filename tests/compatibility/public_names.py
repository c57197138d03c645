"""The stored list of public names. A name is a pair: its place ("flag assess") and itself ("--tracks")."""

from pathlib import Path

LIST = Path(__file__).resolve().parents[1] / "stored/version_1/public_names.txt"
# The first word of a place says what kind of name it holds, and so which test looks for it.
COMMAND_KINDS = {"command", "flag"}
REFERENCE_KINDS = {"job", "setting", "setting-choice", "field", "field-choice", "layer", "column"}
PROCESSING_KINDS = {"algorithm", "parameter", "output"}
KINDS = COMMAND_KINDS | REFERENCE_KINDS | PROCESSING_KINDS | {"preset", "finding", "header"}


def stored_names(kinds):
    names = set()
    for line in LIST.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            place, listed = line.split(": ", 1)
            assert place.split()[0] in KINDS, f"no test looks for: {line}"
            if place.split()[0] in kinds:
                names |= {(place, name) for name in listed.split(", ")}
    assert {place.split()[0] for place, _ in names} == kinds
    return names


def assert_none_is_gone(kinds, current):
    gone = sorted(f"{place}: {name}" for place, name in stored_names(kinds) - current)
    assert not gone, "These public names are gone:\n" + "\n".join(gone)
