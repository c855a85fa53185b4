"""What θ buys and what it costs, on the chain whose paths are longest without it (Lemmas 9, 10)."""

from itertools import accumulate, pairwise

from matplotlib.figure import Figure

from prismatch_proofs.generators.chains import widening_chain
from prismatch_proofs.work.path_growth import run_on_the_chain
from tools.book.examples import drawing
from tools.book.palette import Palette
from tools.pages import markdown_table

PAIRS, RIGHT_THETA = 24, 10


def chain(palette: Palette) -> Figure:
    run = run_on_the_chain(4, 0)
    graph, paths = run.graph, [path for path, _ in run.phases[::2]]
    drawing.require([len(path) - 1 for path in paths] == [1, 3, 5, 7], "each path is 2 longer")
    at = [graph.problem.distance(0, v) for v in range(graph.n)]
    figure, (axes,) = drawing.panels(2.8)
    for row, path in enumerate(paths):
        places = [(at[graph.point(v)], -row) for v in path]
        drawing.path(axes, palette, places)
        for start, end in zip(places[::2], places[1::2], strict=True):
            drawing.edge(axes, palette, start, end)
        for v, x in enumerate(at):
            free = (x, -row) not in places
            drawing.point(axes, palette, (x, -row), red=not graph.is_blue(v), hollow=free)
        drawing.label(axes, palette, (0, -row), f"phase {2 * row + 1}", (-12, 0), ha="right")
    for left, right in pairwise(sorted(at)):
        drawing.label(axes, palette, ((left + right) / 2, 0.5), str(right - left))
    axes.set(ylim=(-3.4, 0.8))
    drawing.legend(figure, palette, {"path": "path", "matched": "matched afterwards"})
    return figure


def growth(palette: Palette) -> Figure:
    figure, (axes,) = drawing.panels(3.0, bare=False)
    kinds: dict[int, drawing.Kind] = {0: "accent", RIGHT_THETA: "second"}
    for theta, kind in kinds.items():
        so_far = accumulate(
            (len(path) - 1 for path, _ in run_on_the_chain(PAIRS, theta).phases), initial=0
        )
        axes.plot(list(so_far), label=f"θ = {theta}", **drawing.stroke(palette, kind))
    axes.set(xlabel="phase", ylabel="edges on all paths so far")
    axes.legend()
    return figure


def trade() -> str:
    problem, optimum = widening_chain(PAIRS)
    n, rows, edges, errors = problem.size, [], {}, {}
    for theta in 0, 1, RIGHT_THETA, 100, 1000, 2000:
        run = run_on_the_chain(PAIRS, theta)
        edges[theta], errors[theta] = run.edges, problem.cost(run.matching.pairs()) / optimum - 1
        bound = n * theta / (2 * optimum)
        drawing.require(0 <= errors[theta] <= bound, "the error is at most nθ")
        rows.append((theta, run.edges, f"{errors[theta]:.2%}", f"{bound:.2%}"))
    drawing.require((n, edges[0]) == (48, n * n // 2), "48 points take n²/2 edges without θ")
    drawing.require(3 * n * RIGHT_THETA <= 2 * optimum / 10 <= 6 * n * RIGHT_THETA, "θ is right")
    drawing.require(edges[1] < edges[RIGHT_THETA] < edges[0] / 8, "θ = 10 saves seven eighths")
    drawing.require(errors[RIGHT_THETA] == 0 < errors[100], "θ = 10 is exact, and 100 is not")
    last_path, _ = run_on_the_chain(PAIRS, RIGHT_THETA).phases[-1]
    drawing.require(len(last_path) == n, "at θ = 10 the last path rearranges the whole chain")
    drawing.require(edges[100] == n, "θ = 100 never changes a pair")
    drawing.require(errors[2000] == problem.cost([]) / optimum - 1, "θ = 2000 matches nothing")
    return markdown_table(("θ", "Edges on all paths", "Error", "Bound on the error"), rows)
