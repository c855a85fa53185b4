"""Run prismatch beside other solvers and rewrite docs/benchmarks.md. Needs Linux and `.[bench]`."""

import argparse
import math
import os
import platform
import sys
import time
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks.compare.plan import GENEROUS, NEEDED, schedule
from benchmarks.compare.records import FAILED, WRONG, Run
from benchmarks.compare.report import figures, write_page
from benchmarks.compare.runner import ROOT, run_all
from tools.pages import DOCS

PAGE = DOCS / "benchmarks.md"
RESULTS = ROOT / "benchmarks" / "results"
LIBRARIES = ("prismatch", "numpy", "scipy", "POT", "networkx", "gudhi")


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status is 1 if an answer was wrong or a solver failed."""
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        run = (Run.load(options.render) if options.render else _measure(options)).cross_checked()
        write_page(run, PAGE)
    except PackageNotFoundError as error:
        parser.error(f"{error.name} is missing: pip install -e '.[bench]'")
    except (OSError, ValueError) as error:
        parser.error(str(error))
    faults = {c: o for c, o in run.outcomes.items() if o.status in (WRONG, FAILED)}
    for cell, outcome in faults.items():
        print(f"{cell}: {outcome.status}: {outcome.reason}", file=sys.stderr)
    return 1 if faults else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks.compare", description=__doc__)
    parser.add_argument("--workers", type=int, default=1, help="cells at a time (default 1)")
    for name, default, meaning in (
        ("--minutes", 70, "budget of the whole run"),
        ("--seconds", 150, f"time limit of a cell; the targets' get {GENEROUS} times as much"),
        ("--gigabytes", 10, "memory limit of a cell"),
    ):
        text = f"{meaning} (default {default})"
        parser.add_argument(name, type=positive, default=default, help=text)
    parser.add_argument("--render", type=Path, metavar="FILE", help="show stored results instead")
    return parser


def positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise ValueError(text)
    return value


def _measure(options: argparse.Namespace) -> Run:
    if platform.system() != "Linux":
        raise ValueError("measuring needs Linux")
    if options.workers < 1:
        raise ValueError("--workers must be at least 1")
    run, limits = Run(_setting(options)), schedule(options.seconds)
    path = RESULTS / time.strftime("%Y-%m-%d-%H%M%S.json")
    print(f"Storing results in {path}")
    for cell, outcome in run_all(
        limits, NEEDED, options.workers, options.minutes, options.gigabytes
    ):
        run.outcomes[cell] = outcome
        run.save(path)
        progress = f"[{len(run.outcomes)}/{len(limits)}] {cell}:"
        print(progress, *filter(None, [*figures(run, cell)[:2], outcome.reason]), flush=True)
    return run


def _setting(options: argparse.Namespace) -> dict[str, str]:
    described = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
    models = [line.partition(":")[2].strip() for line in described if line.startswith("model name")]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return {
        "Machine": f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores, "
        f"{memory:.0f} GiB, Linux",
        "Versions": f"{platform.python_implementation()} {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in LIBRARIES),
        "Command": f"`python -m benchmarks.compare --workers {options.workers} --minutes "
        f"{options.minutes:g} --seconds {options.seconds:g} --gigabytes {options.gigabytes:g}`",
    }


if __name__ == "__main__":
    sys.exit(main())
