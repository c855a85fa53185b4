"""The certified method: an auction on a few candidate edges, which pricing adds to and judges.

The short cuts in `nearby` and `twins` are tried first. In the general loop, each round runs a phase
with surcharge θ, and then makes its duals feasible for all pairs. Their sum bounds the optimum from
below, and the method stops when the best matching so far comes close enough. Until then, each round
gains a candidate edge or lowers θ.
"""

import math
import random
from operator import sub

from prismatch.certified.auction import run_phase
from prismatch.certified.balls import BallTree
from prismatch.certified.events import Certified, Meter, PhaseEnded
from prismatch.certified.nearby.attempt import solve_nearby
from prismatch.certified.pricing import Pricing
from prismatch.certified.space import BLUE, RED, Space
from prismatch.certified.start import first_answer, near_edges, random_edges
from prismatch.certified.state import State
from prismatch.certified.twins import solve_twins
from prismatch.events import Observer
from prismatch.problem.errors import InputError
from prismatch.problem.indexed import Pair
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result

RESOLUTION = 5e-10
"""A smaller ε, and so ε = 0, is read as this one."""

LOOSEST = 1e6
"""A larger ε is read as this one, so that (1 + ε) times a bound never overflows."""

EDGES_PER_POINT = 16
"""With more candidate edges than this, the slack ones are dropped."""

FEW = 1 / 16
"""When a smaller share of the points lacks an edge, nearly tight edges become candidates too.

Otherwise the duals would run into those edges one by one, at a round of pricing each.
"""

VERY_FEW = 1 / 50
"""When a smaller share of the points lacks an edge, `UNPRICED_PHASES` phases go without pricing."""

UNPRICED_PHASES = 3

FIRST_SURCHARGE = 1 / 20
"""θ starts at this share of a point's cost in the first answer, which is itself far too dear."""

BLUR = 4
"""Pricing takes one source for a ball whose radius is at most this many θ."""


def solve_certified(
    instance: Instance, eps: float, rng: random.Random, observer: Observer
) -> Result:
    """A matching of a feasible instance, and duals that prove it within 1 + ε of the optimum.

    >>> from prismatch.events import ignore
    >>> result = solve_certified(Instance([0, 3], [2.5, 6], 2, 2), 0, random.Random(0), ignore)
    >>> result.pairs, result.cost, round(result.lower_bound, 6)
    ([(1, 0)], 4.5, 4.5)
    """
    tolerance = min(max(eps, RESOLUTION), LOOSEST)
    meter = Meter(observer, tolerance)

    def loop(space: Space) -> tuple[list[Pair], list[float]]:
        return _Run(space, tolerance, rng, observer, meter).solve()

    if not instance.red or not instance.blue:
        result = Result.of(instance, [], (instance.red_penalty, instance.blue_penalty))
    elif (nearby := solve_nearby(instance, tolerance, observer, meter)) is not None:
        result = nearby
    else:
        space = Space(instance)
        result = solve_twins(space, tolerance, loop, rng, meter) or space.result(*loop(space))
    observer(Certified(result))
    meter.finish()
    return result


class _Run:
    """The rounds of one call, and the best matching that they have met."""

    def __init__(
        self, space: Space, tolerance: float, rng: random.Random, observer: Observer, meter: Meter
    ) -> None:
        self.space, self.tolerance, self.observer, self.meter = space, tolerance, observer, meter
        meter.begin("finding neighbours")
        tree = BallTree(space, meter.tick)
        tree.renumber()
        self.pricing = Pricing(space, tree, rng, meter.tick)
        self.best = first_answer(space, tree)
        self.cost = self._cost_of(self.best)
        self.state = State(space)
        meter.begin("choosing candidate pairs")
        self.state.graph.add(self.best)
        self.state.graph.add(near_edges(space, tree, tree.root, tree.members(tree.root, RED)))
        self.state.graph.add(random_edges(tree, tree.root, rng))
        self.cap = self.pruned_at = math.inf

    def solve(self) -> tuple[list[Pair], list[float]]:
        """The matching and its certificate."""
        size = self.space.size
        colour, margin, theta = BLUE, 0.0, self._match(FIRST_SURCHARGE * self.cost / size)
        while self.cost > 0:
            self.meter.begin("proving a bound")
            duals, edges = self.pricing.run(self.state.duals, colour, theta, BLUR * theta, margin)
            bound = math.fsum(duals)
            if self.cost <= (1 + self.tolerance) * bound:
                return self.best, duals
            self.meter.bounded(self.cost, bound)
            gap = max(self.cost, math.fsum(self.state.duals)) - bound
            added = self._add_edges(edges, gap, theta)
            drops = [drop for drop in map(sub, self.state.duals, duals) if drop > 2 * theta]
            theta = self._match(next_surcharge(theta, gap / size) if added else theta / 4)
            colour = 1 - colour
            margin = 2 * max(drops, default=0.0) if len(drops) < FEW * size else 0.0
            if len(drops) < VERY_FEW * size:
                theta = self._hurry(theta)
        return self.best, [0.0] * size

    def _match(self, theta: float) -> float:
        """Run phases until θ and the cap are small enough for a useful bound. Returns that θ."""
        while self.cost > 0:
            if self.cap > 8 * self.cost:
                self.cap = 2 * self.cost
                self.state.cap_penalties(self.cap)
            self._phase(theta)
            if theta * self.space.size > self.cost / 2:
                theta = min(theta / 4, self.cost / (4 * self.space.size))
            elif self.cap <= 8 * self.cost:
                break
        return theta

    def _hurry(self, theta: float) -> float:
        """Lower θ further without pricing, which has little more to say about the edges."""
        for _ in range(UNPRICED_PHASES):
            if theta * self.space.size > self.tolerance * self.cost:
                theta = self._match(theta / 4)
        return theta

    def _phase(self, theta: float) -> None:
        self.meter.begin("matching")
        run_phase(self.state, theta, self.meter.tick)
        self.observer(PhaseEnded(self.state, theta))
        pairs = self.state.pairs()
        if (cost := self._cost_of(pairs)) < self.cost:
            self.best, self.cost = pairs, cost

    def _add_edges(self, edges: list[Pair], gap: float, theta: float) -> int:
        graph, size = self.state.graph, self.space.size
        # With every best edge a candidate, condition 3 and the blur leave a gap of O(θ) a point.
        if not (added := graph.add(edges)) and gap > (8 + 4 * BLUR) * theta * size:
            raise InputError(
                f"rounding leaves a gap of {gap / self.cost:.1e} of the cost between this "
                "instance's best matching and its bound: ask for a larger eps"
            )
        # Only after progress, or the same edges might come and go for ever.
        if graph.edge_count > EDGES_PER_POINT * size and gap < self.pruned_at / 2:
            self.pruned_at = gap
            graph.prune(self.state.duals, self.best + self.state.pairs() + edges)
        return added

    def _cost_of(self, pairs: list[Pair]) -> float:
        terms = list(self.space.penalties)
        for r, b in pairs:
            terms[r], terms[b] = self.space.length(r, b), 0.0
        return math.fsum(terms)


def next_surcharge(theta: float, gap_per_point: float) -> float:
    """θ falls by a factor of 2 to 4, but not far below a gap that missing edges hold open."""
    return max(theta / 4, min(theta / 2, gap_per_point / 2), gap_per_point / 16)
