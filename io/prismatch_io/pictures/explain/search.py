"""The page's steps for the paper's search (§5): Ascend, subclusters, a graph and ExtractPath."""

from collections.abc import Container
from dataclasses import replace
from itertools import pairwise

from prismatch.compressed.clusters import ClusterNode
from prismatch.compressed.compressed_graph import Summary
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.events import Event
from prismatch.prism.augmenting import RunFinished, Searching, match_prism
from prismatch_io.pictures.explain.layer import Call, LayerReader
from prismatch_io.pictures.explain.part import Part
from prismatch_io.pictures.explain.step import (
    Arc,
    Cell,
    Graph,
    GraphNode,
    Listing,
    Step,
    counted,
    number,
)

ASCEND = (
    "For each cluster, Ascend stores the subclusters with their witnesses, and ψ: the weights of "
    "the cheapest paths through the cluster. It computes them from what the children store, "
    "without looking at the points. Each layer has its own copy. The table counts the upper one."
)
SUBCLUSTERS = (
    "A subcluster is a set of points that a path from outside cannot tell apart. They share a "
    "colour, a small cluster ω levels down, and a status: free, matched inside the cluster "
    "(internal), matched to one small cluster outside it (boundary), or link-matched. Only two "
    "witnesses are stored: the members of least and of greatest penalty. A link-matched blue is "
    "in no subcluster, as no path reaches it."
)
NODES = (
    "Its nodes are the subclusters of the cluster's children, each with the status that it has in "
    "its child. Each box is one child. A leaf has no child, and uses its own subclusters."
)
EDGES = (
    "A bridge stands for all edges between two subclusters: local ones lead from red to blue and "
    "count negatively, and the others lead from blue to red. An interior edge stands for a "
    "cheapest path inside one child. A path that ends at a node with ⁺ or ⁻ goes on through a "
    "link, and adds or subtracts a {}penalty."
)
PSI = (
    "ψ is the weight of a cheapest path from each subcluster where a path can enter the cluster "
    "to each where it can leave. These values become the interior edges of the parent's graph."
)
EXTRACT = (
    "ExtractPath starts at the root and reads the path that is stored with a value of ψ. It hands "
    "each interior edge (⇒) to the child that the edge lies in. At a bridge (→) any member of a "
    "subcluster will do, so it takes a witness."
)


def structure_steps(part: Part) -> dict[int, list[Step]]:
    """Map each size of the matching to the steps that show the search at that size.

    The result is empty unless the run used the paper's search. The run is repeated to collect the
    steps, and takes the same paths because it makes no random choices. Recording every run until
    the best is known would take far more memory.
    """
    steps: dict[int, list[Step]] = {}
    known: set[Summary] = set()
    upper: LayerStructure

    def observe(event: Event) -> None:
        nonlocal upper
        match event:
            case Searching(matching, CompressedSearch() as search):
                upper = search.layers[0]
                steps[matching.size] = [_ascend(part, upper, known), *_Search(part, search).steps()]
                known.update(upper.summaries.values())
            case RunFinished(matching):
                steps[matching.size] = [_ascend(part, upper, known)]

    if part.run.search_type is CompressedSearch:
        match_prism(part.run.graph, part.run.theta, CompressedSearch, observer=observe)
    return steps


def _ascend(part: Part, layer: LayerStructure, known: set[Summary]) -> Step:
    """The step that shows which clusters Ascend has recomputed.

    `known` holds the clusters' earlier summaries. Summaries are immutable, so a cluster was
    recomputed if its summary is not in `known`.
    """
    reader, matching = LayerReader(layer, part.name), layer.instance.matching
    fresh = {c: summary for c, summary in layer.summaries.items() if summary not in known}
    rows = [["Cluster", "Subclusters", "Values of ψ"]]
    for cluster in sorted(fresh, key=lambda cluster: cluster.level):
        sizes = len(fresh[cluster].subclusters), sum(map(len, fresh[cluster].psi.values()))
        rows.append([reader.cluster_name(cluster), *map(str, sizes)])
    clusters = counted(len(layer.summaries), "cluster")
    title, why = f"builds {clusters}", "At first every cluster is summarized, lowest first."
    if matching.size:
        title = f"recomputes {len(fresh)} of {clusters}"
        why = (
            "Only the points of the last path have new partners, so only the clusters that "
            "hold them are summarized again, lowest first."
        )
    return replace(
        part.step(matching, "Structure", f"Ascend {title}", "§5.3", [why, ASCEND], [], "tree"),
        cells=_cells(part, reader, fresh),
        listings=[Listing("Clusters computed, in order", rows)],
        legend={"marked": "computed by Ascend"},
    )


def _cells(part: Part, reader: LayerReader, marked: Container[ClusterNode]) -> list[Cell]:
    """A `Cell` for each cluster, for the picture of the tree. Those in `marked` are highlighted."""
    return [
        Cell(len(list(c.up_to_root())) - 1, c.level, list(map(part.point, vertices)), c in marked)
        for c, vertices in reader.inside.items()
    ]


class _Search:
    """The steps of one search.

    They show the lowest cluster that contains the whole path. If the path is a single link, they
    show the root.
    """

    def __init__(self, part: Part, search: CompressedSearch) -> None:
        self.part, self.matching = part, search.matching
        self.layer, self.candidate = search.cheapest_candidate()
        self.reader = LayerReader(self.layer, part.name)
        _, source, end = self.candidate
        self.calls = list(self.reader.calls(self.layer.root, source, end)) if end else []
        self.call = next(filter(_has_bridge, self.calls), None)
        self.cluster = self.call.cluster if self.call else self.layer.root
        self.summary = self.layer.summaries[self.cluster]
        self.members = self.reader.members(self.cluster)

    def steps(self) -> list[Step]:
        return [self._subclusters(), self._graph(), self._extraction()]

    def _step(self, what: str, statement: str, text: list[str], checks: list[str]) -> Step:
        title = f"Search for path {self.matching.size + 1}: {what}"
        return self.part.step(self.matching, "Structure", title, statement, text, checks, "tree")

    def _subclusters(self) -> Step:
        cluster = self.reader.cluster_name(self.cluster)
        reason = "the lowest that contains the whole path" if self.call else "the root"
        layer = ("upper layer", "lower layer, where the colours are swapped")
        text = [
            f"The next path starts in the {layer[self.layer.instance.layer]}. It comes from the "
            f"cluster {cluster}, which is {reason}.",
            SUBCLUSTERS,
        ]
        rows = [["Members", "Status", "Least penalty", "Greatest penalty"]]
        for subcluster, vertices in self.members.items():
            status = f"{subcluster.status} {'blue' if subcluster.is_blue else 'red'}"
            witnesses = map(self.part.name, self.summary.subclusters[subcluster])
            rows.append([self.reader.listed(vertices, len(vertices)), status, *witnesses])
        checks = ["The subclusters and their witnesses are as defined (§5.1, §5.2)"]
        return replace(
            self._step(counted(len(self.members), "subcluster"), "§5.1", text, checks),
            groups=[list(map(self.part.point, vertices)) for vertices in self.members.values()],
            cells=_cells(self.part, self.reader, [self.cluster]),
            listings=[Listing("Subclusters and their witnesses", rows)],
            legend={"group": "a subcluster", "marked": "the cluster that gave the path"},
        )

    def _drawn_graph(self) -> Graph:
        """The cluster's compressed graph, with the search's path through it."""
        graph, nodes = self.summary.graph, []
        children = list(dict.fromkeys(node.child for node in graph.nodes))
        names = self.reader.node_names(self.cluster, graph.nodes)
        for node, name in zip(graph.nodes, names, strict=True):
            status = "link-crossing" if node.state.crossing else node.state.subcluster.status
            witness, child = self.part.point(node.witness), children.index(node.child)
            nodes.append(GraphNode(name, status, node.state.subcluster.is_blue, witness, child))
        arcs = [
            Arc(i, j, graph.nodes[i].shares_child(graph.nodes[j]), self._value(weight))
            for i, edges in enumerate(graph.edges)
            for j, weight in edges.items()
        ]
        index = {(arc.tail, arc.head): i for i, arc in enumerate(arcs)}
        path = [graph.number[node.state] for node in self.call.nodes] if self.call else []
        return Graph(nodes, arcs, [index[pair] for pair in pairwise(path)])

    def _graph(self) -> Step:
        graph, head = self._drawn_graph(), ["Edge", "Kind", "Weight"]
        edges, table = [], []
        for arc in graph.arcs:
            ends = f"{graph.nodes[arc.tail].label} → {graph.nodes[arc.head].label}"
            edges.append([ends, "interior" if arc.interior else "bridge", arc.weight])
        if self.call:
            rows = [[str(i), *edges[arc]] for i, arc in enumerate(graph.path, start=1)]
            table = [["#", *head], *rows, ["", "Its value of ψ", "", self._value(self.call.weight)]]
        psi = [["Entry", "Exit", "ψ"]]
        psi += [[*ends, self._value(weight)] for ends, weight in self.reader.psi(self.cluster)]
        text = [
            f"This is the graph of {self.reader.cluster_name(self.cluster)}. {NODES}",
            EDGES.format("shifted " * self.part.shifted),
            PSI,
        ]
        checks = ["Every value of ψ is that of a shortest path among the points (§5.2)"]
        return replace(
            self._step("the compressed graph", "§5.2", text, checks),
            view="graph",
            graph=graph,
            table=table,
            listings=[Listing("All values of ψ", psi), Listing("All edges", [head, *edges])],
        )

    def _extraction(self) -> Step:
        directed = self.layer.directed_path(self.candidate)
        rows = [["Cluster", "Path in its graph", "ψ"]]
        rows += [
            [self.reader.cluster_name(call.cluster), self._unfolded(call), self._value(call.weight)]
            for call in self.calls
        ]
        found = " → ".join(map(self.part.name, directed))
        cost = number(self.part.length(self.candidate.net_cost))
        text = [f"The cheapest path is just the link of the free point {found}."]
        if self.candidate.end:
            ending = "It ends at a free point"
            if self.candidate.end.crossing:
                ending = "It crosses the link there and returns along its mirror image, doubling ψ"
            text = [EXTRACT, f"The directed path is {found}. {ending}."]
        text[-1] += f" Its net cost is {cost}{', under the shifted penalties' * self.part.shifted}."
        route = [self.part.edge(self.matching, u, v) for u, v in pairwise(directed)]
        if any(edge.kind == "local" and not edge.matched for edge in route):
            text.append(
                "To make the path alternate, each unmatched local edge is replaced by three edges "
                "of its class, through the partners of its ends (Lemma 16)."
            )
        checks = ["The path has the root's value, and no path is cheaper (Lemma 8)"]
        return replace(
            self._step("ExtractPath", "§5.3, Lemma 16", text, checks),
            route=route,
            cells=_cells(self.part, self.reader, [call.cluster for call in self.calls]),
            listings=[Listing("Calls of ExtractPath", rows)],
            legend={"marked": "visited by ExtractPath"},
        )

    def _value(self, weight: int) -> str:
        return number(self.part.length(self.layer.instance.net_cost(weight)))

    def _unfolded(self, call: Call) -> str:
        arrows = ["", *(" ⇒ " if u.shares_child(v) else " → " for u, v in pairwise(call.nodes))]
        names = self.reader.node_names(call.cluster, call.nodes)
        return "".join(arrow + name for arrow, name in zip(arrows, names, strict=True))


def _has_bridge(call: Call) -> bool:
    return not all(u.shares_child(v) for u, v in pairwise(call.nodes))
