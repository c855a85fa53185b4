"""Explain why an instance with forbidden pairs is infeasible, by Hall's theorem (1935)."""

import math
import reprlib
from collections.abc import Callable, Iterable

from prismatch.problem.errors import InfeasibleError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result


def shortage(instance: Instance, result: Result) -> InfeasibleError:
    """The error that names a set of points that must be matched and outnumber their partners.

    `result` must match as many points of infinite penalty as possible. The search follows
    alternating paths from one that it leaves unmatched. All points of that colour on these paths
    have infinite penalty, and they outnumber their allowed partners by one.
    """
    is_red = any(instance.red_penalty[r] == math.inf for r in result.unmatched_red)
    if is_red:
        colour, other = "red", "blue"
        first = next(r for r in result.unmatched_red if instance.red_penalty[r] == math.inf)
    else:
        colour, other = "blue", "red"
        first = next(b for b in result.unmatched_blue if instance.blue_penalty[b] == math.inf)
    mates, allowed = (
        {pair[is_red]: pair[not is_red] for pair in result.pairs},
        _allowed(instance, is_red),
    )
    reached, partners = [first], set[int]()
    for u in reached:  # the list grows during the loop
        for v in set(allowed(u)) - partners:
            partners.add(v)
            reached.append(mates[v])
    shown = reprlib.Repr()
    shown.maxlist = 20
    own, others = (instance.red_ids, instance.blue_ids)[:: 1 if is_red else -1]
    name = shown.repr(own[first])
    message = f"infeasible: {colour} point {name} must be matched, and all its pairs are forbidden"
    if partners:
        names = shown.repr([own[u] for u in sorted(reached)])
        few = shown.repr([others[v] for v in sorted(partners)])
        message = (
            f"infeasible: the {len(reached)} {colour} points {names} must be "
            f"matched, and their only allowed partners are the {other} points {few}"
        )
    return InfeasibleError(message, (colour, first), [(colour, u) for u in sorted(reached)])


def _allowed(instance: Instance, is_red: bool) -> Callable[[int], Iterable[int]]:
    """A function from a point of this colour to the points that it may be matched with."""
    if is_red:
        return lambda r: (b for b, c in zip(*instance.row(r), strict=True) if c < math.inf)
    if not instance.costs.is_sparse:
        cost, reds = instance.distance, list(enumerate(instance.red))
        return lambda b: (r for r, red in reds if cost(red, instance.blue[b]) < math.inf)
    columns: list[list[int]] = [[] for _ in instance.blue]
    for r in range(len(instance.red)):
        for b in instance.row(r)[0]:
            columns[b].append(r)
    return columns.__getitem__
