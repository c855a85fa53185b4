"""Checks of the split tree (§3.2) and the guesses for θ (Lemma 4), for any random choices."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from prismatch.invariants.definitions import Definitions
from prismatch.invariants.lengths import distances_from
from prismatch.prism.theta import ThetaGuessed
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTree

_STATEMENT = "§3.2 (split tree)"


def check_split_tree(problem: IndexedProblem[int], tree: SplitTree) -> None:
    """Check that clusters nest from locations to one root, with diameter ≤ 2^(i+1) at level i."""
    check_nested(tree)
    top = tree.representatives[-1]
    for v in range(problem.size):
        if top[v] != top[0]:
            raise InvariantViolation(_STATEMENT, "the top level has two clusters", (0, v))
    for level, u, others in _meetings(problem.size, tree):
        least, most = (1, 2 ** (level + 1)) if level else (0, 0)
        for v, distance in zip(others, distances_from(problem, u, others), strict=True):
            if least <= distance <= most:
                continue
            pair = min(u, v), max(u, v)
            if (level == 0) != (distance == 0):
                raise InvariantViolation(_STATEMENT, "the leaves are not the locations", pair)
            if distance > most:
                message = f"a cluster of level {level} has diameter at least {distance}"
                raise InvariantViolation(_STATEMENT, message, pair)


def check_nested(tree: SplitTree) -> None:
    """Check that each cluster holds its representative and has a single parent."""
    for level, row in enumerate(tree.representatives):
        above = tree.representatives[min(level + 1, tree.height)]
        for point, representative in enumerate(row):
            if row[representative] != representative:
                message = f"a representative of level {level} lies outside its cluster"
                raise InvariantViolation(_STATEMENT, message, representative)
            if above[point] != above[representative]:
                message = f"a cluster of level {level} has two parents"
                raise InvariantViolation(_STATEMENT, message, (point, representative))


def check_split_distance(distance: SplitDistance, definitions: Definitions) -> None:
    """Check that the split-tree distance is as defined, and never below the true one (Lemma 3)."""
    problem = definitions.problem
    for red, blue, ticks in definitions.all_pairs():
        if distance(red, blue) != ticks:
            message = f"the solver has {distance(red, blue)} ticks, and the definition {ticks}"
            raise InvariantViolation("§3.2 (split-tree distance)", message, (red, blue))
        if ticks < problem.distance(red, blue) * definitions.unit:
            message = "the split-tree distance is below the true distance"
            raise InvariantViolation("Lemma 3", message, (red, blue))


def check_theta_guesses(event: ThetaGuessed) -> None:
    """Check Lemma 4: some guess for θ suits each optimum that the tree estimate allows."""
    guesses, n = event.guesses, event.n
    least, greatest = event.tree_optimum / max(1, n - 1), 2 * event.tree_optimum
    if guesses[0] > max(Fraction(1), event.eps * least / (3 * n)):
        raise InvariantViolation("Lemma 4", "the guesses for θ start too high", guesses)
    if guesses[-1] < event.eps * greatest / (6 * n):
        raise InvariantViolation("Lemma 4", "the guesses for θ stop too low", guesses)
    if any(second > 2 * first for first, second in pairwise(guesses)):
        raise InvariantViolation("Lemma 4", "the guesses for θ leave a gap", guesses)


def _meetings(size: int, tree: SplitTree) -> Iterator[tuple[int, int, list[int]]]:
    """Yield (level, u, points that first share a cluster with u there), covering each pair once."""
    parts = [[point] for point in range(size)]
    for level, row in enumerate(tree.representatives):
        clusters: dict[int, list[int]] = {}
        for part in parts:
            cluster = clusters.setdefault(row[part[0]], [])
            if cluster:
                yield from ((level, u, cluster) for u in part)
            cluster += part
        parts = list(clusters.values())
