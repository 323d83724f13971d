"""The reference page: public names from their docstrings, and formulas from their notebooks."""

import ast
import importlib
import inspect
import json
from functools import cached_property
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.inspect import signature, stringify_signature

from spanbook import sources
from spanbook.audit.ledger import stored
from spanbook.audit.publishing import FORMULA_MIME
from spanbook.site.extension.anchors import link
from spanbook.site.extension.generated import Generated


class Api(Generated):
    """`{api} MODULE [NAME...]`: the names, or all that the module exports.

    Docstrings here are Markdown, which autodoc would read as reStructuredText.
    """

    required_arguments = 1
    optional_arguments = 99

    def markdown(self, root: Path) -> str:
        path, *names = self.arguments
        module = importlib.import_module(path)
        entries = [f"```{{py:currentmodule}} {path}\n```"]
        for name in names or module.__all__:
            try:
                entries.append(_describe(name, getattr(module, name)))
            except (ImportError, AttributeError) as error:
                self.reporter.warning(f"{path}.{name}: {error}", line=self.lineno)
        return "\n\n".join(entries)


def _describe(name: str, thing: Any) -> str:
    text = inspect.getdoc(thing) or ""
    if not inspect.isclass(thing):
        return _directive("function", name + _signature(thing), text)
    if issubclass(thing, BaseException):
        return _directive("exception", name, f"{text} A kind of `{thing.__base__.__name__}`.")
    members = [
        _directive("property", key, member.__doc__)
        if isinstance(member, property | cached_property)
        else _directive("method", key + _signature(member, bound_method=True), member.__doc__)
        for key, member in vars(thing).items()
        if not key.startswith("_")
        and (inspect.isfunction(member) or isinstance(member, property | cached_property))
        and member.__doc__
    ]
    return _directive("class", name + _signature(thing), "\n\n".join([text, *members]), depth=2)


def _signature(thing: Any, **options: bool) -> str:
    found = signature(thing, **options)
    returns = not inspect.isclass(thing)
    return stringify_signature(found, show_return_annotation=returns, unqualified_typehints=True)


def _directive(kind: str, head: str, text: str, depth: int = 1) -> str:
    fence = "`" * (3 + depth)
    body = inspect.cleandoc(text) if depth == 1 else text
    return f"{fence}{{py:{kind}}} {head}\n:no-contents-entry:\n\n{body}\n{fence}"


class Formulas(Generated):
    """`{formulas}`: every generated function, with a link to its derivation."""

    def markdown(self, root: Path) -> str:
        parts = []
        for path in sources.chapters(root):
            published = list(stored(json.loads(path.read_text(encoding="utf-8")), FORMULA_MIME))
            if published:
                parts.append(f"```{{rubric}} spanbook.formulas.{path.stem}\n```")
            for each in published:
                arguments = ast.walk(ast.parse(each["source"]))
                names = ", ".join(node.arg for node in arguments if isinstance(node, ast.arg))
                derivation = link("Derivation", each["anchor"])
                parts.append(f"`{each['name']}({names})`\n: {each['doc']} {derivation}.")
        return "\n\n".join(parts)


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.add_directive("api", Api)
    app.add_directive("formulas", Formulas)
