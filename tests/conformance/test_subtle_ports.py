"""Mistakes that only one or two of the default run's vectors expose."""

from functools import partial

import pytest

from prismatch_conformance import conform
from tests.conformance import stage_port
from tests.conformance.spread_port import SpreadPort, float32
from tests.conformance.test_theorem_ops import run_port


class SingleRadius(SpreadPort):
    def coins(self, bound, order):
        radius, order = super().coins(bound, order)
        return min(int(float32(radius)), bound - 1), order


def of_stage(op, **options):
    return partial(stage_port.reply, op, **options)


def without_ties(rule):
    return of_stage("trace", bug="any-edges", ties=rule)


CASES = {
    "int32-penalties": ("run/saturated-penalties/*", partial(run_port, most=2**31 - 1)),
    "uint32-penalties": ("run/saturated-penalties/*", partial(run_port, most=2**32 - 1)),
    "unshuffled-run": ("run/unshuffled/*", partial(run_port, shuffle=lambda _: None)),
    "float32-radius": ("decomposition/short-coin/*", partial(SingleRadius(), "decomposition")),
    "omega-31-in-classes": (
        "locality/omega-above-31/*",
        of_stage("locality", bug="omega-above-31"),
    ),
    "omega-31-in-run": ("run/omega-above-31/*", partial(run_port, omega=31)),
    **{
        f"any-edges-{rule}": ("trace/no-conversion/*", without_ties(rule))
        for rule in ("lowest-first", "highest-first", "lowest-last")
    },
}
SEEDS = [1, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(2, 6))]


@pytest.fixture(autouse=True)
def no_shrinking(monkeypatch):
    monkeypatch.setattr("prismatch_conformance.runner.diagnosis.MAX_SECONDS", 0)


def counts(port, only, seed=1):
    def answer(line):
        return port({key: line[key] for key in line if key not in ("version", "id", "op")})

    return conform(answer, only=only, fuzz=0, seed=seed, fail_fast=True).to_json()["counts"]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.long] * (n == "int32-penalties")) for n in CASES]
)
def test_a_required_vector_fails_the_wrong_port(name, seed):
    only, port = CASES[name]
    assert counts(port, only, seed)["failed"] == 1


@pytest.mark.parametrize("more", [1.0, pytest.param(1.99, marks=pytest.mark.long)])
def test_right_runs_pass_those_vectors(more):
    only = ["run/saturated-penalties/*", "run/unshuffled/*", "run/omega-above-31/*"]
    assert counts(partial(run_port, more=more), only)["passed"] == 3


@pytest.mark.parametrize("rule", stage_port.TIE_RULES)
def test_bellman_ford_without_a_rule_for_ties_gives_right_paths(rule):
    port = of_stage("trace", bug="first-found", ties=rule)
    found = counts(port, ["trace/most-edges/*", "trace/zero-cycle/*", "trace/no-conversion/*"])
    assert (found["passed"], found["failed"]) == (10, 0)
