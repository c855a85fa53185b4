"""The named metrics against known values, and the checks on a metric that the caller supplies."""

import math
import random

import numpy as np
import pytest

from prismatch import InputError, Instance, MetricError
from prismatch.problem.axioms import EXHAUSTIVE_UP_TO
from prismatch.problem.metrics import EARTH_RADIUS_KM, METRICS, haversine
from tests.support import seeds

DEGREE = EARTH_RADIUS_KM * math.pi / 180
SIZES = [12, EXHAUSTIVE_UP_TO + 30]
LINE = [[0, 1, 3], [1, 0, 2], [3, 2, 0]]


def plane(n, seed=0):
    rng = random.Random(seed)
    return [(rng.random(), rng.random()) for _ in range(n)]


def matrix(points, metric=math.dist):
    return [[metric(u, v) for v in points] for u in points]


def by_callable(points, metric):
    return Instance(points[:5], points[5:], 1, 1, metric)


def by_matrix(points, metric):
    return Instance.from_matrix(matrix(points, metric), 1, 1, red_count=5)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e18])
@pytest.mark.parametrize(("name", "length"), [("euclidean", 5), ("manhattan", 7), ("chebyshev", 4)])
def test_norms(name, length, scale):
    instance = Instance([(scale, 0)], [(-2 * scale, 4 * scale)], 1, 1, name)
    assert math.isclose(instance.distance(*instance.red, *instance.blue), length * scale)


@pytest.mark.parametrize(
    ("u", "v", "degrees"),
    [
        ((12, 34), (12, 34), 0),
        ((10, -180), (10, 180), 0),
        ((90, 0), (90, 77), 0),
        ((0, 0), (0, 1e-9), 1e-9),
        ((0, 179.5), (0, -179.5), 1),
        ((0, 359), (0, 1), 2),
        ((60, 0), (60, 180), 60),
        ((45, 0), (45, 90), 60),
        ((30, 20), (-30, -160), 180),
        ((0, 0), (0, 180 - 1e-7), 180 - 1e-7),
    ],
)
def test_haversine_on_arcs_of_known_angle(u, v, degrees):
    assert math.isclose(haversine(u, v), degrees * DEGREE, rel_tol=1e-13)


def test_haversine_between_cities():
    london, paris, new_york = (51.5074, -0.1278), (48.8566, 2.3522), (40.7128, -74.006)
    assert haversine(london, paris) == pytest.approx(344, abs=1)
    assert haversine(london, new_york) == pytest.approx(5570, abs=1)


@pytest.mark.parametrize("name", METRICS)
def test_named_metrics_obey_the_axioms(name):
    points = [(180 * x - 90, 720 * y - 360) for x, y in plane(25)] + [(90, 0), (90, 1), (-90, 5)]
    rows = np.array(matrix(points, METRICS[name]))
    assert (rows == rows.T).all()
    assert not rows.diagonal().any()
    assert (rows[:, None, :] <= (rows[:, :, None] + rows[None]) * (1 + 1e-12)).all()


def test_a_callable_gets_the_callers_own_objects():
    def lengths(u, v):
        return abs(len(u) - len(v))

    instance = Instance(["a", "b"], iter(["abc"]), 1, 1, lengths)
    assert (instance.red, instance.distance("a", "abc")) == (("a", "b"), 2)
    assert repr(instance) == "Instance(2 red, 1 blue, metric=lengths)"


@pytest.mark.parametrize("build", [by_callable, by_matrix])
@pytest.mark.parametrize("n", SIZES)
def test_rounding_on_collinear_and_repeated_points_is_no_violation(build, n):
    points = [(0.1 * (i // 2), 0.3 * (i // 2)) for i in range(n)]
    instance = build(points, math.dist)
    assert instance.distance(instance.red[1], instance.blue[-1]) == math.dist(points[1], points[-1])


@pytest.mark.parametrize("build", [by_callable, by_matrix])
@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize(
    ("metric", "message"),
    [
        (lambda u, v: math.dist(u, v) ** 2, r"triangle inequality: from \w+ point .*squared"),
        (lambda u, v: math.dist(u, v) * (1 + (u < v)), r"not symmetric: from \w+ point"),
        (lambda u, v: math.dist(u, v) + 1, r"point \d+ to itself is 1.0, not 0"),
    ],
    ids=["squared", "asymmetric", "diagonal"],
)
def test_a_broken_axiom_is_named(build, n, metric, message):
    with pytest.raises(MetricError, match=message) as caught:
        build(plane(n), metric)
    assert "{} point {}".format(*caught.value.point) in str(caught.value)


def test_the_offending_triple_is_given():
    message = "from red point 0 to blue point 1 it gives 4.0, but through blue point 0 only 1.0"
    with pytest.raises(MetricError, match=message):
        Instance([0], [1, 2], 1, 1, lambda u, v: (u - v) ** 2)


def test_a_slight_violation_is_blamed_on_precision_and_not_on_squares():
    line = np.array([x for x, _ in plane(20)], dtype=np.float32)
    with pytest.raises(MetricError, match=r"triangle inequality.*single precision"):
        Instance.from_matrix(abs(line[:, None] - line), 1, 1, red_count=5)


@pytest.mark.parametrize("factor", [0, 2])
def test_one_wrong_entry_of_a_large_matrix_is_found(factor):
    for seed in seeds(3):
        rows = matrix(plane(SIZES[1], seed))
        far = max(range(SIZES[1]), key=rows[-1].__getitem__)
        rows[-1][far] = rows[far][-1] = factor * rows[-1][far]
        with pytest.raises(MetricError, match="triangle inequality"):
            Instance.from_matrix(rows, 1, 1, red_count=5)


@pytest.mark.parametrize("n", [1001, 1002, 1003])
def test_a_large_instance_tries_every_point_with_few_calls(n):
    calls = []
    by_callable(range(n), lambda u, v: calls.append((u, v)) or abs(u - v))
    assert {u for u, v in calls if u != v} == set(range(n))
    assert len(calls) <= EXHAUSTIVE_UP_TO**2 + 3 * n


@pytest.mark.parametrize("build", [by_callable, by_matrix])
@pytest.mark.parametrize("bad", [math.nan, math.inf, -1, None, "1", [1], 1e200])
def test_a_value_that_is_no_distance_is_named(build, bad):
    message = "between red point 2 and blue point 1 the .* gives .*: not a number between 0 and"
    with pytest.raises(MetricError, match=message) as caught:
        build(range(8), lambda u, v: bad if {u, v} == {2, 6} else abs(u - v))
    assert caught.value.point == ("red", 2)


def test_a_metric_that_raises_is_named_and_chained():
    with pytest.raises(MetricError, match=r"red point 0 and blue point 0 .* TypeError") as caught:
        Instance([1], ["a"], 1, 1, lambda u, v: abs(u - v))
    assert isinstance(caught.value.__cause__, TypeError)


def test_a_callable_is_still_checked_after_construction():
    instance = Instance([1], [2], 1, 1, lambda u, v: abs(u - v))
    with pytest.raises(MetricError, match=r"between 7\.5 and inf the metric gives inf") as caught:
        instance.distance(7.5, math.inf)
    assert caught.value.point is None


def test_a_matrix_learns_its_colours_from_either_penalty_or_the_count():
    instance = Instance.from_matrix(LINE, [5], 1)
    assert (instance.red, instance.blue, instance.distance(2, 0)) == ((0,), (1, 2), 3)
    assert instance == Instance.from_matrix(np.array(LINE), 5, np.ones(2))
    assert instance == Instance.from_matrix(LINE, 5, 1, red_count=np.int64(1))
    assert instance == Instance.from_matrix(map(iter, LINE), iter([5]), iter([1, 1]))
    assert repr(Instance.from_matrix([], [], [])) == "Instance(0 red, 0 blue, metric=matrix)"


def test_a_nearly_symmetric_matrix_becomes_symmetric():
    instance = Instance.from_matrix([[0, 1], [1 + 1e-12, 0]], [1], [1])
    assert instance.distance(0, 1) == instance.distance(1, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((LINE, 1, 1), "cannot tell which of the 3 rows are red"),
        ((LINE, 1, 1, 4), "red_count between 0 and 3"),
        ((LINE, 1, 1, 1.5), "red_count between 0 and 3"),
        ((LINE, [1], [1]), "2 blue points but 1 blue penalties"),
        ((LINE[:2], [1], [1]), "red point 0 has 3 distances .* must be square"),
        (([0, 1], [1], [1]), "the row of red point 0 must be a sequence"),
        ((None, [1], [1]), "the distance matrix must be a sequence"),
    ],
)
def test_a_matrix_of_the_wrong_shape_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Instance.from_matrix(*arguments)
