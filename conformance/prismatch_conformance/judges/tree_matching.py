"""Judge an optimal matching on a tree with integer edge lengths (Appendix A)."""

from prismatch.tree_matching.dynamic_program import match_on_tree
from prismatch.tree_matching.rooted_tree import TreePoint, bottom_up_order
from prismatch_conformance.judges import Judge
from prismatch_io.formats.fields import MAX_WIDE, Field, Json
from prismatch_oracle import WrongAnswer, tree_optimum
from prismatch_proofs.brute_force.small_spaces import tree_path

MAX_NODES, MAX_POINTS = 1000, 1000
"""The most nodes in a request, and the most points of one colour."""

MAX_WIDE_LENGTH = MAX_WIDE // (2 * MAX_POINTS)
"""The largest edge length or penalty. It keeps the optimum at or below `MAX_WIDE`."""


class TreeMatching(Judge, op="tree_matching"):
    def __init__(self, request: Json) -> None:
        field = Field(request)
        n = len(nodes := field["parents"].entries(1, MAX_NODES))
        self.parents = [None if up.value is None else up.integer(0, n - 1) for up in nodes]
        bottom_up_order(self.parents)  # refuses what is not a tree
        self.weights = field["weights"].integers(n, MAX_WIDE_LENGTH)
        self.red, self.blue = _read_points(field["red"], n), _read_points(field["blue"], n)

    def own_reply(self) -> Json:
        points = [TreePoint(node, True, penalty) for node, penalty in self.red]
        points += [TreePoint(node, False, penalty) for node, penalty in self.blue]
        cost, pairs = match_on_tree(self.parents, self.weights, points)
        return {"cost": cost, "pairs": [[r, b - len(self.red)] for r, b in pairs]}

    def expectation(self) -> Json:
        edges = [(up, v, self.weights[v]) for v, up in enumerate(self.parents) if up is not None]
        return {"cost": tree_optimum(edges, self.red, self.blue)}

    def check(self, reply: Field, expected: Json) -> None:
        """Check the cost, and the pairs if given. They are optional, as §6.1 needs only a cost."""
        if (cost := reply["cost"].integer(0, MAX_WIDE)) != int(expected["cost"]):
            raise WrongAnswer(f"the optimum on the tree is {expected['cost']}, not {cost}")
        if "pairs" in reply and (paid := self._cost(reply["pairs"])) != cost:
            raise WrongAnswer(f"the pairs cost {paid}, and the optimum is {cost}")

    def _cost(self, pairs: Field) -> int:
        """The total length of the pairs along the tree, plus the penalties of unmatched points."""
        free, cost = [dict(enumerate(self.red)), dict(enumerate(self.blue))], 0
        for pair in pairs.entries():
            ends = []
            for colour, points, index in zip(("red", "blue"), free, pair.integers(2), strict=True):
                if index not in points:
                    raise WrongAnswer(f"{colour} point {index} does not exist, or is in two pairs")
                ends.append(points.pop(index)[0])
            cost += sum(self.weights[edge] for edge in tree_path(self.parents, *ends))
        return cost + sum(penalty for points in free for _, penalty in points.values())


def _read_points(field: Field, nodes: int) -> list[tuple[int, int]]:
    """Read the node and the penalty of each point of one colour."""
    rows = [point.entries(2, 2) for point in field.entries(0, MAX_POINTS)]
    return [(v.integer(0, nodes - 1), p.integer(0, MAX_WIDE_LENGTH)) for v, p in rows]
