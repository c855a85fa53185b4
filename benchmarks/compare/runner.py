"""Measure each cell (one solver on one input) in its own process, within a total time limit."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import asdict

from benchmarks.compare import records
from benchmarks.compare.records import FAILED, NOT_RUN, OUT_OF_MEMORY, OUT_OF_TIME, Cell, Outcome

Schedule = dict[Cell, tuple[Cell, float] | None]
"""The cells to measure, in order.

A peer's cell maps to the cell of ours that sets its time limit, and to the least limit in seconds.
Any other cell maps to None.
"""

SEEDS = 3
PATIENCE = 1.5
"""A peer is stopped after this multiple of our time, or after its least limit if that is more."""

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")

_SPENT = Outcome(NOT_RUN, reason="the budget was spent")


def run_cell(cell: Cell, seconds: float, gigabytes: float, deadline: float) -> Outcome:
    """Measure a cell in a new process, and stop when `time.monotonic` reaches `deadline`."""
    if (left := deadline - time.monotonic()) <= 0:
        return _SPENT
    request = json.dumps([asdict(cell), seconds, gigabytes])
    command = [sys.executable, "-m", "benchmarks.compare.worker", request]
    environment = os.environ | ONE_THREAD
    try:
        child = subprocess.run(
            command, cwd=records.ROOT, env=environment, capture_output=True, text=True, timeout=left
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


def run_all(
    schedule: Schedule,
    workers: int,
    minutes: float,
    seconds: float,
    gigabytes: float,
    patience: float = PATIENCE,
    earlier: Mapping[Cell, Outcome] | None = None,
) -> Iterator[tuple[Cell, Outcome]]:
    """Start the cells in the order of `schedule`, and yield each as it ends.

    A cell that has an outcome in `earlier` is not measured again, unless it ran out of time and now
    has a longer limit.
    """
    deadline = time.monotonic() + 60 * minutes
    futures: dict[Cell, Future[Outcome]] = {}

    def attempt(cell: Cell) -> Outcome:
        limit = seconds
        if paced := schedule[cell]:
            ours, floor = paced
            limit = min(seconds, max(floor, patience * futures[ours].result().seconds))
        known = (earlier or {}).get(cell, _SPENT)
        if known.status == NOT_RUN or (known.status == OUT_OF_TIME and known.seconds < limit):
            outcome = run_cell(cell, limit, gigabytes, deadline)
            return known if outcome.status == NOT_RUN else outcome
        return known

    pool = ThreadPoolExecutor(workers)
    try:
        for cell in schedule:
            futures[cell] = pool.submit(attempt, cell)
        cells = {future: cell for cell, future in futures.items()}
        yield from ((cells[future], future.result()) for future in as_completed(cells))
    finally:
        pool.shutdown(cancel_futures=True)
