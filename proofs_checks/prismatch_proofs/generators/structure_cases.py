"""Cases for the data structure of §5."""

import random
from dataclasses import replace

from prismatch.split_tree.distance import refinement_depth
from prismatch.theorem.parameters import PRISM_SHARE
from prismatch_proofs.case import Case, Point


def stepping_stones(rng: random.Random, stride: int = 1, blur: int = 0) -> Case:
    """Groups of pairs on a line. Each group forms a class that the last path has to cross.

    The path starts at a blue point of high penalty to the left of all groups. It ends at a red
    point on their right, or at the link of the one blue of low penalty. It tends to enter a group
    by one pair and leave by another. `stride` stretches the line, and each point of a group is
    displaced by up to `blur`.
    """
    red, blue, x = [], [Point((0,), 10_000)], 0
    for _ in range(rng.randint(1, 3)):
        x, width = x + stride * rng.randint(14, 20), stride * rng.randint(5, 8)
        for _ in range(rng.randint(2, 3)):
            red.append(Point((x + rng.randint(0, blur),), rng.randint(2000, 3000)))
            blue.append(Point((x + width + rng.randint(0, blur),), rng.randint(2000, 3000)))
        x += width
    if rng.random() < 0.2:
        red.append(Point((x + stride * rng.randint(14, 20),), 10_000))
    else:
        blue[-1] = blue[-1]._replace(penalty=stride * rng.randint(30, 60))
    return _case(rng, red, blue, omega=rng.randint(6, 9))


def blurred_stones(rng: random.Random) -> Case:
    """A `stepping_stones` case whose groups have several locations, which its small ω merges."""
    return replace(stepping_stones(rng, stride=16, blur=1), omega=rng.randint(4, 5))


def at_the_default_omega(case: Case) -> Case:
    """The case with Theorem 1's ω for its ε. Only co-located points then share a class."""
    height = case.prism_graph().distance.tree.height
    omega = refinement_depth(len(case.points), height, PRISM_SHARE * case.exact_eps)
    return replace(case, omega=omega)


def regretted_penalties(rng: random.Random) -> Case:
    """Points that first pay a low penalty, and are later matched to points of high penalty."""

    def some(least: int, most: int) -> list[Point]:
        return [
            Point((rng.randrange(40), rng.randrange(40)), rng.randint(least, most))
            for _ in range(rng.randint(1, 5))
        ]

    red, blue = some(0, 2) + some(0, 30), some(2000, 3000)
    if rng.random() < 0.5:  # co-located reds, of which the highest penalty should be matched
        red += [red[0]._replace(penalty=rng.randint(0, 9)) for _ in range(3)]
    return _case(rng, red, blue, omega=rng.randint(2, 6))


def throng(rng: random.Random) -> Case:
    """A case with far more points than subclusters: 30 to 40 points at one or two locations."""
    spots = [(0,), (rng.choice([0, 1, 9]),)]
    points = [Point(rng.choice(spots), rng.randint(0, 20)) for _ in range(rng.randint(30, 40))]
    reds = rng.randint(10, 20)
    return _case(rng, points[:reds], points[reds:], omega=rng.randint(1, 6))


def _case(rng: random.Random, red: list[Point], blue: list[Point], omega: int) -> Case:
    """A case of these points. Half of the time the colours are swapped, to test both layers."""
    if rng.random() < 0.5:
        red, blue = blue, red
    theta, seed = rng.randint(1, 5), rng.randrange(10**6)
    return Case(tuple(red), tuple(blue), omega=omega, theta=theta, seed=seed)
