"""Pricing by branch and bound on a k-d tree (Bentley, 1975), which skips most pairs.

The points being priced are *targets*, and those of the other colour are *sources*. The *offer* of
source s at target t is the cost of their pair minus the dual of s. It is the highest dual that t
can have before the pair's reduced cost turns negative. A lower offer is better. A source's
distances to a ball of targets differ from its distance to the centre by at most the radius, and
that bound rules out most sources.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from prismatch.certified.costs import Costs, Floats, Indices

BLOCK = 2**16
"""The number of costs computed at a time. A block of this size fits in the processor's cache."""

LEAF_SIZE, LEAST_ROWS = 32, 32

UNDERFLOW = 1e-150
"""The absolute error allowed in a length. The square of a smaller length may underflow."""


class Block(NamedTuple):
    """The costs between some targets (rows) and sources (columns), given by list positions."""

    targets: Indices
    sources: Indices
    costs: Floats


class Ball:
    """A node of a k-d tree over a list of points. `members` are positions in that list."""

    def __init__(self, costs: Costs, points: Indices, node: Any = None) -> None:
        self.costs, self.points = costs, points
        if node is None and costs.has_geometry:
            node = cKDTree(costs.coordinates[points], LEAF_SIZE).tree
        self.node = node
        self.members: Indices = np.arange(len(points)) if node is None else node.indices

    @cached_property
    def children(self) -> list["Ball"]:
        """The balls two levels down in the k-d tree, or one level down where that is a leaf."""
        if self.node is None or self.node.lesser is None:
            return []
        halves = self.node.lesser, self.node.greater
        quarters = [q for h in halves for q in ((h.lesser, h.greater) if h.lesser else (h,))]
        return [Ball(self.costs, self.points, quarter) for quarter in quarters]

    @cached_property
    def centre_and_radius(self) -> tuple[Indices, float]:
        points = self.points[self.members]
        places = self.costs.coordinates[points]
        middle = (places.min(axis=0) + places.max(axis=0)) / 2
        centre = points[[np.square(places - middle).sum(axis=1).argmin()]]
        return centre, float(self.costs.distances(centre, points).max())

    def blocks(
        self, ceilings: Floats, sources: Indices, duals: Floats, rank: int
    ) -> Iterator[Block]:
        """Yield blocks of costs that include the `rank` lowest offers at each target.

        Offers above a target's entry in `ceilings` may be left out.
        """
        pending = [(self, np.arange(len(sources)))]
        while pending:
            ball, asked = pending.pop()
            if ball.node is not None:
                ceiling = ceilings[ball.members].max()
                asked = asked[ball._may_offer(ceiling, sources[asked], duals[asked], rank)]
            if len(ball.members) * len(asked) * self.costs.work > BLOCK and ball.children:
                pending += [(child, asked) for child in ball.children]
            elif len(asked):
                step, rows = max(BLOCK // len(asked), LEAST_ROWS), self.costs.to(sources[asked])
                for start in range(0, len(ball.members), step):
                    targets = ball.members[start : start + step]
                    yield Block(targets, asked, rows(self.points[targets]))

    def best_offers(
        self, ceilings: Floats, sources: Indices, duals: Floats
    ) -> tuple[Floats, Indices]:
        """Each target's lowest offer, capped at its ceiling, and the position of its source."""
        least, best = ceilings.copy(), np.zeros(len(ceilings), np.intp)
        for targets, asked, costs in self.blocks(ceilings, sources, duals, 1):
            offers = costs - duals[asked]
            least[targets] = np.minimum(least[targets], offers.min(axis=1))
            best[targets] = asked[offers.argmin(axis=1)]
        return least, best

    def _may_offer(self, ceiling: float, sources: Indices, duals: Floats, rank: int) -> Any:
        centre, radius = self.centre_and_radius
        lengths, slack = self.costs.distances(centre, sources)[0], self.costs.slack
        reach, margin = radius + slack * (lengths + radius) + UNDERFLOW, slack * abs(duals)
        least = self.costs.of_lengths(lengths - reach) - (duals + margin)
        if len(sources) > rank:
            most = self.costs.of_lengths(lengths + reach) - (duals - margin)
            ceiling = min(ceiling, np.partition(most, rank - 1)[rank - 1])
        return (least <= ceiling) & (least < np.inf)
