"""Every check of `whole_run` fails a reply that breaks it, and a right reply passes."""

import copy
import random
from functools import cache
from itertools import product

import numpy as np
import pytest

from prismatch import InputError
from prismatch.theorem import algorithm
from prismatch_conformance import conform
from prismatch_conformance.generators.whole_run import OP
from prismatch_conformance.judges import plane, solve
from prismatch_conformance.judges.whole_run import WholeRun
from prismatch_conformance.vector import load_vectors
from prismatch_oracle import WrongAnswer

VECTORS = {v.id: v for v in load_vectors()}
GROUPS, FAR = "whole_run/no-net/close-groups", "whole_run/one-cluster/far-groups"
UNIFORM = "whole_run/size-limit/uniform-400"


@cache
def ours(name):
    return OP.answer(VECTORS[name].request)


def judge(request, reply):
    OP.judge(request, OP.expect(request), reply)


@pytest.mark.parametrize("count", [30, pytest.param(2000, marks=pytest.mark.long)])
def test_we_pass_and_the_report_names_the_samples(count):
    report = conform(OP.answer, only="whole_run", require="whole_run", fuzz=count, seed=0)
    assert report.conforms, report
    assert f"{plane.NEAREST} nearest" in str(report)
    assert f"sample of {plane.SAMPLED:,}" in report.to_json()["caveats"][0]


def test_the_vectors_have_a_net_clusters_and_classes():
    assert len(set(ours(GROUPS)["centres"])) < 20
    assert len(ours(FAR)["clusters"]) > 1


def put(*path, to):
    """Changes the value at this path of a reply."""

    def change(reply):
        for step in path[:-1]:
            reply = reply[step]
        reply[path[-1]] = to(reply[path[-1]])

    return change


def in_tree(to):
    return put("clusters", 0, "tree", to=to)


def shift(amount, pick=lambda pairs: pairs[0]):
    """Moves dual from a blue to its mate, which keeps their edge tight."""

    def change(reply):
        (cluster,), (red, blue) = reply["clusters"], pick(reply["pairs"])
        cluster["duals"][red] = int(cluster["duals"][red]) + amount
        cluster["duals"][blue] = int(cluster["duals"][blue]) - amount

    return change


def regrouped(*groups):
    return put("clusters", to=lambda _: [{"points": list(group)} for group in groups])


def across_clusters(reply):
    first, second = (cluster["points"] for cluster in reply["clusters"][:2])
    red, blue = first[0], second[-1]
    reply["pairs"] = [p for p in reply["pairs"] if red not in p and blue not in p] + [[red, blue]]
    problem = WholeRun(VECTORS[FAR].request).problem
    reply["theta"] = int(2 ** reply["scale"] * problem.cost(reply["pairs"]) / 360)


def off_centre(reply):
    moved = next(v for v, centre in enumerate(reply["centres"]) if v != centre)
    regrouped([moved], [v for v in range(60) if v != moved])(reply)


def unmatched_dual(reply):
    alone = min(set(range(400)) - {v for pair in reply["pairs"] for v in pair})
    put("clusters", 0, "duals", alone, to=lambda y: int(y) - 1)(reply)


def middle(tree):
    return next(level for level, row in enumerate(tree) if len(set(row)) < len(row) / 4)


def unnested(tree):
    level = middle(tree)
    row, above = tree[level], tree[level + 1]
    v = next(v for v in range(len(row)) if row[v] != v != above[v] != above[0])
    above[v] = above[0]
    return tree


BROKEN = [
    (UNIFORM, put("pairs", to=lambda p: [p[0], *p[:-1]]), "in two pairs"),
    (UNIFORM, put("pairs", 0, to=lambda p: p[::-1]), "malformed"),
    (UNIFORM, put("estimate", to=lambda w: w // 1000), "Lemma 20 needs"),
    (UNIFORM, put("estimate", to=lambda w: w * 1000), "limit of .* Lemma 20"),
    (UNIFORM, put("scale", to=lambda k: k - 2), "scale is"),
    (UNIFORM, put("centres", 0, to=lambda _: 1), r"point 0 is \d+ from its centre 1"),
    (UNIFORM, put("centres", to=lambda c: [1, 0, *c[2:]]), "not its own"),
    (GROUPS, put("centres", to=lambda _: list(range(60))), "two centres are within 1 of"),
    (UNIFORM, put("radius", to=lambda r: 2), "Lemma 25 needs at least"),
    (UNIFORM, put("radius", to=lambda r: r + 1), "even L"),
    (UNIFORM, put("theta", to=lambda t: t // 9), "Lemma 4 needs"),
    (UNIFORM, put("theta", to=lambda t: t * 3), "limit of .* Lemma 4"),
    (UNIFORM, regrouped(range(399)), "do not partition"),
    (UNIFORM, regrouped(range(399, -1, -1)), "out of order"),
    (UNIFORM, regrouped(range(200), range(200, 400)), "covers all points"),
    (GROUPS, off_centre, "separated from its centre"),
    (FAR, regrouped(range(60)), "diameter 2L"),
    (FAR, across_clusters, "joins two clusters"),
    (UNIFORM, put("clusters", 0, "omega", to=lambda _: 7), "Lemma 3 needs"),
    (UNIFORM, put("clusters", 0, "omega", to=lambda w: w + 3), "limit of .* Lemma 3"),
    (UNIFORM, in_tree(lambda t: [t[-1], *t[1:]]), "another location"),
    (GROUPS, in_tree(lambda t: [list(range(60)), *t[1:]]), "two clusters for one location"),
    (UNIFORM, in_tree(lambda t: [*t[:-1], t[0]]), "outside the root"),
    (UNIFORM, in_tree(lambda t: [t[0], t[0][::-1], *t[2:]]), "representative outside"),
    (UNIFORM, in_tree(unnested), "not nested"),
    (UNIFORM, in_tree(lambda t: [t[0], *t[3:], t[-1], t[-1]]), "too wide"),
    (UNIFORM, in_tree(lambda t: [t[0], t[0], t[0], *t[1:-3], t[-1]]), "narrow cluster"),
    (UNIFORM, unmatched_dual, "and a penalty of"),
    (UNIFORM, shift(2**90), "and a penalty of"),
    (UNIFORM, put("clusters", 0, "duals", to=lambda y: y[1:]), "malformed"),
    (GROUPS, put("clusters", 0, "duals", to=lambda y: [int(y[0]) - 1, *y[1:]]), "sum to"),
    (GROUPS, shift(1), "share a class"),
]


@pytest.mark.parametrize(("name", "change", "complaint"), BROKEN)
def test_a_broken_reply_fails(name, change, complaint):
    change(reply := copy.deepcopy(ours(name)))
    with pytest.raises(WrongAnswer, match=complaint):
        judge(VECTORS[name].request, reply)


def test_a_non_local_edge_is_judged_to_the_half_tick():
    places = [[0, 0], [1_900_000, 0], [1_000_000, 0], [2_900_000, 0]]
    request = {"red_count": 2, "points": places, "penalties": [2**24] * 4, "eps": 1, "seed": 0}
    reply = OP.answer(request)
    (cluster,), length = reply["clusters"], 2 ** reply["scale"] * 900_000
    level = sum(row[1] != row[2] for row in cluster["tree"])
    edge = 2 ** (cluster["omega"] - 1) * (int(np.ceil(length)) + reply["theta"]) + 2 * 2**level
    shift(edge - cluster["duals"][1] - cluster["duals"][2], lambda pairs: pairs[1])(reply)
    judge(request, reply)
    shift(1, lambda pairs: pairs[1])(reply)
    with pytest.raises(WrongAnswer, match=r"1 and 2 exceed their edge by 1$"):
        judge(request, reply)


@pytest.mark.parametrize("seed", range(5))
def test_covered_pairs_are_all_found_unless_the_sample_is_too_small(seed, monkeypatch):
    draw = np.random.default_rng(seed)
    places, reach = draw.random((200, 2)), draw.normal(0, 0.2, 200)
    pairs = product(range(90), range(90, 200))
    wanted = {(r, b) for r, b in pairs if np.hypot(*places[r] - places[b]) < reach[r] + reach[b]}
    assert set(plane.covered_pairs(places, 90, reach, random.Random(0))) == wanted
    monkeypatch.setattr(plane, "SAMPLED", 5)
    first, second = (set(plane.covered_pairs(places, 90, reach, random.Random(s))) for s in (0, 1))
    assert first != second
    assert first | second < wanted


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"points": [[0, 0], [2**25 + 1, 0]]}, "points"),
        ({"points": [[0, 0], [0.5, 0]]}, "points"),
        ({"red_count": 2}, "red_count"),
        ({"eps": 0}, "eps"),
        ({"penalties": [0, 0]}, "optimum is 0"),
        ({"points": [[3, 4], [3, 4]]}, "optimum is 0"),
    ],
)
def test_a_bad_request_is_refused(change, complaint):
    request = {"red_count": 1, "points": [[0, 0], [3, 4]], "penalties": [9, 9], "eps": 1, "seed": 0}
    with pytest.raises(InputError, match=complaint):
        OP.answer(request | change)


def test_a_solve_that_keeps_only_the_largest_guess_fails(monkeypatch):
    def one_guess(self, problem):
        _, _, snapped, bound = self.prepare(problem)
        (run,) = self.run(snapped, self.subproblems(snapped, bound), self.guesses(snapped)[-1])
        return algorithm.Answer(run.pairs, [0.0] * problem.size, False)

    def report():
        return conform(lambda r: solve.answer(r, method="paper"), only="one-guess", seed=0)

    assert report().conforms
    assert "not shown that the port tries every guess" in str(report())
    monkeypatch.setattr(algorithm.PaperAlgorithm, "solve", one_guess)
    assert report().to_json()["failures"][0]["fault"] == "above_bound"
