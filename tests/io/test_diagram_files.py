"""`wasserstein` reads diagrams as their programs and spreadsheets write them."""

import csv
import json
import math
from pathlib import Path

import pytest

from tests.support import ROOT, data_file

NORMS = {-1: "chebyshev", 1: "manhattan", 2: "euclidean"}


@pytest.fixture
def distance(files, run):
    def measure(first, second="", options=""):
        status, out, err = run("wasserstein", *files(first, second), "--json", *options.split())
        assert status == 0, err
        return json.loads(out, parse_constant=pytest.fail)["cost"]

    return measure


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0 2.5\n4 6\n", ""),
        ("# birth and death of loops\r\n 0\t2.5  # first\r\n\r\n4 6", ""),
        ("0 2.5\n4 6\n".encode("utf-16"), ""),
        ("0,2.5\n4, 6\n", ""),
        ("0;2,5;\n;;\n4;6;\n", ""),
        ("0\t2,5\n4\t6\n", ""),
        ("1 0 2.5\n1 4 6\n", ""),
        ("1,0,2.5\n1,4,6\n", ""),
        ("0 2.5 0\n4 6 0\n", ""),
        ("11  1 0 2.5 \n11  1 4 6 \n", ""),
        ("0 0 inf\n1 0 2.5\n1 4 6\n", "--dimension 1"),
        ("0 2.5\n4 6\n", "--dimension 1"),
        ("# birth, death\n0 2.5\n# more\n4 6\n", ""),
        ("# birth death dim\n0 2.5 1.0\n4 6 1.0\n0 9 0.0\n", "--dimension 1"),
        ('\ufeffLoops\n\n"Death";"Birth"\n2,5;0\n6;4\n', ""),
        (",birth,death,persistence,remark\n0,0,2.5,2.5,a\n1,4,6,2,b\n", ""),
        ("id birth death remark\n#1 0 2.5 a\n#2 4 6 b\n", ""),
        ("id,Homology Dimension,birth,death\na,H1,0,2.5\nb,H0,0,9\nc,H1,4,6\n", "--dimension 1"),
        ("end,size,start\n2.5,7,0\n6,7,4\n", "--coordinates start,end"),
    ],
)
def test_forms_of_one_diagram(distance, text, options):
    assert distance(text, "", options) == 2.25
    assert distance(text, "0 2.5\n4 6.5\n", options) == 0.5


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("0 0 1.5\n1 2 3\n", "", "a has the homology dimensions 0, 1; choose one with --dimension"),
        ("0.5 1.5 2.5\n", "", "a, line 1: it is unclear which column is the dimension"),
        ("0 5 0\n2 1 1\n", "--dimension 0", "unclear which column"),
        ("0 1 2 3.5\n", "", "4 numbers a row, in no layout"),
        ("2 0 1 2.5\n3 0 1 2.5\n", "", "line 2, column 1 ('field'): a second coefficient field"),
        ("1 2 3 4 5\n", "", "5 numbers a row, in no layout"),
        ("0 1\n0 1 2\n", "", "line 2, column 3"),
        ("0 1 2.5\n0 1\n", "", "line 2, column 3"),
        ("0 one\n0 1\n", "", "line 1, column 2 ('death'): 'one' is not a number"),
        ("0 1\n0 nan\n", "", "line 2, column 2 ('death'): 'nan' is not a number"),
        ("0,1\n#N/A,2\n", "", "line 2, column 1"),
        ("0 1.8e300\n", "", "write inf"),
        ("birth;death\n0;1,234\n", "", "ambiguous"),
        ("birth,death,count\n0,1,3\n", "", "column 3 ('count'): this unknown column"),
        ("birth,death,dim\n0,1,0.5\n", "", "'0.5' is not a homology dimension"),
        ("dim,birth\n0,1.5\n", "", "'birth' and 'death' are not both among"),
        ("birth,death,dim,degree\n", "", "a second dimension"),
        ("0 1\n", "--coordinates a", "takes two names"),
        ("0 1\n", "--dimension -1", "not a whole number"),
        ("0 1\n", "--order 0.5", "order must be"),
    ],
)
def test_refusals(files, run, text, options, message):
    status, out, err = run("wasserstein", *files(text, "0 1"), *options.split())
    assert (status, out) == (2, "")
    assert message in err


def test_what_is_assumed_is_said(files, run):
    err = run("wasserstein", *files("0 1 2\n", "0 1\n"), "--dimension", 3).err
    assert "read as dimension birth death" in err
    assert "diagram in dimension 3 is empty" in err
    assert "b names no dimension" in err
    assert run("wasserstein", *files("0 1 2\n", "1 1 2\n")).status == 2


def test_an_infinite_distance(distance, run):
    assert distance("# nothing\n", "") == 0
    assert distance("0 inf\n", "0 1\n") == "inf"
    assert "distance     inf\nbecause" in run("wasserstein", "a", "b").out


@pytest.mark.parametrize("metric", NORMS.values())
def test_the_rows_add_up(distance, metric):
    first, second = "0 inf\n-inf inf\ninf inf\n0 4\n9 8\n", "-inf inf\n1 inf\n1 5\n20 23\n"
    cost = distance(first, second, f"--metric {metric} --output out.csv")
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert len(rows) == 6
    assert sum(float(row["cost"]) for row in rows) == pytest.approx(cost)


def test_the_documented_example(run, tmp_path):
    paths = [ROOT / "examples" / name for name in ("first.txt", "second.txt")]
    out = run("wasserstein", *paths, "--plot", tmp_path / "d.svg").out
    assert "distance     2.125\n" in out
    assert out in (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    assert "<svg" in (tmp_path / "d.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("first", "second", "metric", "value"),
    [
        ("2.7 3.7\n9.6 14\n34.2 34.974", "2.8 4.45\n9.5 14.1", "euclidean", 1.4453593023967701),
        ("0 2\n4 6", "", "chebyshev", 2),
        ("0 2\n4 6", "", "manhattan", 4),
        ("0.6 1.1\n0.5 1", "0.5 1.1\n0.6 1.3", "euclidean", 0.3),
        ("0 10\n0 10", "0 10", "euclidean", 5 * math.sqrt(2)),
    ],
)
def test_the_values_of_gudhi_and_persim(distance, first, second, metric, value):
    assert distance(first, second, f"--metric {metric}") == pytest.approx(value, rel=1e-9)


def test_the_values_of_hera(run):
    rows = [line.split() for line in data_file("hera/test_list.txt").read_text().splitlines()]
    rows = [row for row in rows if row and float(row[2]) == 1]
    assert len(rows) >= 12
    for *names, _, norm, value in rows:
        paths = [data_file(name.replace("data/", "hera/")) for name in names]
        out = run("wasserstein", *paths, "--metric", NORMS[float(norm)], "--json").out
        cost = float(json.loads(out)["cost"])
        # Hera approximates from above.
        assert float(value) * (1 - 1e-4) <= cost <= float(value) * (1 + 1e-9), names
