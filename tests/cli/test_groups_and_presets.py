"""Several columns for --by, labels that could merge, MOTChallenge's preset, and stated units."""

import csv
import json
from pathlib import Path

import pytest

PEOPLE = "color,x,sex,site\nred,30,f,a\nred,40,m,a\nblue,40,f,a\nblue,31,m,a\n"


def names(outcome):
    assert outcome.status == 0, outcome.err
    return [group["group"] for group in json.loads(outcome.out)["groups"]]


@pytest.mark.parametrize(
    "by", ["--by sex --by site", "--by sex,site", "--by Site,SEX", "--by sex,site --by sex"]
)
def test_every_column_of_by_counts(files, run, by):
    options = "--within", 20, *by.split()
    out = run("solve", *files(PEOPLE), *options, "--json").out
    assert json.loads(out)["cost"] == 19
    Path("answer").write_text(out)
    assert run("verify", "a", "answer", *options).out.startswith("accepted")
    assert run("verify", "a", "answer", "--within", 20, "--by", "site").status == 2


def test_combinations_come_in_natural_order_and_never_collide(files, run):
    rows = 'u,v,x\n10,b,0\n2,b10,0\n2,b9,0\n"p,q",r,0\np,"q,r",0\n'
    asked = "gospa", *files(rows, rows.replace("10,b", "10.0,b")), "--cutoff", 1, "--by", "u,v"
    wanted = ["2,b9", "2,b10", "10,b", 'p,"q,r"', '"p,q",r']
    assert names(run(*asked, "--json", "--output", "o.csv")) == wanted
    saved = csv.DictReader(Path("o.csv").read_text().splitlines())
    assert [row["group"] for row in saved] == wanted


def test_a_name_may_hold_a_comma(files, run):
    asked = "solve", *files('color,x,u,v,"u,v"\nred,0,a,b,c\n'), "--within", 1, "--json"
    assert names(run(*asked, "--by", "u,v")) == ["c"]
    assert names(run(*asked, "--by", "u", "--by", "v")) == ["a,b"]
    assert names(run(*asked, "--by", "u,v", "--by", "v")) == ["c,b"]


def test_each_column_must_exist_and_be_filled(refusal):
    assert "no column 'age'" in refusal(PEOPLE, options="--within 1 --by sex,age")
    text = PEOPLE + "red,1,f,\n"
    assert "line 6, column 4" in refusal(text, options="--within 1 --by sex,site")


def frames(*labels):
    return "color,x,frame\n" + "".join(f'red,0,"{label}"\n' for label in labels)


@pytest.mark.parametrize("labels", [("1", "1,000"), ("2.5", "2,500"), ("-12", "-12,000")])
def test_a_comma_that_may_separate_thousands_merges_no_groups(files, run, refusal, labels):
    options = "--within 1 --by frame --json"
    message = refusal(frames(*labels), options=options)
    assert "line 3" in message
    assert "--decimal" in message
    asked = "solve", "a", *options.split(), "--decimal"
    assert names(run(*asked, "point")) == list(labels)
    assert names(run(*asked, "comma")) == [labels[0]]


@pytest.mark.parametrize(
    ("labels", "said"),
    [
        (("1", "NaN"), "line 3: 'NaN' may mark a missing value"),
        (("NA", "EU"), "line 2: 'NA' may mark a missing value"),
        (("1.1", "1.10"), "line 2: '1.1' and '1.10' are the same number"),
        (("10", "1E1", "07", "7"), "'10' and '1E1' are the same number"),
    ],
)
def test_a_doubtful_group_gets_one_note(files, run, labels, said):
    status, _, err = run("solve", *files(frames(*labels)), "--within", 1, "--by", "frame")
    assert (status, err.count("note:")) == (0, 1)
    assert said in err


@pytest.mark.parametrize(("label", "notes"), [("1.0", 0), ("1,000", 1)])
def test_two_files_may_spell_a_frame_differently(files, run, label, notes):
    paths = files("frame,x\n1,0\n", f'frame,x\n"{label}",0\n')
    outcome = run("solve", *paths, "--within", 1, "--by", "frame", "--json")
    assert (names(outcome), outcome.err.count("note:")) == (["1"], notes)


TRUTH = "1,1,10,10,4,8,1,1,1\n1,2,60,20,4,8,0,7,1\n2,1,12,10,4,8,1,1,1\n2,2,60,20,4,8,0,7,1\n"
TRACKS = "1,7,9,8,6,12,0.9,-1,-1,-1\n2,7,13,13,2,2,0,-1,-1,-1\n"


@pytest.mark.parametrize(
    ("tracks", "cost"),
    [
        (TRACKS, 0),
        (TRACKS.replace(",", " "), 0),
        (TRACKS.replace(",", ", ").replace("\n", "\r\n"), 0),
        ("1.0,7,13,14,4,8\n", 15),
        (TRACKS.replace(",", ";").replace(".", ","), 0),
        ("", 20),
    ],
)
def test_the_preset_compares_centres_and_ignores_marked_truth(files, run, tracks, cost):
    _, out, err = run("gospa", *files(TRUTH, tracks), "--preset", "mot", "--cutoff", 20, "--json")
    assert json.loads(out)["cost"] == cost
    assert "confidence is 0: 2" in err


@pytest.mark.parametrize("problem", ["--within 0.3", "--penalty 4"])
def test_solve_and_verify_take_the_preset(files, run, problem):
    options = "--preset", "mot", *problem.split()
    out = run("solve", *files("1,1,0.1,0,0.4,2\n", "1,1,0.4,0,0.4,2\n"), *options, "--json").out
    assert json.loads(out)["groups"][0]["pairs"] == [[0, 0]]
    Path("answer").write_text(out)
    assert run("verify", "a", "b", "answer", *options).out.startswith("accepted")


@pytest.mark.parametrize(
    ("contents", "options", "said"),
    [
        ((TRUTH,), "--within 1", "takes two files"),
        ((TRUTH, TRACKS), "", "give --penalty or --within"),
        ((TRUTH, TRACKS), "--within 1 --columns x,y", "--columns does not go with --preset"),
        ((TRUTH, TRACKS), "--within 1 --by id", "--by does not go with --preset"),
        ((TRUTH, TRACKS), "--within 1 --plot p.png", "--plot does not go with --preset"),
        ((TRUTH, "1,2,3,4\n"), "--within 1", "b, line 1, column 5"),
        ((TRUTH, "1,2,3,4,x,6\n"), "--within 1", "column 5 ('width'): 'x' is not a number"),
        ((TRUTH, "1.5,2,3,4,5,6\n"), "--within 1", "b, line 1: a row needs a whole frame"),
        ((TRUTH, "1,2,-inf,4,inf,6\n"), "--within 1", "a finite box"),
    ],
)
def test_what_the_preset_refuses(refusal, contents, options, said):
    assert said in refusal(*contents, options=f"--preset mot {options}")


def spots(unit):
    names = "LABEL,POSITION_X,POSITION_Y,FRAME\nLabel,X,Y,Frame\n"
    return names + f",{unit},{unit},\n" * bool(unit) + "ID1,1.5,2.5,0\n"


@pytest.mark.parametrize("by", ["", "--by FRAME"])
@pytest.mark.parametrize("units", [("(micron)", "(pixel)"), ("nm", "µm"), ("[inch]", "px")])
def test_units_that_differ_are_refused(refusal, units, by):
    message = refusal(*map(spots, units), options=f"--within 1 {by}")
    assert "a gives 'position_x' in the unit" in message


@pytest.mark.parametrize("units", [("(micron)", "(µm)"), ("px", "(Pixels)"), ("(pixel)", "")])
def test_units_that_agree_or_are_not_stated_are_read(files, run, units):
    out = run("solve", *files(*map(spots, units)), "--within", 1, "--json").out
    assert json.loads(out)["pairs"] == [[0, 0]]
