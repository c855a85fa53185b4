"""The shapes of `tests.support` as problems for the single stages of §6."""

import math
import random
from fractions import Fraction

from prismatch.problem.indexed import IndexedProblem
from tests.support import random_instance, seeds

SIZES = (0, 1, 2, 3, 9, 30)


def float_problems(shape, sizes=SIZES):
    for seed in seeds(2):
        for n in sizes:
            yield _indexed(random_instance(shape, seed, n))


def int_problems(shape, sizes=SIZES):
    """Coarse enough for snapping to move points, fine, and beyond the range of floats."""
    for problem in float_problems(shape, sizes):
        for factor in 5, 1000, 2**1100:
            yield _multiplied(problem, factor)


def line(places, red_count=0, penalties=None):
    penalties = tuple(penalties or [100] * len(places))
    return IndexedProblem(red_count, penalties, lambda u, v: abs(places[u] - places[v]))


def plane(n, seed=0):
    """Uniform points, about 7,000 apart whatever their number, at whole distances."""
    rng, side = random.Random(seed), 7000 * math.sqrt(n)
    points = [(rng.uniform(0, side), rng.uniform(0, side)) for _ in range(n)]
    return IndexedProblem(
        n // 2, (10**4,) * n, lambda u, v: math.ceil(math.dist(points[u], points[v]))
    )


def _indexed(instance):
    points, distance = instance.red + instance.blue, instance.distance
    penalties = tuple(min(p, 1e20) for p in instance.red_penalty + instance.blue_penalty)
    return IndexedProblem(len(instance.red), penalties, lambda u, v: distance(points[u], points[v]))


def _multiplied(problem, factor):
    def whole(value):
        return math.ceil(Fraction(value) * factor)

    everyone = range(problem.size)
    rows = [[whole(problem.distance(u, v)) for v in everyone] for u in everyone]
    penalties = tuple(map(whole, problem.penalties))
    return IndexedProblem(problem.red_count, penalties, lambda u, v: rows[u][v])
