"""Definition 18 and Lemma 19: a hierarchically well-separated tree from a graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import itemgetter
from typing import Generic

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import Length
from prismatch.spread.spanner import Edge


@dataclass(frozen=True)
class Hst:
    """An HST (Definition 18). Leaf v is point v, and a node's number is less than its parent's.

    The definition reserves label 0 for leaves. Here an inner node has it too if all its points are
    at one location.
    """

    parents: tuple[int | None, ...]
    labels: tuple[Fraction, ...]

    def distance(self, u: int, v: int) -> Fraction:
        """The distance d_H: the lowest common ancestor's label, in time linear in the depth."""
        while u != v and (parent := self.parents[min(u, v)]) is not None:
            u, v = parent, max(u, v)
        return self.labels[u]

    def edge_weights(self) -> list[Fraction]:
        """The length of the edge above each node (0 at the root), so that paths sum to `distance`.

        A path between leaves climbs from label 0 and descends again, so an edge weighs half the
        difference between its two labels.
        """
        return [
            Fraction(0) if parent is None else (self.labels[parent] - label) / 2
            for parent, label in zip(self.parents, self.labels, strict=True)
        ]


@dataclass(frozen=True)
class HstBuilt(Event, Generic[Length]):
    size: int
    edges: Sequence[Edge[Length]]
    hst: Hst


def graph_to_hst(size: int, edges: Sequence[Edge[Length]], observer: Observer = ignore) -> Hst:
    """Lemma 19: a binary HST that stretches a graph's distances by a factor from 1 to n − 1.

    The graph must be connected, with the vertices 0..size-1. Each merge of Kruskal's algorithm is a
    node. If an edge of length w makes a component of k points, the label is (k − 1) w: no path in
    its spanning tree is longer, and every path between its two halves has an edge of at least w.
    For m edges this takes O(m log m) time.

    >>> hst = graph_to_hst(3, [(0, 1, 1), (1, 2, 5)])
    >>> hst.parents, int(hst.distance(0, 1)), int(hst.distance(0, 2))
    ((3, 3, 4, 4, None), 1, 10)
    """
    parents: list[int | None] = [None] * size
    labels, counts, above = [Fraction(0)] * size, [1] * size, list(range(size))
    for u, v, length in sorted(edges, key=itemgetter(2)):
        left, right = _top(above, u), _top(above, v)
        if left != right:
            parents[left] = parents[right] = above[left] = above[right] = len(parents)
            above.append(len(parents))
            parents.append(None)
            counts.append(counts[left] + counts[right])
            labels.append((counts[-1] - 1) * Fraction(length))
    if (components := parents.count(None)) > 1:
        raise ValueError(f"an HST needs a connected graph, not one of {components} components")
    hst = Hst(tuple(parents), tuple(labels))
    observer(HstBuilt(size, edges, hst))
    return hst


def _top(above: list[int], node: int) -> int:
    """The root of the node's tree so far, halving the path on the way."""
    while above[node] != node:
        above[node] = above[above[node]]
        node = above[node]
    return node
