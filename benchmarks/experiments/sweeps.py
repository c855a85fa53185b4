"""The experiments on ω, θ, repetitions and the work of the searches. Each yields raw records."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from random import Random

from benchmarks.experiments.pipeline import EPS, Pipeline, Record, generate, omega_of, with_omega
from prismatch.compressed.search import CompressedSearch
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import Search, SearchType
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch_oracle.families import FAMILIES

TREES = 2
OMEGAS = (2, 3, 4, 5, 6, 7, 8, 10)
SHARES = (0.0, *(4.0**k for k in range(-6, 2)))
"""The values of nθ/W to try, where W is the prism's optimum.

Unlike θ itself, this ratio is comparable between inputs.
"""

SEARCHES: dict[str, SearchType] = {
    "compressed": CompressedSearch,
    "dual": DualSearch,
    "explicit": ExplicitSearch,
}


def by_omega(name: str, n: int, omegas: Iterable[int] = OMEGAS) -> Iterator[Record]:
    """Yield the error for each ω, on the same split trees. An ω of `None` is the default ω."""
    pipeline = Pipeline(generate(name, n))
    for seed in range(TREES):
        ours = pipeline.repetition(Random(seed))
        about = {"n": n, "paper": omega_of(ours), "empty": pipeline.error([])}
        for omega in (*omegas, None):
            run = pipeline.run(with_omega(ours, omega) if omega else ours, pipeline.right_guess)
            yield {**about, "omega": omega, "error": run.error}


def by_theta(name: str, n: int) -> Iterator[Record]:
    """Yield the error and the total path length for each θ."""
    pipeline = Pipeline(generate(name, n))
    for seed in range(TREES):
        repetition = pipeline.repetition(Random(seed))
        for share in SHARES:
            theta = round(Fraction(share) * pipeline.prism_optimum / n)
            run = pipeline.run(repetition, theta)
            yield {"n": n, "share": share, "theta": theta, **run.record()}


def _repetition(pipeline: Pipeline, seed: int) -> Record:
    """Make two runs of one repetition: with the guess for θ that Lemma 4 needs, and the smallest.

    A whole repetition tries every guess, so its answer is at least as good as both.
    """
    repetition = pipeline.repetition(Random(seed))
    return {
        "n": pipeline.n,
        "eps": pipeline.algorithm.eps,
        "clusters": len(repetition),
        "guesses": len(pipeline.guesses),
        "budget": pipeline.algorithm.step_budget(pipeline.n),
        "right": pipeline.run(repetition, pipeline.right_guess).record(),
        "least": pipeline.run(repetition, pipeline.guesses[0]).record(),
    }


def repeated(name: str, n: int, count: int) -> list[Record]:
    """Make `count` repetitions on one instance."""
    pipeline = Pipeline(generate(name, n))
    return [_repetition(pipeline, seed) for seed in range(count)]


def once_each(n: int, count: int, eps: float = EPS) -> Iterator[Record]:
    """Make one repetition on each of `count` instances of every family."""
    for family in FAMILIES:
        for seed in range(count):
            yield _repetition(Pipeline(generate(family, n, seed), eps), seed)


def by_size(name: str, search: str, sizes: Iterable[int]) -> Iterator[Record]:
    """For each size, yield the search's operations per edge of the paths that it finds.

    The operations that first build its data structure are not counted.
    """
    built: list[tuple[Search, int]] = []

    def build(matching: PrismMatching) -> Search:
        structure = SEARCHES[search](matching)
        built.append((structure, structure.operations))
        return structure

    for n in sizes:
        built.clear()
        pipeline = Pipeline(generate(name, n))
        repetition = pipeline.repetition(Random(0))
        run = pipeline.run(repetition, pipeline.right_guess, build)
        work = sum(structure.operations - first for structure, first in built) / run.path_edges
        yield {
            "n": n,
            "search": search,
            "omega": omega_of(repetition),
            "work": work,
            **run.record(),
        }
