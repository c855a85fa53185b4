"""Generate requests for the ops that cluster points: `net`, `decomposition` and `split_tree`.

All distances are integers. L is the `bound` on the radius of a decomposition's balls.
"""

import random
from collections.abc import Iterator

from prismatch.split_tree.tree import SplitTreeBuilt
from prismatch.spread.decomposition import Decomposed
from prismatch.spread.net import NetBuilt
from prismatch_conformance.generators.shared import spaces
from prismatch_conformance.generators.shared.building import (
    Requests,
    as_request,
    make_op,
    real_request,
)
from prismatch_conformance.generators.shared.spaces import equidistant, line, nested
from prismatch_conformance.judges.partitions import Decomposition, RandomSplitTree
from prismatch_conformance.judges.snapping import MetricNet
from prismatch_conformance.pipeline import Stages
from prismatch_io.formats.fields import MAX_INTEGER, Json
from prismatch_io.formats.matrices import matrix_of


def _is_wide(request: Json) -> bool:
    """Whether the request has an integer so large that it is written as a decimal string."""
    rows = [*request["distances"], [request.get("bound", 0), request.get("radius", 0)]]
    return any(str in map(type, row) for row in rows)


def _net(distances: list[list[int]], radius: int, packing: int) -> Json:
    return as_request(distances=distances, radius=radius, packing=packing)


def _random_net(rng: random.Random, matrix: list[list[int]]) -> Json:
    """A request on `matrix` whose radius is one of its distances, or 1 less."""
    radius = max(0, rng.choice(rng.choice(matrix)) - rng.randrange(2))
    return _net(matrix, radius, rng.choice((1, 2, 2, 3)))


def _nets_of_run(stages: Stages) -> Iterator[Json]:
    """The requests for the algorithm's two nets: for snapping, and then for the decomposition."""
    for event in stages.all(NetBuilt):
        yield _net(matrix_of(event.problem), event.radius, event.packing)


_NET_MISTAKES = spaces.MISTAKES | {
    "all-centres": "Making every point a centre.",
    "open-ball": "Making a centre of a point at exactly the radius.",
    "chained": "Comparing a point with all earlier points, not with the centres.",
    "last-centre": "Comparing a point with the latest centre alone.",
    "fixed-radius": "Using a radius of 2, whatever is asked.",
    "centre-limit": "Comparing a point with only a fixed number of the first or last centres.",
}


def _net_requests() -> Requests:
    return {
        "one-point/alone": _net(line(0), 2, 2),
        "co-located/radius-zero": _net(line(0, 1, 0, 1), 0, 2),
        "all-centres/neighbours": _net(line(0, 1, 9, 10), 2, 2),
        "open-ball/tie": _net(line(0, 5, 20), 5, 1),
        "chained/steps": _net(line(*range(0, 14, 2)), 2, 2),
        "last-centre/return": _net(line(0, 30, 1, 31), 2, 2),
        "fixed-radius/hundred": _net(line(0, 7, 50, 300), 100, 2),
        "float32/one-beyond": _net(line(0, 2**30 + 1), 2**30, 2),
        "int32/large-odd": _net(line(0, 2**52 + 1, 2**53 - 1), 2**52 - 1, 2),
        "size-limit/crowd": _net(spaces.largest_metric(), 5, 2),
        "int64/far-point": _net(line(0, 2**80 + 1, 2**82), 2**80, 2),
        "centre-limit/returns": _net(line(*range(0, 788, 4), 1, 393, 785), 2, 2),
    }


NET = make_op(
    MetricNet,
    "§6.1 net",
    lambda rng: _random_net(rng, spaces.random_integers(rng)),
    _NET_MISTAKES,
    _net_requests,
    of_run=_nets_of_run,
    wide=lambda rng: _random_net(rng, spaces.wide_integers(rng)),
    is_wide=_is_wide,
)


def _split(distances: list[list[int]], bound: int, **randomness: int) -> Json:
    """A request of `decomposition`. `randomness` is a `seed` or a number of `draws`."""
    return as_request(distances=distances, bound=bound, **randomness)


def _random_split(rng: random.Random, matrix: list[list[int]]) -> Json:
    """A request on `matrix` whose L is about a quarter to all of one of its distances."""
    length = rng.choice(rng.choice(matrix))
    bound = 2 * max(1, rng.randint(length // 8, length // 2))
    return _split(matrix, bound, seed=rng.randint(0, MAX_INTEGER))


def _real_split(rng: random.Random) -> Json:
    """A request recorded from the paper's algorithm on a random instance.

    The algorithm's own L nearly always gives one cluster, so it is usually replaced by a random L.
    """
    request = real_request(rng, _splits_of_run, _is_wide)
    return request if rng.random() < 0.25 else _random_split(rng, request["distances"])


def _splits_of_run(stages: Stages) -> Iterator[Json]:
    for event in stages.all(Decomposed):
        yield _split(matrix_of(event.problem), event.bound, seed=stages.seed)


_SPLIT_MISTAKES = spaces.MISTAKES | {
    "all-centres": "Making every point a centre, without a net.",
    "coarse-net": "Taking the centres from an L/2-net.",
    "open-ball": "Leaving out a point at exactly the radius.",
    "nearest-centre": "Giving a point to its nearest centre, not to the first that reaches it.",
    "own-centre": "Letting a centre keep itself, though an earlier one reaches it.",
    "radius-range": "Drawing the radius from L/2 to L inclusive.",
    "fixed-radius": "Using one radius in every draw.",
    "short-coin": "Drawing the radius from 31 random bits, at any L.",
    "unshuffled": "Taking the centres in the order of the net.",
    "biased-coins": "A radius whose logarithm is uniform, or a shuffle that swaps with any place.",
    "shared-coins": "Drawing the radius and the order from the same random number.",
    "seed-ignored": "Starting the generator from the same state for every request.",
    "radius-ends": "Rounding the radius to nearest, or never drawing one end of its range.",
    "coarse-radius": "Drawing the radius from a few evenly spaced values.",
    "shuffle-limit": "Shuffling only a fixed number of the centres.",
    "coarse-keys": "Shuffling by a stable sort on random keys that often tie, such as bytes.",
}


def _split_requests() -> Requests:
    return {
        "one-point/alone": _split(line(0), 2, seed=0),
        "co-located/twins": _split(line(0, 9, 0, 9, 0), 2, seed=1),
        "all-centres/neighbours": _split(line(0, 1, 2, 40, 41), 32, seed=2),
        "coarse-net/steps": _split(line(0, 5, 10, 15), 16, seed=3),
        "open-ball/tie": _split(line(0, 1, 5, 6), 2, seed=4),
        "nearest-centre/pair": _split(line(0, 7), 16, seed=5),
        "own-centre/three": _split(line(0, 6, 40), 16, seed=6),
        "float32/one-beyond": _split(line(0, 2**30 + 1), 2**32, seed=7),
        "int32/large-odd": _split(line(0, 2**51 + 1, 2**53 - 1), 2**53 - 2, seed=2**53 - 1),
        "size-limit/crowd": _split(spaces.largest_metric(), 12, seed=8),
        "int64/one-beyond": _split(line(0, 2**80 + 1, 2**83), 2**82, seed=9),
        "radius-range/two-radii": _split(line(0, 2), 4, draws=60),
        "fixed-radius/pair": _split(line(0, 12), 16, draws=100),
        "short-coin/pair": _split(line(0, 2**51 + 1), 2**52, draws=100),
        "unshuffled/three": _split(line(0, 4, 8), 8, draws=80),
        "biased-coins/row": _split(line(*range(0, 1200, 100)), 256, draws=5000),
        "shared-coins/three": _split(line(0, 40, 80), 64, draws=400),
        "seed-ignored/three": _split(line(0, 9, 18), 16, draws=100),
        "radius-ends/two-radii": _split(line(0, 3), 4, draws=800),
        "coarse-radius/pair": _split(line(0, 3 * 2**38), 2**40, draws=100),
        "shuffle-limit/crowd": _split(equidistant(spaces.REAL_POINTS, 2), 2, draws=12),
        "coarse-keys/crowd": _split(equidistant(spaces.REAL_POINTS, 2), 2, draws=80),
    }


DECOMPOSITION = make_op(
    Decomposition,
    "§6.2 decomposition",
    lambda rng: _random_split(rng, spaces.random_integers(rng, 50)),
    _SPLIT_MISTAKES,
    _split_requests,
    of_run=_splits_of_run,
    real=_real_split,
    hard=lambda rng: _split(*spaces.hard_integers(rng), seed=rng.randint(0, MAX_INTEGER)),
    wide=lambda rng: _random_split(rng, spaces.wide_integers(rng)),
    is_wide=_is_wide,
)


def _tree(distances: list[list[int]], **randomness: int) -> Json:
    return as_request(distances=distances, **randomness)


def _trees_of_run(stages: Stages) -> Iterator[Json]:
    for event in stages.all(SplitTreeBuilt):
        yield _tree(matrix_of(event.problem), seed=stages.seed)


_TREE_MISTAKES = _SPLIT_MISTAKES | {
    "height-from-spread": "Taking the height from the spread, not from the diameter.",
    "fixed-height": "Returning the same number of levels for every metric.",
    "not-nested": "Decomposing all points at each level, not each cluster of the level above.",
    "double-bound": "Splitting level i with L = 2^(i+1).",
    "half-bound": "Splitting level i with L = 2^(i-1).",
    "singletons": "Splitting the root into its locations at once.",
    "fixed-radius": "Using the same share of L as the radius in every split.",
    "biased-radius": "Drawing a radius whose logarithm is uniform.",
    "short-coin": "Drawing the radius from 31 random bits, at any level.",
    "bad-shuffle": "Swapping each centre with any centre, or never with itself.",
    "shared-radius": "Drawing one share of L as the radius for all levels, or for all of a level.",
    "shared-order": "Drawing one order of the points for all levels.",
    "depth-limit": "Using a fixed radius from some depth on.",
    "peaked-radius": "Drawing the radius as the mean of two.",
}


def _tree_requests() -> Requests:
    def eight(figure: list[list[int]], apart: int) -> list[list[int]]:
        """Eight copies of the metric `figure`, far enough `apart` to be split independently."""
        return nested(equidistant(8, apart), figure)

    star = [[0, 1, 1, 1], [1, 0, 2, 2], [1, 2, 0, 2], [1, 2, 2, 0]]
    deep = [[0, 6, 2**52], [6, 0, 2**52], [2**52, 2**52, 0]]
    opposites = [[(u != v) + (u ^ v == 1) for v in range(32)] for u in range(32)]
    return {
        "one-point/alone": _tree(line(0), seed=0),
        "co-located/one-location": _tree(line(0, 0, 0), seed=1),
        "co-located/twins": _tree(line(0, 1, 0, 7, 7), seed=2),
        "height-from-spread/pair": _tree(line(0, 1000), seed=3),
        "fixed-height/pair": _tree(line(0, 1), seed=4),
        "not-nested/row": _tree(line(*range(0, 200, 5)), seed=5),
        "double-bound/row": _tree(line(*range(40)), seed=6),
        "half-bound/powers": _tree(line(0, 1, 100, 104, 1000, 1016), seed=7),
        "singletons/two-pairs": _tree(line(0, 1, 500, 501), seed=8),
        "open-ball/tie": _tree(line(0, 1, 8, 9), seed=9),
        "int32/large-odd": _tree(line(0, 1, 2**32 + 1, 2**53 - 1), seed=2**53 - 1),
        "size-limit/crowd": _tree(spaces.largest_metric(), seed=11),
        "int64/far-pair": _tree(line(0, 1, 2**64 + 1, 2**80 + 1), seed=12),
        "fixed-radius/pair": _tree(line(0, 6), draws=200),
        "biased-radius/pairs": _tree(eight(line(0, 23), 64), draws=800),
        "short-coin/pair": _tree(line(0, 3 * 2**39 + 1), draws=200),
        "unshuffled/three": _tree(line(0, 1, 2), draws=80),
        "bad-shuffle/stars": _tree(eight(star, 4), draws=2600),
        "shared-radius/two-scales": _tree(nested(line(0, 48), line(0, 3)), draws=240),
        "shared-order/two-scales": _tree(nested(line(0, 16, 32), line(0, 1, 2)), draws=900),
        "seed-ignored/pair": _tree(line(0, 3), draws=200),
        "depth-limit/far-point": _tree(deep, draws=130),
        "shuffle-limit/opposites": _tree(opposites, draws=160),
        "peaked-radius/pairs": _tree(eight(line(0, 20), 64), draws=280),
        "radius-ends/pairs": _tree(eight(line(0, 3), 8), draws=120),
        "coarse-radius/pairs": _tree(eight(line(0, 31), 64), draws=130),
    }


SPLIT_TREE = make_op(
    RandomSplitTree,
    "§3.2 split tree",
    lambda rng: _tree(spaces.random_integers(rng), seed=rng.randint(0, MAX_INTEGER)),
    _TREE_MISTAKES,
    _tree_requests,
    of_run=_trees_of_run,
    hard=lambda rng: _tree(spaces.hard_integers(rng)[0], seed=rng.randint(0, MAX_INTEGER)),
    wide=lambda rng: _tree(spaces.wide_integers(rng), seed=rng.randint(0, MAX_INTEGER)),
    is_wide=_is_wide,
)
