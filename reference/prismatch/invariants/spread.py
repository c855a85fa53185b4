"""The guarantees of §6, checked from their definitions in about quadratic time.

Only data classes and constants come from the code under test. Comparisons are exact, except that
each use of the triangle inequality may be off by `TOLERANCE`. Integers inherit that error from the
floats that they were scaled from, and it is rounded up with them.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any

from prismatch.events import Event
from prismatch.problem.axioms import TOLERANCE
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.decomposition import Decomposed
from prismatch.spread.estimate import TreeEstimate, TreeEstimated
from prismatch.spread.hst import Hst, HstBuilt
from prismatch.spread.net import KAPPA, Net, NetBuilt, Snapped, SnappedProblem
from prismatch.spread.scaling import C, Scaled, ScaledProblem
from prismatch.spread.spanner import SpannerBuilt

Problem = IndexedProblem[Any]
Edges = Sequence[tuple[int, int, Any]]

_ONE_TRIANGLE = 1 + Fraction(TOLERANCE)
_TWO_TRIANGLES = _ONE_TRIANGLE**2


def check_spread(event: Event) -> None:
    """The observer that checks each stage of §6 as it ends."""
    if isinstance(event, SpannerBuilt):
        check_spanner_edges(event.problem, event.edges)
        check_spanner_stretch(event.problem, event.edges)
    elif isinstance(event, HstBuilt):
        check_hst_definition(event.size, event.hst)
        check_hst_against_graph(event.size, event.edges, event.hst)
    elif isinstance(event, TreeEstimated):
        check_hst_against_metric(event.problem, event.hst)
        check_tree_matching(event.problem, event.hst, event.estimate)
        check_tree_optimum(event.problem, event.hst, event.estimate)
    elif isinstance(event, Scaled):
        check_scaling_range(event.problem.size, event.estimate, event.eps, event.scaled.factor)
        check_scaling_rounding(event.problem, event.scaled)
    elif isinstance(event, NetBuilt):
        check_net_packing(event.problem, event.net, event.radius, event.packing)
        check_net_covering(event.problem, event.points, event.net, event.radius)
    elif isinstance(event, Snapped):
        check_snapping(event.problem, event.snapped)
    elif isinstance(event, Decomposed):
        check_partition(event.points, event.clusters)
        check_diameters(event.problem, event.clusters, event.bound)


def check_spanner_edges(problem: Problem, edges: Edges) -> None:
    """Each edge joins two points and weighs their distance, measured in either direction."""
    for u, v, length in edges:
        if u == v or not (0 <= u < problem.size and 0 <= v < problem.size):
            raise InvariantViolation("§6.1 (spanner)", "an edge does not join two points", (u, v))
        if length not in (problem.distance(u, v), problem.distance(v, u)):
            message = f"an edge weighs {length}, which is not its length"
            raise InvariantViolation("§6.1 (spanner)", message, (u, v))


def check_spanner_stretch(problem: Problem, edges: Edges) -> None:
    """d_G ≤ 2d. A point may take the path of a co-located one, at each end: two triangles."""
    for u, v, path in _graph_distances(problem.size, edges):
        if path is None or path > 2 * _allowing(_TWO_TRIANGLES, problem.distance(u, v)):
            message = "no path is within twice the distance"
            raise InvariantViolation("§6.1 (spanner)", message, (u, v))


def check_hst_definition(size: int, hst: Hst) -> None:
    """One binary tree whose leaves are the points, with labels that rise from 0 at the leaves."""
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
    """Lemma 19: d_G ≤ d_H ≤ (n − 1) d_G."""
    on_tree = _tree_distances(size, hst)
    for u, v, path in _graph_distances(size, edges):
        if path is None or not path <= on_tree[u, v] <= (size - 1) * path:
            message = f"d_H = {on_tree[u, v]} is not within 1 to n − 1 times d_G = {path}"
            raise InvariantViolation("Lemma 19", message, (u, v))


def check_hst_against_metric(problem: Problem, hst: Hst) -> None:
    """Lemma 20, for every matching, by d ≤ d_H ≤ 2(n − 1) d for every pair.

    The lower bound shortcuts a path of up to n − 1 edges: ⌈log₂(n − 1)⌉ nested triangles.
    """
    shortcut = _ONE_TRIANGLE ** max(0, problem.size - 2).bit_length()
    for (u, v), label in _tree_distances(problem.size, hst).items():
        length = problem.distance(u, v)
        longest = _allowing(shortcut, math.ceil(label) if isinstance(length, int) else label)
        if length > longest or label > 2 * (problem.size - 1) * _allowing(_TWO_TRIANGLES, length):
            message = f"d_H = {label} is not within 1 to 2(n − 1) times d = {length}"
            raise InvariantViolation("Lemma 20", message, (u, v))


def check_tree_matching(problem: Problem, hst: Hst, estimate: TreeEstimate) -> None:
    """The estimate's pairs are a matching, and cost what it says under d_H."""
    free = set(range(problem.size))
    for red, blue in estimate.pairs:
        if not (red < problem.red_count <= blue and {red, blue} <= free):
            message = "a pair is not a red and a blue that are otherwise free"
            raise InvariantViolation("Appendix A", message, (red, blue))
        free -= {red, blue}
    on_tree = _tree_distances(problem.size, hst)
    penalties = sum(Fraction(problem.penalties[point]) for point in free)
    cost = penalties + sum(on_tree[pair] for pair in estimate.pairs)
    if cost != estimate.optimum:
        message = f"the matching costs {cost}, not {estimate.optimum}"
        raise InvariantViolation("Appendix A", message, estimate.pairs)


def check_tree_optimum(problem: Problem, hst: Hst, estimate: TreeEstimate) -> None:
    """The estimate is the optimum under d_H, by plain tables: surplus of reds → least cost.

    Pairs are charged the label of the node where they meet, so that no edge weight is involved.
    """
    units = _common_denominator([*hst.labels, *problem.penalties])
    tables: dict[int | None, dict[int, int]] = {}
    for node, parent in enumerate(hst.parents):
        if node < problem.size:
            sign = 1 if node < problem.red_count else -1
            tables[node] = {0: int(Fraction(problem.penalties[node]) * units), sign: 0}
        table = tables.pop(node)
        if parent is not None and parent in tables:
            table = _meet(table, tables[parent], int(hst.labels[parent] * units))
        tables[parent] = table
    optimum = Fraction(tables[None][0] if tables else 0, units)
    if optimum != estimate.optimum:
        message = f"the optimum on the tree is {optimum}, not {estimate.optimum}"
        raise InvariantViolation("Appendix A", message, estimate.pairs)


def check_scaling_range(
    size: int, estimate: TreeEstimate, eps: float | Fraction, factor: Fraction
) -> None:
    """α is a power of two, and Cn/ε ≤ αT < 2Cn/ε."""
    if (factor.numerator * factor.denominator).bit_count() != 1:
        raise InvariantViolation("§6.1 (scaling)", "α is not a power of two", factor)
    least = C * size / Fraction(eps)
    if not least <= factor * estimate.optimum / max(1, 2 * size - 2) < 2 * least:
        raise InvariantViolation("§6.1 (scaling)", "αT is not in [Cn/ε, 2Cn/ε)", factor)


def check_scaling_rounding(problem: Problem, scaled: ScaledProblem) -> None:
    """The same points, with each distance and penalty the least integer from α times the old."""

    def is_rounded_up(old: float, new: int) -> bool:
        return isinstance(new, int) and new - 1 < scaled.factor * Fraction(old) <= new

    after = scaled.problem
    if (after.red_count, after.size) != (problem.red_count, problem.size):
        raise InvariantViolation("§6.1 (scaling)", "the points have changed", after.size)
    for u in range(problem.size):
        if not is_rounded_up(problem.penalties[u], after.penalties[u]):
            raise InvariantViolation("§6.1 (scaling)", "a penalty is not ⌈αp⌉", u)
        for v in range(u + 1):
            if not is_rounded_up(problem.distance(u, v), after.distance(u, v)):
                raise InvariantViolation("§6.1 (scaling)", "a distance is not ⌈αd⌉", (u, v))


def check_net_packing(problem: Problem, net: Net, radius: int, packing: int) -> None:
    """Definition 21: the centres are more than r/β apart."""
    for u, v in combinations(net.centres, 2):
        if problem.distance(v, u) * packing <= radius:
            message = f"two centres are within {radius}/{packing}"
            raise InvariantViolation("Definition 21", message, (u, v))


def check_net_covering(problem: Problem, points: Sequence[int], net: Net, radius: int) -> None:
    """Definition 21: the centres are among the points, and each point's is within r of it."""
    centres = set(net.centres)
    if strangers := centres.difference(points):
        raise InvariantViolation("Definition 21", "a centre is no point", min(strangers))
    for point in points:
        centre = net.centre.get(point, -1)
        if centre not in centres or problem.distance(point, centre) > radius:
            message = f"a point is not mapped to a centre within {radius}"
            raise InvariantViolation("Definition 21", message, point)


def check_snapping(problem: Problem, snapped: SnappedProblem) -> None:
    """Lemma 22's premises: the same penalties, d_s = d(s, s), |d_s − d| ≤ 2κ, no d_s in (0, 1]."""
    after, centre = snapped.problem, snapped.centre
    if (after.red_count, after.penalties) != (problem.red_count, problem.penalties):
        raise InvariantViolation("Lemma 22", "colours or penalties have changed", after.penalties)
    for u, v in combinations(range(problem.size), 2):
        old, new = problem.distance(u, v), after.distance(u, v)
        if new != problem.distance(centre[u], centre[v]) or new == 1:
            message = f"d_s = {new} is not the distance between two centres of a κ-net"
            raise InvariantViolation("Lemma 22", message, (u, v))
        if _exceeds_detour(max(old, new), min(old, new) + 2 * KAPPA, _TWO_TRIANGLES):
            message = f"snapping turned {old} into {new}, more than 2κ away"
            raise InvariantViolation("Lemma 22", message, (u, v))


def check_partition(points: Sequence[int], clusters: list[list[int]]) -> None:
    """Each point is in exactly one cluster, and each cluster is non-empty and increasing."""
    if sorted(point for cluster in clusters for point in cluster) != sorted(points):
        raise InvariantViolation("§6.2", "the clusters do not partition the points", clusters)
    for cluster in clusters:
        if not cluster or cluster != sorted(cluster):
            raise InvariantViolation("§6.2", "a cluster is empty or out of order", cluster)


def check_diameters(problem: Problem, clusters: list[list[int]], bound: int) -> None:
    """Each cluster lies in a ball of radius at most L − 1, which bounds its diameter."""
    for cluster in clusters:
        for u, v in combinations(cluster, 2):
            if _exceeds_detour(problem.distance(u, v), 2 * (bound - 1), _ONE_TRIANGLE):
                message = f"a cluster's diameter exceeds 2(L − 1) at L = {bound}"
                raise InvariantViolation("§6.2", message, (u, v))


def _exceeds_detour(direct: int, detour: int, allowance: Fraction) -> bool:
    return direct > detour and direct > _allowing(allowance, detour)


def _allowing(allowance: Fraction, detour: float | Fraction) -> int | Fraction:
    """The longest direct distance that a detour of this length admits."""
    longest = allowance * Fraction(detour)
    return math.ceil(longest) if isinstance(detour, int) else longest


def _common_denominator(values: Iterable[float | Fraction]) -> int:
    return math.lcm(*{Fraction(value).denominator for value in values})


def _graph_distances(size: int, edges: Edges) -> Iterator[tuple[int, int, Fraction | None]]:
    """(u, v, d_G) for all u < v, by Dijkstra's algorithm on integers. None if there is no path."""
    units = _common_denominator(length for _, _, length in edges)
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for u, v, length in edges:
        whole = int(Fraction(length) * units)
        neighbours[u].append((v, whole))
        neighbours[v].append((u, whole))
    for source in range(size):
        best = _shortest_paths(neighbours, source)
        for v in range(source + 1, size):
            yield source, v, Fraction(best[v], units) if v in best else None


def _shortest_paths(neighbours: list[list[tuple[int, int]]], source: int) -> dict[int, int]:
    best, queue = {source: 0}, [(0, source)]
    while queue:
        path, u = heapq.heappop(queue)
        if path > best[u]:
            continue
        for v, length in neighbours[u]:
            if v not in best or path + length < best[v]:
                best[v] = path + length
                heapq.heappush(queue, (best[v], v))
    return best


def _tree_distances(size: int, hst: Hst) -> dict[tuple[int, int], Fraction]:
    """d_H(u, v) for all u < v: the label of the node at which their subtrees merge."""
    leaves = [[node] if node < size else [] for node in range(len(hst.parents))]
    distances = {}
    for node, parent in enumerate(hst.parents):
        if parent is not None:
            for u, v in product(leaves[node], leaves[parent]):
                distances[min(u, v), max(u, v)] = hst.labels[parent]
            leaves[parent] += leaves[node]
    return distances


def _meet(left: dict[int, int], right: dict[int, int], label: int) -> dict[int, int]:
    """The table of a node. Surpluses of opposite colours pair off: no later meeting is cheaper."""
    table: dict[int, int] = {}
    for (i, first), (j, second) in product(left.items(), right.items()):
        cost = first + second + label * ((abs(i) + abs(j) - abs(i + j)) // 2)
        table[i + j] = min(cost, table.get(i + j, cost))
    return table
