"""What only a real process shows: signals, a terminal, a pipe."""

import contextlib
import os
import random
import re
import select
import signal
import subprocess
import sys

import pytest

from tests.support import ROOT

pty = pytest.importorskip("pty")

PATH = os.pathsep.join(str(ROOT / folder) for folder in ("reference", "io", "cli"))
ENVIRONMENT = os.environ | {"PYTHONPATH": PATH}
SOLVE = [sys.executable, "-m", "prismatch_cli", "solve"]
EXAMPLE = ROOT / "examples" / "points.csv"


def read_until(terminal, wanted):
    seen = b""
    with contextlib.suppress(OSError):  # how Linux ends a terminal's output
        while not re.search(wanted, seen, re.S) and select.select([terminal], [], [], 60)[0]:
            if not (chunk := os.read(terminal, 4096)):
                break
            seen += chunk
    return seen


def interrupted(argv, *awaited):
    """What a terminal shows if Ctrl-C is pressed once it has shown these patterns in turn."""
    terminal, far_end = pty.openpty()
    with subprocess.Popen(
        argv,
        stdout=subprocess.PIPE,
        stderr=far_end,
        env=ENVIRONMENT,
        # A job in the background inherits "ignore Ctrl-C".
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            os.close(far_end)
            screen = b"".join(read_until(terminal, text) for text in awaited)
            process.send_signal(signal.SIGINT)
            screen += read_until(terminal, b"\0")
            assert (process.wait(60), process.stdout.read()) == (130, b"")
        finally:
            process.kill()
            os.close(terminal)
    assert screen.endswith(b" " * 70 + b"\rprismatch: interrupted\r\n")
    return screen


def squares(points, shift):
    rng, sides = random.Random(0), [("red", 0), ("blue", shift)] * (points // 2)
    return "color,x,y\n" + "".join(f"{c},{x + rng.random()},{rng.random()}\n" for c, x in sides)


def test_ctrl_c_removes_the_bar_and_leaves_one_line(files):
    argv = [*SOLVE, *files(squares(10_000, 0)), "--penalty", "inf", "--eps", "0"]
    screen = interrupted(argv, rb"%\|")
    assert b"%|" in screen
    assert screen.count(b"\n") == 1


def test_a_slow_run_of_the_papers_method_shows_progress_and_advice_until_ctrl_c(files):
    argv = [*SOLVE, *files(squares(2400, 3)), "--penalty", "10", "--method", "paper"]
    two_percentages = rb"\s(\d+)%\|.*\s(?!\1%)\d+%\|"
    screen = interrupted(argv, b"--search batched", two_percentages)
    shown = [int(percentage) for percentage in re.findall(rb"(\d+)%\|", screen)]
    assert shown == sorted(shown)
    assert shown[0] < shown[-1] < 100
    assert b"\rprismatch: note: the dual search is slow" in screen
    assert screen.count(b"\n") == 2


def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*SOLVE, EXAMPLE], stdout=writer, stderr=subprocess.PIPE, env=ENVIRONMENT)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(("method", "needed"), [("certified", {"numpy"}), ("paper", set())])
def test_solve_loads_no_heavy_library(method, needed):
    argv = [sys.executable, "-X", "importtime", *SOLVE[1:], EXAMPLE, "--method", method]
    done = subprocess.run(argv, capture_output=True, text=True, env=ENVIRONMENT, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "prismatch" in loaded
    assert not loaded & {"numpy", "networkx", "pulp", "tqdm"} - needed
