"""The clusters of the split tree as linked nodes, so that §5 can move up and down the tree."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from prismatch.split_tree.tree import SplitTree


@dataclass(eq=False)
class ClusterNode:
    """A cluster of the given level, merged with the clusters below it that hold the same points.

    Ascend would only merge subclusters on its way up through those. Without them every inner node
    has at least two children, so there are fewer than 2n nodes.
    """

    level: int
    parent: "ClusterNode | None" = field(repr=False)
    children: list["ClusterNode"] = field(default_factory=list, repr=False)

    def up_to_root(self) -> Iterator["ClusterNode"]:
        node: ClusterNode | None = self
        while node is not None:
            yield node
            node = node.parent


def link_clusters(tree: SplitTree) -> tuple[ClusterNode, dict[int, ClusterNode]]:
    """Build the nodes, and return the root and each point's leaf. O(nδ) time for tree height δ."""
    root = ClusterNode(tree.height, None)
    leaf_of: dict[int, ClusterNode] = {}
    pending = [(root, list(range(len(tree.representatives[0]))))]
    while pending:
        node, points = pending.pop()
        for level in reversed(range(node.level)):
            parts = defaultdict(list)
            for point in points:
                parts[tree.representatives[level][point]].append(point)
            if len(parts) > 1:
                node.children = [ClusterNode(level, node) for _ in parts]
                pending += zip(node.children, parts.values(), strict=True)
                break
        else:
            leaf_of.update(dict.fromkeys(points, node))
    return root, leaf_of
