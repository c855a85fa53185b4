"""The two statistical tests of the checks and of the conformance kit."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, combinations, pairwise, product
from typing import Any

FALSE_ALARM = 1e-9
"""The largest probability with which one test may reject a true statement or a correct port."""

Law = Mapping[Any, float]
"""A probability distribution, as a map from each outcome to its probability."""


def chernoff_refutes(mean: float, trials: int, bound: float) -> bool:
    """Whether the mean of independent samples in [0, 1] refutes an expectation of at most `bound`.

    By Chernoff's bound, a mean this far above `bound` has probability at most exp(-trials ·
    KL(mean, bound)), where KL is the Kullback-Leibler divergence. The result is True if that is
    below `FALSE_ALARM`.

    >>> chernoff_refutes(10 / 300, 300, 0.01), chernoff_refutes(30 / 300, 300, 0.01)
    (False, True)
    """
    if mean <= bound:
        return False
    sides = (mean, bound), (1 - mean, 1 - bound)
    divergence = sum(p * math.log(p / q) if q > 0 else math.inf for p, q in sides if p > 0)
    return trials * divergence > -math.log(FALSE_ALARM)


def log_likelihood_ratio(seen: Counter[Any], law: Law, prior: Law) -> float:
    """The evidence that the counts in `seen` do not follow `law`, as the log of a likelihood ratio.

    The ratio compares `law` with a random distribution, drawn from the Dirichlet distribution with
    the parameters `prior`. If `law` is true, the ratio is a martingale of mean 1. So it reaches 1/p
    with probability at most p, even if earlier outcomes decide which trials are counted.
    """
    weight = math.fsum(prior.values())
    ratio = math.lgamma(weight) - math.lgamma(weight + seen.total())
    for outcome, count in (+seen).items():
        if law[outcome] <= 0:
            return math.inf
        ratio += math.lgamma(prior[outcome] + count) - math.lgamma(prior[outcome])
        ratio -= count * math.log(law[outcome])
    return ratio


class Evidence:
    """Counts of random outcomes, collected to test whether they follow their known distributions.

    Each outcome is added under the name of a test and a context. All outcomes of one context must
    have the same known distribution, regardless of earlier draws. A test multiplies the likelihood
    ratios of its contexts (see `log_likelihood_ratio`). Each ratio's prior is centred on the known
    distribution, and weighs as much as `prior_draws` draws.

    For correct draws, each test's product has mean 1. So by Markov's inequality, if there are at
    most `tests` tests, the chance that any of them rejects is at most `FALSE_ALARM`.
    """

    def __init__(self, tests: int, prior_draws: int) -> None:
        self._threshold, self._prior_draws = math.log(max(1, tests) / FALSE_ALARM), prior_draws
        self._tallies: dict[str, dict[Hashable, tuple[Law, Counter[Any]]]] = defaultdict(dict)

    def add(
        self, test: str, context: Hashable, law: Law, outcome: Hashable, count: int = 1
    ) -> None:
        tallies = self._tallies[test]
        if context not in tallies:
            tallies[context] = law, Counter()
        tallies[context][1][outcome] += count

    def add_independence(
        self, draws: Sequence[Sequence[tuple[Any, Hashable]]], laws: Mapping[Any, Law]
    ) -> None:
        """Add tests that the splits of successive trees are independent.

        Each draw lists the splits of one tree from the top down, with their outcomes. `laws` gives
        each split's distribution. It must hold given the outcome of any earlier split of the same
        tree, or of any split of the previous tree.
        """
        within = Counter(chain.from_iterable(combinations(draw, 2) for draw in draws))
        across = Counter(chain.from_iterable(product(*both) for both in pairwise(draws)))
        for pairs, where in (within, ""), (across, " in the tree before"):
            for ((known, given), (split, outcome)), count in pairs.items():
                self.add(f"{split}, given {known}{where}", given, laws[split], outcome, count)

    def bias(self) -> str | None:
        """Describe the first test that rejects, if any, with its most deviant outcome."""
        for test, tallies in self._tallies.items():
            if sum(map(self._log_ratio, tallies.values())) >= self._threshold:
                law, seen = max(tallies.values(), key=self._log_ratio)
                worst = max(law, key=lambda key: abs(seen[key] - law[key] * seen.total()))
                return (
                    f"the draws are biased in {test}: {worst} comes up in {seen[worst]} of "
                    f"{seen.total()} draws, at a chance of {law[worst]:.3g}"
                )
        return None

    def _log_ratio(self, tally: tuple[Law, Counter[Any]]) -> float:
        law, seen = tally
        return log_likelihood_ratio(seen, law, {k: self._prior_draws * p for k, p in law.items()})
