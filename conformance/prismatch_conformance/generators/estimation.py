"""Generate requests for the ops of §6.1 on doubles: `spanner`, `hst`, `estimate` and `scaling`."""

import random
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations

from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.hst import HstBuilt
from prismatch.spread.scaling import C, Scaled
from prismatch.spread.spanner import SpannerBuilt
from prismatch_conformance.generators.shared import spaces
from prismatch_conformance.generators.shared.building import Requests, make_op
from prismatch_conformance.generators.shared.spaces import line, times
from prismatch_conformance.judges.estimate import Estimate, GraphHst, Spanner
from prismatch_conformance.judges.snapping import Scaling
from prismatch_conformance.pipeline import Stages
from prismatch_io.formats.fields import MAX_INTEGER, Json
from prismatch_io.formats.matrices import matrix_of


def _in_doubles(lengths: Iterable[float]) -> bool:
    """Whether doubles represent the lengths exactly. Scaled lengths may be too large for that."""
    return all(isinstance(length, float) or length <= MAX_INTEGER for length in lengths)


def _random_spanner(rng: random.Random) -> Json:
    """A random request for a spanner.

    One in ten has nested groups of points, on which the judge limits the number of edges. It has
    enough points that the complete graph exceeds the limit.
    """
    if rng.random() >= 0.1:
        return {"distances": spaces.random_doubles(rng)}
    places = _nested_places(rng, rng.randint(40, 56), 2**50)
    return {"distances": line(*rng.sample(places, len(places)))}


def _nested_places(rng: random.Random, n: int, width: int) -> list[int]:
    if n == 1:
        return [0]
    k = rng.randint((n + 2) // 3, 2 * n // 3)
    near, far = (_nested_places(rng, m, width // rng.randint(20, 24)) for m in (k, n - k))
    return [*near, *(width + x for x in far)]


def _spanners_of_run(stages: Stages) -> Iterator[Json]:
    for event in stages.all(SpannerBuilt):
        if _in_doubles(map(max, distances := matrix_of(event.problem))):
            yield {"distances": distances}


_SPANNER_MISTAKES = spaces.MISTAKES | {
    "spanning-tree": "Returning a minimum spanning tree.",
    "stretch": "Allowing a stretch a little above 2.",
    "nearest-neighbours": "Joining each point to a few nearest ones, which leaves groups apart.",
    "dense": "Returning the complete graph.",
    "degree-limit": "Limiting the degree, though a hub may need an edge to every point.",
}


def _spanner_requests() -> Requests:
    def ring(n: int) -> list[list[int]]:
        return [[min(d, n - d) for d in row] for row in line(*range(n))]

    def in_triangles(u: int, v: int, long: float = 1 + 2**-25) -> float:
        """The distance between corners u and v of three triangles that lie far apart.

        One side of each triangle is slightly shorter, and a 2-spanner must include it.
        """
        is_short = (u + v) % 3 == u // 3
        return 4 * long if u // 3 != v // 3 else (u != v) * (1 if is_short else long)

    # Points 100 and 101 are hubs. One would connect the rest, but both need edges to them all.
    spokes = [{100: 2, 101: 3}.get(v, 0) for v in range(spaces.REAL_POINTS)]
    hubs = [[(u != v) * (a + b or 4) for v, b in enumerate(spokes)] for u, a in enumerate(spokes)]
    halves = [[(u != v) * 16 ** (u ^ v).bit_length() // 16 for v in range(96)] for u in range(96)]
    metrics = {
        "one-point/alone": line(0),
        "co-located/twins": line(0, 5, 0, 5, 0, 9),
        "spanning-tree/ring": ring(8),
        "stretch/arch": [[1.499 if d > 2 else d for d in row] for row in line(0, 1, 2, 3)],
        "nearest-neighbours/crowds": line(*range(20), *range(900, 920)),
        "dense/halves": halves,
        "float32/near-ties": [[in_triangles(u, v) for v in range(9)] for u in range(9)],
        "float32/tiny": times(1e-60, ring(7)),
        "int32/large-odd": [[d and d * 2**51 + 1 for d in row] for row in ring(7)],
        "size-limit/crowd": spaces.largest_metric(),
        "degree-limit/two-hubs": hubs,
    }
    return {key: {"distances": distances} for key, distances in metrics.items()}


SPANNER = make_op(
    Spanner,
    "§6.1 spanner",
    _random_spanner,
    _SPANNER_MISTAKES,
    _spanner_requests,
    of_run=_spanners_of_run,
)


def _random_graph(rng: random.Random) -> Json:
    """A random connected graph. An edge may be longer than another path between its ends."""
    n, unit = rng.randint(1, 12), rng.choice((1, 1, 0.1, 1e-60, 1e60))
    nodes, longest = rng.sample(range(n), n), rng.choice((3, 100, 2**53))
    ends = [(v, rng.choice(nodes[:index])) for index, v in enumerate(nodes) if index]
    ends += [pair for pair in combinations(nodes, 2) if rng.random() < 0.2]
    rng.shuffle(ends)
    return {"size": n, "edges": [[u, v, unit * rng.randrange(longest)] for u, v in ends]}


def _contractions(request: Json) -> Iterator[Json]:
    """Yield the graph with one edge contracted, for each edge. Each result is still connected."""
    size, edges = (graph := GraphHst(request)).size, graph.edges
    for gone, stays, _ in edges:
        name = [v - (v > gone) for v in range(size)]
        name[gone] = name[stays]
        kept = [[name[u], name[v], length] for u, v, length in edges if name[u] != name[v]]
        yield {"size": size - 1, "edges": kept}


def _graphs_of_run(stages: Stages) -> Iterator[Json]:
    for event in stages.all(HstBuilt):
        if _in_doubles(length for _, _, length in event.edges):
            yield {"size": event.size, "edges": list(map(list, event.edges))}


_HST_MISTAKES = spaces.MISTAKES | {
    "edge-label": "Labelling a merge with its edge's length, which a path inside it exceeds.",
    "one-too-many": "Labelling a merge of k points with k times its edge, not k - 1 times.",
    "unsorted": "Merging in the order in which the edges are given.",
    "parallel-edges": "Keeping the last edge between two points, not the shortest.",
    "count-limit": "Limiting the count of points by which a merge's edge is multiplied.",
}


def _hst_requests() -> Requests:
    def path(*lengths: float) -> Json:
        return {"size": len(lengths) + 1, "edges": [[v, v + 1, w] for v, w in enumerate(lengths)]}

    rng, n = random.Random(200), spaces.REAL_POINTS
    edges = [[v, rng.randrange(v), rng.randrange(1, 999)] for v in [*range(1, n)] * 3]
    return {
        "one-point/alone": path(),
        "co-located/twins": path(0, 4, 0, 0),
        "edge-label/path": path(3, 3, 3, 3),
        "one-too-many/path": path(2, 2, 2),
        "unsorted/triangle": {"size": 3, "edges": [[0, 1, 50], [1, 2, 40], [2, 0, 1]]},
        "parallel-edges/pair": {"size": 2, "edges": [[0, 1, 7], [1, 0, 2], [0, 1, 9]]},
        "float32/tenth": path(0.1),
        "float32/range": path(1e-60, 1, 1e60),
        "int32/large-odd": path(2**53 - 1, 2**53 - 3, 2**52 + 1),
        "size-limit/crowd": {"size": n, "edges": edges},
        "count-limit/path": path(*[3] * (n - 1)),
    }


HST = make_op(
    GraphHst,
    "§6.1 HST",
    _random_graph,
    _HST_MISTAKES,
    _hst_requests,
    of_run=_graphs_of_run,
    simpler=_contractions,
)


def _estimate(red_count: int, distances: object, penalties: object) -> Json:
    return {"red_count": red_count, "distances": distances, "penalties": penalties}


def _random_estimate(rng: random.Random) -> Json:
    matrix = spaces.random_doubles(rng)
    return _estimate(rng.randint(0, len(matrix)), matrix, spaces.random_penalties(rng, matrix))


def _estimates_of_run(stages: Stages) -> Iterator[Json]:
    for event in stages.all(TreeEstimated):
        distances, penalties = matrix_of(event.problem), list(event.problem.penalties)
        if _in_doubles(map(max, [*distances, penalties])):
            yield _estimate(event.problem.red_count, distances, penalties)


_ESTIMATE_MISTAKES = spaces.MISTAKES | {
    "divisor": "Dividing the tree's optimum by 2n, not by 2(n - 1).",
    "whole-rise": "Weighing a tree edge by the whole difference of its labels, not by half.",
    "true-optimum": "Giving the optimum under d, not that on the tree.",
    "empty-side": "Returning 0 when one colour has no points.",
    "halved-integers": "Halving the difference of two labels in integers.",
}


def _estimate_requests() -> Requests:
    rng, crowd = random.Random(200), spaces.largest_metric()
    odd = [2**53 - 1, 2**53 - 3, 2**52 + 1]
    return {
        "one-point/alone": _estimate(1, line(0), [6]),
        "co-located/optimum-zero": _estimate(2, line(0, 7, 7, 0), [3, 4, 5, 6]),
        "divisor/three": _estimate(1, line(0, 2, 9), [8, 8, 3]),
        "whole-rise/pair": _estimate(1, line(0, 4), [9, 9]),
        "true-optimum/interleaved": _estimate(3, line(0, 21, 44, 10, 32, 57), [900] * 6),
        "empty-side/no-reds": _estimate(0, line(0, 1, 5), [2, 3, 4]),
        "empty-side/no-blues": _estimate(2, line(0, 3), [2, 7]),
        "halved-integers/pair": _estimate(1, line(0, 3), [9, 9]),
        "float32/tenths": _estimate(1, line(0, 0.7, 9), [0.9, 1.1, 0.1]),
        "float32/tiny": _estimate(2, times(1e-60, line(0, 7, 1, 9)), [3e-59, 1e-60, 2e-59, 7e-60]),
        "int32/large-odd": _estimate(1, line(0, 2**51 + 1, 2**53 - 1), odd),
        "size-limit/crowd": _estimate(93, crowd, [rng.randrange(900) for _ in crowd]),
    }


ESTIMATE = make_op(
    Estimate,
    "§6.1 estimate",
    _random_estimate,
    _ESTIMATE_MISTAKES,
    _estimate_requests,
    of_run=_estimates_of_run,
)


def _scaling(distances: object, penalties: object, eps: float, estimate: float) -> Json:
    return {"distances": distances, "penalties": penalties, "eps": eps, "estimate": estimate}


def _random_scaling(rng: random.Random, bits: tuple[int, int] = (0, 50)) -> Json:
    """A random request. After scaling, its longest length has about `bits[0]` to `bits[1]` bits."""
    matrix = spaces.random_doubles(rng)
    penalties, eps = spaces.random_penalties(rng, matrix), rng.choice((1, 0.5, 0.3, 0.1, 0.01))
    longest = max(*penalties, *map(max, matrix)) or 1.0
    estimate = C * len(matrix) * longest / eps / 2 ** rng.randint(*bits) * rng.uniform(1, 2)
    return _scaling(matrix, penalties, eps, estimate)


def _scalings_of_run(stages: Stages) -> Iterator[Json]:
    for event in stages.all(Scaled):
        distances, penalties = matrix_of(event.problem), list(event.problem.penalties)
        yield _scaling(distances, penalties, float(event.eps), float(event.estimate.lower_bound))


def _scales_beyond_doubles(request: Json) -> bool:
    longest: float = max(map(max, [*request["distances"], request["penalties"]]))
    return 3 * Scaling(request).least_factor * longest >= MAX_INTEGER


_SCALING_MISTAKES = spaces.MISTAKES | {
    "nearest": "Rounding to nearest, which can break a triangle.",
    "floor-plus-one": "Adding 1 to the integer part, also of a whole product.",
    "small-factor": "Rounding the factor down to a power of two.",
    "no-eps": "Leaving eps out of the factor.",
    "whole-factor": "Holding the factor in an integer, though it may be below 1.",
    "penalties": "Scaling the distances alone.",
    "tolerance": "Rounding a product down when it is only just above an integer.",
}


def _scaling_requests() -> Requests:
    rng, crowd = random.Random(200), spaces.largest_metric()
    odd = [2**51 - 1, 2**50 + 1, 3]
    return {
        "one-point/alone": _scaling(line(0), [6], 0.5, 6),
        "co-located/zeros": _scaling(line(0, 0, 2), [0, 1, 2], 1, 1),
        "nearest/triangle": _scaling(line(0, 1.25, 2.625), [0.01, 1.1, 2.2], 1, 144),
        "floor-plus-one/whole": _scaling(line(0, 3, 8), [1, 2, 0], 0.5, 9),
        "small-factor/between": _scaling(line(0, 3), [2, 5], 1, 0.9),
        "no-eps/hundredth": _scaling(line(0, 3), [2, 5], 0.01, 1.5),
        "whole-factor/huge": _scaling(times(1e60, line(0, 3, 7)), [2e60, 1e-300, 0], 0.1, 1e60),
        "penalties/pair": _scaling(line(0, 1), [4, 7], 0.25, 0.5),
        "float32/tenths": _scaling(line(0, 0.1, 0.7), [0.3, 0.9, 1.1], 0.01, 1e-6),
        "float32/tiny": _scaling(times(1e-60, line(0, 3, 7)), [2e-60, 1e-61, 0], 0.1, 1e-61),
        "int32/large-odd": _scaling(line(0, 2**50 + 1, 2**51 - 1), odd, 1, 144),
        "size-limit/crowd": _scaling(crowd, [rng.randrange(99) for _ in crowd], 0.1, 7),
        "int64/far-point": _scaling(line(0, 0.1, 1e20), [0.3, 0.7, 1e22], 0.01, 0.025),
        "tolerance/last-bit": _scaling(line(0, 1 + 2**-52), [3 + 2**-51, 1 - 2**-53], 1, 96),
        "tolerance/large": _scaling(line(0, 2**40 + 2**-12), [2**20 + 2**-32, 1], 1, 96),
    }


SCALING = make_op(
    Scaling,
    "§6.1 scaling",
    _random_scaling,
    _SCALING_MISTAKES,
    _scaling_requests,
    of_run=_scalings_of_run,
    wide=partial(_random_scaling, bits=(65, 100)),
    is_wide=_scales_beyond_doubles,
)
