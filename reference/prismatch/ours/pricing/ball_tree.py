"""A ball tree (Omohundro, 1989): nested balls that halve a set of points at every level."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from operator import sub

ROOT = 1


class BallTree:
    """A binary tree of balls. Ball i has the children 2i and 2i + 1, a `centre` and a `radius`.

    A centre is one of its ball's points. `leaf[v]` is the ball that holds point v alone, and
    `place[v]` is the largest ball of radius 0 around it. The tree is balanced in any metric, so it
    takes O(n) space and O(n log n) distances to build.

    >>> tree = BallTree(lambda u, v: abs(u - v), [0, 1, 2, 10, 11, 12])
    >>> sorted((tree.centre[ball], tree.radius[ball]) for ball in (2, 3))
    [(1, 1), (11, 1)]
    """

    def __init__(self, distance: Callable[[int, int], int], points: Sequence[int]) -> None:
        self.distance = distance
        self.size = 2 << max(0, len(points) - 1).bit_length()
        self.centre, self.radius = [0] * self.size, [0] * self.size
        self.leaf: dict[int, int] = {}
        self.place: dict[int, int] = {}
        if points:
            self._divide(ROOT, list(points), self._from(points[0], points))

    def nearest(self, v: int, count: int, within: int) -> list[tuple[int, int]]:
        """(distance, point) for the `count` points nearest to v, up to the distance `within`.

        >>> BallTree(lambda u, v: abs(u - v), [0, 1, 2, 10, 11, 12]).nearest(8, 3, within=3)
        [(2, 10), (3, 11)]
        """
        distance, centre, radius, leaf = self.distance, self.centre, self.radius, self.leaf
        found: list[tuple[int, int]] = []
        queue = [(0 if radius[ROOT] else distance(v, centre[ROOT]), -ROOT)] if leaf else []
        while queue and len(found) < count and queue[0][0] <= within:
            bound, negated = heappop(queue)  # among equal bounds, the deepest ball comes first
            if leaf[centre[ball := -negated]] == ball:
                found.append((bound, centre[ball]))
                continue
            for child in 2 * ball, 2 * ball + 1:
                away = distance(v, centre[child]) if radius[ball] else bound
                heappush(queue, (least_distance(away, radius[child]), -child))
        return found

    def _divide(self, ball: int, points: list[int], from_outside: list[int]) -> None:
        """Centre the ball between two distant points, and split it into a half near each."""
        from_first = self._from(points[_largest(from_outside)], points)
        if not any(from_first):
            self.place.update(dict.fromkeys(points, ball))
            self._divide_place(ball, points)
            return
        from_second = self._from(points[_largest(from_first)], points)
        from_both = list(map(max, from_first, from_second))
        self.centre[ball] = points[from_both.index(min(from_both))]
        from_centre = self._from(self.centre[ball], points)
        self.radius[ball] = max(1, *from_centre)
        along = list(map(sub, from_first, from_second))
        order, middle = sorted(range(len(points)), key=along.__getitem__), len(points) // 2
        for child, half in enumerate((order[:middle], order[middle:]), start=2 * ball):
            self._divide(child, [points[i] for i in half], [from_centre[i] for i in half])

    def _divide_place(self, ball: int, points: list[int]) -> None:
        self.centre[ball] = points[0]
        if len(points) == 1:
            self.leaf[points[0]] = ball
        else:
            self._divide_place(2 * ball, points[: len(points) // 2])
            self._divide_place(2 * ball + 1, points[len(points) // 2 :])

    def _from(self, point: int, points: Sequence[int]) -> list[int]:
        distance = self.distance
        return [0] if len(points) == 1 else [distance(point, other) for other in points]


def least_distance(to_centre: int, radius: int) -> int:
    """A lower bound on the distance to a ball, allowing an error of 1 plus a relative 1e-9."""
    return to_centre - radius - 1 - (to_centre >> 28) if radius else to_centre


def _largest(values: list[int]) -> int:
    return values.index(max(values))
