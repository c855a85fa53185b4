"""The checks that `prismatch lemmas` runs."""

import pytest

from prismatch_proofs.runner import run_statement
from prismatch_proofs.sections import all_statements
from tests.support import seeds

STATEMENTS = all_statements()


def test_every_numbered_statement_has_a_check():
    assert list(STATEMENTS) == list(range(1, 27))


@pytest.mark.parametrize("seed", seeds(1, 10))
@pytest.mark.parametrize("number", STATEMENTS, ids="statement_{:02}".format)
def test_the_statement_holds(number, seed):
    report = run_statement(STATEMENTS[number], seed)
    assert report.status != "fails", (report.reason, report.counterexample)
