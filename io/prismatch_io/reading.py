"""Read files from Python as the commands do. A table is given as a path, data frame or array."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from prismatch import InputError
from prismatch.applications.diagram_conventions import Point
from prismatch.applications.diagram_points import diagram_rows, require_dimension
from prismatch.problem.values import as_float, as_list, show
from prismatch_io.formats import points
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.diagram import read_diagrams
from prismatch_io.formats.table import TableReader
from prismatch_io.formats.text import Note, is_path, read_source

_CHOICES = {"decimal": ("point", "comma"), "header": ("yes", "no")}


class ReadingWarning(UserWarning):
    """A warning that a reader assumed or left out something. The commands print it as a note."""


@dataclass(frozen=True)
class PointSet:
    """The points of one table, their ids if any, and the names and metric of their coordinates."""

    points: list[tuple[float, ...]]
    ids: list[str]
    axes: list[str]
    metric: str


def read_points(
    table: Any, *, metric: str | None = None, encoding: str | None = None, **options: Any
) -> PointSet:
    """Read the points of one colour, as `prismatch gospa` reads a file.

    - `table`: a path, a pandas frame, a NumPy array or a list of rows. A frame's index is left out.
    - `metric`: the name of a metric. By default, the names of the coordinates decide.
    - `encoding`: the encoding of a text file that has no byte-order mark.
    - `options`: the commands' reading options `decimal`, `coordinates`, `columns`, `header`,
      `color_column`, `penalty_column`, `id_column`, `red` and `blue`. Where a message names
      `--id-column`, pass `id_column`.

    The result has `points`, their `ids` as strings, the names of the `axes`, and the `metric`.
    Raises `InputError` for bad input. A message counts the names of a frame's columns as line 1.
    """
    chosen = _table_options(options)
    with _notes() as note:
        source = read_source(table, encoding, note, "the table", allow_empty=True)
        if source.is_empty():
            return PointSet([], [], [], metric or "euclidean")
        side = TableReader(source, chosen, bare=True).read("red", 0.0)["red"]
        metric = points.choose_metric(side, chosen, metric, note)
    side = side.ordered_for(metric)
    return PointSet(side.points, side.ids, list(side.axes), metric)


def read_instance(
    table: Any,
    second: Any = None,
    *,
    penalty: float | None = None,
    metric: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> points.Points:
    """Read a table of both colours, two tables or a JSON instance, as `prismatch solve` does.

    - `second`: the table of the blue points, if `table` holds only the red ones.
    - `penalty`: one penalty for all points, which replaces those of the input.

    The result has the `instance`, the strings `ids["red"]` and `ids["blue"]`, and the names of the
    `axes`. The other parameters and the errors are those of `read_points`.
    """
    chosen = _table_options(options)
    tables = [table] if second is None else [table, second]
    with _notes() as note:
        return points.read_points(
            tables, chosen, penalty=penalty, metric=metric, encoding=encoding, note=note
        )


def read_diagram(
    table: Any,
    dimension: int | None = None,
    *,
    infinity: float | None = None,
    encoding: str | None = None,
    **options: Any,
) -> list[Point]:
    """Read a persistence diagram as (birth, death) points, as `prismatch wasserstein` does.

    - `dimension`: the homology dimension to read, if the diagram holds several.
    - `infinity`: the death that marks essential classes, such as -1.

    The other parameters and the errors are those of `read_points`.
    """
    require_dimension(dimension)
    if not isinstance(infinity, Real | None):
        raise InputError(f"infinity must be a number, not {show(infinity)}")
    marks: list[float] = [] if infinity is None else [as_float(infinity)]
    chosen, table = _table_options(options), _unnested(table, dimension)
    with _notes() as note:
        source = read_source(table, encoding, note, "the diagram", allow_empty=True)
        (found,) = read_diagrams([source], chosen, dimension=dimension, infinities=marks, note=note)
    return found.points


def _unnested(diagram: Any, wanted: int | None) -> Any:
    """Turn a diagram in a nested container, such as ripser.py's or giotto-tda's, into a table."""
    if is_path(diagram) or hasattr(diagram, "columns") or getattr(diagram, "ndim", 3) < 3:
        return diagram
    rows = diagram_rows(diagram, "the diagram", wanted)
    if all(dimension is None for dimension, _ in rows):
        return [fields for _, fields in rows]
    return [["dimension", "birth", "death"], *([dimension, *fields] for dimension, fields in rows)]


def _table_options(options: dict[str, Any]) -> TableOptions:
    known = [field.name for field in fields(TableOptions)]
    chosen: dict[str, Any] = {}
    for name, value in options.items():
        if name not in known:
            raise InputError(f"unknown option {name!r}: the options are {', '.join(known)}")
        if value is None:
            continue
        if name in ("coordinates", "columns"):
            names = value.split(",") if isinstance(value, str) else as_list(value, name)
            chosen[name] = tuple(map(str, names))
        elif name in _CHOICES and value not in _CHOICES[name]:
            raise InputError(f"{name} must be one of {_CHOICES[name]}, not {show(value)}")
        else:
            chosen[name] = str(value)
    return TableOptions(**chosen)


@contextmanager
def _notes() -> Iterator[Note]:
    """Yield a function that collects messages, and on exit issue each as a `ReadingWarning`.

    The warnings point at the user's line of code.
    """
    notes: list[str] = []
    yield notes.append
    for text in notes:
        warnings.warn(text, ReadingWarning, stacklevel=4)
