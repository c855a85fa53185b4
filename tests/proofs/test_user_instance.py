"""`prismatch lemmas --on`: the cases that it makes, and what it claims."""

import json
import math
import random
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest

from prismatch import Instance, Result
from prismatch.prism.matching import PrismMatching
from prismatch.theorem.algorithm import Answer, PaperAlgorithm
from prismatch_cli.main import main
from prismatch_io.formats.instance import instance_to_json
from prismatch_oracle.families import uniform
from prismatch_proofs import generators, sections
from prismatch_proofs.formats.counterexample import case_from_json, case_to_json
from prismatch_proofs.statement import Outcome, Statement, require
from prismatch_proofs.user_instance import whole
from prismatch_proofs.user_instance.pieces import Pieces, in_whole_numbers
from prismatch_proofs.user_instance.whole import examine_whole
from tests.support import seeds

PAIRS = Instance([0, 3], [2.5, 6], 2, 2)
TRUE = Statement(1, "Lemma", "true", generators.scattered, lambda case: Outcome(True), ())


def no_far_pair(case):
    problem = case.problem()
    far = any(problem.distance(r, b) > 4 for r, b in product(problem.reds, problem.blues))
    require(not far, "a pair is far apart")
    return Outcome(True)


FAKES = {
    1: replace(TRUE, check=lambda case: Outcome(True, None, {"matched_link": 1}), most_points=3),
    2: replace(TRUE, number=2, check=lambda case: Outcome(False), at_stake="pigs fly"),
    3: replace(TRUE, number=3, check=None, most_points=None),
    4: replace(TRUE, number=4, check=no_far_pair),
}


@pytest.fixture
def lemmas(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(sections, "all_statements", lambda: FAKES)
    monkeypatch.setattr("prismatch_proofs.claims.all_claims", dict)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pairs.json").write_text(json.dumps(instance_to_json(PAIRS)))
    return lambda line: (main(["lemmas", *line.split()]), *capsys.readouterr())


def is_metric(table):
    triples = product(range(len(table)), repeat=3)
    return all(table[u][w] == table[w][u] <= table[u][v] + table[v][w] for u, v, w in triples)


def test_a_triangle_that_floats_break_is_mended():
    rows = [[0, 1, 2 + 1e-12], [1, 0, 1], [2 + 1e-12, 1, 0]]
    table, _ = in_whole_numbers(rows, [1, 1, 1], 6)
    assert table == ((0, 16, 32), (16, 0, 16), (32, 16, 0))


@pytest.mark.parametrize("length", [0, 5e-324, 1e-9, 0.1, 1e18, 1e148])
@pytest.mark.parametrize("penalty", [0, 5e-324, 0.3, 1e150, math.inf])
def test_every_case_is_an_exact_metric_that_replays(length, penalty):
    instance = Instance([0, 3 * length], [length, 7 * length], penalty, [penalty, 1e-9])
    for case in Pieces(instance, 0.1, 0).cases(1, [4, 4, 3]):
        assert is_metric(case.distances)
        assert max(*map(max, case.distances), *(p.penalty for p in case.points)) <= 2**44
        assert case_from_json(json.loads(json.dumps(case_to_json(1, case)))) == (1, case)


def test_a_neighbourhood_is_nearby_seeded_and_of_both_colours():
    places = [1000 * group + i for group in range(5) for i in range(4)]
    instance = Instance(places, [x + 0.5 for x in places], 1, 1)
    first, again, other = (list(Pieces(instance, 1, s).cases(1, [6] * 6)) for s in (0, 0, 1))
    assert first == again != other
    for case in first:
        assert min(len(case.red), len(case.blue)) >= 2
        assert max(map(max, case.distances)) <= 3.5 * case.red[0].penalty


def test_only_what_was_at_stake_holds(lemmas):
    status, out, _ = lemmas("1 2 3 --on pairs.json")
    assert status == 0
    assert [" ".join(line.split()[2:]) for line in out.splitlines()[1:4]] == [
        "holds 8 8 - 8 × 3 nearby",
        "never_at_stake 8 0 - 8 × all",
        "not_applicable 0 0 - nothing",
    ]
    assert "pigs fly" in out
    assert "Lemma 3 was not tested" in out


def test_the_mechanisms_of_the_whole_are_apart_from_those_of_the_cases(lemmas):
    document = json.loads(lemmas("1 --on pairs.json --json --cases 3 --eps 0.5")[1])
    cases, on = document["mechanisms"], document["on"]
    assert (cases["matched_link"], cases["direct_link"]) == (3, 0)
    assert on["mechanisms"]["matched_link"] == on["mechanisms"]["lemma_16_conversion"] == 0
    assert on["mechanisms"]["direct_link"] > 0
    assert (on["left_out"], on["reason"], on["eps"]) == ([], None, 0.5)


def test_a_failure_shrinks_and_replays(lemmas, tmp_path):
    status, out, _ = lemmas("4 --on pairs.json")
    stored = json.loads(out.splitlines()[-1])
    assert (status, stored["version"], len(stored["instance"]["distances"])) == (1, 2, 2)
    assert 4 < stored["instance"]["distances"][0][1] <= 8
    (tmp_path / "case").write_text(json.dumps(stored))
    status, again, _ = lemmas("--replay case")
    assert (status, again.splitlines()[-3:]) == (1, out.splitlines()[-3:])


STORED = """{"version": 2, "statement": 1, "eps": 0.5, "omega": 2, "theta": 1, "seed": 0,
"instance": {"metric": "matrix", "red": [[2]], "blue": [], "red_penalty": 7, "blue_penalty": [],
"distances": [[0, 1, 2], [1, 0, 1], [2, 1, 0]]}}"""


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("[[2]]", "[[3]]", "one row"),
        ("[[2]]", "[[0.5]]", "whole coordinates"),
        ('"distances"', '"table"', "instance has no 'distances'"),
        ('"matrix"', '"Matrix"', "instance.metric is the string 'Matrix', not one of"),
        ('"metric": "matrix", ', "", "instance has no 'metric'"),
        ("[1, 0, 1]", "[1, 0]", "distances[1] has length 2, not 3"),
        ("[1, 0, 1]", "[2, 0, 1]", "distances[0] must equal column 0"),
        ("2], [1, 0, 1], [2", "3], [1, 0, 1], [3", "triangle"),
        ('"statement": 1', '"statement": 3', "needs coordinates"),
    ],
)
def test_a_bad_table_is_refused(lemmas, tmp_path, old, new, complaint):
    (tmp_path / "case").write_text(STORED.replace(old, new))
    status, _, err = lemmas("--replay case")
    assert (status, complaint in err) == (2, True), err


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("--eps 0.5", "give --on"),
        ("--id-column x", "--id-column is for"),
        ("--on pairs.json --eps 0", "at least 1e-09"),
        ("--on pairs.json --eps nan", "finite"),
        ("--on pairs.json 3", "before it"),
        ("--on a b c", "one file or two"),
        ("--on pairs.json --replay x", "its one case"),
        ("--on none.json --penalty 1", "no points"),
        ("--on red.json --penalty inf", "red.json, line 1"),
        ("--on \x1b[2J", r"\x1b[2J"),
    ],
)
def test_bad_usage(lemmas, tmp_path, line, complaint):
    (tmp_path / "none.json").write_text('{"red": [], "blue": []}')
    (tmp_path / "red.json").write_text('{"red": [[1]], "blue": []}')
    status, out, err = lemmas(line)
    assert (status, out, complaint in err) == (2, "", True), err


def test_a_broken_invariant_on_the_whole_instance_fails(lemmas, monkeypatch):
    monkeypatch.setattr(PrismMatching, "net_cost", lambda self, path: 0)
    status, out, _ = lemmas("1 --on pairs.json")
    assert status == 1
    assert "The whole instance fails" in out.splitlines()[-1]


def test_only_repeated_misses_refute_the_theorem(monkeypatch):
    solve, bad = PaperAlgorithm.solve, [True] * (whole.MISSES + 1)

    def unlucky_solve(algorithm, problem):
        empty = Answer([], [0.0] * problem.size, False)
        return empty if bad and bad.pop() else solve(algorithm, problem)

    monkeypatch.setattr(PaperAlgorithm, "solve", unlucky_solve)
    assert "4 seeds in a row" in examine_whole(PAIRS, 0.1, 0).reason
    unlucky = examine_whole(PAIRS, 0.1, 0)
    assert (unlucky.reason, sum("misses" in line for line in unlucky.checked)) == (None, 1)


@pytest.mark.parametrize("most", [200, -1])
def test_the_certificate_of_the_early_stop_is_judged(monkeypatch, most):
    monkeypatch.setattr(whole, "MOST_FOR_ALL_RUNS", most)
    assert sum("proves 1 + ε" in line for line in examine_whole(PAIRS, 0.5, 0).checked) == 2
    solve = whole.solve
    for factor, complaint in (2, "dual"), (0.5, "not within"):

        def wrong(instance, *arguments, factor=factor, **options):
            result = solve(instance, *arguments, **options)
            duals = [[factor * y for y in side] for side in (result.red_duals, result.blue_duals)]
            return result if options.get("full") else Result.of(instance, result.pairs, duals)

        monkeypatch.setattr(whole, "solve", wrong)
        assert complaint in examine_whole(PAIRS, 0.5, 0).reason


@pytest.mark.parametrize(
    ("limit", "left_out"),
    [
        ("MOST_FOR_THE_STRUCTURE", "§5's search"),
        ("MOST_FOR_ALL_RUNS", "after the first"),
        ("MOST_FOR_ONE_RUN", "all of solve"),
        ("SECONDS", "was stopped"),
    ],
)
def test_what_is_left_out_is_said(monkeypatch, limit, left_out):
    monkeypatch.setattr(whole, limit, -1)
    found = examine_whole(PAIRS, 0.5, 0)
    assert (found.reason, left_out in found.left_out[0]) == (None, True)
    assert (found.mechanisms or {}).get("lemma_16_conversion") is None
    assert any("answer" in line for line in found.checked) == (limit == "MOST_FOR_THE_STRUCTURE")


@pytest.mark.parametrize(
    "instance",
    [
        uniform(4, random.Random(0)),
        Instance([1], [], 2, []),
        Instance([], [0.1, 0.5, 2, 7], [], 1),
        Instance([0, 0], [0, 0], math.inf, 0),
        Instance.from_matrix([[0, 0.1, 0.8], [0.1, 0, 0.7], [0.8, 0.7, 0]], [math.inf], [1e18, 0]),
    ],
    ids=["floats", "one point", "one colour", "optimum 0", "matrix"],
)
def test_every_real_check_takes_a_case_of_the_user(instance):
    pieces = Pieces(instance, 0.5, 0)
    findings = [pieces.examine(each, 1) for each in sections.all_statements().values()]
    assert [(f.statement.number, f.reason) for f in findings if f.reason] == []


@pytest.mark.parametrize("seed", seeds(1, 10))
def test_the_real_checks_hold_on_the_example(seed, capsys):
    points = str(Path(__file__).parents[2] / "examples" / "points.csv")
    numbers = [str(number) for number in range(2, 27)]
    status = main(["lemmas", *numbers, "--on", points, "--seed", str(seed), "--eps", "1", "--json"])
    document = json.loads(capsys.readouterr().out)
    assert [entry["reason"] for entry in document["statements"] if entry["reason"]] == []
    assert status == 0
    assert sum(entry["exercised"] > 0 for entry in document["statements"]) >= 15
