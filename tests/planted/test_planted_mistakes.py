import pytest

from tests.planted.mistakes import MISTAKES, first_failure
from tests.planted.table import row, stored_rows


@pytest.mark.parametrize("mistake", MISTAKES, ids=lambda mistake: mistake.name)
def test_a_check_catches_it_as_the_docs_say(mistake):
    failure = first_failure(mistake, mistake.caught_by)
    assert failure is not None
    assert row(mistake, failure) in stored_rows()
