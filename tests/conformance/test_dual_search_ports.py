"""`trace` against ports of the dual search: right ones pass, and the traps of its page fail."""

import pytest

from prismatch_conformance import conform
from prismatch_conformance.generators.prism import TRACE as OP
from prismatch_conformance.generators.shared.dual_branches import BRANCHES
from prismatch_conformance.vector import load_vectors
from prismatch_oracle import WrongAnswer
from prismatch_proofs.mechanisms import MIN_OCCURRENCES
from tests.conformance import dual_port
from tests.conformance.test_stage_ops import DUAL, LINE
from tests.support import ROOT

VECTORS = [vector for vector in load_vectors() if DUAL.intersection(vector.tags)]
ONLY_IN_DUALS = {"class-dual-from-leaver", "non-local-first"}


def fails(request, **switches):
    try:
        OP.judge(request, {}, dual_port.reply(request, **switches))
    except WrongAnswer:
        return True
    return False


def test_a_port_of_the_specification_passes_with_its_own_duals():
    assert not [v.id for i, v in enumerate(VECTORS) if fails(v.request, ties=i, duals=True)]
    ours = [OP.answer(v.request)["duals"] for v in VECTORS[:10]]
    assert ours != [dual_port.reply(v.request, duals=True)["duals"] for v in VECTORS[:10]]


@pytest.mark.parametrize("bug", dual_port.BUGS)
def test_the_vectors_catch_a_trap(bug):
    vectors = VECTORS + [v for v in load_vectors() if v.op == "trace" and "seed" in v.id[-8:]]
    switches = {"bug": bug, "duals": bug in ONLY_IN_DUALS}
    assert any(fails(v.request, ties=i, **switches) for i, v in enumerate(vectors))


@pytest.mark.parametrize("seed", range(1, 6))
@pytest.mark.parametrize("only", ["always-half", "hard/trace"])
def test_halved_duals_fail_by_their_paths_alone(only, seed):
    def port(request):
        return dual_port.reply(request, "always-half", ties=seed)

    report = conform(port, only=only, seed=seed, fail_fast=True).to_json()
    assert "minimum net cost" in report["failures"][0]["message"]


def test_a_default_run_reaches_every_branch_and_says_so():
    report = conform(OP.answer, only="trace", exclude=["real/trace", "size-limit"], seed=0)
    counts, page = report.to_json()["branches"]["trace"], ROOT / "docs/dual-search.md"
    assert report.conforms
    assert [name for name in BRANCHES if counts[name] < MIN_OCCURRENCES] == []
    assert f"run_cut {counts['run_cut']}," in str(report)
    assert [name for name in BRANCHES if f"`{name}`" not in page.read_text("utf-8")] == []


PATHS = [[2, 0], [4, 6], [3, 1], [5, 7]]


@pytest.mark.parametrize(
    ("duals", "message"),
    [
        ([[20, 23, 20, 23], [20, 20, 20, 20]], None),
        ([[19, 23, 21, 23], [18, 18, 22, 22]], None),
        ([[23, 23, 23, 23], [20, 20, 20, 20]], "phase 2, a matched edge is not tight"),
        ([[20, 23, 20, 23], [20, 21, 20, 19]], "phase 4, two reds of one class"),
        ([[20, 23, 20, 22], [20, 20, 20, 20]], "phase 2, the free points' duals differ"),
        ([[20, 22, 20, 22], [20, 20, 20, 20]], "phase 2, t is 23"),
        ([[20, 23, 20, 23], [16, 16, 24, 24]], "phase 4, t is 23"),
        ([[16, 23, 24, 23], [20, 20, 20, 20]], "phase 2, two duals exceed"),
        ([[20, 23, 20, 23], [101, 101, -61, -61]], "exceeds its penalty"),
        ([[20, 23, 20, 23]], "no row for the search that ends in phase 4"),
        ([[20, 23, 20, 23], [20] * 4, [20] * 4], "more rows"),
        ([[20, 23, 20]], "length 3, not 4"),
    ],
)
def test_duals_are_judged_by_their_conditions(duals, message):
    reply = {"paths": PATHS, "duals": duals}
    if message is None:
        OP.judge(LINE, {}, reply)
    else:
        with pytest.raises(WrongAnswer, match=message):
            OP.judge(LINE, {}, reply)
