"""The meaning of column names. Files and data frames are read by these same rules."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from typing import Any

from prismatch.problem.errors import InputError
from prismatch.problem.values import show

ROLES = ("color", "penalty", "id")
"""The columns that describe a point and are not among its coordinates."""

VERSION_COLUMN = "prismatch_version"
"""The column that holds a table's format version. A comment line would confuse other programs."""

_SPELLINGS = {
    "colour": "color",
    "latitude": "lat",
    "longitude": "lon",
    "long": "lon",
    "lng": "lon",
}
_EPOCH = r"(?:[ _]?(?:j2000|icrs|deg|\(deg\)|\[deg\]))?"
_RA = re.compile(rf"_?(?:ra|right[ _]ascension){_EPOCH}|alpha_j2000")
_DEC = re.compile(rf"_?(?:dec|decl|declination){_EPOCH}|_?de_?(?:j2000|icrs|deg)|delta_j2000")
_UNNAMED = re.compile(r"unnamed: \d+")  # what pandas calls a column that has no name
_LATITUDE = re.compile(r"latitude|(?<![a-z])lat(?![a-z])")
_LONGITUDE = re.compile(r"longitude|(?<![a-z])(?:lon|lng|long)(?![a-z])")


def fold(text: str) -> str:
    """`text` with its case, spacing and Unicode form normalised."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def canonical(name: str) -> str:
    """One spelling for each column name.

    >>> [canonical(name) for name in (" Colour", "LNG", "Unnamed: 0")]
    ['color', 'lon', '']
    """
    name = fold(name)
    return "" if _UNNAMED.fullmatch(name) else _SPELLINGS.get(name, name)


def globe_axis(name: str) -> int:
    """-1 if the name refers to a latitude, 1 if it refers to a longitude, and otherwise 0.

    >>> [globe_axis(name) for name in ("pickup_lat", "decimallongitude", "plate")]
    [-1, 1, 0]
    """
    return bool(_LONGITUDE.search(name)) - bool(_LATITUDE.search(name))


def sky_axis(name: str) -> int:
    """-1 if the name is that of a right ascension, 1 if of a declination, else 0.

    >>> [sky_axis(name) for name in ("raj2000", "dec", "ra_error")]
    [-1, 1, 0]
    """
    return bool(_DEC.fullmatch(name)) - bool(_RA.fullmatch(name))


def is_reversed(axes: Sequence[str], metric: object) -> bool:
    """Whether these two columns must be swapped for the metric, as (lon, lat) for haversine."""
    if metric not in ("haversine", "sky") or len(axes) != 2:
        return False
    first, second = (
        (sky_axis(n) or -globe_axis(n)) if metric == "sky" else globe_axis(n) for n in axes
    )
    return first > second


def labels_of(table: Any) -> list[Any]:
    """The labels of a frame's columns or of a record array's fields. Other tables have none."""
    labels = getattr(table, "columns", getattr(getattr(table, "dtype", None), "names", None))
    return [] if labels is None else list(labels)


def coordinate_columns(red: Any, blue: Any, metric: object) -> tuple[Any, Any]:
    """Select the coordinate columns of both frames, in the order that the metric expects.

    A table without named columns is returned as it is. A callable metric gets every column.
    """
    reds, blues = (_coordinates(labels_of(table), metric) for table in (red, blue))
    red_keys, blue_keys = _keys(reds), _keys(blues)
    if sorted(red_keys) == sorted(blue_keys) and len(set(red_keys)) == len(reds):
        blues = [blues[blue_keys.index(key)] for key in red_keys]
    elif not callable(metric) and any(
        key != other and key in blue_keys and not key.isdecimal()
        for key, other in zip(red_keys, blue_keys, strict=False)
    ):
        raise InputError(
            f"the red points have the columns {show(reds)}, but the blue points have "
            f"{show(blues)}; give them the same names"
        )
    for names, fitting in ({"lat", "lon"}, "haversine"), ({"ra", "dec"}, "sky"):
        if metric == "euclidean" and names in (set(red_keys), set(blue_keys)):
            advice = f"pass metric={fitting!r}, or arrays if the plane is meant"
            warnings.warn(f"the euclidean metric takes degrees as lengths; {advice}", stacklevel=3)
    return _selected(red, reds), _selected(blue, blues)


def _coordinates(labels: list[Any], metric: object) -> list[Any]:
    if not callable(metric):
        others = (*ROLES, VERSION_COLUMN, "")
        labels = [label for label in labels if canonical(str(label)) not in others] or labels
    return labels[::-1] if is_reversed([canonical(str(n)) for n in labels], metric) else labels


def _keys(labels: list[Any]) -> list[str]:
    """A key for each column's meaning, so that `Latitude` matches `pickup_lat`."""
    names = [canonical(str(label)) for label in labels]
    keys = [("", "lon", "lat")[globe_axis(n)] or ("", "dec", "ra")[sky_axis(n)] or n for n in names]
    return keys if len(set(keys)) == len(keys) else list(map(str, labels))


def _selected(table: Any, labels: list[Any]) -> Any:
    table = table if labels == labels_of(table) else table[labels]
    return table.tolist() if labels and not hasattr(table, "columns") else table
