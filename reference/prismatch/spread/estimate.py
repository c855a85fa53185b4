"""§6.1: estimate the optimum within a factor 2(n − 1) by solving the problem on an HST."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import IndexedProblem, Length, Pair
from prismatch.spread.hst import Hst, graph_to_hst
from prismatch.spread.spanner import two_spanner
from prismatch.tree_matching.dynamic_program import TreePoint, match_on_tree


@dataclass(frozen=True)
class TreeEstimate:
    """The optimum W*_H on the HST, a matching that attains it, and the number of points.

    If that optimum is 0, the matching is also optimal for the true distances.
    """

    optimum: Fraction
    pairs: list[Pair]
    size: int

    @property
    def lower_bound(self) -> Fraction:
        """The paper's T = W*_H / 2(n − 1), which is at most the true optimum by Lemma 20.

        With fewer than two points there is no pair, so T = W*_H.
        """
        return self.optimum / max(1, 2 * (self.size - 1))


@dataclass(frozen=True)
class TreeEstimated(Event, Generic[Length]):
    problem: IndexedProblem[Length]
    hst: Hst
    estimate: TreeEstimate


def tree_estimate(problem: IndexedProblem[Length], observer: Observer = ignore) -> TreeEstimate:
    """The exact optimum on the HST of a 2-spanner (Lemmas 19 and 20).

    It takes O(n log Λ + n log² n) time, where Λ is the spread.

    >>> estimate = tree_estimate(IndexedProblem(1, (9, 9, 0.5), lambda u, v: abs(u - v) ** 0.5))
    >>> estimate.pairs, estimate.optimum, estimate.lower_bound
    ([(0, 1)], Fraction(3, 2), Fraction(3, 8))
    """
    hst = graph_to_hst(problem.size, two_spanner(problem, observer), observer)
    estimate = _match_on_hst(problem, hst, observer)
    observer(TreeEstimated(problem, hst, estimate))
    return estimate


def _match_on_hst(problem: IndexedProblem[Length], hst: Hst, observer: Observer) -> TreeEstimate:
    """Solve by Appendix A, in a unit that makes every weight and penalty whole."""
    if problem.size == 0:
        return TreeEstimate(Fraction(0), [], 0)
    weights, penalties = hst.edge_weights(), [Fraction(p) for p in problem.penalties]
    units = math.lcm(*{value.denominator for value in weights + penalties})

    def whole(value: Fraction) -> int:
        return value.numerator * (units // value.denominator)

    points = [TreePoint(v, v < problem.red_count, whole(p)) for v, p in enumerate(penalties)]
    matching = match_on_tree(hst.parents, list(map(whole, weights)), points, observer)
    return TreeEstimate(Fraction(matching.cost, units), sorted(matching.pairs), problem.size)
