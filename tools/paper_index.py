"""Rewrite the blocks of the docs that come from the source: `python -m tools.paper_index`.

`_content` lists the kinds of block. A test fails if a block is out of date.
"""

import inspect
import os
import pkgutil
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from prismatch_proofs.sections import all_statements
from prismatch_proofs.statement import Statement
from tools.book.dependency_map import rows
from tools.book.uses import USES
from tools.field_tables import field_table
from tools.pages import DOCS, markdown_table, spliced
from tools.symbols import SYMBOLS

BLOCK = "from the source"
FRONT, SYMBOLS_PAGE = DOCS / "index.md", DOCS / "book" / "symbols.md"
PAGES = sorted(DOCS.rglob("*.md"))
STATEMENT = r"(?:Theorem|Lemma|Observation|Definition) (\d+)"

GRADES = {
    "False statements": "false as worded",
    "Missing hypotheses": "missing hypothesis",
    "Gaps in proofs": "gap",
    "Typos and degenerate cases": "minor",
}
"""For each section of docs/errata.md, the label that the book gives to the errata in it."""


class Erratum(NamedTuple):
    grade: str
    title: str
    statements: set[int]


def errata() -> list[Erratum]:
    """The entries of docs/errata.md, each with the numbers of the statements that it concerns."""
    found, entry = [], re.compile(r"^### (.+)\n\*Concerns: (.+?)\. Where: .+\*$", re.M)
    for part in re.split("^## ", (DOCS / "errata.md").read_text(encoding="utf-8"), flags=re.M)[1:]:
        for title, concerns in entry.findall(part):
            named = re.findall(STATEMENT, concerns)
            found.append(Erratum(GRADES[part.partition("\n")[0]], title, set(map(int, named))))
    return found


def anchor(heading: str) -> str:
    """The anchor by which a link refers to this heading on GitHub."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def statement_page(number: int) -> Path:
    return DOCS / "book" / "statements" / f"{number:02}.md"


def statement_on(page: Path) -> Statement | None:
    """The statement that this page is about, if any."""
    return next((s for n, s in all_statements().items() if statement_page(n) == page), None)


def _link(text: str, target: Path, page: Path) -> str:
    return f"[{text}]({Path(os.path.relpath(target, page.parent)).as_posix()})"


def source_link(code: Any, page: Path) -> str:
    code = getattr(code, "fget", code)
    parts = code.__module__.split(".")
    package = next(DOCS.parent.glob(f"*/{parts[0]}/__init__.py")).parent
    return _link(f"`{code.__qualname__}`", package.joinpath(*parts[1:]).with_suffix(".py"), page)


def statement_link(number: int, page: Path) -> str:
    return _link(f"{all_statements()[number].kind} {number}", statement_page(number), page)


def link_statements(text: str, page: Path) -> str:
    """Link each mention such as "Lemma 5" to its page, unless it is in backticks or a link."""

    def linked(found: re.Match[str]) -> str:
        return _link(found[0], statement_page(int(found[1])), page) if found[1] else found[0]

    return re.sub(rf"`[^`]*`|\[[^]]*]|{STATEMENT}", linked, text)


def _map_row(number: int) -> str:
    """A statement's item on the front page: a link, and the title from its own page's heading."""
    heading = statement_page(number).read_text(encoding="utf-8").partition("\n")[0]
    return f"- {statement_link(number, FRONT)}: {heading.partition(': ')[2]}"


def _source_item(code: Any, page: Path) -> str:
    return f"- {source_link(code, page)}"


def _statement_links(numbers: Iterable[int], page: Path) -> str:
    return ", ".join(statement_link(n, page) for n in sorted(numbers)) or "No other statement"


def _check_section(statement: Statement, code: str) -> list[str]:
    text = f"Run `prismatch lemmas {statement.number}`."
    if statement.at_stake:
        text += f" A case is [non-vacuous](../../glossary.md#check) if {statement.at_stake}."
    if statement.needs:
        names = ", ".join(f"`{name}`" for name in statement.needs)
        text += f"\nThe cases must reach these [mechanisms](../../checks.md#mechanisms): {names}."
    return [code, text]


def statement_block(statement: Statement, show: Callable[[Any, Path], str] = _source_item) -> str:
    """The generated sections that end a statement's page. `show` formats a function or a class."""
    number, page = statement.number, statement_page(statement.number)
    own = [
        f"- [{erratum.title}](../../errata.md#{anchor(erratum.title)}) ({erratum.grade})"
        for erratum in errata()
        if number in erratum.statements
    ]
    users = [user for user, used in USES.items() if number in used]
    parts = [
        "## The code",
        "\n".join(show(code, page) for code in statement.code),
        "## The check",
        *_check_section(statement, show(statement.check, page)),
        "## Errata",
        "\n".join(own) or "We found none.",
        "## Uses",
        f"{_statement_links(USES[number], page)}.",
        "## Used by",
        f"{_statement_links(users, page)}.",
    ]
    return "\n\n".join(parts)


def _symbols_block() -> str:
    table = []
    for symbol, meaning, name, number in SYMBOLS:
        code = source_link(pkgutil.resolve_name(f"prismatch.{name}"), SYMBOLS_PAGE)
        statement = statement_link(number, SYMBOLS_PAGE)
        table.append([symbol.replace("*", r"\*"), meaning, code, statement])
    return markdown_table(["Symbol", "Meaning", "Code", "Statement"], table)


def example(name: str) -> Any:
    """The function that `module:function` names in `tools.book.examples`."""
    return pkgutil.resolve_name(f"tools.book.examples.{name}")


def _api_item(code: Any, page: Path) -> str:
    summary = (inspect.getdoc(code) or "").partition("\n\n")[0].replace("\n", " ")
    return f"{_source_item(code, page)}: {summary}"


def _content(page: Path, name: str) -> str | None:
    """The text of a block, or `None` for a block of measurements, which a benchmark writes."""
    match name.split():
        case ["from", "the", "source"] if page == FRONT:
            text = "\n".join(map(_map_row, rows(USES)))
        case ["from", "the", "source"] if page == SYMBOLS_PAGE:
            text = _symbols_block()
        case ["from", "the", "source"] if statement := statement_on(page):
            text = statement_block(statement)
        case ["computed", function]:
            text = example(function)().strip()
        case ["fields", "of", part]:
            text = field_table(*part.split("/"))
        case ["api", package, *names] if names:
            codes = (pkgutil.resolve_name(f"{package}:{public}") for public in names)
            text = "\n".join(_api_item(code, page) for code in codes)
        case ["files", *paths]:
            files = ((path, (DOCS.parent / path).read_text("utf-8")) for path in paths)
            text = "\n\n".join(f"`{path}`:\n\n```csv\n{lines}```" for path, lines in files)
        case _:
            return None
    return f"\n{text}\n"


def refreshed(page: Path, text: str) -> str:
    """The page's text, with its generated blocks brought up to date."""
    return spliced(text, lambda name: _content(page, name))


if __name__ == "__main__":
    for path in PAGES:
        if (new := refreshed(path, old := path.read_text("utf-8"))) != old:
            path.write_text(new, "utf-8")
