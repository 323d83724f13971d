"""LaTeX in the order that an engineer writes: 5qL⁴/384EI, L − x and nπx/L.

SymPy's own order is alphabetical, and gives 5L⁴q/384EI, −x + L and πnx/L.
"""

import re
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

# Forces and loads come first, then stiffnesses, then all other letters, and coordinates last.
_RANKS = {
    **dict.fromkeys(["F", "H", "M", "N", "P", "Q", "R", "T", "V", "X", "p", "q"], 3),
    **dict.fromkeys(["E", "EI", "EA", "G", "GA", "D"], 4),
    **dict.fromkeys(["A", "I", "W"], 5),
    **dict.fromkeys(["x", "y", "z"], 7),
}
_OTHER_LETTERS = 6


def latex(expression: Any) -> str:
    """LaTeX for a SymPy object."""
    return str(Conventional().doprint(expression))


def _rank(factor: sp.Expr) -> int:
    base = factor.as_base_exp()[0]
    if base is sp.pi:
        return 2
    if base.is_Number:
        return 0
    if not base.is_Symbol:
        return 8 if base.is_Add else 9
    return 1 if base.is_integer else _RANKS.get(re.split(r"[_\d]", base.name)[0], _OTHER_LETTERS)


class Conventional(LatexPrinter):
    """The printer behind `latex`."""

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        terms = super()._as_ordered_terms(expr, order)
        if terms[0].could_extract_minus_sign():
            terms.reverse()
            # Reversed, a polynomial keeps its powers in order. A positive term then leads.
            lead = next((n for n, t in enumerate(terms) if not t.could_extract_minus_sign()), 0)
            terms.insert(0, terms.pop(lead))
        return list(terms)

    def _print_Mul(self, expr: sp.Expr) -> str:
        number, factors = expr.as_coeff_mul(rational=False)
        if not (expr.is_commutative and number.is_Rational) or any(f.is_Number for f in factors):
            return str(super()._print_Mul(expr))  # Left as its author built it.
        above, below = [abs(number.p)] * (abs(number.p) != 1), [number.q] * (number.q != 1)
        for factor in sorted(sorted(factors, key=sp.default_sort_key), key=_rank):
            if factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative:
                below.append(factor.base if factor.exp == -1 else factor.base**-factor.exp)
            else:
                above.append(factor)
        sign = "- " * bool(number < 0)
        if not below:
            return sign + self._product(above)
        top, bottom = (
            self._print(side[0]) if len(side) == 1 else self._product(side) or "1"
            for side in (above, below)
        )
        return rf"{sign}\frac{{{top}}}{{{bottom}}}"

    def _product(self, factors: list[Any]) -> str:
        text = ""
        for place, factor in enumerate(map(sp.sympify, factors)):
            written = self._print(factor)
            if self._needs_mul_brackets(factor, first=place == 0, last=place == len(factors) - 1):
                written = rf"\left({written}\right)"
            runs_on = text and re.match(r"\d|\\frac", written)
            text += (r" \cdot " if runs_on else " " if text else "") + written
        return text
