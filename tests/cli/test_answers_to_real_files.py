"""The commands give the right answer, or a clear refusal, on inputs from other programs."""

import gzip
import io
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from prismatch import wasserstein

FRAMES = "frame,x\n1,10\n2,50\n", "frame,x\n1,50\n2,10\n"
PERSEUS = "2 6\n1 -1\n", "2 7\n30 -1\n"
POINTS, MOVED = np.array([[0.5, 1.5], [9.5, 2.5]]), "x,y\n3.5,5.5\n9.5,3.5\n"
RIPSER = (
    "value range: [0.25,1]\ndistance matrix with 3 points\n"
    "persistence intervals in dim 0:\n [0,0.25)\n [0, )\n"
)
TRACKMATE = (
    "LABEL,ID,QUALITY,POSITION_X,POSITION_Y,FRAME\n"
    + "Label,Spot ID,Quality,X,Y,Frame\n" * 2
    + ",,(quality),(micron),(micron),\nID7,7,3.5,{},2.5,0\n"
)


def written(write, array, **options):
    file = io.BytesIO()
    write(file, array, **options)
    return file.getvalue()


def line(*positions):
    return "x\n" + "".join(f"{x}\n" for x in positions)


@pytest.fixture
def answer(files, run):
    def ask(command, *contents):
        files(*contents)
        status, out, err = run(*command.split(), "--json")
        assert status == 0, err
        return json.loads(out)

    return ask


CASES = {
    "a large penalty": ("solve a b --penalty 1000", line(9, 3, 14, 3), line(14, 10, 7), 1005),
    "no distances": ("solve --costs a --red-penalty inf --blue-penalty 0", "4,inf,1\ninf,7,2\n", 6),
    "negative costs": ("solve --costs a --penalty 1", "-2,1\n3,-1\n", -3),
    "order 2": ("wasserstein a b --order 2", "0 4\n1 2\n", "0 5\n", math.sqrt(1.25)),
    "GOSPA with p = 2": (
        "gospa a b --cutoff 8 --order 2",
        "x,y\n0,0\n50,0\n",
        "x,y\n3,4\n20,20\n90,0\n",
        11,
    ),
    "frames": ("gospa a b --cutoff 8 --by frame", *FRAMES, 16),
    "frames in solve": ("solve a b --penalty 4 --by frame", *FRAMES, 16),
    "Perseus": ("wasserstein a b --infinity=-1", *PERSEUS, 30),
    "Ripser": ("wasserstein a b", RIPSER, "0 0.375\n2 inf\n", 2.125),
    "npy": ("solve a b --penalty 9", written(np.save, POINTS), MOVED, 6),
    "savetxt": ("solve a b --penalty 9", written(np.savetxt, POINTS), MOVED, 6),
    "txt.gz": ("solve a b --penalty 9", gzip.compress(written(np.savetxt, POINTS)), MOVED, 6),
    "csv.gz": ("solve a b --penalty 9", gzip.compress(b"x,y\n0.5,1.5\n9.5,2.5\n"), MOVED, 6),
    "MOTChallenge": (
        "gospa a b --cutoff 8 --columns frame,id,x,y --by frame",
        "1,1,10,10,4,8,1,-1,-1,-1\n",
        "1,5,13,14,4,8,1,-1,-1,-1\n",
        5,
    ),
    "pandas' row labels": ("wasserstein a b", ",0,1\n0,0.0,0.25\n", "0 0.3125\n", 0.0625),
    "TrackMate": ("gospa a b --cutoff 8 --by FRAME", *map(TRACKMATE.format, (1.5, 4.5)), 3),
    "giotto-tda": (
        "wasserstein a b --dimension 1",
        written(np.save, np.array([[0, 0.5, 0], [0.5, 2.5, 1]])),
        "dimension,birth,death\n0,0,9\n1,0.5,2.75\n",
        0.25,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_right_value(answer, case):
    *question, expected = CASES[case]
    assert answer(*question)["cost"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("penalty", [1000, 1e9])
def test_a_large_penalty_leaves_the_best_length(answer, penalty):
    rng = random.Random(1)
    red, blue = (np.array([(rng.random(), rng.random()) for _ in range(n)]) for n in (300, 200))
    paths = (written(np.save, side) for side in (red, blue))
    pairs, lengths = answer(f"solve a b --penalty {penalty}", *paths)["pairs"], cdist(red, blue)
    best = lengths[linear_sum_assignment(lengths)].sum()
    assert sum(lengths[r, b] for r, b in pairs) == pytest.approx(best, rel=1e-9)


def test_most_pairs_within_a_distance(answer):
    assert len(answer("solve a b --within 0.18", line(0, 0.17), line(0.16, 0.33))["pairs"]) == 2
    assert answer("solve a b --within 5", "x,y\n0,0\n", "x,y\n3,4\n")["pairs"] == [[0, 0]]


@pytest.mark.parametrize("option", ["--within 0.01", "--red-penalty inf --blue-penalty 0"])
def test_right_ascension_is_neither_flat_nor_a_latitude(answer, option):
    result = answer(f"solve a b {option}", "ra,dec\n20,75\n", "ra,dec\n20.003,75\n20,75.001\n")
    assert (result["pairs"], round(result["cost"], 6)) == ([[0, 0]], 0.000776)


@pytest.mark.parametrize(
    ("command", "contents", "advice"),
    [
        ("gospa a b --cutoff 8", FRAMES, "--by frame"),
        ("gospa a b --cutoff 8 --coordinates x", FRAMES, "--by frame"),
        ("wasserstein a b", PERSEUS, "--infinity"),
    ],
)
def test_no_other_number_comes_in_silence(files, run, command, contents, advice):
    files(*contents)
    assert advice in run(*command.split()).err


def test_nothing_is_unpickled(files, run):
    class Trap:
        def __reduce__(self):
            return Path.touch, (Path("sprung"),)

    paths = files(written(np.save, np.array([[Trap()]])), MOVED)
    assert run("solve", *paths, "--penalty", 1).status == 2
    assert not Path("sprung").exists()


def test_a_list_of_arrays_which_no_file_holds_goes_to_the_library():
    first, second = ([np.array([[0, 0.5]]), np.array([[0.5, death]])] for death in (2.5, 2.75))
    assert wasserstein(first, second, dimension=1).cost == 0.25
