"""The worked example of Appendix A, which keeps each convex function as a list of slopes.

Its points are the first of the three groups in the example `spread`, after snapping.
"""

from typing import NamedTuple

from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.estimate import TreeEstimated, tree_estimate
from prismatch.theorem.record import SolveRecord
from prismatch.tree_matching.convex_function import ConvexFunction, leaf_function
from prismatch.tree_matching.dynamic_program import TreePoint, match_on_tree, root_function
from prismatch.tree_matching.recovery import matched_points
from tools.book.examples import spread
from tools.book.examples.drawing import BLUE, INK, RED, Picture, between, number, require
from tools.pages import markdown_table

GROUP = spread.R1, spread.R2, spread.B1, spread.B2
NODES = *(spread.NAMES[v] for v in GROUP), "u", "v", "root"
PENALTIES = tuple(spread.PENALTIES[v] for v in GROUP)
POSITIONS = [spread.POSITIONS[spread.SNAPPED.snapped.centre[v]] for v in GROUP]
PROBLEM = IndexedProblem[float](2, PENALTIES, lambda u, v: abs(POSITIONS[u] - POSITIONS[v]))
POINTS = [TreePoint(i, v < spread.REDS, PENALTIES[i]) for i, v in enumerate(GROUP)]

RECORD = SolveRecord()
tree_estimate(PROBLEM, RECORD)
HST = RECORD.stage(TreeEstimated).hst
PARENTS, WEIGHTS = HST.parents, [int(weight) for weight in HST.edge_weights()]
require(PARENTS == (5, 6, 4, 4, 5, 6, None), "u has b1 and b2, v adds r1, the root r2")
require(HST.edge_weights() == [2, 6, 0, 0, 2, 4, 0], "the edges are as long as the page says")
require(PENALTIES == (7, 5, 3, 9), "the penalties are the page's")


class Snapshot(NamedTuple):
    """A copy of a convex function: its values, and its slopes, each with the point that gave it."""

    values: dict[int, int]
    slopes: list[tuple[int, int]]

    @classmethod
    def of(cls, function: ConvexFunction) -> "Snapshot":
        return cls(function.table(), function.slopes.items())

    def listed(self) -> str:
        return ", ".join(f"{number(slope)}&nbsp;({NODES[v]})" for slope, v in self.slopes)


def _history() -> tuple[dict[str, Snapshot], dict[str, Snapshot]]:
    """Each node's convex function, before and after the edge to its parent is included."""
    functions = [leaf_function(*each) for each in POINTS]
    functions += [ConvexFunction() for _ in NODES[len(POINTS) :]]
    before, after = {}, {}
    for name, function, parent, weight in zip(NODES, functions, PARENTS, WEIGHTS, strict=True):
        before[name] = Snapshot.of(function)
        if parent is not None:
            function.extend(weight)
            after[name] = Snapshot.of(function)
            functions[parent].convolve(function)
    whole = Snapshot.of(root_function(PARENTS, WEIGHTS, POINTS))
    require(before["root"] == whole, "these steps are those of root_function")
    return before, after


BEFORE, AFTER = _history()


def tree(picture: Picture) -> None:
    (panel,) = picture.panels(2.9)
    places = spread.draw_tree(panel, HST, [spread.COLUMNS[v] for v in GROUP], NODES[len(GROUP) :])
    for (x, y), parent, weight in zip(places, PARENTS, WEIGHTS, strict=True):
        if parent is not None:
            panel.label((x, (y + places[parent][1]) / 2), str(weight), (10, 3))
    for node, is_red, penalty in POINTS:
        panel.point(places[node], NODES[node], red=is_red)
        panel.label(places[node], f"penalty {penalty}", (0, -22))
    panel.set(xlim=(-0.5, 3.8), ylim=(-0.7, 3.3))


def _plot(picture: Picture, functions: dict[str, Snapshot]) -> None:
    """Plot each function under its title, with slopes below the line and values above it."""
    stack = picture.panels(*[2.1] * len(functions), bare=False, xlim=(-2.3, 2.3), ylim=(-6, 30))
    for panel, (title, (values, slopes)) in zip(stack, functions.items(), strict=True):
        panel.set(title=title, ylabel="cost", xticks=range(-2, 3), yticks=[0, 10, 20])
        for k, (slope, v) in enumerate(slopes, start=min(values)):
            start, end = (k, values[k]), (k + 1, values[k + 1])
            panel.edge(start, end, "accent" if panel is stack[-1] else "matched")
            text, colour = f"{number(slope)} ({NODES[v]})", RED if POINTS[v].is_red else BLUE
            panel.label(between(start, end), text, (1.2 * slope, -16), color=colour, bbox=None)
        for k, value in values.items():
            panel.plot(k, value, "D", color=INK, ms=4)
            panel.label((k, value), str(value), (0, 12), bbox=None)
    stack[-1].set_xlabel("k: blues leave ← 0 → reds leave")


def extension(picture: Picture) -> None:
    require(BEFORE["v"].slopes[1] == (1, 2), "the slope of b1 is 1 at v")
    require(AFTER["v"].slopes[1] == (-3, 2), "the slope of b1 falls to −3")
    _plot(picture, {"At v": BEFORE["v"], "Extended by the edge of length 4": AFTER["v"]})


def merge(picture: Picture) -> None:
    children = {f"From {name}, extended": AFTER[name] for name in ("v", "r2")}
    _plot(picture, children | {"Merged at the root": BEFORE["root"]})


def lists() -> str:
    rows = [
        (name, BEFORE[name].listed(), AFTER[name].listed() if name in AFTER else "")
        for name in ("b1", "b2", "u", "r1", "v", "r2", "root")
    ]
    return markdown_table(("Node", "Slopes at the node", "After the edge above"), rows)


def decisions() -> str:
    root = root_function(PARENTS, WEIGHTS, POINTS)
    matching, matched = match_on_tree(PARENTS, WEIGHTS, POINTS), matched_points(root, POINTS)
    rows = []
    for rank, (slope, v) in enumerate(root.slopes.items()):
        outcome = "is matched" if v in matched else f"pays {PENALTIES[v]}"
        rows.append((number(slope), NODES[v], "yes" if rank < root.blues else "no", outcome))
    require(matching.pairs == [(0, 3)], "r1–b2 is the only pair")
    terms = [int(HST.distance(*matching.pairs[0]))]
    terms += [each.penalty for each in POINTS if each.node not in matched]
    require(sum(terms) == matching.cost == root.table()[0], "the matching costs F(0)")
    return (
        markdown_table(("Slope", "Point", "Used?", "So the point"), rows)
        + f"\n\nThe matched points r1 and b2 meet at v. Their path and the two penalties cost "
        f"{' + '.join(map(str, terms))} = **{matching.cost}**, which is F(0) at the root."
    )
