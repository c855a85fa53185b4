"""The page's steps for one part of the input: its split tree, prism and augmenting paths (§3)."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING
from itertools import combinations, pairwise

from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, has_link, mirrored_path
from prismatch_io.pictures.explain.part import Part
from prismatch_io.pictures.explain.search import structure_steps
from prismatch_io.pictures.explain.step import Cell, Edge, Step, counted, number, partition

PHASE_CHECKS = [
    "The path is simple, and alternates between two free vertices (§3.4)",
    "It stays in one layer or is its own mirror image (Lemma 14)",
    "It is compact: at most 3 local edges per non-local one (Lemma 5)",
    "No augmenting path has a lower net cost (Lemmas 8, 15)",
    "ACI: afterwards no alternating cycle is negative (Lemma 6)",
    "LSI: the layers agree before this phase or after it (Lemma 7)",
]


class ClusterStory(Part):
    """Makes the steps for one part.

    If the paper's search (§5) found its paths, that is shown too.
    """

    def steps(self) -> Iterator[Step]:
        yield from self._levels()
        yield self._prism()
        matching, previous = PrismMatching(self.run.graph, self.run.theta), Path()
        structure = structure_steps(self)
        for path, net_cost in self.run.phases:
            yield from structure.get(matching.size, [])
            yield self._phase(matching, path, net_cost, previous)
            matching.augment(path)
            previous = path
        yield from structure.get(matching.size, [])
        yield self._perfect(matching)

    def _levels(self) -> Iterator[Step]:
        """Yield a step for each level of the split tree at which the clusters change."""
        tree = self.run.graph.distance.tree
        levels: list[tuple[int, list[list[int]]]] = []
        for level in range(tree.height, -1, -1):
            groups = partition(self.points, tree.representatives[level])
            if not levels or groups != levels[-1][1]:
                levels.append((level, groups))
        for depth, (level, groups) in enumerate(levels, start=1):
            bound = number(float(2 ** (level + 1) / self.factor), ROUND_CEILING)
            pairs = (pair for group in groups for pair in combinations(group, 2))
            widest = number(max((self.given.distance(*pair) for pair in pairs), default=0))
            text = [
                f"Random balls cut each cluster into smaller ones. The widest cluster of level "
                f"{level} has diameter {widest}. Between snapped points, this level allows at "
                f"most {bound}. Levels that cut nothing are left out.",
                "The lower the level at which two points are separated, the more accurate their "
                "split-tree distance is. It is never below their distance after snapping.",
            ]
            title = f"{self.prefix}Level {level}: {counted(len(groups), 'cluster')}"
            checks = ["The partitions are nested, and their diameters bounded (§3.2)"]
            cells = [
                Cell(column, above, group, above == level)
                for column, (above, row) in enumerate(levels[:depth])
                for group in row
            ]
            step = Step("Split tree", title, "§3.2, Lemma 3", text, checks, "tree", self.points)
            legend = {"marked": "a cluster of this level"}
            yield replace(step, groups=groups, cells=cells, legend=legend)

    def _prism(self) -> Step:
        text = [
            "Every point has a copy in each layer. A link joins the two copies, and costs twice "
            f"the point's {'shifted ' * self.shifted}penalty. "
            "A perfect matching of this prism pays for every pair and every penalty twice.",
            "Edges within a layer cost their split-tree distance, which measures between "
            f"representatives ω = {self.run.graph.distance.omega} levels below the common "
            "ancestor. Matched edges that agree in that level and those representatives form a "
            "class. An edge between the two sides of a class is local; any other pays "
            f"θ = {number(float(self.run.theta / self.factor))} on top. Links never pay θ.",
        ]
        checks = ["No split-tree distance is below the distance that it stands for (Lemma 3)"]
        title = f"{self.prefix}Two layers, nothing matched"
        return Step("Prism", title, "§3.1, §3.3, Lemma 2", text, checks, "prism", self.points)

    def _phase(self, matching: PrismMatching, path: Path, net_cost: int, previous: Path) -> Step:
        edges = [self.edge(matching, u, v) for u, v in pairwise(path)]
        table = [["#", "Edge", "Kind", "Your cost", "Net cost"]]
        table += [[str(i), *self._row(edge)] for i, edge in enumerate(edges, start=1)]
        table.append(["", "The whole path", "", "", number(self.length(net_cost))])
        what, statement, text = self._reason(matching, path, previous)
        title = f"Path {matching.size + 1} of {len(self.points)}: {what}"
        columns = (
            "“Your cost” is a distance or twice a penalty in your instance. The net cost uses "
            f"split-tree distances, θ and {'shifted, ' * self.shifted}rounded penalties, and "
            "subtracts matched edges."
        )
        words = statement, [text, *self._sharing(matching), columns], PHASE_CHECKS
        return self.step(matching, "Paths", title, *words, "prism", path=edges, table=table)

    def _reason(self, matching: PrismMatching, path: Path, previous: Path) -> tuple[str, str, str]:
        graph, middle = self.run.graph, path[len(path) // 2]
        if has_link(graph, path):
            name = self.name(middle)
            linked = matching.mate[middle] == graph.mirror(middle)
            penalty = number(self.given.penalties[self.point(middle)])
            text = (
                "The cheapest path crosses one link and returns along its own mirror image. So "
                f"{name} {'no longer' if linked else 'now'} pays its penalty of {penalty}."
            )
            return "through a link", "§3.4, Lemma 14", text
        if path == mirrored_path(graph, previous):
            text = "The last path's mirror image is cheapest now, and makes the layers agree again."
            return "the mirror image", "§3.4, Lemma 15", text
        text = "The cheapest path stays in one layer. Its mirror image has to come next."
        return "within one layer", "§3.4, Lemma 8", text

    def _perfect(self, matching: PrismMatching) -> Step:
        text = (
            "No vertex is free. The upper layer holds the pairs, and links mark the other points."
        )
        checks = [
            "The matching is perfect and symmetric (Lemma 7)",
            "The pairs are those of the upper layer (Lemma 2)",
        ]
        words = "Lemmas 2, 9", [text, *self._sharing(matching)], checks
        return self.step(matching, "Paths", "A perfect matching", *words, "prism")

    def _row(self, edge: Edge) -> list[str]:
        n = len(self.names)
        ends = " → ".join(self.names[v % n] + "₀₁"[v // n] for v in (edge.start, edge.end))
        kind = f"matched {edge.kind}" if edge.matched else edge.kind
        u, v = edge.start % n, edge.end % n
        given = 2 * self.given.penalties[u] if u == v else self.given.distance(u, v)
        return [ends, kind, number(given), "+" * (edge.net > 0) + number(edge.net)]

    def _sharing(self, matching: PrismMatching) -> list[str]:
        """A list of one sentence that names the classes of several edges, if there are any.

        A class that is in both layers is named once.
        """
        n, classes = len(self.names), self.classes(matching)
        named = dict.fromkeys(
            ", ".join(f"{self.names[u % n]} – {self.names[v % n]}" for u, v in edges)
            for edges in classes
        )
        text = (
            f"Some matched edges share a class: {'; '.join(named)}. Every edge between the two "
            "sides of a class is local, costs the same, and pays no θ."
        )
        return [text] if classes else []
