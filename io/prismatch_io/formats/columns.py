"""Decide what each column of a table holds, such as a coordinate, the colour or the penalty."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from prismatch import InputError
from prismatch.problem.names import ROLES, globe_axis, sky_axis
from prismatch.problem.names import VERSION_COLUMN as VERSION_COLUMN
from prismatch.problem.names import canonical as canonical
from prismatch.problem.names import fold as fold
from prismatch.problem.values import grouped
from prismatch_io.formats.text import quoted

_FAMILIES = (re.compile("[xyz]"), re.compile(r"x[0-9]{1,6}"), re.compile("lat|lon"))
_TRACKMATE = re.compile("position_[xyz]")


@dataclass(frozen=True)
class TableOptions:
    """The user's options for reading a table. Each field is named after a command-line option."""

    coordinates: tuple[str, ...] | None = None
    color_column: str | None = None
    penalty_column: str | None = None
    id_column: str | None = None
    red: str | None = None
    blue: str | None = None
    decimal: str | None = None
    columns: tuple[str, ...] | None = None
    header: str | None = None

    def role_names(self) -> dict[str, str]:
        """The column names that the user gave for colour, penalty and id."""
        return {r: name for r in ROLES if (name := getattr(self, f"{r}_column")) is not None}


@dataclass(frozen=True)
class Columns:
    """The indices of a table's columns, by what they hold.

    `coordinates` is in the order of a point's coordinates, which may differ from the file's.
    `groups` lists the columns of `--by`, and `others` those that have no purpose.
    """

    coordinates: dict[str, int]
    roles: dict[str, int]
    """The columns of colour, penalty, id and version. Those that the table lacks are left out."""
    groups: list[int]
    others: list[int]


def count_known(cells: list[str], options: TableOptions) -> int:
    """Count the distinct cells that are standard column names or are named in `options`."""
    named = [*(options.coordinates or ()), *options.role_names().values()]
    known = {*ROLES, *(canonical(name) for name in named)}
    names = set(map(canonical, set(cells))) - {""}
    families = (*_FAMILIES, _TRACKMATE)
    return sum(
        n in known or any(f.fullmatch(n) for f in families) or sky_axis(n) != 0 for n in names
    )


def sky_names(names: Sequence[str]) -> list[str]:
    """The names of the right ascension and the declination, or [] unless each occurs once."""
    found = sorted(filter(sky_axis, names), key=sky_axis)
    return found if list(map(sky_axis, found)) == [-1, 1] else []


def is_trackmate(axes: list[str]) -> bool:
    """Whether these are coordinate names of the program TrackMate, such as `position_x`.

    If so, no other column can be a coordinate.
    """
    return all(map(_TRACKMATE.fullmatch, axes))


def assign_columns(
    header: list[str], options: TableOptions, place: str, by: Sequence[str] = ()
) -> Columns:
    """Give the header's columns their roles. `place` names the header in errors.

    `by` names the columns that say to which problem a row belongs.
    """
    free = grouped(range(len(header)), lambda column: canonical(header[column]))

    def take(name: str, purpose: str) -> int:
        found = free.pop(canonical(name), [])
        if len(found) == 1:
            return found[0]
        if found:
            both = " and ".join(f"{c + 1} ({quoted(header[c])})" for c in found[:2])
            raise InputError(f"{place}: columns {both} mean the same; rename one")
        if canonical(name) in map(canonical, header):
            raise InputError(f"{place}: {purpose} names {quoted(name)}, which is in use")
        absent = f"there is no column {quoted(name)} for {purpose}"
        raise InputError(f"{place}: {absent}; the header has {listed(header)}")

    groups = [take(name, "--by") for name in split_names(by, header)]
    roles = {role: take(name, f"--{role}-column") for role, name in options.role_names().items()}
    coordinates = {canonical(n): take(n, "--coordinates") for n in options.coordinates or ()}
    roles |= {r: take(r, r) for r in (*ROLES, VERSION_COLUMN) if r not in roles and r in free}
    coordinates = coordinates or {n: take(n, n) for n in _usual_coordinates(list(free), place)}
    ordered = dict(sorted(coordinates.items(), key=lambda item: globe_axis(item[0])))
    return Columns(ordered, roles, groups, sorted(c for found in free.values() for c in found))


def split_names(given: Sequence[str], header: list[str]) -> list[str]:
    """The distinct column names in `given`.

    An entry is split at commas, unless the whole entry is a name in the header.
    """
    known = set(map(canonical, header))
    lists = ([text] if canonical(text) in known else text.split(",") for text in given)
    return list(dict.fromkeys(name for names in lists for name in names))


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:12])) + (", ..." if names[12:] else "")


def _usual_coordinates(names: list[str], place: str) -> list[str]:
    families = [found for f in _FAMILIES if (found := list(filter(f.fullmatch, names)))]
    if not families:
        if found := sky_names(names) or sorted(filter(_TRACKMATE.fullmatch, names)):
            return found
        problem = "no column is called x, y, z or x1, x2, ... or lat and lon or ra and dec"
        if len(list(filter(sky_axis, names))) > 2:
            problem = "more than two columns give a place on the sky"
        problem += f", among {listed(names)}" * bool(names)
    elif len(families) > 1:
        problem = f"{quoted(families[0][0])} and {quoted(families[1][0])} belong to different sets"
        problem += " of coordinates"
    elif families[0] in (["lat"], ["lon"]):
        problem = "latitude and longitude are both needed"
    else:
        return sorted(families[0], key=lambda name: (len(name), name))
    raise InputError(f"{place}: {problem}; name the coordinates' columns with --coordinates")
