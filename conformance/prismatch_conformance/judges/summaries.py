"""Judge the op `summaries`, which tests the data structure of §5 after each augmentation.

The *summary* of a cluster consists of its subclusters, their witnesses, and the weights ψ of the
shortest paths between them. The judge computes all three from their definitions.
"""

import json
from collections import Counter
from typing import NamedTuple, cast, get_args

from prismatch import InvariantViolation
from prismatch.compressed.clusters import ClusterNode
from prismatch.compressed.compressed_graph import CompressedGraph, Route, Summary
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.compressed.subclusters import External, State, Status, Subcluster, Witnesses
from prismatch.invariants import compressed
from prismatch.invariants.definitions import Arcs, Definitions, augmented
from prismatch.prism.augmenting import symmetric_phases
from prismatch_conformance.judges import Judge, at
from prismatch_conformance.judges.prism import from_blue_end
from prismatch_conformance.setting import Setting, assumed_by, read_state, setting_of
from prismatch_io.formats.fields import MAX_WIDE, Field, Json
from prismatch_oracle import WrongAnswer


class Place(NamedTuple):
    """A cluster of the split tree, in one layer."""

    layer: int
    level: int
    representative: int

    def __str__(self) -> str:
        return f"layer {self.layer}, level {self.level}, cluster of {self.representative}"


class Summaries(Judge, op="summaries"):
    """Judges the summaries for a starting matching, and after each of the request's `updates`.

    An update is an augmenting path that preserves LSI and ACI, but need not be a cheapest one.
    `updates[i]` turns `matchings[i]` into `matchings[i + 1]`.
    """

    def __init__(self, request: Json) -> None:
        self.setting, field = setting_of(request), Field(request)
        self.referee = read_state(field, self.setting, "§5")
        self.definitions = self.referee.definitions
        self.updates, self.matchings = list[list[int]](), [self.referee.mate]
        for update in field["updates"].entries(0, self.definitions.n):
            with assumed_by("§5", update):
                self._play(update.integers(most=2 * self.definitions.n - 1))
        self.passed: dict[Place, tuple[object, list[int | None]]] = {}

    def _play(self, path: list[int]) -> None:
        """Augment along the path and its mirror image, which coincide if the path has a link."""
        self._check_form(path)
        for copy in path, self.definitions.image(path):
            self.referee.adopt(augmented(self.referee.mate, copy))
        self.referee.check_alternating_cycles()
        self.updates.append(path)
        self.matchings.append(self.referee.mate)

    def _check_form(self, path: list[int]) -> None:
        """Check that the path is a symmetric augmenting path, listed from its blue end."""
        self.referee.check_simple(path)
        self.referee.check_augmenting(path)
        self.referee.check_symmetric(path)

    def own_reply(self) -> Json:
        """The summaries that `prismatch.compressed` stores."""
        search = CompressedSearch(matching := self.setting.matching(self.matchings[0]))
        states = [_state_to_json(search)]
        for update in map(tuple, self.updates):
            for path in symmetric_phases(matching.graph, update):
                matching.augment(path)
            search.update(update)
            states.append(_state_to_json(search))
        return {"states": states}

    def expectation(self) -> Json:
        """The number of matchings. Their summaries are too large to store: `check` makes them."""
        return {"states": len(self.matchings)}

    def check(self, reply: Field, expected: Json) -> None:
        count = len(self.matchings)
        for index, state in enumerate(reply["states"].entries(count, count)):
            when = f"after update {index} of {count - 1}" if index else "at the start"
            self.referee.adopt(self.matchings[index])
            self._check_state(state, f"states[{index}], {when}")

    def _check_state(self, state: Field, when: str) -> None:
        """Check the clusters from the leaves up, so that an error names the lowest wrong one."""
        arcs = compressed.directed_graph(self.definitions, self.referee.mate, self.setting.theta)
        clusters: dict[Place, Field] = {}
        for field in state["clusters"].entries():
            place = _read_place(field, self.definitions)
            if clusters.setdefault(place, field) is not field:
                raise WrongAnswer(f"{when}, {place}: the cluster is listed twice")
        if missing := _required_places(self.setting) - clusters.keys():
            raise WrongAnswer(f"{when}, {min(missing)}: the cluster is missing")
        for place in sorted(clusters, key=lambda place: (place.level, place)):
            summary = _read_summary(clusters[place], place, self.definitions)
            with at(f"{when}, {place}"):
                self._check_cluster(place, summary, arcs)
        with at(when):
            self._check_path(state["path"])

    def _check_cluster(self, place: Place, summary: Summary, arcs: Arcs) -> None:
        """Check a summary, unless it has passed before and its points have kept their mates."""
        n, row = self.definitions.n, self.definitions.representatives[place.level]
        vertices = [place.layer * n + v for v in range(n) if row[v] == place.representative]
        content, mates = (summary.subclusters, summary.psi), self.referee.mate
        before = self.passed.get(place)
        self.passed[place] = content, [mates[v] for v in vertices]
        if before == self.passed[place]:
            return
        members = compressed.subclusters(self.definitions, mates, vertices, place.level)
        flaw = self._subcluster_flaw(summary, members) or self._psi_flaw(summary, members, arcs)
        if flaw:
            stale = "; the summary is stale: it is the one from before this update"
            raise WrongAnswer(flaw + stale if before and before[0] == content else flaw)

    def _subcluster_flaw(self, summary: Summary, members: compressed.Members) -> str | None:
        for y, vertices in members.items():
            if y not in summary.subclusters:
                return f"the subcluster {_shown(y)} of the vertices {vertices} is missing (§5.1)"
        for y in summary.subclusters:
            if y not in members:
                return f"{_shown(y)} is listed, but no vertex is in it (§5.1)"
        for y, witnesses in summary.subclusters.items():
            alone = Summary({y: witnesses}, {}, summary.graph, {}, 0)
            try:
                compressed.check_witnesses(self.definitions, alone, {y: members[y]})
            except InvariantViolation:
                return (
                    f"the witnesses {list(witnesses)} of {_shown(y)} are not of least and greatest "
                    f"penalty among its vertices {members[y]} (§5.2)"
                )
        return None

    def _psi_flaw(self, summary: Summary, members: compressed.Members, arcs: Arcs) -> str | None:
        try:
            compressed.check_psi(self.definitions, arcs, summary, members)
        except InvariantViolation as flaw:
            start, end = cast(tuple[Subcluster, State], flaw.witness)
            key, values = "psi_link" if end.crossing else "psi", flaw.message
            pair = f"from {_shown(start)} to {_shown(end.subcluster)}"
            return f"in {key} {pair}, {values.replace('None', 'no value')} (§5.2)"
        return None

    def _check_path(self, field: Field) -> None:
        if None not in self.referee.mate:
            if field.value is not None:
                raise WrongAnswer("the matching is perfect, so path must be null")
            return
        path = from_blue_end(self.definitions, field.integers(most=2 * self.definitions.n - 1))
        try:
            self._check_form(path)
            self.referee.check_compact(path)
            self.referee.check_cheapest(path)
        except InvariantViolation as flaw:
            reason = flaw.message.removeprefix("in phase 0, ")
            raise WrongAnswer(f"{reason}, against {flaw.statement}: {path[:40]}") from flaw


def _required_places(setting: Setting) -> set[Place]:
    """The clusters that a reply must list: the root, and each cluster that has a sibling.

    A cluster without siblings has the same points as its parent.
    """
    rows = setting.tree.representatives
    clusters = [(len(rows) - 1, rows[-1][0])]
    for level, row in enumerate(rows[:-1]):
        children = Counter(rows[level + 1][c] for c in set(row))
        clusters += [(level, c) for c in set(row) if children[rows[level + 1][c]] > 1]
    return {Place(layer, *cluster) for layer in (0, 1) for cluster in clusters}


def _read_place(cluster: Field, definitions: Definitions) -> Place:
    rows = definitions.representatives
    level, field = cluster["level"].integer(0, len(rows) - 1), cluster["representative"]
    point = field.integer(0, definitions.n - 1)
    if rows[level][point] != point:
        raise field.is_not(f"the representative of a cluster of level {level}")
    return Place(cluster["layer"].integer(0, 1), level, point)


def _read_summary(cluster: Field, place: Place, definitions: Definitions) -> Summary:
    """Read a cluster's summary. A reply has no compressed graph, so that is left empty.

    The weights are multiplied by n + 1, which is the scale that `DirectedInstance` uses.
    """
    n = definitions.n
    subclusters: dict[Subcluster, Witnesses] = {}
    for field in cluster["subclusters"].entries(0, n):
        name = _read_name(field, place, definitions)
        if name in subclusters:
            raise field.error("repeats a subcluster")
        subclusters[name] = Witnesses(*(field[k].integer(0, 2 * n - 1) for k in Witnesses._fields))
    names = list(subclusters)
    psi: dict[Subcluster, dict[State, Route]] = {name: {} for name in names}
    for key, crossing in ("psi", False), ("psi_link", True):
        ends = [State(name, crossing) for name in names]
        for triple in cluster[key].entries(0, len(names) ** 2):
            start, end, value = triple.entries(3, 3)
            routes = psi[names[start.integer(0, len(names) - 1)]]
            state = ends[end.integer(0, len(names) - 1)]
            if state in routes:
                raise triple.error("repeats a pair of subclusters")
            routes[state] = Route(value.integer(-MAX_WIDE, MAX_WIDE) * (n + 1), 0)
    return Summary(subclusters, psi, CompressedGraph(), {}, 0)


def _read_name(field: Field, place: Place, definitions: Definitions) -> Subcluster:
    is_blue = field["side"].one_of("R", "B") == "B"
    status: Status = field["status"].one_of(*get_args(Status))
    refined = field["refined"].integer(0, definitions.n - 1)
    if status != "boundary":
        return Subcluster(is_blue, status, refined)
    eta = field["external"].integer(0, definitions.n - 1)
    level = sum(row[eta] != row[place.representative] for row in definitions.representatives)
    return Subcluster(is_blue, status, refined, External(level, eta))


def _shown(subcluster: Subcluster) -> str:
    return json.dumps(_name_to_json(subcluster))


def _name_to_json(subcluster: Subcluster) -> Json:
    """The JSON that identifies a subcluster. It refers to clusters by their representatives."""
    side = "B" if subcluster.is_blue else "R"
    name = {"side": side, "status": subcluster.status, "refined": subcluster.refined}
    if subcluster.external is not None:
        name["external"] = subcluster.external.representative
    return name


def _state_to_json(search: CompressedSearch) -> Json:
    clusters = []
    for layer in search.layers:
        point_in = {node: v for v, leaf in layer.leaf_of.items() for node in leaf.up_to_root()}
        clusters += [_cluster_to_json(layer, node, v) for node, v in point_in.items()]
    path = list(search.cheapest_path()) if None in search.matching.mate else None
    return {"clusters": clusters, "path": path}


def _cluster_to_json(layer: LayerStructure, node: ClusterNode, point: int) -> Json:
    instance, summary = layer.instance, layer.summaries[node]
    index = {subcluster: i for i, subcluster in enumerate(summary.subclusters)}
    psi: Json = {"psi": [], "psi_link": []}
    for entry, routes in summary.psi.items():
        for end, route in routes.items():
            triple = index[entry], index[end.subcluster], instance.net_cost(route.weight)
            psi["psi_link" if end.crossing else "psi"].append(triple)
    return {
        "layer": instance.layer,
        "level": node.level,
        "representative": instance.matching.graph.distance.tree.representatives[node.level][point],
        "subclusters": [_name_to_json(y) | w._asdict() for y, w in summary.subclusters.items()],
        **psi,
    }
