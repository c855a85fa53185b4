"""Read persistence diagrams from the containers in which libraries return them."""

import math
import warnings
from collections.abc import Mapping
from numbers import Integral
from typing import Any

from prismatch.applications import diagram_conventions as conventions
from prismatch.applications.diagram_conventions import Point as Point
from prismatch.problem.errors import InputError
from prismatch.problem.names import labels_of
from prismatch.problem.values import MAX_MAGNITUDE, as_float, as_list, grouped, is_sequence, show

Row = tuple[Any, list[Any]]
"""A point's homology dimension or None, and its fields, all as the caller gave them."""

_NAMES = {"red": "the first diagram", "blue": "the second diagram"}


def read_diagrams(
    first: Any, second: Any, dimension: int | None = None
) -> tuple[list[Point], list[Point]]:
    """The points of two diagrams in one homology dimension. `dimension` chooses among several.

    >>> read_diagrams([(0, 2)], [(0, (0, 1)), (1, (3, math.inf))], dimension=1)
    ([(0.0, 2.0)], [(3.0, inf)])
    """
    require_dimension(dimension)
    diagrams: dict[str, list[Point]] = {"red": [], "blue": []}
    seen: dict[int, tuple[str, int]] = {}
    for colour, given in ("red", first), ("blue", second):
        doubts: set[str] = set()
        starts_in_0 = False
        rows = diagram_rows(given, _NAMES[colour], dimension)
        for index, row in enumerate(rows):
            own, point = _read_row(row, colour, index, doubts)
            if dimension is None and own is not None:
                seen.setdefault(own, (colour, index))
                _require_one_dimension(seen)
            if dimension is None or own in (None, dimension):
                diagrams[colour].append(point)
                starts_in_0 |= index == 0 and own == 0
        if rows and not diagrams[colour]:
            doubts.add(f"has no point in dimension {dimension}")
        for index in conventions.doubtful_deaths(diagrams[colour], starts_in_0):
            doubts.add(
                f"has the death {diagrams[colour][index][1]:.10g}, which is read as finite; "
                "if it stands for a class that never dies, replace it by inf"
            )
        for doubt in sorted(doubts):
            warnings.warn(f"{_NAMES[colour]} {doubt}", conventions.DiagramWarning, stacklevel=3)
    return diagrams["red"], diagrams["blue"]


def require_dimension(dimension: object) -> None:
    if dimension is not None and not (isinstance(dimension, Integral) and int(dimension) >= 0):
        raise InputError(f"dimension must be a whole number from 0 up, not {show(dimension)}")


def _error(colour: str, index: int, complaint: str) -> InputError:
    return InputError(f"point {index} of {_NAMES[colour]} {complaint}", (colour, index))


def _require_one_dimension(seen: dict[int, tuple[str, int]]) -> None:
    if len(seen) > 1:
        (one, (colour, index)), (other, there) = seen.items()
        raise _error(
            *there,
            f"has homology dimension {other}, but point {index} of {_NAMES[colour]} has dimension "
            f"{one}: compare one dimension at a time, as with dimension={one}",
        )


def _read_row(row: Row, colour: str, index: int, doubts: set[str]) -> tuple[int | None, Point]:
    label, fields = row
    if fault := _fault(fields):
        raise _error(colour, index, fault)
    number = 0 if label is None else label
    if isinstance(label, str) and (digits := conventions.without_prefix(label)).isdecimal():
        number = float(digits)
    if not as_float(number).is_integer():
        raise _error(colour, index, f"has the dimension {show(label)}: not a whole number")
    dimension, point, assumed = conventions.settled(int(as_float(number)), *map(as_float, fields))
    if assumed:
        doubts.add(f"has a stand-in for infinity: {assumed}")
    return None if label is None else dimension, point


def _fault(fields: list[Any]) -> str | None:
    if len(fields) != 2 or any(map(is_sequence, fields)):
        unclear = "; it is unclear which column is the dimension, so name them in a frame"
        hint = unclear if len(fields) == 3 else ""
        return f"is {show(fields)}: a diagram is a list of (birth, death) pairs{hint}"
    birth, death = map(as_float, fields)
    for name, given, value in ("birth", fields[0], birth), ("death", fields[1], death):
        if math.isnan(value):
            return f"has the {name} {show(given)}: not a number (NaN)"
        if MAX_MAGNITUDE < abs(value) < math.inf and not conventions.is_largest_float(value):
            return f"has the {name} {show(given)}: beyond ±{MAX_MAGNITUDE:g}; use inf for infinity"
    if max(abs(birth), abs(death)) <= MAX_MAGNITUDE < abs(death - birth):
        return f"has a birth and a death more than {MAX_MAGNITUDE:g} apart"
    return None


def diagram_rows(given: Any, name: str, dimension: int | None = None) -> list[Row]:
    """The rows of a frame, an array, a list of points, or a list of diagrams by dimension."""
    if isinstance(given, Mapping) and "dgms" in given:  # all that ripser.py returns
        given = given["dgms"]
    if (named := _named_rows(given, name)) is not None:
        return named
    rows = [_fields(item) for item in as_list(given, name)]
    if rows and all(_is_point(field) for row in rows for field in row):
        return _nested_rows([list(map(_fields, row)) for row in rows], name, dimension)
    return _plain_rows(rows)


def _is_point(item: Any) -> bool:
    return type(item) is not float and (hasattr(item, "death") or is_sequence(item))


def _fields(item: Any) -> list[Any]:
    if hasattr(item, "birth") and hasattr(item, "death") and not is_sequence(item):  # Dionysus
        return [item.birth, item.death]
    return as_list(item, "a point") if is_sequence(item) else [item]


def _named_rows(table: Any, name: str) -> list[Row] | None:
    """The rows of a frame or a structured array that names its births and deaths."""
    found = grouped(labels_of(table), conventions.role)
    if not found.keys() >= set(conventions.AXES):
        return None
    columns = {}
    for role in found.keys() & {"dimension", *conventions.AXES}:
        if found[role][1:]:
            raise InputError(f"{name} has the columns {show(found[role])}, which mean the same")
        columns[role] = as_list(table[found[role][0]], name)
    dimensions = columns.get("dimension", [None] * len(columns["birth"]))
    rows = zip(dimensions, columns["birth"], columns["death"], strict=True)
    return [(dimension, [birth, death]) for dimension, birth, death in rows]


def _nested_rows(diagrams: list[list[list[Any]]], name: str, wanted: int | None) -> list[Row]:
    if {len(row) for diagram in diagrams for row in diagram} != {3}:
        conventions.require_computed(name, wanted, range(len(diagrams)))
        return [(dimension, row) for dimension, rows in enumerate(diagrams) for row in rows]
    if diagrams[1:]:
        raise InputError(f"{name} is a batch of {len(diagrams)} diagrams: give one, as in batch[0]")
    return _plain_rows(diagrams[0])


def _plain_rows(rows: list[list[Any]]) -> list[Row]:
    if len(set(map(len, rows))) == 1 and len(rows[0]) > 2:
        fitting = conventions.layouts([list(map(as_float, row)) for row in rows])
        if len(fitting) == 1 and "field" not in fitting[0]:
            dimension, birth, death = map(fitting[0].index, ("dimension", *conventions.AXES))
            return [(row[dimension], [row[birth], row[death]]) for row in rows]
    return [(row[0], _fields(row[1])) if _is_gudhi_pair(row) else (None, row) for row in rows]


def _is_gudhi_pair(row: list[Any]) -> bool:
    return len(row) == 2 and _is_point(row[1]) and isinstance(row[0], Integral)
