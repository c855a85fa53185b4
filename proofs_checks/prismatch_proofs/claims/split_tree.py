"""§3.2 and §5.1: how often a split tree separates two points, and how far it branches.

A cluster has at most c children. D[A] is the set of refined descendants of a cluster A. N*(A) is
the union of D[B] over each sibling B of A or of an ancestor of A, so it groups the points outside
A. These three sizes are checked under the maximum norm. There a box with k coordinates is covered
by 2^k boxes of half its side, so the doubling dimension ddim is k.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from operator import sub
from typing import Any

from prismatch.compressed.subclusters import location_subcluster
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import random_split_tree
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.small_spaces import locations
from prismatch_proofs.case import Case
from prismatch_proofs.generators import case_at
from prismatch_proofs.generators.shared_class import grid_tree
from prismatch_proofs.sections.s3_split_distance import check_separations
from prismatch_proofs.statement import Outcome, checks

TRIALS = 48
HALVINGS = 5
"""The number of times that a cluster's diameter is halved to reach its child centres' spacing.

A cluster of level i + 1 is at most 2^(i+2) wide. The centres of its children are more than 2^(i-3)
apart.
"""


def pair_on_a_boundary(rng: random.Random) -> Case:
    """Two points 1 apart, and a third whose cluster may take just one of them."""
    reach = rng.randrange(16, 32)
    return case_at(rng, [(0,), (reach,), (reach + 1,)], 9)


@checks(
    "Claim separation",
    "§3.2: inequality (1)",
    pair_on_a_boundary,
    cases=24,
    at_stake="the bound is below 1 for some pair at a level below the root",
    bound="the frequency of a separation is at most C_split d / 2^i",
)
def check_separation(case: Case) -> Outcome:
    """Inequality (1): level i separates u and v with probability at most C_split d(u, v) / 2^i.

    C_split is the constant that `split_constant` returns. The frequency in seeded trees is tested
    for each pair, at each level where the bound is below 1.
    """
    problem, rng = case.problem(), case.rng()
    trees, margins = [random_split_tree(problem, rng) for _ in range(TRIALS)], []
    for u, v in combinations(locations(problem), 2):
        margins += check_separations(problem, trees, u, v)
    return Outcome(bool(margins), min(margins, default=None))


def dense_grid(rng: random.Random) -> Case:
    """48 of the 64 points of a grid on a line or in the plane, to test the bound on children."""
    if rng.random() < 0.85:
        positions: list[tuple[int, ...]] = [(x,) for x in rng.sample(range(64), 48)]
    else:
        positions = [divmod(x, 8) for x in rng.sample(range(64), 48)]
    return replace(case_at(rng, positions, 9), omega=rng.randint(1, 2))


_ON_A_GRID: dict[str, Any] = {
    "cases": 40,
    "at_stake": "there are more locations than the bound allows members",
    "most_points": None,
}


@checks(
    "Claim children",
    "§3.2: children of a cluster",
    dense_grid,
    **_ON_A_GRID,
    bound="at most c children",
)
def check_children(case: Case) -> Outcome:
    """A cluster has at most c = 2^(5 ddim) children. `HALVINGS` explains the factor 5."""
    distance, most = next(_trees(case))
    rows = distance.tree.representatives
    counts = [_largest_part(rows[level], rows[level - 1]) for level in range(1, len(rows))]
    margin = at_most(max(counts, default=0), most, "the number of a cluster's children")
    return Outcome(len(set(rows[0])) > most, margin)


@checks(
    "Claim refined-descendants",
    "§3.2: size of D[A]",
    dense_grid,
    **_ON_A_GRID,
    bound="|D[A]| ≤ c^ω",
)
def check_refined_descendants(case: Case) -> Outcome:
    """A cluster has at most c^ω refined descendants, which is polylogarithmic at the default ω.

    The check counts them through the function that the solver uses to put edges into classes.
    """
    margins, at_stake = [], False
    for distance, most in _trees(case):
        tree, bound = distance.tree, most**case.omega
        for level, row in enumerate(tree.representatives):
            parts = [tree.refined_descendant(v, level, case.omega)[1] for v in range(len(row))]
            margins.append(at_most(_largest_part(row, parts), bound, f"|D[A]| at level {level}"))
        at_stake = at_stake or len(set(tree.representatives[0])) > bound
    return Outcome(at_stake, min(margins))


@checks(
    "Claim external-descendants",
    "§5.1: size of N*(A)",
    dense_grid,
    **_ON_A_GRID,
    bound="at most (c - 1) c^ω members for each ancestor",
)
def check_external_descendants(case: Case) -> Outcome:
    """N*(A) has at most (c - 1) c^ω members for each ancestor of A.

    That makes O(log Δ) c^(ω+1) members in all, where Δ is the spread. The check matches one red
    point to each other point in turn, and asks §5's code which member of N*(A) holds the mate. It
    takes the red point's leaf as A, because N*(A) only shrinks on the way to the root.
    """
    if not case.points:
        return Outcome(False)
    case, margins, at_stake = replace(case, red=case.points[:1], blue=case.points[1:]), [], False
    for distance, most in _trees(case):
        matching, members = PrismMatching(PrismGraph(distance), case.theta), set()
        for blue in distance.problem.blues:
            matching.mate[0] = blue
            if (part := location_subcluster(matching, 0)) and part.external:
                members.add(part.external)
        count = max(Counter(eta.ancestor_level for eta in members).values(), default=0)
        bound = (most - 1) * most**case.omega
        margins.append(at_most(count, bound, "the part of N*(A) under one ancestor"))
        at_stake = at_stake or len(set(distance.tree.representatives[0])) > bound + 1
    return Outcome(at_stake, min(margins))


def _trees(case: Case) -> Iterator[tuple[SplitDistance, int]]:
    """The case's random split tree and its quadtree, each with its bound c on the children."""
    case = replace(case, metric="chebyshev")
    problem, at = case.problem(), [point.position for point in case.points]
    doubling = 2 ** max(map(len, at), default=0)
    tree = random_split_tree(problem, case.rng())
    yield SplitDistance(problem, tree, case.omega), doubling**HALVINGS
    corner = list(map(min, zip(*at, strict=True)))
    quadtree = grid_tree([tuple(map(sub, position, corner)) for position in at], tree.height)
    yield SplitDistance(problem, quadtree, case.omega), doubling


def _largest_part(clusters: Sequence[int], parts: Sequence[int]) -> int:
    """The most distinct parts in any one cluster. Both lists have an entry for each point."""
    return max(Counter(a for a, _ in set(zip(clusters, parts, strict=True))).values(), default=0)
