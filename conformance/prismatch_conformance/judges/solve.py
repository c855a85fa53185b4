"""Judge the op `solve`, which asks for a matching of a whole instance.

The matching must be valid, and its cost within 1 + ε of the true optimum. Duals are optional, but
those that are given must be feasible. If the reply claims that its answer is proved, the cost must
also be within 1 + ε of the reply's lower bound.
"""

import math
import reprlib
from functools import cache
from typing import Any

from prismatch import InfeasibleError, InputError, Instance, solve
from prismatch_io.formats.fields import Field, Json
from prismatch_io.formats.instance import instance_from_json
from prismatch_io.formats.solution import KEYS, check_solution, result_to_json, unproven_bound
from prismatch_io.terminal import note
from prismatch_oracle import WrongAnswer, flow_optimum
from prismatch_oracle.checker import TOLERANCE

DEFAULT_EPS = 0.1


class AboveBound(WrongAnswer):
    """The answer is valid and claims nothing false, but costs more than (1 + eps) · optimum."""


def answer(request: Json, **options: Any) -> Json:
    """Our reply to the request, including the duals. The `options` are passed to `solve`."""
    try:
        result = solve(_instance(request), _eps(request), **options)
    except InfeasibleError as error:
        return {"error": str(error)}
    given = {key: value for key, value in result_to_json(result).items() if key in KEYS}
    given.pop("optimal", None)  # the protocol has no such key
    return given | {"pairs": list(map(list, result.pairs))}


def expect(request: Json) -> Json:
    """The optimum by min-cost flow, or a flag that the instance is infeasible."""
    try:
        return {"optimum": flow_optimum(_instance(request)).cost}
    except InfeasibleError:
        return {"infeasible": True}


def judge(request: Json, expected: Json, reply: Json) -> None:
    """Check a reply. It must have an `error` if and only if the instance is infeasible.

    A null value counts as absent.
    """
    for key in sorted(reply.keys() - {*KEYS, "error", "skip", "version"})[:5]:
        _note_once(key)
    error = reply.get("error")
    if error is not None and not isinstance(error, str):
        raise WrongAnswer(f"an error must be a string, not {reprlib.repr(error)}")
    if expected.get("infeasible"):
        if error is None:
            raise WrongAnswer('the instance is infeasible, but the reply has no "error"')
    elif error is not None:
        raise WrongAnswer(f"the instance is feasible, but the reply is the error {error[:200]!r}")
    elif reply.get("pairs") is None:
        raise WrongAnswer('the reply has no "pairs"')
    else:
        _judge_matching(_instance(request), _eps(request), expected["optimum"], reply)


def _judge_matching(instance: Instance, eps: float, optimum: float, reply: Json) -> None:
    verdict, stated = check_solution(instance, reply), unproven_bound(reply)
    cost, bound = verdict.cost, verdict.lower_bound or stated or 0
    if stated is not None and stated - TOLERANCE * cost > optimum:
        raise WrongAnswer(f"the stated lower bound {stated} exceeds the optimum {optimum}")
    if reply.get("unproved") is False and cost * (1 - TOLERANCE) > (1 + eps) * bound:
        raise WrongAnswer(f"the claimed bound {bound} does not prove {cost} within 1 + {eps}")
    if cost * (1 - TOLERANCE) > (1 + eps) * optimum:
        raise AboveBound(f"the cost {cost} is not within 1 + {eps} of the optimum {optimum}")


@cache
def _note_once(key: str) -> None:
    note(f"the key {reprlib.repr(key)} in a reply is unknown, and was not checked")


def _instance(request: Json) -> Instance:
    return instance_from_json(Field(request)["instance"].value, path=("instance",))


def _eps(request: Json) -> float:
    eps = request.get("eps", DEFAULT_EPS)
    if type(eps) not in (int, float) or not 0 <= eps < math.inf:
        raise InputError(f"eps must be a finite number, at least 0, not {reprlib.repr(eps)}")
    return float(eps)
