"""Marks what the Read, Code and Audit views each add to a chapter, and offers the switch.

`views.js` and the style sheet do the hiding, so without JavaScript everything shows.
"""

import ast
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from spanbook.audit.ledger import read_notebook

FOR_CODE, FOR_AUDIT = "for-code", "for-audit"

# A statement that uses one of these judges or publishes; it derives nothing.
_AUDITING = {"Finding", "Cause", "Defence", "compare", "Chapter", "chapter"}
_VIEWS = {
    "read": "Prose, mathematics and figures",
    "code": "Adds the SymPy",
    "audit": "Adds verdicts, assertions and library names",
}
_SWITCH = '<fieldset class="view-switch" hidden><legend>View</legend>{}</fieldset>'.format(
    "".join(
        f'<label title="{meaning}"><input type="radio" name="view" value="{view}">'
        f"{view.capitalize()}</label>"
        for view, meaning in _VIEWS.items()
    )
)


def has_views(env: BuildEnvironment, page: str) -> bool:
    """Every notebook has them, unless its metadata say `"views": false`."""
    path = Path(env.doc2path(page))
    return path.suffix == ".ipynb" and read_notebook(path)["metadata"].get("views", True)


def is_within(node: nodes.Node, *classes: str) -> bool:
    """Whether a node, or any that holds it, has one of the classes."""
    while node is not None:
        if isinstance(node, nodes.Element) and set(classes) & set(node["classes"]):
            return True
        node = node.parent
    return False


def audit_lines(source: str) -> list[int]:
    """The lines of a cell's code, from 1, that only the Audit view shows."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:  # A cell with a magic.
        return []
    lines, previous = set[int](), 0
    for statement in statements:
        last = statement.end_lineno or statement.lineno
        if any(isinstance(n, ast.Name) and n.id in _AUDITING for n in ast.walk(statement)):
            lines.update(range(previous + 1, last + 1))  # With the comment above it.
        previous = last
        for check in ast.walk(statement):
            if isinstance(check, ast.Assert):
                lines.update(range(check.lineno, (check.end_lineno or check.lineno) + 1))
    return sorted(lines)


def _mark(app: Sphinx, doctree: nodes.document) -> None:
    applies = has_views(app.env, app.env.docname)
    for block in doctree.findall(nodes.container):
        classes = block["classes"]
        if not applies:
            block["classes"] = [name for name in classes if name not in (FOR_CODE, FOR_AUDIT)]
        elif "tag_audit" in classes:
            classes.append(FOR_AUDIT)
        elif "tag_code" in classes:
            classes.append(FOR_CODE)
        elif "formula" in classes:
            block.children[-1]["classes"].append(FOR_AUDIT)  # The library's name for it.
        elif "cell_input" in classes and (code := block.next_node(nodes.literal_block)):
            classes.append(FOR_CODE)
            source = code.astext()
            hidden = audit_lines(source)
            if {n for n, line in enumerate(source.splitlines(), 1) if line} <= set(hidden):
                classes.append(FOR_AUDIT)
            else:
                code["highlight_args"] = {"hl_lines": hidden}


def _offer(app: Sphinx, doctree: nodes.document, page: str) -> None:
    title = doctree.next_node(nodes.title)
    if app.builder.format == "html" and title and has_views(app.env, page):
        title.parent.insert(title.parent.index(title) + 1, nodes.raw("", _SWITCH, format="html"))


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.connect("doctree-read", _mark, priority=400)
    app.connect("doctree-resolved", _offer, priority=600)
