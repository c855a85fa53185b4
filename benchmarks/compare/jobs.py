"""For each input, the call that is timed and the check of its answer.

An input's size n is its number of points, red and blue together.
"""

import math
from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

from benchmarks.compare import cases
from benchmarks.compare.records import PAPER, Cell
from prismatch import Instance, Result
from prismatch.problem.metrics import EARTH_RADIUS_KM
from prismatch_oracle import check_answer, check_result, check_within

MATRICES = ("uniform-matrix", "normal-matrix", "half-forbidden")
PAIRS_A_ROW, POINTS_A_FRAME = 10, 20
RADII = {"plane": 0.001, "sky": 0.001, "haversine": math.radians(0.001) * EARTH_RADIUS_KM}
"""The greatest length of a pair of stars: a thousandth of a degree, in each metric's unit."""

Bounds = tuple[float, float | None]
"""The cost of a checked answer, and the lower bound that it proves."""


class Job(NamedTuple):
    """An input, a `call` that solves it, and a `check` of the answer.

    `call` takes the version of the package `prismatch` that is to be timed.
    """

    given: Any
    call: Callable[[Any], Any]
    check: Callable[[Any], Bounds]


def job_of(cell: Cell) -> Job:
    if cell.case in (*MATRICES, "pairs"):
        return _table(cell)
    if cell.case in RADII:
        return _catalogues(cell)
    if cell.case == "frames":
        return _frames(cell)
    name = cell.case.removesuffix("-squared")
    return _points(cell, cases.instance(name, cell.n, cell.seed), 1 if name == cell.case else 2)


def _points(cell: Cell, given: Instance, order: int = 1) -> Job:
    """The job for an instance whose distances and penalties are raised to the power `order`."""
    penalties = [[p**order for p in side] for side in (given.red_penalty, given.blue_penalty)]
    options = (
        {"seed": cell.seed, "method": "paper", **PAPER[cell.solver]} if cell.solver in PAPER else {}
    )

    def build(kind: Any) -> Any:
        instance = kind(given.red, given.blue, *penalties, given.metric)
        return instance if order == 1 else instance.with_costs(order=order)

    return Job(
        given,
        lambda package: package.solve(build(package.Instance), cell.eps, **options),
        lambda answer: _bounds(build(Instance), answer, cell.eps),
    )


def _frames(cell: Cell) -> Job:
    rng, count = Random(cell.seed), cell.n // POINTS_A_FRAME
    jobs = [_points(cell, cases.CASES["detections"](POINTS_A_FRAME, rng)) for _ in range(count)]

    def check(answers: list[Any]) -> Bounds:
        each = [job.check(answer) for job, answer in zip(jobs, answers, strict=True)]
        return sum(cost for cost, _ in each), sum(bound or 0.0 for _, bound in each)

    return Job(None, lambda package: [job.call(package) for job in jobs], check)


def _table(cell: Cell) -> Job:
    import numpy as np
    from scipy.sparse import csr_array

    rng, size = np.random.default_rng(cell.seed), cell.n // 2
    if cell.case == "pairs":
        columns = rng.integers(size, size=(size, PAIRS_A_ROW))
        columns[:, 0] = rng.permutation(size)  # so that a perfect matching exists
        entries = np.unique(columns + size * np.arange(size)[:, None])
        costs = csr_array((1 - rng.random(len(entries)), np.divmod(entries, size)), (size, size))
    else:
        costs = (rng.normal if cell.case == "normal-matrix" else rng.random)(size=(size, size))
    if cell.case == "half-forbidden":
        costs[rng.random(costs.shape) < 0.5] = math.inf
    return Job(
        costs,
        lambda package: package.solve(package.Instance.from_costs(costs, math.inf, math.inf), 0),
        lambda answer: _bounds(Instance.from_costs(costs, math.inf, math.inf), answer, 0),
    )


def _catalogues(cell: Cell) -> Job:
    """The job of matching stars in a 10° square. Nine blues in ten are noisy copies of reds."""
    rng, size, radius = Random(cell.seed), cell.n // 2, RADII[cell.case]
    stars = [(rng.uniform(20, 30), rng.uniform(20, 30)) for _ in range(size + size // 10)]
    red, blue = stars[:size], [cases.around(star, 0.0003, rng) for star in rng.sample(stars, size)]
    metric = "euclidean" if cell.case == "plane" else cell.case

    def check(answer: Any) -> Bounds:
        check_within(Instance(red, blue, 0, 0, metric), radius, answer)
        return answer.cost, None

    return Job(None, lambda package: package.match_within(red, blue, radius, metric), check)


def _bounds(instance: Instance, answer: Any, eps: float) -> Bounds:
    """Check an answer, and return its cost and the lower bound that it proves.

    Only our results have duals. Hera returns a cost without a matching, which cannot be checked
    here.
    """
    if isinstance(answer, float):
        return answer, None
    if isinstance(answer, Result):
        verdict = check_result(instance, answer, eps)
    else:
        verdict = check_answer(instance, getattr(answer, "pairs", answer))
    return verdict.cost, verdict.lower_bound
