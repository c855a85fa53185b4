"""Add generated parts to the site: each statement's code, the front page's map, and a demo.

The demo is a page written by `prismatch explain`.
"""

import inspect
import re
import textwrap
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from prismatch_cli.main import main
from tools import paper_index
from tools.book.dependency_map import lines
from tools.book.uses import USES
from tools.pages import DOCS, spliced
from tools.paper_index import BLOCK, FRONT, link_statements, source_link

MOST_UNFOLDED_LINES = 30


def _with_helpers(code: Any) -> list[Any]:
    """List `code` and the private functions of its module that it uses, directly or indirectly."""
    found, module = [code], vars(inspect.getmodule(code))
    for function in found:
        for name in re.findall(r"(?<![\w.])_[a-z]\w*", inspect.getsource(function)):
            if inspect.isfunction(module.get(name)) and module[name] not in found:
                found.append(module[name])
    return found


def _listing(code: Any, page: Path) -> str:
    parts = _with_helpers(getattr(code, "fget", code))
    text = "\n\n".join(textwrap.dedent(inspect.getsource(part)) for part in parts)
    count = text.count("\n")
    state = " open" if count <= MOST_UNFOLDED_LINES else ""
    return (
        f'\n<details class="source"{state}><summary>\n\n{source_link(code, page)}, {count} lines'
        f"\n\n</summary>\n\n````python\n{text}````\n\n</details>\n"
    )


def expand_blocks(app: Sphinx, docname: str, source: list[str]) -> None:
    page = DOCS / f"{docname}.md"
    if page == FRONT:
        app.env.note_reread()
        source[0] = source[0].replace(f"<!-- {BLOCK} -->", f'<div class="map">{lines(USES)}')
        source[0] = source[0].replace(f"<!-- /{BLOCK} -->", "</div>")
    if page == DOCS / "errata.md":
        concerns = re.compile(r"^\*Concerns: .*", re.M)
        source[0] = concerns.sub(lambda line: link_statements(line[0], page), source[0])
    if statement := paper_index.statement_on(page):
        app.env.note_reread()
        block = paper_index.statement_block(statement, _listing)
        source[0] = spliced(source[0], {BLOCK: f"\n{block}\n"}.get)


def write_explained_run(app: Sphinx, error: Exception | None) -> None:
    """Write the page that docs/book/run.md embeds."""
    points, page = DOCS.parent / "examples" / "classes.csv", app.outdir / "book" / "classes.html"
    if error or app.builder.format != "html":
        return
    if main(["explain", str(points), "--search", "compressed", "--output", str(page)]):
        raise ExtensionError(f"prismatch explain failed on {points}")
