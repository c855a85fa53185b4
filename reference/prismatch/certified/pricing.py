"""Hold the duals against all pairs, without looking at most of them."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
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
    a ball rule out most sources for all of it. O(n²) distances at worst, and O(n log n) list
    entries, of which all but O(n) are there only if the sources cannot be ruled out.
    """

    space: Space
    tree: BallTree
    rng: random.Random
    tick: Callable[[], None]

    def run(
        self, duals: Sequence[float], colour: int, allowance: float
    ) -> tuple[list[float], list[Pair]]:
        """Feasible duals, and for each target that was too high its best edge and random ones.

        A dual may fall by `allowance` more than it must.
        """
        self._duals, self._colour, self._allowance = list(duals), colour, allowance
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
        targets = self.tree.members(ball, self._colour)
        if not targets or not sources.numbers:
            return
        sources, ceiling = self._narrow(ball.centre, targets, sources)
        if ball.children and ceiling == math.inf:
            for child in ball.children:
                self._visit(child, sources)
        elif sources.numbers:
            for target in targets:
                self._scan(target, sources, ceiling)

    def _narrow(self, centre: int, targets: list[int], sources: _Sources) -> tuple[_Sources, float]:
        """The sources that matter to these targets, and a ceiling that stands for the others."""
        radii = list(self.space.distances(centre, self.space.locate(targets)))
        lengths = list(self.space.distances(centre, sources.places))
        offers = list(map(sub, lengths, sources.duals))
        radius = max(radii)
        slack = METRIC_SLACK * (max(lengths) + radius) + self._rounding
        violating = max(map(add, radii, map(self._duals.__getitem__, targets))) + slack
        keep = [offer <= violating for offer in offers]
        if len(offers) <= 2 * SAMPLE:
            return sources.where(keep), math.inf
        least = min(offers)
        winning, ceiling = least + 2 * (radius + slack), math.inf
        if 2 * (radius + slack) <= self._allowance:  # so small a ball counts as one point
            winning, ceiling = -math.inf, least - radius - slack
        if winning < violating and sum(keep) > 2 * SAMPLE:
            sample = self.rng.sample(list(compress(range(len(keep)), keep)), SAMPLE)
            keep = [offer <= winning for offer in offers]
            for index in offers.index(least), *sample:
                keep[index] = True
            return sources.where(keep), ceiling
        return sources.where(keep), math.inf

    def _scan(self, target: int, sources: _Sources, ceiling: float) -> None:
        offers = list(map(sub, self.space.distances(target, sources.places), sources.duals))
        least, dual = min(offers), self._duals[target]
        # The subtraction may have rounded up, but never by a whole step.
        self._duals[target] = min(dual, ceiling, math.nextafter(least, -math.inf))
        if least < dual:
            self._edges.append((target, sources.numbers[offers.index(least)]))
            violated = list(compress(sources.numbers, [offer < dual for offer in offers]))
            for source in self.rng.choices(violated, k=RANDOM_EDGES):
                twins = self._twins[self.space.site[source]]
                self._edges.append((target, self.rng.choice(twins) if twins[1:2] else source))
