"""Convert the caller's input to floats and tuples. An error names the point at fault."""

import math
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain, islice
from numbers import Complex, Real
from typing import Any, SupportsInt, TypeVar, cast

from prismatch.problem import decimals
from prismatch.problem.errors import InputError

T = TypeVar("T")
K = TypeVar("K")

MAX_MAGNITUDE = 1e150
"""The largest coordinate, distance or finite penalty. Sums of such numbers cannot overflow."""

MAX_LISTED_POINTS = 10**7
"""The most points of one colour to accept from an iterator, or from a size stated in a file."""


class _PlainRepr(reprlib.Repr):
    """Shows NumPy and pandas values, even nested ones, as plain Python values."""

    def repr1(self, x: Any, level: int) -> str:
        if isinstance(x, int) and x.bit_length() > 2000:  # Python may refuse to print it
            return f"<an integer of {x.bit_length()} bits>"
        if isinstance(x, BaseException):
            return f"{type(x).__name__}({', '.join(self.repr1(a, level - 1) for a in x.args)})"
        if not (hasattr(x, "dtype") and isinstance(getattr(x, "ndim", None), int)):
            return super().repr1(x, level)
        if x.ndim:
            return super().repr1(list(islice(x, self.maxlist + 1)), level)
        if hasattr(x, "mask"):
            return "masked" if x.mask else self.repr1(x.item(), level)
        is_text = getattr(x.dtype, "kind", None) in ("U", "S", "O")
        return self.repr1(x.item(), level) if is_text else str(x)


def show(value: object) -> str:
    """A short form of the caller's value, for a message."""
    return _PlainRepr().repr(value)


def is_sequence(value: object) -> bool:
    """Whether `value` holds items in a meaningful order."""
    if isinstance(value, (str, bytes, Mapping, Set)):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def as_list(values: Any, what: str, at_most: int | None = None) -> list[Any]:
    """The items of a list, an iterator or an array; the rows of a data frame.

    An iterator may be endless, as `itertools.repeat` is, so it is refused beyond `at_most` items.
    """
    if not is_sequence(values):
        raise InputError(f"{what} must be a sequence, not {show(values)}")
    if hasattr(values, "to_numpy"):
        frame, values = values, values.to_numpy()
        if getattr(values, "dtype", None) == "float64":  # integers beside floats become floats
            decimals.warn_if_rounded(frame)
    if hasattr(values, "getA"):  # the rows of a numpy.matrix would be matrices again
        values = values.getA()
    if hasattr(values, "toarray"):
        raise InputError(
            f"{what} must be dense: a sparse matrix does not say what a missing entry stands for"
        )
    if at_most is not None and isinstance(values, Iterator):
        values = list(islice(values, at_most + 1))
        if len(values) > at_most:
            raise InputError(f"{what} has more than {at_most} items: give one for each point")
    return list(values)


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """The items that have each key, in their order. They need not be adjacent."""
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def as_float(value: Any) -> float:
    """`value` as a float: NaN if it is not a real number, and ±2e150 if it overflows."""
    if type(value) is float:
        return value
    if hasattr(value, "mask") or getattr(value, "ndim", 0) > 0:
        return math.nan
    # NumPy would turn a date or a duration into a count of ticks, in a unit that nobody chose.
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        return math.nan
    if not isinstance(value, (int, float, Real)) and isinstance(value, (str, bytes, Complex)):
        return math.nan
    try:
        number = float(value)
    except OverflowError:
        number = -math.inf if value < 0 else math.inf
    except (TypeError, ValueError):
        return math.nan
    is_long = decimals.MAX_EXACT <= abs(number) < math.inf and isinstance(value, SupportsInt)
    if is_long and decimals.is_rounded(int(cast(SupportsInt, value))):
        decimals.warn()
    # A finite number must not pass for infinity, which means "must be matched".
    overflowed = math.isinf(number) and value != number
    return math.copysign(2 * MAX_MAGNITUDE, number) if overflowed else number


def point_error(colour: str, index: int, complaint: str) -> InputError:
    return InputError(f"{colour} point {index} {complaint}", (colour, index))


def read_points(points: list[Any], colour: str) -> list[tuple[float, ...]]:
    """The coordinates of each point. Plain floats, the usual input, are checked all at once."""
    if set(map(type, points)) <= {tuple, list} and all(points):
        coordinates = list(chain.from_iterable(points))
        # The sum bounds every term, and a NaN makes this test fail.
        if set(map(type, coordinates)) <= {float} and sum(map(abs, coordinates)) <= MAX_MAGNITUDE:
            return list(map(tuple, points))
    return [read_coordinates(point, colour, index) for index, point in enumerate(points)]


def read_coordinates(point: Any, colour: str, index: int) -> tuple[float, ...]:
    """A point's finite coordinates. A bare number is a point on the line."""
    given = tuple(point) if type(point) in (tuple, list) or is_sequence(point) else (point,)
    if not given:
        raise point_error(colour, index, "has no coordinates")
    coordinates = tuple(map(as_float, given))
    for raw, value in zip(given, coordinates, strict=True):
        if not abs(value) <= MAX_MAGNITUDE:
            cause = (
                "not a number (NaN)"
                if math.isnan(value)
                else f"not a finite number within ±{MAX_MAGNITUDE:g}"
            )
            raise point_error(colour, index, f"has the coordinate {show(raw)}: {cause}")
    return coordinates


def require_on_earth(point: tuple[float, ...], colour: str, index: int) -> None:
    if len(point) != 2:
        complaint = f"has {len(point)} coordinates; haversine takes latitude and longitude"
    elif abs(point[0]) > 90:
        complaint = f"has latitude {point[0]}, beyond ±90 (latitude comes first)"
    elif abs(point[1]) > 360:
        complaint = f"has longitude {point[1]}, beyond ±360"
    else:
        return
    raise point_error(colour, index, complaint)


def read_penalties(
    penalty: Any, colour: str, count: int, ids: Sequence[object] = ()
) -> tuple[float, ...]:
    """One penalty for each of `count` points, from one number or from a sequence."""
    if isinstance(penalty, (Mapping, Set)):
        raise InputError(
            f"{colour}_penalty must be one number, or a sequence with one for each point"
        )
    if not is_sequence(penalty):
        if count == 0 and (cause := _penalty_fault(as_float(penalty))):
            raise InputError(f"{colour}_penalty is {show(penalty)}: {cause}")
        if not _penalty_fault(value := as_float(penalty)):
            return (value,) * count
        penalty = [penalty] * count
    given = as_list(penalty, f"{colour}_penalty", count)
    if len(given) != count:
        raise InputError(f"there are {count} {colour} points but {len(given)} {colour} penalties")
    penalties = tuple(given if set(map(type, given)) <= {float} else map(as_float, given))
    if _are_finite_penalties(penalties):
        return penalties
    for index, value in enumerate(penalties):
        if cause := _penalty_fault(value):
            name = f"{colour} point {show(ids[index] if ids else index)}"
            raise InputError(f"{name} has penalty {show(given[index])}: {cause}", (colour, index))
    return penalties


def _are_finite_penalties(values: tuple[float, ...]) -> bool:
    # Without negative terms the sum bounds them all. A NaN or an infinity makes this test fail.
    return min(values, default=0) >= 0 and sum(values) <= MAX_MAGNITUDE


def _penalty_fault(value: float) -> str | None:
    if math.isnan(value):
        return "not a number (NaN)"
    if value < 0:
        return "a penalty cannot be negative"
    if MAX_MAGNITUDE < value < math.inf:
        return (
            f"beyond {MAX_MAGNITUDE:g}; use inf for a point that must be matched, "
            f"or {MAX_MAGNITUDE:g} for one that may be left over"
        )
    return None
