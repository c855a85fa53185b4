"""Build two solvers from this repository: the earlier commit `BASELINE`, and the C++ port."""

import importlib
import json
import math
import resource
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from benchmarks.compare.records import BASELINE, RESULTS, ROOT
from prismatch import Instance, Result
from prismatch_io.formats.instance import instance_to_json

ARCHIVE = RESULTS / f"{BASELINE}.zip"
SOURCE, PROGRAM = ROOT / "examples" / "ports" / "paper" / "main.cpp", RESULTS / "paper-port"


def archive_baseline() -> None:
    """Write `reference/` as of `BASELINE` to a zip file, from which the workers import it."""
    command = ["git", "archive", "--format=zip", f"{BASELINE}:reference"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise ValueError(
            f"commit {BASELINE} is a peer, and git cannot read it in {ROOT}: use a full clone, or "
            f"run `git fetch --unshallow` ({archive.stderr.decode(errors='replace').strip()})"
        )
    RESULTS.mkdir(exist_ok=True)
    ARCHIVE.write_bytes(archive.stdout)


@contextmanager
def baseline_imported() -> Iterator[ModuleType]:
    """Yield `prismatch` as of `BASELINE`. On exit restore the current one, which checks answers."""
    current = _unload()
    sys.path.insert(0, str(ARCHIVE))
    try:
        yield importlib.import_module("prismatch")
    finally:
        sys.path.remove(str(ARCHIVE))
        _unload()
        sys.modules.update(current)


def _unload() -> dict[str, Any]:
    names = [name for name in sys.modules if name.partition(".")[0] == "prismatch"]
    return {name: sys.modules.pop(name) for name in names}


def compile_port() -> str:
    """Compile the port, and return the compiler's name and version."""
    RESULTS.mkdir(exist_ok=True)
    subprocess.run(["c++", "-std=c++17", "-O2", "-o", PROGRAM, SOURCE], check=True)
    return subprocess.check_output(["c++", "--version"], text=True).partition("\n")[0]


def solve_by_port(instance: Instance, eps: float, limit: float) -> tuple[Result, float, str]:
    """Return the port's answer, its CPU seconds, and the text of its /proc/PID/status afterwards.

    The port reports its own time, which excludes reading and writing JSON. Raises `TimeoutError`
    after `limit` CPU seconds.
    """
    fields = instance_to_json(instance)
    request = {"id": "benchmark", "op": "solve", "eps": eps, "timed": True, "instance": fields}
    pipe, seconds = subprocess.PIPE, math.ceil(limit)
    with subprocess.Popen([PROGRAM], stdin=pipe, stdout=pipe, text=True) as child:
        resource.prlimit(child.pid, resource.RLIMIT_CPU, (seconds, seconds + 1))
        print(json.dumps(request), file=child.stdin, flush=True)
        line = child.stdout.readline() if child.stdout else ""
        status = Path(f"/proc/{child.pid}/status").read_text(encoding="utf-8")
    if child.returncode == -signal.SIGXCPU:
        raise TimeoutError
    reply: Any = json.loads(line) if line else {"error": f"exit status {child.returncode}"}
    if "error" in reply:
        raise RuntimeError(f"the port failed: {reply['error']}")
    duals = reply["red_duals"], reply["blue_duals"]
    return Result.of(instance, map(tuple, reply["pairs"]), duals), reply["seconds"], status
