"""Evaluating an expression at a point, to 50 digits."""

import operator
import random
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import sympy as sp

from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import infinite
from spanbook.checker.maths.algebra import Macaulay, Unknown
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.reading.tokens import words

EXACT = mp.mpf("1e-32")
_SEQUENCE_LENGTH = 9

_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    getattr(sp, name): getattr(mp, name)
    for name in words(
        "sin cos tan cot sec csc sinh cosh tanh coth sech csch exp log asin acos atan "
        "acot asinh acosh atanh sign factorial binomial re im floor atan2 arg"
    )
} | {sp.Abs: abs, sp.Max: max, sp.Min: min, sp.Mod: operator.mod, sp.conjugate: mp.conj}
_VANISHING = (sp.sin, sp.cos, sp.tan, sp.cot, sp.log)
_ORDERS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class Point:
    """Values for the symbols. `draw` supplies each when it is first needed."""

    def __init__(self, draw: Callable[[str], Any], seed: int = 0) -> None:
        self.draw, self.seed = draw, seed
        self.fixed: dict[sp.Expr, Any] = {}
        self.accuracy = EXACT
        self._known: dict[sp.Expr, Any] = {}
        self._root = self

    def given(self, atom: sp.Expr, value: Any) -> "Point":
        """The same point with one symbol, or one value of an unknown function, changed."""
        point = Point(self.draw, self.seed)
        point.fixed, point.accuracy = self.fixed | {atom: value}, self.accuracy
        point._known = dict(point.fixed)
        return point

    def _function(self, body: sp.Expr, variable: sp.Expr) -> Callable[[Any], Any]:
        def value(at: Any) -> Any:
            inner = self.given(variable, at)
            inner._root = self._root
            return inner.value(body)

        return value

    def _rough(self, estimate: infinite.Estimate) -> Any:
        self._root.accuracy = max(self._root.accuracy, estimate.accuracy)
        return estimate.value

    def value(self, expression: sp.Expr) -> Any:
        known = self._known.get(expression)
        if known is None:
            try:
                known = self._known[expression] = self._evaluate(expression)
            except (ZeroDivisionError, OverflowError, TypeError) as error:
                raise Undefined from error
        return known

    def _evaluate(self, node: Any) -> Any:
        if node.is_Symbol:
            return self.draw(node.name)
        if node.is_Rational:
            return _rational(node.p, node.q, mp.prec)
        if node.is_Mul:
            result = self.value(node.args[0])
            for factor in node.args[1:]:
                result *= self.value(factor)
            return result
        if node.is_Add:
            terms = [self.value(term) for term in node.args]
            return self._flushed(mp.fsum(terms), max(map(mp.mag, terms)))
        if node.is_Pow:
            return _power(self.value(node.base), self.value(node.exp))
        if node.func in _FUNCTIONS:
            arguments = [self.value(argument) for argument in node.args]
            return self._elementary(node.func, arguments)
        if isinstance(node, Unknown):
            return self._unknown(node)
        if isinstance(node, Macaulay):
            inside, exponent = (self.value(argument) for argument in node.args)
            return _power(inside, exponent) if inside > 0 and exponent >= 0 else mp.zero
        return self._compound(node)

    def _flushed(self, value: Any, magnitude: Any) -> Any:
        """Zero, if the value is only what rounding left of numbers of this binary magnitude."""
        noise = 24 - mp.prec if self._root.accuracy is EXACT else mp.mag(self._root.accuracy)
        return mp.zero if value and mp.mag(value) < magnitude + noise else value

    def _elementary(self, function: Any, arguments: list[Any]) -> Any:
        if function not in (sp.log, sp.Abs, sp.atan, sp.Max, sp.Min, sp.sign) and any(
            mp.mag(argument) > 400 for argument in arguments
        ):
            raise Undefined
        try:
            result = _FUNCTIONS[function](*arguments)
        except ValueError as error:
            raise Undefined from error
        if not mp.isfinite(result) or (function is sp.tan and mp.mag(result) > mp.prec - 30):
            raise Undefined
        if function in _VANISHING:
            return self._flushed(result, 0 if function is sp.log else min(mp.mag(arguments[0]), 12))
        return result

    def _unknown(self, node: Unknown) -> Any:
        arguments = [self.value(argument) for argument in node.args]
        if node.label.endswith("_"):
            whole = (
                str(int(a)) if mp.isint(a) and abs(a) < 1e9 else mp.nstr(a, 9) for a in arguments
            )
            label = node.label + ",".join(whole)
            return self.fixed.get(sp.Symbol(label, real=True)) or self.draw(label)
        # A smooth function with nothing special about it, whose derivatives are known exactly.
        terms = []
        for size, rates in _waves(node.label, len(arguments), self.seed):
            exponent = mp.fdot(rates, arguments)
            if mp.mag(exponent) > 60:
                raise Undefined
            gain = mp.fprod(rate**order for rate, order in zip(rates, node.orders, strict=True))
            terms.append(size * gain * mp.exp(exponent))
        return mp.fsum(terms)

    def _compound(self, node: Any) -> Any:
        if node.is_Float or node.is_NumberSymbol:
            return mp.mpf(node._to_mpmath(mp.prec))
        if node is sp.I:
            return mp.j
        if isinstance(node, sp.Piecewise):
            for value, condition in node.args:
                if self.is_true(condition):
                    return self.value(value)
            raise Undefined
        if isinstance(node, sp.Integral | sp.Sum | sp.Product):
            *inner, (variable, lower, upper) = node.limits
            body = node.func(node.function, *inner) if inner else node.function
            method = self._integral if isinstance(node, sp.Integral) else self._series
            return method(node, body, variable, self._end(lower), self._end(upper))
        if isinstance(node, sp.Limit):
            body, variable, target, side = node.args
            function = self._function(body, variable)
            return self._rough(infinite.limit(function, lambda: self._fresh_end(target), str(side)))
        if node.is_Number or node is sp.zoo:
            raise Unreadable("it divides by zero, or is infinite")
        raise Unreadable(f"{node.func.__name__} cannot be evaluated")

    def _end(self, end: sp.Expr) -> Any:
        return {sp.oo: mp.inf, -sp.oo: -mp.inf}.get(end) or self.value(end)

    def _fresh_end(self, end: sp.Expr) -> Any:
        return self.given(sp.Dummy(), 0)._end(end)

    def _integral(self, node: Any, body: sp.Expr, variable: sp.Expr, lower: Any, upper: Any) -> Any:
        if mp.im(lower) or mp.im(upper):
            raise Undefined
        kinks = set()
        for switch in _switches(body):
            line = self._function(switch, variable)
            if switch.has(variable) and (rise := line(mp.one) - line(mp.zero)):
                kinks.add(-line(mp.zero) / rise)
        inside = [k for k in kinks if not mp.im(k) and min(lower, upper) < k < max(lower, upper)]
        ends = [lower, *sorted(inside, reverse=lower > upper), upper]
        return self._rough(infinite.integral(self._function(body, variable), ends))

    def _series(self, node: Any, body: sp.Expr, index: sp.Expr, first: Any, last: Any) -> Any:
        term, adding = self._function(body, index), isinstance(node, sp.Sum)
        if not mp.isint(first) or not (mp.isint(last) or (last == mp.inf and adding)):
            raise Undefined
        if last == mp.inf and not any(each.has(index) for each in body.atoms(Unknown)):
            return self._rough(infinite.series(term, int(first)))
        # Arbitrary coefficients may as well stop after the indices that are sampled.
        last = max(first, _SEQUENCE_LENGTH) if last == mp.inf else last
        if last < first - 1 or mp.mag(last) > 60:
            raise Undefined
        terms = [term(mp.mpf(n)) for n in range(int(first), int(last) + 1)]
        if not adding:
            return mp.fprod(terms)
        return self._flushed(mp.fsum(terms), max(map(mp.mag, terms), default=0))

    def is_true(self, condition: Any) -> bool:
        if condition.is_Relational:
            gap = self.value(condition.lhs - condition.rhs)
            if mp.im(gap):
                raise Undefined
            return _ORDERS[condition.rel_op](mp.re(gap), 0)
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(
                map(self.is_true, condition.args)
            )
        if condition not in (sp.true, sp.false):
            raise Unreadable("a condition cannot be evaluated")
        return bool(condition)


@lru_cache(4096)
def _rational(above: int, below: int, precision: int) -> Any:
    return mp.mpf(above) / below


def _power(base: Any, exponent: Any) -> Any:
    if base and abs(base) != 1 and (mp.mag(exponent) > 400 or abs(mp.mag(base)) > 1e15):
        raise Undefined
    return base**exponent


@cache
def _waves(label: str, count: int, seed: int) -> list[tuple[Any, list[Any]]]:
    draw = random.Random(f"{label}/{seed}").uniform
    return [
        (mp.mpf(draw(0.1, 0.5)), [mp.mpf(draw(-0.9, 0.9)) for _ in range(count)]) for _ in range(5)
    ]


def _switches(body: sp.Expr) -> list[sp.Expr]:
    """The expressions at whose zeros an integrand may have a kink or a jump."""
    if any(bracket.args[1].is_negative for bracket in body.atoms(Macaulay)):
        raise Unreadable("the integral of an impulse is not evaluated")
    found = [each.args[0] for each in body.atoms(Macaulay, sp.Abs, sp.sign)]
    return found + [each.lhs - each.rhs for each in body.atoms(sp.Rel)]
