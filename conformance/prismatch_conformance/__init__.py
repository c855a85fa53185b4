"""Test a port of the paper: the ops, the test vectors, and the runner that sends requests."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prismatch_conformance.api import assert_conforms, conform
    from prismatch_conformance.runner.reports import Report

__all__ = ["Report", "assert_conforms", "conform"]


def __getattr__(name: str) -> object:
    """Import the runner on first use, so that commands that do not need it start faster."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.api"), name)
