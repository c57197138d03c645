import contextlib
import fcntl
import os
import pty
import re
import signal
import struct
import subprocess
import termios
import time
from pathlib import Path

import pytest

from program import PROGRAM, query, railrisk

ERASE = "\r\x1b[K"


def on_a_terminal(arguments, columns=80, kind="xterm"):
    screen, device = pty.openpty()
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    process = subprocess.Popen([PROGRAM, *arguments], stderr=device, env=os.environ | {"TERM": kind})
    os.close(device)
    shown = b""
    with contextlib.suppress(OSError):  # How Linux reports that the other end has closed.
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert process.wait() == 0, shown
    return shown.decode()


def bars(shown):
    return [part for part in shown.split(ERASE) if part.startswith("[")]


def test_terminal_gets_a_rising_bar_with_the_phase_that_is_erased_at_the_end(job):
    shown = on_a_terminal(job)
    percents = [int(re.search(r"(\d+)%", bar)[1]) for bar in bars(shown)]
    assert percents == sorted(percents) and percents[0] < percents[-1] <= 100
    assert "Reading" in bars(shown)[0] and "Writing" in bars(shown)[-1]
    assert shown.endswith(ERASE) and "Wrote out.gpkg" in shown


def test_bar_never_wraps_on_a_narrow_terminal(job):
    assert max(map(len, bars(on_a_terminal(job, columns=24)))) == 23


def test_dumb_terminal_gets_no_bar(job):
    assert "\x1b" not in on_a_terminal(job, kind="dumb")


def test_pipe_gets_the_summary_and_no_bar(job):
    result = railrisk(*job)
    assert result.stdout == "" and "\x1b" not in result.stderr and not re.search(r"\d%", result.stderr)
    assert "Read crossings: 2 rows from in.csv" in result.stderr
    assert "Assumed in crossings: unreadable_number 1" in result.stderr


def test_quiet_prints_errors_only(job):
    assert on_a_terminal([*job, "--quiet"]) == ""
    assert "many" in railrisk(*job, "--quiet", "--strict", status=1).stderr


def test_control_codes_in_data_are_spelt_out(job):
    Path("in.csv").write_text(
        "id,longitude,latitude,aadt\nDoña\x1b[2J\u009b\u202e!,-97,31,many\n", encoding="utf-8")
    assert r"Doña\x1B[2J\xC2\x9B\xE2\x80\xAE!" in railrisk(*job, "--strict", status=1).stderr


def test_control_codes_and_stray_bytes_in_arguments_are_spelt_out():
    assert r"\x1B]0;x\x07\x0D\x9B" in railrisk(os.fsdecode(b"\x1b]0;x\x07\r\x9b"), status=2).stderr


def catches(process, number):
    mask = re.search(r"SigCgt:\s*(\w+)", Path(f"/proc/{process.pid}/status").read_text())[1]
    return int(mask, 16) >> (number - 1) & 1


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signal_cancels_and_leaves_the_earlier_result(job, number):
    railrisk(*job)
    earlier = Path("out.gpkg").read_bytes()
    # A full pipe holds the run at its first line of log, so that it cannot finish before the signal.
    log, log_end = os.pipe()
    os.write(log_end, b" " * fcntl.fcntl(log_end, fcntl.F_GETPIPE_SZ))
    process = subprocess.Popen([PROGRAM, *job], stderr=log_end,
                               preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    os.close(log_end)
    while process.poll() is None and not catches(process, number):
        time.sleep(0.01)
    process.send_signal(number)
    with open(log) as lines:
        assert "Cancelled" in lines.read()
    assert process.wait() == 1
    assert Path("out.gpkg").read_bytes() == earlier and sorted(os.listdir()) == ["in.csv", "out.gpkg"]


def test_closed_log_pipe_does_not_lose_the_result(job):
    log, log_end = os.pipe()
    os.close(log)
    assert subprocess.run([PROGRAM, *job], stderr=log_end).returncode == 0
    os.close(log_end)
    assert query("out.gpkg", "SELECT count(*) FROM crossings") == [(2,)]
