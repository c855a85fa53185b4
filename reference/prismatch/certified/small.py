"""The Hungarian method (Kuhn, 1955) in exact integers, for instances too small to need SciPy.

All duals start at 0. Each point in turn raises its own dual, along shortest alternating paths,
until it is matched or pays its penalty. No dual moves farther than it must, so a huge penalty that
no point pays does not enter the duals.
"""

from dataclasses import replace
from heapq import heappop, heappush
from math import inf
from operator import itemgetter

from prismatch.certified.events import Meter
from prismatch.problem.instance import Instance
from prismatch.problem.integers import as_integers, rounded_down
from prismatch.problem.result import Result

MOST_POINTS = 300
NOBODY = -1


def applies(instance: Instance) -> bool:
    reds, blues = len(instance.red), len(instance.blue)
    return reds + blues <= MOST_POINTS or not reds * blues


def solve(instance: Instance, meter: Meter) -> Result:
    """An optimal matching. It pays an infinite penalty only if every matching does."""
    reds, penalties = len(instance.red), instance.red_penalty + instance.blue_penalty
    pairs: list[tuple[float, int, int]] = []
    for r, own in enumerate(instance.red_penalty):
        meter.report()
        row = zip(*instance.row(r), strict=True)
        pairs += [(c, r, reds + b) for b, c in row if c <= own + penalties[reds + b] and c < inf]
    pairs.sort(key=itemgetter(0))
    finite = [0.0 if p == inf else p for p in penalties]
    whole, unit = as_integers(finite + [cost for cost, _, _ in pairs])
    big_m = 2 * (len(penalties) + 1) * max(map(abs, whole), default=0) + 1
    search = _Search([big_m if p == inf else w for p, w in zip(penalties, whole, strict=False)])
    for (_, r, b), cost in zip(pairs, whole[len(penalties) :], strict=True):
        search.edges[r].append((cost, b))
        search.edges[b].append((cost, r))
    fewer, more = sorted([range(reds), range(reds, len(penalties))], key=len)
    for roots, others in (fewer, more), (more, fewer):
        highest = max((search.duals[v] for v in others), default=0)
        for root in roots:
            if search.mates[root] == NOBODY:
                search.raise_dual(root, highest)
    duals = [rounded_down(y, unit) for y in search.duals]
    matching = [(r, b - reds) for r, b in enumerate(search.mates[:reds]) if b != NOBODY]
    return replace(Result.of(instance, matching, (duals[:reds], duals[reds:])), optimal=True)


class _Search:
    """A matching of tight edges, with the duals. Each point's edges are sorted by cost."""

    def __init__(self, penalties: list[int]) -> None:
        self.penalties = penalties
        self.edges: list[list[tuple[int, int]]] = [[] for _ in penalties]
        self.duals, self.mates = [0] * len(penalties), [NOBODY] * len(penalties)

    def raise_dual(self, root: int, highest: int) -> None:
        """Raise the root's dual by Dijkstra's search, until a free point or a penalty stops it.

        The *depth* of a point is the root's dual at which a path of tight edges first reaches it.
        No dual of the other colour is above `highest`.
        """
        duals, mates = self.duals, self.mates
        depths = [self.penalties[root]] * len(mates)
        before: dict[int, int] = {}
        heap: list[tuple[int, int]] = []
        passed, end, last = [], self.penalties[root], root
        u, offset = root, 0
        while True:
            cutoff = end - offset + highest
            for cost, v in self.edges[u]:
                if cost >= cutoff:
                    break
                if (depth := offset + cost - duals[v]) < depths[v] and depth < end:
                    depths[v], before[v] = depth, u
                    if mates[v] == NOBODY:
                        end, last, cutoff = depth, v, depth - offset + highest
                    else:
                        heappush(heap, (depth, v))
            while heap and heap[0][0] > depths[heap[0][1]]:
                heappop(heap)
            if not heap or heap[0][0] >= end:
                break
            passed.append(v := heappop(heap)[1])
            u = mates[v]
            if (offset := depths[v] - duals[u]) + self.penalties[u] < end:
                end, last = offset + self.penalties[u], u
        duals[root] = end
        for v in passed:
            duals[v] -= end - depths[v]
            duals[mates[v]] += end - depths[v]
        if last not in before:  # this point of the root's colour gives up its mate
            mates[last], last = NOBODY, mates[last]
        while last != NOBODY:
            u = mates[last] = before[last]
            mates[u], last = last, mates[u]
