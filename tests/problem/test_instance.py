"""What `Instance` accepts, and that each refusal names its cause and its point."""

import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import chain, repeat
from math import inf, nan

import numpy as np
import pytest

from prismatch import InfeasibleError, InputError, Instance
from tests import field_cases

GOOD = {"red": [(0, 0), (1, 2)], "blue": [(3, 4)], "red_penalty": [1, 2], "blue_penalty": 3}
EARTH = {"metric": "haversine"}


@pytest.mark.parametrize(
    "given",
    [
        {"red": np.array([[0, 0], [1, 2]]), "red_penalty": np.array([1, 2], dtype=np.float32)},
        {"red": np.ma.array([[0, 0], [1, 2]]), "blue_penalty": np.array(3)},
        {"red": [np.zeros(2), [np.int8(1), 2]], "blue_penalty": np.float64(3)},
        {"red": [(0, 0), (Fraction(1), Decimal(2))], "red_penalty": range(1, 3)},
    ],
)
def test_containers_and_number_types_give_the_same_instance(given):
    instance = Instance(**GOOD | given)
    assert instance == Instance(**GOOD)
    numbers = chain(*instance.red, instance.red_penalty, instance.blue_penalty)
    assert set(map(type, numbers)) == {float}


def test_generators_are_read_once():
    red = (iter(point) for point in GOOD["red"])
    assert Instance(red, iter(GOOD["blue"]), iter([1, 2]), iter([3])) == Instance(**GOOD)


def test_a_data_frame_gives_its_rows_and_not_its_column_names():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"x": [0, 1], "y": [0, 2], "p": [1, 2]}, index=[7, 3])
    assert Instance(frame[["x", "y"]], GOOD["blue"], frame["p"], 3) == Instance(**GOOD)
    with pytest.raises(InputError, match=r"red point 1 .* not a number"):
        Instance([0, 1], [], pandas.Series([1, None], dtype="Int64"), 1)


def test_anything_with_to_numpy_is_a_table():
    class Table(list):
        def to_numpy(self):
            return GOOD["red"]

    assert Instance(**GOOD | {"red": Table(["x", "y"])}) == Instance(**GOOD)


def test_edge_cases_are_kept_exactly():
    instance = Instance([1e-9, 1e-9, -1e18], np.empty((0, 1)), [0, inf, 1e18], 1e-9)
    assert (instance.red, instance.blue) == (((1e-9,), (1e-9,), (-1e18,)), ())
    assert (instance.red_penalty, instance.blue_penalty) == ((0, inf, 1e18), ())
    assert repr(Instance([], [], [], [])) == "Instance(0 red, 0 blue, metric=euclidean)"


def test_an_instance_is_a_value_that_owns_its_data():
    red, penalties = np.array([[0.0, 0], [1, 2]]), [1, 2]
    instance = Instance(red, GOOD["blue"], penalties, 3)
    red[0, 0] = penalties[0] = 9
    assert {instance, pickle.loads(pickle.dumps(instance))} == {Instance(**GOOD)}
    with pytest.raises(AttributeError):
        instance.red = ()


@pytest.mark.parametrize(
    ("given", "point", "cause"),
    [
        ({"red": [(0, 0), (1, nan)]}, ("red", 1), "NaN"),
        ({"blue": [(-inf, 0)]}, ("blue", 0), "-inf: not a finite number"),
        ({"blue": [(1e200, 0)]}, ("blue", 0), "not a finite number within"),
        ({"blue": [(10**400, 0)]}, ("blue", 0), "not a finite number within"),
        ({"blue": [(10**5000, 0)]}, ("blue", 0), "not a finite number within"),
        ({"blue": [("1", 0)]}, ("blue", 0), "'1': not a number"),
        ({"blue": [(None, 0)]}, ("blue", 0), "None: not a number"),
        ({"blue": [(1j, 0)]}, ("blue", 0), "not a number"),
        ({"blue": np.array([(1j, 0)], dtype=np.complex64)}, ("blue", 0), "not a number"),
        ({"blue": np.ma.array([(1, 2)], mask=[(0, 1)])}, ("blue", 0), "masked: not a number"),
        ({"blue": np.zeros((1, 2, 1))}, ("blue", 0), "not a number"),
        ({"blue": [{3, 4}]}, ("blue", 0), "not a number"),
        ({"blue": [()]}, ("blue", 0), "no coordinates"),
        ({"blue": [(1, 2, 3)]}, ("blue", 0), "dimension 3, but red point 0 has dimension 2"),
        ({"red": [(0, 0), 1]}, ("red", 1), "dimension 1"),
        ({"red_penalty": [1, -1e-9]}, ("red", 1), "cannot be negative"),
        ({"red_penalty": [1, -(10**400)]}, ("red", 1), "cannot be negative"),
        ({"blue_penalty": -inf}, ("blue", 0), "cannot be negative"),
        ({"red_penalty": [1, nan]}, ("red", 1), "NaN"),
        ({"red_penalty": "12"}, ("red", 0), "'12': not a number"),
        ({"red_penalty": [1, 1e200]}, ("red", 1), "use inf"),
        ({"red_penalty": [1, Decimal("1e400")]}, ("red", 1), "use inf"),
        (EARTH | {"blue": [(-90.5, 0)]}, ("blue", 0), "latitude -90.5"),
        (EARTH | {"blue": [(0, 361)]}, ("blue", 0), "longitude 361"),
        (EARTH | {"blue": [(0, 0, 0)]}, ("blue", 0), "takes latitude and longitude"),
    ],
)
def test_a_bad_point_is_named_with_its_cause(given, point, cause):
    with pytest.raises(InputError, match=f"^{point[0]} point {point[1]} .*{cause}") as caught:
        Instance(**GOOD | given)
    assert caught.value.point == point


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"metric": "l2"}, "unknown metric 'l2': use euclidean, manhattan"),
        ({"metric": ["euclidean"]}, "unknown metric"),
        ({"red": None}, "the red points must be a sequence"),
        ({"blue": {(3, 4)}}, "the blue points must be a sequence"),
        ({"blue": {"a": (3, 4)}}, "the blue points must be a sequence"),
        ({"red_penalty": [1]}, "2 red points but 1 red penalties"),
        ({"red_penalty": [1] * 5}, "2 red points but 5 red penalties"),
        ({"blue": [], "blue_penalty": -1}, "blue_penalty is -1: a penalty cannot be negative"),
    ],
)
def test_a_bad_argument_is_named(given, message):
    with pytest.raises(InputError, match=message) as caught:
        Instance(**GOOD | given)
    assert caught.value.point is None


def test_an_endless_stream_of_penalties_is_not_read_to_its_end():
    stream = repeat(1, 1000)
    with pytest.raises(InputError, match="red_penalty has more than 2 items"):
        Instance(**GOOD | {"red_penalty": stream})
    with pytest.raises(InputError, match="blue_penalty has more than 1 items"):
        Instance.from_matrix([[0]], 1, stream)
    assert len(list(stream)) > 990


def test_the_field_case_with_nan():
    with pytest.raises(ValueError, match=r"red point 1 .*NaN"):
        field_cases.on_a_line(*field_cases.NAN_COORDINATE)


@pytest.mark.parametrize(("colour", "other", "step"), [("red", "blue", 1), ("blue", "red", -1)])
def test_infeasibility_names_the_point_left_over(colour, other, step):
    instance = field_cases.on_a_line(*field_cases.INFEASIBLE[::step])
    message = f"2 {colour} points must be matched .* 1 {other} point, .* {colour} point 1"
    with pytest.raises(InfeasibleError, match=message) as caught:
        instance.require_feasible()
    assert caught.value.point == (colour, 1)


def test_feasibility_ends_where_the_partners_run_out():
    Instance([0, 1, 2], [0, 1], [inf, 1, inf], inf).require_feasible()
    with pytest.raises(InfeasibleError, match="red point 2"):
        Instance([0, 1, 2], [0], [inf, 1, inf], inf).require_feasible()
