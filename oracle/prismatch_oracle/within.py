"""Check an answer that claims to be a minimum-cost matching of maximum cardinality."""

import math
from typing import Any

from prismatch.problem.instance import Instance
from prismatch_oracle.checker import (
    TOLERANCE,
    Verdict,
    WrongAnswer,
    check_answer,
    dual_rounding,
    is_optimal,
)


def priced(points: Instance, radius: float, penalty: float) -> Instance:
    """The instance with this penalty on every point, and pairs beyond the radius forbidden."""
    instance = points.with_uniform_penalty(penalty)
    return instance if radius == math.inf else instance.with_costs(within=radius)


def check_within(points: Instance, radius: float, result: Any) -> Verdict:
    """Check a result of `match_within`, or of `most_pairs` if the radius is infinite.

    Raises `WrongAnswer` unless the duals prove that no matching has more pairs, and that none with
    as many pairs is shorter. The penalties of `points` are ignored.

    The duals give a lower bound on the total length of any k pairs. If that bound exceeds k times
    the greatest cost of an allowed pair, no matching has k pairs.
    """
    reds, blues, penalty = len(points.red), len(points.blue), float(result.penalty)
    instance, duals = priced(points, radius, penalty), (result.red_duals, result.blue_duals)
    whole = check_answer(instance, result.pairs, red_duals=duals[0], blue_duals=duals[1], eps=0)
    count, distance = len(result.pairs), points.distance
    lengths = [distance(points.red[r], points.blue[b]) for r, b in result.pairs]
    length, slack = math.fsum(lengths), TOLERANCE * math.fsum(map(abs, lengths))
    if abs(result.cost - length) > slack:
        raise WrongAnswer(f"the stated cost is {result.cost}, but the pairs are {length} long")
    paid = penalty * (reds + blues - 2 * count)
    # The bound is a difference of rounded sums, so subtract the rounding error that a huge penalty
    # causes.
    bound = (whole.lower_bound or 0.0) - paid - 2 * math.ulp(paid) * bool(paid)
    if points.is_table:
        radius = max(filter(math.isfinite, points.costs.stored), default=-math.inf)
    else:
        radius = instance.as_power.reach
    if count < min(reds, blues) and not bound + 2 * penalty > (count + 1) * radius:
        raise WrongAnswer(f"the duals do not rule out {count + 1} pairs")
    if length - bound > slack:
        is_rounding = length - bound <= slack + dual_rounding([penalty] * (reds + blues))
        optimal = is_rounding and is_optimal(instance, result.pairs, *duals)
        if optimal is False:
            raise WrongAnswer(f"the pairs are {length} long, and the duals prove only {bound}")
        bound = length if optimal else bound
    return Verdict(length, bound if points.is_table else max(0.0, bound))
