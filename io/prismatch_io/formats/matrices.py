"""Read a matrix of distances from JSON, and convert between it and an `IndexedProblem`."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

from prismatch.problem.axioms import TOLERANCE
from prismatch.problem.indexed import IndexedProblem, Length
from prismatch_io.formats.fields import MAX_WIDE, Field
from prismatch_io.formats.strict_json import JsonError, Path

MAX_POINTS = 500
"""The most points in a request. Their distances, at 16 digits each, fit the limit on a line."""

Lengths = Literal["doubles", "rounded", "exact"]
"""What a matrix holds: doubles, integers that were rounded from doubles, or exact integers.

Only exact integers must obey the triangle inequality without any tolerance.
"""


def read_metric(
    holder: Field, lengths: Lengths, most: int = MAX_POINTS, longest: int = MAX_WIDE
) -> list[list[Any]]:
    """Read the field `distances` of `holder`, which must be a metric on at most `most` points.

    Distinct points may be at distance 0. If the distances are integers, none may exceed `longest`.
    """
    field = holder["distances"]
    rows = field.entries(1, most)
    matrix: list[list[Any]] = [
        row.doubles(len(rows)) if lengths == "doubles" else row.integers(len(rows), longest)
        for row in rows
    ]
    _require_metric(tuple(map(tuple, matrix)), lengths, field.path)
    return matrix


def space(
    matrix: list[list[Length]], red_count: int = 0, penalties: Sequence[Length] = ()
) -> IndexedProblem[Length]:
    """A problem with these distances. By default every point is blue, with a penalty of 0."""
    return IndexedProblem(
        red_count, tuple(penalties or [0] * len(matrix)), lambda u, v: matrix[u][v]
    )


def matrix_of(problem: IndexedProblem[Length]) -> list[list[Length]]:
    points = range(problem.size)
    upper = [[problem.distance(u, v) for v in points[u:]] for u in points]
    return [[upper[v][u - v] for v in range(u)] + upper[u] for u in points]


@lru_cache(maxsize=1)  # a request for a random stage is sent many times, with one matrix
def _require_metric(matrix: Sequence[Sequence[Any]], lengths: Lengths, path: Path) -> None:
    for u, column in enumerate(zip(*matrix, strict=True)):
        if column[u] or column != matrix[u]:
            raise JsonError((*path, u), f"must equal column {u}, with 0 on the diagonal")
        if lengths == "rounded" and column != matrix[twin := column.index(0)]:
            raise JsonError((*path, u), f"must equal row {twin}, which is at distance 0")
    _require_triangles(matrix, lengths, path)


def _require_triangles(matrix: Sequence[Sequence[Any]], lengths: Lengths, path: Path) -> None:
    import numpy

    longest = max(map(max, matrix))
    if lengths == "exact":
        table = shortened = numpy.array(matrix, dtype=numpy.int64 if longest < 2**62 else object)
    else:
        if (excess := int(longest).bit_length() - 1000) > 0:
            matrix = [[length >> excess for length in row] for row in matrix]  # to fit in doubles
        table = numpy.array(matrix, dtype=float)
        shortened = (table - (lengths == "rounded")) / (1 + TOLERANCE)
    for via, row in enumerate(table):
        if (broken := shortened > row[:, None] + row).any():
            u, v = map(int, numpy.argwhere(broken)[0])
            raise JsonError((*path, u, v), f"breaks the triangle inequality, by point {via}")
