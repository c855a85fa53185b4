"""Judge the ops on the prism graph (§3): distances, classes, one search, and a whole run."""

from collections import defaultdict
from collections.abc import Iterable

from prismatch import InputError
from prismatch.events import Event
from prismatch.invariants.definitions import Definitions, Mates
from prismatch.invariants.duals import DualReferee
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import Augmented, RunFinished, Searching, make_perfect
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch_conformance.judges import Judge
from prismatch_conformance.judges.warm_referee import WarmReferee
from prismatch_conformance.setting import Setting, read_matching, read_state, setting_of
from prismatch_io.formats.fields import MAX_WIDE, Field, Json
from prismatch_oracle import WrongAnswer


class SplitDistances(Judge, op="split_distance"):
    """Judges the split-tree distances (§3.2), in ticks, from every red point to every blue one."""

    def __init__(self, request: Json) -> None:
        self.setting = setting_of(request)
        self.reds, self.blues = self.setting.problem.reds, self.setting.problem.blues

    def own_reply(self) -> Json:
        distance = self.setting.graph().distance
        return {"ticks": [[distance(red, blue) for blue in self.blues] for red in self.reds]}

    def expectation(self) -> Json:
        distance = self.setting.definitions().distance
        return {"ticks": [[distance[red][blue] for blue in self.blues] for red in self.reds]}

    def check(self, reply: Field, expected: Json) -> None:
        for red, row in enumerate(reply["ticks"].entries(len(self.reds), len(self.reds))):
            given = row.integers(len(self.blues), MAX_WIDE)
            for blue, ticks, right in zip(self.blues, given, expected["ticks"][red], strict=True):
                if ticks != int(right):
                    pair = f"points {red} and {blue}"
                    raise WrongAnswer(
                        f"§3.2 puts {pair} at {right} ticks, and the reply at {ticks}"
                    )


class Locality(Judge, op="locality"):
    """Judges the division of the matched geometric edges of both layers into classes (§3.3)."""

    def __init__(self, request: Json) -> None:
        self.setting = setting_of(request)
        self.mate = read_matching(Field(request), self.setting)

    def own_reply(self) -> Json:
        matching, classes = self.setting.matching(self.mate), defaultdict(list)
        for u, v in enumerate(self.mate):
            if v is not None and u < v and matching.class_of[u] is not None:
                classes[matching.graph.layer(u), matching.class_of[u]].append([u, v])
        return {"classes": list(classes.values())}

    def expectation(self) -> Json:
        return {"classes": _in_order(self.setting.definitions().classes(self.mate).values())}

    def check(self, reply: Field, expected: Json) -> None:
        """Compare the classes, ignoring the order of classes, of edges and of an edge's ends."""
        classes = reply["classes"].entries()
        given = _in_order([edge.integers(2) for edge in group.entries()] for group in classes)
        for members in expected["classes"]:
            if members not in given:
                found = next((group for group in given if members[0] in group), "no class")
                raise WrongAnswer(
                    f"by §3.3 the class of edge {members[0]} is {members}, "
                    f"and the reply puts it in {found!s:.200}"
                )
            given.remove(members)
        if given:
            raise WrongAnswer(f"the reply has a class too many: {given[0]!s:.200}")


def _in_order(classes: Iterable[Iterable[Iterable[int]]]) -> list[list[list[int]]]:
    return sorted(sorted(sorted(edge) for edge in members) for members in classes)


class MinNetCost(Judge, op="min_net_cost"):
    """Judges the least net cost, in ticks, of an augmenting path for a given matching (Lemma 8)."""

    def __init__(self, request: Json) -> None:
        self.setting = setting_of(request)
        self.referee = read_state(Field(request), self.setting, "Lemma 8")
        if None not in self.referee.mate:
            raise InputError("matching is perfect, so it has no augmenting path")

    def own_reply(self) -> Json:
        matching = self.setting.matching(self.referee.mate)
        return {"net_cost": matching.net_cost(ExplicitSearch(matching).cheapest_path())}

    def expectation(self) -> Json:
        return {"net_cost": self.referee.least_net_cost()}

    def check(self, reply: Field, expected: Json) -> None:
        given, least = reply["net_cost"].integer(-MAX_WIDE, MAX_WIDE), int(expected["net_cost"])
        if given != least:
            raise WrongAnswer(f"the minimum net cost (§3.3) is {least} ticks, not {given}")


class Trace(Judge, op="trace"):
    """Judges the augmenting paths of a whole run (§3.4), by replaying them phase by phase."""

    def __init__(self, request: Json) -> None:
        self.setting = setting_of(request)

    def own_reply(self) -> Json:
        paths, duals = list[list[int]](), list[list[int]]()
        search = DualSearch(PrismMatching(self.setting.graph(), self.setting.theta))

        def note(event: Event) -> None:
            if isinstance(event, Augmented):
                paths.append(list(event.path))
            elif isinstance(event, (Searching, RunFinished)) and paths:
                duals.append(search.duals())

        make_perfect(search.matching, search, None, note)
        return {"paths": paths, "duals": duals}

    def expectation(self) -> Json:
        """The number of phases, which is all that correct replies must have in common.

        Ports may break ties differently, which changes the classes and hence the later costs.
        """
        return {"phases": self.setting.problem.size}

    def check(self, reply: Field, expected: Json) -> None:
        paths = read_paths(reply["paths"], self.setting)
        duals = _read_duals(reply["duals"], self.setting) if "duals" in reply else None
        replay(self.setting, paths, duals)


def read_paths(field: Field, setting: Setting) -> list[list[int]]:
    """Read lists of vertices. `replay` checks that they are paths."""
    return [path.integers(most=2 * setting.problem.size - 1) for path in field.entries()]


def _read_duals(field: Field, setting: Setting) -> list[list[int]]:
    n = setting.problem.size
    return [[y.integer(-MAX_WIDE, MAX_WIDE) for y in row.entries(n, n)] for row in field.entries()]


def replay(setting: Setting, paths: list[list[int]], duals: list[list[int]] | None = None) -> Mates:
    """Replay the paths, and return the final matching. A path may be listed from either end.

    Raises `InvariantViolation` at the first phase that breaks a rule.
    """
    referee = WarmReferee(setting.definitions(), setting.theta)
    shown = None if duals is None else _ShownDuals(referee, duals)
    for path in paths:
        net_cost = referee.play(from_blue_end(referee.definitions, path))
        if shown is not None:
            shown.follow(net_cost)
    referee.finish()
    if shown is not None and shown.rows:
        raise WrongAnswer(f"`duals` has {len(shown.rows)} more rows than the run has searches")
    return referee.mate


def from_blue_end(definitions: Definitions, path: list[int]) -> list[int]:
    return path[::-1] if path and not definitions.is_blue(path[0]) else path


class _ShownDuals(DualReferee):
    """Checks a port's duals whenever both layers hold the same pairs (see docs/dual-search.md)."""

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
