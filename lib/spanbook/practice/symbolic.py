"""Marking a formula. The checker says whether it equals the key; this names the slip if not."""

import math
from contextlib import suppress

import sympy as sp

from spanbook import typography
from spanbook.checker import answers, declarations
from spanbook.checker.maths import algebra
from spanbook.checker.maths.infinite import Undefined
from spanbook.checker.maths.meaning import Meaning, Reading
from spanbook.checker.maths.numeric import Point
from spanbook.checker.maths.sampling import Domain
from spanbook.checker.maths.scope import Equation, Scope
from spanbook.checker.reading.tree import Node
from spanbook.checker.rulings import metered
from spanbook.checker.typesetting import safe_latex
from spanbook.practice.mark import INVERTED, RIGHT, SIGN, WRONG, Mark, by_factor
from spanbook.practice.question import Question, expression, listed

_EXACT = 1e-9
_TWINS = {"ell": "l", "l": "ell", "phi": "varphi", "epsilon": "varepsilon", "theta": "vartheta"}
_SOLIDUS = (
    "All that follows a solidus is read as the denominator, as the preview shows. "
    "Put in brackets or a * to say what you mean."
)


class Key:
    """A question's formulas in the checker's symbols, where EI is the product of E and I."""

    def __init__(self, question: Question) -> None:
        self._question, self._scope = question, Scope()
        trees = {name: answers.parse_tree(written) for name, written in question.symbols}
        self.letters = _letters(Node("list", tuple(trees.values())))
        own = {name: algebra.symbol(name) for name in self.letters}
        twins = {_twin(name): symbol for name, symbol in own.items()}
        self._plain = {"e": sp.E} | twins | own
        self._symbols = {name: Meaning(Scope()).of(t, self._plain) for name, t in trees.items()}
        self._meanings = {self._symbols[name]: self._read(each) for name, each in question.where}
        for symbol in expression(question.answer).free_symbols:
            kinds = [
                k for k in ("odd", "even", "integer", "negative") if getattr(symbol, f"is_{k}")
            ]
            if kinds:
                self._scope.kinds[str(self._symbols[symbol.name])] = kinds[0]
        if question.assume:
            declarations.apply(declarations.Declaration("assume", question.assume), self._scope)

    def latex(self) -> str:
        key = expression(self._question.answer)
        # An author's key is often the result of a substitution that nobody has tidied.
        return typography.latex(min(key, sp.expand(key), key=sp.count_ops))

    def mark(self, tree: Node) -> Mark:
        written, right = self._value(tree), self._stored(self._question.answer)
        if strange := sorted({s.name for s in written.free_symbols} - self.letters.keys()):
            offered = listed([f"${latex}$" for _, latex in self._question.symbols])
            case = {name.lower() for name in strange} & {name.lower() for name in self.letters}
            shown = safe_latex(_letters(tree).get(strange[0], strange[0]))
            lead = "Leave units out" if tree.has("unit") else f"The question has no ${shown}$"
            lead += ". Capitals matter" * bool(case)
            return Mark("unread", f"{lead}. Use only {offered}.", "symbol")
        if self._equal(written, right):
            return RIGHT
        for message, slip in self._question.slips:
            if self._equal(written, self._stored(slip)):
                return Mark("wrong", message, "named")
        loose = self._value(tree, Reading(loose_slash=True))
        if loose != written and self._equal(loose, right):
            return Mark("unread", _SOLIDUS, "brackets")
        decimal = any(node.kind == "number" and not node.value.isdigit() for node in tree.walk())
        return metered(lambda: self._slip(written, right, decimal))

    def _read(self, stored: str) -> sp.Expr:
        formula = expression(stored)
        exact = {number: sp.Rational(str(number)) for number in formula.atoms(sp.Float)}
        return formula.xreplace(exact | {s: self._symbols[s.name] for s in formula.free_symbols})

    def _stored(self, stored: str) -> sp.Expr:
        return self._read(stored).subs(self._meanings)

    def _value(self, tree: Node, reading: Reading | None = None) -> sp.Expr:
        return metered(lambda: Meaning(Scope(), reading).of(tree, self._plain).subs(self._meanings))

    def _equal(self, written: sp.Expr, right: sp.Expr) -> bool:
        side = Node("sympy", value=written)
        return answers.match(Equation(side, side), self._scope, right).agrees

    def _slip(self, written: sp.Expr, right: sp.Expr, decimal: bool) -> Mark:
        tolerance = self._question.tolerance if decimal else _EXACT
        points, ratios = [], []
        for point in Domain(self._scope.kinds).points(12):
            with suppress(Undefined):
                ratios.append(_ratio(written, right, point))
                points.append(point)
        if len(points) < 5:
            return WRONG
        if decimal and all(abs(ratio - 1) <= tolerance for ratio in ratios):
            return Mark("right", f"Your decimals are rounded. Exactly, it is ${self.latex()}$.")
        if all(abs(ratio / ratios[0] - 1) <= tolerance for ratio in ratios):
            if abs(ratios[0] + 1) <= tolerance:
                return SIGN
            constant = Mark("wrong", "The symbols are right, but the number is not.", "factor")
            return by_factor(ratios[0], tolerance, 16 if decimal else 400) or constant
        with suppress(Undefined):
            if all(abs(_ratio(written, 1 / right, point) - 1) <= tolerance for point in points):
                return INVERTED
        with suppress(Undefined):
            if misplaced := self._wrong_powers(written, right, points[:3]):
                message = f"Check the power of {listed(misplaced)}: compare the dimensions."
                return Mark("wrong", message, "power")
        if lacking := sorted(map(str, right.free_symbols - written.free_symbols)):
            shown = listed([f"${self.letters[name]}$" for name in lacking])
            return Mark("wrong", f"The answer also depends on {shown}.", "missing")
        return WRONG

    def _wrong_powers(self, written: sp.Expr, right: sp.Expr, points: list[Point]) -> list[str]:
        """The symbols of which the ratio to the key is a product of powers, if it is one."""
        found = []
        for symbol in sorted(written.free_symbols | right.free_symbols, key=str):
            gains = [
                _ratio(written, right, point.given(symbol, 3 * point.value(symbol)))
                / _ratio(written, right, point)
                for point in points
            ]
            if not all(math.isclose(gain, gains[0]) for gain in gains):
                return []
            if not math.isclose(gains[0], 1):
                found.append(f"${self.letters[symbol.name]}$")
        return found


def _twin(name: str) -> str:
    """The other form of a letter that has two, which stands for it unless both are in use."""
    base, mark, subscript = name.partition("_")
    return _TWINS.get(base, base.removeprefix("var")) + mark + subscript


def _letters(tree: Node) -> dict[str, str]:
    """The name of each symbol in a tree, and its LaTeX."""
    named = (node for node in tree.walk() if node.kind == "name")
    return {node.value: node.written or node.value for node in named if node.value in tree.names()}


def _ratio(written: sp.Expr, right: sp.Expr, point: Point) -> float:
    below = point.value(right)
    ratio = point.value(written) / below if below else 0
    if ratio.imag or not 1e-30 < abs(ratio) < 1e30:
        raise Undefined
    return float(ratio.real)
