"""An instance as JSON. Version 1 of the format holds points, and version 2 allowed pairs."""

import json
import math
from typing import Any

from prismatch import InputError, Instance
from prismatch.problem.metrics import METRICS
from prismatch.problem.values import MAX_MAGNITUDE, show
from prismatch_io.formats.strict_json import JsonError, Path
from prismatch_io.formats.text import quoted

VERSION, PAIRS_VERSION = 1, 2
_KEYS = ("version", "metric", "red", "blue", "red_penalty", "blue_penalty")
_PAIRS_KEYS = ("version", "red", "blue", "pairs", "red_penalty", "blue_penalty")


def instance_from_json(
    obj: object, *, metric: str | None = None, penalty: float | None = None
) -> Instance:
    """The instance in a parsed JSON object. `metric` and `penalty` replace the object's own.

    >>> instance_from_json({"red": [[0]], "blue": [[1]], "red_penalty": 2, "blue_penalty": ["inf"]})
    Instance(1 red, 1 blue, metric=euclidean)
    """
    if not isinstance(obj, dict):
        raise JsonError((), f"an instance is a JSON object, not {_shown(obj)}")
    require_version(obj.get("version", 1), VERSION)
    _require_keys(obj, _KEYS[2:] if penalty is None else _KEYS[2:4], _KEYS)
    own = obj.get("metric", "euclidean")
    if not isinstance(own, str) or own not in METRICS:
        raise JsonError(("metric",), f"is {_shown(own)}, not one of {', '.join(METRICS)}")
    red, blue = _points(obj, "red"), _points(obj, "blue")
    if penalty is not None:
        return Instance(red, blue, penalty, penalty, metric or own)
    return Instance(red, blue, _penalties(obj, "red"), _penalties(obj, "blue"), metric or own)


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """The instance as the protocol sends it: every key present, the penalties always arrays.

    The result has no version, because the enclosing document carries it.

    >>> instance_to_json(Instance([0], [], math.inf, 1))
    {'metric': 'euclidean', 'red': [[0.0]], 'blue': [], 'red_penalty': ['inf'], 'blue_penalty': []}
    """
    if not isinstance(instance.metric, str):
        raise InputError(f"JSON can hold only the metrics {', '.join(METRICS)}")
    red, blue = list(map(list, instance.red)), list(map(list, instance.blue))
    return {"metric": instance.metric, "red": red, "blue": blue} | _penalties_to_json(instance)


def _penalties_to_json(instance: Instance) -> dict[str, Any]:
    return {k: ["inf" if p == math.inf else p for p in getattr(instance, k)] for k in _KEYS[4:]}


def require_version(version: Any, newest: int) -> None:
    """Refuse the `version` of a document unless it is a whole number from 1 to `newest`."""
    if type(version) not in (int, float) or version < 1 or version % 1 != 0:
        raise JsonError(("version",), f"is {_shown(version)}, not a whole number from 1 up")
    if version > newest:
        complaint = f"is {version}, and this prismatch reads version {newest}; upgrade it"
        raise JsonError(("version",), complaint)


def _require_keys(obj: dict[str, Any], required: tuple[str, ...], keys: tuple[str, ...]) -> None:
    for key in obj:
        if key not in keys:
            error = JsonError((), f"unknown key {quoted(key)}; the keys are {', '.join(keys)}")
            error.path = (key,)
            raise error
    for key in required:
        if key not in obj:
            raise JsonError((), f"the key {quoted(key)} is missing")


def _points(obj: dict[str, Any], colour: str) -> list[Any]:
    points = obj[colour]
    if not isinstance(points, list):
        raise JsonError((colour,), f"is {_shown(points)}, not an array of points")
    for index, point in enumerate(points):
        if not isinstance(point, list):
            raise JsonError((colour, index), f"is {_shown(point)}, not an array of coordinates")
        for axis, value in enumerate(point):
            if not _is_number(value):
                raise JsonError((colour, index, axis), f"is {_shown(value)}, not a finite number")
    return points


def _penalties(obj: dict[str, Any], colour: str) -> float | list[float]:
    key = f"{colour}_penalty"
    if not isinstance(obj[key], list):
        return _penalty(obj[key], (key,))
    if len(obj[key]) != len(obj[colour]):
        raise JsonError((key,), f"has length {len(obj[key])}, but {colour} has {len(obj[colour])}")
    return [_penalty(value, (key, index)) for index, value in enumerate(obj[key])]


def _penalty(value: Any, path: Path) -> float:
    if value == "inf":
        return math.inf
    if not _is_number(value) or not 0 <= value <= MAX_MAGNITUDE:
        allowed = f'a number from 0 to {MAX_MAGNITUDE:g} or the string "inf"'
        raise JsonError(path, f"is {_shown(value)}, not {allowed}")
    return float(value)


def _is_number(value: object) -> bool:
    return type(value) is int or (isinstance(value, float) and math.isfinite(value))


def _shown(value: object) -> str:
    if isinstance(value, (list, dict)):
        return "an array" if isinstance(value, list) else "an object"
    if isinstance(value, str):
        return f"the string {quoted(value)}"
    return json.dumps(value, default=repr)


def pairs_to_json(instance: Instance) -> dict[str, Any]:
    """An instance from `from_pairs` or from a sparse array, as a whole document.

    >>> pairs_to_json(Instance.from_pairs([("Ada", 7, 2.5)], math.inf, 0))["pairs"]
    [['Ada', 7, 2.5]]
    """
    if not instance.costs.is_sparse:
        raise InputError("this format holds only a list of pairs or a sparse array")
    red, blue = list(map(_plain, instance.red_ids)), list(map(_plain, instance.blue_ids))
    pairs = [
        [name, blue[b], cost]
        for r, name in enumerate(red)
        for b, cost in zip(*instance.row(r), strict=True)
    ]
    penalties = _penalties_to_json(instance)
    return {"version": PAIRS_VERSION, "red": red, "blue": blue, "pairs": pairs, **penalties}


def pairs_from_json(obj: object) -> Instance:
    """The instance in a parsed JSON object."""
    if not isinstance(obj, dict) or not isinstance(obj.get("pairs"), list):
        raise JsonError((), "an instance of pairs is a JSON object with an array 'pairs'")
    require_version(obj.get("version", PAIRS_VERSION), PAIRS_VERSION)
    _require_keys(obj, _PAIRS_KEYS[1:], _PAIRS_KEYS)
    red, blue = _penalty_by_id(obj, "red"), _penalty_by_id(obj, "blue")
    for k, pair in enumerate(obj["pairs"]):
        if not isinstance(pair, list) or len(pair) != 3 or type(pair[2]) not in (int, float):
            raise JsonError(("pairs", k), f"is {show(pair)}, not [red id, blue id, cost]")
        for column, (colour, known) in enumerate((("red", red), ("blue", blue))):
            if type(pair[column]) not in (int, str) or pair[column] not in known:
                raise JsonError(
                    ("pairs", k, column), f"is {show(pair[column])}, not an id in {colour}"
                )
    try:
        return Instance.from_pairs(obj["pairs"], red, blue)
    except InputError as error:
        raise JsonError(("pairs",), f"is refused: {error}") from error


def _penalty_by_id(obj: dict[str, Any], colour: str) -> dict[int | str, float]:
    if not isinstance(ids := obj[colour], list):
        raise JsonError((colour,), "is not an array of ids")
    given = _penalties(obj, colour)
    by_id: dict[int | str, float] = {}
    for index, name in enumerate(ids):
        if type(name) not in (int, str) or name in by_id:
            raise JsonError((colour, index), f"is {show(name)}, not a new string or whole number")
        by_id[name] = given[index] if isinstance(given, list) else given
    return by_id


def _plain(name: Any) -> int | str:
    if isinstance(name, str):
        return str(name)
    if not hasattr(name, "__index__"):
        raise InputError(f"JSON can hold only strings and whole numbers as ids, not {show(name)}")
    return int(name)
