"""Shrink a failing case: simplify it step by step for as long as it still fails.

The conformance kit shrinks its requests with the same loop.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from prismatch_proofs.case import MATRIX, Case, Point

T = TypeVar("T")


def shrink(
    case: T, simpler: Callable[[T], Iterable[T]], fails: Callable[[T], bool], attempts: int = 400
) -> T:
    """Repeatedly replace the case by the first simpler case that still fails.

    Shrinking ends when no simpler case fails, or after `attempts` calls of `fails`.
    """
    while attempts > 0:
        for candidate in islice(simpler(case), attempts):
            attempts -= 1
            if fails(candidate):
                case = candidate
                break
        else:
            break
    return case


def simpler_cases(case: Case) -> Iterator[Case]:
    for fewer in _with_fewer_points(case):
        # Other points give another split tree, so other seeds are tried too.
        yield from (replace(fewer, seed=seed) for seed in dict.fromkeys((case.seed, 0, 1)))
    if case.metric == MATRIX:
        yield from _with_a_plainer_table(case)
    if case.theta > 1:
        yield replace(case, theta=1)
    for i, point in enumerate(case.points):
        for plainer in _plainer_points(point):
            yield _with_points(case, (*case.points[:i], plainer, *case.points[i + 1 :]))


def _with_points(case: Case, points: Sequence[Point]) -> Case:
    reds = len(case.red)
    return replace(case, red=tuple(points[:reds]), blue=tuple(points[reds:]))


def _with_a_plainer_table(case: Case) -> Iterator[Case]:
    """Versions of the case with the table's unused rows dropped, or with smaller numbers.

    Dividing all distances by one number and rounding them up keeps the table a metric.
    """
    used = sorted({point.position[0] for point in case.points})
    if len(used) < len(case.distances):
        table = tuple(tuple(case.distances[u][v] for v in used) for u in used)
        points = [Point((used.index(row),), penalty) for (row,), penalty in case.points]
        yield replace(_with_points(case, points), distances=table)
    for unit in 256, 2:
        if max(map(max, case.distances)) >= unit:
            table = tuple(tuple(-(-d // unit) for d in row) for row in case.distances)
            points = [Point(position, -(-penalty // unit)) for position, penalty in case.points]
            yield replace(_with_points(case, points), distances=table)


def _with_fewer_points(case: Case) -> Iterator[Case]:
    size = max(len(case.red), len(case.blue))
    while size and len(case.points) > 1:
        for start in range(0, len(case.points), size):
            red = case.red[:start] + case.red[start + size :]
            blue = case.blue[:start] + case.blue[start + size :]
            for sides in dict.fromkeys([(red, blue), (red, case.blue), (case.red, blue)]):
                if any(sides) and sides != (case.red, case.blue):
                    yield replace(case, red=sides[0], blue=sides[1])
        size //= 2


def _plainer_points(point: Point) -> Iterator[Point]:
    position, penalty = point
    origin, halfway = (0,) * len(position), tuple(int(x / 2) for x in position)
    options = [(origin, penalty), (position, 0), (halfway, penalty), (position, penalty // 2)]
    return (Point(*option) for option in dict.fromkeys(options) if option != point)
