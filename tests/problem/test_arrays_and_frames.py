"""NumPy and pandas objects give what their lists give. Position counts, never the index."""

import json
import math
import random
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from prismatch import InputError, Instance, solve
from prismatch.applications.covering import many_to_many
from prismatch.applications.diagrams import wasserstein
from prismatch.applications.perfect import perfect_matching
from prismatch.applications.tracking import gospa
from prismatch.applications.trees import match_tree


def labelled(values, dtype=None):
    index = random.Random(0).sample(range(len(values)), len(values))
    kind = pd.DataFrame if np.ndim(values) == 2 else pd.Series
    return kind(values, index=index, dtype=dtype)


CONTAINERS = {
    "array": np.array,
    "float32": lambda values: np.array(values, np.float32),
    "uint8": lambda values: np.array(values, np.uint8),
    "objects": lambda values: np.array(values, object),
    "pandas": labelled,
    "nullable": lambda values: labelled(values, "Int64"),
    "categories": lambda values: labelled(values, "category"),
}
RED, BLUE = [[0, 9], [200, 250], [3, 40], [7, 8]], [[190, 255], [5, 30], [1, 7], [90, 99]]
PENALTY, XS, YS = [9, 200, 1, 30], [0, 200, 3, 7], [190, 5, 1, 90]
MATRIX = [[abs(u - v) for v in XS + YS] for u in XS + YS]
EDGES = [[0, 1, 3], [1, 2, 200], [1, 3, 100]]
CALLS = {
    "solve": lambda c: solve(Instance(c(RED), c(BLUE), c(PENALTY), c(PENALTY[::-1]))),
    "line": lambda c: solve(Instance(c(XS), c(YS), c(PENALTY), 5)),
    "rows": lambda c: solve(Instance([*map(c, RED)], [*map(c, BLUE)], 9, 9)),
    "callable": lambda c: solve(Instance(c(RED), c(BLUE), 9, 9, math.dist)),
    "matrix": lambda c: solve(Instance.from_matrix(c(MATRIX), c(PENALTY), 5)),
    "cover": lambda c: many_to_many(c(RED), c(BLUE)),
    "perfect": lambda c: perfect_matching(c(RED), c(BLUE)),
    "tree": lambda c: match_tree(c(EDGES), c([2, 0, 3, 1]), c([3, 1]), c(PENALTY), c([1, 50])),
    "wasserstein": lambda c: wasserstein(c(RED), c(BLUE)),
    "gospa": lambda c: gospa(c(RED), c(BLUE), 20),
}


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("call", CALLS)
def test_the_answer_is_that_of_lists_and_holds_plain_numbers(call, container):
    result, expected = CALLS[call](CONTAINERS[container]), CALLS[call](list)
    assert json.dumps(asdict(result)) == json.dumps(asdict(expected))
    assert repr(result) == repr(expected)


def test_empty_arrays_and_frames():
    assert (
        solve(Instance(np.empty((0, 2)), pd.DataFrame({"x": [], "y": []}), np.empty(0), 1)).cost
        == 0
    )


def test_a_frame_of_edges_keeps_its_large_ids():
    edges = pd.DataFrame({"u": [2**60], "v": [2**60 + 1], "length": [0.5]})
    assert match_tree(edges, edges.u, edges.v, 9, 9).cost == 0.5


def test_a_frame_of_edges_with_names_and_a_gap():
    edges = pd.DataFrame({"u": ["a", "b"], "v": ["b", None], "length": [0.5, 1]}).convert_dtypes()
    assert match_tree(edges[:1], np.array(["a"]), edges.v[:1], 9, 9).cost == 0.5
    with pytest.raises(InputError, match="edge 1 ends at <NA>"):
        match_tree(edges, [], [], 9, 9)


@pytest.mark.parametrize("dtype", ["datetime64[ns]", "timedelta64[ns]"])
def test_a_time_is_no_coordinate(dtype):
    with pytest.raises(InputError, match=r"red point 0 .* not a number"):
        Instance(pd.Series([1], dtype=dtype), [0], 1, 1)
