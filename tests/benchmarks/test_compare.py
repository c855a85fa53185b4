"""The benchmark's peers, limits, checks and page, on tiny inputs and invented outcomes."""

import re
import shutil
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from prismatch import Instance, solve
from prismatch_oracle import check_answer

if sys.platform != "linux":
    pytest.skip("the benchmark needs Linux", allow_module_level=True)

from benchmarks.compare import __main__ as command
from benchmarks.compare import cases, peers, plan, report, runner, worker
from benchmarks.compare.records import HOPELESS, US, Cell, Outcome, Run
from benchmarks.compare.targets import Target

OURS, DENSE = Cell(US, "perfect", 16_000, 0.1), Cell("dense", "perfect", 16_000)


def done(seconds=1.0, megabytes=100.0, cost=10.0, lower_bound=None):
    return Outcome("done", seconds, megabytes, 20.0, cost, lower_bound)


@pytest.mark.parametrize("peer", peers.EXACT)
def test_exact_peers_reach_the_optimum(peer):
    pytest.importorskip("ot" if peer.endswith("pot") else "scipy")
    names = "detections", "uniform", "perfect", "diagrams", "shifted", "co-located", "chain"
    instances = [cases.instance(name, 31) for name in names]
    instances += [Instance([0], [5], 1, 1), Instance([2], [7, 2], 1, 1)]
    for instance in instances:
        pairs = peers.EXACT[peer](peers.Arrays.of(instance))
        assert check_answer(instance, pairs).cost == pytest.approx(solve(instance, 0).cost)


def test_hera_solves_the_same_problem():
    pytest.importorskip("gudhi")
    instance = cases.instance("diagrams", 40)
    cost = peers.hera(peers.Arrays.of(instance), 1e-6)
    assert cost == pytest.approx(solve(instance, 0).cost, rel=1e-5)


@pytest.mark.parametrize("case", cases.CASES)
def test_a_case_is_seeded_and_has_its_size(case):
    instance = cases.instance(case, 202)
    assert len(instance.red) + len(instance.blue) == 202
    assert instance == cases.instance(case, 202)


def test_a_process_finishes_is_stopped_or_fails_and_a_hopeless_one_never_starts():
    small, slow = Cell(US, "chain", 20), Cell(US, "perfect", 4000)
    larger, unknown = replace(slow, n=8000), Cell(US, "unknown", 2)
    limits = {small: 30, slow: 0.001, larger: 30, unknown: 30}
    outcomes = dict(runner.run_all(limits, [], 2, 5, 10))
    assert [outcomes[cell].status for cell in limits] == [
        "done",
        "out of time",
        "not run",
        "failed",
    ]
    assert outcomes[small].cost == 10
    assert outcomes[small].lower_bound == pytest.approx(10)
    assert "unknown" in outcomes[unknown].reason


@pytest.mark.parametrize("left", [-1, 0.01])
def test_the_budget_ends_a_cell(left):
    assert runner.run_cell(OURS, 30, 10, time.monotonic() + left).status == "not run"


def test_smaller_sizes_predict_time_and_memory():
    assert not runner.hopeless(OURS, {4000: done(2)}, 25, 10)
    assert runner.hopeless(OURS, {1000: done(0.1), 4000: done(2)}, 25, 10)
    assert runner.hopeless(DENSE, {4000: done(2)}, 25, 10)
    assert runner.hopeless(DENSE, {4000: done(1, megabytes=1000)}, 25, 10)


def test_the_targets_run_first_and_longest(monkeypatch, tmp_path):
    monkeypatch.setenv("PRISMATCH_DATA", str(tmp_path))
    limits = plan.schedule(25)
    assert set(list(limits)[: len(plan.NEEDED)]) == set(plan.NEEDED)
    assert {cell for cell in limits if limits[cell] > 25} == set(plan.NEEDED)
    assert cases.HERA_CASE not in {cell.case for cell in limits}


def test_the_worker_refuses_a_wrong_answer():
    instance = cases.instance("chain", 4)
    for answer in [(0, 0), (1, 0)], replace(solve(instance), cost=1.0):
        assert worker.checked(OURS, instance, answer, (1, 1, 1)).status == "wrong"


@pytest.mark.parametrize(("cost", "status"), [(8.9, "wrong"), (9.5, "done"), (10.1, "wrong")])
def test_an_exact_peer_is_held_to_our_bounds(cost, status):
    run = Run({}, {OURS: done(lower_bound=9.0), DENSE: done(cost=cost)})
    assert run.cross_checked()[DENSE].status == status


@pytest.mark.parametrize(
    ("ours", "peer", "verdict"),
    [
        (done(1), done(5), ["0.2×", "met"]),
        (done(2), done(5), ["0.4×", "**missed**"]),
        (done(1), Outcome("out of time", 5), ["< 0.2×", "met"]),
        (done(2), Outcome("out of time", 5), ["< 0.4×", "not measured"]),
        (done(1), Outcome("wrong", 5), ["dense SciPy: wrong", "not measured"]),
        (Outcome("out of time", 1), done(5), ["out of time", "**missed**"]),
        (Outcome("not run"), done(5), ["not run", "not measured"]),
    ],
)
def test_verdicts(ours, peer, verdict):
    assert Target(OURS, DENSE, "time", 0.25).row(Run({}, {OURS: ours, DENSE: peer}))[3:] == verdict


def test_growth_of_memory_leaves_out_the_imports():
    small = replace(OURS, n=1600)
    run = Run({}, {OURS: done(megabytes=120), small: done(megabytes=21)})
    assert Target(OURS, small, "memory", 1.1, True).row(run)[3:] == ["n^2.00", "**missed**"]


def test_only_a_faster_peer_is_a_loss():
    assert "3× dense SciPy at 16,000" in report.losses(Run({}, {OURS: done(3), DENSE: done(1)}))
    assert "dense" not in report.losses(Run({}, {OURS: done(1), DENSE: done(3)}))


def test_a_hopeless_cell_is_a_loss_and_an_unreached_one_is_not():
    for reason, listed in (HOPELESS, True), ("the budget was spent", False):
        run = Run({}, {OURS: Outcome("not run", reason=reason), DENSE: done()})
        assert ("where dense SciPy finished" in report.losses(run)) == listed


def test_stored_results_fill_every_block(monkeypatch, tmp_path, capsys):
    page, stored = shutil.copy(command.PAGE, tmp_path / "page.md"), tmp_path / "run.json"
    monkeypatch.setattr(command, "PAGE", page)
    outcomes = {OURS: done(cost=10.1, lower_bound=9.5), DENSE: done(5)}
    Run({"Machine": "any"}, outcomes | {replace(DENSE, solver="pot"): done(cost=11)}).save(stored)
    assert command.main(["--render", str(stored)]) == 1
    assert "POT on perfect, n = 16,000: wrong" in capsys.readouterr().err
    text = page.read_text(encoding="utf-8")
    assert (
        "1 s, 100 MB<br>1.00% (6.32%) | not run | not run | 5 s, 100 MB | not run | wrong" in text
    )
    assert not re.search(r"-->\s*<!-- /", text)
    assert (tmp_path / report.PLOT).exists()


@pytest.mark.parametrize("text", ["", "[]", '{"version": 2, "setting": {}, "cells": []}'])
def test_other_files_are_refused(text, tmp_path, capsys):
    (tmp_path / "run.json").write_text(text)
    with pytest.raises(SystemExit):
        command.main(["--render", str(tmp_path / "run.json")])
    assert "holds no results of version 1" in capsys.readouterr().err


def test_a_run_stores_what_it_measures(monkeypatch, tmp_path):
    cell = Cell(US, "chain", 4)
    monkeypatch.setattr(command, "RESULTS", tmp_path)
    monkeypatch.setattr(command, "LIBRARIES", ["numpy"])
    monkeypatch.setattr(command, "schedule", lambda seconds: {cell: seconds})
    monkeypatch.setattr(command, "write_page", lambda run, page: None)
    assert command.main([]) == 0
    (stored,) = tmp_path.iterdir()
    assert Run.load(stored)[cell].cost == 2


def test_a_missing_peer_is_named_before_anything_runs(monkeypatch, capsys):
    monkeypatch.setattr(command, "LIBRARIES", ["no-such-peer"])
    with pytest.raises(SystemExit):
        command.main([])
    assert "no-such-peer is missing" in capsys.readouterr().err


def test_the_documented_command_runs():
    line = [sys.executable, "-m", "benchmarks.compare", "--workers", "0"]
    child = subprocess.run(line, cwd=runner.ROOT, capture_output=True, text=True)
    assert child.returncode == 2
    assert "--workers must be at least 1" in child.stderr
