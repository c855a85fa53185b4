"""The public strategies reach the awkward shapes, and keep to their options."""

import subprocess
import sys
from math import inf

import pytest
from hypothesis import Phase, find, given, settings

from prismatch import InputError, solve
from prismatch_oracle import check_result, flow_optimum
from prismatch_oracle.strategies import instances


@settings(max_examples=settings.default.max_examples // 2)
@given(instances(max_points=4, max_dimension=2))
def test_by_default_instances_are_feasible_and_resolvable(instance):
    assert max(len(instance.red), len(instance.blue)) <= 4
    assert all(len(point) <= 2 for point in instance.red + instance.blue)
    cost = check_result(instance, solve(instance, eps=0), eps=0).cost
    assert cost == pytest.approx(flow_optimum(instance).cost, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({}, lambda i: inf in i.red_penalty and 0 in i.blue_penalty),
        ({}, lambda i: set(i.red) & set(i.blue)),
        ({"allow_infeasible": True}, lambda i: i.red_penalty.count(inf) > len(i.blue)),
        ({"extreme": True}, lambda i: any(1e15 < p < inf for p in i.red_penalty)),
        ({"extreme": True, "metrics": ["haversine"]}, lambda i: any(u[0] > 81 for u in i.red)),
    ],
)
def test_reaches(options, wanted):
    search = settings(phases=[Phase.generate], max_examples=1000)
    assert wanted(find(instances(**options), wanted, settings=search))


@pytest.mark.parametrize(
    "options", [{"metrics": []}, {"metrics": "euclidean"}, {"max_points": -1}, {"max_dimension": 0}]
)
def test_bad_options_are_refused_at_once(options):
    with pytest.raises(InputError, match=next(iter(options))):
        instances(**options)


def test_the_package_does_not_load_hypothesis():
    code = "import sys, prismatch_oracle; sys.exit('hypothesis' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], timeout=60).returncode == 0
