"""An answer to an instance."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from prismatch.problem.instance import Instance


@dataclass(frozen=True)
class Result:
    """A matching, its cost under the true metric and, from the certified method, its proof.

    Indices count within a colour. The duals y satisfy y(v) ≤ p(v) and y(r) + y(b) ≤ d(r, b), so
    their sum `lower_bound` is at most the optimum.
    """

    pairs: list[tuple[int, int]]
    unmatched_red: list[int]
    unmatched_blue: list[int]
    cost: float
    lower_bound: float | None = None
    red_duals: list[float] | None = None
    blue_duals: list[float] | None = None

    @classmethod
    def of(
        cls,
        instance: Instance,
        pairs: Iterable[tuple[int, int]],
        duals: tuple[Sequence[float], Sequence[float]] | None = None,
    ) -> "Result":
        """The result that these (red, blue) pairs and (red, blue) duals make on `instance`."""
        pairs = sorted(pairs)
        unmatched_red = sorted(set(range(len(instance.red))) - {r for r, _ in pairs})
        unmatched_blue = sorted(set(range(len(instance.blue))) - {b for _, b in pairs})
        distance = instance.distance
        cost = math.fsum(
            [distance(instance.red[r], instance.blue[b]) for r, b in pairs]
            + [instance.red_penalty[r] for r in unmatched_red]
            + [instance.blue_penalty[b] for b in unmatched_blue]
        )
        if duals is None:
            return cls(pairs, unmatched_red, unmatched_blue, cost)
        red_duals, blue_duals = list(duals[0]), list(duals[1])
        bound = math.fsum(red_duals + blue_duals)
        return cls(pairs, unmatched_red, unmatched_blue, cost, bound, red_duals, blue_duals)
