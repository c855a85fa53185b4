"""§3.5: the cost of the final matching, and the length of the paths that lead to it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise

from prismatch.prism.augmenting import StepBudget, match_prism
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import path_length_bound
from prismatch_oracle import hard
from prismatch_proofs.audits.right_theta import Run, Setting
from prismatch_proofs.bounds import at_most, harmonic, mean_at_most
from prismatch_proofs.case import Case
from prismatch_proofs.generators import NOT_PLANAR, case_of
from prismatch_proofs.generators.chains import near_the_bounds
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.path_lengths import check_constants, check_growth, check_spending

TRIALS = 16


@checks(
    "Lemma 9",
    "the approximation bound",
    partial(near_the_bounds, theta_share=1 / 3),
    code=(match_prism, PrismMatching.adjusted_cost),
    cases=110,
    at_stake="the final matching costs more than the optimum",
    bound="the excess over M* under the split-tree distance is at most nθ",
    needs=("path_without_link", "direct_link", "matched_link"),
    most_points=60,
    always=(lambda rng: case_of(hard.cheap_pairs(21), rng), *NOT_PLANAR),
)
def approximation_bound(case: Case) -> Outcome:
    """For a right θ, the final matching costs at most (1 + 5ε/6) W in expectation.

    θ is the largest right value, and W and an optimal M* come from the flow oracle. A few trials
    say little about a mean, so each must also satisfy an inequality of the proof that always holds:
    under the split-tree distance, the final matching is within nθ of M*. This inequality is also
    checked at the case's small ω.
    """
    setting = Setting(case)
    if not setting.optimum:
        return Outcome(False)
    theta, optimum = 2 * setting.least_theta, setting.optimum
    runs = list(setting.runs(theta, TRIALS))
    margin = min(_check_final_cost(setting, run, theta) for run in runs)
    for other in theta, case.theta:
        _check_final_cost(setting, next(setting.runs(other, 1, case.omega)), other)
    excesses = [2 * setting.problem.cost(run.pairs) - optimum for run in runs]
    _expected_at_most(excesses, 5 * setting.eps / 6 * optimum, "the excess")
    return Outcome(any(excesses), margin, runs[0].mechanisms)


def _expected_at_most(samples: Sequence[int | Fraction], bound: Fraction, what: str) -> None:
    """Test an upper bound on the expectation, with the samples truncated at 4 times the bound.

    Truncation can only lower the mean, and it lets a few trials refute the bound.
    """
    mean_at_most([min(Fraction(x), 4 * bound) for x in samples], bound, 4 * bound, what)


def _check_final_cost(setting: Setting, run: Run, theta: int) -> float:
    require(None not in run.mate, "the final matching is not perfect")
    weight = run.weight(run.mate)
    at_most(2 * setting.problem.cost(run.pairs), weight, "the final matching's true cost")
    excess = max(Fraction(0), weight - run.weight_of_pairs(setting.best))
    return at_most(excess, setting.n * theta, "the final matching's excess over M*")


@checks(
    "Lemma 10",
    "the total length of the paths",
    partial(near_the_bounds, theta_share=1 / 6),
    code=(match_prism, PrismMatching.net_cost, path_length_bound, StepBudget),
    cases=60,
    at_stake="the optimum is positive, and some path has a non-local edge",
    bound="the net cost of phase i is at most (w(M*) + nθ)/(n - i + 1)",
    needs=("path_without_link", "direct_link"),
    most_points=60,
    always=(lambda rng: case_of(hard.chains(16), rng), *NOT_PLANAR),
    growth=check_growth,
)
def total_path_length(case: Case) -> Outcome:
    """For a right θ, all paths together have O((n/ε) log n) edges in expectation.

    θ is the least right value. With its constants, the bound is above n² at these sizes, so we
    check the steps of the proof, from the definitions. A path's net cost is the change in cost plus
    θ for each non-local edge. The net cost is at most M*'s adjusted cost divided by the number of
    remaining phases. A path has at most four edges for each non-local one, and a link. The mean sum
    of net costs is compared with (1 + 5ε/6) W H_n. Independently of the case, path edges are
    counted at three sizes of an input that needs n²/2 of them without θ. The budget is compared
    with what the proof needs.
    """
    setting = Setting(case)
    if not setting.optimum:
        return Outcome(False)
    theta = setting.least_theta
    runs = [*setting.runs(theta, TRIALS), *setting.runs(theta, 1, case.omega)]
    margin = min(_check_phases(setting, run, theta) for run in runs)
    _check_totals(setting, runs, theta)
    check_spending(runs[0], theta)
    check_constants(setting.eps)
    return Outcome(any(run.pairs for run in runs), margin, runs[0].mechanisms)


def _check_totals(setting: Setting, runs: list[Run], theta: int) -> None:
    """Check the mean sum of net costs, and each run's total path length and budget.

    The last run has the case's small ω, and is excluded from the mean.
    """
    n = setting.n
    totals = [Fraction(sum(c for _, c in run.phases), run.definitions.unit) for run in runs[:-1]]
    bound = (1 + 5 * setting.eps / 6) * setting.optimum * harmonic(n)
    _expected_at_most(totals, bound, "the sum of net costs")
    for run in runs:
        best = run.weight_of_pairs(setting.best)
        proven = 4 * (best / theta + n) * harmonic(n) + n
        at_most(run.length, proven, "the total length")
        budget = path_length_bound(n, setting.eps, best / setting.optimum)
        require(proven <= budget, f"a budget of {budget} edges is below what the proof needs")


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
