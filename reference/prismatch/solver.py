"""`solve`: check the options, and hand the instance to one of the two methods."""

import math
import random
from dataclasses import replace
from numbers import Integral

from prismatch.certified.checks import CertifiedChecks
from prismatch.certified.method import solve_certified
from prismatch.compressed.search import CompressedSearch
from prismatch.events import Observer, broadcast, ignore
from prismatch.invariants.observer import PaperChecks
from prismatch.ours.batched.algorithm import BatchedAlgorithm
from prismatch.ours.batched.search import BatchedSearch
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import SearchType
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.problem.axioms import TOLERANCE
from prismatch.problem.errors import InputError, InvariantViolation
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result
from prismatch.problem.surplus import huge_surplus, longest_bound, shifted, unshifted
from prismatch.problem.values import as_float, show
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.limits import MAX_POINTS, require_practical
from prismatch.theorem.progress import ProgressReporter

_SEARCH_TYPES: dict[str, SearchType] = {
    "dual": DualSearch,
    "explicit": ExplicitSearch,
    "compressed": CompressedSearch,
    "batched": BatchedSearch,
}

METHODS = ("certified", "paper")
SEARCHES = tuple(_SEARCH_TYPES)

MAX_PAPER_POINTS = MAX_POINTS

MOST_EXACT_POINTS, LARGE_EPS, PAPER_EPS = 5000, 0.01, 0.1

MAX_OMEGA = 10_000
"""The largest ω. It exceeds the height of any split tree, so a larger one changes nothing."""


def solve(
    instance: Instance,
    eps: float | None = None,
    seed: int = 0,
    method: str = "certified",
    check: bool = False,
    *,
    search: str = "dual",
    omega: int | None = None,
    observer: Observer | None = None,
    full: bool = False,
) -> Result:
    """Find a matching that costs at most 1 + `eps` times the optimum, and return it as a `Result`.

    - `instance`: the `Instance` to solve.
    - `eps`: a finite number, at least 0, and above 0 for the paper's method. By default the
      certified method finds the optimum of a cost matrix, a list of pairs or up to 5,000 points,
      and uses 0.01 for more points. The paper's method uses 0.1.
    - `seed`: a whole number. The same arguments give the same result. On another processor, NumPy's
      rounding may lead the certified method to another answer with the same guarantee.
    - `method`: `"certified"` is column generation, and takes any costs. `"paper"` is Theorem 1,
      which needs a metric and has a size limit.
    - `check`: verify every invariant along the way, also under `python -O`.
    - `search`: how the paper's method finds its augmenting paths. `"compressed"` is the paper's §5
      and `"explicit"` the definition in §3.4. `"dual"` and `"batched"` are ours.
    - `omega`: a whole number from 1 to 10,000 that replaces the default ω, and so voids Theorem 1's
      guarantee. The batched search takes none.
    - `observer`: a function that is called with every event. The public event is
      `prismatch.events.Progress`, with the fields `fraction` and `activity`.
    - `full`: make every repetition and try every guess for θ, as Theorem 1 is written. Otherwise
      the paper's method stops as soon as its duals prove the answer.

    If the sides differ in size, some points must stay unmatched, so every matching pays a constant.
    The certified method applies `eps` to the cost above that constant. The paper's method does so
    only if the penalties in that constant are far above the distances.

    Raises `InputError` for a bad option or an instance that the method cannot take,
    `InfeasibleError` if no matching covers all points of infinite penalty, `MetricError` if a
    callable metric fails, and `InvariantViolation` if a check fails.

    >>> solve(Instance([0, 3], [2.5, 6], 2, 2), method="paper", check=True).pairs
    [(1, 0)]
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an Instance, not {show(instance)}")
    eps = read_eps(default_eps(instance, method) if eps is None else eps, method)
    _check_options(seed, method, search, omega, full)
    if method == "paper" and not instance.is_metric:
        raise InputError(
            "the paper's method needs a metric, as its spanner, nets and split trees rest on the "
            "triangle inequality; these costs are not a metric: use the certified method"
        )
    instance.require_feasible()
    observer = ignore if observer is None else observer
    if check:
        checks = PaperChecks() if method == "paper" else CertifiedChecks(instance, eps)
        observer = broadcast(checks, observer)
    try:
        if method == "certified":
            return solve_certified(instance, eps, observer)
        rng, depth = random.Random(int(seed)), None if omega is None else int(omega)
        if observer is not ignore:
            observer = ProgressReporter(observer, len(instance.red) + len(instance.blue), full)
        kind = BatchedAlgorithm if search == "batched" else PaperAlgorithm
        return _by_paper(
            instance, kind(eps, rng, _SEARCH_TYPES[search], depth, observer, full=full)
        )
    except InvariantViolation as violation:
        violation.seed = seed
        raise


def default_eps(instance: Instance, method: str) -> float:
    """The ε that `solve` uses if the caller gives none."""
    if method == "paper":
        return PAPER_EPS
    is_large = len(instance.red) + len(instance.blue) > MOST_EXACT_POINTS
    return LARGE_EPS if is_large and not instance.is_table else 0.0


def tightest_default(eps: float | None, method: str) -> float:
    """`eps` if it is given. Otherwise 0 for the certified method, and 0.1 for the paper's."""
    if eps is not None:
        return eps
    return PAPER_EPS if method == "paper" else 0.0


def _by_paper(instance: Instance, algorithm: PaperAlgorithm) -> Result:
    shift = huge_surplus(instance, lambda: longest_bound(instance))
    solved, reds = shifted(instance, *shift) if shift else instance, len(instance.red)
    problem = finite_problem(solved)
    require_practical(problem, algorithm.search_type)
    pairs, duals, is_proved = algorithm.solve(problem)
    result = Result.of(solved, [(r, b - reds) for r, b in pairs], (duals[:reds], duals[reds:]))
    if result.cost == math.inf:  # with the default ω, `algorithm.solve` has already raised
        raise InputError("with this omega, no run matched every must-match point: leave omega out")
    # The proof was made in integers, and may not survive the rounding of its duals to floats.
    is_proved &= result.cost <= (1 + algorithm.eps) * (1 + TOLERANCE) * (result.lower_bound or 0.0)
    return replace(unshifted(instance, result, *shift) if shift else result, unproved=not is_proved)


def read_eps(eps: float, method: str) -> float:
    """ε as a float. Raises `InputError` if the method cannot work with it."""
    value = as_float(eps)
    if not 0 <= value < math.inf:
        raise InputError(f"eps must be a finite number, at least 0, not {show(eps)}")
    if value == 0 and method == "paper":
        raise InputError("the paper's method needs eps > 0; the certified method takes eps = 0")
    return value


def _check_options(
    seed: object, method: object, search: object, omega: object, full: object
) -> None:
    for name, value, known in ("method", method, METHODS), ("search", search, SEARCHES):
        if value not in known:
            raise InputError(f"unknown {name} {show(value)}: use {' or '.join(known)}")
    if not isinstance(seed, Integral):
        raise InputError(f"seed must be a whole number, not {show(seed)}")
    if omega is not None and not (isinstance(omega, Integral) and 1 <= int(omega) <= MAX_OMEGA):
        raise InputError(f"omega must be a whole number from 1 to {MAX_OMEGA}, not {show(omega)}")
    if full not in (False, True):
        raise InputError(f"full must be True or False, not {show(full)}")
    if search == "batched" and omega is not None:
        raise InputError("the batched search has no split tree, and so takes no omega")
    if method != "paper" and (omega is not None or full or search in ("compressed", "batched")):
        raise InputError(
            "full, search and omega are options of the paper's method: "
            "leave them out, or choose method paper with an eps above 0"
        )
