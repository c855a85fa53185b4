"""Generate requests for the ops of §3: `split_distance`, `locality`, `min_net_cost` and `trace`.

Each request holds a *setting*: the distances, the penalties, a split tree, ω and θ.
"""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

from prismatch_conformance.generators.shared import dual_settings, hard_settings, settings
from prismatch_conformance.generators.shared.building import Requests, exposing, make_op, seeded
from prismatch_conformance.generators.shared.dual_branches import branches
from prismatch_conformance.generators.shared.dual_settings import busy_class
from prismatch_conformance.generators.shared.settings import of_case
from prismatch_conformance.generators.shared.smaller import simpler_settings
from prismatch_conformance.judges import Judge
from prismatch_conformance.judges.prism import Locality, MinNetCost, SplitDistances, Trace
from prismatch_conformance.op import Op
from prismatch_conformance.setting import is_wide_setting, setting_of
from prismatch_proofs.case import Case
from prismatch_proofs.generators.dual_cases import beyond_the_lists
from prismatch_proofs.generators.shared_class import dyadic_graph, shared_class
from prismatch_proofs.generators.tied_cases import through_a_class, tight_cycle

Fixed = Callable[[], Requests]
"""A function that makes the requests of a data file."""

_OMEGA_LIMIT = "Refusing or lowering an omega of the size that Lemma 3 needs with our constant."
_DUAL = "Going wrong in the dual search where"
_THETA_TYPES = {"theta-uint16": 30, "theta-int32": 49, "theta-float32": 48, "theta-int64": 100}
"""For each number type that is too narrow for θ, the bit length of a θ that it cannot hold."""

MISTAKES = {
    "own-representatives": "Representing a cluster by its first point, not by the given one.",
    "shallow-descendants": "Taking the refined descendants omega - 1 levels down.",
    "deep-descendants": "Taking the refined descendants omega + 1 levels down.",
    "margin-at-zero": "Adding the margin between points at one location.",
    "true-distance": "Measuring between the points, not between the representatives.",
    "half-margin": "A margin of 2^(level - omega + 1): one cluster's diameter, not two.",
    "rounded-margin": "Rounding a margin below 1 down to 0.",
    "no-ticks": "Giving lengths where ticks are asked for.",
    "unordered-ends": "Merging the class that is red in U with the class that is red in V.",
    "ancestor-only": "Classing edges by their least common ancestor alone.",
    "equal-cost": "Classing edges by their split-tree distance.",
    "single-edges": "Giving each matched edge its own class, so that no unmatched edge is local.",
    "merged-layers": "Putting an edge and its mirror image into one class.",
    "links-in-classes": "Giving a class to a matched link edge.",
    "key-uint16": "Packing the key of a class into 16 bits.",
    "theta-not-in-ticks": "Adding theta, a length, to costs that are in ticks.",
    "theta-on-links": "Adding theta to link edges.",
    "single-penalty": "Charging a link edge one penalty, not two.",
    "local-by-clusters": "Calling an edge from U to V local though an end is not in the class.",
    "no-theta-at-zero": "Leaving theta off a non-local edge of length 0.",
    "links-are-final": "Never leading a path through a matched link edge.",
    "mirror-not-forced": "Searching afresh after a path in one layer, not taking its mirror image.",
    "not-reflected": "Going on from a link by any cheapest route, not by the mirror image of the "
    "way there.",
    "no-conversion": "Leaving an unmatched local edge in the path, where Lemma 16 puts three "
    "edges.",
    "most-edges": "Not taking the fewest edges among the cheapest paths, so that a path is not "
    "compact.",
    "zero-cycle": "Letting a path go round a cycle of net cost 0.",
    "always-half": "Lowering a new pair's duals by theta/2 each, where they must fall to those of "
    "its class.",
    "dual-search/trees-meet": f"{_DUAL} two trees meet by a local edge.",
    "dual-search/class-in-tree": f"{_DUAL} a pair joins a class that lies in another tree.",
    "dual-search/long-run": f"{_DUAL} a run of local edges has to be cut.",
    "dual-search/outbidding": f"{_DUAL} a class loses its pairs and gets new ones.",
    "dual-search/far-camps": f"{_DUAL} a tight edge leads beyond a point's nearest.",
    "int16": "Holding ticks in 16 bits.",
    "uint32": "Holding ticks in unsigned 32-bit integers.",
    "int32": "Holding ticks in signed 32-bit integers.",
    "int64": "Holding ticks from 2^63 on in 64 bits.",
    "float32": "Holding ticks in single precision.",
    "float64": "Holding ticks from 2^53 on in doubles.",
    "fifteen-digits": "Rounding a double to 15 digits, which loses a last bit.",
    "size-limit": "Making room for fewer than 200 points.",
    "path-limit": "Giving up on a path after a fixed number of edges.",
    **dict.fromkeys(["omega-limit", "omega-above-30", "omega-above-31"], _OMEGA_LIMIT),
    **dict.fromkeys(_THETA_TYPES, "Holding theta in fewer bits than the costs."),
}


def _real(mistake: str, n: int, eps: float, seed: int = 0) -> Requests:
    make = partial(settings.grid_setting, n=n, eps=eps)
    return seeded(f"{mistake}/real-{n}-eps-{eps}", make, seed)


def _close(mistake: str, bits: int, *seeds: int) -> Requests:
    return seeded(f"{mistake}/{bits}-bits", partial(hard_settings.close_call, bits=bits), *seeds)


def _dyadic(key: str, make: Callable[[Random], Case], *seeds: int) -> Requests:
    """Settings from cases of the checks, on the split tree of grid cells that they assume."""
    return seeded(key, lambda rng: of_case(make(rng), dyadic_graph), *seeds)


def _narrow_ticks() -> Requests:
    return {
        **_real("int16", 16, 1.0),
        **_real("int16", 24, 0.5),
        **_real("uint32", 24, 0.1),
        **_real("int32", 24, 0.01),
        **_real("int32", 10, 0.001),
        **_close("float32", 30, 1, 2),
        **_close("fifteen-digits", 50, 3, 5, 6),
        **_close("float64", 55, 5, 8),
        **_close("float64", 110, 1),
        **_real("int64", 16, 1e-9),
    }


def _large_omega() -> Requests:
    return {
        f"omega-limit/omega-{omega}-seed-0": hard_settings.deep_classes(Random(0), omega)
        for omega in (26, 30, 70)
    }


def _large_theta() -> Requests:
    return {
        f"{mistake}/{bits}-bits-seed-0": hard_settings.large_theta(Random(0), bits)
        for mistake, bits in _THETA_TYPES.items()
    }


def _distance_requests() -> Requests:
    return {
        **_narrow_ticks(),
        **_large_omega(),
        "omega-above-30/omega-31-seed-0": hard_settings.finest_classes(Random(0), 31),
        "size-limit/grid-seed-0": hard_settings.small_grid(Random(0)),
    }


def _locality_requests() -> Requests:
    return {
        **_large_omega(),
        # At ω = 45 a correct port's distances may overflow 64 bits, but this op computes none.
        "omega-above-31/omega-45-seed-0": hard_settings.finest_classes(Random(0), 45),
        "size-limit/grid-seed-0": hard_settings.small_grid(Random(0)),
        "key-uint16/52-points-seed-0": hard_settings.colliding_keys(Random(0)),
        **_real("ancestor-only", 10, 0.001, seed=5),
        **_real("ancestor-only", 24, 0.1),
        **_dyadic("single-edges/shared-class", shared_class, 0, 1),
    }


def _net_cost_requests() -> Requests:
    return {
        **_narrow_ticks(),
        **_large_omega(),
        "omega-above-30/omega-31-seed-0": hard_settings.finest_classes(Random(0), 31),
        **_large_theta(),
        "size-limit/grid-seed-0": hard_settings.small_grid(Random(0)),
        "path-limit/chain-200-seed-0": hard_settings.long_chain(Random(0), 200),
        **_dyadic("single-edges/shared-class", shared_class, 2, 3, 5),
    }


def _trace_requests() -> Requests:
    return {
        **_narrow_ticks(),
        **_large_omega(),
        **_large_theta(),
        "path-limit/chain-70-seed-0": hard_settings.long_chain(Random(0), 70),
        **_real("size-limit", 200, 0.5),
        **seeded("not-reflected/forks", hard_settings.forks, 0, 1, 2),
        **seeded("mirror-not-forced/forks", hard_settings.forks, 3, 4),
        **_dyadic("no-conversion/shared-class", shared_class, 2, 3, 5, 6, 7, 9),
        **_dyadic("most-edges/through-a-class", through_a_class, 0, 2, 5),
        **_dyadic("zero-cycle/tight-cycle", tight_cycle, 0),
    }


def _dual_requests() -> Requests:
    """Requests for the branches of the dual search that random requests seldom reach."""
    meetings = [16, 38, 68, 79, 92, 136, 139, 173, 174, 178]
    meetings += [263, 278, 404, 406, 444, 445, 468, 500, 509, 598]
    long_runs = 0, 13, 21, 30, 31, 55, 87, 107, 128, 130, 199, 248, 258, 293, 305, 335, 336
    return {
        **seeded("always-half/uneven-class", dual_settings.uneven_class, *range(16)),
        **seeded("dual-search/trees-meet", busy_class, *meetings),
        **seeded("dual-search/class-in-tree", dual_settings.class_in_a_tree, *range(7, 19)),
        **seeded("dual-search/long-run", busy_class, *long_runs),
        **seeded("dual-search/outbidding", dual_settings.outbidding, 0, 9),
        **seeded("dual-search/far-camps", lambda rng: of_case(beyond_the_lists(rng)), 0, 4),
    }


_SEEDS: dict[type[Judge], dict[str, tuple[int, ...]]] = {
    SplitDistances: {
        "own-representatives": (0, 2),
        "shallow-descendants": (4, 5),
        "deep-descendants": (6, 9),
        "margin-at-zero": (16, 17),
        "true-distance": (7, 10),
        "half-margin": (1, 3),
        "rounded-margin": (29, 37),
        "no-ticks": (8, 14),
    },
    Locality: {
        "unordered-ends": (679, 1097),
        "ancestor-only": (11, 16),
        "equal-cost": (30, 40),
        "single-edges": (24, 27),
        "merged-layers": (0, 3),
        "links-in-classes": (1, 2),
        "shallow-descendants": (45, 94),
        "deep-descendants": (50, 65),
    },
    MinNetCost: {
        "theta-not-in-ticks": (0, 3),
        "theta-on-links": (1, 2),
        "single-penalty": (5, 6),
        "local-by-clusters": (10, 11),
        "no-theta-at-zero": (4, 16),
        "links-are-final": (8, 9),
        "single-edges": (325, 445),
        "ancestor-only": (121, 129, 496, 507),
    },
    Trace: {
        "theta-not-in-ticks": (0, 1),
        "theta-on-links": (6, 9),
        "single-penalty": (2, 3),
        "local-by-clusters": (11, 27),
        "no-theta-at-zero": (18, 32),
        "links-are-final": (7, 8),
        "mirror-not-forced": (4, 17),
        "ancestor-only": (1379, 1904),
    },
}
"""For each op and mistake, the seeds from which `fuzz` makes requests that expose the mistake."""


def _on_settings(judge: type[Judge], part: str, requests: Fixed, **others: Any) -> Op:
    """Build an op whose request is a setting. `others` are further arguments of `make_op`."""
    defaults: dict[str, Any] = {
        "fuzz": settings.random_setting,
        "simpler": partial(simpler_settings, read=setting_of),
        "real": settings.real_setting,
        "wide": settings.wide_setting,
        "of_run": settings.settings_of_run,
        "is_wide": is_wide_setting,
    }
    fields = defaults | others
    files = fields.pop("other_files", {})
    files["stages.json"] = partial(exposing, fields["fuzz"], _SEEDS[judge])
    return make_op(judge, part, mistakes=MISTAKES, requests=requests, other_files=files, **fields)


def _on_matchings(judge: type[Judge], part: str, requests: Fixed) -> Op:
    """Build an op whose request is a setting and a matching.

    For each setting in `requests()`, the matching is the one that our run has before its last
    search.
    """
    return _on_settings(
        judge,
        part,
        lambda: {key: settings.states_of(request)[-1] for key, request in requests().items()},
        fuzz=settings.random_state,
        simpler=partial(simpler_settings, read=judge),
        real=partial(settings.late_state, make=settings.real_setting),
        wide=partial(settings.late_state, make=settings.wide_setting),
        of_run=settings.states_of_run,
    )


SPLIT_DISTANCE = _on_settings(SplitDistances, "§3.2 split-tree distance", _distance_requests)
LOCALITY = _on_matchings(Locality, "§3.3 locality", _locality_requests)
MIN_NET_COST = _on_matchings(MinNetCost, "§3.3 net cost", _net_cost_requests)
TRACE = _on_settings(
    Trace,
    "§3.4 augmenting loop",
    _trace_requests,
    other_files={"dual_search.json": _dual_requests},
    real=partial(settings.real_setting, most=80),
    of_run=partial(settings.settings_of_run, every_guess=True),
    hard=dual_settings.class_setting,
    branches=branches,
)
