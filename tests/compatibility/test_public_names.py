"""No name that version 0.1.0 made public is gone. tests/plugin checks the names of Processing."""

import os
import re
import subprocess
from pathlib import Path

from emitted_findings import emitted_codes
from public_names import COMMAND_KINDS, REFERENCE_KINDS, assert_none_is_gone, stored_names

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("RAILRISK", str(ROOT / "build/release/bin/railrisk"))


def run(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8")


def printed(*arguments):
    done = run(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def flags_in(help_text):
    listed = re.findall(r"^ +(-[\w-]+(?:, *-[\w-]+)*)", help_text, re.MULTILINE)
    return {flag.strip() for flags in listed for flag in flags.split(",")}


def names_in_help():
    overview = printed("--help")
    names = {("flag", flag) for flag in flags_in(overview)}
    for command in re.findall(r"^  ([a-z][\w-]*)  ", overview, re.MULTILINE):
        names.add(("command", command))
        names |= {(f"flag {command}", flag) for flag in flags_in(printed(command, "--help"))}
    return names


def sections(text, mark):
    parts = re.split(rf"^{mark} (.*)$", text, flags=re.MULTILINE)
    return zip(parts[1::2], parts[2::2])


def table_in(text):
    """The names in the first column, each with its choices."""
    lines = [re.split(r"(?<!\\)\|", line)[1:-1] for line in text.splitlines() if line.startswith("|")]
    rows = [dict(zip((cell.strip() for cell in lines[0]), cells)) for cells in lines[2:]]
    return {next(iter(row.values())).strip(" `"): re.findall(r"`([^`]+)`", row.get("Values", ""))
            for row in rows}


def names_in_table(kind, place, table):
    choices = {(f"{kind}-choice{place} {name}", choice) for name in table for choice in table[name]}
    return {(kind + place, name) for name in table} | choices


def names_in_reference():
    names, tables = set(), {}
    for title, text in sections(printed("reference"), "##"):
        if title == "Settings":
            names |= names_in_table("setting", "", table_in(text))
            continue
        job = "*" if title == "Layers of every job" else title
        if f"    railrisk {job} " in text:
            names.add(("job", job))
        for heading, body in sections(text, "###"):
            name = heading.split("`")[1]
            same = re.search(r"The fields are those of `(.+)` in \[`(.+)`\]", body)
            table = tables[name, job] = tables[same.groups()] if same else table_in(body)
            if heading.startswith("Input"):
                names |= names_in_table("field", f" {job} {name}", table)
            else:
                names |= {(f"layer {job}", name)} | names_in_table("column", f" {job} {name}", table)
    return names


def declared_findings():
    return list(table_in(dict(sections(printed("reference"), "##"))["Findings"]))


def test_commands_and_flags():
    assert_none_is_gone(COMMAND_KINDS, names_in_help())


def test_jobs_settings_fields_and_layers():
    assert_none_is_gone(REFERENCE_KINDS, names_in_reference())


def test_presets(tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_text("id,speed_kmh\nA,50\n")

    def is_known(preset):
        """A preset for another input is looked up, and then not used."""
        return run("braking", "--cases", cases, "--set", f"input.presets={preset}",
                   "-o", tmp_path / "out.csv").returncode == 0

    assert not is_known("no_such_preset")
    assert_none_is_gone({"preset"}, {name for name in stored_names({"preset"}) if is_known(name[1])})


def test_finding_codes():
    assert_none_is_gone({"finding"}, {("finding", code) for code in declared_findings()})


def test_the_declared_findings_are_those_that_are_emitted():
    declared, emitted = set(declared_findings()), emitted_codes(ROOT)
    assert emitted - declared == set(), "Declare these in core/base/finding_codes.toml."
    assert declared - emitted == set(), "No source emits these."


def test_findings_are_declared_in_order():
    text = (ROOT / "core/base/finding_codes.toml").read_text(encoding="utf-8")
    assert re.findall(r"^\[(\w+)\]$", text, re.MULTILINE) == declared_findings()


def test_headers_for_other_programs():
    core = ROOT / "core"
    assert_none_is_gone({"header"}, {("header", f"railrisk/{path.relative_to(core).as_posix()}")
                                     for path in core.rglob("*.h")})
