"""Hold the duals against all pairs, without looking at most of them."""

import math
import random
import sys
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import compress, repeat
from operator import add, sub
from typing import Any

from prismatch.certified.balls import Ball, BallTree
from prismatch.certified.space import Space
from prismatch.problem import axioms
from prismatch.problem.indexed import Pair

METRIC_SLACK = 8 * axioms.TOLERANCE
"""Covers a chain of two triangle inequalities, the asymmetry of their sides, and rounding."""

UNDERFLOW = 1e-150
"""The squares of smaller lengths lose digits, so a metric's error there is not relative."""

SAMPLE = 32
"""Of the sources that are too dear to be the best, about this many stay, for random edges."""

RANDOM_EDGES = 2
CLOSE_EDGES = 4

MOST_DEMAND = 8
"""So many violated pairs of one source become edges. More would make it a bottleneck."""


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

    def pick(self, indices: Collection[int]) -> "_Sources":
        return _Sources(
            list(map(self.numbers.__getitem__, indices)),
            list(map(self.places.__getitem__, indices)),
            list(map(self.duals.__getitem__, indices)),
        )


@dataclass
class Pricing:
    """Makes duals feasible. Some points of one colour, the sources, keep theirs.

    The *offer* of a source s at a place x is d(s, x) - y(s). A point of the other colour, a target,
    takes the least offer as its dual. A point of the sources' colour may take minus any offer: by
    the triangle inequality it then asks no more of a target than that source does. This wins back
    most of what the targets lose, and lets one source speak for a whole ball.

    Offers at two places differ by at most their distance, so those at the centre of a ball rule
    out most sources for all of it. O(n²) distances at worst, and O(n) memory.
    """

    space: Space
    tree: BallTree
    rng: random.Random
    tick: Callable[[], None]

    def run(
        self, duals: Sequence[float], colour: int, theta: float, blur: float, margin: float
    ) -> tuple[list[float], list[Pair]]:
        """Feasible duals, and edges to add. The targets have this `colour`.

        A ball of radius up to `blur` has one source. A target that was too high proposes its best
        edge, and random violated ones if it was too high by more than θ. With a `margin`, each
        proposes a few that are that close to tight.
        """
        self._given, self._colour, self._theta, self._margin = duals, colour, theta, margin
        self._largest = max(map(abs, duals))
        self._edges: list[Pair] = []
        self._demand: Counter[int] = Counter()
        self._groups, self._rise = self._choose_sources(blur)
        numbers = list(self._groups)
        sources = _Sources(numbers, self.space.locate(numbers), [duals[s] for s in numbers])
        self._duals = list(map(min, self.space.penalties, map(add, duals, repeat(self._rise))))
        self._lifted: dict[int, float] = {}
        self._visit(self.tree.root, sources)
        self._settle_sources()
        return self._duals, self._edges

    def _choose_sources(self, blur: float) -> tuple[dict[int, list[int]], float]:
        """Each source with the points it speaks for, and how far that may let a target rise."""
        if blur < 64 * _slack(self._largest):
            blur = 0.0  # the slack of the triangle inequality would cost more than θ a point
        groups, apart, rise = [], [], 0.0
        for ball in self.tree.cover(blur):
            members = self.tree.members(ball, 1 - self._colour)
            if members and 0 < ball.radius <= blur:
                groups.append(members)
                rise = max(rise, 2 * ball.radius)
            else:
                apart += members
        groups += self.space.by_site(apart).values()
        return {max(group, key=self._given.__getitem__): group for group in groups}, rise

    def _visit(self, ball: Ball, sources: _Sources) -> None:
        self.tick()
        if not (targets := self.tree.members(ball, self._colour)):
            self._visit_without_targets(ball, sources)
            return
        keep = self._filter(ball, targets, sources)
        if ball.children and ball.radius > 0:
            # Copy only to shrink by a quarter, so that the lists along a path take linear space.
            if 4 * sum(keep) <= 3 * len(keep):
                sources = sources.where(keep)
            for child in ball.children:
                self._visit(child, sources)
        else:
            sources = sources.where(keep)
            twins = self.space.by_site(targets).values()
            self._lift(ball, sources.pick({self._scan(equal, sources) for equal in twins}))

    def _offers_at(self, place: Any, sources: _Sources) -> list[float]:
        return list(map(sub, map(self.space.metric, repeat(place), sources.places), sources.duals))

    def _filter(self, ball: Ball, targets: list[int], sources: _Sources) -> list[bool]:
        """Which sources matter to these targets. The best at the centre always stays."""
        offers = self._offers_at(ball.centre, sources)
        radii = map(self.space.metric, repeat(ball.centre), self.space.locate(targets))
        violating = max(map(add, radii, map(self._duals.__getitem__, targets)))
        # No source that matters is farther from the centre than its offer and its dual allow.
        farthest = abs(violating) + self._largest + self._rise
        slack = _slack(farthest + ball.radius)
        least = min(offers)
        violating = max(least, violating + slack + min(self._margin, ball.radius))
        keep = [offer <= violating for offer in offers]
        winning = least + 2 * (ball.radius + slack)
        if winning < violating and sum(keep) > 2 * SAMPLE:
            sample = self.rng.sample(list(compress(range(len(keep)), keep)), SAMPLE)
            keep = [offer <= winning for offer in offers]
            for index in sample:
                keep[index] = True
        return keep

    def _scan(self, twins: list[int], sources: _Sources) -> int:
        """Price some equal targets, and return the index of their best source."""
        offers = list(map(sub, self.space.distances(twins[0], sources.places), sources.duals))
        least, highest = min(offers), max(map(self._given.__getitem__, twins))
        best = offers.index(least)
        if least < highest + self._margin:
            self._propose(twins, sources.numbers, offers, best, highest)
        for target in twins:
            self._duals[target] = min(self._duals[target], _round_down(least))
        return best

    def _propose(
        self, twins: list[int], sources: list[int], offers: list[float], best: int, highest: float
    ) -> None:
        least, given, chosen = offers[best], self._given, [sources[best]]
        if self._margin:
            limit = highest + self._margin
            close = compress(range(len(offers)), [offer < limit for offer in offers])
            chosen = [sources[i] for i in sorted(close, key=offers.__getitem__)[:CLOSE_EDGES]]
        violated: list[int] = []
        for target in twins:
            if least + self._theta < given[target]:
                violated = violated or list(compress(sources, [o < highest for o in offers]))
                others = self.rng.choices(violated, k=RANDOM_EDGES)
                self._edges += [(target, self._any_member(source)) for source in others]
                self._demand[sources[best]] += 1
                if self._demand[sources[best]] > MOST_DEMAND:
                    continue
                self._edges.append((target, sources[best]))
            if least < given[target] + self._margin:
                self._edges += [(target, self._any_member(source)) for source in chosen]

    def _any_member(self, source: int) -> int:
        group = self._groups[source]
        return self.rng.choice(group) if len(group) > 1 else source

    def _visit_without_targets(self, ball: Ball, sources: _Sources) -> None:
        """Nothing here has to be exact, so the best quarter of the sources is enough."""
        offers = self._offers_at(ball.centre, sources)
        best = sorted(range(len(offers)), key=offers.__getitem__)
        if not ball.children:
            self._lift(ball, sources.pick(best[:CLOSE_EDGES]))
        for child in ball.children:
            self._visit_without_targets(child, sources.pick(best[: len(best) // 4 + SAMPLE]))

    def _lift(self, ball: Ball, sources: _Sources) -> None:
        for u in self.tree.members(ball, 1 - self._colour):
            self._lifted[u] = -min(self._offers_at(self.space.points[u], sources))

    def _settle_sources(self) -> None:
        """Each point of the sources' colour takes the best dual that is known to be feasible."""
        space, duals, given = self.space, self._duals, self._given
        # Only a pair shorter than its duals can be violated, so they bound the triangle's sides.
        slack = 4 * _slack(max(map(abs, duals)) + self._largest)
        for source, group in self._groups.items():
            for u in group:
                own, lifted = given[u], self._lifted[u]
                if space.site[u] != space.site[source]:
                    own, lifted = -math.inf, max(lifted, given[source] - space.length(u, source))
                lifted -= slack + METRIC_SLACK * abs(lifted)
                duals[u] = min(space.penalties[u], max(own, lifted))


def _slack(length: float) -> float:
    """By how much triangles with sides of this length may miss the inequality."""
    return METRIC_SLACK * length + UNDERFLOW


def _round_down(difference: float) -> float:
    """A float that is at most the exact difference. Among subnormals, subtraction is exact."""
    if abs(difference) < sys.float_info.min:
        return difference
    return math.nextafter(difference, -math.inf)
