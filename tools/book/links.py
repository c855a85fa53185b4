"""Turn links to the repository's files, and names in the book's prose, into links within the site.

A link to a module goes to an entry of the API reference, if the link's text is that entry's name in
backticks. Any other link to a text file goes to a page that shows the file.
"""

import html
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.highlighting import PygmentsBridge
from sphinx.util.nodes import make_refnode
from sphinx.util.osutil import relative_uri

from tools.book.api import has_entry
from tools.pages import DOCS

_LANGUAGES = {".py": "python", ".json": "json", ".md": "markdown", ".csv": "text", ".cff": "yaml"}


def redirect_files(app: Sphinx, doctree: nodes.document) -> None:
    """Point each link to a text file at a page of the site.

    The Markdown parser, MyST, would otherwise make it a download.
    """
    docname = app.env.docname
    for link in list(doctree.findall(addnodes.download_reference)):
        file = Path(app.env.relfn2path(link["reftarget"])[1]).resolve()
        if file.suffix not in _LANGUAGES:
            continue
        path, name = file.relative_to(DOCS.parent), link.astext()
        module = ".".join(path.with_suffix("").parts[1:])
        new: nodes.Element
        if link.next_node(nodes.literal) and not name.endswith(".py") and has_entry(module, name):
            target = f"{module}.{name}"
            new = addnodes.pending_xref(refdomain="py", reftype="obj", reftarget=target)
            new["refwarn"] = True
        else:
            app.env.metadata[docname].setdefault("files", []).append(path.as_posix())
            new = nodes.reference(refuri=relative_uri(docname, f"files/{path.as_posix()}.html"))
        link.replace_self(new)
        new.extend(link.children)


def file_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    for path in {path for page in app.env.metadata.values() for path in page.get("files", ())}:
        file, title = DOCS.parent / path, html.escape(path)
        code = PygmentsBridge().highlight_block(file.read_text("utf-8"), _LANGUAGES[file.suffix])
        yield f"files/{path}", {"title": title, "body": f"<h1>{title}</h1>{code}"}, "page.html"


def link_names(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Link each name in backticks to its function, class or member, if only one has that name."""
    if not docname.startswith("book/statements/"):
        return
    data, named = app.env.domaindata["py"], dict[str, list[Any]]()
    for full_name, entry in data["objects"].items():
        module = full_name.rpartition(".")[0]
        module = module if module in data["modules"] else module.rpartition(".")[0]
        if entry.objtype != "module" and not entry.aliased:
            named.setdefault(full_name.removeprefix(f"{module}."), []).append(entry)
    for literal in list(doctree.findall(nodes.literal)):
        entries = named.get(literal.astext(), [])
        linked = isinstance(literal.parent, nodes.reference | nodes.inline | nodes.title)
        if len(entries) == 1 and not linked:
            page, anchor = entries[0].docname, entries[0].node_id
            literal.replace_self(
                make_refnode(app.builder, docname, page, anchor, literal.deepcopy())
            )
