"""The op `tree_matching`, with its random requests and its test vectors."""

import math
import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from prismatch.spread.estimate import TreeEstimated
from prismatch_conformance.generators.shared import building
from prismatch_conformance.generators.shared.building import Requests, as_request, make_op, seeded
from prismatch_conformance.generators.shared.smaller import with_item
from prismatch_conformance.judges.tree_matching import MAX_NODES, TreeMatching
from prismatch_conformance.pipeline import Stages, grid_run
from prismatch_io.formats.fields import Json, written

Length = Callable[[], int]

MAX_LENGTH = 2**32
"""The largest edge length or penalty in a request that is sent without `--wide`.

It keeps every cost in the dynamic program of Appendix A below 2^53.
"""


def fuzz(rng: random.Random) -> Json:
    """A random request, with its nodes in any order. data/stages.json is made from these."""
    nodes = list(range(rng.randint(1, 9)))
    rng.shuffle(nodes)
    parent = {node: rng.choice(nodes[:index]) for index, node in enumerate(nodes) if index}
    scale = rng.choice((1, 1, 1, 2**27))

    def points() -> list[list[int]]:
        return [[rng.choice(nodes), rng.randrange(13) * scale] for _ in range(rng.randint(0, 8))]

    return {
        "parents": [parent.get(node) for node in sorted(nodes)],
        "weights": [rng.randrange(7) * scale for _ in nodes],
        "red": points(),
        "blue": points(),
    }


def simpler(request: Json) -> Iterator[Json]:
    for colour in "red", "blue":
        for index in range(len(points := request[colour])):
            yield request | {colour: points[:index] + points[index + 1 :]}
    for node, parent in enumerate(request["parents"]):
        if parent is not None:
            yield _contracted(request, node)
    for node, weight in enumerate(weights := request["weights"]):
        if weight:
            yield request | {"weights": with_item(weights, node, written(int(weight) // 2))}
    if any(penalty for _, penalty in request["red"] + request["blue"]):
        yield request | {
            c: [[v, written(int(p) // 2)] for v, p in request[c]] for c in ("red", "blue")
        }


def _contracted(request: Json, node: int) -> Json:
    """The request without `node`, whose children and points move to its parent."""
    kept = [v for v in range(len(request["parents"])) if v != node]
    renamed = {v: index for index, v in enumerate(kept)}
    renamed[node] = renamed[request["parents"][node]]
    return {
        "parents": [renamed.get(request["parents"][v]) for v in kept],
        "weights": [request["weights"][v] for v in kept],
    } | {c: [[renamed[v], penalty] for v, penalty in request[c]] for c in ("red", "blue")}


def is_wide(request: Json) -> bool:
    tree = TreeMatching(request)
    return max([*tree.weights, *(penalty for _, penalty in tree.red + tree.blue)]) > MAX_LENGTH


def trees_of_run(stages: Stages) -> Iterator[Json]:
    """Yield requests for the HSTs built before and after snapping, scaled to integer lengths."""
    for event in stages.all(TreeEstimated):
        weights, reds = event.hst.edge_weights(), event.problem.red_count
        if len(weights) <= MAX_NODES:
            penalties = list(map(Fraction, event.problem.penalties))
            units = math.lcm(*(length.denominator for length in weights + penalties))
            points = [[v, int(penalty * units)] for v, penalty in enumerate(penalties)]
            tree = {"parents": event.hst.parents, "weights": [int(w * units) for w in weights]}
            yield written(tree | {"red": points[:reds], "blue": points[reds:]})


def _snapped_tree(stages: Stages) -> list[Json]:
    """A list of at most one request, for the HST that the algorithm builds after snapping."""
    return list(trees_of_run(stages))[-1:]


def _tree(rng: random.Random, nodes: int, points: int, weight: Length, penalty: Length) -> Json:
    """A random tree with `points` points of each colour."""
    parents = [None, *(rng.randrange(node) for node in range(1, nodes))]
    weights = [weight() for _ in parents]
    placed = [[rng.randrange(nodes), penalty()] for _ in range(2 * points)]
    return as_request(parents=parents, weights=weights, red=placed[:points], blue=placed[points:])


def random_tree(rng: random.Random, nodes: int, points: int, longest: int) -> Json:
    """A random tree with lengths up to `longest`, random to the last bit so that rounding shows."""
    weight = partial(rng.randint, 0, longest // 2)
    return _tree(rng, nodes, points, weight, partial(rng.randint, longest // 2, longest))


def wide_tree(rng: random.Random) -> Json:
    return random_tree(rng, rng.randint(2, 40), rng.randint(1, 30), 2 ** rng.randint(56, 110))


def close_tree(rng: random.Random, unit: int) -> Json:
    """A random tree with near-ties: each length is just above a small multiple of `unit`.

    Appendix A sorts sums of lengths, called slopes. Here their last bits decide the order.
    """

    def length() -> int:
        return rng.randint(1, 3) * unit + rng.randrange(8)

    return _tree(rng, 60, 60, length, length)


_SEEDS = {
    "one-point-a-node": (0, 1),
    "leaves-only": (3, 5),
    "empty-side": (4, 8),
    "two-children": (7, 11),
    "edge-paid-once": (21, 27),
    "signed-flow": (9, 13),
    "root-is-zero": (14, 15),
    "int32": (10, 17),
}

_MISTAKES = {
    "one-point-a-node": "Keeping one point for each node, where several share it.",
    "leaves-only": "Overlooking the points on inner nodes.",
    "empty-side": "Returning 0 when one colour has no points, without the other's penalties.",
    "two-children": "Taking the tree to be binary.",
    "edge-paid-once": "Paying for an edge once, however many pairs cross it.",
    "signed-flow": "Charging an edge k times its length, not |k| times.",
    "root-is-zero": "Taking node 0 to be the root.",
    "int32": "Summing costs in signed 32-bit integers.",
    "int16": "Summing costs in 16 bits.",
    "float32": "Summing costs in single precision.",
    "uint32": "Summing costs in unsigned 32-bit integers.",
    "size-limit": "Making room for fewer than 1,000 nodes.",
    "equal-slopes": "Recovering the pairs by a slope's value, not its place.",
    "float64": "Summing costs from 2^53 on in doubles.",
    "int64": "Summing costs from 2^63 on in 64 bits.",
    "float32-slopes": "Comparing exact slopes in single precision.",
    "float64-slopes": "Comparing exact slopes as doubles.",
}


def _requests() -> Requests:
    def drawn(mistake: str, size: int, longest: int, *seeds: int) -> Requests:
        make = partial(random_tree, nodes=size, points=size, longest=longest)
        return seeded(f"{mistake}/{size}-nodes-{longest.bit_length()}-bits", make, *seeds)

    return {
        "int16/real-60-eps-0.5-seed-0": _snapped_tree(grid_run(random.Random(0), 60, 0.5))[0],
        "int16/real-200-eps-0.1-seed-0": _snapped_tree(grid_run(random.Random(0), 200, 0.1))[0],
        **drawn("float32", 12, MAX_LENGTH, 0, 1),
        **drawn("uint32", 12, MAX_LENGTH, 2),
        **drawn("size-limit", MAX_NODES, MAX_LENGTH, 0),
        **drawn("equal-slopes", 12, 2, 0, 6),
        **drawn("float64", 12, 2**56, 0),
        **drawn("int64", 12, 2**110, 0),
        "float32-slopes/close-30-bits-seed-0": close_tree(random.Random(0), 2**30),
        "float64-slopes/close-60-bits-seed-0": close_tree(random.Random(0), 2**60),
    }


OP = make_op(
    TreeMatching,
    "Appendix A matching on a tree",
    fuzz,
    _MISTAKES,
    _requests,
    {"stages.json": lambda: building.exposing(fuzz, _SEEDS)},
    simpler=simpler,
    real=lambda rng: building.real_request(rng, _snapped_tree, is_wide),
    wide=wide_tree,
    of_run=trees_of_run,
    is_wide=is_wide,
)
