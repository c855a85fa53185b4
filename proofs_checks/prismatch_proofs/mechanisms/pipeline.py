"""The mechanisms of §6 and of the guesses for θ, counted from the record of a solve."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction

from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import ThetaGuessed
from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.net import Snapped
from prismatch.spread.scaling import Scaled
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.brute_force.optima import exact_cost, oracle_pairs


def pipeline_mechanisms(record: SolveRecord) -> Counter[str]:
    """Count the mechanisms in the record of a full schedule, which may be unfinished.

    A mechanism is counted once for each solve, point, repetition or run, whichever its description
    in `MECHANISMS` speaks of. Counting calls the flow oracle twice, and so takes at least quadratic
    time.
    """
    counts: Counter[str] = Counter()
    for event in record.all(TreeEstimated):
        if event.estimate.optimum == 0:
            counts["estimate_of_zero"] += 1
        elif not (event.problem.reds and event.problem.blues):
            counts["one_colour"] += 1
    for snap in record.all(Snapped):
        moves = map(snap.problem.distance, range(snap.problem.size), snap.snapped.centre)
        counts["snapping_moves_point"] += sum(map(bool, moves))
    if record.repetitions:
        counts.update(_of_repetitions(record))
        counts.update(_of_runs(record))
    return +counts


def _of_repetitions(record: SolveRecord) -> Iterator[str]:
    """Yield the mechanisms that record a separated optimal pair or a miss of 1 + ε."""
    scaled = record.stage(Scaled)
    problem, optimal = scaled.problem, oracle_pairs(scaled.problem, scaled.estimate.pairs)
    allowed = (1 + Fraction(scaled.eps)) * exact_cost(problem, optimal)
    for repetition in record.repetitions:
        home = {v: i for i, cluster in enumerate(repetition.decomposed.clusters) for v in cluster}
        if any(home[red] != home[blue] for red, blue in optimal):
            yield "optimal_pair_cut"
        costs = [exact_cost(problem, run.pairs) for run in repetition.runs if run.pairs is not None]
        yield from ("run_misses" for cost in costs if cost > allowed)
        is_complete = len(repetition.runs) == len(record.stage(ThetaGuessed).guesses)
        if is_complete and all(cost > allowed for cost in costs):
            yield "repetition_misses"


def _of_runs(record: SolveRecord) -> Iterator[str]:
    snapped, guessed = record.stage(TreeEstimated, 1), record.stage(ThetaGuessed)
    optimum = exact_cost(snapped.problem, oracle_pairs(snapped.problem, snapped.estimate.pairs))
    least = guessed.eps * 2 * optimum / (6 * guessed.n)
    for run in record.runs:
        if run.theta < least:
            yield "theta_too_small"
        else:
            yield "theta_right" if run.theta <= 2 * least else "theta_too_large"
        if run.pairs is None:
            yield "budget_ends_run"
            continue
        if sum(bool(part.matching.pairs()) for part in run.parts) > 1:
            yield "several_clusters_with_pairs"
        if any(_merges_locations(part.matching) for part in run.parts):
            yield "refined_descendant_of_several_locations"


def _merges_locations(matching: PrismMatching) -> bool:
    """Whether an end of a matched pair shares its refined descendant with another location."""
    distance = matching.graph.distance
    rows = distance.tree.representatives
    ends: defaultdict[int, list[int]] = defaultdict(list)
    for pair in matching.pairs():
        if edge := matching.class_of[pair[0]]:
            ends[max(0, edge.level - distance.omega)] += edge.first, edge.second
    for level, refined in ends.items():
        sizes = Counter(cluster for cluster, _ in set(zip(rows[level], rows[0], strict=True)))
        if any(sizes[cluster] > 1 for cluster in refined):
            return True
    return False
