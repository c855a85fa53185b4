"""How ε is shared among the stages, and how often the algorithm is repeated.

The paper proves 1 + O(ε), in expectation. Here ε ≤ 1, and §3 runs with ε' = ε/4. Relative to the
optimum, one repetition loses:

- to θ, at most ε'/3 (Lemma 9);
- to the split trees, ε'/2 in expectation (Lemma 3), so at most 5ε'/2 with probability 4/5;
- to snapping and rounding, σ = (κ + 1)ε/C = ε/16 twice, as they move both the optimum and the cost.

Here κ = 2 is the snapping radius, and C = 48 is the scaling constant. The total factor is
(1 + 17ε/24)(1 + σ) + σ ≤ 1 + ε. The decomposition keeps all pairs of an optimal matching together
with probability 3/4, so a repetition fails with probability at most 1 - (3/4)(4/5) = 2/5.
"""

from fractions import Fraction

from prismatch.prism.theta import path_length_bound

PRISM_SHARE = Fraction(1, 4)
"""The fraction ε'/ε of the allowed error that is given to §3."""

MARKOV_FACTOR = 5
"""The largest ratio of the split trees' error to its expectation in a successful repetition."""

MIN_REPETITIONS = 6
"""The least number of repetitions. It keeps the failure probability below 1/240 for small n."""


def working_eps(eps: float) -> Fraction:
    """ε as an exact number, and at most 1."""
    return Fraction(min(eps, 1))


def repetitions(n: int) -> int:
    """Enough repetitions that all of them fail with probability below 1/n."""
    return max(MIN_REPETITIONS, (n - 1).bit_length())


def step_budget(n: int, prism_eps: Fraction) -> int:
    """The most path edges that a run needs, if its θ is right and its repetition is successful."""
    return path_length_bound(n, prism_eps, stretch=1 + MARKOV_FACTOR * prism_eps / 2)
