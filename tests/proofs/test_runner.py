"""The frame: counting, shrinking, replaying and the statistical bounds."""

import json
from dataclasses import replace

import pytest

from prismatch_cli.main import main
from prismatch_proofs import claims, generators, sections
from prismatch_proofs.bounds import at_most, frequency_at_most, mean_at_most
from prismatch_proofs.mechanisms import MECHANISMS
from prismatch_proofs.runner import run_statement
from prismatch_proofs.statement import Outcome, Refuted, Statement, require


def no_dear_red(case):
    require(all(point.penalty < 5 for point in case.red), "a red is dear")
    return Outcome(True)


def always(case):
    return Outcome(True, case.eps)


TRUE = Statement(1, "Lemma", "true", generators.scattered, always, (), cases=30)
FALSE = Statement(2, "Lemma", "false", generators.crowded, no_dear_red, ())


@pytest.fixture
def lemmas(monkeypatch, capsys):
    monkeypatch.setattr(sections, "all_statements", lambda: {1: TRUE, 2: FALSE})
    monkeypatch.setattr(claims, "all_claims", dict)
    return lambda *argv: (main(["lemmas", *map(str, argv)]), *capsys.readouterr())


def test_a_true_statement_holds_with_its_tightest_margin():
    report = run_statement(TRUE)
    assert (report.status, len(report.sizes), report.exercised, report.margin) == (
        "holds",
        30,
        30,
        0.125,
    )
    assert run_statement(replace(TRUE, errata=("A slip",))).status == "holds_with_erratum"


def test_too_few_exercised_cases_fail():
    assert run_statement(TRUE, cases=20).status == "holds"
    assert "occurred in 19 cases" in run_statement(TRUE, cases=19).reason
    assert run_statement(replace(TRUE, check=lambda case: Outcome(False))).status == "fails"


def test_a_failure_is_shrunk():
    case = run_statement(FALSE).counterexample
    assert (len(case.red), case.blue, case.theta) == (1, (), 1)
    assert case.red[0].position == (0, 0)
    assert 5 <= case.red[0].penalty < 10


def test_a_crash_is_a_failure_even_if_it_does_not_recur():
    calls = iter([0, *[1] * 999])
    flaky = replace(TRUE, check=lambda case: Outcome(True, 1 / next(calls)))
    assert "ZeroDivisionError" in run_statement(flaky).reason


def test_the_bounds_refute_what_is_false_and_only_that():
    assert (at_most(3, 4, "x"), at_most(0, 0, "x"), at_most(-1, 0, "x")) == (0.25, 0, 1)
    assert frequency_at_most(130, 1000, 0.1, "x") == pytest.approx(-0.3)
    for refutation in (
        lambda: at_most(5, 4, "x"),
        lambda: frequency_at_most(170, 1000, 0.1, "x"),
        lambda: frequency_at_most(1, 1000, 0, "x"),
        lambda: mean_at_most([3], 9, 2, "x"),
    ):
        with pytest.raises(Refuted):
            refutation()


def test_the_command_prints_a_table_or_json(lemmas):
    status, out, _ = lemmas(1)
    assert (status, out.splitlines()[1].split()) == (0, ["1", "true", "holds", "30", "30", "0.125"])
    status, out, _ = lemmas("--json", "--cases", 25, "--seed", 3)
    first, second = json.loads(out)["statements"]
    assert (status, first["exercised"], second["status"]) == (1, 25, "fails")


def needy(number, *needs):
    """A true statement that meets one mechanism once in each of its cases."""
    outcome = Outcome(True, None, {"direct_link": 1})
    return replace(TRUE, number=number, check=lambda case: outcome, needs=needs, at_stake="ever")


def test_the_command_prints_the_mechanisms_and_who_needs_them(lemmas, monkeypatch):
    statements = {1: needy(1, "direct_link"), 2: needy(2), 3: needy(3, "direct_link")}
    monkeypatch.setattr(sections, "all_statements", lambda: statements)
    status, out, _ = lemmas()
    rows = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 0
    assert {"direct_link 90 20 1 (30), 3 (30)", "matched_link 0 - -"} <= set(rows)
    document, zeros = json.loads(lemmas("--json")[1]), dict.fromkeys(MECHANISMS, 0)
    first = document["statements"][0]
    assert document["mechanisms"] == zeros | {"direct_link": 90}
    assert first["mechanisms"] == zeros | {"direct_link": 30}
    assert (first["at_stake"], first["bound"], first["needs"]) == ("ever", None, ["direct_link"])
    released = "number kind name status cases exercised margin errata reason counterexample"
    assert set(released.split()) <= set(first)
    assert (document["version"], document["seed"]) == (1, 0)


@pytest.mark.parametrize(("times", "status"), [(19, 1), (20, 0)])
def test_a_needed_mechanism_must_reach_its_minimum(lemmas, monkeypatch, times, status):
    counts = iter([times, *[0] * 29])
    rare = replace(
        needy(1, "direct_link"),
        check=lambda case: Outcome(True, None, {"direct_link": next(counts)}),
    )
    monkeypatch.setattr(sections, "all_statements", lambda: {1: rare, 2: needy(2)})
    ended, out, _ = lemmas()
    assert ended == status  # what another statement meets does not count for this one
    assert ("Lemma 1 fails: it needs each mechanism 20 times" in out) == bool(status)


def test_a_printed_failure_replays(lemmas, tmp_path):
    status, out, _ = lemmas(2)
    assert status == 1
    (tmp_path / "case").write_text(out.splitlines()[-1])
    status, again, _ = lemmas("--replay", tmp_path / "case")
    assert (status, again.splitlines()[-3:]) == (1, out.splitlines()[-3:])


@pytest.mark.parametrize(
    ("argv", "complaint"),
    [([27], "no statement 27"), (["--cases", 0], "at least 1"), ([1, "--replay", "x"], "its one")],
)
def test_bad_usage(lemmas, argv, complaint):
    status, _, err = lemmas(*argv)
    assert status == 2
    assert complaint in err


STORED = """{"version": 1, "statement": 1, "eps": 0.5, "omega": 2, "theta": 1, "seed": 0,
"instance": {"red": [[0]], "blue": [], "red_penalty": 7, "blue_penalty": []}}"""


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("", "", None),
        (STORED, "[]", "this is an array, not an object"),
        ('"version": 1', '"version": 3', "version is 3, and this prismatch reads version 2"),
        ('"omega": 2', '"omega": 0', "line 1, column 53: omega is 0, not an integer from 1"),
        ("0.5", "NaN", "eps is NaN, not a number above 0"),
        ("[[0]]", "[[0.5]]", "whole coordinates"),
        ("[[0]]", "[0]", "line 2"),
        ("[[0]]", "[]", "from 1 to"),
    ],
)
def test_stored_counterexamples(lemmas, tmp_path, old, new, complaint):
    (tmp_path / "case").write_text(STORED.replace(old, new))
    status, _, err = lemmas("--replay", tmp_path / "case")
    assert status == (2 if complaint else 0)
    assert (complaint or "") in err
