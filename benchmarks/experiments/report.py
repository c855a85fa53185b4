"""Turn the measurements into the plots of docs/experiments.md and the CSV tables that it links."""

import csv
from collections.abc import Callable
from fractions import Fraction
from operator import itemgetter
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.experiments.pipeline import EPS, PRISM_EPS, Record, error_bound, length_bound
from benchmarks.experiments.sweeps import SEARCHES, SHARES
from benchmarks.experiments.tightness import Ratio, worst
from prismatch.problem.values import grouped

ByInput = dict[str, list[Record]]
Rows = list[tuple[str, list[Record]]]
VERSION = 1
MARKERS = "osD^vP"
FLOOR = 1e-7
"""Errors below this, including 0, are drawn at this height on the logarithmic axis."""


def percent(error: float) -> str:
    """Format an error with two significant digits. A mere rounding error is shown as 0.

    >>> percent(0.397), percent(2.94e-05), percent(1.5), percent(-1e-16)
    ('40%', '0.0029%', '150%', '0')
    """
    if abs(error) < 1e-12:
        return "0"
    decimals = max(0, 1 - int(f"{100 * error:.1e}".split("e")[1]))
    return f"{100 * error:.{decimals}f}%"


def _worst_error(records: list[Record]) -> str:
    return percent(max(record["error"] for record in records))


def _write_table(docs: Path, name: str, header: list[str], rows: list[list[Any]]) -> None:
    table: list[list[Any]] = [["version", *header], *([VERSION, *row] for row in rows)]
    with (docs / "data" / f"experiments-{name}.csv").open("w", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(table)


def _panels(count: int) -> Any:
    return Figure(figsize=(9, 3.6), layout="constrained").subplots(1, count)


def _write_plot(docs: Path, name: str, axes: Any) -> None:
    """Save the figure that holds `axes`, with the legend of these axes."""
    axes.figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    axes.figure.savefig(docs / "images" / f"experiments-{name}.png", dpi=100)


def _plot_worst(axes: Axes, results: ByInput, key: str, value: Callable[[Record], float]) -> None:
    """Draw a line for each input, with the field `key` across and the largest `value` up.

    Records whose `key` is 0 or None are left out.
    """
    for marker, (name, records) in zip(MARKERS, results.items(), strict=False):
        most = {
            x: max(map(value, runs)) for x, runs in grouped(records, itemgetter(key)).items() if x
        }
        label = f"{name}, n = {records[0]['n']:,}"
        axes.plot(list(most), list(most.values()), marker=marker, markersize=4, label=label)


def _plot_errors(axes: Axes, results: ByInput, key: str) -> None:
    _plot_worst(axes, results, key, lambda run: max(FLOOR, run["error"]))
    axes.set(yscale="log", ylabel="cost / optimum − 1")
    axes.yaxis.set_major_formatter(lambda y, _: f"{100 * y:.5f}".rstrip("0").rstrip(".") + "%")


def write_omega(results: Rows, plotted: ByInput, docs: Path) -> None:
    omegas, rows = [omega for omega in grouped(results[0][1], itemgetter("omega")) if omega], []
    for name, records in sorted(results, key=lambda row: (row[0], row[1][0]["n"])):
        runs, first = grouped(records, itemgetter("omega")), records[0]
        errors = [_worst_error(runs[omega]) for omega in (*omegas, None)]
        rows.append([name, first["n"], percent(first["empty"]), *errors, first["paper"]])
    header = ["Input", "n", "No pairs", *(f"ω = {omega}" for omega in omegas), "At our ω", "Our ω"]
    _write_table(docs, "omega", header, rows)
    axes = _panels(1)
    _plot_errors(axes, plotted, "omega")
    axes.axhline(EPS, color="black", linestyle="--", label=f"ε = {EPS}")
    axes.set_xlabel("ω")
    _write_plot(docs, "omega", axes)


def write_theta(results: ByInput, docs: Path) -> None:
    """Write one table and plot of θ's effect on all inputs.

    Lemma 10's bound depends on n, and is shown for the smallest input.
    """
    everything = [record for records in results.values() for record in records]
    n, rows = min(record["n"] for record in everything), []
    for share, runs in grouped(everything, itemgetter("share")).items():
        lengths = [run["path_edges"] / run["n"] for run in runs]
        span = f"{min(lengths):.1f} to {max(lengths):.1f}"
        bound = round(length_bound(share, n)) if share else "none"
        rows.append([Fraction(share), _worst_error(runs), percent(error_bound(share)), span, bound])
    header = ["nθ/W", "Worst error", "Lemma 9", "Path edges / n", f"Lemma 10 / n at n = {n}"]
    _write_table(docs, "theta", header, rows)
    _plot_theta(results, n, docs)


def _plot_theta(results: ByInput, n: int, docs: Path) -> None:
    (error, length), shares = _panels(2), SHARES[1:]
    _plot_errors(error, results, "share")
    _plot_worst(length, results, "share", lambda run: run["path_edges"] / run["n"])
    error.plot(shares, [error_bound(s) for s in shares], "k--", label="the lemma's bound")
    length.plot(shares, [length_bound(s, n) for s in shares], "k--")
    length.set(yscale="log", ylabel="path edges / n")
    for axes, title in (error, "Lemma 9"), (length, "Lemma 10"):
        axes.axvspan(PRISM_EPS / 6, PRISM_EPS / 3, color="0.88", label="a right θ")
        axes.set(title=title, xscale="log", xlabel="nθ/W")
    _write_plot(docs, "theta", error)


def write_repetitions(results: Rows, docs: Path) -> None:
    rows = []
    for name, records in results:
        n, eps = records[0]["n"], records[0]["eps"]
        right, least = ([record[guess] for record in records] for guess in ("right", "least"))
        within = f"{sum(run['error'] <= eps for run in right)} of {len(records)}"
        errors = _worst_error(right), _worst_error(least)
        used = max(record["least"]["path_edges"] / record["budget"] for record in records)
        cut = sum(record["clusters"] > 1 for record in records)
        guesses = max(record["guesses"] for record in records)
        rows.append([name, n, eps, within, *errors, percent(used), cut, guesses])
    header = ["Input", "n", "ε", "Within 1 + ε", "Worst error, right θ", "Worst error, least θ"]
    header += ["Budget used, least θ", "Cut by §6.2", "Most guesses"]
    _write_table(docs, "repetitions", header, rows)


def write_work(results: ByInput, docs: Path) -> None:
    rows, panels = [], _panels(len(results))
    for axes, (name, records) in zip(panels, results.items(), strict=True):
        by_size, by_search = (
            grouped(records, itemgetter("n")),
            grouped(records, itemgetter("search")),
        )
        for n, runs in by_size.items():
            work = {run["search"]: round(run["work"]) for run in runs}
            rows.append([name, n, runs[0]["omega"], *(work.get(s, "not run") for s in SEARCHES)])
        for marker, (search, runs) in zip(MARKERS, by_search.items(), strict=False):
            sizes, counts = ([run[key] for run in runs] for key in ("n", "work"))
            axes.loglog(sizes, counts, marker=marker, label=search)
        axes.set_xticks(list(by_size), list(map(str, by_size)))
        axes.set_xticks([], minor=True)
        axes.set(title=name, xlabel="n", ylabel="operations per path edge", ylim=(1, 1e5))
    _write_table(docs, "work", ["Points", "n", "ω", *SEARCHES], rows)
    _write_plot(docs, "work", panels[0])


def write_tightness(records: list[Record], docs: Path) -> None:
    """Tabulate the worst input for each bound."""
    rows = []
    for group in grouped(records, itemgetter("bound")).values():
        ratio = worst(Ratio(**record) for record in group)
        numbers = ratio.n, ratio.measured, ratio.allowed
        figures = (f"{x:.0f}" if x >= 1000 else f"{x:.3g}" for x in numbers)
        rows.append([ratio.bound, ratio.family, *figures, f"{ratio.value:.2g}"])
    header = ["Bound", "Worst input", "n", "Measured", "Allowed", "Ratio"]
    _write_table(docs, "tightness", header, rows)


def write_chains(records: list[Record], docs: Path) -> None:
    rows = [
        [Fraction(r["eps"]), r["n"], f"{r['edges']:.1f}", f"{r['edges'] * r['eps'] ** 0.5:.1f}"]
        for r in records
    ]
    _write_table(docs, "chains", ["ε′", "n", "Path edges / n", "The same, times √ε′"], rows)
