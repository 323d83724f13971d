"""The few symbolic operations that the checker needs, each with a bound on its size."""

from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import zip_longest
from typing import Any

import sympy as sp
from sympy.core.function import FunctionClass

from spanbook.checker import limits
from spanbook.checker.limits import OutOfWork, Unreadable, allowance
from spanbook.checker.reading import units

_BITS = 34 * limits.DIGITS
_DEGREE = 24


@cache
def symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name, real=True)


UNITS = tuple(sp.Symbol(f"[{name}]", positive=True) for name in units.BASE)


class Unknown(sp.Function):
    """A function or sequence that has no formula, or one of its derivatives."""

    label: str
    orders: tuple[int, ...]

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        orders = tuple(n + (place == argindex) for place, n in enumerate(self.orders, 1))
        return unknown(self.label, orders)(*self.args)

    def _eval_is_real(self) -> bool:
        return True


@cache
def unknown(label: str, orders: tuple[int, ...]) -> Any:
    marks = "'" * orders[0] if len(orders) == 1 else str(list(orders)) * any(orders)
    return FunctionClass(label + marks, (Unknown,), {"label": label, "orders": orders})


class Macaulay(sp.Function):
    """⟨u⟩ⁿ, which is uⁿ where u is positive and zero elsewhere."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        inside, power = self.args
        if argindex != 1:
            raise Unreadable("the power of a Macaulay bracket cannot vary")
        return (1 if power.is_nonpositive else power) * Macaulay(inside, power - 1)

    def _eval_is_real(self) -> bool:
        return True


def _bits(expression: sp.Expr) -> int:
    numbers = (f.base if f.is_Pow else f for f in sp.Mul.make_args(expression))
    return max((max(abs(n.p), n.q).bit_length() for n in numbers if n.is_Rational), default=0)


def bounded(expression: sp.Expr) -> sp.Expr:
    if _bits(expression) > _BITS:
        raise Unreadable(f"a number has more than {10 * limits.DIGITS} digits")
    return expression


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """A power, unless SymPy would need a huge integer for it."""
    largest = max((abs(n) for n in exponent.atoms(sp.Rational)), default=0)
    grows = exponent.has(sp.log) if base is sp.E else exponent.is_Rational or base.is_number
    if grows and (largest > limits.EXPONENT or largest * _bits(base) > _BITS):
        raise Unreadable(f"a power is too large (the limit on an exponent is {limits.EXPONENT})")
    if exponent.is_Rational and base.is_negative and exponent.q % 2 and exponent.q > 1:
        return (-1) ** exponent.p * (-base) ** exponent
    return base**exponent


def apply(function: Any, *arguments: sp.Expr) -> sp.Expr:
    """`function(*arguments)`, refusing what would be huge."""
    if function is sp.Pow:
        return power(*arguments)
    if function is sp.exp:
        return power(sp.E, *arguments)
    if function in (sp.factorial, sp.binomial) and any(
        a.is_Number and abs(a) > limits.EXPONENT for a in arguments
    ):
        raise Unreadable(f"a factorial is too large (the limit is {limits.EXPONENT})")
    result = function(*arguments)
    return bounded(result) if function is sp.Mul else result


def substitute(expression: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    done = dict(values)

    def visit(node: Any) -> Any:
        if node not in done:
            arguments = tuple(map(visit, node.args))
            done[node] = node if arguments == node.args else apply(node.func, *arguments)
        return done[node]

    return visit(expression)


@lru_cache(2048)
def coefficients(expression: sp.Expr, variable: sp.Expr) -> list[sp.Expr] | None:
    """A polynomial's coefficients from the constant up, unexpanded, or None if it is not one."""
    if expression == variable:
        return [sp.S.Zero, sp.S.One]
    if expression.is_Atom or (
        not (expression.is_Add or expression.is_Mul) and not expression.has(variable)
    ):
        return [expression]
    factors = expression.args
    if expression.is_Pow and expression.exp.is_Integer and 0 < expression.exp <= _DEGREE:
        factors = (expression.base,) * int(expression.exp)
    elif not (expression.is_Add or expression.is_Mul):
        return None
    parts = []
    for factor in factors:
        if (part := coefficients(factor, variable)) is None:
            return None
        parts.append(part)
    if all(len(part) == 1 for part in parts):
        return [expression]
    if expression.is_Add:
        return [sp.Add(*column) for column in zip_longest(*parts, fillvalue=0)]
    if sum(len(part) - 1 for part in parts) > _DEGREE:
        return None
    result = [sp.Mul(*(part[0] for part in parts if len(part) == 1))]
    for part in (part for part in parts if len(part) > 1):
        result = [
            sp.Add(
                *(
                    a * part[n - i]
                    for i, a in enumerate(result)
                    if 0 <= n - i < len(part) and a and part[n - i]
                )
            )
            for n in range(len(result) + len(part) - 1)
        ]
    return result


def integral(body: sp.Expr, variable: sp.Dummy, lower: sp.Expr | None, upper: sp.Expr) -> sp.Expr:
    """A polynomial is integrated at once, and anything else left for quadrature."""
    finite = not sp.Tuple(upper, lower or 0).has(sp.oo, -sp.oo)
    if finite and (parts := coefficients(body, variable)):
        start = sp.S.Zero if lower is None else lower
        return sp.Add(*(c * _rise(start, upper, n) for n, c in enumerate(parts, 1) if c))
    return sp.Integral(body, (variable, sp.Rational(7, 8) if lower is None else lower, upper))


@lru_cache(256)
def _rise(lower: sp.Expr, upper: sp.Expr, order: int) -> sp.Expr:
    return (power(upper, sp.S(order)) - power(lower, sp.S(order))) / order


def total(term: sp.Expr, index: sp.Dummy, first: sp.Expr, last: sp.Expr) -> sp.Expr:
    """A polynomial is summed by Faulhaber's formula, and anything else left for the computer."""
    if last.has(sp.oo) or first.has(-sp.oo) or not (parts := coefficients(term, index)):
        return sp.Sum(term, (index, first, last))
    primitive = sp.Add(*(c * sp.bernoulli(n, index) / n for n, c in enumerate(parts, 1)))
    return substitute(primitive, {index: last + 1}) - substitute(primitive, {index: first})


def is_small(expression: sp.Expr) -> bool:
    """Can it be multiplied out without a flood of terms?"""
    return _terms(expression) <= 2000


def _terms(expression: sp.Basic) -> float:
    inner = [_terms(argument) for argument in expression.args]
    if expression.is_Add:
        return sum(inner)
    if expression.is_Pow and inner[0] > 1:
        largest = max((abs(n) for n in expression.exp.atoms(sp.Rational)), default=1)
        return min(inner[0] ** float(min(largest, 30)), 1e6)
    size = 1.0
    for count in inner:
        size = min(size * count, 1e6)
    return size


@lru_cache(256)
def numerator(expression: sp.Expr) -> sp.Expr:
    """What must vanish if the expression does, with common factors taken out."""
    above = expression.as_numer_denom()[0]
    return sp.factor_terms(sp.expand(above)) if is_small(above) else above


def proved_zero(expression: sp.Expr) -> bool:
    """Does a small amount of algebra show that it is zero for all real values?"""
    try:
        with allowance(limits.PROOF_WORK):
            if expression == 0:
                return True
            if expression.has(sp.Integral, sp.Sum, sp.Limit) or not is_small(expression):
                return False
            expanded = sp.expand(expression, power_base=False, log=False)
            return expanded == 0 or numerator(expanded) == 0
    except OutOfWork:
        return False
