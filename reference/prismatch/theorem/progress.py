"""How far the paper's method has come, estimated from its events."""

from prismatch.events import Event, Observer, Progress
from prismatch.ours.pricing.certificate import Priced
from prismatch.prism.augmenting import Augmented
from prismatch.prism.theta import ThetaGuessed
from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.net import Snapped
from prismatch.theorem import parameters
from prismatch.theorem.algorithm import ClustersMatched, RunAbandoned

ESTIMATED, PREPARED = 0.2, 0.3
"""The fractions of the time used after the estimate and after snapping, in a typical single run."""

RUN_SHARE = 0.8
"""The fraction of the remaining progress assigned to a run when the number of runs is unknown."""


class ProgressReporter:
    """An observer that forwards each event, and sends a `Progress` whenever a step ends."""

    def __init__(self, observer: Observer, n: int, full: bool) -> None:
        self.observer, self.n, self.full = observer, n, full
        self.start = 0.0  # the fraction at which the present run began
        self.phases = 0
        self.runs_left: int | None = None  # known in the full schedule only
        self.is_prepared = False
        observer(Progress(0, "estimating the optimum"))

    def __call__(self, event: Event) -> None:
        self.observer(event)
        match event:
            case Augmented():
                self.phases += 1
                self._report("augmenting")
            case TreeEstimated() if not self.is_prepared:
                self.start = 0 if self.full else ESTIMATED
                self._report("scaling and snapping")
            case Snapped():
                self.start, self.is_prepared = 0 if self.full else PREPARED, True
                self._report("preparing a run")
            case ThetaGuessed(guesses=guesses) if self.full:
                self.runs_left = parameters.repetitions(self.n) * len(guesses)
            case ClustersMatched() | RunAbandoned():
                self.start, self.phases = self._fraction(self.n), 0
                self.runs_left = self.runs_left and self.runs_left - 1
                self._report("judging the run")
            case Priced():
                self._report("preparing a run")

    def _fraction(self, phases: int) -> float:
        share = 1 / self.runs_left if self.runs_left else RUN_SHARE
        return min(1.0, self.start + (1 - self.start) * share * phases / max(1, self.n))

    def _report(self, activity: str) -> None:
        self.observer(Progress(self._fraction(self.phases), activity))
