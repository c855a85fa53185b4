"""A record of one solve by the paper's method, arranged by stages, repetitions and runs.

The checks, the conformance kit, `explain` and the experiments all read this record.
"""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from prismatch.events import Event, Progress
from prismatch.prism.augmenting import Augmented, RunFinished, RunStarted, Searching, StepBudget
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.indexed import Pair
from prismatch.split_tree.tree import SplitTreeBuilt
from prismatch.spread.decomposition import Decomposed
from prismatch.theorem.algorithm import ClustersMatched, RunAbandoned

E = TypeVar("E", bound=Event)


@dataclass
class ClusterRun:
    """The part of a run on one cluster. `phases` has each phase's path and its net cost in ticks.

    `before` and `after` count the path edges left in the run's budget at this cluster's start and
    end.
    """

    matching: PrismMatching
    search_type: type[Any]
    before: int | None
    after: int | None = None
    phases: list[tuple[Path, int]] = field(default_factory=list)

    @property
    def graph(self) -> PrismGraph:
        return self.matching.graph

    @property
    def theta(self) -> int:
        return self.matching.theta

    @property
    def edges(self) -> int:
        return sum(len(path) - 1 for path, _ in self.phases)


@dataclass
class Run:
    """A run with one θ on all clusters. `pairs` is None if the run exceeded its budget."""

    parts: list[ClusterRun]
    pairs: list[Pair] | None

    @property
    def theta(self) -> int:
        return self.parts[0].theta

    @property
    def edges(self) -> int:
        return sum(part.edges for part in self.parts)


@dataclass
class Repetition:
    """One decomposition, the split tree of each of its clusters, and the runs on them."""

    decomposed: Decomposed
    trees: list[SplitTreeBuilt] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)


class SolveRecord:
    """An observer of one solve, or of single steps such as `PaperAlgorithm.prepare`.

    `cluster_runs` lists the cluster runs that belong to no `Run` yet, as after a direct call of
    `match_prism`.
    """

    def __init__(self) -> None:
        self.repetitions: list[Repetition] = []
        self.runs: list[Run] = []
        self._stages: list[Event] = []
        self.cluster_runs: list[ClusterRun] = []
        self._budget: StepBudget | None = None

    def __call__(self, event: Event) -> None:
        match event:
            case Progress() | Searching():
                pass
            case Augmented(_, path, net_cost):
                self.cluster_runs[-1].phases.append((path, net_cost))
            case RunStarted(matching, search):
                self._budget = event.budget
                self.cluster_runs.append(ClusterRun(matching, type(search), self._steps_left()))
            case RunFinished():
                self.cluster_runs[-1].after = self._steps_left()
            case ClustersMatched() | RunAbandoned():
                pairs = event.pairs if isinstance(event, ClustersMatched) else None
                self.runs.append(Run(self.cluster_runs, pairs))
                self.cluster_runs = []
                if self.repetitions:
                    self.repetitions[-1].runs.append(self.runs[-1])
            case _:
                self._stages.append(event)
                if isinstance(event, Decomposed):
                    self.repetitions.append(Repetition(event))
                elif isinstance(event, SplitTreeBuilt):
                    self.repetitions[-1].trees.append(event)

    def all(self, kind: type[E]) -> list[E]:
        """The events of this kind, in order.

        `Progress` events are dropped, and the events of a run are recorded in `runs` instead.
        """
        return [event for event in self._stages if isinstance(event, kind)]

    def stage(self, kind: type[E], index: int = 0) -> E:
        """The event of this kind at `index`. Raises `InvariantViolation` if it was not sent."""
        if index >= len(events := self.all(kind)):
            message = f"a stage is missing: too few {kind.__name__} events"
            raise InvariantViolation("Theorem 1", message, kind.__name__)
        return events[index]

    def _steps_left(self) -> int | None:
        return None if self._budget is None else self._budget.remaining
