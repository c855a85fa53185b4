"""`--scale`, on small sizes and a clock that the test moves."""

import json
from types import SimpleNamespace

import pytest

from prismatch.events import ignore
from prismatch.theorem import algorithm
from prismatch_conformance import conform
from prismatch_conformance.judges.solve import answer, expect
from prismatch_conformance.ops import all_ops
from prismatch_conformance.runner import scale
from prismatch_conformance.runner.port_process import PortError

SIZES = (20, 40, 80)
SKIP = {"skip": True}


@pytest.fixture
def series(monkeypatch):
    """Runs a port that takes `seconds(n)`, and replies by `fault` from `start` points on."""
    clock = SimpleNamespace(now=0.0)

    def size(request):
        return len(request["instance"]["red"] + request["instance"]["blue"])

    def ours(request):
        clock.now += size(request) / 1000
        return answer(request)

    monkeypatch.setattr(scale, "SIZES", SIZES)
    monkeypatch.setattr(scale, "SERIES", scale.SERIES | {"solve": ["detections"]})
    monkeypatch.setattr(scale, "FIRST_SIZES", 40)
    monkeypatch.setattr(scale, "_WARM_UP", 10)
    monkeypatch.setattr(scale, "perf_counter", lambda: clock.now)
    monkeypatch.setattr(scale, "answer", ours)

    def run(fault=answer, start=0, seconds=lambda n: n * n / 1000, observer=ignore, required=False):
        def ask(name, op, request):
            assert (name, op) == (f"scale/solve/detections/{size(request)}", "solve")
            clock.now += seconds(size(request))
            return (fault if size(request) >= start else answer)(request)

        return scale.run_scale(
            SimpleNamespace(ask=ask), [], None, 0, ["solve"] * required, observer
        )

    return run


def raising(fault):
    def reply(request):
        raise PortError(fault, f"a {fault}")

    return reply


def test_a_right_port_gets_its_exponent_beside_ours(series):
    events = []
    result = series(observer=events.append)
    report = json.loads(json.dumps(result.to_json()))
    assert (report["version"], report["ended"], report["problems"]) == (1, None, [])
    assert [step["points"] for step in report["steps"]] == [*SIZES]
    assert all(1 <= step["ratio"] + 1e-9 <= 1.1 for step in report["steps"])
    assert [report["exponent"], report["our_exponent"]] == pytest.approx([2, 1])
    assert result.lines()[-2].split()[:3] == ["80", "6.400", "0.080"]
    assert result.lines()[-1].split() == ["exponent", "2.00", "1.00"]
    assert events[-1].fraction == 1


def test_a_size_that_would_take_too_long_is_not_sent(series):
    result = series(raising("garbage"), 80, seconds=lambda n: n * n / 100)
    assert (len(result.series[0].steps), result.problems) == (2, [])
    assert result.lines()[-1] == "the series ended: 80 points would take about 64 s"


@pytest.mark.parametrize(
    "fault",
    [raising("crash"), lambda _: {"skip": True}, lambda _: {"error": "memory"}],
)
def test_a_port_may_give_up_but_not_at_the_first_sizes(series, fault):
    late = series(fault, 80)
    assert (len(late.series[0].steps), late.problems, late.to_json()["unreached"]) == (2, [], [80])
    assert "at 80 points" in late.lines()[-1]
    for start in 10, 20, 40:
        early = series(fault, start)
        assert f"at {start} points" in early.problems[0]
        assert early.to_json()["exponent"] is None


@pytest.mark.parametrize(("start", "reached"), [(10, 0), (40, 1), (80, 2)])
def test_a_time_out_fails_at_no_size(series, start, reached):
    result = series(raising("timeout"), start, required=True)
    assert not result.problems
    assert result.gaps() == [f"--scale of solve on detections from {SIZES[reached]} points"]


def test_a_required_solve_may_not_be_skipped_at_any_size(series):
    assert "skipped" in series(lambda _: {"skip": True}, 80, required=True).problems[0]
    assert not series(raising("crash"), 80, required=True).problems


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (lambda _: {"pairs": []}, "not within 1 + 0.1"),
        (lambda _: {"pairs": [[0, 0], [0, 1]]}, "occurs twice"),
        (lambda _: {"error": 1}, "must be a string"),
        (lambda r: answer(r) | {"cost": 0}, "stated cost"),
        (lambda r: {"pairs": answer(r)["pairs"], "lower_bound": 99}, "exceeds the optimum"),
        (raising("garbage"), "a garbage"),
    ],
)
def test_a_wrong_answer_is_a_problem(series, fault, reason):
    result = series(fault, 80)
    (problem,) = result.problems
    assert "at 80 points" in problem
    assert reason in problem


def test_a_true_claim_that_our_first_bound_cannot_confirm_passes(series, monkeypatch):
    def weakly_proved(request, ours=scale.answer):
        reply = ours(request)
        return reply | {"red_duals": [y - abs(y) / 2 for y in reply["red_duals"]]}

    monkeypatch.setattr(scale, "answer", weakly_proved)

    def claiming(request):
        return {"pairs": answer(request)["pairs"], "lower_bound": expect(request)["optimum"]}

    result = series(claiming)
    assert (len(result.series[0].steps), result.problems) == (3, [])
    assert max(step.ratio for step in result.series[0].steps) > 1.001


@pytest.fixture
def scaled(monkeypatch):
    """Runs one case of each op and then `--scale`; returns the report and the scale's requests."""
    monkeypatch.setattr(scale, "SIZES", (120, 140))

    def run(ops=("solve", "whole_run"), **options):
        sent = []

        def port(request):
            sent.extend([request] * request["id"].startswith("scale/"))
            return all_ops()[request["op"]].answer(request) if request["op"] in ops else SKIP

        only = ["solve/greedy/nested", "whole_run/no-net/*"]
        return conform(port, only=only, scale=True, **options), sent

    return run


def test_every_series_obeys_eps_and_has_an_exponent(scaled):
    report, sent = scaled(eps=0.3)
    assert report.conforms
    assert {request["eps"] for request in sent} == {0.3}
    series = report.to_json()["scale"]["series"]
    assert [(s["op"], s["family"]) for s in series] == [
        (op, family) for op, families in scale.SERIES.items() for family in families
    ]
    assert all(s["exponent"] is not None for s in series)
    assert str(report).count("exponent") == len(series)


@pytest.mark.parametrize("options", [{"ops": ["solve"]}, {"eps": 0}])
def test_whole_run_is_not_sent_if_it_is_skipped_or_eps_is_0(scaled, options):
    report, sent = scaled(**options)
    assert report.conforms
    assert {request["op"] for request in sent} == {"solve"}


def test_omega_capped_on_large_inputs_fails(scaled, monkeypatch):
    right = algorithm.refinement_depth
    monkeypatch.setattr(algorithm, "refinement_depth", lambda n, *a: right(n, *a) if n < 130 else 7)
    (problem,) = scaled(["whole_run", "solve"], seed=1)[0].to_json()["problems"]
    assert "whole_run on uniform at 140 points" in problem["message"]
    assert "omega is 7, and Lemma 3 needs" in problem["message"]
