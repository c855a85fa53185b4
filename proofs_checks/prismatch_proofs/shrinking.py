"""Make a failing case as small as will still fail."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from prismatch_proofs.case import Case, Point


def shrink(case: Case, fails: Callable[[Case], bool], attempts: int = 400) -> Case:
    """Take the first simpler case that still fails, again and again, for so many attempts."""
    while attempts > 0:
        for simpler in islice(_simpler_cases(case), attempts):
            attempts -= 1
            if fails(simpler):
                case = simpler
                break
        else:
            break
    return case


def _simpler_cases(case: Case) -> Iterator[Case]:
    for fewer in _with_fewer_points(case):
        # Other points give another split tree, so other coins deserve a try too.
        yield from (replace(fewer, seed=seed) for seed in dict.fromkeys((case.seed, 0, 1)))
    if case.theta > 1:
        yield replace(case, theta=1)
    for i, point in enumerate(case.points):
        for plainer in _plainer_points(point):
            points = (*case.points[:i], plainer, *case.points[i + 1 :])
            yield replace(case, red=points[: len(case.red)], blue=points[len(case.red) :])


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
