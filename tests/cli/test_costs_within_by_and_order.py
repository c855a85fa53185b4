"""`--costs`, `--within`, `--by` and `--order`, and `verify` on their answers."""

import csv
import itertools
import json
import math
import random
from pathlib import Path

import pytest

from prismatch import InputError, InvariantViolation
from prismatch.events import Progress
from prismatch_cli import progress
from prismatch_cli.commands import solve
from prismatch_conformance.verification import solutions
from prismatch_conformance.verification.guarantee import proven_gap

LABELLED = ",wash,cook,shop\nAda,4,inf,1\nBen,inf,7,2\n"
NEAR = "x\n0\n17\n", "x\n16\n33\n99\n"
FRAMES = "frame,id,x\n10,a,0\n2,b,5\n2,c,50\n", "frame,id,x\n2.0,d,6\n=3,e,1\n"


def saved(name="o.csv"):
    return list(csv.DictReader(Path(name).read_text("utf-8").splitlines()))


@pytest.fixture
def verdict(run):
    def judge(solution, *options):
        Path("s.json").write_text(json.dumps(solution))
        words = [*options, "s.json"] if "--costs" in options else ["a", "b", "s.json", *options[2:]]
        status, out, _ = run("verify", *words, "--json")
        report = json.loads(out)
        assert status == (report["verdict"] != "accepted")
        return f"{report['verdict']}{' by solving' * report['solved']}: {report['reason']}"

    return judge


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("solve", "give files of points or --costs"),
        ("solve a --costs a --penalty 1", "not both"),
        ("solve --costs a", "needs --penalty"),
        ("solve --costs a --red-penalty 1", "needs --penalty"),
        ("solve --costs a --penalty 1 --method paper", "triangle inequality"),
        ("solve --costs a --penalty 1 --plot p.svg", "no coordinates"),
        ("solve --costs a --penalty 1 --by x", "--by does not go with --costs"),
        ("solve --costs a --within 1", "--within does not go with --costs"),
        ("solve --costs a --penalty 1 --metric sky", "--metric does not go"),
        ("solve --costs a --penalty 1 --output a", "cannot write a"),
        ("solve a b --within 1 --method paper", "triangle inequality"),
        ("solve a b --within 1 --search compressed", "triangle inequality"),
        ("solve a b --within 1 --penalty 0", "--penalty does not go"),
        ("solve a b --within 1 --eps 0.1", "optimum"),
        ("solve a b --within 1 --seed 1", "--seed does not go"),
        ("solve a b --within nan", "at least 0"),
        ("solve a b --penalty 1 --red-penalty 1 --blue-penalty 1", "has its penalty already"),
        ("solve a b --penalty 1 --by x --plot p.svg", "one matching"),
        ("solve a b --penalty 1 --by frame --eps -1", "error: eps must"),
        ("gospa a b --cutoff 1 --by x --plot p.svg", "one matching"),
        ("gospa a b --cutoff 1 --by frame --order 0.5", "at least 1"),
        ("verify a", "SOLUTION"),
        ("verify --costs - --penalty 1 -", "only one"),
    ],
)
def test_options_that_clash_are_refused_with_the_reason(files, run, command, reason):
    files(*FRAMES)
    status, out, err = run(*command.split())
    assert (status, out) == (2, "")
    assert reason in err


def test_labels_are_saved(files, run):
    run(
        "solve",
        "--costs",
        *files(LABELLED),
        "--penalty",
        0,
        "--red-penalty",
        "inf",
        "--output",
        "o.csv",
    )
    ends = [(row["red_id"], row["blue_id"]) for row in saved()]
    assert ends == [("Ada", "wash"), ("Ben", "shop"), ("", "cook")]


@pytest.mark.parametrize(
    ("matrix", "penalties", "message"),
    [
        (
            ",p,q,r\nA,1,2,3\nB,1,inf,inf\nC,2,inf,inf\n",
            ("inf", 0),
            "line 3: infeasible: the 2 rows 'B', 'C' must be matched, "
            "but may take only the column 'p'",
        ),
        ("1,inf\n2,inf\n", (0, "inf"), "the column '#1' must be matched, but every pair is"),
        (LABELLED, (0, "inf"), "the 3 columns 'wash', 'cook', 'shop' must"),
    ],
)
@pytest.mark.parametrize("command", [["solve"], ["verify", "b"]])
def test_an_infeasible_matrix_names_its_labels(files, run, command, matrix, penalties, message):
    files(matrix, '{"pairs": []}')
    red, blue = penalties
    status, _, err = run(*command, "--costs", "a", "--red-penalty", red, "--blue-penalty", blue)
    assert status == 2
    assert message in err


@pytest.mark.parametrize(
    ("options", "cost"),
    [("--red-penalty 1", 8), ("--red-penalty 1 --blue-penalty 2", 3), ("--blue-penalty 2", 7)],
)
def test_one_colour_of_points_takes_its_own_penalty(files, run, options, cost):
    paths = files("x,penalty\n0,5\n", "x,penalty\n99,7\n")
    assert json.loads(run("solve", *paths, *options.split(), "--json").out)["cost"] == cost


def test_a_cost_of_zero_is_not_called_optimal_above_a_negative_bound():
    assert proven_gap(0, -2.0001) == "proven to cost at most 2.01 more than the optimum"


@pytest.mark.parametrize("seed", range(6))
def test_summary_and_verdict_agree_with_brute_force_on_signed_costs(files, run, verdict, seed):
    rng = random.Random(seed)
    rows = [[rng.randint(-9, 6) for _ in range(3)] for _ in range(2)]
    options = "--costs", *files("".join(",".join(map(str, r)) + "\n" for r in rows)), "--penalty", 2
    matchings = [
        [(r, b) for r, b in enumerate(mates) if b is not None]
        for mates in sorted(set(itertools.permutations([0, 1, 2, None, None], 2)), key=str)
    ]
    costs = [sum(rows[r][b] - 4 for r, b in pairs) + 10 for pairs in matchings]
    best, ours = min(costs), json.loads(run("solve", *options, "--json").out)
    assert ours["cost"] == best
    assert "proven optimal" in run("solve", *options).out
    assert verdict(ours, *options, "--eps", 0).startswith("accepted: proven optimal")
    for pairs, cost in rng.sample(list(zip(matchings, costs, strict=True)), 3):
        for eps in 0.31, 2.7:
            expected = "accepted" if cost <= best + eps * abs(best) else "wrong"
            assert verdict({"pairs": pairs}, *options, "--eps", eps).startswith(expected)


def test_answers_within_a_distance_are_judged(files, run, verdict):
    options = *files(*NEAR), "--within", 18
    ours = json.loads(run("solve", *options, "--json", "--plot", "p.svg", "--output", "o.csv").out)
    assert sum(float(row["cost"]) for row in saved()) == ours["cost"] == 32
    weak = {"red_duals": [0, 0], "blue_duals": [0, 0, 0]}
    for solution, expected in [
        (ours, "accepted: proven the most pairs"),
        ({"pairs": ours["pairs"]}, "accepted by solving"),
        (ours | weak, "accepted by solving"),
        ({"pairs": [[1, 0]]}, "wrong by solving: the pairs number 1, but 2 fit"),
        ({"pairs": [[0, 1], [1, 0]]}, "is forbidden"),
        (ours | {"cost": 31}, "wrong: the stated cost"),
        (ours | {"lower_bound": 33}, "wrong: the stated lower bound"),
        (ours | {"penalty": None}, "wrong: the duals need"),
        (ours | {"red_duals": [99, 99]}, "wrong: the duals are infeasible"),
    ]:
        assert expected in verdict(solution, *options)
    assert "not within 1 + 0.1" in verdict({"pairs": [[0, 0], [1, 2]]}, "a", "b", "--within", 99)


def test_a_huge_penalty_proves_no_length(files, verdict):
    big = 2.0**60
    duals = {"red_duals": [-big], "blue_duals": [big, big], "penalty": big}
    options = *files("x\n0\n", "x\n70\n120\n"), "--within", 200
    assert verdict({"pairs": [[0, 1]], **duals}, *options).startswith("wrong by solving")


def test_a_failure_of_our_solver_decides_nothing(files, verdict, monkeypatch):
    def fail(*_, **__):
        raise InputError("too hard")

    monkeypatch.setattr(solutions, "match_within", fail)
    assert verdict({"pairs": []}, *files(*NEAR), "--within", 1).startswith("undecided")


def test_groups_are_kept_in_every_output(files, run):
    options = *files(*FRAMES), "--by", "frame", "--penalty", 3
    whole = json.loads(run("solve", *options, "--json", "--output", "o.csv").out)
    assert [(g["group"], g["cost"]) for g in whole["groups"]] == [("2", 4), ("10", 3), ("=3", 3)]
    assert (whole["version"], whole["by"], whole["cost"]) == (1, "frame", 10)
    rows = [(row["group"], row["red_id"], row["blue_id"]) for row in saved()]
    assert rows == [("2", "b", "d"), ("2", "c", ""), ("10", "a", ""), ("'=3", "", "e")]
    out = run("solve", *options, "--method", "paper", "--output", "o.json").out
    assert "guarantee    as in the table" in out
    by_paper = json.loads(Path("o.json").read_text())
    assert by_paper["groups"][0]["red_ids"] == ["b", "c"]
    assert by_paper["cost"] / 1.1 <= by_paper["lower_bound"] <= by_paper["cost"]
    assert "answer of --by" in run("verify", *files(*NEAR), "o.json", "--penalty", 1).err


def test_no_groups_cost_nothing(files, run):
    options = *files("", ""), "--by", "frame", "--cutoff", 1
    assert "gospa        0\n" in run("gospa", *options).out
    assert json.loads(run("gospa", *options, "--json").out)["missed"] == 0


@pytest.mark.parametrize("error", [InputError("no"), InvariantViolation("Lemma", "no", 0), None])
def test_an_error_names_its_group(files, run, monkeypatch, error):
    def failing(instance, real=solve.solve, **options):
        if instance.red and error:
            raise error
        return real(instance, **options)

    monkeypatch.setattr(solve, "solve", failing)
    status, out, err = run("solve", *files(*FRAMES), "--by", "frame", "--penalty", "inf")
    assert (bool(status), out, err.count("frame '2'")) == (True, "", 1)


def test_progress_runs_once_through_all_groups():
    seen = []
    for event in Progress(0.5, "pricing"), object():
        progress.share_of(seen.append, 1, 4, "frame '2'")(event)
    assert seen == [Progress(0.375, "frame '2'")]


@pytest.mark.parametrize("order", [1, 2, 3.5])
def test_the_saved_lengths_have_gospa_as_their_norm(files, run, order):
    options = "--cutoff", 8, "--order", order, "--json", "--output", "o.csv", "--plot", "p.svg"
    cost = json.loads(run("gospa", *files(*NEAR), *options).out)["cost"]
    assert math.fsum(float(row["cost"]) ** order for row in saved()) == pytest.approx(cost**order)
