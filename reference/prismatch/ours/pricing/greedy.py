"""A quick upper bound on the optimum: complete a matching greedily."""

from prismatch.ours.pricing.ball_tree import BallTree
from prismatch.ours.pricing.nearest import ABSENT, WeightedPoints
from prismatch.problem.indexed import IndexedProblem, Pair

PRECISION = 64
"""A chosen partner may miss the best saving by the mean cost per point divided by this number."""


def completed(problem: IndexedProblem[int], pairs: list[Pair]) -> list[Pair]:
    """Extend `pairs`: give each unmatched red in turn the free blue that saves most, if any saves.

    `pairs` is typically optimal on an HST. That tree stretches distances, so its optimum leaves out
    many points that have a partner nearby.

    >>> completed(IndexedProblem(2, (9, 9, 9, 9, 0), lambda u, v: 6 * abs(u - v)), [(0, 2)])
    [(0, 2), (1, 3)]
    """
    matched, pairs = {point for pair in pairs for point in pair}, list(pairs)
    blues = [blue for blue in problem.blues if blue not in matched]
    resolution = 1 + problem.cost(pairs) // (PRECISION * max(1, problem.size))
    free = WeightedPoints(BallTree(problem.distance, blues), problem.distance, 1, resolution)
    for blue in blues:
        free.set(blue, problem.penalties[blue])
    for red in problem.reds:
        if red not in matched and (found := free.least(red, below=problem.penalties[red])):
            pairs.append((red, found[1]))
            free.set(found[1], ABSENT)
    return pairs
