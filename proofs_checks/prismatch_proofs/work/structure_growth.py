"""Check how §5's work for each path edge grows with the numbers of points and of locations."""

import random
from fractions import Fraction

from prismatch.compressed.search import CompressedSearch
from prismatch.prism.augmenting import symmetric_phases
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance, refinement_depth
from prismatch_proofs.generators.shared_class import grid_tree
from prismatch_proofs.work.counting import Traced, executed_lines, logarithmic, require_growth

STEPS = 4
GROUP_SIZES = 48, 1536
LINES = 16, 128
BYSTANDERS = 16, 256


def check_structure_growth() -> None:
    """Check how the work per path edge grows with the input, in three settings.

    At the default ω, more points at the same locations add only heap operations. At an ω below the
    split tree's height, more locations increase the work only in proportion to that height.
    Locations in a cluster that no path enters add no work.
    """
    what = "the lines per path edge"
    require_growth(_at_two_locations, GROUP_SIZES, 1.25, f"at two locations, {what}")
    require_growth(_along_a_line, LINES, logarithmic(LINES), f"along a line, {what}")
    require_growth(_beside_a_far_cluster, BYSTANDERS, 1.05, f"beside a far cluster, {what}")


def _at_two_locations(size: int, _: float) -> float:
    """The lines per path edge, with all points at two locations.

    Half the points are first matched to partners at their own location, so that there are large
    subclusters of matched points as well as of free ones.
    """
    omega = refinement_depth(size, 1, Fraction(1, 8))
    matching = _on_line([v % 2 for v in range(size)], omega)
    for red in range(size // 4):
        for path in symmetric_phases(matching.graph, (size // 2 + red, red)):
            matching.augment(path)
    return _lines_per_path_edge(matching)


def _along_a_line(size: int, _: float) -> float:
    """The lines per path edge, with reds and blues alternating at distinct locations on a line."""
    return _lines_per_path_edge(_on_line([*range(0, size, 2), *range(1, size, 2)], 1))


def _beside_a_far_cluster(size: int, _: float) -> float:
    """The lines per path edge, for paths between co-located points beside a far cluster.

    The far cluster has the same extent at every size.
    """
    near, far = [0] * STEPS, range(1024, 2048, 1024 // size)
    return _lines_per_path_edge(_on_line([*near, *far[::2], *near, *far[1::2]], 1))


def _on_line(places: list[int], omega: int) -> PrismMatching:
    """The empty matching of points on a line, with high, distinct penalties, on `grid_tree`."""
    size = len(places)
    penalties = tuple(map(Traced, random.Random(0).sample(range(100, 100 + size), size)))
    problem = IndexedProblem[int](size // 2, penalties, lambda u, v: abs(places[u] - places[v]))
    tree = grid_tree([(x,) for x in places], max(places).bit_length())
    return PrismMatching(PrismGraph(SplitDistance(problem, tree, omega)), 1)


def _lines_per_path_edge(matching: PrismMatching) -> float:
    """The executed lines per path edge in searches, augmentations and updates, but not in setup."""
    search, edges = CompressedSearch(matching), []

    def steps() -> None:
        for _ in range(STEPS):
            found = search.cheapest_path()
            for path in symmetric_phases(matching.graph, found):
                matching.augment(path)
            search.update(found)
            edges.append(len(found) - 1)

    return executed_lines(steps) / sum(edges)
