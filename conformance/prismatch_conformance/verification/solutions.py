"""Judge one solution, and solve its instance only if the solution's own duals do not suffice."""

import math
from dataclasses import replace

from prismatch import InputError, Instance, match_within, most_pairs, solve
from prismatch.events import Observer
from prismatch_conformance.verification.findings import Claim, Finding
from prismatch_conformance.verification.guarantee import proven_within
from prismatch_io.formats.fields import Json
from prismatch_io.formats.points import Points
from prismatch_io.formats.solution import (
    check_solution,
    check_solution_within,
    unproven_bound,
    with_positions,
)
from prismatch_io.terminal import note
from prismatch_oracle import Verdict, WrongAnswer, check_result, check_within
from prismatch_oracle.within import priced

OWN_EPS = (0.1, 0.01, 1e-3, 1e-5, 0.0)
"""The values of ε with which our solver is run, in turn, until its bounds decide the verdict."""


def judge_any(
    points: Points, radius: float | None, solution: Json, eps: float, observer: Observer | None
) -> Finding:
    instance = points.instance
    try:
        solution = with_positions(points, solution, note)
        if radius is None:
            finding = judge(instance, solution, eps, observer)
        else:
            finding = judge_within(instance, radius, solution, eps, observer)
    except WrongAnswer as wrong:
        finding = Finding("wrong", str(wrong))
    must_match = math.inf in instance.red_penalty + instance.blue_penalty
    if finding.cost is None and instance.is_table and must_match:
        solve(instance, observer=observer)  # forbidden pairs may leave no valid answer at all
    return finding


def judge(
    instance: Instance, solution: Json, eps: float, observer: Observer | None = None
) -> Finding:
    """Check the solution's claims, then tighten the bounds on the optimum until they decide."""
    try:
        checked = check_solution(instance, solution)
        claim = Claim(instance, solution, checked.cost, unproven_bound(solution), eps)
    except WrongAnswer as wrong:
        return Finding("wrong", str(wrong))
    low, high = _least(instance), checked.cost
    if checked.lower_bound is None:
        finding = claim.by_bounds(low, high)
    else:
        low = max(low, checked.lower_bound)
        finding = claim.by_duals(low, high, instance, solution)
    for own_eps in OWN_EPS:
        if finding.verdict != "undecided":
            break
        if high <= low + own_eps * abs(low):
            continue
        try:
            best = solve(instance, eps=own_eps, observer=observer)
            own = check_result(instance, best, 0 if best.optimal else None)
        except (InputError, WrongAnswer) as error:
            return replace(finding, reason=f"{finding.reason}; our own solver failed: {error}")
        low, high = max(low, own.lower_bound or 0.0), min(high, own.cost)
        finding = replace(claim.by_duals(low, high, instance, vars(best)), solved=True)
    return finding


def judge_within(
    points: Instance, radius: float, solution: Json, eps: float, observer: Observer | None
) -> Finding:
    """Check that the solution has as many pairs within `radius` as possible.

    Their total length must be within 1 + `eps` of the least for that number of pairs.
    """
    try:
        checked = check_solution_within(points, radius, solution)
        stated = unproven_bound({"lower_bound": solution.get("lower_bound")})
        claim = Claim(priced(points, radius, 0.0), solution, checked.cost, stated, eps)
    except WrongAnswer as wrong:
        return Finding("wrong", str(wrong))

    def decide(verdict: Verdict, proof: Json) -> Finding:
        low, high = verdict.lower_bound or 0.0, min(checked.cost, verdict.cost)
        finding = claim.by_duals(low, high, priced(points, radius, float(proof["penalty"])), proof)
        is_accepted = finding.verdict == "accepted"
        return replace(finding, reason=proven_within(finding.reason)) if is_accepted else finding

    if checked.lower_bound is not None:
        finding = decide(checked, solution)
        if finding.verdict != "undecided":
            return finding
    try:
        if points.is_table:
            best = most_pairs(points, observer=observer)
        else:
            best = match_within(points.red, points.blue, radius, points.metric, observer=observer)
        own = check_within(points, radius, best)
    except (InputError, WrongAnswer) as error:
        return Finding("undecided", f"our own solver failed: {error}")
    if len(best.pairs) > len(claim.pairs):
        fit = "are possible" if points.is_table else f"fit within {radius}"
        reason = f"the pairs number {len(claim.pairs)}, but {len(best.pairs)} {fit}"
        return Finding("wrong", reason, solved=True)
    return replace(decide(own, vars(best)), solved=True)


def _least(instance: Instance) -> float:
    """A lower bound on the optimum that is known without solving."""
    cheapest = min(instance.costs.stored, default=0.0)
    return min(0.0, cheapest) * min(len(instance.red), len(instance.blue))
