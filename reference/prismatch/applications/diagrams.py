"""The order-1 Wasserstein distance between persistence diagrams.

A point's penalty is its distance to the diagonal. A point with an infinite coordinate is
infinitely far from the diagonal and from all but its own kind, so each kind is matched by itself.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from prismatch.applications.diagram_points import Point, read_diagrams
from prismatch.events import Observer
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result
from prismatch.problem.values import as_float, show
from prismatch.solver import solve

DIAGONAL_FACTORS = {"chebyshev": 0.5, "euclidean": math.sqrt(0.5), "manhattan": 1.0}
"""For each ground metric, the distance to the diagonal over |death − birth|."""

_FINITE = (0.0, 0.0)


@dataclass
class _Kind:
    """The points of both diagrams that are infinite in the same way, by their index."""

    red: dict[int, Point] = field(default_factory=dict)
    blue: dict[int, Point] = field(default_factory=dict)


def wasserstein(
    first: Iterable[Any],
    second: Iterable[Any],
    metric: str = "chebyshev",
    eps: float = 0.0,
    *,
    order: float = 1,
    observer: Observer | None = None,
) -> Result:
    """The distance within a factor 1 + `eps`, with the matching and its certificate.

    `first` is red and `second` blue; an unmatched point goes to the diagonal. If the diagrams
    differ in their number of infinite points of some kind, the surplus is unmatched, the cost and
    the lower bound are infinite, and there are no duals: the count is the proof.

    >>> result = wasserstein([(0, 4), (1, 2), (0, math.inf)], [(2, math.inf), (0, 5)])
    >>> result.cost, result.pairs, result.unmatched_red
    (3.5, [(0, 1), (2, 0)], [1])
    """
    _check_options(metric, order)
    red, blue = read_diagrams(first, second)
    kinds = _by_kind(red, blue)
    finite = kinds.pop(_FINITE, _Kind())
    parts = [(finite, _match_finite(finite, metric, eps, observer))]
    parts += [(kind, _match_infinite(kind)) for kind in kinds.values()]
    return _joined(parts, len(red), len(blue))


def _check_options(metric: object, order: object) -> None:
    if as_float(order) != 1:
        raise InputError(
            f"order must be 1, not {show(order)}: a higher order adds up powers of distances, "
            "which break the triangle inequality that the solver relies on, and order inf "
            "(bottleneck) is no sum at all; GUDHI and Hera compute those"
        )
    if not (isinstance(metric, str) and metric in DIAGONAL_FACTORS):
        raise InputError(
            f"unknown metric {show(metric)} for diagrams: "
            "use chebyshev (L∞), manhattan (L1) or euclidean (L2)"
        )


def _by_kind(red: list[Point], blue: list[Point]) -> dict[tuple[float, ...], _Kind]:
    """Points on the diagonal, (inf, inf) too, are left out: they cost 0, and 0 is their dual."""
    kinds: dict[tuple[float, ...], _Kind] = defaultdict(_Kind)
    for points in red, blue:
        for index, point in enumerate(points):
            if point[0] != point[1]:
                kind = kinds[tuple(x if math.isinf(x) else 0.0 for x in point)]
                (kind.red if points is red else kind.blue)[index] = point
    return kinds


def _match_finite(kind: _Kind, metric: str, eps: float, observer: Observer | None) -> Result:
    red, blue = kind.red.values(), kind.blue.values()
    red_penalty, blue_penalty = (
        [abs(death - birth) * DIAGONAL_FACTORS[metric] for birth, death in side]
        for side in (red, blue)
    )
    instance = Instance(list(red), list(blue), red_penalty, blue_penalty, metric)
    return solve(instance, eps, observer=observer)


def _match_infinite(kind: _Kind) -> Result:
    """Within a kind only the finite coordinate counts, if there is one: the points form a line."""
    red, blue = (
        [next(filter(math.isfinite, point), 0.0) for point in side.values()]
        for side in (kind.red, kind.blue)
    )
    if len(red) == len(blue):
        in_order = (sorted(range(len(side)), key=side.__getitem__) for side in (red, blue))
        line = Instance(red, blue, math.inf, math.inf)
        return Result.of(line, zip(*in_order, strict=True), _line_duals(red, blue))
    # Every matching costs infinity. The one that shows what is left over matches the fewer points.
    penalties = (math.inf, 0) if len(red) < len(blue) else (0, math.inf)
    return replace(solve(Instance(red, blue, *penalties), 0), cost=math.inf)


def _line_duals(red: list[float], blue: list[float]) -> tuple[list[float], list[float]]:
    """Duals that prove the matching in sorted order: f at a red point and −f at a blue one.

    The slope of f is −1 where pairs run from red rightwards, 1 where they run leftwards and 0
    elsewhere. So f changes by at most the distance, and along each pair by exactly that.
    """
    steps = sorted([(x, 1) for x in red] + [(x, -1) for x in blue])
    height, previous, spare_reds = {steps[0][0]: 0.0}, steps[0][0], 0
    for x, step in steps:
        slope = (spare_reds < 0) - (spare_reds > 0)
        height[x] = height[previous] + slope * (x - previous)
        previous, spare_reds = x, spare_reds + step
    return [height[x] for x in red], [0.0 - height[x] for x in blue]


def _joined(parts: list[tuple[_Kind, Result]], reds: int, blues: int) -> Result:
    """One result in the caller's indices. No pair joins two kinds, so their proofs add up."""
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
    return replace(result, lower_bound=bound, red_duals=red_duals, blue_duals=blue_duals)
