"""What the certified method tells its observer."""

from dataclasses import dataclass

from prismatch.events import Event, Observer, Progress
from prismatch.problem.result import Result


@dataclass(frozen=True)
class RoundEnded(Event):
    """A round of column generation has ended, on the instance or on a sample of it.

    It solved a network of `points` points and `arcs` candidate arcs, and pricing found `violated`
    pairs of negative reduced cost. The matching costs at most `gap` more than the optimum.
    """

    points: int
    arcs: int
    violated: int
    gap: float


@dataclass(frozen=True)
class Certified(Event):
    """The method is about to return `result`."""

    result: Result


class Meter:
    """Reports progress. As the total is unknown, each step covers a share of what remains."""

    def __init__(self, observer: Observer) -> None:
        self.observer = observer
        self._fraction, self._activity = 0.0, ""

    def begin(self, activity: str, share: float = 0.02) -> None:
        self._activity = activity
        self.report(share)

    def report(self, share: float = 0.0) -> None:
        """Count this share of the remaining work as done. A share of 0 repeats the report."""
        self._fraction += share * (0.99 - self._fraction)
        self.observer(Progress(self._fraction, self._activity))

    def finish(self) -> None:
        self.observer(Progress(1.0, "done"))
