"""Runs the built program, and reads what it wrote."""

import contextlib
import os
import sqlite3
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "sample_layers"
PROGRAM = os.environ.get("RAILRISK", str(ROOT / "build/release/bin/railrisk"))


def railrisk(*arguments, status=0):
    result = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8")
    assert result.returncode == status, result.stderr
    return result


def query(path, sql, *parameters):
    with contextlib.closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as database:
        return database.execute(sql, parameters).fetchall()


def run_value(path, key):
    [(value,)] = query(path, "SELECT value FROM run WHERE key = ?", key)
    return value
