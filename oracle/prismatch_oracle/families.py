"""Five families of random instances in the plane, for `generate` and the benchmarks.

Each family takes the total number n of points. If n is odd, the extra point is red. The *spacing*
of h points in the unit square, 1/√h, is about the distance between neighbours of one colour.
"""

import math
import random
from collections.abc import Callable

from prismatch.problem.instance import Instance

Point = tuple[float, float]


def detections(n: int, rng: random.Random) -> Instance:
    """Uniform reds, and blues of which 90% are noisy copies of reds and the rest are uniform.

    The noise is Gaussian with a deviation of 0.3 times the spacing. The penalty is the spacing.
    """
    (reds, blues), spacing = _sizes(n), _spacing(n)
    red = _in_square(reds, rng)
    seen = rng.sample(red, round(0.9 * blues))
    blue = [_around(point, 0.3 * spacing, rng) for point in seen]
    blue += _in_square(blues - len(seen), rng)
    rng.shuffle(blue)
    return Instance(red, blue, spacing, spacing)


def uniform(n: int, rng: random.Random) -> Instance:
    """Uniform points in the unit square, with penalties uniform up to four times the spacing."""
    red, blue = (_in_square(size, rng) for size in _sizes(n))
    most = 4 * _spacing(n)
    red_penalty, blue_penalty = ([most * rng.random() for _ in side] for side in (red, blue))
    return Instance(red, blue, red_penalty, blue_penalty)


def perfect(n: int, rng: random.Random) -> Instance:
    """Uniform points in the unit square, with a penalty of 2, which exceeds every distance."""
    red, blue = (_in_square(size, rng) for size in _sizes(n))
    return Instance(red, blue, 2, 2)


def diagrams(n: int, rng: random.Random) -> Instance:
    """Two persistence diagrams, with uniform births and exponential lifetimes of mean 0.1.

    A point's penalty is its distance from the diagonal.
    """
    red, blue = ([_birth_and_death(rng) for _ in range(size)] for size in _sizes(n))
    red_penalty, blue_penalty = (
        [(death - birth) / math.sqrt(2) for birth, death in side] for side in (red, blue)
    )
    return Instance(red, blue, red_penalty, blue_penalty)


def shifted(n: int, rng: random.Random) -> Instance:
    """Reds and blues from two unit Gaussians whose centres are 1 apart, with a penalty of 1."""
    reds, blues = _sizes(n)
    red = [_around((0, 0), 1, rng) for _ in range(reds)]
    blue = [_around((1, 0), 1, rng) for _ in range(blues)]
    return Instance(red, blue, 1, 1)


FAMILIES: dict[str, Callable[[int, random.Random], Instance]] = {
    family.__name__: family for family in (detections, uniform, perfect, diagrams, shifted)
}


def _sizes(n: int) -> tuple[int, int]:
    return n - n // 2, n // 2


def _spacing(n: int) -> float:
    return 1 / math.sqrt(max(n / 2, 1))


def _in_square(count: int, rng: random.Random) -> list[Point]:
    return [(rng.random(), rng.random()) for _ in range(count)]


def _around(centre: Point, deviation: float, rng: random.Random) -> Point:
    return rng.gauss(centre[0], deviation), rng.gauss(centre[1], deviation)


def _birth_and_death(rng: random.Random) -> Point:
    birth = rng.random()
    return birth, birth + rng.expovariate(1 / 0.1)
