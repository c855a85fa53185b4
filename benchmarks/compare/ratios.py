"""Ratios of two measurements. A solver that was stopped gives an interval, not a number."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median

from benchmarks.compare.records import OUT_OF_TIME, Outcome


@dataclass(frozen=True)
class Ratio:
    """A ratio that is known to lie between `low` and `high`. By default nothing is known."""

    low: float = 0.0
    high: float = math.inf

    def __str__(self) -> str:
        if rounded(self.low) == rounded(self.high):
            return f"{rounded(self.high)}×"
        if self.low and self.high < math.inf:
            return f"{rounded(self.low)} to {rounded(self.high)}×"
        if self.high < math.inf:
            return f"< {rounded(self.high)}×"
        return f"> {rounded(self.low)}×" if self.low else "not measured"

    def is_within(self, least: float = 0, most: float = math.inf) -> bool | None:
        """Tell whether the true value is within these limits, or return `None` if unknown."""
        if self.low > most or self.high < least:
            return False
        return True if least <= self.low and self.high <= most else None


Measure = Callable[[Outcome, Outcome], Ratio]
VERDICTS = {True: "met", False: "missed", None: "undecided"}


def rounded(value: float) -> str:
    return f"{value:.2g}" if value < 10 else f"{value:,.0f}"


def combined(rule: Callable[[list[float]], float], parts: Sequence[Ratio]) -> Ratio:
    """Combine ratios by a non-decreasing function, such as a mean, applied to each end in turn."""
    return Ratio(rule([part.low for part in parts]), rule([part.high for part in parts]))


def median_ratio(measure: Measure, seeds: list[list[Outcome]], expected: int = 1) -> Ratio:
    """Return the median ratio over the seeds.

    If fewer than `expected` seeds ran, each missing one counts as an unknown ratio.
    """
    unknown = [Ratio()] * (expected - len(seeds))
    return combined(median, [measure(top, bottom) for top, bottom in seeds] + unknown)


def geometric_mean(values: list[float]) -> float:
    """Like `statistics.geometric_mean`, but accepts 0, the lower end of an unknown ratio."""
    return math.pow(math.prod(values), 1 / len(values)) if all(values) else 0.0


def time_ratio(ours: Outcome, base: Outcome) -> Ratio:
    if not all(outcome.done or outcome.status == OUT_OF_TIME for outcome in (ours, base)):
        return Ratio()
    value = ours.seconds / base.seconds
    return Ratio(value if base.done else 0.0, value if ours.done else math.inf)


def memory_ratio(ours: Outcome, base: Outcome) -> Ratio:
    """The ratio of the two peaks of memory, not counting the interpreter and its imports."""
    more, less = (outcome.megabytes - outcome.import_megabytes for outcome in (ours, base))
    is_known = ours.done and base.done and min(more, less) > 0
    return Ratio(more / less, more / less) if is_known else Ratio()
