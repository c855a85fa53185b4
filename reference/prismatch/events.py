"""How the algorithms report what they do.

Each method emits typed events to one observer. Invariant checks, progress bars and counters are all
observers, which keeps their code out of the algorithm's. An event may refer to live state: read it
during the call, and do not change it.
"""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Event:
    """The base class of events. Each subclass is defined beside the code that emits it."""


@dataclass(frozen=True)
class Progress(Event):
    """An estimate, between 0 and 1 and never falling, of how much of the work is done."""

    fraction: float
    activity: str


Observer = Callable[[Event], None]


def ignore(event: Event) -> None:
    """An observer that does nothing."""


def broadcast(*observers: Observer) -> Observer:
    """One observer that passes each event to all of these, in order."""

    def observe(event: Event) -> None:
        for observer in observers:
            observer(event)

    return observe
