"""The algorithm of §3.4: augment along cheapest symmetric paths until the matching is perfect."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from prismatch.events import Event, Observer, ignore
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, has_link, mirrored_path


class Search(Protocol):
    """The interface of Lemma 8's search. It is called on symmetric matchings only."""

    @property
    def operations(self) -> int:
        """A count of the work done so far."""

    def cheapest_path(self) -> Path:
        """A compact symmetric augmenting path of minimum net cost."""

    def update(self, path: Path) -> None:
        """Take note that the points of this path have new mates, in both layers."""


SearchType = Callable[[PrismMatching], Search]


@dataclass(frozen=True)
class RunStarted(Event):
    matching: PrismMatching
    search: Search
    budget: "StepBudget | None" = field(default=None, compare=False)


@dataclass(frozen=True)
class Searching(Event):
    """The search is up to date, and about to be asked for a path."""

    matching: PrismMatching
    search: Search


@dataclass(frozen=True)
class Augmented(Event):
    """A phase has augmented along `path`. `net_cost` is in ticks, from before the augmentation."""

    matching: PrismMatching
    path: Path
    net_cost: int


@dataclass(frozen=True)
class RunFinished(Event):
    matching: PrismMatching


class OutOfSteps(Exception):
    """A run's paths have more edges in total than Lemma 10 allows if θ was guessed correctly."""


@dataclass
class StepBudget:
    """How many more path edges a run may use (§4.2)."""

    remaining: int

    def spend(self, steps: int) -> None:
        self.remaining -= steps
        if self.remaining < 0:
            raise OutOfSteps


def match_prism(
    graph: PrismGraph,
    theta: int,
    search_type: SearchType = ExplicitSearch,
    budget: StepBudget | None = None,
    observer: Observer = ignore,
) -> PrismMatching:
    """A symmetric perfect matching within nθ of the cheapest under the split-tree distance.

    Takes n phases. Raises `OutOfSteps` when the budget, if there is one, runs out.
    """
    matching = PrismMatching(graph, theta)
    make_perfect(matching, search_type(matching), budget, observer)
    return matching


def make_perfect(
    matching: PrismMatching, search: Search, budget: StepBudget | None, observer: Observer
) -> None:
    """The loop of `match_prism`, for a caller who wants to keep the search."""
    observer(RunStarted(matching, search, budget))
    while not matching.is_perfect:
        observer(Searching(matching, search))
        found = search.cheapest_path()
        for path in symmetric_phases(matching.graph, found):
            if budget is not None:
                budget.spend(len(path) - 1)
            net_cost = matching.net_cost(path)
            matching.augment(path)
            observer(Augmented(matching, path, net_cost))
        search.update(found)
    observer(RunFinished(matching))


def symmetric_phases(graph: PrismGraph, path: Path) -> list[Path]:
    """Lemma 7: the one or two augmentations that lead to the next symmetric matching.

    After a path without a link, its mirror image is a cheapest path (Lemma 15). Other paths may be
    equally cheap. It is taken without a second search, which could choose one of those and leave
    the layers different.
    """
    return [path] if has_link(graph, path) else [path, mirrored_path(graph, path)]
