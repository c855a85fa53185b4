"""Generators of random cases. The general ones are here. Submodules aim at rare situations."""

import random
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from prismatch import Instance
from prismatch_oracle import hard
from prismatch_proofs.case import MATRIX, Case, Generator, Point


def one_of(weights: Mapping[Generator, int]) -> Generator:
    """A generator that draws each case from one of these, chosen in proportion to its weight."""
    return lambda rng: rng.choices(list(weights), list(weights.values()))[0](rng)


def scattered(rng: random.Random, most: int = 12) -> Case:
    """Up to `most` points, uniform in a box of random size and dimension."""
    side, dimension = rng.choice([4, 30, 1000, 10**6]), rng.randint(1, 3)
    n = rng.randint(2, most)
    positions = [tuple(rng.randrange(side) for _ in range(dimension)) for _ in range(n)]
    return case_at(rng, positions, side)


def crowded(rng: random.Random, most: int = 14) -> Case:
    """Up to `most` points in tight groups, so that classes and subclusters hold several points."""
    centres = [(rng.randrange(60), rng.randrange(60)) for _ in range(rng.randint(1, 5))]
    width, n = rng.choice([0, 1, 3, 12]), rng.randint(max(2, most // 2), most)
    positions = [tuple(x + rng.randint(0, width) for x in rng.choice(centres)) for _ in range(n)]
    return case_at(rng, positions, rng.choice([3, 30, 100, 1000]))


small_crowd = partial(crowded, most=10)


def case_at(rng: random.Random, positions: Sequence[tuple[int, ...]], max_penalty: int) -> Case:
    """Points at these positions, with random colours, penalties, metric and parameters."""
    points = tuple(Point(position, rng.randint(0, max_penalty)) for position in positions)
    third = max(1, len(points) // 3)
    reds = rng.randint(third, max(third, len(points) - third))
    return Case(
        points[:reds],
        points[reds:],
        metric=rng.choice(["manhattan", "chebyshev", "euclidean"]),
        eps=rng.choice([0.125, 0.25, 0.5, 1.0]),
        omega=rng.randint(1, 6),
        theta=rng.randint(1, 5),
        seed=rng.randrange(10**6),
    )


def case_of(instance: Instance, rng: random.Random, scale: int = 1) -> Case:
    """The instance as a case, scaled by `scale` and rounded. Its ε is that of the `hard` module."""
    penalties, reds = instance.red_penalty + instance.blue_penalty, len(instance.red)
    points = tuple(Point((v,), round(scale * penalty)) for v, penalty in enumerate(penalties))
    table, seed = tuple(map(tuple, hard.whole_distances(instance, scale))), rng.randrange(10**6)
    return Case(points[:reds], points[reds:], MATRIX, hard.EPS, seed=seed, distances=table)


def _eight_points(family: Callable[[int, random.Random], Instance], rng: random.Random) -> Case:
    return case_of(family(8, rng), rng, scale=100)


NOT_PLANAR = tuple(partial(_eight_points, family) for family in hard.NOT_PLANAR)
"""Generators of three cases: on a tree, on a curve in 16 dimensions, and on a fractal set."""
