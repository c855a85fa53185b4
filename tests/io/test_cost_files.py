"""Matrices and lists of pairs, as other programs write them: read back equal, or refused."""

import csv
import io
import json
import random
import re
from math import inf

import numpy as np
import pandas as pd
import pytest

from prismatch import InputError
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.costs import read_cost_file


@pytest.fixture
def load(files):
    """The costs, the red ids, the blue ids and the notes."""

    def read(content, is_list=False, **options):
        notes = []
        points, _ = read_cost_file(
            *files(content), TableOptions(**options), None, notes.append, is_list=is_list
        )
        instance = points.instance
        reds, blues = range(len(instance.red_penalty)), range(len(instance.blue_penalty))
        costs = [[instance.distance(r, b) for b in blues] for r in reds]
        return costs, list(points.ids["red"]), list(points.ids["blue"]), "\n".join(notes)

    return read


def test_a_pivot_table_is_solved(files, run):
    words = "--costs", *files("worker,21,22\n1,9.0,2.0\n2,3.0,inf\n"), "--penalty", "inf"
    assert json.loads(run("solve", *words, "--json").out)["cost"] == 5


@pytest.mark.parametrize(
    ("content", "header", "reds", "blues"),
    [
        ("worker,21,22\n1,4.0,9.0\n2,8.0,7.0\n", None, "1 2", "21 22"),
        ("worker;21;22\nAda;4,0;9,0\nBen;8,0;7,0\n", None, "Ada Ben", "21 22"),
        ("worker,21,22\n1,4e0,9e0\n2,8e0,7e0\n", None, "1 2", "21 22"),
        ("worker,21,22\n1,4,9\n2,8,7\n", "yes", "1 2", "21 22"),
        (",wash,22\nAda,4,9\nBen,8,7\n", None, "Ada Ben", "wash 22"),
        ("wash cook\nAda 4 9\nBen 8 7\n", None, "Ada Ben", "wash cook"),
        ("wash,cook\nAda,4,9\nBen,8,7\n", None, "Ada Ben", "wash cook"),
        ("wash\tcook\n5\t4\t9\n3\t8\t7\n", None, "5 3", "wash cook"),
        ("wash cook\n1 4 9\n2 8 7\n", "yes", "1 2", "wash cook"),
        ("Two jobs\nAda 4 9\nBen 8 7\n", "no", "Ada Ben", ""),
        ("Costs,,\n,wash,cook\nAda,4,9\nBen,8,7\n", None, "Ada Ben", "wash cook"),
        ("Costs,,\n,,\nAda,4,9\nBen,8,7\n", None, "Ada Ben", ""),
        (",cost,cost\njob,wash,cook\nAda,4,9\nBen,8,7\n", None, "Ada Ben", "wash cook"),
        (",+,-\nAda,4,9\nBen,8,7\n", None, "Ada Ben", "+ -"),
        ("Costs,\n4,9\n8,7\n", None, "", ""),
    ],
)
def test_labels_are_kept(load, content, header, reds, blues):
    assert load(content, header=header)[:3] == ([[4, 9], [8, 7]], reds.split(), blues.split())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",a,b,Total\nAda,1,2,3\nBen,4,5,9\n", "line 1, column 4: 'Total' in the last column"),
        ("a;b;Grand Total\n1;2;3\n", "line 1, column 3: 'Grand Total'"),
        ("a b Sum\nAda 1 2 3\nBen 4 5 9\n", "line 1, column 4: 'Sum'"),
        ("who,a,All\nAda,1,1\nAll,1,1\n", "line 1, column 3: 'All'"),
        (",a,b,c\nAda,-,-,-\nBen,1,2,3\n", "line 2, column 2: '-' is not a number"),
        ("who,a,b\nAda,x,x\nCy,?,?\n\nBen,1,2\n", "line 2, column 2: 'x'"),
        (",a,b\nAda,no,way\nBen,1,2\n", "line 2, column 2: 'no'"),
        ("who,a,b\nAda,no,way\nBen,1,2\n", "line 2, column 2: 'no'"),
        ("who,a,b\nAda,,\nBen,1,2\n", "line 2, column 2: the cell is empty"),
        ("a b\nAda - -\nBen 1 2\n", "line 2, column 2: '-'"),
        ("Ada,-,-,-\nBen,1,2,3\n", "line 1, column 2: '-'"),
        ("Ada,,\nBen,1,2\n", "line 1, column 2: the cell is empty"),
        ("None,None\n1,2\n", "line 1, column 1: 'None'"),
        ("-,1,2\n-,3,4\n", "line 1, column 1: '-'"),
        ("who,a,b\nAda,1,\nBen,2,\n", "line 2, column 3: the cell is empty"),
        (",a,b,c\nAda,0\nBen,1,0\n", "line 2, column 3: the row ends"),
        ("worker,21,22\n1,4,9\n2,8,7\n", "line 1, column 1: 'worker' is not a number; give --he"),
    ],
)
def test_what_would_shift_an_index_is_refused_at_its_cell(load, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(content)


@pytest.mark.parametrize(
    ("above", "rows", "said"),
    [
        ("Costs,May\nwash,cook\n", "4,9\n8,7\n", "line 2 is the header"),
        ("Costs, May, final\nwho,wash,cook\n", "Ada,4,9\nBen,8,7\n", "line 2 is the header"),
        ("who,wash,cook\n-,-,-\n", "Ada,4,9\nBen,8,7\n", "line 2 only underlines"),
        ("id wash cook\n--- ---- ----\n", "Ada 4 9\nBen 8 7\n", "line 2 only underlines"),
    ],
)
def test_a_title_or_an_underline_is_skipped_with_a_note(load, above, rows, said):
    costs, _, blues, notes = load(above + rows)
    assert (costs, blues) == ([[4, 9], [8, 7]], ["wash", "cook"])
    assert said in notes


@pytest.mark.parametrize("labels", ["who,wash,cook", ",21,22", "id,21,22", "worker,21,22"])
def test_a_title_that_could_be_the_header_gets_advice_that_works(files, run, load, labels):
    content = f"Costs,of,May\n{labels}\nAda,4.0,9.0\nBen,8.0,7.0\n"
    said = run("solve", "--costs", *files(content), "--penalty", 9).err
    assert "if that line is a title, begin it with #" in said
    assert load("#" + content)[:3] == ([[4, 9], [8, 7]], ["Ada", "Ben"], labels.split(",")[1:])


def test_an_array_of_two_columns_is_not_a_list_of_pairs(load):
    np.save(file := io.BytesIO(), np.ones((2, 2)))
    with pytest.raises(InputError, match="three columns, not 2"):
        load(file.getvalue(), is_list=True)


@pytest.mark.parametrize("last", ["7,7,no", '"7",7,no', "\n7,7,no"])
def test_a_fault_in_a_late_block_of_rows_has_its_line(load, last):
    content = "red,blue,cost\n\n" + "".join(f"{k},1,0.5\n" for k in range(20_000)) + last
    line = content.count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}, column 3: 'no'"):
        load(content, is_list=True)


def test_a_line_above_counted_rows_is_a_title_unless_it_is_called_a_header(load):
    costs, _, _, notes = load(content := "Cost matrix\n1 4 9\n2 8 7\n")
    assert costs == [[1, 4, 9], [2, 8, 7]]
    assert "give --header yes" in notes
    assert load(content, header="yes")[:3] == ([[4, 9], [8, 7]], ["1", "2"], ["Cost", "matrix"])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (",a,b,both\nA,1,2,3\nB,4,5,9\nC,0,1,1\n", "column 4 holds the sums"),
        ("7,2,4\n4,5,1\n11,7,5\n", "line 3 holds the sums"),
        ("5,2\n,\n3,4\n", "line 2 is skipped"),
        ("a,5,2\n#b,1,1\nc,3,4\n", "line 2 is skipped"),
        ("0,0.5,2.5\n1,3.5,4.0\n", "only numbers the rows"),
        ("worker,job,price\nAda,7,1.5\nBen,3,2\n", "give --pairs"),
        ("1\t2\t0.5\n2\t1\t0.25\n", "give --pairs"),
    ],
)
def test_a_doubtful_matrix_gets_a_note(load, content, said):
    assert said in load(content)[3]


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate real general\n% by us\n2 2 2\n1 2 9\n2 1 8\n",
        "\ufeff%%MatrixMarket matrix coordinate integer general\r\n2 2 2\r\n2 1 8\r\n1 2 9\r\n",
        "%%MatrixMarket matrix array real general\n2 2\ninf\n8\n9\ninf\n",
    ],
)
def test_matrix_market_is_not_taken_for_three_columns(load, content):
    assert load(content)[0] == [[inf, 9], [8, inf]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2,\n3,4,5\n", "line 1, column 3: the cell is empty"),
        ("Ada,7,\nBen,4,5\n", "line 1, column 3: the cell is empty"),
        ("Ada,wash,\nBen,cook,5\n", "line 1, column 3: the cell is empty"),
        ("Ada,wash,-\nBen,cook,5\n", "line 1, column 3: '-' is not a number"),
        ("Ada,wash,soon\nBen,wash,5\n", "line 1, column 3: 'soon' is not a number"),
        ("who,job,pay\nAda,wash,\nBen,cook,5\n", "line 2, column 3: the cell is empty"),
        ("who,job,pay\nAda,wash,soon\nBen,cook,5\n", "line 2, column 3: 'soon'"),
        ("who,job,pay\nAda,7,\nBen,8,5\n", "line 2, column 3: the cell is empty"),
        ("red,blue,cost\nAda,wash,\nBen,cook,5\n", "line 2, column 3: the cell is empty"),
        ("1 2\n3 4 5\n", "line 1, column 3: the row ends"),
    ],
)
def test_a_first_pair_without_a_cost_is_refused_at_that_cell(load, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(content, is_list=True)


@pytest.mark.parametrize("content", ["a;b;1,5\n", "a\tb\t1,5\n", '"a,c" "b;d" 1.5\n'])
def test_a_comma_in_a_cell_is_not_taken_for_the_separator(load, content):
    assert load(content, is_list=True)[0] == [[1.5]]


def test_a_first_label_may_hold_a_line_break(load):
    assert load('id,a,b\n"A\nda",1,2\nBen,3,4\n')[1:3] == (["A\nda", "Ben"], ["a", "b"])
    assert load('"A\nda",x,2\nBen,y,4\n', is_list=True)[1] == ["A\nda", "Ben"]
    assert load('who,job,pay\nAda,"x\nz",2\nBen,y,4\n', is_list=True)[2] == ["x\nz", "y"]


@pytest.mark.parametrize("twin", ["ZOË", "Zoe\u0308", "Ｚoë", "Zoë."])
def test_ids_that_look_alike_get_a_note(load, twin):
    _, reds, _, said = load(f"Zoë,x,1\n{twin},x,2\n", is_list=True)
    assert reds == ["Zoë", twin]
    assert f"'Zoë', '{twin}' look alike" in said


WORDS = ["Ada", "Ben", "van north", "Zoë", "a,b", 'the "one"', "x", "w7", "=1+1", "p;q"]


def random_frame(rng):
    """Costs of one kind, under labels that are words, numbers or positions."""

    def labels():
        count = rng.randint(2, 5)
        return rng.choice([rng.sample(WORDS, count), rng.sample(range(5, 99), count), range(count)])

    def cost():
        return inf if kind != "whole" and rng.random() < 0.1 else draws[kind]()

    draws = {
        "whole": lambda: rng.randint(-9, 99),
        "halves": lambda: rng.randint(-9, 99) / 2,
        "any": lambda: rng.uniform(-1, 1) * 10 ** rng.randint(-6, 6),
    }
    kind, reds, blues = rng.choice(list(draws)), labels(), labels()
    return pd.DataFrame([[cost() for _ in blues] for _ in reds], reds, blues)


def written(rng, frame, header, index):
    """The frame from pandas or `csv`, or from NumPy if it is to have no labels."""
    file, separator = io.StringIO(), rng.choice(",;\t ")
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL])
    style = {"quoting": quoting, "lineterminator": rng.choice(["\n", "\r\n"])}
    if not header and not index and frame.select_dtypes("number").shape == frame.shape:
        if rng.random() < 0.3:
            np.save(binary := io.BytesIO(), np.asarray(frame, order=rng.choice("CF")))
            return binary.getvalue()
        if rng.random() < 0.6:
            number, comment = rng.choice(["%.18e", "%s"]), rng.choice(["", "saved costs"])
            np.savetxt(file, frame, number, separator, header=comment)
            return file.getvalue()
    corner = rng.choice(["id", "worker"] + [""] * (separator != " "))
    if rng.random() < 0.4:
        rows = [(corner, *frame.columns)] * header + list(frame.itertuples())
        csv.writer(file, delimiter=separator, **style).writerows(r[1 - index :] for r in rows)
    else:
        decimal = "," if separator == ";" and rng.random() < 0.5 else "."
        options = {"header": header, "index": index, "index_label": corner, "decimal": decimal}
        frame.to_csv(file, sep=separator, **options, **style)
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def outcome(load, content, is_right, has_header, **options):
    """How the file fares. The option that a message advises must then give the right reading."""
    try:
        *found, said = load(content, **options)
        if is_right(*found):
            return "equal"
    except InputError as error:
        said = str(error)
    if "--header yes" in said and "header" not in options:
        options["header"] = "yes" if has_header else "no"
        assert outcome(load, content, is_right, has_header, **options) != "advised", content
        return "advised"
    assert re.search("call it 'id'|only numbers the rows", said), (content, said)
    return "noted"


@pytest.mark.parametrize("seed", range(4))
def test_random_matrices_are_read_back(load, seed):
    rng, outcomes = random.Random(seed), []
    for _ in range(100):
        frame = random_frame(rng)
        # Numbers as labels on one side only cannot be told from costs, unless they count from 0.
        header, index = rng.choice([(True, True), (True, True), (False, False), (1, 0), (0, 1)])
        if header != index and (frame.columns if header else frame.index)[0] in range(5, 99):
            header = index = True
        reds, blues = ([str(label) for label in axis] for axis in frame.axes)
        expected = frame.to_numpy().tolist(), reds * index, blues * header
        content = written(rng, frame, bool(header), bool(index))
        outcomes.append(outcome(load, content, lambda *found, e=expected: found == e, header))
    assert outcomes.count("equal") >= 60  # the others have numbers as labels, and may be costs


@pytest.mark.parametrize("seed", range(4))
def test_random_lists_of_pairs_are_read_back(load, seed):
    rng, outcomes = random.Random(seed), []
    for _ in range(60):
        cells = list(random_frame(rng).stack().items())
        pairs = [(*ids, cost) for ids, cost in rng.sample(cells, rng.randint(3, len(cells)))]
        names = rng.choice([["red", "blue", "cost"], ["from", "to", "weight"], None])
        frame = pd.DataFrame(pairs, columns=names)
        expected = {(str(red), str(blue)): cost for red, blue, cost in pairs if cost < inf}

        def is_right(costs, reds, blues, expected=expected):
            found = pd.DataFrame(costs, reds, blues).stack()
            return found[found < inf].to_dict() == expected

        has_index = bool(names) and names[0] == "red" and rng.random() < 0.5
        content = written(rng, frame, bool(names), has_index)
        outcomes.append(outcome(load, content, is_right, names, is_list=True))
    assert outcomes.count("equal") >= 57
