"""The op `solve`, with its random requests and its test vectors."""

import math
import random
from collections.abc import Callable, Iterator

from prismatch import Instance
from prismatch.problem.metrics import PORTED
from prismatch_conformance.generators.shared.smaller import with_item
from prismatch_conformance.generators.solve import drawn, edges, traps
from prismatch_conformance.generators.solve.vectors import to_vector
from prismatch_conformance.judges.solve import answer, expect, judge
from prismatch_conformance.op import Op, Vector
from prismatch_conformance.pipeline import Stages
from prismatch_io.formats.fields import Json
from prismatch_io.formats.instance import instance_to_json

_COLOURS = ("red", "blue")


def fuzz(rng: random.Random) -> Json:
    """A random request with up to 12 points per colour. Some instances are infeasible.

    All numbers lie on a grid of modest range. Doubles are therefore precise enough to find the
    optimum, even if a port replaces an infinite penalty by a big-M.
    """
    metric = rng.choice(["euclidean", *PORTED])
    reds, blues = (rng.randint(0, 12) for _ in _COLOURS)
    blues = reds if rng.random() < 0.25 else blues
    points, unit = (_on_globe if metric == "haversine" else _in_space)(rng, reds + blues)
    red_penalty, blue_penalty = _penalties(rng, reds, unit), _penalties(rng, blues, unit)
    instance = Instance(points[:reds], points[reds:], red_penalty, blue_penalty, metric)
    return {"eps": rng.choice(drawn.EPSILONS), "instance": instance_to_json(instance)}


def _in_space(rng: random.Random, count: int) -> tuple[list[list[float]], float]:
    """Random points in 1 to 5 dimensions, and a typical distance between them."""
    axes, scale = range(rng.choice([1, 2, 2, 2, 3, 5])), 2.0 ** rng.choice([-10, 0, 0, 0, 10])
    centres = [[rng.randint(-8, 8) for _ in axes] for _ in range(3)]
    shapes: list[Callable[[int], list[float]]] = [
        lambda _: [rng.randint(-256, 256) / 64 for _ in axes],  # general position
        lambda _: [rng.randrange(4) for _ in axes],  # ties
        lambda _: list(rng.choice(centres)),  # duplicates
        lambda _: [x + rng.randint(-8, 8) / 16 for x in rng.choice(centres)],  # clusters
        lambda i: [(2 * i % (count | 1)) * (1 - i / 256) for _ in axes],  # a chain
        lambda _: [2**26 + rng.randrange(8) for _ in axes],  # beyond single precision
    ]
    shape = rng.choice(shapes)
    return [[scale * x for x in shape(i)] for i in range(count)], scale


def _on_globe(rng: random.Random, count: int) -> tuple[list[list[float]], float]:
    """Points on the globe, and a typical distance among them.

    The points avoid poles and antipodes, where the textbook formula loses half its digits.
    """
    spread, north, east = rng.choice([2, 2, 80]), rng.randint(-80, 80), rng.choice([0, 180])
    north = north if spread == 2 else 0
    latitudes = [north + rng.randint(-spread, spread) + 0.25 for _ in range(count)]
    longitudes = [(east + 2 * rng.randint(-spread, spread) + 180) % 360 - 180 for _ in latitudes]
    return [[*place] for place in zip(latitudes, longitudes, strict=True)], 64.0 * spread


def _penalties(rng: random.Random, count: int, unit: float) -> list[float]:
    top, odd = rng.choice([4, 16, 16, 128]), rng.choice([0, 0, 0.3, 0.6])
    usual = [unit * rng.randint(1, top) / 4 for _ in range(rng.choice([1, 12]))]
    if rng.random() < 0.1:
        return [math.inf] * count
    return [rng.choice([0, math.inf] if rng.random() < odd else usual) for _ in range(count)]


def of_run(stages: Stages) -> Iterator[Json]:
    """Yield the request for the recorded instance, if it has coordinates and a named metric."""
    if stages.instance.costs.has_coordinates:
        yield {"eps": stages.eps, "instance": instance_to_json(stages.instance)}


def simpler(request: Json) -> Iterator[Json]:
    """Yield versions of the request with fewer points, then fewer axes, then simpler numbers.

    Each step makes the request strictly simpler, so repeated shrinking always ends.
    """
    instance = request["instance"]
    for step in _fewer_points, _fewer_axes, _plainer_numbers:
        for change in step(instance):
            yield request | {"instance": instance | change}


def _fewer_points(instance: Json) -> Iterator[Json]:
    def without(colour: str, start: int, stop: int) -> Json:
        keys = colour, f"{colour}_penalty"
        return {key: instance[key][:start] + instance[key][stop:] for key in keys}

    reds, blues = (len(instance[colour]) for colour in _COLOURS)
    size = max(reds, blues)
    while size:
        for start in range(0, max(reds, blues), size):
            cuts = [without(c, start, start + size) for c in _COLOURS if instance[c][start:]]
            if cuts[1:]:  # if all points must be matched, both colours must shrink together
                yield cuts[0] | cuts[1]
            yield from cuts
        size //= 2


def _fewer_axes(instance: Json) -> Iterator[Json]:
    axes = max(map(len, instance["red"] + instance["blue"]), default=0)
    if axes > 1 and instance["metric"] != "haversine":
        for axis in range(axes):
            yield {c: [p[:axis] + p[axis + 1 :] for p in instance[c]] for c in _COLOURS}


def _plainer_numbers(instance: Json) -> Iterator[Json]:
    for colour in _COLOURS:
        key, points = f"{colour}_penalty", instance[colour]
        for i, point in enumerate(points):
            for penalty in _plainer(instance[key][i]):
                yield {key: with_item(instance[key], i, penalty)}
            for axis, value in enumerate(point):
                for x in _plainer(value):
                    yield {colour: with_item(points, i, with_item(point, axis, x))}


def _plainer(value: float | str) -> list[float]:
    """Replacements for `value` that are shorter to write, or equally short and smaller.

    A valid latitude stays valid.
    """
    if isinstance(value, str):
        return [0.0, 1.0]
    near = [0, 1, math.trunc(value / 2), math.trunc(value), round(value, 1), round(value, 3)]
    plainer = [float(x) for x in near if _complexity(x) < _complexity(value)]
    return sorted(set(plainer), key=_complexity)


def _complexity(value: float) -> tuple[int, float]:
    return len(repr(float(value))), abs(value)


def _vectors() -> list[Vector]:
    cases = *traps.traps(), *edges.edges(), *drawn.seeded_cases(), *drawn.real_cases()
    return list(map(to_vector, cases))


def _large_vectors() -> list[Vector]:
    return list(map(to_vector, (*drawn.large_seeded_cases(), traps.wide_field())))


OP = Op(
    "solve",
    answer,
    expect,
    judge,
    fuzz,
    simpler,
    vectors={"solve.json": _vectors, "solve_large.json": _large_vectors},
    real=drawn.real,
    of_run=of_run,
    caveat="solve judges answers only. It has not shown that the port tries every guess for theta, "
    "repeats with fresh random numbers, or uses the omega and the budget of its other ops.",
)
