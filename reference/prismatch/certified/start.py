"""What the method starts from: some feasible answer, and candidate edges at every scale."""

import random
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from prismatch.certified.balls import Ball, BallTree
from prismatch.certified.space import BLUE, RED, Space
from prismatch.problem.indexed import Pair

NEAREST = 12
"""Each blue starts with edges to about this many of its nearest reds."""

SURROUNDINGS = 4
"""A ball looks among the reds nearest its centre: its own number, and this many for each blue."""


def first_answer(space: Space, tree: BallTree) -> list[Pair]:
    """A matching of finite cost, if there is one. O(n log n) time.

    It takes the smaller colour and as many of the dearest points of the other, and pairs them
    off: equal points first, the rest in the smallest ball that holds a partner.
    """
    count, penalties = min(map(len, space.sides)), space.penalties
    reds, blues = (sorted(side, key=penalties.__getitem__)[::-1][:count] for side in space.sides)
    blues_at = space.by_site(blues)
    pairs = [(r, twins.pop()) for r in reds if (twins := blues_at.get(space.site[r]))]
    waiting = {*reds, *blues}.difference(*pairs)

    def left_over(ball: Ball) -> list[list[int]]:
        if ball.children:
            parts = list(map(left_over, ball.children))
            left = [[u for part in parts for u in part[colour]] for colour in (RED, BLUE)]
        else:
            left = [[u for u in tree.members(ball, c) if u in waiting] for c in (RED, BLUE)]
        while left[RED] and left[BLUE]:
            pairs.append((left[RED].pop(), left[BLUE].pop()))
        return left

    left_over(tree.root)
    return [(r, b) for r, b in pairs if space.length(r, b) <= penalties[r] + penalties[b]]


def near_edges(space: Space, tree: BallTree, ball: Ball, reds: list[int]) -> Iterator[Pair]:
    """Edges from each blue of the ball to reds that are nearly its nearest. O(n log² n) time."""
    if not (blues := tree.members(ball, BLUE)) or ball.radius == 0:
        return  # equal blues would all choose the same few reds
    wanted = len(tree.members(ball, RED)) + SURROUNDINGS * len(blues) + 2 * NEAREST
    reds = _nearest(space, ball.centre, reds, space.locate(reds), wanted)
    for child in ball.children:
        yield from near_edges(space, tree, child, reds)
    if not ball.children:
        places = space.locate(reds)
        for b in blues:
            yield from zip(repeat(b), _nearest(space, space.points[b], reds, places, NEAREST))


def _nearest(
    space: Space, place: Any, members: list[int], places: list[Any], count: int
) -> list[int]:
    lengths = list(map(space.metric, repeat(place), places))
    return [members[i] for i in sorted(range(len(members)), key=lengths.__getitem__)[:count]]


def random_edges(tree: BallTree, ball: Ball, rng: random.Random) -> Iterator[Pair]:
    """A random pairing inside each ball, so that there are edges at every scale."""
    fewer, more = sorted((tree.members(ball, RED), tree.members(ball, BLUE)), key=len)
    yield from zip(fewer, rng.sample(more, len(fewer)), strict=True)
    for child in ball.children:
        yield from random_edges(tree, child, rng)
