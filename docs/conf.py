"""The site: `python -m sphinx -W docs SITE`. Neither building it nor reading it needs a network."""

import sys
from pathlib import Path

from pygments.lexers import JsonLexer, TextLexer

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ["", "reference", "oracle", "proofs_checks", "io", "conformance", "cli"]
sys.path[:0] = [str(ROOT / folder) for folder in FOLDERS]

project = html_title = "prismatch"
author = "The prismatch maintainers"
extensions = [
    "myst_parser",
    "sphinx.ext.viewcode",
    "sphinx_copybutton",
    "sphinx_reredirects",
    "tools.book.extension",
]

nitpicky = True
# Signatures name types that have no page here, such as the standard library's.
nitpick_ignore_regex = [("py:class", ".*"), ("py:(obj|data)", r"typing\..*")]
myst_heading_anchors = 4
highlight_language = "none"
add_module_names = False
toc_object_entries_show_parents = "hide"
maximum_signature_line_length = 80

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["book.css"]
html_copy_source = html_show_copyright = False
copybutton_prompt_text = r">>> |\.\.\. |\$ "
copybutton_prompt_is_regexp = True
copybutton_line_continuation_character = "\\"

# Former addresses, and where they lead.
redirects = {
    "reference/prismatch": "../api.html",
    "reference/prismatch_io": "../io.html",
    "reference/prismatch_oracle": "../oracles.html",
}


def setup(app):
    app.add_lexer("csv", TextLexer)
    app.add_lexer("jsonl", JsonLexer)
