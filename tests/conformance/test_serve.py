"""`prismatch serve`."""

import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from prismatch_cli.commands import serve as command
from prismatch_cli.main import main
from prismatch_conformance.judges import solve as solve_op
from prismatch_conformance.ops import all_ops
from prismatch_conformance.vector import load_vectors

INSTANCE = {"red": [[0]], "blue": [[1]], "red_penalty": 2, "blue_penalty": "inf"}
SOLVE = {"id": "a", "op": "solve", "eps": 0.5, "instance": INSTANCE}


@pytest.fixture
def serve(monkeypatch, capsys):
    def talk(*lines, options=()):
        data = b"\n".join(x if isinstance(x, bytes) else json.dumps(x).encode() for x in lines)
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(data)))
        assert main(["serve", *options]) == 0
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return talk


def test_every_op_is_answered_rightly(serve):
    vectors = {
        vector.op: vector for vector in reversed(load_vectors()) if "draws" not in vector.request
    }
    for name, op in all_ops().items():
        request = vectors[name].request
        (reply,) = serve(request | {"id": 7, "op": name})
        assert reply.pop("id") == 7
        op.judge(request, vectors[name].expected, reply)


@pytest.mark.parametrize(
    ("line", "name", "message"),
    [
        (b"", None, "not valid JSON"),
        (b"\xff", None, "not UTF-8"),
        (b"[" * 100, None, "nested deeper"),
        (b"x" * 201, None, "longer than"),
        (b"x" * 999, None, "longer than"),
        ([], None, "not a JSON object"),
        ({"id": float("nan")}, None, '"id"'),
        ({"id": "b", "op": []}, "b", '"op"'),
        ({"id": "b", "op": "trace"}, "b", "'distances' is missing"),
        (SOLVE | {"eps": True}, "a", "eps must"),
        (SOLVE | {"instance": INSTANCE | {"red": []}}, "a", "must be matched"),
    ],
)
def test_a_bad_line_gets_an_error_and_the_next_an_answer(serve, monkeypatch, line, name, message):
    monkeypatch.setattr(command, "MAX_LINE_BYTES", 200)
    error, answer = serve(line, SOLVE)
    assert error["id"] == name
    assert message in error["error"]
    assert answer["pairs"] == [[0, 0]]


@pytest.mark.parametrize(
    "option", ["--seed=3", "--full", "--search=compressed", "--search=batched"]
)
def test_the_papers_method_replies_with_its_certificate(serve, option):
    (reply,) = serve(SOLVE, options=["--method", "paper", option])
    assert (reply["pairs"], reply["cost"], "unproved" in reply) == ([[0, 0]], 1, False)
    assert 1 / 1.1 <= reply["lower_bound"] == sum(reply["red_duals"] + reply["blue_duals"]) <= 1


def test_the_options_reach_the_solver(serve, monkeypatch):
    monkeypatch.setattr(solve_op, "answer", lambda _, **options: options)
    (reply,) = serve(SOLVE, options=["--method=paper", "--search=explicit", "--full"])
    assert reply == {"id": "a", "method": "paper", "search": "explicit", "full": True, "seed": 0}


@pytest.mark.parametrize(("method", "seeds"), [("paper", [3, 4, 5]), ("certified", [3, 3, 3])])
def test_only_the_paper_gets_a_new_seed_for_each_request(serve, monkeypatch, method, seeds):
    monkeypatch.setattr(solve_op, "answer", lambda _, seed, **options: {"seed": seed})
    replies = serve(SOLVE, SOLVE, SOLVE, options=["--method", method, "--seed", "3"])
    assert [reply["seed"] for reply in replies] == seeds


def test_bad_options_and_unreadable_input_end_it(monkeypatch, capsys, tmp_path):
    for option in "--search=compressed", "--search=batched", "--full":
        assert main(["serve", option]) == 2
        assert "choose method paper" in capsys.readouterr().err
    with (tmp_path / "write-only").open("w") as write_only:
        for stdin in None, write_only:
            monkeypatch.setattr(sys, "stdin", stdin)
            assert main(["serve"]) == 2
            assert "cannot read standard input" in capsys.readouterr().err


def test_a_skip_arrives_while_the_input_is_still_open():
    argv, pipe = [sys.executable, "-m", "prismatch_cli", "serve"], subprocess.PIPE
    with ThreadPoolExecutor() as pool, subprocess.Popen(argv, stdin=pipe, stdout=pipe) as server:
        try:
            server.stdin.write(b'{"id": "a", "op": "unheard of"}\r\n')
            server.stdin.flush()
            line = pool.submit(server.stdout.readline).result(timeout=60)
        finally:
            server.stdin.close()
    assert (json.loads(line), server.returncode) == ({"id": "a", "skip": True}, 0)
