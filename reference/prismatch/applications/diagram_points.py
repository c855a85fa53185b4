"""Read persistence diagrams as the caller has them, or say which point is wrong."""

import math
from numbers import Integral
from typing import Any

from prismatch.problem.errors import InputError
from prismatch.problem.values import (
    MAX_MAGNITUDE,
    as_float,
    as_list,
    in_column_order,
    is_sequence,
    show,
)

Point = tuple[float, float]
"""(birth, death); either may be infinite."""

_NAMES = {"red": "the first diagram", "blue": "the second diagram"}


def read_diagrams(first: Any, second: Any) -> tuple[list[Point], list[Point]]:
    """Two diagrams, from rows (birth, death) or GUDHI's (dimension, (birth, death)).

    >>> read_diagrams([(0, 2)], [(1, (3, math.inf))])
    ([(0.0, 2.0)], [(3.0, inf)])
    """
    diagrams: dict[str, list[Point]] = {"red": [], "blue": []}
    dimensions: dict[int, tuple[str, int]] = {}
    for colour, given in ("red", first), ("blue", second):
        rows = in_column_order(given, ("birth", "death"))
        for index, row in enumerate(as_list(rows, _NAMES[colour])):
            fields = list(row) if is_sequence(row) else [row]
            if len(fields) == 2 and isinstance(fields[0], Integral) and is_sequence(fields[1]):
                dimensions.setdefault(int(fields[0]), (colour, index))
                _require_one_dimension(dimensions)
                fields = list(fields[1])
            diagrams[colour].append(_read_point(fields, colour, index))
    return diagrams["red"], diagrams["blue"]


def _name(colour: str, index: int) -> str:
    return f"point {index} of {_NAMES[colour]}"


def _require_one_dimension(dimensions: dict[int, tuple[str, int]]) -> None:
    if len(dimensions) > 1:
        (one, here), (other, there) = dimensions.items()
        raise InputError(
            f"{_name(*there)} has homology dimension {other}, but {_name(*here)} has dimension "
            f"{one}: compare one dimension at a time, as in [p for d, p in diagram if d == {one}]",
            there,
        )


def _read_point(fields: list[Any], colour: str, index: int) -> Point:
    if fault := _fault(fields):
        raise InputError(f"{_name(colour, index)} {fault}", (colour, index))
    return as_float(fields[0]), as_float(fields[1])


def _fault(fields: list[Any]) -> str | None:
    if len(fields) != 2 or any(map(is_sequence, fields)):
        return f"is {show(fields)}: a diagram is a list of (birth, death) pairs"
    birth, death = map(as_float, fields)
    for name, given, value in ("birth", fields[0], birth), ("death", fields[1], death):
        if math.isnan(value):
            return f"has the {name} {show(given)}: not a number (NaN)"
        if MAX_MAGNITUDE < abs(value) < math.inf:
            return f"has the {name} {show(given)}: beyond ±{MAX_MAGNITUDE:g}; use inf for infinity"
    if MAX_MAGNITUDE < abs(death - birth) < math.inf:
        return f"has a birth and a death more than {MAX_MAGNITUDE:g} apart"
    return None
