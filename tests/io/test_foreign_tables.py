"""Tables as other programs write them are read, or refused with advice that works."""

import gzip
import io
import math
import re

import numpy as np
import pandas as pd
import pytest

from prismatch import InputError, gospa, solve
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.costs import read_cost_file
from prismatch_io.formats.points import read_groups, read_points

XY = np.array([[10.5, -2.25], [0.1, 4.0], [3.0, 7.5]])
FRAME = pd.DataFrame(XY, columns=["x", "y"])
MOT = "1,1,10,10,4,8,1,-1,-1,-1\n2,1,13,14,4,8,1,-1,-1,-1\n"
TRACKMATE = (
    "LABEL,ID,TRACK_ID,QUALITY,POSITION_X,POSITION_Y,POSITION_T,FRAME\n"
    "Label,Spot ID,Track ID,Quality,X,Y,T,Frame\n"
    "Label,Spot ID,Track ID,Quality,X,Y,T,Frame\n"
    ",,,(quality),(micron),(micron),(sec),\n"
    "ID7,7,,3.5,10.5,-2.25,0.0,0\nID8,8,0,2.5,0.1,4.0,0.0,0\nID9,9,0,1.5,3.0,7.5,2.5,1\n"
)


def saved(write, array=XY, **options):
    file = io.BytesIO()
    write(file, array, **options)
    return file.getvalue()


class Reader:
    def __init__(self, folder):
        self.folder, self.notes = folder, []

    def paths(self, *contents):
        for name, content in zip("ab", contents, strict=False):
            data = content.encode() if isinstance(content, str) else content
            (self.folder / name).write_bytes(data)
        return list("ab"[: len(contents)])

    def points(self, red, blue="", metric=None, **options):
        paths, table = self.paths(red, blue), TableOptions(**options)
        return read_points(
            paths, table, positions=True, metric=metric, encoding=None, note=self.notes.append
        )

    def groups(self, *contents, by="frame", columns=None, **rest):
        table = TableOptions(columns=columns)
        return read_groups(self.paths(*contents), table, by, self.notes.append, **rest)

    def matrix(self, content, **options):
        (path,) = self.paths(content)
        options = TableOptions(**options)
        return read_cost_file(path, options, None, self.notes.append, is_list=False)[0]

    def said(self, text):
        return any(text in note for note in self.notes)


@pytest.fixture
def reader(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Reader(tmp_path)


def costs_of(matrix):
    return [list(matrix.instance.row(red)[1]) for red in matrix.instance.red]


def refused(message):
    return pytest.raises(InputError, match=re.escape(message))


NO_NAMES = "is read as the coordinates 'x', 'y'"
WRITERS = {
    "savetxt": (saved(np.savetxt), NO_NAMES),
    "savetxt, commas": (saved(np.savetxt, delimiter=","), NO_NAMES),
    "savetxt, header": (saved(np.savetxt, header="x y"), ""),
    "savetxt, header unlike the rows": (saved(np.savetxt, header="x y", delimiter=","), ""),
    "savetxt, prose": (saved(np.savetxt, header="the x and y of run 2", footer="end"), NO_NAMES),
    "npy": (saved(np.save), NO_NAMES),
    "npy, by columns": (saved(np.save, np.asfortranarray(XY.astype(">f8"))), NO_NAMES),
    "npy, a batch of one": (saved(np.save, XY[None]), NO_NAMES),
    "npy, records": (saved(np.save, FRAME[["y", "x"]].to_records(index=False)), ""),
    "npy.gz": (gzip.compress(saved(np.save)), NO_NAMES),
    "csv.gz": (gzip.compress(FRAME.to_csv().encode("utf-16")), ""),
    "pandas, unnamed": (pd.DataFrame(XY).to_csv(), NO_NAMES),
    "pandas, tabs": (pd.DataFrame(XY).to_csv(sep="\t"), NO_NAMES),
    "pandas, no header": (FRAME.to_csv(header=False, index=False, sep=";", decimal=","), NO_NAMES),
    "write.csv": ('"","V1","V2"\n"1",10.5,-2.25\n"2",0.1,4\n"3",3,7.5\n', NO_NAMES),
    "write.table": ('"x" "y"\n"a" 10.5 -2.25\n"b" 0.1 4\n"c" 3 7.5\n', "is a row label"),
    "write.table, matrix": ('"V1" "V2"\n"1" 10.5 -2.25\n"2" 0.1 4\n"3" 3 7.5\n', NO_NAMES),
    "write.table, unquoted": ("x\ty\n1\t10.5\t-2.25\n2\t0.1\t4\n3\t3\t7.5\n", "is a row label"),
    "write.table, both": ("V1 V2\n1 10.5 -2.25\n2 0.1 4\n3 3 7.5\n", "is a row label"),
    "write.table, no names": ('"5" 10.5 -2.25\n"3" 0.1 4\n"4" 3 7.5\n', "R's row labels"),
    "write.table, subset": ("id\tx\ty\n7\t10.5\t-2.25\n2\t0.1\t4\n9\t3\t7.5\n", ""),
    "numbered title": ("Frame 1\n10.5\t-2.25\n0.1\t4\n3\t7.5\n", "line 2 is the first row"),
    "write.table, named": ("x\ty\nb\t10.5\t-2.25\na\t0.1\t4\nq\t3\t7.5\n", "is a row label"),
    "MATLAB array2table": ("A1,A2\n10.5,-2.25\n0.1,4\n3,7.5\n", NO_NAMES),
    "MATLAB -ascii": ("% cells\n   1.05e+01  -2.25e+00\n   1e-01   4e+00\n   3   7.5\n", NO_NAMES),
    "MATLAB writetable": ("Var1,Var2\n10.5,-2.25\n0.1,4\n3,7.5\n", NO_NAMES),
    "ImageJ": (" \tX\tY\n1\t10.500\t-2.250\n2\t0.100\t4\n3\t3\t7.500\n", ""),
    "TrackMate": (TRACKMATE, "--by FRAME"),
    "units": ("x,y\n-,µm\n10.5,-2.25\n0.1,4\n3,7.5\n", "goes on to line 2"),
    "title": ("Cells of the left well\n10.5,-2.25\n0.1,4\n3,7.5\n", "line 2 is the first row"),
    "title with a year": ("Run 2024\n10.5,-2.25\n0.1,4\n3,7.5\n", "line 2 is the first row"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_each_writer_gives_the_same_points_and_says_what_was_assumed(reader, writer):
    content, note = WRITERS[writer]
    assert np.array_equal(reader.points(content).instance.red, XY)
    assert reader.said(note)


def test_quoted_row_labels_are_neither_coordinates_nor_costs(reader):
    assert reader.points('"x"\n"1" 1.5\n"2" 2.5\n').instance.red == ((1.5,), (2.5,))
    matrix = reader.matrix('"1" 4 Inf\n"2" 7 2\n')
    assert costs_of(matrix) == [[4, math.inf], [7, 2]]
    assert matrix.ids["red"] == ["1", "2"]
    for columns in ("id", "x", "y"), ("", "x", "y"), ("x", "y"):
        assert reader.points('"1" 4 5 6\n', columns=columns).instance.red == ((4, 5),)
    assert reader.points('"1" 4\n', columns=("x", "y")).instance.red == ((1, 4),)


@pytest.mark.parametrize("text", ['"1","4"\n"2","5"\n', '"1",4\n"1",5\n', '"0.5",4\n"2",5\n'])
def test_other_quoted_numbers_are_coordinates(reader, text):
    assert [y for _, y in reader.points(text).instance.red] == [4, 5]


def test_the_advice_for_one_file_without_names_works(reader):
    files = '"","X1","X2"\n"1",2.5,8\n', "2.5 7\n"
    with refused("name the columns of b in their order, as in --columns x1,x2"):
        reader.points(*files)
    assert reader.points(*files, columns=("x1", "x2")).instance.blue == ((2.5, 7),)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"x\n1\n")[:-6], "damaged gzip"),
        (gzip.compress(gzip.compress(b"x\n1\n")), "packed twice"),
        (saved(np.savez), ".npz"),
        (saved(np.save, np.array([{}], dtype=object)), "pickled objects"),
        (saved(np.save)[:-1], "damaged .npy"),
        (saved(np.save)[:20], "damaged .npy"),
        (saved(np.save).replace(b"(3, 2), }" + b" " * 12, b"(3000000000000, 2), }"), "damaged"),
        (saved(np.save).replace(b"(3, 2), } ", b"(-1, 2), }"), "damaged"),
        (saved(np.save, np.zeros((2, 2, 2))), "shape (2, 2, 2)"),
        (saved(np.save, XY * 1j), "complex128"),
        (saved(np.save, np.array([1, np.nan])), "a, row 2, column 1 ('x'): 'nan' is not"),
        ("NA,NA\n1,2\n", "line 1, column 1 ('x'): 'NA' is not"),
        ("#REF!,2\n1,2\n", "'#REF!' is not a number"),
        ("1.5,\n1,2\n", "beyond the first row's last column"),
        ("van,1,2\n", "as in --columns id,x,y"),
        ("east,north\n1,2\n", "among 'east', 'north'; name the coordinates' columns"),
        ("x,y\n1,5,2\n2,5,3\n", "lies beyond"),
        ("x y\n7 5 2\n4 5 3\n", "a column of row labels a name, such as id"),
        ("x\ty\n120\t45\t0.93\n300\t80\t0.71\n", "lies beyond"),
        ("a1,b2\n1,2\n", "name the coordinates' columns"),
        ("x,y\n(1),(2)\n", "'(1)' is not a number"),
        ("ra,dec\n01:20:00,+75:00:00\n", "in decimal degrees"),
        ("ra,dec,z\n1,2,0.5\n", "--coordinates ra,dec for places on the sky"),
        (" ,Area,X,Y,Slice\n1,5,1,2,1\n", "--coordinates x,y. Also, solve and gospa take --by Sl"),
        ("frame,x\n1,10\n", "take --by frame"),
        (MOT, "--preset mot"),
        ("1,0.5,2\n1,3,4\n2,5,6\n", "--columns frame,x,y --by frame"),
        (FRAME.to_csv(header=False), "--columns id,x,y, or --columns x,y,z if"),
        (pd.DataFrame(XY).to_csv(index=False), "give --header yes if it is"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else ascii(value)[:30],  # gzip has a date
)
def test_what_is_broken_or_ambiguous_is_refused_with_its_cause(reader, content, message):
    with refused(message):
        reader.points(content)


@pytest.mark.parametrize(
    ("content", "options", "points"),
    [
        ("0,1\n0.5,2.0\n", {"header": "yes"}, [(0.5, 2)]),
        ("0,1\n0.5,2.0\n", {"header": "no"}, [(0, 1), (0.5, 2)]),
        ("1,0.5,2\n2,5,6\n", {"columns": ("x", "y", "z")}, [(1, 0.5, 2), (2, 5, 6)]),
        ("1,0.5,2\n2,5,6\n", {"columns": ("", "y", "x")}, [(2, 0.5), (6, 5)]),
        ("1,0.5,2,7\n2,5,6,7\n", {"coordinates": ("x2", "x4")}, [(0.5, 7), (5, 7)]),
        ("x1,1,2\nx2,3,4\n", {"columns": ("id", "x", "y")}, [(1, 2), (3, 4)]),
        (",0,1\n0,5,6\n", {"columns": ("y", "x")}, [(6, 5)]),
        ("e,n\n5,6\n", {"columns": ("x", "y")}, [(5, 6)]),
        ("y,x\n5,6\n", {"columns": ("x", "y")}, [(6, 5)]),
        ("1,5\n2,5\n", {"decimal": "comma"}, [(1.5,), (2.5,)]),
    ],
)
def test_options_settle_what_a_file_leaves_open(reader, content, options, points):
    assert list(reader.points(content, **options).instance.red) == points


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        ("0,1\n3,4\n", {}, "--header yes skips it"),
        ("1,10\n2,50\n", {}, "--columns frame,x --by frame"),
        ("frame,x\n1,10\n", {"coordinates": ("x",)}, "is ignored, so all rows are one problem"),
        ("t,x\n1,10\n", {"coordinates": ("t", "x")}, "is read as a coordinate; solve and gospa"),
        ("Time (s),x\nnoon,10\n", {}, "--by 'Time (s)'"),
        (MOT, {"columns": ("", "id", "x", "y")}, "names 4 of 10 columns"),
        ("y,x\n5,6\n", {"columns": ("x", "y")}, "--columns is not used"),
    ],
)
def test_a_doubt_gets_a_note(reader, content, options, note):
    reader.points(content, **options)
    assert reader.said(note)


def test_more_names_than_columns_are_refused(reader):
    with refused("--columns has 3 names, but the row has 2 cells"):
        reader.points("1,2\n", columns=("x", "y", "z"))


def test_the_limit_holds_for_what_a_file_unpacks_to(reader, monkeypatch):
    monkeypatch.setattr("prismatch_io.formats.text.MAX_FILE_BYTES", 2**20)
    with refused("a, unpacked, is larger than the limit"):
        reader.points(gzip.compress(b"1\n" * 2**20))
    with refused("a, at 8 bytes for each number, is larger than the limit"):
        reader.points(saved(np.save, np.full((600, 600), -100, dtype="i1")))


def test_frames_are_not_pooled(reader):
    groups = reader.groups("frame,x\n1,10\n2,50\n", "frame,x\n1,50\n2,10\n", positions=True)
    assert sum(gospa(g.instance.red, g.instance.blue, 8).cost for g in groups.values()) == 16
    assert not reader.notes


def test_the_advice_for_motchallenge_works(reader):
    columns = ("frame", "id", "x", "y")
    groups = reader.groups(MOT, "2,5,10,10,4,8,0.9,1,1\n", columns=columns, positions=True)
    assert [gospa(g.instance.red, g.instance.blue, 8).cost for g in groups.values()] == [4, 5]


def test_groups_come_in_natural_order_with_their_ids_and_penalties(reader):
    names = ["img10", "10", "2.0", "img2", "-1", "2e0", "1700000000000000001", "17e17"]
    rows = [f"{name},p{i},{('red', 'blue')[i % 2]},{i},{i}" for i, name in enumerate(names)]
    groups = reader.groups("\n".join(["frame,id,color,x,penalty", *rows]))
    assert list(groups) == ["-1", "2", "10", "17" + "0" * 17, names[6], "img2", "img10"]
    assert groups["2"].ids == {"red": ["p2"], "blue": ["p5"]}
    assert solve(groups["2"].instance).cost == 3
    assert groups["2"].place("blue", 0) == "a, line 7, frame '2'"


def test_groups_say_once_what_is_odd(reader):
    red = "frame,id,x\n1,p,0\n1,p,0\n2,p,0\n2,p,0\n"
    reader.groups(red, "frame,id,x\n3,p,0\n", penalty=1)
    assert len(reader.notes) == 2
    assert reader.said("nothing can be matched")


@pytest.mark.parametrize(
    ("red", "message"),
    [
        ("frame,x\n,1\n", "line 2, column 1 ('frame'): the cell for --by is empty"),
        ("frame,x\n1,1\n2,inf\n", "a, line 3, frame '2': red point 0"),
        ("x\n1\n", "no column 'frame' for --by"),
        ("1,2\n", "--columns frame,x,y --by frame"),
        ("{}", "--by is for tables"),
    ],
)
def test_groups_place_their_errors(reader, red, message):
    with refused(message):
        reader.groups(red, "frame,x\n", penalty=1)


@pytest.mark.parametrize(
    ("names", "options"),
    [
        ("dec,ra", {}),
        ("DEJ2000,RAJ2000", {}),
        ("dec,ra", {"coordinates": ("dec", "ra")}),
        ("b,l", {"coordinates": ("l", "b"), "metric": "sky"}),
        ("lat,lon", {"coordinates": ("lat", "lon"), "metric": "sky"}),
    ],
)
def test_right_ascension_and_declination_are_on_the_sky(reader, names, options):
    stars = reader.points(f"{names}\n75,20\n", f"{names}\n75,20.003\n75.001,20\n", **options)
    result = gospa(stars.instance.red, stars.instance.blue, 1, metric=stars.instance.metric)
    assert list(result.pairs) == [(0, 0)]
    assert result.localisation == pytest.approx(0.000776, abs=1e-6)


@pytest.mark.parametrize("metric", ["haversine", "euclidean"])
def test_a_named_metric_and_columns_keep_their_order(reader, metric):
    instance = reader.points("ra,dec\n20,75\n", metric=metric, coordinates=("dec", "ra")).instance
    assert (instance.red, instance.metric) == (((75, 20),), metric)
    assert reader.said("--metric sky")


def test_a_plane_is_not_taken_for_the_sky(reader):
    paths = reader.paths("color,x,y\n")
    with refused("sky needs a right ascension"):
        read_points(paths, TableOptions(), penalty=1, metric="sky", encoding=None, note=print)


COSTS = np.array([[4.5, math.inf, -1], [math.inf, 7, 2]])


@pytest.mark.parametrize(
    ("content", "rows", "columns"),
    [
        (saved(np.savetxt, COSTS, header="costs"), "", ""),
        (saved(np.save, COSTS), "", ""),
        ("4,5;∞;−1\nInf;7;2\n", "", ""),
        (pd.DataFrame(COSTS).to_csv(), "01", "012"),
        (pd.DataFrame(COSTS, list("ab"), list("xyz")).to_csv(), "ab", "xyz"),
        (pd.DataFrame(COSTS, [5, 6], [7, 8, 9]).to_csv(index_label="id"), "56", "789"),
        (pd.DataFrame(COSTS, [5, 6], [7, 8, 9]).to_csv(), "56", "789"),
        (pd.DataFrame(COSTS, list("ab"), [7, 8, 9]).to_csv(), "ab", "789"),
        ('"p" "q" "r"\n"a" 4.5 Inf -1\n"b" Inf 7 2\n', "ab", "pqr"),
        ("p,q,r\n4.5,inf,-1\ninf,7,2\n", "", "pqr"),
        ("a,4.5,inf,-1\nb,inf,7,2\n", "ab", ""),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_matrix_is_read_with_its_labels(reader, content, rows, columns):
    matrix = reader.matrix(content)
    assert np.array_equal(costs_of(matrix), COSTS)
    assert matrix.ids == {"red": list(rows), "blue": list(columns)}
    assert matrix.place("blue", 0) == f"a, column {1 + bool(rows)}"
    has_line_above = bool(columns) or content[:1] == b"#"
    assert matrix.place("red", 1) == f"a, line {2 + has_line_above}"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2\n3,\n", "line 2, column 2: the cell is empty, and a number is needed; write inf"),
        ("1,2,\n3,4,5\n", "line 2, column 3"),
        ("1,2\nnan,4\n", "'nan' is not a number; write inf"),
        ("lost,2\n3,4\n", "line 1, column 1: 'lost' is not a number"),
        (saved(np.save, -COSTS), "row 1, column 2: '-inf' is not a valid cost"),
        (saved(np.save, COSTS[:0]), "a is empty"),
        ("1,2\n3\n", "the row ends after 1 of 2 cells"),
        ("1,-inf\n", "column 2: '-inf' is not a valid cost"),
        ("1,1e200\n", "'1e200' is not a valid cost"),
        ("1,1e999\n", "too large"),
        ("1,2\n1-2,3\n", "'1-2' is not a number"),
        (",0,1\n", "a header but no costs"),
    ],
)
def test_a_broken_matrix_is_refused_with_the_place(reader, content, message):
    with refused(message):
        reader.matrix(content)


def test_an_empty_first_cell_may_be_a_corner_or_a_missing_cost(reader):
    with refused("give --header yes"):
        reader.matrix(",2.5\n3,4\n")
    assert reader.matrix(",2.5\n3,4\n", header="yes").ids["blue"] == ["2.5"]
