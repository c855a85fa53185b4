"""Build the API reference from the docstrings.

A block `<!-- api package name ... -->` is replaced by the entries for those names. A block without
names gets the entries for every module in the package. Unlike Sphinx's autodoc, this reads
docstrings as Markdown, and shows signatures as they are in the source.
"""

import ast
import inspect
import pkgutil
import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

import prismatch
from prismatch_proofs.sections import all_statements
from tools.pages import DOCS, block_names, spliced
from tools.paper_index import PAGES, link_statements

Definition = ast.FunctionDef | ast.ClassDef
_INTERNAL = {
    "Instance": "as_power costs of_table row with_distances with_penalties with_uniform_penalty"
}
"""The members of a public class that only our own packages use."""


@cache
def _tree(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(import_module(module)))


def _public(parent: ast.Module | ast.ClassDef) -> dict[str, Definition]:
    definitions = (node for node in parent.body if isinstance(node, Definition))
    internal = _INTERNAL.get(getattr(parent, "name", ""), "").split()
    return {d.name: d for d in definitions if d.name[0] != "_" and d.name not in internal}


def _docstring(node: ast.Module | Definition, page: Path) -> str:
    text = ast.get_docstring(node) or ""
    parts = re.split(r"(^>>> .*(?:\n.+)*)", text, flags=re.M)
    # Escape stars outside backticks. They are the paper's notation, as in W*, and not emphasis.
    parts[::2] = [re.sub(r"(`[^`]*`)|\*", lambda m: m[1] or r"\*", part) for part in parts[::2]]
    parts[::2] = [link_statements(part, page) for part in parts[::2]]
    parts[1::2] = [f"```pycon\n{part}\n```" for part in parts[1::2]]
    return "".join(parts)


def _arguments(function: ast.FunctionDef) -> str:
    return f"({re.sub(r'^(self|cls)(, |$)', '', ast.unparse(function.args))})"


def _statements(path: str, page: Path) -> str:
    """Links to the paper's statements that the function or class at `path` implements or checks."""
    names = [
        f"{statement.kind} {number}"
        for number, statement in all_statements().items()
        for member in (*statement.code, statement.check)
        if f"{(code := getattr(member, 'fget', member)).__module__}.{code.__qualname__}" == path
    ]
    return link_statements(f"In the book: {', '.join(names)}.", page) if names else ""


def _members(node: ast.ClassDef, path: str, page: Path) -> Iterator[str]:
    for field in node.body:
        if isinstance(field, ast.AnnAssign) and not ast.unparse(field.target).startswith("_"):
            name, kind = ast.unparse(field.target), ast.unparse(field.annotation)
            yield f"````{{py:attribute}} {name}\n:type: {kind}\n````"
    yield from (_entry(member, path, page, inside=True) for member in _public(node).values())


def _entry(node: Definition, home: str, page: Path, *options: str, inside: bool = False) -> str:
    """The Sphinx directive that documents a function or class.

    `home` is the dotted name of its module or, if `inside` is true, of its class.
    """
    path = f"{home}.{node.name}"
    body = [_docstring(node, page), _statements(path, page)]
    if isinstance(node, ast.ClassDef):
        methods = (method for method in node.body if isinstance(method, ast.FunctionDef))
        kind, signature = "class", "".join(_arguments(m) for m in methods if m.name == "__init__")
        body += _members(node, path, page)
    else:
        marks = {ast.unparse(decorator) for decorator in node.decorator_list}
        returns = ast.unparse(node.returns) if node.returns else "None"
        kind, signature = "method" if inside else "function", f"{_arguments(node)} -> {returns}"
        options += tuple(f":{mark}:" for mark in marks & {"classmethod", "staticmethod"})
        if marks & {"property", "cached_property"}:
            kind, signature, options = "property", "", (f":type: {returns}",)
    fence = "`" * (4 if inside else 5)
    head = "\n".join([f"{fence}{{py:{kind}}} {node.name}{signature}", *options])
    return "\n\n".join([head, *body, fence])


def _named_entries(page: Path, package: str, names: list[str]) -> Iterator[str]:
    for name in names:
        home = getattr(import_module(package), name).__module__
        yield _entry(_public(_tree(home))[name], home, page, f":canonical: {home}.{name}")


def _package_entries(page: Path, package: str) -> Iterator[str]:
    """Yield the entries of a package, except those that `prismatch` exports.

    These have a page of their own.
    """
    yield _docstring(_tree(package), page)
    exported = [getattr(prismatch, public) for public in prismatch.__all__]
    for found in pkgutil.iter_modules(getattr(import_module(package), "__path__", [])):
        module = f"{package}.{found.name}"
        if found.ispkg or not (definitions := _public(_tree(module))):
            continue
        yield f"## {found.name}\n\n```{{py:module}} {module}\n```"
        yield _docstring(_tree(module), page)
        for name, node in definitions.items():
            if getattr(import_module(module), name) not in exported:
                yield _entry(node, module, page)


def _api_blocks(text: str) -> dict[str, tuple[str, list[str]]]:
    """Map each `api` block in the text to the package and the names that it lists."""
    blocks = {block: block.split() for block in block_names(text)}
    return {block: (words[1], words[2:]) for block, words in blocks.items() if words[0] == "api"}


@cache
def documented() -> list[tuple[str, list[str]]]:
    """The package and the names that each `api` block lists, over all pages."""
    return [block for page in PAGES for block in _api_blocks(page.read_text("utf-8")).values()]


def has_entry(module: str, name: str) -> bool:
    """Whether the API reference has an entry for `name` in `module`."""
    return any(
        name.partition(".")[0] in names if names else package == module.rpartition(".")[0]
        for package, names in documented()
        if module.startswith(f"{package}.")
    )


def qualify_types(app: Sphinx, doctree: nodes.document) -> None:
    """Link a type to the class that its module imports, not to another with the same name."""
    for link in doctree.findall(addnodes.pending_xref):
        if link.get("py:module") and link["reftype"] == "class":
            meant = getattr(import_module(link["py:module"]), link["reftarget"], None)
            link.attributes.pop("refspecific", None)
            if inspect.isclass(meant):
                link["reftarget"] = f"{meant.__module__}.{meant.__qualname__}"


def expand_blocks(app: Sphinx, docname: str, source: list[str]) -> None:
    page, texts = DOCS / f"{docname}.md", dict[str, str]()
    for block, (package, names) in _api_blocks(source[0]).items():
        app.env.note_reread()
        entries = _named_entries(page, package, names) if names else _package_entries(page, package)
        module = f"```{{py:{'currentmodule' if texts else 'module'}}} {package}\n```"
        texts[block] = "\n\n".join(["", module, *entries, ""])
    source[0] = spliced(source[0], texts.get)


def mend_links_from_source(app: Sphinx, page: str, _: str, context: Any, *__: object) -> None:
    """Correct the links from the source pages of `sphinx.ext.viewcode` back to the API entries.

    That extension assumes that all names in a module are documented under the same package.
    """
    module, objects = page.removeprefix("_modules/").replace("/", "."), app.env.domaindata["py"]

    def link(found: re.Match[str]) -> str:
        entry = objects["objects"].get(f"{module}.{found[2]}")
        return f"{found[1]}#{entry.node_id}" if entry else found[0]

    if page.startswith("_modules/"):
        pattern = r'(id="([\w.]+)">\s*<a class="viewcode-back" href="[^#"]*)#[^"]*'
        context["body"] = re.sub(pattern, link, context["body"])
