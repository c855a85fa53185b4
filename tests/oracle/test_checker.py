"""Everything that the checker refuses, and that its screening hides no violation."""

import math
import random
from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest

from prismatch import InputError, Instance, Result
from prismatch_oracle import Verdict, WrongAnswer, check_answer, check_result, screening
from tests.field_cases import long_chain
from tests.support import LONG, seeds

INSTANCE = Instance([0, 10], [1, 20], [inf, 2], [4, 3])
RIGHT = {"pairs": [(0, 0)], "cost": 6, "red_duals": [1, 2], "blue_duals": [0, 3], "eps": 0}
RESULT = Result([(0, 0)], [1], [1], 6.0, 6.0, [1.0, 2.0], [0.0, 3.0])


def test_right_answers_pass():
    assert check_answer(INSTANCE, **RIGHT, lower_bound=6) == Verdict(6, 6)
    assert check_answer(INSTANCE, **{k: np.array(v)[()] for k, v in RIGHT.items()}) == Verdict(6, 6)
    assert check_answer(INSTANCE, {(0, 1)}) == Verdict(26, None)
    assert check_answer(INSTANCE, **RIGHT | {"red_duals": [-1, 2], "eps": 0.5}) == Verdict(6, 4)
    assert check_result(INSTANCE, RESULT, eps=0) == Verdict(6, 6)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        *[({"pairs": bad}, "pairs must be a list") for bad in (None, "", {0: 0}, np.array(1))],
        *[({"pairs": [bad]}, "pair 0 must be a list") for bad in (0, {0, 1})],
        ({"pairs": [(0, 0, 0)]}, "not a red and a blue index"),
        *[({"pairs": [(0, bad)]}, "no integer") for bad in (0.0, False, np.False_, "0", None, [])],
        *[({"pairs": [(bad, 0)]}, "red index .* out of range") for bad in (-1, 2, 10**400)],
        ({"pairs": [(0, 0), (0, 1)]}, "red point 0 occurs twice"),
        ({"pairs": [(0, 0), (1, 0)]}, "blue point 0 occurs twice"),
        ({"pairs": [(1, 0)]}, "red point 0 must be matched"),
        *[({"cost": bad}, "the matching costs 6") for bad in (6 - 1e-7, 6 + 1e-7)],
        *[({"cost": bad}, "not a finite number") for bad in (nan, inf, "6", True)],
        ({"red_duals": None}, "red_duals must be a list"),
        ({"blue_duals": [0, 3, 0]}, "2 blue points but 3 blue duals"),
        *[
            ({"red_duals": [bad, 2]}, "dual of red point 0 is")
            for bad in (nan, inf, -inf, 1e308, 10**400, "1", None, True, 1j)
        ],
        ({"red_duals": [0, 3]}, "red point 1 exceeds its penalty"),
        ({"blue_duals": [-1, 4]}, "blue point 1 exceeds its penalty"),
        ({"red_duals": [2, 1]}, "red point 0 and blue point 0 exceed their distance by 1"),
        ({"red_duals": [1 + 4e-9, 2 + 4e-9]}, "infeasible"),
        ({"red_duals": [1 - 1e-7, 2]}, "not within"),
        ({"red_duals": [-1.1, 2], "eps": 0.5}, "not within"),
        *[({"lower_bound": bad}, "the duals sum to 6") for bad in (5, 7)],
        ({"lower_bound": nan}, "not a finite number"),
        ({"lower_bound": 6, "red_duals": None, "blue_duals": None}, "no duals to prove it"),
    ],
)
def test_wrong_answers_are_refused(change, reason):
    with pytest.raises(WrongAnswer, match=reason):
        check_answer(INSTANCE, **RIGHT | change)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"unmatched_red": []}, "omits the unmatched red point 1"),
        ({"unmatched_blue": [0, 1]}, "lists the matched blue point 0"),
        ({"unmatched_blue": [1, 1]}, "twice in unmatched_blue"),
        ({"cost": None}, "stated cost"),
        ({"cost": 7}, "stated cost"),
        ({"lower_bound": 7}, "stated lower bound"),
        ({"red_duals": [0, 2], "lower_bound": 5}, "not within"),
    ],
)
def test_wrong_results_are_refused(change, reason):
    with pytest.raises(WrongAnswer, match=reason):
        check_result(INSTANCE, replace(RESULT, **change), eps=0.1)


@pytest.mark.parametrize(
    "change", [{"eps": -1}, {"eps": nan}, {"eps": inf}, {"red_duals": None, "blue_duals": None}]
)
def test_an_eps_that_cannot_be_judged_is_an_error(change):
    with pytest.raises(InputError, match="eps"):
        check_answer(INSTANCE, **RIGHT | change)


def test_a_tolerated_violation_is_taken_off_the_bound():
    assert check_answer(INSTANCE, **RIGHT | {"red_duals": [1 + 2**-30, 2]}) == Verdict(6, 6)


@pytest.mark.parametrize("pairs", [2, 60])
def test_huge_duals_that_cancel_hide_nothing(pairs):
    instance = Instance(range(pairs), range(pairs), inf, inf)
    shifted = [(r, (r + 1) % pairs) for r in range(pairs)]
    red, blue = [2.0**53] * pairs, [2 - 2.0**53] * pairs
    with pytest.raises(WrongAnswer, match="infeasible"):
        check_answer(instance, shifted, red_duals=red, blue_duals=blue, eps=0)


def scattered(metric, scale, rng):
    if metric == "haversine":
        north, east = rng.choice([(0, 0), (45, 180), (90, 0), (-20, -100)])
        north, east = north - rng.random() * scale, east + rng.uniform(-1, 1) * scale
        return rng.choice([(north, east), (-north, math.remainder(east + 180, 360))])
    return [scale * rng.choice([1, rng.random(), rng.random()]) for _ in range(3)]


@pytest.mark.parametrize(
    ("metric", "scale"),
    [("haversine", scale) for scale in (1e-12, 1e-5, 60)]
    + [
        (metric, scale)
        for metric in ("euclidean", "manhattan", "chebyshev")
        for scale in (1e-320, 3e-162, 1e-9, 1e18, 1e150)
    ],
)
def test_screening_keeps_violations_of_one_last_digit(metric, scale, monkeypatch):
    monkeypatch.setattr(screening, "BLOCK", 4)
    for seed in seeds(2):
        rng = random.Random(seed)
        points = [scattered(metric, scale, rng) for _ in range(120)]
        if seed % 2:
            points.sort()
        instance = Instance(points[:60], points[60:], inf, inf, metric)
        rows = [[instance.distance(r, b) for r in instance.red] for b in instance.blue]
        red = [rng.uniform(-0.1, 0.1) * d for d in rows[0]]
        blue = [math.nextafter(min(np.subtract(row, red).tolist()), inf) for row in rows]
        with np.errstate(all="raise", under="ignore"):
            found = {b: rest for b, *rest in screening.suspects(instance, red, blue)}
        for b, row in enumerate(rows):
            excess = [math.fsum([y, blue[b], -d]) for y, d in zip(red, row, strict=True)]
            reds, ceiling = found[b]
            assert 0 < max(excess) == max(excess[r] for r in reds) <= ceiling


def test_the_long_chain_is_proved_and_one_raised_dual_is_found():
    n = 50_000 if LONG else 2000
    instance, pairs, duals = long_chain(n), [(i, i) for i in range(n)], [0.5] * n
    assert check_answer(instance, pairs, red_duals=duals, blue_duals=duals, eps=0) == Verdict(n, n)
    with pytest.raises(WrongAnswer, match=f"blue point {n - 1} exceed"):
        check_answer(instance, pairs, red_duals=duals, blue_duals=[*duals[1:], 0.501])


def test_duals_that_are_tight_on_every_pair():
    n = 300
    instance, pairs = Instance(range(n), range(n, 2 * n), inf, inf), [(i, i) for i in range(n)]
    red, blue = range(0, -n, -1), range(n, 2 * n)
    verdict = check_answer(instance, pairs, red_duals=red, blue_duals=blue, eps=0)
    assert n * n * (1 - 1e-11) <= verdict.lower_bound <= n * n
    with pytest.raises(WrongAnswer, match="infeasible"):
        check_answer(instance, pairs, red_duals=red, blue_duals=[y + 1e-6 for y in blue])
