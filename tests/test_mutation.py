"""The control run of tools/mutation.py, with a stand-in for mutmut."""

import math
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

mutation = pytest.importorskip("tools.mutation", reason="it needs POSIX")


@pytest.mark.parametrize(("status", "passes"), [(0, True), (1, False), (-24, False), (4, False)])
def test_the_control_judges_a_function_once_under_the_limit_of_its_mutants(status, passes):
    slow, test = "tests/prism/test_a.py::test_slow", "tests/prism/test_a.py::test_quick"
    key = "a.x_f__mutmut_0"
    state = SimpleNamespace(
        tests_by_mangled_function_name={"a.x_f": [slow, test]}, duration_by_test={slow: 9, test: 1}
    )
    mutmut, runner = SimpleNamespace(state=lambda: state), Mock()
    runner.pending_count.side_effect = [1, 0]
    runner.wait_for_result.return_value = SimpleNamespace(mutant_name=key, exit_code=status)
    mutants = [mutation.Mutant("prism", f"a.x_f__mutmut_{k}", f"change {k}") for k in (1, 2)]
    verdicts = dict(mutation.judge(mutmut, runner, mutation.unchanged(mutants), math.inf, most=1))
    runner.submit.assert_called_once_with(key, [test], 6, 1)
    assert mutation.report_control(verdicts) == passes
