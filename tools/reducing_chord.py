"""Draw the counterexample to Lemma 11 for docs/errata.md: `python -m tools.reducing_chord`."""

from itertools import pairwise, product

from prismatch.prism.graph import PrismGraph
from prismatch.prism.paths import Path, mirrored_path, through_link
from prismatch_proofs.brute_force.phases import Phase, phases_along
from prismatch_proofs.case import Case, Point
from tools.book.examples.drawing import LINES, SECOND, Example, Panel, Picture, save_figure
from tools.pages import DOCS

CASE = Case(
    (Point((7,), 20), Point((6,), 20)),
    (Point((8,), 6), Point((8,), 7), Point((8,), 20), Point((0,), 20)),
    omega=3,
    theta=1,
)
EXAMPLE = Example("acxyzs", CASE)
PLACES = (3, 1), (1, 1), (4, 0), (2.7, 0), (1.3, 0), (0, 0)


def paths_of(graph: PrismGraph) -> list[Path]:
    """The six augmenting paths of the counterexample, in the order of their phases."""
    a, c, x, y, z, s = range(6)
    flat = [path for edge in ((x, a), (y, c)) for path in (edge, mirrored_path(graph, edge))]
    return [*flat, through_link(graph, (z, c, y, a, x)), through_link(graph, (s, c, z, a, y))]


def disputed_edges(phase: Phase, next_path: Path) -> tuple[Path, Path]:
    """Find the two consecutive edges of `next_path` that contradict Lemma 11.

    The first is a reducing edge of `phase`. The second became matched in `phase`, but was already
    local before it.
    """
    return next(
        (chord, edge)
        for chord, edge in pairwise(pairwise(next_path))
        if chord in phase.reducing and edge in phase.gained and not phase.was_non_local(edge)
    )


def draw(picture: Picture) -> None:
    graph = EXAMPLE.graph
    fifth, sixth = phases_along(graph, CASE.theta, paths_of(graph))[4:]
    chord, edge = disputed_edges(fifth, sixth.path)
    za, ay = EXAMPLE.spelled(chord), EXAMPLE.spelled(edge)
    notes = f"{za} is non-local, and {ay} is local", f"{za} is reducing, and next to {ay}"
    panels = picture.panels(3, 3, xlim=(-0.4, 4.4), ylim=(-0.62, 1.2))
    for panel, phase, note in zip(panels, (fifth, sixth), notes, strict=True):
        i, cost = phase.after.size, phase.old.net_cost(phase.path) // graph.distance.unit
        panel.set_title(f"$\\Pi_{i}$ under $M_{i - 1}$, net cost {cost}\n{note}", loc="center")
        places = [PLACES[v] for v in phase.path[: len(phase.path) // 2]]
        panel.path([*places, (places[-1][0], -0.4)])
        _draw_edges(panel, phase, [set(chord), set(edge)])
        for v, place in enumerate(PLACES):
            EXAMPLE.draw_vertex(panel, v, place)
    other = "non-local, or unmatched link"
    picture.key(matched="matched", unmatched="local, unmatched", dotted=other, path="path")


def _draw_edges(panel: Panel, phase: Phase, disputed: list[set[int]]) -> None:
    """Draw the edges and links that are matched, local, on the path, or listed in `disputed`."""
    matching, graph = phase.before, phase.before.graph
    on_path = [set(edge) for edge in pairwise(phase.path)]
    for u, v in product(graph.problem.reds, graph.problem.blues):
        kind = "unmatched" if matching.is_local(u, v) else "dotted"
        if kind != "dotted" or {u, v} in on_path + disputed:
            style = LINES["matched" if matching.mate[u] == v else kind]
            style = style | {"color": SECOND, "lw": 3} if {u, v} in disputed else style
            panel.plot(*zip(PLACES[u], PLACES[v], strict=True), **style)
    for v in graph.problem.blues:
        is_matched, end = matching.mate[v] == graph.mirror(v), (PLACES[v][0], -0.4)
        if is_matched or {v, graph.mirror(v)} in on_path:
            panel.edge(PLACES[v], end, "matched" if is_matched else "dotted")
            panel.label(end, "link", (0, -12))


if __name__ == "__main__":
    save_figure(draw, "light", DOCS / "images" / "reducing-chord.png")
