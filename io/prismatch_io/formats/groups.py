"""Group the points by the values of the `--by` columns, and sort the groups."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal

from prismatch import InputError
from prismatch.problem.values import grouped
from prismatch_io.formats.numbers import MAYBE_THOUSANDS, MISSING
from prismatch_io.formats.table import Side
from prismatch_io.formats.text import Note, quoted

_NUMBER = re.compile(
    r"[-+]?(?:\d{1,40}(?:[.,]\d{0,40})?|\.\d{1,40})(?:[eE][-+]?\d{1,2})?", re.ASCII
)
_EXACT = Context(prec=100)


def split_sides(
    sides: dict[str, Side], title: str, decimal: str | None, note: Note
) -> dict[str, dict[str, Side]]:
    """Split the points into groups, and return each group's points by colour.

    The groups are sorted by `natural_order`, and 1 and 1.0 are the same value. A group's name is
    its values, written as a CSV row. `title` is what messages call the `--by` columns.
    """
    rows: dict[tuple[str, ...], dict[str, list[int]]] = {}
    spellings: dict[tuple[int, str], dict[tuple[str, str], int]] = {}
    for colour, side in sides.items():
        for cells, indices in grouped(range(len(side.groups)), side.groups.__getitem__).items():
            values = tuple(group_name(cell, decimal) for cell in cells)
            rows.setdefault(values, {c: [] for c in sides})[colour] += indices
            for key, cell in zip(enumerate(values), cells, strict=True):
                spellings.setdefault(key, {}).setdefault((side.file, cell), side.lines[indices[0]])
    remarks = [text for each in spellings.values() for text in _remarks(each, decimal)]
    for text in dict(reversed(remarks)).values():  # keep only the first remark of each kind
        note(text)
    is_shared = any(all(each.values()) for each in rows.values())
    if all(side.lines for side in sides.values()) and not is_shared:
        note(f"no value of {quoted(title)} has points of both sides, so nothing can be matched")
    return {
        _joined(values): {c: side.part(sorted(rows[values][c])) for c, side in sides.items()}
        for values in sorted(rows, key=lambda values: list(map(natural_order, values)))
    }


def _remarks(lines: dict[tuple[str, str], int], decimal: str | None) -> Iterable[tuple[str, str]]:
    """Yield (kind, message) for each spelling of a group's value that may be a mistake.

    `lines` maps each (file, spelling) to its first line. Two spellings such as 1 and 1.0 are not
    reported if they are in different files.
    """
    for (file, cell), line in lines.items():
        said = f"{file}, line {line}: {quoted(cell)}"
        if MISSING.fullmatch(cell):
            yield "missing", f"{said} may mark a missing value; its rows are matched as a group"
        is_doubtful = "," in cell and not decimal and MAYBE_THOUSANDS.fullmatch(cell)
        for other_file, other in lines:
            if other != cell and (is_doubtful or other_file == file):
                both = f"{said} and {quoted(other)}"
                if is_doubtful and other_file == file:
                    advice = "give --decimal comma if they are, or --decimal point if not"
                    raise InputError(f"{both} may or may not be one group; {advice}")
                yield "merged", f"{both} are the same number, and so one group"
                break


def _joined(values: tuple[str, ...]) -> str:
    cells = ('"' + v.replace('"', '""') + '"' if re.search('[,"]', v) else v for v in values)
    return ",".join(cells if values[1:] else values)


def group_name(cell: str, decimal: str | None = None) -> str:
    """The canonical spelling of a value. Numbers are normalized without rounding.

    >>> [group_name(cell) for cell in ("1.0", "1.000e+02", "-0", "0,50", "Well A")]
    ['1', '100', '0', '0.5', 'Well A']
    """
    if not _NUMBER.fullmatch(cell) or (decimal == "point" and "," in cell):
        return cell
    return format(Decimal(cell.replace(",", ".")).normalize(_EXACT) or Decimal(0), "f")


def natural_order(name: str) -> tuple[bool, Decimal, list[tuple[int, str]], str]:
    """A sort key that puts numbers first, in order of value, and puts `img2` before `img10`."""
    if _NUMBER.fullmatch(name) and "," not in name:
        return False, Decimal(name), [], name
    parts = re.split(r"([0-9]+)", name.casefold())
    runs = [(len(p.lstrip("0")), p.lstrip("0")) if i % 2 else (0, p) for i, p in enumerate(parts)]
    return True, Decimal(0), runs, name
