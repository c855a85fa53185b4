"""Decide exactly whether a matching is optimal, by the negative-cycle condition of min-cost flow.

A matching is optimal if and only if its residual graph has no cycle of negative cost. Duals shorten
the search if the gap between their sum and the cost is small. Only a pair whose reduced cost is
below that gap can be in a cheaper matching. The duals also give Bellman–Ford starting distances
that are close to its final ones.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import count, islice

from prismatch.problem.instance import Instance
from prismatch_oracle.optimum import integers
from prismatch_oracle.screening import suspects

ROUNDING = 2.0**-44
"""The most that two computations of one distance may differ, relatively. Given costs are exact."""

PASSES = 30
"""The ratio of the number of arcs that the search may scan to the number that it may store."""

Arc = tuple[int, int, float]


def no_cheaper_exchange(
    instance: Instance,
    pairs: list[tuple[int, int]],
    duals: tuple[list[float], list[float]],
    gap: float,
    tolerance: float,
    most_arcs: int | None,
) -> bool | None:
    """Whether no exchange of pairs saves more than the fraction `tolerance` of their costs.

    The duals must prove that the matching is within `gap` of the optimum. The answer is `None` if
    the search would store `most_arcs` arcs, or scan more than `PASSES` times as many.
    """
    if gap <= 0:
        return True
    if instance.costs.has_coordinates:
        tolerance = max(tolerance, ROUNDING)
    red, blue = duals
    raised = [math.nextafter(y + gap, math.inf) for y in red]
    close = ((int(r), b) for b, reds, _ in suspects(instance, raised, blue, True) for r in reds)
    arcs = list(islice(_residual_arcs(instance, pairs, close, tolerance), most_arcs))
    if len(arcs) == most_arcs:
        return None
    exact = integers([*(cost for _, _, cost in arcs), *(-y for y in red), *blue, 0.0])
    labels = exact[len(arcs) :]
    leaving: list[list[tuple[int, int]]] = [[] for _ in labels]
    for (tail, head, _), cost in zip(arcs, exact, strict=False):
        leaving[tail].append((head, cost))
    return _labels_settle(leaving, labels, PASSES * (most_arcs or math.inf))


def _residual_arcs(
    instance: Instance,
    pairs: list[tuple[int, int]],
    close: Iterable[tuple[int, int]],
    tolerance: float,
) -> Iterator[Arc]:
    """The arcs of the residual graph on the reds, the blues and a hub for the penalties."""
    reds, distance, chosen = len(instance.red), instance.distance, set(pairs)
    hub, matched = reds + len(instance.blue), {v for r, b in pairs for v in (r, reds + b)}
    for v, penalty in enumerate(instance.red_penalty + instance.blue_penalty):
        tail, head = (v, hub) if v < reds else (hub, v)
        if penalty < math.inf:
            yield (tail, head, penalty) if v in matched else (head, tail, -penalty)
    for r, b in pairs:
        cost = distance(instance.red[r], instance.blue[b])
        yield reds + b, r, tolerance * abs(cost) - cost
    for r, b in close:
        if (r, b) not in chosen and (
            cost := distance(instance.red[r], instance.blue[b])
        ) < math.inf:
            yield r, reds + b, tolerance * abs(cost) + cost


def _labels_settle(
    leaving: list[list[tuple[int, int]]], labels: list[int], steps: float
) -> bool | None:
    """Whether Bellman–Ford finds no negative cycle, or `None` if it exceeds `steps` steps."""
    parents: dict[int, int] = {}
    active, passes = dict.fromkeys(range(len(labels))), count(1)
    while active:
        if steps < 0:
            return None
        for tail in list(active):
            del active[tail]
            steps -= 1 + len(leaving[tail])
            for head, cost in leaving[tail]:
                if (label := labels[tail] + cost) < labels[head]:
                    labels[head], parents[head], active[head] = label, tail, None
        # A cycle of parent pointers has negative cost. To save time, look for one only after passes
        # 1, 2, 4, 8 and so on.
        if next(passes).bit_count() == 1 and _has_cycle(parents):
            return False
    return True


def _has_cycle(parents: dict[int, int]) -> bool:
    reached_from: dict[int, int] = {}
    for start in parents:
        node = start
        while node in parents and node not in reached_from:
            reached_from[node], node = start, parents[node]
        if reached_from.get(node) == start:
            return True
    return False
