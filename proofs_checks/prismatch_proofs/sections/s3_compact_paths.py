"""§3.3: compact augmenting paths."""

from dataclasses import replace

from prismatch.compressed.directed_graph import to_alternating_path
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, compacted
from prismatch_proofs.audits.runs import check_dual_run, phases_of_every_search
from prismatch_proofs.brute_force.phases import SEARCHES, State
from prismatch_proofs.case import Case
from prismatch_proofs.generators import one_of
from prismatch_proofs.generators.dual_cases import hard_for_duals
from prismatch_proofs.generators.tied_cases import through_a_class
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.statement import Outcome, checks


@checks(
    "Lemma 5",
    "some cheapest path is compact",
    one_of({through_a_class: 1, hard_for_duals: 1}),
    code=(ExplicitSearch, compacted, to_alternating_path, PrismMatching.is_local),
    cases=160,
    at_stake="some cheapest path was not compact",
    needs=("class_of_several_edges", "pair_undone", "reducing_edge"),
    most_points=200,
    errata=("Compact paths need a matching that the algorithm reaches",),
)
def check_compact_path(case: Case) -> Outcome:
    """Some cheapest augmenting path has at most three local edges for each non-local one.

    The explicit, compressed and dual searches must each produce such a path in every phase. The
    local edges and the least net cost are recomputed from the definitions. Cases of over 16 points
    run only the dual search, whose duals prove that its paths are cheapest. The explicit and
    compressed searches are also started from random matchings, which no run need reach.
    """
    had_choice, seen = False, PhaseMechanisms()
    for phase in phases_of_every_search(case, seen):
        state = phase.old
        _check_path(state, phase.path)
        had_choice = had_choice or not all(map(state.is_compact, state.some_cheapest_paths()))
    graph, rng = replace(case, red=case.red[:6], blue=case.blue[:6]).prism_graph(), case.rng()
    for search_type in SEARCHES * 2 if graph.n else ():
        state = State.arbitrary(graph, case.theta, rng)
        _check_path(state, search_type(state.matching).cheapest_path())
    return Outcome(had_choice, None, seen.counts | check_dual_run(case))


def _check_path(state: State, path: Path) -> None:
    state.check_simple(path)
    state.check_augmenting(path)
    state.check_cheapest(path)
    state.check_compact(path)
