"""Numbers the displayed equations and the figures that every view of a chapter shows."""

import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains.math import MathDomain

from spanbook.site.extension.views import FOR_AUDIT, FOR_CODE, has_views, is_within


class UnnumberedFigure(nodes.figure):
    """Sphinx numbers only its own figure class."""


def _number(app: Sphinx, doctree: nodes.document) -> None:
    page = app.env.docname
    is_chapter = has_views(app.env, page)
    domain = app.env.get_domain("math")
    assert isinstance(domain, MathDomain)
    for place, block in enumerate(doctree.findall(nodes.math_block), 1):
        # Comments are for the checker, and would swallow the rest of a line that TeX is given.
        latex = re.sub(r"(?<!\\)%.*", "", block.astext())
        block[:] = [nodes.Text("\n".join(line for line in latex.splitlines() if line.strip()))]
        unnumbered = block.get("label") or block.get("nowrap") or r"\tag" in latex
        if is_chapter and not unnumbered and not _is_aside(block):
            block["label"] = label = nodes.make_id(f"{page}-{place}")
            block["docname"] = page
            block["ids"].append(f"equation-{label}")
            domain.note_equation(page, label, location=block)
            block["number"] = domain.get_equation_number_for(label)
    for figure in list(doctree.findall(nodes.figure)):
        if _is_aside(figure) and not figure["names"]:
            figure.parent.replace(figure, UnnumberedFigure("", *figure.children))


def _is_aside(node: nodes.Node) -> bool:
    """What a reader may never open takes no number, so that the others run without a gap."""
    return is_within(node, FOR_AUDIT, FOR_CODE, "solution")


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.connect("doctree-read", _number, priority=450)
