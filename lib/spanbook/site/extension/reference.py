"""The reference page: short signatures for autodoc, and formulas from their notebooks."""

import ast
import inspect
import json
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sphinx.application import Sphinx
from sphinx.ext import autodoc
from sphinx.util.typing import stringify_annotation

from spanbook import sources
from spanbook.audit.ledger import stored
from spanbook.audit.publishing import FORMULA_MIME
from spanbook.formulas import Real
from spanbook.project import Project
from spanbook.site.extension.anchors import link
from spanbook.site.extension.generated import Generated
from spanbook.structures.polynomials import Array

# Spelt out, these run to many lines. `autodoc_type_aliases` sees only postponed annotations.
_ALIASES = {
    stringify_annotation(hint, "smart"): name
    for hint, name in [
        (ArrayLike, "ArrayLike"),
        (Real, "float | ndarray"),
        (Array, "ndarray"),
        (bool | np.bool_, "bool"),
        (NDArray[np.floating], "ndarray"),
    ]
}


class _Aliased(autodoc.Documenter):
    def add_line(self, line: str, source: str, *lineno: int) -> None:
        for spelt, name in _ALIASES.items():
            line = line.replace(spelt, name)
        super().add_line(line, source, *lineno)


class _Class(autodoc.ClassDocumenter):
    def format_args(self, **options: object) -> str:
        """Name the positional arguments alone, since the docstring lists all with their types."""
        every = inspect.signature(self.object).parameters.values()
        names = [each.name for each in every if each.kind is each.POSITIONAL_OR_KEYWORD]
        return f"({', '.join(names + ['**keywords'] * (len(names) < len(every)))})"


def _keep_colon(
    app: Sphinx, what: str, name: str, thing: object, _: object, lines: list[str]
) -> None:
    # Napoleon takes all before a colon in a property's first line for its type. An empty comment
    # stands in for that line.
    if what == "property":
        lines[:0] = ["..", ""]


class Formulas(Generated):
    """`{formulas}`: every generated function, with a link to its derivation."""

    def markdown(self, root: Path) -> str:
        parts, package = [], (Project.at(root) or Project.spanbook()).formulas
        for path in sources.chapters(root):
            published = list(stored(json.loads(path.read_text(encoding="utf-8")), FORMULA_MIME))
            if published:
                parts.append(f"```{{rubric}} {package}.{path.stem}\n```")
            for each in published:
                arguments = ast.walk(ast.parse(each["source"]))
                names = ", ".join(node.arg for node in arguments if isinstance(node, ast.arg))
                derivation = link("Derivation", each["anchor"])
                parts.append(f"`{each['name']}({names})`\n: {each['doc']} {derivation}.")
        return "\n\n".join(parts)


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    for base in (autodoc.FunctionDocumenter, autodoc.MethodDocumenter, autodoc.PropertyDocumenter):
        app.add_autodocumenter(type(base.__name__, (_Aliased, base), {}), override=True)
    app.add_autodocumenter(_Class, override=True)
    app.connect("autodoc-process-docstring", _keep_colon, priority=400)
    app.add_css_file("reference.css", priority=800)
    app.add_directive("formulas", Formulas)
