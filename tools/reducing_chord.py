"""Draw the counterexample to Lemma 11 for docs/errata.md: `python -m tools.reducing_chord`."""

from itertools import pairwise, product

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from prismatch.prism.graph import PrismGraph
from prismatch.prism.paths import Path, mirrored_path, through_link
from prismatch_proofs.brute_force.phases import Phase, phases_along
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators.shared_class import dyadic_graph
from tools.book.examples import drawing
from tools.book.palette import LIGHT
from tools.pages import DOCS

NAMES = "acxyzs"
CASE = Case(
    (Point((7,), 20), Point((6,), 20)),
    (Point((8,), 6), Point((8,), 7), Point((8,), 20), Point((0,), 20)),
    omega=3,
    theta=1,
)

_PLACES = (3, 1), (1, 1), (4, 0), (2.7, 0), (1.3, 0), (0, 0)
_KEY: dict[drawing.Kind, str] = {
    "matched": "matched",
    "unmatched": "local, unmatched",
    "dotted": "non-local, or unmatched link",
    "path": "path",
}


def paths_of(graph: PrismGraph) -> list[Path]:
    """Π_1 to Π_6."""
    a, c, x, y, z, s = range(6)
    flat = [path for edge in ((x, a), (y, c)) for path in (edge, mirrored_path(graph, edge))]
    return [*flat, through_link(graph, (z, c, y, a, x)), through_link(graph, (s, c, z, a, y))]


def disputed_edges(phase: Phase, next_path: Path) -> tuple[Path, Path]:
    """The first reducing edge of the next path that a formerly local edge of Π_i ∩ M_i follows."""
    return next(
        (chord, edge)
        for chord, edge in pairwise(pairwise(next_path))
        if chord in phase.reducing and edge in phase.gained and not phase.was_non_local(edge)
    )


def figure() -> Figure:
    graph = dyadic_graph(CASE)
    fifth, sixth = phases_along(graph, CASE.theta, paths_of(graph))[4:]
    chord, edge = disputed_edges(fifth, sixth.path)
    za, ay = ("–".join(NAMES[v] for v in pair) for pair in (chord, edge))
    notes = f"{za} is non-local, and {ay} is local", f"{za} is reducing, and next to {ay}"
    picture, panels = drawing.panels(3, 3)
    for axes, phase, note in zip(panels, (fifth, sixth), notes, strict=True):
        _draw_path(axes, phase, note)
        _draw_edges(axes, phase, [set(chord), set(edge)])
        for v, place in enumerate(_PLACES):
            drawing.point(axes, LIGHT, place, NAMES[v], red=v < len(CASE.red))
    drawing.legend(picture, LIGHT, _KEY)
    return picture


def _draw_path(axes: Axes, phase: Phase, note: str) -> None:
    places, i = [_PLACES[v] for v in phase.path[: len(phase.path) // 2]], phase.after.size
    drawing.path(axes, LIGHT, [*places, (places[-1][0], -0.4)])
    cost = phase.old.net_cost(phase.path) // phase.before.graph.distance.unit
    axes.set_title(f"$\\Pi_{i}$ under $M_{i - 1}$, net cost {cost}\n{note}")
    axes.set(xlim=(-0.4, 4.4), ylim=(-0.62, 1.2))


def _draw_edges(axes: Axes, phase: Phase, disputed: list[set[int]]) -> None:
    """The edges and links that are matched, local, disputed or on the path."""
    matching, graph = phase.before, phase.before.graph
    on_path = [set(edge) for edge in pairwise(phase.path)]
    for u, v in product(graph.problem.reds, graph.problem.blues):
        kind: drawing.Kind = "unmatched" if matching.is_local(u, v) else "dotted"
        if kind != "dotted" or {u, v} in on_path + disputed:
            style = drawing.stroke(LIGHT, "matched" if matching.mate[u] == v else kind)
            style |= {"color": LIGHT.second, "linewidth": 3} if {u, v} in disputed else {}
            axes.plot(*zip(_PLACES[u], _PLACES[v], strict=True), **style)
    for v in graph.problem.blues:
        is_matched, end = matching.mate[v] == graph.mirror(v), (_PLACES[v][0], -0.4)
        if is_matched or {v, graph.mirror(v)} in on_path:
            drawing.edge(axes, LIGHT, _PLACES[v], end, "matched" if is_matched else "dotted")
            drawing.label(axes, LIGHT, end, "link", (0, -12))


if __name__ == "__main__":
    figure().savefig(DOCS / "images" / "reducing-chord.png", dpi=110)
