"""Lemma 11: the instances of the errata, with their numbers."""

from itertools import pairwise

from prismatch.invariants.referee import Referee
from prismatch.prism.paths import through_link
from prismatch_proofs.brute_force.phases import (
    definitions_of,
    phases_along,
    phases_of_run,
)
from prismatch_proofs.generators.shared_class import REDUCING_CHORD, dyadic_graph
from prismatch_proofs.sections.s4_cycles import charge
from tools import reducing_chord
from tools.book.examples.drawing import Picture


def reducing_chords(phase):
    return {edge for edge in phase.reducing if set(edge) <= set(phase.path)}


def test_a_reducing_edge_can_be_next_to_an_edge_that_was_local():
    graph = dyadic_graph(reducing_chord.CASE)
    a, c, _, y, z, _ = range(6)
    paths = reducing_chord.paths_of(graph)
    referee = Referee(definitions_of(graph), theta=1)  # every path is cheapest, compact, symmetric
    assert [referee.play(path) / graph.distance.unit for path in paths] == [10, 10, 10, 10, 14, 18]
    referee.finish()

    fifth = phases_along(graph, 1, paths)[4]
    assert list(fifth.next_paths()) == [paths[5]]
    assert (z, a) in reducing_chords(fifth)
    assert {(z, a), (a, y)} <= set(pairwise(paths[5]))
    assert (a, y) in fifth.gained
    assert not fifth.was_non_local((a, y))

    assert fifth.was_non_local((c, z))
    assert charge(fifth, paths[5]) == 2


def test_the_figure_shows_those_two_edges():
    reducing_chord.draw(picture := Picture(layout="constrained"))
    assert [axes.get_title() for axes in picture.axes] == [
        "$\\Pi_5$ under $M_4$, net cost 14\nz–a is non-local, and a–y is local",
        "$\\Pi_6$ under $M_5$, net cost 18\nz–a is reducing, and next to a–y",
    ]


def test_lemma_11_fails_even_where_every_path_has_the_fewest_edges():
    graph = dyadic_graph(REDUCING_CHORD)
    r1, r2, r3, r4, r5, r6, r7, b1, b2, b3, b4, b5, b6, b7, b8, b9 = range(16)
    phases = phases_of_run(graph, REDUCING_CHORD.theta)
    referee = Referee(definitions_of(graph), REDUCING_CHORD.theta)
    costs = [referee.play(phase.path) / graph.distance.unit for phase in phases]
    assert costs[-2:] == [1024, 1748]
    assert all(after.path in before.next_paths() for before, after in pairwise(phases))

    before, phase, last = phases[-3:]
    half = b7, r6, b1, r3, b5, r4, b4, r5, b6, r2, b3, r1, b2
    assert list(before.next_paths()) == [through_link(graph, half)] == [phase.path]
    assert list(phase.next_paths()) == [through_link(graph, (b9, r7, b8, r1, b3, r3, b1))]
    assert (b3, r3) in reducing_chords(phase)
    assert (r1, b3) in phase.gained
    assert not phase.was_non_local((r1, b3))

    assert phase.was_non_local((r3, b1))
    assert charge(phase, last.path) == 2
