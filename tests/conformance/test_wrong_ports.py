"""The shipped vectors catch wrong ports at the default eps, and leave a small reproducer."""

import json
from pathlib import Path

import pytest

from prismatch_conformance import api, conform
from prismatch_conformance.ops import all_ops
from prismatch_conformance.runner import diagnosis
from prismatch_conformance.vector import load_vectors
from tests.conformance.wrong_ports import MORE_WRONG_PORTS, WRONG_PORTS

VECTORS = {vector.id: vector for vector in load_vectors()}
LONG_ONLY = [pytest.param(port, marks=pytest.mark.long) for port in MORE_WRONG_PORTS]


def scalars(value):
    if isinstance(value, (dict, list)):
        return sum(map(scalars, value.values() if isinstance(value, dict) else value))
    return 1


@pytest.mark.parametrize(
    "port", WRONG_PORTS + LONG_ONLY, ids=lambda port: f"{port.op}: {port.name}"
)
def test_a_wrong_port_is_caught_with_a_reproducer(port, tmp_path, monkeypatch):
    monkeypatch.setattr(
        api, "load_vectors", lambda: [v for v in VECTORS.values() if v.op == port.op]
    )
    if port.op != "solve":
        monkeypatch.setattr(diagnosis, "MAX_TRIES", 10)

    def failure_of(**options):
        (failure,) = conform(port.function(), **options).to_json()["failures"]
        return failure

    found = failure_of(fuzz=0, seed=0, only=port.op, fail_fast=True, save=tmp_path)
    assert VECTORS[found["id"]].op == port.op
    saved = json.loads(Path(found["reproducer"]).read_text(encoding="utf-8"))
    request = saved["request"] | {"eps": None}
    assert scalars(request) <= scalars(VECTORS[found["id"]].request | {"eps": None})
    if port.op == "solve":
        assert len(request["instance"]["red"] + request["instance"]["blue"]) <= port.points

    monkeypatch.setattr(diagnosis, "MAX_TRIES", 0)
    again = failure_of(replay=found["reproducer"])
    assert (again["fault"], again["message"]) == (found["fault"], found["message"])


def test_every_op_has_a_wrong_port():
    assert {port.op for port in WRONG_PORTS} == set(all_ops())
