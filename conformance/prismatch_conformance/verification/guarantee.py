"""Describe how close a cost is to the optimum.

If one colour has more points than the other, some must stay unmatched. The least total penalty that
they can pay is the `floor`. Every matching pays it, so it is subtracted from both the cost and the
bound. Otherwise it would make the relative gap look small.
"""

import math
from decimal import ROUND_CEILING, Context

from prismatch import Instance, Result
from prismatch.problem.surplus import surplus_penalties, without_huge_surplus
from prismatch_io.cost_parts import CostParts

OPTIMAL = "proven optimal"


def proven_gap(cost: float, lower_bound: float, floor: float = 0.0) -> str:
    """Describe the gap between the cost and the lower bound, without the unavoidable `floor`.

    The gap is rounded up, so that the claim stays true. A tiny relative gap is given as an absolute
    amount, because one huge term in the cost would make any gap look tiny. The text never claims
    optimality, since a bound computed in doubles cannot prove it.

    >>> proven_gap(10.31234, 10)
    'proven at most 3.13% above the optimum'
    >>> proven_gap(1e13 + 49.74, 1e13 + 36.41)
    'proven to cost at most 13.4 more than the optimum'
    """
    # Each argument is a rounded sum, and is off by at most half a unit in the last place.
    rounding = math.ulp(max(abs(cost), abs(lower_bound), floor))
    gap, base = max(0.0, cost - lower_bound) + rounding, lower_bound - floor - rounding
    if not 1e-4 * base < gap < 1e12 * base or gap < 100 * rounding:
        amount = float(Context(prec=3, rounding=ROUND_CEILING).create_decimal_from_float(gap))
        return f"proven to cost at most {amount:g} more than the optimum"
    share = f"proven at most {math.ceil(gap / base * 10_000) / 100:.2f}% above the optimum"
    return f"{share}, not counting the {floor:.10g} that the surplus must pay" if floor else share


def proven(result: Result, floor: float = 0.0) -> str:
    """Describe the guarantee of a result of the certified method."""
    return OPTIMAL if result.optimal else proven_gap(result.cost, result.lower_bound or 0.0, floor)


def proven_within(claim: str) -> str:
    """Describe the guarantee of a maximum-cardinality matching, given the claim about its cost."""
    return f"proven the most pairs; their cost: {claim}"


def paper_gap(instance: Instance, result: Result, parts: CostParts) -> str:
    """Describe the gap that the lower bound of the paper's method proves.

    That method subtracts the unavoidable penalties only if they are huge. Its ε is relative to a
    cost that includes any that remain, so in that case the gap of the whole cost is given too.
    """
    if parts.above_floor == 0:
        return OPTIMAL
    claim, whole = proven(result, parts.floor), proven(result)
    if claim != whole and any(surplus_penalties(without_huge_surplus(instance))):
        return f"{claim}; with the surplus's penalties, {whole}"
    return claim


def likely_gap(instance: Instance, result: Result, eps: float) -> str:
    """Describe Theorem 1's guarantee, and say whether its percentage includes the `floor`."""
    claim = f"at most {100 * min(eps, 1):g}% above the optimum with high probability"
    solved = without_huge_surplus(instance)
    floor, counted = (math.fsum(surplus_penalties(each)) for each in (instance, solved))
    if counted:
        # cost ≤ (1 + ε) optimum, so the excess is at most ε / (1 + ε) of the cost.
        excess = Result.of(solved, result.pairs).cost * min(eps, 1) / (1 + min(eps, 1))
        claim += f", which with the surplus's penalties allows an excess of {excess:.6g}"
    elif floor:
        claim += f", not counting the {floor:.10g} that the surplus must pay"
    return claim
