"""The data structure of §5, compared with brute force on the points of each cluster."""

from collections import defaultdict
from itertools import product

from prismatch.compressed.clusters import ClusterNode
from prismatch.compressed.compressed_graph import Summary
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.compressed.subclusters import External, State, Subcluster
from prismatch.invariants.definitions import Arcs, Definitions, Mates
from prismatch.invariants.referee import Referee
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.problem.errors import InvariantViolation

Members = dict[Subcluster, list[int]]


class StructureChecks:
    """Checks the data structure before each search, against the matching that `Referee` keeps."""

    def __init__(self, referee: Referee) -> None:
        self.referee = referee
        self.definitions = referee.definitions
        self._verified: dict[ClusterNode, tuple[object, Members]] = {}

    def check(self, search: CompressedSearch) -> None:
        arcs = directed_graph(self.definitions, self.referee.mate, self.referee.theta)
        for layer in search.layers:
            self.check_layer(layer, arcs)
        check_against_explicit_search(search)

    def check_layer(self, layer: LayerStructure, arcs: Arcs) -> None:
        """Check the clusters bottom-up, except those whose summary and mates are unchanged."""
        inside = defaultdict(list)
        for point, leaf in layer.leaf_of.items():
            for cluster in leaf.up_to_root():
                inside[cluster].append(layer.instance.layer * self.definitions.n + point)
        for cluster in sorted(inside, key=lambda cluster: cluster.level):
            summary, vertices = layer.summaries[cluster], inside[cluster]
            state = summary, [self.referee.mate[v] for v in vertices]
            if cluster not in self._verified or self._verified[cluster][0] != state:
                members = subclusters(self.definitions, self.referee.mate, vertices, cluster.level)
                children = [self._verified[child][1] for child in cluster.children]
                check_witnesses(self.definitions, summary, members)
                check_unions(members, children)
                check_uniform_edges(arcs, children or [{y: vs} for y, vs in members.items()])
                check_psi(self.definitions, arcs, summary, members)
                self._verified[cluster] = state, members


def directed_graph(definitions: Definitions, mate: Mates, theta: int) -> Arcs:
    """The geometric edges, directed as in §5. Φ is an edge's adjusted cost.

    A local edge runs from red to blue with weight -Φ, and any other from blue to red with weight Φ.
    """
    arcs = definitions.geometric_arcs(mate, theta)
    for blue, red in definitions.local_edges(mate):
        arcs[red][blue] = -arcs[blue].pop(red)
    return arcs


def subclusters(definitions: Definitions, mate: Mates, vertices: list[int], level: int) -> Members:
    """The subclusters of §5.1, for the cluster of this level that has these vertices."""
    n, rows, omega = definitions.n, definitions.representatives, definitions.omega
    members: Members = defaultdict(list)
    for v in vertices:
        is_blue, partner = v in definitions.blue_vertices, mate[v]
        refined = rows[max(0, level - omega)][v % n]
        if partner is None:
            members[Subcluster(is_blue, "free", refined)].append(v)
        elif partner in vertices:
            members[Subcluster(is_blue, "internal", refined)].append(v)
        elif partner != definitions.mirror(v):
            ancestor = sum(row[v % n] != row[partner % n] for row in rows)
            external = External(ancestor, rows[max(0, ancestor - 1 - omega)][partner % n])
            members[Subcluster(is_blue, "boundary", refined, external)].append(v)
        elif not is_blue:
            members[Subcluster(is_blue, "link-matched", refined)].append(v)
    return members


def check_witnesses(definitions: Definitions, summary: Summary, members: Members) -> None:
    """Check that exactly the non-empty subclusters are stored, each with the right witnesses."""
    if wrong := summary.subclusters.keys() ^ members.keys():
        message = "the stored subclusters are not the non-empty ones"
        raise InvariantViolation("§5.1 (subclusters)", message, sorted(wrong, key=repr))
    for subcluster, (cheapest, dearest) in summary.subclusters.items():
        penalty = {v: definitions.problem.penalties[v % definitions.n] for v in members[subcluster]}
        extremes = min(penalty.values()), max(penalty.values())
        if (penalty.get(cheapest), penalty.get(dearest)) != extremes:
            message = f"{subcluster} has the wrong witnesses"
            raise InvariantViolation("§5.2 (witnesses)", message, (cheapest, dearest))


def check_unions(members: Members, children: list[Members]) -> None:
    """Check that each subcluster of a child lies in one subcluster of the parent."""
    owner = {v: subcluster for subcluster, vertices in members.items() for v in vertices}
    for part in (vertices for child in children for vertices in child.values()):
        if len({owner[v] for v in part}) > 1:
            message = "a child's subcluster is split in the parent"
            raise InvariantViolation("§5.1 (hierarchical consistency)", message, part)


def check_uniform_edges(arcs: Arcs, children: list[Members]) -> None:
    """Check that edges between two subclusters of different children share direction and weight."""
    parts = [(i, y, vertices) for i, child in enumerate(children) for y, vertices in child.items()]
    crowded = [part for part in parts if len(part[2]) > 1]
    for (i, x, first), (j, y, second) in product(crowded, parts):
        if i != j and x.is_blue != y.is_blue:
            edges = {(arcs[u].get(v), arcs[v].get(u)) for u, v in product(first, second)}
            if len(edges) > 1:
                message = "the edges between two subclusters differ"
                raise InvariantViolation("§5.1 (uniform edges)", message, (first, second))


def check_psi(definitions: Definitions, arcs: Arcs, summary: Summary, members: Members) -> None:
    """Check that the summary stores exactly the shortest paths inside the cluster (ψ)."""
    vertices = {v for part in members.values() for v in part}
    inside = {u: {v: w for v, w in arcs[u].items() if v in vertices} for u in vertices}
    entries = {(True, "free"), (False, "internal"), (True, "boundary")}
    exits = {y: part for y, part in members.items() if (y.is_blue, y.status) not in entries}
    expected = {
        (x, state): value
        for x in members.keys() - exits.keys()
        for state, value in _values(definitions, shortest_distances(inside, members[x]), exits)
    }
    stored = {
        (x, state): route.weight // (definitions.n + 1)
        for x, routes in summary.psi.items()
        for state, route in routes.items()
    }
    if stored != expected:
        key = min((k for k in stored | expected if stored.get(k) != expected.get(k)), key=repr)
        message = f"{stored.get(key)} is stored, and the shortest path has {expected.get(key)}"
        raise InvariantViolation("§5.2 (ψ)", message, key)


def _values(
    definitions: Definitions, distance: dict[int, int], exits: Members
) -> list[tuple[State, int]]:
    values = []
    for y, part in exits.items():
        if reached := [v for v in part if v in distance]:
            values.append((State(y), min(distance[v] for v in reached)))
            if y.is_blue or y.status == "link-matched":
                unit = definitions.unit if y.is_blue else -definitions.unit
                penalty = definitions.problem.penalties
                best = min(distance[v] + unit * penalty[v % definitions.n] for v in reached)
                values.append((State(y, crossing=True), best))
    return values


def check_against_explicit_search(search: CompressedSearch) -> None:
    """Check that the root's value, its path and the explicit search's path have one net cost."""
    matching, path = search.matching, search.cheapest_path()
    value, extracted = search.cheapest_candidate()[1].net_cost, matching.net_cost(path)
    explicit = matching.net_cost(ExplicitSearch(matching).cheapest_path())
    if not value == extracted == explicit:
        message = f"the root has {value}, its path {extracted}, and the explicit search {explicit}"
        raise InvariantViolation("Lemma 8 (minimum net cost)", message, path)
