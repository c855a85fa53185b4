"""Read the points of a table, and check for rows and columns that may be misread."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from prismatch import InputError
from prismatch.problem.names import VERSION_COLUMN, canonical, fold, is_reversed
from prismatch_io.formats.cells import CellReader
from prismatch_io.formats.columns import (
    TableOptions,
    assign_columns,
    is_trackmate,
    listed,
    sky_names,
    split_names,
)
from prismatch_io.formats.header import find_header
from prismatch_io.formats.numbers import is_number
from prismatch_io.formats.rows import Header, read_rows
from prismatch_io.formats.text import Source, quoted

VERSION = 1

# Names of columns that hold a frame number or a time. A frame is the better column to group by,
# because two programs seldom round a time in the same way.
_SEQUENCES = (
    re.compile(r"(?:frame|slice|image|scan|step)[ _.]?(?:id|no|nr|number|num|index|idx)?"),
    re.compile(
        r"(?:position_)?t|(?:date)?time(?:[ _.]?(?:stamp|step|point)|[ _(\[].*)?|date|epoch"
    ),
)
_SAMPLE = 1000
_EMPTY_ROW = re.compile(r'\n *[,;\t"][,;\t" ]*(?=\n+ *[^\s,;"]|\n+ *[,;\t"]+[^\s,;"])')
_COMMENTED_ROW = re.compile(r"^[#%][^\s\d,;][^\s,;]*[\s,;]+[-+.\d]", re.MULTILINE)
_TOTAL_WORD = re.compile(r"\b(?:sub)?totals?\b", re.IGNORECASE)
_S = TypeVar("_S", bound="Side")


@dataclass
class Side:
    """The points of one colour, in file order.

    Each list has an entry for every point, or is empty if the file has no such column.
    """

    file: str
    axes: tuple[str, ...] = ("x", "y")
    units: tuple[str, ...] = ()
    """For each axis, the unit that the file states, or an empty string if it states none."""
    assumed: bool = False
    """Whether the axes have default names, because the file gives none."""
    points: list[Any] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    penalties: list[float] = field(default_factory=list)
    groups: list[tuple[str, ...]] = field(default_factory=list)
    """Each point's cells in the `--by` columns."""

    def place(self, index: int) -> str:
        return f"{self.file}, line {self.lines[index]}"

    def part(self: _S, rows: Sequence[int]) -> _S:
        """The points that have these indices."""
        lists = {k: cells for k, cells in vars(self).items() if isinstance(cells, list) and cells}
        chosen: dict[str, Any] = {k: [cells[row] for row in rows] for k, cells in lists.items()}
        return replace(self, **chosen)

    def ordered_for(self, metric: str) -> "Side":
        """The same points, with their coordinates in the order that the metric expects."""
        if not is_reversed(self.axes, metric):
            return self
        return replace(self, axes=self.axes[::-1], points=[point[::-1] for point in self.points])


class TableReader:
    """Reads the points of one table.

    `by` names the columns that divide the rows into groups. If `bare` is true, columns named for
    colour or penalty are treated like any unknown column.
    """

    def __init__(
        self, source: Source, options: TableOptions, by: Sequence[str] = (), bare: bool = False
    ) -> None:
        self._source, self._options = source, options
        self._header = header = find_header(source, options)
        if header.assumed:
            _require_no_names(source, header, by)
        columns = assign_columns(header.names, options, source.place(header.top), by)
        idle = [columns.roles.pop(r) for r in ("color", "penalty") if bare and r in columns.roles]
        others = [c for c in sorted(columns.others + idle) if header.names[c] or not header.given]
        self._columns, self._cells = columns, CellReader(source, header, options.decimal)
        self._colours = _colour_values(options)
        # An unknown column of numbers may be a forgotten coordinate, unless the user named the
        # coordinates.
        self._unused = [] if options.coordinates else others
        self._suspects = [] if is_trackmate(list(columns.coordinates)) else self._unused
        spare = [header.names[c] for c in (*others, *columns.coordinates.values())]
        self._sequence = None if by else _sequence_column(spare)

    def read(self, colour: str | None, penalty: float | None) -> dict[str, Side]:
        """The points by colour. If given, `colour` and `penalty` apply to every point."""
        source, header, roles = self._source, self._header, self._columns.roles
        if colour is None:
            self._require_column("color", "give the red and the blue points as two files")
        if penalty is None:
            self._require_column("penalty", "give one penalty for all points with --penalty")
        axes = self._columns.coordinates
        units = tuple(header.units.get(column, "") for column in axes.values())
        table, colours = Side(source.name, tuple(axes), units, header.assumed), list[str]()
        for block in self._cells.blocks():
            colours += (self._colour(c, colour) for c in self._cells.column(roles.get("color")))
            table.lines += block.lines
            self._add_block(table, roles["penalty"] if penalty is None else None)
        if header.assumed and not self._options.coordinates and not self._options.role_names():
            _require_plain_numbers(source, table)
        self._note_omissions()
        if penalty is not None and "penalty" in roles:
            source.note(f"--penalty replaces every penalty in {source.name}")
        _note_skipped_rows(source, header)
        sides = {colour: table} if colour else _by_colour(table, colours)
        for side in sides.values():
            _note_totals(source, side)
        return sides

    def _add_block(self, table: Side, penalty_column: int | None) -> None:
        cells, columns = self._cells, self._columns
        for cell in cells.column(columns.roles.get(VERSION_COLUMN)):
            if cells.number(cell) != VERSION:
                raise cells.error(f"this prismatch reads version {VERSION}")
        table.points += zip(*map(cells.numbers, columns.coordinates.values()), strict=True)
        if penalty_column is not None:
            table.penalties += cells.numbers(penalty_column)
        table.ids += cells.column(columns.roles.get("id"))
        for column in columns.groups:
            if not all(cells.column(column)):
                raise cells.error("the cell for --by is empty")
        table.groups += zip(*map(cells.column, columns.groups), strict=True)
        for column in self._suspects:
            if number := cells.first_number(column):
                raise cells.error(self._doubt_about(self._header.names[column], number))

    def _colour(self, cell: str, expected: str | None) -> str:
        colour = self._colours.get(cell) or self._colours.get(fold(cell))
        if colour is None:
            red, blue = map(quoted, self._colours)
            advice = "--red and --blue name other values"
            raise self._cells.error(f"{quoted(cell)} is neither {red} nor {blue}; {advice}")
        if expected and colour != expected:
            raise self._cells.error(f"a {colour} point in the file of {expected} points")
        return colour

    def _require_column(self, role: str, alternative: str) -> None:
        if role not in self._columns.roles:
            header = self._header
            option = "--columns" if header.assumed or header.given else f"--{role}-column"
            raise InputError(
                f"{self._source.place(header.top)}: there is no column '{role}' among "
                f"{listed(header.names)}; name it with {option}, or {alternative}"
            )

    def _doubt_about(self, name: str, number: str) -> str:
        """The error message for an unknown column that holds a number."""
        choice = f"--coordinates {','.join(self._columns.coordinates)}"
        if sky := sky_names([canonical(self._header.names[c]) for c in self._suspects]):
            choice += f", or --coordinates {','.join(sky)} for places on the sky"
        if name == self._sequence:
            doubt = f"this looks like a frame or a time; {_by_advice(name)}"
            return f"{doubt}. To match all rows as one problem, give {choice}"
        if self._sequence:
            choice += f". Also, {_by_advice(self._sequence)}"
        doubt = f"this unknown column holds the number {quoted(number)}"
        return f"{doubt}; is it a coordinate? If not, give {choice}"

    def _note_omissions(self) -> None:
        name, note, names = self._source.name, self._source.note, self._header.names
        axes = list(self._columns.coordinates)
        if self._header.assumed:
            note(
                f"{name} has no names for its columns, and is read as the coordinates "
                f"{listed(axes)}; --columns gives other names, or fewer to leave out the last"
            )
        if unused := [names[column] for column in self._unused if canonical(names[column])]:
            kind = "columns of text" if self._suspects else "columns"
            note(f"{name}: {kind} that are not used: {listed(unused)}")
        if self._sequence:
            fate = "is read as a coordinate"
            if canonical(self._sequence) not in axes:
                fate = "is ignored, so all rows are one problem"
            note(
                f"{name}: {quoted(self._sequence)} looks like a frame or a time and {fate}; "
                + _by_advice(self._sequence)
            )


def _colour_values(options: TableOptions) -> dict[str, str]:
    red = "red" if options.red is None else fold(options.red)
    blue = "blue" if options.blue is None else fold(options.blue)
    if red == blue:
        raise InputError(f"--red and --blue are both {quoted(red)} (case does not count)")
    return {red: "red", blue: "blue"}


def _by_colour(table: Side, colours: list[str]) -> dict[str, Side]:
    rows = {c: [row for row, own in enumerate(colours) if own == c] for c in ("red", "blue")}
    return {colour: table.part(rows[colour]) for colour in rows}


def _require_no_names(source: Source, header: Header, by: Sequence[str]) -> None:
    """Check a table that has no column names.

    Refuse it if its first row has text, or if `--by` names a column that is not among the defaults.
    """
    line, cells = next(read_rows(source, header), (0, []))
    for column, (name, cell) in enumerate(zip(header.names, cells, strict=False), 1):
        if name and cell and not is_number(cell):
            raise InputError(
                f"{source.place(line, column)}: {quoted(cell)} is not a number, and no header "
                "says what it is; name the columns, as in --columns id,x,y, or begin the line "
                "with # if it is a title"
            )
    if absent := [n for n in split_names(by, header.names) if canonical(n) not in header.names]:
        raise InputError(
            f"{source.name} has no names for its columns, so --by finds no {listed(absent)}; "
            "give them in their order, as in --columns frame,x,y --by frame"
        )


def _sequence_column(names: list[str]) -> str | None:
    """The first column name that suggests a frame number, or else the first that suggests a time.

    >>> _sequence_column(["x", "Time (s)", "FRAME"]), _sequence_column(["timer"])
    ('FRAME', None)
    """
    return next((n for kind in _SEQUENCES for n in names if kind.fullmatch(fold(n))), None)


def _by_advice(name: str) -> str:
    word = name if re.fullmatch(r"[\w.]+", name) else quoted(name)
    return f"solve and gospa take --by {word} to match within each of its values"


def _require_plain_numbers(source: Source, table: Side) -> None:
    """Refuse or warn if a table without column names seems to hold more than coordinates."""
    axes, rows = table.axes, table.points[:_SAMPLE]
    width, first = len(axes), [row[0] for row in rows]
    everything = f"--columns {','.join(axes)}" if width <= 10 else "--columns x1,x2,..."
    if width in (9, 10) and rows and all(map(_is_box, rows)):
        raise InputError(
            f"{source.name} has no header and looks like MOTChallenge's frame, id, left, top, "
            "width, height, ...; give --preset mot (solve, verify and gospa) to match the "
            f"centres in each frame, or {everything} if all are coordinates"
        )
    if width < 2 or len(first) < 2 or first != sorted(first) or not _whole(first) or first[0] < 0:
        return
    rest = ",".join(axes[:-1]) if width <= 10 else "x1,x2,..."
    advice = f"--columns frame,{rest} --by frame (solve and gospa) or --columns id,{rest}"
    doubt = f"{source.name}: its first column holds whole numbers in order, like a frame or an id"
    if width > 2 and not all(map(_whole, rows)):
        raise InputError(f"{doubt}; give {advice}, or {everything} if it is a coordinate")
    source.note(f"{doubt}; if it is one, give {advice}")


def _whole(numbers: Sequence[float]) -> bool:
    return all(number.is_integer() for number in numbers)


def _is_box(row: Sequence[float]) -> bool:
    return _whole(row[:2]) and row[0] >= 0 and row[1] >= -1 and min(row[4:6]) > 0


def _note_skipped_rows(source: Source, header: Header) -> None:
    """Warn of a skipped line that could be a point, since skipping it renumbers the later ones."""
    has_ids = header.headless and header.names[0] == "id"
    for pattern in [_EMPTY_ROW, _COMMENTED_ROW][: 1 + has_ids]:
        lines = (source.text.count("\n", 0, m.end()) + 1 for m in pattern.finditer(source.text))
        if line := next((n for n in lines if n > header.end), None):
            kind = "has only empty cells" if pattern is _EMPTY_ROW else "is read as a comment"
            source.note(f"{source.place(line)} {kind}, so it is skipped and has no index")


def _note_totals(source: Source, side: Side) -> None:
    """Warn of a row whose id or numbers suggest that it is a total of other rows."""
    rows = [row for row, name in enumerate(side.ids) if _TOTAL_WORD.search(name)]
    columns = ([point[axis] for point in side.points] for axis in range(len(side.axes)))
    if len(side.points) > 3 and all(c[-1] and math.isclose(c[-1], sum(c[:-1])) for c in columns):
        rows.append(-1)
    if rows:
        source.note(f"{side.place(rows[0])} looks like a total, but is read as a point")
