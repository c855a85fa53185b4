"""Draw the figures of `tools.book.examples` when the site is built.

The directive `{computed-figure} module:function` calls the function with an empty `Picture`, once
for each colour theme. The option `:alt:` describes the picture, and the directive's content is the
caption.
"""

from pathlib import Path
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

from tools.book.examples.drawing import THEMES, save_figure
from tools.paper_index import example


class ComputedFigure(SphinxDirective):
    """The directive `computed-figure`. If an example's check fails, the error names its page."""

    required_arguments = 1
    has_content = True
    option_spec: ClassVar[dict[str, Any]] = {"alt": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()
        folder, figure = Path(self.env.doctreedir, "figures"), nodes.figure(classes=["computed"])
        folder.mkdir(parents=True, exist_ok=True)
        for theme in THEMES:
            path = folder / f"{self.arguments[0].replace(':', '-')}-{theme}.svg"
            try:
                save_figure(example(self.arguments[0]), theme, path)
            except ValueError as error:
                raise self.error(f"{self.arguments[0]}: {error}") from error
            classes = [f"only-{theme}"]
            figure += nodes.image(uri=f"/{path}", alt=self.options["alt"], classes=classes)
        caption = self.parse_content_to_nodes()[0]
        figure += nodes.caption("", "", *caption.children)
        return [figure]
