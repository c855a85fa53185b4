"""The *peers*: other libraries' solvers, which we compare with.

A peer's time includes building its matrix. Each peer imports its library only when it is called, so
that a process loads only the library that it measures.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from prismatch import Instance
from prismatch.problem.metrics import EARTH_RADIUS_KM

Pairs = list[tuple[int, int]]


class Arrays(NamedTuple):
    """An instance as NumPy arrays, the form in which users of these libraries would have it."""

    red: Any
    blue: Any
    red_penalty: Any
    blue_penalty: Any
    metric: str


def prepared(peer: str, given: Any, eps: float = 0) -> Callable[[], Pairs | float]:
    """Return the function to time for this peer. `given` is an `Instance` or a matrix of costs."""
    if not isinstance(given, Instance):
        return partial(_on_matrix, peer, given)
    parts = given.red, given.blue, given.red_penalty, given.blue_penalty
    arrays = Arrays._make([*(np.array(part, dtype=float) for part in parts), given.metric])
    if peer == "hera":
        return partial(hera, arrays, eps)
    return partial({"dense": dense, "sparse_pot": sparse_pot}[peer], arrays)


def _on_matrix(peer: str, costs: Any) -> Pairs:
    if peer == "dense":
        from scipy.optimize import linear_sum_assignment as assign
    else:
        from scipy.sparse.csgraph import min_weight_full_bipartite_matching as assign
    return _pairs(*assign(costs))


def dense(given: Arrays) -> Pairs:
    """Solve with SciPy's `linear_sum_assignment`, on a matrix that is built in place.

    A pair's entry is its distance minus both penalties, or 0 if that is positive.
    """
    from scipy.optimize import linear_sum_assignment

    matrix = _distances(given)
    red_penalty, blue_penalty = _finite_penalties(given, matrix)
    matrix -= red_penalty[:, None]
    matrix -= blue_penalty
    np.minimum(matrix, 0, out=matrix)
    reds, blues = linear_sum_assignment(matrix)
    return _pairs(reds, blues, matrix[reds, blues] < 0)


def _distances(given: Arrays) -> Any:
    from scipy.spatial.distance import cdist

    if given.metric != "haversine":
        return cdist(given.red, given.blue, given.metric.replace("manhattan", "cityblock"))
    # On a sphere of diameter 1, a chord is the sine of half its angle.
    red, blue = (
        np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]) / 2
        for lat, lon in (np.radians(side).T for side in (given.red, given.blue))
    )
    matrix = cdist(red, blue)
    np.arcsin(np.minimum(matrix, 1, out=matrix), out=matrix)
    matrix *= 2 * EARTH_RADIUS_KM
    return matrix


def _finite_penalties(given: Arrays, distances: Any) -> Any:
    """Replace infinite penalties by a big-M, which exceeds the cost of any alternating path."""
    penalties = np.concatenate([given.red_penalty, given.blue_penalty])
    if (infinite := np.isinf(penalties)).any():
        longest_path = min(distances.shape) * distances.max()
        penalties[infinite] = 2 * (longest_path + penalties[~infinite].max(initial=0)) or 1
    return np.split(penalties, [len(given.red)])


def sparse_pot(given: Arrays) -> Pairs:
    """Solve a Euclidean instance with finite penalties by POT's network simplex.

    The solver is given the pairs whose distance is less than the sum of their two penalties. A
    dummy point on each side takes the points that stay unmatched.
    """
    from ot import emd
    from scipy.sparse import coo_array
    from scipy.spatial import KDTree

    reds, blues = len(given.red), len(given.blue)
    reach = given.red_penalty.max() + given.blue_penalty.max()
    red_tree, blue_tree = KDTree(given.red), KDTree(given.blue)
    near = red_tree.sparse_distance_matrix(blue_tree, reach, output_type="ndarray")
    useful = near[near["v"] < given.red_penalty[near["i"]] + given.blue_penalty[near["j"]]]
    costs = np.concatenate([useful["v"], given.red_penalty, given.blue_penalty, [0]])
    rows = np.concatenate([useful["i"], np.arange(reds), np.full(blues + 1, reds)])
    columns = np.concatenate([useful["j"], np.full(reds, blues), np.arange(blues + 1)])
    matrix = coo_array((costs, (rows, columns)))
    supply, demand = np.append(np.ones(reds), blues), np.append(np.ones(blues), reds)
    rows, columns = emd(supply, demand, matrix, numItermax=2**31 - 1).nonzero()
    return _pairs(rows, columns, (rows < reds) & (columns < blues))


def hera(given: Arrays, eps: float) -> float:
    """Return the cost found by Hera's auction algorithm.

    Asking for the matching would be slower.
    """
    from gudhi.hera import wasserstein_distance

    return float(wasserstein_distance(given.red, given.blue, order=1, internal_p=2, delta=eps))


def _pairs(reds: Any, blues: Any, kept: Any = ...) -> Pairs:
    return list(zip(reds[kept].tolist(), blues[kept].tolist(), strict=True))
