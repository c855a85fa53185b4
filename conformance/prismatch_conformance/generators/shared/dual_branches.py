"""Count which branches of the code of our dual search a request reaches."""

from collections import Counter

from prismatch.ours.dual_forest import IDLE, OUTER
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import make_perfect
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_conformance.setting import setting_of
from prismatch_io.formats.fields import Json
from prismatch_proofs.mechanisms.phases import PhaseMechanisms

BRANCHES = (
    *("direct_link", "unmatched_link", "matched_link", "path_without_link", "half_tick"),
    *("tree_grows", "grows_by_local_edge", "trees_meet_in_class", "edge_beyond_list"),
    *("class_of_several_edges", "run_cut", "pair_was_local", "first_of_class", "joins_class"),
    *("joins_unevenly", "joins_class_in_tree", "class_refilled"),
)
"""The names of the branches, which docs/dual-search.md explains."""


def branches(request: Json) -> dict[str, int]:
    """For each of the `BRANCHES` of the code, the number of searches that take it."""
    setting, mechanisms = setting_of(request), PhaseMechanisms()
    search = _CountingSearch(PrismMatching(setting.graph(), setting.theta))
    make_perfect(search.matching, search, None, mechanisms)
    return {name: mechanisms.counts[name] + search.counts[name] for name in BRANCHES}


class _CountingSearch(DualSearch):
    def __init__(self, matching: PrismMatching) -> None:
        super().__init__(matching)
        self.counts, self._taken = Counter[str](), set[str]()
        self._used: set[object] = set()  # the classes that have held a pair

    def _note(self, **conditions: bool) -> None:
        self._taken.update(name for name, holds in conditions.items() if holds)

    def update(self, path: Path) -> None:
        super().update(path)
        self.counts.update(self._taken)
        self._taken.clear()

    def _among_all_edges(self, v: int, before: int) -> tuple[int, int | None]:
        time, other = super()._among_all_edges(v, before)
        self._note(edge_beyond_list=other is not None)
        return time, other

    def _extend(self, outer: int, other: int) -> int | None:
        is_local = outer != other and self.matching.is_local(outer, other)
        if (mate := super()._extend(outer, other)) is None:
            self._note(trees_meet_in_class=is_local, half_tick=self.t % 2 == 1)
        else:
            self._note(tree_grows=True, grows_by_local_edge=is_local)
        return mate

    def _path(self, outer: int, other: int) -> Path:
        path = super()._path(outer, other)
        ends = [end for end in (outer, other) if self.rate[end] == OUTER]
        in_trees = {v for end in ends for v in self._up_from(end)}
        self._note(run_cut=not in_trees.issubset(map(self.matching.graph.point, path)))
        return path

    def _join_class(self, red: int, blue: int) -> None:
        key, excess, before = self.matching.class_of[red], self._excess(red, blue), self.dual(red)
        peers = list(self.classes.get(key, ()))
        super()._join_class(red, blue)
        if not excess:
            self._note(pair_was_local=True)
        elif not peers:
            self._note(first_of_class=True, class_refilled=key in self._used)
        else:
            self._note(joins_class=True, joins_unevenly=2 * (before - self.dual(red)) != excess)
            self._note(joins_class_in_tree=all(self.rate[peer] != IDLE for peer in peers))
        self._used.add(key)
