"""The command line that `compare` and `paper_speed` share, which measures or loads results."""

import math
import os
import platform
import re
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks.compare import builds
from benchmarks.compare.records import BASELINE, FAILED, PORT, RESULTS, WRONG, Run
from benchmarks.compare.runner import PATIENCE, SEEDS, Schedule, run_all

LIBRARIES = ("prismatch", "numpy", "scipy", "POT", "gudhi")
NUMBERS = {
    "workers": "cells at a time",
    "seeds": "seeds of each input",
    "minutes": "budget of the whole run",
    "seconds": "time limit of a cell",
    "gigabytes": "memory limit of a cell",
    "patience": "a slow peer is stopped at this many times our time",
}


def parser_of(name: str, description: str | None, minutes: int, seconds: int) -> ArgumentParser:
    """Build the parser of `python -m benchmarks.NAME`, with these default time limits."""
    parser = ArgumentParser(f"python -m benchmarks.{name}", description=description)
    for flag, meaning in NUMBERS.items():
        kind = int if flag in ("workers", "seeds") else positive
        parser.add_argument(f"--{flag}", type=kind, help=f"{meaning} (default %(default)s)")
    parser.add_argument("--resume", type=Path, metavar="FILE", help="measure what this file lacks")
    parser.add_argument("--render", type=Path, metavar="FILE", help="show stored results instead")
    parser.set_defaults(name=name, only=[], workers=1, seeds=SEEDS, patience=PATIENCE)
    parser.set_defaults(minutes=minutes, seconds=seconds, gigabytes=10)
    return parser


def positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise ValueError(text)
    return value


def execute(
    parser: ArgumentParser,
    arguments: list[str] | None,
    schedule: Callable[[Namespace], Schedule],
    publish: Callable[[Run, Namespace], None],
) -> int:
    """Take or load the measurements, and publish them. Return 1 if a solver was wrong or failed."""
    options = parser.parse_args(arguments)
    if options.render and (options.only or options.resume):
        parser.error("--render measures nothing, so it cannot be used with --only or --resume")
    for name in "workers", "seeds":
        if getattr(options, name) < 1:
            parser.error(f"--{name} must be at least 1")
    try:
        run = Run.load(options.render) if options.render else _measure(schedule(options), options)
        run = run.cross_checked()
        publish(run, options)
    except PackageNotFoundError as error:
        parser.error(f"{error.name} is missing: pip install -e '.[bench]'")
    except (OSError, ValueError) as error:
        parser.error(str(error))
    faults = {c: o for c, o in run.outcomes.items() if o.status in (WRONG, FAILED)}
    for cell, outcome in faults.items():
        print(f"{cell}: {outcome.status}: {outcome.reason}", file=sys.stderr)
    return 1 if faults else 0


def _measure(cells: Schedule, options: Namespace) -> Run:
    """Measure the cells, except those already in the `--resume` file. Save all in a new file."""
    if platform.system() != "Linux":
        raise ValueError("measuring needs Linux")
    earlier = Run.load(options.resume) if options.resume else Run({})
    run = Run(_setting(options, earlier), dict(earlier.outcomes))
    if any(cell.solver == BASELINE for cell in cells):
        builds.archive_baseline()
    if any(cell.solver == PORT for cell in cells):
        run.setting["Compiler"] = builds.compile_port()
    path = RESULTS / time.strftime(f"{options.name}-%Y-%m-%d-%H%M%S.json")
    print(f"Storing results in {path}")
    limits = options.minutes, options.seconds, options.gigabytes, options.patience
    outcomes = run_all(cells, options.workers, *limits, earlier.outcomes)
    for count, (cell, outcome) in enumerate(outcomes, 1):
        run.outcomes[cell] = outcome
        run.save(path)
        progress = f"[{count}/{len(cells)}] {cell}: {outcome.status}, {outcome.seconds:.3g} s"
        print(progress, outcome.reason, flush=True)
    return run


def _setting(options: Namespace, earlier: Run) -> dict[str, str]:
    """Describe the machine, the libraries, and the commands that made the run."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    flags = [f"--{name} {getattr(options, name):g}" for name in NUMBERS]
    flags += ["--only", *options.only] if options.only else []
    flags += ["--resume", options.resume.name] if options.resume else []
    command = f"`python -m benchmarks.{options.name} {' '.join(flags)}`"
    return {
        "Machine": f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{memory:.0f} GiB, Linux",
        "Versions": f"{platform.python_implementation()} {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in LIBRARIES),
        "Command": ", then ".join(filter(None, [earlier.setting.get("Command"), command])),
    }
