"""Judge an answer from the instance alone, whoever computed it.

Duals y are feasible if y(v) ≤ p(v) for each point's penalty p, and y(r) + y(b) ≤ d(r, b) for each
pair's cost d. Their sum is then at most the optimum. Floating-point duals may violate these
conditions by a rounding error, so the violations are subtracted from their sum.

Tolerances are relative to the costs and penalties that the answer pays, summed in absolute value.
An answer therefore cannot loosen them with huge duals that cancel. If rounding in the duals
prevents a proof, an exact search for a cheaper matching decides.
"""

import math
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch_oracle.exchanges import no_cheaper_exchange
from prismatch_oracle.screening import suspects

TOLERANCE = 1e-9
"""The rounding error that is allowed, as a fraction of the cost."""

LARGEST = 1e307
"""The largest magnitude of a number in an answer, or of the sum of its duals.

A few such numbers can be added without overflow.
"""

MOST_ARCS = 500_000
"""The number of arcs that `is_optimal` may store, in addition to five for each point."""


class WrongAnswer(Exception):
    """The answer is not a matching, or makes a false claim. The message gives the reason."""


@dataclass(frozen=True)
class Verdict:
    """The true cost of an accepted answer, and the lower bound from its duals, if any."""

    cost: float
    lower_bound: float | None


def check_answer(
    instance: Instance,
    pairs: Any,
    *,
    cost: float | None = None,
    red_duals: Iterable[float] | None = None,
    blue_duals: Iterable[float] | None = None,
    lower_bound: float | None = None,
    eps: float | None = None,
) -> Verdict:
    """Check a matching and each given claim about it. Raises `WrongAnswer` at the first fault.

    - `pairs`: (red, blue) indices. No point may occur twice, no pair may be forbidden, and every
      point of infinite penalty must occur.
    - `cost`: must be the cost of the matching.
    - `red_duals`, `blue_duals`: a number y for each point, with y(v) ≤ p(v) and
      y(r) + y(b) ≤ d(r, b). Each dual, and their sum, must be within ±1e307.
    - `lower_bound`: must be the sum of the duals.
    - `eps`: the cost may exceed the proven bound by `eps` times that bound's absolute value.
      Passing `eps` without duals raises `InputError`.

    >>> instance = Instance([0], [1, 9], 2, 2)
    >>> check_answer(instance, [(0, 0)], red_duals=[1], blue_duals=[0, 2], eps=0)
    Verdict(cost=3.0, lower_bound=3.0)
    """
    if eps is not None and not (_is_number(eps) and eps >= 0):
        raise InputError(f"eps must be a number from 0 to {LARGEST:g}, not {reprlib.repr(eps)}")
    terms = _cost_terms(instance, pairs := _matching(instance, pairs))
    true_cost, size = math.fsum(terms), math.fsum(map(abs, terms))
    if cost is not None:
        _require_close("cost", cost, "the matching costs", true_cost, size)
    if red_duals is None and blue_duals is None:
        if lower_bound is not None:
            raise WrongAnswer("the answer states a lower bound, but no duals to prove it")
        if eps is not None:
            raise InputError("eps cannot be judged without duals: compare the cost with an optimum")
        return Verdict(true_cost, None)
    red = _duals(red_duals, "red", len(instance.red))
    blue = _duals(blue_duals, "blue", len(instance.blue))
    excesses = _excesses(instance, red, blue, TOLERANCE * size)
    bound = _sum(red + blue + [-excess for excess in excesses])
    if lower_bound is not None:
        total = _sum(red + blue)
        _require_close("lower bound", lower_bound, "the duals sum to", total, size)
    if eps is not None and true_cost - TOLERANCE * size > bound + float(eps) * abs(bound):
        gap = _gap(terms, red + blue, excesses)
        most = None if instance.is_table else _most_arcs(instance)
        is_rounding = gap <= TOLERANCE * size + dual_rounding(red + blue)
        if not (is_rounding and no_cheaper_exchange(instance, pairs, (red, blue), gap, 0, most)):
            raise WrongAnswer(
                f"the cost {true_cost} is not within 1 + {eps} of the proven lower bound {bound}"
            )
        bound = true_cost
    return Verdict(true_cost, bound)


def is_optimal(
    instance: Instance, pairs: Any, red_duals: Any, blue_duals: Any, tolerance: float = 0.0
) -> bool | None:
    """Whether no matching is cheaper, in exact arithmetic. `None` if deciding takes too long.

    - `pairs`, `red_duals`, `blue_duals`: as in `check_answer`. Any feasible duals will do. The
      closer their sum is to the cost, the shorter is the search for a cheaper matching.
    - `tolerance`: an exchange of pairs counts only if it saves more than this fraction of their
      costs. For distances computed from coordinates, the fraction is at least 2⁻⁴⁴.

    The search may store 500,000 pairs plus five for each point, and take 30 times as many steps.

    >>> padded = Instance.from_costs([[1, 2, 1e30], [2, 4, 1e30], [9, 9, 1e30]], math.inf, math.inf)
    >>> is_optimal(padded, [(0, 0), (1, 1), (2, 2)], [0, 0, 0], [1, 2, 1e30])
    False
    """
    terms = _cost_terms(instance, pairs := _matching(instance, pairs))
    red = _duals(red_duals, "red", len(instance.red))
    blue = _duals(blue_duals, "blue", len(instance.blue))
    excesses = _excesses(instance, red, blue, TOLERANCE * math.fsum(map(abs, terms)))
    gap = _gap(terms, red + blue, excesses)
    return no_cheaper_exchange(instance, pairs, (red, blue), gap, tolerance, _most_arcs(instance))


def dual_rounding(duals: list[float]) -> float:
    """A bound on the rounding error in the sum of these duals, from their number and size."""
    return 64 * len(duals) * math.ulp(max(map(abs, duals), default=0.0))


def _gap(terms: list[float], duals: list[float], excesses: list[float]) -> float:
    """The cost minus the proven bound, rounded up."""
    gap = _sum([*terms, *(-y for y in duals), *excesses, *map(math.ulp, excesses)])
    return gap and math.nextafter(gap, math.inf)


def _sum(terms: list[float]) -> float:
    """The correctly rounded sum, even if huge duals overflow `fsum` before they cancel."""
    total: float | Fraction
    try:
        total = math.fsum(terms)
    except OverflowError:
        total = sum(map(Fraction, terms))
    if not -LARGEST <= total <= LARGEST:
        raise WrongAnswer(f"the sum of the duals is not within ±{LARGEST}")
    return float(total)


def _most_arcs(instance: Instance) -> int:
    return MOST_ARCS + 5 * (len(instance.red) + len(instance.blue))


def check_result(instance: Instance, result: Any, eps: float | None = None) -> Verdict:
    """Apply `check_answer` to a `Result` or a similar object, and check its unmatched lists."""
    pairs = _matching(instance, result.pairs)
    for side, (colour, points) in enumerate([("red", instance.red), ("blue", instance.blue)]):
        listed = _items(getattr(result, f"unmatched_{colour}"), f"unmatched_{colour}")
        stated = _indices(listed, colour, len(points), f"unmatched_{colour}")
        unmatched = set(range(len(points))) - {pair[side] for pair in pairs}
        if wrong := unmatched.symmetric_difference(stated):
            fault = "omits the unmatched" if min(wrong) in unmatched else "lists the matched"
            raise WrongAnswer(f"unmatched_{colour} {fault} {colour} point {min(wrong)}")
    return check_answer(
        instance,
        pairs,
        cost=_number(result.cost, "the stated cost"),
        red_duals=result.red_duals,
        blue_duals=result.blue_duals,
        lower_bound=result.lower_bound,
        eps=eps,
    )


def _cost_terms(instance: Instance, pairs: list[tuple[int, int]]) -> list[float]:
    distance = instance.distance
    terms = [distance(instance.red[r], instance.blue[b]) for r, b in pairs]
    if math.inf in terms:
        r, b = pairs[terms.index(math.inf)]
        raise WrongAnswer(f"the pair of red point {r} and blue point {b} is forbidden")
    for colour, penalties, matched in (
        ("red", instance.red_penalty, {r for r, _ in pairs}),
        ("blue", instance.blue_penalty, {b for _, b in pairs}),
    ):
        for index, penalty in enumerate(penalties):
            if index not in matched:
                if penalty == math.inf:
                    raise WrongAnswer(f"{colour} point {index} must be matched, and is not")
                terms.append(penalty)
    return terms


def _excesses(instance: Instance, red: list[float], blue: list[float], slack: float) -> list[float]:
    """The amounts by which the duals are infeasible. Raises if their sum exceeds `slack`."""
    excesses, total, worst = [], 0.0, (0.0, "")
    for excess, where in _violations(instance, red, blue, slack):
        excesses.append(excess)
        total, worst = total + excess, max(worst, (excess, where))
        if total > slack:
            raise WrongAnswer(
                f"the duals are infeasible: {worst[1]} by {worst[0]}, and rounding explains at "
                f"most {slack:.3g} over all points"
            )
    return excesses


def _violations(
    instance: Instance, red: list[float], blue: list[float], slack: float
) -> Iterator[tuple[float, str]]:
    """Yield each dual's excess over its penalty, and each blue's largest violation on a pair."""
    sides = ("red", red, instance.red_penalty), ("blue", blue, instance.blue_penalty)
    for colour, duals, penalties in sides:
        for index, (y, p) in enumerate(zip(duals, penalties, strict=True)):
            if y > p:
                yield y - p, f"the dual of {colour} point {index} exceeds its penalty"
    distance = instance.distance
    for b, reds, ceiling in suspects(instance, red, blue):
        # If nearly every pair is tight, as for two groups on a line, exact checks would take hours.
        # So report the upper bound `ceiling` as the violation. That is safe, and all such reports
        # together use at most 1% of `slack`.
        if len(reds) > 32 and ceiling <= slack / (100 * len(blue)):
            yield ceiling, f"the dual of blue point {b} may be too high"
            continue
        y, point = blue[b], instance.blue[b]
        excess, r = max(
            (math.fsum((red[r], y, -distance(instance.red[r], point))), r) for r in reds
        )
        if excess > 0:
            yield excess, f"the duals of red point {r} and blue point {b} exceed their distance"


def _require_close(what: str, stated: object, but: str, actual: float, cost: float) -> None:
    if abs(_number(stated, f"the stated {what}") - actual) > TOLERANCE * cost:
        raise WrongAnswer(f"the stated {what} is {stated}, but {but} {actual}")


def _matching(instance: Instance, given: object) -> list[tuple[int, int]]:
    pairs = [_items(pair, f"pair {i}") for i, pair in enumerate(_items(given, "pairs", sets=True))]
    for i, pair in enumerate(pairs):
        if len(pair) != 2:
            raise WrongAnswer(f"pair {i} is {reprlib.repr(pair)}: not a red and a blue index")
    reds = _indices([r for r, _ in pairs], "red", len(instance.red), "pairs")
    blues = _indices([b for _, b in pairs], "blue", len(instance.blue), "pairs")
    return list(zip(reds, blues, strict=True))


def _indices(given: list[Any], colour: str, count: int, where: str) -> list[int]:
    seen = set()
    for index in given:
        if isinstance(index, bool) or not isinstance(index, Integral):
            raise WrongAnswer(
                f"the {colour} index {reprlib.repr(index)} in {where} is not an integer"
            )
        if not 0 <= int(index) < count:
            raise WrongAnswer(
                f"the {colour} index {reprlib.repr(index)} in {where} is out of range: "
                f"the {colour} points number {count}"
            )
        if index in seen:
            raise WrongAnswer(f"{colour} point {index} occurs twice in {where}")
        seen.add(index)
    return [int(index) for index in given]


def _duals(given: object, colour: str, count: int) -> list[float]:
    duals = _items(given, f"{colour}_duals")
    if len(duals) != count:
        raise WrongAnswer(f"there are {count} {colour} points but {len(duals)} {colour} duals")
    return [_number(y, f"the dual of {colour} point {i}") for i, y in enumerate(duals)]


def _items(given: Any, what: str, sets: bool = False) -> list[Any]:
    unordered = isinstance(given, Mapping) or (isinstance(given, Set) and not sets)
    scalar = isinstance(given, (str, bytes)) or getattr(given, "ndim", 1) == 0
    if unordered or scalar or not isinstance(given, Iterable):
        raise WrongAnswer(f"{what} must be a list, not {reprlib.repr(given)}")
    return list(given)


def _number(given: Any, what: str) -> float:
    if not _is_number(given):
        raise WrongAnswer(f"{what} is {reprlib.repr(given)}: not a finite number within ±{LARGEST}")
    return float(given)


def _is_number(given: object) -> bool:
    if isinstance(given, bool):
        return False
    try:
        return isinstance(given, Real) and abs(float(given)) <= LARGEST
    except OverflowError:
        return False
