"""Split text into rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from prismatch import InputError
from prismatch_io.formats.arrays import Table
from prismatch_io.formats.text import Source, quoted

MAX_HEADER_LINE = 100
MAX_COLUMNS = 20_000
DELIMITERS = ",;\t "
_BLOCK_CHARACTERS, _BLOCK_ROWS = 2**16, 500
_NOT_PLAIN = '"#%\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}'
_COMMENT = re.compile(r"\s*[#%](?![A-Z/0]+[!?]|N/A|\d)")
_REMARK = re.compile(r"```|#END#.*|#(?:[ ,][^\d]*)?")
TOTAL = re.compile(r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """A table's column names, the number of their line, and the separator of its cells."""

    names: list[str]
    line: int
    delimiter: str
    more: int = 0
    """How many rows of labels and units follow the names."""
    units: dict[int, str] = field(default_factory=dict)
    """The units that those rows state, by column."""
    headless: bool = False
    """Whether the file has no header.

    If so, `line` is the line just above the first row, and `#` begins a comment.
    """
    assumed: bool = False
    """Whether the names are defaults: x, y, z, or x1, x2, ... for more than three columns."""
    written: tuple[str, ...] = ()
    """The file's own column names, such as 0, 1 or V1, V2, if default names replaced them."""
    given: bool = False
    """Whether the names come from `--columns`. Unwanted columns then have empty names."""

    @classmethod
    def absent(cls, width: int, first_row: int, delimiter: str) -> "Header":
        """A placeholder for a table without a header, whose rows begin on line `first_row`."""
        return cls(["?"] * width, first_row - 1, delimiter, headless=True)

    @property
    def top(self) -> int:
        """The line of the names, or that of the first row if there are no names."""
        return self.line + self.headless

    @property
    def end(self) -> int:
        """The number of lines above the rows."""
        return self.line + self.more


def is_blank(line: str) -> bool:
    return not line.strip(DELIMITERS + '"\n')


def is_comment(line: str) -> bool:
    """Whether the line is a comment. A spreadsheet's #REF! or #N/A, or an id like #12, is not."""
    return bool(_COMMENT.match(line))


def has_content(line: str) -> bool:
    return not is_blank(line) and not is_comment(line)


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line, or an empty list if it is invalid CSV or has too many cells."""
    try:
        cells = next(_csv_reader([line], delimiter))
    except csv.Error:
        return []
    return list(map(str.strip, cells)) if len(cells) <= MAX_COLUMNS else []


def _csv_reader(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def read_rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and the cells of each non-empty row below the header."""
    if source.table:
        return (row for block in read_blocks(source, header) for row in block.rows())
    return _split_rows(source, header, header.end)


def line_of(source: Source, header: Header, row: int) -> int:
    """The line number of a row, given its index among the rows that `read_rows` yields."""
    return next(islice(read_rows(source, header), row, None))[0]


def read_blocks(source: Source, header: Header) -> Iterator[Table]:
    """Yield the same rows as `read_rows`, a `Table` of several rows at a time.

    Text without quotes or comments is split a whole block at once, which is several times faster.
    """
    if source.table:
        yield source.table.rest(header.more)
        for line, cells in source.table.rest(-1).rows():
            _require_no_total(source, header, line, cells)
        return
    text, above = source.text, header.end
    start = sum(map(len, islice(source.lines(), above)))
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        if not (block := _split_plain(text[start:end], header, above)):
            break
        yield block
        start, above = end, above + text.count("\n", start, end)
    rows = _split_rows(source, header, above) if start < len(text) else iter(())
    while batch := list(islice(rows, _BLOCK_ROWS)):
        lines, texts = zip(*batch, strict=True)
        yield Table(header.names, list(map(list, zip(*texts, strict=True))), lines)


def _split_plain(text: str, header: Header, above: int) -> Table | None:
    """Quickly split a block of text into a table. `above` is the number of lines before it.

    Return None if the block must be read row by row, as when it has a quote, a comment, a total, a
    long line or a row of the wrong width.
    """
    if len(text) > 2 * _BLOCK_CHARACTERS or any(special in text for special in _NOT_PLAIN):
        return None
    first, text = above + 1 + len(text) - len(text.lstrip("\n")), text.strip("\n")
    width, mark, rows = len(header.names), header.delimiter, text.count("\n") + 1
    # The input never contains a NUL, so a NUL can mark the end of each row.
    cells = text.replace("\n", f"{mark}\0{mark}").split(None if mark == " " else mark)
    if len(cells) != rows * (width + 1) - 1 or cells[width :: width + 1].count("\0") != rows - 1:
        return None
    if not text.isascii() or any(space in text for space in " \t" if space != mark):
        cells = list(map(str.strip, cells))
    columns = [cells[column :: width + 1] for column in range(width)]
    is_plain = all(columns[0]) and not _total_column(header, cells[-width:])
    return Table(header.names, columns, range(first, first + rows)) if is_plain else None


def _split_rows(source: Source, header: Header, above: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and the cells of each row below the first `above` lines."""
    width = len(header.names)
    lines: Iterable[str] = islice(source.lines(), above, None)
    if header.headless:
        lines = ("\n" if is_comment(line) else line for line in lines)
    reader, line = _csv_reader(lines, header.delimiter), above + 1
    last: tuple[int, list[str]] = (line, [])
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            is_remark = len(cells) < width and _REMARK.fullmatch(",".join(cells))
            if any(cells) and not is_remark:
                if len(cells) != width:
                    cells = _fit(cells, header, source.place(line))
                yield (last := (line, cells))
            line = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{source.place(line)}: a quotation mark is out of place or never closed, "
            f"or a cell is too long ({error})"
        ) from error
    _require_no_total(source, header, *last)


def _total_column(header: Header, cells: list[str]) -> int | None:
    """The first column, counted from 1, whose cell labels this row as a total, or None."""
    # pandas labels its totals All. If the last column is called All too, the module `costs` raises
    # the error.
    if cells[:1] == ["All"] and header.names[-1] != "All":
        return 1
    return next((column for column, cell in enumerate(cells, 1) if TOTAL.fullmatch(cell)), None)


def _require_no_total(source: Source, header: Header, line: int, cells: list[str]) -> None:
    """Refuse a spreadsheet's last row of totals, which would be read as one more point."""
    if column := _total_column(header, cells):
        raise InputError(
            f"{source.place(line, column)}: {quoted(cells[column - 1])} in the last row suggests "
            "that it sums up the others; delete the row or, if it is a point, move it up or "
            "rename it"
        )


def _fit(cells: list[str], header: Header, place: str) -> list[str]:
    """Pad or trim a row to the header's width. Only empty cells at its end are added or removed."""
    width = len(header.names)
    needed = max((column for column, name in enumerate(header.names, 1) if name), default=0)
    if len(cells) < needed:
        raise InputError(
            f"{place}, column {len(cells) + 1}: the row ends after {len(cells)} of {needed} cells"
        )
    for column, cell in enumerate(cells[width:], width + 1):
        if cell:
            model = "first row" if header.headless else "header"
            labels = "" if header.headless else ", and a column of row labels a name, such as id"
            raise InputError(
                f"{place}, column {column}: {quoted(cell)} lies beyond the {model}'s last column; "
                f"a cell that holds the separator needs quotation marks{labels}"
            )
    return (cells + [""] * width)[:width]
