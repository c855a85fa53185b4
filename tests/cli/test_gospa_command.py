"""`gospa`: its three parts, empty sides and refusals."""

import io
import json
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, data_file


def parts(outcome):
    result = json.loads(outcome.out)
    return [result[key] for key in ("cost", "localisation", "missed", "false")]


@pytest.mark.parametrize(
    ("truths", "tracks", "expected"),
    [
        ("x,y\n0,0\n50,0\n", "Y;X;Colour\n4,0;3;green\n", [9, 5, 4, 0]),
        ("", "x,y,z\n1,2,3\n", [4, 0, 0, 4]),
        ("lat,lon\n1,2\n", "\n", [4, 0, 4, 0]),
        ("x,y\n", "x,y\n1,2\n", [4, 0, 0, 4]),
        ("id,x\nTotal,1\nShell,2\n", "", [8, 0, 8, 0]),
        ("", "", [0, 0, 0, 0]),
    ],
)
def test_the_parts(files, run, truths, tracks, expected):
    assert parts(run("gospa", *files(truths, tracks), "--cutoff", 8, "--json")) == expected


@pytest.mark.parametrize(
    ("truths", "cutoff", "message"),
    [
        ("x,y\n0,0\n", "0", "cut-off"),
        ("x,y\n0,0\n", "nan", "cut-off"),
        ("x,y,time\n0,0,1\n", "8", "a, line 2, column 3 ('time')"),
        ("x,y,penalty\n0,0,1\n", "8", "a, line 2, column 3 ('penalty')"),
        ("id,x,y\na,1,2\nTotal,1,2\n\n", "8", "a, line 3, column 1: 'Total' in the last row"),
        ("x,y\n0,inf\n", "8", "a, line 2"),
        ("x,z\n0,0\n", "8", "give them the same names"),
    ],
)
def test_refusals(files, run, truths, cutoff, message):
    status, out, err = run("gospa", *files(truths, "x,y\n1,1\n"), "--cutoff", cutoff)
    assert (status, out) == (2, "")
    assert message in err


def test_standard_input_is_one_side_at_most(files, run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"x\n1\n")))
    assert "only one" in run("gospa", "-", "-", "--cutoff", 8).err
    assert parts(run("gospa", "-", *files("x\n3\n"), "--cutoff", 8, "--json")) == [2, 2, 0, 0]


def test_the_documented_example(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paths = [ROOT / "examples" / name for name in ("truths.csv", "tracks.csv")]
    out = run("gospa", *paths, "--cutoff", 8, "--output", "o.csv", "--plot", "p.svg").out
    assert out in (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    assert "1,unmatched,2,yacht,,,4.0\n" in Path("o.csv").read_text()
    assert "<svg" in Path("p.svg").read_text(encoding="utf-8")


def test_the_published_value(run):
    paths = data_file("gospa/truths.csv"), data_file("gospa/tracks.csv")
    published = [32.73676032916644, 24.736760329166437, 0, 8]
    assert parts(run("gospa", *paths, "--cutoff", 8, "--json")) == pytest.approx(published, 1e-12)
