"""The Sphinx extension, which connects the modules of this package to the build."""

from sphinx.application import Sphinx

from tools.book import api, computed, from_source, links, search, subscripts


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("computed-figure", computed.ComputedFigure)
    app.connect("source-read", api.expand_blocks)
    app.connect("doctree-read", api.qualify_types)
    app.connect("html-page-context", api.mend_links_from_source)
    app.connect("source-read", from_source.expand_blocks)
    app.connect("build-finished", from_source.write_explained_run)
    # Must run before Sphinx collects the files to download.
    app.connect("doctree-read", links.redirect_files, priority=400)
    app.connect("doctree-resolved", links.link_names)
    app.connect("html-collect-pages", links.file_pages)
    app.connect("doctree-read", search.index_page)
    app.connect("html-page-context", search.add_texts)
    app.connect("doctree-resolved", subscripts.typeset_prose)
    # Parallel builds are safe, because all state is kept where Sphinx merges it between processes.
    return {"parallel_read_safe": True, "parallel_write_safe": True}
