"""The counts of mechanisms agree with a brute-force computation from the definitions."""

import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import pytest

from prismatch import Instance, solve
from prismatch.compressed.search import CompressedSearch
from prismatch.events import broadcast
from prismatch.invariants.definitions import Definitions
from prismatch.prism.augmenting import Augmented, RunStarted, Searching, match_prism
from prismatch.prism.paths import through_link
from prismatch.spread.net import Snapped
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.record import SolveRecord
from prismatch_oracle import brute_force_optimum
from prismatch_proofs.audits.repetitions import ReducedBudget
from prismatch_proofs.brute_force.optima import oracle_pairs
from prismatch_proofs.generators import crowded, theorem_cases
from prismatch_proofs.mechanisms import MECHANISMS
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.mechanisms.pipeline import pipeline_mechanisms

OF_THE_STRUCTURE = {
    "lemma_16_conversion",
    "subcluster_of_many_points",
    "subcluster_of_several_locations",
}
OF_PHASES = set(list(MECHANISMS)[: list(MECHANISMS).index("estimate_of_zero")])


class AnyPath:
    """A search that wanders at random, and so makes paths of every shape."""

    operations = 0

    def __init__(self, matching):
        self.matching, self.rng = matching, random.Random(matching.theta + matching.graph.n)

    def cheapest_path(self):
        graph, mate = self.matching.graph, self.matching.mate
        path = [
            self.rng.choice([v for v in graph.vertices if graph.is_blue(v) and mate[v] is None])
        ]
        while True:
            reds = [v for v, _ in graph.geometric_edges(path[-1]) if v not in path]
            if not reds or self.rng.random() < 0.15:
                return through_link(graph, tuple(path))
            path.append(red := self.rng.choice(reds))
            if mate[red] is None:
                return tuple(path)
            if mate[red] == graph.mirror(red):
                return through_link(graph, tuple(path))
            path.append(mate[red])

    def update(self, path):
        pass


class BruteForce:
    """Counts by comparing all local edges before and after each path."""

    def __init__(self):
        self.counts, self.before = Counter(), None

    def __call__(self, event):
        if isinstance(event, RunStarted):
            distance = event.matching.graph.distance
            self.own = Definitions(distance.problem, distance.tree.representatives, distance.omega)
            self.fresh = set()
        elif isinstance(event, Searching):
            self.before = list(event.matching.mate)
            if isinstance(event.search, CompressedSearch):
                layer, candidate = event.search.cheapest_candidate()
                self.note(self.structure(layer.directed_path(candidate), layer, candidate))
        elif isinstance(event, Augmented) and self.before:
            self.note(self.kind(event.path) | self.classes(event.path, event.matching.mate))
            self.before = None

    def note(self, facts):
        self.counts.update(name for name, holds in facts.items() if holds)

    def points(self, edges):
        return {frozenset(v % self.own.n for v in edge) for edge in edges}

    def locations(self, vertices):
        return {self.own.representatives[0][v % self.own.n] for v in vertices}

    def kind(self, path):
        own, mate = self.own, self.before
        links = [(u, v) for u, v in pairwise(path) if v == own.mirror(u)]
        return {
            "path_without_link": not links,
            "direct_link": links and len(path) == 2,
            "unmatched_link": len(path) > 2 and any(mate[u] != v for u, v in links),
            "matched_link": any(mate[u] == v for u, v in links),
            "lower_layer_start": path[0] % own.n in own.problem.reds,
            "pair_undone": any(mate[u] == v != own.mirror(u) for u, v in pairwise(path)),
        }

    def classes(self, path, after):
        own, mate, layer = self.own, self.before, path[0] // self.own.n
        old, new = (
            {edge for edge in own.local_edges(m) if edge[0] // own.n == layer}
            for m in (mate, after)
        )
        gained = {(u, v) for u, v in pairwise(path) if after[u] == v != own.mirror(u)}
        gained = {edge for edge in gained if edge[0] // own.n == layer}
        peers = [{w for edge in old if v in edge for w in edge} - {v} for v in path]
        peers += [{w for edge in old if mate[v] in edge for w in edge} - {mate[v]} for v in path]
        added = Counter(own.edge(*edge)[0] for edge in gained - old)
        held = {own.edge(*edge)[0] for edge in new}
        fresh, self.fresh = self.fresh, self.points(new - old - gained)
        return {
            "class_of_several_edges": any(len(side) > 1 for side in peers),
            "class_of_several_locations": any(len(self.locations(side)) > 1 for side in peers),
            "opposite_classes": any(level and (level, v, u) in held for level, u, v in added),
            "reducing_edge": self.fresh,
            "several_edges_into_a_class": max(added.values(), default=0) > 1,
            "unmatched_local_edge": gained & old,
            "reducing_edge_used": self.points(gained & old) & fresh,
        }

    def structure(self, directed, layer, candidate):
        own, groups = self.own, []
        for edge in pairwise(directed):
            level = max(0, own.edge(*edge)[0][0] - 1)
            for v in edge:
                key = self.subcluster(v, level)
                groups.append([w for w in range(2 * own.n) if self.subcluster(w, level) == key])
        in_layer = {
            v for v in layer.augmenting_path(candidate) if v // own.n == layer.instance.layer
        }
        return {
            "lemma_16_conversion": len(in_layer) > len(directed),
            "subcluster_of_many_points": any(len(group) > 2 for group in groups),
            "subcluster_of_several_locations": any(len(self.locations(g)) > 1 for g in groups),
        }

    def subcluster(self, v, level):
        own, mate = self.own, self.before[v]

        def refined(vertex, level):
            return own.representatives[max(0, level - own.omega)][vertex % own.n]

        if mate is None or mate == own.mirror(v):
            status = "free" if mate is None else "link-matched"
        else:
            common = own.edge(v, mate)[0][0]
            status = "internal" if common <= level else (common, refined(mate, common - 1))
        return v // own.n, own.is_blue(v), refined(v, level), status


@pytest.mark.parametrize(
    ("search", "cases", "due"),
    [
        (AnyPath, 100, OF_PHASES - OF_THE_STRUCTURE),
        (CompressedSearch, 30, OF_THE_STRUCTURE),
    ],
)
def test_each_count_of_the_phases_is_right(search, cases, due):
    rng, seen = random.Random(0), set()
    for i in range(cases):
        case = crowded(rng, 12) if i % 5 else theorem_cases.unmatched_local(rng)
        graph = replace(case, omega=case.omega if i % 2 else 12).prism_graph()
        counted, brute = PhaseMechanisms(), BruteForce()
        match_prism(graph, case.theta, search, None, broadcast(counted, brute))
        assert counted.counts == brute.counts, case
        seen |= set(counted.counts)
    assert seen >= due


def pipeline_by_brute_force(case, record):
    problem, snapped = case.problem(), record.stage(Snapped).snapped
    n, reds = problem.size, problem.red_count
    optimal = [(r, reds + b) for r, b in brute_force_optimum(case.instance()).pairs]
    allowed = (1 + case.exact_eps) * problem.cost(optimal)
    least = case.exact_eps / 4 * 2 * snapped.problem.cost(optimal) / (6 * n)
    counts = Counter()
    counts["snapping_moves_point"] = sum(
        case.points[v].position != case.points[c].position for v, c in enumerate(snapped.centre)
    )
    for repetition in record.repetitions:
        clusters, runs = list(map(set, repetition.decomposed.clusters)), repetition.runs
        counts["optimal_pair_cut"] += any(len(c & {*e}) == 1 for c, e in product(clusters, optimal))
        counts["repetition_misses"] += all(problem.cost(run.pairs) > allowed for run in runs)
        for run in runs:
            counts["run_misses"] += problem.cost(run.pairs) > allowed
            holding = sum(any(red in c for red, _ in run.pairs) for c in clusters)
            counts["several_clusters_with_pairs"] += holding > 1
            counts["theta_too_small"] += run.theta < least
            counts["theta_right"] += least <= run.theta <= 2 * least
            counts["theta_too_large"] += run.theta > 2 * least
    return +counts


def test_each_count_of_the_pipeline_is_right():
    rng, seen = random.Random(0), set()
    families = theorem_cases.on_the_rim, theorem_cases.unmatched_local
    cases = [family(rng) for family in families * 2]
    near = theorem_cases.close_calls(rng, 1)
    far = [
        [p._replace(position=(p.position[0] + 1, 10**14)) for p in s] for s in (near.red, near.blue)
    ]
    twin = near.red[0]._replace(position=(1, 0), penalty=0)
    cases.append(replace(near, red=(*near.red, *far[0]), blue=(*near.blue, *far[1])))
    cases.append(replace(cases[0], red=(*cases[0].red, twin), eps=1.0))
    for case in cases:
        record = SolveRecord()
        solve(case.instance(), case.eps, case.seed, "paper", observer=record, full=True)
        counts = pipeline_mechanisms(record)
        assert counts == pipeline_by_brute_force(case, record)
        seen |= set(counts)
    assert len(seen) == 8


def test_one_record_has_the_shortcuts_of_several_solves():
    record = SolveRecord()
    for red, blue in ([], []), ([1], [1]), ([1, 2], []):
        solve(Instance(red, blue, 1, 1), method="paper", observer=record)
    assert pipeline_mechanisms(record) == {"estimate_of_zero": 2, "one_colour": 1}


@pytest.mark.parametrize(("omega", "runs"), [(None, 0), (1, 1)])
def test_a_refined_descendant_of_several_locations_takes_a_long_pair(omega, runs):
    record = SolveRecord()
    instance = Instance([0, 1], [100, 100], 10**4, 10**4)
    solve(instance, 0.5, 0, "paper", omega=omega, observer=record, full=True)
    counts = pipeline_mechanisms(record)
    assert counts["refined_descendant_of_several_locations"] == runs * len(record.runs)


def test_runs_that_a_reduced_budget_ends_are_counted():
    record, problem = SolveRecord(), finite_problem(Instance([0], [1], 5, 5))
    with pytest.raises(Exception, match="every repetition failed"):
        ReducedBudget(1, random.Random(0), observer=record, steps=1, full=True).match(problem)
    counts = pipeline_mechanisms(record)
    runs = sum(count for name, count in counts.items() if name.startswith("theta"))
    assert (counts["budget_ends_run"], counts["repetition_misses"]) == (runs, 6)


def test_the_oracle_takes_lengths_beyond_floats_and_a_triangle_off_by_one():
    problem = finite_problem(Instance([0], [1, 2], 1, 1))
    table = {(0, 1): 1, (1, 2): 1, (0, 2): 3}
    problem = replace(
        problem, penalties=(10**400, 0, 5), distance=lambda u, v: table[min(u, v), max(u, v)]
    )
    assert oracle_pairs(problem, [(0, 1)]) == [(0, 2)]
