"""The other solvers, on Euclidean instances with finite penalties. Each builds its own input.

A peer imports its library when it is called, so that a process holds only the one it measures.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from prismatch import Instance

Pairs = list[tuple[int, int]]

INTEGER_STEPS = 2**40
"""networkx gets integers, since its simplex can loop on floats: the largest penalty is so many."""


@dataclass(frozen=True)
class Arrays:
    """An instance as the users of these libraries hold it."""

    red: Any
    blue: Any
    red_penalty: Any
    blue_penalty: Any

    @classmethod
    def of(cls, instance: Instance) -> "Arrays":
        parts = instance.red, instance.blue, instance.red_penalty, instance.blue_penalty
        return cls(*(np.array(part, dtype=float) for part in parts))


def dense(given: Arrays) -> Pairs:
    """SciPy's assignment on the one matrix min(d − p(r) − p(b), 0), built in place."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    matrix = cdist(given.red, given.blue)
    matrix -= given.red_penalty[:, None]
    matrix -= given.blue_penalty
    np.minimum(matrix, 0, out=matrix)
    reds, blues = linear_sum_assignment(matrix)
    return _pairs(reds, blues, matrix[reds, blues] < 0)


def sparse(given: Arrays) -> Pairs:
    """SciPy's sparse matching: each red takes a blue by a useful pair, or a dummy of its own."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    reds, blues, savings = _useful_pairs(given)
    own, first_dummy = np.arange(len(given.red)), len(given.blue)
    shift = 2 * savings.max() if len(savings) else 1.0  # a weight of 0 would be read as no edge
    weights = np.concatenate([shift - savings, np.full(len(own), shift)])
    ends = np.concatenate([reds, own]), np.concatenate([blues, first_dummy + own])
    graph = csr_array((weights, ends), shape=(len(own), first_dummy + len(own)))
    reds, blues = min_weight_full_bipartite_matching(graph)
    return _pairs(reds, blues, blues < first_dummy)


def pot(given: Arrays) -> Pairs:
    """POT's network simplex, with one more point a side that absorbs the unmatched."""
    from scipy.spatial.distance import cdist

    matrix = cdist(*(np.vstack([side, side[:1]]) for side in (given.red, given.blue)))
    matrix[:-1, -1], matrix[-1, :-1], matrix[-1, -1] = given.red_penalty, given.blue_penalty, 0
    return _transport(matrix)


def sparse_pot(given: Arrays) -> Pairs:
    """The same, with only the useful pairs in a sparse matrix."""
    from scipy.sparse import coo_array

    reds, blues = len(given.red), len(given.blue)
    rows, columns, savings = _useful_pairs(given)
    lengths = given.red_penalty[rows] + given.blue_penalty[columns] - savings
    costs = np.concatenate([lengths, given.red_penalty, given.blue_penalty, [0]])
    rows = np.concatenate([rows, np.arange(reds), np.full(blues + 1, reds)])
    columns = np.concatenate([columns, np.full(reds, blues), np.arange(blues + 1)])
    return _transport(coo_array((costs, (rows, columns))))


def _transport(matrix: Any) -> Pairs:
    from ot import emd

    reds, blues = (size - 1 for size in matrix.shape)
    supply, demand = np.append(np.ones(reds), blues), np.append(np.ones(blues), reds)
    rows, columns = emd(supply, demand, matrix, numItermax=2**31 - 1).nonzero()
    return _pairs(rows, columns, (rows < reds) & (columns < blues))


def networkx(given: Arrays) -> Pairs:
    """networkx's network simplex on the useful pairs, with a hub that absorbs the unmatched."""
    from networkx import DiGraph, network_simplex

    reds, blues, hub = len(given.red), len(given.blue), -1
    rows, columns, savings = _useful_pairs(given)
    step = max(given.red_penalty.max(), given.blue_penalty.max()) / INTEGER_STEPS
    weights = np.rint(-savings / step).astype(np.int64)
    graph = DiGraph()
    graph.add_nodes_from(range(reds), demand=-1)
    graph.add_nodes_from(range(reds, reds + blues), demand=1)
    graph.add_node(hub, demand=reds - blues)
    graph.add_edges_from((red, hub) for red in range(reds))
    graph.add_edges_from((hub, reds + blue) for blue in range(blues))
    graph.add_weighted_edges_from(
        zip(rows.tolist(), (reds + columns).tolist(), weights.tolist(), strict=True)
    )
    _, flow = network_simplex(graph)
    return [(r, b - reds) for r in range(reds) for b, sent in flow[r].items() if sent and b != hub]


def hera(given: Arrays, eps: float) -> float:
    """Hera's auction on two diagrams. It is asked for the cost alone, which is its fastest use."""
    from gudhi.hera import wasserstein_distance

    return float(wasserstein_distance(given.red, given.blue, order=1, internal_p=2, delta=eps))


EXACT = {peer.__name__: peer for peer in (dense, sparse, pot, sparse_pot, networkx)}


def _useful_pairs(given: Arrays) -> tuple[Any, Any, Any]:
    """The reds and blues of the pairs with d < p(r) + p(b), and what each pair saves."""
    from scipy.spatial import KDTree

    reach = given.red_penalty.max() + given.blue_penalty.max()
    near = KDTree(given.red).sparse_distance_matrix(
        KDTree(given.blue), reach, output_type="ndarray"
    )
    savings = given.red_penalty[near["i"]] + given.blue_penalty[near["j"]] - near["v"]
    useful = savings > 0
    return near["i"][useful], near["j"][useful], savings[useful]


def _pairs(reds: Any, blues: Any, kept: Any) -> Pairs:
    return list(zip(reds[kept].tolist(), blues[kept].tolist(), strict=True))
