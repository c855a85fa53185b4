"""The site, in a real browser. PRISMATCH_SITE names one that is already built."""

import html
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

from prismatch_proofs.sections import all_statements
from tests.io.test_explain_browser import browser  # noqa: F401
from tests.support import ROOT


def build(source, target, *options):
    for package in "sphinx", "myst_parser", "furo":
        pytest.importorskip(package, reason="the site needs the extra [docs]")
    command = [sys.executable, "-m", "sphinx", "-W", "-q", *options, source, target]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture
def site(tmp_path):
    if "PRISMATCH_SITE" in os.environ:
        return Path(os.environ["PRISMATCH_SITE"]).resolve()
    result = build(ROOT / "docs", tmp_path)
    assert result.returncode == 0, result.stderr
    return tmp_path


def broken_links(site):
    """The links within the site whose page or anchor is missing."""
    texts = {page: page.read_text("utf-8") for page in site.rglob("*.html")}
    ids = {page: set(re.findall(r'\bid="([^"]+)"', text)) for page, text in texts.items()}
    for page, text in texts.items():
        for link in set(re.findall(r'<a [^>]*href="(?!\w+:)([^"]+)"', text)):
            path, _, anchor = unquote(html.unescape(link)).partition("#")
            target = Path(os.path.normpath(page.parent / (path or page.name)))
            if not (anchor in ids.get(target, ()) if anchor else target in ids or target.exists()):
                yield page.name, link


def search_for_statements(page, site, expect):
    page.goto((site / "search.html").as_uri())
    for number, statement in all_statements().items():
        query = f"{statement.kind} {number}"
        best = page.evaluate("q => Search._performSearch(...Search._parseQuery(q)).pop()", query)
        assert best[0] == f"book/statements/{number:02}"
    page.goto((site / "search.html").as_uri() + "?q=lemma+5")
    first = page.locator("#search-results li").first
    expect(first.locator("a")).to_contain_text("Lemma 5:")
    expect(first.locator(".context")).to_contain_text("matching")


def follow_links_to_statements(page, site):
    for start, place, number in (
        ("errata", "#the-packing-bound-needs-more-halvings em", 23),
        ("reference/spread", "[id$='.greedy_net'] + dd", 21),
    ):
        page.goto((site / f"{start}.html").as_uri())
        page.locator(place).get_by_role("link", name=str(number)).first.click()
        page.wait_for_url(f"**/statements/{number}.html")
    page.goto((site / "reference/prismatch.html").as_uri() + "#prismatch.solve")
    page.wait_for_url("**/api.html#prismatch.solve")
    assert '"batched"' in page.inner_text(".sig:target + dd")
    assert page.locator(".sig-name", has_text=re.compile("altered|gauge|as_power")).count() == 0


def copy_a_recipe(page, site):
    page.goto((site / "recipes.html").as_uri())
    page.evaluate("addEventListener('copy', (event) => window.copied = event.target.value)")
    page.locator("#assign-by-a-matrix-of-costs .highlight-console .copybtn").click()
    assert re.fullmatch(r"prismatch solve --costs .* 0\s*", page.evaluate("copied"))


def test_a_reader_on_a_phone_finds_code_and_searches_offline(browser, site):  # noqa: F811
    """One test, so that parallel workers do not each build the site."""
    expect = pytest.importorskip("playwright.sync_api").expect
    page, noise = browser.new_page(offline=True, viewport={"width": 360, "height": 740}), []
    page.on("pageerror", lambda error: noise.append(str(error)))
    page.on("request", lambda request: request.url.startswith("file:") or noise.append(request.url))

    page.goto((site / "index.html").as_uri())
    assert page.locator(".map a").count() == page.locator(".map circle").count() == 26
    page.locator(".map").get_by_role("link", name="Lemma 5", exact=True).click()
    listing = page.locator("details.source", has_text="def compacted(")
    listing.get_by_role("link", name="compacted").click()
    page.locator(".sig:target").get_by_text("[source]").click()
    assert "def compacted(" in page.inner_text(".viewcode-block:target")

    page.locator(".nav-overlay-icon").click()
    page.get_by_placeholder("Search").fill("compact")
    page.keyboard.press("Enter")
    page.locator("#search-results").get_by_role("link", name="Lemma 5:").first.click()
    page.wait_for_url("**/statements/05.html*")

    page.goto((site / "book" / "run.html").as_uri())
    assert page.frame_locator("iframe.run").locator("#title").inner_text()
    page.emulate_media(color_scheme="null")  # an emulated preference would reach into the frame
    embedded = page.frame_locator("iframe.run").locator("body")
    for theme, paper in ("dark", "rgb(19, 20, 22)"), ("light", "rgb(255, 255, 255)"):
        page.evaluate("theme => document.body.dataset.theme = theme", theme)
        expect(embedded).to_have_css("background-color", paper)
    page.get_by_role("link", name="examples/classes.csv").click()
    assert (
        page.inner_text("pre").split() == (ROOT / "examples/classes.csv").read_text("utf-8").split()
    )

    for name in (
        "index",
        "book/symbols",
        "book/statements/01",
        "benchmark-tables",
        "reference/prism",
    ):
        page.goto((site / f"{name}.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name
    page.goto((site / "porting.html").as_uri())
    link = page.locator("table").get_by_role("link", name="split_distance").first.bounding_box()
    assert 45 <= link["width"] <= 360 - link["x"]
    search_for_statements(page, site, expect)
    follow_links_to_statements(page, site)
    copy_a_recipe(page, site)
    assert noise == []
    assert list(broken_links(site)) == []


def test_a_missing_page_or_anchor_is_found(tmp_path):
    links = "".join(f'<a id="a" href="{link}">' for link in ("#a", "#b", "a.html#a", "b.html"))
    (tmp_path / "a.html").write_text(links)
    assert sorted(broken_links(tmp_path)) == [("a.html", "#b"), ("a.html", "b.html")]


def test_subscripts_are_typeset_and_names_are_not():
    pytest.importorskip("sphinx", reason="the site needs the extra [docs]")
    from tools.book.subscripts import typeset

    assert "".join(map(str, typeset("M_(i−1), 2^O(d) and is_local"))) == (
        "M<subscript>i−1</subscript>, 2<superscript>O(d)</superscript> and is_local"
    )


def test_a_broken_link_or_anchor_fails_the_build(tmp_path):
    links = ["absent.md", "other.md#no-such-heading", "#nor-this", "../absent.py"]
    (tmp_path / "index.md").write_text("# A\n\n" + " ".join(f"[a]({link})" for link in links))
    (tmp_path / "other.md").write_text("---\norphan: true\n---\n# B\n")
    result = build(tmp_path, tmp_path / "site", "-c", ROOT / "docs", "-b", "dummy")
    assert result.returncode != 0
    assert [link for link in links if link.split("#")[-1] not in result.stderr] == []
