"""Decide whether a valid matching is close enough to the optimum, from bounds on the optimum."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from prismatch import Instance
from prismatch_conformance.verification.guarantee import OPTIMAL, proven_gap
from prismatch_io.cost_parts import CostParts
from prismatch_io.formats.fields import Json
from prismatch_io.formats.text import quoted
from prismatch_oracle import WrongAnswer, is_optimal
from prismatch_oracle.checker import LARGEST, TOLERANCE, dual_rounding

TOTALS = ("cost", "lower_bound")
"""The keys of the totals over all groups, which a solution may state under `--by`."""


@dataclass(frozen=True)
class Finding:
    """The verdict on an answer, with its reason. The optimum lies between the two bounds."""

    verdict: str  # accepted, wrong or undecided
    reason: str
    cost: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None
    solved: bool = False


class Claim:
    """A solution's claim that its pairs are within 1 + `eps` of the optimum.

    If the solution claims to be optimal, `eps` is replaced by 0. `stated` is the lower bound that
    the solution gives without duals to prove it, if any.
    """

    def __init__(
        self, instance: Instance, solution: Json, cost: float, stated: float | None, eps: float
    ) -> None:
        if not isinstance(optimal := solution.get("optimal"), bool | None):
            raise WrongAnswer("'optimal' must be true or false")
        self.pairs = [(red, blue) for red, blue in solution["pairs"]]
        self.cost, self.stated, self.eps = cost, stated, 0.0 if optimal else eps
        self.parts = CostParts.of(instance, self.pairs)
        self.slack = TOLERANCE * (cost + 2 * self.parts.gains)  # the possible rounding error

    def by_bounds(self, low: float, high: float) -> Finding:
        """The verdict if the optimum is in [low, high]."""
        cost, stated, eps, slack = self.cost, self.stated, self.eps, self.slack
        witness = f"a matching costs {high}"
        open_question = "our bounds on the optimum cannot decide whether"
        # An optimum x allows the cost x + ε|x|, whose extremes lie at low, at high or at 0.
        allowed = [x + eps * abs(x) for x in (low, min(max(low, 0.0), high), high)]
        if cost - slack > max(allowed):
            verdict = "wrong"
            reason = f"the cost {cost} is not within 1 + {eps} of the optimum: {witness}"
        elif stated is not None and stated - slack > high:
            verdict = "wrong"
            reason = f"the stated lower bound is {stated}, but {witness}"
        elif cost - slack > min(allowed):
            verdict, reason = "undecided", f"{open_question} the cost is within 1 + {eps} of it"
        elif stated is not None and stated - slack > low:
            verdict, reason = "undecided", f"{open_question} the stated lower bound {stated} holds"
        elif low == 0 == cost:
            verdict, reason = "accepted", OPTIMAL
        else:
            verdict, reason = "accepted", proven_gap(cost, low, self.parts.floor)
        return Finding(verdict, reason, cost, low, high)

    def by_duals(self, low: float, high: float, instance: Instance, proof: Json) -> Finding:
        """As `by_bounds`, but test optimality exactly if the gap may be mere rounding error.

        The exact test starts from the duals in `proof`.
        """
        finding, red, blue = self.by_bounds(low, high), proof["red_duals"], proof["blue_duals"]
        if finding.verdict == "wrong" or self.cost - low > self.slack + dual_rounding(red + blue):
            return finding
        optimal = is_optimal(instance, self.pairs, red, blue)
        if optimal:
            finding = self.by_bounds(self.cost, self.cost)
            return replace(finding, reason=OPTIMAL) if finding.verdict == "accepted" else finding
        is_refuted = optimal is False and self.eps == 0
        if is_refuted and is_optimal(instance, self.pairs, red, blue, TOLERANCE) is False:
            reason = "the cost is not the optimum: an exchange of pairs makes the matching cheaper"
            return replace(finding, verdict="wrong", reason=reason)
        return finding


def of_groups(by: str, findings: Mapping[str, Finding], solution: Json) -> Finding:
    """Combine the findings of the groups into the worst of their verdicts.

    The costs and bounds are summed if every group has them. `by` names the column of the groups.
    """
    each = list(findings.values())
    total = Finding("accepted", f"in every group ({len(each)} in all)")
    if all(finding.cost is not None for finding in each):
        keys = "cost", "lower_bound", "upper_bound"
        cost, low, high = (math.fsum(getattr(finding, key) for finding in each) for key in keys)
        total = replace(total, cost=cost, lower_bound=low, upper_bound=high)
        if doubt := _doubt_totals(solution, cost, low, high):
            total = replace(total, verdict=doubt[0], reason=doubt[1])
    for verdict in "wrong", "undecided":
        if names := [name for name, finding in findings.items() if finding.verdict == verdict]:
            more = f" ({len(names)} groups are {verdict})" * (len(names) > 1)
            reason = f"{by} {quoted(names[0])}: {findings[names[0]].reason}{more}"
            total = replace(total, verdict=verdict, reason=reason)
        if total.verdict == verdict:
            break
    return replace(total, solved=any(finding.solved for finding in each))


def _doubt_totals(solution: Json, cost: float, low: float, high: float) -> tuple[str, str] | None:
    """Check the solution's stated totals. Return None if they hold, or a verdict and its reason.

    The groups' true total is `cost`, and their total optimum is in [low, high].
    """
    stated = {key: solution[key] for key in TOTALS if solution.get(key) is not None}
    for key, value in stated.items():
        if type(value) not in (int, float) or not abs(value) <= LARGEST:
            return "wrong", f"the total {key} is not a finite number within ±{LARGEST}"
    slack, bound = TOLERANCE * cost, stated.get("lower_bound", low)
    if abs(stated.get("cost", cost) - cost) > slack:
        return "wrong", f"the stated total cost is {stated['cost']}, but the groups cost {cost}"
    if bound - slack > high:
        return "wrong", f"the stated total lower bound is {bound}, but matchings cost {high}"
    if bound - slack > low:
        return "undecided", f"the groups do not prove the stated total lower bound {bound}"
    return None
