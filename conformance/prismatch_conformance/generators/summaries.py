"""The op `summaries` (§5), with its random requests and its test vectors.

A request has a *setting* (the distances, the penalties, a split tree, ω and θ), a matching, and a
few *updates*, which are successive augmenting paths. Most settings are chosen so that subclusters
hold several points. Changing the random choices here changes the test vectors.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from prismatch import InputError
from prismatch_conformance.generators import prism
from prismatch_conformance.generators.shared import building, hard_settings, settings
from prismatch_conformance.generators.shared.building import Requests, as_request, make_op, seeded
from prismatch_conformance.generators.shared.settings import of_case, searches, setting
from prismatch_conformance.generators.shared.smaller import restricted, simpler_settings
from prismatch_conformance.generators.shared.spaces import line, times
from prismatch_conformance.judges.summaries import Summaries
from prismatch_conformance.pipeline import Stages
from prismatch_conformance.setting import (
    is_wide_setting,
    setting_of,
    setting_to_json,
)
from prismatch_io.formats.fields import Json
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import structure_cases
from prismatch_proofs.generators.shared_class import grid_tree
from prismatch_proofs.generators.structure_cases import at_the_default_omega, stepping_stones

Placed = Sequence[tuple[int, int]]
"""Points on a line, each as (position, penalty)."""

UPDATES = 3
REAL_POINTS = 40
"""The most points in a request that is recorded from the paper's algorithm.

Under the default ω, the summaries for one matching hold about n² weights of shortest paths. The
judge needs a separate search from each subcluster at which such paths start.
"""

_CASES = (
    structure_cases.stepping_stones,
    structure_cases.blurred_stones,
    structure_cases.regretted_penalties,
    structure_cases.throng,
)


def part_of_run(request: Json, count: int, skip: int = 0) -> Json:
    """Make a request from a setting and up to `count` consecutive updates of our run on it.

    The request starts after `skip` updates, or earlier if fewer than `count` would remain. If the
    setting has a `matching`, the run starts from it. That matching must not be perfect.
    """
    steps = list(islice(searches(request), skip + count))[-count:]
    return steps[0][0] | {"updates": [list(path) for _, path in steps]}


def _last(request: Json) -> Json:
    return part_of_run(request, UPDATES, skip=len(request["penalties"]))


def fuzz(rng: random.Random) -> Json:
    """A random request. At least half end with the run's last updates, whose paths are longest."""
    kind = rng.randrange(8)
    if kind < len(_CASES):
        request = of_case(_CASES[kind](rng))
    else:
        request = settings.random_state(rng) if kind < 6 else settings.random_setting(rng)
    n = len(request["penalties"])
    return part_of_run(request, UPDATES, skip=rng.choice((n, rng.randrange(n // 2 + 1))))


def _magnified(request: Json, bits: int) -> Json:
    """Multiply every length by about 2^bits, and add `bits` levels to the bottom of the tree.

    The low bits of the lengths are not all 0, so a port that rounds them gets wrong values.
    """
    factor, tree = 2**bits - 1, request["tree"]
    return request | as_request(
        distances=times(factor, request["distances"]),
        penalties=[p * factor + 2 * v + (p + 1) % 2 for v, p in enumerate(request["penalties"])],
        tree=tree[:1] * bits + tree,
        theta=request["theta"] * factor | 1,
    )


def _near_the_limit(rng: random.Random) -> Json:
    """A request whose lengths are as large as they can be without needing `--wide`."""
    request = of_case(replace(stepping_stones(rng), omega=4))
    bits = 54 - setting_of(request).path_bound().bit_length()
    while is_wide_setting(_magnified(request, bits)):
        bits -= 1
    return _last(_magnified(request, bits))


def wide(rng: random.Random) -> Json:
    return _last(_magnified(of_case(rng.choice(_CASES[:3])(rng)), rng.randint(54, 100)))


def real(rng: random.Random) -> Json:
    """A request from the largest subproblem of a random instance, with a random guess for θ."""

    def of_stages(stages: Stages) -> Iterator[Json]:
        yield _largest_cluster(stages, rng.choice(stages.guesses))

    request = building.real_request(rng, of_stages, is_wide_setting, REAL_POINTS)
    return part_of_run(request, UPDATES, skip=rng.randrange(len(request["penalties"])))


def of_run(stages: Stages) -> Iterator[Json]:
    """Yield requests for the first and last updates in the largest subproblem.

    Both use the middle guess for θ.
    """
    try:
        request = _largest_cluster(stages, stages.guesses[len(stages.guesses) // 2])
        first, last = (part_of_run(request, UPDATES, skip) for skip in (0, REAL_POINTS))
    except InputError:  # ε is so small that the tree has too many levels for a setting
        return
    yield from [first] if first == last else [first, last]


def _largest_cluster(stages: Stages, theta: int) -> Json:
    """The setting of the largest subproblem, cut down to at most `REAL_POINTS` points.

    The points kept are the first in the order of the split tree, so they lie close together.
    """
    request = setting_to_json(graph := stages.largest_graph, theta)
    in_order = sorted(range(graph.n), key=lambda v: [row[v] for row in reversed(request["tree"])])
    return restricted(request, sorted(in_order[:REAL_POINTS]))


def simpler(request: Json) -> Iterator[Json]:
    """Yield versions of the request with fewer updates, then fewer points, then smaller numbers."""
    history, updates = Summaries(request), request["updates"]
    for kept in range(len(updates)):
        yield request | {"updates": updates[:kept]}
        later = settings.edges_of(history.matchings[-1 - kept])
        yield request | {"matching": later, "updates": updates[len(updates) - kept :]}
    for smaller in simpler_settings(request | {"updates": []}, Summaries):
        is_perfect = len(smaller["matching"]) == len(smaller["penalties"])
        yield part_of_run(smaller, len(updates)) if updates and not is_perfect else smaller


_EXPOSED = {
    "stale-ancestor": ("Leaving out an ancestor of a changed leaf.", (30, 34)),
    "stale-mate": ("Not refreshing the leaf of a former mate inside the path.", (25, 36)),
    "stale-layer": ("Refreshing only the layer that the path lies in.", (2, 34)),
    "parents-first": ("Running Ascend on a cluster before its children.", (25, 30)),
    "stale-witness": ("Keeping a witness that has left its subcluster.", (69, 2)),
    "boundary-ignores-mate": ("Not parting boundary points by their mates' eta.", (52, 98)),
    "eta-too-coarse": ("Taking eta below the common ancestor, not its child.", (47, 64)),
    "xi-too-fine": ("Taking refined descendants a level too low.", (25, 36)),
    "boundary-stays": ("Keeping a pair boundary in the cluster where it meets.", (30, 34)),
    "first-witness": ("Taking the witnesses of a union from one of its parts.", (52, 47)),
    "bridge-by-dearest": ("Weighing a bridge into Y+ by the greatest penalty.", (55, 2)),
    "bridge-by-cheapest": ("Weighing a bridge into Y- by the least penalty.", (73, 24)),
    "matched-link-added": ("Adding the penalty of a matched link.", (25, 30)),
    "whole-link": ("Putting both penalties of a link into psi.", (30, 34)),
    "link-at-any-red": ("Crossing an unmatched link at a red vertex.", (34, 98)),
    "not-doubled": ("Not doubling a link-crossing value at the root.", (47, 62)),
    "direct-link-by-dearest": ("Pricing a direct link by the wrong witness.", (61, 12)),
    "one-instance": ("Asking the lower layer only if the upper has no path.", (73, 48)),
    "leaf-without-edges": ("Giving co-located vertices no edges.", (60, 5, 22)),
    "first-route": ("Keeping the first value found for a union, not the least.", (47, 55)),
    "settled-once": ("Never lowering a distance in H_A, as Dijkstra would.", (32, 42, 48)),
    "interior-not-expanded": ("Not following an interior edge into its child.", (36, 7)),
    "witness-ends-path": ("Ending at the witness after an interior edge.", (5, 71, 79)),
}
"""For each mistake, a description and the seeds from which `fuzz` makes requests that expose it."""

_MISTAKES = {mistake: catches for mistake, (catches, _) in _EXPOSED.items()} | {
    "no-conversion": "Leaving an unmatched local edge in the path (Lemma 16).",
    "class-twice": "Converting a shortest directed path that enters a class twice.",
    "narrow-integers": "Holding ticks in too few bits.",
    "narrow-penalties": "Holding the weight of a link in too few bits.",
    "float32": "Holding ticks in floats of single precision.",
    "omega-limit": "Working only for a small omega.",
    "omega-cap": "Lowering a large omega in a tree that is taller still.",
    "narrow-theta": prism.MISTAKES["theta-int32"],
    "rounded-witness": "Comparing penalties in too few bits when choosing a witness.",
    "rounded-union": "Comparing penalties in too few bits when merging subclusters.",
    "stale-psi": "Keeping psi where an update changes neither subclusters nor witnesses.",
    "path-limit": prism.MISTAKES["path-limit"],
    "size-limit": "Working only for few points, few subclusters, or small ones.",
    "degenerate": "Taking two colours, two levels or a free vertex for granted.",
    "beyond-doubles": "Holding ticks in doubles or in 64 bits.",
}


def _through_classes() -> Requests:
    """Requests whose path passes through a class."""
    # The path enters a class at the point at 0, and leaves at the one at 21, which is not its mate.
    near, far, source = [(0, 90), (1, 90)], [(20, 90), (21, 90)], (0, 90)
    lure = [(20, 90), (21, 1), source]
    twice = _on_a_line([(0, 9), (0, 9), (1, 9)], [(1, 1), (1, 9), (0, 9), (0, 9)], 3, 2, pairs=3)
    lines = {
        "no-conversion/to-a-free-red": _on_a_line([*near, (21, 90)], [*far, source], 2, pairs=2),
        "no-conversion/to-an-upper-link": _on_a_line(near, lure, 2, pairs=2),
        "no-conversion/to-a-lower-link": _on_a_line(lure, near, 2, pairs=2),
        "class-twice/free-cycle": twice,
    }
    requests = {key: part_of_run(request, 1) for key, request in lines.items()}
    for seed in range(12):  # the numbering decides which of two equally cheap paths a port finds
        rng = random.Random(seed)
        renumbered = restricted(twice, rng.sample(range(3), 3) + rng.sample(range(3, 7), 4))
        requests[f"class-twice/renumbered-{seed}"] = renumbered | {"updates": []}
    return requests


def _at_the_limits() -> Requests:
    pair = _on_a_line([(0, 2**50 - 1)], [(1, 2**50 - 3)], 2)
    stones = replace(stepping_stones(random.Random(1), stride=2**13, blur=1), eps=0.01)
    small = replace(stepping_stones(random.Random(2)), omega=34)
    together = [(0, 2**47 + 2**32 + excess) for excess in (2, 1, 4, 3)]
    apart = [(x, penalty) for x, (_, penalty) in enumerate(together)]
    chain = hard_settings.long_chain(random.Random(0), 70)
    return {
        **seeded("narrow-integers", _near_the_limit, 0, 1),
        **seeded("float32", _near_the_limit, 2, 3),
        "narrow-penalties/two-points": _last(pair),
        "omega-limit/the-papers": _last(of_case(at_the_default_omega(stones))),
        "omega-limit/omega-34": _last(of_case(small)),
        "omega-cap/omega-26": _last(hard_settings.deep_classes(random.Random(0), 26)),
        "omega-cap/omega-45": _last(hard_settings.deep_classes(random.Random(0), 45)),
        "narrow-theta/49-bits": _last(hard_settings.large_theta(random.Random(0), 49)),
        "rounded-witness/one-place": part_of_run(_on_a_line(together, together, 2), 1),
        "rounded-union/four-places": part_of_run(_on_a_line(apart, apart, 1), 1),
        **seeded("stale-psi", _dense_line, 3, 5),
        "path-limit/chain-70": part_of_run(chain, 1, skip=70),
        "size-limit/200-places": part_of_run(_many(side=15, places=200), 1, skip=12),
        "size-limit/200-points": part_of_run(_many(side=4, places=3), 12, skip=70),
        "degenerate/one-red": _last(_on_a_line([(0, 3)], [], 1)),
        "degenerate/blues-only": _last(_on_a_line([], [(0, 3), (5, 0), (5, 2)], 3)),
        "degenerate/one-place": _last(_on_a_line([(0, 1), (0, 2), (0, 9)], [(0, 0)], 5)),
        "degenerate/perfect": _on_a_line([(0, 9)], [(1, 9)], 3, pairs=1) | {"updates": []},
        **seeded("beyond-doubles", wide, 0, 1, 2),
    }


def _dense_line(rng: random.Random, n: int = 24) -> Json:
    """A request with all the updates of a run, on points so dense that subclusters are large.

    The penalties are distinct, so each witness is unique.
    """
    points = [(rng.randrange(32), penalty) for penalty in rng.sample(range(99, 199), n)]
    return part_of_run(_on_a_line(points[: n // 2], points[n // 2 :], 1), n)


def _on_a_line(reds: Placed, blues: Placed, omega: int, theta: int = 1, pairs: int = 0) -> Json:
    """A setting on a line, whose clusters at level i are consecutive intervals of length 2^i.

    The first `pairs` reds are matched to the first `pairs` blues.
    """
    at, penalties = zip(*reds, *blues, strict=True)
    tree = grid_tree([(x,) for x in at], max(at).bit_length()).representatives
    edges = [[v + i, v + len(reds) + i] for v in (0, len(at)) for i in range(pairs)]
    request = setting(len(reds), line(*at), penalties, tree, omega=omega, theta=theta)
    return request | {"matching": edges}


def _many(side: int, places: int) -> Json:
    """A setting of 200 points at `places` locations in a square, under the default ω."""
    rng = random.Random(places)
    spots = rng.sample([(x, y) for x in range(side) for y in range(side)], places)
    points = tuple(Point(spots[v % places], rng.randrange(99)) for v in range(200))
    return of_case(at_the_default_omega(Case(points[:97], points[97:], eps=0.1)))


def _requests() -> Requests:
    seeds = {mistake: seeds for mistake, (_, seeds) in _EXPOSED.items()}
    return building.exposing(fuzz, seeds) | _through_classes() | _at_the_limits()


OP = make_op(
    Summaries,
    "§5 data structure",
    fuzz,
    _MISTAKES,
    _requests,
    simpler=simpler,
    real=real,
    wide=wide,
    of_run=of_run,
    is_wide=is_wide_setting,
)
