"""What the method starts from: some feasible answer, and candidate edges at every scale."""

import random
from collections.abc import Iterator
from itertools import product

from prismatch.certified.balls import Ball, BallTree
from prismatch.certified.space import BLUE, RED, Space
from prismatch.problem.indexed import Pair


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
            first, second = map(left_over, ball.children)
            left = [first[colour] + second[colour] for colour in (RED, BLUE)]
        else:
            left = [[u for u in tree.members(ball, c) if u in waiting] for c in (RED, BLUE)]
        while left[RED] and left[BLUE]:
            pairs.append((left[RED].pop(), left[BLUE].pop()))
        return left

    left_over(tree.root)
    return [(r, b) for r, b in pairs if space.length(r, b) <= penalties[r] + penalties[b]]


def first_edges(tree: BallTree, ball: Ball, rng: random.Random) -> Iterator[Pair]:
    """All pairs inside each leaf, and a random pairing inside the balls of every other height."""
    reds, blues = tree.members(ball, RED), tree.members(ball, BLUE)
    if not ball.children:
        yield from product(reds, blues)
    elif ball.height % 2:
        fewer, more = sorted((reds, blues), key=len)
        yield from zip(fewer, rng.sample(more, len(fewer)), strict=True)
    for child in ball.children:
        yield from first_edges(tree, child, rng)
