"""Read a file of costs. Matrices are read here, and other formats are passed to their readers."""

import math
import re
from functools import partial
from itertools import islice

from prismatch import InputError, Instance
from prismatch.problem.costs import are_costs
from prismatch_io.formats.cells import CostReader
from prismatch_io.formats.columns import TableOptions, canonical
from prismatch_io.formats.free_header import CORNERS, SAMPLE_ROWS, are_words, find_free_header
from prismatch_io.formats.header import counts
from prismatch_io.formats.instance import pairs_from_json
from prismatch_io.formats.market import read_market
from prismatch_io.formats.numbers import is_number, is_word
from prismatch_io.formats.pairs import as_points, read_pair_table
from prismatch_io.formats.points import Points, is_json, is_market
from prismatch_io.formats.rows import TOTAL, Header, read_rows, split_line
from prismatch_io.formats.strict_json import locating_errors, parse_json
from prismatch_io.formats.table import Side
from prismatch_io.formats.text import Note, Source, quoted, read_source

_WHOLE = re.compile("-?[0-9]+")


def read_cost_file(
    path: str, options: TableOptions, encoding: str | None, note: Note, *, is_list: bool
) -> tuple[Points, bool]:
    """Read the costs, and report whether the file gave penalties. Missing penalties are 0.

    `is_list` is true if a table is a list of pairs, and false if it is a matrix. It is ignored for
    JSON and Matrix Market files.
    """
    source = read_source(path, encoding, note)
    if is_market(source):
        return as_points(read_market(source), lambda *_: source.name), False
    if is_json(source):
        with locating_errors(source):
            return as_points(pairs_from_json(parse_json(source)), lambda *_: source.name), True
    if is_list:
        return read_pair_table(source, options), False
    return _read_matrix(source, TableOptions(decimal=options.decimal, header=options.header)), False


def _read_matrix(source: Source, options: TableOptions) -> Points:
    """Read a matrix with a row for each red point. Its row and column labels become the ids."""
    table = source.table
    if table and not table.names and are_costs(table.columns.astype(float, copy=False)).all():
        instance, reds = Instance.from_costs(table.columns.T, 0, 0), Side(source.name)
        reds.lines += table.lines
        return Points(instance, {"red": [], "blue": []}, partial(_place, reds))
    header = _find_header(source, options)
    if _resembles_pairs(source, header):
        advice = "if it lists red, blue and cost, give --pairs"
        source.note(f"{source.name} is read as a matrix; {advice}")
    corner, *others = header.names
    firsts = [cells[0] for _, cells in islice(read_rows(source, header), SAMPLE_ROWS)]
    is_pivot = bool(others) and not is_number(corner) and all(map(is_number, others))
    start = int(canonical(corner) in CORNERS or is_pivot or are_words(firsts))
    count = len(header.names) - start
    labels = [] if header.headless else list(header.written or header.names)[-count:]
    cells, reds = CostReader(source, header, options.decimal), Side(source.name)
    for row in cells.rows():
        reds.lines.append(cells.line)
        reds.ids.extend(row[:start])
        reds.points.append(cells.row_numbers(row, start))
    if not reds.points or not count:
        raise InputError(f"{source.name} has a header but no costs")
    _require_no_margin(source, header, reds, labels)
    _note_doubts(source, header, reds, labels)
    ids = {"red": reds.ids, "blue": labels}
    return Points(Instance.from_costs(reds.points, 0, 0), ids, partial(_place, reds))


def _place(reds: Side, colour: str, index: int) -> str:
    """The file and the line or column that holds this point's costs."""
    if colour == "red":
        return reds.place(index)
    return f"{reds.file}, column {index + 1 + bool(reds.ids)}"


def _find_header(source: Source, options: TableOptions) -> Header:
    """Find the header of a matrix.

    A row of numbers can be the header if its first cell is one of `CORNERS`, or is a word that
    heads the row labels.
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
    # If no cost is written as a bare integer (9.0, never 9), then a bare 21 is likely a label.
    costs = [cell for cells in rest for cell in cells[1:]]
    is_whole = all(map(_WHOLE.fullmatch, labels)) and not any(map(_WHOLE.fullmatch, costs))
    has_ids = all(_WHOLE.fullmatch(cells[0]) for cells in rest)
    return is_whole and (has_ids or any(cell.endswith((".0", ",0")) for cell in costs))


def _resembles_pairs(source: Source, header: Header) -> bool:
    """Whether a table that is read as a matrix may really be a list of pairs.

    It may be if its last column is called `cost`, or if it has three columns and the first two look
    like ids. In a table of at most three rows, whole numbers are not evidence of ids.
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


def _require_no_margin(source: Source, header: Header, reds: Side, labels: list[str]) -> None:
    """Refuse a last column labelled as totals, and warn if the last row or column holds sums."""
    label, rows = "".join(labels[-1:]), reds.points
    # "All" is pandas' label for totals.
    if TOTAL.fullmatch(label) or [label] == reds.ids[-1:] == ["All"]:
        raise InputError(
            f"{source.place(header.line, len(header.names))}: {quoted(label)} in the last column "
            "suggests that it sums up the others; delete the column or, if it is a point, rename it"
        )
    sizes = {"red": len(rows), "blue": len(rows[0])}
    for colour, lines in ("blue", rows), ("red", zip(*rows, strict=True)):
        is_sum = (0 < abs(s[-1]) < math.inf and math.isclose(sum(s[:-1]), s[-1]) for s in lines)
        if min(sizes.values()) > 2 and all(is_sum):
            place = _place(reds, colour, sizes[colour] - 1)
            source.note(f"{place} holds the sums of the others, but is read as a point")


def _note_doubts(source: Source, header: Header, reds: Side, labels: list[str]) -> None:
    """Tell the user of each guess about the layout that, if wrong, would misnumber the points."""
    size = f"{reds.file} is read as {len(reds.points)} × {len(reds.points[0])} costs"
    is_numbered = header.delimiter == " " and list(reds.points[0]) == [*range(len(header.names))]
    if header.headless and (reds.ids or is_numbered):
        size += " with row labels" * bool(reds.ids)
        source.note(f"{size}; give --header yes if its first row labels the columns")
    elif labels and not reds.ids:
        source.note(f"{size}; if the column {quoted(labels[0])} labels the rows, call it 'id'")
    elif not reds.ids and reds.points[1:] and counts([f"{r[0]:g}" for r in reds.points]):
        advice = ", or give --header yes if the line above labels the others" * bool(header.line)
        source.note(f"{size}; if its first column only numbers the rows, delete it{advice}")
    read = set(reds.lines)
    for number, line in islice(enumerate(source.lines(), 1), header.end, None):
        cells = [] if number in read else split_line(line, header.delimiter)
        if len(cells) == len(header.names) > 1 and not any(map(is_word, cells[1:])):
            fate = "is skipped as empty or as a comment, so it has no index"
            source.note(f"{source.place(number)} {fate}")
            break
