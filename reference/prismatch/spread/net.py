"""Nets (Definition 21), and snapping, which moves each point to its centre in a net (§6.1).

In running times, Λ is the spread.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.cover_tree import CoverTree

KAPPA = 2
"""The snapping radius κ. A point moves at most this far, and locations end up more than 1 apart."""


@dataclass(frozen=True)
class Net:
    """The centres, the centre of each point, and a search structure over the centres."""

    centres: list[int]
    centre: dict[int, int]
    tree: CoverTree[int]


@dataclass(frozen=True)
class NetBuilt(Event):
    problem: IndexedProblem[int]
    points: Sequence[int]
    radius: int
    packing: int
    net: Net


@dataclass(frozen=True)
class SnappedProblem:
    """The problem after snapping, with the paper's distance d_s, and each point's centre s(v)."""

    problem: IndexedProblem[int]
    centre: tuple[int, ...]


@dataclass(frozen=True)
class Snapped(Event):
    problem: IndexedProblem[int]
    snapped: SnappedProblem


def greedy_net(
    problem: IndexedProblem[int],
    points: Sequence[int],
    radius: int,
    packing: int,
    observer: Observer = ignore,
) -> Net:
    """A net: centres more than `radius` / `packing` apart, with one within `radius` of each point.

    Each point in turn finds a centre at most `packing` times as far as its nearest. If that one is
    beyond `radius`, the point becomes a centre itself. O(n log Λ) time.

    >>> greedy_net(IndexedProblem(0, (0,) * 5, lambda u, v: abs(u - v)), range(5), 2, 2).centre
    {0: 0, 1: 0, 2: 0, 3: 3, 4: 3}
    """
    net = Net([], {}, CoverTree(problem.distance))
    for point in points:
        near = net.tree.nearest(point, packing)
        if near is not None and near[1] <= radius:
            net.centre[point] = near[0]
        else:
            net.centre[point] = point
            net.centres.append(point)
            net.tree.insert(point)
    observer(NetBuilt(problem, points, radius, packing, net))
    return net


def snap(problem: IndexedProblem[int], observer: Observer = ignore) -> SnappedProblem:
    """Move each point to its centre in a net of radius κ (Lemma 22). O(n log Λ) time.

    Each distance changes by at most 2κ.

    >>> snapped = snap(IndexedProblem(2, (9,) * 4, lambda u, v: abs(u - v)))
    >>> snapped.centre, snapped.problem.distance(1, 2), snapped.problem.distance(2, 3)
    ((0, 0, 0, 3), 0, 3)
    """
    net = greedy_net(problem, range(problem.size), KAPPA, KAPPA, observer)
    centre, distance = tuple(net.centre.values()), problem.distance
    moved = IndexedProblem(
        problem.red_count, problem.penalties, lambda u, v: distance(centre[u], centre[v])
    )
    snapped = SnappedProblem(moved if len(net.centres) < problem.size else problem, centre)
    observer(Snapped(problem, snapped))
    return snapped
