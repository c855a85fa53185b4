"""Exact matching with penalties on any weighted tree (Appendix A), with a certificate."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance, Penalty
from prismatch.problem.integers import as_integers, rounded_down
from prismatch.problem.result import Result
from prismatch.problem.values import MAX_MAGNITUDE, as_float, as_list, point_error, show
from prismatch.tree_matching.duals import optimal_duals
from prismatch.tree_matching.dynamic_program import TreePoint, match_on_tree


def match_tree(
    edges: Iterable[tuple[Hashable, Hashable, float]],
    red: Iterable[Hashable],
    blue: Iterable[Hashable],
    red_penalty: Penalty,
    blue_penalty: Penalty,
) -> Result:
    """The optimum when distances run along a tree, by Appendix A.

    - `edges`: a list of (node, node, length), where a node is any hashable value and a length is at
      least 0. A tree without edges is one node.
    - `red`, `blue`: the node of each point. Any node may hold any number of points.
    - `red_penalty`, `blue_penalty`: as in `Instance`.

    The arithmetic is exact, in integers. Only the final cost is rounded, to the nearest float, and
    the duals are rounded down. It takes O(n log² n + m log n) time for n points and m nodes.

    Raises `InputError` if the edges are not one tree or a point is not at a node, and
    `InfeasibleError` if the points that must be matched outnumber the other colour.

    >>> result = match_tree([("a", "b", 1.5), ("b", "c", 2)], ["a", "c"], ["b"], 3, math.inf)
    >>> result.pairs, result.unmatched_red, result.cost, result.lower_bound
    ([(0, 0)], [1], 4.5, 4.5)
    """
    red, blue = as_list(red, "the red points"), as_list(blue, "the blue points")
    tree = _Tree(edges, red + blue)
    nodes = tree.locate(red, "red") + tree.locate(blue, "blue")
    # Penalties and feasibility do not depend on where the points are.
    stand_in = Instance([0.0] * len(red), [0.0] * len(blue), red_penalty, blue_penalty)
    stand_in.require_feasible()
    scale, weights, penalties = _scaled(tree.lengths, stand_in.red_penalty + stand_in.blue_penalty)
    points = [TreePoint(node, i < len(red), penalties[i]) for i, node in enumerate(nodes)]
    cost, pairs = match_on_tree(tree.parents, weights, points)
    matched = {point for pair in pairs for point in pair}
    duals = [rounded_down(y, scale) for y in optimal_duals(tree.parents, weights, points, matched)]
    return Result(
        pairs=[(r, b - len(red)) for r, b in pairs],
        unmatched_red=[r for r in range(len(red)) if r not in matched],
        unmatched_blue=[b for b in range(len(blue)) if b + len(red) not in matched],
        cost=cost / scale,
        lower_bound=math.fsum(duals),
        red_duals=duals[: len(red)],
        blue_duals=duals[len(red) :],
    )


class _Tree:
    """The caller's tree, its nodes numbered so that each comes after its parent."""

    def __init__(self, edges: Any, occupied: list[Any]) -> None:
        if hasattr(edges, "itertuples"):  # as one array, a frame's integer nodes would be rounded
            edges = edges.itertuples(index=False, name=None)
        self._neighbours: dict[Hashable, list[tuple[Hashable, float, int]]] = {}
        for index, edge in enumerate(as_list(edges, "the edges")):
            u, v, length = _read_edge(edge, index)
            self._neighbours.setdefault(u, []).append((v, length, index))
            self._neighbours.setdefault(v, []).append((u, length, index))
        if not self._neighbours:
            self._neighbours[occupied[0] if occupied and _is_node(occupied[0]) else None] = []
        self.parents: list[int | None] = [None]
        self.lengths = [0.0]
        self._number: dict[Hashable, int] = {}
        self._descend(next(iter(self._neighbours)))

    def locate(self, nodes: list[Any], colour: str) -> list[int]:
        """The numbers of the nodes at which the points of one colour are."""
        for index, node in enumerate(nodes):
            if not _is_node(node) or node not in self._number:
                raise point_error(colour, index, f"is at {show(node)}: not a node of the tree")
        return [self._number[node] for node in nodes]

    def _descend(self, root: Hashable) -> None:
        self._number[root] = 0
        queue = [(root, -1)]
        for parent, (node, edge_above) in enumerate(queue):
            for child, length, edge in self._neighbours[node]:
                if edge == edge_above:
                    continue
                if child in self._number:
                    raise InputError(
                        f"the edges are not a tree: edge {edge}, between {show(node)} and "
                        f"{show(child)}, is on a cycle (give each edge once, in one direction)"
                    )
                self._number[child] = len(queue)
                queue.append((child, edge))
                self.parents.append(parent)
                self.lengths.append(length)
        if apart := [node for node in self._neighbours if node not in self._number]:
            raise InputError(
                f"the edges are not one tree: no path joins {show(root)} and {show(apart[0])}"
            )


def _read_edge(edge: Any, index: int) -> tuple[Hashable, Hashable, float]:
    parts = edge if type(edge) is tuple else as_list(edge, f"edge {index}")
    if len(parts) != 3:
        raise InputError(f"edge {index} is {show(edge)}: give two nodes and a length")
    u, v, given = parts
    for node in u, v:
        if not _is_node(node):
            raise InputError(f"edge {index} ends at {show(node)}: a node is hashable and not NaN")
    if not 0 <= (length := as_float(given)) <= MAX_MAGNITUDE:
        raise InputError(
            f"edge {index} has length {show(given)}: not a number between 0 and {MAX_MAGNITUDE:g}"
        )
    return u, v, length


def _is_node(value: object) -> bool:
    """Whether `value` can be a dictionary key: it is hashable and, unlike NaN, equals itself."""
    try:
        hash(value)
        return bool(value == value)
    except TypeError:
        return False


def _scaled(
    lengths: Sequence[float], penalties: Sequence[float]
) -> tuple[int, list[int], list[int]]:
    """Return a power of two that makes the numbers whole, and both lists multiplied by it.

    An infinite penalty becomes a big-M value: more than the cost of any matching that pays none.
    """
    whole, scale = as_integers([*lengths, *(0.0 if p == math.inf else p for p in penalties)])
    weights, finite = whole[: len(lengths)], whole[len(lengths) :]
    big_m = len(penalties) * sum(weights) + sum(finite) + 1
    scaled = [big_m if p == math.inf else w for p, w in zip(penalties, finite, strict=True)]
    return scale, weights, scaled
