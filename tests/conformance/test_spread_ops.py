"""The ops of §6 and the split tree: right ports pass, and each vector catches its mistake."""

import json
import random
import re
from functools import cache
from itertools import islice

import pytest

from prismatch import InputError, Instance
from prismatch_conformance import generation, pipeline
from prismatch_conformance.generators.shared import building
from prismatch_conformance.generators.shared.spaces import line, nested
from prismatch_conformance.ops import all_ops
from prismatch_conformance.pipeline import record
from prismatch_conformance.vector import load_vectors
from prismatch_oracle import WrongAnswer
from tests.conformance.spread_port import SpreadPort

NAMES = ("spanner", "hst", "estimate", "scaling", "net", "decomposition", "split_tree")
OPS = {name: all_ops()[name] for name in NAMES}
VECTORS = [vector for vector in load_vectors() if vector.op in OPS]
FORMS = {
    "biased-coins": ["biased-radius", "bad-shuffle", "bad-shuffle-down", "cyclic-shuffle"],
    "bad-shuffle": ["bad-shuffle", "bad-shuffle-down", "cyclic-shuffle"],
    "shared-radius": ["shared-radius", "radius-a-level"],
}


def ours(name, request):
    return json.loads(json.dumps(OPS[name].answer(request)))


def examine(port, name, request, expected=None, seed=0):
    op, rng = OPS[name], random.Random(seed)
    expected = op.expect(request) if expected is None else expected
    if "draws" not in request:
        return op.judge(request, expected, port(name, request))
    replies, rest = [], {key: value for key, value in request.items() if key != "draws"}
    for _ in range(request["draws"]):
        seeded = rest | {"seed": rng.randrange(2**53)}
        replies.append(port(name, seeded))
        op.judge(seeded, expected, replies[-1])
    return op.judge_draws(request, expected, replies)


def case(vector, *values):
    marks = [pytest.mark.long] * (vector.request.get("draws", 0) >= 500)
    return pytest.param(vector, *values, id="-".join([vector.id, *values]), marks=marks)


@pytest.mark.parametrize("vector", list(map(case, VECTORS)))
def test_our_answer_and_an_independent_one_meet_the_vector(vector):
    for port in ours, SpreadPort():
        examine(port, vector.op, vector.request, vector.expected)


@pytest.mark.parametrize(
    ("vector", "mistake"), [case(v, m) for v in VECTORS for m in FORMS.get(v.tags[1], v.tags[1:2])]
)
def test_the_vector_catches_its_mistake(vector, mistake):
    with pytest.raises(WrongAnswer):
        examine(SpreadPort(mistake), vector.op, vector.request, vector.expected)


@pytest.mark.parametrize("name", NAMES)
def test_the_data_file_is_current(name):
    assert generation.document(f"{name}.json") == (generation.DATA / f"{name}.json").read_bytes()
    assert sum(v.request.get("draws", 0) for v in VECTORS if v.op == name) <= 7000


@pytest.mark.parametrize("name", NAMES)
def test_fresh_requests_and_simpler_ones_are_met(name):
    op = OPS[name]
    for seed in range(16):
        request = (op.wide if op.wide and seed < 2 else op.fuzz)(random.Random(seed))
        for each in request, *islice(op.simpler(request), 2):
            examine(ours, name, each)
            examine(SpreadPort(), name, each)


@pytest.mark.parametrize("name", NAMES)
def test_real_requests_are_met(name, monkeypatch):
    monkeypatch.setattr(building, "real_run", lambda rng, _, run=pipeline.real_run: run(rng, 16))
    for seed in range(4):
        request = OPS[name].real(random.Random(seed))
        examine(SpreadPort(), name, request)
        assert not re.search(r'"\d', json.dumps([request, ours(name, request)])), "a wide integer"


@cache
def far_run():
    """Its scaled lengths pass 2^53."""
    return record(Instance([0, 0.3, 1e17], [0.1, 0.7, 1e17], float("inf"), 5), 0.01, 3)


@pytest.mark.parametrize("name", NAMES)
def test_the_requests_of_a_run_are_met(name):
    requests = list(OPS[name].of_run(far_run()))
    assert requests
    for request in requests:
        examine(ours, name, json.loads(json.dumps(request)))


THREE = {"distances": line(0, 4, 8)}
SAMPLES = {
    "spanner": THREE,
    "hst": {"size": 3, "edges": [[0, 1, 4], [1, 2, 4]]},
    "estimate": THREE | {"red_count": 1, "penalties": [9, 9, 9]},
    "scaling": THREE | {"penalties": [9, 9, 9], "eps": 0.5, "estimate": 2},
    "net": THREE | {"radius": 4, "packing": 2},
    "decomposition": THREE | {"bound": 8, "seed": 1},
    "split_tree": THREE | {"seed": 1},
}
JUNK = None, True, -1, 0, 2, 0.5, 10**400, float("nan"), float("inf"), "x", "1", [], [[]], {}


def damaged(value):
    yield from JUNK
    if isinstance(value, dict):
        for key in value:
            yield {other: value[other] for other in value if other != key}
            yield from (value | {key: member} for member in damaged(value[key]))
    elif isinstance(value, list):
        yield value * 2
        for i in range(len(value)):
            yield value[:i] + value[i + 1 :]
            yield from ([*value[:i], member, *value[i + 1 :]] for member in damaged(value[i]))


@pytest.mark.parametrize("name", NAMES)
def test_no_damage_to_a_reply_or_a_request_causes_a_traceback(name):
    op, request = OPS[name], SAMPLES[name]
    expected, refused = op.expect(request), 0
    replies = [reply for reply in damaged(ours(name, request)) if isinstance(reply, dict)]
    for reply in replies:
        try:
            op.judge(request, expected, reply)
        except WrongAnswer:
            refused += 1
    assert refused > 0.8 * len(replies)
    for other in filter(lambda other: isinstance(other, dict), damaged(request)):
        try:
            reply = ours(name, other)
        except InputError:
            with pytest.raises(InputError):
                op.expect(other)
        else:
            op.judge(other, op.expect(other), reply)


@pytest.mark.parametrize(
    ("name", "change", "complaint"),
    [
        ("spanner", {"distances": [[0, 1, 3], [1, 0, 1], [3, 1, 0]]}, "triangle"),
        ("spanner", {"distances": [[0, 1], [2, 0]]}, "must equal column"),
        ("net", {"distances": [[0, 0, 5], [0, 0, 6], [5, 6, 0]]}, "at distance 0"),
        ("net", {"distances": [[0, 1, 2**2000], [1, 0, 1], [2**2000, 1, 0]]}, "triangle"),
        ("hst", {"edges": [[0, 1, 4]]}, "connected"),
        ("hst", {"edges": [[1, 1, 4]]}, "itself"),
        ("scaling", {"estimate": 1e-305}, "times eps"),
        ("decomposition", {"bound": 7}, "even"),
        ("decomposition", {"bound": 16, "draws": 9}, "all are centres"),
        ("split_tree", {"distances": line(0, 3, 16), "draws": 9}, "one law"),
        ("split_tree", {"distances": line(*range(33)), "draws": 9}, "at most 32"),
        ("split_tree", {"distances": line(*range(8)), "draws": 9}, "at most 6 centres"),
    ],
)
def test_a_bad_request_is_refused(name, change, complaint):
    request = SAMPLES[name] | change
    with pytest.raises(InputError, match=complaint):
        (OPS[name].expect(request), OPS[name].answer(request))


@pytest.mark.parametrize(
    ("name", "change", "complaint"),
    [
        ("spanner", {"edges": [[0, 1], [1, 2], [2, 2]]}, "does not join"),
        ("hst", {"parents": [3, 3, 4, 4, 3]}, "Definition 18"),
        ("hst", {"parents": [4, 4, 4, 4, None]}, "a leaf, but not a point"),
        ("hst", {"labels": [1, 0, 0, 4, 8]}, "is not 0"),
        ("hst", {"labels": [0, 0, 0, 8.5, 8]}, "exceeds its parent"),
        ("estimate", {"labels": [0, 0, 0, 4, 17]}, "Lemma 20"),
        ("net", {"centres": [1, 2, 2]}, "not its own"),
        ("decomposition", {"order": [0, 1, 2, 1]}, "order"),
        ("decomposition", {"order": [0, 1, 1]}, "two centres"),
        ("decomposition", {"clusters": [[0], [1], [2]]}, "gets the cluster"),
        ("split_tree", {"tree": [[0, 1, 2], [0, 0, 0]]}, "diameter at least 8"),
    ],
)
def test_a_wrong_reply_is_named(name, change, complaint):
    with pytest.raises(WrongAnswer, match=complaint):
        examine(lambda *asked: ours(*asked) | change, name, SAMPLES[name])


def test_a_node_of_an_hst_may_have_many_children():
    examine(lambda *_: {"parents": [3, 3, 3, None], "labels": [0, 0, 0, 8]}, "hst", SAMPLES["hst"])


@pytest.mark.parametrize(
    ("distances", "tree", "complaint"),
    [
        (
            nested(line(0, 16, 32), line(0, 1)),
            [[0, 1, 2, 3, 4, 5], *[[0, 0, 2, 2, 4, 5]] * 4, [0, 0, 0, 0, 4, 5], [0] * 6],
            "no radius and order",
        ),
        (line(0, 2), [[0, 1], [0, 0]], "no ball holds"),
    ],
)
def test_a_tree_that_no_seed_gives_fails_its_draws(distances, tree, complaint):
    with pytest.raises(WrongAnswer, match=complaint):
        examine(lambda *_: {"tree": tree}, "split_tree", {"distances": distances, "draws": 1})


@pytest.mark.parametrize(
    ("name", "asked", "mistake"),
    [
        ("decomposition", {"distances": line(0, 9, 18), "bound": 16}, "cyclic-shuffle"),
        ("split_tree", {"distances": line(0, 1, 2)}, "cyclic-shuffle"),
    ],
)
def test_a_shuffle_that_moves_every_centre_is_caught_in_few_draws(name, asked, mistake):
    with pytest.raises(WrongAnswer, match="biased"):
        examine(SpreadPort(mistake), name, asked | {"draws": 200})


@pytest.mark.parametrize(("name", "extra"), [("decomposition", {"bound": 8}), ("split_tree", {})])
def test_a_generator_that_repeats_itself_is_caught(name, extra):
    calls = iter(range(10**6))

    def port(name, request):
        return SpreadPort()(name, request | {"seed": next(calls) // 8})

    with pytest.raises(WrongAnswer, match="biased"):
        examine(port, name, {"distances": line(0, 6), "draws": 300} | extra)


def test_the_complete_graph_fails_fresh_requests_and_no_request_gives_that_away():
    requests = [OPS["spanner"].fuzz(random.Random(seed)) for seed in range(60)]
    large = [request for request in requests if len(request["distances"]) > 33]
    assert len(large) >= 3
    for request in large:
        examine(ours, "spanner", request)
        with pytest.raises(WrongAnswer, match="not sparse"):
            examine(SpreadPort("dense"), "spanner", request)
    requests += [vector.request for vector in VECTORS if vector.op == "spanner"]
    assert {key for request in requests for key in request} == {"distances"}


@pytest.mark.parametrize("far", [0, 1])
def test_size_is_not_judged_outside_nested_halves(far):
    distances = [[far * (u != v) for v in range(40)] for u in range(40)]
    examine(SpreadPort("dense"), "spanner", {"distances": distances})
