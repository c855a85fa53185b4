"""The experiments measure the real algorithm, and their findings show at small sizes too."""

import random

import pytest

from benchmarks.compare import cases
from benchmarks.experiments import __main__ as command
from benchmarks.experiments import sweeps
from benchmarks.experiments.pipeline import (
    EPS,
    PRISM_EPS,
    Pipeline,
    error_bound,
    generate,
    length_bound,
    with_omega,
)
from benchmarks.experiments.report import percent
from prismatch import Instance
from prismatch.prism.augmenting import OutOfSteps
from prismatch.problem.values import grouped
from prismatch.theorem.algorithm import ClustersMatched, PaperAlgorithm
from tests.support import data_file
from tools.pages import DOCS


@pytest.fixture(scope="module")
def pipeline():
    return Pipeline(generate("uniform", 80))


def test_the_runs_are_those_of_the_papers_algorithm():
    """At ω = 3 the error depends on the split tree, so another tree would show."""
    pipeline, events = Pipeline(generate("uniform", 24)), []
    algorithm = PaperAlgorithm(EPS, random.Random(3), omega=3, observer=events.append, full=True)
    algorithm.match(pipeline.original)
    real = [pipeline.error(e.pairs) for e in events if isinstance(e, ClustersMatched)]
    repetition = with_omega(pipeline.repetition(random.Random(3)), 3)
    ours = [pipeline.run(repetition, guess).error for guess in pipeline.guesses]
    assert ours == real[: len(ours)]
    assert ours != real[len(ours) : 2 * len(ours)]


def test_the_right_guess_is_in_the_interval_of_lemma_4(pipeline):
    share = pipeline.n * pipeline.right_guess / pipeline.prism_optimum
    assert PRISM_EPS / 6 <= share <= PRISM_EPS / 3


def test_an_optimum_of_zero_is_refused():
    with pytest.raises(ValueError, match="no runs"):
        Pipeline(Instance([0], [0], 1, 1))


def test_a_run_that_overdraws_its_budget_is_not_recorded(pipeline, monkeypatch):
    monkeypatch.setattr(PaperAlgorithm, "step_budget", lambda self, n: 1)
    with pytest.raises(OutOfSteps):
        pipeline.run(pipeline.repetition(random.Random(0)), pipeline.right_guess)


def test_a_small_omega_breaks_the_guarantee_and_ours_keeps_it():
    runs = grouped(list(sweeps.by_omega("uniform", 80, (2, 8))), lambda run: run["omega"])
    assert all(run["error"] > EPS for run in runs[2])
    assert all(-1e-12 < run["error"] < 0.01 for run in runs[8] + runs[None])


def test_theta_trades_error_for_path_length_within_both_bounds():
    records = list(sweeps.by_theta("uniform", 80))
    for run in records:
        assert run["error"] <= error_bound(run["share"])
        if run["share"]:
            assert 1 <= run["path_edges"] / run["n"] <= length_bound(run["share"], run["n"])
    assert records[0]["error"] < 0.001 < EPS < records[-1]["error"]
    assert records[0]["path_edges"] > records[-1]["path_edges"]


def test_one_repetition_is_enough_on_the_families():
    records = list(sweeps.once_each(20, 2))
    assert len(records) == 10
    assert all(-1e-12 < r[guess]["error"] <= EPS for r in records for guess in ("right", "least"))


def test_on_three_places_only_the_data_structures_work_stays_level():
    def growth(search, sizes):
        small, large = sweeps.by_size("three places", search, sizes)
        return large["work"] / small["work"]

    assert 0.5 < growth("compressed", (40, 240)) < 2
    assert growth("explicit", (16, 64)) > 8


def test_heras_diagrams_have_their_known_distance():
    data_file("hera/test_100_A")
    assert Pipeline(cases.hera("test_100")).optimum == pytest.approx(27.5569009)
    assert cases.instance("hera", 200) == cases.hera("test_100")


def test_percentages_have_two_digits():
    errors = 0.397, 2.94e-05, 0.0999, 1.5, -1e-16
    assert list(map(percent, errors)) == ["40%", "0.0029%", "10%", "150%", "0"]


def test_the_tables_are_written_without_hera_and_again_without_a_run(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PRISMATCH_DATA", str(tmp_path))
    monkeypatch.setattr(command, "has_hera", cases.has_hera.__wrapped__)
    monkeypatch.setattr(command, "SIZES", {"uniform": 16})
    monkeypatch.setattr(command, "UNIFORM_SIZES", (12,))
    monkeypatch.setattr(command, "SMALL_INSTANCES", {12: 1})
    monkeypatch.setattr(command, "WORK_SIZES", {x: {"dual": (8, 16)} for x in command.WORK_SIZES})
    saved = []  # rendering would take most of this file's time
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda _, path, dpi: saved.append(path))
    (tmp_path / "data").mkdir()

    def tables(reuse):
        command.write_sweeps(command.Store(tmp_path / "results", reuse), tmp_path)
        return {path.name: path.read_text("utf-8") for path in (tmp_path / "data").iterdir()}

    written, page = tables(reuse=False), (DOCS / "experiments.md").read_text("utf-8")
    assert "skipping Hera's test_200" in capsys.readouterr().err
    assert all(table.startswith("version,") for table in written.values())
    assert "\n1,uniform,16,0.25,5 of 5," in written["experiments-repetitions.csv"]
    assert not any("test_200" in table for table in written.values())
    assert [f"(images/{path.name})" in page for path in saved] == [True] * 3
    assert [f"(data/{name})" in page for name in written] == [True] * 4

    monkeypatch.delattr(Pipeline, "run")
    assert tables(reuse=True) == written
