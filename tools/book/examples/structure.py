"""The running example of §5: seven points on a line, just before the fourth search."""

from itertools import pairwise, product

from prismatch.compressed.clusters import ClusterNode
from prismatch.compressed.compressed_graph import Node
from prismatch.compressed.directed_graph import to_alternating_path
from prismatch.compressed.search import CompressedSearch
from prismatch.compressed.subclusters import State
from prismatch.prism.augmenting import symmetric_phases
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_io.pictures.explain.layer import LayerReader
from prismatch_proofs.case import Case, Point
from tools.book.examples import drawing
from tools.book.examples.drawing import Example, Panel, Picture, Place, between, number, require
from tools.pages import markdown_table

NAMES = "r1", "r2", "r3", "r4", "b1", "b2", "b3"
R1, R2, R3, R4, B1, B2, B3 = POINTS = range(len(NAMES))
CASE = Case(
    (Point((16,), 50), Point((17,), 30), Point((36,), 60), Point((52,), 3)),
    (Point((24,), 40), Point((25,), 15), Point((2,), 60)),
    omega=2,  # with this ω, a tick is a length of 1
    theta=1,
)
EXAMPLE = Example(NAMES, CASE)
GRAPH, PENALTIES = EXAMPLE.graph, EXAMPLE.graph.problem.penalties
FROM_LEFT = sorted(POINTS, key=EXAMPLE.positions.__getitem__)
CLUSTERS = {
    "root": FROM_LEFT,
    "A": [B3, R1, R2, B1, B2],
    "B": [R3, R4],
    "C": [R1, R2, B1, B2],
    "D": [R1, R2],
    "E": [B1, B2],
}
"""The points of each cluster that has several children."""

# The positions of vertices and nodes in three figures: the paths of Lemma 16, the subclusters, and
# the compressed graph.
PATH_PLACES = {B3: (0, 0.5), R1: (2, 1), R2: (2, 0), B1: (4, 1), B2: (4, 0)}
COLUMNS = {B3: 0, R1: 1.25, R2: 1.85, B1: 3.1, B2: 3.7, R3: 4.95, R4: 6.05}
PLACES = {"{b3}": (0, 0.5), "{r1, r2}": (2.1, 0.5), "{b1, b2}": (4.6, 1), "{b1, b2}⁺": (4.6, 0)}


def _after_paths(count: int) -> CompressedSearch:
    """The data structure after it has found this many paths."""
    search = CompressedSearch(PrismMatching(GRAPH, CASE.theta))
    for _ in range(count):
        _augment(search)
    return search


def _augment(search: CompressedSearch) -> None:
    found = search.cheapest_path()
    for phase in symmetric_phases(GRAPH, found):
        search.matching.augment(phase)
    search.update(found)


def _name(cluster: ClusterNode, reader: LayerReader) -> str:
    """The page's name for a cluster. A leaf has the name of its point."""
    points = sorted(reader.inside[cluster], key=FROM_LEFT.index)
    return next((name for name in CLUSTERS if CLUSTERS[name] == points), NAMES[points[0]])


SEARCH = _after_paths(3)
MATCHING, (LAYER, BEST) = SEARCH.matching, SEARCH.cheapest_candidate()
READER, DIRECTED = LayerReader(LAYER, NAMES.__getitem__), LAYER.directed_path(BEST)
NAMED = {_name(cluster, READER): cluster for cluster in LAYER.summaries}
MATES = [B1, B2, None, GRAPH.mirror(R4), R1, R2, None]
require(MATCHING.mate[: len(POINTS)] == MATES, "two pairs and r4's link are matched")
require(CLUSTERS.keys() <= NAMED.keys(), "the tree has the named clusters")
require(DIRECTED == (B3, R1, B2), "the shortest directed path is b3, r1, b2")


def instance() -> str:
    rows = []
    for point in FROM_LEFT:
        mate = MATCHING.mate[point]
        state = "free" if mate is None else f"matched to {EXAMPLE.spelled([mate])}"
        rows.append((NAMES[point], EXAMPLE.positions[point], PENALTIES[point], state))
    return markdown_table(("Point", "Position", "Penalty", "Now"), rows)


def _conversion() -> dict[str, tuple[Path, list[int]]]:
    """The directed path and its alternating path (Lemma 16), each with its edges' net costs."""
    path = to_alternating_path(MATCHING, DIRECTED)
    require(path == (B3, R1, B1, R2, B2), "one local edge becomes three")
    local = [MATCHING.is_local(*edge) for edge in product((R1, R2), (B1, B2))]
    require(all(local), "the two pairs form one class")
    edges = (sorted(edge, key=GRAPH.is_blue) for edge in pairwise(DIRECTED))
    weights = [LAYER.instance.net_cost(LAYER.instance.edge(blue, red)[1]) for red, blue in edges]
    terms = [MATCHING.net_cost(edge) for edge in pairwise(path)]
    require(sum(weights) == sum(terms), "the conversion keeps the net cost")
    return {"Directed": (DIRECTED, weights), "Alternating": (path, terms)}


def _sum(terms: list[int]) -> str:
    return f"{' + '.join(map(str, terms)).replace('+ -', '− ')} = {sum(terms)}"


def paths(picture: Picture) -> None:
    stack, at = picture.panels(2.3, 2.3, xlim=(-0.4, 4.5), ylim=(-0.35, 1.35)), PATH_PLACES
    for panel, (title, (path, terms)) in zip(stack, _conversion().items(), strict=True):
        panel.set_title(f"{title}: {_sum(terms)}")
        panel.path(at[v] for v in path)
        for (u, v), term in zip(pairwise(path), terms, strict=True):
            panel.label(between(at[u], at[v], 0.28), number(term, "+"))
        for point in at:
            EXAMPLE.draw_vertex(panel, point, at[point])
        for red, blue in product((R1, R2), (B1, B2, B3)):
            kind = "matched" if MATCHING.mate[red] == blue else "unmatched"
            tail, head = (red, blue) if LAYER.instance.edge(blue, red)[0] else (blue, red)
            panel.edge(at[tail], at[head], kind, arrow=path == DIRECTED)
    picture.key(3, matched="matched", unmatched="unmatched", path="path")


def sums() -> str:
    found, whole = _conversion(), SEARCH.cheapest_path()
    least = MATCHING.net_cost(ExplicitSearch(MATCHING).cheapest_path())
    require(MATCHING.net_cost(whole) == least, "no augmenting path is cheaper")
    half, link = sum(found["Alternating"][1]), GRAPH.link_cost(B2)
    require(half + link + half == least, "the path crosses the link of b2")
    found["Augmenting"] = whole, [half, link, half]
    rows = [
        (name, EXAMPLE.spelled(path, " → " if path == DIRECTED else ", "), _sum(terms))
        for name, (path, terms) in found.items()
    ]
    return markdown_table(("Path", "Vertices", "Weight or net cost"), rows)


def levels(picture: Picture) -> None:
    for name, told in ("D", "boundary"), ("E", "boundary"), ("C", "internal"), ("A", "internal"):
        kinds = {(y.status, len(found)) for y, found in READER.members(NAMED[name]).items()}
        require(
            kinds - {("free", 1)} == {(told, 2)}, f"{name} has {told} subclusters of two points"
        )
    (panel,) = picture.panels(5.2, xlim=(-0.55, 6.75), ylim=(2.5, 6.5))
    for name, points in CLUSTERS.items():
        y, left, right = NAMED[name].level, COLUMNS[points[0]], COLUMNS[points[-1]]
        corners = (left - 0.48, y - 0.42), (right + (0.62 if R4 in points else 0.48), y + 0.26)
        panel.box(*corners, f"{name}, level {y}")
        for subcluster, members in READER.members(NAMED[name]).items():
            start, end = COLUMNS[members[0]] - 0.3, COLUMNS[members[-1]] + 0.3
            panel.edge((start, y - 0.14), (end, y - 0.14), "accent")
            status = subcluster.status.replace("link-matched", "linked")
            panel.label(((start + end) / 2, y - 0.28), status, bbox=None)
        for point in points:
            EXAMPLE.draw_vertex(panel, point, (COLUMNS[point], y + 0.06))


def witnesses() -> str:
    members, stored, rows = READER.members(LAYER.root), LAYER.summaries[LAYER.root].subclusters, []
    require((B2, B1) in stored.values(), "b2 and b1 are the witnesses of one subcluster")
    for y in sorted(stored, key=lambda y: FROM_LEFT.index(members[y][0])):
        kind = f"{y.status}, {'entry' if y.is_entry else 'exit'}"
        names = (f"{NAMES[v]} ({PENALTIES[v]})" for v in stored[y])
        rows.append((READER.listed(members[y]), kind, *names))
    return markdown_table(("Subcluster", "Kind", "Least penalty", "Greatest penalty"), rows)


def _cost(weight: int) -> str:
    return number(LAYER.instance.net_cost(weight))


def _draw_node(panel: Panel, node: Node, name: str, at: Place) -> None:
    """Draw a node of a compressed graph. It is hollow if it stands for crossing a link."""
    panel.point(at, " ", red=not GRAPH.is_blue(node.witness), hollow=node.state.crossing)
    panel.label(at, name, (0, -21), bbox=None)


def _draw_arc(panel: Panel, start: Place, end: Place, text: str, is_interior: bool) -> None:
    panel.edge(start, end, "second" if is_interior else "accent", arrow=True)
    panel.label(between(start, end), text, (0, 12), bbox=None)


def compressed_graph(picture: Picture) -> None:
    graph = LAYER.summaries[NAMED["A"]].graph
    names = READER.node_names(NAMED["A"], graph.nodes)
    require(set(names) == set(PLACES), "the graph of A has these four nodes")
    require(sum(map(len, graph.edges)) == 3, "the graph of A has three edges")
    (panel,) = picture.panels(3.1, xlim=(-0.6, 5.4), ylim=(-0.5, 1.55))
    panel.box((-0.5, -0.45), (0.5, 1.3), "leaf b3")
    panel.box((1.45, -0.45), (5.3, 1.3), "child C")
    for tail, name, edges in zip(graph.nodes, names, graph.edges, strict=True):
        _draw_node(panel, tail, name, PLACES[name])
        for head, weight in edges.items():
            is_interior = tail.shares_child(graph.nodes[head])
            _draw_arc(panel, PLACES[name], PLACES[names[head]], _cost(weight), is_interior)
    picture.key(accent="bridge", second="interior edge")


def stored_values() -> str:
    require(not any(READER.psi(NAMED[name]) for name in "BDE"), "B, D and E store no value")
    values = {name: dict(READER.psi(NAMED[name])) for name in ("C", "A", "root")}
    rows = [
        (*pair, *(_cost(psi[pair]) if pair in psi else "" for psi in values.values()))
        for pair in dict.fromkeys(pair for stored in values.values() for pair in stored)
    ]
    return markdown_table(("From", "To", *(f"ψ at {name}" for name in values)), rows)


def arithmetic() -> str:
    at_a, at_c = (dict(READER.psi(NAMED[name])) for name in "AC")
    local, crossing = at_c["{r1, r2}", "{b1, b2}"], at_c["{r1, r2}", "{b1, b2}⁺"]
    through, penalty = at_a["{b3}", "{b1, b2}⁺"], LAYER.instance.vertex_weight(B2)
    require(local + penalty == crossing, "the crossing adds the penalty of b2")
    return (
        f"The local edges from {{r1, r2}} to {{b1, b2}} weigh {_cost(local)}. The penalty of "
        f"b2 is {_cost(penalty)}, so the edge to {{b1, b2}}⁺ weighs {_cost(crossing)}. "
        f"With the bridge of weight {_cost(through - crossing)} before it, ψ from {{b3}} to "
        f"{{b1, b2}}⁺ is {_cost(through)}."
    )


def candidates() -> str:
    members, rows = READER.members(LAYER.root), []
    for cost, source, end in sorted(LAYER.candidates(), key=lambda found: found.net_cost):
        target = "its own link" if end is None else READER.state_name(end, members)
        worked = f"2 × {cost // 2} = {cost}" if end is None or end.crossing else str(cost)
        rows.append((READER.listed(members[source]), target, worked))
    require(len(rows) == 4, "the root has one candidate of each kind")
    return markdown_table(("From", "To", "Net cost"), rows)


def unfolding(picture: Picture) -> None:
    calls = list(READER.calls(LAYER.root, BEST.source, BEST.end or State(BEST.source)))
    shape = [(_name(call.cluster, READER), len(call.nodes)) for call in calls]
    require(shape == [("root", 2), ("A", 3), ("C", 2)], "the path unfolds in the root, A and C")
    *stack, last = picture.panels(1.35, 1.35, 1.35, 1.35, xlim=(-0.6, 5.4), ylim=(-1, 0.8))
    for panel, title, (cluster, nodes, _) in zip(stack, ("the root", "A", "C"), calls, strict=True):
        panel.set_title(f"In the graph of {title}")
        graph, at = LAYER.summaries[cluster].graph, {}
        for node, name in zip(nodes, READER.node_names(cluster, nodes), strict=True):
            at[node.state] = PLACES[name][0], 0
            _draw_node(panel, node, name, at[node.state])
        for tail, head in pairwise(nodes):
            weight = _cost(graph.edges[graph.number[tail.state]][graph.number[head.state]])
            is_interior = tail.shares_child(head)
            kind = f"inside {_name(READER.owner[tail.child], READER)}" if is_interior else "bridge"
            _draw_arc(panel, at[tail.state], at[head.state], f"{kind}: {weight}", is_interior)
    last.set_title("The directed path, from the witnesses")
    places = [(PLACES[name][0], 0) for name in ("{b3}", "{r1, r2}", "{b1, b2}")]
    for point, place in zip(DIRECTED, places, strict=True):
        EXAMPLE.draw_vertex(last, point, place)
    last.path(places, "accent", arrow=True)


def update(picture: Picture) -> None:
    search = _after_paths(3)
    layer, before = search.layers[0], dict(search.layers[0].summaries)
    reader = LayerReader(layer, NAMES.__getitem__)
    _augment(search)
    kept = {_name(c, reader) for c, summary in before.items() if layer.summaries[c] is summary}
    require(kept == {"B", "r3", "r4"}, "only B and its leaves keep their summaries")
    mates = [search.matching.mate[blue] for blue in (B3, B1, B2)]
    require(mates == [R1, R2, GRAPH.mirror(B2)], "b3 takes r1, and b1 takes r2")

    def place(cluster: ClusterNode) -> Place:
        if not cluster.children:
            return FROM_LEFT.index(READER.inside[cluster][0]), 2
        return sum(place(child)[0] for child in cluster.children) / 2, cluster.level

    (panel,) = picture.panels(3.6, xlim=(-0.4, 6.4), ylim=(1.6, 6.4))
    for name, cluster in NAMED.items():
        kind = "dotted" if name in kept else "accent"
        if cluster.parent:
            panel.edge(place(cluster), place(cluster.parent), kind)
        if cluster.children:
            line = drawing.LINES[kind]
            box = {"boxstyle": "round", "fc": drawing.PAPER, "ec": line["color"], "ls": line["ls"]}
            panel.label(place(cluster), name, bbox=box | {"lw": 2})
        else:
            EXAMPLE.draw_vertex(panel, NAMES.index(name), place(cluster), hollow=name in kept)
    picture.key(accent="recomputed", dotted="kept")
