"""Every check of §5 meets a corrupted structure."""

import pytest

from prismatch import InvariantViolation
from prismatch.compressed import ascend, search
from prismatch.compressed.compressed_graph import CompressedGraph
from prismatch.compressed.subclusters import Subcluster, Witnesses
from prismatch.invariants.compressed import check_uniform_edges, check_unions
from prismatch.invariants.observer import PaperChecks
from prismatch.prism.augmenting import match_prism
from tests.prism_support import crowded_graph

RED, OTHER_RED = Subcluster(False, "free", 0), Subcluster(False, "free", 1)
BLUE = Subcluster(True, "free", 2)


@pytest.mark.parametrize(
    ("owner", "name", "mistake", "statement"),
    [
        (search.CompressedSearch, "update", lambda self, path: None, "subclusters|witnesses"),
        (ascend, "containing_subcluster", lambda distance, part, level: part, "subclusters"),
        (ascend, "merged_witnesses", lambda graph, parts: parts[0], "witnesses"),
        (CompressedGraph, "add_interior_edges", lambda self, child: None, "ψ"),
        (Witnesses, "of", lambda self, state: self.cheapest, "ψ"),
        (search, "through_link", lambda graph, half: half, "Lemma 8"),
    ],
)
def test_a_corrupted_structure_is_caught(monkeypatch, owner, name, mistake, statement):
    def run():
        for seed in range(20):
            graph = crowded_graph(seed, 14, 2)
            match_prism(graph, 1, search.CompressedSearch, observer=PaperChecks())

    monkeypatch.setattr(owner, name, mistake)
    with pytest.raises(InvariantViolation, match=statement):
        run()


def test_a_split_subcluster_is_caught():
    check_unions({RED: [0, 1]}, [{RED: [0]}, {OTHER_RED: [1]}])
    with pytest.raises(InvariantViolation, match="consistency"):
        check_unions({RED: [0], OTHER_RED: [1]}, [{RED: [0, 1]}])


@pytest.mark.parametrize("arcs", [{0: {}, 1: {}, 2: {0: 5, 1: 6}}, {0: {2: 5}, 1: {}, 2: {1: 5}}])
def test_edges_that_differ_are_caught(arcs):
    with pytest.raises(InvariantViolation, match="uniform"):
        check_uniform_edges(arcs, [{RED: [0, 1]}, {BLUE: [2]}])
