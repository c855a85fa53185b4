"""Distance matrices for requests. Changing the random choices here changes the test vectors."""

import math
import random
from collections.abc import Sequence

from prismatch.problem.indexed import Length
from prismatch_oracle import hard

REAL_POINTS = 200

MISTAKES = {
    "one-point": "Taking two points for granted.",
    "co-located": "Taking distinct points to be at a positive distance.",
    "float32": "Holding lengths in single precision.",
    "int32": "Holding lengths in 32-bit integers.",
    "int64": "Holding lengths in 64-bit integers.",
    "size-limit": "Room for fewer than 200 points.",
}
"""Descriptions of the mistakes that a port can make in any op that takes distances."""


def line(*places: Length) -> list[list[Length]]:
    return [[abs(x - y) for y in places] for x in places]


def times(factor: Length, matrix: Sequence[Sequence[Length]]) -> list[list[Length]]:
    return [[factor * length for length in row] for row in matrix]


def manhattan(points: Sequence[tuple[int, int]]) -> list[list[int]]:
    return [[abs(x - a) + abs(y - b) for a, b in points] for x, y in points]


def equidistant(n: int, distance: int) -> list[list[int]]:
    return [[distance * (u != v) for v in range(n)] for u in range(n)]


def grid_points(rng: random.Random, n: int, side: int) -> list[tuple[int, int]]:
    return [(rng.randrange(side), rng.randrange(side)) for _ in range(n)]


def largest_metric() -> list[list[int]]:
    """The distances of 200 points on a grid, some of which share a location."""
    return manhattan(grid_points(random.Random(200), REAL_POINTS, 48))


def nested(outer: list[list[int]], inner: list[list[int]]) -> list[list[int]]:
    """Replace each point of the metric `outer` by a copy of the smaller-scale metric `inner`."""
    return [[far or near for far in big for near in small] for big in outer for small in inner]


def random_integers(rng: random.Random, bits: int = 52) -> list[list[int]]:
    """A metric on up to 12 points, with distances below 2^(bits + 1).

    It is a grid, a line with gaps of many scales, or a matrix of random distances.
    """
    n, side = rng.randint(1, 12), 2 ** rng.choice((2, 4, 7, rng.randint(8, bits), bits))
    kind = rng.randrange(4)
    if kind == 0:
        return line(*(rng.randrange(side) >> rng.randrange(side.bit_length()) for _ in range(n)))
    if kind == 1:
        lower = [[rng.randrange(side // 2, side + 1) for _ in range(u)] + [0] for u in range(n)]
        return [[lower[max(u, v)][min(u, v)] for v in range(n)] for u in range(n)]
    return manhattan(grid_points(rng, n, side))


def hard_integers(rng: random.Random) -> tuple[list[list[int]], int]:
    """A metric that is hard to decompose, and a radius bound L (§6.2) small enough to split it.

    The metric is a star of one or two levels, or one of `hard.NOT_PLANAR`.
    """
    if rng.random() < 0.5:
        bound = 2 ** rng.randint(6, 9)
        bounds = (bound, bound // 4)[: rng.randint(1, 2)]
        return hard.whole_distances(hard.star(rng.randint(2, 8), *bounds)), bound
    matrix = hard.whole_distances(rng.choice(hard.NOT_PLANAR)(rng.randint(4, 12), rng), 100)
    return matrix, 2 * max(1, max(matrix[0]) // 4)


def wide_integers(rng: random.Random) -> list[list[int]]:
    """A metric on a line, with groups of points up to 2^20 wide and up to 2^100 apart."""
    bases = [0, rng.randrange(2**64, 2**100), rng.randrange(2**64, 2**100)]
    places = [rng.choice(bases) + rng.randrange(2 ** rng.randint(1, 20)) for _ in range(7)]
    return line(*bases, *places)


def random_doubles(rng: random.Random) -> list[list[float]]:
    """The distances of up to 12 points, at a random scale. Half of the metrics are Euclidean."""
    unit = rng.choice((1.0, 0.1, 1e-3, 1e-60, 1e60))
    if rng.random() < 0.5:
        return times(unit, random_integers(rng, 40))
    side = rng.choice((3, 10, 10**6))
    points = grid_points(rng, rng.randint(1, 12), side)
    return [[unit * math.sqrt((x - a) ** 2 + (y - b) ** 2) for a, b in points] for x, y in points]


def random_penalties(rng: random.Random, matrix: list[list[float]]) -> list[float]:
    typical = max(map(max, matrix)) or 1.0
    return [typical * rng.choice((0, 0.1, 1, 1, 30)) * rng.uniform(0.1, 1) for _ in matrix]
