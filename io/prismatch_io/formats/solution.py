"""Write a result as JSON, and read and check a solution from any program."""

import math
from collections.abc import Sequence
from dataclasses import fields, replace
from types import SimpleNamespace
from typing import Any

from prismatch import InputError, Instance, Result
from prismatch.problem.instance import MAX_BIG_M
from prismatch.problem.values import show
from prismatch_io.formats.fields import Field
from prismatch_io.formats.points import Points
from prismatch_io.formats.strict_json import JsonError
from prismatch_io.formats.text import Note
from prismatch_oracle import Verdict, WrongAnswer, check_answer, check_result, check_within
from prismatch_oracle.checker import LARGEST
from prismatch_oracle.within import priced

VERSION = 1

KEYS = tuple(field.name for field in fields(Result) if field.name != "ids")


def result_to_json(result: Result) -> dict[str, object]:
    """Convert a result to a JSON object that has the format's version and the result's fields.

    `unproved` and `optimal` are written only if they are true.
    """
    values = {field.name: _strict(getattr(result, field.name)) for field in fields(result)}
    del values["ids"]
    return {"version": VERSION} | {
        key: value for key, value in values.items() if value is not False
    }


def _strict(value: object) -> object:
    """Replace infinite numbers by strings, as in an instance, because JSON has no infinity."""
    if isinstance(value, list):
        return list(map(_strict, value))
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def solution_from_json(obj: object) -> dict[str, Any]:
    """Return the parsed object if it has the form of a solution. Its claims are not checked."""
    if not isinstance(obj, dict):
        raise JsonError((), 'a solution is a JSON object such as {"pairs": [[0, 1]]}')
    Field(obj).require_version(VERSION)
    if "groups" in obj and "pairs" not in obj:
        raise JsonError((), "this is an answer of --by, with 'groups'; give the same --by here")
    if obj.get("pairs") is None and obj.get("pairs_by_id") is None:
        raise JsonError((), "the key 'pairs' is missing or null, so this is not a solution")
    return obj


def groups_from_json(by: str, obj: object) -> dict[str, Any]:
    """Check the form of an answer written with `--by`, and return it.

    Its list `groups` is replaced by a mapping from each group's name to its solution.
    """
    if not isinstance(obj, dict) or not isinstance(obj.get("groups"), list):
        raise JsonError((), "with --by, a solution is a JSON object with a list of 'groups'")
    Field(obj).require_version(VERSION)
    if obj.get("by") not in (None, by):
        raise JsonError(("by",), f"is {show(obj['by'])}, but --by is {show(by)}")
    groups: dict[str, dict[str, Any]] = {}
    for index, entry in enumerate(obj["groups"]):
        try:
            name = solution_from_json(entry).get("group")
        except JsonError as error:
            raise JsonError(("groups", index), f"cannot be read: {error}") from error
        if type(name) not in (int, str) or str(name) in groups:
            raise JsonError(("groups", index), "needs a 'group' that no other one has")
        groups[str(name)] = entry
    return obj | {"groups": groups}


def check_solution(instance: Instance, solution: dict[str, Any]) -> Verdict:
    """Check a solution's pairs and each other field that is not null.

    Raise `WrongAnswer` if one is wrong. The caller must check the factor 1 + ε and any
    `unproven_bound`, because these need the optimum.

    >>> check_solution(Instance([0], [1, 9], 2, 2), {"pairs": [[0, 0]], "cost": None})
    Verdict(cost=3.0, lower_bound=None)
    """
    check_answer(instance, solution.get("pairs"))
    claims = {key: solution[key] for key in KEYS if solution.get(key) is not None}
    if unproven_bound(solution) is not None:
        del claims["lower_bound"]
    truth = Result.of(instance, [(red, blue) for red, blue in solution["pairs"]])
    return check_result(instance, replace(truth, **claims))


def check_solution_within(points: Instance, radius: float, solution: dict[str, Any]) -> Verdict:
    """Check a solution to `--within`, which asks for the most pairs no longer than `radius`.

    The verdict has a lower bound only if the duals prove that no matching has more pairs. The
    caller must check a stated `lower_bound`, because here it is not the sum of the duals.
    """
    duals = {key: solution.get(key) for key in ("red_duals", "blue_duals")}
    plain = {key: value for key, value in solution.items() if key not in (*duals, "lower_bound")}
    length = check_solution(priced(points, radius, 0.0), plain).cost
    if all(given is None for given in duals.values()):
        return Verdict(length, None)
    penalty = solution.get("penalty")
    if not isinstance(penalty, int | float) or not 0 <= penalty <= MAX_BIG_M:
        wanted = f"from 0 to {MAX_BIG_M}"
        raise WrongAnswer(f"the duals need the 'penalty' that they belong to, {wanted}")
    pairs = solution["pairs"]
    check_answer(priced(points, radius, float(penalty)), pairs, **duals)
    claim = SimpleNamespace(pairs=pairs, cost=length, penalty=penalty, **duals)
    try:
        return check_within(points, radius, claim)
    except WrongAnswer:  # the duals are feasible, but too weak to be a proof
        return Verdict(length, None)


def unproven_bound(solution: dict[str, Any]) -> float | None:
    """The solution's lower bound if it has no duals to prove it, and otherwise None."""
    stated = solution.get("lower_bound")
    if stated is None or any(solution.get(key) is not None for key in ("red_duals", "blue_duals")):
        return None
    if type(stated) not in (int, float) or not abs(stated) <= LARGEST:
        raise WrongAnswer(f"the stated lower bound is not a finite number within ±{LARGEST}")
    return float(stated)


def with_positions(points: Points, solution: dict[str, Any], note: Note) -> dict[str, Any]:
    """Return the solution with `pairs` of indices, computed from its `pairs_by_id` if it has any.

    Raise `WrongAnswer` if `pairs_by_id` is invalid or disagrees with `pairs`.
    """
    ids = {colour: points.ids.get(colour, ()) for colour in ("red", "blue")}
    if points.instance.ids:
        _require_same_order(ids, solution, note)
    if (named := solution.get("pairs_by_id")) is None:
        return solution
    position = {colour: {name: k for k, name in enumerate(ids[colour])} for colour in ids}
    if any(len(position[colour]) != len(getattr(points.instance, colour)) for colour in ids):
        raise InputError("'pairs_by_id' needs an id of its own for every point: give 'pairs'")
    if not isinstance(named, list):
        raise WrongAnswer(f"'pairs_by_id' is {show(named)}, not a list of pairs")
    pairs, seen = [], set[tuple[str, str]]()
    for pair in named:
        if not isinstance(pair, list) or len(pair) != 2:
            raise WrongAnswer(f"{show(pair)} in 'pairs_by_id' is not a red id and a blue id")
        for colour, name in zip(ids, pair, strict=True):
            if type(name) not in (int, str) or str(name) not in position[colour]:
                raise WrongAnswer(f"no {colour} point has the id {show(name)}")
            if (colour, str(name)) in seen:
                raise WrongAnswer(f"the {colour} point {show(name)} is in two pairs")
            seen.add((colour, str(name)))
        red, blue = position["red"][str(pair[0])], position["blue"][str(pair[1])]
        if points.instance.is_table and points.instance.distance(red, blue) == float("inf"):
            raise WrongAnswer(f"the pair {show(pair)} is forbidden")
        pairs.append([red, blue])
    if solution.get("pairs") not in (None, pairs):
        raise WrongAnswer("'pairs' and 'pairs_by_id' do not list the same pairs in the same order")
    return solution | {"pairs": pairs}


def _require_same_order(
    ids: dict[str, Sequence[str]], solution: dict[str, Any], note: Note
) -> None:
    stated = {colour: solution.get(f"{colour}_ids") for colour in ids}
    for colour, names in stated.items():
        if names is not None and not (
            isinstance(names, list) and list(map(str, names)) == list(ids[colour])
        ):
            raise InputError(
                f"the solution's '{colour}_ids' are not this file's ids in their order, so its "
                "positions mean other points: give only its 'pairs_by_id'"
            )
    is_plain = all(name == str(k) for names in ids.values() for k, name in enumerate(names))
    if not is_plain and solution.get("pairs_by_id") is None and None in stated.values():
        note("'pairs' is read as positions from 0; to name the ids, give 'pairs_by_id'")
