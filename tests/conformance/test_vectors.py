"""The shipped vectors: their form, their stability, and that they can be met and made again."""

import hashlib
import json
import math
from dataclasses import asdict, replace
from importlib.resources import files
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from prismatch import InputError
from prismatch_cli.main import main
from prismatch_conformance import generation as data_files
from prismatch_conformance.generators.solve import OP
from prismatch_conformance.generators.solve import vectors as generation
from prismatch_conformance.generators.solve.drawn import large_seeded_cases
from prismatch_conformance.generators.solve.traps import wide_field
from prismatch_conformance.generators.solve.vectors import MISTAKES, written
from prismatch_conformance.judges.solve import AboveBound
from prismatch_conformance.ops import all_ops
from prismatch_conformance.vector import load_vectors
from prismatch_oracle import Optimum, WrongAnswer

PACKAGE = files("prismatch_conformance")
SCHEMA = json.loads((PACKAGE / "schema.json").read_bytes())
VECTORS = load_vectors()
SOLVE = [vector for vector in VECTORS if vector.op == "solve"]
RELEASED = Path(__file__).with_name("released_vectors.txt")


def pin(vector):
    text = json.dumps([vector.op, vector.request], sort_keys=True)
    return f"{hashlib.sha256(text.encode()).hexdigest()[:12]} {vector.id}"


def test_a_released_id_keeps_its_request():
    released, current = set(RELEASED.read_text().splitlines()), set(map(pin, VECTORS))
    assert not released - current, "a changed request needs a new ID, and the old one stays"
    assert not current - released, "\n".join([f"add to {RELEASED}:", *sorted(current - released)])


def test_the_ops_know_their_wide_requests():
    ops = all_ops()
    assert not [v.id for v in VECTORS if not v.optional and ops[v.op].is_wide(v.request)]
    known = {v.op for v in VECTORS if "wide" in v.tags and ops[v.op].is_wide(v.request)}
    assert known == {op.name for op in ops.values() if op.wide}


def test_ids_and_solve_requests_are_unique():
    assert len({vector.id for vector in VECTORS}) == len(VECTORS)
    assert len({json.dumps(vector.request) for vector in SOLVE}) == len(SOLVE)


def test_every_kind_is_among_the_required_vectors():
    required = [vector for vector in SOLVE if not vector.optional]
    assert len(required) >= 200
    assert {tag for vector in required for tag in vector.tags} == {
        *MISTAKES.keys() - {"antipodes", "drowning", "underflow"},
        *("euclidean", "manhattan", "chebyshev", "haversine"),
        *("large", "must-match", "per-point", "duplicates"),
    }
    assert max(len(path.read_bytes()) for path in (PACKAGE / "data").iterdir()) < 450_000


def test_the_files_meet_the_schema():
    Draft202012Validator.check_schema(SCHEMA)
    assert {path.name for path in (PACKAGE / "data").iterdir()} == set(data_files.file_names())
    for name in data_files.file_names():
        Draft202012Validator(SCHEMA).validate(json.loads((PACKAGE / "data" / name).read_bytes()))


@pytest.mark.parametrize(
    "change",
    [
        {"id": "Has Spaces"},
        {"catches": ""},
        {"extra": 1},
        {"expected": {}},
        {"expected": {"optimum": -1}},
        {"expected": {"optimum": 1, "infeasible": True}},
        {"request": {}},
        {"op": "a_stage", "request": []},
        *(
            {"request": {"instance": SOLVE[0].request["instance"] | part}}
            for part in [{"metric": "l7"}, {"red": [1]}, {"red_penalty": ["Infinity"]}]
        ),
    ],
)
def test_the_schema_refuses(change):
    document = {"version": 1, "vectors": [asdict(SOLVE[0]) | change]}
    assert not Draft202012Validator(SCHEMA).is_valid(document)


@pytest.mark.parametrize("eps", [0.1, pytest.param(0, marks=pytest.mark.long)])
def test_the_certified_method_meets_every_solve_vector(eps):
    for vector in SOLVE:
        request = vector.request | {"eps": min(eps, vector.request.get("eps", eps))}
        try:
            OP.judge(request, vector.expected, OP.answer(request))
        except WrongAnswer as error:
            pytest.fail(f"{vector.id}: {error}")


def test_the_papers_method_fails_if_it_always_works_to_a_tenth():
    (vector,) = (v for v in SOLVE if v.id == "solve/fixed-eps/nearer-last" and not v.optional)
    OP.judge(vector.request, vector.expected, OP.answer(vector.request, method="paper"))
    loose = OP.answer(vector.request | {"eps": 0.1}, method="paper")
    with pytest.raises(AboveBound):
        OP.judge(vector.request, vector.expected, loose)


def test_an_answer_within_a_tenth_fails_a_real_vector_that_asks_for_more():
    (vector,) = (v for v in SOLVE if v.id == "solve/real-size/diagrams-200" and not v.optional)
    loose = {"pairs": OP.answer(vector.request)["pairs"][:-1]}
    OP.judge(vector.request | {"eps": 0.1}, vector.expected, loose)
    with pytest.raises(AboveBound):
        OP.judge(vector.request, vector.expected, loose)


def test_a_port_that_stops_at_5000_points_fails():
    (vector,) = (v for v in SOLVE if "size-limit" in v.tags and not v.optional)
    instance = vector.request["instance"]
    cut = {key: value if key == "metric" else value[:2500] for key, value in instance.items()}
    with pytest.raises(AboveBound):
        OP.judge(vector.request, vector.expected, {"pairs": OP.answer({"instance": cut})["pairs"]})


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("cycling/repeated-points", 8),
        ("zero-distance/two-exchanged", 0),
        ("infeasible/two-for-one", None),
        ("empty-side/two-pay", 5),
        ("cut-off-afterwards/two-by-two", 4.5),
        ("always-match/five-apart", 2),
        ("cycling/tenths", 0.5),
        ("drowning/magnitudes", 0.750000002),
    ],
)
def test_cases_that_broke_other_solvers(name, optimum):
    (vector,) = (vector for vector in SOLVE if vector.id == f"solve/{name}")
    assert vector.expected.get("optimum") == optimum


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=[pytest.mark.long] * ("large" in n)) for n in data_files.file_names()],
)
def test_regeneration_gives_the_same_bytes(name, monkeypatch):
    def checked(instance, oracle=generation.flow_optimum):
        """No optimum is so near a rounding boundary that another maths library could cross it."""
        optimum = oracle(instance)
        nearby = [optimum.cost + ulps * math.ulp(optimum.cost) for ulps in (-16, 16)]
        assert optimum.cost == 0 or len({f"{x:.{generation.DIGITS}g}" for x in nearby}) == 1
        return optimum

    monkeypatch.setattr(generation, "flow_optimum", checked)
    made = data_files.document(name)
    assert made.splitlines(True) == (PACKAGE / "data" / name).read_bytes().splitlines(True)


def test_regeneration_keeps_only_the_released_run_and_validates_it():
    (shipped,) = (v for v in VECTORS if v.id == "min_net_cost/single-edges/shared-class-seed-2")
    fresh = replace(shipped, request=shipped.request | {"matching": []}, expected={})
    assert data_files.with_run_of(fresh, shipped) == shipped
    other = replace(shipped, request=shipped.request | {"theta": 0}, expected={})
    assert data_files.with_run_of(fresh, other) == shipped
    one_layer = shipped.request | {"matching": shipped.request["matching"][:1]}
    with pytest.raises(InputError, match="matching"):
        data_files.with_run_of(fresh, replace(shipped, request=one_layer))


def test_the_large_requests_are_those_of_the_generator():
    shipped = {v.id: v.request["instance"] for v in SOLVE if "large" in v.tags}
    assert shipped == {case.id: case.instance() for case in (*large_seeded_cases(), wide_field())}


@pytest.mark.parametrize("cost", [1.000000001, math.inf])
def test_oracles_that_disagree_stop_the_generation(cost, monkeypatch):
    monkeypatch.setattr(generation, "brute_force_optimum", lambda _: Optimum(cost, []))
    with pytest.raises(WrongAnswer, match="disagree on solve/ties/x"):
        generation.to_vector(written("ties", "x", "0:1", "1:1"))


def test_the_generator_writes_its_files_or_says_why_not(tmp_path, monkeypatch, capsys):
    op = replace(OP, vectors={"a.json": lambda: SOLVE[:2]})
    monkeypatch.setattr(data_files, "all_ops", lambda: {"solve": op})
    data_files.main([str(tmp_path)])
    assert json.loads((tmp_path / "a.json").read_bytes())["vectors"] == [*map(asdict, SOLVE[:2])]
    (tmp_path / "b" / "a.json").mkdir(parents=True)
    for folder, complaint in ("absent", "is not a folder"), ("b", "cannot write"):
        with pytest.raises(SystemExit, match="2"):
            data_files.main([str(tmp_path / folder)])
        assert complaint in capsys.readouterr().err


def test_the_command_copies_everything_and_may_be_repeated(tmp_path, capsys):
    folder = tmp_path / "new" / "kit"
    names = ["schema.json", *(f"data/{name}" for name in sorted(data_files.file_names()))]
    names += sorted(f"schemas/{name}.json" for name in ("common", *all_ops()))
    for _ in range(2):
        assert main(["vectors", str(folder)]) == 0
        assert capsys.readouterr().out.splitlines() == [str(folder / name) for name in names]
    assert all((folder / name).read_bytes() == (PACKAGE / name).read_bytes() for name in names)


def test_the_command_replaces_a_different_file_only_by_force(tmp_path, capsys):
    (tmp_path / "data").mkdir()
    mine = tmp_path / "data" / "solve.json"
    mine.write_text("mine")
    assert main(["vectors", str(tmp_path)]) == 2
    assert "solve.json exists and differs" in capsys.readouterr().err
    assert (mine.read_text(), (tmp_path / "schema.json").exists()) == ("mine", False)
    assert main(["vectors", str(tmp_path), "--force"]) == 0
    assert mine.read_bytes() == (PACKAGE / "data" / "solve.json").read_bytes()


@pytest.mark.parametrize(
    ("folder", "complaint"),
    [("", "name is empty"), ("file", "cannot write to file"), (".", "not a regular file")],
)
def test_the_command_refuses_a_bad_folder(folder, complaint, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("file").touch()
    Path("schema.json").mkdir()
    assert main(["vectors", folder, "--force"]) == 2
    assert complaint in capsys.readouterr().err


def test_the_early_stop_is_judged_by_the_optimum_and_not_by_its_own_bound():
    (vector,) = (v for v in SOLVE if v.id == "solve/real-size/diagrams-200" and not v.optional)
    request, optimum = vector.request | {"eps": 0.1}, vector.expected["optimum"]
    proved = OP.answer(request, method="paper")
    zeros = {key: [0] * len(proved[key]) for key in ("red_duals", "blue_duals")}
    weak = zeros | {"lower_bound": 0, "unproved": True}
    for right in proved, proved | weak:
        OP.judge(request, vector.expected, right)
    with pytest.raises(AboveBound):
        OP.judge(request, vector.expected, weak | {"pairs": []})
    factor = 1.001 * optimum / proved["lower_bound"]
    raised = {key: [factor * y for y in proved[key]] for key in zeros}
    for claim, complaint in (raised, "dual"), ({"lower_bound": 1.001 * optimum}, "exceeds"):
        with pytest.raises(WrongAnswer, match=complaint):
            OP.judge(request, vector.expected, {"pairs": proved["pairs"]} | claim)
