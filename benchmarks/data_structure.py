"""Evidence for Lemmas 8 and 10, by counting operations. Rewrites docs/data-structure.md's figures.

Run `python -m benchmarks.data_structure`. The counts are the same on every machine.
"""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean

from prismatch import Instance, solve
from prismatch.compressed.search import CompressedSearch
from prismatch.events import Event
from prismatch.prism.augmenting import Augmented, RunStarted, Search, Searching, match_prism
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance, refinement_depth
from prismatch.split_tree.tree import random_split_tree
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.parameters import PRISM_SHARE
from tools.pages import DOCS, markdown_table, replace_block

PAGE = DOCS / "data-structure.md"
SIZES = (64, 128, 256, 512, 1024)
SEEDS = range(2)
OMEGA, EPS = 1, 0.25
EXPLICIT_SAMPLES = 8


@dataclass
class Counts:
    """One run. The explicit search is tried on a sample of the same matchings."""

    path_edges: int = 0
    longest_path: int = 0
    searches: int = 0
    explicit_searches: int = 0
    explicit_operations: int = 0
    build_operations: int = 0
    search: Search | None = None

    def __call__(self, event: Event) -> None:
        if isinstance(event, Augmented):
            self.path_edges += len(event.path) - 1
            self.longest_path = max(self.longest_path, len(event.path) - 1)
        elif isinstance(event, Searching):
            if self.search is None:
                self.search, self.build_operations = event.search, event.search.operations
            self.searches += 1
            stride = event.matching.graph.n // (2 * EXPLICIT_SAMPLES)
            if self.searches % stride == stride // 2:
                explicit = ExplicitSearch(event.matching)
                explicit.cheapest_path()
                self.explicit_searches += 1
                self.explicit_operations += explicit.operations

    @property
    def compressed_operations(self) -> int:
        return self.search.operations - self.build_operations if self.search else 0

    @property
    def explicit_total(self) -> float:
        return self.explicit_operations * self.searches / self.explicit_searches


def run_on_a_line(n: int, seed: int) -> Counts:
    """Uniform points at mean spacing 1,000, penalties up to the whole length, and the right θ."""
    rng = random.Random(seed)
    at = [rng.randrange(1000 * n) for _ in range(n)]
    penalties, half = tuple(rng.randrange(1000 * n) for _ in range(n)), n // 2
    optimum = solve(Instance(at[:half], at[half:], penalties[:half], penalties[half:]), 0).cost
    problem = IndexedProblem(half, penalties, lambda u, v: abs(at[u] - at[v]))
    graph = PrismGraph(SplitDistance(problem, random_split_tree(problem, rng), OMEGA))
    counts = Counts()
    match_prism(graph, int(EPS * 2 * optimum / (3 * n)), CompressedSearch, observer=counts)
    return counts


def growth() -> dict[int, tuple[float, ...]]:
    """For each n: both searches' operations per path edge, Σ|Π| over (n/ε) ln n, and max |Π|."""
    rows: dict[int, tuple[float, ...]] = {}
    for n in SIZES:
        runs = [run_on_a_line(n, seed) for seed in SEEDS]
        edges = mean(run.path_edges for run in runs)
        rows[n] = (
            mean(run.compressed_operations for run in runs) / edges,
            mean(run.explicit_total for run in runs) / edges,
            edges / (n / EPS * math.log(n)),
            max(run.longest_path for run in runs),
        )
    return rows


class _FirstGraph(Exception):
    """Carries the first prism graph of a run out of it."""


def papers_graph(n: int, eps: float) -> PrismGraph:
    """The first prism graph that Theorem 1 builds for n uniform points in the unit square."""

    def stop(event: Event) -> None:
        if isinstance(event, RunStarted):
            raise _FirstGraph(event.matching.graph)

    rng = random.Random(n)
    points = [(rng.random(), rng.random()) for _ in range(n)]
    instance = Instance(points[: n // 2], points[n // 2 :], 2, 2)
    try:
        PaperAlgorithm(eps, rng, observer=stop).match(finite_problem(instance))
    except _FirstGraph as first:
        graph: PrismGraph = first.args[0]
    return graph


def root_graph_sizes(n: int) -> list[object]:
    graph = papers_graph(n, eps=0.1)
    layer = CompressedSearch(PrismMatching(graph, 1)).layers[0]
    largest = max((s.graph for s in layer.summaries.values()), key=lambda h: len(h.nodes))
    height, omega = graph.distance.tree.height, graph.distance.omega
    return [n, height, omega, len(largest.nodes), sum(map(len, largest.edges))]


def first_compression(dimension: int, eps: Fraction) -> list[object]:
    """The least n = 2^k with more points than the 2^(ω · dimension) cells of the refinement."""
    for k in range(1, 500):
        height = 2 * k + int(math.log2(48 / eps))
        omega = refinement_depth(min(2**k, 10**6), height, PRISM_SHARE * eps)
        if k > omega * dimension:
            break
    return [dimension, float(eps), omega, f"{2.0**k:.0e}"]


def plot(rows: dict[int, tuple[float, ...]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.2), layout="constrained")
    work, length = figure.subplots(1, 2)
    compressed, explicit, ratio, _ = zip(*rows.values(), strict=True)
    work.loglog(SIZES, explicit, "s--", label="explicit search")
    work.loglog(SIZES, compressed, "o-", label="data structure")
    work.set(title="Lemma 8", ylabel="operations per path edge")
    work.legend()
    length.semilogx(SIZES, ratio, "o-", color="C1")
    length.set(
        title="Lemma 10", ylabel="total path length / ((n/ε) ln n)", ylim=(0, 1.2 * max(ratio))
    )
    for axes in work, length:
        axes.set_xticks(SIZES, list(map(str, SIZES)))
        axes.set_xticks([], minor=True)
        axes.set_xlabel("n")
    figure.savefig(DOCS / "images" / "data-structure.png", dpi=100)


def main() -> None:
    rows = growth()
    plot(rows)
    header = [
        "n",
        "Data structure",
        "Explicit search",
        "Total path length / ((n/ε) ln n)",
        "Longest path",
    ]
    table = [[n, f"{a:,.0f}", f"{b:,.0f}", f"{c:.3f}", d] for n, (a, b, c, d) in rows.items()]
    replace_block(PAGE, "growth", markdown_table(header, table))
    header = ["n", "δ + 1", "ω", "Nodes of the largest H_A", "Its edges"]
    replace_block(PAGE, "sizes", markdown_table(header, map(root_graph_sizes, (20, 80, 320))))
    header = ["Dimension", "ε", "ω about", "n about"]
    table = [first_compression(d, eps) for d in (1, 2, 3) for eps in (Fraction(1), Fraction(1, 10))]
    replace_block(PAGE, "break-even", markdown_table(header, table))


if __name__ == "__main__":
    main()
