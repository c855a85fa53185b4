"""Split a matching's cost into parts.

Each is summed separately, so that the pairs' lengths are not lost by rounding beside huge
penalties.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from prismatch import Instance, Result
from prismatch.problem.surplus import surplus_penalties


@dataclass(frozen=True)
class CostParts:
    """A matching's cost, split in two ways: `length + penalties` and `floor + above_floor`.

    `length` is the cost of the pairs, and `penalties` that of the unmatched points. If the sides
    differ in size, some points must stay unmatched, and `floor` is the least that they can pay.
    `gains` is the sum of the absolute values of the negative pair costs.

    >>> CostParts.of(Instance([0, 9], [1], 1e18, 1e18), [(0, 0)])
    CostParts(length=1.0, penalties=1e+18, floor=1e+18, above_floor=1.0, gains=0.0)
    """

    length: float
    penalties: float
    floor: float
    above_floor: float
    gains: float

    @classmethod
    def of(cls, instance: Instance, pairs: Iterable[tuple[int, int]]) -> "CostParts":
        result, surplus = Result.of(instance, pairs), surplus_penalties(instance)
        lengths = [instance.distance(instance.red[r], instance.blue[b]) for r, b in result.pairs]
        paid = [instance.red_penalty[r] for r in result.unmatched_red]
        paid += [instance.blue_penalty[b] for b in result.unmatched_blue]
        above_floor = math.fsum(lengths + paid + [-penalty for penalty in surplus])
        gains = math.fsum(-length for length in lengths if length < 0)
        sums = math.fsum(lengths), math.fsum(paid), math.fsum(surplus)
        return cls(*sums, above_floor, gains)
