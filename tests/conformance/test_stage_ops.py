"""The stage ops: their vectors, their judges, and their refusal of bad requests."""

import copy
import json
import random

import pytest

from prismatch import InputError, InvariantViolation
from prismatch.invariants.referee import Referee
from prismatch.prism.augmenting import Augmented, match_prism
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch_conformance.generators import tree_matching
from prismatch_conformance.generators.shared import settings
from prismatch_conformance.judges.warm_referee import WarmReferee
from prismatch_conformance.ops import all_ops
from prismatch_conformance.pipeline import grid_run
from prismatch_conformance.setting import setting_of, setting_to_json
from prismatch_conformance.vector import load_vectors
from prismatch_io.formats.fields import MAX_WIDE, Field, written
from prismatch_oracle import WrongAnswer
from tests.conformance import stage_port

OPS = all_ops()
NAMES = [name for name, op in OPS.items() if "stages.json" in op.vectors]
DUAL = {"always-half", "dual-search"}  # test_dual_search_ports.py has these
VECTORS = [v for v in load_vectors() if v.op in NAMES and DUAL.isdisjoint(v.tags)]
GARBAGE = [None, True, "1.0", -(2**60), 0.5, float("nan"), float("inf"), {}, [[[None]]]]
each_op = pytest.mark.parametrize("name", NAMES)

# Red points at 0 and 1, blue ones at 4 and 5. All four pairs are in one class, at 4 + 2^4.
LINE = {
    "red_count": 2,
    "distances": [[0, 1, 4, 5], [1, 0, 3, 4], [4, 3, 0, 1], [5, 4, 1, 0]],
    "penalties": [50, 50, 50, 50],
    "tree": [[0, 1, 2, 3], [0, 0, 2, 2], [0, 0, 2, 2], [0, 0, 0, 0]],
    "omega": 1,
    "theta": 3,
    "matching": [[0, 2], [4, 6]],
}
TREE = {"parents": [None, 0, 0], "weights": [0, 2, 3], "red": [[1, 9]], "blue": [[2, 9], [0, 1]]}


def judge(name, request, reply):
    OPS[name].judge(request, OPS[name].expect(request), reply)


def corrupted(value):
    """Copies of a JSON value with one part, or the whole, replaced by garbage."""
    yield from GARBAGE
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value))[-1:]:
            for part in corrupted(value[key]):
                changed = copy.copy(value)
                changed[key] = part
                yield changed


def test_each_op_has_vectors_with_ids_of_their_own():
    assert len({vector.id for vector in VECTORS}) == len(VECTORS) >= 16 * len(NAMES)


def is_wide(name, request):
    if name != "tree_matching":
        return setting_of(request).is_wide()
    lengths = request["weights"] + [p for _, p in request["red"] + request["blue"]]
    return max(map(int, lengths)) > 2**32


def second_reply(vector):
    """The short port would take many minutes over a trace of 200 points: use Bellman-Ford."""
    if not vector.id.startswith("trace/size-limit"):
        return stage_port.reply(vector.op, vector.request)
    setting, events = setting_of(vector.request), []
    match_prism(setting.graph(), setting.theta, ExplicitSearch, observer=events.append)
    return {"paths": [list(event.path) for event in events if isinstance(event, Augmented)]}


def marked(vector):
    is_large = "size-limit" in vector.tags or "path-limit" in vector.tags
    is_slow = is_large or ("forks" in vector.id and vector.id[-1] != "0")
    return pytest.param(vector, id=vector.id, marks=[pytest.mark.long] * is_slow)


def test_only_the_optional_vectors_are_wide():
    for vector in VECTORS:
        assert is_wide(vector.op, vector.request) == vector.optional, vector.id
        assert written([vector.request, vector.expected]) == [vector.request, vector.expected]


@pytest.mark.parametrize("vector", [marked(vector) for vector in VECTORS])
def test_a_vector_passes_two_right_ports_and_catches_its_mistake(vector):
    op, request = OPS[vector.op], vector.request
    op.judge(request, vector.expected, op.answer(request))
    op.judge(request, vector.expected, second_reply(vector))
    wrong = stage_port.reply(vector.op, request, bug=vector.id.split("/")[1])
    with pytest.raises(WrongAnswer):
        op.judge(request, vector.expected, wrong)


@pytest.mark.long
@pytest.mark.parametrize("ties", stage_port.TIE_RULES)
def test_the_built_traces_catch_their_mistakes_however_ties_are_broken(ties):
    op = OPS["trace"]
    for vector in op.vectors["trace.json"]():
        with pytest.raises(WrongAnswer):
            judge(
                "trace",
                vector.request,
                stage_port.reply("trace", vector.request, vector.tags[1], ties),
            )
        if "size-limit" not in vector.tags:
            judge("trace", vector.request, stage_port.reply("trace", vector.request, ties=ties))


def test_pairs_read_off_the_slope_list_pass():
    for vector in VECTORS:
        if "equal-slopes" in vector.tags:
            judge(vector.op, vector.request, stage_port.by_slopes(vector.request))


@each_op
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(s, marks=pytest.mark.long) for s in range(1, 9))]
)
def test_fresh_requests_are_real_or_wide_and_our_answer_passes(name, seed):
    op = OPS[name]
    for make, wide in (op.real, False), (op.wide, True):
        request = json.loads(json.dumps(make(random.Random(seed))))
        assert is_wide(name, request) == wide
        reply = op.answer(request)
        assert written(reply) == reply
        judge(name, request, reply)


@each_op
def test_a_wide_request_shrinks(name):
    request = next(v.request for v in VECTORS if v.op == name and v.optional)
    candidates = list(OPS[name].simpler(request))
    assert candidates == written(candidates) != []
    judge(name, candidates[-1], OPS[name].answer(candidates[-1]))


@each_op
def test_the_requests_of_a_run_are_valid_and_within_the_limits(name, monkeypatch):
    op, stages = OPS[name], grid_run(random.Random(0), 8, 0.5)
    requests = list(op.of_run(stages))
    counts = {"tree_matching": 2, "split_distance": 1, "trace": len(stages.guesses)}
    assert len(requests) == counts.get(name, 3)
    for request in requests:
        judge(name, request, op.answer(request))
    monkeypatch.setattr(settings, "MAX_POINTS", 7)
    monkeypatch.setattr(tree_matching, "MAX_NODES", 14)
    assert not list(op.of_run(stages))


def test_a_setting_is_written_as_it_was_read_but_for_the_cap():
    request = {key: LINE[key] for key in LINE.keys() - {"matching"}} | {"theta": str(2**80 + 1)}
    setting = setting_of(request)
    assert setting_to_json(setting.graph(), setting.theta) == request
    assert setting_to_json(setting.graph(), 1, cap=7)["penalties"] == [7] * 4


def test_an_integer_may_be_a_decimal_string_and_no_other():
    for value in 0, -7, 2**53 + 1, -MAX_WIDE, MAX_WIDE:
        assert Field(str(value)).integer(-MAX_WIDE, MAX_WIDE) == value
    for value in "", "+1", " 1", "1\n", "1e3", "1_0", "\u0663", "9" * 5000, 2.0**53, str(2**4096):
        with pytest.raises(InputError):
            Field(value).integer(-MAX_WIDE, MAX_WIDE)
    with pytest.raises(InputError):
        Field(str(2**53)).integer()


def test_the_triangle_inequality_is_held_to_the_last_bit():
    rng = random.Random(0)
    for _ in range(200):
        a, b, excess = rng.getrandbits(70), rng.getrandbits(rng.randint(1, 70)), rng.randint(0, 1)
        rows, order = [[0, a, a + b + excess], [a, 0, b], [a + b + excess, b, 0]], [0, 1, 2]
        rng.shuffle(order)
        with pytest.raises(InputError, match="triangle" if excess else "'red_count' is missing"):
            setting_of({"distances": [[rows[u][v] for v in order] for u in order]})


def verdicts(referee, paths):
    blues = referee.definitions.blue_vertices
    try:
        yield from (referee.play(path if path[0] in blues else path[::-1]) for path in paths)
        referee.finish()
    except InvariantViolation as violation:
        yield violation.statement, violation.message


@pytest.mark.parametrize("count", [60, pytest.param(3000, marks=pytest.mark.long)])
def test_the_warm_referee_gives_the_verdicts_of_the_plain_one(count):
    rng = random.Random(count)
    for _ in range(count):
        request = OPS["trace"].fuzz(rng)
        bug = rng.choice(
            [None, "mirror-not-forced", "single-edges", "theta-on-links", "most-edges"]
        )
        paths = stage_port.reply("trace", request, bug, rng.choice([*stage_port.TIE_RULES]))[
            "paths"
        ]
        known = setting_of(request).definitions(), request["theta"]
        assert list(verdicts(WarmReferee(*known), paths)) == list(verdicts(Referee(*known), paths))


def test_the_warm_referee_finds_a_negative_cycle():
    referee = WarmReferee(setting_of(LINE).definitions(), LINE["theta"])
    referee.adopt([4, None, 6, None, 0, None, 2, None])
    with pytest.raises(InvariantViolation, match="ACI"):
        referee.check_alternating_cycles()


def test_values_worked_out_on_paper():
    assert OPS["split_distance"].expect(LINE) == {"ticks": [[20, 20], [20, 20]]}
    assert OPS["locality"].expect(LINE) == {"classes": [[[0, 2]], [[4, 6]]]}
    assert OPS["min_net_cost"].expect(LINE) == {"net_cost": 23}
    assert OPS["tree_matching"].answer(TREE) == {"cost": 6, "pairs": [[0, 0]]}


@each_op
def test_shrinking_keeps_requests_valid_and_ends_small(name):
    op = OPS[name]
    request = op.fuzz(random.Random(5))
    while candidates := list(op.simpler(request)):
        assert request not in candidates
        for candidate in candidates[::3]:
            judge(name, candidate, op.answer(candidate))
        request = candidates[0]
    assert len(request.get("tree", request.get("parents"))) == 1


@each_op
def test_garbage_is_a_wrong_answer(name):
    request = TREE if name == "tree_matching" else LINE
    for reply in [*corrupted(OPS[name].answer(request)), {"error": "no"}]:
        with pytest.raises(WrongAnswer):
            judge(name, request, reply)


@each_op
def test_garbage_in_a_request_is_bad_input(name):
    request = TREE if name == "tree_matching" else LINE
    if name in ("split_distance", "trace"):
        request = {key: value for key, value in LINE.items() if key != "matching"}
    for bad in corrupted(request):
        with pytest.raises(InputError):
            OPS[name].answer(bad)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"distances": [[0, 1], [2, 0]]}, "must equal column 0"),
        ({"distances": [[0, 1, 9], [1, 0, 1], [9, 1, 0]]}, r"\[0\]\[2\] breaks the triangle"),
        ({"distances": [[0]] * 201}, "not from 1 to 200"),
        ({"tree": LINE["tree"][:-1]}, "top level has two clusters"),
        ({"theta": str(2**4095)}, r"paths of 2\^4096"),
        ({"matching": [[0, 1]]}, "not an edge"),
        ({"matching": [[0, 6]]}, "not an edge"),
        ({"matching": [[0, 2], [0, 4]]}, "shares a vertex"),
        ({"matching": [[0, 2]]}, "LSI"),
        ({"matching": [[0, 4], [2, 6]]}, "ACI"),
        ({"matching": [[0, 2], [1, 3], [4, 6], [5, 7]]}, "perfect"),
    ],
)
def test_a_request_outside_the_hypotheses_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        OPS["min_net_cost"].answer(LINE | change)


def test_a_cycle_is_no_tree():
    with pytest.raises(InputError, match="cycle"):
        OPS["tree_matching"].expect(TREE | {"parents": [None, 2, 1]})


@pytest.mark.parametrize(
    ("name", "reply", "message"),
    [
        ("tree_matching", {"cost": 6, "pairs": [[0, 1]]}, "the pairs cost 11"),
        ("tree_matching", {"cost": 6, "pairs": [[0, 0], [0, 1]]}, "red point 0 .* two pairs"),
        ("tree_matching", {"cost": 6, "pairs": [[0, 2]]}, "blue point 2 does not exist"),
        ("split_distance", {"ticks": [[20, 20], [20, 19]]}, "points 1 and 3 at 20"),
        ("split_distance", {"ticks": [[20, 20]]}, "length 1, not 2"),
        ("locality", {"classes": [[[0, 2]]]}, r"edge \[4, 6\].*no class"),
        ("locality", {"classes": [[[0, 2]], [[4, 6]], [[2, 0]]]}, "too many"),
        ("min_net_cost", {"net_cost": 20}, "23 ticks, not 20"),
        ("trace", {"paths": [[0, 4]]}, "Lemma 8.*phase 1"),
        ("trace", {"paths": [[0, 2], [1, 3]]}, "Lemma 7.*phase 2.*vertices 0 and 2 .* 4 and 6"),
        ("trace", {"paths": [[0, 2], [4, 6]]}, "phase 2, the run left a vertex free"),
        ("trace", {"paths": [[0, 2], []]}, "augmenting path.*phase 2"),
        ("trace", {"paths": [[0, 2, 0, 2]]}, "simple path.*phase 1"),
        ("trace", {"paths": [[0, 2], [4, 6], [1, 3], [5, 7], [0, 4]]}, "phase 5"),
    ],
)
def test_a_wrong_answer_is_explained(name, reply, message):
    with pytest.raises(WrongAnswer, match=message):
        judge(name, TREE if name == "tree_matching" else LINE, reply)
