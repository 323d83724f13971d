"""LaTeX for a formula, and for the same formula with numbers and units in place of its symbols."""

import math
import re
from collections.abc import Mapping
from typing import Any

import sympy as sp

from spanbook.typography import Conventional

_POWERS = {"²": "^2", "³": "^3", "⁴": "^4"}


def number(value: float, digits: int = 4) -> str:
    """So many significant digits, but every digit of a whole part of ordinary size."""
    if value and math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def quantity(digits: str, unit: str) -> str:
    """A number, as `number` writes it, with its unit."""
    mantissa, _, power = digits.partition("e")
    written = mantissa + (rf" \times 10^{{{int(power)}}}" if power else "")
    if unit == "deg":
        return rf"{written}^\circ"
    unit = re.sub(r"^1/(\w+)", r"\1^{-1}", unit)
    unit = re.sub("[A-Za-z]+", r"\\text{\g<0>}", unit).replace("·", r"\cdot")
    return written + (rf"\,{unit.translate(str.maketrans(_POWERS))}" if unit else "")


def formula(expression: Any, numbers: Mapping[sp.Symbol, str] | None = None) -> str:
    """The expression in symbols or, term for term in the same order, in `numbers`."""
    return str(_Printer(numbers or {}).doprint(expression))


class _Printer(Conventional):
    def __init__(self, numbers: Mapping[sp.Symbol, str]) -> None:
        super().__init__()
        self._numbers = numbers

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        written = self._numbers.get(expr, expr.name)
        return rf"\left({written}\right)" if written.startswith("-") else str(written)

    def _print_Pow(self, expr: sp.Pow) -> str:
        if expr.base.is_Symbol and expr.exp.is_Integer and expr.exp > 0:
            written = self._numbers.get(expr.base, expr.base.name)
            bare = not self._numbers or re.fullmatch(r"[\d.]+", written)
            return (written if bare else rf"\left({written}\right)") + f"^{{{expr.exp}}}"
        return str(super()._print_Pow(expr))

    def _product(self, factors: list[Any]) -> str:
        if not self._numbers:
            return super()._product(factors)
        return r" \times ".join(
            rf"\left({self._print(each)}\right)" if each.is_Add else self._print(each)
            for each in map(sp.sympify, factors)
        )
