"""§5.1 and §5.2: the subclusters of a cluster, and the states in which a path can end.

A vertex is *free*, *internal* (its mate is in the cluster), *boundary* (its mate is outside the
cluster, in the same layer) or *link-matched*. A path inside the cluster starts in an *entry*
subcluster and ends in an *exit* subcluster. A path that goes on across a link ends in that
subcluster's *link-crossing state*, written Y⁺ if the link is unmatched and Y⁻ if it is matched.
"""

from typing import Literal, NamedTuple

from prismatch.prism.graph import PrismGraph, Vertex
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree.distance import SplitDistance

Status = Literal["free", "internal", "boundary", "link-matched"]


class External(NamedTuple):
    """Where a boundary vertex's mate lies: the paper's η in N*(A).

    It is given by the level of the two vertices' lowest common cluster, and by the representative
    of the refined descendant that holds the mate. Only those that hold a mate are created.
    """

    ancestor_level: int
    representative: int


class Subcluster(NamedTuple):
    """The vertices of one colour and status in one refined descendant of a cluster.

    `refined` is that descendant's representative. Boundary vertices also share `external`.
    """

    is_blue: bool
    status: Status
    refined: int
    external: External | None = None

    @property
    def is_entry(self) -> bool:
        """Whether paths in the cluster start here: a free or boundary blue, or an internal red."""
        return self.is_blue != (self.status == "internal")

    @property
    def is_exit(self) -> bool:
        return not self.is_entry

    @property
    def can_cross(self) -> bool:
        """Whether a path may cross a link here: at a blue that is not free, or a link-matched red.

        At any other red the link is unmatched, like the edge before it, and would not alternate.
        """
        return self.status != "free" if self.is_blue else self.status == "link-matched"


class State(NamedTuple):
    """A subcluster Y or, with `crossing`, its link-crossing state Y⁺ or Y⁻."""

    subcluster: Subcluster
    crossing: bool = False


class Witnesses(NamedTuple):
    """A subcluster's vertices of least and of greatest penalty. No other member is stored."""

    cheapest: Vertex
    dearest: Vertex

    def of(self, state: State) -> Vertex:
        """The member of least penalty for Y⁺, where a path pays it, and else that of greatest."""
        return self.cheapest if state.crossing and state.subcluster.is_blue else self.dearest


def location_subcluster(matching: PrismMatching, vertex: Vertex) -> Subcluster | None:
    """The vertex's subcluster at level 0.

    It is None for a link-matched blue, which no path reaches (Observation 17).
    """
    graph, distance, mate = matching.graph, matching.graph.distance, matching.mate[vertex]
    is_blue, point = graph.is_blue(vertex), graph.point(vertex)
    location = distance.tree.cluster(point, 0).representative
    if mate is None:
        return Subcluster(is_blue, "free", location)
    if graph.is_link(vertex, mate):
        return None if is_blue else Subcluster(is_blue, "link-matched", location)
    level = distance.tree.least_common_ancestor(point, graph.point(mate)).level
    if level == 0:
        return Subcluster(is_blue, "internal", location)
    eta = distance.tree.refined_descendant(graph.point(mate), level - 1, distance.omega)
    return Subcluster(is_blue, "boundary", location, External(level, eta.representative))


def containing_subcluster(distance: SplitDistance, part: Subcluster, level: int) -> Subcluster:
    """The subcluster that contains `part` in the ancestor cluster of this level (§5.1)."""
    refined = distance.tree.refined_descendant(part.refined, level, distance.omega).representative
    if part.external is not None and part.external.ancestor_level <= level:
        return Subcluster(part.is_blue, "internal", refined)
    return Subcluster(part.is_blue, part.status, refined, part.external)


def merged_witnesses(graph: PrismGraph, parts: list[Witnesses]) -> Witnesses:
    """The witnesses of a union of subclusters."""
    if len(parts) == 1:
        return parts[0]
    cheapest, dearest = zip(*parts, strict=True)
    return Witnesses(min(cheapest, key=graph.link_cost), max(dearest, key=graph.link_cost))
