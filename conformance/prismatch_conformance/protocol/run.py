"""The requests of `run` and `whole_run`: an instance in integers, and ε."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from prismatch import InputError, Instance
from prismatch.problem.indexed import IndexedProblem
from prismatch_conformance.op import Json
from prismatch_conformance.protocol.fields import MAX_INTEGER, Field, read_eps
from prismatch_conformance.protocol.matrices import read_metric, space
from prismatch_conformance.protocol.requests import MAX_POINTS
from prismatch_oracle import flow_optimum

MIN_EPS = 1e-6
"""The least ε. It keeps the scaled optimum of 200 points below 2^53, where the oracle is exact."""

MAX_PLANAR_POINTS = 100_000
MAX_COORDINATE = 2**25
"""The largest coordinate.

Squared distances stay below 2^52, where doubles round a square root up correctly.
"""


class Given(NamedTuple):
    problem: IndexedProblem[int]
    eps: Fraction


def read(request: Json) -> Given:
    """Read a request of `run`, whose metric is a matrix."""
    field = Field(request)
    matrix = read_metric(field, "exact", MAX_POINTS)
    if max(map(max, matrix)) > MAX_INTEGER:
        raise field["distances"].error("must all be below 2^53")
    if (n := len(matrix)) < 2:
        raise field["distances"].error("must have a red and a blue point")
    reds, penalties = field["red_count"].integer(1, n - 1), field["penalties"].integers(n)
    return Given(space(matrix, reds, penalties), read_eps(field["eps"], MIN_EPS))


def read_planar(request: Json) -> tuple[Given, list[list[int]]]:
    """Read a request of `whole_run`, and return the coordinates of its points too."""
    field = Field(request)
    places = [p.integers(2, MAX_COORDINATE) for p in field["points"].entries(2, MAX_PLANAR_POINTS)]
    reds = field["red_count"].integer(1, len(places) - 1)
    penalties = field["penalties"].integers(len(places))

    def distance(u: int, v: int) -> int:
        (ux, uy), (vx, vy) = places[u], places[v]
        return math.ceil(math.sqrt((ux - vx) ** 2 + (uy - vy) ** 2))

    problem = IndexedProblem(reds, tuple(penalties), distance)
    if _is_free(problem, places):
        raise InputError("the run ends at its estimate: the optimum is 0")
    return Given(problem, read_eps(field["eps"], MIN_EPS)), places


def _is_free(problem: IndexedProblem[int], places: list[list[int]]) -> bool:
    """Whether every point with a penalty can have a partner at its own location."""
    keys = [(*place, v < problem.red_count) for v, place in enumerate(places)]
    present = Counter(keys)
    paying = Counter(key for key, penalty in zip(keys, problem.penalties, strict=True) if penalty)
    return all(count <= present[x, y, not is_red] for (x, y, is_red), count in paying.items())


def optimum(problem: IndexedProblem[int]) -> int:
    """The optimum by min-cost flow.

    Lengths are capped at 2^53, which changes no optimum below that.
    """
    reds, penalties = problem.red_count, [min(p, MAX_INTEGER) for p in problem.penalties]

    def distance(u: int, v: int) -> int:
        return min(problem.distance(u, v), MAX_INTEGER)

    instance = Instance(problem.reds, problem.blues, penalties[:reds], penalties[reds:], distance)
    return problem.cost((red, reds + blue) for red, blue in flow_optimum(instance).pairs)
