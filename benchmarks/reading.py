"""Time our readers of cost files against NumPy and pandas: `python -m benchmarks.reading`.

Exits with status 1 if our median time exceeds three times theirs by more than a second.
"""

import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd  # type: ignore[import-untyped,unused-ignore]

from benchmarks.compare.runner import SEEDS
from benchmarks.compare.worker import timed
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.costs import read_cost_file

POINTS, PAIRS = 100_000, 1_000_000


def write_matrix(path: Path, seed: int) -> None:
    with path.open("wb") as file:
        np.save(file, np.random.default_rng(seed).random((2000, 2000)))


def write_pairs(path: Path, seed: int, prefix: str = "") -> None:
    """Write distinct pairs in random order, with costs of full precision."""
    rng = np.random.default_rng(seed)
    reds, blues = np.divmod(rng.choice(POINTS**2, PAIRS, replace=False), POINTS)
    rows = zip(reds.tolist(), blues.tolist(), rng.random(PAIRS).tolist(), strict=True)
    lines = (f"{prefix}{red},{prefix}{blue},{cost}\n" for red, blue, cost in rows)
    path.write_text("red,blue,cost\n" + "".join(lines))


def measure(write: Callable[[Path, int], None], is_list: bool) -> tuple[float, float]:
    """Return the median CPU time of our reader, and that of NumPy's or pandas'."""
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "costs")
        read = partial(read_cost_file, str(path), TableOptions(), None, print, is_list=is_list)
        for seed in range(SEEDS):
            write(path, seed)
            theirs.append(timed(partial(pd.read_csv if is_list else np.load, path))[1])
            ours.append(timed(read)[1])
    return median(ours), median(theirs)


def main() -> int:
    inputs: dict[str, Callable[[Path, int], None]] = {
        "2,000 × 2,000 `.npy`": write_matrix,
        "A million pairs, whole numbers as ids": write_pairs,
        "A million pairs, text as ids": partial(write_pairs, prefix="point"),
    }
    print("| Input | Ours | Peer | Target |\n| --- | --- | --- | --- |")
    missed = False
    for name, write in inputs.items():
        ours, theirs = measure(write, write is not write_matrix)
        print(f"| {name} | {ours:.2f} s | {theirs:.2f} s | ≤ {3 * theirs + 1:.2f} s |")
        missed |= ours > 3 * theirs + 1
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
