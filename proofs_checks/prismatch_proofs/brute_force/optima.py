"""Optimal matchings by the flow oracle, and the simple heuristics that a check must beat."""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

from prismatch import Instance
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import match_prism
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.spread.estimate import tree_estimate
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch_oracle import flow_optimum

SMALL_OMEGA = 5


def exact_cost(problem: IndexedProblem[Any], pairs: list[Pair]) -> Fraction:
    """The matching's cost, penalties included, without floating-point rounding."""
    matched = {point for pair in pairs for point in pair}
    terms = [p for point, p in enumerate(problem.penalties) if point not in matched]
    terms += [problem.distance(*pair) for pair in pairs]
    return Fraction(sum(term if isinstance(term, int) else Fraction(term) for term in terms))


def optimal_pairs(problem: IndexedProblem[Any]) -> list[Pair]:
    """The flow oracle's matching, numbered as in `problem`."""
    reds, penalties = problem.red_count, problem.penalties
    instance = Instance(
        problem.reds, problem.blues, penalties[:reds], penalties[reds:], problem.distance
    )
    return [(red, reds + blue) for red, blue in flow_optimum(instance).pairs]


def oracle_pairs(problem: IndexedProblem[Any], known: list[Pair]) -> list[Pair]:
    """An optimal matching by the flow oracle, also for huge numbers or rounded distances.

    No optimal matching pays a distance or penalty above the cost of the `known` matching. So larger
    values are capped, and all are scaled into [0, 1]. Then 1/2 is added to each penalty and 1 to
    each distance. This raises every matching's cost equally, and gives the oracle a metric even
    where rounding has violated the triangle inequality.
    """
    cap = 2 ** math.frexp(problem.cost(known))[1] * 2
    penalties = tuple(min(penalty, cap) / cap + 0.5 for penalty in problem.penalties)

    def distance(u: int, v: int) -> float:
        return 0.0 if u == v else float(min(problem.distance(u, v), cap) / cap + 1)

    return optimal_pairs(IndexedProblem(problem.red_count, penalties, distance))


def rivals(problem: IndexedProblem[int], rng: Random) -> Iterator[list[Pair]]:
    """Four simple answers: the empty matching, the greedy one, the HST's and a coarse run's.

    The run uses `SMALL_OMEGA`. A case of Theorem 1 is non-vacuous only if all four miss 1 + ε.
    """
    yield []
    yield greedy_pairs(problem)
    yield tree_estimate(problem).pairs
    graph = PaperAlgorithm(1, rng, omega=SMALL_OMEGA).prism_graph(problem)
    yield match_prism(graph, 1, DualSearch).pairs()


def greedy_pairs(problem: IndexedProblem[int]) -> list[Pair]:
    """The greedy matching: repeatedly add the pair that lowers the cost most."""
    penalty, pairs = problem.penalties, []
    taken: set[int] = set()
    changes = (
        (problem.distance(red, blue) - penalty[red] - penalty[blue], red, blue)
        for red in problem.reds
        for blue in problem.blues
    )
    for _, red, blue in sorted(change for change in changes if change[0] < 0):
        if taken.isdisjoint((red, blue)):
            taken.update((red, blue))
            pairs.append((red, blue))
    return pairs
