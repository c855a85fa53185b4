"""Run the experiments, and rewrite the tables and plots of docs/experiments.md."""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.compare.cases import has_hera
from benchmarks.compare.records import RESULTS
from benchmarks.experiments import report, sweeps, tightness
from benchmarks.experiments.pipeline import Record
from tools.pages import DOCS

SIZES = {"detections": 4000, "uniform": 2000, "diagrams": 1000, "perfect": 1000, "shifted": 1000}
"""The number of points for each family of inputs. Slower families get fewer."""

UNIFORM_SIZES = (60, 500, 8000)
"""Further sizes of `uniform`, which show how the error at a fixed ω grows with n."""

SMALL_INSTANCES = {20: 100, 200: 10}
"""For each number of points, how many instances of each family to solve by one repetition."""

WORK_SIZES: dict[str, dict[str, tuple[int, ...]]] = {
    "three places": {
        "compressed": (125, 250, 500, 1000, 2000, 4000, 8000),
        "dual": (125, 250, 500, 1000),
        "explicit": (125, 250),
    },
    "uniform": dict.fromkeys(sweeps.SEARCHES, (16, 32, 64)),
}


class Store(NamedTuple):
    """A folder of saved measurements, so that the page can be redrawn without measuring again."""

    folder: Path
    reuse: bool

    def get(self, name: str, measure: Callable[..., Iterable[Record]], *arguments: Any) -> Any:
        """Save and return `measure(*arguments)`. With `reuse`, read saved records instead."""
        path = self.folder / f"{name.replace(' ', '-')}.json"
        if not (self.reuse and path.exists()):
            start, records = time.process_time(), list(measure(*arguments))
            self.folder.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(records), encoding="utf-8")
            print(f"{name}: {time.process_time() - start:.0f} s", file=sys.stderr)
        return json.loads(path.read_text(encoding="utf-8"))


def write_sweeps(store: Store, docs: Path) -> None:
    sizes = SIZES | ({"test_200": 400} if has_hera("test_200") else {})
    omega = {x: store.get(f"omega-{x}", sweeps.by_omega, x, n) for x, n in sizes.items()}
    rows = list(omega.items())
    for n in UNIFORM_SIZES:
        rows.append(("uniform", store.get(f"omega-uniform-{n}", sweeps.by_omega, "uniform", n)))
    report.write_omega(rows, omega, docs)
    theta = {x: store.get(f"theta-{x}", sweeps.by_theta, x, n) for x, n in sizes.items()}
    report.write_theta(theta, docs)
    report.write_repetitions(_repetitions(store, sizes), docs)
    work: report.ByInput = {name: [] for name in WORK_SIZES}
    for name, searches in WORK_SIZES.items():
        for search, each in searches.items():
            work[name] += store.get(f"work-{name}-{search}", sweeps.by_size, name, search, each)
    report.write_work(work, docs)


def _repetitions(store: Store, sizes: dict[str, int]) -> report.Rows:
    rows = [
        ("five families", store.get(f"repetitions-{n}-{eps}", sweeps.once_each, n, count, eps))
        for eps in (0.25, 0.01)
        for n, count in SMALL_INSTANCES.items()
    ]
    large = [(name, n, 5) for name, n in sizes.items()]
    large += [("test_5000", 6000, 1)] if has_hera("test_5000") else []
    for name, n, count in large:
        rows.append((name, store.get(f"repetitions-{name}", sweeps.repeated, name, n, count)))
    return rows


def write_tightness(store: Store, docs: Path, effort: tightness.Effort) -> None:
    ratios = store.get("tightness", map, tightness.Ratio._asdict, tightness.measure(effort))
    report.write_tightness(ratios, docs)
    chains = store.get("tightness-chains", map, tightness.on_chains, effort.epsilons)
    report.write_chains(chains, docs)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.experiments", description=__doc__)
    parser.add_argument("--reuse", action="store_true", help="measure only what is not yet saved")
    parser.add_argument("--tightness", action="store_true", help="only the tables of worst cases")
    options = parser.parse_args()
    store = Store(RESULTS / "experiments", options.reuse)
    if not options.tightness:
        write_sweeps(store, DOCS)
    write_tightness(store, DOCS, tightness.Effort())


if __name__ == "__main__":
    main()
