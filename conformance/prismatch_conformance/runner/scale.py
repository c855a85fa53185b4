"""Time a port on growing instances of `solve` and `whole_run`, until it becomes too slow.

This is the option `--scale`. A *series* is one op on one family of instances, at each of `SIZES`.
"""

import json
import math
import random
import statistics
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from time import perf_counter
from typing import cast

from prismatch import Instance, solve
from prismatch.events import Observer, Progress, ignore
from prismatch_conformance.generators.whole_run import on_grid
from prismatch_conformance.judges.repetition import MIN_EPS
from prismatch_conformance.judges.solve import DEFAULT_EPS, answer, judge
from prismatch_conformance.judges.whole_run import WholeRun
from prismatch_conformance.runner.port import Port
from prismatch_conformance.runner.port_process import PortError
from prismatch_io.formats.fields import Json
from prismatch_io.formats.instance import instance_to_json
from prismatch_oracle import WrongAnswer, check_answer, check_result
from prismatch_oracle.families import FAMILIES

VERSION = 1
SERIES = {"solve": ("detections", "perfect", "shifted"), "whole_run": ("uniform", "perfect")}
"""For each op, its families of instances. Only in the first are matched points always close."""

SIZES = (1_000, 2_000, 5_000, 10_000, 20_000, 50_000, 100_000)
FIRST_SIZES = 5_000
"""The number of points up to which a port may not give up, as for lack of memory.

A port must be able to handle this many, because a required test vector has more.
"""

PATIENCE = 30.0
"""The next size is tried only if it is predicted to take at most this many seconds."""

_WARM_UP = 100
"""The size of a warm-up request, whose time is mostly start-up and is not reported."""


@dataclass(frozen=True)
class Step:
    """The time of one correct answer. For `solve`, `ratio` is its cost / our lower bound."""

    points: int
    seconds: float
    our_seconds: float | None = None
    ratio: float | None = None


@dataclass
class Series:
    """The timings of one series. If it stopped early without a failure, `ended` says why."""

    op: str
    family: str
    steps: list[Step] = field(default_factory=list)
    ended: str | None = None

    @property
    def name(self) -> str:
        return f"{self.op} on {self.family}"

    @property
    def exponents(self) -> tuple[float | None, float | None]:
        """The slope of log time against log n, by least squares, for the port and for us."""
        sizes, theirs = [s.points for s in self.steps], [s.seconds for s in self.steps]
        ours = [s.our_seconds for s in self.steps if s.our_seconds is not None]
        first, second = (_slope(sizes, times) if times[1:] else None for times in (theirs, ours))
        return first, second

    @property
    def unreached(self) -> list[int]:
        """The sizes at which the port gave no right answer."""
        return list(SIZES[len(self.steps) :])

    def lines(self) -> Iterator[str]:
        yield f"{self.name}:"
        heads = ["points", "port (s)", *["ours (s)", "cost/bound"] * (self.op == "solve")]
        yield "".join(f"{head:>12}" for head in heads)
        for s in self.steps:
            yield f"{s.points:12,}{_cells(3, s.seconds, s.our_seconds)}{_cells(4, s.ratio)}"
        if self.steps[1:]:
            yield f"{'exponent':>12}{_cells(2, *self.exponents)}"
        if self.ended:
            yield f"the series ended: {self.ended}"

    def to_json(self) -> Json:
        fits = dict(zip(("exponent", "our_exponent"), self.exponents, strict=True))
        return asdict(self) | fits | {"unreached": self.unreached}


@dataclass
class Scale:
    """The results of `--scale`. Any entry in `problems` fails the run."""

    eps: float
    series: list[Series]
    problems: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        """The tables of timings, line by line. The caller reports `problems` separately."""
        title = f"scale: eps {self.eps}; ours is the certified method, not the paper's"
        return [title, *(line for series in self.series for line in series.lines())]

    def gaps(self) -> list[str]:
        """Phrases for the sizes that were not reached."""
        cut = (series for series in self.series if series.unreached)
        return [f"--scale of {s.name} from {s.unreached[0]:,} points" for s in cut]

    def to_json(self) -> Json:
        """The results as JSON. The first series is repeated at the top level for older readers."""
        series = [series.to_json() for series in self.series]
        rest = {"problems": self.problems, "series": series}
        return {"version": VERSION, "eps": self.eps} | series[0] | rest


def run_scale(
    port: Port,
    offered: Collection[str],
    eps: float | None = None,
    seed: int = 0,
    required: Collection[str] = (),
    observer: Observer = ignore,
) -> Scale:
    """Time the series of each op that the port has `offered`, and stop at the first failure.

    If the port offers neither `solve` nor `whole_run`, try the series of `solve` anyway.
    """
    eps = DEFAULT_EPS if eps is None else eps
    ops = [op for op in SERIES if op in offered] or ["solve"]
    scale = Scale(eps, [Series(op, family) for op in ops for family in SERIES[op]])
    if "solve" in ops:  # solve once untimed, at a size that makes our solver import its libraries
        solve(FAMILIES["detections"](SIZES[0], random.Random(0)), DEFAULT_EPS)
    for series in scale.series:
        for points in (_WARM_UP, *SIZES):
            observer(Progress(points / SIZES[-1], f"scale: {series.name}, {points:,} points"))
            if series.op == "whole_run" and eps < MIN_EPS:
                series.ended = f"the op needs an eps of at least {MIN_EPS}"
            elif (seconds := _forecast(series.steps, points)) > PATIENCE:
                series.ended = f"{points:,} points would take about {seconds:.0f} s"
            if series.ended:
                break
            try:
                step = _step(port, series, points, eps, seed)
            except (WrongAnswer, PortError) as error:
                message = f"at {points:,} points, {str(error)[:500]}"
                if not _is_excused(error, points, series.op in required):
                    scale.problems.append(f"scale: {series.name} {message}")
                    return scale
                series.ended = message
                break
            if points != _WARM_UP:
                series.steps.append(step)
    return scale


def _is_excused(error: Exception, points: int, required: bool) -> bool:
    """Whether the error ends this series but does not count as a failure of the port.

    A time-out is always excused. Above `FIRST_SIZES` points, a crash or an error reply is excused
    too, and so is a skip unless the op is `required`.
    """
    fault = error.fault if isinstance(error, PortError) else None
    gave_up = fault in ("crash", "error") or (fault == "skip" and not required)
    return fault == "timeout" or (gave_up and points > FIRST_SIZES)


def _forecast(steps: Sequence[Step], points: int) -> float:
    """The predicted time in seconds for this many points.

    The time is taken to grow as a power of the number of points. The exponent comes from the last
    two steps, and is kept between 1 and 3.
    """
    if not steps:
        return 0.0
    last = steps[-2:]
    growth = _slope([s.points for s in last], [s.seconds for s in last]) if last[1:] else 1.0
    return steps[-1].seconds * math.pow(points / steps[-1].points, min(max(growth, 1), 3))


def _slope(sizes: Sequence[int], seconds: Sequence[float]) -> float:
    return statistics.linear_regression([*map(math.log, sizes)], [*map(math.log, seconds)]).slope


def _cells(digits: int, *values: float | None) -> str:
    return "".join(f"{value:12.{digits}f}" for value in values if value is not None)


def _step(port: Port, series: Series, points: int, eps: float, seed: int) -> Step:
    instance = FAMILIES[series.family](points, random.Random(points))
    name = f"scale/{series.op}/{series.family}/{points}"
    if series.op == "whole_run":
        request = on_grid(instance, eps, random.Random(f"{seed}/{name}").randrange(2**31))
        reply, seconds = _timed(port, name, series.op, request)
        WholeRun.judge(request, WholeRun.expect(request), reply)
        return Step(points, seconds)
    request = {"eps": eps, "instance": instance_to_json(instance)}
    reply, seconds = _timed(port, name, series.op, request)
    started = perf_counter()  # our time includes JSON, as a port's does
    ours = json.loads(json.dumps(answer(json.loads(json.dumps(request)))))
    our_seconds = perf_counter() - started
    duals = {key: ours[key] for key in ("red_duals", "blue_duals")}
    bound = cast(float, check_answer(instance, ours["pairs"], **duals).lower_bound)
    _judge(instance, request, bound, reply)
    return Step(points, seconds, our_seconds, check_answer(instance, reply["pairs"]).cost / bound)


def _timed(port: Port, name: str, op: str, request: Json) -> tuple[Json, float]:
    started = perf_counter()
    reply = port.ask(name, op, request)
    seconds = perf_counter() - started
    if reply.get("skip") is True:
        raise PortError("skip", "the port skipped the request")
    if isinstance(reply.get("error"), str):
        raise PortError("error", f"the port replied with the error {reply['error'][:200]!r}")
    return reply, seconds


def _judge(instance: Instance, request: Json, bound: float, reply: Json) -> None:
    """Judge a reply against our lower bound. If it fails, judge it again against the optimum."""
    try:
        judge(request, {"optimum": bound}, reply)
    except WrongAnswer:
        optimum = check_result(instance, solve(instance, eps=0), eps=0).cost
        judge(request, {"optimum": optimum}, reply)
