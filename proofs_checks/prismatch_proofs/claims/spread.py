"""§6: the spanner has stretch at most 2, and the subproblems have bounded spread.

The stretch is the largest ratio of a shortest path in the spanner to the distance of its ends.
"""

import random
from dataclasses import replace
from itertools import combinations

from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.decomposition import separation_constant
from prismatch.spread.net import KAPPA
from prismatch.spread.scaling import C
from prismatch.spread.spanner import two_spanner
from prismatch.theorem.algorithm import PaperAlgorithm, Prepared
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.parameters import working_eps
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.small_spaces import diameter, graph_distances
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import case_at, crowded
from prismatch_proofs.statement import Outcome, checks, require


def stretched(rng: random.Random) -> Case:
    """Twelve points in the plane, moved one at a time to increase the spanner's stretch.

    On random sets of this size, the stretch is rarely close enough to its bound of 2 to reveal a
    small error in a constant.
    """
    case = case_at(rng, [(rng.randrange(1000), rng.randrange(1000)) for _ in range(12)], 9)
    stretch = stretch_of(case.problem())
    for _ in range(60):
        points, index, step = list(case.points), rng.randrange(12), rng.choice([30, 200])
        points[index] = Point(
            tuple(x + rng.randint(-step, step) for x in points[index].position), 1
        )
        moved = replace(case, red=tuple(points[:6]), blue=tuple(points[6:]))
        if (found := stretch_of(moved.problem())) >= stretch:
            case, stretch = moved, found
    return case


@checks(
    "Claim spanner",
    "§6.1: stretch of the spanner",
    stretched,
    cases=30,
    at_stake="some pair has no path as short as its distance",
    bound="d_G ≤ 2d",
    most_points=120,
)
def check_spanner(case: Case) -> Outcome:
    """No shortest path of the spanner is more than twice as long as the distance of its ends."""
    stretch = stretch_of(case.problem())
    return Outcome(stretch > 1, at_most(stretch, 2, "the stretch of the spanner"))


def stretch_of(problem: IndexedProblem[int]) -> float:
    """The stretch of the problem's spanner, by Floyd–Warshall."""
    paths = graph_distances(problem.size, two_spanner(problem))
    pairs = combinations(range(problem.size), 2)
    return max((paths[u][v] / d for u, v in pairs if (d := problem.distance(u, v))), default=1)


def far_apart(rng: random.Random) -> Case:
    """Tight groups, and further points whose distances from them grow geometrically."""
    case = crowded(rng, 6)
    strays = (Point((rng.randint(4**i, 2 * 4**i), 0), rng.randint(1, 3)) for i in range(4, 20))
    return replace(case, red=(*case.red, *strays))


@checks(
    "Claim bounded-spread",
    "§6: subproblems of spread O(n²/ε)",
    far_apart,
    cases=40,
    at_stake="the whole instance is wider than the bound",
    bound="a cluster's diameter is at most 8γ(4Cn²/ε + O(n))",
    most_points=64,
)
def check_bounded_spread(case: Case) -> Outcome:
    """§6 leaves clusters whose spread is O(n²/ε), whatever the spread of the input.

    Scaled distances are whole numbers, so a cluster's spread is at most its diameter. The diameter
    is at most 8γ times an upper bound on the scaled optimum, where γ is the factor of Lemma 25.
    That upper bound is 4Cn²/ε, plus κ + 1 per point for snapping and rounding. C and κ are the
    constants of Lemma 22.
    """
    algorithm, n = PaperAlgorithm(case.eps, case.rng()), len(case.points)
    prepared = algorithm.prepare(finite_problem(case.instance()))
    if not isinstance(prepared, Prepared):
        return Outcome(False)
    optimum = 4 * C * n**2 / working_eps(case.eps) + (KAPPA + 1) * n + 1
    bound = 8 * separation_constant(n) * optimum
    parts = algorithm.subproblems(prepared.snapped, prepared.optimum_bound)
    require(sorted(v for part in parts for v in part.points) == list(range(n)), "not a partition")
    widest = max(diameter(part.graph.problem) for part in parts)
    return Outcome(diameter(prepared.snapped) > bound, at_most(widest, bound, "a diameter"))
