"""Read a table of the allowed pairs, in which each row has a red id, a blue id and a cost."""

import math
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from prismatch import InputError, Instance
from prismatch.problem.costs import CostList, Ids, as_array
from prismatch.problem.values import show
from prismatch_io.formats.cells import CostReader
from prismatch_io.formats.columns import TableOptions, canonical, fold, listed
from prismatch_io.formats.free_header import find_free_header
from prismatch_io.formats.points import Place, Points
from prismatch_io.formats.rows import Header, line_of, read_rows
from prismatch_io.formats.text import Source, quoted

_ROLES = ("red", "blue", "cost")
_MISSING = {"", "nan", "NaN", "#N/A", "<NA>"}
_NUMBERS = re.compile(r"(?:[1-9][0-9]{0,17}|0)(?: [1-9][0-9]{0,17}| 0)*")
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,30}")
# A whole number as NumPy writes it.
_WHOLE_FLOAT = re.compile(r"[0-9]{1,15}\.0|[0-9]\.[0-9]{18}e\+0[0-9]")


def read_pair_table(source: Source, options: TableOptions) -> Points:
    """Read the table as an instance in which every penalty is 0."""
    header = find_free_header(source, options, _count_roles, 2)
    if header.headless and len(header.names) == 2 and not source.table:
        header = replace(header, names=[*header.names, "?"])  # the first row may lack its cost
    red, blue, cost = _role_columns(source, header)
    cells, costs = CostReader(source, header, options.decimal), array("d")
    id_columns = {red: _IdColumn(), blue: _IdColumn()}
    for block in cells.blocks():
        costs += cells.numbers(cost)
        for column, gathered in id_columns.items():
            gathered.add(block.texts(column))
    if not costs:
        raise InputError(f"{source.name} has a header but no pairs")
    (red_ids, reds), (blue_ids, blues) = (gathered.finish() for gathered in id_columns.values())
    is_guess = not (header.headless or header.given or options.header)
    for column, ids in (red, red_ids), (blue, blue_ids):
        _check_ids(source, header, column, ids)
        if is_guess and (name := header.names[column]) in ids and canonical(name) not in _ROLES:
            raise InputError(
                f"{source.place(header.line, cost + 1)}: {quoted(header.names[cost])} is not a "
                f"number, and {quoted(name)} is an id below; give --header yes if this is a header"
            )
    line = partial(line_of, source, header)

    def place(colour: str, index: int) -> str:
        return source.place(line(int(((reds if colour == "red" else blues) == index).argmax())))

    return as_points(from_arrays(reds, blues, costs, (red_ids, blue_ids), source, line), place)


def _check_ids(source: Source, header: Header, column: int, ids: tuple[Any, ...]) -> None:
    """Refuse a missing id, and warn of ids that differ only in details such as case."""
    if not isinstance(ids[0], str):
        return
    if not _MISSING.isdisjoint(ids):
        cells = ((line, row[column]) for line, row in read_rows(source, header))
        line, cell = next((line, cell) for line, cell in cells if cell in _MISSING)
        where = source.place(line, column + 1)
        raise InputError(f"{where}: the id is missing, as the cell is {cell or 'empty'}")
    folded = [fold(name).rstrip(".") for name in ids]
    if len(set(folded)) < len(ids):
        twin = Counter(folded).most_common(1)[0][0]
        alike = listed([name for name, key in zip(ids, folded, strict=True) if key == twin])
        source.note(f"{source.name}: the ids {alike} look alike, but are read as different points")


def as_points(instance: Instance, place: Place) -> Points:
    """Wrap an instance that lists its pairs in a `Points`, converting its ids to text."""
    ids = {"red": list(map(str, instance.red_ids)), "blue": list(map(str, instance.blue_ids))}
    return Points(instance, ids, place)


def from_arrays(
    reds: Any, blues: Any, costs: Any, ids: Ids, source: Source, line: Callable[[int], int]
) -> Instance:
    """Build an instance with penalties of 0, in which pair k is (reds[k], blues[k]).

    The two arrays hold indices into `ids`. Error messages say that pair k is on line `line(k)`.
    """
    import numpy as np

    reds, blues, costs = np.asarray(reds, "q"), np.asarray(blues, "q"), np.asarray(costs)
    keys = reds * len(ids[1]) + blues
    order = keys.argsort()
    if (repeated := np.diff(keys[order]) == 0).any():
        same = np.flatnonzero(keys == keys[order[repeated.argmax()]])
        first, second = sorted(line(int(k)) for k in same[:2])
        pair = show((ids[0][reds[same[0]]], ids[1][blues[same[0]]]))
        raise InputError(
            f"{source.place(second)}: the pair {pair} has a cost on line {first} already; keep one"
        )
    order = order[costs[order] < math.inf]
    starts = reds[order].searchsorted(np.arange(len(ids[0]) + 1))
    stored = as_array("q", starts), as_array("q", blues[order]), as_array("d", costs[order])
    return Instance.of_table(CostList(*stored, ids), (0.0,) * len(ids[0]), (0.0,) * len(ids[1]))


def _count_roles(cells: list[str], _: TableOptions) -> int:
    return len(_ROLES) * set(map(canonical, cells)).issuperset(_ROLES)


def _role_columns(source: Source, header: Header) -> list[int]:
    """The indices of the red, blue and cost columns.

    If the header lacks any of these three names, the remaining columns stand in for them, from left
    to right.
    """
    names = list(map(canonical, header.names))
    lacking = [role for role in _ROLES if role not in names]
    others = [c for c, name in enumerate(names) if name not in _ROLES and (name or not names[3:])]
    if (lacking and len(others) != len(lacking)) or max(map(names.count, _ROLES)) > 1:
        found = str(len(names)) if header.assumed or header.headless else listed(header.names)
        raise InputError(
            f"{source.place(header.top)}: a list of pairs has three columns, "
            f"not {found}; if there are more, name three of them red, blue and cost in the "
            "header or with --columns, or give a matrix to --costs"
        )
    columns = [others.pop(0) if role in lacking else names.index(role) for role in _ROLES]
    if lacking and not header.assumed and not header.headless:
        chosen = listed([header.names[column] for column in columns])
        said = f"the columns {chosen} are read as red, blue and cost"
        source.note(f"{source.place(header.line)}: {said}")
    return columns


class _IdColumn:
    """Collects the ids in one column, storing an integer code for each row.

    As long as all ids are whole numbers, each is its own code, since parsing beats a dict lookup.
    """

    def __init__(self) -> None:
        self._codes = array("q")
        self._code_of = defaultdict[str, int](count().__next__)

    def add(self, cells: list[str]) -> None:
        import numpy as np

        if not self._code_of:
            if _NUMBERS.fullmatch(text := " ".join(cells)) and text.count(" ") < len(cells):
                self._codes += as_array("q", np.fromstring(text, "q", sep=" "))
                return
            cells, self._codes = [*map(str, self._codes), *cells], array("q")
        self._codes.extend(map(self._code_of.__getitem__, cells))

    def finish(self) -> tuple[tuple[Hashable, ...], Any]:
        """Return the distinct ids, and for each row the index of its id among them.

        The ids are in the order that `Instance.from_pairs` would give them.
        """
        import numpy as np

        codes = np.asarray(self._codes)
        if not self._code_of:
            ids, positions = np.unique(codes, return_inverse=True)
            return tuple(ids.tolist()), positions
        if numbers := _whole_numbers(list(self._code_of)):
            ids, ranks = np.unique(np.array(numbers, object), return_inverse=True)
            return tuple(ids), ranks[codes]
        return tuple(self._code_of), codes


def _whole_numbers(names: list[str]) -> list[int]:
    """The ids as integers, or an empty list unless all are whole numbers. 007 counts as text."""
    if all(map(_WHOLE.fullmatch, names)):
        return list(map(int, names))
    if not all(map(_WHOLE_FLOAT.fullmatch, names)):
        return []
    whole = [int(value) for value in map(float, names) if value.is_integer()]
    return whole if len(set(whole)) == len(names) else []
