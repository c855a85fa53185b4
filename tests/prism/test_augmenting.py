"""The augmenting loop of §3.4: its paths, its invariants and its budget."""

import pytest

from prismatch.invariants.observer import PaperChecks
from prismatch.prism.augmenting import (
    Augmented,
    OutOfSteps,
    RunFinished,
    RunStarted,
    StepBudget,
    match_prism,
)
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import mirrored_path, symmetrized
from tests.prism_support import crowded_graph, line_graph
from tests.support import seeds


def paths_of(graph, theta, **options):
    events = []
    match_prism(graph, theta, observer=events.append, **options)
    return [event.path for event in events if isinstance(event, Augmented)]


def cheapest(graph, reds, blues):
    """Brute force under the split-tree distance, in ticks."""
    price = [p * graph.distance.unit for p in graph.problem.penalties]
    if not reds:
        return sum(price[b] for b in blues)
    matched = (graph.cost(reds[0], b) + cheapest(graph, reds[1:], blues - {b}) for b in blues)
    return min([price[reds[0]] + cheapest(graph, reds[1:], blues), *matched])


@pytest.mark.parametrize("omega", range(1, 7))
def test_invariants_hold_and_the_result_is_within_n_theta(omega):
    for seed in seeds(40, 2000):
        graph, theta = crowded_graph(seed, 2 + seed % 8, omega), 1 + seed % 5
        matching = match_prism(graph, theta, observer=PaperChecks())
        twice = sum(graph.cost(v, matching.mate[v]) for v in graph.vertices if graph.is_blue(v))
        optimum = cheapest(graph, list(graph.problem.reds), set(graph.problem.blues))
        assert 2 * optimum <= twice <= 2 * optimum + graph.n * theta * graph.distance.unit


def test_invariants_hold_on_larger_groups():
    for seed in seeds(60, 3000):
        graph = crowded_graph(seed, 22, 1 + seed % 6)
        assert match_prism(graph, 1 + seed % 9, observer=PaperChecks()).is_perfect


def test_a_path_without_a_link_is_followed_by_its_mirror():
    graph = line_graph([(0, 9)], [(1, 9)])
    first, second = paths_of(graph, 1)
    assert {first, second} == {(1, 0), (2, 3)}
    assert second == mirrored_path(graph, first)


def test_a_matched_link_is_undone_when_a_costlier_point_needs_the_partner():
    assert paths_of(line_graph([(0, 1)], [(5, 50)]), 1) == [(2, 0), (1, 0, 2, 3)]


def test_lemma_14_cuts_at_the_first_link():
    graph = line_graph([(0, 1), (1, 1)], [(2, 1), (3, 1)])
    assert symmetrized(graph, (2, 0, 4, 7, 3, 1)) == (2, 0, 4, 6)
    assert symmetrized(graph, (2, 0, 3, 1)) == (2, 0, 3, 1)


def test_theta_falls_on_non_local_geometric_edges_only():
    graph = line_graph([(0, 7)] * 3, [(0, 7)] * 3, omega=2)
    matching = PrismMatching(graph, theta=5)
    matching.augment((3, 0))
    matching.augment((4, 1))
    assert [matching.adjusted_cost(3, red) for red in range(3)] == [0, 0, 5]
    assert matching.adjusted_cost(5, 2) == 5
    assert matching.adjusted_cost(6, 10) == 5  # the lower layer has its own classes
    assert matching.adjusted_cost(3, 9) == 14
    assert matching.unmatched_edges(3) == [(1, 0), (2, 5), (9, 14)]
    assert matching.pairs() == [(0, 3), (1, 4)]


def test_the_budget_counts_path_edges():
    graph = crowded_graph(1, 12, 3)
    edges = sum(len(path) - 1 for path in paths_of(graph, 1))
    assert match_prism(graph, 1, budget=StepBudget(edges)).is_perfect
    with pytest.raises(OutOfSteps):
        match_prism(graph, 1, budget=StepBudget(edges - 1))


def test_the_budget_counts_the_edges_of_both_mirror_images():
    graph, budget, events = line_graph([(0, 9)], [(1, 9)]), StepBudget(2), []
    matching = match_prism(graph, 1, budget=budget, observer=events.append)
    assert (budget.remaining, matching.theta) == (0, 1)
    assert (events[0], events[-1]) == (
        RunStarted(matching, events[1].search),
        RunFinished(matching),
    )
    with pytest.raises(OutOfSteps):
        match_prism(graph, 1, budget=StepBudget(1))


def test_the_search_is_announced_and_then_told_of_its_path():
    class Recording(ExplicitSearch):
        def update(self, path):
            self.told = path

    events = []
    matching = match_prism(line_graph([(0, 9)], [(1, 9)]), 1, Recording, observer=events.append)
    _, searching, augmented, *_ = events
    assert (searching.matching, searching.search.told) == (matching, augmented.path)
