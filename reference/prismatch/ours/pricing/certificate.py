"""Turn a run's duals, which fit its rounded distances, into feasible duals for the true ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from prismatch.events import Event, Observer, ignore
from prismatch.ours.pricing.ball_tree import BallTree
from prismatch.ours.pricing.nearest import WeightedPoints
from prismatch.problem.indexed import IndexedProblem
from prismatch.problem.integers import rounded_down


@dataclass(frozen=True)
class Priced(Event):
    """An event with duals that are strictly feasible for the scaled costs.

    Scaling rounds a cost up by less than 1, so they are feasible for the true costs too.
    """

    problem: IndexedProblem[int]
    duals: list[int]


def feasible_duals(
    problem: IndexedProblem[int], guess: Sequence[int], loss: int, observer: Observer = ignore
) -> list[int]:
    """Turn any `guess` into strictly feasible duals: y(v) < p(v) and y(r) + y(b) < d(r, b).

    The colour with more points keeps its guess, capped at the penalties. Each other point gets
    nearly its largest feasible dual: together they fall short by at most `loss`. This tolerance is
    allowed because exact pricing is slow where many pairs are nearly tight. Scaling has rounded
    each cost up by less than 1, so every dual is then lowered by 1.

    >>> feasible_duals(IndexedProblem(1, (50, 9, 9), lambda u, v: 10 * abs(u - v)), [0, 4, 9], 0)
    [5, 3, 8]
    """
    fewer, more = sorted((problem.reds, problem.blues), key=len)
    duals = list(map(min, guess, problem.penalties))
    slack = loss // max(1, len(fewer))
    others = WeightedPoints(BallTree(problem.distance, more), problem.distance, 1, slack + 1)
    for w in more:
        others.set(w, duals[w])
    for v in fewer:
        found = others.least(v, below=problem.penalties[v] + slack)
        duals[v] = problem.penalties[v] if found is None else found[0] - slack
    duals = [y - 1 for y in duals]
    observer(Priced(problem, duals))
    return duals


def unscaled(dual: int, factor: Fraction) -> float:
    """The dual divided by the scale `factor`, rounded down so that it stays feasible."""
    return rounded_down(dual * factor.denominator, factor.numerator)
