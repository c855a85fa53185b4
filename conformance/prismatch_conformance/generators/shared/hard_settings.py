"""Requests that test exact arithmetic, a large ω or θ, many points, long paths and ties.

Each is a *setting*: the distances, the penalties, a split tree, ω and θ. A setting is *wide* if its
costs in ticks may reach 2^53. Changing the random choices here changes the test vectors.
"""

import random
from itertools import combinations

from prismatch_conformance.generators.shared.settings import grid_tree, setting
from prismatch_conformance.generators.shared.spaces import equidistant, grid_points, line, manhattan
from prismatch_conformance.setting import MAX_POINTS
from prismatch_io.formats.fields import Json


def close_call(rng: random.Random, bits: int) -> Json:
    """Two reds and two blues, whose edges and links all cost nearly the same, about 2^bits ticks.

    At 50 bits the setting is not wide, and with any more it is.
    """
    height = bits - 1
    distances = [[0] * 4 for _ in range(4)]
    for u, v in combinations(range(4), 2):
        distances[u][v] = distances[v][u] = 2**height - rng.randint(2, 9)
    penalties = [2**height - rng.randint(1, 3) for _ in distances]
    return setting(2, distances, penalties, _flat_tree(4, height), theta=1, omega=2)


def deep_classes(rng: random.Random, omega: int) -> Json:
    """Four red-blue pairs of length 1, whose classes change if a port uses a slightly wrong ω.

    The ends of each pair first share a cluster at level ω + 1, so the classes are decided at level
    1. There, exactly two pairs have the same red cluster and the same blue cluster. At level 2 all
    four pairs do, and at level 0 no two do. The setting is not wide for ω up to 45.
    """
    twins = rng.sample(range(4), 2)
    distances = [[0 if u == v else 1 if abs(u - v) == 4 else 2 for v in range(8)] for u in range(8)]
    joined = [v - v % 4 + twins[0] if v % 4 in twins else v for v in range(8)]
    tree = [list(range(8)), joined, *[[0] * 4 + [4] * 4] * (omega - 1), [0] * 8]
    penalties = [rng.randint(8, 15) for _ in distances]
    return setting(4, distances, penalties, tree, omega=omega, theta=1)


def finest_classes(rng: random.Random, omega: int) -> Json:
    """Like `deep_classes`, but a pair's ends meet at level ω, so each pair is a class of its own.

    A port may compute the margin of the split-tree distance, in ticks, from the product 2^(ω − 2) ·
    2^(level + 2). At ω = 31 that product is 2^62, the largest power of two in a signed 64-bit
    integer.
    """
    return deep_classes(rng, omega - 1) | {"omega": omega}


def colliding_keys(rng: random.Random) -> Json:
    """A setting in which two classes get the same key if a port stores its keys in 16 bits.

    The key of a class is assumed to be (level · n + U) · n + V, where U and V represent its red and
    its blue cluster. The keys of the two matched pairs differ by exactly 2^16. One more point lies
    farther away, so that the run has a search left after both pairs are matched.
    """
    n, height, last = 52, 25, 25
    red, blue = rng.randrange(13), rng.randrange(26, 36)
    distances = [[(u != v) * (1 + (last in (u, v))) for v in range(n)] for u in range(n)]
    penalties = [9 * (v in (red, blue, red + 12, blue + 16, last)) for v in range(n)]
    joined = [red if v == blue else v for v in range(n)]
    tree = [list(range(n)), *[joined] * (height - 1), [0] * n]
    return setting(n // 2, distances, penalties, tree, theta=1, omega=height)


def large_theta(rng: random.Random, bits: int) -> Json:
    """A setting whose θ has `bits` bits, and whose paths change if θ is slightly wrong.

    Each colour has two points. The link of one costs a tick less than every geometric edge, and the
    link of the other costs a tick more.
    """
    theta = 2 * rng.randrange(2 ** (bits - 2), 2 ** (bits - 1))
    penalties = [theta // 2 + 1, theta // 2 + 2] * 2
    return setting(2, equidistant(4, 1), penalties, _flat_tree(4, 1), theta=theta, omega=2)


def long_chain(rng: random.Random, n: int) -> Json:
    """A setting whose last augmenting path visits all n points.

    The colours alternate on a line, with gaps of 2 and 1. The points are numbered at random, so
    that Bellman-Ford needs many passes over the edges to find the path.
    """
    reds, blues = (rng.sample(range(first, 3 * n // 2, 3), n // 2) for first in (0, 2))
    distances, height = line(*reds, *blues), (3 * n // 2).bit_length()
    return setting(n // 2, distances, [9 * n] * n, _flat_tree(n, height), theta=1, omega=height + 2)


def small_grid(rng: random.Random) -> Json:
    """A setting of `MAX_POINTS` points, on a grid so small that edges tie and share classes."""
    points = grid_points(rng, MAX_POINTS, 12)
    penalties, reds = [rng.randint(1, 40) for _ in points], MAX_POINTS // 2 + 3
    return setting(reds, manhattan(points), penalties, grid_tree(points, rng), omega=2, theta=1)


def forks(rng: random.Random, copies: int = 5) -> Json:
    """A setting made of copies of a gadget with two equally cheap routes to one link.

    A faulty port may reach the link by one route and return by the other. Each route starts at a
    point that is matched late, and runs through a pair of its own to a pair that both routes share.
    The link is at the far end of the shared pair, which has the only low penalty. The points are
    numbered at random, so that no tie-breaking rule always hides the mistake.
    """
    places = [0, 1, 3, 4, 8, 3, 4, 8]
    routes = [0, 0, 1, 1, 1, 2, 2, 2]
    is_red = [False, True, False, True, False, False, True, False]
    points = [(copy, role) for copy in range(copies) for role in range(8)]
    rng.shuffle(points)
    swapped = rng.random() < 0.5
    points.sort(key=lambda point: is_red[point[1]] == swapped)

    def apart(u: int, v: int) -> int:
        by_the_fork = {routes[u], routes[v]} == {1, 2}
        return 3 * (places[u] + places[v] - 2 if by_the_fork else abs(places[u] - places[v]))

    distances = [[apart(u, v) if c == d else 512 for d, v in points] for c, u in points]
    penalties = [100 if role else 30 for _, role in points]
    red_count = copies * is_red.count(not swapped)
    return setting(red_count, distances, penalties, _flat_tree(len(points), 9), theta=1, omega=11)


def _flat_tree(n: int, height: int) -> list[list[int]]:
    """A split tree in which points share only the root, so every distance gets the same margin."""
    return [*[list(range(n))] * height, [0] * n]
