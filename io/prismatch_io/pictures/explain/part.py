"""One part of the low-diameter decomposition, which the algorithm solves on its own."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from prismatch.prism.graph import Vertex
from prismatch.prism.matching import PrismMatching
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.theorem.record import ClusterRun
from prismatch_io.pictures.explain.step import Edge, Step


@dataclass(frozen=True)
class Part:
    """Translates the run on one part into the user's names and units.

    The run numbers the part's points from 0, and `points` gives their numbers in the whole
    instance. `names` and `given` hold the names, distances and penalties of the whole instance.
    `shifted` tells whether the run's penalties differ from those. `prefix` begins each step's
    title. The run's lengths are `factor` times the user's, and are counted in ticks.
    """

    factor: Fraction
    run: ClusterRun
    points: list[int]
    names: list[str]
    prefix: str
    given: IndexedProblem[float]
    shifted: bool

    def point(self, vertex: Vertex) -> int:
        return self.points[self.run.graph.point(vertex)]

    def vertex(self, vertex: Vertex) -> int:
        return self.run.graph.layer(vertex) * len(self.names) + self.point(vertex)

    def name(self, vertex: Vertex) -> str:
        return self.names[self.point(vertex)]

    def length(self, ticks: int) -> float:
        return float(ticks / self.factor / self.run.graph.distance.unit)

    def edge(self, matching: PrismMatching, u: Vertex, v: Vertex) -> Edge:
        geometric = "local" if matching.is_local(u, v) else "non-local"
        kind = "link" if self.run.graph.is_link(u, v) else geometric
        net = self.length(matching.net_cost((u, v)))
        return Edge(self.vertex(u), self.vertex(v), kind, matching.mate[u] == v, net)

    def step(
        self, matching: PrismMatching, stage: str, title: str, *words: Any, **more: Any
    ) -> Step:
        """A step that shows this matching. The other arguments are those of `Step`."""
        edges = [(self.vertex(u), self.vertex(v)) for u, v in _edges(matching)]
        more.update(points=self.points, matching=edges, classes=self.classes(matching))
        return Step(stage, self.prefix + title, *words, **more)

    def classes(self, matching: PrismMatching) -> list[list[Pair]]:
        """The classes that have more than one edge, those of the upper layer first."""
        classes = defaultdict(list)
        for u, v in _edges(matching):
            if matching.class_of[u] is not None:
                key = self.run.graph.layer(u), matching.class_of[u]
                classes[key].append((self.vertex(u), self.vertex(v)))
        return [edges for edges in classes.values() if len(edges) > 1]


def _edges(matching: PrismMatching) -> list[Pair]:
    return [(u, v) for u, v in enumerate(matching.mate) if v is not None and u < v]
