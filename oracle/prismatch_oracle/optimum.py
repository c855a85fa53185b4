"""Shared code of the exact solvers: the type of their answer, and the test of feasibility."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat

from prismatch.problem.errors import InfeasibleError
from prismatch.problem.instance import Instance


@dataclass(frozen=True)
class Optimum:
    """A cheapest matching as sorted (red, blue) indices, and duals if the oracle has them."""

    cost: float
    pairs: list[tuple[int, int]]
    red_duals: list[float] | None = None
    blue_duals: list[float] | None = None


def cost_terms(instance: Instance, pairs: Iterable[tuple[int, int]]) -> list[float]:
    """The length of every pair and the penalty of every unmatched point."""
    red, blue = list(instance.red_penalty), list(instance.blue_penalty)
    for r, b in pairs:
        red[r], blue[b] = instance.distance(instance.red[r], instance.blue[b]), 0.0
    return red + blue


def useful_pairs(instance: Instance) -> Iterator[tuple[int, int, float]]:
    """Yield (red, blue, cost) for each pair that costs less than its two penalties together.

    The comparison is exact. Some optimal matching uses only these pairs.
    """
    for r, p in enumerate(instance.red_penalty):
        for b, d in row(instance, r):
            if d < math.inf and math.fsum((p, instance.blue_penalty[b], -d)) > 0:
                yield r, b, d


def row(instance: Instance, r: int) -> Iterable[tuple[int, float]]:
    """Each blue that red `r` may be paired with, and the cost. Dense costs are read one by one."""
    if instance.costs.is_sparse:
        return zip(*instance.row(r), strict=True)
    return enumerate(map(instance.distance, repeat(instance.red[r]), instance.blue))


def refuse_infeasible(instance: Instance) -> None:
    """Raise `InfeasibleError` unless some matching covers all points of infinite penalty.

    By the Mendelsohn–Dulmage theorem, it is enough to check each colour separately.
    """
    sides = {"red": instance.red_penalty, "blue": instance.blue_penalty}
    for colour, other in ("red", "blue"), ("blue", "red"):
        must = [index for index, penalty in enumerate(sides[colour]) if math.isinf(penalty)]
        if len(must) > len(sides[other]):
            raise shortage(colour, must, other, len(sides[other]))
        if must and not instance.is_metric:
            _refuse_forbidden(instance, colour, must)


def _refuse_forbidden(instance: Instance, colour: str, must: list[int]) -> None:
    """Raise `InfeasibleError` if the allowed pairs cannot cover the points `must`.

    This uses a maximum flow, because networkx's Hopcroft–Karp recurses along each augmenting path.
    """
    import networkx

    graph, side = networkx.DiGraph(), ("red", "blue").index(colour)
    graph.add_node("sink")
    graph.add_edges_from((("source", (colour, index)) for index in must), capacity=1)
    for pair in useful_pairs(instance):
        if (own := (colour, pair[side])) in graph:
            graph.add_edges_from([(own, pair[1 - side]), (pair[1 - side], "sink")], capacity=1)
    _, flow = networkx.maximum_flow(graph, "source", "sink")
    if left := [index for index in must if not flow["source"][colour, index]]:
        message = f"infeasible: the allowed pairs leave no partner for {colour} point {left[0]}"
        raise InfeasibleError(message, (colour, left[0]))


def shortage(colour: str, must: list[int], other: str, partners: int) -> InfeasibleError:
    """The error for the points `must`, which outnumber their possible partners."""
    return InfeasibleError(
        f"infeasible: {len(must)} {colour} point{'s' * (len(must) != 1)} must be matched (infinite "
        f"penalty) and the instance has {partners} {other} point{'s' * (partners != 1)}, so none "
        f"is left for {colour} point {must[partners]}",
        (colour, must[partners]),
    )


def integers(weights: list[float]) -> list[int]:
    """The weights as exact integers, all multiplied by the same power of two."""
    ratios = [weight.as_integer_ratio() for weight in weights]
    scale = max((denominator for _, denominator in ratios), default=1)
    return [numerator * (scale // denominator) for numerator, denominator in ratios]
