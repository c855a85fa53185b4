"""A metric as a matrix of doubles or of integers: read from JSON, and to and from a problem."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

from prismatch.problem.axioms import TOLERANCE
from prismatch.problem.indexed import IndexedProblem, Length
from prismatch_io.formats.fields import MAX_WIDE, Field
from prismatch_io.formats.strict_json import JsonError, Path

MAX_POINTS = 500
"""The most points of a request. Their matrix of 16-digit numbers fits in one line."""

Lengths = Literal["doubles", "rounded", "exact"]
"""The kinds of matrix. `rounded` integers were scaled from doubles, and inherit their error."""


def read_metric(
    holder: Field, lengths: Lengths, most: int = MAX_POINTS, longest: int = MAX_WIDE
) -> list[list[Any]]:
    """Read the `distances`, which must be a pseudometric on at most `most` points.

    `longest` limits a distance that is an integer.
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
    """The metric as a problem. The defaults serve the stages that ignore colours and penalties."""
    return IndexedProblem(
        red_count, tuple(penalties or [0] * len(matrix)), lambda u, v: matrix[u][v]
    )


def matrix_of(problem: IndexedProblem[Length]) -> list[list[Length]]:
    points = range(problem.size)
    upper = [[problem.distance(u, v) for v in points[u:]] for u in points]
    return [[upper[v][u - v] for v in range(u)] + upper[u] for u in points]


@lru_cache(maxsize=1)  # each draw of a request repeats its matrix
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
