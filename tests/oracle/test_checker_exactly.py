"""The checker's reasons word for word, its thresholds, and how much the screening spares."""

import random
from dataclasses import replace
from math import inf

import pytest

from prismatch import InputError, Instance, Result
from prismatch_oracle import Verdict, WrongAnswer, check_answer, check_result, checker, screening

INSTANCE = Instance([0, 10], [1, 20], [inf, 2], [4, 3])
RIGHT = {"pairs": [(0, 0)], "cost": 6, "red_duals": [1, 2], "blue_duals": [0, 3], "eps": 0}
NO_DUALS = {"red_duals": None, "blue_duals": None}
NO_NUMBER = "not a finite number within ±1e+200"
OUT_OF_RANGE = "the {0} index 2 in {1} is out of range: the {0} points number 2"
INFEASIBLE = "the duals are infeasible: {}, and rounding explains at most 6e-09 over all points"


def refusal(error, check, *arguments, **options):
    with pytest.raises(error) as caught:
        check(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"pairs": 7}, "pairs must be a list, not 7"),
        ({"pairs": [(0, 0, 1)]}, "pair 0 is [0, 0, 1]: not a red and a blue index"),
        ({"pairs": [(0.5, 0)]}, "the red index 0.5 in pairs is no integer"),
        ({"pairs": [(2, 0)]}, OUT_OF_RANGE.format("red", "pairs")),
        ({"pairs": [(0, 2)]}, OUT_OF_RANGE.format("blue", "pairs")),
        ({"pairs": []}, "red point 0 must be matched, and is not"),
        ({"cost": 7}, "the stated cost is 7, but the matching costs 6.0"),
        ({"cost": "6"}, f"the stated cost is '6': {NO_NUMBER}"),
        ({"lower_bound": 7}, "the stated lower bound is 7, but the duals sum to 6.0"),
        (
            {"lower_bound": 6, **NO_DUALS},
            "the answer states a lower bound, but no duals to prove it",
        ),
        ({"red_duals": None}, "red_duals must be a list, not None"),
        ({"blue_duals": None}, "blue_duals must be a list, not None"),
        ({"blue_duals": [0, "3"]}, f"the dual of blue point 1 is '3': {NO_NUMBER}"),
        ({"red_duals": [0, 2]}, "the cost 6.0 is not within 1 + 0 of the proven lower bound 5.0"),
        (
            {"red_duals": [1, 4]},
            INFEASIBLE.format("the dual of red point 1 exceeds its penalty by 2.0"),
        ),
        (
            {"blue_duals": [0, 5]},
            INFEASIBLE.format("the dual of blue point 1 exceeds its penalty by 2.0"),
        ),
    ],
)
def test_the_reason_names_the_cause_and_the_place(change, reason):
    assert refusal(WrongAnswer, check_answer, INSTANCE, **RIGHT | change) == reason


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"unmatched_red": None}, "unmatched_red must be a list, not None"),
        ({"unmatched_red": []}, "unmatched_red omits the unmatched red point 1"),
        ({"unmatched_blue": [0, 1]}, "unmatched_blue lists the matched blue point 0"),
        ({"unmatched_blue": [2]}, OUT_OF_RANGE.format("blue", "unmatched_blue")),
        ({"cost": None}, f"the stated cost is None: {NO_NUMBER}"),
    ],
)
def test_the_reason_against_a_result(change, reason):
    result = Result([(0, 0)], [1], [1], 6.0, 6.0, [1.0, 2.0], [0.0, 3.0])
    assert refusal(WrongAnswer, check_result, INSTANCE, replace(result, **change)) == reason


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"eps": -1}, "eps must be a number from 0 to 1e+200, not -1"),
        (NO_DUALS, "eps cannot be judged without duals: compare the cost with an optimum"),
    ],
)
def test_the_reason_against_an_eps(change, reason):
    assert refusal(InputError, check_answer, INSTANCE, **RIGHT | change) == reason


def test_a_blue_that_must_be_matched_is_named():
    reason = refusal(WrongAnswer, check_answer, Instance([0], [1], 1, inf), [])
    assert reason == "blue point 0 must be matched, and is not"


def test_a_result_is_read_by_colour():
    result = Result([(0, 1)], [], [0], 3.0, 3.0, [1.0], [2.0, 0.0])
    assert check_result(Instance([0], [9, 1], 2, 2), result, eps=0) == Verdict(3, 3)


def test_a_cost_of_zero_is_accepted_with_no_tolerance_at_all():
    claims = {"cost": 0, "lower_bound": 0, "red_duals": [0], "blue_duals": [0], "eps": 0}
    assert check_answer(Instance([5], [5], 1, 1), [(0, 0)], **claims) == Verdict(0, 0)


def test_rounding_in_the_claims_is_forgiven():
    claims = {"cost": 6 + 4e-9, "lower_bound": 6, "red_duals": [1 - 2**-28, 2]}
    assert check_answer(INSTANCE, **RIGHT | claims) == Verdict(6, 6 - 2**-28)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "haversine"])
def test_the_screening_keeps_only_the_violations(metric, monkeypatch):
    monkeypatch.setattr(screening, "BLOCK", 8)
    rng = random.Random(metric)
    points = [(rng.uniform(-80, 80), rng.uniform(-170, 170)) for _ in range(110)]
    instance = Instance(points[:55], points[55:], inf, inf, metric)
    most = 1000 if metric == "haversine" else 15
    red, blue = ([rng.uniform(0, most) for _ in range(55)] for _ in range(2))
    expected = {}
    for b, point in enumerate(instance.blue):
        excess = [red[r] + blue[b] - instance.distance(instance.red[r], point) for r in range(55)]
        if max(excess) > 0:
            expected[b] = {r for r in range(55) if excess[r] > 0}, pytest.approx(max(excess))
    assert 5 < len(expected) < 50
    found = screening.suspects(instance, red, blue)
    assert {b: (set(reds), ceiling) for b, reds, ceiling in found} == expected


def test_of_the_reds_at_one_place_the_highest_dual_is_kept():
    red = [0.0] * 30 + [2.0] + [0.0] * 30
    found = screening.suspects(Instance([0] * 61, [1] * 61, inf, inf), red, [0.0] * 61)
    assert [list(reds) for _, reds, _ in found] == [[30]] * 61


def test_a_metric_of_the_users_is_never_screened_as_if_it_were_euclidean():
    instance = Instance(range(60), range(100, 160), inf, inf, lambda u, v: abs(u - v) / 1000)
    pairs = [(i, i) for i in range(60)]
    with pytest.raises(WrongAnswer, match="infeasible"):
        check_answer(instance, pairs, red_duals=[0.05] * 60, blue_duals=[0.05] * 60)


@pytest.mark.parametrize(
    ("reds", "share", "charged"), [(33, 1, True), (32, 1, False), (33, 1.001, False)]
)
def test_a_ceiling_is_charged_only_for_many_reds_and_a_hundredth_of_the_slack(
    reds, share, charged, monkeypatch
):
    instance = Instance([0] * 33, [0, 0], 1, 1)  # the empty matching costs 35
    ceiling = share * (checker.TOLERANCE * 35 / (100 * 2))
    monkeypatch.setattr(checker, "suspects", lambda *_: [(0, range(reds), ceiling)])
    verdict = check_answer(instance, [], red_duals=[0] * 33, blue_duals=[0, 0])
    assert verdict.lower_bound == (-ceiling if charged else 0)


def test_the_largest_number_is_allowed():
    assert check_answer(INSTANCE, **RIGHT | {"eps": 1e200}) == Verdict(6, 6)


def test_the_boxes_spare_most_of_the_pairs(monkeypatch):
    """On a line along the second axis, a block of 8 blues is near only its own 8 reds."""
    widths, ceilings = [], screening._ceilings

    def counted(sums, offsets, metric):
        widths.append(len(sums))
        return ceilings(sums, offsets, metric)

    monkeypatch.setattr(screening, "_ceilings", counted)
    monkeypatch.setattr(screening, "BLOCK", 8)
    points = [(100, y) for y in random.Random(0).sample(range(64), 64)]
    found = screening.suspects(Instance(points, points, inf, inf), [0.25] * 64, [0.25] * 64)
    assert {b: list(reds) for b, reds, _ in found} == {b: [b] for b in range(64)}
    assert widths == [64, *[8] * 8] * 8


def test_a_violation_is_found_after_a_blue_that_was_only_charged():
    n = 60
    instance, pairs = Instance(range(n), range(n, 2 * n), inf, inf), [(i, i) for i in range(n)]
    red, blue = range(0, -n, -1), [*range(n, 2 * n - 1), 2 * n]  # all tight, but for the last blue
    with pytest.raises(WrongAnswer, match=f"blue point {n - 1} exceed their distance by 1"):
        check_answer(instance, pairs, red_duals=red, blue_duals=blue)


def test_blues_far_from_every_red_leave_no_suspects():
    instance = Instance(range(60), range(1000, 1060), inf, inf)
    assert list(screening.suspects(instance, [1.0] * 60, [1.0] * 60)) == []
