"""Run the augmenting loop with each search, and with tie-breaking rules that reach rare cases."""

import random
from collections import Counter
from functools import partial

from prismatch.events import Observer, broadcast, ignore
from prismatch.invariants.observer import PaperChecks
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import SearchType, match_prism
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_proofs.brute_force.phases import (
    SEARCHES,
    Phase,
    State,
    definitions_of,
    phases_of_run,
)
from prismatch_proofs.case import Case
from prismatch_proofs.mechanisms.phases import PhaseMechanisms

RUN_SEARCHES: tuple[SearchType, ...] = (*SEARCHES, DualSearch)
"""The searches that can make a whole run, which starts from the empty matching."""

MOST_POINTS = 16
"""The most points on which all searches are checked. Larger cases run only the dual search."""


def check_dual_run(case: Case) -> Counter[str]:
    """Check Lemmas 5, 6 and 7 on a run of the dual search, and return the mechanisms it met."""
    seen = PhaseMechanisms()
    observer = broadcast(PaperChecks(by_duals_alone=True), seen)
    match_prism(case.prism_graph(), case.theta, DualSearch, observer=observer)
    return seen.counts


def phases_of_every_search(case: Case, observer: Observer = ignore) -> list[Phase]:
    """The phases of one run with each search, or none if the case has over `MOST_POINTS` points."""
    searches = RUN_SEARCHES if len(case.points) <= MOST_POINTS else ()
    runs = (phases_of_run(case.prism_graph(), case.theta, each, observer) for each in searches)
    return [phase for run in runs for phase in run]


def phases_with_random_ties(case: Case, observer: Observer = ignore) -> list[Phase]:
    search_type = partial(RandomTies, rng=case.rng())
    return phases_of_run(case.prism_graph(), case.theta, search_type, observer)


class RandomTies(ExplicitSearch):
    """A search that picks at random among cheapest paths that are compact and symmetric."""

    def __init__(self, matching: PrismMatching, rng: random.Random) -> None:
        super().__init__(matching)
        self.rng = rng

    def cheapest_path(self) -> Path:
        state = State(definitions_of(self.matching.graph), self.matching)
        allowed = filter(state.is_allowed, state.some_cheapest_paths())
        return self.rng.choice([*allowed, super().cheapest_path()])


class SeveralEdgeTies(ExplicitSearch):
    """A search that prefers a cheapest path which adds several non-local edges to one class."""

    def cheapest_path(self) -> Path:
        known = definitions_of(self.matching.graph)
        state = State(known, self.matching)
        for path in state.some_cheapest_paths():
            gained = zip(path[::2], path[1::2], strict=True)
            fresh = [edge for edge in gained if state.count_edges(edge) == (0, 1)]
            classes = {(u < known.n, known.edge(u, v)[0]) for u, v in fresh}
            if len(classes) < len(fresh) and state.is_allowed(path):
                return path
        return super().cheapest_path()
