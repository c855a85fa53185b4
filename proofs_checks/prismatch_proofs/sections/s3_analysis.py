"""§3.5: the cost of the final matching, and the length of the paths that lead to it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise

from prismatch.prism.augmenting import StepBudget, match_prism
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import path_length_bound
from prismatch_proofs.bounds import at_most, mean_at_most
from prismatch_proofs.case import Case
from prismatch_proofs.statement import Outcome, Statement, require
from prismatch_proofs.support.optima import costly
from prismatch_proofs.support.right_theta import Run, Setting

TRIALS = 16


def approximation_bound(case: Case) -> Outcome:
    """For a right θ, the final matching costs at most (1 + 5ε/6) W in expectation.

    θ is the largest right one, and W and an optimal M* come from the flow oracle. A few trials
    say little about a mean, so each is also held to the proof's inequality, which is certain: under
    the split-tree distance, the final matching is within nθ of M*. That is tried at the case's
    small ω too. Exercised where W is positive and some pair is matched.
    """
    setting = Setting(case)
    if not setting.optimum:
        return Outcome(False)
    theta, optimum = 2 * setting.least_theta, setting.optimum
    runs = list(setting.runs(theta, TRIALS))
    coarse = [run for t in (theta, case.theta) for run in setting.runs(t, 1, case.omega)]
    margins = [_check_final_cost(setting, run, theta) for run in (*runs, coarse[0])]
    margins.append(_check_final_cost(setting, coarse[1], case.theta))
    excesses = [2 * setting.problem.cost(run.pairs) - optimum for run in runs]
    margins.append(_expected_at_most(excesses, 5 * setting.eps / 6 * optimum, "the excess"))
    return Outcome(any(run.pairs for run in runs), min(margins))


def _expected_at_most(samples: Sequence[int | Fraction], bound: Fraction, what: str) -> float:
    """Cutting samples off only lowers their mean, and gives so few trials the power to refute."""
    return mean_at_most([min(Fraction(x), 4 * bound) for x in samples], bound, 4 * bound, what)


def _check_final_cost(setting: Setting, run: Run, theta: int) -> float:
    require(None not in run.mate, "the final matching is not perfect")
    weight = run.weight(run.mate)
    at_most(2 * setting.problem.cost(run.pairs), weight, "the final matching's true cost")
    excess = max(Fraction(0), weight - run.weight_of_pairs(setting.best))
    return at_most(excess, setting.n * theta, "the final matching's excess over M*")


def total_path_length(case: Case) -> Outcome:
    """For a right θ, all paths together have O((n/ε) log n) edges in expectation.

    θ is the least right one. With its constants the bound is above n² at these sizes, so the
    force is in the steps of the proof, replayed from the definitions: a path's net cost is the
    change in cost plus θ for each non-local edge; it is at most M*'s adjusted cost shared among the
    remaining phases; a path has at most four edges for each non-local one, and a link. The mean
    sum of net costs is held against (1 + 5ε/6) W H_n. Exercised where W is positive and some path
    has a non-local edge.
    """
    setting = Setting(case)
    if not setting.optimum:
        return Outcome(False)
    theta, n = setting.least_theta, setting.n
    runs = [*setting.runs(theta, TRIALS), *setting.runs(theta, 1, case.omega)]
    margins = [_check_phases(setting, run, theta) for run in runs]
    harmonic = sum(Fraction(1, i) for i in range(1, n + 1))
    totals = [Fraction(sum(c for _, c in run.phases), run.definitions.unit) for run in runs[:-1]]
    bound = (1 + 5 * setting.eps / 6) * setting.optimum * harmonic
    margins.append(_expected_at_most(totals, bound, "the sum of net costs"))
    for run in runs:
        best = run.weight_of_pairs(setting.best)
        proven = 4 * (best / theta + n) * harmonic + n
        at_most(sum(len(path) - 1 for path, _ in run.phases), proven, "the total length")
        budget = path_length_bound(n, setting.eps, best / setting.optimum)
        require(proven <= budget, f"a budget of {budget} edges is below what the proof needs")
    return Outcome(any(run.pairs for run in runs), min(margins))


def _check_phases(setting: Setting, run: Run, theta: int) -> float:
    n, known = setting.n, run.definitions
    require(len(run.phases) == n, f"{n} points took {len(run.phases)} phases")
    mate: list[int | None] = [None] * (2 * n)
    weight, margins = Fraction(0), []
    allowance = run.weight_of_pairs(setting.best) + n * theta
    for done, (path, ticks) in enumerate(run.phases):
        geometric = [(u, v) for u, v in pairwise(path) if v != known.mirror(u)]
        local = known.local_edges(mate)
        non_local = sum((u, v) not in local and (v, u) not in local for u, v in geometric)
        for u, v in zip(path[::2], path[1::2], strict=True):
            mate[u], mate[v] = v, u
        before, weight, net_cost = weight, run.weight(mate), Fraction(ticks, known.unit)
        complaint = f"the net cost of {path} is not the change in cost plus {non_local} θ"
        require(net_cost == weight - before + theta * non_local, complaint)
        margins.append(at_most(net_cost, allowance / (n - done), f"the net cost of {path}"))
        at_most(len(path) - 1, 4 * non_local + 1, f"the length of {path}")
    return min(margins)


STATEMENTS = [
    Statement(
        9,
        "Lemma",
        "the approximation bound",
        partial(costly, most=10),
        approximation_bound,
        (match_prism, PrismMatching.adjusted_cost),
        cases=40,
    ),
    Statement(
        10,
        "Lemma",
        "the total length of the paths",
        partial(costly, most=10),
        total_path_length,
        (match_prism, PrismMatching.net_cost, path_length_bound, StepBudget),
        cases=40,
    ),
]
