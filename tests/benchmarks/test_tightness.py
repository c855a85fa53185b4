"""The worst cases come close to the bounds, and what measures them is right."""

import random
from itertools import combinations

import pytest

from benchmarks.experiments import tightness
from benchmarks.experiments.__main__ import Store, write_tightness
from benchmarks.experiments.pipeline import EPS, Pipeline, generate
from prismatch.split_tree.tree import random_split_tree
from prismatch_oracle import hard
from tools.pages import DOCS


def test_the_table_has_every_row_and_only_a_shortcut_exceeds_its_bound(tmp_path):
    records = Store(tmp_path, reuse=True)
    (tmp_path / "data").mkdir()
    # On few points, scaling rounds the penalties of `cheap_pairs` up to θ/2.
    effort = tightness.Effort(n=72, steps=20, solves=20, legs=8, levels=3, trees=3, epsilons=(1,))
    write_tightness(records, tmp_path, effort)
    found = [tightness.Ratio(**record) for record in records.get("tightness", list)]
    shortcuts = {r.bound for r in found if r.bound.startswith("No bound") or "ω = 10" in r.bound}
    assert {r.bound for r in found if r.value > 1} == shortcuts
    assert tightness.worst(r for r in found if "from θ" in r.bound).value > 0.9
    written, kept = (
        (docs / "data/experiments-tightness.csv").read_text("utf-8") for docs in (tmp_path, DOCS)
    )
    assert written != kept
    assert written.count("\n") == kept.count("\n")
    assert "1/4,16,8.0,4.0" in (tmp_path / "data/experiments-chains.csv").read_text("utf-8")


def test_a_whole_solve_cuts_the_optimal_pair_and_recovers():
    solved = [tightness.watch(hard.decoys(20), seed) for seed in range(40)]
    assert 0 < sum(s.is_cut for s in solved) <= 10
    assert all(s.is_cut == (s.first_error > EPS) and s.error == 0 for s in solved)


@pytest.mark.parametrize("n", [60, 61])
def test_a_misleading_estimate_spoils_the_first_run_only(n):
    solved = tightness.watch(hard.misleading(n, 30))
    assert solved.first_error == pytest.approx(30 * EPS / 12, rel=0.1)
    assert solved.error <= EPS


def test_the_computed_cuts_are_those_of_real_split_trees():
    problem = tightness.whole(hard.star(4, 8, 32))
    trees = [random_split_tree(problem, random.Random(-1000 - seed)) for seed in range(600)]
    levels = [tree.common_level(0, 1) for tree in trees]
    counted = [levels.count(level + 1) / len(trees) for level in range(trees[0].height)]
    assert tightness.cuts_by_level(problem, 200) == pytest.approx(counted, abs=0.06)
    single = tightness.whole(hard.star(3, 8))
    assert tightness.cut_probability(single, range(5), 8) == pytest.approx(13 / 48)


def test_the_local_search_improves_on_its_starts():
    start, end = (tightness.local_search(tightness.hst_stretch, 5, steps) for steps in (0, 400))
    assert start.value < end.value <= 2 / 3


@pytest.mark.parametrize("instance", [hard.chains(34, EPS / 4), generate("shifted", 40)])
def test_every_block_of_phases_obeys_the_inequality_of_our_sharper_bound(instance):
    pipeline = Pipeline(instance)
    (part,) = pipeline.run(pipeline.repetition(random.Random(0)), pipeline.right_thetas[0]).parts
    net_costs = [net_cost / part.matching.surcharge for _, net_cost in part.phases]
    non_local = [count for _, count in tightness.edge_counts(part)]
    assert sum(non_local) > pipeline.n
    for a, b in combinations(range(pipeline.n + 1), 2):
        rise = sum(cost - net_costs[a] for cost in net_costs[a:b])
        assert sum(non_local[a:b]) <= pipeline.n + rise + 1e-6
