"""A sorted list of slopes in an AVL tree with lazy offsets (Appendix A.3)."""

from dataclasses import dataclass


@dataclass(slots=True, eq=False)
class _Node:
    """A node of the AVL tree. `offset` is yet to be added to all slopes here and in its subtree."""

    slope: int
    point: int
    offset: int = 0
    size: int = 1
    height: int = 1
    left: "_Node | None" = None
    right: "_Node | None" = None


class SlopeList:
    """Slopes in nondecreasing order, each labelled with the point that contributed it.

    Two slopes of one list never change places, which lets us recover the matching. `visits` counts
    each time that an operation reaches a node, on this list or on one that was merged into it.

    >>> slopes = SlopeList()
    >>> for point, slope in enumerate([5, -1, 5]):
    ...     slopes.insert(slope, point)
    >>> slopes.spread(2, 10)
    >>> slopes.items()
    [(-11, 1), (-5, 0), (15, 2)]
    """

    def __init__(self) -> None:
        self._root: _Node | None = None
        self.visits = 0

    def __len__(self) -> int:
        return _size(self._root)

    def items(self) -> list[tuple[int, int]]:
        """Every (slope, point), in order. O(n) time."""
        items: list[tuple[int, int]] = []
        self._collect(self._root, items)
        return items

    def insert(self, slope: int, point: int) -> None:
        """Add a slope, after those that equal it. O(log n) time."""
        self._root = self._insert(self._root, _Node(slope, point))

    def spread(self, rank: int, amount: int) -> None:
        """Lower the first `rank` slopes by `amount` ≥ 0 and raise the others. O(log n) time.

        Only the search path to position `rank` is visited. Each subtree beside it stores the change
        as an offset.
        """
        node = self._root
        while node is not None:
            self._visit(node)
            if (before := _size(node.left)) < rank:
                rank -= before + 1
                node.slope -= amount
                _defer(node.left, -amount)
                node = node.right
            else:
                node.slope += amount
                _defer(node.right, amount)
                node = node.left

    def merge(self, other: "SlopeList") -> None:
        """Move the slopes of `other` here, by inserting the shorter list into the longer.

        O(m log n) time for lengths m ≤ n. A slope that is inserted lands in a list at least
        twice as long as the one it left, so each slope is moved O(log n) times in all.
        """
        if len(self) < len(other):
            self._root, other._root = other._root, self._root
        for slope, point in other.items():
            self.insert(slope, point)
        self.visits += other.visits
        other._root, other.visits = None, 0

    def _visit(self, node: _Node) -> None:
        """Count the node, and hand its offset down so that its slope is the true one."""
        self.visits += 1
        if node.offset:
            node.slope += node.offset
            _defer(node.left, node.offset)
            _defer(node.right, node.offset)
            node.offset = 0

    def _collect(self, node: _Node | None, items: list[tuple[int, int]]) -> None:
        if node is not None:
            self._visit(node)
            self._collect(node.left, items)
            items.append((node.slope, node.point))
            self._collect(node.right, items)

    def _insert(self, node: _Node | None, new: _Node) -> _Node:
        if node is None:
            self._visit(new)
            return new
        self._visit(node)
        node.size += 1
        if new.slope < node.slope:
            child = node.left = self._insert(node.left, new)
        else:
            child = node.right = self._insert(node.right, new)
        # Neither height nor balance changes unless the child has grown as tall as the node.
        return node if child.height < node.height else self._rebalance(node)

    def _rebalance(self, node: _Node) -> _Node:
        left, right = node.left, node.right
        lean = _height(left) - _height(right)
        if left and lean > 1:
            if left.right and left.right.height > _height(left.left):
                left = self._rotate_left(left, left.right)
            return self._rotate_right(node, left)
        if right and lean < -1:
            if right.left and right.left.height > _height(right.right):
                right = self._rotate_right(right, right.left)
            return self._rotate_left(node, right)
        return _measure(node)

    def _rotate_left(self, node: _Node, right: _Node) -> _Node:
        self._visit(node)
        self._visit(right)
        node.right = right.left
        right.left = _measure(node)
        return _measure(right)

    def _rotate_right(self, node: _Node, left: _Node) -> _Node:
        self._visit(node)
        self._visit(left)
        node.left = left.right
        left.right = _measure(node)
        return _measure(left)


def _size(node: _Node | None) -> int:
    return node.size if node else 0


def _height(node: _Node | None) -> int:
    return node.height if node else 0


def _defer(node: _Node | None, amount: int) -> None:
    if node:
        node.offset += amount


def _measure(node: _Node) -> _Node:
    node.size = 1 + _size(node.left) + _size(node.right)
    node.height = 1 + max(_height(node.left), _height(node.right))
    return node
