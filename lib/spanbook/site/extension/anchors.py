"""Makes each anchor of `page.emit` a target for `{ref}`, spelt as the ledger spells it.

A link to a cell that is not in the book is then a warning, which fails the build.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging


def link(text: str, anchor: str) -> str:
    """MyST for a link to an anchor such as `notebooks/grid.html#grid-eq-3-1`."""
    plain = text.translate({ord(character): None for character in "`$<>"})
    return f"{{ref}}`{plain} <{anchor}>`"


def _register(app: Sphinx, doctree: nodes.document) -> None:
    page, seen = app.env.docname, set()
    for block in doctree.findall(nodes.container):
        for anchor in block.get("anchors", ()):
            if anchor in seen:
                logging.getLogger(__name__).warning(
                    f"two outputs have the anchor {anchor}; give each its own item or cell",
                    location=page,
                )
            seen.add(anchor)
            labels = app.env.domaindata["std"]["anonlabels"]
            labels[f"{page}.html#{anchor}".lower()] = page, anchor


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.connect("doctree-read", _register)
