"""The direct approach of §2: Gabow and Tarjan's augmenting paths, with penalties and no prism.

The approach gives a nearly optimal answer, but on n points its paths can have n²/4 edges in total.
docs/book/examples/direct.md proves both facts.
"""

from collections.abc import Iterator
from itertools import product

from prismatch.invariants.definitions import Arcs
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch_proofs.brute_force.phases import counting_edges, tight_paths


def direct_phases(
    problem: IndexedProblem[int], surcharge: int
) -> Iterator[tuple[list[int], list[Pair]]]:
    """Yield each phase's path and the resulting matching, until one colour is fully matched.

    The answer is the cheapest of these matchings, or the empty matching if that is cheaper. It
    exceeds the optimum by at most `surcharge` (the constant c of §2) for each optimal pair. Each
    phase takes O(n³) time.
    """
    blue_of: dict[int, int] = {}
    for _ in range(min(len(problem.reds), len(problem.blues))):
        path = cheapest_path(problem, blue_of, surcharge)
        blue_of.update(zip(path[1::2], path[::2], strict=True))
        yield path, sorted(blue_of.items())


def cheapest_path(
    problem: IndexedProblem[int], blue_of: dict[int, int], surcharge: int
) -> list[int]:
    """An augmenting path from a blue to a red, of least net cost and then with the fewest edges.

    The net cost is the change in the matching's cost, penalties included, plus `surcharge` for each
    new edge. `blue_of` maps each matched red to its partner.
    """
    source, sink = problem.size, problem.size + 1
    arcs: Arcs = {v: {} for v in range(sink + 1)}
    arcs[source] = {b: -problem.penalties[b] for b in problem.blues if b not in blue_of.values()}
    arcs |= {r: {sink: -problem.penalties[r]} for r in problem.reds if r not in blue_of}
    for r, b in product(problem.reds, problem.blues):
        if blue_of.get(r) == b:
            arcs[r][b] = -problem.distance(r, b)
        else:
            arcs[b][r] = problem.distance(r, b) + surcharge
    arcs = counting_edges(arcs, len(arcs))
    return list(next(tight_paths(arcs, shortest_distances(arcs, [source]), [source], [sink]))[1:-1])


def peaked_line(pairs: int, gap: int) -> IndexedProblem[int]:
    """Alternating colours `gap` apart on a line, with the highest penalties in the middle.

    The optimum is `pairs` · `gap`. With a surcharge below 2 · `gap`, the path of phase k has 2k − 1
    edges.

    >>> [len(path) - 1 for path, _ in direct_phases(peaked_line(4, gap=1), surcharge=1)]
    [1, 3, 5, 7]
    """
    n = 2 * pairs
    at = [*range(0, n, 2), *range(1, n, 2)]
    penalties = tuple(gap * n * min(x + 1, n - x) for x in at)
    return IndexedProblem(pairs, penalties, lambda u, v: gap * abs(at[u] - at[v]))
