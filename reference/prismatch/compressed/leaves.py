"""The subclusters of a leaf, which may hold any number of co-located vertices."""

from heapq import heappop, heappush

from prismatch.compressed.subclusters import Subcluster, Witnesses
from prismatch.prism.graph import Vertex

_Heap = list[tuple[int, Vertex]]


class Leaf:
    """The vertices at one location, by subcluster. Moving one takes O(log n) amortized time.

    Each subcluster has two heaps, which give its least and its greatest penalty.
    """

    def __init__(self) -> None:
        self._subcluster_of: dict[Vertex, Subcluster | None] = {}
        self._heaps: dict[Subcluster, tuple[_Heap, _Heap]] = {}

    def move(self, vertex: Vertex, penalty: int, subcluster: Subcluster | None) -> None:
        """Put the vertex into this subcluster. Its old heap entries are deleted lazily."""
        self._subcluster_of[vertex] = subcluster
        if subcluster is not None:
            rising, falling = self._heaps.setdefault(subcluster, ([], []))
            heappush(rising, (penalty, vertex))
            heappush(falling, (-penalty, vertex))

    def witnesses(self) -> dict[Subcluster, Witnesses]:
        """Each subcluster that is not empty, with its witnesses."""
        for subcluster, heaps in list(self._heaps.items()):
            for heap in heaps:
                while heap and self._subcluster_of[heap[0][1]] != subcluster:
                    heappop(heap)
            if not heaps[0]:
                del self._heaps[subcluster]
        return {
            y: Witnesses(rising[0][1], falling[0][1])
            for y, (rising, falling) in self._heaps.items()
        }
