"""Appendix A: the exact algorithm on a tree, and Lemma 26, on which it rests.

A point leaves a subtree if its partner is outside. F(k) is a subtree's least cost if k reds leave
it, or -k blues for a negative k. The solver stores F as a sorted list of its slopes.
"""

import math
import random
from dataclasses import dataclass
from itertools import permutations

from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.theorem.record import SolveRecord
from prismatch.tree_matching.dynamic_program import (
    TreeMatched,
    TreePoint,
    match_on_tree,
    root_function,
)
from prismatch.tree_matching.recovery import pair_without_crossing
from prismatch_oracle import tree_optimum
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.small_spaces import ancestors, every_matching, tree_path
from prismatch_proofs.case import Case
from prismatch_proofs.generators import case_at
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.spread_growth import check_tree_growth

FEW_POINTS = 8
"""The most points for which the tree's optimum is also found by trying every matching."""


@dataclass(frozen=True)
class Tree:
    """Points on a weighted tree whose root is node 0."""

    parents: list[int | None]
    weights: list[int]
    points: list[TreePoint]

    def problem(self) -> IndexedProblem[int]:
        def distance(u: int, v: int) -> int:
            path = tree_path(self.parents, self.points[u].node, self.points[v].node)
            return sum(self.weights[edge] for edge in path)

        reds = sum(point.is_red for point in self.points)
        return IndexedProblem(reds, tuple(point.penalty for point in self.points), distance)

    def below(self, node: int) -> set[int]:
        return {v for v, p in enumerate(self.points) if node in ancestors(self.parents, p.node)}

    def table_value(self, k: int) -> float:
        """The root's F(k), by the tree oracle.

        The oracle is given |k| extra points at the root, which must be matched.
        """
        edges = [(p, v, self.weights[v]) for v, p in enumerate(self.parents) if p is not None]
        red = [(p.node, p.penalty) for p in self.points if p.is_red]
        blue = [(p.node, p.penalty) for p in self.points if not p.is_red]
        waiting = [(0, math.inf)]
        return tree_optimum(edges, [*red, *waiting * -k], [*blue, *waiting * k])


def tree_of(case: Case) -> Tree:
    """A random tree with many equal weights. A point's first coordinate selects its node."""
    rng = case.rng()
    size, reach = rng.randint(2, 16), rng.choice([1, 3, 16])
    parents = [None, *(rng.randrange(max(0, v - reach), v) for v in range(1, size))]
    weights = [rng.randint(0, case.theta) for _ in parents]
    points = [
        TreePoint(position[0] % size, v < len(case.red), penalty)
        for v, (position, penalty) in enumerate(case.points)
    ]
    return Tree(parents, weights, points)


def on_nodes(rng: random.Random) -> Case:
    count = rng.choice([rng.randint(4, FEW_POINTS), rng.randint(FEW_POINTS, 20)])
    return case_at(rng, [(rng.randrange(100),) for _ in range(count)], rng.choice([3, 10, 40]))


@checks(
    "Lemma 26",
    "uncrossing on a tree",
    on_nodes,
    code=(match_on_tree, root_function, pair_without_crossing),
    cases=150,
    at_stake="exchanging two partners would let both colours leave a subtree",
    most_points=None,
    growth=check_tree_growth,
)
def check_uncrossing(case: Case) -> Outcome:
    """Lemma 26: in some optimal matching on a tree, the points that leave a subtree share a colour.

    The solver's matching must have this property for all subtrees at once. Its cost, and every
    value of F at the root, are compared with the tree oracle's. In small cases the cost is also
    compared with that of every matching. For the running time, visits to the nodes of the slope
    lists are counted. A separate test compares the numbers of executed lines at two input sizes.
    """
    tree = tree_of(case)
    record = SolveRecord()
    cost, pairs = match_on_tree(tree.parents, tree.weights, tree.points, record)
    _require_optimal(tree, cost, pairs)
    visits = record.stage(TreeMatched).visits
    at_most(visits, _most_visits(len(tree.points), len(tree.parents)), "the number of visits")
    exchanges = sum(_uncrossed_at(tree, node, pairs) for node in range(1, len(tree.parents)))
    return Outcome(exchanges > 0)


def _require_optimal(tree: Tree, cost: int, pairs: list[Pair]) -> None:
    problem = tree.problem()
    tables = {k: tree.table_value(k) for k in range(-len(problem.blues), len(problem.reds) + 1)}
    slopes = root_function(tree.parents, tree.weights, tree.points).table()
    require(slopes == tables, f"the slope list gives F = {slopes}, and the tables {tables}")
    require(cost == tables[0], f"the optimum is {tables[0]}, not {cost}")
    distinct = len({v for pair in pairs for v in pair}) == 2 * len(pairs)
    coloured = all(r in problem.reds and b in problem.blues for r, b in pairs)
    require(distinct and coloured, f"{pairs} is not a matching")
    require(problem.cost(pairs) == cost, f"{pairs} costs {problem.cost(pairs)}, not {cost}")
    if problem.size <= FEW_POINTS:
        at_most(cost, min(map(problem.cost, every_matching(problem))), "the cost on the tree")


def _uncrossed_at(tree: Tree, node: int, pairs: list[Pair]) -> int:
    """Require that at most one colour leaves the node's subtree.

    Returns the number of exchanges of partners that would make both colours leave.
    """
    inside, distance, exchanges = tree.below(node), tree.problem().distance, 0
    leaving = {r in inside for r, b in pairs if (r in inside) != (b in inside)}
    require(len(leaving) < 2, f"in {pairs}, both colours leave the subtree of node {node}")
    for (r1, b1), (r2, b2) in permutations(pairs, 2):
        if inside & {r1, b1, r2, b2} == {r1, b1}:
            crossed = distance(r1, b2) + distance(r2, b1) - 2 * tree.weights[node]
            at_most(distance(r1, b1) + distance(r2, b2), crossed, "the length of uncrossed pairs")
            exchanges += 1
    return exchanges


def _most_visits(points: int, nodes: int) -> float:
    """An upper bound on the number of visits to the slope lists, which are AVL trees.

    Each slope is inserted at most 1 + log₂ `points` times. Each edge of the input tree costs one
    descent through an AVL tree.
    """
    height = 1.45 * math.log2(points + 2)
    return points * points.bit_length() * (height + 6) + nodes * height + 2 * points
