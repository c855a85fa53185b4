"""Judge a port's values for the constants that the paper leaves open.

These are ω, the guesses for θ, the number of repetitions, the step budget (the most edges that a
run's paths may have in total), and the bound L on the radius in the low-diameter decomposition.

Each constant must be large enough for the proof that uses it. To bound the running time, it may be
at most `SLACK` times the value needed. These limits are computed without the solver's code. Below,
H_n is the n-th harmonic number and ε' = ε/4.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import count, pairwise

from prismatch.prism.theta import theta_guesses
from prismatch.split_tree.distance import refinement_depth
from prismatch.spread.decomposition import radius_bound
from prismatch.theorem import parameters
from prismatch_conformance.judges import Judge
from prismatch_io.formats.fields import MAX_WIDE, Field, Json
from prismatch_oracle import WrongAnswer
from prismatch_proofs.audits.repetitions import REPETITION_FAILS, failure_allowed

MAX_POINTS = 1_000_000
MAX_HEIGHT = 4096
MAX_OPTIMUM = 2**2048
MIN_EPS = 5e-324
SLACK = 4

ROUNDING = Fraction(1, 10**9)
"""The relative error allowed in every limit, so that a port may work it out in doubles."""

Limits = tuple[int, int]


class Constants(Judge, op="constants"):
    def __init__(self, request: Json) -> None:
        field = Field(request)
        self.n, self.eps = field["n"].integer(2, MAX_POINTS), read_eps(field["eps"], MIN_EPS)
        self.height = field["height"].integer(1, MAX_HEIGHT)
        self.tree_optimum = _read_optimum(field["tree_optimum"])
        self.optimum_bound = _read_optimum(field["optimum_bound"])

    def own_reply(self) -> Json:
        n, prism_eps = self.n, parameters.PRISM_SHARE * self.eps
        return {
            "omega": refinement_depth(n, self.height, prism_eps),
            "guesses": theta_guesses(Fraction(self.tree_optimum), n, prism_eps),
            "budget": parameters.step_budget(n, prism_eps),
            "repetitions": parameters.repetitions(n),
            "radius": radius_bound(self.optimum_bound, n),
        }

    def expectation(self) -> Json:
        """The least and the greatest allowed value of each constant, except the guesses for θ."""
        return {
            "omega": omega_limits(self.n, self.height, self.eps),
            "budget": budget_limits(self.n, self.eps),
            "repetitions": repetition_limits(self.n),
            "radius": radius_limits(self.n, self.optimum_bound),
        }

    def check(self, reply: Field, expected: Json) -> None:
        limits = self.expectation()
        judge_constant(reply["omega"], limits["omega"], "Lemma 3")
        judge_guesses(reply["guesses"], self.n, self.tree_optimum, self.eps)
        judge_constant(reply["budget"], limits["budget"], "Lemma 10")
        judge_constant(reply["repetitions"], limits["repetitions"], "Theorem 1")
        judge_radius(reply["radius"], limits["radius"])


def read_eps(field: Field, least: float) -> Fraction:
    """Read ε as an exact fraction, capped at 1."""
    value = field.value
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not value >= least:
        raise field.is_not(f"a number of at least {least}")
    return Fraction(min(value, 1))


def _read_optimum(field: Field) -> int:
    if (value := field.integer(1, MAX_WIDE)) > MAX_OPTIMUM:
        raise field.is_not("at most 2^2048")
    return value


@cache
def harmonic(n: int) -> Fraction:
    return Fraction(math.fsum(1 / j for j in range(1, n + 1)))


def omega_limits(n: int, height: int, eps: Fraction) -> Limits:
    """The least and the greatest allowed ω.

    Lemma 3 needs 16 · C_split · `height` · 2^-ω ≤ ε'/2. Here C_split = 4H_n is the constant in the
    bound on the probability that the split tree separates two points.
    """
    least, most = _around(512 * harmonic(n) * max(1, height) / eps)
    return (least - 1).bit_length(), most.bit_length() - 1


def radius_limits(n: int, optimum_bound: int) -> Limits:
    """The least and the greatest allowed bound L on the radius.

    If the optimal pairs have total length w ≤ `optimum_bound`, the decomposition separates one of
    them with probability at most 2H_n w/L (Lemma 25). L must make this at most 1/4.
    """
    return _around(8 * harmonic(n) * optimum_bound)


def budget_limits(n: int, eps: Fraction) -> Limits:
    """The least and the greatest allowed step budget (Lemma 10).

    The budget must suffice whenever the split trees raise the optimum by a factor of at most 1 +
    5ε'/2.
    """
    return _around(4 * n * (24 / eps + 16) * harmonic(n) + n)


def repetition_limits(n: int) -> Limits:
    least = next(r for r in count(1) if REPETITION_FAILS**r <= failure_allowed(n))
    return least, SLACK * least


def judge_constant(field: Field, limits: Limits, reason: str) -> int:
    """Read an integer that must lie within the limits. `reason` names their source in an error."""
    value, (least, most) = field.integer(0, MAX_WIDE), limits
    if value < least:
        raise WrongAnswer(str(field.error(f"is {value}, and {reason} needs at least {least}")))
    if value > most:
        raise WrongAnswer(str(field.error(f"is {value}, above the limit of {most} for {reason}")))
    return value


def judge_radius(field: Field, limits: Limits) -> int:
    radius = judge_constant(field, limits, "Lemma 25")
    if radius % 2:
        raise WrongAnswer(str(field.error(f"is {radius}, and Lemma 25 needs an even L")))
    return radius


def judge_guesses(field: Field, n: int, tree_optimum: int, eps: Fraction) -> list[int]:
    """Check that, for any optimum that `tree_optimum` allows, some guess is a valid θ (Lemma 4)."""
    guesses = [guess.integer(1, MAX_WIDE) for guess in field.entries(1, n.bit_length() + 6)]
    top = eps * tree_optimum / (12 * n)
    start = max(1, math.floor(top / max(1, n - 1) * (1 + ROUNDING)))
    if guesses[0] > start:
        raise WrongAnswer(f"the guesses start at {guesses[0]}, and Lemma 4 needs at most {start}")
    for before, after in pairwise(guesses):
        if not before < after <= 2 * before:
            raise WrongAnswer(f"the guess {after} follows {before}: it must rise, at most twofold")
    judge_constant(field.entries()[-1], _around(max(Fraction(1), top)), "Lemma 4")
    return guesses


def _around(needed: Fraction) -> Limits:
    return math.ceil(needed * (1 - ROUNDING)), math.floor(SLACK * needed * (1 + ROUNDING))
