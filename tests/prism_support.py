"""Small prism graphs whose points crowd together, so that classes hold many edges."""

import random

from prismatch.prism.graph import PrismGraph
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import random_split_tree
from tests.support import grid_problem


def crowded_graph(seed, n, omega):
    rng = random.Random(f"crowded {seed}")
    centres = [(rng.randrange(60), rng.randrange(60)) for _ in range(rng.randint(1, 5))]
    spread = rng.choice([0, 1, 3, 12])
    points = [tuple(x + rng.randint(0, spread) for x in rng.choice(centres)) for _ in range(n)]
    most = rng.choice([3, 30, 100, 1000])
    penalties = [rng.randint(0, most) for _ in points]
    problem = grid_problem(points, rng.randint(n // 3, n - n // 3), penalties)
    return PrismGraph(SplitDistance(problem, random_split_tree(problem, rng), omega))


def line_graph(red, blue, omega=8, seed=0):
    """Points are (position, penalty)."""
    problem = grid_problem([(x,) for x, _ in red + blue], len(red), [p for _, p in red + blue])
    tree = random_split_tree(problem, random.Random(seed))
    return PrismGraph(SplitDistance(problem, tree, omega))
