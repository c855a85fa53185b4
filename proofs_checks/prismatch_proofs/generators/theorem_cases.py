"""Cases for Theorem 1, which make `solve` reach the mechanisms at its default constants."""

import math
import random
from dataclasses import replace
from functools import partial
from itertools import accumulate

from prismatch_proofs.case import Case, Generator, Point
from prismatch_proofs.generators import crowded, one_of, scattered

MUST_MATCH = 10**15
"""The penalty that stands for infinity in a case.

Theorem 1's check passes it to `solve` as infinite if all such points can be matched.
"""


def theorem_case(rng: random.Random) -> Case:
    """A case for Theorem 1. Most are tiny, because rare mechanisms need many solves to occur."""
    weights: dict[Generator, int] = {
        degenerate: 120,
        on_the_rim: 90,
        close_calls: 48,
        shared_locations: 16,
        unmatched_local: 18,
        any_points: 16,
        must_match: 25,
    }
    return one_of(weights)(rng)


def close_calls(rng: random.Random, chains: int | None = None) -> Case:
    """Chains of alternating colours at several scales, whose pairs are barely worth matching.

    A pair saves about a tenth of its length. At ω = 5 the split-tree distance adds more than that,
    so a coarse run leaves the pair unmatched. The gaps between the optimal pairs are a little
    shorter than the pairs, which misleads a greedy matching and the HST.
    """
    points: list[Point] = []
    unit, spacing = rng.choice([10**3, 10**5, 10**7]), rng.choice([40, 10**5])
    for row in range(chains or rng.choice([1, 1, 2, 3])):
        length = rng.randint(unit, 2 * unit) * rng.choice([1, 1, 8])
        count = 3 if chains else rng.choice([3, 3, 5])
        gaps = [length - i % 2 * rng.randint(1, length // 200) for i in range(count)]
        penalty = length * rng.randint(550, 560) // 1000
        points += [Point((x, row * spacing * unit), penalty) for x in accumulate(gaps, initial=0)]
    return _case(rng, points[::2], points[1::2], rng.choice([1 / 64, 1 / 128]))


def many_close_calls(rng: random.Random) -> Case:
    """A `close_calls` case of at least 245 points, for which six repetitions are too few."""
    return close_calls(rng, rng.randint(62, 64))


def on_the_rim(rng: random.Random) -> Case:
    """One pair that the decomposition may separate, and four points of penalty 0 around it.

    The four lie between L/2 and L away, which is the range of the decomposition's random radius.
    """
    length = rng.randint(1000, 2000)
    bound = 4 * 5 * length  # L is 4γ times the optimum, and γ = 5 for six points
    rim = []
    for share, (x, y) in zip((55, 65, 75, 85), ((1, 0), (-1, 0), (1, 2), (-1, -2)), strict=True):
        step = bound * share // 100 // (abs(x) + abs(y))
        rim.append(Point((x * step, y * step), 0))
    pair = [Point((x, 0), 2 * length) for x in (0, length)]
    return _case(rng, [*rim, pair[0]], pair[1:], 0.5, search=2)


def shared_locations(rng: random.Random) -> Case:
    """Co-located groups on a line, so that classes and subclusters hold several points."""
    places = list(accumulate(rng.choice([9, 10, 20]) for _ in range(rng.randint(3, 4))))
    groups = [
        [Point((x,), rng.choice([8, 30, 200])) for _ in range(rng.randint(1, 3))] for x in places
    ]
    red, blue = ([point for group in groups[i::2] for point in group] for i in (0, 1))
    return _case(rng, red, blue, rng.choice([0.25, 0.5, 1.0]))


def unmatched_local(rng: random.Random) -> Case:
    """A case whose path uses an unmatched local edge, as a far point displaces a class member."""
    k, near, far = rng.randint(3, 4), rng.randint(10, 30), rng.randint(100, 200)
    ours = [Point((0,), 2000)] * k
    theirs = [Point((near,), 2000)] * (k - 1) + [Point((near,), near + rng.randint(1, 20))]
    sides = [ours, [Point((-far,), 5000), *theirs]]
    rng.shuffle(sides)
    return _case(rng, sides[0], sides[1], 0.5, search=rng.choice([0, 2]))


def below_the_refinement(rng: random.Random, search: int = 0) -> Case:
    """A case in which two locations share a refined descendant even at the default ω.

    Two reds are 3 scaled units apart, which snapping preserves, and their blues are over 2^ω units
    away. Distant points of penalty 0 raise n, and so the scale factor α, but fall in another
    cluster and do not affect this cluster's ω. The optimum on the HST pays all penalties, which
    total 3.6 times `length`. The value of `length` is chosen so that α is 1.
    """
    n = 56
    length = math.ceil(96 * n * (n - 1) * rng.uniform(1.8, 1.95) / 3.6)
    red = [Point((x,), length // 20) for x in (0, 3)]
    blue = [Point((length,), length * 11 // 10)] * 2
    latecomer = Point((length + length // 100,), length * 13 // 10)
    padding = [Point((10**4 * length,), 0)] * (n - 5)
    return _case(rng, red + padding, [*blue, latecomer], 1.0, search)


def any_points(rng: random.Random) -> Case:
    """Scattered or crowded points, with an ε that may exceed 1."""
    case = rng.choice([scattered, crowded])(rng, 8)
    return replace(case, eps=rng.choice([case.eps, 0.1, 4.0]))


def must_match(rng: random.Random) -> Case:
    """A case whose smaller colour has infinite penalties, with some points close enough to snap."""
    case = scattered(rng, 5)
    few, many = sorted((case.red, case.blue), key=len)
    wide = [Point(tuple(10**5 * x for x in position), p) for position, p in few + many]
    twins = [Point(tuple(x + rng.randint(1, 400) for x in position), p) for position, p in wide]
    sides = [[Point(at, MUST_MATCH) for at, _ in wide[: len(few)]], wide[len(few) :]]
    sides[1] += twins[len(few) :] * 2
    rng.shuffle(sides)
    return _case(rng, sides[0], sides[1], 1.0, search=2)


def degenerate(rng: random.Random) -> Case:
    """One colour alone, or every red on top of a blue."""
    points = list(scattered(rng, 4).points)
    red, blue = rng.choice([(points, []), ([], points), (points, points), (points, points)])
    return _case(rng, red, blue, 0.5)


LARGE = (
    partial(below_the_refinement, search=0),
    partial(below_the_refinement, search=0),
    partial(below_the_refinement, search=2),
    many_close_calls,
)
"""The generators of Theorem 1's slow cases, which take seconds each."""


def _case(
    rng: random.Random, red: list[Point], blue: list[Point], eps: float, search: int | None = None
) -> Case:
    """A case whose seed, modulo 8, selects the search: 0 is the compressed one, 2 the dual."""
    seed = 8 * rng.randrange(10**6) + (rng.randrange(8) if search is None else search)
    return Case(tuple(red), tuple(blue), eps=eps, seed=seed)
