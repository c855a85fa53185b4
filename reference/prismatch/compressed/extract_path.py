"""§5.3: ExtractPath, which turns a stored value ψ back into a directed path."""

from prismatch.compressed.compressed_graph import Node, Summary
from prismatch.compressed.subclusters import State, Subcluster
from prismatch.prism.graph import Vertex


def extract_path(summary: Summary, entry: Subcluster, end: State) -> list[Vertex]:
    """The vertices of a directed path of weight ψ_A(entry, end), in O(δ) time for each.

    An interior edge is expanded inside its child. Every other node has only bridges at it, and any
    of its vertices will do, so it takes its witness. That goes for the last node as well: after an
    interior edge, the vertex that attains ψ need not be the witness of Y⁺ or Y⁻.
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
    """The path in H_A behind ψ_A(entry, end), read from the predecessors that Ascend stored."""
    predecessor = summary.predecessors[entry]
    backwards = [summary.psi[entry][end].last]
    while backwards[-1] in predecessor:
        backwards.append(predecessor[backwards[-1]])
    return [summary.graph.nodes[node] for node in reversed(backwards)]
