"""§3.4: the augmenting paths of a whole run, one for each phase, replayed by the referee."""

from prismatch import InvariantViolation
from prismatch.events import Event
from prismatch.invariants.duals import DualReferee
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import Augmented, RunFinished, Searching, make_perfect
from prismatch.prism.matching import PrismMatching
from prismatch_conformance.judges.shared.warm_referee import WarmReferee
from prismatch_conformance.op import Json
from prismatch_conformance.protocol.fields import MAX_WIDE, Field, reading_reply, written
from prismatch_conformance.protocol.requests import Setting, setting_of
from prismatch_oracle import WrongAnswer


def answer(request: Json) -> Json:
    setting, paths, duals = setting_of(request), list[list[int]](), list[list[int]]()
    search = DualSearch(PrismMatching(setting.graph(), setting.theta))

    def note(event: Event) -> None:
        if isinstance(event, Augmented):
            paths.append(list(event.path))
        elif isinstance(event, (Searching, RunFinished)) and paths:
            duals.append(search.duals())

    make_perfect(search.matching, search, None, note)
    return {"paths": paths, "duals": written(duals)}


def expect(request: Json) -> Json:
    """The number of phases. Nothing else is fixed, because tie-breaking changes the classes."""
    return {"phases": setting_of(request).problem.size}


def judge(request: Json, expected: Json, reply: Json) -> None:
    setting = setting_of(request)
    with reading_reply(reply) as field:
        paths = read_paths(field["paths"], setting)
        duals = _read_duals(field["duals"], setting) if "duals" in reply else None
    try:
        replay(setting, paths, duals)
    except InvariantViolation as violation:
        raise WrongAnswer(str(violation)) from violation


def read_paths(field: Field, setting: Setting) -> list[list[int]]:
    """Read lists of vertices. `replay` checks that they are paths."""
    return [path.integers(most=2 * setting.problem.size - 1) for path in field.entries()]


def _read_duals(field: Field, setting: Setting) -> list[list[int]]:
    n = setting.problem.size
    return [[y.integer(-MAX_WIDE, MAX_WIDE) for y in row.entries(n, n)] for row in field.entries()]


def replay(setting: Setting, paths: list[list[int]], duals: list[list[int]] | None = None) -> None:
    """Replay the paths, and raise `InvariantViolation` at the first phase that breaks a rule.

    A path may be listed from either end.
    """
    referee = WarmReferee(setting.definitions(), setting.theta)
    blues = set(referee.definitions.blue_vertices)
    shown = None if duals is None else _ShownDuals(referee, duals)
    for path in paths:
        net_cost = referee.play(path[::-1] if path and path[0] not in blues else path)
        if shown is not None:
            shown.follow(net_cost)
    referee.finish()
    if shown is not None and shown.rows:
        raise WrongAnswer(f"`duals` has {len(shown.rows)} more rows than the run has searches")


class _ShownDuals(DualReferee):
    """Checks a port's duals against the dual search's conditions at each symmetric matching."""

    def __init__(self, referee: WarmReferee, rows: list[list[int]]) -> None:
        super().__init__(referee.definitions, referee.theta, lambda: self.row)
        self.referee, self.rows = referee, rows[::-1]

    def follow(self, net_cost: int) -> None:
        self.mate, self.phase, self.t = self.referee.mate, self.referee.phase, net_cost
        if not self.is_symmetric:
            return
        if not self.rows:
            raise WrongAnswer(f"`duals` has no row for the search that ends in phase {self.phase}")
        self.row: list[int] = self.rows.pop()
        if self.check_duals() != net_cost or max(self.row) > net_cost:
            message = f"t is {net_cost}, but a dual is above it or a free point's is below it"
            raise self._violation("Lemma 8 (duals)", message, self.row)
