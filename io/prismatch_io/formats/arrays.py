"""Convert .npy files, data frames, arrays and lists of rows to a common `Table`."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from prismatch import InputError
from prismatch.problem.decimals import MAX_EXACT
from prismatch.problem.names import labels_of
from prismatch.problem.values import as_list, is_sequence
from prismatch_io.formats.numbers import is_number

NPY_SIGNATURE = b"\x93NUMPY"


@dataclass(frozen=True)
class Table:
    """A table stored by columns. Each column is a list of strings, or a NumPy array of any type."""

    names: list[str]
    """The names of the columns, or an empty list if they have none."""
    columns: Any
    lines: Sequence[int]
    """The line number of each row.

    In an array or a data frame, any column names count as line 1.
    """

    @classmethod
    def of(cls, names: list[str], columns: Any) -> "Table":
        """Make a table from the columns of an array or a data frame, and number its rows."""
        first, count = 1 + bool(names), len(columns[0]) if len(columns) else 0
        return cls([name.strip() for name in names], columns, range(first, first + count))

    def rest(self, start: int) -> "Table":
        """A table of the rows whose index is `start` or more."""
        return Table(self.names, [column[start:] for column in self.columns], self.lines[start:])

    def texts(self, column: int) -> list[str]:
        """The cells of a column as text. Numbers are written without rounding."""
        cells = self.columns[column]
        if isinstance(cells, list):
            return cells
        return list(map(_text, cells if cells.dtype.kind in "mM" else cells.tolist()))

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Yield each row's line number and its cells as text."""
        for row, line in enumerate(self.lines):
            yield line, [_text(column[row]) for column in self.columns]

    def doubles(self, column: int) -> Any:
        """The column as a NumPy array of doubles, or None unless doubles hold its cells exactly."""
        cells = self.columns[column]
        if isinstance(cells, list) or not (cells.dtype.kind in "iuf" or all(map(_is_plain, cells))):
            return None
        values = cells.astype(float)
        is_exact = values == cells if cells.dtype.kind == "f" else abs(values) < MAX_EXACT
        return values if is_exact.all() else None


def _is_float(cell: Any) -> bool:
    """Whether the cell is a Python or NumPy float of at most double precision."""
    return type(cell).__name__ in ("float", "float16", "float32", "float64")


def _is_plain(cell: Any) -> bool:
    return _is_float(cell) or (type(cell) is int and abs(cell) < MAX_EXACT)


def _text(cell: Any) -> str:
    if isinstance(cell, bytes):
        cell = cell.decode(errors="backslashreplace")
    return str(float(cell) if _is_float(cell) else cell).strip()


def read_npy(data: bytes, name: str) -> Table:
    """The columns of a .npy file, with the names of its fields if it holds records."""
    loaded = _load(data, name)
    array, dtype = loaded[0] if loaded.ndim == 3 and len(loaded) == 1 else loaded, loaded.dtype
    for field in dtype.names or ():
        if dtype[field].kind == "V" or not dtype[field].itemsize:
            raise InputError(f"{name}: the field {field!r} does not hold one value for each row")
    if dtype.names and array.ndim == 1:
        return Table.of(list(dtype.names), [array[field] for field in dtype.names])
    if dtype.kind in "iuf" and array.ndim in (1, 2):
        return Table.of([], array.reshape(len(array), -1).T if array.size else [])
    raise InputError(
        f"{name} holds an array of {dtype.name} with the shape {loaded.shape}; "
        "rows and columns of real numbers are needed"
    )


def _load(data: bytes, name: str) -> Any:
    import numpy as np  # most files are text, and NumPy is slow to import

    try:
        with np.errstate(all="raise"):  # the product of the shape may overflow
            array = np.load(io.BytesIO(data), allow_pickle=False, max_header_size=2**20)
        for field in array.dtype.names or ():
            if array.dtype[field].kind in "UM" and array.dtype[field].itemsize:
                "".join(map(str, array[field].flat)).encode()  # fails on damaged text and dates
        return array
    except Exception as error:  # NumPy evaluates the header, so damage has many symptoms
        if str(error).startswith("Object arrays"):
            raise InputError(
                f"{name} holds pickled objects, which are never loaded; "
                "save one array of numbers in each file"
            ) from error
        raise InputError(f"{name} is a damaged .npy file, or is cut short") from error


def read_frame(given: Any, name: str) -> Table:
    """Convert a data frame, an array or a list of rows to a table. A frame's index is left out.

    If the columns have no names, a first row of words is taken as the header.
    """
    labels = labels_of(given)
    columns = _columns(given, labels, name)
    if any(isinstance(label, str) and not label.isdecimal() for label in labels):
        return Table.of(list(map(str, labels)), columns)
    first = [cell for column in columns for cell in column[:1]]
    if first and all(isinstance(cell, str) and not is_number(cell) for cell in first):
        return Table.of(first, [column[1:] for column in columns])
    return Table.of([], columns)


def _columns(given: Any, labels: list[Any], name: str) -> list[Any]:
    """The columns as arrays. Each keeps its own type, so that large integer ids stay exact."""
    import numpy as np

    if labels and hasattr(given, "iloc"):
        series = (column for _, column in given.items())
        return [s.to_numpy(None if isinstance(s.dtype, np.dtype) else object) for s in series]
    if isinstance(given, np.ndarray) and not hasattr(given, "mask"):
        if labels and given.ndim == 1:
            return [np.asarray(given[label]) for label in labels]
        if not labels and given.ndim in (1, 2):
            return list(np.atleast_2d(np.asarray(given).T))
    rows = [list(r) if is_sequence(r) or labels_of(r) else [r] for r in as_list(given, name)]
    width = len(labels or next(iter(rows), []))
    for number, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"{name}, row {number} has {len(row)} cells for {width} columns")
    return [np.fromiter((row[k] for row in rows), object) for k in range(width)]
