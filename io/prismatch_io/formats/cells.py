"""Read the cells below a header as text, numbers or costs, with errors that name the cell."""

import math
import re
from array import array
from collections.abc import Iterator
from contextlib import suppress

from prismatch import InputError
from prismatch.problem import decimals
from prismatch.problem.costs import COST_ADVICE, as_array, first_fault
from prismatch.problem.names import canonical
from prismatch.problem.values import MAX_MAGNITUDE
from prismatch_io.formats.arrays import Table
from prismatch_io.formats.numbers import INFINITY, MAYBE_THOUSANDS, MISSING, PLAIN, looks_numeric
from prismatch_io.formats.rows import Header, read_blocks, read_rows
from prismatch_io.formats.text import Source, quoted

_WHOLE = re.compile(r"[-+]?\d{1,100}", re.ASCII)
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:[.,'’\s]\d{2,3})+(?:[.,]\d+)?")
_SEXAGESIMAL = re.compile(r"[-+−]?\d{1,3}[:hd° ] ?\d\d?[:m'′ ] ?[\d.]+[s\"″]?")
_PLAIN_BYTES = b"-+.0123456789eE"
_MARK_NAMES = {".": "point", ",": "comma"}


class CellReader:
    """Reads a table by `blocks` or by `rows`, and tracks the current cell for error messages.

    The numbers of a table must agree on the decimal mark. The comma in `1,234` could be a decimal
    mark or a thousands separator. Unless another number settles that, an error is raised after the
    last row. If semicolons separate the cells, `1.234` is ambiguous too.
    """

    shows_names = True
    """Whether error messages give the name of a cell's column as well as its number."""

    def __init__(self, source: Source, header: Header, decimal: str | None) -> None:
        self._source, self._header = source, header
        self.line, self._column, self._block = header.line, 0, Table([], [], [])
        self._doubtful_marks = ".," if header.delimiter == ";" else ","
        self._mark = {"point": ".", "comma": ",", None: ""}[decimal]
        self._reason = f"--decimal is {decimal}"
        self._doubt: InputError | None = None
        self._has_rounded = False
        self._usual = PLAIN[self._mark] if self._mark else _WHOLE

    def blocks(self) -> Iterator[Table]:
        """Yield the rows in blocks. The methods `column` and `numbers` read the latest block."""
        for block in read_blocks(self._source, self._header):
            self._block = block
            yield block
        if self._doubt:
            raise self._doubt

    def rows(self) -> Iterator[list[str]]:
        """Yield the cells of each row. `row_numbers` converts those of the latest row."""
        for line, row in read_rows(self._source, self._header):
            self.line = line
            yield row
        if self._doubt:
            raise self._doubt

    def column(self, column: int | None) -> Iterator[str]:
        """Yield a column's cells in the latest block, or nothing if `column` is None."""
        if column is not None:
            for line, cell in zip(self._block.lines, self._block.texts(column), strict=True):
                self.line, self._column = line, column
                yield cell

    def place(self) -> str:
        """The file, line and column of the current cell."""
        name = f" ({quoted(self._header.names[self._column])})" if self.shows_names else ""
        return self._source.place(self.line, f"{self._column + 1}{name}")

    def error(self, complaint: str) -> InputError:
        """An error about the current cell."""
        return InputError(f"{self.place()}: {complaint}")

    def first_number(self, column: int) -> str | None:
        """The first cell of a column that looks like a number, or None.

        The row numbers that pandas or R writes in an unnamed first column do not count.
        """
        is_index = column == 0 and not canonical(self._header.names[0])
        numbers = filter(looks_numeric, self.column(column))
        return next((cell for cell in numbers if not (is_index and cell.isdigit())), None)

    def numbers(self, column: int) -> "array[float]":
        """The numbers in a column."""
        if (doubles := self._block.doubles(column)) is not None:
            values = as_array("d", doubles)
        else:
            values = self._all_at_once(self._block.texts(column))
        if values and first_fault(values) is None:
            return values
        return array("d", map(self.number, self.column(column)))

    def row_numbers(self, row: list[str], start: int) -> "array[float]":
        """The numbers in a row, from the column `start` on."""
        if (values := self._all_at_once(row[start:])) and first_fault(values) is None:
            return values
        values = array("d")
        for column in range(start, len(row)):
            self._column = column
            values.append(self.number(row[column]))
        return values

    def number(self, cell: str) -> float:
        """The number in the current cell, whose text is `cell`."""
        if not self._usual.fullmatch(cell):
            cell = cell.replace("−", "-")
            if INFINITY.fullmatch(cell):
                return -math.inf if cell[0] == "-" else math.inf
            self._learn_from(cell)
        value = float(cell.replace(",", "."))
        if math.isinf(value):
            raise self.error(f"{quoted(cell)} is too large a number")
        if abs(value) >= decimals.MAX_EXACT and not self._has_rounded and _is_rounded(cell):
            self._has_rounded = True
            decimals.warn(f"{self.place()} has {quoted(cell)}: {decimals.ROUNDED}")
        return value

    def _all_at_once(self, cells: list[str]) -> "array[float]":
        """Convert many cells to numbers at once, which is faster than calling `number` on each.

        Return an empty array if any cell needs the checks in `number`.
        """
        text = "".join(cells)
        others = text.replace("inf", "").encode("ascii", "replace").translate(None, _PLAIN_BYTES)
        if not others and (self._usual is PLAIN["."] or "." not in text):
            with suppress(ValueError):
                values = list(map(float, cells))
                is_short = math.hypot(*filter(math.isfinite, values)) < decimals.MAX_EXACT
                is_exact = is_short or self._has_rounded or not any(map(_is_rounded, {*cells}))
                if is_exact and values.count(math.inf) == text.count("inf"):
                    return array("d", values)
        return array("d")

    def _learn_from(self, cell: str) -> None:
        """Take the decimal mark from this cell, or raise an error if the cell is not a number."""
        mark = "," if "," in cell else "."
        if not PLAIN[mark].fullmatch(cell):
            raise self.error(_fault(cell))
        if mark not in cell:
            return
        if not self._mark:
            self._mark, self._reason = mark, f"{self.place()} has {quoted(cell)}"
        if mark != self._mark:
            raise self.error(
                f"{quoted(cell)} has a {_MARK_NAMES[mark]}, but {self._reason}; "
                "use one decimal mark and no thousands separators"
            )
        if mark not in self._doubtful_marks or not MAYBE_THOUSANDS.fullmatch(cell):
            self._usual, self._doubt = PLAIN[mark], None
        elif self._usual is _WHOLE and not self._doubt:
            self._doubt = self.error(
                f"{quoted(cell)} is ambiguous; give --decimal {_MARK_NAMES[mark]} if that is the "
                "decimal mark, or remove thousands separators"
            )


class CostReader(CellReader):
    """A reader whose numbers are costs. A cost may be negative, and `inf` forbids the pair."""

    shows_names = False

    def number(self, cell: str) -> float:
        if not cell or MISSING.fullmatch(cell):
            raise self.error(f"{_fault(cell)}; write inf for a pair that is forbidden")
        cost = super().number(cell)
        if abs(cost) > MAX_MAGNITUDE and cost != math.inf:
            raise self.error(f"{quoted(cell)} is not a valid cost; {COST_ADVICE}")
        return cost


def _is_rounded(cell: str) -> bool:
    whole = re.fullmatch(r"([-+]?[0-9]{16,150})(?:[.,]0*)?", cell)
    return whole is not None and decimals.is_rounded(int(whole[1]))


def _fault(cell: str) -> str:
    if not cell:
        return "the cell is empty, and a number is needed"
    if _SEXAGESIMAL.fullmatch(cell[:100]):
        return f"{quoted(cell)} is not a number; write an angle in decimal degrees"
    advice = "; remove thousands separators" if _GROUPED.fullmatch(cell[:100]) else ""
    return f"{quoted(cell)} is not a number{advice}"
