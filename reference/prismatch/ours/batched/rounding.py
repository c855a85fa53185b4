"""Rounding for the batched search: snap the points, and round all costs up to multiples of θ."""

from dataclasses import dataclass

from prismatch.events import Observer, ignore
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import EdgeClass, SplitDistance
from prismatch.split_tree.tree import SplitTree
from prismatch.spread.net import KAPPA, greedy_net


@dataclass(frozen=True)
class GridDistance(SplitDistance):
    """A substitute for the split-tree distance: the distance rounded up to a multiple of θ.

    Its tree has a leaf for each point and nothing else below the root, so that each pair is a class
    of its own.
    """

    theta: int

    def edge_class(self, u: int, v: int) -> EdgeClass:
        return EdgeClass(1, u, v)

    def of_class(self, edge: EdgeClass) -> int:
        return self(edge.first, edge.second)

    def __call__(self, u: int, v: int) -> int:
        return -(-self.problem.distance(u, v) // self.theta) * self.theta


def on_grid(
    problem: IndexedProblem[int], radius: int, theta: int, observer: Observer = ignore
) -> GridDistance:
    """Move each point by at most `radius` to a centre of a net, and round all costs up.

    >>> grid = on_grid(IndexedProblem(2, (1, 4, 9), lambda u, v: 3 * abs(u - v)), radius=3, theta=4)
    >>> grid(0, 2), grid(1, 2), grid.problem.penalties
    (8, 8, (4, 4, 12))
    """
    net = greedy_net(problem, range(problem.size), radius, KAPPA, observer)
    centre, distance = tuple(net.centre.values()), problem.distance
    penalties = tuple(-(-p // theta) * theta for p in problem.penalties)
    moved = IndexedProblem(
        problem.red_count, penalties, lambda u, v: distance(centre[u], centre[v])
    )
    flat = SplitTree((tuple(range(problem.size)), (0,) * problem.size))
    return GridDistance(moved, flat, omega=1, theta=theta)
