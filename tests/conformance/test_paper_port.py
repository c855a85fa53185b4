"""What `conform` does not ask of the C++ port of the paper. `.ci/port` holds it to `conform`."""

import json
import math
import shutil
import subprocess
import sys

import pytest

from benchmarks.compare import builds
from prismatch import Instance
from prismatch_conformance.vector import load_vectors
from prismatch_oracle import check_result

PAIR = {"red_count": 1, "distances": [[0, 3], [3, 0]], "penalties": [5, 5]}
SETTING = {**PAIR, "tree": [[0, 1], [0, 0]], "omega": 3, "theta": 1}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    if shutil.which("c++") is None:
        pytest.skip("no C++ compiler")
    path = tmp_path_factory.mktemp("paper") / "paper"
    subprocess.run(["c++", "-std=c++17", "-o", path, builds.SOURCE], check=True)
    return path


def replies(program, lines):
    text = "".join(f"{line if isinstance(line, str) else json.dumps(line)}\n" for line in lines)
    done = subprocess.run([program], input=text, capture_output=True, text=True, check=True)
    return list(map(json.loads, done.stdout.splitlines()))


def proves_its_answers(program):
    """The runner accepts an unproved answer; here none may be."""
    vectors = [v for v in load_vectors() if "optimum" in v.expected and v.op == "solve"]
    vectors = [v for v in vectors if not v.optional and len(v.request["instance"]["red"]) <= 30]
    requests = [{**v.request, "id": v.id, "op": "solve", "eps": 0.1} for v in vectors]
    assert len(vectors) > 100
    for vector, reply in zip(vectors, replies(program, requests), strict=True):
        bound = math.fsum(reply["red_duals"] + reply["blue_duals"])
        assert not reply["unproved"], vector.id
        assert vector.expected["optimum"] <= 1.1 * bound, vector.id


def names_the_fault_of_a_bad_request(program):
    faults = {
        "ends too early": '{"id": "a',
        "nested too deeply": "[" * 1000,
        "has no distances": {"op": "spanner"},
        "must be square": {"op": "spanner", "distances": [[0, 1]]},
        "must be symmetric": {"op": "spanner", "distances": [[0, 1], [2, 0]]},
        "connected graph": {"op": "hst", "size": 2, "edges": [[0, 0, 1]]},
        "one cluster": {"op": "trace", **SETTING, "tree": [[0, 1]]},
        "wide integer": {"op": "trace", **SETTING, "penalties": [str(2**60), 1]},
        "omega is not an integer": {"op": "trace", **SETTING, "omega": 1.5},
        "a vertex is not": {"op": "locality", **SETTING, "matching": [[0, 4]]},
        "not a matching": {"op": "locality", **SETTING, "matching": [[0, 3]]},
        "no augmenting path": {"op": "min_net_cost", **SETTING, "matching": [[0, 1], [2, 3]]},
        "eps is too small": {"op": "run", **PAIR, "eps": 1e-30, "seed": 0},
    }
    lines = [line if isinstance(line, str) else {"id": "a", **line} for line in faults.values()]
    for fault, reply in zip(faults, replies(program, lines), strict=True):
        assert fault in reply["error"]


def serves_the_benchmark(program):
    instance = Instance([0, 3, 20], [2.5, 6], [2, 2, 1], [math.inf, 2])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(builds, "PROGRAM", program)
        result, seconds, status = builds.solve_by_port(instance, 0.1, 60)
    assert check_result(instance, result, 0.1).cost == 5.5
    assert seconds >= 0
    assert "VmHWM" in status


@pytest.mark.skipif(sys.platform != "linux", reason="the benchmark reads /proc")
def test_the_port(program):
    """One test, so that parallel workers do not each compile the port."""
    proves_its_answers(program)
    names_the_fault_of_a_bad_request(program)
    serves_the_benchmark(program)
