"""Send the request of one `Case` to a port, and judge the reply.

A *miss* is a valid answer to `solve` that costs more than 1 + ε times the optimum.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

from prismatch_conformance.judges.solve import AboveBound
from prismatch_conformance.runner.plan import Case
from prismatch_conformance.runner.port import Port
from prismatch_conformance.runner.port_process import PortError
from prismatch_io.formats.fields import Json
from prismatch_oracle import WrongAnswer
from prismatch_proofs.statistics.significance import FALSE_ALARM

MAX_MESSAGE = 500
Status = Literal["passed", "failed", "errored", "skipped", "known_failure"]


@dataclass(frozen=True)
class Outcome:
    """The result of examining one case.

    `fault` is the kind of failure, which must stay the same when the case is shrunk. If the case
    did not pass, `request`, `reply` and `expected` describe the exchange that went wrong. For a
    case that is sent with many seeds, that may be the exchange for one seed. `history` is the slice
    of the port's log that its process had read before `request`.
    """

    status: Status
    fault: str | None = None
    message: str | None = None
    stderr: str = ""
    misses: int = 0
    request: Json | None = None
    reply: Json | None = None
    expected: Json | None = None
    history: slice = field(default_factory=lambda: slice(0, 0))

    @property
    def is_bad(self) -> bool:
        return self.status in ("failed", "errored")

    @property
    def is_wrong_answer(self) -> bool:
        return self.fault in ("wrong_answer", "above_bound")

    @property
    def came_first(self) -> bool:
        """Whether this was the first request that the port's process read."""
        return bool(self.history.start == self.history.stop)


def allowed_attempts(miss_probability: float) -> int:
    """The least k such that k misses in a row have probability at most `FALSE_ALARM`.

    >>> allowed_attempts(0), allowed_attempts(0.01), allowed_attempts(0.5)
    (1, 5, 30)
    """
    return math.ceil(math.log(FALSE_ALARM, miss_probability)) if miss_probability else 1


def examine(port: Port, case: Case, attempts: int = 1, name: str | None = None) -> Outcome:
    """Send a case to the port and judge the reply.

    After a miss the request is sent again, up to `attempts` times in all. No other failure is
    retried. `name` is the id to send, and defaults to the id of the case.
    """
    name = name or case.id
    first = outcome = _attempt(port, case, name)
    misses = 0
    while outcome.fault == "above_bound":
        misses += 1
        if misses == attempts:
            times = f" ({attempts} times in a row)" if attempts > 1 else ""
            message = f"{outcome.message}{times}"
            return replace(outcome, message=message, misses=misses, history=first.history)
        again = replace(case, expected=outcome.expected, earlier=())
        again = replace(again, must_answer="skipped after an answer above the bound")
        outcome = _attempt(port, again, f"{name}/retry-{misses}")
    return replace(outcome, misses=misses)


def refused(skipped: Outcome, reason: str) -> Outcome:
    """Turn the outcome of a skipped request into a failure with this reason."""
    return replace(skipped, status="failed", fault="skip", message=reason)


def _attempt(port: Port, case: Case, name: str) -> Outcome:
    op, expected, replies = case.op, case.expected, list[Json]()
    scene = whole = Outcome("failed", request=case.request, history=port.history)
    try:
        for sent in case.earlier:
            port.ask(*sent)
        whole = replace(whole, history=port.history)
        for number, request in enumerate(case.sendings()):
            scene = Outcome("failed", request=request, history=port.history)
            reply = port.ask(f"{name}/draw-{number}" if case.is_drawn else name, op.name, request)
            scene = replace(scene, reply=reply)
            if reply.get("skip") is True:
                return _skipped(case, replace(scene, expected=expected), number)
            expected = op.expect(case.request) if expected is None else expected
            op.judge(request, expected, reply)
            replies.append(reply)
        if op.judge_draws is not None and case.is_drawn and expected is not None:
            scene = replace(whole, reply={"draws": replies})
            op.judge_draws(case.request, expected, replies)
    except PortError as error:
        scene = replace(scene, status="errored", stderr=error.stderr)
        return replace(scene, fault=error.fault, message=str(error), expected=expected)
    except WrongAnswer as error:
        fault = "above_bound" if isinstance(error, AboveBound) else "wrong_answer"
        return replace(scene, fault=fault, message=_short(error), expected=expected)
    return Outcome("passed")


def _skipped(case: Case, scene: Outcome, draws_answered: int) -> Outcome:
    if case.must_answer is not None:
        return refused(scene, case.must_answer)
    if draws_answered:
        return refused(scene, "skipped, but the port answered the same request with another seed")
    if case.subject == "solve (euclidean)":
        return refused(scene, "skipped, but every port must solve Euclidean instances")
    return replace(scene, status="skipped")


def _short(error: WrongAnswer) -> str:
    """The error's message, cut short because it may quote any amount of the port's output."""
    text = str(error)
    return text if len(text) <= MAX_MESSAGE else text[:MAX_MESSAGE] + "..."
