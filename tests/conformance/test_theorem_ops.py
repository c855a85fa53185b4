"""The ops `constants` and `run`: right ports pass whatever they choose, and wrong ones fail."""

import copy
import json
import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from prismatch import InputError
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import Augmented, match_prism
from prismatch.prism.graph import PrismGraph
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTree, random_split_tree
from prismatch.spread.decomposition import low_diameter_decomposition
from prismatch.spread.estimate import tree_estimate
from prismatch.spread.net import snap
from prismatch.theorem.parameters import step_budget
from prismatch_conformance.generators.constants import OP as CONSTANTS
from prismatch_conformance.generators.run import OP as RUN
from prismatch_conformance.generators.run import large_penalty
from prismatch_conformance.judges.constants import omega_limits, radius_limits
from prismatch_conformance.judges.run import DRAWS, Run
from prismatch_conformance.setting import MAX_POINTS
from prismatch_conformance.vector import load_vectors
from prismatch_oracle import WrongAnswer
from prismatch_proofs.brute_force.optima import oracle_pairs

JUNK = [None, True, -1, 0.5, "x", "9" * 5000, 10**30, [], {}, [[]], [None], [[0, 0]]]


@cache
def vectors():
    return {v.id: v for v in load_vectors() if v.op in ("constants", "run")}


def read(request):
    run = Run(request)
    return run.problem, run.eps


def examine(op, request, port):
    expected = op.expect(request)
    seeds = range(request.get("draws", 0))
    replies = []
    for sent in [request | {"seed": seed} for seed in seeds] or [request]:
        replies.append(json.loads(json.dumps(port(sent))))
        op.judge(sent, expected, replies[-1])
    if seeds:
        op.judge_draws(request, expected, replies)


def constants_port(request, more=1.0, share=4, most_eps=1, less=0, floor=1, fewest=240, even=2):
    """The page's formulas in doubles, each `more` times what is needed."""
    n, eps = request["n"], min(request["eps"], most_eps) / share
    harmonic = sum(1 / j for j in range(1, n + 1))
    top = eps * int(request["tree_optimum"]) / (3 * n)
    guesses = [max(floor, math.floor(top / max(1, n - 1)))]
    while 0 < guesses[-1] < top:
        guesses.append(2 * guesses[-1])
    levels = max(1, request["height"] - less)
    return {
        "omega": math.ceil(math.log2(more * 128 * harmonic * levels / eps)),
        "guesses": guesses,
        "budget": math.ceil(more * (4 * n * (6 / eps + 16) * harmonic + n)),
        "repetitions": math.ceil(more * math.log(max(n, fewest), 2.5)),
        "radius": even * math.ceil(more * 8 * harmonic * int(request["optimum_bound"]) / even),
    }


def run_port(request, more=1.0, **wrong):
    """Theorem 1 with other constants than ours. `wrong` replaces steps."""
    (problem, eps), rng = read(request), random.Random(request["seed"])
    rng.shuffle = wrong.get("shuffle", rng.shuffle)
    n, up = problem.size, wrong.get("rounding", math.ceil)
    estimate = int(tree_estimate(problem).optimum)
    scale = math.ceil(math.log2(more * wrong.get("c", 32) * n * 2 * (n - 1) / eps / estimate))
    factor = Fraction(2) ** scale
    scaled = IndexedProblem(
        problem.red_count,
        tuple(min(up(factor * p), wrong.get("most", math.inf)) for p in problem.penalties),
        lambda u, v: up(factor * problem.distance(u, v)),
    )
    centres = wrong.get("centres", lambda scaled: snap(scaled).centre)(scaled)
    snapped = IndexedProblem(
        scaled.red_count, scaled.penalties, lambda u, v: scaled.distance(centres[u], centres[v])
    )
    second = int(tree_estimate(snapped).optimum)
    given = {"n": n, "eps": float(eps), "height": 1, "tree_optimum": second}
    constants = constants_port(given | {"optimum_bound": second}, more)
    runs, clusters = [[] for _ in constants["guesses"]], []
    decompose = wrong.get("clusters", low_diameter_decomposition)
    for points in decompose(snapped, range(n), constants["radius"], rng):
        part = snapped.restricted_to(points)
        tree = wrong.get("tree", random_split_tree)(part, rng)
        omega = constants_port(given | {"height": tree.height, "optimum_bound": 1}, more)["omega"]
        omega, paths = min(omega, wrong.get("omega", omega)), []
        for theta, run in zip(constants["guesses"], runs, strict=True):
            used = wrong.get("hidden_omega", omega)
            events, graph = [], PrismGraph(SplitDistance(part, tree, used))
            found = match_prism(graph, wrong.get("theta", theta), DualSearch, None, events.append)
            run += [(points[red], points[blue]) for red, blue in found.pairs()]
            paths.append([event.path[::-1] for event in events if isinstance(event, Augmented)])
        clusters.append(
            {"points": points, "tree": tree.representatives, "omega": omega, "paths": paths}
        )
    choose = wrong.get("pairs", lambda problem, runs: min(runs, key=problem.cost))
    return {
        "estimate": estimate,
        "scale": scale,
        "centres": centres,
        "snapped_estimate": second,
        "guesses": constants["guesses"],
        "radius": constants["radius"],
        "clusters": clusters,
        "pairs": choose(problem, runs),
    }


def locations(problem, *_):
    points = range(problem.size)
    firsts = [next(u for u in points if not problem.distance(u, v)) for v in points]
    return [[v for v in points if firsts[v] == first] for first in sorted(set(firsts))]


def cheapest_in_float32(problem, runs):
    return min(runs, key=lambda run: np.float32(problem.cost(run)))


def flat_tree(problem, rng):
    """Valid, but every two locations meet only at the root."""
    rows = random_split_tree(problem, rng).representatives
    return SplitTree((rows[0],) * (len(rows) - 1) + (rows[-1],))


def coinless_tree(problem, _):
    """Always the least radius, and no shuffle."""
    rng = random.Random(0)
    rng.shuffle, rng.getrandbits, rng.random = lambda _: None, lambda _: 0, lambda: 0.0
    return random_split_tree(problem, rng)


@pytest.mark.long
@pytest.mark.parametrize("port", [RUN.answer, run_port])
def test_no_trees_of_the_randomness_vector_are_likely(port):
    request = vectors()["run/no-coins/fixed"].request
    replies = (port(request | {"seed": seed}) for seed in range(400))
    trees = Counter(str(sorted((c["points"], c["tree"]) for c in r["clusters"])) for r in replies)
    assert len(trees) == 8
    assert max(trees.values()) < 0.36 * 400


@pytest.mark.parametrize("op", [CONSTANTS, RUN], ids=lambda op: op.name)
def test_our_replies_pass(op):
    requests = [v.request for v in vectors().values() if v.op == op.name]
    requests = [request for request in requests if len(request.get("penalties", ())) < 100]
    requests += [make(random.Random(0)) for make in (op.fuzz, op.real, op.wide)]
    for request in requests:
        examine(op, request, op.answer)


@pytest.mark.parametrize("more", [1.0, 1.99])
@pytest.mark.parametrize(("op", "port"), [(CONSTANTS, constants_port), (RUN, run_port)])
def test_other_right_choices_pass(op, port, more):
    for seed in range(25):
        examine(op, op.fuzz(random.Random(seed)), lambda request: port(request, more))


@pytest.mark.long
@pytest.mark.parametrize("more", [1.0, 1.99])
def test_other_right_choices_pass_every_vector_and_many_requests(more):
    requests = [v.request for v in vectors().values() if v.op == "run"]
    requests += [RUN.fuzz(random.Random(seed)) for seed in range(500)]
    for request in requests + [RUN.real(random.Random(seed)) for seed in range(30)]:
        examine(RUN, request, lambda request: run_port(request, more))
        examine(RUN, request, RUN.answer)


@pytest.mark.parametrize(
    ("mistake", "wrong", "complaint"),
    [
        ("whole-eps", {"share": 1}, "omega is .* Lemma 3 needs"),
        ("eps-above-one", {"most_eps": 99}, "omega is"),
        ("one-level-short", {"less": 1}, "omega is"),
        ("theta-zero", {"floor": 0}, r"guesses\[0\]"),
        ("few-repetitions", {"fewest": 1}, "repetitions is 2"),
        ("odd-radius", {"even": 1}, "even L"),
        ("whole-eps", {"more": 9}, "above the limit"),
    ],
)
def test_a_vector_catches_a_wrong_constant(mistake, wrong, complaint):
    request = vectors()[f"constants/{mistake}/fixed"].request
    examine(CONSTANTS, request, constants_port)
    with pytest.raises(WrongAnswer, match=complaint):
        examine(CONSTANTS, request, lambda request: constants_port(request, **wrong))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda guesses: guesses[2:], "start at"),
        (lambda guesses: guesses[:-1], "Lemma 4 needs at least"),
        (lambda guesses: guesses[::2], "at most twofold"),
        (lambda guesses: guesses[:1] + guesses, "must rise"),
        (lambda guesses: guesses + [guesses[-1] << k for k in (1, 2, 3)], "above the limit"),
        (lambda guesses: list(range(1, 99)), "has length"),
    ],
)
def test_wrong_guesses_fail(change, complaint):
    request = vectors()["constants/whole-eps/fixed"].request
    reply = CONSTANTS.answer(request)
    with pytest.raises(WrongAnswer, match=complaint):
        CONSTANTS.judge(request, {}, reply | {"guesses": change(reply["guesses"])})


@pytest.mark.parametrize(
    ("mistake", "wrong", "complaint"),
    [
        ("exact-solver", {"pairs": lambda p, _: oracle_pairs(p, [])}, "not those that the paths"),
        ("last-guess", {"pairs": lambda _, runs: runs[-1]}, "another guess is cheaper"),
        ("first-guess", {"pairs": lambda _, runs: runs[0]}, "another guess is cheaper"),
        ("rounded-choice", {"pairs": cheapest_in_float32}, "another guess is cheaper"),
        ("mixed-guesses", {"pairs": lambda p, _: oracle_pairs(p, [])}, "not those that the paths"),
        ("hidden-omega", {"hidden_omega": 16}, "minimum net cost"),
        ("last-guess", {"theta": 1}, "minimum net cost"),
        ("snapping", {"centres": lambda p: list(range(p.size))}, "two centres are within 1 of"),
        ("snapping", {"rounding": math.floor}, "from its centre .*, more than 2"),
        ("snapping", {"c": 8}, "scale is"),
        ("snapping", {"c": 999}, "scale is"),
        ("decomposition", {"clusters": lambda _, points, *__: [list(points)]}, "2L or more"),
        ("decomposition", {"clusters": locations}, "are separated"),
        ("limited-omega", {"omega": 20}, r"clusters\[0\].omega is 20"),
        ("biased-coins", {"clusters": locations}, "best of 25 repetitions"),
        ("biased-coins", {"tree": flat_tree}, "closest two locations"),
        ("no-coins", {"tree": coinless_tree}, "the same split trees"),
    ],
)
def test_a_vector_catches_a_wrong_run(mistake, wrong, complaint):
    request = vectors()[f"run/{mistake}/fixed"].request
    with pytest.raises(WrongAnswer, match=complaint):
        examine(RUN, request, lambda request: run_port(request, **wrong))


def places(value, path=()):
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value))[:1]:
            yield (*path, key)
            yield from places(value[key], (*path, key))


def changed(document, path, value):
    inner = document = copy.deepcopy(document)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return document


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        (("estimate",), 6, "Lemma 20 needs at least 7"),
        (("snapped_estimate",), 10**9, "snapped_estimate is .* above the limit"),
        (("centres",), [1, 2, 2, 3], "not its own"),
        (("radius",), 2, "Lemma 25 needs"),
        (("clusters", 0, "points"), [0, 3], "do not partition"),
        (("clusters", 0, "points"), [2, 0], "out of order"),
        (("clusters", 0, "tree"), [[0, 1], [0, 0]], "cluster 0: .* diameter"),
        (("clusters", 1, "paths", 0), [], "cluster 1, theta .* free"),
    ],
)
def test_a_wrong_stage_is_named(path, value, complaint):
    vector = vectors()["run/decomposition/fixed"]
    with pytest.raises(WrongAnswer, match=complaint):
        RUN.judge(vector.request, vector.expected, changed(RUN.answer(vector.request), path, value))


@pytest.mark.parametrize(("op", "mistake"), [(CONSTANTS, "whole-eps"), (RUN, "decomposition")])
def test_junk_is_refused_in_any_place(op, mistake):
    vector = vectors()[f"{op.name}/{mistake}/fixed"]
    request, reply = vector.request, op.answer(vector.request)
    for junk in JUNK:
        for path in places(reply):
            with pytest.raises(WrongAnswer):
                op.judge(request, vector.expected, changed(reply, path, junk))
        for path in places(request):
            is_valid = (path, junk) in [(("eps",), 0.5), (("eps",), 10**30)] or (
                junk == 10**30 and "optimum" in path[0]
            )
            if not is_valid:
                with pytest.raises(InputError):
                    op.answer(changed(request, path, junk))


@pytest.mark.parametrize(
    ("op", "change", "complaint"),
    [
        (RUN, {"penalties": [0] * 4}, "optimum is 0"),
        (RUN, {"distances": [[0]]}, "a red and a blue"),
        (RUN, {"distances": [[0, 2**53], [2**53, 0]]}, "not an integer from 0 to 9007199254740991"),
        (CONSTANTS, {"tree_optimum": str(2**3000)}, "at most 2"),
    ],
)
def test_a_request_beyond_the_limits_is_refused(op, change, complaint):
    name = "run/decomposition/fixed" if op is RUN else "constants/whole-eps/fixed"
    for method in op.answer, op.expect:
        with pytest.raises(InputError, match=complaint):
            method(vectors()[name].request | change)


@pytest.mark.parametrize("op", [CONSTANTS, RUN], ids=lambda op: op.name)
def test_simpler_requests_are_valid_and_end(op):
    request = op.fuzz(random.Random(5))
    while simpler := list(op.simpler(request)):
        for candidate in simpler:
            op.expect(candidate)
        request = simpler[0]
    assert request.get("n", 2) == len(request.get("penalties", "ab")) == 2


def test_default_runs_fit_64_bits_and_rarely_fail_by_chance():
    runs = [v for v in vectors().values() if v.op == "run"]
    assert [RUN.is_wide(v.request) for v in runs] == [v.optional for v in runs]
    assert 2 * sum("draws" in v.request for v in runs) * 0.4**DRAWS + 2 / 3 ** (DRAWS - 1) < 7e-10
    RUN.judge_draws(runs[0].request, runs[0].expected, [{}] * (DRAWS - 1))


def test_the_vector_of_a_large_penalty_fits_64_bits_under_any_constants():
    (problem, eps), best, n = read(large_penalty()), 4, MAX_POINTS
    factor = 2 ** math.floor(math.log2(128 * n * 2 * (n - 1) / eps / best))
    radius = radius_limits(n, factor * problem.penalties[0] + 3 * n)[1]
    omega = omega_limits(n, (16 * radius).bit_length() - 1, eps)[1]
    assert 2 * radius < factor * min(problem.distance(1, v) for v in range(2, n))
    edge = factor * best * (1 + eps) + 16 * radius * 2 ** (2 - omega)
    assert (2 * edge + 2 * factor * problem.penalties[0]) * 2 ** (omega - 2) < 2**62


def test_no_run_can_exhaust_its_budget():
    assert all(2 * n * n < step_budget(n, Fraction(1, 4)) for n in range(2, MAX_POINTS + 1))
