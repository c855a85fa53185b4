"""The weights, witnesses and counts of §5, on cases worked by hand."""

import pytest

from prismatch import InvariantViolation
from prismatch.compressed.ascend import shortest_paths
from prismatch.compressed.compressed_graph import CompressedGraph, Node
from prismatch.compressed.directed_graph import DirectedInstance
from prismatch.compressed.leaves import Leaf
from prismatch.compressed.search import CompressedSearch
from prismatch.compressed.subclusters import Subcluster, Witnesses
from prismatch.prism.matching import PrismMatching
from tests.prism_support import line_graph


def graph_of(edges):
    return CompressedGraph([Node(None, 10 + i, None) for i in range(len(edges))], edges)


def test_a_weight_is_the_scaled_cost_plus_one_for_the_edge():
    matching = PrismMatching(line_graph([(0, 9)], [(3, 9)]), 1)
    instance, cost = DirectedInstance(matching, 0), matching.graph.cost(1, 0)
    assert instance.edge(1, 0) == (False, 3 * (cost + matching.surcharge) + 1)
    matching.augment((1, 0))
    assert instance.edge(1, 0) == (True, -3 * cost + 1)


def test_shortest_paths_keep_the_first_of_two_ties_and_count_their_scans():
    graph = graph_of([{1: 1, 2: 0}, {2: -1, 3: 5}, {3: 4}, {}])
    assert shortest_paths(graph, [0]) == ({0: 0, 1: 1, 2: 0, 3: 4}, {1: 0, 2: 0, 3: 2}, 5)


def test_a_path_through_every_node_is_no_cycle_but_a_cycle_is_named():
    assert shortest_paths(graph_of([{1: -1}, {2: -1}, {}]), [0])[0] == {0: 0, 1: -1, 2: -2}
    with pytest.raises(InvariantViolation) as caught:
        shortest_paths(graph_of([{1: -1}, {0: 0}]), [0])
    assert caught.value.args[:2] == ("Lemma 6 (ACI)", "a compressed graph has a negative cycle")
    assert caught.value.witness in ([10], [11])


def test_a_leaf_keeps_the_least_and_the_greatest_penalty():
    leaf, free = Leaf(), Subcluster(True, "free", 0)
    for vertex, penalty in enumerate([5, 9, 1, 7]):
        leaf.move(vertex, penalty, free)
    assert leaf.witnesses() == {free: Witnesses(2, 1)}
    leaf.move(1, 9, None)
    leaf.move(2, 1, None)
    assert leaf.witnesses() == {free: Witnesses(0, 3)}


def test_the_count_of_operations_adds_up():
    search = CompressedSearch(PrismMatching(line_graph([(0, 9)], [(0, 9)]), 1))
    assert search.operations == 2 * (2 + 1 + 1)  # in each layer: two nodes, an edge and its scan
    search.update((1, 0))
    assert search.operations == 16


def test_a_vertex_weight_stays_exact_beyond_the_precision_of_floats():
    graph = line_graph([(0, 2**70 + 1)], [(3, 9)])
    weight = DirectedInstance(PrismMatching(graph, 1), 0).vertex_weight(0)
    assert weight == (2**70 + 1) * graph.distance.unit * 3
