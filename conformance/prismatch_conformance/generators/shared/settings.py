"""Requests for the ops on the prism graph, made at random or recorded from the algorithm.

A *setting* consists of the distances, the penalties, a split tree, ω and θ. It is *wide* if its
costs in ticks may reach 2^53. A *state* is a setting with a matching. Changing the random choices
here changes the test vectors.
"""

import random
from collections.abc import Callable, Iterator, Sequence

from prismatch.invariants.referee import Referee
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import symmetric_phases
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.paths import Path
from prismatch.spread.decomposition import Decomposed
from prismatch_conformance.generators.shared.building import Generator, as_request, real_request
from prismatch_conformance.generators.shared.spaces import grid_points, manhattan
from prismatch_conformance.pipeline import Stages, grid_run
from prismatch_conformance.setting import (
    MAX_POINTS,
    is_wide_setting,
    read_matching,
    setting_of,
    setting_to_json,
)
from prismatch_io.formats.fields import Field, Json
from prismatch_proofs.brute_force.phases import random_matching
from prismatch_proofs.case import Case

Rows = Sequence[Sequence[int]]

WIDE_BITS = 127
"""The limit on the bit length of the costs in our wide requests.

The costs then fit signed 128-bit integers, even in the compressed search.
"""


def setting(reds: int, distances: Rows, penalties: Sequence[int], tree: Rows, **rest: int) -> Json:
    """A setting as a request. `rest` holds `omega` and `theta`."""
    return as_request(red_count=reds, distances=distances, penalties=penalties, tree=tree, **rest)


def of_case(case: Case, graph_of: Callable[[Case], PrismGraph] = Case.prism_graph) -> Json:
    """The setting of a `Case` from the checks of the paper, by default on its random split tree."""
    return setting_to_json(graph_of(case), case.theta)


def random_setting(rng: random.Random) -> Json:
    """A setting with Manhattan distances and dense groups, so that classes have several edges."""
    n, side, spread = rng.randint(4, 12), rng.choice((4, 16, 32, 64)), rng.choice((2, 3, 6))
    red_count = n // 2 + rng.randint(-1, 1)
    groups = grid_points(rng, rng.randint(2, 4), side)
    centres = [rng.choice(groups[:-1] if v < red_count else groups[1:]) for v in range(n)]
    points = [(x + rng.randrange(spread), y + rng.randrange(spread)) for x, y in centres]
    omega = rng.choice((1, 1, 2, 2, 3, 5))
    typical = 2 * side + (16 * side >> omega)
    penalties = [rng.randrange(typical // rng.choice((1, 1, 4))) for _ in points]
    tree, theta = grid_tree(points, rng), rng.choice((1, 2, 5, side))
    return setting(red_count, manhattan(points), penalties, tree, omega=omega, theta=theta)


def grid_tree(points: list[tuple[int, int]], rng: random.Random) -> list[list[int]]:
    """A split tree of randomly shifted grids, with cells of side 2^i at level i.

    Each cell is represented by a random member.
    """
    across, up = rng.randrange(16), rng.randrange(16)
    tree: list[list[int]] = []
    while not tree or len(set(tree[-1])) > 1:
        cells = [((x + across) >> len(tree), (y + up) >> len(tree)) for x, y in points]
        members = {cell: [v for v, own in enumerate(cells) if own == cell] for cell in cells}
        chosen = {cell: rng.choice(inside) for cell, inside in members.items()}
        tree.append([chosen[cell] for cell in cells])
    return tree


def random_state(rng: random.Random) -> Json:
    """A setting with a random matching that satisfies LSI and ACI, and is not perfect."""
    request = random_setting(rng)
    read = setting_of(request)
    edges = random_matching(Referee(read.definitions(), read.theta), rng)
    return request | {"matching": [list(edge) for edge in sorted(edges)]}


def searches(request: Json) -> Iterator[tuple[Json, Path]]:
    """Run our algorithm on a setting, and yield the state before each search and the path found.

    If the request has a `matching`, the run starts from it.
    """
    read = setting_of(request)
    matching = read.matching(read_matching(Field({"matching": []} | request), read))
    search = ExplicitSearch(matching) if matching.size else DualSearch(matching)
    while not matching.is_perfect:
        path = search.cheapest_path()
        yield request | {"matching": edges_of(matching.mate)}, path
        for phase in symmetric_phases(matching.graph, path):
            matching.augment(phase)
        search.update(path)


def edges_of(mate: Sequence[int | None]) -> list[list[int]]:
    return [[u, v] for u, v in enumerate(mate) if v is not None and u < v]


def states_of(request: Json) -> list[Json]:
    return [state for state, _ in searches(request)]


def late_state(rng: random.Random, make: Generator) -> Json:
    """A setting from `make`, with a matching from the second half of our run on it.

    A late matching is chosen because its classes hold more edges.
    """
    states = states_of(make(rng))
    return rng.choice(states[len(states) // 2 :])


def settings_of_run(stages: Stages, every_guess: bool = False) -> Iterator[Json]:
    """Yield a setting for each subproblem of at most `MAX_POINTS` points.

    It has the middle guess for θ. With `every_guess`, there is a setting for each guess.
    """
    guesses = stages.guesses
    for points, graph in stages.subproblems:
        if len(points) <= MAX_POINTS:
            for theta in guesses if every_guess else [guesses[len(guesses) // 2]]:
                yield _capped(stages, graph, theta)


def states_of_run(stages: Stages) -> Iterator[Json]:
    """For each of `settings_of_run`, the states before its first, middle and last search."""
    for request in settings_of_run(stages):
        states = states_of(request)
        yield from (states[index] for index in sorted({0, len(states) // 2, len(states) - 1}))


def real_setting(rng: random.Random, most: int = MAX_POINTS) -> Json:
    """The setting of the largest subproblem of a random instance of at most `most` points.

    The setting is never wide.
    """
    return real_request(rng, lambda stages: [_largest_cluster(stages, rng)], is_wide_setting, most)


def wide_setting(rng: random.Random) -> Json:
    """A setting from a random instance, with ε so small that the setting is wide."""
    while True:
        request = grid_setting(rng, rng.randint(8, 40), rng.choice((1e-5, 1e-7, 1e-9)))
        read = setting_of(request)
        if read.is_wide() and read.path_bound() * (read.problem.size + 1) < 2**WIDE_BITS:
            return request


def grid_setting(rng: random.Random, n: int, eps: float) -> Json:
    return _largest_cluster(grid_run(rng, n, eps), rng)


def _largest_cluster(stages: Stages, rng: random.Random) -> Json:
    return _capped(stages, stages.largest_graph, rng.choice(stages.guesses))


def _capped(stages: Stages, graph: PrismGraph, theta: int) -> Json:
    """The setting of `graph`, with its penalties capped at L, the radius bound of §6.2.

    L exceeds twice the optimum, so no answer within 1 + ε pays a penalty of L or more.
    """
    return setting_to_json(graph, theta, cap=stages.all(Decomposed)[0].bound)
