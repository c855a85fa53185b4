"""JSON instances are read strictly, and errors say where."""

import json
import math

import pytest

from prismatch import InputError, Instance
from prismatch_io.formats.instance import instance_from_json

GOOD = {"red": [[0, 0]], "blue": [[1, 0.5]], "red_penalty": 2, "blue_penalty": ["inf"]}


def changed(**changes):
    return json.dumps(GOOD | changes)


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_instance_keeps_its_own_metric(read, codec):
    instance = read(("\r\n" + changed(version=1, metric="manhattan")).encode(codec)).instance
    assert instance == Instance([(0, 0)], [(1, 0.5)], 2, math.inf, "manhattan")


def test_options_replace_the_files_values_and_say_so(read, capsys):
    instance = read(changed(metric="manhattan"), options="--metric chebyshev --penalty 7").instance
    assert instance == Instance([(0, 0)], [(1, 0.5)], 7, 7, "chebyshev")
    assert capsys.readouterr().err.count("replaces") == 2
    assert read('{"red": [], "blue": [[1]]}', options="--penalty 7").instance.blue_penalty == (7,)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (changed(version=2, novelty=1), "version is 2, and this prismatch reads version 1"),
        (changed(version=True), "version is true"),
        (changed(version=1.5), "not a whole number"),
        (changed(metrik="manhattan"), "unknown key 'metrik'"),
        (changed(metric=[]), "metric is an array"),
        ('{"red": [], "blue": []}', "'red_penalty' is missing"),
        ('{"red": [],\n "red": []}', "line 2, column 2: the key 'red' occurs twice"),
        ('{"red": [],\n oops', "line 2, column 2: not valid JSON"),
        (changed(red={}), "red is an object"),
        (changed(red=[0, 0]), "line 1, column 10: red[0] is 0, not an array"),
        (changed(red=[[0, math.nan]]), "column 14: red[0][1] is NaN"),
        (changed(red=[[True, 0]]), "red[0][0] is true"),
        (changed(red=[["1", 0]]), "red[0][0] is the string '1'"),
        (changed(red=[[7, 0]]).replace("7", "7" * 5000), "not a finite number"),
        (changed(red_penalty=math.inf), 'or the string "inf"'),
        (changed(red_penalty=[-1]), "red_penalty[0] is -1"),
        (changed(red_penalty=[1, 2]), "has length 2, but red has 1"),
        (changed(red=[[0, 0], [7]]).replace("[7]", "\n[7]"), "line 2, column 1: red point 1 has"),
        (changed(red=[]), "line 1, column 22: infeasible"),
        ('{"red": ' + "[" * 100_000, "deeper than the limit of 32"),
        (changed(metric='"' + "[" * 40), "metric is the string"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals_name_the_cause_and_the_place(refusal, content, message):
    assert message in refusal(content)


def test_json_is_no_table(refusal):
    assert "--id-column is for tables" in refusal(changed(), options="--id-column a")
    assert "give it alone" in refusal(changed(), changed())


def test_an_instance_is_an_object():
    with pytest.raises(InputError, match="this is an array, not an object"):
        instance_from_json([])
