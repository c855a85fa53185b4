"""Measure one solver on one input, then check its answer.

`runner` starts this module as a process of its own. It needs Linux.
"""

import importlib
import json
import pkgutil
import resource
import signal
import sys
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

import prismatch
from benchmarks.compare import builds, records
from benchmarks.compare.jobs import Job, job_of
from benchmarks.compare.records import BASELINE, DONE, PAPER, PORT, US, WRONG, Cell, Outcome
from prismatch_oracle import WrongAnswer

IMPORTS = {
    US: ["ot", "scipy.optimize", "scipy.sparse.csgraph", "scipy.spatial"],
    BASELINE: ["numpy"],
    "dense": ["scipy.optimize", "scipy.spatial"],
    "sparse_scipy": ["scipy.sparse.csgraph"],
    "sparse_pot": ["ot", "scipy.sparse", "scipy.spatial"],
    "hera": ["numpy", "gudhi.hera"],
}
LOOPED_POINTS, LOOP_SECONDS = 100, 0.2
"""An input of at most `LOOPED_POINTS` points is too quick to time once.

After a first solve, it is solved repeatedly for `LOOP_SECONDS`.
"""


def measure(cell: Cell, limit: float) -> Outcome:
    """Time and check a cell. SIGPROF ends the process after `limit` seconds, even in C code."""
    if cell.solver == PORT:
        return _measure_port(cell, limit)
    version = builds.baseline_imported() if cell.solver == BASELINE else nullcontext(prismatch)
    with version as package:
        _import_ahead(cell.solver)
        imported = peak_megabytes()
        job = job_of(cell)
        work = _work(cell, job, package)
        signal.setitimer(signal.ITIMER_PROF, limit)
        answer, seconds = timed(work)
        signal.setitimer(signal.ITIMER_PROF, 0)
        if cell.n <= LOOPED_POINTS:
            answer, seconds = timed(work, LOOP_SECONDS)
    return checked(job, answer, (seconds, peak_megabytes(), imported))


def _measure_port(cell: Cell, limit: float) -> Outcome:
    job = job_of(cell)
    try:
        answer, seconds, status = builds.solve_by_port(job.given, cell.eps, limit)
    except TimeoutError:
        return Outcome(records.OUT_OF_TIME, limit)
    return checked(job, answer, (seconds, peak_megabytes(status), 0.0))


def _import_ahead(solver: str) -> None:
    """Import what the solver would import at its first use, so that this is not timed."""
    for module in IMPORTS.get(solver, []):
        importlib.import_module(module)
    if solver in (US, BASELINE):
        certified = importlib.import_module("prismatch.certified")
        for found in pkgutil.walk_packages(certified.__path__, f"{certified.__name__}."):
            importlib.import_module(found.name)


def cpu_seconds() -> float:
    """Return the CPU time of all threads.

    `time.process_time` is too coarse while a timer is set.
    """
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def timed(work: Callable[[], object], least: float = 0) -> tuple[object, float]:
    """Call `work` repeatedly for at least `least` seconds. Return its answer and the mean time."""
    start = cpu_seconds()
    answer, calls = work(), 1
    while (spent := cpu_seconds() - start) < least:
        answer, calls = work(), calls + 1
    return answer, spent / calls


def checked(job: Job, answer: Any, figures: tuple[float, float, float]) -> Outcome:
    try:
        return Outcome(DONE, *figures, *job.check(answer))
    except WrongAnswer as error:
        return Outcome(WRONG, reason=str(error))


def _work(cell: Cell, job: Job, package: Any) -> Callable[[], object]:
    """Return the function to time. Its input is already in memory, so making it is not timed."""
    if cell.solver in (US, BASELINE, *PAPER):
        return lambda: job.call(package)
    from benchmarks.compare import peers  # imports NumPy, which the paper's method must not load

    return peers.prepared(cell.solver, job.given, cell.eps)


def peak_megabytes(status: str = "") -> float:
    """Return the peak memory of this process, or of another if `status` is its /proc/PID/status."""
    # `getrusage` is not used, because it would report the parent's peak if that were higher.
    status = status or Path("/proc/self/status").read_text(encoding="utf-8")
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def main() -> None:
    cell, seconds, gigabytes = json.loads(sys.argv[1])
    resource.setrlimit(resource.RLIMIT_AS, (int(gigabytes * 1e9),) * 2)
    try:
        outcome = measure(Cell(**cell), seconds)
    except MemoryError:
        outcome = Outcome(records.OUT_OF_MEMORY)
    print(json.dumps(asdict(outcome)))


if __name__ == "__main__":
    main()
