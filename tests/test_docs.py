"""The generated pages are current, and the docs agree with the code."""

import re
import runpy
import sys
from importlib import import_module

import pytest

from prismatch_proofs.sections import all_statements
from tests.support import ROOT
from tools import paper_index
from tools.book.dependency_map import rows
from tools.book.uses import USES
from tools.pages import block_names, replace_block


@pytest.mark.parametrize("page", paper_index.PAGES, ids=lambda page: page.stem)
def test_the_blocks_from_the_source_are_current(page):
    text = page.read_text("utf-8")
    assert len(block_names(text)) == len(re.findall("<!-- [^/]", text)), "a block is not closed"
    assert paper_index.refreshed(page, text) == text, "run python -m tools.paper_index"


def test_each_statement_has_a_page_titled_with_its_kind_and_number():
    for number, statement in all_statements().items():
        text = paper_index.statement_page(number).read_text("utf-8")
        assert text.startswith(f"# {statement.kind} {number}: ")


def test_the_map_has_every_statement_above_those_that_it_uses():
    order = rows(USES)
    assert sorted(order) == sorted(all_statements())
    assert all(order.index(n) < order.index(used) for n in USES for used in USES[n])


@pytest.mark.parametrize(
    ("name", "old"),
    [("book/examples/classes", "| 1152 |"), ("book/statements/18", "4.5"), ("ops-solve", "Type |")],
)
def test_a_changed_block_is_put_right(name, old):
    page = ROOT / "docs" / f"{name}.md"
    changed = (text := page.read_text("utf-8")).replace(old, "1153")
    assert changed != paper_index.refreshed(page, changed) == text


def test_a_block_without_its_closing_mark_is_not_replaced(tmp_path):
    (page := tmp_path / "a.md").write_text("<!-- a -->\nprose\n<!-- a b -->\n<!-- /a -->")
    with pytest.raises(ValueError, match="has no block named 'a'"):
        replace_block(page, "a", "new")


@pytest.mark.parametrize("package", ["", "_io", "_oracle", "_conformance"])
def test_each_public_name_has_one_entry_in_the_reference(package):
    blocks = block_names("".join(page.read_text("utf-8") for page in paper_index.PAGES))
    prefix = f"api prismatch{package} "
    names = [name for block in blocks if block.startswith(prefix) for name in block.split()[2:]]
    assert sorted(names) == sorted(import_module(f"prismatch{package}").__all__)


def test_every_erratum_has_a_test():
    tests = "".join(path.read_text("utf-8") for path in (ROOT / "tests" / "errata").glob("*.py"))
    titles = re.findall("^### (.+)", (ROOT / "docs" / "errata.md").read_text("utf-8"), re.M)
    assert titles == [erratum.title for erratum in paper_index.errata()]
    assert [t for t in titles if f"def test_{t.lower().replace(' ', '_')}(" not in tests] == []


def test_a_statement_holds_with_erratum_exactly_where_the_page_says_so():
    wrong = [erratum for erratum in paper_index.errata() if erratum.grade != "minor"]
    for number, statement in all_statements().items():
        assert set(statement.errata) == {e.title for e in wrong if number in e.statements}


def test_the_table_of_grades_lists_the_marked_statements():
    page = (ROOT / "docs" / "errata.md").read_text("utf-8")
    for heading, grade in paper_index.GRADES.items():
        row = next(line for line in page.splitlines() if line.startswith(f"| [{heading}]"))
        marked = {n for e in paper_index.errata() if e.grade == grade for n in e.statements}
        assert sorted(map(int, re.findall(r"\d+", row))) == sorted(marked)


def test_the_citation_and_the_errata_name_one_version_of_the_paper():
    texts = [(ROOT / name).read_text("utf-8") for name in ("CITATION.cff", "docs/errata.md")]
    first, second = (re.findall(r"\b[0-9a-f]{64}\b", text) for text in texts)
    assert first == second != []


def anchors(page):
    text = re.sub("^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)
    headings = re.findall("^#+ (.+)", text, re.M)
    return {*map(paper_index.anchor, headings), *re.findall('<a id="([^"]+)"', text)}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    sections = re.findall(r"\]\((?!https?:)([^)#\s]+\.md)?#([^)\s]+)", prose)
    assert [(p, a) for p, a in sections if a not in anchors(page.parent / (p or page.name))] == []


def dead_addresses(lines, redirects):
    """Each line names a page and then its anchors. Yield those that lead nowhere."""
    for name, *wanted in map(str.split, lines):
        page = ROOT / "docs" / f"{name}.md"
        if name in redirects:
            page = (page.parent / redirects[name]).with_suffix(".md")
        if page.exists():
            yield from (f"{name}#{anchor}" for anchor in sorted({*wanted} - anchors(page)))
        else:
            yield name


def test_released_addresses_lead_somewhere(monkeypatch):
    """The list has no anchors of `benchmark-tables`, since that page is now one paragraph."""
    monkeypatch.setattr(sys, "path", sys.path.copy())  # conf.py extends it
    redirects = runpy.run_path(str(ROOT / "docs" / "conf.py"))["redirects"]
    lines = (ROOT / "tests/released/0357146/addresses.txt").read_text("utf-8").splitlines()
    assert list(dead_addresses(lines, redirects)) == []


def test_a_dead_address_is_found():
    lines = ["absent", "api solving absent", "moved errors", "astray"]
    redirects = {"moved": "api.html", "astray": "absent.html"}
    assert list(dead_addresses(lines, redirects)) == ["absent", "api#absent", "astray"]
