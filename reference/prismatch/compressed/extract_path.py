"""§5.3: ExtractPath, which turns a stored shortest-path weight back into a directed path."""

from prismatch.compressed.compressed_graph import Node, Summary
from prismatch.compressed.subclusters import State, Subcluster
from prismatch.prism.graph import Vertex


def extract_path(summary: Summary, entry: Subcluster, end: State) -> list[Vertex]:
    """The vertices of the shortest directed path inside the cluster from `entry` to `end`.

    Each interior edge is expanded by a recursive call on its child, which also chooses the edge's
    last vertex: the stored witness need not end a shortest path. A node that is on no interior edge
    is replaced by its witness, since bridges cost the same from all of the node's vertices. Each
    vertex takes O(δ) time, where δ is the tree's height.
    """
    nodes = compressed_path(summary, entry, end)[::-1]
    path = []
    while nodes:
        node = nodes.pop()
        if nodes and node.child is not None and node.shares_child(nodes[-1]):
            path += extract_path(node.child, node.state.subcluster, nodes.pop().state)
        else:
            path.append(node.witness)
    return path


def compressed_path(summary: Summary, entry: Subcluster, end: State) -> list[Node]:
    """The shortest path from `entry` to `end` in the compressed graph, as Ascend stored it."""
    predecessor = summary.predecessors[entry]
    backwards = [summary.psi[entry][end].last]
    while backwards[-1] in predecessor:
        backwards.append(predecessor[backwards[-1]])
    return [summary.graph.nodes[node] for node in reversed(backwards)]
