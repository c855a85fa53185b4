"""Splice generated text into the docs.

A block is the text between `<!-- name -->` and `<!-- /name -->`. If the name has several words, the
closing mark needs only the first word.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
_BLOCK = re.compile(r"<!-- (([\w-]+)[^>]*) -->(?:(?!<!-- ).)*(<!-- /\2\b[^>]*>)", re.S)


def markdown_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def block_names(text: str) -> list[str]:
    return [found[1] for found in _BLOCK.finditer(text)]


def spliced(text: str, content: Callable[[str], str | None]) -> str:
    """Replace the inside of each block by `content(name)`, unless that is `None`."""

    def block(found: re.Match[str]) -> str:
        new = content(found[1])
        return found[0] if new is None else f"<!-- {found[1]} -->\n{new}\n{found[3]}"

    return _BLOCK.sub(block, text)


def replace_block(page: Path, name: str, text: str) -> None:
    old = page.read_text("utf-8")
    if name not in block_names(old):
        raise ValueError(f"{page} has no block named {name!r}")
    page.write_text(spliced(old, {name: text}.get), "utf-8")
