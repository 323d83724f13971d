"""The PDF is the Read view, and the verdicts that it leaves out gather in an appendix."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from spanbook.site.extension.paper import replace
from spanbook.site.extension.views import FOR_AUDIT, FOR_CODE, is_within

_INTRODUCTION = (
    "Every entry of the ledger, in the order in which the chapters make them. Equations, tables "
    "and figures are called by their numbers in the papers. The website shows each entry beside "
    "the code that tests it."
)


class LedgerAppendix(SphinxPostTransform):
    """Moves the ledger's entries to the end, and drops what only Code and Audit show."""

    formats = ("latex",)
    default_priority = 850

    def run(self, **_: Any) -> None:
        chapters = [
            moved
            for page in list(self.document.findall(addnodes.start_of_file))
            # A part of the book is a file too, but has no title.
            if page["docname"] in self.env.titles and (moved := self._take_entries(page))
        ]
        for block in list(self.document.findall(_is_unread)):
            block["ids"] = [name for each in block.findall(nodes.Element) for name in each["ids"]]
            replace(block, [])
        if chapters:
            opening = nodes.raw("", "\\appendix\\chapter{The ledger}\n", format="latex")
            self.document.extend([opening, nodes.paragraph("", _INTRODUCTION), *chapters])

    def _take_entries(self, page: addnodes.start_of_file) -> addnodes.start_of_file | None:
        entries = [each for each in page.findall(nodes.container) if "ledger" in each["classes"]]
        entries = [each for each in entries if FOR_AUDIT in each["classes"]]
        if not entries:
            return None
        for each in entries:
            each.parent.remove(each)
            each["classes"].remove(FOR_AUDIT)
        heading = [
            nodes.raw("", "\n\\section{", format="latex"),
            *self.env.titles[page["docname"]].deepcopy().children,
            nodes.raw("", "}\n", format="latex"),
        ]
        # The entries' labels are made from the name of the file that holds them.
        return addnodes.start_of_file("", *heading, *entries, docname=page["docname"])


def _is_unread(node: nodes.Node) -> bool:
    """Whether a node is the outermost that the Read view hides."""
    hidden = isinstance(node, nodes.Element) and bool({FOR_AUDIT, FOR_CODE} & set(node["classes"]))
    return hidden and not is_within(node.parent, FOR_AUDIT, FOR_CODE)


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.add_post_transform(LedgerAppendix)
