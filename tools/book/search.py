"""Make the site's search find a statement by its number, and show excerpts without a server."""

import html
import json
import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from tools.pages import DOCS
from tools.paper_index import statement_on

# Sphinx fetches a page to show an excerpt, but browsers forbid that on a site opened from disk.
# This script answers those requests from texts stored in the search page.
_SCRIPT = """
const texts = %s;
const page = (url) => `<div role="main">${texts[url.replace("./", "")]}</div>`;
window.fetch = async (url) => new Response(page(url));
"""


def index_page(app: Sphinx, doctree: nodes.document) -> None:
    """Save the page's text for excerpts, and add an index entry such as "Lemma 5" if it has one.

    The entry is needed because Sphinx's search ignores numbers in prose.
    """
    docname = app.env.docname
    prose = doctree.findall(lambda node: isinstance(node, nodes.title | nodes.paragraph))
    parts = (node.astext() + ("." if isinstance(node, nodes.title) else "") for node in prose)
    text = re.sub(r"</?\w+[^<>]*>", "", " ".join(parts))
    app.env.metadata[docname]["text"] = html.escape(text)
    if statement := statement_on(DOCS / f"{docname}.md"):
        entry = "single", f"{statement.kind} {statement.number}", "", "main", None
        doctree.append(addnodes.index(entries=[entry]))


def add_texts(app: Sphinx, page: str, *_: object) -> None:
    if page == "search":
        texts = {f"{name}.html": about.get("text", "") for name, about in app.env.metadata.items()}
        app.add_js_file(None, body=_SCRIPT % json.dumps(texts))
