"""The build runs the examples of §3, but never sees one of their checks fail."""

from dataclasses import replace

import pytest

from prismatch_proofs.generators.shared_class import dyadic_graph
from tools.book.examples import prism


def test_a_run_that_takes_other_paths_than_the_pages_tell_stops_the_build(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    monkeypatch.setattr(prism, "GRAPH", dyadic_graph(replace(prism.CASE, omega=9)))
    with pytest.raises(ValueError, match="no longer shows that the paths are x–a"):
        prism.phase.__wrapped__(1)
