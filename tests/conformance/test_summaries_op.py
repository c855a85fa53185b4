"""The op `summaries`: it accepts every right reply, and names the cause of each wrong one."""

import copy
import json
import random
from dataclasses import replace
from functools import cache

import pytest

from prismatch import InputError, InvariantViolation
from prismatch.compressed import clusters
from prismatch.invariants.compressed import subclusters as members_of
from prismatch.prism.graph import PrismGraph
from prismatch.theorem.algorithm import Subproblem
from prismatch_conformance.generation import DATA, document
from prismatch_conformance.generators.shared.settings import of_case
from prismatch_conformance.generators.summaries import OP, part_of_run
from prismatch_conformance.judges.summaries import Summaries
from prismatch_conformance.pipeline import record
from prismatch_conformance.setting import setting_of
from prismatch_oracle import WrongAnswer
from prismatch_oracle.families import FAMILIES
from prismatch_proofs.generators.structure_cases import throng
from tests.conformance.structure_mistakes import PLANTED, needs_conversion
from tests.planted.mistakes import Mistake, planted

VECTORS = json.loads((DATA / "summaries.json").read_bytes())["vectors"]
REQUESTS = {v["id"].removeprefix("summaries/"): v["request"] for v in VECTORS}
LARGEST = "size-limit/200-places"
SAMPLE = REQUESTS["first-route/seed-47"]


def judge(request, reply):
    OP.judge(request, {}, json.loads(json.dumps(reply)))


def passes(request):
    reply = OP.answer(request)
    assert len(reply["states"]) == OP.expect(request)["states"]
    judge(request, reply)


@cache
def _right():
    return json.dumps(OP.answer(SAMPLE))


def right():
    return json.loads(_right())


def root(reply, state=0):
    return max(reply["states"][state]["clusters"], key=lambda c: (c["level"], len(c["psi"])))


def test_our_replies_to_the_vectors_pass():
    for vector in VECTORS:
        assert setting_of(vector["request"]).is_wide() == ("wide" in vector["tags"])
        if vector["tags"][1] != "size-limit":
            passes(vector["request"])


@pytest.mark.long
def test_our_replies_to_the_largest_vectors_pass():
    passes(REQUESTS[LARGEST])
    passes(REQUESTS["size-limit/200-points"])


def test_the_data_file_is_up_to_date():
    assert document("summaries.json") == (DATA / "summaries.json").read_bytes()


@pytest.mark.parametrize("mistake", PLANTED)
def test_each_vector_catches_its_mistake(mistake):
    names = [name for name in REQUESTS if name.startswith(f"{mistake}/") and name != LARGEST]
    assert names
    for name in names:
        with planted(PLANTED[mistake]):
            try:
                reply = OP.answer(REQUESTS[name])
            except InvariantViolation as cycle:  # weights that wrap round can make a negative one
                reply = {"error": str(cycle)}
        with pytest.raises(WrongAnswer):
            judge(REQUESTS[name], reply)


@pytest.mark.parametrize("name", [name for name in REQUESTS if name.startswith("stale-psi/")])
def test_psi_may_change_while_the_subclusters_stay(name):
    reply, kept = OP.answer(REQUESTS[name]), {}
    for state in reply["states"]:
        for index, cluster in enumerate(state["clusters"]):
            parts = sorted(map(repr, cluster["subclusters"]))
            if index not in kept or kept[index][0] != parts:
                kept[index] = parts, cluster
            state["clusters"][index] = kept[index][1]
    with pytest.raises(WrongAnswer, match=r"in psi.*is stale"):
        judge(REQUESTS[name], reply)


def test_no_tie_rule_avoids_the_conversion_of_lemma_16():
    assert all(needs_conversion(r) for name, r in REQUESTS.items() if "no-conversion" in name)
    assert not needs_conversion(SAMPLE)


def test_a_path_that_enters_a_class_twice_fails():
    request, half = REQUESTS["class-twice/free-cycle"], [6, 0, 3, 1, 4, 2, 5, 1, 4, 0, 3]
    reply = OP.answer(request)
    reply["states"][0]["path"] = half + [v + 7 for v in reversed(half)]
    with pytest.raises(WrongAnswer, match="repeats a vertex"):
        judge(request, reply)


def test_a_path_that_is_not_compact_fails():
    n, pairs = 10, [(v, v + 5) for v in range(4)]
    request = {
        **{"red_count": 5, "distances": [[0] * n] * n, "penalties": [9] * n, "tree": [[0] * n]},
        **{"omega": 1, "theta": 1, "updates": []},
        "matching": [[r + shift, b + shift] for r, b in pairs for shift in (0, n)],
    }
    reply = OP.answer(request)
    reply["states"][0]["path"] = [9, *(v for pair in pairs for v in pair), 4]
    with pytest.raises(WrongAnswer, match="7 local edges for 2"):
        judge(request, reply)


@pytest.mark.parametrize(("kind", "count"), [("fuzz", 30), ("real", 3), ("wide", 2)])
def test_fresh_requests(kind, count):
    for seed in range(1000, 1000 + count):
        request = getattr(OP, kind)(random.Random(seed))
        assert setting_of(request).is_wide() == (kind == "wide")
        passes(request)


def test_a_large_run_gives_a_part_of_its_largest_cluster(monkeypatch):
    monkeypatch.setattr("prismatch_conformance.generators.summaries.REAL_POINTS", 12)
    stages = record(next(iter(FAMILIES.values()))(40, random.Random(1)), 0.5, 1)
    first, last = OP.of_run(stages)
    assert len(first["penalties"]) == 12
    assert not first["matching"]
    assert None not in Summaries(last).matchings[-1]
    passes(first)
    passes(last)
    points, graph = stages.subproblems[0]
    too_deep = Subproblem(points, PrismGraph(replace(graph.distance, omega=1000)))
    assert not list(OP.of_run(replace(stages, subproblems=[too_deep])))


def test_other_witnesses_and_paths_pass():
    request = of_case(throng(random.Random(0)))
    request = part_of_run(
        request | {"penalties": [7] * len(request["penalties"]), "matching": []}, 3, 2
    )
    ours = OP.answer(request)
    other = copy.deepcopy(ours)
    history = Summaries(request)
    for state, mate in zip(other["states"], history.matchings, strict=True):
        for cluster in state["clusters"]:
            n, row = len(mate) // 2, request["tree"][cluster["level"]]
            inside = [
                cluster["layer"] * n + v for v in range(n) if row[v] == cluster["representative"]
            ]
            members = members_of(history.setting.definitions(), mate, inside, cluster["level"])
            for y in cluster["subclusters"]:
                (part,) = (part for part in members.values() if y["cheapest"] in part)
                y["cheapest"], y["dearest"] = part[-1], part[len(part) // 2]
        state["path"] = state["path"] and state["path"][::-1]
    assert other["states"][0]["clusters"] != ours["states"][0]["clusters"]
    judge(request, other)


def test_any_order_passes_and_so_do_strings():
    reply = right()
    for state in reply["states"]:
        state["clusters"].reverse()
        for cluster in state["clusters"]:
            cluster["subclusters"].reverse()
            last = len(cluster["subclusters"]) - 1
            for key in "psi", "psi_link":
                cluster[key] = [[last - x, last - y, str(w)] for x, y, w in cluster[key][::-1]]
    judge(SAMPLE, reply)


def test_a_port_may_list_the_only_children_too():
    every_level = Mistake("no chains", clusters.link_clusters, "len(parts) > 1", "True", 8)
    with planted(every_level):
        reply = OP.answer(SAMPLE)
    assert len(reply["states"][0]["clusters"]) > len(right()["states"][0]["clusters"])
    judge(SAMPLE, reply)


EXTRA = {"side": "B", "status": "link-matched", "refined": 0, "cheapest": 0, "dearest": 0}


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda r: r["states"].pop(), "states has length"),
        (lambda r: r["states"].__setitem__(1, r["states"][0]), "after update 1 of 3.*is stale"),
        (lambda r: r["states"][0]["clusters"].pop(), "at the start, layer 1.*cluster is missing"),
        (lambda r: r["states"][0]["clusters"].append(root(r)), "listed twice"),
        (
            lambda r: root(r).update(representative=(root(r)["representative"] + 1) % 3),
            "not the representative",
        ),
        (lambda r: root(r)["subclusters"].append(root(r)["subclusters"][0]), "repeats a subcl"),
        (lambda r: root(r)["subclusters"].append(EXTRA), "no vertex is in it"),
        (lambda r: root(r)["subclusters"][0].update(status="Free"), "not one of free, internal"),
        (lambda r: root(r)["psi"].append(root(r)["psi"][0]), "repeats a pair"),
        (lambda r: root(r)["psi"].pop(), "in psi from .* no value is stored"),
        (lambda r: root(r)["psi"].append([0, 0, 0]), "the shortest path has no value"),
        (lambda r: r["states"][0].update(path=[]), "does not alternate"),
        (lambda r: r["states"][0].update(path=None), "path is null"),
    ],
)
def test_a_wrong_reply_is_told_its_cause(spoil, complaint):
    reply = right()
    spoil(reply)
    with pytest.raises(WrongAnswer, match=complaint):
        judge(SAMPLE, reply)


def test_a_perfect_matching_has_no_path():
    request = REQUESTS["degenerate/perfect"]
    reply = OP.answer(request)
    reply["states"][0]["path"] = [1, 0]
    with pytest.raises(WrongAnswer, match="must be null"):
        judge(request, reply)


def _slots(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from _slots(value[key])


def test_junk_anywhere_in_a_reply_is_a_wrong_answer():
    request = REQUESTS["no-conversion/to-an-upper-link"]
    rng, reply = random.Random(0), OP.answer(request)
    for holder, key in rng.sample(list(_slots(reply)), 150):
        kept, holder[key] = holder[key], rng.choice([{}, [[]], "x", True, 0.5, -7777, 10**30])
        with pytest.raises(WrongAnswer):
            OP.judge(request, {}, reply)
        holder[key] = kept


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"matching": [[0, 1]]}, "matching breaks Lemma 7"),
        ({"matching": [[0, 2], [1, 3]]}, "matching breaks Lemma 6"),
        ({"matching": [], "updates": [[1, 3], [2, 0]]}, r"updates\[1\] breaks Lemma 6"),
        ({"matching": [], "updates": [[0, 1]]}, r"updates\[0\] breaks §3.4"),
        ({"updates": [[1, 0]]}, r"updates\[0\] breaks §3.4"),
        ({"updates": [[1, 4]]}, "from 0 to 3"),
        ({"updates": None}, "not an array"),
    ],
)
def test_a_bad_request_is_refused(change, complaint):
    with pytest.raises(InputError, match=complaint):
        OP.answer(REQUESTS["degenerate/perfect"] | change)


def test_simpler_requests_are_valid_and_smaller():
    def size(request):
        numbers = sum(request["penalties"]) + request["omega"] + request["theta"]
        return len(request["penalties"]), numbers + len(request["tree"]), len(request["updates"])

    for request in SAMPLE, REQUESTS["degenerate/perfect"], REQUESTS["degenerate/one-red"]:
        for smaller in OP.simpler(request):
            assert size(smaller) < size(request)
            Summaries(smaller)
