"""The running example of §3 and §4: seven points on a line, and the algorithm's run on them."""

import random
from fractions import Fraction
from functools import cache
from itertools import groupby, pairwise, product
from statistics import fmean

from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, compacted
from prismatch.split_tree.distance import SplitDistance, refinement_depth
from prismatch.split_tree.tree import Cluster, random_split_tree
from prismatch_proofs.brute_force.optima import optimal_pairs
from prismatch_proofs.brute_force.phases import Phase, phases_of_run
from prismatch_proofs.case import Case, Point
from tools.book.examples import drawing
from tools.book.examples.drawing import Example, Panel, Picture, Place, between, number, require
from tools.pages import markdown_table

NAMES = "abcxyzs"
CASE = Case(
    (Point((28,), 60), Point((30,), 60), Point((31,), 60)),
    (Point((32,), 60), Point((33,), 60), Point((35,), 16), Point((4,), 60)),
    omega=4,
    theta=1,
)
EXAMPLE = Example(NAMES, CASE)
GRAPH, POSITIONS, spelled = EXAMPLE.graph, EXAMPLE.positions, EXAMPLE.spelled
TREE, TRIALS = GRAPH.distance.tree, 1000
IN_ORDER = tuple(sorted(range(GRAPH.n), key=POSITIONS.__getitem__))
LOWER = -2.7
"""The height at which the lower layer is drawn."""


def vertices(names: str) -> Path:
    """The vertices of the upper layer with these one-letter names."""
    return tuple(map(NAMES.index, names))


def length(ticks: int) -> float:
    return ticks / GRAPH.distance.unit


def net_cost(matching: PrismMatching, path: Path) -> float:
    return length(matching.net_cost(path))


@cache
def phase(index: int) -> Phase:
    """The phase with this number, counted from 1. Fails unless the paths are those in the book."""
    phases = phases_of_run(GRAPH, CASE.theta)
    paths = " ".join(spelled(each.path) for each in phases)
    told = "x–a a′–x′ y–b b′–y′ z–c c′–z′ s–a–x–c–z–z′–c′–x′–a′–s′"
    require(paths == told, f"the paths are {told}")
    return phases[index - 1]


def place(vertex: int) -> Place:
    """Where a vertex is drawn: on a zigzag, not to scale, with the red points in the back row."""
    point = GRAPH.point(vertex)
    row = point in GRAPH.problem.reds
    return "saxbycz".index(NAMES[point]), row + LOWER * GRAPH.layer(vertex)


def draw(panel: Panel, matching: PrismMatching, path: Path = (), layers: int = 1) -> None:
    """Draw the vertices, hollow if they are free, the matched edges, and a path."""
    shown = range(layers * GRAPH.n)
    panel.set(xlim=(-0.4, 6.4), ylim=(-0.35, 1.35))
    for v in shown:
        mate = matching.mate[v]
        EXAMPLE.draw_vertex(panel, v, place(v), hollow=mate is None)
        if mate is not None and v < mate and mate in shown:
            panel.edge(place(v), place(mate))
    panel.path(map(place, path))
    for u, v in pairwise(path):
        if matching.mate[u] != v:
            panel.edge(place(u), place(v), "unmatched")
        if GRAPH.layer(u) == 0:  # label only the upper layer, as the lower would repeat it
            start, end = place(u), place(v)
            # Avoid the middle of a long edge, where it crosses others.
            share = 0.72 if abs(end[0] - start[0]) > 1 else 0.5
            panel.label(between(start, end, share), number(net_cost(matching, (u, v)), "+"))


def local_edges(matching: PrismMatching) -> set[Path]:
    """The unmatched local edges of the upper layer, each as (blue, red)."""
    edges = product(GRAPH.problem.blues, GRAPH.problem.reds)
    return {(u, v) for u, v in edges if matching.is_local(u, v) and matching.mate[u] != v}


def points() -> str:
    rows = [
        (NAMES[v], "blue" if GRAPH.is_blue(v) else "red", POSITIONS[v], CASE.points[v].penalty)
        for v in IN_ORDER
    ]
    return markdown_table(("Point", "Colour", "Position", "Penalty"), rows)


def answer(picture: Picture) -> None:
    problem, pairs = GRAPH.problem, phase(7).after.pairs()
    lengths = [problem.distance(*pair) for pair in pairs]
    costs = {problem.cost(pairs), problem.cost(optimal_pairs(problem))}
    require(lengths == [24, 3, 1] and costs == {44}, "the run finds the optimum, 44")
    (panel,) = picture.panels(1.7, bare=False)
    at = [(x, float(not GRAPH.is_blue(v))) for v, x in enumerate(POSITIONS)]
    for v, name in enumerate(NAMES):
        red = not GRAPH.is_blue(v)
        paid = all(v not in pair for pair in pairs)
        panel.point(at[v], red=red, hollow=paid)
        panel.label(at[v], name, (0, 13 if red else -13))
    for u, v in pairs:
        panel.edge(at[u], at[v])
    panel.set(xlim=(3, 36), ylim=(-0.7, 1.6), yticks=[], xlabel="position")
    panel.spines["left"].set_visible(False)


def phases() -> str:
    run = {i: phase(i) for i in range(1, GRAPH.n + 1)}
    rows = [(i, spelled(p.path), f"{net_cost(p.before, p.path):g}") for i, p in run.items()]
    return markdown_table(("Phase", "Path", "Net cost"), rows)


def through_a_link(picture: Picture) -> None:
    last, (z, s) = phase(7), vertices("zs")
    ways = last.path[:5], (z, GRAPH.mirror(z)), last.path, (s, GRAPH.mirror(s))
    costs = [net_cost(last.before, way) for way in ways]
    require(costs == [13, 32, 58, 120], "the path costs 13 + 32 + 13, and s's link 120")
    before, after = picture.panels(3.3, 3.3)
    before.set_title("Before phase 7: s and s′ are free")
    after.set_title("After it: every vertex is matched")
    for panel, matching in (before, last.before), (after, last.after):
        for name, height in ("upper", 0.0), ("lower", LOWER):
            panel.box((-0.5, height - 0.4), (6.5, height + 1.4))
            panel.label((-0.75, height + 0.5), name, rotation=90)
        for v in range(GRAPH.n):
            if v != z:
                panel.edge(place(v), place(GRAPH.mirror(v)), "dotted")
        draw(panel, matching, last.path if panel is before else (), layers=2)
        panel.set(xlim=(-1, 6.6), ylim=(LOWER - 0.5, 1.5))
    picture.key(matched="matched", unmatched="unmatched", dotted="other link", path="path")


def refined_descendants(picture: Picture) -> None:
    stack = picture.panels(3.1, 3.1, bare=False)
    for panel, (u, v) in zip(stack, map(vertices, ("cx", "cs")), strict=True):
        ancestor = TREE.least_common_ancestor(u, v)
        refined = {
            point: TREE.refined_descendant(point, ancestor.level, CASE.omega)
            for point in IN_ORDER
            if TREE.cluster(point, ancestor.level) == ancestor
        }
        marks = dict.fromkeys(refined.values(), ("", drawing.SECOND))
        marks |= {refined[u]: ("U: ", drawing.SECOND), refined[v]: ("V: ", drawing.SECOND)}
        _draw_tree(panel, marks | {ancestor: ("common ancestor: ", drawing.ACCENT)})
        panel.set_title(f"The pair {spelled((u, v))}")


def _draw_tree(panel: Panel, marks: dict[Cluster, tuple[str, str]]) -> None:
    """Draw a box for each cluster, above its points.

    `marks` maps the clusters to highlight to a prefix for the label and a colour.
    """
    for level, representatives in enumerate(TREE.representatives):
        left = -0.5
        for representative, members in groupby(IN_ORDER, representatives.__getitem__):
            width, cluster = len(list(members)), Cluster(level, representative)
            prefix, colour = marks.get(cluster, ("", drawing.FAINT))
            panel.box((left + 0.06, level - 0.42), (left + width - 0.06, level + 0.42), "", colour)
            name = prefix + NAMES[representative]
            panel.label((left + width / 2, level), name, bbox=None)
            left += width
    for column, v in enumerate(IN_ORDER):
        panel.point((column, -0.9), red=not GRAPH.is_blue(v))
    panel.set(xlim=(-0.6, 6.6), ylim=(-1.2, TREE.height + 0.6), ylabel="level")
    panel.set_xticks(range(GRAPH.n), [f"{NAMES[v]}={POSITIONS[v]}" for v in IN_ORDER])
    panel.set_yticks(range(TREE.height + 1))
    panel.tick_params(length=0, labelsize=drawing.TEXT)
    panel.spines[:].set_visible(False)


def distances() -> str:
    distance, rows = GRAPH.distance, []
    for u, v in map(vertices, ("cx", "ax", "az", "cs", "as")):
        level, first, second = distance.edge_class(u, v)
        apart, whole = GRAPH.problem.distance(first, second), length(distance(u, v))
        split = f"{apart} + {whole - apart:g} = {whole:g}"
        true = GRAPH.problem.distance(u, v)
        rows.append((spelled((u, v)), true, level, spelled((first, second)), split))
    require(rows[0][1:] == (1, 6, "a–x", "4 + 16 = 20"), "c–x is measured at level 6")
    require(rows[3][1:] == (27, 5, "b–s", "26 + 8 = 34"), "c–s is measured at level 5")
    shared = {distance.edge_class(u, v) for u in vertices("abc") for v in vertices("xyz")}
    require(len(shared) == 1, "nine pairs share one distance")
    return markdown_table(("Pair", "True", "ℓ", "Measured on", "Split-tree distance"), rows)


def stretches() -> str:
    rng, problem, (c, x) = random.Random(0), GRAPH.problem, vertices("cx")
    trees = [random_split_tree(problem, rng) for _ in range(TRIALS)]
    enough = refinement_depth(GRAPH.n, trees[0].height, Fraction(1, 2))
    require(enough > trees[0].height, "the ω of Lemma 3 exceeds the height")
    rows = []
    for omega in CASE.omega, 6, 8, 10, enough:
        measures = [SplitDistance(problem, tree, omega) for tree in trees]
        values = [distance(c, x) / distance.unit for distance in measures]
        require(min(values) >= problem.distance(c, x), "no tree shortens a distance")
        rows.append((omega, f"{fmean(values):.3f}", f"{max(values):.3f}"))
    require(fmean(values) <= 1.25, "the ω of Lemma 3 keeps the mean within 1 + ε/2")
    return (
        f"Here is the split-tree distance of c–x, whose true distance is 1, on {TRIALS} random "
        f"trees. The last row has the ω that Lemma 3 needs for ε = ½.\n\n"
        + markdown_table(("ω", "Mean", "Largest"), rows)
    )


def one_class(picture: Picture) -> None:
    matching, (a, s) = phase(7).before, vertices("as")
    local = local_edges(matching)
    costs = [length(matching.adjusted_cost(*edge)) for edge in (*local, (s, a))]
    require(costs == [20] * 6 + [33], "six local edges cost 20, and s–a costs 33")
    (panel,) = picture.panels(2.6, title="The upper layer after phase 6")
    draw(panel, matching)
    panel.box((0.6, -0.3), (6.38, 1.3))
    for u, v in sorted(local):
        panel.edge(place(u), place(v), "unmatched")
    for red in GRAPH.problem.reds:
        panel.edge(place(s), place(red), "second")
    picture.key(matched="matched", unmatched="local, unmatched", second="non-local")


def shortcut(picture: Picture) -> None:
    matching, long = phase(7).before, vertices("saxbycz")
    short = compacted(matching.is_local, long)
    require(short == phase(7).path[:5], "the shortcut is the path that the run takes")
    stack = picture.panels(1.9, 1.9)
    for panel, path, told in zip(stack, (long, short), (5, 3), strict=True):
        local = sum(matching.is_local(*edge) for edge in pairwise(path))
        cost = net_cost(matching, path)
        require((local, cost) == (told, 13), f"{told} local edges give net cost 13")
        panel.set_title(f"{local} local edges, net cost {cost:g}")
        draw(panel, matching, path)


def account() -> str:
    run = [phase(i) for i in range(1, GRAPH.n + 1)]
    paid = sum(net_cost(each.before, each.path) for each in run)
    cost = length(sum(run[-1].after.matched_cost)) / 2
    non_local = sum(each.was_non_local(edge) for each in run for edge in pairwise(each.path))
    require(paid == cost + non_local * CASE.theta, "each non-local edge leaves θ behind")
    return (
        f"In our run the net costs add up to {paid:g}, and the final matching of the prism costs "
        f"{cost:g} in split-tree distances and links. The difference is θ = {CASE.theta} for each "
        f"of the {non_local} non-local edges on the paths."
    )


def before_and_after(picture: Picture) -> None:
    fifth = phase(5)
    changes = {
        spelled(edge): [length(m.adjusted_cost(*edge)) for m in (fifth.before, fifth.after)]
        for edge in fifth.reducing
    }
    told = {edge: [21, 20] for edge in ("x–c", "y–c", "z–a", "z–b")}
    require(changes == told, "four edges fall from 21 to 20")
    before, after = picture.panels(2.1, 2.1)
    before.set_title("Before phase 5, whose path is z–c")
    after.set_title("After it, four edges are cheaper by θ")
    for panel, matching in (before, fifth.before), (after, fifth.after):
        draw(panel, matching)
        for u, v in sorted(local_edges(matching)):
            panel.edge(place(u), place(v), "second" if (u, v) in fifth.reducing else "unmatched")
    before.path(map(place, fifth.path))
    picture.key(matched="matched", unmatched="local, unmatched", path="path", second="reducing")


def no_bargain(picture: Picture) -> None:
    fifth, last = phase(5), phase(7)
    steps = [
        ("Phase 5", fifth.before, fifth.path, 21),
        ("Phase 7, up to its link", last.before, last.path[:5], 13),
        ("Both at once, before phase 5", fifth.before, vertices("saxc"), 34),
    ]
    require(net_cost(fifth.after, vertices("zaxcz")) == 0, "the cycle has net cost 0")
    stack = picture.panels(1.8, 1.8, 1.8)
    for panel, (name, matching, path, told) in zip(stack, steps, strict=True):
        require(net_cost(matching, path) == told, f"{spelled(path)} costs {told}")
        panel.set_title(f"{name}: net cost {told}")
        draw(panel, matching, path)
