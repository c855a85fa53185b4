"""`prismatch replay`."""

import json
from pathlib import Path

import pytest

from prismatch_cli.main import main

TRACE = json.loads((Path(__file__).parents[2] / "examples" / "trace.json").read_text())
PATHS = TRACE["paths"]


@pytest.mark.parametrize(
    ("trace", "status", "message"),
    [
        (TRACE, 0, "phase 5"),
        ({"request": TRACE["request"], "paths": [path[::-1] for path in PATHS]}, 0, "holds"),
        (TRACE | {"paths": PATHS[:-1]}, 1, "in phase 4, the run left a vertex free"),
        (TRACE | {"request": TRACE["request"] | {"penalties": [0] * 5}}, 1, "Lemma 8"),
        (TRACE | {"paths": [PATHS[0], PATHS[0]]}, 1, "in phase 2"),
        (TRACE | {"paths": [[0, 10]]}, 2, "paths[0][1] is 10, not an integer from 0 to 9"),
        (TRACE | {"version": 2}, 2, "upgrade"),
        (TRACE | {"request": {}}, 2, "request has no 'distances'"),
        ({"request": TRACE["request"]}, 2, "'paths' is missing"),
        ([], 2, "line 1, column 1: this is an array, not an object"),
    ],
)
def test_status_and_message(trace, status, message, tmp_path, capsys):
    (tmp_path / "trace.json").write_text(json.dumps(trace))
    assert main(["replay", str(tmp_path / "trace.json")]) == status
    out, err = capsys.readouterr()
    assert message in (err if status else out)
    assert not (out if status else err)
