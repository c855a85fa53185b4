"""A matrix of costs: a row for each red point and a column for each blue one."""

import math
import re
from dataclasses import dataclass
from itertools import islice
from typing import Any

from prismatch import InputError
from prismatch.problem.costs import are_costs
from prismatch_io.formats.cells import CostReader
from prismatch_io.formats.columns import TableOptions, canonical
from prismatch_io.formats.free_header import CORNERS, SAMPLE_ROWS, are_words, find_free_header
from prismatch_io.formats.header import counts
from prismatch_io.formats.numbers import is_number, is_word
from prismatch_io.formats.rows import TOTAL, Header, read_rows, split_line
from prismatch_io.formats.text import Source, quoted

_WHOLE = re.compile("-?[0-9]+")


@dataclass(frozen=True)
class Matrix:
    """Costs of any sign, in which inf forbids a pair. Labels are empty if the file has none."""

    file: str
    rows: Any
    row_labels: list[str]
    column_labels: list[str]
    lines: list[int]

    def place(self, colour: str, index: int) -> str:
        """The file and the line or column that holds this point's costs."""
        if colour == "red":
            return f"{self.file}, line {self.lines[index]}"
        return f"{self.file}, column {index + 1 + bool(self.row_labels)}"


def read_matrix(source: Source, given: TableOptions) -> Matrix:
    """The matrix in a text or an array. Only the options `decimal` and `header` are used."""
    table = source.table
    if table and not table.names and are_costs(table.columns.astype(float, copy=False)).all():
        return Matrix(source.name, table.columns.T, [], [], [*table.lines])
    header = _find_header(source, TableOptions(decimal=given.decimal, header=given.header))
    if _resembles_pairs(source, header):
        advice = "if it lists red, blue and cost, give --pairs"
        source.note(f"{source.name} is read as a matrix; {advice}")
    corner, *others = header.names
    firsts = [cells[0] for _, cells in islice(read_rows(source, header), SAMPLE_ROWS)]
    is_pivot = bool(others) and not is_number(corner) and all(map(is_number, others))
    start = int(canonical(corner) in CORNERS or is_pivot or are_words(firsts))
    count = len(header.names) - start
    labels = [] if header.headless else list(header.written or header.names)[-count:]
    matrix = Matrix(source.name, [], [], labels, [])
    cells = CostReader(source, header, given.decimal)
    for row in cells.rows():
        matrix.lines.append(cells.line)
        matrix.row_labels.extend(row[:start])
        matrix.rows.append(cells.row_numbers(row, start))
    if not matrix.rows or not count:
        raise InputError(f"{source.name} has a header but no costs")
    _require_no_margin(source, header, matrix)
    _note_doubts(source, header, matrix)
    return matrix


def _find_header(source: Source, options: TableOptions) -> Header:
    """Find the header of a matrix.

    Column labels may be numbers if the top left cell is one of `CORNERS` or names the rows.
    """
    header = find_free_header(source, options, lambda *_: 0, 1)
    if options.header or not (rows := list(islice(read_rows(source, header), SAMPLE_ROWS))):
        return header
    (line, first), rest = rows[0], [cells for _, cells in rows[1:]]
    corner = first[0]
    if _are_labels(first, rest):
        if header.headless:
            source.note(f"{source.name}: the first row and the first column are read as labels")
            return Header(first, line, header.delimiter)
        doubt = f"looks like labels, but is read as costs below the header on line {header.line}"
        source.note(f"{source.place(line)} {doubt}; if that line is a title, begin it with #")
        return header
    heads_numbers = is_word(corner) and first[1:] and rest and all(is_number(r[0]) for r in rest)
    if header.headless and (heads_numbers or not corner):
        fault = f"{quoted(corner)} is not a number" if corner else "the cell is empty"
        raise InputError(
            f"{source.place(line, 1)}: {fault}; give --header yes if this row labels the columns, "
            "or write inf for a pair that is forbidden"
        )
    return header


def _are_labels(first: list[str], rest: list[list[str]]) -> bool:
    """Whether the first row labels the columns, although it holds numbers."""
    corner, *labels = first
    if canonical(corner) in CORNERS:
        return bool(corner) or all(s.isdigit() or is_word(s) for s in labels)
    if not (is_word(corner) and labels and rest):
        return False
    # A program that writes a cost as 9.0 would write 21.0 too, so a bare 21 is a label.
    costs = [cell for cells in rest for cell in cells[1:]]
    is_whole = all(map(_WHOLE.fullmatch, labels)) and not any(map(_WHOLE.fullmatch, costs))
    has_ids = all(_WHOLE.fullmatch(cells[0]) for cells in rest)
    return is_whole and (has_ids or any(cell.endswith((".0", ",0")) for cell in costs))


def _resembles_pairs(source: Source, header: Header) -> bool:
    """Whether a matrix may be a list of pairs: it has a `cost` column or two columns of ids.

    The test for ids skips a matrix of whole numbers with at most three rows.
    """
    if canonical(header.names[-1]) == "cost":
        return True
    if len(header.names) != 3 or canonical(header.names[0]) in ("", "id"):
        return False
    rows = [cells for _, cells in islice(read_rows(source, header), 100)]
    pairs = {(red, blue) for red, blue, _ in rows}
    is_id = re.compile(r"[0-9]+|(?![Ii]nf)[^\W\d].*").fullmatch
    is_small = len(rows) <= 3 and all(cell.isdigit() for row in rows for cell in row[1:])
    return not is_small and len(pairs) == len(rows) and all(is_id(n) for p in pairs for n in p)


def _require_no_margin(source: Source, header: Header, matrix: Matrix) -> None:
    """Refuse a column labelled as totals, and point out a row or column that holds sums."""
    label, rows = "".join(matrix.column_labels[-1:]), matrix.rows
    if TOTAL.fullmatch(label) or [label] == matrix.row_labels[-1:] == ["All"]:  # as in pandas
        raise InputError(
            f"{source.place(header.line, len(header.names))}: {quoted(label)} in the last column "
            "suggests that it sums up the others; delete the column or, if it is a point, rename it"
        )
    sizes = {"red": len(rows), "blue": len(rows[0])}
    for colour, lines in ("blue", rows), ("red", zip(*rows, strict=True)):
        is_sum = (0 < abs(s[-1]) < math.inf and math.isclose(sum(s[:-1]), s[-1]) for s in lines)
        if min(sizes.values()) > 2 and all(is_sum):
            place = matrix.place(colour, sizes[colour] - 1)
            source.note(f"{place} holds the sums of the others, but is read as a point")


def _note_doubts(source: Source, header: Header, matrix: Matrix) -> None:
    """Point out each guess about the layout that would shift the indices if it were wrong."""
    size = f"{matrix.file} is read as {len(matrix.rows)} × {len(matrix.rows[0])} costs"
    is_numbered = header.delimiter == " " and list(matrix.rows[0]) == [*range(len(header.names))]
    if header.headless and (matrix.row_labels or is_numbered):
        size += " with row labels" * bool(matrix.row_labels)
        source.note(f"{size}; give --header yes if its first row labels the columns")
    elif matrix.column_labels and not matrix.row_labels:
        first = quoted(matrix.column_labels[0])
        source.note(f"{size}; if the column {first} labels the rows, call it 'id'")
    elif not matrix.row_labels and matrix.rows[1:] and counts([f"{r[0]:g}" for r in matrix.rows]):
        advice = ", or give --header yes if the line above labels the others" * bool(header.line)
        source.note(f"{size}; if its first column only numbers the rows, delete it{advice}")
    read = set(matrix.lines)
    for number, line in islice(enumerate(source.lines(), 1), header.end, None):
        cells = [] if number in read else split_line(line, header.delimiter)
        if len(cells) == len(header.names) > 1 and not any(map(is_word, cells[1:])):
            fate = "is skipped as empty or as a comment, so it has no index"
            source.note(f"{source.place(number)} {fate}")
            break
