"""Text, arrays and frames give the same points, and no row is dropped or added unseen."""

import csv
import io
import random
import re
import warnings

import numpy as np
import pandas as pd
import pytest

import prismatch_io as pio
from prismatch import InputError, Instance, gospa, match_within


@pytest.fixture
def load(tmp_path):
    """The points of a file or an object, and the notes as one text."""

    def load(content, **options):
        if isinstance(content, str | bytes):
            (tmp_path / "a").write_bytes(content.encode() if isinstance(content, str) else content)
            content = tmp_path / "a"
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            found = pio.read_points(content, **options)
        return found, "\n".join(str(note.message) for note in notes)

    return load


def npy(array, version=None):
    file = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # NumPy mentions the version that it chose
        np.lib.format.write_array(file, array, version)
    return file.getvalue()


def raw_npy(descr, shape, data):
    file, header = io.BytesIO(), {"descr": descr, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file, header)
    return file.getvalue() + data


@pytest.mark.parametrize(
    "content",
    [
        raw_npy((), (1,), bytes(8)),
        raw_npy("<f8", (2**63, 2), bytes(8)),
        raw_npy([("id", "<U1"), ("x", "<f4")], (1,), b"\xff" * 4 + bytes(4)),
        raw_npy([("id", "<U1"), ("x", "<f4")], (1,), b"\0\xd8" + bytes(6)),
        raw_npy([("id", "<M8"), ("x", "<f4")], (1,), bytes(12)),
    ],
    ids=["no type", "huge shape", "beyond Unicode", "surrogate", "date without a unit"],
)
def test_a_damaged_array_gives_one_error_and_no_note(content, run, tmp_path):
    (path := tmp_path / "a").write_bytes(content)
    status, _, said = run("solve", path, path, "--penalty", 1)
    assert status == 2
    assert said == f"prismatch: error: {path} is a damaged .npy file, or is cut short\n"


HERE, THERE = [(10.75, 59.9)], [(10.765, 59.9), (10.75, 59.91)]


@pytest.mark.parametrize("kind", [lambda frame: frame, lambda frame: frame.to_records(index=False)])
@pytest.mark.parametrize(
    ("red", "blue"),
    [
        ("lon lat", "lon lat"),
        ("Longitude Latitude", "lng LAT"),
        ("from_lon from_lat", "to_lon to_lat"),
    ],
)
def test_longitude_may_come_first_in_a_frame(kind, red, blue):
    here = kind(pd.DataFrame(HERE, columns=red.split()))
    there = pd.DataFrame(THERE, columns=blue.split())
    for other in kind(there), kind(there.iloc[:, ::-1]), [point[::-1] for point in THERE]:
        result = match_within(here, other, 2, "haversine")
        assert (result.pairs, result.cost) == ([(0, 0)], pytest.approx(0.83648, abs=1e-5))
        assert gospa(here, other, 2, metric="haversine").localisation == result.cost


@pytest.mark.parametrize("names", ["id lon lat", "ID DEJ2000 RAJ2000", "id x y", "Colour x1 x2"])
def test_a_frame_means_what_its_file_means(load, names):
    frame = pd.DataFrame([("red", 10.5, 59.25)], columns=names.split())
    found, _ = load(frame.to_csv(index=False))
    blue = frame.iloc[:, ::-1].rename(columns=str.swapcase)
    instance = Instance(frame, blue, 1, 1, found.metric)
    assert list(instance.red) == list(instance.blue) == found.points


def test_ids_row_numbers_and_penalties_are_not_coordinates():
    frame = pd.DataFrame({"Unnamed: 0": [0], "id": [7], "x": [1], "penalty": [5]})
    assert Instance(frame, [2], frame.penalty, 1) == Instance([1], [2], 5, 1)
    assert len(Instance(frame, [], 1, 1, lambda u, v: 0).red[0]) == 4


def test_frames_with_other_names_go_by_position_unless_a_name_contradicts_it():
    red = pd.DataFrame({"x": [1], "y": [2]})
    assert Instance(red, red.set_axis(["u", "v"], axis=1), 1, 1).blue == ((1, 2),)
    with pytest.raises(InputError, match="give them the same names"):
        Instance(red, red.set_axis(["y", "z"], axis=1), 1, 1)


@pytest.mark.parametrize(("names", "metric"), [("lon lat", "haversine"), ("ra dec", "sky")])
def test_degrees_in_a_frame_are_not_taken_for_a_plane_in_silence(names, metric):
    with pytest.warns(UserWarning, match=metric):
        Instance(pd.DataFrame(HERE, columns=names.split()), [], 1, 1)


VIZIER = (
    "#\n#   VizieR Astronomical Server\n#Title: x, y, z and id of stars\n\n{}"
    "#Column\tRAJ2000\t(F10.6)\tRight ascension\n#Column\tDEJ2000\t(F10.6)\tDeclination\n"
    "RAJ2000\tDEJ2000\tName\n{}\n----------\t----------\t-\n"
    "010.684708\t+41.268750\tM31\n023.462100\t-30.659942\t \n\n"
)


@pytest.mark.parametrize("comments", [0, 96, 150, 3000])
@pytest.mark.parametrize("units", ["deg\tdeg\t ", " \t \t ", "deg\tdeg\tmas/yr"])
@pytest.mark.parametrize(("mark", "end"), [("\t", ""), (";", "#END#  -- 0.1 s\n")])
def test_viziers_export(load, comments, units, mark, end):
    text = VIZIER.format("#INFO\tra=1 dec=2\n" * comments, units) + end
    found, notes = load(text.replace("\t", mark))
    assert (found.points, found.metric) == ([(10.684708, 41.26875), (23.4621, -30.659942)], "sky")
    assert f"the names are those of line {comments + 7}" in notes


@pytest.mark.parametrize(
    "rows", ["# y x\n2 1\n", "1 2\n", "```\nx,y\n1,2\n```\n", "y x\n--- ---\n2 1\n#\n"]
)
def test_any_table_may_have_a_long_preamble(load, rows):
    assert load("# a remark\n" * 500 + rows)[0].points == [(1, 2)]


@pytest.mark.parametrize("kind", ["U4", "S4"])
def test_records_with_a_text_id(load, kind):
    fields = [("id", kind), ("y", "f4"), ("x", ">i2"), ("seen", "?"), ("day", "M8[D]")]
    found, _ = load(npy(np.array([('a\t"b', 0.5, 3, True, "2024-01-02")], fields)))
    assert (found.points, found.ids) == ([(3, 0.5)], ['a\t"b'])


@pytest.mark.parametrize("width", [768, 4096])
def test_records_with_many_fields(load, width):
    array = np.array([tuple(range(width))], [(f"x{k}", "f4") for k in range(width)])
    assert load(npy(array))[0].points == [tuple(range(width))]


@pytest.mark.parametrize(("names", "version"), [("αδ", 3), ("経緯", 3), ("éñ", 3), ("éñ", 1)])
def test_records_with_names_beyond_ascii(load, names, version):
    array = np.array([(1, 2)], [(name, "f8") for name in names])
    assert load(npy(array, (version, 0)), coordinates=list(names[::-1]))[0].points == [(2, 1)]


def test_numbers_in_an_array_have_no_decimal_mark(load):
    assert load(np.array([[1.234, 0.5]]), decimal="comma")[0].points == [(1.234, 0.5)]


def test_a_list_of_rows_may_begin_with_names(load):
    assert load([["y", "x"], ["1,5", np.float32(2)]])[0].points == [(2, 1.5)]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("1,2\nx,y,z\n3,4,5\n", {}, "line 1: this looks like a point"),
        ("a,1,2,\nid,x,y,z\nb,3,4,5\n", {}, "line 1: this looks like a point"),
        ("1 2\nx y z\n3 4 5\n", {}, "line 1: this looks like a point"),
        ("x,y\n1,2\n-,-\n", {}, "line 3, column 1 ('x'): '-' is not a number"),
        ("id,x\n+2AA-,1\n", {"encoding": "utf-7"}, "line 2, column 1: half of a surrogate pair"),
        ("Ada,-,-\nBen,1,2\n", {"columns": "id,x,y"}, "line 1, column 2 ('x'): '-' is not"),
        ("?\n1\n", {"columns": "x"}, "line 1, column 1 ('x'): '?' is not"),
        ("e,n\nnull,null\n1,2\n", {"columns": "x,y"}, "line 2, column 1 ('x'): 'null' is not"),
        ("id,x,y\n#a,1\n", {}, "line 2, column 3: the row ends"),
        ("x,y\n1,2\n3,4,5\n", {}, "line 3, column 3: '5' lies beyond"),
        ([[1, 2], [3]], {}, "row 2 has 1 cells for 2 columns"),
        (np.ma.masked_equal([[1, 2]], 2), {}, "row 1, column 2: '--' is not a number"),
        (pd.DataFrame({"x": [1, None]}, dtype="Int64"), {}, "line 3, column 1 ('x'): '<NA>'"),
        ("id,x\na,1\nb,3\nAll,2\n", {}, "line 4, column 1: 'All' in the last row"),
        (pd.DataFrame({"id": ["a", "Total"], "x": 1}), {}, "line 3, column 1: 'Total' in the"),
        (npy(np.zeros(1, [("x", "f8", 3)])), {}, "the field 'x' does not hold one value"),
        (npy(np.zeros(1)).replace(b"NUMPY\x01", b"NUMPY\x09"), {}, "damaged"),
        (np.zeros((1, 20_001)), {}, "at most 20,000 columns"),
        ("_RAJ2000,_DEJ2000,RAJ2000,DEJ2000\n", {}, "more than two columns give a place"),
    ],
    ids=lambda value: ascii(value)[:25],
)
def test_what_may_be_data_is_refused_with_its_place(load, content, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        ("id,x,y\n,-,-\na,1,2\n", {}, "the header goes on to line 2"),
        ("x,y\n-,-\n1,2\n", {}, "the header goes on to line 2"),
        ("id,x\nZo+AOs-,1\n", {"encoding": "utf-7"}, ""),
        ("x,y\n1,2\n,\n3,4\n", {}, "line 3 has only empty cells"),
        ('x\n1\n""\n"3"\n', {}, "line 3 has only empty cells"),
        ("a,1\n#b,2\nc,3\n", {"columns": "id,x"}, "line 2 is read as a comment"),
        ("id,x\na,1\nNorth total,1\nb,5\n", {}, "line 3 looks like a total"),
        ("x,y\n1,0.1\n2,0.2\n4,0.3\n7,0.6\n", {}, "line 5 looks like a total"),
        (",\nx,y\n1,0.1\n\n2,0.2\n4,0.3\n7,0.7\n,\n,\n", {}, ""),
    ],
)
def test_a_doubtful_row_gets_a_note(load, content, options, note):
    _, notes = load(content, **options)
    assert note in notes
    assert bool(note) == bool(notes)


LABELS = [
    "Ada",
    "Zoë",
    "a b",
    "1,5",
    'say "x"',
    "007",
    "a;b",
    "x",
    "#1",
    "NA",
    "北",
    "a\nb",
    "-",
    "m",
]


def random_frame(rng):
    axes = rng.choice(["x", "xy", "xyz", ["x1", "x2", "x3", "x4"], ["lat", "lon"], ["ra", "dec"]])
    count, digits = rng.randint(1, 6), rng.choice([0, 1, 3, 17])
    numbers = [[round(rng.uniform(-80, 80), digits or None) for _ in axes] for _ in range(count)]
    frame = pd.DataFrame(numbers, columns=list(axes))
    ids = rng.choice([[], rng.sample(LABELS, count), list(range(2**60, 2**60 + count))])
    frame = frame.assign(id=ids) if ids else frame
    return frame[rng.sample(list(frame), frame.shape[1])], list(map(tuple, numbers)), ids


def through_pandas(frame, rng):
    mark, decimal = rng.choice([",.", ";.", ";,", "\t.", "\t,", " .", ",,"])
    text = frame.to_csv(
        sep=mark,
        decimal=decimal,
        index=rng.random() < 0.5,
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
        lineterminator=rng.choice(["\n", "\r\n"]),
    )
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def through_csv(frame, rng):
    text = io.StringIO()
    writer = csv.writer(text, rng.choice(["excel", "excel-tab", "unix"]))
    writer.writerows(rng.choice([[], [["Survey of 2 May"], []]]))
    writer.writerows([list(frame), *frame.itertuples(index=False)])
    return text.getvalue()


def as_records(frame):
    return np.rec.fromarrays([np.array(frame[name].tolist()) for name in frame], names=list(frame))


def through_savetxt(frame, rng):
    file, mark = io.StringIO(), rng.choice(" ,\t")
    if "id" in frame:  # savetxt quotes nothing
        frame = frame.assign(id=['"' + str(name).replace('"', '""') + '"' for name in frame.id])
    formats = ["%s" if name == "id" else rng.choice(["%.18e", "%r"]) for name in frame]
    options = {"header": mark.join(frame), "comments": rng.choice(["# ", "#", ""])}
    np.savetxt(file, frame.astype(object).to_numpy(), formats, mark, **options)
    return file.getvalue()


WRITERS = {
    "pandas": through_pandas,
    "csv": through_csv,
    "savetxt": through_savetxt,
    "npy": lambda frame, rng: npy(as_records(frame), (rng.randint(1, 3), 0)),
    "frame": lambda frame, rng: rng.choice([frame, frame.convert_dtypes(), frame.astype(object)]),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_random_tables_come_back_equal_or_are_refused_with_the_cause(load, writer):
    rng, refusals = random.Random(writer), []
    for _ in range(150):
        frame, points, ids = random_frame(rng)
        content = WRITERS[writer](frame, rng)
        try:
            found, _ = load(content)
        except InputError as error:
            refusals.append(str(error))
        else:
            assert (found.points, found.ids) == (points, list(map(str, ids))), content
    # 1,234 may be a thousand, and between spaces pandas' index has no cell in the header.
    cause = re.compile(r"line \d+, column .*(is ambiguous; give --decimal|a column of row labels)")
    assert [text for text in refusals if not cause.search(text)] == []
    assert len(refusals) < 30


def test_a_file_beside_a_frame_is_checked_like_any_other(tmp_path):
    (tmp_path / "a").write_text("%%MatrixMarket matrix array real general\n1 1\n5\n")
    with pytest.raises(InputError, match="is Matrix Market, which holds costs"):
        pio.read_instance(pd.DataFrame({"x": [1]}), tmp_path / "a", penalty=1)
