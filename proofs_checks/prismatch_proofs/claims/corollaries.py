"""§1: the two corollaries of Theorem 1, on perfect and on many-to-many matching."""

import math
import random
from dataclasses import replace
from itertools import product
from typing import Any

from prismatch import Result, many_to_many, perfect_matching
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.optima import greedy_pairs, optimal_pairs
from prismatch_proofs.brute_force.small_spaces import diameter
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import crowded, scattered
from prismatch_proofs.generators.chains import chain
from prismatch_proofs.statement import Outcome, checks, require


def chain_or_points(rng: random.Random) -> Case:
    case = rng.choice([chain, chain, chain, crowded, scattered])(rng, 8)
    return replace(case, eps=rng.choice([1 / 64, 1 / 16]))


def opposite_ends(rng: random.Random) -> Case:
    """A case in which a pair may span the whole diameter, which takes very large penalties."""
    middle, reach = Point((0,), 0), rng.randint(1, 1000)
    red, blue = (middle, Point((-reach,), 0)), (middle, Point((reach,), 0))
    return replace(chain_or_points(rng), red=red, blue=blue)


@checks(
    "Claim perfect-matching",
    "§1: perfect matching within 1 + ε",
    chain_or_points,
    cases=70,
    always=(opposite_ends,),
    at_stake="the greedy matching misses 1 + ε",
    bound="the length is at most 1 + ε times the optimum",
)
def check_perfect_matching(case: Case) -> Outcome:
    """With large enough penalties, Theorem 1 gives a perfect matching within 1 + ε of the best.

    The larger side is truncated to the size of the smaller. The flow oracle gives the optimum.
    """
    size = min(len(case.red), len(case.blue))
    if not size:
        return Outcome(False)
    problem = replace(case, red=case.red[:size], blue=case.blue[:size]).problem()
    forced = replace(problem, penalties=(size * diameter(problem) + 1,) * problem.size)
    allowed = (1 + case.exact_eps) * forced.cost(optimal_pairs(forced))
    result = perfect_matching(problem.reds, problem.blues, case.eps, **_options(problem, case))
    require(len(result.pairs) == size, f"there are {len(result.pairs)} pairs, and not {size}")
    margin = at_most(_length_of_cover(problem, result), allowed, "the matching's length")
    return Outcome(forced.cost(greedy_pairs(forced)) > allowed, margin)


@checks(
    "Claim many-to-many",
    "§1: many-to-many matching within 1 + ε",
    chain_or_points,
    cases=120,
    at_stake="joining each point to its nearest partner misses 1 + ε",
    bound="the length is at most 1 + ε times the optimum",
    needs=("nearest_partners_miss", "point_in_several_pairs"),
    errata=("Exact nearest neighbours can take quadratic time",),
)
def check_many_to_many(case: Case) -> Outcome:
    """Theorem 1 gives a many-to-many matching within 1 + ε of the shortest.

    In such a matching, also called an edge cover, every point is in at least one pair. The
    reduction sets each point's penalty to its distance from the nearest point of the other colour.

    The check finds the optimum without that reduction, by a dynamic program over sets of points.
    """
    if not (case.red and case.blue):
        return Outcome(False)
    problem = case.problem()
    edges = list(product(problem.reds, problem.blues))
    allowed = (1 + case.exact_eps) * _shortest_cover(problem, edges)
    options = _options(problem, case)
    result = many_to_many(problem.reds, problem.blues, case.eps, search="dual", **options)
    margin = at_most(_length_of_cover(problem, result), allowed, "the cover's length")
    edges.sort(key=lambda edge: problem.distance(*edge))
    nearest = {next(edge for edge in edges if v in edge) for v in range(problem.size)}
    misses = sum(problem.distance(*edge) for edge in nearest) > allowed
    shared = problem.size < 2 * len(result.pairs)
    seen = {"nearest_partners_miss": int(misses), "point_in_several_pairs": int(shared)}
    return Outcome(misses, margin, seen)


def _options(problem: IndexedProblem[int], case: Case) -> dict[str, Any]:
    return {"metric": problem.distance, "method": "paper", "seed": case.seed}


def _length_of_cover(problem: IndexedProblem[int], result: Result) -> int:
    pairs = [(problem.reds[red], problem.blues[blue]) for red, blue in result.pairs]
    require(len({v for pair in pairs for v in pair}) == problem.size, "a point is in no pair")
    length = sum(problem.distance(*pair) for pair in pairs)
    require(math.isclose(result.cost, length), f"the cost is {length}, not {result.cost}")
    return length


def _shortest_cover(problem: IndexedProblem[int], edges: list[Pair]) -> int:
    """The length of a shortest edge cover, by dynamic programming.

    `least[S]` is the least total length of pairs that cover the points in the bit set S.
    """
    options = [(1 << red | 1 << blue, problem.distance(red, blue)) for red, blue in edges]
    least = [0]
    for wanted in range(1, 1 << problem.size):
        first = wanted & -wanted
        least.append(min(d + least[wanted & ~ends] for ends, d in options if ends & first))
    return least[-1]
