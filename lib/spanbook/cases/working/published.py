"""The solvers' own formulas as SymPy expressions, found by running their source on symbols."""

import ast
import inspect
import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any

import sympy as sp

_NUMPY = SimpleNamespace(sqrt=sp.sqrt, pi=sp.pi, cos=sp.cos, sin=sp.sin, tan=sp.tan)


class _Exact(ast.NodeTransformer):
    """Python would turn 1/6 into a float before SymPy saw it."""

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if isinstance(node.value, str):
            return node
        return ast.Call(ast.Name("Rational", ast.Load()), [ast.Constant(repr(node.value))], [])


@cache
def symbolic(name: str) -> Callable[..., Any]:
    """The formula `chapter.function`, which then takes and returns expressions."""
    function = _function(name)
    tree = ast.fix_missing_locations(_Exact().visit(ast.parse(inspect.getsource(function))))
    names: dict[str, Any] = {"numpy": _NUMPY, "Rational": sp.Rational, "Real": object}
    exec(compile(tree, name, "exec"), names)
    twin: Callable[..., Any] = names[function.__name__]
    return twin


def anchor(name: str) -> str:
    """Where the book derives the formula."""
    return str(re.findall(r"Derivation: (\S+)", _function(name).__doc__)[0])


def _function(name: str) -> Any:
    chapter, function = name.split(".")
    return getattr(import_module(f"spanbook.formulas.{chapter}"), function)
