"""The best matching and lower bound so far. Stopping once they are close is our addition."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from prismatch.events import Observer, ignore
from prismatch.ours.pricing.certificate import feasible_duals
from prismatch.ours.pricing.greedy import completed
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.theorem.parameters import working_eps

PRICING_SHARE = Fraction(1, 16)
"""The share of ε that the lower bound may lose to approximate pricing."""


class Run(NamedTuple):
    """The matching of one run, and a function that computes its duals if they are wanted."""

    pairs: list[Pair]
    duals: Callable[[], list[int]]


class Incumbent:
    """Keeps the cheapest matching of the runs so far, and the feasible duals of the largest sum.

    Costs are those of the scaled problem. `upper_bound` is the least cost of any known matching. It
    starts at that of the `known` pairs, completed greedily. An ε above 1 counts as 1, as it does in
    the runs: a larger one could accept a matching that pays the stand-in for an infinite penalty.
    """

    def __init__(
        self,
        problem: IndexedProblem[int],
        eps: float,
        known: list[Pair],
        observer: Observer = ignore,
    ) -> None:
        self.problem, self.eps, self.observer = problem, working_eps(eps), observer
        self.upper_bound = problem.cost(completed(problem, known))
        self.pairs: list[Pair] | None = None
        self.cost: float = math.inf
        self.duals = [0] * problem.size

    @property
    def is_proved(self) -> bool:
        """Whether the duals prove the matching within 1 + ε, for the true distances too."""
        return self.cost <= (1 + self.eps) * sum(self.duals)

    def offer(self, run: Run) -> None:
        """Keep the run's matching if it is cheaper. If a proof is still missing, try its duals."""
        cost = self.problem.cost(run.pairs)
        if cost < self.cost:
            self.pairs, self.cost = run.pairs, cost
            self.upper_bound = min(self.upper_bound, cost)
        if not self.is_proved:
            loss = math.floor(PRICING_SHARE * self.eps * self.upper_bound)
            priced = feasible_duals(self.problem, run.duals(), loss, self.observer)
            self.duals = max(self.duals, priced, key=sum)
