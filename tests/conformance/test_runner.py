"""`prismatch conform` on a few vectors of its own, against tiny ports."""

import json
import shutil
import sys
from collections import namedtuple
from contextlib import nullcontext
from pathlib import Path
from xml.etree import ElementTree

import pytest

from prismatch_cli.commands import conform as command
from prismatch_cli.main import main
from prismatch_conformance import api
from prismatch_conformance.generators.solve import OP
from prismatch_conformance.op import Op, Vector
from prismatch_conformance.runner import diagnosis
from prismatch_conformance.runner import run as runner

Ran = namedtuple("Ran", "status out err")

# Right for the vectors below and all that they shrink to, if `twist` leaves the reply alone.
PORT = """
import json, sys, time
open("starts", "a").write("x")
for count, line in enumerate(sys.stdin):
    open("requests", "a").write(line)
    q = json.loads(line)
    i = q.get("instance", dict(red=[], blue=[]))
    n = min(len(i["red"]), len(i["blue"]))
    skip, none, r = dict(skip=True), dict(pairs=[]), dict(pairs=[[k, k] for k in range(n)])
    {twist}
    print(json.dumps(dict(r, id=q["id"])), flush=True)
"""


def coincident(name, n, metric="euclidean", optional=False):
    points, penalties = [[0.0]] * n, [1.0] * n
    instance = {"metric": metric, "red": points, "blue": points}
    instance |= {"red_penalty": penalties, "blue_penalty": penalties}
    return Vector(
        name, "solve", "a slip", [metric], optional, {"instance": instance}, {"optimum": 0}
    )


VECTORS = [
    *(coincident(f"n{n}", n) for n in range(1, 13)),
    coincident("taxi", 2, "manhattan"),
    coincident("extreme", 2, optional=True),
    Vector("piece", "stage", "a slip", [], False, {}, {}),
]
STAGE = Op("stage", dict, dict, lambda *_: None, lambda _: {}, lambda _: iter(()), {})
ONE_FRESH = "--only stage --fuzz 1 --json"


@pytest.fixture
def conform(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(api, "load_vectors", lambda: VECTORS)
    monkeypatch.setattr(api, "all_ops", lambda: {"solve": OP, "stage": STAGE})
    monkeypatch.setattr(api, "FUZZ", 0)
    monkeypatch.setattr(diagnosis, "MAX_TRIES", 40)

    def run(twist="pass", options=""):
        Path("port.py").write_text(PORT.format(twist=twist))
        port = [sys.executable, "-IS", "port.py"]
        return Ran(main(["conform", *options.split(), "--", *port]), *capsys.readouterr())

    return run


def requests():
    lines = Path("requests").read_text().splitlines()
    Path("requests").unlink()
    return [json.loads(line) for line in lines]


def test_a_right_port_passes_in_one_start_and_nothing_is_saved(conform):
    status, out, _ = conform(options="--eps 0.25 --seed 7")
    assert status == 0
    assert out.endswith(" 0 errored, 0 skipped (--seed 7); not tested: fresh requests\n")
    assert "\nPASS: 14 passed, 0 failed," in out
    assert Path("starts").read_text() == "x"
    assert {q.get("eps") for q in requests()} == {0.25, None}
    assert not Path("prismatch-failures").exists()


@pytest.mark.parametrize(
    ("twist", "options", "status", "words"),
    [
        ("if i.get('metric') != 'euclidean': r = skip", "", 0, "0 errored, 2 skipped"),
        ("r = skip", "", 1, "must solve Euclidean"),
        ("if n > 11: r = skip", "", 1, "FAILED n12"),
        ("r = skip", "--only stage", 1, "no case passed"),
        ("if n: r = skip", "--exclude euclidean", 1, "no solve request passed"),
        ("if n: r = skip", "--only stage", 0, "1 passed"),
        ("pass", "--only n1* --only taxi --exclude n12", 0, "4 passed"),
        ("if not n: r = skip", "--require stage", 1, "stage is required, but the port skips"),
        ("pass", "--optional", 0, "15 passed"),
        ("r = none", "--fail-fast", 1, "1 failed, 0 errored, 0 skipped, 12 not run"),
        ("r = skip", "--only solve --fuzz 60 --seed 1", 1, "more, which --json lists"),
        ("r = dict(error='x' * 9999)", "--only n1", 1, "feasible"),
    ],
)
def test_verdicts(conform, twist, options, status, words):
    ran = conform(twist, options)
    assert ran.status == status
    assert words in ran.out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--only n1 --only nope", "matches 'nope'"),
        ("--only extreme", "select nothing"),
        ("--eps nan", "not a number"),
        ("--timeout soon", "not a number"),
        ("--miss-probability 1", "from 0 to 0.5"),
        ("--fuzz -1", "not a whole number"),
        ("--known-failures absent", "absent"),
        ("--replay absent --seed 0", "leave out --seed"),
        ("--replay absent --scale", "leave out --scale"),
        ("--require solv", "the ops are solve, stage"),
        ("--junit port.py", "also an input"),
    ],
)
def test_bad_usage(conform, options, words):
    status, _, err = conform(options=options)
    assert status == 2
    assert words in err


def test_fresh_requests_follow_the_printed_seed(conform):
    options = "--only fuzz/solve --exclude real --fuzz 3 --json"
    seed = json.loads(conform(options=options).out)["seed"]
    first = requests()[:3]
    conform(options=f"{options} --seed {seed}")
    assert requests()[:3] == first
    conform(options=f"{options} --seed {seed + 1}")
    assert requests()[0]["instance"] != first[0]["instance"]


def test_a_failure_is_shrunk_saved_and_replayed(conform):
    twist = "if n > 2: r = dict(pairs=[[0, 0], [0, 1]])"
    report = json.loads(conform(twist, "--only n12 --json").out)
    (failure,) = report["failures"]
    assert (report["conforms"], report["counts"]["failed"]) == (False, 1)
    assert len(failure["request"]["instance"]["red"]) == 3
    assert conform(twist, f"--replay {failure['reproducer']}").status == 1
    assert conform("pass", f"--replay {failure['reproducer']}").status == 0


def test_shrinking_has_a_budget_and_a_long_request_is_cut_short(conform, monkeypatch):
    monkeypatch.setattr(diagnosis, "MAX_TRIES", 2)
    monkeypatch.setattr("prismatch_conformance.runner.reports.MAX_SHOWN_CHARACTERS", 50)
    assert " characters)" in conform("r = none", "--only n12").out
    assert [q["id"] for q in requests()] == ["n12", "n12", "n12/shrink-1", "n12/shrink-2"]


def test_saving_overwrites_nothing(conform):
    for _ in range(2):
        conform("r = none", "--only n1 --save out")
    (path,) = Path("out").iterdir()
    path.write_text("mine")
    conform("r = none", "--only n1 --save out")
    assert (path.read_text(), len(list(Path("out").iterdir()))) == ("mine", 2)
    status, _, err = conform("r = none", f"--only n1 --save {path}")
    assert (status, path.read_text()) == (1, "mine")
    assert "cannot save" in err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"request": 1}, "a reproducer is an object"),
        ({"version": 3}, "version is 3, and this prismatch reads version 2"),
        ({"id": 1}, "id must be a string"),
        ({"op": []}, "op is an array, not one of solve, stage"),
        ({"seed": "1"}, "seed must be an integer"),
        ({"earlier": {}}, "earlier is an object, not an array"),
        ({"earlier": [1]}, "earlier[0] must be an object"),
        ({"stages": []}, "stages is empty"),
        ({"stages": [], "version": 2}, "version is 2, and this prismatch reads version 1"),
        ({"stages": [{"op": "solve", "request": {}}]}, "stages[0].request is not valid"),
        ({}, "request is not valid"),
    ],
)
def test_a_bad_reproducer_is_refused(conform, change, words):
    Path("case").write_text(json.dumps({"op": "solve", "request": {}} | change))
    status, _, err = conform(options="--replay case")
    assert status == 2
    assert words in err


@pytest.mark.parametrize(
    ("listed", "status", "words"),
    [
        ("# why\r\n n12 # because\r\n", 0, "1 known to fail"),
        ("n12\nn1", 1, "n1 is listed as a known failure, but passed"),
        ("n12\ntaxi", 1, "taxi is listed as a known failure, but skipped"),
        ("n12\ngone", 1, "gone is listed as a known failure, but is not a vector"),
    ],
)
def test_known_failures_are_strict(conform, listed, status, words):
    Path("known").write_text(listed)
    twist = "r = none if n == 12 else skip if q['id'] == 'taxi' else r"
    ran = conform(twist, "--known-failures known")
    assert ran.status == status
    assert words in ran.out


@pytest.mark.parametrize(
    ("twist", "probability", "status", "words"),
    [
        ("if count == 5: r = none", 0, 1, "not within"),
        ("if count == 5: r = none", 0.01, 0, "1 passed only when asked again"),
        ("if n == 12: r = none", 0.01, 1, "5 times in a row"),
        ("if count == 5: r = dict(pairs=[[99, 0]])", 0.5, 1, "1 failed"),
        ("if 'retry' not in q['id']: r = none", 0.01, 1, "13 of 13 first answers"),
        ("if 'taxi' in q['id']: r = skip if '/' in q['id'] else none", 0.5, 1, "skipped after"),
    ],
)
def test_misses_are_tolerated_only_as_stated(conform, twist, probability, status, words):
    ran = conform(twist, f"--miss-probability {probability}")
    assert ran.status == status
    assert words in ran.out


def test_it_gives_up_on_a_port_that_always_hangs(conform):
    status, out, _ = conform("time.sleep(60)", "--timeout 0.1")
    assert status == 1
    assert "gave up after 3 errors" in out
    assert "flush each answer" in out
    assert "3 errored, 0 skipped, 11 not run" in out


def test_a_time_out_is_shrunk_once_at_most(conform):
    options = "--only stage --only n12 --timeout 0.7"
    out = conform("if n: time.sleep(60)", options).out
    assert "ERRORED n12" in out
    assert "it has answered before" in out
    assert "flush" not in out
    hung = [q for q in requests()[1:] if q["instance"]["red"] and q["instance"]["blue"]]
    assert [len(q["instance"]["red"]) for q in hung] == [
        12,
        12,
        6,
        6,
    ]  # each also in a fresh process


def test_it_gives_up_on_a_port_that_always_crashes(conform, monkeypatch):
    monkeypatch.setattr(runner, "MAX_ERRORS", 2)
    assert "gave up after 2 errors" in conform("sys.exit(1)").out


def test_the_ports_text_stays_text(conform, monkeypatch):
    monkeypatch.setattr(diagnosis, "MAX_TRIES", 0)
    twist = (
        r"if n == 12: sys.exit('\x1b[2J\0]]><b>&');"
        "\n    r = skip if not n else none if q['id'] == 'n1' else r"
    )
    out = conform(twist, "--junit report.xml").out
    assert r"stderr | \x1b[2J\x00]]><b>&" in out
    suite = ElementTree.parse("report.xml").find("testsuite")
    assert [suite.get(k) for k in ("tests", "failures", "errors", "skipped")] == ["14", *"111"]
    assert r"\x1b[2J\x00]]><b>&" in suite.find("testcase/error").text


def test_a_bad_exit_fails_the_run_in_junit_too(conform):
    status, out, _ = conform("pass", "--only n1 --junit report.xml")
    assert status == 0
    twist = "import atexit, os; atexit.register(os._exit, 5)"
    status, out, _ = conform(twist, "--only n1 --junit report.xml")
    assert status == 1
    assert "PROBLEM the port exited with status 5" in out
    assert ElementTree.parse("report.xml").find("testsuite").get("failures") == "1"


def test_progress_is_reported(conform, monkeypatch):
    events = []
    monkeypatch.setattr(command, "progress_bar", lambda: nullcontext(events.append))
    conform(options="--only n1 --only n2")
    assert [event.fraction for event in events] == [0, 0.5, 1]


def failure_of(ran):
    return json.loads(ran.out)["failures"][0]


@pytest.mark.parametrize(
    ("leak", "earlier"),
    [
        ("'n11' in seen", ["n11"]),
        ("'n4' in seen", ["n4"]),
        ("{'piece', 'n3', 'n9'} <= seen", ["piece", "n3", "n9"]),
    ],
)
def test_leaked_state_is_named_and_its_reproducer_fails_on_replay(conform, leak, earlier):
    twist = f"seen = {{q['id'], *vars().get('seen', ())}}; r = none if n == 12 and {leak} else r"
    failure = failure_of(conform(twist, "--json"))
    assert [sent["id"] for sent in failure["earlier"]] == earlier
    assert (failure["version"], failure["catches"]) == (2, None)
    status, out, _ = conform(twist, f"--replay {failure['reproducer']}")
    assert status == 1
    assert f"fails after {len(earlier)} earlier request" in out
    assert conform("pass", f"--replay {failure['reproducer']}").status == 0


def test_a_history_that_cannot_be_cut_in_time_is_kept_whole(conform, monkeypatch):
    monkeypatch.setattr(diagnosis, "MAX_HISTORY_SECONDS", -1)
    out = conform("if count and n == 12: r = none").out
    assert "after 13 earlier requests (piece, n1, n2, ...)" in out
    assert "a slip" not in out


def test_shrinking_does_not_lean_on_leaked_state(conform):
    twist = "if n > 2 or count: r = dict(pairs=[[99, 0]])"
    failure = failure_of(conform(twist, "--only n4 --json"))
    assert (failure["retrial"], failure["catches"], failure["version"]) == ("alone", "a slip", 1)
    assert (failure["reply"], failure["expected"]) == ({"pairs": [[99, 0]]}, {"optimum": 0})
    assert len(failure["request"]["instance"]["red"]) == 3


@pytest.mark.parametrize("starts", ["1,", "1, 3"])
def test_a_failure_by_chance_stands_and_blames_nothing(conform, starts):
    twist = f"if n == 2 and len(open('starts').read()) in ({starts}): r = none"
    status, out, _ = conform(twist, "--only n1 --only n2")
    assert status == 1
    assert "did not keep failing" in out
    assert "a slip" not in out


def test_a_partial_skip_fails_on_replay_too(conform):
    failure = failure_of(conform("if not n: r = skip if 'fuzz' in q['id'] else r", ONE_FRESH))
    assert "answers other requests of stage" in failure["message"]
    assert "when it was saved" in conform("r = skip", f"--replay {failure['reproducer']}").out


def test_a_reproducer_of_the_first_release_still_opens(conform):
    option = f"--replay {shutil.copy(Path(__file__).with_name('reproducer_v1.json'), 'old')}"
    assert conform("pass", option).status == 0
    assert conform("r = none", option).status == 1


def test_junit_lists_the_cases_that_were_not_run(conform):
    conform("r = skip if n else r", "--fail-fast --junit report.xml")
    suite = ElementTree.parse("report.xml").find("testsuite")
    assert [suite.get(k) for k in ("tests", "failures", "skipped")] == ["14", "1", "12"]
    assert "not run" in suite.find("testcase[@name='n12']/skipped").get("message")


def test_the_command_is_looked_up_as_a_shell_would(conform, monkeypatch):
    conform(options="--only n1")
    monkeypatch.setattr(shutil, "which", {"snake": sys.executable}.get)
    assert main(["conform", "--only", "n1", "--", "snake", "-IS", "port.py"]) == 0
