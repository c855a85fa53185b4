"""Show how a larger θ shortens the paths but adds error (Lemmas 9, 10).

The input is a chain of points whose paths are long at θ = 0.
"""

from itertools import accumulate, pairwise

from prismatch_proofs.generators.chains import widening_chain
from prismatch_proofs.work.path_growth import run_on_the_chain
from tools.book.examples.drawing import LINES, Picture, require
from tools.pages import markdown_table

PAIRS, RIGHT_THETA = 24, 10


def chain(picture: Picture) -> None:
    run = run_on_the_chain(4, 0)
    graph, paths = run.graph, [path for path, _ in run.phases[::2]]
    require([len(path) - 1 for path in paths] == [1, 3, 5, 7], "each path is 2 longer")
    at = [graph.problem.distance(0, v) for v in range(graph.n)]
    (panel,) = picture.panels(2.8)
    for row, path in enumerate(paths):
        places = [(at[graph.point(v)], -row) for v in path]
        panel.path(places)
        for start, end in zip(places[::2], places[1::2], strict=True):
            panel.edge(start, end)
        for v, x in enumerate(at):
            free = (x, -row) not in places
            panel.point((x, -row), red=not graph.is_blue(v), hollow=free)
        panel.label((0, -row), f"phase {2 * row + 1}", (-12, 0), ha="right")
    for left, right in pairwise(sorted(at)):
        panel.label(((left + right) / 2, 0.5), str(right - left))
    panel.set(ylim=(-3.4, 0.8))
    picture.key(path="path", matched="matched afterwards")


def growth(picture: Picture) -> None:
    (panel,) = picture.panels(3.0, bare=False, xlabel="phase", ylabel="edges on all paths so far")
    for theta, kind in (0, "accent"), (RIGHT_THETA, "second"):
        lengths = (len(path) - 1 for path, _ in run_on_the_chain(PAIRS, theta).phases)
        panel.plot(list(accumulate(lengths, initial=0)), label=f"θ = {theta}", **LINES[kind])
    panel.legend()


def trade() -> str:
    problem, optimum = widening_chain(PAIRS)
    n, rows, edges, errors = problem.size, [], {}, {}
    for theta in 0, 1, RIGHT_THETA, 100, 1000, 2000:
        run = run_on_the_chain(PAIRS, theta)
        edges[theta], errors[theta] = run.edges, problem.cost(run.matching.pairs()) / optimum - 1
        bound = n * theta / (2 * optimum)
        require(0 <= errors[theta] <= bound, "the error is at most nθ")
        rows.append((theta, run.edges, f"{errors[theta]:.2%}", f"{bound:.2%}"))
    require((n, edges[0]) == (48, n * n // 2), "48 points take n²/2 edges without θ")
    require(3 * n * RIGHT_THETA <= 2 * optimum / 10 <= 6 * n * RIGHT_THETA, "θ is right")
    require(edges[1] < edges[RIGHT_THETA] < edges[0] / 8, "θ = 10 saves seven eighths")
    require(errors[RIGHT_THETA] == 0 < errors[100], "θ = 10 is exact, and 100 is not")
    last_path, _ = run_on_the_chain(PAIRS, RIGHT_THETA).phases[-1]
    require(len(last_path) == n, "at θ = 10 the last path rearranges the whole chain")
    require(edges[100] == n, "θ = 100 never changes a pair")
    require(errors[2000] == problem.cost([]) / optimum - 1, "θ = 2000 matches nothing")
    return markdown_table(("θ", "Edges on all paths", "Error", "Bound on the error"), rows)
