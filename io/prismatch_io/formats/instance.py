"""Read and write an instance as JSON.

Version 1 of the format lists points, and version 2 lists the allowed pairs and their costs.
"""

import math
from typing import Any

from prismatch import InputError, Instance
from prismatch.problem.metrics import METRICS
from prismatch.problem.values import MAX_MAGNITUDE, show
from prismatch_io.formats.fields import Field
from prismatch_io.formats.strict_json import JsonError, Path
from prismatch_io.formats.text import quoted

VERSION, PAIRS_VERSION = 1, 2
_KEYS = ("version", "metric", "red", "blue", "red_penalty", "blue_penalty")
_PAIRS_KEYS = ("version", "red", "blue", "pairs", "red_penalty", "blue_penalty")


def instance_from_json(
    obj: object, *, metric: str | None = None, penalty: float | None = None, path: Path = ()
) -> Instance:
    """Convert a parsed JSON object to an instance.

    If given, `metric` and `penalty` replace the values in the object.

    `path` leads to the object within its document, for error messages.

    >>> instance_from_json({"red": [[0]], "blue": [[1]], "red_penalty": 2, "blue_penalty": ["inf"]})
    Instance(1 red, 1 blue, metric=euclidean)
    """
    field = Field(obj, path)
    field.require_version(VERSION)
    _refuse_other_keys(field, _KEYS)
    own = field.get("metric", "euclidean").one_of(*METRICS)
    red, blue = _points(field["red"]), _points(field["blue"])
    if penalty is not None:
        return Instance(red, blue, penalty, penalty, metric or own)
    return Instance(red, blue, _penalties(field, "red"), _penalties(field, "blue"), metric or own)


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """Convert an instance to JSON for the conformance protocol.

    Every key is present, and the penalties are always arrays. The result has no version, because
    the enclosing document carries it.

    >>> instance_to_json(Instance([0], [], math.inf, 1))
    {'metric': 'euclidean', 'red': [[0.0]], 'blue': [], 'red_penalty': ['inf'], 'blue_penalty': []}
    """
    if not (instance.is_metric and instance.costs.has_coordinates):
        raise InputError(f"JSON can hold only the metrics {', '.join(METRICS)}")
    red, blue = list(map(list, instance.red)), list(map(list, instance.blue))
    return {"metric": instance.metric, "red": red, "blue": blue} | _penalties_to_json(instance)


def _penalties_to_json(instance: Instance) -> dict[str, Any]:
    return {k: ["inf" if p == math.inf else p for p in getattr(instance, k)] for k in _KEYS[4:]}


def _refuse_other_keys(field: Field, keys: tuple[str, ...]) -> None:
    for key in field.value:
        if key not in keys:
            error = JsonError((), f"unknown key {quoted(key)}; the keys are {', '.join(keys)}")
            error.path = field[key].path
            raise error


def _points(field: Field) -> Any:
    for point in field.entries(of="points"):
        if not isinstance(point.value, list) or not all(map(_is_number, point.value)):
            wrong = next(x for x in point.entries(of="coordinates") if not _is_number(x.value))
            raise wrong.is_not("a finite number")
    return field.value


def _penalties(instance: Field, colour: str) -> list[float]:
    """The penalty of each point of this colour, from an array or from one number."""
    field, count = instance[f"{colour}_penalty"], len(instance[colour].value)
    if not isinstance(field.value, list):
        return [_penalty(field)] * count
    if len(field.value) != count:
        raise field.error(f"has length {len(field.value)}, but {colour} has {count}")
    return list(map(_penalty, field.entries()))


def _penalty(field: Field) -> float:
    if field.value == "inf" or (_is_number(field.value) and 0 <= field.value <= MAX_MAGNITUDE):
        return float(field.value)
    raise field.is_not(f'a number from 0 to {MAX_MAGNITUDE:g} or the string "inf"')


def _is_number(value: object) -> bool:
    return type(value) is int or (isinstance(value, float) and math.isfinite(value))


def pairs_to_json(instance: Instance) -> dict[str, Any]:
    """Convert an instance that lists its allowed pairs to a JSON document of version 2.

    The instance must come from `Instance.from_pairs` or from a sparse array.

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
    """Convert a parsed JSON object that lists the allowed pairs to an instance."""
    if not isinstance(obj, dict) or not isinstance(obj.get("pairs"), list):
        raise JsonError((), "an instance of pairs is a JSON object with an array 'pairs'")
    field = Field(obj)
    field.require_version(PAIRS_VERSION)
    _refuse_other_keys(field, _PAIRS_KEYS)
    red, blue = _penalty_by_id(field, "red"), _penalty_by_id(field, "blue")
    for k, pair in enumerate(obj["pairs"]):
        if not isinstance(pair, list) or len(pair) != 3 or type(pair[2]) not in (int, float):
            raise JsonError(("pairs", k), f"is {show(pair)}, not [red id, blue id, cost]")
        for column, (colour, known) in enumerate((("red", red), ("blue", blue))):
            if type(pair[column]) not in (int, str) or pair[column] not in known:
                raise Field(pair[column], ("pairs", k, column)).is_not(f"an id in {colour}")
    try:
        return Instance.from_pairs(obj["pairs"], red, blue)
    except InputError as error:
        raise JsonError(("pairs",), f"is refused: {error}") from error


def _penalty_by_id(instance: Field, colour: str) -> dict[int | str, float]:
    by_id: dict[int | str, float] = {}
    ids = instance[colour].entries(of="ids")
    for name, penalty in zip(ids, _penalties(instance, colour), strict=True):
        if type(name.value) not in (int, str) or name.value in by_id:
            raise name.is_not("a new string or whole number")
        by_id[name.value] = penalty
    return by_id


def _plain(name: Any) -> int | str:
    if isinstance(name, str):
        return str(name)
    if not hasattr(name, "__index__"):
        raise InputError(f"JSON can hold only strings and whole numbers as ids, not {show(name)}")
    return int(name)
