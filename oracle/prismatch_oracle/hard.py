"""Instances that bring the paper's bounds close to equality, and metrics that are not planar.

A guess for the surcharge θ is *correct* if it lies in the interval of Lemma 4. H_n is the n-th
harmonic number. `star`, `chains` and `cheap_pairs` are deterministic, with integer distances and
penalties.
"""

import math
import random
from collections.abc import Callable, Sequence
from itertools import accumulate

from prismatch.problem.instance import Instance

THETA, EPS = 2000, 0.25
"""The θ for which `cheap_pairs` and `chains` are laid out, and their default ε."""


def star(legs: int, *bounds: int) -> Instance:
    """A star whose optimal pair is often separated by the random cuts of Lemmas 25 and 3.

    The pair is a red hub and a blue at distance 1. For each L in `bounds` the star has `legs` legs,
    and leg j ends in a blue of penalty 0 at distance L/2 + j from the hub. A ball around that blue
    separates the pair at exactly one integer radius. For a single L ≥ 2 · `legs`, the decomposition
    of §6.2 with radius bound L cuts the pair with probability 2 (H_(legs+1) - 1)/L.

    The split tree cuts the pair at several levels if `bounds` are powers of two, and most often if
    they are powers of four. The optimum is 1. The doubling dimension grows like log(`legs`).

    >>> whole_distances(star(2, 8))
    [[0, 1, 4, 5], [1, 0, 5, 6], [4, 5, 0, 9], [5, 6, 9, 0]]
    """
    depths = [0, 1, *(bound // 2 + j for bound in bounds for j in range(legs))]
    penalty = 4 * max(depths)

    def distance(u: int, v: int) -> int:
        return 0 if u == v else depths[u] + depths[v]

    blue_penalty = [penalty] + [0] * (len(depths) - 2)
    return Instance([0], range(1, len(depths)), penalty, blue_penalty, distance)


def decoys(n: int) -> Instance:
    """A `star` of n ≥ 2 points for L = 4 ⌈2 H_n⌉, about the radius bound of `solve` (§6.2)."""
    return star(n - 2, 4 * math.ceil(math.fsum(2 / j for j in range(1, n + 1))))


def cheap_pairs(n: int, eps: float = EPS) -> Instance:
    """An instance on which θ causes nearly the error nθ that Lemma 9 allows.

    It has one lone red, and pairs at distance 0 whose penalties are just below θ/2. The optimum is
    the lone red's penalty, which makes `THETA` the largest correct guess for this ε. With that θ,
    no pair is matched.
    """
    lone, pairs = math.ceil(3 * n * THETA / (2 * eps)), (n - 1) // 2
    places, penalties = [THETA * i for i in range(n // 2)], [THETA // 2 - 1] * pairs
    spare = [0] * (n // 2 - pairs)
    return Instance([-2 * lone, *places[:pairs]], places, [lone, *penalties], penalties + spare)


def chains(n: int, eps: float = EPS) -> Instance:
    """Chains of alternating colours on a line, which make the augmenting paths long (Lemma 10).

    The j-th gap from the middle of a chain is θj². The gaps widen so fast that each augmenting path
    changes all pairs of its chain, in spite of θ. A chain has about √(18/ε) pairs, which makes
    `THETA` about the least correct guess of θ. The paths then have about √(18/ε) edges for each
    point.
    """
    most = math.isqrt(int(18 / eps) + 1)
    penalty, gaps = THETA * most**2, list[int]()
    for done in range(0, n // 2, most):
        pairs = min(most, n // 2 - done)
        # A middle gap below θ/2 would let the second path jump over the first pair.
        gaps += [THETA * j**2 or 2 * THETA // 3 for j in range(1 - pairs, pairs)] + [4 * penalty]
    return alternating_line(gaps[: n - 1], [penalty] * (n - n % 2) + [0] * (n % 2))


def widening_chain(pairs: int) -> Instance:
    """A chain of alternating colours that shows why Lemma 10 needs the surcharge θ.

    The gaps widen evenly from the middle outwards. Without θ, each path adds one point at either
    end and changes every pair in between, so the paths have n²/2 edges in all. The optimum pairs
    each red with the blue after it.
    """
    middle = 16 * pairs
    gaps = [middle + max(0, 2 * abs(j) - 1) for j in range(1 - pairs, pairs)]
    return alternating_line(gaps, [2 * middle] * (2 * pairs))


def misleading(n: int, factor: float, eps: float = EPS) -> Instance:
    """An instance on which the first upper bound of `solve` is `factor` times the optimum.

    `factor` must be between 2 and n/2. A group of cheap pairs makes the HST stretch the only useful
    edge, and the greedy completion of the HST's matching gives that edge's blue to the wrong red.
    The θ computed from this bound leaves the whole group unmatched, so the first run with this ε
    has a relative error of about `factor` · ε/12.
    """
    pairs, spare = divmod(n - 3, 2)
    group, cheap = [19] * pairs, [0.49 * eps * 11 * factor / (6 * n)] * pairs
    red_penalty = [1, 11 * factor - 10, *[0] * spare, *cheap]
    return Instance([0] * (2 + spare) + group, [10, *group], red_penalty, [10, *cheap])


def circle(n: int) -> Instance:
    """Points on a circle, where snapping by 2 (Lemma 22) makes the worse matching look better.

    Four reds of penalty 0 become the centres of the net. The other reds lie 2 ahead of the first
    and third centres, and the blues lie 2 behind the second and fourth. n must be a multiple of 4,
    and at least 8.
    """
    copies, length = n // 4 - 1, 398

    def distance(u: int, v: int) -> int:
        return min((u - v) % length, (v - u) % length)

    red, penalties = [0, 100, 199, 299] + [2, 201] * copies, [0] * 4 + [length] * 2 * copies
    return Instance(red, [98, 297] * copies, penalties, length, distance)


def alternating_line(gaps: Sequence[int], penalties: Sequence[int]) -> Instance:
    """Points on a line with these gaps and penalties from left to right, the first of them red."""
    places = list(accumulate(gaps, initial=0))
    return Instance(places[::2], places[1::2], penalties[::2], penalties[1::2])


def tree(n: int, rng: random.Random) -> Instance:
    """Random nodes of a binary tree of about n nodes, whose edges shrink by 2/3 at each level."""
    depth = n.bit_length()
    above = [3 ** (depth - level) * 2**level for level in range(depth + 1)]

    def distance(u: int, v: int) -> int:
        length = 0
        while u != v:  # the parent of node v is v // 2
            u, v = min(u, v), max(u, v)
            length, v = length + above[v.bit_length()], v // 2
        return length

    nodes = [rng.randrange(1, 2**depth) for _ in range(n)]
    return _with_penalties(nodes, 2 * above[-1], rng, distance)


def curve(n: int, rng: random.Random) -> Instance:
    """Random points on a closed curve in 16 dimensions: (cos kt, sin kt)/k for k = 1 to 8."""
    angles = [rng.uniform(0, math.tau) for _ in range(n)]
    waves = [(wave, k) for k in range(1, 9) for wave in (math.cos, math.sin)]
    points = [tuple(wave(k * t) / k for wave, k in waves) for t in angles]
    return _with_penalties(points, math.tau * math.sqrt(8) / max(n / 2, 1), rng)


def fractal(n: int, rng: random.Random) -> Instance:
    """Cantor dust in the unit cube, of dimension 3/2: each coordinate has digits 0, 3 in base 4."""
    points = [
        tuple(3 * int(f"{rng.getrandbits(24):b}", 4) / 4**24 for _ in range(3)) for _ in range(n)
    ]
    return _with_penalties(points, max(n / 2, 1) ** (-2 / 3), rng)


NOT_PLANAR = tree, curve, fractal

WITH_COORDINATES: dict[str, Callable[[int, random.Random], Instance]] = {
    "cheap_pairs": lambda n, _: cheap_pairs(n),
    "chains": lambda n, _: chains(n),
    "curve": curve,
    "fractal": fractal,
}
"""The families that `generate` can write, called like those of `prismatch_oracle.families`."""

HARD_FAMILIES = WITH_COORDINATES | {"decoys": lambda n, _: decoys(n), "tree": tree}


def whole_distances(instance: Instance, scale: int = 1) -> list[list[int]]:
    """The distance matrix, reds first, times `scale` and rounded up. It is still a metric."""
    points = instance.red + instance.blue
    return [[math.ceil(scale * instance.distance(u, v)) for v in points] for u in points]


def _with_penalties(
    points: Sequence[object],
    spacing: float,
    rng: random.Random,
    metric: str | Callable[[int, int], int] = "euclidean",
) -> Instance:
    """An instance whose first half is red, with penalties uniform up to 4 · `spacing`."""
    penalties, reds = [4 * spacing * rng.random() for _ in points], (len(points) + 1) // 2
    return Instance(points[:reds], points[reds:], penalties[:reds], penalties[reds:], metric)
