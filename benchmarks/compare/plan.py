"""Which comparisons of the default method are made, their targets, and the order of measuring."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from benchmarks.compare.cases import HELD_OUT, SHAPES
from benchmarks.compare.jobs import MATRICES
from benchmarks.compare.ratios import Measure, memory_ratio, time_ratio
from benchmarks.compare.records import BASELINE, US, Cell
from benchmarks.compare.runner import Schedule
from prismatch_oracle.families import FAMILIES

EPS = 0.1
MEAN, WORST = "geometric mean", "worst"


@dataclass(frozen=True)
class Group:
    """A comparison of prismatch with the solver `against`, on several inputs of one size.

    If `against` is prismatch itself, it gets an easier input. The plane replaces the sphere, and
    plain distances replace squared ones. Any other input shrinks to a tenth of its size. Another
    solver gets at least `floor` seconds before it is stopped.
    """

    part: str
    cases: Iterable[str]
    n: int
    against: str
    eps: float = 0.0
    floor: float = 4.0

    def cells(self, case: str, seed: int = 0) -> tuple[Cell, Cell]:
        """Return our measurement's `Cell`, and the one that it is compared with."""
        ours = Cell(US, case, self.n, self.eps, seed)
        if self.against != US:
            eps = self.eps if self.against in ("hera", BASELINE) else 0.0
            return ours, replace(ours, solver=self.against, eps=eps)
        easier = "plane" if case in SPHERE.cases else case.removesuffix("-squared")
        return ours, replace(ours, case=easier, n=self.n // 10 if easier == case else self.n)


class Target(NamedTuple):
    """Upper limits on the ratios measured in some groups: on their mean, their worst, or both."""

    work: str
    groups: list[Group]
    limits: dict[str, float]
    measure: Measure = time_ratio


HELD = Group("shapes", HELD_OUT, 4000, "dense", floor=8)
EXACT = [Group("shapes", SHAPES, n, BASELINE) for n in (4000, 16_000)]
MATRIX = Group("costs", MATRICES, 4000, "dense")
PAIRS = Group("costs", ["pairs"], 200_000, "sparse_scipy")
SPHERE = Group("costs", ["sky", "haversine"], 40_000, US)
ORDER_2 = Group("costs", ["line-squared", "dimension-0-squared"], 8000, US)
LARGE = Group("families", FAMILIES, 100_000, BASELINE, EPS)
MEMORY = replace(LARGE, against=US)
SMALL = Group("small", ["detections", "perfect", "diagrams"], 100, BASELINE)
FRAMES = Group("small", ["frames"], 100_000, BASELINE)
TARGETED = [HELD, MATRIX, PAIRS, SPHERE, ORDER_2, SMALL, FRAMES, *EXACT, MEMORY, LARGE]
"""The groups that have a target, in the order in which they run."""

TARGETS = [
    Target(
        "Exact, 4,000 points, the six held-out shapes, over dense SciPy",
        [HELD],
        {MEAN: 1, WORST: 3},
    ),
    Target("Exact, 4,000 and 16,000 points, all shapes, over 0357146", EXACT, {MEAN: 1}),
    Target("2,000 × 2,000 matrices, over dense SciPy", [MATRIX], {WORST: 2}),
    Target(
        "100,000 points at ε = 0.1, five families, over 0357146", [LARGE], {MEAN: 1.25, WORST: 3}
    ),
    Target(
        "Their memory, over ours at 10,000 points (10× is linear)",
        [MEMORY],
        {WORST: 15},
        memory_ratio,
    ),
    Target("100,000 × 100,000 with a million pairs, over sparse SciPy", [PAIRS], {WORST: 2}),
    Target("20,000 a side on the sphere within 0.001°, over the plane", [SPHERE], {WORST: 3}),
    Target("Order 2 on a line, 4,000 a side, over order 1", [ORDER_2], {WORST: 15}),
    Target("100 points, and 5,000 small frames, over 0357146", [SMALL, FRAMES], {WORST: 1.5}),
]
OTHERS = {
    "Exact, 4,000 points, over dense SciPy": Group("shapes", SHAPES, 4000, "dense"),
    "Exact, 100 points, over dense SciPy": replace(SMALL, against="dense"),
    "ε = 0.1, 1,000 points, over dense SciPy": Group("families", FAMILIES, 1000, "dense", EPS),
    "Exact, 4,000 points, over sparse POT": Group("families", FAMILIES, 4000, "sparse_pot"),
    "ε = 0.1, 16,000 points, over Hera at ε = 0.1": Group(
        "families", ["diagrams"], 16_000, "hera", EPS
    ),
    "Exact, 100,000 points, over order 1": Group("costs", ["detections-squared"], 100_000, US),
    "Exact, 100,000 points, over our time at 10,000": Group(
        "growth", ["line", "dimension-0"], 100_000, US
    ),
}
"""The comparisons that have no target."""


def schedule(words: Sequence[str], seeds: int) -> Schedule:
    """List the cells that these words of `--only` select, in the order of measuring.

    Those with a target come first, and one seed is finished before the next.
    """
    kept, cells = _selected(words), Schedule()
    for groups, seed in product([TARGETED, [*OTHERS.values()]], range(seeds)):
        for group in groups:
            for case in group.cases:
                if {group.part, case, str(group.n)} <= kept:
                    ours, base = group.cells(case, seed)
                    cells.setdefault(ours)
                    cells.setdefault(base, None if group.against == US else (ours, group.floor))
    if not cells:
        raise ValueError(f"--only {' '.join(words)} leaves nothing to run")
    return cells


def _selected(words: Sequence[str]) -> set[str]:
    """Return the parts of the benchmark, the inputs and the sizes that `words` select.

    If `words` names no part, all parts are selected, and likewise for inputs and sizes.
    """
    groups = [*TARGETED, *OTHERS.values()]
    parts = dict.fromkeys(group.part for group in groups)
    cases = dict.fromkeys(case for group in groups for case in group.cases)
    sizes = dict.fromkeys(map(str, sorted(group.n for group in groups)))
    known = parts | cases | sizes
    if unknown := [word for word in words if word not in known]:
        raise ValueError(f"--only does not know {unknown[0]!r}: choose from {', '.join(known)}")
    return {word for kind in (parts, cases, sizes) for word in kind.keys() & set(words) or kind}
