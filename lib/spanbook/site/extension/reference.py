"""The reference page: public names from their docstrings, and formulas from their notebooks."""

import ast
import importlib
import inspect
import json
from collections import ChainMap
from dataclasses import fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.inspect import signature, stringify_signature

from spanbook import sources
from spanbook.audit.ledger import stored
from spanbook.audit.publishing import FORMULA_MIME
from spanbook.project import Project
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
                thing = getattr(module, name)
                entries += [_describe(name, thing), *_describe_result(thing)]
            except (ImportError, AttributeError) as error:
                self.reporter.warning(f"{path}.{name}: {error}", line=self.lineno)
        return "\n\n".join(entries)


def _describe(name: str, thing: Any) -> str:
    text = inspect.getdoc(thing) or ""
    if not inspect.isclass(thing):
        return _directive("function", name + _signature(thing), text)
    if issubclass(thing, BaseException):
        return _directive("exception", name, f"{text} A kind of `{thing.__bases__[0].__name__}`.")
    return _describe_class(name + _signature(thing), text, thing)


def _describe_result(structure: Any) -> list[str]:
    """The class that a structure's `solve` returns. Users read it, and never make one."""
    if not (inspect.isclass(structure) and hasattr(structure, "solve")):
        return []
    result = inspect.signature(structure.solve, eval_str=True).return_annotation
    if not (isinstance(result, type) and is_dataclass(result)):
        return []
    names = ", ".join(f"`{each.name}`" for each in fields(result) if each.name[0] != "_")
    return [
        _describe_class(result.__name__, f"{inspect.getdoc(result)}\n\nFields: {names}.", result)
    ]


def _describe_class(head: str, text: str, thing: Any) -> str:
    members = [
        _directive("property", key, member.__doc__)
        if isinstance(member, property | cached_property)
        else _directive("method", key + _signature(member, bound_method=True), member.__doc__)
        for key, member in ChainMap(*map(vars, thing.__mro__[:-1])).items()
        if not key.startswith("_")
        and (inspect.isfunction(member) or isinstance(member, property | cached_property))
        and member.__doc__
    ]
    return _directive("class", head, "\n\n".join([text, *members]), depth=2)


def _signature(thing: Any, bound_method: bool = False) -> str:
    found = signature(thing, bound_method=bound_method)
    public = [each for name, each in found.parameters.items() if not name.startswith("_")]
    # Spelt out, the types of array arguments run to many lines.
    return stringify_signature(found.replace(parameters=public), show_annotation=False)


def _directive(kind: str, head: str, text: str, depth: int = 1) -> str:
    fence = "`" * (3 + depth)
    body = inspect.cleandoc(text) if depth == 1 else text
    return f"{fence}{{py:{kind}}} {head}\n:no-contents-entry:\n\n{body}\n{fence}"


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
    app.add_directive("api", Api)
    app.add_directive("formulas", Formulas)
