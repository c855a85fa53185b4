"""100,000 points on a line, too many for a dense matrix: prismatch beside SciPy's sparse matching.

Run `python -m benchmarks.long_chain`. Each solver has a process of its own. Needs SciPy and Unix.
"""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

PAIRS = 50_000
PENALTY = 2


def by_prismatch() -> float:
    from prismatch import Instance, solve

    red, blue = range(0, 2 * PAIRS, 2), range(1, 2 * PAIRS, 2)
    return solve(Instance(red, blue, PENALTY, PENALTY), eps=0).cost


def by_scipy() -> float:
    """Each red takes a blue that is near enough, or a dummy of its own."""
    import numpy as np
    from scipy import sparse, spatial

    red = np.arange(0.0, 2 * PAIRS, 2)[:, None]
    near = spatial.KDTree(red).sparse_distance_matrix(spatial.KDTree(red + 1), 2 * PENALTY)
    weights = sparse.hstack([near, 2 * PENALTY * sparse.eye(PAIRS)]).tocsr()
    return float(weights[sparse.csgraph.min_weight_full_bipartite_matching(weights)].sum())


def measured(solver: Callable[[], float]) -> tuple[float, float, float]:
    start = time.perf_counter()
    cost = solver()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return cost, time.perf_counter() - start, peak / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    figures = []
    for solver in by_prismatch, by_scipy:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            cost, seconds, megabytes = pool.submit(measured, solver).result()
        if cost != PAIRS:
            sys.exit(f"{solver.__name__} gave {cost}, not {PAIRS}")
        print(f"{solver.__name__}: {seconds:.1f} s, {megabytes:.0f} MB")
        figures.append((seconds, megabytes))
    time_ratio, memory_ratio = (ours / theirs for ours, theirs in zip(*figures, strict=True))
    print(f"ratio to SciPy: time {time_ratio:.2f}, memory {memory_ratio:.2f}")


if __name__ == "__main__":
    main()
