"""How close each bound of the paper is to the worst input that we know for it.

A *right* θ is one in the interval of Lemma 4. docs/book/symbols.md explains the other symbols.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random
from statistics import fmean
from typing import NamedTuple

from benchmarks.experiments.pipeline import (
    EPS,
    PRISM_EPS,
    Pipeline,
    Record,
    error_bound,
    length_bound,
    three_places,
)
from prismatch import Instance, solve
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance, refinement_depth, split_constant
from prismatch.split_tree.tree import SplitTree, random_split_tree
from prismatch.spread.decomposition import CHI, separation_constant
from prismatch.spread.estimate import tree_estimate
from prismatch.spread.hst import graph_to_hst
from prismatch.spread.net import KAPPA, greedy_net, snap
from prismatch.spread.spanner import two_spanner
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.record import ClusterRun, SolveRecord
from prismatch_oracle import hard
from prismatch_oracle.families import FAMILIES
from prismatch_proofs.bounds import harmonic
from prismatch_proofs.claims.spread import stretch_of
from prismatch_proofs.generators import case_of
from prismatch_proofs.statistics.decomposition_law import separation_probability

Problem = IndexedProblem[int]
SMALL_OMEGA = 3


class Effort(NamedTuple):
    """The sizes of the inputs, and the numbers of trials."""

    n: int = 200
    steps: int = 4000
    solves: int = 1000
    legs: int = 64
    levels: int = 5
    trees: int = 40
    epsilons: tuple[float, ...] = (1, 1 / 4, 1 / 16, 1 / 64, 1 / 256)


class Ratio(NamedTuple):
    """A quantity measured on one input, and the most that a bound of the paper allows it to be."""

    bound: str
    family: str
    n: int
    measured: float
    allowed: float

    @property
    def value(self) -> float:
        return self.measured / self.allowed


def worst(ratios: Iterable[Ratio]) -> Ratio:
    return max(ratios, key=lambda ratio: ratio.value)


def measure(effort: Effort) -> Iterator[Ratio]:
    """Measure every bound, in the order of the table's rows."""
    n = effort.n
    makers = FAMILIES | {make.__name__: make for make in hard.NOT_PLANAR}
    instances = {name: make(n, Random(0)) for name, make in makers.items()}
    instances["three places"] = three_places(n)
    instances["cheap_pairs"] = hard.cheap_pairs(n, PRISM_EPS)
    instances["chains"] = hard.chains(n, PRISM_EPS)
    for factor in (*(k / 4 for k in range(32, 53)), n / 2):
        yield from on_one_solve("misleading", hard.misleading(n, factor))
    yield from on_decoys(min(n, 60), effort.solves)
    yield from on_stars(effort.legs, effort.levels, effort.trees)
    for family, instance in instances.items():
        pipeline = Pipeline(instance)
        yield from on_one_tree(family, pipeline.problem)
        yield from on_one_run(family, pipeline)
        yield from on_one_solve(family, instance)
    for ratio in spanner_stretch, hst_stretch, packing:
        yield local_search(ratio, 7, effort.steps)
    yield from on_a_line(n)
    yield from snapping(n)
    yield candidates()


# Whole calls of `solve`: the error (Theorem 1), cut pairs (§6.2), and the first run's error.


class Solved(NamedTuple):
    """The relative errors of the answer and of the first finished run.

    `is_cut` tells whether the first decomposition separated a pair of the optimal matching.
    """

    error: float
    first_error: float
    is_cut: bool


def watch(instance: Instance, seed: int = 0) -> Solved:
    best, problem, record = solve(instance, 0), finite_problem(instance), SolveRecord()
    result = solve(instance, EPS, seed, "paper", observer=record)
    first = next(run.pairs for run in record.runs if run.pairs is not None)
    optimal = [{red, problem.red_count + blue} for red, blue in best.pairs]
    clusters = list(map(set, record.repetitions[0].decomposed.clusters))
    is_cut = any(len(pair & cluster) == 1 for pair in optimal for cluster in clusters)
    return Solved(result.cost / best.cost - 1, problem.cost(first) / best.cost - 1, is_cut)


def on_one_solve(family: str, instance: Instance) -> Iterator[Ratio]:
    solved, n = watch(instance), len(instance.red) + len(instance.blue)
    yield Ratio("Theorem 1: error of solve, ε", family, n, solved.error, EPS)
    yield Ratio("No bound: error of the first run, ε", family, n, solved.first_error, EPS)


def on_decoys(n: int, seeds: int) -> Iterator[Ratio]:
    solves = [watch(hard.decoys(n), seed) for seed in range(seeds)]
    yield Ratio("Theorem 1: error of solve, ε", "decoys", n, max(s.error for s in solves), EPS)
    failed, cut = sum(s.first_error > EPS for s in solves), sum(s.is_cut for s in solves)
    family = f"decoys, {seeds:,} solves"
    yield Ratio("Theorem 1: first repetitions that fail, 2/5", family, n, failed, 2 * seeds / 5)
    yield Ratio("§6.2: first repetitions that cut an optimal pair, 1/4", family, n, cut, seeds / 4)


# The random partitions: Lemmas 24 and 25, inequality (1) and Lemma 3.


def cut_probability(problem: Problem, points: Sequence[int], bound: int) -> float:
    """Return the probability that decomposing `points` (§6.2) separates point 0 from point 1.

    `bound` is the limit L on the radius of a ball.
    """
    centres = greedy_net(problem, points, bound // 4, CHI).centres
    return float(separation_probability(problem, centres, bound, 0, 1))


def cuts_by_level(problem: Problem, trees: int) -> list[float]:
    """For each level i, return the probability that points 0 and 1 are first separated at level i.

    A cut at a high level is rare but adds much to the distance, so counting the cuts in a sample
    would miss most of the mean in Lemma 3. We sample only the clusters above a level, and compute
    the probability of a cut at that level exactly.
    """

    def cut(tree: SplitTree, level: int) -> float:
        above = tree.representatives[level + 1]
        cluster = [v for v in range(problem.size) if above[v] == above[0]]
        return cut_probability(problem, cluster, 2**level) if 1 in cluster else 0.0

    drawn = [random_split_tree(problem, Random(seed)) for seed in range(trees)]
    return [fmean(cut(tree, level) for tree in drawn) for level in range(drawn[0].height)]


def on_stars(legs: int, levels: int, trees: int) -> Iterator[Ratio]:
    """Measure how often a star's hub is cut from its partner, and how their distance grows.

    They are 1 apart, and only the margin of the split-tree distance adds to that.
    """
    single = whole(hard.star(4 * legs, 8 * legs))
    cut, n = cut_probability(single, range(single.size), 8 * legs), single.size
    yield Ratio("Lemma 25: Pr[cut] · L/d, γ", "star", n, cut * 8 * legs, separation_constant(n))
    problem = whole(hard.star(legs, *(2 * legs * 4**k for k in range(levels))))
    cuts, n = cuts_by_level(problem, trees), problem.size
    apart = max(sum(cuts[level:]) * 2**level for level in range(len(cuts)))
    family = "star, nested"
    yield Ratio("Inequality (1): Pr[apart] · 2^i/d, C_split", family, n, apart, split_constant(n))
    margins = sum(cut * 2 ** (level + 3) for level, cut in enumerate(cuts))
    ours = refinement_depth(n, len(cuts), Fraction(PRISM_EPS))
    for name, omega in (f"our ω = {ours}", ours), ("ω = 10", 10):
        bound = f"Lemma 3: mean stretch − 1 at {name}, ε′/2"
        yield Ratio(bound, family, n, margins / 2**omega, PRISM_EPS / 2)


def on_one_tree(family: str, problem: Problem) -> Iterator[Ratio]:
    """Measure, on one random split tree, the bounds of §3.2 that hold for every pair of points."""
    tree, n = random_split_tree(problem, Random(0)), problem.size
    split, diameter, excess = SplitDistance(problem, tree, SMALL_OMEGA), 0.0, 0.0
    for u, v in combinations(range(n), 2):
        length, level = problem.distance(u, v), tree.common_level(u, v)
        diameter = max(diameter, length / 2**level)
        excess = max(excess, (split(u, v) / split.unit - length) / 2 ** (level - SMALL_OMEGA))
    yield Ratio("§3.2, §6.2: diameter of a cluster over L, 2", family, n, diameter, 2)
    yield Ratio(f"Lemma 3: excess over 2^(ℓ−ω) at ω = {SMALL_OMEGA}, 8", family, n, excess, 8)


def candidates(bound: int = 400) -> Ratio:
    """Count the most centres whose balls could reach one point of a line (Lemma 24).

    A line has doubling dimension 1, so the lemma allows 8 · `CHI`² of them.
    """
    line = manhattan([(x, 0) for x in range(5 * bound)])
    net = greedy_net(line, range(line.size), bound // 4, CHI)
    most = max(len(list(net.tree.within(y, CHI * (bound - 1)))) for y in range(line.size))
    return Ratio("Lemma 24: centres in Z_y, 32 on the line", "a line", line.size, most, 8 * CHI**2)


# One run: Lemmas 5, 9 and 10, and our sharper form of Lemma 10.


def edge_counts(part: ClusterRun) -> Iterator[tuple[int, int]]:
    """Yield the numbers of local and non-local edges of each path.

    They follow from its net cost, which includes one surcharge for each non-local edge.
    """
    for path, net_cost in part.phases:
        edges = list(pairwise(path))
        change = sum((-1) ** k * part.graph.cost(u, v) for k, (u, v) in enumerate(edges))
        non_local = (net_cost - change) // part.matching.surcharge
        yield sum(not part.graph.is_link(*edge) for edge in edges) - non_local, non_local


def on_one_run(family: str, pipeline: Pipeline) -> Iterator[Ratio]:
    """Measure the error at the largest right θ, and the paths' length at the smallest right θ."""
    n, repetition, thetas = pipeline.n, pipeline.repetition(Random(0)), pipeline.right_thetas
    run, share = (
        pipeline.run(repetition, thetas[-1]),
        n * thetas[-1] / float(pipeline.prism_optimum),
    )
    yield Ratio("Lemma 9: error from θ, nθ/W", family, n, run.error, share)
    yield Ratio("Lemma 9: whole error, ε′", family, n, run.error, PRISM_EPS)
    run, share = pipeline.run(repetition, thetas[0]), n * thetas[0] / float(pipeline.prism_optimum)
    yield Ratio("Lemma 10: path edges / n", family, n, run.path_edges / n, length_bound(share, n))
    counts = [count for part in run.parts for count in edge_counts(part)]
    total = sum(non_local for _, non_local in counts)
    sharper = 2 + math.sqrt((1 + error_bound(share)) / share) * (1 + math.log2(n) + harmonic(n))
    yield Ratio("Lemma 10, our form: non-local edges / n", family, n, total / n, sharper)
    most = max((local / non_local for local, non_local in counts if non_local), default=0)
    yield Ratio("Lemmas 5, 16: local over non-local edges, 3", family, n, most, 3)


def on_chains(eps: float) -> Record:
    """Count the path edges per point on an input made to have long paths, at the least right θ.

    The input is one chain of `hard.chains`, as long as this ε allows.
    """
    n = 2 * math.isqrt(int(72 / eps) + 1)
    pipeline = Pipeline(hard.chains(n, eps / 4), eps)
    run = pipeline.run(pipeline.repetition(Random(0)), pipeline.right_thetas[0])
    return {"eps": float(pipeline.algorithm.prism_eps), "n": n, "edges": run.path_edges / n}


# §6.1: the spanner, the HST, the estimate and the net.


def whole(instance: Instance) -> Problem:
    """Round an instance's lengths to whole numbers, which the stages after scaling need."""
    return case_of(instance, Random(0)).problem()


def manhattan(points: list[tuple[int, int]]) -> Problem:
    def distance(u: int, v: int) -> int:
        return abs(points[u][0] - points[v][0]) + abs(points[u][1] - points[v][1])

    return IndexedProblem(0, (0,) * len(points), distance)


def local_search(measure: Callable[[Problem], Ratio], n: int, steps: int, starts: int = 4) -> Ratio:
    """Maximise a ratio over n points of the Manhattan plane, by moving one point at a time."""
    rng, found = Random(0), []
    for _ in range(starts):
        points = [(rng.randrange(1024), rng.randrange(1024)) for _ in range(n)]
        best = measure(manhattan(points))
        for _ in range(steps // starts):
            moved, v, reach = points.copy(), rng.randrange(n), 2 ** rng.randrange(10)
            x, y = points[v]
            moved[v] = x + rng.randint(-reach, reach), y + rng.randint(-reach, reach)
            if len(set(moved)) == n and (ratio := measure(manhattan(moved))).value >= best.value:
                points, best = moved, ratio
        found.append(best)
    return worst(found)


def spanner_stretch(problem: Problem) -> Ratio:
    return Ratio(
        "§6.1: stretch of the spanner, 2", "local search", problem.size, stretch_of(problem), 2
    )


def hst_stretch(problem: Problem) -> Ratio:
    """Measure the most by which the HST stretches a distance (Lemma 20 for a single pair)."""
    n = problem.size
    hst = graph_to_hst(n, two_spanner(problem))
    stretch = max(hst.distance(u, v) / problem.distance(u, v) for u, v in combinations(range(n), 2))
    return Ratio("Lemma 20: w_H/w, 2(n − 1)", "local search", n, float(stretch), 2 * (n - 1))


def packing(problem: Problem) -> Ratio:
    """Measure how close the centres of a net come, compared with the limit of Definition 21.

    The radius is 100 times that of snapping, which amounts to measuring in a finer unit.
    """
    radius = 100 * KAPPA
    centres = greedy_net(problem, range(problem.size), radius, KAPPA).centres
    least = min((problem.distance(u, v) for u, v in combinations(centres, 2)), default=math.inf)
    bound = "Definition 21: r over the least distance of centres, β"
    return Ratio(bound, "local search", problem.size, radius / least, KAPPA)


def snapping(n: int) -> Iterator[Ratio]:
    """Measure how far snapping moves a point, and how much error it adds (Lemma 22).

    In the units of the scaled problem, the bounds are κ and 2κn, where κ is `KAPPA`.
    """
    instance = hard.circle(n)
    problem, reds = whole(instance), len(instance.red)
    snapped = snap(problem)
    moved = max(problem.distance(v, centre) for v, centre in enumerate(snapped.centre))
    yield Ratio("Definition 21: distance to a centre, κ", "circle", n, moved, KAPPA)
    costs = [[snapped.problem.distance(r, b) for b in problem.blues] for r in problem.reds]
    best = solve(Instance.from_costs(costs, instance.red_penalty, instance.blue_penalty), 0)
    error = problem.cost((r, reds + b) for r, b in best.pairs) - solve(instance, 0).cost
    yield Ratio("Lemma 22: error of snapping, 2κn", "circle", n, error, 2 * KAPPA * n)


def on_a_line(n: int) -> Iterator[Ratio]:
    """Measure the HST's stretch on a path, and how far the first estimate is below the optimum.

    The path's last two points are neighbours, but meet only at the root of the HST.
    """
    hst = graph_to_hst(n, [(v, v + 1, 1) for v in range(n - 1)])
    stretch = float(hst.distance(n - 2, n - 1))
    yield Ratio("Lemma 19: d_H/d_G, n − 1", "a path", n, stretch, n - 1)
    instance = hard.cheap_pairs(n)
    estimate = tree_estimate(finite_problem(instance))
    share = float(Fraction(solve(instance, 0).cost) / estimate.lower_bound)
    yield Ratio("Lemma 4, §6.1: optimum over T, 2(n − 1)", "cheap_pairs", n, share, 2 * (n - 1))
