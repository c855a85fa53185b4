"""Read a list of (red, blue, cost), whose points have ids of any hashable kind."""

import math
import operator
from array import array
from bisect import bisect_left
from collections.abc import Hashable, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import compress, islice
from numbers import Integral
from typing import Any

from prismatch.problem import values
from prismatch.problem.costs import COST_ADVICE, CostList, first_fault
from prismatch.problem.errors import InputError


@dataclass(frozen=True)
class _Side:
    """One colour's ids and penalties, and the index of each pair's point of that colour."""

    ids: tuple[Hashable, ...]
    penalties: tuple[float, ...]
    points: list[int]


def read_pairs(
    pairs: Any, red_penalty: Any, blue_penalty: Any
) -> tuple[CostList, tuple[float, ...], tuple[float, ...]]:
    """The costs with their ids, and the penalties of the reds and of the blues."""
    reds, blues, given = _columns(pairs)
    costs = array("d", map(values.as_float, given))
    if (k := first_fault(costs)) is not None:
        pair = values.show((reds[k], blues[k]))
        raise InputError(f"pair {k}, {pair}, has the cost {values.show(given[k])}: {COST_ADVICE}")
    red, blue = _read_side(reds, red_penalty, "red"), _read_side(blues, blue_penalty, "blue")
    width = len(blue.ids)
    keys = [r * width + b for r, b in zip(red.points, blue.points, strict=True)]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    rising = [keys[k] for k in order]
    for at in compress(range(len(keys)), map(operator.eq, rising, islice(rising, 1, None))):
        first, second = order[at : at + 2]
        pair = values.show((reds[first], blues[first]))
        raise InputError(f"pair {second} repeats pair {first}, {pair}: give each pair one cost")
    if math.inf in costs:
        order = [k for k in order if costs[k] < math.inf]
        rising = [keys[k] for k in order]
    listed = CostList(
        array("q", [bisect_left(rising, r * width) for r in range(len(red.ids) + 1)]),
        array("q", [key % width for key in rising]),
        array("d", [costs[k] for k in order]),
        (red.ids, blue.ids),
    )
    return listed, red.penalties, blue.penalties


def _columns(pairs: Any) -> list[list[Any]]:
    if hasattr(pairs, "itertuples"):  # as one array, a frame would turn its ids into floats
        pairs = pairs.itertuples(index=False, name=None)
    elif hasattr(pairs, "iter_rows"):
        pairs = pairs.iter_rows()
    elif getattr(pairs, "ndim", 0) and hasattr(pairs, "tolist"):
        pairs = pairs.tolist()
    rows = list(pairs) if isinstance(pairs, Set) else values.as_list(pairs, "the pairs")
    if not (set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {3}):
        for k, row in enumerate(rows):
            rows[k] = list(islice(row, 4)) if values.is_sequence(row) else []
            if len(rows[k]) != 3:
                raise InputError(f"pair {k} is {values.show(row)}, not (red, blue, cost)")
    return [list(map(operator.itemgetter(column), rows)) for column in range(3)]


def _read_side(named: list[Any], penalty: Any, colour: str) -> _Side:
    ids, lack = _distinct(named, colour), ""
    if hasattr(penalty, "items"):  # a mapping, or a pandas Series with the ids as its index
        by_id = penalty if isinstance(penalty, Mapping) else dict(penalty.items())
        if len(by_id) != len(penalty):
            raise InputError(f"{colour}_penalty has an id twice in its index")
        ids = _ordered(list(dict.fromkeys([*filter(by_id.__contains__, ids), *by_id])))
        lack = "has no such key"
        penalty = [by_id[name] for name in ids]
    elif values.is_sequence(penalty):
        penalty = values.as_list(penalty, f"{colour}_penalty", values.MAX_LISTED_POINTS)
        ids = list(range(len(penalty)))
        lack = f"is a sequence of {len(ids)} and has no such index: give a mapping by id"
    else:
        ids = _ordered(ids)
    position = {name: index for index, name in enumerate(ids)}
    try:
        points = list(map(position.__getitem__, named))
    except KeyError as error:
        (name,) = error.args
        raise InputError(
            f"pair {named.index(name)} has the {colour} id {values.show(name)}, "
            f"but {colour}_penalty {lack}"
        ) from None
    return _Side(tuple(ids), values.read_penalties(penalty, colour, len(ids), ids), points)


def _distinct(named: list[Any], colour: str) -> list[Any]:
    try:
        ids = list(dict.fromkeys(named))
        if all(map(operator.eq, ids, ids)):
            return ids
    except TypeError:
        pass
    k = next(k for k, name in enumerate(named) if not _is_id(name))
    raise InputError(
        f"pair {k} has the {colour} id {values.show(named[k])}: an id must be hashable, and not NaN"
    )


def _is_id(name: Any) -> bool:
    try:
        return bool({name} and name == name)
    except TypeError:
        return False


def _ordered(ids: Sequence[Any]) -> list[Any]:
    """Sort the ids if they are whole numbers, so that ids 0 to n − 1 equal their positions."""
    kinds = set(map(type, ids))
    if all(issubclass(kind, Integral) for kind in kinds):
        return sorted(ids)
    return list(range(len(ids)) if set(ids) == set(range(len(ids))) else ids)
