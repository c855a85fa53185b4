"""§4.1: the two invariants of the augmenting loop, and the lemmas behind layer symmetry."""

from prismatch.events import Observer
from prismatch.prism.augmenting import match_prism, symmetric_phases
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, mirrored_path, symmetrized, through_link
from prismatch_proofs.audits import runs
from prismatch_proofs.audits.runs import MOST_POINTS
from prismatch_proofs.audits.second_proof import check_second_proof
from prismatch_proofs.brute_force.phases import Phase, State, phases_of_run
from prismatch_proofs.case import Case
from prismatch_proofs.generators import one_of
from prismatch_proofs.generators.dual_cases import beyond_the_lists, hard_for_duals
from prismatch_proofs.generators.shared_class import dyadic_graph
from prismatch_proofs.generators.tied_cases import changing_classes, tied
from prismatch_proofs.mechanisms import KINDS_OF_PATH
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.statement import Outcome, checks, require


@checks(
    "Lemma 6",
    "alternating cycle invariant",
    changing_classes,
    code=(match_prism, PrismMatching.adjusted_cost, PrismMatching.augment),
    cases=170,
    at_stake="a path removed a pair, which changes the local edges",
    needs=(
        *KINDS_OF_PATH,
        "class_of_several_edges",
        "class_of_several_locations",
        "reducing_edge",
        "several_edges_into_a_class",
        "unmatched_local_edge",
    ),
    most_points=200,
)
def check_alternating_cycles(case: Case) -> Outcome:
    """After every phase, each alternating cycle has a net cost of 0 or more.

    Bellman-Ford looks for a negative cycle under costs computed from the definitions. It does so in
    runs of the explicit, compressed and dual searches, and in a run that breaks ties at random. One
    more run, on the split tree of grid cells, prefers paths that add several edges to a class. The
    steps of docs/second-proof.md are checked too. Cases of over 16 points run only the dual search,
    whose duals prove the invariant.
    """
    seen, on_dyadic = runs.check_dual_run(case), PhaseMechanisms()
    if len(case.points) <= MOST_POINTS:
        dyadic = dyadic_graph(case)
        with_ties = phases_of_run(dyadic, case.theta, runs.SeveralEdgeTies, on_dyadic)
        for phase in _all_runs(case) + with_ties:
            phase.new.check_alternating_cycles()
        for graph in case.prism_graph(), dyadic:
            check_second_proof(graph, case.theta)
    seen += on_dyadic.counts
    return Outcome(seen["pair_undone"] > 0, None, seen)


@checks(
    "Lemma 7",
    "layer symmetry invariant",
    one_of({tied: 1, hard_for_duals: 1}),
    code=(match_prism, symmetric_phases),
    cases=150,
    at_stake="the layers differed, and the next cheapest path was not unique",
    needs=(*KINDS_OF_PATH, "lower_layer_start", "pair_undone"),
    most_points=200,
    always=(beyond_the_lists,) * 3,
)
def check_layer_symmetry(case: Case) -> Outcome:
    """From a symmetric matching, one or two cheapest augmentations lead to a symmetric one.

    The symmetry and the least net cost are computed from the definitions. They are checked in runs
    of the explicit, compressed and dual searches, and in a run that breaks ties at random. Cases of
    over 16 points run only the dual search, whose duals prove that its paths are cheapest.
    """
    had_choice = False
    for phase in _all_runs(case):
        before, path, after = phase.old, phase.path, phase.new
        before.check_augmenting(path)
        before.check_cheapest(path)
        after.check_layer_symmetry(before.mate)
        if after.matching.is_perfect:
            after.finish()
        if not had_choice and not before.is_symmetric:
            had_choice = any(other != path for other in before.cheapest_paths())
    return Outcome(had_choice, None, runs.check_dual_run(case))


@checks(
    "Lemma 14",
    "a cheapest path with a link can be made symmetric",
    tied,
    code=(symmetrized, through_link),
    cases=200,
    at_stake="a cheapest path with a link was not symmetric already",
    needs=("direct_link", "unmatched_link", "class_of_several_edges"),
    most_points=MOST_POINTS,
)
def check_path_with_link(case: Case) -> Outcome:
    """Under a symmetric matching, a cheapest path with a link gives a symmetric cheapest path.

    That path follows the original across its first link, and returns along the mirror image.

    For each symmetric matching of a run, up to 60 cheapest paths are listed from the definitions.
    """
    changed, seen = False, PhaseMechanisms()
    for state, path in _cheapest_paths_of_symmetric_states(case, seen):
        if state.has_link(path):
            require_symmetrized_is_cheapest(state, path)
            changed = changed or not state.definitions.is_symmetric_path(path)
    return Outcome(changed, None, seen.counts)


@checks(
    "Lemma 15",
    "the mirror of a cheapest path is cheapest next",
    tied,
    code=(mirrored_path, symmetric_phases),
    cases=250,
    at_stake="a cheapest path without a link had more than one edge",
    needs=("path_without_link", "pair_undone", "reducing_edge"),
    most_points=MOST_POINTS,
)
def check_path_without_link(case: Case) -> Outcome:
    """If a cheapest path stays in one layer, its mirror image is cheapest in the next phase.

    The matching must be symmetric before the first path. For each such matching of a run, up to 60
    cheapest paths are tried, compact or not. The next phase's least net cost is computed from the
    definitions.
    """
    long, seen = False, PhaseMechanisms()
    for state, path in _cheapest_paths_of_symmetric_states(case, seen):
        if not state.has_link(path):
            require_mirror_is_cheapest(state, path)
            long = long or len(path) > 2
    return Outcome(long, None, seen.counts)


def require_symmetrized_is_cheapest(state: State, path: Path) -> None:
    """Check Lemma 14 on one cheapest path with a link: its symmetric version is cheapest too."""
    result = symmetrized(state.matching.graph, path)
    half = len(result) // 2
    kept = state.has_link(result) and result[: half + 1] == path[: half + 1]
    require(kept, f"{result} does not follow {path} across its first link")
    state.check_simple(result)
    state.check_augmenting(result)
    state.check_symmetric(result)
    state.check_cheapest(result)


def require_mirror_is_cheapest(state: State, path: Path) -> None:
    """Check Lemma 15 on one cheapest path without a link: its mirror image is cheapest next."""
    mirror, after = mirrored_path(state.matching.graph, path), state.after(path)
    require(mirror == state.definitions.image(path), f"{mirror} is not the mirror image of {path}")
    after.check_augmenting(mirror)
    net_cost, claimed = after.check_cheapest(mirror), after.matching.net_cost(mirror)
    require(claimed == net_cost, f"the solver puts {mirror} at {claimed}, not at {net_cost}")


def _all_runs(case: Case) -> list[Phase]:
    if len(case.points) > MOST_POINTS:
        return []
    return runs.phases_of_every_search(case) + runs.phases_with_random_ties(case)


def _cheapest_paths_of_symmetric_states(case: Case, observer: Observer) -> list[tuple[State, Path]]:
    states = [phase.old for phase in runs.phases_with_random_ties(case, observer)]
    return [(s, path) for s in states if s.is_symmetric for path in s.some_cheapest_paths()]
