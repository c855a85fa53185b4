"""What `check=True` asserts of the certified method. It shares no code with the solver."""

import math
from collections.abc import Sequence
from operator import sub

from prismatch.certified.events import Certified
from prismatch.events import Event
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result

TOLERANCE = 1e-9
"""The relative error allowed in the cost, for the rounding of distances and duals."""


class CertifiedChecks:
    """An observer that checks the certificate on every allowed pair."""

    def __init__(self, instance: Instance, eps: float) -> None:
        self._instance = instance
        self._eps = eps

    def __call__(self, event: Event) -> None:
        if isinstance(event, Certified):
            eps = 0 if event.result.optimal else self._eps
            check_certificate(self._instance, event.result, eps)


def check_certificate(instance: Instance, result: Result, eps: float) -> None:
    """Check that the duals are exactly feasible and that they prove the matching within 1 + ε."""
    red_duals, blue_duals = result.red_duals or [], result.blue_duals or []
    _check_side("red", instance.red_penalty, red_duals, [r for r, _ in result.pairs])
    _check_side("blue", instance.blue_penalty, blue_duals, [b for _, b in result.pairs])
    _check_all_pairs(instance, red_duals, blue_duals)
    cost, bound = Result.of(instance, result.pairs).cost, math.fsum(red_duals + blue_duals)
    if (cost, bound) != (result.cost, result.lower_bound):
        message = f"the cost and the bound add up to {cost} and {bound}"
        raise _broken(message, (result.cost, result.lower_bound))
    fewer, more = sorted((instance.red_penalty, instance.blue_penalty), key=len)
    floor = math.fsum(sorted(more)[: len(more) - len(fewer)])
    costs = [instance.distance(instance.red[r], instance.blue[b]) for r, b in result.pairs]
    size = bound - 2 * math.fsum(min(0.0, each) for each in costs)
    # A negative cost can force duals so large that rounding them hides the optimum.
    rounding = sum(map(math.ulp, red_duals + blue_duals)) if instance.is_table else 0
    if not cost - bound <= max(eps * (bound - floor), 0) + TOLERANCE * size + rounding:
        raise _broken(
            f"the cost is not within 1 + {eps} of the bound, above {floor}", (cost, bound)
        )


def _check_side(
    colour: str, penalties: Sequence[float], duals: list[float], matched: list[int]
) -> None:
    if len(duals) != len(penalties):
        raise _broken(f"{len(penalties)} {colour} points have {len(duals)} duals", duals)
    for index, (dual, penalty) in enumerate(zip(duals, penalties, strict=True)):
        if not (math.isfinite(dual) and dual <= penalty):
            raise _broken(f"a point has dual {dual} and penalty {penalty}", (colour, index))
    unused = set(range(len(penalties)))
    for index in matched:
        if index not in unused:
            raise _broken("a point is matched twice or does not exist", (colour, index))
        unused.remove(index)


def _check_all_pairs(instance: Instance, red_duals: list[float], blue_duals: list[float]) -> None:
    for r, dual in enumerate(red_duals):
        blues, lengths = instance.row(r)
        others = list(map(blue_duals.__getitem__, blues))
        if min(map(sub, lengths, others), default=math.inf) > dual:
            continue
        for b, length, other in zip(blues, lengths, others, strict=True):
            if length - other <= dual and (excess := math.fsum((dual, other, -length))) > 0:
                raise _broken(f"the duals of a pair exceed its length by {excess}", (r, b))


def _broken(message: str, witness: object) -> InvariantViolation:
    return InvariantViolation("The certificate", message, witness)
