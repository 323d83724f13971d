"""A printed formula, read as plain arithmetic. A student's text is never run as code here."""

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS = ("sqrt", "sin", "cos", "tan", "atan", "exp", "log")
_MOST_TERMS = 40
_HIGHEST_POWER = 64
UNREADABLE = (SyntaxError, ValueError, TypeError, ArithmeticError, RecursionError, MemoryError)

Samples = Sequence[Mapping[str, float]]


class Formula:
    """Any method may raise one of `UNREADABLE`."""

    def __init__(self, text: str) -> None:
        self._tree = ast.parse(text.strip(), mode="eval").body

    @property
    def terms(self) -> list[ast.expr]:
        """The terms of every sum in the formula, the outermost first."""
        sums = (node for node in ast.walk(self._tree) if _is_sum(node))
        parts = (part for node in sums for part in ast.iter_child_nodes(node))
        return [p for p in parts if isinstance(p, ast.expr) and not _is_sum(p)][:_MOST_TERMS]

    def values(self, samples: Samples, term: ast.expr | None = None, by: float = 1) -> list[float]:
        """The values at the samples, with one `term` multiplied `by` a number."""
        return [float(_evaluate(self._tree, at, math, term, by)) for at in samples]

    def symbolic(self, symbols: Mapping[str, Any]) -> Any:
        """The formula in SymPy. Powers are bounded, so that using it takes bounded time."""
        import sympy as sp

        _require_small_powers(self._tree, 1)
        return sp.sympify(_evaluate(self._tree, symbols, sp, None, 1))


def names_in(term: ast.expr) -> list[str]:
    """The symbols of a term."""
    found = {node.id for node in ast.walk(term) if isinstance(node, ast.Name)}
    return sorted(found - {"pi", *_FUNCTIONS})


def _is_sum(node: ast.AST) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _evaluate(
    node: ast.expr, names: Mapping[str, Any], library: Any, term: ast.expr | None, by: float
) -> Any:
    def inner(child: ast.expr) -> Any:
        return _evaluate(child, names, library, term, by)

    match node:
        case ast.Constant(value=int() | float() as number):
            value: Any = float(number)
        case ast.Name(id=name) if name in names:
            value = names[name]
        case ast.Name(id="pi"):
            value = math.pi
        case ast.UnaryOp(op=ast.USub()):
            value = -inner(node.operand)
        case ast.BinOp(op=ast.Pow()):
            power = inner(node.right)
            whole = isinstance(power, float) and power.is_integer()
            value = inner(node.left) ** (int(power) if whole else power)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            value = _OPERATORS[type(node.op)](inner(node.left), inner(node.right))
        case ast.Call(func=ast.Name(id=name), args=[argument]) if name in _FUNCTIONS:
            value = getattr(library, name)(inner(argument))
        case _:
            raise ValueError("this is not plain arithmetic")
    return by * value if node is term else value


def _require_small_powers(node: ast.AST, power: float) -> None:
    match node:
        case ast.BinOp(op=ast.Pow()):
            power *= max(1, abs(_evaluate(node.right, {}, math, None, 1)))
        case ast.Call(func=ast.Name(id="exp")):
            power *= _HIGHEST_POWER / 4
    if not power <= _HIGHEST_POWER:
        raise ValueError("the powers are too high")
    for child in ast.iter_child_nodes(node):
        _require_small_powers(child, power)
