"""§3.3 to §4.1: the examples of docs/errata.md and of our choices in docs/paper-method.md."""

from itertools import accumulate, pairwise

from prismatch.prism.augmenting import match_prism, symmetric_phases
from prismatch.prism.graph import PrismGraph
from prismatch.prism.paths import symmetrized
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTree
from prismatch_proofs.brute_force.phases import SEARCHES, State
from prismatch_proofs.case import Case, Point
from prismatch_proofs.exhaustive import Grid, explore, require_final_bound


def at_one_location(reds, blues, penalty, theta=1):
    point = Point((0,), penalty)
    return Case((point,) * reds, (point,) * blues, theta=theta)


def start(case):
    return State.empty(case.prism_graph(), case.theta)


def test_compact_paths_need_a_matching_that_the_algorithm_reaches():
    case, (r0, b0, r1, b1) = at_one_location(1, 1, penalty=0), range(4)
    state = start(case).after((b0, r0))
    state.check_alternating_cycles()
    assert list(state.cheapest_paths()) == [(r1, r0, b0, b1)]
    assert state.least_net_cost() == 0
    assert not state.is_compact((r1, r0, b0, b1))

    assert (b0, r0) not in start(case).cheapest_paths()
    assert explore(case)["states"] == 4  # which demands a compact path in each of them


def test_the_mirror_must_be_forced():
    empty, (r0, b0, _, r1, _, c1) = start(at_one_location(1, 2, penalty=1)), range(6)
    assert (b0, r0) in empty.cheapest_paths()
    between = empty.after((b0, r0))
    assert (r1, c1) in between.cheapest_paths()
    assert between.is_allowed((r1, c1))
    assert not between.after((r1, c1)).is_symmetric

    _, forced = symmetric_phases(empty.matching.graph, (b0, r0))
    assert forced in between.cheapest_paths()
    assert between.after(forced).is_symmetric


def test_two_points_leave_no_choice_but_the_mirror():
    states = [start(case) for case in Grid(2, (0, 1), (0, 1, 2, 3), (1, 2)).cases()]
    flat = [(s, path) for s in states for path in s.cheapest_paths() if not s.has_link(path)]
    assert len(flat) > 20
    assert all(
        list(s.after(path).cheapest_paths()) == [s.definitions.image(path)] for s, path in flat
    )


def test_a_path_may_start_in_the_lower_layer():
    state, (r0, r1) = start(at_one_location(1, 0, penalty=1)), range(2)
    assert not state.matching.graph.problem.blues
    assert list(state.cheapest_paths()) == [(r1, r0)] == [state.definitions.image((r1, r0))]

    assert symmetrized(state.matching.graph, (r1, r0)) == (r1, r0)
    assert all(search(state.matching).cheapest_path() == (r1, r0) for search in SEARCHES)


def test_net_costs_need_exact_arithmetic():
    red, near, far = (Point((x,), 50) for x in (0, 1, -4))  # in tenths
    problem = Case((red, red), (near, near, far)).problem()
    tree = SplitTree(((0, 0, 2, 2, 4), (0, 0, 0, 0, 4), (0, 0, 0, 0, 4), (0, 0, 0, 0, 0)))
    state = State.empty(PrismGraph(SplitDistance(problem, tree, omega=3)), theta=1)
    for path in (2, 0), (5, 7), (3, 1), (6, 8):
        state.check_cheapest(path)
        state = state.after(path)
    ticks = [state.arcs[u][v] for u, v in pairwise((4, 0, 2, 1, 3, 0))]
    floats = list(accumulate(weight / (10 * state.definitions.unit) for weight in ticks))
    assert (floats[0], floats[-1]) == (0.9, 0.8999999999999999)

    assert state.matching.net_cost((0, 2, 1, 3, 0)) == 0
    state.check_alternating_cycles()


def test_theta_between_points_at_one_location():
    empty = start(at_one_location(1, 1, penalty=1, theta=3))
    assert empty.matching.adjusted_cost(1, 0) == 3
    for search in SEARCHES:
        matching = match_prism(empty.matching.graph, 3, search)
        assert matching.pairs() == []
        assert sum(matching.matched_cost) // 2 == 4
        require_final_bound(State(empty.definitions, matching), optimum=0)
