"""The optimum on a tree by Appendix A's dynamic program, with a plain table for each subtree."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction
from numbers import Real
from typing import Any, TypeVar, cast

from prismatch.problem.errors import InfeasibleError, InputError
from prismatch_oracle.optimum import shortage

Number = TypeVar("Number", bound=float | Fraction)

Table = dict[int, Any]
"""For each k, a subtree's least cost if k reds (or -k blues) are matched outside it.

A missing key means an infinite cost.
"""


def tree_optimum(
    edges: Iterable[tuple[Hashable, Hashable, Number]],
    red: Iterable[tuple[Hashable, Number]],
    blue: Iterable[tuple[Hashable, Number]],
) -> Number:
    """The optimum on a tree of (node, node, weight) edges, for points given as (node, penalty).

    A node may hold any number of points. The result is exact on integers and fractions, and takes
    O(n · (n + nodes)) time.

    >>> tree_optimum([("a", "b", 3)], red=[("a", 5), ("a", 1)], blue=[("b", math.inf)])
    4
    """
    sides = {"red": list(red), "blue": list(blue)}
    edges = list(edges)
    root = next((item[0] for item in (*edges, *sides["red"], *sides["blue"])), None)
    descent = _descent(edges, root)
    tables: dict[Hashable, Table] = {node: {0: 0} for node in [root, *(e[1] for e in descent)]}
    for colour, sign in ("red", 1), ("blue", -1):
        for index, (node, penalty) in enumerate(sides[colour]):
            _require_point(node in tables, node, penalty, (colour, index))
            alone = {sign: 0} if penalty == math.inf else {sign: 0, 0: penalty}
            tables[node] = _convolve(tables[node], alone)
    for parent, child, weight in reversed(descent):
        extended = {k: cost + abs(k) * weight for k, cost in tables.pop(child).items()}
        tables[parent] = _convolve(tables[parent], extended)
    if 0 not in tables[root]:
        raise _infeasible(sides, *(("red", "blue") if min(tables[root]) > 0 else ("blue", "red")))
    return cast(Number, tables[root][0])


def _convolve(first: Table, second: Table) -> Table:
    """The min-sum convolution, over all pairs of entries."""
    table: Table = {}
    for i, x in first.items():
        for j, y in second.items():
            if i + j not in table or x + y < table[i + j]:
                table[i + j] = x + y
    return table


def _descent(
    edges: list[tuple[Hashable, Hashable, Any]], root: Hashable
) -> list[tuple[Hashable, Hashable, Any]]:
    """The edges as (parent, child, weight), in top-down order."""
    neighbours = defaultdict(list)
    for index, (u, v, weight) in enumerate(edges):
        if not _is_length(weight) or weight == math.inf:
            raise InputError(f"edge {index} has weight {weight}: not a finite number, at least 0")
        neighbours[u].append((v, weight))
        neighbours[v].append((u, weight))
    descent, seen, pending = [], {root}, [root]
    while pending:
        parent = pending.pop()
        for child, weight in neighbours[parent]:
            if child not in seen:
                seen.add(child)
                pending.append(child)
                descent.append((parent, child, weight))
    if apart := [node for node in neighbours if node not in seen]:
        raise InputError(f"the edges are not a tree: no path joins {root!r} and {apart[0]!r}")
    if len(descent) < len(edges):
        raise InputError(
            f"the edges are not a tree: {len(edges)} on {len(seen)} nodes form a cycle"
        )
    return descent


def _is_length(value: Any) -> bool:
    return isinstance(value, Real) and bool(cast(Any, value) >= 0)


def _require_point(on_tree: bool, node: Hashable, penalty: Any, point: tuple[str, int]) -> None:
    name = f"{point[0]} point {point[1]}"
    if not on_tree:
        raise InputError(f"{name} is at {node!r}, which is not a node of the tree", point)
    if not _is_length(penalty):
        raise InputError(f"{name} has penalty {penalty}: not a number, at least 0", point)


def _infeasible(sides: dict[str, list[Any]], colour: str, other: str) -> InfeasibleError:
    must = [index for index, (_, penalty) in enumerate(sides[colour]) if penalty == math.inf]
    return shortage(colour, must, other, len(sides[other]))
