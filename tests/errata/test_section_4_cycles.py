"""Lemma 11: the instances of the errata, with their numbers."""

import random
from itertools import pairwise

from prismatch.invariants.referee import Referee
from prismatch.prism.paths import mirrored_path, through_link
from prismatch_proofs.case import Case, Point
from prismatch_proofs.sections.s4_reducing_edges import charge
from prismatch_proofs.support.phases import definitions_of, next_paths, phases_along, weight
from prismatch_proofs.support.shared_class import (
    dyadic_graph,
    phases_of_case,
    shared_class_or_crowded,
)


def on_a_line(red, blue):
    sides = (tuple(Point((x,), penalty) for x, penalty in side) for side in (red, blue))
    return dyadic_graph(Case(*sides, omega=3, theta=1))


def with_mirrors(graph, *edges):
    return [path for edge in edges for path in (edge, mirrored_path(graph, edge))]


def reducing_chords(phase):
    return {edge for edge in phase.reducing if set(edge) <= set(phase.path)}


def test_a_reducing_edge_can_be_next_to_an_edge_that_was_local():
    graph = on_a_line([(7, 20), (6, 20)], [(8, 6), (8, 7), (8, 20), (0, 20)])
    a, c, x, y, z, s = range(6)
    paths = with_mirrors(graph, (x, a), (y, c))
    paths += through_link(graph, (z, c, y, a, x)), through_link(graph, (s, c, z, a, y))
    referee = Referee(definitions_of(graph), theta=1)  # every path is cheapest, compact, symmetric
    assert [referee.play(path) / graph.distance.unit for path in paths] == [10, 10, 10, 10, 14, 18]
    referee.finish()

    fifth = phases_along(graph, 1, paths)[4]
    assert list(next_paths(fifth)) == [paths[5]]
    assert (z, a) in reducing_chords(fifth)
    assert {(z, a), (a, y)} <= set(pairwise(paths[5]))
    assert (a, y) in fifth.gained
    assert not fifth.was_non_local((a, y))

    assert fifth.was_non_local((c, z))
    assert charge(fifth, paths[5]) == 2


def test_reducing_chords_on_a_path_with_the_fewest_edges():
    graph = on_a_line([(14, 40), (12, 40), (14, 40)], [(0, 40), (16, 40), (16, 6), (16, 40)])
    a, c, d, s, x, y, z = range(7)
    path = through_link(graph, (z, a, s, c, x, d, y))
    *_, previous, last = phases_along(
        graph, 1, [*with_mirrors(graph, (s, a), (x, c), (y, d)), path]
    )
    referee = Referee(definitions_of(graph), theta=1)
    referee.adopt(last.before.mate)
    referee.check_alternating_cycles()
    assert referee.play(path) == weight(last.old, path) == 12 * graph.distance.unit
    assert list(next_paths(previous)) == [path]
    assert (z, d) in reducing_chords(last)
    assert not last.was_non_local((d, x))

    rng = random.Random(0)
    phases = [phase for _ in range(50) for phase in phases_of_case(shared_class_or_crowded(rng))]
    assert any(phase.reducing for phase in phases)
    assert not any(map(reducing_chords, phases))
