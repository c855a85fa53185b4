"""The optimum as a linear program, with the duals that prove it."""

import math

from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch_oracle.checker import WrongAnswer, check_answer
from prismatch_oracle.optimum import Optimum, cost_terms, refuse_infeasible, useful_pairs

CAP_BITS = 20
"""The largest cost is scaled to about 2^20, far above HiGHS's absolute tolerance of 1e-7."""


def lp_optimum(instance: Instance) -> Optimum:
    """The optimum by PuLP and HiGHS, with duals that prove it to a relative error of 1e-9.

    Costs are capped at twice the total of a known answer, so that huge costs cannot hide small
    ones. This is valid because no optimum pays a single cost above that total, and duals that are
    feasible for the capped costs are feasible for the true ones.

    If the duals do not prove the answer, the program is solved again with a cap taken from that
    answer's total. If this would not halve the cap, `InputError` is raised instead.

    >>> lp_optimum(Instance([0], [1, 9], 1e18, 2)).cost
    3.0
    """
    refuse_infeasible(instance)
    useful = list(useful_pairs(instance))
    gains = [0.0] * len(instance.red)
    for r, _, cost in useful:
        gains[r] = max(gains[r], -cost)
    pairs = _some_matching(instance)
    # Pairs of negative cost could offset a more expensive pair, so add the most that each red can
    # gain from one.
    if (known := math.fsum(cost_terms(instance, pairs) + gains)) == math.inf:
        finite = filter(math.isfinite, instance.red_penalty + instance.blue_penalty)
        known = math.fsum([*finite, *(abs(cost) for _, _, cost in useful), *gains]) or 1.0
    while known > 0:
        pairs, red, blue = _solve_capped(instance, useful, 2 * known, max(gains, default=0.0))
        try:
            cost = check_answer(instance, pairs, red_duals=red, blue_duals=blue, eps=0).cost
        except WrongAnswer as error:
            if (paid := math.fsum(cost_terms(instance, pairs) + gains)) > known / 2:
                message = f"the LP cannot resolve this range of costs ({error}): use flow_optimum"
                raise InputError(message) from error
            known = paid
        else:
            return Optimum(cost, pairs, red, blue)
    duals = [0.0 - gain for gain in gains]
    return Optimum(math.fsum(duals), pairs, duals, [0.0] * len(instance.blue))


def _some_matching(instance: Instance) -> list[tuple[int, int]]:
    """Pair the points by decreasing penalty, so that those of infinite penalty are matched."""
    reds, blues = (
        sorted(range(len(penalties)), key=penalties.__getitem__, reverse=True)
        for penalties in (instance.red_penalty, instance.blue_penalty)
    )
    return sorted(zip(reds, blues, strict=False))


def _solve_capped(
    instance: Instance, useful: list[tuple[int, int, float]], cap: float, gain: float
) -> tuple[list[tuple[int, int]], list[float], list[float]]:
    """Solve the program with capped costs, and return the pairs, red duals and blue duals.

    Each point has one equation: it is in one pair or pays its penalty.
    """
    import pulp

    reds, penalties = len(instance.red), instance.red_penalty + instance.blue_penalty
    shift = CAP_BITS - math.frexp(max(cap, gain))[1]  # scaling by a power of two is exact
    costs = [math.ldexp(min(c, cap), shift) for c in (*penalties, *(d for _, _, d in useful))]
    program = pulp.LpProblem("matching", pulp.LpMinimize)
    variables = [program.add_variable(f"x{i}", lowBound=0) for i in range(len(costs))]
    program += pulp.lpSum(cost * x for cost, x in zip(costs, variables, strict=True))
    ways = [[pays] for pays in variables[: len(penalties)]]
    matches = {(r, b): x for (r, b, _), x in zip(useful, variables[len(ways) :], strict=True)}
    for (r, b), x in matches.items():
        ways[r].append(x)
        ways[reds + b].append(x)
    for point, row in enumerate(ways):
        program += pulp.lpSum(row) == 1, f"point{point}"
    # Simplex ends at a vertex, and the vertices of this polytope are matchings.
    program.solve(pulp.HiGHS(msg=False, mip=False, solver="simplex"))
    # PuLP 3 and 4 report the status in different ways, so ask HiGHS itself.
    highs = program.solverModel
    if (status := highs.modelStatusToString(highs.getModelStatus())) != "Optimal":
        raise InputError(f"the LP solver ended without an optimum ({status}): use flow_optimum")
    prices = {row.name: row.pi for row in program.constraints()}
    duals = [math.ldexp(prices[f"point{v}"] or 0, -shift) for v in range(len(ways))]
    pairs = [pair for pair, x in matches.items() if (x.value() or 0) > 0.5]
    return pairs, duals[:reds], duals[reds:]
