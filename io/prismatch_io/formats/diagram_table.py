"""Read a persistence diagram that is written as a table or as a list of intervals.

Deaths that stand for infinity are left for the module `diagram` to interpret.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from prismatch import InputError
from prismatch.applications.diagram_conventions import AXES, ROLES, layouts, role, without_prefix
from prismatch_io.formats.cells import CellReader
from prismatch_io.formats.columns import TableOptions, assign_columns, canonical, listed
from prismatch_io.formats.header import find_header
from prismatch_io.formats.rows import Header, is_blank
from prismatch_io.formats.table import Side
from prismatch_io.formats.text import Source, quoted

# Matches the largest double printed with few digits, which rounds it up so that it overflows.
_ROUNDED_LIMIT = re.compile(r"(?<![\w.])1([.,])(?:80*|79[78][0-9]*)[eE]\+?308\b")
# A spreadsheet's #REF! or #N/A is a missing number, not a comment.
_COMMENT = re.compile(r"(?<!\S)#(?![A-Z/0]+[!?]|N/A).*")
_ADVICE = "name the columns, as in --columns birth,death,dimension"
_HEADING = re.compile(r"#?\s*persistence intervals in dim(?:ension)? ?([0-9]{1,9}):?")
_NUMBER = r"[-+.\w]+"
# Some builds of Ripser list representative cycles after a colon.
_BAR = re.compile(
    rf"(?:([0-9]{{1,9}})\s+)?[\[(]\s*({_NUMBER})\s*,\s*(?:({_NUMBER})\s*)?\)(?:\s*:.*)?"
)
_PREAMBLE_LINES = 100


@dataclass
class Diagram(Side):
    """The (birth, death) points of one file."""

    dimensions: list[int] = field(default_factory=list)
    computed: set[int] = field(default_factory=set)
    """The dimensions that the file announces in a heading, even if no interval follows it."""


def read_diagram_rows(source: Source, options: TableOptions) -> Diagram:
    """Read the rows of all homology dimensions."""
    source = replace(source, text=_ROUNDED_LIMIT.sub(r"1\g<1>797e308", source.text))
    lines = (s for s in _lines(source) if s[:1] not in "#" or _is_interval_or_heading(s))
    if any(map(_is_interval_or_heading, islice(lines, _PREAMBLE_LINES))):
        return _read_bars(source, options)
    table = _diagram_header(source, options)
    return _read_table(*table, options) if table else Diagram(source.name)


def _read_table(source: Source, header: Header, options: TableOptions) -> Diagram:
    columns, suspects = _columns(header, options, source.place(header.line))
    cells = CellReader(source, header, options.decimal)
    diagram, fields = Diagram(source.name), set()
    for block in cells.blocks():
        for column in suspects:
            if number := cells.first_number(column):
                raise cells.error(
                    f"this unknown column holds the number {quoted(number)}; call it 'dimension' "
                    "if it is one, or give --coordinates birth,death to ignore it"
                )
        diagram.points += zip(*(cells.numbers(columns[axis]) for axis in AXES), strict=True)
        diagram.lines += block.lines
        diagram.ids += cells.column(columns.get("id"))
        for cell in cells.column(columns.get("dimension")):
            if not (dimension := cells.number(without_prefix(cell))).is_integer():
                raise cells.error(f"{quoted(cell)} is not a homology dimension")
            diagram.dimensions.append(int(dimension))
        for cell in cells.column(columns.get("field")):
            fields.add(cell)
            if len(fields) > 1:
                raise cells.error("a second coefficient field; give each its own file")
    if unused := [header.names[c] for c in suspects if canonical(header.names[c])]:
        source.note(f"{source.name}: columns of text that are not used: {listed(unused)}")
    return diagram


def _columns(header: Header, options: TableOptions, place: str) -> tuple[dict[str, int], list[int]]:
    """Return the index of each column by its role, and the indices of the unknown columns.

    The caller must check that the unknown columns hold no numbers.
    """
    axes = AXES if header.assumed else options.coordinates or AXES
    roles = [role(canonical(name)) for name in header.names]
    if axes is AXES and not set(AXES) <= set(roles):
        raise InputError(
            f"{place}: 'birth' and 'death' are not both among {listed(header.names)}; "
            "name all columns from the left, as in --columns dimension,birth,death, or, if "
            "none is a dimension, just these two with --coordinates"
        )
    for name in "dimension", "field":
        if roles.count(name) > 1:
            raise InputError(f"{place}: a second {name} among {listed(header.names)}; rename one")
    found = assign_columns(header.names, TableOptions(coordinates=axes), place)
    columns = {name: column for column, name in enumerate(roles)}
    columns |= zip(AXES, (found.coordinates[canonical(axis)] for axis in axes), strict=True)
    unknown = [column for column in found.others if roles[column] not in ROLES]
    return columns, [] if options.coordinates or header.given else unknown


def _diagram_header(source: Source, options: TableOptions) -> tuple[Source, Header] | None:
    """Return the source and its header, or None if it has no content.

    Comments are removed where that is safe.
    """
    axes = _roles(options.coordinates or AXES)

    def known(cells: list[str], _: TableOptions) -> int:
        names = _roles(cells)
        return len(names & (ROLES | axes)) if axes <= names else 0

    def keep_header(comment: re.Match[str]) -> str:
        words = _roles(re.findall(r'[^,;\s"]+', comment[0][1:]))
        return comment[0] if axes <= words <= ROLES | axes else ""

    text = replace(source, text=_COMMENT.sub(keep_header, source.text))
    if text.is_empty() if text.table else all(map(is_blank, text.lines())):
        return None
    header = find_header(text, options, known)
    # In a column of text, a # may be data. So comments stay if the file's header names an id
    # or an unknown column.
    if header.assumed or header.given or _roles(header.names) <= ROLES - {"id"}:
        source = replace(source, text=_COMMENT.sub("", source.text))
        if header.delimiter == "\t" and _may_mix_blanks(text, header):
            header = replace(header, delimiter=" ")
    return source, _named(source, header, options) if header.assumed else header


def _roles(names: Iterable[str]) -> set[str]:
    return {role(canonical(name)) for name in names}


def _may_mix_blanks(source: Source, header: Header) -> bool:
    """Whether tabs and spaces may both separate cells, as the programs Hera and GUDHI allow.

    Their files have no header, or a header in a comment.
    """
    above = "".join(islice(source.lines(), header.line))
    return all(header.names) and (header.headless or above.lstrip().startswith("#"))


def _named(source: Source, header: Header, options: TableOptions) -> Header:
    labels = int(not header.names[0])
    names: tuple[str, ...] = AXES
    if len(header.names) - labels != 2:
        names = _layout(source, header, labels, options)
    if names != AXES or not header.headless:
        source.note(f"{source.name} has no names for its columns, and is read as {' '.join(names)}")
    padded = [""] * labels + [*names] + [""] * len(header.names)
    return replace(header, names=padded[: len(header.names)], given=True)


def _layout(source: Source, header: Header, labels: int, options: TableOptions) -> tuple[str, ...]:
    cells, rows = CellReader(source, header, options.decimal), []
    cells.shows_names = False  # the names are only defaults so far
    integers = header.delimiter in " \t" and not source.array
    for row in cells.rows():
        rows.append(cells.row_numbers(row, labels))
        integers = integers and row[labels].isdigit()
    place, width = source.place(header.line + 1), len(header.names) - labels
    if len(rows) > 3 and all(row[0] == rows[0][0] + n for n, row in enumerate(rows)):
        raise InputError(f"{place}: the first column counts the rows; {_ADVICE}, with id for it")
    fitting = layouts(rows)
    # GUDHI writes the dimension first, as an integer followed by a space.
    if len(fitting) == 1 or (fitting and integers):
        return fitting[0]
    if width == 3:
        raise InputError(f"{place}: it is unclear which column is the dimension; {_ADVICE}")
    raise InputError(f"{place}: {width} numbers a row, in no layout that we know; {_ADVICE}")


def _read_bars(source: Source, options: TableOptions) -> Diagram:
    """Read intervals, such as Ripser's ` [0,0.25)` and Dionysus's `0 (0,0.25)`."""
    rows: list[str] = []
    computed: set[int] = set()
    heading, started, has_dimensions, unheaded = None, False, False, 0
    for number, line in enumerate(_lines(source), 1):
        row = ""
        if found := _HEADING.fullmatch(line):
            heading = found[1]
            computed.add(int(heading))
        elif found := _BAR.fullmatch(line):
            dimension = found[1] or heading
            has_dimensions |= dimension is not None
            unheaded = unheaded or (0 if dimension else number)
            row = f"{dimension or ''} {found[2]} {found[3] or 'inf'}"
        elif line and not line.startswith("#") and (started or not line[0].isalpha()):
            problem = f"{quoted(line)} is not an interval such as [0,0.25) or [0, )"
            raise InputError(f"{source.place(number)}: {problem}")
        started |= found is not None
        rows.append(row)
    if unheaded and (has_dimensions or computed):
        raise InputError(
            f"{source.place(unheaded)}: this interval has no dimension, though the file names "
            "others; Ripser's follow a line such as 'persistence intervals in dim 0:'"
        )
    header = Header(["dimension"] * has_dimensions + ["birth", "death"], 0, " ", headless=True)
    table = replace(source, text="\n".join(rows))
    diagram = _read_table(table, header, replace(options, coordinates=None))
    return replace(diagram, computed=computed)


def _lines(source: Source) -> Iterator[str]:
    return (" ".join(line.split()) for line in source.lines())


def _is_interval_or_heading(line: str) -> bool:
    return bool(_HEADING.fullmatch(line) or _BAR.fullmatch(line))
