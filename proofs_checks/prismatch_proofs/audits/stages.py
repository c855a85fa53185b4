"""Check the stages of Theorem 1 that precede the repetitions: their inputs and their constants.

The required constants are computed here, without the solver's formulas. The solver's constant must
be at least as large, for accuracy, and at most a small factor larger, for speed.
"""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from prismatch import Instance
from prismatch.invariants import spread
from prismatch.invariants.split_tree import check_theta_guesses
from prismatch.prism.theta import ThetaGuessed
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.net import KAPPA, NetBuilt, Snapped
from prismatch.spread.scaling import Scaled
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.optima import oracle_pairs
from prismatch_proofs.statement import require

MARKOV = 5
"""The multiple of its mean that the split trees' error may reach in a successful repetition.

By Markov's inequality, the error exceeds 5 times its mean with probability at most 1/5.
"""


class Prepared(NamedTuple):
    """What the repetitions start from.

    `optimal` is an optimal matching of the snapped problem, and `optimum_bound` an upper bound on
    its cost. `prism_eps` is the share of ε left for the prism graph. `guesses` are for θ.
    """

    scaled: IndexedProblem[int]
    snapped: IndexedProblem[int]
    optimal: list[Pair]
    optimum_bound: Fraction
    prism_eps: Fraction
    guesses: tuple[int, ...]

    @property
    def stretch(self) -> Fraction:
        """The factor by which a successful repetition's split trees may stretch the optimum."""
        return 1 + MARKOV * self.prism_eps / 2

    def right_guesses(self) -> list[int]:
        """The guesses between ε'W/6n and ε'W/3n, for ε' = `prism_eps` and the prism's optimum W."""
        least = self.prism_eps * 2 * self.snapped.cost(self.optimal) / (6 * self.snapped.size)
        return [theta for theta in self.guesses if least <= theta <= 2 * least]


def require_same(given: IndexedProblem[Any], due: IndexedProblem[Any], what: str) -> None:
    """Require that two problems have the same colours, penalties and distances.

    Distances are compared only from each point to the first 12 points and to the next point.
    """
    if given is due:
        return
    n, complaint = due.size, f"{what} is wrong"
    require((given.red_count, given.penalties) == (due.red_count, due.penalties), complaint)
    pairs = [(u, v) for u in range(min(n, 12)) for v in range(u + 1, n)] + [*pairwise(range(n))]
    require(all(given.distance(*pair) == due.distance(*pair) for pair in pairs), complaint)


def audit_estimate(record: SolveRecord, instance: Instance, optimum: Fraction) -> None:
    """Check the problem that the first HST is built for, and Lemma 20's bounds on its optimum.

    The problem must be the instance, with each infinite penalty replaced by one too high to be paid
    on the HST.
    """
    first, points = record.stage(TreeEstimated), instance.red + instance.blue
    stretch, penalties = 2 * max(1, len(points) - 1), []
    wanted = instance.red_penalty + instance.blue_penalty
    for penalty, given in zip(wanted, first.problem.penalties, strict=True):
        is_prohibitive = penalty < math.inf or stretch * optimum < given < math.inf
        require(is_prohibitive, "the stand-in for an infinite penalty is affordable")
        penalties.append(penalty if penalty < math.inf else given)
    due = IndexedProblem(
        len(instance.red), tuple(penalties), lambda u, v: instance.distance(points[u], points[v])
    )
    require_same(first.problem, due, "the estimate's input")
    at_most(optimum, first.estimate.optimum, "the optimum, against the HST's,")
    at_most(first.estimate.optimum, stretch * optimum, "the HST's optimum")


def audit_stages(record: SolveRecord, eps: Fraction) -> Prepared:
    """Check the scaling, the snapping and the guesses for θ, and return their results."""
    first, scaled = record.stage(TreeEstimated), record.stage(Scaled).scaled
    spread.check_scaling_rounding(first.problem, scaled)
    n, guessed = first.problem.size, record.stage(ThetaGuessed)
    ceiling = scaled.factor * first.estimate.optimum
    error = (record.stage(NetBuilt).radius + 1) * n
    _audit_shares(min(eps, Fraction(1)), guessed.eps, error / (ceiling / (2 * (n - 1))))
    snapped, second = audit_snapping(record, scaled.problem), record.stage(TreeEstimated, 1)
    require_same(second.problem, snapped, "the problem on which θ is guessed")
    optimal, bound = oracle_pairs(snapped, second.estimate.pairs), ceiling + error
    at_most(snapped.cost(optimal), bound, "the snapped problem's optimum")
    prepared = Prepared(scaled.problem, snapped, optimal, bound, guessed.eps, guessed.guesses)
    _audit_guesses(prepared, second.estimate.optimum)
    return prepared


def audit_snapping(record: SolveRecord, scaled: IndexedProblem[int]) -> IndexedProblem[int]:
    """Check that points move by at most `KAPPA`, to centres over 1 apart. Return the result."""
    built, snapped = record.stage(NetBuilt), record.stage(Snapped).snapped
    complaint = f"a {built.radius}-net of packing constant {built.packing} does not promise that"
    require(
        built.packing <= built.radius <= KAPPA, f"{complaint} moves are short and centres apart"
    )
    spread.check_net_packing(scaled, built.net.centres, 1, 1)
    spread.check_net_covering(scaled, range(scaled.size), built.net, built.radius)
    require(dict(enumerate(snapped.centre)) == built.net.centre, "s is not the net's map")
    spread.check_snapping(scaled, snapped)
    return snapped.problem


def _audit_shares(eps: Fraction, prism_eps: Fraction, sigma: Fraction) -> None:
    """Check that the errors of all stages stay within 1 + ε, and no stage is needlessly exact.

    `prism_eps` is the prism graph's share of ε. `sigma` is the error of rounding and snapping,
    divided by the lower bound on the optimum.
    """
    in_the_prism = 1 + prism_eps / 3 + MARKOV * prism_eps / 2
    at_most(in_the_prism * (1 + sigma) + sigma, 1 + eps, "the factor that the shares of ε lose")
    require(prism_eps >= eps / 8 and sigma >= eps / 64, "a share of ε is needlessly small")


def _audit_guesses(prepared: Prepared, tree_optimum: Fraction) -> None:
    """Check that some guess for θ fits every optimum that the HST's estimate leaves possible."""
    guesses, n = prepared.guesses, prepared.snapped.size
    check_theta_guesses(ThetaGuessed(tree_optimum, n, prepared.prism_eps, guesses))
    require(all(a < b for a, b in pairwise(guesses)), "the guesses for θ do not increase")
    require(prepared.right_guesses(), "no guess for θ is right")
    at_most(len(guesses), n.bit_length() + 3, "the number of guesses for θ")
