"""The generated pages are current, and the docs agree with the code."""

import re

import pytest

from prismatch_proofs.sections import all_statements
from tests.support import ROOT
from tools import paper_index


def test_the_index_is_current():
    assert paper_index.PAGE.read_text(encoding="utf-8") == paper_index.page()


def test_every_erratum_has_a_test():
    tests = "".join(path.read_text("utf-8") for path in (ROOT / "tests" / "errata").glob("*.py"))
    titles = re.findall("^### (.+)", (ROOT / "docs" / "errata.md").read_text("utf-8"), re.M)
    assert titles == [erratum.title for erratum in paper_index.errata()]
    assert [t for t in titles if f"def test_{t.lower().replace(' ', '_')}(" not in tests] == []


def test_a_statement_holds_with_erratum_exactly_where_the_page_says_so():
    wrong = [erratum for erratum in paper_index.errata() if erratum.part == "Wrong as written"]
    for number, statement in all_statements().items():
        assert set(statement.errata) == {e.title for e in wrong if number in e.statements}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
