"""A counterexample to a statement as JSON, for `prismatch lemmas --replay`."""

from typing import Any

from prismatch_cli.formats.instance import instance_from_json
from prismatch_cli.formats.strict_json import JsonError
from prismatch_proofs.case import Case, Point

VERSION = 1
MAX_POINTS = 2000
_RANGES = {"statement": (1, 26), "omega": (1, 10_000), "theta": (1, 2**53), "seed": (0, 2**53)}


def case_to_json(statement: int, case: Case) -> dict[str, object]:
    instance: dict[str, object] = {"metric": case.metric}
    for colour, points in ("red", case.red), ("blue", case.blue):
        instance[colour] = [list(point.position) for point in points]
        instance[f"{colour}_penalty"] = [point.penalty for point in points]
    parameters = {"eps": case.eps, "omega": case.omega, "theta": case.theta, "seed": case.seed}
    return {"version": VERSION, "statement": statement, "instance": instance, **parameters}


def case_from_json(obj: object) -> tuple[int, Case]:
    """The statement's number and the case."""
    if not isinstance(obj, dict):
        raise JsonError((), "a counterexample is a JSON object")
    if obj.get("version", VERSION) != VERSION:
        raise JsonError(("version",), f"is not {VERSION}, the one that this prismatch reads")
    for key, (least, most) in _RANGES.items():
        if type(obj.get(key)) is not int or not least <= obj[key] <= most:
            raise JsonError((key,), f"must be a whole number from {least} to {most}")
    if type(obj.get("eps")) not in (int, float) or not 0 < obj["eps"] <= 1000:
        raise JsonError(("eps",), "must be a number above 0 and at most 1000")
    try:
        metric = str(instance_from_json(obj.get("instance")).metric)
    except JsonError as error:
        error.path = ("instance", *error.path)
        raise
    red, blue = _points(obj["instance"], "red"), _points(obj["instance"], "blue")
    if not 1 <= len(red + blue) <= MAX_POINTS:
        raise JsonError(("instance",), f"must have from 1 to {MAX_POINTS} points")
    case = Case(red, blue, metric, obj["eps"], obj["omega"], obj["theta"], obj["seed"])
    return obj["statement"], case


def _points(instance: dict[str, Any], colour: str) -> tuple[Point, ...]:
    positions, penalties = instance[colour], instance[f"{colour}_penalty"]
    if not isinstance(penalties, list):
        penalties = [penalties] * len(positions)
    for index, (position, penalty) in enumerate(zip(positions, penalties, strict=True)):
        if any(type(value) is not int for value in (*position, penalty)):
            raise JsonError(("instance", colour, index), "needs whole coordinates and penalty")
    return tuple(map(Point, map(tuple, positions), penalties))
