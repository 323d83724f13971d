"""Fits the book to paper. Its macros are defined in site/latex/spanbookstyle.sty."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms.post_transforms import SphinxPostTransform

from spanbook.audit.ledger import VERDICTS

# About this many characters fill a line of a table.
_LINE = 105
_COLUMN_PIXELS = 740


def _raw(latex: str) -> nodes.raw:
    return nodes.raw("", latex, format="latex")


def _wrapped(opening: str, children: list[nodes.Node], closing: str) -> list[nodes.Node]:
    return [_raw(opening), *children, _raw(closing)]


def _labels(node: nodes.Element, ids: list[str]) -> list[nodes.Node]:
    """TeX labels for what stood at a node. Sphinx would drop a target before a heading."""
    page: nodes.Element = node
    while "docname" not in page:
        page = page.parent
    return [_raw(rf"\label{{\detokenize{{{page['docname']}:{name}}}}}") for name in ids]


def replace(node: nodes.Element, replacements: list[nodes.Node]) -> None:
    marks = [_raw(r"\phantomsection"), *_labels(node, node["ids"])] if node["ids"] else []
    node.parent.replace(node, [*marks, *replacements])


class FitToPaper(SphinxPostTransform):
    """Lets outputs flow as text, pins figures in place, and keeps all within the margins."""

    formats = ("latex",)
    default_priority = 900

    def run(self, **_: Any) -> None:
        for table in self.document.findall(nodes.table):
            _share_width(table)
        for paragraph in list(self.document.findall(nodes.paragraph)):
            if not paragraph.children:  # It would add a blank line to its table's row.
                replace(paragraph, [])
        for figure in list(self.document.findall(nodes.figure)):
            _pin(figure)
        for block in reversed(list(self.document.findall(nodes.container))):
            _unwrap(block)
        for block in list(self.document.findall(nodes.math_block)):
            if not (block.get("nowrap") or r"\tag" in block.astext()):
                replace(block, [_raw(_display(block))])
        for inline in list(self.document.findall(nodes.math)):
            if len(inline.astext()) > 20 and not isinstance(inline.parent, nodes.title):
                replace(inline, [_raw(rf"\fitinline{{{inline.astext()}}}")])


def _display(block: nodes.math_block) -> str:
    latex = " ".join(block.astext().split())
    if r"\\" in latex:
        latex = rf"\begin{{aligned}}{latex}\end{{aligned}}"
    if label := block.get("label"):
        return f"\n\\fitnumbered{{equation:{block['docname']}:{label}}}{{{latex}}}\n"
    return f"\n\\fitdisplay{{{latex}}}\n"


def _unwrap(block: nodes.container) -> None:
    classes = set(block["classes"])
    verdict = next((each for each in VERDICTS if f"verdict-{each}" in classes), None)
    if verdict:
        opening = rf"\begin{{verdict}}{{{verdict}}}"
        replace(block, _wrapped(opening, block.children, r"\end{verdict}"))
    elif "anchors" in block or classes & {"cell", "cell_input", "cell_output"}:
        replace(block, block.children)


def _pin(figure: nodes.figure) -> None:
    for image in figure.findall(nodes.image):
        if (width := image.get("width", "")).endswith("px"):
            image["width"] = f"{min(100, 100 * float(width[:-2]) / _COLUMN_PIXELS):.0f}%"
    parts: list[nodes.Node] = []
    for child in figure.children:
        if isinstance(child, nodes.caption):
            opening = r"\numberedcaption{" if figure["ids"] else r"\pinnedcaption{"
            # After the caption, a label takes the figure's number.
            parts += _wrapped(opening, [nodes.inline("", "", *child.children)], "}")
            parts += _labels(figure, figure["ids"])
            figure["ids"] = []
        else:
            parts.append(child)
    replace(figure, _wrapped(r"\begin{pinnedfigure}", parts, r"\end{pinnedfigure}"))


def _share_width(table: nodes.table) -> None:
    """Give each column its longest word, and share what is left by the length of its text."""
    rows = [[_printed(entry) for entry in row.children] for row in table.findall(nodes.row)]
    columns = list(zip(*rows, strict=False))
    least = [
        4 + min(24, max((len(word) for text in column for word in text.split()), default=0))
        for column in columns
    ]
    wanted = [4 + min(70, max(map(len, column))) for column in columns]
    spare = min(1, max(0, _LINE - sum(least)) / max(1, sum(wanted) - sum(least)))
    for spec, low, high in zip(table.findall(nodes.colspec), least, wanted, strict=True):
        spec["colwidth"] = round(low + spare * (high - low))
    table["classes"] = ["colwidths-given", *["longtable"] * (len(rows) > 8)]


def _printed(entry: nodes.Node) -> str:
    """A stand-in for an entry's text, of about its length in print."""
    parts = []
    for text in entry.findall(nodes.Text):
        if isinstance(text.parent, nodes.math):
            parts.append(re.sub(r"[{}_^ ]|\\(left|right|frac|text|mathrm)", "", text))
            parts[-1] = re.sub(r"\\[a-zA-Z]+", "x", parts[-1]).replace("=", " = ")
        elif isinstance(text.parent, nodes.literal):
            parts.append(text + "x" * (len(text) // 4))
        elif not isinstance(text.parent, nodes.raw):
            parts.append(text)
    return "".join(parts)


def _use_plain_class(app: Sphinx, config: Config) -> None:
    # Jupyter Book's own class needs a font package of a gigabyte, for symbols that we never use.
    config.latex_theme = "manual"


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.add_post_transform(FitToPaper)
    app.connect("config-inited", _use_plain_class, priority=900)
