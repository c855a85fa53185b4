"""§5 word for word, on the real structure. Points on a line are (position, penalty)."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from prismatch import InvariantViolation
from prismatch.compressed import search
from prismatch.compressed.compressed_graph import CompressedGraph
from prismatch.compressed.directed_graph import DirectedInstance, to_alternating_path
from prismatch.compressed.leaves import Leaf
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.compressed.subclusters import (
    State,
    Subcluster,
    containing_subcluster,
    location_subcluster,
)
from prismatch.invariants.compressed import directed_graph
from prismatch.invariants.referee import Referee
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import mirrored_path, through_link
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTree
from prismatch_proofs.audits.structure_runs import RefereedRun, refined_counts
from prismatch_proofs.brute_force.phases import definitions_of
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import crowded


def line(red, blue, omega=1, theta=1):
    sides = (tuple(Point((x,), p) for x, p in side) for side in (red, blue))
    return Case(*sides, omega=omega, theta=theta)


def net_costs(case):
    """Of each path of a whole run, which the referee must accept."""
    run = RefereedRun(case)
    return [run.matching.net_cost(path) for path in run.paths()]


def state(case, pairs, tree=None):
    """These (blue, red) pairs matched in both layers, and a referee who has confirmed ACI."""
    graph = PrismGraph(SplitDistance(case.problem(), tree, case.omega)) if tree else None
    graph = graph or case.prism_graph()
    matching, referee = PrismMatching(graph, case.theta), Referee(definitions_of(graph), case.theta)
    for pair in pairs:
        matching.augment(pair)
        matching.augment(mirrored_path(graph, pair))
    referee.adopt(matching.mate)
    referee.check_alternating_cycles()
    return matching, referee


def zero_cycle():
    red, blue = [(0, 9), (0, 9), (1, 9)], [(1, 1), (1, 9), (0, 9), (0, 9)]
    return state(line(red, blue, omega=3, theta=2), [(3, 0), (4, 1), (5, 2)])


def test_an_unmatched_link_at_a_red_vertex(monkeypatch):
    case = line([(0, 1)], [(0, 9), (0, 9)])
    assert net_costs(case) == [1, 18]
    monkeypatch.setattr(Subcluster, "can_cross", property(lambda y: y.status != "free"))
    # The overview lets a path end at any terminal copy, also that of an entry subcluster.
    monkeypatch.setattr(Subcluster, "is_exit", property(lambda y: y.can_cross or not y.is_entry))
    run = RefereedRun(case)
    paths = run.paths()
    assert next(paths) == (1, 0)
    assert next(paths) == (2, 0, 3, 5)
    assert run.search.cheapest_candidate()[1].net_cost == 4
    with pytest.raises(InvariantViolation, match="does not alternate"):
        next(paths)


def test_the_stored_witness_as_the_end_of_a_path(monkeypatch):
    case = line([(0, 1), (1, 2)], [(0, 9)], theta=5)
    assert net_costs(case) == [2, 4, 8]
    extract = search.extract_path

    def to_the_witness(root, entry, end):
        prefix = extract(root, entry, State(end.subcluster))
        return [*prefix[:-1], root.subclusters[end.subcluster].of(end)] if end.crossing else prefix

    monkeypatch.setattr(search, "extract_path", to_the_witness)
    with pytest.raises(InvariantViolation, match="net cost 16, and the minimum is 8"):
        net_costs(case)


def test_the_path_of_the_data_structure_is_a_cheapest_one():
    case, (r0, b0, r1, b1) = line([(0, 9)], [(0, 9)]), range(4)
    assert net_costs(case) == [1]
    matching, referee = state(case, [])
    for link in (b0, b1), (r1, r0):  # Each is symmetric, and compact for want of geometric edges.
        matching.augment(link)
    referee.adopt(matching.mate)
    with pytest.raises(InvariantViolation, match="negative net cost"):
        referee.check_alternating_cycles()


def test_the_update_of_witnesses():
    free, comparisons = Subcluster(True, "free", 0), []

    class Penalty(int):
        def __lt__(self, other):
            comparisons.append(other)
            return int(self) < int(other)

        def __neg__(self):
            return Penalty(-int(self))

    def witnesses_as_the_cheapest_leave(penalties):
        leaf = Leaf()
        for v, penalty in enumerate(penalties):
            leaf.move(v, Penalty(penalty), free)
        for _ in penalties:
            pair = leaf.witnesses()[free]
            yield penalties[pair.cheapest], penalties[pair.dearest]
            leaf.move(pair.cheapest, penalties[pair.cheapest], None)

    assert list(witnesses_as_the_cheapest_leave([1, 2, 9])) == [(1, 9), (2, 9), (9, 9)]
    assert list(witnesses_as_the_cheapest_leave([1, 8, 9])) == [(1, 9), (8, 9), (9, 9)]
    n = 512
    pairs = list(witnesses_as_the_cheapest_leave(random.Random(0).sample(range(n), n)))
    assert pairs == [(least, n - 1) for least in range(n)]
    assert n < len(comparisons) <= 4 * n * n.bit_length() < n * (n - 1) // 2


def test_a_leaf_without_edges(monkeypatch):
    case = line([(0, 1)], [(0, 1)])
    assert net_costs(case) == [1]

    def only_nodes(instance, subclusters):
        graph = CompressedGraph()
        graph.add_states(subclusters, None)
        return graph

    monkeypatch.setattr(search, "leaf_graph", only_nodes)
    with pytest.raises(InvariantViolation, match="net cost 2, and the minimum is 1"):
        net_costs(case)


def test_the_link_of_a_free_vertex_is_a_candidate(monkeypatch):
    lone, pair = line([], [(0, 1)]), line([(0, 1)], [(0, 1)], theta=3)
    assert (net_costs(lone), net_costs(pair)) == ([2], [2, 2])
    candidates = LayerStructure.candidates
    monkeypatch.setattr(
        LayerStructure, "candidates", lambda self: [c for c in candidates(self) if c.end]
    )
    assert [layer.candidates() for layer in RefereedRun(lone).search.layers] == [[], []]
    with pytest.raises(InvariantViolation, match="net cost 3, and the minimum is 2"):
        net_costs(pair)


def test_a_shortest_directed_path_that_enters_a_class_twice():
    matching, referee = zero_cycle()
    graph, arcs = matching.graph, directed_graph(referee.definitions, referee.mate, 2)
    winding = (6, 0, 4, 2, 5, 1, 3)
    weight = 2 * sum(arcs[u][v] for u, v in pairwise(winding)) + graph.link_cost(3)
    assert weight == referee.least_net_cost() == 2 * graph.distance.unit
    walk = to_alternating_path(matching, winding)
    assert walk == (6, 0, 3, 1, 4, 2, 5, 1, 4, 0, 3)
    with pytest.raises(InvariantViolation, match="repeats a vertex"):
        referee.play(through_link(graph, walk))
    assert referee.play(CompressedSearch(matching).cheapest_path()) == weight


class LocalByKeys(DirectedInstance):
    """Between children, an edge is local if each end lies in the η of the other's subcluster."""

    def edge(self, blue, red):
        graph = self.matching.graph
        level = graph.edge_class(blue, red).level
        if level == 0:
            return super().edge(blue, red)
        x, y = (
            containing_subcluster(graph.distance, location_subcluster(self.matching, v), level - 1)
            for v in (blue, red)
        )
        if x.external == (level, y.refined) and y.external == (level, x.refined):
            return True, 1 - graph.cost(blue, red) * self.scale
        return False, 1 + (graph.cost(blue, red) + self.matching.surcharge) * self.scale


def test_locality_between_boundary_subclusters(monkeypatch):
    case = line([(0, 50), (1, 50)], [(3, 50), (3, 20), (0, 50)])
    tree = SplitTree(((0, 1, 2, 2, 0), (0, 0, 2, 2, 0), *[(0,) * 5] * 3))
    matching, referee = state(case, [(2, 0), (3, 1)], tree)
    assert referee.check_cheapest(CompressedSearch(matching).cheapest_path()) == 20
    monkeypatch.setattr(search, "DirectedInstance", LocalByKeys)
    by_keys = CompressedSearch(matching)
    assert by_keys.cheapest_candidate()[1].net_cost == 22
    with pytest.raises(InvariantViolation, match="repeats a vertex"):
        referee.play(by_keys.cheapest_path())


def test_repeated_vertices_in_an_expanded_path(monkeypatch):
    class EdgesUncounted(DirectedInstance):
        def edge(self, blue, red):
            is_local, weight = super().edge(blue, red)
            return is_local, weight - 1

    monkeypatch.setattr(search, "DirectedInstance", EdgesUncounted)
    matching, referee = zero_cycle()
    assert referee.play(CompressedSearch(matching).cheapest_path()) == 4
    rng = random.Random(16)
    for _ in range(40):
        paths = list(RefereedRun(crowded(rng)).paths())
        assert all(len(set(path)) == len(path) for path in paths)


def test_the_number_of_boundary_subclusters():
    run = RefereedRun(line(*([(x, 99) for x in range(i, 32, 2)] for i in (0, 1)), omega=8))
    layer = run.search.layers[0]
    inside = {}
    for point, leaf in layer.leaf_of.items():
        for cluster in leaf.up_to_root():
            inside.setdefault(cluster, []).append(point)
    for cluster, points in inside.items():
        counts = refined_counts(run.graph.distance, points[0], cluster.level)
        assert counts == (len(points), 32 - len(points))
    for _ in run.paths():
        assert all(len(layer.summaries[a].subclusters) <= len(inside[a]) for a in inside)


def test_the_two_directed_instances():
    def values(layer):
        return sorted(candidate.net_cost for candidate in layer.candidates())

    assert list(map(values, RefereedRun(line([(0, 1)], [])).search.layers)) == [[], [2]]
    rng = random.Random(17)
    for case in (crowded(rng) for _ in range(10)):
        run, n, reds = RefereedRun(case), len(case.points), len(case.red)
        rows = run.graph.distance.tree.representatives
        tree = SplitTree(tuple(tuple((v - reds) % n for v in r[reds:] + r[:reds]) for r in rows))
        swapped, _ = state(replace(case, red=case.blue, blue=case.red), [], tree)
        for path in run.paths():
            upper = LayerStructure(DirectedInstance(swapped, 0))
            assert values(upper) == values(run.search.layers[1])
            image = tuple((1 - v // n) * n + (v - reds) % n for v in path)
            for phase in {image, mirrored_path(swapped.graph, image)}:
                swapped.augment(phase)
