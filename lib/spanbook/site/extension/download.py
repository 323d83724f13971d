"""Offers each chapter as a notebook that reads well in plain Jupyter, away from the book."""

import json
import re
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

_NOTICE = (
    "*A chapter of Spanbook. To run it, install the package from its source folder with "
    '`pip install -c constraints.txt ".[book]"`.*'
)
_FENCE = re.compile(r"(`{3,}|:{3,})(?:\{([\w-]+)\})?\s*(.*)")
_OPTION = re.compile(r":[\w-]+:(\s.*)?")


def plain_markdown(myst: str) -> str:
    """MyST with its directives as bold headings, and its roles and local links as text."""
    lines: list[str] = []
    closers: list[tuple[str, str]] = []
    in_options = False
    for line in myst.splitlines():
        if in_options and _OPTION.fullmatch(line):
            continue
        in_options = False
        if not (fence := _FENCE.fullmatch(line)):
            lines.append(line)
        elif fence[2]:
            opener, closer = _plain_directive(fence[2], fence[3])
            lines.append(opener)
            closers.append((fence[1], closer))
            in_options = True
        elif closers and line.strip() == closers[-1][0]:
            lines.append(closers.pop()[1])
        else:
            lines.append(line)
            closers.append((fence[1], fence[1]))
    text = re.sub(r"\{cite(?::\w+)?\}`([^`]+)`", r"[\1]", "\n".join(lines))
    text = re.sub(r"\{[a-z:]+\}`([^`<]+?)\s*(?:<[^`]*>)?`", r"\1", text)
    text = re.sub(r"\[([^\]]*)\]\((?:#[^)]*|([\w./-]+)\.(?:md|ipynb)[^)]*)\)", _link_text, text)
    return re.sub(r"(?m)^\([\w-]+\)=$", "", text).strip()


def _link_text(link: re.Match[str]) -> str:
    return link[1] or Path(link[2] or "").name


def _plain_directive(name: str, argument: str) -> tuple[str, str]:
    if name == "math":
        return "$$", "$$"
    if name.endswith("-end") or name in ("div", "container", "only"):
        return "", ""
    if name.startswith("solution"):
        return "**Solution**\n", ""
    if name in ("admonition", "dropdown", "rubric"):
        return f"**{argument}**\n", ""
    kind = name.removesuffix("-start").capitalize()
    return f"**{kind}{': ' if argument else ''}{argument}**\n", ""


def _is_notebook(app: Sphinx, page: str) -> bool:
    return app.builder.format == "html" and str(app.env.doc2path(page)).endswith(".ipynb")


def _offer(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if _is_notebook(app, page) and (title := doctree.next_node(nodes.title)):
        address = escape(f"{'../' * page.count('/')}_sources/{page}.ipynb")
        offer = f'<p class="download"><a href="{address}" download>Download as a notebook</a></p>'
        title.parent.insert(title.parent.index(title) + 1, nodes.raw("", offer, format="html"))


def _rewrite(app: Sphinx, failure: Exception | None) -> None:
    for page in app.env.found_docs:
        if failure is not None or not _is_notebook(app, page):
            continue
        notebook = json.loads(Path(app.env.doc2path(page)).read_text(encoding="utf-8"))
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                cell["source"] = plain_markdown("".join(cell["source"]))
        notice = {"cell_type": "markdown", "id": "notice", "metadata": {}, "source": _NOTICE}
        notebook["cells"] = [notice, *(cell for cell in notebook["cells"] if cell["source"])]
        target = Path(app.outdir, "_sources", f"{page}.ipynb")
        target.write_text(json.dumps(notebook, indent=1), encoding="utf-8")


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.connect("doctree-resolved", _offer)
    app.connect("build-finished", _rewrite)
