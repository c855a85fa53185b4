"""Hold the duals against all pairs, without looking at most of them."""

import math
import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress, product
from operator import add, sub
from typing import Any

from prismatch.certified.balls import Ball, BallTree
from prismatch.certified.space import Space
from prismatch.problem import axioms
from prismatch.problem.indexed import Pair

METRIC_SLACK = 8 * axioms.TOLERANCE
"""Covers a chain of two triangle inequalities and the asymmetry of their sides."""

ROUNDING_SLACK = 2.0**-49
"""Covers the few sums in a comparison, relative to the largest dual."""

SAMPLE = 32
"""Of the sources that are too dear to be the best, about this many stay, for random edges."""

RANDOM_EDGES = 2
CLOSE_EDGES = 4


@dataclass(frozen=True, slots=True)
class _Sources:
    """Points of the colour whose duals stand, as parallel lists so that `map` can do the loops."""

    numbers: list[int]
    places: list[Any]
    duals: list[float]

    def where(self, keep: Sequence[bool]) -> "_Sources":
        return _Sources(
            list(compress(self.numbers, keep)),
            list(compress(self.places, keep)),
            list(compress(self.duals, keep)),
        )


@dataclass
class Pricing:
    """Makes duals feasible by lowering those of one colour, the targets.

    The *offer* of a source s at a point t is d(s, t) - y(s), and y(t) must not exceed the least
    offer. Offers at two points differ by at most their distance, so the offers at the centre of
    a ball rule out most sources for all of it. O(n²) distances at worst, and O(n) memory.
    """

    space: Space
    tree: BallTree
    rng: random.Random
    tick: Callable[[], None]

    def run(
        self, duals: Sequence[float], colour: int, theta: float, margin: float = 0.0
    ) -> tuple[list[float], list[Pair]]:
        """Feasible duals, which fall by at most θ/4 more than they must, and edges to add.

        A target that was too high proposes its best edge, and random violated ones if it was too
        high by more than θ. With a `margin`, each proposes a few that are that close to tight.
        """
        self._duals, self._colour, self._theta, self._margin = list(duals), colour, theta, margin
        self._rounding = ROUNDING_SLACK * max(map(abs, duals))
        self._edges: list[Pair] = []
        self._twins = self.space.by_site(self.space.sides[1 - colour])
        # Among equal points, the one with the highest dual makes the least offer everywhere.
        numbers = [max(twins, key=duals.__getitem__) for twins in self._twins.values()]
        sources = _Sources(numbers, self.space.locate(numbers), [duals[s] for s in numbers])
        self._visit(self.tree.root, sources)
        return self._duals, self._edges

    def _visit(self, ball: Ball, sources: _Sources) -> None:
        self.tick()
        if not (targets := self.tree.members(ball, self._colour)):
            return
        keep, ceiling = self._filter(ball.centre, targets, sources)
        if not (kept := sum(keep)):
            return
        if ball.children and ceiling == math.inf and not self._one_site(targets):
            # Copy only to shrink by a quarter, so that the lists along a path take linear space.
            if 4 * kept <= 3 * len(keep):
                sources = sources.where(keep)
            for child in ball.children:
                self._visit(child, sources)
        else:
            sources = sources.where(keep)
            for twins in self.space.by_site(targets).values():
                self._scan(twins, sources, ceiling)

    def _filter(
        self, centre: int, targets: list[int], sources: _Sources
    ) -> tuple[list[bool], float]:
        """Which sources matter to these targets, and a ceiling that stands for the others."""
        radii = list(self.space.distances(centre, self.space.locate(targets)))
        lengths = list(self.space.distances(centre, sources.places))
        offers = list(map(sub, lengths, sources.duals))
        radius = max(radii)
        slack = METRIC_SLACK * (max(lengths) + radius) + self._rounding
        violating = max(map(add, radii, map(self._duals.__getitem__, targets))) + slack
        violating += min(self._margin, radius)
        keep = [offer <= violating for offer in offers]
        if sum(keep) <= 2 * SAMPLE:
            return keep, math.inf
        return self._thin_out(offers, keep, radius + slack, violating)

    def _thin_out(
        self, offers: list[float], keep: list[bool], reach: float, violating: float
    ) -> tuple[list[bool], float]:
        """Of many sources, keep those that may be the best within `reach`, and a sample."""
        least = min(offers)
        winning, ceiling = least + 2 * reach, math.inf
        if 2 * reach <= self._theta / 4:  # so small a ball counts as one point
            winning, ceiling = -math.inf, least - reach
        if winning >= violating:
            return keep, math.inf
        sample = self.rng.sample(list(compress(range(len(keep)), keep)), SAMPLE)
        keep = [offer <= winning for offer in offers]
        for index in offers.index(least), *sample:
            keep[index] = True
        return keep, ceiling

    def _one_site(self, targets: list[int]) -> bool:
        site = self.space.site
        return all(site[target] == site[targets[0]] for target in targets)

    def _scan(self, twins: list[int], sources: _Sources, ceiling: float) -> None:
        """Price some equal targets."""
        offers = list(map(sub, self.space.distances(twins[0], sources.places), sources.duals))
        least, highest = min(offers), max(map(self._duals.__getitem__, twins))
        if least < highest + self._margin:
            self._propose(twins, sources.numbers, offers, highest)
        for target in twins:
            self._duals[target] = min(self._duals[target], ceiling, _round_down(least))

    def _propose(
        self, twins: list[int], sources: list[int], offers: list[float], highest: float
    ) -> None:
        least = min(offers)
        best = [sources[offers.index(least)]]
        if self._margin:
            limit = highest + self._margin
            close = compress(range(len(offers)), [offer < limit for offer in offers])
            best = [sources[i] for i in sorted(close, key=offers.__getitem__)[:CLOSE_EDGES]]
        self._edges += product([t for t in twins if least < self._duals[t] + self._margin], best)
        if lacking := [t for t in twins if least + self._theta < self._duals[t]]:
            violated = list(compress(sources, [offer < highest for offer in offers]))
            for target in lacking * RANDOM_EDGES:
                site = self.space.site[self.rng.choice(violated)]
                self._edges.append((target, self.rng.choice(self._twins[site])))


def _round_down(difference: float) -> float:
    """A float that is at most the exact difference. Among subnormals, subtraction is exact."""
    if abs(difference) < sys.float_info.min:
        return difference
    return math.nextafter(difference, -math.inf)
