"""How other programs lay out a persistence diagram and represent infinity.

Every guess about a diagram is made here. The code that reads arrays and files only fetches the
values, and reports where a guess was made.
"""

import math
import re
import sys
from collections.abc import Collection, Sequence

from prismatch.problem.errors import InputError

Point = tuple[float, float]
"""(birth, death); either may be infinite."""

AXES = ("birth", "death")
ROLES = {*AXES, "dimension", "field", "id", "persistence", "lifetime"}
"""The roles that a column can have. `field` is GUDHI's field of coefficients."""

_DIMENSION_NAMES = ("dim", "degree", "homology", "homology_dimension", "hom_dim", "h")
_DIMENSION_FIRST = ("dimension", *AXES)
_DIMENSION_LAST = (*AXES, "dimension")
_CUBICAL_WIDTHS = (6, 9, 11)
"""CubicalRipser's row widths: dimension, birth, death, and the locations of one or two cells."""
_MAX_DIMENSION = 64
_LARGEST_FLOATS = (3.4028234663852886e38, sys.float_info.max)
_LARGEST_INTEGERS = (2.0**31 - 1, 2.0**32 - 1, 2.0**63, 2.0**64)


class DiagramWarning(UserWarning):
    """A diagram was read on an assumption that the caller should check."""


def role(name: object) -> str:
    """A column's name in the spelling of `ROLES`.

    >>> role("Homology Dimension"), role("Birth")
    ('dimension', 'birth')
    """
    spelled = "_".join(str(name).casefold().split())
    return "dimension" if spelled in _DIMENSION_NAMES else spelled


def without_prefix(label: str) -> str:
    """The number in a dimension that is written as H1 or H_1."""
    return re.sub(r"^[Hh]_?(?=\d)", "", label)


def layouts(rows: Sequence[Sequence[float]]) -> list[tuple[str, ...]]:
    """Each possible order of the columns' roles, for rows of equal length with 3 or more values.

    >>> layouts([(0, 2.5, 1)]), len(layouts([(0, 1, 2)]))
    ([('birth', 'death', 'dimension')], 2)
    """
    width = len(rows[0]) if rows else 3
    if width == 4 and all(row[0] >= 2 and row[0] % 1 == 0 for row in rows):
        fits = _DIMENSION_FIRST in layouts([row[1:] for row in rows])
        return [("field", *_DIMENSION_FIRST)] if fits else []
    first = width in (3, *_CUBICAL_WIDTHS) and all(_is_dimension(abs(row[0])) for row in rows)
    last = width == 3 and all(_is_dimension(row[2]) for row in rows)
    if first and last:  # under the wrong layout, a death usually precedes its birth
        first, last = all(b < d for _, b, d in rows), all(b <= d for b, d, _ in rows)
    return [names for names, fits in ((_DIMENSION_FIRST, first), (_DIMENSION_LAST, last)) if fits]


def _is_dimension(value: float) -> bool:
    return 0 <= value <= _MAX_DIMENSION and value % 1 == 0


def require_computed(name: str, dimension: int | None, computed: Collection[int]) -> None:
    """Raise `InputError` if `dimension` is not among those that were computed.

    Ripser lists each dimension that it computed, even an empty one.
    """
    if computed and dimension is not None and dimension not in computed:
        raise InputError(
            f"dimension {dimension} was not computed for {name}, which lists only "
            f"{', '.join(map(str, sorted(computed)))}; compute it, as with Ripser's "
            f"--dim {dimension} or ripser.py's maxdim={dimension}"
        )


def settled(dimension: int, birth: float, death: float) -> tuple[int, Point, str]:
    """Decode values that clearly mean infinity, and return (dimension, point, assumption).

    The assumption is a sentence for a warning, or is empty if nothing was changed.

    >>> settled(-1, 2, 9)[:2], settled(0, 2, 9)
    ((0, (2, inf)), (0, (2, 9), ''))
    """
    assumed = ""
    if dimension < 0:
        dimension, death = -dimension - 1, math.inf
        assumed = "a dimension −k is read as DIPHA's class of dimension k − 1 that never dies"
    if is_largest_float(birth) or is_largest_float(death):
        birth, death = (x * math.inf if is_largest_float(x) else x for x in (birth, death))
        assumed = "the largest float is read as infinity"
    return dimension, (birth, death), assumed


def is_largest_float(value: float) -> bool:
    """Whether this is the largest float of 32 or 64 bits, allowing for rounded printing."""
    return abs(value) > 3e38 and any(
        math.isclose(abs(value), largest, rel_tol=1e-3) for largest in _LARGEST_FLOATS
    )


def doubtful_deaths(points: Sequence[Point], starts_in_0: bool) -> list[int]:
    """The indices of finite deaths that may stand for infinity, the likeliest first."""
    found = first_perseus_death(points), _outsized_death(points), _capped_death(points, starts_in_0)
    return [index for index in dict.fromkeys(found) if index is not None]


def first_perseus_death(points: Sequence[Point]) -> int | None:
    """The index of the first death of −1, which is how Perseus writes infinity, or None.

    It is None unless the deaths that precede their births are exactly those of −1.

    >>> first_perseus_death([(2, 6), (1, -1)]), first_perseus_death([(6, 2), (1, -1)])
    (1, None)
    """
    if any((death == -1) != (death < birth) for birth, death in points):
        return None
    return next((index for index, point in enumerate(points) if point[1] == -1), None)


def _outsized_death(points: Sequence[Point]) -> int | None:
    """The index of the latest finite death if it is like 9999, an integer limit or an outlier.

    >>> _outsized_death([(0, 2), (1, 99999)]), _outsized_death([(0, 2), (1, 12345)])
    (1, None)
    """
    deaths = [death for _, death in points]
    latest = max(filter(math.isfinite, deaths), default=0.0)
    if latest < 999:
        return None
    rest = max((abs(x) for p in points for x in p if x != latest and math.isfinite(x)), default=0)
    if (
        (re.fullmatch(r"9+\.0", repr(float(latest))) and latest > 2 * rest)
        or any(math.isclose(latest, limit, rel_tol=1e-5) for limit in _LARGEST_INTEGERS)
        or latest >= 1e6 * (rest or 1e3)
    ):
        return deaths.index(latest)
    return None


def _capped_death(points: Sequence[Point], starts_in_0: bool) -> int | None:
    """The index 0 if the first point may be a class that never dies, and otherwise None.

    R's TDA and giotto-tda's cubical complexes write the filtration's last value as its death. The
    filtration may run downwards. `starts_in_0` says that this point is the diagram's very first
    row, and of dimension 0.

    >>> [_capped_death([(9, death), (6, 2)], True) for death in (1, 3)]
    [0, None]
    """
    if not starts_in_0:
        return None
    birth, death = points[0]
    last = (max if birth < death else min)(death for _, death in points)
    return 0 if birth != death == last and math.isfinite(death) else None
