"""Cases in which a class gains several pairs, and a later path enters by one and leaves by another.

For that, points of one refined descendant must differ in their split-tree distance to a third
point. So the points are laid out for a known split tree, the dyadic tree, whose clusters are grid
cells. The lemmas of §4.1 hold on it too, because they assume only that clusters are nested.
"""

import random
from collections.abc import Sequence
from dataclasses import replace

from prismatch.prism.graph import PrismGraph
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTree
from prismatch_proofs.case import MATRIX, Case, Point
from prismatch_proofs.generators import one_of, small_crowd

HIGH_PENALTY = 2000
"""A penalty so high that a point pays it only if no partner is left."""

_REDS = (383, 112), (376, 112), (383, 116), (383, 127), (255, 71), (490, 112), (450, 0)
_BLUES = *[(440, 112)] * 3, (127, 112), (112, 112), (256, 71), (511, 400), (383, 0), (1000, 0)

REDUCING_CHORD = Case(
    tuple(map(Point, _REDS, (HIGH_PENALTY, HIGH_PENALTY, 0, *[HIGH_PENALTY] * 4))),
    tuple(map(Point, _BLUES, (250, 200, *[HIGH_PENALTY] * 7))),
    omega=5,
    theta=3,
)
"""A counterexample to Lemma 11 as the paper words it, in phases 15 and 16 on the dyadic tree."""


def grid_tree(positions: Sequence[tuple[int, ...]], height: int) -> SplitTree:
    """The split tree whose clusters of level i are the grid cells of side 2^i, below one root."""
    rows = []
    for level in range(height):
        first: dict[tuple[int, ...], int] = {}
        cells = (tuple(x >> level for x in position) for position in positions)
        rows.append(tuple(first.setdefault(cell, v) for v, cell in enumerate(cells)))
    return SplitTree((*rows, (0,) * len(positions)))


def dyadic_graph(case: Case) -> PrismGraph:
    """The case's prism graph on `grid_tree`. A case without coordinates gets a random tree."""
    if case.metric == MATRIX:
        return replace(case, seed=case.seed + 1).prism_graph()
    at = [point.position for point in case.points]
    height = max((x.bit_length() for position in at for x in position), default=0)
    tree = grid_tree(at, max(1, height))
    return PrismGraph(SplitDistance(case.problem(), tree, case.omega))


def shared_class(rng: random.Random) -> Case:
    """Reds just left of 256 and blues just right of it, which at ω = 4 are matched in one class.

    A later path starts at a blue on the far left, and enters the class at its leftmost red. It
    leaves the class at the rightmost blue, either by that blue's link or towards a red on the far
    right.
    """
    others = rng.choice([1, 1, 1, 2, 3])
    reds = [Point((rng.randrange(224, 240),), HIGH_PENALTY)]
    reds += [Point((rng.randrange(248, 256),), HIGH_PENALTY) for _ in range(others)]
    blues = [Point((rng.randrange(256, 264),), rng.randint(600, 900)) for _ in range(others)]
    by_link = rng.random() < 0.5
    blues.append(
        Point((rng.randrange(272, 288),), rng.randint(100, 200) if by_link else HIGH_PENALTY)
    )
    blues.append(Point((rng.randrange(100),), HIGH_PENALTY))
    if not by_link:
        reds.append(Point((rng.randrange(412, 512),), HIGH_PENALTY))
    return _shuffled(rng, reds, blues)


def taken_apart(rng: random.Random) -> Case:
    """A class as in `shared_class`, whose reds are then taken one by one by blues on the far left.

    The first edges of those blues' paths form a second class. A cycle can go back through the
    second class, and then has a reducing edge on what Lemma 13 calls a backward part.
    """
    pairs, by_link = rng.randint(2, 3), rng.random() < 0.5

    def group(low: int, high: int, penalty: int = HIGH_PENALTY) -> list[Point]:
        return [Point((rng.randrange(low, high),), penalty) for _ in range(pairs)]

    reds = group(224, 240) + ([] if by_link else group(430, 512))
    blues = group(256, 288, rng.randint(120, 200) if by_link else HIGH_PENALTY) + group(0, 16)
    return _shuffled(rng, reds, blues)


def _shuffled(rng: random.Random, reds: list[Point], blues: list[Point]) -> Case:
    """The points in a random order, and perhaps with the colours swapped."""
    rng.shuffle(reds)
    rng.shuffle(blues)
    sides = [tuple(reds), tuple(blues)]
    rng.shuffle(sides)
    return Case(sides[0], sides[1], omega=4, theta=rng.randint(1, 9), seed=rng.randrange(10**6))


shared_class_or_crowded = one_of({shared_class: 8, small_crowd: 2})
"""Mostly `shared_class`, and some crowded cases, which have several classes and matched links."""

any_shared_class = one_of({taken_apart: 7, shared_class_or_crowded: 3})


def reducing_edge_case(rng: random.Random) -> Case:
    """A case for Lemma 11. Occasionally it is `REDUCING_CHORD`, which needs the lemma's repair."""
    if rng.random() < 0.03:
        return replace(REDUCING_CHORD, seed=rng.randrange(10**6))
    return shared_class_or_crowded(rng)
