"""Ground truth for ports: the ops of the line protocol, the test vectors, and the runner."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prismatch_conformance.api import assert_conforms, conform
    from prismatch_conformance.runner.reports import Report

__all__ = ["Report", "assert_conforms", "conform"]


def __getattr__(name: str) -> object:
    """The runner is imported on first use, so that the other commands start without it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.api"), name)
