"""§6.1, first half: the HST, and the estimate of the optimum that it gives.

The estimate is the optimum on the HST. Dividing it by 2(n − 1) gives T, a lower bound on the true
optimum.
"""

import random
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from prismatch.invariants.hst import check_hst_definition
from prismatch.invariants.spanner import check_spanner_stretch
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.spread.estimate import TreeEstimate, TreeEstimated, tree_estimate
from prismatch.spread.hst import Hst, graph_to_hst
from prismatch.spread.spanner import two_spanner
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.small_spaces import (
    common_ancestor,
    every_matching,
    graph_distances,
    tree_path,
)
from prismatch_proofs.case import Case
from prismatch_proofs.generators import crowded, scattered
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.spread_growth import check_hst_growth, check_spanner_growth


def mixed(rng: random.Random, most: int = 12) -> Case:
    return rng.choice([scattered, crowded])(rng, most)


def _label_above(hst: Hst, u: int, v: int) -> Fraction:
    return hst.labels[common_ancestor(hst.parents, u, v)]


@checks(
    "Definition 18",
    "hierarchically well-separated tree",
    mixed,
    code=(Hst,),
    at_stake="the HST has two different positive labels",
    most_points=150,
)
def check_hst(case: Case) -> Outcome:
    """Definition 18: the distance of two leaves of an HST is their lowest common ancestor's label.

    Labels are 0 at the leaves, and never fall on the way to the root. As repaired, two leaves have
    distance 0 exactly when they share a location.

    The check builds the HST of the spanner, and finds each common ancestor by walking up. Its label
    must equal the HST's distance, and also the path length under the edge weights for Appendix A.
    """
    problem = case.problem()
    hst = graph_to_hst(problem.size, two_spanner(problem))
    check_hst_definition(problem.size, hst)
    weights = hst.edge_weights()
    for u, v in combinations_with_replacement(range(problem.size), 2):
        label = _label_above(hst, u, v)
        require(hst.distance(u, v) == label, f"d_H({u}, {v}) is not the label {label}")
        together = problem.distance(u, v) == 0
        require((label == 0) == together, f"points {u} and {v} meet at the label {label}")
        path = sum(weights[edge] for edge in tree_path(hst.parents, u, v))
        require(path == label, f"the path from {u} to {v} weighs {path}, not {label}")
    return Outcome(len(set(hst.labels)) > 2)


def _connected_graph(case: Case) -> list[tuple[int, int, int]]:
    """A random tree and some more edges, of which some are longer than a detour."""
    problem, rng = case.problem(), case.rng()
    ends = [(rng.randrange(v), v) for v in range(1, problem.size)]
    ends += [pair for pair in combinations(range(problem.size), 2) if rng.random() < 0.25]
    return [(u, v, problem.distance(u, v) * rng.choice([1, 1, 5])) for u, v in ends]


def _counted_hst(size: int, edges: list[tuple[int, int, int]]) -> tuple[Hst, int]:
    """The graph's HST, and the number of comparisons of edge lengths made in building it."""
    comparisons = 0

    class Counted(int):
        def __lt__(self, other: int) -> bool:
            nonlocal comparisons
            comparisons += 1
            return int(self) < int(other)

    hst = graph_to_hst(size, [(u, v, Counted(length)) for u, v, length in edges])
    return hst, comparisons


@checks(
    "Lemma 19",
    "from a graph to an HST",
    mixed,
    code=(graph_to_hst,),
    at_stake="the graph has a cycle, and some distance is stretched",
    bound="d_H ≤ (n − 1) d_G",
    most_points=120,
    growth=check_hst_growth,
)
def check_graph_to_hst(case: Case) -> Outcome:
    """Lemma 19: a connected graph has an HST that stretches distances by a factor from 1 to n − 1.

    On a random graph with n vertices and m edges, the HST's distances are compared with
    Floyd–Warshall's. Our construction sorts the edges, so it is allowed about m log m comparisons
    in place of the lemma's O(n log n + m). A separate test counts the executed lines at two input
    sizes, which holds the union-find structure to the same bound.
    """
    size, edges = len(case.points), _connected_graph(case)
    hst, comparisons = _counted_hst(size, edges)
    check_hst_definition(size, hst)
    at_most(comparisons, len(edges) * (len(edges).bit_length() + 1), "the number of comparisons")
    at_most(len(edges) - 1, comparisons, "the least that sorting can compare")
    paths, margins = graph_distances(size, edges), []
    for u, v in combinations(range(size), 2):
        label = _label_above(hst, u, v)
        at_most(paths[u][v], label, f"d_G({u}, {v})")
        margin = at_most(label, (size - 1) * paths[u][v], f"d_H({u}, {v})")
        if label > paths[u][v]:
            margins.append(margin)
    return Outcome(len(edges) >= size and bool(margins), min(margins, default=None))


@checks(
    "Lemma 20",
    "cost of a matching on the HST",
    lambda rng: mixed(rng, 8),
    code=(two_spanner, tree_estimate),
    cases=150,
    at_stake="some matching costs more on the HST",
    bound="w_H(M) ≤ 2(n − 1) w(M)",
    most_points=12,
    growth=check_spanner_growth,
)
def check_matching_cost(case: Case) -> Outcome:
    """Lemma 20: on the HST, a matching costs 1 to 2(n − 1) times its true cost.

    For a single point, the repaired lemma has 1 in place of 2(n − 1). Every matching is tried. The
    estimate must be the least of their costs on the HST, and T must not exceed the true optimum. A
    separate test compares the spanner's work and its number of edges at two input sizes.
    """
    problem = case.problem()
    record = SolveRecord()
    estimate = tree_estimate(problem, record)
    check_spanner_stretch(problem, two_spanner(problem))  # where the factor 2 comes from
    hst = record.stage(TreeEstimated).hst
    costs, margins = {}, []
    for pairs in every_matching(problem):
        cost = problem.cost(pairs)
        on_tree = cost + sum(_label_above(hst, r, b) - problem.distance(r, b) for r, b in pairs)
        at_most(cost, on_tree, f"w({pairs})")
        margin = at_most(on_tree, max(1, 2 * (problem.size - 1)) * cost, f"w_H({pairs})")
        costs[tuple(pairs)] = Fraction(on_tree)
        if on_tree > cost:
            margins.append(margin)
    _require_estimate(problem, estimate, costs)
    return Outcome(bool(margins), min(margins, default=None))


def _require_estimate(
    problem: IndexedProblem[int], estimate: TreeEstimate, costs: dict[tuple[Pair, ...], Fraction]
) -> None:
    """Check the estimate's optimum, its matching and its lower bound T.

    T must allow for the worst-case stretch, although few instances come near it.
    """
    least = min(costs.values())
    require(estimate.optimum == least, f"W*_H is {least}, not {estimate.optimum}")
    require(costs.get(tuple(estimate.pairs)) == least, f"{estimate.pairs} does not attain W*_H")
    at_most(estimate.lower_bound, min(map(problem.cost, costs)), "T")
    proved = Fraction(least, max(1, 2 * (problem.size - 1)))
    require(estimate.lower_bound == proved, f"T is {estimate.lower_bound}, not {proved}")
