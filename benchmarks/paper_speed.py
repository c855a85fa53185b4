"""Measure the paper's method, and rewrite its table and plot. Needs Linux, `c++` and `.[bench]`."""

import math
import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.compare import command
from benchmarks.compare.cases import has_hera
from benchmarks.compare.ratios import VERDICTS, Measure, median_ratio, memory_ratio, time_ratio
from benchmarks.compare.records import DONE, NAMES, NOT_RUN, OUT_OF_TIME, PORT, US, Cell, Run
from benchmarks.compare.runner import SEEDS, Schedule
from tools.pages import DOCS, markdown_table, replace_block

SPEEDUP, PORT_SPEEDUP, SHAPE_RATIO = 25, 20, 20
TIME_EXPONENT, MEMORY_EXPONENT, MEGABYTES = 1.2, 1.1, 1_500
STYLES = {"dual": "-", "batched": "--", PORT: "-.", "dense": ":"}


class Curve(NamedTuple):
    """One solver on one family of inputs, at several sizes."""

    solver: str
    case: str
    eps: float
    sizes: tuple[int, ...]

    def cells(self) -> list[Cell]:
        return [Cell(self.solver, self.case, n, self.eps) for n in self.sizes]


GROWING = [
    Curve("dual", "uniform", 0.1, (1_000, 10_000, 100_000)),
    Curve("dual", "detections", 0.1, (1_000, 10_000, 100_000)),
    Curve("batched", "apart", 0.25, (1_000, 8_000, 64_000)),
]
"""The curves that have a target for their growth, as an exponent of n.

The exponent is measured between the last two sizes.
"""

PORTED = [curve._replace(solver=PORT) for curve in GROWING if curve.solver == "dual"]
"""The curves of the C++ port.

At its largest size, the port is compared with the dual search in Python and with the default
method.
"""

CURVES = [
    *GROWING,
    *PORTED,
    *(Curve("batched", case, 0.25, (1_000, 8_000)) for case in ("perfect", "diagrams", "shifted")),
    *(Curve("dense", case, 0, (1_000, 8_000, 32_000)) for case in ("uniform", "detections")),
    *(Curve("dense", c, 0, (1_000, 8_000)) for c in ("apart", "perfect", "diagrams", "shifted")),
]

FULL, EARLY = (Cell(solver, "uniform", 4_000, 0.25) for solver in ("full", "dual"))
UNIFORM = Cell("dual", "uniform", 8_000, 0.25)
HERA = Cell("batched", "hera", 10_000, 0.25)
LARGEST = Cell("dual", "detections", 200_000, 0.25)
"""An input with the most points that the paper's method accepts. Only one seed is measured."""

BETTER_SEARCH = {
    "dual": "time-stamps zones cells crystal voxels",
    "batched": "apart diagrams shifted image couriers blocks line perfect colours dimension-0",
}
"""The kinds of input on which each search is the faster one.

A trial on 2,000 points decided this, with a seed that the benchmark does not use.
"""

SHAPES = [
    replace(UNIFORM, solver=search, case=case)
    for search, cases in BETTER_SEARCH.items()
    for case in cases.split()
]
CELLS = [FULL, EARLY, UNIFORM, HERA, *SHAPES, *(c for curve in CURVES for c in curve.cells())]
CELLS += [curve._replace(solver=US).cells()[-1] for curve in PORTED]


def schedule(options: Namespace) -> Schedule:
    planned = [cell for cell in CELLS if cell != HERA or has_hera("test_5000")]
    seeded = [replace(cell, seed=seed) for seed in range(options.seeds) for cell in planned]
    return dict.fromkeys([*seeded, LARGEST])


def targets(run: Run) -> str:
    """Return a Markdown table with a row for each target, then how it was measured."""
    table = markdown_table(["Work", "Target", "Measured", "Verdict"], _rows(run))
    return table + "".join(f"\n\n{value}." for value in run.setting.values())


def _rows(run: Run) -> Iterator[list[str]]:
    yield _quicker(run, EARLY, FULL.solver, SPEEDUP, "`full`")
    for curve in GROWING:
        yield _exponent(run, curve, "time", time_ratio, TIME_EXPONENT)
        if curve.solver == "dual":
            yield _exponent(run, curve, "memory", memory_ratio, MEMORY_EXPONENT)
            yield _peak(run, curve.cells()[-1])
    for curve in PORTED:
        yield _quicker(run, curve.cells()[-1], "dual", PORT_SPEEDUP, "`dual`")
        yield _quicker(run, curve.cells()[-1], US, 1, "the default method")
    yield _worst_shape(run)
    yield _proved(run, HERA, f"Hera's `test_5000`, whole, ε = {HERA.eps:g}, batched")
    yield _proved(run, LARGEST, f"{_work(LARGEST)}, one seed")


def _work(cell: Cell, sizes: str = "") -> str:
    return f"`{cell.case}`, {sizes or format(cell.n, ',')} points, ε = {cell.eps:g}, {cell.solver}"


def _result(run: Run, cells: list[Cell], figure: object, is_met: bool | None) -> list[str]:
    """Return a row's entries under "Measured" and "Verdict".

    A wrong or failed solve overrides `is_met` with a miss, and otherwise one that did not run
    leaves the target undecided.
    """
    seeds = range(1 if LARGEST in cells else SEEDS)
    faults = {run[replace(cell, seed=seed)].status for cell in cells for seed in seeds} - {DONE}
    if faults - {NOT_RUN, OUT_OF_TIME}:  # a median must not hide a wrong answer
        is_met = False
    elif NOT_RUN in faults:
        is_met = None
    note = f" (some solves: {', '.join(sorted(faults))})" if faults else ""
    return [f"{figure}{note}", "**missed**" if is_met is False else VERDICTS[is_met]]


def _quicker(run: Run, cell: Cell, rival: str, least: int, name: str) -> list[str]:
    cells = [replace(cell, solver=rival), cell]
    gain = median_ratio(time_ratio, run.by_seed(*cells))
    target = f"at least {least}× quicker than {name}" if least > 1 else f"as quick as {name}"
    return [_work(cell), target, *_result(run, cells, gain, gain.is_within(least))]


def _exponent(run: Run, curve: Curve, name: str, measure: Measure, most: float) -> list[str]:
    small, large = curve.cells()[-2:]
    ratio, growth = median_ratio(measure, run.by_seed(large, small)), large.n / small.n
    if ratio.high < math.inf:
        text = f"{'' if ratio.low == ratio.high else '< '}{math.log(ratio.high, growth):.2f}"
    else:
        text = f"> {math.log(ratio.low, growth):.2f}" if ratio.low else str(ratio)
    result = _result(run, [small, large], text, ratio.is_within(most=growth**most))
    return [_work(large, f"{small.n:,} to {large.n:,}"), f"{name} exponent at most {most}", *result]


def _peak(run: Run, cell: Cell) -> list[str]:
    peaks = [outcome.megabytes for (outcome,) in run.by_seed(cell) if outcome.done]
    text = f"{median(peaks):,.0f} MB" if peaks else "not measured"
    is_met = median(peaks) < MEGABYTES if peaks else None
    return [_work(cell), f"under {MEGABYTES:,} MB", *_result(run, [cell], text, is_met)]


def _worst_shape(run: Run) -> list[str]:
    """Return the table row for the worst kind of input, ranked by verdict and then by time."""
    ranked = []
    for cell in SHAPES:
        ratio = median_ratio(time_ratio, run.by_seed(cell, UNIFORM))
        result = _result(run, [cell, UNIFORM], ratio, ratio.is_within(most=SHAPE_RATIO))
        work = f"The worst of {len(SHAPES)} shapes: {_work(cell)}"
        rank = result[1] == "**missed**", result[1] != VERDICTS[True], ratio.high
        ranked.append((rank, [work, f"at most {SHAPE_RATIO}× `uniform`", *result]))
    return max(ranked, key=lambda item: item[0])[1]


def _proved(run: Run, cell: Cell, work: str) -> list[str]:
    ran = [outcome for (outcome,) in run.by_seed(cell)]
    done = [o for o in ran if o.done]
    proved = sum(o.cost <= (1 + cell.eps) * (o.lower_bound or 0) for o in done)
    text = f"{proved} of {len(ran)} proved" if ran else "not measured"
    if done:
        seconds, megabytes = median(o.seconds for o in done), median(o.megabytes for o in done)
        text += f", {seconds:,.0f} s, {megabytes:,.0f} MB"
    return [work, "solved and proved", *_result(run, [cell], text, proved == len(ran))]


def times(run: Run, curve: Curve) -> dict[int, float]:
    """Return the median seconds at each size. An unfinished solve counts as infinitely slow."""
    found = {}
    for cell in curve.cells():
        seconds = [o.seconds if o.done else math.inf for (o,) in run.by_seed(cell)]
        if seconds and median(seconds) < math.inf:
            found[cell.n] = median(seconds)
    return found


def crossings(ours: dict[int, float], peer: dict[int, float]) -> list[tuple[float, float]]:
    """List (n, seconds) where two curves cross on logarithmic axes, without extrapolating."""
    sizes = [n for n in sorted(ours | peer) if ours and peer]
    # `gaps` holds the logarithm of the ratio of the times, which is NaN unless both curves cover n.
    gaps = [(n, math.log(_at(ours, n) / _at(peer, n))) for n in sizes]
    found = [
        m * (n / m) ** (a / (a - b))
        for (m, a), (n, b) in pairwise(gaps)
        if a < 0 <= b or b < 0 <= a
    ]
    return [(n, _at(ours, n)) for n in found]


def _at(curve: dict[int, float], n: float) -> float:
    sizes, seconds = np.log([*curve.items()]).T
    return math.exp(np.interp(np.log(n), sizes, seconds, left=math.nan, right=math.nan))


def draw(run: Run, path: Path) -> None:
    """Plot the times, with a colour for each family and a style of line for each solver."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 6), layout="constrained")
    axes = figure.subplots()
    cases = list(dict.fromkeys(curve.case for curve in CURVES))
    for curve in sorted(CURVES, key=lambda curve: cases.index(curve.case)):
        points, colour = times(run, curve), f"C{cases.index(curve.case)}"
        style = STYLES[curve.solver] + ("." if curve.solver == "dense" else "o")
        name = NAMES.get(curve.solver, curve.solver) + (f", ε = {curve.eps:g}" if curve.eps else "")
        axes.plot([*points], [*points.values()], style, c=colour, label=f"{curve.case}: {name}")
        peer = next(c for c in CURVES if (c.solver, c.case) == ("dense", curve.case))
        for n, seconds in crossings(points, times(run, peer)):
            label = f"crosses dense SciPy at n ≈ {round(n, -2):,.0f}"
            axes.plot(n, seconds, "*", c=colour, ms=16, markeredgecolor="black", label=label)
    sizes = [n for curve in CURVES for n in curve.sizes]
    # Give the axes a range even if no time has been measured.
    axes.update_datalim([(min(sizes), 1), (max(sizes), 10)])
    axes.set(xscale="log", yscale="log", xlabel="points", ylabel="CPU seconds")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False, fontsize="small", handlelength=4)
    figure.savefig(path, dpi=100)


def publish(run: Run, options: Namespace) -> None:
    replace_block(DOCS / "paper-method.md", "speed", targets(run))
    draw(run, DOCS / "images" / "paper-speed.png")
    run.save(Path(__file__).with_name("paper_timings.json"))


def main(arguments: list[str] | None = None) -> int:
    parser = command.parser_of("paper_speed", __doc__, minutes=240, seconds=900)
    return command.execute(parser, arguments, schedule, publish)


if __name__ == "__main__":
    sys.exit(main())
