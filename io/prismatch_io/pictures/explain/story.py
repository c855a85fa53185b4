"""The steps of the page, which follow the paper's algorithm from the instance to the answer."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from functools import cached_property

from prismatch import Instance, Result
from prismatch.prism.theta import ThetaGuessed
from prismatch.problem.indexed import IndexedProblem
from prismatch.problem.surplus import huge_surplus, longest_bound, without_huge_surplus
from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.net import Snapped
from prismatch.spread.scaling import Scaled
from prismatch.theorem.algorithm import BestRunChosen
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.record import Run, SolveRecord
from prismatch_io.pictures.explain.cluster import ClusterStory
from prismatch_io.pictures.explain.labels import short_labels
from prismatch_io.pictures.explain.step import Listing, Step, counted, number, partition


@dataclass(frozen=True)
class Story:
    """The steps of one call of `solve`, from its `record` and its `result`."""

    instance: Instance
    names: list[str]
    record: SolveRecord
    result: Result
    eps: float
    omega: int | None

    def steps(self) -> Iterator[Step]:
        yield self._instance()
        if self._shift:
            yield self._surplus()
        yield self._estimate()
        # No run is chosen if the first estimate is already optimal.
        for chosen in self.record.all(BestRunChosen):
            for index, repetition in enumerate(self.record.repetitions):
                for run in repetition.runs:
                    if run.pairs is chosen.pairs:
                        yield from self._kept_run(index, run)
        yield self._answer()

    def _kept_run(self, repetition: int, run: Run) -> Iterator[Step]:
        """The steps of the run that gave the answer."""
        yield self._snapping()
        yield self._decomposition(repetition)
        yield self._theta(run)
        clusters = self.record.repetitions[repetition].decomposed.clusters
        for i, (points, part) in enumerate(zip(clusters, run.parts, strict=True), start=1):
            prefix = f"Part {i} of {len(clusters)} · " if len(clusters) > 1 else ""
            yield from ClusterStory(
                self._factor, part, points, self.names, prefix, self._given, bool(self._shift)
            ).steps()

    def _length(self, scaled: int) -> str:
        """Format a length of the scaled problem, converted back to the user's units."""
        return number(float(scaled / self._factor))

    @cached_property
    def _factor(self) -> Fraction:
        return self.record.stage(Scaled).scaled.factor

    @cached_property
    def _given(self) -> IndexedProblem[float]:
        """The user's distances and penalties, infinite ones included."""
        penalties = self.instance.red_penalty + self.instance.blue_penalty
        return replace(finite_problem(self.instance), penalties=penalties)

    @cached_property
    def _run_penalties(self) -> tuple[float, ...]:
        return tuple(finite_problem(without_huge_surplus(self.instance)).penalties)

    @cached_property
    def _shift(self) -> Fraction:
        """The amount subtracted from the larger side's penalties, or 0 if none is.

        This is done when the points that must stay unmatched would pay more than any pair costs.
        """
        pivot, rest = huge_surplus(self.instance, lambda: longest_bound(self.instance)) or (0, 0)
        return Fraction(pivot) - Fraction(rest)

    @cached_property
    def _constant(self) -> Fraction:
        """The amount by which shifting the penalties lowers the optimum."""
        fewer, more = sorted((self.instance.red_penalty, self.instance.blue_penalty), key=len)
        removed = sum(
            Fraction(penalty) if penalty < self._shift else self._shift for penalty in more
        )
        return removed - len(fewer) * self._shift

    def _instance(self) -> Step:
        reds, blues = len(self.instance.red), len(self.instance.blue)
        penalties = self._given.penalties
        text = [
            "A red and a blue point may be matched, at the cost of their distance. Each point "
            "that stays unmatched costs its penalty."
        ]
        if math.inf in penalties:
            stand_in = number(self._run_penalties[penalties.index(math.inf)])
            text.append(
                f"The run replaces an infinite penalty by {stand_in}, too much ever to pay."
            )
        table = [["Point", "Colour", "Penalty"]]
        for v, name in enumerate(self.names):
            table.append([name, "red" if v < reds else "blue", number(penalties[v])])
        table.append(["With no pairs", "", number(math.fsum(penalties))])
        labels = zip(self.names, short_labels(self.names), strict=True)
        rows = [[name, label] for name, label in labels if label != name]
        listings = [Listing("Shortened labels", [["Point", "Label"], *rows])] if rows else []
        title = f"{reds} red and {blues} blue"
        return Step("Instance", title, "§1", text, [], table=table, listings=listings)

    def _surplus(self) -> Step:
        surplus = len(self.instance.red) - len(self.instance.blue)
        more, fewer = ("red", "blue") if surplus > 0 else ("blue", "red")
        constant = number(float(self._constant))
        text = [
            f"At least {counted(abs(surplus), f'{more} point')} must stay unmatched, which costs "
            "more than any pair. That cost could hide the differences between matchings.",
            f"So the run subtracts {number(float(self._shift))} from each {more} penalty, stopping "
            f"at 0, and adds it to each {fewer} one. This lowers the optimum by {constant}.",
            "The prism uses the shifted penalties. The bounds and the answer use yours.",
        ]
        table = [["Point", "Your penalty", "In the run"]]
        for name, given, used in zip(
            self.names, self._given.penalties, self._run_penalties, strict=True
        ):
            table.append([name, number(given), number(used)])
        table.append(["Taken out of the optimum", "", constant])
        return Step("Reduce", "Shifting the penalties", "not in the paper", text, [], table=table)

    def _estimate(self) -> Step:
        estimate = self.record.stage(TreeEstimated).estimate
        low = number(float(estimate.lower_bound + self._constant), ROUND_FLOOR)
        high = number(float(estimate.optimum + self._constant), ROUND_CEILING)
        text = [
            "The metric is replaced by a tree that never shortens a distance, and the problem is "
            "solved exactly on that tree. The picture shows the tree's matching.",
            f"So the optimum of your instance lies between {low} and {high}.",
        ]
        checks = [
            "The spanner stretches no distance more than twice (§6.1)",
            "The tree shortens no distance, and its stretch is bounded (Lemmas 19, 20)",
            "The matching is optimal on the tree (Appendix A)",
        ]
        statement = "§6.1, Lemmas 19, 20"
        return Step("Reduce", "A first estimate", statement, text, checks, matching=estimate.pairs)

    def _snapping(self) -> Step:
        places = partition(list(range(len(self.names))), self.record.stage(Snapped).snapped.centre)
        exponent = self._factor.numerator.bit_length() - self._factor.denominator.bit_length()
        text = [
            f"Every length is multiplied by α = 2^{exponent} and rounded up. This page divides by "
            "α again, so all lengths are in the instance's units.",
            f"Points that almost coincide are merged, leaving {counted(len(places), 'location')}.",
        ]
        checks = [
            "Every distance and penalty is scaled and rounded up (§6.1)",
            "The centres form a net, and distances change little (Definition 21, Lemma 22)",
        ]
        merged = [place for place in places if len(place) > 1]
        return Step("Reduce", "Scaling and snapping", "§6.1, Lemma 22", text, checks, groups=merged)

    def _decomposition(self, repetition: int) -> Step:
        decomposed = self.record.repetitions[repetition].decomposed
        clusters, bound = decomposed.clusters, decomposed.bound
        text = [
            f"Random balls of radius below L = {self._length(bound)} cut the "
            "points into parts, which are solved separately. They seldom cut an optimal pair.",
            f"This is repetition {repetition + 1} of {len(self.record.repetitions)}, "
            "the one that gave the answer.",
        ]
        checks = ["The parts hold every point once, and their diameters are bounded (§6.2)"]
        title = f"The decomposition: {counted(len(clusters), 'part')}"
        return Step("Reduce", title, "§6.2, Lemma 25", text, checks, groups=clusters)

    def _theta(self, kept: Run) -> Step:
        guesses = ", ".join(map(self._length, self.record.stage(ThetaGuessed).guesses))
        theta = self._length(kept.theta)
        text = [
            "θ is a surcharge on non-local edges. A large one keeps paths short, and a small one "
            f"keeps the error small. Every repetition tries each of {guesses}.",
            f"The run that was kept has θ = {theta}. It is the first of the cheapest runs, so "
            "its θ need not be the guess that Lemma 4 relies on.",
        ]
        checks = ["The guesses cover the whole range of θ (Lemma 4)"]
        return Step("Reduce", "The guesses for θ", "§3.3, Lemma 4", text, checks)

    def _answer(self) -> Step:
        reds, distance = len(self.instance.red), self._given.distance
        pairs = [(red, reds + blue) for red, blue in self.result.pairs]
        alone = self.result.unmatched_red + [reds + blue for blue in self.result.unmatched_blue]
        names, cost = self.names, number(self.result.cost)
        table = [["Points", "Kind", "Cost"]]
        table += [
            [f"{names[r]} – {names[b]}", "distance", number(distance(r, b))] for r, b in pairs
        ]
        table += [[names[v], "penalty", number(self._given.penalties[v])] for v in alone]
        table.append(["Total", "", cost])
        chosen = self.record.all(BestRunChosen)
        checks = ["The answer is the cheapest run (Theorem 1)"] if chosen else []
        title, text = f"The answer costs {cost}", [self._guarantee()]
        found = chosen[0] if chosen else self.record.stage(TreeEstimated).estimate
        if sorted(pairs) != sorted(found.pairs):
            text.append(
                "After the shift was undone, some matched points were exchanged for unmatched "
                "ones with larger penalties, which lowered the cost."
            )
        return Step("Answer", title, "Theorem 1", text, checks, matching=pairs, table=table)

    def _guarantee(self) -> str:
        if not self.record.all(BestRunChosen):
            reason = "one side is empty"
            if self.record.stage(TreeEstimated).estimate.optimum == 0:
                reason = "it pays only what a surplus must" if self.result.cost else "it costs 0"
            return f"The tree's matching is optimal, as {reason}. No prism is needed."
        finished = sum(run.pairs is not None for run in self.record.runs)
        kept = f"This is the cheapest of {counted(finished, 'finished run')}."
        least = number(self.result.lower_bound or 0.0, ROUND_FLOOR)
        bound = f"The runs' duals show that no matching costs less than {least}"
        if not self.result.unproved:
            return (
                f"{kept} {bound}, so the answer is at most {100 * self.eps:g}% above the optimum."
            )
        promise = (
            f"With high probability it is at most {100 * min(self.eps, 1):g}% above the optimum."
            if self.omega is None
            else "Setting --omega voids the bound of Theorem 1."
        )
        return f"{kept} {bound}, which does not prove the factor 1 + ε. {promise}"
