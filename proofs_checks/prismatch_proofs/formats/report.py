"""The report of `prismatch lemmas`, as a JSON object and as text made from that object."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from prismatch_io.formats.fields import Json
from prismatch_io.terminal import aligned, printable
from prismatch_proofs.formats.counterexample import case_to_json
from prismatch_proofs.mechanisms import MECHANISMS, MIN_OCCURRENCES
from prismatch_proofs.runner import Report
from prismatch_proofs.user_instance.whole import Whole

VERSION = 1
NOT_APPLICABLE = "its check builds a metric space of its own, and cannot use your distances"


def reports_to_json(reports: Sequence[Report], seed: int) -> Json:
    """The reports as a JSON object. Claims must come last in `reports`.

    The top-level `mechanisms` is the sum over all entries.
    """
    total: Counter[str] = Counter()
    for report in reports:
        total.update(report.mechanisms)
    return {
        "version": VERSION,
        "seed": seed,
        "statements": [_entry(report) for report in reports if not report.statement.claim],
        "claims": [_entry(report) for report in reports if report.statement.claim],
        "mechanisms": _all(total),
    }


def entries(document: Json) -> list[Json]:
    """The numbered statements, and then the claims."""
    return [*document["statements"], *document["claims"]]


def _key(entry: Json) -> object:
    return entry.get("number") or entry["claim"]


def findings_to_json(reports: Sequence[Report], whole: Whole, seed: int, about: Json) -> Json:
    """The report of `lemmas --on`. Its key `on` holds `about` and the results in `whole`."""
    document = reports_to_json(reports, seed)
    for entry, report in zip(entries(document), reports, strict=True):
        if report.statement.most_points is None:
            entry["status"] = "not_applicable"
        elif report.reason is None and not report.exercised:
            entry["status"] = "never_at_stake"
        parts = [
            f"{times} × {'all' if size == whole.size else f'{size} nearby'}"
            for size, times in Counter(report.sizes).items()
        ]
        entry |= {"tested_on": ", ".join(parts) or "nothing", "sizes": report.sizes}
    facts = {"checked": whole.checked, "left_out": whole.left_out, "reason": whole.reason}
    return document | {"on": about | facts | {"mechanisms": _all(whole.mechanisms)}}


def _all(counts: Mapping[str, int | None]) -> Json:
    return dict.fromkeys(MECHANISMS, 0) | dict(counts)


def _entry(report: Report) -> Json:
    statement, case = report.statement, report.counterexample
    return {
        "claim" if statement.claim else "number": statement.key,
        "kind": statement.kind,
        "name": statement.name,
        "status": report.status,
        "cases": len(report.sizes),
        "exercised": report.exercised,
        "margin": report.margin,
        "errata": list(statement.errata),
        "reason": report.reason,
        "counterexample": None if case is None else case_to_json(statement.key, case),
        "at_stake": statement.at_stake,
        "bound": statement.bound,
        "needs": list(statement.needs),
        "mechanisms": _all(report.mechanisms),
    }


def as_text(document: Json, *, replayed: bool = False) -> str:
    """The report as text. Failures come last, so that a counterexample is the last line."""
    if "on" in document:
        parts = [_statements(document), _remarks(document), _whole(document), _triggered(document)]
    else:
        parts = [_statements(document)] + ([] if replayed else [_required(document)])
    paragraphs = ("\n".join(map(printable, part)) for part in [*parts, *_failures(document)])
    return "\n\n".join(filter(None, paragraphs))


def _statements(document: Json) -> Iterator[str]:
    rows: list[list[object]] = [
        ["no.", "name", f"{'status':<18}", "cases", "exercised", "margin", "tested on"]
    ]
    for entry in entries(document):
        cells = [_key(entry), *(entry[key] for key in ("name", "status", "cases", "exercised"))]
        margin = None if entry["margin"] is None else f"{entry['margin']:.3f}"
        rows.append([*cells, margin, entry.get("tested_on")])
    return aligned(rows if "on" in document else [row[:-1] for row in rows], right=(0, 3, 4, 5))


def _required(document: Json) -> Iterator[str]:
    rows: list[list[object]] = [["mechanism", "count", "minimum", "needed by (its own count)"]]
    for name, count in document["mechanisms"].items():
        needy = [entry for entry in entries(document) if name in entry["needs"]]
        shares = ", ".join(f"{_key(entry)} ({entry['mechanisms'][name]})" for entry in needy)
        rows.append([name, count, MIN_OCCURRENCES if needy else None, shares or None])
    return aligned(rows, right=(1, 2))


def _remarks(document: Json) -> Iterator[str]:
    on = document["on"]
    yield f"A case is all your points or some nearby ones, rounded up, at ε = {on['case_eps']:g}."
    for entry in entries(document):
        title = f"{entry['kind']} {_key(entry)}"
        if entry["status"] == "not_applicable":
            yield f"{title} was not tested: {NOT_APPLICABLE}."
        elif entry["status"] == "never_at_stake":
            yield f"{title} was vacuous in every case. It is tested only if {entry['at_stake']}."


def _whole(document: Json) -> Iterator[str]:
    on = document["on"]
    yield (
        f"The whole instance ({on['red']:,} red, {on['blue']:,} blue), unrounded, "
        f"with the paper's constants at ε = {on['eps']:g}:"
    )
    yield from (f"  checked: {sentence}" for sentence in on["checked"])
    yield from (f"  left out: {sentence}" for sentence in on["left_out"])


def _triggered(document: Json) -> Iterator[str]:
    rows: list[list[object]] = [["mechanism", "whole", "cases", "meaning"]]
    for name, count in document["mechanisms"].items():
        rows.append([name, document["on"]["mechanisms"].get(name, 0), count, MECHANISMS.get(name)])
    yield from aligned(rows, right=(1, 2))
    yield "whole: in solve on the whole instance; - where that could not be observed."
    yield "cases: in the cases above, which are rounded and may have fewer points or a small ω."


def _failures(document: Json) -> Iterator[Iterator[str]]:
    if reason := document.get("on", {}).get("reason"):
        yield iter([f"The whole instance fails: {reason}"])
    yield from (_failure(entry) for entry in entries(document) if entry["reason"] is not None)


def _failure(entry: Json) -> Iterator[str]:
    yield f"{entry['kind']} {_key(entry)} fails: {entry['reason']}"
    if entry["counterexample"] is not None:
        yield "Save this line and run it again with `prismatch lemmas --replay FILE`:"
        yield json.dumps(entry["counterexample"])
