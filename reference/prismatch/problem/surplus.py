"""If the sides differ in size, a constant can be taken out of the objective.

Some points of the larger colour must stay unmatched, and we call their number the *surplus*.
Subtract t from each penalty of that colour and add t to each penalty of the other. The cost of
every matching then falls by t times the surplus. This keeps huge penalties from hiding the lengths
of the pairs in rounding errors.
"""

from collections.abc import Callable, Sequence
from itertools import repeat

from prismatch.problem.instance import Instance
from prismatch.problem.integers import as_integers, rounded_down
from prismatch.problem.result import Result


def surplus_penalties(instance: Instance) -> list[float]:
    """The larger colour's lowest penalties, one for each surplus point. Any matching pays as much.

    >>> surplus_penalties(Instance([0, 1, 2], [5], [9, 4, 7], 1))
    [4.0, 7.0]
    """
    fewer, more = sorted((instance.red_penalty, instance.blue_penalty), key=len)
    return sorted(more)[: len(more) - len(fewer)] if len(more) > len(fewer) else []


def longest_bound(instance: Instance) -> float:
    """An upper bound on the distance between any two points of a metric instance."""
    points, distance = instance.red + instance.blue, instance.distance
    return 2 * max(map(distance, repeat(points[0]), points))


def shifted(instance: Instance, pivot: float, rest: float = 0.0) -> Instance:
    """Lower the larger colour's penalties by `pivot` - `rest`, and raise the others by as much.

    A penalty that would become negative is set to 0.

    >>> moved = shifted(Instance([0, 1], [5], [1e30, float("inf")], 1), 1e30)
    >>> moved.red_penalty, moved.blue_penalty
    ((0.0, inf), (1e+30,))
    """
    sides = {"red_penalty": instance.red_penalty, "blue_penalty": instance.blue_penalty}
    fewer, more = sorted(sides, key=lambda name: len(sides[name]))
    return instance._altered(
        **{
            more: tuple(max(0.0, p - pivot + rest) for p in sides[more]),
            fewer: tuple(p + (pivot - rest) for p in sides[fewer]),
        }
    )


def huge_surplus(instance: Instance, longest: Callable[[], float]) -> tuple[float, float] | None:
    """The arguments for `shifted` if the surplus pays far more than a pair costs, else `None`.

    `longest` bounds the length of a pair. The pivot is the largest of the `surplus_penalties`. A
    point whose penalty is more than two such lengths below the pivot is unmatched in every optimal
    matching. Its penalty can therefore be raised to two such lengths below the pivot.
    """
    if not (instance.red and instance.blue and (surplus := surplus_penalties(instance))):
        return None
    reach = 2 * longest()
    return (surplus[-1], min(surplus[-1] - surplus[0], reach)) if surplus[-1] > reach else None


def without_huge_surplus(instance: Instance) -> Instance:
    """A metric instance, with its penalties shifted if `huge_surplus` calls for it."""
    shift = huge_surplus(instance, lambda: longest_bound(instance))
    return shifted(instance, *shift) if shift else instance


def unshifted(instance: Instance, result: Result, pivot: float, rest: float = 0.0) -> Result:
    """Turn a result on `shifted(instance, pivot, rest)` into one on `instance`.

    An approximate answer may match a point whose shifted penalty was raised to 0. An unmatched
    point that pays at least the pivot then takes its place, which is cheaper in both instances.
    """
    more = int(len(instance.blue) > len(instance.red))
    penalties = (instance.red_penalty, instance.blue_penalty)[more]
    unmatched = (result.unmatched_red, result.unmatched_blue)[more]
    expensive = (u for u in unmatched if penalties[u] >= pivot)
    ends = [[r for r, _ in result.pairs], [b for _, b in result.pairs]]
    ends[more] = [next(expensive) if pivot - penalties[u] > rest else u for u in ends[more]]
    pairs, step = zip(*ends, strict=True), rest - pivot if more else pivot - rest
    if result.red_duals is None or result.blue_duals is None:
        return Result.of(instance, pairs)
    red = _moved(result.red_duals, step, instance.red_penalty)
    return Result.of(
        instance, pairs, (red, _moved(result.blue_duals, -step, instance.blue_penalty))
    )


def _moved(duals: list[float], step: float, penalties: Sequence[float]) -> list[float]:
    (whole_step, *whole), unit = as_integers([step, *duals])
    moved = (rounded_down(y + whole_step, unit) for y in whole)
    return list(map(min, penalties, moved))
