"""The mechanisms of §3 and §5, counted from the events of the augmenting loop."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from prismatch.compressed.search import CompressedSearch
from prismatch.compressed.subclusters import containing_subcluster, location_subcluster
from prismatch.events import Event
from prismatch.prism.augmenting import Augmented, RunStarted, Searching
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch.split_tree.distance import EdgeClass


class PhaseMechanisms:
    """An observer that counts, for each mechanism, the searches in whose path it occurred.

    A path's mirror image is not counted again. So the two layers need not be told apart, and the
    observer works with points in place of vertices.
    """

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._searched = False

    def __call__(self, event: Event) -> None:
        match event:
            case RunStarted(matching):
                self._run = _Run(matching.graph)
            case Searching(matching, search):
                self._searched = True
                if isinstance(search, CompressedSearch):
                    self.counts.update(set(_in_the_structure(matching, search)))
            case Augmented(_, path) if self._searched:
                self._searched = False
                self.counts.update(set(self._run.follow(path)))


class _Run:
    """A copy of a run's symmetric matching. A point whose link is matched is its own mate."""

    def __init__(self, graph: PrismGraph) -> None:
        self.graph = graph
        self.mate: dict[int, int] = {}
        self.class_of: dict[int, EdgeClass] = {}
        self.members: dict[EdgeClass, set[int]] = defaultdict(set)
        self.newcomers: set[int] = set()  # the points that the last path brought into a class

    def follow(self, path: Path) -> Iterator[str]:
        points = list(map(self.graph.point, path))
        gained = {(min(e), max(e)) for e in zip(points[::2], points[1::2], strict=True)}
        yield from self._kind(points)
        if self.graph.layer(path[0]):
            yield "lower_layer_start"
        if any(u != v for u, v in zip(points[1::2], points[2::2], strict=False)):
            yield "pair_undone"
        locations = self.graph.distance.tree.representatives[0]
        for key in {self.class_of[v] for v in points if v in self.class_of}:
            if len(self.members[key]) > 2:
                yield "class_of_several_edges"
                if len({locations[v] for v in self.members[key]}) > 2:
                    yield "class_of_several_locations"
        for edge in filter(self._is_local, gained):
            yield "unmatched_local_edge"
            if self.newcomers.intersection(edge):
                yield "reducing_edge_used"
        yield from self._augment(gained)

    def _kind(self, points: list[int]) -> Iterator[str]:
        link = next((u for u, v in pairwise(points) if u == v), None)
        if link is None:
            yield "path_without_link"
        elif link not in self.mate:
            yield "direct_link"
        else:
            yield "matched_link" if self.mate[link] == link else "unmatched_link"

    def _is_local(self, edge: tuple[int, int]) -> bool:
        u, v = edge
        return u != v and u in self.class_of and self.class_of[u] == self.class_of.get(v)

    def _augment(self, gained: set[tuple[int, int]]) -> Iterator[str]:
        non_local = [(u, v) for u, v in gained if u != v and not self._is_local((u, v))]
        old = {v: self.class_of.pop(v) for edge in gained for v in edge if v in self.class_of}
        for v, key in old.items():
            self.members[key].remove(v)
        for red, blue in gained:
            self.mate[red], self.mate[blue] = blue, red
            if red != blue:
                self.class_of[red] = self.class_of[blue] = self.graph.edge_class(red, blue)
                self.members[self.class_of[red]].update((red, blue))
        self.newcomers = {v for edge in non_local for v in edge if old.get(v) != self.class_of[v]}
        for key, added in Counter(self.class_of[red] for red, _ in non_local).items():
            if len(self.members[key]) > 2:  # the edge has an end that is new to the class
                yield "reducing_edge"
            if key.level and self.members.get(EdgeClass(key.level, key.second, key.first)):
                yield "opposite_classes"
            if added > 1:
                yield "several_edges_into_a_class"


def _in_the_structure(matching: PrismMatching, search: CompressedSearch) -> Iterator[str]:
    graph, (layer, candidate) = matching.graph, search.cheapest_candidate()
    directed = layer.directed_path(candidate)
    if any(not graph.is_blue(u) and matching.mate[u] != v for u, v in pairwise(directed)):
        yield "lemma_16_conversion"
    tree = graph.distance.tree
    for edge in pairwise(directed):
        level = max(0, tree.common_level(*map(graph.point, edge)) - 1)
        for vertex in edge:
            members = _subcluster_of(matching, vertex, level)
            if len(members) > 2:
                yield "subcluster_of_many_points"
            if len({tree.representatives[0][point] for point in members}) > 1:
                yield "subcluster_of_several_locations"


def _subcluster_of(matching: PrismMatching, vertex: int, level: int) -> list[int]:
    """The points that share the vertex's subcluster, in its cluster of that level."""
    graph = matching.graph
    row, shift = graph.distance.tree.representatives[level], vertex - graph.point(vertex)
    inside = (point for point in range(graph.n) if row[point] == row[graph.point(vertex)])
    subclusters = {
        point: containing_subcluster(graph.distance, part, level)
        for point in inside
        if (part := location_subcluster(matching, shift + point))
    }
    return [point for point, y in subclusters.items() if y == subclusters[graph.point(vertex)]]
