"""Checks of the HST of §6.1, and of the optimum that Appendix A finds on it.

d is the given distance, d_G the length of a shortest path in the spanner, and d_H the distance in
the HST.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from prismatch.invariants.lengths import (
    ONE_TRIANGLE,
    TWO_TRIANGLES,
    allowing,
    common_denominator,
    distances_from,
    in_units,
)
from prismatch.invariants.spanner import Edges, Graph, Problem
from prismatch.problem.errors import InvariantViolation
from prismatch.spread.estimate import TreeEstimate
from prismatch.spread.hst import Hst


class _Table(NamedTuple):
    """The least cost of a subtree for each surplus of reds, from `least` upwards."""

    least: int
    costs: list[int]


def check_hst_definition(size: int, hst: Hst) -> None:
    """Check that the HST is one binary tree on the points, with labels that rise from 0."""
    count = max(0, 2 * size - 1)
    if not len(hst.parents) == len(hst.labels) == count:
        raise InvariantViolation("Definition 18", f"the tree needs {count} nodes", hst.parents)
    children = [0] * count
    for node, parent in enumerate(hst.parents):
        if children[node] != (0 if node < size else 2):
            raise InvariantViolation("Definition 18", f"a node has {children[node]} children", node)
        if node < size and hst.labels[node] != 0:
            raise InvariantViolation("Definition 18", "a leaf's label is not 0", node)
        if parent is None and node == count - 1:
            continue
        if parent is None or not node < parent < count:
            raise InvariantViolation("Definition 18", "a node has no parent after it", node)
        if hst.labels[node] > hst.labels[parent]:
            raise InvariantViolation("Definition 18", "a label exceeds its parent's", node)
        children[parent] += 1


def check_hst_against_graph(size: int, edges: Edges, hst: Hst) -> None:
    """Check that the tree is an HST (Definition 18) with d_G ≤ d_H ≤ (n − 1) d_G (Lemma 19).

    d_H is then a metric, so the upper bound holds for all pairs if it holds for the edges. The
    lower bound is checked by induction. A child's label bounds the paths among its points, so the
    two children's labels plus one edge between them bound the paths from one child to the other.
    Shortest paths are computed only at a node where this test fails.
    """
    check_hst_definition(size, hst)
    graph = Graph(size, edges)
    below = [Fraction(0)] * len(hst.parents)
    for node, parent in enumerate(hst.parents):
        if parent is not None:
            below[parent] += hst.labels[node]
    for node, few, many in _merges(size, hst):
        across = [length for u in few for v, length in graph.neighbours[u] if v in many]
        bridge = Fraction(min(across, default=0), graph.units)
        if not across or not below[node] + bridge <= hst.labels[node] <= (size - 1) * bridge:
            _check_paths_across(graph, hst.labels[node], few, many)


def check_hst_against_metric(problem: Problem, hst: Hst) -> None:
    """Check that d ≤ d_H ≤ 2(n − 1) d for every pair, which gives Lemma 20 for every matching.

    The lower bound compares d with a path of up to n − 1 edges. That nests ⌈log₂(n − 1)⌉ triangle
    inequalities, each with an allowance for rounding. If the least and greatest of a point's
    distances pass without the allowance, the others need no test.
    """
    shortcut = ONE_TRIANGLE ** max(0, problem.size - 2).bit_length()
    stretch = 2 * (problem.size - 1)
    for node, few, many in _merges(problem.size, hst):
        label = hst.labels[node]
        for u in few:
            lengths = distances_from(problem, u, many)
            if max(lengths) <= label <= stretch * Fraction(min(lengths)):
                continue
            for v, length in zip(many, lengths, strict=True):
                longest = allowing(shortcut, math.ceil(label) if isinstance(length, int) else label)
                if length > longest or label > stretch * allowing(TWO_TRIANGLES, length):
                    message = f"d_H = {label} is not within 1 to 2(n − 1) times d = {length}"
                    raise InvariantViolation("Lemma 20", message, (min(u, v), max(u, v)))


def check_tree_matching(problem: Problem, hst: Hst, estimate: TreeEstimate) -> None:
    """Check that the estimate's pairs are a matching, and have the stated cost under d_H."""
    free = set(range(problem.size))
    for red, blue in estimate.pairs:
        if not (red < problem.red_count <= blue and {red, blue} <= free):
            message = "a pair is not a red and a blue that are otherwise free"
            raise InvariantViolation("Appendix A", message, (red, blue))
        free -= {red, blue}
    mate = dict(estimate.pairs) | {blue: red for red, blue in estimate.pairs}
    cost = sum(Fraction(problem.penalties[point]) for point in free)
    for node, few, many in _merges(problem.size, hst):
        cost += hst.labels[node] * sum(mate.get(u) in many for u in few)
    if cost != estimate.optimum:
        message = f"the matching costs {cost}, not {estimate.optimum}"
        raise InvariantViolation("Appendix A", message, estimate.pairs)


def check_tree_optimum(problem: Problem, hst: Hst, estimate: TreeEstimate) -> None:
    """Check that the estimate is the optimum under d_H, by a dynamic program on plain tables.

    Pairs are charged the label of the node where they meet, so that no edge weight is involved.
    """
    units = common_denominator([*hst.labels, *problem.penalties])
    tables: dict[int | None, _Table] = {}
    for node, parent in enumerate(hst.parents):
        if node < problem.size:
            penalty, is_red = in_units(problem.penalties[node], units), node < problem.red_count
            tables[node] = _Table(0, [penalty, 0]) if is_red else _Table(-1, [0, penalty])
        table = tables.pop(node)
        if parent is not None and parent in tables:
            table = _meet(table, tables[parent], in_units(hst.labels[parent], units))
        tables[parent] = table
    optimum = Fraction(tables[None].costs[-tables[None].least] if tables else 0, units)
    if optimum != estimate.optimum:
        message = f"the optimum on the tree is {optimum}, not {estimate.optimum}"
        raise InvariantViolation("Appendix A", message, estimate.pairs)


def _merges(size: int, hst: Hst) -> Iterator[tuple[int, set[int], set[int]]]:
    """Each inner node with the points under its two children, the fewer first.

    Between the two sets, d_H is the node's label. Each pair of points is split at exactly one node.
    """
    leaves = {node: {node} for node in range(size)}
    for node, parent in enumerate(hst.parents):
        if parent is not None:
            few, many = sorted((leaves.pop(node), leaves.get(parent, set())), key=len)
            if few:
                yield parent, few, many
            many |= few
            leaves[parent] = many


def _check_paths_across(graph: Graph, label: Fraction, few: set[int], many: set[int]) -> None:
    """Check Lemma 19 by shortest paths, for the pairs that meet at one node."""
    for u in few:
        paths = graph.shortest_paths(u, many)
        for v in many:
            path = Fraction(paths[v], graph.units) if v in paths else None
            if path is None or not path <= label <= (len(graph.neighbours) - 1) * path:
                message = f"d_H = {label} is not within 1 to n − 1 times d_G = {path}"
                raise InvariantViolation("Lemma 19", message, (min(u, v), max(u, v)))


def _meet(left: _Table, right: _Table, label: int) -> _Table:
    """Combine two children's tables. Spare reds and blues pair here, as no ancestor is cheaper.

    Surpluses i and j make i⁺ + j⁺ − (i + j)⁺ pairs, where x⁺ = max(x, 0). So each spare red from a
    child is charged the label, and each that is still spare afterwards is refunded.
    """

    def charged(table: _Table, price: int) -> list[int]:
        return [c + price * k if k > 0 else c for k, c in enumerate(table.costs, table.least)]

    short, long = sorted((charged(left, label), charged(right, label)), key=len)
    costs = [short[0] + cost for cost in long]
    for i, first in enumerate(short[1:], 1):
        costs.append(first + long[-1])
        for k, second in enumerate(long, i):
            if first + second < costs[k]:
                costs[k] = first + second
    least = left.least + right.least
    return _Table(least, charged(_Table(least, costs), -label))
