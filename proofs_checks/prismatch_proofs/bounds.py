"""Compare a measured value, a frequency or a mean with a bound.

A comparison that fails raises `Refuted`. Otherwise it returns the margin, which is the fraction of
the bound that is left unused. `what` names the quantity in the error message.
"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from prismatch_proofs.statement import require
from prismatch_proofs.statistics.significance import (
    FALSE_ALARM,
    chernoff_refutes,
    log_likelihood_ratio,
)

Number = float | Fraction


def at_most(value: Number, bound: Number, what: str) -> float:
    """Require `value` ≤ `bound`, exactly, and return the margin."""
    require(value <= bound, f"{what} is {value}, above the bound {bound}")
    room = bound - value
    return float(room / max(bound, -value, room)) if room else 0.0


def frequency_at_most(hits: int, trials: int, probability: Number, what: str) -> float:
    """Test that `hits` in `trials` is plausible if a hit has at most this probability."""
    return mean_at_most([1] * hits + [0] * (trials - hits), probability, 1, what)


def mean_at_most(samples: Sequence[Number], bound: Number, ceiling: Number, what: str) -> float:
    """Test that the expectation is at most `bound`, given independent samples in [0, `ceiling`].

    The test is Chernoff's bound. If the samples' mean exceeds `bound` by too little to refute it,
    the margin is negative.

    >>> mean_at_most([0, 1, 0, 0], 0.5, 1, "the mean")
    0.5
    >>> mean_at_most([0, 1, 1, 1], 0.5, 1, "the mean")
    -0.5
    """
    require(all(0 <= x <= ceiling for x in samples), f"{what} leaves the range 0 to {ceiling}")
    mean = math.fsum(samples) / len(samples)
    if mean <= bound:
        return at_most(mean, bound, what)
    scaled = min(1, mean / float(ceiling))
    complaint = f"{what} averages {mean:g} in {len(samples)} trials, above {float(bound):g}"
    require(not chernoff_refutes(scaled, len(samples), float(bound / ceiling)), complaint)
    return 1 - mean / float(bound)


def frequency_is(hits: int, trials: int, probability: float, what: str) -> None:
    """Test that each trial hits with exactly this probability, whatever happened before it."""
    seen, law = Counter(hit=hits, miss=trials - hits), {"hit": probability, "miss": 1 - probability}
    ratio = log_likelihood_ratio(seen, law, prior=dict.fromkeys(law, 1))
    complaint = (
        f"{what} comes up in {hits} of {trials} trials, but its probability is {probability:.3g}"
    )
    require(ratio <= -math.log(FALSE_ALARM), complaint)


@cache
def harmonic(n: int) -> Fraction:
    """The harmonic number H_n = 1 + 1/2 + ... + 1/n.

    The first 40 terms are exact. Each later term is rounded down by less than 2^-64.
    """
    head = sum((Fraction(1, j) for j in range(1, min(n, 40) + 1)), Fraction(0))
    return head + Fraction(sum(2**64 // j for j in range(41, n + 1)), 2**64)
