"""Report the results of testing a port as text, JSON or JUnit XML, escaping the port's output."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import get_args
from xml.etree import ElementTree

from prismatch_conformance.runner.diagnosis import MAX_SHRUNK, Failure
from prismatch_conformance.runner.examiner import Status
from prismatch_conformance.runner.replay import portable, reproducer_to_json
from prismatch_conformance.runner.run import Result, Run
from prismatch_io.formats.fields import Json
from prismatch_io.terminal import printable

VERSION = 1
MAX_LISTED = 20
MAX_SHOWN_CHARACTERS = 1500
_ELEMENTS = {
    "failed": "failure",
    "errored": "error",
    "skipped": "skipped",
    "known_failure": "skipped",
}
_TOTALS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


class Report:
    """The outcome of testing a port. It is true if the port conforms, and `str` gives its text."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._asked = {planned.op.name for planned in run.plan.cases}
        self._skipped = sorted({r.subject for r in run.results if r.outcome.status == "skipped"})
        self._left_out = dict(sorted(run.plan.left_out.items()))
        passed = run.ops_with("passed")
        self._caveats = [op.caveat for op in run.ops if op.caveat and op.name in passed]

    @property
    def conforms(self) -> bool:
        return not self._run.failures and not self._run.problems

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        lines = [*_failure_lines(self._run), *self._coverage_lines(), self._verdict()]
        return "\n".join(map(printable, lines))

    def __repr__(self) -> str:
        return f"<Report {printable(self._verdict())}>"

    def to_json(self) -> Json:
        run, (shown, not_shown) = self._run, self._parts()
        gaps = {"skipped": self._skipped, "left_out": self._left_out, "omitted": run.plan.omitted}
        return {
            "version": VERSION,
            "conforms": self.conforms,
            "seed": run.plan.seed,
            "counts": {**_counts(run.results), "not_run": len(run.not_run)},
            "parts": {"shown": shown, "not_shown": not_shown},
            "not_tested": gaps,
            "caveats": self._caveats,
            "branches": {op: dict(counts) for op, counts in run.branches.items()},
            "first_failing_stage": run.first_failing_stage,
            "scale": None if run.scale is None else run.scale.to_json(),
            "problems": [{"message": p.message, "stderr": p.stderr} for p in run.problems],
            "failures": [
                {**reproducer_to_json(f), "catches": f.catches, "reproducer": f.path}
                for f in run.failures[:MAX_SHRUNK]
            ],
            "results": list(map(_result_to_json, run.results)),
        }

    def to_junit(self) -> bytes:
        """The report as JUnit XML, with a test for each planned case and for each `Problem`."""
        run, seed = self._run, self._run.plan.seed
        root = ElementTree.Element("testsuites")
        suite = _child(root, "testsuite", name="prismatch conform")
        properties = _child(suite, "properties")
        _child(properties, "property", name="version", value=str(VERSION))
        _child(properties, "property", name="seed", value="" if seed is None else str(seed))
        details = {f.case.id: _details(f) for f in run.failures[:MAX_SHRUNK]}
        for r in run.results:
            test = _child(suite, "testcase", classname=r.op, name=r.id, time=f"{r.seconds:.3f}")
            if tag := _ELEMENTS.get(r.outcome.status):
                known = "known failure: " if r.outcome.status == "known_failure" else ""
                lines = details.get(r.id) or _stderr(r.outcome.stderr)
                _child(test, tag, lines, message=known + (r.outcome.message or "not offered"))
        for planned in run.not_run:
            test = _child(suite, "testcase", classname=planned.op.name, name=planned.id)
            _child(test, "skipped", message="not run: the run ended early")
        for number, problem in enumerate(run.problems, 1):
            test = _child(suite, "testcase", classname="run", name=f"problem {number}")
            _child(test, "failure", _stderr(problem.stderr), message=problem.message)
        suite.attrib |= {name: str(len(list(suite.iter(tag)))) for name, tag in _TOTALS.items()}
        ElementTree.indent(root)
        return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"

    def _parts(self) -> tuple[list[str], list[str]]:
        """The parts of the paper that the port is shown to implement, and the remaining parts.

        A part is shown if, for each of its ops, all required test vectors were sent and all cases
        passed.
        """
        run = self._run
        flawed = {result.op for result in run.results if result.outcome.status != "passed"}
        proven = (self._asked & run.plan.whole) - flawed - {case.op.name for case in run.not_run}
        lacking = {op.part for op in run.ops if op.part and op.name not in proven}
        return sorted({op.part for op in run.ops if op.part} - lacking), sorted(lacking)

    def _coverage_lines(self) -> Iterator[str]:
        run, (shown, not_shown) = self._run, self._parts()
        for op in sorted({result.op for result in run.results}):
            yield f"{op}: {_tally([result for result in run.results if result.op == op])}"
        passed = [result.outcome for result in run.results if result.outcome.status == "passed"]
        if retried := sum(outcome.misses > 0 for outcome in passed):
            yield f"{retried} passed only when asked again"
        if run.scale is not None:
            yield from run.scale.lines()
        if run.first_failing_stage is not None:
            yield f"the first stage that fails: {run.first_failing_stage}"
        yield from self._caveats
        if run.plan.seed is None:  # a replay is too small a test to confirm any part of the paper
            return
        for op, counts in run.branches.items():
            listed = ", ".join(f"{name} {count}" for name, count in counts.items())
            yield f"branches that our search takes on the passed requests of {op}: {listed}"
        if shown or not_shown:
            yield f"parts of the paper shown: {'; '.join(shown) or 'none'}"
        if shown and not_shown:
            yield f"parts not shown: {'; '.join(not_shown)}"

    def _verdict(self) -> str:
        run, left, seed = self._run, len(self._run.not_run), self._run.plan.seed
        rest = (f", {left} not run" if left else "") + ("" if seed is None else f" (--seed {seed})")
        gaps = f"; not tested: {phrases}" if (phrases := "; ".join(self._gaps())) else ""
        return f"{'PASS' if self.conforms else 'FAIL'}: {_tally(run.results)}{rest}{gaps}"

    def _gaps(self) -> Iterator[str]:
        """Phrases for what was not tested."""
        left_out = [
            f"{count} case{'s' * (count > 1)} of {op}" if op in self._asked else op
            for op, count in self._left_out.items()
        ]
        if self._run.plan.omitted:
            yield self._run.plan.omitted
        lists = {"the port skips": self._skipped, "the filters leave out": left_out}
        yield from (f"{words} {', '.join(names)}" for words, names in lists.items() if names)
        yield from self._run.scale.gaps() if self._run.scale else ()


def _result_to_json(result: Result) -> Json:
    keys = "status", "fault", "message", "stderr", "misses"
    outcome = {key: getattr(result.outcome, key) for key in keys}
    return {"id": result.id, "op": result.op, **outcome, "seconds": round(result.seconds, 6)}


def _child(
    parent: ElementTree.Element, tag: str, lines: Iterable[str] = (), **attributes: str
) -> ElementTree.Element:
    # XML has no way at all to write most control characters.
    child = ElementTree.SubElement(parent, tag, {k: printable(v) for k, v in attributes.items()})
    child.text = "\n".join(map(printable, lines))
    return child


def _failure_lines(run: Run) -> Iterator[str]:
    for failure in run.failures[:MAX_SHRUNK]:
        yield from [*_details(failure), ""]
    yield from map(_headline, run.failures[MAX_SHRUNK:MAX_LISTED])
    if len(run.failures) > MAX_LISTED:
        yield f"... and {len(run.failures) - MAX_LISTED} more, which --json lists"
    for problem in run.problems:
        yield from [f"PROBLEM {problem.message}", *_stderr(problem.stderr)]
    if run.problems or len(run.failures) > MAX_SHRUNK:
        yield ""


def _headline(failure: Failure) -> str:
    case, outcome = failure.case, failure.outcome
    return f"{outcome.status.upper()} {case.id} (op {case.op.name}): {outcome.message}"


def _details(failure: Failure) -> list[str]:
    outcome = failure.outcome
    facts = {
        "tried again": _retrial(failure),
        "this vector was written to catch": failure.catches,
        "smallest request": _shown(failure.case.request),
        "reply": _shown(portable(outcome.reply)),
        "expected": _shown(outcome.expected or None),
        "saved": failure.path,
    }
    lines = [f"  {name}: {fact}" for name, fact in facts.items() if fact]
    return [_headline(failure), *lines, *_stderr(outcome.stderr)]


def _retrial(failure: Failure) -> str | None:
    earlier = failure.case.earlier
    names = ", ".join(sent.id for sent in earlier[:3]) + (", ..." if earlier[3:] else "")
    count = f"{len(earlier)} earlier request{'s' if earlier[1:] else ''}"
    return {
        None: None,
        "alone": "it also fails as the first request of a fresh process",
        "same_process": "it fails again, but a function cannot be given a fresh process",
        "after_earlier": f"it passes alone in a fresh process, and fails after {count} ({names}): "
        "the port keeps state between requests",
        "unrepeatable": "it did not keep failing, so it depends on chance, timing or state",
    }[failure.retrial]


def _shown(value: object) -> str | None:
    text = None if value is None else json.dumps(value)
    if text is not None and len(text) > MAX_SHOWN_CHARACTERS:
        return f"{text[:MAX_SHOWN_CHARACTERS]}... ({len(text)} characters)"
    return text


def _stderr(tail: str) -> list[str]:
    return [f"  stderr | {line}" for line in tail.splitlines()[-10:]]


def _counts(results: list[Result]) -> dict[str, int]:
    counts = Counter(result.outcome.status for result in results)
    return {status: counts[status] for status in get_args(Status)}


def _tally(results: list[Result]) -> str:
    counts = _counts(results)
    known = counts.pop("known_failure")
    text = ", ".join(f"{count} {status}" for status, count in counts.items())
    return text + (f", {known} known to fail" if known else "")
