"""SymPy expressions as numbered functions: JavaScript for the page, Python for the stand-in."""

import functools
import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.jscode import JavascriptCodePrinter
from sympy.printing.pycode import PythonCodePrinter

from spanbook.errors import InputError


class Program:
    """Functions of the `inputs`, which may use the `definitions`.

    A definition's key is a symbol, or an undefined function of symbols such as `w(x)`.
    """

    def __init__(self, inputs: Sequence[sp.Symbol], definitions: Mapping[Any, Any]) -> None:
        self._inputs = list(inputs)
        self._known: set[Any] = set(inputs)
        self._definitions: list[tuple[Any, Any]] = []
        self._functions: list[tuple[Sequence[sp.Symbol], list[Any]]] = []
        for key, body in definitions.items():
            is_function = isinstance(key, AppliedUndef)
            if (name := key.func if is_function else key) in self._known:
                raise InputError(f"{name} is given twice")
            if is_function:
                self._known.add(name)  # It may call itself, for a recurrence.
            self._definitions.append((key, self._checked(body, key.args, str(key))))
            self._known.add(name)

    def add(self, owner: str, values: Sequence[Any], parameters: Sequence[sp.Symbol] = ()) -> int:
        """Add a function that returns a list of `values`, and return its number."""
        self._functions.append((parameters, [self._checked(v, parameters, owner) for v in values]))
        return len(self._functions) - 1

    def javascript(self) -> str:
        """A function of the helpers and the inputs' values, which returns the functions."""
        code = _Javascript()
        lines = [f"({{sum, memo, gamma}}, [{code.listed(self._inputs)}]) => {{"]
        for key, body in self._definitions:
            text = code.text(body)
            if isinstance(key, AppliedUndef):
                key, text = key.func, f"memo(({code.listed(key.args)}) => {text})"
            lines.append(f"const {code.name(key)} = {text};")
        entries = [f"({code.listed(p)}) => [{code.listed(v)}]," for p, v in self._functions]
        return "\n".join([*lines, "return [", *entries, "];", "}"])

    def python(self, values: Sequence[float]) -> list[Callable[..., list[float]]]:
        """The functions, for these values of the inputs."""
        code = _Python()
        scope: dict[str, Any] = {"math": math}
        scope |= {code.name(s): value for s, value in zip(self._inputs, values, strict=True)}

        def compiled(parameters: Sequence[Any], body: Any) -> Callable[..., float]:
            return _or_nan(eval(f"lambda {code.listed(parameters)}: {code.text(body)}", scope))

        def together(parts: list[Callable[..., float]]) -> Callable[..., list[float]]:
            return lambda *arguments: [part(*arguments) for part in parts]

        for key, body in self._definitions:
            if isinstance(key, AppliedUndef):
                scope[code.name(key.func)] = functools.cache(compiled(key.args, body))
            else:
                scope[code.name(key)] = compiled((), body)()
        return [together([compiled(p, each) for each in v]) for p, v in self._functions]

    def _checked(self, value: Any, parameters: Sequence[Any], owner: str) -> Any:
        expression = sp.sympify(value, strict=True)
        used = expression.free_symbols | {call.func for call in expression.atoms(AppliedUndef)}
        if unknown := used - self._known - set(parameters):
            raise InputError(
                f"{owner} uses {', '.join(sorted(map(str, unknown)))}, which no control or earlier "
                "definition gives (symbols of one name differ if their assumptions do)"
            )
        return expression


def _or_nan(function: Callable[..., Any]) -> Callable[..., float]:
    """JavaScript gives a number that is not finite where Python raises or turns complex."""

    def guarded(*arguments: float) -> float:
        try:
            value = function(*arguments)
        except (ArithmeticError, ValueError):
            return math.nan
        return math.nan if isinstance(value, complex) else value

    return guarded


class _Shared:
    """What the two printers do alike: safe names, exact floats and the rarer functions."""

    _print: Callable[[Any], str]

    def __init__(self) -> None:
        super().__init__()
        self._names: dict[Any, str] = {}

    def name(self, key: Any) -> str:
        # The number keeps apart symbols of one name, and keeps every name off the reserved words.
        stem = re.sub("[^A-Za-z0-9]", "", key.name).lstrip("0123456789")
        if isinstance(key, sp.Dummy):
            stem = "dummy"  # Its own name counts every dummy made so far.
        return self._names.setdefault(key, f"{stem}_{len(self._names)}")

    def text(self, expression: Any) -> str:
        try:
            return self._print(expression.replace(_is_rare, _in_common_terms))
        except NotImplementedError as error:
            raise InputError(f"an explorer cannot compute {expression}: {error}") from None

    def listed(self, expressions: Sequence[Any]) -> str:
        return ", ".join(map(self.text, expressions))

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self.name(symbol)

    _print_Dummy = _print_Symbol

    def _print_Float(self, number: sp.Float) -> str:
        return repr(float(number))

    def _print_AppliedUndef(self, call: AppliedUndef) -> str:
        return f"{self.name(call.func)}({self.listed(call.args)})"

    def _print_Function(self, call: sp.Function) -> str:
        if isinstance(call, AppliedUndef):
            return self._print_AppliedUndef(call)
        return super()._print_Function(call)  # type: ignore[misc]

    def _terms(self, total: sp.Sum, template: str) -> str:
        text = self._print(total.function)
        for limits in total.limits:
            if any(limit.is_infinite for limit in limits[1:]):
                raise InputError(f"an explorer needs finite limits in {total}")
            index, first, last = map(self._print, limits)
            text = template.format(term=text, index=index, first=first, last=last)
        return text

    def _branches(self, piecewise: sp.Piecewise, template: str) -> str:
        text = self._print(sp.nan)
        for value, condition in reversed(piecewise.args):
            then = self._print(value)
            chosen = template.format(then=then, test=self._print(condition), otherwise=text)
            text = f"({then if condition == sp.true else chosen})"
        return text


_RECIPROCALS = {sp.cot: sp.tan, sp.sec: sp.cos, sp.csc: sp.sin}
_RECIPROCALS |= {sp.coth: sp.tanh, sp.sech: sp.cosh, sp.csch: sp.sinh}
_STEPS = (sp.Heaviside, sp.KroneckerDelta, sp.SingularityFunction, sp.sign, sp.sinc)


def _is_rare(node: sp.Basic) -> bool:
    return node.func in (*_RECIPROCALS, *_STEPS, sp.factorial, sp.ITE)


def _in_common_terms(node: Any) -> sp.Basic:
    if node.func in _RECIPROCALS:
        return 1 / _RECIPROCALS[node.func](*node.args)
    if node.func is sp.ITE:
        return node.to_nnf()
    if node.func is sp.factorial:
        return sp.gamma(node.args[0] + 1)
    if node.func is sp.sinc:
        return node.rewrite(sp.sinc, sp.sin)
    if node.func is sp.sign:
        return sp.Piecewise((1, node.args[0] > 0), (-1, node.args[0] < 0), (0, True))
    return node.rewrite(node.func, sp.Piecewise)


class _Javascript(_Shared, JavascriptCodePrinter):
    """The printer behind `sympy.jscode`, taught sums and the gamma function."""

    def _print_Sum(self, total: sp.Sum) -> str:
        return self._terms(total, "sum({first}, {last}, ({index}) => {term})")

    def _print_Piecewise(self, piecewise: sp.Piecewise) -> str:
        return self._branches(piecewise, "({test}) ? {then} : {otherwise}")

    def _print_gamma(self, call: sp.gamma) -> str:
        return f"gamma({self._print(call.args[0])})"

    def _print_Mod(self, call: sp.Mod) -> str:
        number, divisor = (f"({self._print(each)})" for each in call.args)
        return f"({number} - {divisor}*Math.floor({number}/{divisor}))"

    def _print_BooleanTrue(self, _: Any) -> str:
        return "true"

    def _print_BooleanFalse(self, _: Any) -> str:
        return "false"

    def _print_NaN(self, _: Any) -> str:
        return "NaN"


class _Python(_Shared, PythonCodePrinter):
    def _print_Sum(self, total: sp.Sum) -> str:
        return self._terms(
            total, "sum({term} for {index} in range(round({first}), round({last}) + 1))"
        )

    def _print_Piecewise(self, piecewise: sp.Piecewise) -> str:
        return self._branches(piecewise, "{then} if {test} else {otherwise}")

    def _print_Mod(self, call: sp.Mod) -> str:
        return "(({}) % ({}))".format(*map(self._print, call.args))
