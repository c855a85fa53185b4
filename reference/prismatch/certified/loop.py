"""Column generation (Dantzig and Wolfe, 1960), started from the solution of a sample.

Each round solves the problem on the candidate pairs alone (the *restricted master problem*), prices
all pairs, and adds those of negative reduced cost, which are called *violated*.
"""

import math
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

import numpy as np

from prismatch.certified.balls import Ball
from prismatch.certified.costs import Costs, Floats, Indices, List, costs_of
from prismatch.certified.events import Meter, RoundEnded
from prismatch.certified.network import Network, Places
from prismatch.certified.pricing import NEW_PAIRS, Pricing
from prismatch.certified.refinement import solve_master
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result

COARSENING, COARSE_EPS, FEW_PLACES = 4, 0.01, 200
"""A sample has every fourth point and ε ≥ 0.01. It is taken if each colour has over 200 places."""


class Solution(NamedTuple):
    """A solved network. Its duals are feasible for all pairs once they are lowered by `falls`."""

    network: Network
    falls: Floats
    is_optimal: bool


def solve(instance: Instance, eps: float, meter: Meter) -> Result:
    """A matching within 1 + ε. It pays an infinite penalty only if every matching does."""
    reds, penalties = len(instance.red), np.array(instance.red_penalty + instance.blue_penalty)
    with np.errstate(over="ignore", under="ignore"):
        costs = costs_of(instance, meter)
        # An exchange that matches one more point costs less than this.
        path = costs.spread() * (len(penalties) if costs.forbids() else 1)
        big_m = 2 * (path + penalties.max(where=penalties < math.inf, initial=0)) or 1.0
        sides = np.split(np.arange(len(penalties)), [reds])
        loop = Loop(costs, np.minimum(penalties, big_m), big_m, meter)
        solution = loop.run([side[Ball(costs, side).members] for side in sides], eps)
        duals = solution.network.certificate(solution.falls).tolist()
    red, blue = solution.network.matching()
    pairs = zip(red.tolist(), (blue - reds).tolist(), strict=True)
    result = Result.of(instance, pairs, (duals[:reds], duals[reds:]))
    return replace(result, optimal=solution.is_optimal)


@dataclass(frozen=True)
class Loop:
    """The data shared by an instance and its samples. `big_m` replaces an infinite penalty."""

    costs: Costs
    penalties: Floats
    big_m: float
    meter: Meter

    def run(self, sides: list[Indices], eps: float) -> Solution:
        """Solve for these reds and blues. Each list must have nearby points next to each other."""
        red, blue = (Places(side, self.costs.sites, self.penalties) for side in sides)
        network = Network(red, blue, self.penalties)
        if isinstance(self.costs, List):  # all pairs are candidates, so no pricing is needed
            network.add_pairs(*self.costs.pairs())
            self.meter.begin("solving on the allowed pairs")
            return Solution(
                network, np.zeros(network.size), not solve_master(network, 0, self.meter)
            )
        pricing = Pricing(self.costs, network, self.meter)
        allowed, pruned_at = self._start(pricing, sides, eps), math.inf
        points = sum(map(len, sides))
        for number in count():
            self.meter.begin("solving on the candidate pairs", 0.1 * points / len(self.penalties))
            master_gap = solve_master(network, allowed / 100, self.meter)
            self.meter.begin("pricing all pairs", 0)
            violated, falls = pricing.price(colour=number % 2)
            gap, allowed = master_gap + network.supplies @ falls, self._allowed_gap(network, eps)
            self.meter.observer(
                RoundEnded(points, len(network.costs), len(violated.costs), float(gap))
            )
            is_optimal = not (master_gap or len(violated.costs))
            if is_optimal or gap < allowed:
                break
            if not len(violated.costs):
                allowed = 0
            if gap < pruned_at / 2:  # prune only when the gap has halved, so the loop ends
                network.prune(NEW_PAIRS * network.size // 2)
                pruned_at = gap
            network.add(*violated)
        return Solution(network, falls, is_optimal)

    def _start(self, pricing: Pricing, sides: list[Indices], eps: float) -> float:
        """Choose the first candidates by solving a sample. Return the sample's allowed gap."""
        network, guess, allowed = pricing.network, np.zeros(pricing.network.size), 0.0
        if min(map(len, network.places)) > FEW_PLACES:
            coarse = self.run([side[::COARSENING] for side in sides], max(eps, COARSE_EPS))
            allowed = self._allowed_gap(coarse.network, eps)
            # A sampled point is followed in its list by nearby points that the sample skipped. Pair
            # these in the same way, so that nearly every point has a candidate.
            position = np.zeros(len(self.penalties), np.intp)
            ends = []
            for side, matched in zip(sides, coarse.network.matching(), strict=True):
                position[side] = np.arange(len(side))
                following = position[matched, None] + np.arange(COARSENING)
                ends.append(side[following.ravel().clip(max=len(side) - 1)])
            network.add_pairs(ends[0], ends[1], self.costs.of_pairs(ends[0], ends[1]))
            known = coarse.network.sides[1].leaders
            duals = coarse.network.certificate(coarse.falls)
            guess[network.places[0]] = pricing.best_offers(known, duals[known])
        for colour in 1, 0:
            arcs, guess[network.places[colour]] = pricing.suggested(colour, guess)
            network.add(*arcs)
        network.duals.add(guess)
        return allowed

    def _allowed_gap(self, network: Network, eps: float) -> float:
        """The duality gap at which to stop: ε/(1 + ε) times the sum of the matched pairs' costs.

        Each cost is capped at the median, so that no huge one dominates.
        """
        costs = abs(network.costs[network.matched_arcs()])
        if not len(costs) or network.flows[network.costs >= self.big_m].any():
            return 0.0
        return eps / (1 + eps) * float(np.minimum(costs, np.median(costs)).sum())
