"""The book's Sphinx extension: the generated pages, and what the site and the PDF each need."""

from typing import Any

from sphinx.application import Sphinx

from spanbook.site.extension import anchors, audit, download, maths, paper, reference


def _mend_roles(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    # Docutils gives citations a role that ARIA has withdrawn, which breaks their list.
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def setup(app: Sphinx) -> None:
    """Register every part."""
    for part in (anchors, audit, download, maths, paper, reference):
        part.setup(app)
    app.connect("html-page-context", _mend_roles)
