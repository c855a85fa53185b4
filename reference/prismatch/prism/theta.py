"""The guesses for θ (Lemma 4), and the bound on a run's total path length (Lemma 10).

W is the optimum of the prism graph. A guess is *right* if it lies in [εW/6n, εW/3n].
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from prismatch.events import Event, Observer, ignore


@dataclass(frozen=True)
class ThetaGuessed(Event):
    tree_optimum: Fraction
    n: int
    eps: Fraction
    guesses: tuple[int, ...]


def theta_guesses(
    tree_optimum: Fraction, n: int, eps: Fraction, observer: Observer = ignore
) -> tuple[int, ...]:
    """Lemma 4: O(log n) whole numbers, each twice the last, of which one is a right θ.

    W lies between `tree_optimum`/(n - 1) and 2 · `tree_optimum`, and the guesses cover that range.
    Doubling cannot step over the right values, since their interval's ends differ by a factor 2.
    Its upper end must be at least 1, as it is after scaling.

    The lower bound on W is the T of Lemma 4. It is twice the T of §6.1, which bounds W/2.

    >>> theta_guesses(Fraction(900), 4, Fraction(1, 4))
    (3, 6, 12, 24)
    """
    guesses = [max(1, math.floor(eps * tree_optimum / max(1, n - 1) / (6 * n)))]
    while guesses[-1] < eps * 2 * tree_optimum / (6 * n):
        guesses.append(2 * guesses[-1])
    observer(ThetaGuessed(tree_optimum, n, eps, tuple(guesses)))
    return tuple(guesses)


def largest_theta(cost: int, n: int, eps: Fraction) -> int:
    """The largest θ that can be right if some matching has this cost, since W ≤ 2 · cost.

    >>> largest_theta(900, 4, Fraction(1, 4))
    37
    """
    return max(1, math.floor(eps * 2 * cost / (3 * n)))


def path_length_bound(n: int, eps: Fraction, stretch: Fraction) -> int:
    """Lemma 10 with its constants: the most edges that all paths of a run can have together.

    It holds for a right θ, if the split tree makes the optimal matching at most `stretch` times
    longer. There are then at most (stretch · W/θ + n) H_n non-local edges, where H_n is the n-th
    harmonic number. A compact path has at most three local edges for each of these, and at most one
    link.
    """
    harmonic_bound = 1 + n.bit_length()
    return math.ceil(4 * (stretch * 6 * n / eps + n) * harmonic_bound) + n
