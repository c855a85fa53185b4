"""The outer loop of the batched search: run with ever smaller θ until the answer is proved."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from prismatch.ours.batched.rounding import on_grid
from prismatch.ours.batched.search import BatchedSearch
from prismatch.ours.final_duals import final_duals
from prismatch.prism.augmenting import SearchType, make_perfect
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.theorem import parameters
from prismatch.theorem.algorithm import ClustersMatched, PaperAlgorithm, Prepared
from prismatch.theorem.incumbent import Incumbent, Run

THETA_SHARE, RADIUS_SHARE = Fraction(1), Fraction(3, 4)
"""θ and the snapping radius, as fractions of εU/n, where U is the current guess at the optimum."""


@dataclass(frozen=True)
class BatchedAlgorithm(PaperAlgorithm):
    """Theorem 1's preprocessing and certificate, with deterministic batched runs in between."""

    search_type: SearchType = BatchedSearch

    def runs(self, prepared: Prepared, best: Incumbent) -> Iterator[Run]:
        """Yield a run for each guess U at the optimum. The first guess is the least known cost.

        Each later guess is half of the previous guess or of the best cost, whichever is less. A run
        whose guess is below a tenth of the optimum always proves its answer. So the loop can stop
        below a twentieth of the tree estimate's lower bound on the optimum.
        """
        problem, eps = prepared.scaled.problem, parameters.working_eps(self.eps)
        guess = Fraction(best.upper_bound)
        while 20 * guess >= prepared.scaled.factor * prepared.estimate.lower_bound:
            share = eps * guess / problem.size
            theta = max(1, math.floor(THETA_SHARE * share))
            distance = on_grid(problem, math.floor(RADIUS_SHARE * share), theta, self.observer)
            matching = PrismMatching(PrismGraph(distance), theta)
            search = self.search_type(matching)
            make_perfect(matching, search, None, self.observer)
            self.observer(ClustersMatched(distance.problem, 1, matching.pairs()))
            yield Run(matching.pairs(), partial(final_duals, matching, search))
            guess = min(guess, Fraction(best.upper_bound)) / 2
