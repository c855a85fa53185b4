"""The benchmark's peers, limits, checks and page, on tiny inputs and invented outcomes."""

import json
import math
import re
import shutil
import subprocess
import sys
import threading
import time
from dataclasses import replace

import pytest

import prismatch
from prismatch import Instance, solve
from prismatch_oracle import check_answer

if sys.platform != "linux":
    pytest.skip("the benchmark needs Linux", allow_module_level=True)

from benchmarks.compare import __main__ as compare
from benchmarks.compare import builds, cases, command, jobs, peers, plan, ratios, runner, worker
from benchmarks.compare.records import BASELINE, ROOT, US, Cell, Outcome, Run

OURS, DENSE = Cell(US, "perfect", 16_000, 0.1), Cell("dense", "perfect", 16_000)


def done(seconds=1.0, megabytes=100.0, cost=10.0, lower_bound=None):
    return Outcome("done", seconds, megabytes, 20.0, cost, lower_bound)


@pytest.mark.parametrize(
    ("peer", "names"), [("dense", tuple(cases.CASES)), ("sparse_pot", plan.LARGE.cases)]
)
def test_exact_peers_reach_the_optimum(peer, names):
    pytest.importorskip("ot" if peer.endswith("pot") else "scipy")
    instances = [cases.instance(name, 40) for name in names]
    instances += [Instance([0], [5], 1, 1), Instance([2], [7, 2], 1, 1)]
    if peer == "dense":
        instances += [Instance([0], [0], math.inf, 0), Instance([0, 9], [9], [math.inf, 99], 0)]
    for instance in instances:
        pairs = peers.prepared(peer, instance)()
        assert check_answer(instance, pairs).cost == pytest.approx(solve(instance, 0).cost)


def test_hera_solves_the_same_problem():
    pytest.importorskip("gudhi")
    instance = cases.instance("diagrams", 40)
    cost = peers.prepared("hera", instance, 1e-6)()
    assert cost == pytest.approx(solve(instance, 0).cost, rel=1e-5)


@pytest.mark.parametrize("case", cases.CASES)
def test_a_case_is_seeded_and_has_its_size(case):
    instance = cases.instance(case, 202)
    assert len(instance.red) + len(instance.blue) == 202
    assert instance == cases.instance(case, 202) != cases.instance(case, 202, 1)


def test_a_process_finishes_is_stopped_or_fails():
    small, unknown = Cell(US, "line", 20), Cell(US, "unknown", 2)
    outcomes = dict(runner.run_all({small: None, unknown: None}, 2, 5, 30, 10))
    assert outcomes[small].lower_bound == pytest.approx(solve(cases.instance("line", 20), 0).cost)
    assert outcomes[unknown].status == "failed"
    assert "unknown" in outcomes[unknown].reason
    slow = Cell(US, "perfect", 4000)
    assert runner.run_cell(slow, 0.001, 10, time.monotonic() + 300).status == "out of time"


@pytest.mark.parametrize("left", [-1, 0.01])
def test_the_budget_ends_a_cell(left):
    assert runner.run_cell(OURS, 30, 10, time.monotonic() + left).status == "not run"


@pytest.mark.parametrize(("ours", "limit"), [(1, 4), (10, 15), (120, 150)])
def test_our_time_sets_the_limit_of_a_peer(monkeypatch, ours, limit):
    def run_cell(cell, seconds, gigabytes, deadline):
        return done(ours if cell.solver == US else seconds)

    monkeypatch.setattr(runner, "run_cell", run_cell)
    monkeypatch.setattr(plan, "TARGETED", [plan.Group("own", ["perfect"], 16_000, "dense", 0.1)])
    cells = plan.schedule(["own"], 1)
    assert dict(runner.run_all(cells, 2, 5, 150, 10)) == {OURS: done(ours), DENSE: done(limit)}


def test_a_loop_reports_the_mean_of_its_calls(monkeypatch):
    monkeypatch.setattr(worker, "cpu_seconds", iter(range(0, 99, 2)).__next__)
    assert worker.timed(lambda: "answer", 5) == ("answer", 2)


def test_the_worker_refuses_a_wrong_answer():
    instance = cases.instance("line", 4)
    for answer in [(0, 0), (1, 0)], replace(solve(instance), cost=1.0):
        assert worker.checked(jobs.job_of(Cell(US, "line", 4)), answer, (1, 1, 1)).status == "wrong"


@pytest.mark.parametrize(("cost", "status"), [(8.9, "wrong"), (9.5, "done"), (10.1, "wrong")])
def test_an_exact_peer_is_held_to_our_bounds(cost, status):
    run = Run({}, {OURS: done(lower_bound=9.0), DENSE: done(cost=cost)})
    assert run.cross_checked()[DENSE].status == status


def stopped(seconds):
    return Outcome("out of time", seconds)


@pytest.mark.parametrize(
    ("ours", "peer", "shown", "verdict"),
    [
        ([done(1), done(9), done(2)], [done(10)] * 3, "0.2×", "met"),
        ([done(2)] * 3, [done(5)] * 3, "0.4×", "missed"),
        ([done(1)] * 3, [done(2), stopped(5), done(10)], "0.1 to 0.2×", "met"),
        ([done(1)] * 3, [done(2), done(5), stopped(10)], "0.2×", "met"),
        ([done(2)] * 3, [stopped(5)] * 3, "< 0.4×", "undecided"),
        ([stopped(10)] * 3, [done(5)] * 3, "> 2×", "missed"),
        ([stopped(10)] * 3, [stopped(5)] * 3, "not measured", "undecided"),
        ([done(1)] * 3, [Outcome("wrong", 5)] * 3, "not measured", "undecided"),
        (
            [done(1), Outcome("not run")],
            [done(5)] * 2,
            "0.2×; incomplete: 1 of 3 seeds",
            "undecided",
        ),
        ([done(1)] * 2, [done(5)] * 2, "0.2×; incomplete: 2 of 3 seeds", "met"),
    ],
)
def test_a_ratio_is_the_median_and_claims_only_what_is_known(ours, peer, shown, verdict):
    sides = (OURS, ours), (DENSE, peer)
    run = Run({}, {replace(c, seed=seed): o for c, each in sides for seed, o in enumerate(each)})
    group = plan.Group("", ("perfect",), 16_000, "dense", 0.1)
    target = plan.Target("work", [group], {"worst": 0.25})
    assert compare.row(run, target) == ["work", "worst ≤ 0.25×", f"perfect {shown}", verdict]


@pytest.mark.parametrize(
    ("low", "high", "shown"), [(1, 1, "2×"), (0, 1, "< 2×"), (0, math.inf, "not measured")]
)
def test_a_bound_carries_into_the_geometric_mean(low, high, shown):
    parts = [ratios.Ratio(4, 4), ratios.Ratio(low, high)]
    assert str(ratios.combined(ratios.geometric_mean, parts)) == shown


def test_answers_on_other_seeds_refute_nothing():
    run = Run({}, {OURS: done(lower_bound=9.5), replace(DENSE, seed=1): done(cost=1)})
    assert run.cross_checked() == run


@pytest.fixture
def page(monkeypatch, tmp_path):
    monkeypatch.setattr(compare, "PAGE", shutil.copy(compare.PAGE, tmp_path / "page.md"))
    monkeypatch.setattr(compare, "PUBLISHED", tmp_path / "timings.json")
    return compare.PAGE


def test_a_whole_run_fills_the_page_and_a_partial_one_claims_less(page, tmp_path):
    def rendered(outcomes):
        Run({"Machine": "any"}, outcomes).save(tmp_path / "run.json")
        assert compare.main(["--render", str(tmp_path / "run.json")]) == 0
        assert Run.load(compare.PUBLISHED).outcomes == outcomes
        return page.read_text(encoding="utf-8")

    cells = plan.schedule([], 3)
    outcomes = {c: done(2, 20 + c.n, lower_bound=10) if c.solver == US else done(8) for c in cells}
    outcomes |= {c: done(0.125) for c in cells if (c.solver, c.case) == ("dense", "boxes")}
    text = rendered(outcomes)
    assert "| geometric mean 0.5×; worst 16× (boxes) | missed |" in text
    assert "| geometric mean 0.32×; held out 0.5×; worst 16× (boxes) |" in text
    assert "| geometric mean 10×;" in text
    assert text.count("| met |") == len(plan.TARGETS) - 1
    assert not re.search(r"-->\s*<!-- /|not measured", text)
    for count in 0, 1, 50:
        text = rendered(dict(list(outcomes.items())[:count]))
        assert text.count("| undecided |") == len(plan.TARGETS)


def test_the_targets_run_first_and_seed_by_seed(monkeypatch):
    everything = list(plan.schedule([], 3))
    monkeypatch.setattr(plan, "OTHERS", {})
    first = list(plan.schedule([], 3))
    assert everything[: len(first)] == first != everything
    assert first == sorted(first, key=lambda cell: cell.seed)
    judged = [group for target in plan.TARGETS for group in target.groups]
    assert sorted(judged, key=plan.TARGETED.index) == plan.TARGETED


@pytest.mark.parametrize(
    "group",
    [plan.MATRIX, plan.PAIRS, plan.SPHERE, plan.ORDER_2, plan.FRAMES],
    ids=lambda g: g.cases[0],
)
def test_other_kinds_of_input_are_solved_and_checked(group, monkeypatch):
    monkeypatch.setattr(worker, "LOOPED_POINTS", 0)
    group = replace(group, n=60, against=US if group.against == BASELINE else group.against)
    for case in group.cases:
        cells = group.cells(case)
        run = Run({}, {cell: worker.measure(cell, 0) for cell in cells}).cross_checked()
        assert all(outcome.done for outcome in run.outcomes.values()), run
        assert run[cells[0]].cost != 0


@pytest.mark.parametrize("case", ["pairs", "normal-matrix", "sky", "line-squared", "frames"])
def test_every_kind_of_input_refuses_a_false_cost(case):
    job = jobs.job_of(Cell(US, case, 20))
    answer = job.call(prismatch)
    false = [replace(answer[0], cost=99.0)] if case == "frames" else replace(answer, cost=99.0)
    assert worker.checked(job, false, (1, 1, 1)).status == "wrong"


def test_the_baseline_is_the_earlier_commit():
    command = ["git", "cat-file", "-e", BASELINE]
    if not shutil.which("git") or subprocess.run(command, cwd=ROOT).returncode:
        pytest.skip(f"this clone lacks commit {BASELINE}")
    builds.archive_baseline()
    with builds.baseline_imported() as earlier:
        assert not hasattr(earlier.Result, "optimal")
    outcome = runner.run_cell(Cell(BASELINE, "cells", 400), 30, 10, time.monotonic() + 300)
    assert sys.modules["prismatch"] is prismatch
    assert outcome.cost == pytest.approx(solve(cases.instance("cells", 400), 0).cost)


def test_a_missing_commit_is_named_before_anything_runs(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(builds, "ROOT", tmp_path)
    monkeypatch.setattr(command, "LIBRARIES", [])
    with pytest.raises(SystemExit):
        compare.main([])
    assert f"commit {BASELINE} is a peer, and git cannot read it" in capsys.readouterr().err


def test_the_clock_counts_other_threads():
    def spin():
        while time.thread_time() < 0.05:
            pass

    thread = threading.Thread(target=spin)
    assert worker.timed(lambda: (thread.start(), thread.join()), 0)[1] > 0.04


@pytest.mark.parametrize(
    ("known", "kept"),
    [(done(9), True), (stopped(4), True), (stopped(3), False), (Outcome("not run"), False)],
)
def test_resuming_measures_only_what_can_be_learnt(monkeypatch, known, kept):
    monkeypatch.setattr(runner, "run_cell", lambda *_: done(7))
    cells, earlier = {OURS: None, DENSE: (OURS, 1)}, {OURS: done(2), DENSE: known}
    outcomes = dict(runner.run_all(cells, 1, 5, 150, 10, 2, earlier))
    assert outcomes == {OURS: done(2), DENSE: known if kept else done(7)}


def test_results_of_version_1_are_read_and_checked(page, tmp_path, capsys):
    cells = [
        {
            "cell": {"solver": solver, "case": "chain", "n": 4, "eps": 0.0},
            "outcome": {"status": "done", "seconds": 1, "cost": cost},
        }
        for solver, cost in ((US, 2), ("networkx", 3))
    ]
    (tmp_path / "run.json").write_text(json.dumps({"version": 1, "setting": {}, "cells": cells}))
    assert compare.main(["--render", str(tmp_path / "run.json")]) == 1
    assert "networkx on chain, n = 4, seed 0: wrong" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--only shape", "does not know 'shape'"),
        ("--only small line", "leaves nothing to run"),
        ("--seeds 0", "--seeds must be at least 1"),
        ("--render run.json --only small", "cannot be used with"),
        ("--render run.json --resume run.json", "cannot be used with"),
        ("--seconds nan", "invalid positive value"),
    ],
)
def test_bad_options_are_refused(arguments, message, capsys):
    with pytest.raises(SystemExit):
        compare.main(arguments.split())
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("text", ["", "[]", '{"version": 3, "setting": {}, "cells": []}'])
def test_other_files_are_refused(text, tmp_path, capsys):
    (tmp_path / "run.json").write_text(text)
    with pytest.raises(SystemExit):
        compare.main(["--render", str(tmp_path / "run.json")])
    assert "holds no results of version 1" in capsys.readouterr().err


def test_a_part_stores_what_it_measures_and_keeps_the_page(page, monkeypatch, tmp_path):
    pytest.importorskip("scipy")
    before = page.read_bytes()
    monkeypatch.setattr(command, "RESULTS", tmp_path / "results")
    monkeypatch.setattr(command, "LIBRARIES", ["numpy"])
    assert compare.main(["--only", "detections", "1000", "--seeds", "1"]) == 0
    (stored,) = command.RESULTS.iterdir()
    ours, peer = Run.load(stored).outcomes.values()
    assert ours.lower_bound <= peer.cost * (1 + 1e-9) <= 1.1 * ours.cost
    assert page.read_bytes() == before
    assert not compare.PUBLISHED.exists()


def test_a_missing_peer_is_named_before_anything_runs(monkeypatch, capsys):
    monkeypatch.setattr(command, "LIBRARIES", ["no-such-peer"])
    with pytest.raises(SystemExit):
        compare.main([])
    assert "no-such-peer is missing" in capsys.readouterr().err


@pytest.mark.parametrize("module", ["compare", "other_costs", "paper_speed"])
def test_the_documented_command_runs(module):
    line = [sys.executable, "-m", f"benchmarks.{module}", "--workers", "0"]
    child = subprocess.run(line, cwd=ROOT, capture_output=True, text=True)
    assert child.returncode == 2
    assert "--workers must be at least 1" in child.stderr
