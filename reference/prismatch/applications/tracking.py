"""GOSPA, the distance between true targets and a tracker's estimates, for α = 2.

The metric is that of Rahmathullah, García-Fernández and Svensson (2017). A *truth* is a true
target, and a *track* is an estimate. An unmatched truth or track costs c^p / 2, for the cut-off c
and the order p, so that is every point's penalty. GOSPA's parameter α is the 2 in this formula.
"""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from prismatch.applications.powers import powers, rooted, solve_powers
from prismatch.events import Observer
from prismatch.problem.costs import read_order
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.metrics import Metric
from prismatch.problem.result import Result
from prismatch.problem.values import MAX_MAGNITUDE, as_float, show

_NOUNS = {"red": "truth", "blue": "track"}


@dataclass(frozen=True, kw_only=True, repr=False)
class GospaResult(Result):
    """A `Result` with truths as red and tracks as blue, and GOSPA's three parts.

    The parts sum to cost**p, where p is the order.

    - `localisation`: the sum of the p-th powers of the pairs' distances.
    - `missed`: cutoff**p / 2 for each truth in `unmatched_red`.
    - `false`: cutoff**p / 2 for each track in `unmatched_blue`.
    """

    localisation: float
    missed: float
    false: float


def gospa(
    truths: Iterable[Any],
    tracks: Iterable[Any],
    cutoff: float,
    eps: float = 0.0,
    *,
    metric: str | Metric = "euclidean",
    order: float = 1,
    observer: Observer | None = None,
) -> GospaResult:
    """GOSPA with α = 2, within a factor 1 + `eps`, with the assignment and its duals.

    - `truths`, `tracks`, `metric`: points and a metric, as in `Instance`.
    - `cutoff`: a positive finite number. A truth and a track at this distance or beyond are never
      paired: one is missed, and the other is false.
    - `order`: GOSPA's p, finite and at least 1. The duals belong to the matching of p-th powers.
    - `observer`: as in `solve`.

    Raises `InputError` for bad input, and for powers that doubles cannot hold.

    >>> result = gospa([(0, 0), (50, 0)], [(3, 4)], cutoff=8)
    >>> result.cost, result.localisation, result.missed, result.false
    (9.0, 5.0, 4.0, 0.0)
    """
    cutoff, order = _read_cutoff(cutoff), read_order(order)
    penalty = powers([cutoff], order)[0] / 2
    with _speaking_of_targets():
        instance = Instance(truths, tracks, penalty, penalty, metric)
        solved, distance = solve_powers(instance, order, eps, observer), instance.distance
        lengths = {(r, b): distance(instance.red[r], instance.blue[b]) for r, b in solved.pairs}
        # Dropping a pair at the cut-off cannot raise the cost, so the duals still prove it.
        near = {pair: length for pair, length in lengths.items() if length < cutoff}
        duals = solved.red_duals or [], solved.blue_duals or []
        result = Result.of(instance.with_costs(order=order), near, duals)
    whole = GospaResult(
        **vars(replace(result, optimal=solved.optimal)),
        localisation=math.fsum(powers(near.values(), order)),
        missed=penalty * len(result.unmatched_red),
        false=penalty * len(result.unmatched_blue),
    )
    left_out = len(result.unmatched_red) + len(result.unmatched_blue)
    return rooted(whole, order, [*near.values(), cutoff * left_out])


def _read_cutoff(cutoff: object) -> float:
    value = as_float(cutoff)
    if not 0 < value <= MAX_MAGNITUDE:
        raise InputError(
            f"the cut-off must be a number above 0 and at most {MAX_MAGNITUDE:g}, "
            f"not {show(cutoff)}"
        )
    return value


@contextmanager
def _speaking_of_targets() -> Iterator[None]:
    """Reword an error's "red point 3" as "truth 3". Its class and `.point` stay as they are."""
    try:
        yield
    except InputError as error:
        # An opening quote starts the caller's own text, which is left alone.
        pattern = r"""(?<!\w)(?:'[^']*'|"[^"]*"|(red|blue) point)"""
        error.args = (re.sub(pattern, lambda found: _NOUNS.get(found[1], found[0]), str(error)),)
        raise
