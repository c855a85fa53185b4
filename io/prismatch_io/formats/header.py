"""Find a table's header line, and the character that separates its cells."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice, takewhile

from prismatch import InputError
from prismatch_io.formats.arrays import Table
from prismatch_io.formats.columns import TableOptions, canonical, count_known, fold, listed
from prismatch_io.formats.numbers import is_number, is_word, looks_numeric
from prismatch_io.formats.rows import (
    DELIMITERS,
    MAX_COLUMNS,
    MAX_HEADER_LINE,
    Header,
    has_content,
    is_blank,
    is_comment,
    split_line,
)
from prismatch_io.formats.text import Source, quoted

Known = Callable[[list[str], TableOptions], int]
"""A function that counts the cells that are known column names."""

_UNIT = re.compile(r"\(.*\)|\[.*\]|[kcmμun]?m|microns?|px|pixels?|deg|degrees?|°|m?s|sec")
_SAME_UNITS = {
    "pixel": "px|pix|pixels",
    "micron": "[μu]m|microns|micrometers?",
    "nm": "nanometers?",
    "mm": "millimeters?",
    "m": "meters?",
    "degree": "°|deg|degrees",
}
_MAX_HEADER_ROWS = 10
_NUMBERED = re.compile(r"([a-z]*[ _.]?)([0-9]{1,6})")
_COLUMN_WORDS = {"", "v", "var", "col", "column"}
_RULE = re.compile(r"[-= ]*(?:---|===)[-= ]*")


def find_header(source: Source, options: TableOptions, known: Known = count_known) -> Header:
    """Find the names of the table's columns, and the line where its rows begin.

    The header is the line in which `known` counts the most column names, even if it begins with
    `#`. If no line has such a name, the header is the line above the first numbers, provided that
    it is as wide as a row. Rows of labels and units below the header are skipped. A first column of
    row labels gets the name "", even if the header has no cell for it.

    If the columns have no names or are only numbered, `options.columns` names them. Without that
    option they get default names and the header is marked `assumed`, so that the caller can tell
    the user.
    """
    if source.table:
        return _typed_header(source, source.table, options, known)
    lines = _head(source)
    first = _first_numbers(lines, options)
    header = _known_header(lines, options, known)
    if header and not (first and _is_false_header(header, first, lines, options)):
        header = _separated_like(first, header, lines) if first else header
        if options.columns:
            source.note(f"{source.place(header.line)} is a header, so --columns is not used for it")
    elif first:
        header = _unknown_header(source, lines, first, options)
    else:
        raise _no_header(source, lines)
    _skip_title(source, lines, header)
    if header.headless:
        return header
    below = (split_line(line, header.delimiter) for line in lines[header.line :])
    return _with_row_labels(source, lines, _with_more_rows(source, below, header))


def _head(source: Source) -> list[str]:
    """The lines to search for the header. The middle of a long block of comments is left out."""
    count = sum(1 for _ in takewhile(lambda s: not has_content(s), source.lines()))
    middle = range(MAX_HEADER_LINE, count - MAX_HEADER_LINE)
    lines = islice(source.lines(), count + MAX_HEADER_LINE)
    return ["" if index in middle else line for index, line in enumerate(lines)]


def _typed_header(source: Source, table: Table, options: TableOptions, known: Known) -> Header:
    """The header of an array or a data frame, taken from its column names if it has any."""
    if len(table.columns) > MAX_COLUMNS:
        raise InputError(f"{source.name}: a table has at most {MAX_COLUMNS:,} columns")
    if not table.names:
        return _named(source, Header.absent(len(table.columns), 1, "\t"), options)
    header = Header(table.names, 1, "\t")
    if not known(table.names, options):
        header = _named(source, header, options)
    elif options.columns:
        source.note(f"{source.place(1)} is a header, so --columns is not used for it")
    return _with_more_rows(source, (cells for _, cells in table.rows()), header)


def _known_header(lines: list[str], options: TableOptions, known: Known) -> Header | None:
    """Choose as header the line and separator that give the most known column names.

    Ties go to the one with the fewest unknown names.
    """
    best, best_score = None, (0, 0, False)
    for number, line in enumerate(lines, 1):
        separated = False
        for delimiter in DELIMITERS if line else "":
            cells = split_line(line.removeprefix("#"), delimiter)  # NumPy writes "# x y"
            # If another separator splits the line, spaces belong to names, as in "x error".
            if (count := known(cells, options)) and not (separated and delimiter == " "):
                separated = separated or len(cells) > 1
                score = (count, count - sum(map(bool, cells)), not line.startswith("#"))
                # However many names a comment mentions, a line of names below it is the header.
                is_plain = score[2] and not any(map(is_number, cells))
                if score > best_score or (is_plain and not best_score[2]):
                    best, best_score = Header(cells, number, delimiter), score
        if best and best.line < number and line and _is_data(line, best):
            break
    return best


def _first_numbers(lines: list[str], options: TableOptions) -> Header | None:
    """The first line that holds numbers, split by the separator that gives the most numbers."""
    last = next((s for s in reversed(lines) if has_content(s)), "")
    for number, line in enumerate(lines, 1):
        # A row separated by spaces may have two words, an id and a colour. More suggest a title.
        parts = (split_line(s, mark) for s in (line, last) if line for mark in ";\t," if mark in s)
        words = 0 if any(is_number(cell) for cells in parts for cell in cells) else 2
        best, most = None, (0, False, 0, False)
        for delimiter in "" if not line or is_comment(line) else ";\t, ":
            cells = split_line(line.rstrip().rstrip(";,"), delimiter)
            count = sum(map(is_number, cells))
            if delimiter == " " and count < len(cells) - words:
                continue
            if delimiter == "," and options.decimal == "comma" and '"' not in line:
                continue
            # Prefer semicolons and tabs, since a comma beside them is likely a decimal mark.
            is_firm = delimiter in ";\t" and delimiter in line
            score = (count, is_firm, count - sum(map(bool, cells)), delimiter in line)
            if count and score > most:
                best, most = Header(cells, number, delimiter if score[3] else " "), score
        if best:
            return best
    return None


def _is_false_header(
    header: Header, first: Header, lines: list[str], options: TableOptions
) -> bool:
    """Whether the supposed header is really a comment or a row that has known names in it."""
    if header.line >= first.line:
        return bool(options.columns)
    prose = header.delimiter == " " and len(header.names) > len(first.names)
    return prose and is_comment(lines[header.line - 1]) and all(map(is_number, first.names))


def _separated_like(first: Header, header: Header, lines: list[str]) -> Header:
    """Give the header the separator of the row `first`, if the header may not show the true one."""
    if first.line > header.line and is_comment(lines[header.line - 1]):
        # numpy.savetxt copies the user's header, whose separator may differ from the rows'.
        fits = len(first.names) == len(header.names) and all(map(is_number, first.names))
    else:  # a single name has no separator
        fits = len(header.names) == 1 and _has_quoted_labels(lines, first)
    return replace(header, delimiter=first.delimiter) if fits else header


def _unknown_header(
    source: Source, lines: list[str], first: Header, options: TableOptions
) -> Header:
    """Find the header of a table in which no line has a known column name."""
    width = len(first.names)
    if _numbers_are_names(source, lines, first, options):
        header = first
    elif not (header := _line_above(lines, first)).names:
        header = Header.absent(width, first.line, first.delimiter)
        asked = list(map(canonical, options.columns or ()))
        is_named = len(asked) == width or asked[:1] in ([""], ["id"])
        if not is_named and _has_quoted_labels(lines, first):
            said = "the first column alone is quoted, and is read as R's row labels"
            source.note(f"{source.name}: {said}")
            header.names[0] = ""
    elif options.columns and all(
        looks_numeric(c) or not is_word(c) for c in header.names[width > 1 :]
    ):
        # The supposed header is a row with missing numbers.
        header = replace(header, line=header.line - 1, headless=True)
    return _named(source, header, options)


def _named(source: Source, header: Header, options: TableOptions) -> Header:
    """Name the columns as `--columns` says.

    Without it, unnamed columns become x, y, z or x1, x2, ...
    """
    labels = int(not canonical(header.names[0]) and len(header.names) > 1)
    names = header.names[labels:]
    if options.columns:
        given = list(options.columns)
        if len(given) > len(header.names):
            raise InputError(
                f"{source.place(header.line + 1)}: --columns has {len(given)} names, but the row "
                f"has {len(header.names)} cells"
            )
        if not header.headless:
            said = f"--columns replaces the names {listed(names)}"
            source.note(f"{source.place(header.line)}: {said}")
        given = [""] * (labels and len(given) <= len(names)) + given
        if rest := len(header.names) - len(given):
            said = f"--columns names {len(given)} of {len(header.names)} columns"
            source.note(f"{source.name}: {said}; the others are not used")
        return replace(header, names=given + [""] * rest, given=True)
    if header.headless or counts(names):
        count = len(names)
        axes = list("xyz"[:count]) if count <= 3 else [f"x{n}" for n in range(1, count + 1)]
        written = () if header.headless else tuple(names)
        return replace(header, names=[""] * labels + axes, assumed=True, written=written)
    return header


def _line_above(lines: list[str], first: Header) -> Header:
    """Take the last line of text above the row `first` as the header.

    If it has too few or too many cells, return a header without names.
    """
    for number in range(first.line - 1, 0, -1):
        if has_content(line := lines[number - 1]):
            cells = split_line(line.rstrip().rstrip(";,"), first.delimiter)
            # R's header has no cell for the row labels.
            labelled = lines[first.line - 1].startswith('"') or counts(cells)
            if len(first.names) - labelled <= len(cells) <= len(first.names):
                return Header(cells, number, first.delimiter)
            break
    return Header([], 0, first.delimiter)


def _numbers_are_names(
    source: Source, lines: list[str], first: Header, options: TableOptions
) -> bool:
    """Whether the first line with numbers is a header, such as pandas' `,0,1` or `0,1`."""
    cells = first.names
    if _line_above(lines, first).names:
        return False
    if options.header:
        return options.header == "yes"
    if not canonical(cells[0]):
        return counts(cells[1:]) or bool(cells[0])
    if cells != [str(n) for n in range(len(cells))] or (cells[1:] and first.delimiter == " "):
        return False
    doubt = (
        f"{source.place(first.line)}: {quoted(lines[first.line - 1].strip())} may be the header "
        "that pandas gives unnamed columns"
    )
    below = [cell for line in lines[first.line :] for cell in split_line(line, first.delimiter)]
    if cells[1:] and any(below) and not any(cell.lstrip("-").isdigit() for cell in below):
        raise InputError(f"{doubt}; give --header yes if it is, or --header no if it is a row")
    source.note(f"{doubt}, but is read as a row; --header yes skips it")
    return False


def _with_more_rows(source: Source, below: Iterable[list[str]], header: Header) -> Header:
    """Extend the header over the rows below it that repeat its names, give units or are dashes."""
    more, stated = 0, dict[int, str]()
    for count, row in enumerate(islice(below, _MAX_HEADER_ROWS), 1):
        cells = list(map(fold, row))
        if any(map(is_number, cells)) or re.search(r"\([-+.\d\s,]+\)", ",".join(cells)):
            break
        pairs = [(c, fold(name)) for c, name in zip(cells, header.names, strict=False) if c]
        repeats = sum(cell == name or name.endswith(f"_{cell}") for cell, name in pairs)
        units = [_UNIT.fullmatch(cell) for cell, _ in pairs if cell != "-"]  # "-" means no unit
        continues = count == more + 1 and (repeats > 1 or (bool(pairs) and all(units)))
        if continues or (count <= more + 2 and _RULE.fullmatch(" ".join(cells))):
            more = count
        if count <= more + 1:
            stated |= {c: _unit(cell) for c, cell in enumerate(cells) if _UNIT.fullmatch(cell)}
    if more:
        said = f"the header goes on to line {header.line + more}"
        source.note(f"{source.name}: {said}; the names are those of line {header.line}")
    return replace(header, more=more, units=stated)


def _unit(cell: str) -> str:
    """The canonical spelling of a unit."""
    unit = cell.strip("()[]- ").replace("metre", "meter")
    return next((name for name, same in _SAME_UNITS.items() if re.fullmatch(same, unit)), unit)


def _is_data(line: str, header: Header) -> bool:
    """Whether a line may be a row of data.

    It may if it has a number and a cell for each column, or if it is mostly numbers.
    """
    if line.startswith(("#", "%")):
        return False
    cells = list(filter(None, split_line(line, header.delimiter)))
    numbers = sum(map(looks_numeric, cells))
    if len(cells) < sum(map(bool, header.names)):
        return numbers > 1 and numbers >= len(cells) - (header.delimiter != " ")
    # If spaces separate the cells, one number is not enough, since a title may contain a year.
    return numbers > 0 and (header.delimiter != " " or numbers >= len(cells) - 2)


def _skip_title(source: Source, lines: list[str], header: Header) -> None:
    above = lines[: header.top - 1]
    title = [(number, line) for number, line in enumerate(above, 1) if not is_blank(line)]
    for number, line in title:
        if _is_data(line, header):
            raise InputError(
                f"{source.place(number)}: this looks like a point, but the header is on line "
                f"{header.line}; move the line down, or begin it with # if it is a title"
            )
    if title:
        kind = "first row" if header.headless else "header"
        source.note(f"{source.place(header.top)} is the {kind}; the text above it was skipped")


def _no_header(source: Source, lines: list[str]) -> InputError:
    number, line = next(((n, s) for n, s in enumerate(lines, 1) if s.strip()), (1, ""))
    return InputError(
        f"{source.place(number)}: {quoted(line.strip())} is neither a header that we know nor a "
        f"row of numbers, and there is none in the first {MAX_HEADER_LINE} lines below the "
        f"comments (a table has at most {MAX_COLUMNS:,} columns)"
    )


def counts(names: list[str]) -> bool:
    """Whether the names only number the columns, as those of pandas, R, MATLAB and Excel do.

    >>> [counts(names.split()) for names in ("0 1", "V1 V2", "A1 A2", "A1 B2", "A1 A3")]
    [True, True, True, False, False]
    """
    found = [_NUMBERED.fullmatch(fold(name)) for name in names]
    numbers = [int(match[2]) if match else -1 for match in found]
    in_order = numbers in (list(range(len(names))), list(range(1, len(names) + 1)))
    stems = {match[1].strip(" _") for match in found if match}
    # A single name such as "Frame 1" is more likely a title.
    return in_order and len(stems) <= 1 and (len(names) > 1 or stems <= _COLUMN_WORDS)


def _has_quoted_labels(lines: list[str], first: Header) -> bool:
    """Whether each row from `first` on has just one quoted cell, a unique label at its start."""
    below = [line for line in lines[first.line - 1 :] if has_content(line)]
    if len(first.names) < 2 or not all(s.startswith('"') and s.count('"') == 2 for s in below):
        return False
    labels = [line.split('"')[1] for line in below]
    return _are_distinct(labels) and all(s.isdigit() or not is_number(s) for s in labels)


def _with_row_labels(source: Source, lines: list[str], header: Header) -> Header:
    """Add a column for the row labels of R's `write.table`, which the header omits."""
    below = [line for line in lines[header.end :] if not is_blank(line)]
    rows = [split_line(line, header.delimiter) for line in below]
    if not rows or any(len(row) != len(header.names) + 1 or not row[-1] for row in rows):
        return header
    unquoted = header.delimiter != "," and len(rows) > 1 and _stand_out(rows)
    if not unquoted and not all(line.startswith('"') for line in below):
        return header
    said = "the rows have one cell more than the header; the first is a row label"
    source.note(f"{source.name}: {said}")
    return replace(header, names=["", *header.names])


def _stand_out(rows: list[list[str]]) -> bool:
    """Whether the rows' first cells look like labels: consecutive numbers, or distinct words.

    A word counts only if a number follows it.
    """
    labels = [row[0] for row in rows]
    worded = _are_distinct(labels) and not any(map(is_number, labels))
    return counts(labels) or (worded and all(is_number(row[1]) for row in rows))


def _are_distinct(labels: list[str]) -> bool:
    return all(labels) and len(set(labels)) == len(labels)
