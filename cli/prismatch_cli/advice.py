"""Recommend the batched search when the dual search is predicted to be slow."""

from prismatch.events import Event
from prismatch.prism.augmenting import RunStarted, Searching
from prismatch_cli.progress import note_above_bar

SLOW_PER_POINT = 800
"""A run is slow if it takes more operations per point than this. An easy one takes 150 to 700."""

SLOW_IN_ALL = 1_500_000
"""A run with fewer operations than this takes a few seconds at most, and needs no advice."""

WINDOW_PHASES, WINDOW_SHARE = 100, 0.01
"""An average of the work per phase covers at least this many phases and this share of them."""

ADVICE = (
    "the dual search is slow on this instance; --search batched, which is not the paper's "
    "search, may be much quicker and also proves its answer"
)


class SlowSearchAdvice:
    """An observer that predicts a run's total work from its latest phases.

    It advises at most once.
    """

    def __init__(self) -> None:
        self._is_given = False
        # The numbers of phases and of operations when the current average began.
        self._window_start: tuple[int, int] | None = None

    def __call__(self, event: Event) -> None:
        match event:
            case RunStarted():
                self._window_start = None
            # The first search builds the structures, so its work does not predict later ones.
            case Searching(matching, search) if matching.size and not self._is_given:
                n, phases = matching.graph.n, matching.size
                if self._window_start is None:
                    self._window_start = phases, search.operations
                earlier_phases, earlier_operations = self._window_start
                if phases - earlier_phases >= max(WINDOW_PHASES, WINDOW_SHARE * n):
                    operations = search.operations
                    per_phase = (operations - earlier_operations) / (phases - earlier_phases)
                    self._window_start = phases, operations
                    self._judge(operations + per_phase * (n - phases), n)

    def _judge(self, expected_operations: float, n: int) -> None:
        if expected_operations > max(SLOW_IN_ALL, SLOW_PER_POINT * n):
            self._is_given = True
            note_above_bar(ADVICE)
