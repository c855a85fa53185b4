"""Every instance of a small grid, under every tie-break."""

import math

import pytest

from prismatch.compressed.search import CompressedSearch
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.matching import PrismMatching
from prismatch_proofs import exhaustive
from prismatch_proofs.brute_force.phases import State
from prismatch_proofs.case import Case, Point
from prismatch_proofs.exhaustive import Grid, advance, explore, explore_grid
from prismatch_proofs.statement import Refuted

TINY = Grid(most=4, places=(0, 1), penalties=(1, 2))
LARGER = [
    Grid(most=4, places=(0, 1, 3), penalties=(0, 1, 3), thetas=(2,), omega=1),
    Grid(most=5, places=(0, 1, 3), penalties=(1, 3)),
]


@pytest.mark.parametrize("grid", [TINY, *(pytest.param(g, marks=pytest.mark.long) for g in LARGER)])
def test_the_invariants_hold_under_every_tie_break(grid):
    seen = explore_grid(grid)
    print(grid, dict(seen))
    kinds = 2 * len(grid.places) * len(grid.penalties)
    assert seen["instances"] == (math.comb(kinds + grid.most, kinds) - 1) * len(grid.thetas)
    assert seen["asymmetric paths"] >= 20
    assert seen["tie-breaks of several edges"] >= 20


def test_every_matching_of_close_points_is_reached_once():
    crowd = (Point((0,), 5),) * 3
    assert explore(Case(crowd, crowd))["states"] == 1 + 9 + 18 + 6


def test_a_class_of_three_edges_offers_paths_that_are_not_compact():
    red, near, far = Point((0,), 99), Point((2,), 4), Point((-5,), 99)
    seen = explore(Case((red,) * 3, (near,) * 3 + (far,), omega=8))
    assert seen["paths that are not compact"] > 0


@pytest.mark.parametrize(
    ("owner", "name", "mistake", "complaint"),
    [
        (exhaustive, "symmetric_phases", lambda graph, path: [path], "the layers differ"),
        (CompressedSearch, "cheapest_path", lambda s: (s.matching.graph.n, 0), "a search returns"),
        (DualSearch, "duals", lambda search: [], "one whole dual"),
        (State, "is_compact", lambda state, path: False, "no cheapest path is compact"),
        (PrismMatching, "pairs", lambda matching: [], "above the optimum"),
    ],
)
def test_a_mistake_is_reported_with_its_case(monkeypatch, owner, name, mistake, complaint):
    monkeypatch.setattr(owner, name, mistake)
    with pytest.raises(Refuted, match=f"{complaint}.*, in Case"):
        explore_grid(TINY)


def test_a_costly_path_breaks_the_cycle_invariant():
    red, near, far = (Point((x,), 1) for x in (0, 1, 9))
    with pytest.raises(AssertionError, match="Lemma 6"):
        advance(State.empty(Case((red,), (near, far)).prism_graph(), 1), (2, 0))
