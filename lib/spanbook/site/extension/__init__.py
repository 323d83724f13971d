"""The book's Sphinx extension: the generated pages, and what the site and the PDF each need."""

from typing import Any

from sphinx.application import Sphinx

# The settings come first, since they load the extensions on which the others build.
_PARTS = "settings anchors appendix audit download maths numbering paper practice reference views"


def _mend_roles(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    # Docutils gives citations a role that ARIA has withdrawn, which breaks their list.
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def setup(app: Sphinx) -> None:
    """Register every part."""
    for part in _PARTS.split():
        app.setup_extension(f"{__name__}.{part}")
    app.connect("html-page-context", _mend_roles)
