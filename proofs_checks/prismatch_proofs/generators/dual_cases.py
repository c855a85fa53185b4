"""Cases that reach the rare branches of the dual search."""

import random
from dataclasses import replace
from itertools import accumulate

from prismatch.prism.graph import LISTED
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import case_at, crowded


def two_camps(rng: random.Random, least: int = 9) -> Case:
    """Reds and blues around two centres, with an ω so small that a class has many locations."""
    pairs, width = rng.randint(least, least + 5), rng.choice([40, 100])
    positions = [(round(rng.gauss(centre, width)),) for centre in (0, 100) for _ in range(pairs)]
    max_penalty = rng.choice([1000, 10**5])
    points = [Point(position, rng.randint(max_penalty // 8, max_penalty)) for position in positions]
    case = replace(case_at(rng, positions, 0), omega=rng.randint(2, 4))
    return replace(case, red=tuple(points[:pairs]), blue=tuple(points[pairs:]))


def beyond_the_lists(rng: random.Random) -> Case:
    """Two groups so large that the search must look beyond its lists of nearest edges."""
    return two_camps(rng, 3 * LISTED // 2)


def large_crowd(rng: random.Random) -> Case:
    """Up to 36 points in tight groups, which form several classes of several edges each."""
    return replace(crowded(rng, most=36), omega=rng.randint(1, 4), theta=rng.randint(1, 10))


def outbidding(rng: random.Random) -> Case:
    """A few locations, at each of which the points of the majority colour compete for partners.

    The minority points have penalty 0, so they are matched by their links first and often change
    partners.
    """
    sides: tuple[list[Point], list[Point]] = [], []
    for place in range(0, 1000 * rng.randint(4, 6), 1000):
        (few, many), count = rng.sample(sides, 2), rng.randint(1, 4)
        few += [Point((place,), 0)] * count
        many += [Point((place,), rng.randint(1, 80)) for _ in range(count + rng.randint(1, 2))]
    red, blue = map(tuple, sides)
    return Case(red, blue, omega=4, theta=rng.randint(1, 10), seed=rng.randrange(10**6))


def within_reach(rng: random.Random) -> Case:
    """Pairs that are worth matching, although each is longer than either of its penalties."""
    places = list(accumulate(rng.randint(60, 100) for _ in range(rng.randint(4, 10))))
    points = [Point((x,), rng.randint(45, 59)) for x in places]
    return Case(tuple(points[::2]), tuple(points[1::2]), omega=12, seed=rng.randrange(10**6))


ONE_BLUE_FIRST = Case(
    tuple(Point((x,), 0) for x in (-151, -40, -47, 30, -3)),
    (Point((-77,), 195), *(Point((x,), 99_999) for x in (287, 98, 85, 67, 187))),
    omega=3,
)
"""A case where a search tree reaches one blue of a class, and the other only by a local edge."""

THREE_BIDS = Case(tuple(Point((0,), p) for p in (3, 7, 12)), (Point((0,), 0),), omega=4, theta=1)
"""A case in which the only red of a class is replaced twice.

The class must not keep the dual of a red that has left it.
"""

OLD_AND_NEW = Case(
    (Point((0,), 0),) * 2, tuple(Point((0,), p) for p in (29, 26, 37)), omega=4, theta=9
)
"""A case where one path adds a local and a non-local edge to a class.

The class must take its duals from the local edge.
"""


def hard_for_duals(rng: random.Random) -> Case:
    if rng.random() < 0.3:
        return rng.choice([ONE_BLUE_FIRST, THREE_BIDS, OLD_AND_NEW])
    return rng.choice([two_camps, large_crowd, outbidding, within_reach])(rng)
