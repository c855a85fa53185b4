"""Seeded instances of every awkward shape, and access to the real data."""

import math
import os
import random
from pathlib import Path

import pytest

from prismatch import Instance
from prismatch.problem.indexed import IndexedProblem

LONG = os.environ.get("PRISMATCH_PROFILE") == "long"
ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("PRISMATCH_DATA", ROOT.parent / "shared" / "data"))


def seeds(quick, long=None):
    return range((long or 20 * quick) if LONG else quick)


def data_file(name):
    if not (DATA / name).exists():
        pytest.skip(f"the third-party file {name} is absent (set PRISMATCH_DATA)")
    return DATA / name


def _clusters(rng, n):
    centres = [(rng.uniform(0, 10), rng.uniform(0, 10)) for _ in range(3)]
    return [tuple(rng.gauss(x, 0.05) for x in rng.choice(centres)) for _ in range(n)]


def _duplicates(rng, n):
    places = [(rng.random(), rng.random()) for _ in range(3)]
    return [rng.choice(places) for _ in range(n)]


def _hamming(u, v):
    return sum(a != b for a, b in zip(u, v, strict=True))


# name: (points, metric, a typical penalty)
SHAPES = {
    "uniform": lambda rng, n: ([(rng.random(), rng.random()) for _ in range(n)], "euclidean", 0.4),
    "ties": lambda rng, n: (
        [(rng.randrange(4), rng.randrange(4)) for _ in range(n)],
        rng.choice(["manhattan", "chebyshev"]),
        1,
    ),
    "duplicates": lambda rng, n: (_duplicates(rng, n), "euclidean", 0.3),
    "clusters": lambda rng, n: (_clusters(rng, n), "euclidean", rng.choice([0.1, 5])),
    "chain": lambda rng, n: (
        [(i * (1 - 0.001 * i / n),) for i in [*range(0, n, 2), *range(1, n, 2)]],
        "euclidean",
        2,
    ),
    "lopsided": lambda rng, n: (
        [(rng.random(), rng.random(), rng.random()) for _ in range(n)],
        "euclidean",
        0.5,
    ),
    "wide": lambda rng, n: (
        [(rng.choice([-1, 1]) * 10 ** rng.uniform(-9, 18),) for _ in range(n)],
        "euclidean",
        None,
    ),
    "globe": lambda rng, n: (
        [(rng.uniform(-90, 90), rng.uniform(-180, 180)) for _ in range(n)],
        "haversine",
        4000,
    ),
    "words": lambda rng, n: (["".join(rng.choices("ab", k=6)) for _ in range(n)], _hamming, 1),
}


def random_instance(shape, seed, n):
    """A feasible instance of n points, with some zero and some infinite penalties."""
    rng = random.Random(f"{shape} {seed} {n}")
    points, metric, scale = SHAPES[shape](rng, n)
    reds = {"chain": (n + 1) // 2, "lopsided": rng.choice([n // 8, n - n // 8])}.get(
        shape, min(n, max(0, n // 2 + rng.randint(-1, 1)))
    )
    odd = rng.choice([0, 0, 0.3, 1])

    def penalty():
        if rng.random() < odd:
            return rng.choice([0, math.inf, math.inf])
        if scale is None:
            return 10 ** rng.uniform(-9, 18)
        return rng.randint(1, 3) if shape in ("ties", "words") else rng.uniform(0, 2 * scale)

    def side(count, partners):
        penalties = [penalty() for _ in range(count)]
        for index in [i for i, p in enumerate(penalties) if p == math.inf][partners:]:
            penalties[index] = scale or 1
        return penalties

    red_penalty, blue_penalty = side(reds, n - reds), side(n - reds, reds)
    return Instance(points[:reds], points[reds:], red_penalty, blue_penalty, metric)


def grid_problem(points, red_count, penalties):
    """An integer problem under the L1 distance."""
    return IndexedProblem(
        red_count,
        tuple(penalties),
        lambda u, v: sum(abs(a - b) for a, b in zip(points[u], points[v], strict=True)),
    )
