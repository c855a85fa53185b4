"""`--pairs`, Matrix Market files and `--most-pairs`, in `solve` and in `verify`."""

import gzip
import io
import json
import os
from math import inf
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from prismatch import InputError, Instance
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.costs import read_cost_file
from prismatch_io.formats.instance import pairs_from_json, pairs_to_json

OFFERS = "red,blue,cost\na,x,15\nb,w,14\nb,y,19\nc,w,17\nc,y,13\n"
BANNER = "%%MatrixMarket matrix "
GENERAL = BANNER + "coordinate real general\n"


@pytest.fixture
def listed(files):
    """The allowed pairs of a file, by id."""

    def read(content, **options):
        points, _ = read_cost_file(
            *files(content), TableOptions(**options), None, print, is_list=True
        )
        return {(red, blue): cost for red, blue, cost in pairs_to_json(points.instance)["pairs"]}

    return read


@pytest.mark.parametrize(
    "content",
    [
        "red,blue,cost\nAda,7,0\nBen,3,-1.5\n",
        "Ada,7,0\nBen,3,-1.5",
        "worker;job;price\r\nAda;7;0\r\n\r\nBen;3;-1,5\r\n;;\r\n",
        "cost, note, blue, red\n0, , 7, Ada\n-1.5, late, 3, Ben\n",
        '"","from","to","weight"\n"1","Ada",7,0\n"2","Ben",3,-1.5\n',
        '"Ada" 7 0\n"Ben" 3 -1.5\n',
        "# edges\nAda\t7.0\t0\n# more\nBen\t3.0\t-1.5\nBen\t7.0\tinf\n",
        " Ada  7 0\nBen 3 -1.5\n",
    ],
)
def test_a_list_is_read_in_any_dress(listed, content):
    assert listed(content) == {("Ada", 7): 0, ("Ben", 3): -1.5}


def test_ids_stay_as_they_are_written(listed):
    assert listed("007,1,1\n7,1,2\n") == {("007", 1): 1, ("7", 1): 2}
    assert listed("9,5,6,1.5\n", columns=("", "blue", "red", "cost")) == {(6, 5): 1.5}


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("form", ["array", "real", "integer", "pattern"])
def test_matrix_market_is_read_as_scipy_reads_it(listed, symmetry, form):
    base = np.random.default_rng(0).integers(-2, 3, (5, 5))
    matrix = {"general": base[:3], "symmetric": base + base.T}.get(symmetry, base - base.T)
    file, field = io.BytesIO(), None if form == "array" else form
    given = sparse.coo_array(matrix) if field else matrix
    scipy.io.mmwrite(file, given, "a comment", field, symmetry=symmetry)
    read = scipy.io.mmread(io.BytesIO(file.getvalue()))
    entries = read.todok().items() if field else np.ndenumerate(read)
    expected = {(r + 1, b + 1): c for (r, b), c in entries if r != b or "skew" not in symmetry}
    assert listed(gzip.compress(file.getvalue())) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (OFFERS + "\nb,y,inf\n", r"line 8: the pair \('b', 'y'\) has a cost on line 4"),
        (OFFERS + "d,y,NaN\n", "line 7, column 3: 'NaN' is not a number"),
        (OFFERS + "d,y,-inf\n", "line 7, column 3: '-inf' is not a valid cost"),
        (OFFERS + "d,,1\n", "line 7, column 2: the id is missing"),
        (OFFERS + "d,y\ne,y,1,2\n", "line 7, column 3: the row ends"),
        (OFFERS + "Total,all,78\n", "sums up the others"),
        ("red,blue,cost\n", "no pairs"),
        ("1,2,3,4\n5,6,7,8\n", "line 1: a list of pairs has three columns, not 4"),
        ("red,blue,cost,cost\na,b,1,2\n", "three columns"),
        (GENERAL + "2 2 2\n1 1 1\n1 1 2\n", r"line 4: the pair \(1, 1\) has a cost on line 3"),
        (BANNER + "coordinate pattern symmetric\n2 2 2\n1 2\n2 1\n", "line 4: .* on line 3"),
        (GENERAL + "2 2 1\n0 1 1\n", "line 3, column 1: '0' is not a row from 1 to 2"),
        (GENERAL + "2 3 1\n1 4 1\n", "column 2: '4' is not a column from 1 to 3"),
        (GENERAL + "2 2 1\n1 1 nan\n", "line 3, column 3"),
        (GENERAL + "2 2 2\n1 1 1\n", "line 2: this calls for 2 entries, but 1 follow"),
        (GENERAL + "2 2\n", "not the numbers of rows, columns and entries"),
        (GENERAL + "99999999999 1 0\n", "at most 10,000,000"),
        (GENERAL + "% no more\n", "ends before"),
        (BANNER + "array real symmetric\n2 3\n", "square"),
        (BANNER + "coordinate complex general\n1 1 0\n", "line 1: costs need the banner"),
        ('{"red": []}', "an array 'pairs'"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place(listed, content, message):
    with pytest.raises(InputError, match=message):
        listed(content)


def test_a_long_list_is_read_whole_where_its_text_stops_being_plain(listed):
    rows = [f"r{k % 997},{k},{k}.5\n" for k in range(12_000)]
    expected = {(f"r{k % 997}", k): k + 0.5 for k in range(12_000)}
    assert listed("".join(rows)) == expected
    rows[9000] = '\n"r27",9000,9000.5\n'
    assert listed("".join(rows)) == expected
    for row in 8000, 11_000:
        with pytest.raises(InputError, match=f"line {row + 1 + (row > 9000)}, column 3"):
            listed("".join([*rows[:row], "a,1,b\n", *rows[row:]]))


def test_an_id_is_one_point_in_blocks_of_numbers_and_of_text(listed):
    rows = "".join(f"{k % 9},{k},1\n" for k in range(12_000))
    assert list(listed(rows + "1 2,-1,1\n"))[-1] == ("1 2", -1)
    assert list(dict.fromkeys(red for red, _ in listed(rows + "a,0,1\n"))) == [*"012345678a"]


def test_every_output_names_the_ids(files, run):
    files(OFFERS.replace("a,", "=a,"))
    status, out, _ = run("solve", "--pairs", "a", "--penalty", "inf", "--output", "o.csv")
    assert (status, out.splitlines()[-3].split()) == (0, ["=a", "x", "15"])
    assert "matched,0,'=a,0,x,15.0" in Path("o.csv").read_text()
    result = json.loads(run("solve", "--pairs", "a", "--penalty", "inf", "--json").out)
    assert (result["cost"], result["blue_ids"]) == (42, ["x", "w", "y"])
    assert result["pairs_by_id"] == [["=a", "x"], ["b", "w"], ["c", "y"]]
    files("Ada,x,1\nBen,x,1\nCy,y,1\nCy,z,1\n")
    status, _, err = run("solve", "--pairs", "a", "--red-penalty", "inf", "--blue-penalty", 0)
    assert status == 2
    assert all(part in err for part in ("a, line ", "['Ada', 'Ben']", "['x']"))


@pytest.mark.parametrize("goal", ["--most-pairs", "--penalty 100"])
@pytest.mark.parametrize(
    ("option", "content"),
    [
        ("--costs", "-1,4\n-2,inf\ninf,inf\n"),
        ("--pairs", "a,x,-1\na,y,4\nb,x,-2\nc,x,inf\n"),
        ("--costs", GENERAL + "3 2 3\n1 1 -1\n1 2 4\n2 1 -2\n"),
    ],
)
def test_verify_accepts_our_answer_and_no_smaller_one(files, run, option, content, goal):
    words = option, *files(content), *goal.split()
    assert run("solve", *words, "--output", "s.json").status == 0
    result = json.loads(Path("s.json").read_text())
    assert result["pairs"] == [[0, 1], [1, 0]]
    assert result["cost"] == (2 if goal == "--most-pairs" else 102)
    status, out, err = run("verify", *words, "s.json", "--eps", 0)
    assert (status, out.split(":")[0], err) == (0, "accepted", "")
    for pairs, verdict in ([[0, 1], [1, 0]], "accepted"), ([[1, 0]], "wrong"), ([[2, 0]], "wrong"):
        Path("s.json").write_text(json.dumps({"pairs": pairs}))
        assert run("verify", *words, "s.json").out.startswith(verdict)


@pytest.mark.parametrize(
    ("solution", "status", "said"),
    [
        ({"pairs_by_id": [["c", "y"], ["a", "x"], ["b", "w"]]}, 0, "accepted"),
        ({"pairs_by_id": [["a", "w"]]}, 1, "['a', 'w'] is forbidden"),
        ({"pairs_by_id": [["b", "w"], ["c", "w"]]}, 1, "'w' is in two pairs"),
        ({"pairs_by_id": [["q", "w"]]}, 1, "no red point has the id 'q'"),
        ({"pairs_by_id": [["a"]]}, 1, "not a red id and a blue id"),
        ({"pairs_by_id": 3}, 1, "not a list"),
        ({"pairs_by_id": [["a", "x"]], "pairs": [[1, 1]]}, 1, "the same pairs"),
        ({"pairs": [], "red_ids": ["c", "b", "a"]}, 2, "other points"),
        ({"pairs": [[0, 0], [1, 1], [2, 2]]}, 0, "read as positions"),
    ],
)
def test_verify_judges_pairs_by_id(files, run, solution, status, said):
    files(OFFERS, json.dumps(solution))
    outcome = run("verify", "--pairs", "a", "--penalty", 99, "b")
    assert outcome.status == status
    assert said in outcome.out + outcome.err


@pytest.mark.parametrize(
    ("content", "command", "said"),
    [
        (OFFERS, "solve --costs a --penalty 1", "give --pairs"),
        ("0 0 1.5\n0 1 2\n1 1 3\n", "solve --costs a --penalty 1", "give --pairs"),
        ("1,1,5\n1,2,6\n2,1,7\n3,3,8\n", "solve --costs a --penalty 1", "give --pairs"),
        (GENERAL + "1 1 0\n", "solve a --penalty 1", "give --costs"),
        ('{"red": [], "blue": [], "pairs": []}', "dump a", "take --pairs"),
        (OFFERS, "solve --pairs a", "--pairs needs --penalty"),
        (OFFERS, "solve --pairs a --costs a", "does not go with"),
        (OFFERS, "solve --pairs a --most-pairs --penalty 1", "does not go with --most-pairs"),
        (OFFERS, "solve --pairs a --most-pairs --eps 1", "optimum"),
        (OFFERS, "solve --pairs a --most-pairs --plot p.svg", "no coordinates"),
        (OFFERS, "solve --pairs a --most-pairs --method paper", "triangle inequality"),
        (OFFERS, "solve --pairs a --most-pairs --by red", "--by does not go"),
        (OFFERS, "solve a --most-pairs", "give --within"),
        (OFFERS, "verify --costs a --pairs a b", "does not go with"),
        ("1,2\n", "verify --costs a --penalty 1 b", "an id of its own"),
    ],
)
def test_a_wrong_option_is_answered_with_the_right_one(files, run, content, command, said):
    files(content, '{"pairs_by_id": []}')
    assert said in run(*command.split()).err


@pytest.mark.parametrize("content", ["1,2,3\n4,5,6\n7,8,9\n", "0.5,2,3\n" * 5])
def test_a_plain_matrix_gets_no_note(files, run, content):
    assert run("solve", "--costs", *files(content), "--penalty", 1).err == ""


def test_an_instance_of_pairs_is_stored_with_its_penalties(files, run):
    instance = Instance.from_pairs(
        [("a", np.int64(7), 0), ("b", 3, 9)], {"b": 1, "a": inf, "c": 2}, 4
    )
    document = json.loads(json.dumps(pairs_to_json(instance)))
    assert pairs_from_json(document) == instance
    files()
    Path("i.json").write_text(json.dumps(document))
    assert json.loads(run("solve", "--pairs", "i.json", "--json").out)["cost"] == 7
    assert "take the place" in run("solve", "--pairs", "i.json", "--penalty", 1).err
    for change, message in [
        ({"version": 3}, "upgrade"),
        ({"red": "abc"}, "not an array of ids"),
        ({"red": ["a", "a", "c"]}, "not a new string"),
        ({"pairs": [["a", 7, True]]}, "not .red id, blue id, cost"),
        ({"pairs": [["a", 8, 1]]}, "not an id in blue"),
        ({"pairs": [["a", 7, 1]] * 2}, "pair 1 repeats pair 0"),
    ]:
        with pytest.raises(InputError, match=message):
            pairs_from_json(document | change)
    for unfit in Instance.from_pairs([((1, 2), 0, 0)], 0, 0), Instance([0], [0], 0, 0):
        with pytest.raises(InputError, match="only"):
            pairs_to_json(unfit)


def test_the_command_switches_off_the_backends_of_pot(run, monkeypatch):
    monkeypatch.delenv("POT_BACKEND_DISABLE_JAX", raising=False)
    run("--version")
    assert os.environ["POT_BACKEND_DISABLE_JAX"] == "1"
