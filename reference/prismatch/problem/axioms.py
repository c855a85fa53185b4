"""Check that distances supplied by the caller obey the axioms of a (pseudo)metric.

Both methods rely on the triangle inequality. Testing every triple takes cubic time, so a large
instance is spot-checked.
"""

import heapq
import random
from collections.abc import Callable, Iterator, Sequence
from operator import sub

from prismatch.problem.errors import MetricError

TOLERANCE = 1e-9
"""The relative error, from rounding, that a supplied distance may carry."""

EXHAUSTIVE_UP_TO = 128
"""Among this many points or fewer, every triple is tested."""

Label = tuple[str, int]
Matrix = Sequence[Sequence[float]]


def check_matrix(rows: Matrix, labels: Sequence[Label]) -> None:
    """Raise `MetricError` if the matrix is not a metric. A large one is sampled, in O(n²) time.

    A wrong entry shows most clearly in a triangle with one short side, so each row of a large
    matrix is compared with the rows of its nearest points, and of a few random ones.
    """
    n = len(rows)
    rng = random.Random(0)
    for u in range(n):
        _check_row(rows, labels, u)
    for u in range(n):
        if n <= EXHAUSTIVE_UP_TO:
            others = list(range(u))
        else:
            others = heapq.nsmallest(4, range(n), key=rows[u].__getitem__) + rng.sample(range(n), 2)
        for v in others:
            _check_triangles(rows, labels, u, v)
            _check_triangles(rows, labels, v, u)


def check_function(distance: Callable[[int, int], float], n: int, red_count: int) -> None:
    """Refuse a function on the points 0..n-1 that is not a metric, with O(n) calls of it."""
    for sample in _samples(n):
        rows = [[distance(u, v) for v in sample] for u in sample]
        check_matrix(rows, [label(u, red_count) for u in sample])


def label(point: int, red_count: int) -> Label:
    """The colour of a point and its index within that colour, when the reds come first."""
    return ("red", point) if point < red_count else ("blue", point - red_count)


def name(point: Label) -> str:
    return f"{point[0]} point {point[1]}"


def _samples(n: int) -> Iterator[Sequence[int]]:
    """One large sample, and then triples that together contain every point."""
    if n <= EXHAUSTIVE_UP_TO:
        yield range(n)
        return
    order = random.Random(0).sample(range(n), n)
    yield sorted(order[:EXHAUSTIVE_UP_TO])
    for start in range(EXHAUSTIVE_UP_TO, n, 3):
        yield order[start - 2 : start + 3][-3:]


def _check_row(rows: Matrix, labels: Sequence[Label], u: int) -> None:
    if rows[u][u] != 0:
        message = f"the distance from {name(labels[u])} to itself is {rows[u][u]}, not 0"
        raise MetricError(message, labels[u])
    for v in range(u):
        there, back = rows[u][v], rows[v][u]
        if abs(there - back) > TOLERANCE * there:
            raise MetricError(
                f"the metric is not symmetric: from {name(labels[u])} to {name(labels[v])} "
                f"it gives {there}, and back {back}",
                labels[u],
            )


def _check_triangles(rows: Matrix, labels: Sequence[Label], u: int, via: int) -> None:
    """Check that d(u, w) ≤ d(u, via) + d(via, w) for every w."""
    first = rows[u][via]
    if max(map(sub, rows[u], rows[via])) <= first:
        return
    for w, (direct, second) in enumerate(zip(rows[u], rows[via], strict=True)):
        if direct > (first + second) * (1 + TOLERANCE):
            slight = direct < (first + second) * (1 + 1e-6)
            cause = "single precision is" if slight else "squared distances are"
            raise MetricError(
                f"the metric breaks the triangle inequality: from {name(labels[u])} to "
                f"{name(labels[w])} it gives {direct}, but through {name(labels[via])} only "
                f"{first} + {second} ({cause} the usual cause); "
                "Instance.from_costs takes any costs",
                labels[u],
            )
