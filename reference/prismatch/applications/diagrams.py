"""The Wasserstein distance between persistence diagrams.

A point's penalty is its distance to the diagonal. Points are of one *kind* if they have the same
infinite coordinates. A point with an infinite coordinate is infinitely far from the diagonal and
from all other kinds, so each kind is matched separately.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from prismatch.applications.diagram_points import Point, read_diagrams
from prismatch.applications.powers import powers, rooted, solve_powers
from prismatch.events import Observer
from prismatch.problem.costs import read_order
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result
from prismatch.problem.values import show

DIAGONAL_FACTORS = {"chebyshev": 0.5, "euclidean": math.sqrt(0.5), "manhattan": 1.0}
"""For each ground metric, the ratio of the distance to the diagonal to |death − birth|."""

_FINITE = (0.0, 0.0)


@dataclass
class _Kind:
    """The points of one kind in each diagram, keyed by their index in that diagram."""

    red: dict[int, Point] = field(default_factory=dict)
    blue: dict[int, Point] = field(default_factory=dict)


def wasserstein(
    first: Iterable[Any],
    second: Iterable[Any],
    metric: str = "chebyshev",
    eps: float = 0.0,
    *,
    order: float = 1,
    dimension: int | None = None,
    observer: Observer | None = None,
) -> Result:
    """The Wasserstein distance between two persistence diagrams, with its matching and duals.

    - `first`, `second`: lists or (n, 2) arrays of (birth, death), or what another library returns.
      `first` is red and `second` is blue. An unmatched point goes to the diagonal.
    - `metric`: `"chebyshev"` (L∞), `"manhattan"` (L1) or `"euclidean"` (L2).
    - `eps`: the distance is found within a factor 1 + `eps`.
    - `order`: a finite number, at least 1. `cost` and `lower_bound` are distances, while the duals
      belong to the matching of `order`-th powers.
    - `dimension`: the homology dimension to use, if a diagram holds several.
    - `observer`: as in `solve`.

    A point with an infinite coordinate must be matched to one that is infinite in the same way, as
    in Hera. If the diagrams differ in their number of such points, `cost` and `lower_bound` are
    infinite and the duals are `None`. Raises `InputError` for bad input, and for powers that
    doubles cannot hold.

    >>> result = wasserstein([(0, 4), (1, 2), (0, math.inf)], [(2, math.inf), (0, 5)])
    >>> result.cost, result.pairs, result.unmatched_red
    (3.5, [(0, 1), (2, 0)], [1])
    """
    _check_metric(metric)
    order = read_order(order)
    red, blue = read_diagrams(first, second, dimension)
    kinds = _by_kind(red, blue)
    finite = kinds.pop(_FINITE, _Kind())
    parts = [(finite, _match_finite(finite, metric, order, eps, observer))]
    parts += [(kind, _match_infinite(kind, order)) for kind in kinds.values()]
    result = _joined(parts, len(red), len(blue))
    left_out = [red[r] for r in result.unmatched_red] + [blue[b] for b in result.unmatched_blue]
    differ = [red[r] != blue[b] for r, b in result.pairs] + [x != y for x, y in left_out]
    return rooted(result, order, differ)


def _check_metric(metric: object) -> None:
    if not (isinstance(metric, str) and metric in DIAGONAL_FACTORS):
        raise InputError(
            f"unknown metric {show(metric)} for diagrams: "
            "use chebyshev (L∞), manhattan (L1) or euclidean (L2)"
        )


def _by_kind(red: list[Point], blue: list[Point]) -> dict[tuple[float, ...], _Kind]:
    """Group the points by kind.

    Points on the diagonal, including (inf, inf), are left out: their cost and their dual are 0.
    """
    kinds: dict[tuple[float, ...], _Kind] = defaultdict(_Kind)
    for points in red, blue:
        for index, point in enumerate(points):
            if point[0] != point[1]:
                kind = kinds[tuple(x if math.isinf(x) else 0.0 for x in point)]
                (kind.red if points is red else kind.blue)[index] = point
    return kinds


def _match_finite(
    kind: _Kind, metric: str, order: float, eps: float, observer: Observer | None
) -> Result:
    red, blue = kind.red.values(), kind.blue.values()
    red_penalty, blue_penalty = (
        powers((abs(death - birth) * DIAGONAL_FACTORS[metric] for birth, death in side), order)
        for side in (red, blue)
    )
    instance = Instance(list(red), list(blue), red_penalty, blue_penalty, metric)
    return solve_powers(instance, order, eps, observer)


def _match_infinite(kind: _Kind, order: float) -> Result:
    """Match a kind with an infinite coordinate, as points on a line at their other coordinate."""
    red, blue = (
        [next(filter(math.isfinite, point), 0.0) for point in side.values()]
        for side in (kind.red, kind.blue)
    )
    powers([max(red + blue) - min(red + blue)], order)  # refuses what doubles cannot hold
    # If the sides differ in size, every matching costs infinity. Match all of the smaller side.
    penalties = [
        math.inf if len(own) <= len(other) else 0 for own, other in ((red, blue), (blue, red))
    ]
    result = solve_powers(Instance(red, blue, penalties[0], penalties[1]), order, 0)
    return result if len(red) == len(blue) else replace(result, cost=math.inf)


def _joined(parts: list[tuple[_Kind, Result]], reds: int, blues: int) -> Result:
    """Join the results, in the caller's indices. No pair joins two kinds, so the bounds add up."""
    pairs: list[tuple[int, int]] = []
    red_duals, blue_duals = [0.0] * reds, [0.0] * blues
    for kind, part in parts:
        red, blue = list(kind.red), list(kind.blue)
        pairs += [(red[r], blue[b]) for r, b in part.pairs]
        for index, dual in zip(red, part.red_duals or [], strict=True):
            red_duals[index] = dual
        for index, dual in zip(blue, part.blue_duals or [], strict=True):
            blue_duals[index] = dual
    unmatched_red = sorted(set(range(reds)) - {r for r, _ in pairs})
    unmatched_blue = sorted(set(range(blues)) - {b for _, b in pairs})
    cost = math.fsum(part.cost for _, part in parts)
    result = Result(sorted(pairs), unmatched_red, unmatched_blue, cost, math.inf)
    if cost == math.inf:
        return result
    bound = math.fsum(red_duals + blue_duals)
    result = replace(result, optimal=all(part.optimal for _, part in parts))
    return replace(result, lower_bound=bound, red_duals=red_duals, blue_duals=blue_duals)
