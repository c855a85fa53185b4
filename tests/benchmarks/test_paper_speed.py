"""The table and the plot of the paper's method, on invented outcomes."""

import sys
from dataclasses import replace

import pytest

from benchmarks import paper_speed as speed
from benchmarks.compare import builds, command, runner
from benchmarks.compare.records import DONE, OUT_OF_TIME, PORT, US, WRONG, Outcome, Run


def invented(exponent=1.0):
    """Dense SciPy is quadratic, and overtaken at 20,000 points if we are linear."""
    run = Run({"Versions": "invented"})
    for cell in [*speed.CELLS, speed.LARGEST]:
        size = (cell.n / 1000) ** exponent
        others = {"dense": (cell.n / 1000) ** 2 / 20, "full": 30 * size}
        seconds = (others | {PORT: size / 40, US: size / 20}).get(cell.solver, size)
        for seed in range(3):
            run.outcomes[replace(cell, seed=seed)] = Outcome(DONE, seconds, 40 + size, 40, 10, 9.5)
    return run


def row(run, text):
    return next(line for line in speed.targets(run).splitlines() if text in line)


def test_linear_growth_meets_every_target():
    run = invented()
    assert speed.targets(run).count("| met |") == 1 + 7 + 4 + 1 + 2
    assert "| 30× |" in row(run, "quicker")
    assert "| 1.00 |" in row(run, "memory exponent")


@pytest.mark.parametrize("target", ["time exponent", "memory exponent", "under 1,500 MB"])
def test_quadratic_growth_misses(target):
    assert "missed" in row(invented(2.0), target)


def test_a_port_between_its_two_targets_meets_one():
    run = invented()
    for cell, outcome in run.outcomes.items():
        if cell.solver == US:
            run.outcomes[cell] = replace(outcome, seconds=outcome.seconds / 4)
    assert "| 40× | met" in row(run, "quicker than `dual`")
    assert "| 0.5× | **missed**" in row(run, "the default method")


@pytest.mark.skipif(sys.platform != "linux", reason="measuring needs Linux")
def test_resuming_measures_only_the_missing_cells(monkeypatch, tmp_path):
    whole, measured, published = invented(), [], []
    earlier = Run({}, {c: o for c, o in whole.outcomes.items() if c.solver != PORT})
    earlier.save(tmp_path / "earlier.json")
    monkeypatch.setattr(command, "RESULTS", tmp_path / "results")
    monkeypatch.setattr(command, "LIBRARIES", [])
    monkeypatch.setattr(builds, "compile_port", lambda: "a compiler")
    monkeypatch.setattr(Run, "save", lambda run, path: None)  # saving after every cell is slow
    monkeypatch.setattr(speed, "publish", lambda run, options: published.append(run))
    monkeypatch.setattr(runner, "run_cell", lambda cell, *_: measured.append(cell) or whole[cell])
    assert speed.main(["--resume", str(tmp_path / "earlier.json")]) == 0
    assert published[0].outcomes == whole.outcomes
    assert published[0].setting["Compiler"] == "a compiler"
    assert set(measured) == {cell for cell in whole.outcomes if cell.solver == PORT}


def test_the_median_ignores_one_slow_seed_but_not_two():
    run, cell = invented(), speed.SHAPES[0]
    run.outcomes[cell] = Outcome(OUT_OF_TIME, 800)
    assert "1× (some solves: out of time) | met" in row(run, cell.case)
    run.outcomes[replace(cell, seed=1)] = Outcome(OUT_OF_TIME, 800)
    assert "> 100× (some solves: out of time) | **missed**" in row(run, cell.case)


def test_the_row_of_the_shapes_shows_the_slowest_unless_another_is_wrong():
    run, (wrong, slow) = invented(), speed.SHAPES[1:3]
    for seed in range(3):
        run.outcomes[replace(slow, seed=seed)] = replace(run[slow], seconds=80)
    assert "| 10× | met" in row(run, slow.case)
    run.outcomes[wrong] = Outcome(WRONG)
    assert "missed" in row(run, wrong.case)


def test_one_wrong_or_unproved_answer_misses():
    run = invented()
    run.outcomes[speed.EARLY] = Outcome(WRONG)
    run.outcomes[speed.HERA] = replace(run[speed.HERA], lower_bound=1.0)
    assert "missed" in row(run, "quicker")
    assert "missed" in row(run, "Hera")


def test_a_missing_seed_leaves_a_figure_without_a_verdict():
    run = invented()
    del run.outcomes[speed.FULL]
    assert "30× (some solves: not run) | undecided" in row(run, "quicker")


def test_an_empty_run_decides_nothing():
    assert all("undecided" in line for line in speed.targets(Run({})).splitlines()[2:])


def test_a_crossing_is_interpolated_and_never_extrapolated():
    ours = speed.times(invented(), speed.GROWING[0])
    assert speed.crossings(ours, {1000: 0.05, 32000: 51.2}) == [pytest.approx((20000, 20))]
    assert speed.crossings(ours, {1000: 0.05, 8000: 3.2}) == speed.crossings(ours, {}) == []


@pytest.mark.parametrize("run", [invented(), Run({})], ids=["whole", "empty"])
def test_the_plot_is_drawn(run, tmp_path):
    pytest.importorskip("matplotlib")
    speed.draw(run, tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
