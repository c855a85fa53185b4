"""Run cells, each in a process of its own, within a budget of time."""

import json
import math
import os
import signal
import subprocess
import sys
import time
from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import asdict, replace
from pathlib import Path

from benchmarks.compare.records import (
    FAILED,
    HOPELESS,
    NOT_RUN,
    OUT_OF_MEMORY,
    OUT_OF_TIME,
    Cell,
    Outcome,
)

ROOT = Path(__file__).resolve().parents[2]
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
LEAST_EXPONENT = {"dense": 2, "pot": 2}
"""These fill a matrix, and so grow at least quadratically. The others grow at least linearly."""

_SPENT = Outcome(NOT_RUN, reason="the budget was spent")


def run_cell(cell: Cell, seconds: float, gigabytes: float, deadline: float) -> Outcome:
    """Measure in a new process, which ends by `deadline` on the clock `time.monotonic`."""
    if (left := deadline - time.monotonic()) <= 0:
        return _SPENT
    request = json.dumps([asdict(cell), seconds, gigabytes])
    command = [sys.executable, "-m", "benchmarks.compare.worker", request]
    environment = os.environ | ONE_THREAD
    try:
        child = subprocess.run(
            command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=left
        )
    except subprocess.TimeoutExpired:
        return _SPENT
    if child.returncode == -signal.SIGPROF:
        return Outcome(OUT_OF_TIME, seconds)
    if child.returncode:
        last_line = child.stderr.strip().rpartition("\n")[2]
        status = OUT_OF_MEMORY if "bad_alloc" in child.stderr else FAILED
        return Outcome(status, reason=last_line or f"exit status {child.returncode}")
    return Outcome(**json.loads(child.stdout.splitlines()[-1]))


def hopeless(cell: Cell, smaller: Mapping[int, Outcome], seconds: float, gigabytes: float) -> bool:
    """Do the same solver's outcomes at smaller sizes predict that `cell` exceeds a limit?"""
    if not smaller:
        return False
    *earlier, last = sorted(smaller)
    latest, least = smaller[last], LEAST_EXPONENT.get(cell.solver, 1)
    if not latest.done:
        return True
    exponent: float = least
    if earlier and (before := smaller[earlier[-1]]).done:
        exponent = max(least, math.log(latest.seconds / before.seconds, last / earlier[-1]))
    megabytes = (latest.megabytes - latest.import_megabytes) * (cell.n / last) ** least
    return (
        latest.seconds * math.pow(cell.n / last, exponent) > seconds or megabytes > 1e3 * gigabytes
    )


def run_all(
    limits: Mapping[Cell, float],
    needed: Collection[Cell],
    workers: int,
    minutes: float,
    gigabytes: float,
) -> Iterator[tuple[Cell, Outcome]]:
    """Start the cells in the order of `limits`, and yield each as it ends."""
    deadline = time.monotonic() + 60 * minutes

    def attempt(cell: Cell, smaller: dict[int, Future[Outcome]]) -> Outcome:
        if cell not in needed and time.monotonic() < deadline:
            known = {n: future.result() for n, future in smaller.items()}
            if hopeless(cell, known, limits[cell], gigabytes):
                return Outcome(NOT_RUN, reason=HOPELESS)
        return run_cell(cell, limits[cell], gigabytes, deadline)

    futures: dict[Cell, Future[Outcome]] = {}
    pool = ThreadPoolExecutor(workers)
    try:
        for cell in limits:
            series = {c.n: f for c, f in futures.items() if replace(c, n=cell.n) == cell}
            smaller = {n: future for n, future in series.items() if n < cell.n}
            futures[cell] = pool.submit(attempt, cell, smaller)
        cells = {future: cell for cell, future in futures.items()}
        yield from ((cells[future], future.result()) for future in as_completed(cells))
    finally:
        pool.shutdown(cancel_futures=True)
