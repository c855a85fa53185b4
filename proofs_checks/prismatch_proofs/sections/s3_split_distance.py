"""§3.2: the split tree and its distance.

d is the true distance of two points, and ℓ is the level of the lowest cluster that holds both. The
paper's inequality (1) says that level i separates them with probability at most C_split d/2^i.
"""

import random
from fractions import Fraction
from itertools import combinations

from prismatch.invariants.definitions import Definitions
from prismatch.invariants.split_tree import check_split_distance, check_split_tree
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance, refinement_depth, split_constant
from prismatch.split_tree.tree import SplitTree, random_split_tree
from prismatch_oracle import hard
from prismatch_proofs.bounds import at_most, frequency_at_most, mean_at_most
from prismatch_proofs.case import Case
from prismatch_proofs.generators import NOT_PLANAR, case_at, case_of, one_of
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.statistics.split_tree_law import check_split_probabilities, two_scales

TRIALS = 128
TREES_IN_FULL = 12
"""The number of distinct trees that are checked against the definitions."""


def close_pair(rng: random.Random) -> Case:
    """Two points 1 apart, and distant points whose random balls may hold just one of the two."""
    reach = rng.choice([256, 512, rng.randrange(256, 1024)])
    others = [rng.choice([0, rng.randrange(40), rng.randrange(1024)]) for _ in range(2)]
    return case_at(rng, [(x,) for x in (0, reach, reach + 1, *others[: rng.randrange(3)])], 9)


@checks(
    "Lemma 3",
    "split-tree distance: domination and expected stretch",
    one_of({close_pair: 4, two_scales: 6}),
    code=(random_split_tree, SplitDistance, split_constant, refinement_depth),
    cases=40,
    at_stake="some split of the tree has more than one possible outcome",
    bound="the split-tree distance exceeds d by at most 2^(ℓ-ω+3)",
    most_points=24,
    always=(lambda rng: case_of(hard.star(4, 16, 64, 256), rng), *NOT_PLANAR),
)
def split_distance(case: Case) -> Outcome:
    """The split-tree distance is never below d, and at most (1 + ε/2) d in expectation.

    The check draws many trees. Some are checked against the definition of a split tree, and on
    those the split-tree distance must lie between d and d + 2^(ℓ-ω+3) at the case's small ω. All
    the trees serve to test inequality (1), and to test the expectation at the ω that the lemma
    needs. Each cluster must also split with the exact probabilities, independently of higher
    levels, other clusters and the previous tree. The same seed must give the same trees.
    """
    problem, rng, again = case.problem(), case.rng(), case.rng()
    trees = [random_split_tree(problem, rng) for _ in range(TRIALS)]
    repeated = [random_split_tree(problem, again) for _ in range(TREES_IN_FULL)]
    require(repeated == trees[:TREES_IN_FULL], "the same seed gives other trees")
    distinct = list(dict.fromkeys(trees))[:TREES_IN_FULL]
    margin = min(_check_both_bounds(SplitDistance(problem, tree, case.omega)) for tree in distinct)
    _check_stretch(problem, trees, case.exact_eps)
    return Outcome(check_split_probabilities(problem, trees), margin)


def _check_stretch(problem: IndexedProblem[int], trees: list[SplitTree], eps: Fraction) -> None:
    height, constant = trees[0].height, split_constant(problem.size)
    omega = refinement_depth(problem.size, height, eps)
    at_most(Fraction(16 * constant * height, 2**omega), eps / 2, "the proof's sum over the levels")
    distances = [SplitDistance(problem, tree, omega) for tree in trees]
    unit = distances[0].unit
    for u, v in combinations(range(problem.size), 2):
        if d := problem.distance(u, v) * unit:
            check_separations(problem, trees, u, v)
            errors = [distance(u, v) - d for distance in distances]
            mean_at_most(errors, eps * d / 2, unit << (height + 3) >> omega, "the error in ticks")


def _check_both_bounds(distance: SplitDistance) -> float:
    """Check d ≤ split-tree distance ≤ d + 2^(ℓ-ω+3). Return the upper bound's least margin."""
    problem, rows, omega = distance.problem, distance.tree.representatives, distance.omega
    check_split_tree(problem, distance.tree)
    margin = 1.0
    for u, v in combinations(range(problem.size), 2):
        error = distance(u, v) - problem.distance(u, v) * distance.unit
        require(error >= 0, f"the split-tree distance of {u} and {v} is below the true one")
        level = sum(row[u] != row[v] for row in rows)
        most = distance.unit << (level + 3) >> omega if level else 0
        require(error <= most, f"the split-tree distance of {u} and {v} is too long for its level")
        margin = min(margin, 1 - error / most if most else 1)
    check_split_distance(distance, Definitions(problem, rows, omega))
    return margin


def check_separations(
    problem: IndexedProblem[int], trees: list[SplitTree], u: int, v: int
) -> list[float]:
    """Test inequality (1) at the levels where its bound is below 1, and return the margins."""
    reach, margins = split_constant(problem.size) * problem.distance(u, v), []
    for level in range(reach.bit_length(), trees[0].height):
        rows = [tree.representatives[level] for tree in trees]
        cuts, what = sum(row[u] != row[v] for row in rows), f"a separation at level {level}"
        margins.append(frequency_at_most(cuts, len(trees), Fraction(reach, 2**level), what))
    return margins
