"""Typeset the subscripts and exponents of the prose, such as `M_(i−1)` and `2^ω`."""

import re

from docutils import nodes
from sphinx.application import Sphinx

_BRACKETED = r"\((?:[^()]|\([^()]*\))*\)"
# An underscore after two lower-case letters is part of a name, and does not begin a subscript.
_SCRIPT = re.compile(
    rf"(?<=\S)((?<![a-z][a-z])_|\^)({_BRACKETED}|O{_BRACKETED}|[^\W_]+|[+−*])(?!\w)"
)


def typeset(text: str) -> list[nodes.Node]:
    first, *rest = _SCRIPT.split(text)
    parts: list[nodes.Node] = [nodes.Text(first)]
    for mark, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        kind = nodes.subscript if mark == "_" else nodes.superscript
        parts += [kind("", script[1:-1] if script[0] == "(" else script), nodes.Text(after)]
    return parts


def typeset_prose(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for text in list(doctree.findall(nodes.Text)):
        block = text.parent
        while isinstance(block, nodes.emphasis | nodes.strong | nodes.reference | nodes.inline):
            block = block.parent
        if isinstance(block, nodes.paragraph | nodes.caption) and _SCRIPT.search(text):
            text.parent.replace(text, typeset(text))
