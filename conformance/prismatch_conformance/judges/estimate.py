"""Judge the stages of §6.1 that estimate the optimum: the spanner, the HST and the estimate.

The estimate T is the optimum on the HST divided by 2(n − 1), for n points. The *stretch* of a graph
or tree is the greatest factor by which it lengthens a distance.
"""

import math
import sys
from collections.abc import Sequence

from prismatch import InputError
from prismatch.invariants.spanner import check_spanner_edges, check_spanner_stretch
from prismatch.problem.axioms import TOLERANCE
from prismatch.spread.estimate import TreeEstimated, tree_estimate
from prismatch.spread.hst import Hst, graph_to_hst
from prismatch.spread.spanner import Edge, two_spanner
from prismatch.theorem.record import SolveRecord
from prismatch.tree_matching.rooted_tree import bottom_up_order
from prismatch_conformance.judges import Judge
from prismatch_io.formats.fields import MAX_LENGTH, Field, Json
from prismatch_io.formats.matrices import MAX_POINTS, read_metric, space
from prismatch_oracle import WrongAnswer, tree_optimum
from prismatch_proofs.brute_force.small_spaces import graph_distances

NARROWER, EDGES_A_POINT = 16, 16
"""The limit on a spanner's size, and the metrics to which it applies.

If the points can be split in two recursively so that each split shrinks the diameter
`NARROWER`-fold, a spanner may have at most `EDGES_A_POINT` edges for each point.
"""

CANCELLATION = 1e-14
"""The rounding error allowed in the optimum on a tree, relative to the terms that it sums.

Appendix A adds slopes of both signs, so the terms may be much larger than the result.
"""


class Spanner(Judge, op="spanner"):
    """Judges a 2-spanner by its stretch, and also by its size if `_is_nested` holds."""

    def __init__(self, request: Json) -> None:
        self.matrix = read_metric(Field(request), "doubles")

    def own_reply(self) -> Json:
        return {"edges": [[u, v] for u, v, _ in two_spanner(space(self.matrix))]}

    def expectation(self) -> Json:
        n = len(self.matrix)
        return {"most_edges": EDGES_A_POINT * n if _is_nested(self.matrix) else n * (n - 1) // 2}

    def check(self, reply: Field, expected: Json) -> None:
        """Check the size and the stretch. An edge listed twice, in either order, counts once."""
        problem, most = space(self.matrix), expected["most_edges"]
        ends = [edge.integers(2, problem.size - 1) for edge in reply["edges"].entries()]
        edges = [(u, v, self.matrix[u][v]) for u, v in sorted({(min(e), max(e)) for e in ends})]
        if (count := len(edges)) > most:
            raise WrongAnswer(f"the spanner is not sparse: {count} edges, where {most} suffice")
        check_spanner_edges(problem, edges)
        check_spanner_stretch(problem, edges)


class GraphHst(Judge, op="hst"):
    """Judges an HST, which may stretch a graph's distances by a factor of n − 1 (Lemma 19)."""

    def __init__(self, request: Json) -> None:
        field = Field(request)
        self.size, self.edges = field["size"].integer(1, MAX_POINTS), list[Edge[float]]()
        for edge in field["edges"].entries():
            first, second, length = edge.entries(3, 3)
            u, v = first.integer(0, self.size - 1), second.integer(0, self.size - 1)
            if u == v:
                raise edge.error("joins a point to itself")
            self.edges.append((u, v, length.double(MAX_LENGTH)))
        try:
            self.hst = graph_to_hst(self.size, self.edges)
        except ValueError as error:  # the graph is not connected
            raise field["edges"].error(f"are not valid: {error}") from error

    def own_reply(self) -> Json:
        return _tree_to_json(self.hst)

    def expectation(self) -> Json:
        return {"stretch": self.size - 1}

    def check(self, reply: Field, expected: Json) -> None:
        lengths = graph_distances(self.size, self.edges, exact=False)
        LabelledTree(reply, self.size).check_stretch(lengths, expected["stretch"], "Lemma 19")


class Estimate(Judge, op="estimate"):
    """Judges the estimate T on the port's own HST, so that another solver's optimum won't pass."""

    def __init__(self, request: Json) -> None:
        field = Field(request)
        self.matrix = read_metric(field, "doubles")
        penalties = field["penalties"].doubles(n := len(self.matrix))
        self.problem = space(self.matrix, field["red_count"].integer(0, n), penalties)

    def own_reply(self) -> Json:
        record = SolveRecord()
        estimate = tree_estimate(self.problem, record)
        costs = {"optimum": float(estimate.optimum), "estimate": float(estimate.lower_bound)}
        return _tree_to_json(record.stage(TreeEstimated).hst) | costs

    def expectation(self) -> Json:
        return {"stretch": max(1, 2 * self.problem.size - 2)}

    def check(self, reply: Field, expected: Json) -> None:
        """Check the HST's stretch on every pair (Lemma 20), the optimum on the HST, and T.

        Together these imply that the true optimum lies between T and 2(n − 1) T.
        """
        problem, stretch = self.problem, expected["stretch"]
        tree = LabelledTree(reply, problem.size)
        claimed, estimate = reply["optimum"].double(), reply["estimate"].double()
        tree.check_stretch(self.matrix, stretch, "Lemma 20")
        labels, points = tree.labels, list(enumerate(problem.penalties))
        rises = [(up, v, (labels[up] - labels[v]) / 2) for v, up in enumerate(tree.parents) if up]
        optimum = tree_optimum(rises, points[: problem.red_count], points[problem.red_count :])
        lost = CANCELLATION * (sum(problem.penalties) + problem.size * labels[tree.order[-1]])
        if not math.isclose(claimed, optimum, rel_tol=TOLERANCE, abs_tol=lost):
            raise WrongAnswer(f"the optimum on the reply's tree is {optimum}, not {claimed}")
        if not math.isclose(estimate, claimed / stretch, rel_tol=TOLERANCE, abs_tol=math.ulp(0)):
            raise WrongAnswer(f"§6.1: the estimate is {estimate}, not {claimed} / {stretch}")


class LabelledTree:
    """The HST of a reply (Definition 18). Its labels are doubles.

    The leaves are the nodes 0..n-1. The other nodes may be numbered in any order, and have any
    number of children. `order` lists each node before its parent.
    """

    def __init__(self, reply: Field, n: int) -> None:
        nodes = reply["parents"].entries(n, 2 * n - 1)
        self.parents = [None if up.value is None else up.integer(n, len(nodes) - 1) for up in nodes]
        self.labels = reply["labels"].doubles(len(nodes), sys.float_info.max)
        try:
            self.order = bottom_up_order(self.parents)
        except InputError as error:
            raise WrongAnswer(f"Definition 18: {error}") from error
        if barren := set(range(n, len(nodes))).difference(self.parents):
            raise WrongAnswer(f"Definition 18: node {min(barren)} is a leaf, but not a point")
        for node, parent in enumerate(self.parents):
            if node < n and self.labels[node]:
                raise WrongAnswer(f"Definition 18: the label of leaf {node} is not 0")
            if parent is not None and self.labels[node] > self.labels[parent]:
                raise WrongAnswer(f"Definition 18: the label of node {node} exceeds its parent's")

    def check_stretch(self, lengths: Sequence[Sequence[float]], stretch: int, lemma: str) -> None:
        """Check that each distance in the tree is from 1 to `stretch` times that in `lengths`.

        The tolerance is multiplied by log₂ n: bounding a path of n points takes that many nested
        triangle inequalities, and each may be off by rounding.
        """
        slack = 1 + TOLERANCE * len(lengths).bit_length()
        below = [[node] if node < len(lengths) else [] for node in range(len(self.parents))]
        for node in self.order:
            if (parent := self.parents[node]) is None:
                continue
            label = self.labels[parent]
            for u in below[node]:
                for v in below[parent]:
                    if not lengths[u][v] / slack <= label <= lengths[u][v] * stretch * slack:
                        raise WrongAnswer(
                            f"{lemma}: the tree puts points {min(u, v)} and {max(u, v)} at "
                            f"{label}, which is not within 1 to {stretch} times {lengths[u][v]}"
                        )
            below[parent] += below[node]


def _tree_to_json(hst: Hst) -> Json:
    return {"parents": list(hst.parents), "labels": list(map(float, hst.labels))}


def _is_nested(matrix: Sequence[Sequence[float]]) -> bool:
    """Whether the points form a binary hierarchy whose diameters shrink `NARROWER`-fold."""
    groups = [(list(range(len(matrix))), math.inf)]
    for group, room in groups:
        if group[1:]:
            width = max(matrix[u][v] for u in group for v in group)
            near = [v for v in group if NARROWER * matrix[group[0]][v] <= width]
            far = sorted(set(group) - set(near))
            if NARROWER * width > room or not far:
                return False
            groups += (near, width), (far, width)
    return True
