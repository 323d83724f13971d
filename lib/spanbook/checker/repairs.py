"""The small edits that would make a false step true."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy as sp

from spanbook.checker import limits
from spanbook.checker.limits import OutOfWork, Unreadable, allowance
from spanbook.checker.maths import algebra, rounding
from spanbook.checker.maths.claims import Claim, Result, Way
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.maths.matrices import meaning_of
from spanbook.checker.maths.meaning import Meaning, Reading, Remembering
from spanbook.checker.reading import tokens
from spanbook.checker.reading.parser import parse
from spanbook.checker.reading.tree import Node, Path, latex, negative, number, product
from spanbook.checker.steps import Repair

Edit = tuple[str, str, Node]  # its kind, its description, and the side after it

_MOST = 5
_HOLE = Node("name", value="?")
_PARTNERS = {"sin": "cos sinh tan", "cos": "sin cosh", "tan": "cot sin tanh", "cot": "tan"}
_PARTNERS |= {"sinh": "cosh sin", "cosh": "sinh cos", "tanh": "coth tan", "coth": "tanh"}
_UNIT_FAMILIES = ("N kN MN", "mm cm m", "Pa kPa MPa GPa", "in ft", "psi ksi psf", "lb kip")


class Search:
    """Tries edits of a claim's sides, the smallest kinds first.

    `is_true` replaces the test for a claim that is not an equality of its own sides.
    """

    def __init__(
        self,
        claim: Claim,
        result: Result,
        both_sides: bool,
        is_true: Callable[[Node, Node], bool] | None = None,
    ) -> None:
        self._claim, self._result, self._is_true = claim, result, is_true
        self._places = (1, 0) if both_sides else (1,)
        self._ways = [result.way]
        self._found: dict[str, Repair] = {}
        self._meanings: dict[Reading, Meaning] = {}
        self._indefinite = claim.indefinite() is not None
        both = Node("add", claim.equation[:2])
        decimals = any(node.kind == "number" and "." in node.value for node in both.walk())
        self._may_round = decimals or claim.rough or not claim.equation.right.has("name")
        self.exhausted = False

    def repairs(self) -> list[Repair]:
        """The repairs of the first kind that has any."""
        smallest = [self._signs, self._quantities, self._powers]
        outcome = self._result.outcome
        stray = outcome.right.free_symbols - outcome.left.free_symbols - set(algebra.UNITS)
        smallest.insert(0 if stray and not self._claim.follows else len(smallest), self._symbols)
        try:
            with allowance(limits.REPAIR_WORK):
                self._ways += [w for w in self._claim.ways(self._result) if w.reading.system == ()][
                    :1
                ]
                for kind in (
                    *smallest,
                    self._surplus,
                    self._factors,
                    self._terms,
                    self._shared,
                    self._value,
                ):
                    for place in self._places:
                        with suppress(Unreadable, Undefined):
                            for edit in kind(place, self._claim.equation.side(place)):
                                self._try(place, *edit)
                    if self._found:
                        break
        except (OutOfWork, RecursionError):
            self.exhausted = True
        return list(self._found.values())[:_MOST]

    def _sides(self, claim: Claim, way: Way) -> tuple[sp.Expr, sp.Expr]:
        if way.reading not in self._meanings:
            self._meanings[way.reading] = meaning_of(
                claim.equation, claim.scope, way.reading, Remembering
            )
        pairs = self._meanings[way.reading].entries(claim.equation)
        if len(pairs) <= self._result.entry:
            raise Unreadable("the edit changes the size of a matrix")
        return pairs[self._result.entry]

    def _with(self, place: int, side: Node) -> Claim:
        left, right = self._claim.equation[:2]
        return self._claim.with_sides(*((left, side) if place else (side, right)))

    def _try(self, place: int, kind: str, description: str, side: Node) -> None:
        claim = self._with(place, side)
        left, right = claim.equation[:2]
        if left.kind in ("name", "call") and left == right:
            return
        with suppress(ValueError, TypeError, Undefined):
            if self._is_true:
                true = self._is_true(left, right)
            else:
                true = any(self._is_near(claim, w) and claim.test(w).holds for w in self._ways)
            if true:
                repair = Repair(kind, description, latex(side), "right" if place else "left")
                self._found.setdefault(repair.latex, repair)

    def _is_near(self, claim: Claim, way: Way) -> bool:
        """A quick look at the counterexample, which rules out nearly every edit."""
        point = self._result.outcome.witness
        if point is None or self._indefinite:
            return True
        a, b = map(point.value, self._sides(claim, way))
        return abs(a - b) <= (0.1 if self._may_round else 1e-6) * max(abs(a), abs(b))

    def _fit(self, place: int, side: Node) -> Iterator[Any]:
        """The value for the hole in a side that makes the step true at the counterexample."""
        point, claim = self._result.outcome.witness, self._with(place, side)
        for way in self._ways if point and not self._is_true else ():
            with suppress(Unreadable, Undefined, ZeroDivisionError):
                a, b = self._sides(claim, way)
                hole, gap = algebra.symbol(_HOLE.value), a - b
                assert point
                # Most numbers enter as a factor or a divisor, and some squared or cubed.
                for power in (1, -1, 2, 3, 4, 0.5, -2) if self._may_round else (1, -1):
                    one, two, three = (
                        point.given(hole, mp.mpf(n) ** (mp.one / power)).value(gap)
                        for n in (1, 2, 3)
                    )
                    if one != two and abs(one - 2 * two + three) <= 1e-9 * abs(one - two):
                        value = (1 - one / (two - one)) ** (mp.one / power)
                        if not mp.im(value) and 1e-300 < abs(value) < 1e300:
                            yield value
                        break

    def _signs(self, place: int, side: Node) -> Iterator[Edit]:
        for path, node in _sites(side):
            in_sum = path and side.at(path[:-1]).kind == "add"
            if in_sum or node.kind == "neg" or (not path and node.kind != "add"):
                flipped = negative(node)
                yield "sign", f"change the sign of {_shown(node)}", side.put(path, flipped)
            elif path and (side.at(path[:-1]).kind, path[-1]) in (("pow", 1), ("function", 0)):
                yield "sign", f"change the sign of {_shown(node)}", side.put(path, negative(node))
        if side.kind == "add":
            yield "sign", "change the sign of the whole side", negative(side)

    def _powers(self, place: int, side: Node) -> Iterator[Edit]:
        for path, node in _sites(side):
            parent = side.at(path[:-1]) if path else Node("")
            if node.kind in ("pow", "macaulay") and (old := _whole(node.args[1])) is not None:
                base, near = node.args[0], (1, -1, 2, -2, 3, -3)
                for new in (old + step for step in near if old + step or node.kind != "pow"):
                    plain = new == 1 and node.kind == "pow"
                    edited = base if plain else Node(node.kind, (base, number(new)))
                    yield "power", _swap(node, edited), side.put(path, edited)
            elif node.kind in ("name", "paren", "call", "constant", "number", "function"):
                if parent.kind != "pow" and node.value != "1":
                    for new in (2, 3, 4) if node.kind != "number" else (2,):
                        edited = Node("pow", (node, number(new)))
                        yield "power", _swap(node, edited), side.put(path, edited)
            elif node.kind == "root":
                yield "power", "remove the root", side.put(path, Node("paren", node.args[:1]))

    def _quantities(self, place: int, side: Node) -> Iterator[Edit]:
        yield from self._units(place, side)
        yield from self._numbers(place, side)

    def _numbers(self, place: int, side: Node) -> Iterator[Edit]:
        for path, node in _sites(side):
            if node.kind != "number" or (path and _is_exponent(side, path)) or "e" in node.value:
                continue
            text = node.value
            for digits in _transpositions(text):
                yield (
                    "digits",
                    f"swap two digits: {digits} for {text}",
                    side.put(path, number(digits)),
                )
            values = list(self._fit(place, side.put(path, _HOLE)))
            fitted = [_like(value, text) for value in values]
            if text.isdigit() and side.has("name"):
                fitted = [new for new in fitted if new.isdigit()]
            guesses = _neighbours(int(text)) if text.isdigit() and not values else []
            for new in (*fitted, *guesses):
                if new and new != text and (new != "0" or side == node):
                    edited = _without(side, path) if new == "1" else None
                    yield "factor", f"write {new} for {text}", edited or side.put(path, number(new))

    def _known(self) -> list[Node]:
        """The symbols that the author may have meant: those nearby, then the defined ones."""
        trees = [*self._claim.equation[:2], *(self._claim.follows or ())[:2]]
        for name in sorted(Node("add", tuple(trees)).names()):
            if definition := self._claim.scope.definitions.get((name, 0)):
                trees += definition.forms
        found = [node for tree in trees for _, node in _sites(tree) if node.kind == "name"]
        stems = {node.base for node in found}
        for (name, _), definition in list(self._claim.scope.definitions.items())[-30:]:
            if definition.equation and name.partition("_")[0] in stems:
                found += [n for n in definition.equation.left.walk() if n.value == name]
        return list(dict.fromkeys(found))[:24]

    def _symbols(self, place: int, side: Node) -> Iterator[Edit]:
        known, subject = self._known(), self._claim.equation.side(1 - place)
        sites = [(path, node) for path, node in _sites(side) if node.kind == "name"]
        shared = subject.names()
        called = dict.fromkeys(node.args[0] for node in subject.walk() if node.kind == "call")
        # A symbol that the other side lacks is the likeliest to be wrong.
        for path, node in sorted(sites, key=lambda site: site[1].value in shared):
            for other in known:
                if other not in (node, subject, *called):
                    kind = "subscript" if other.base == node.base else "symbol"
                    yield kind, _swap(node, other), side.put(path, other)
        for path, node in _sites(side):
            for other in called if node.kind == "call" else ():
                yield "symbol", _swap(node.args[0], other), side.put((*path, 0), other)
            for partner in _PARTNERS.get(node.value, "").split() * (node.kind == "function"):
                edited = replace(node, value=partner)
                yield "symbol", f"write {partner} for {node.value}", side.put(path, edited)
        for node in dict.fromkeys(node for _, node in sites):
            paths = [path for path, each in sites if each == node]
            for other in known if len(paths) > 1 and node.value not in shared else ():
                edited = side
                for path in paths:
                    edited = edited.put(path, other)
                yield "symbol", _swap(node, other) + " throughout", edited

    def _units(self, place: int, side: Node) -> Iterator[Edit]:
        for path, node in _sites(side):
            if node.kind != "unit":
                continue
            words = node.value.replace("/", " / ").replace("^", " ^").split()
            options = [f"{node.value} m", f"{node.value}/m", " ".join(words[:-1]).rstrip("/ ")]
            for at, word in enumerate(words):
                for family in (
                    f.split() for f in (*_UNIT_FAMILIES, "^2 ^3 ^4") if word in f.split()
                ):
                    options += [" ".join([*words[:at], new, *words[at + 1 :]]) for new in family]
            for option in (o.replace(" / ", "/").replace(" ^", "^") for o in options if o):
                yield (
                    "unit",
                    f"write {option} for {node.value}",
                    side.put(path, Node("unit", value=option)),
                )

    def _surplus(self, place: int, side: Node) -> Iterator[Edit]:
        for path, node in _sites(side):
            if path and node.kind != "unit" and (edited := _without(side, path)):
                kind = "term" if _is_term(side, path) else "factor"
                yield kind, f"remove the {kind} {_shown(node)}", edited

    def _factors(self, place: int, side: Node) -> Iterator[Edit]:
        for path, node in _terms(side):
            fitted = self._fit(place, side.put(path, product([_HOLE, Node("paren", (node,))])))
            ratios = [_simple(value) for value in fitted] if not self._is_true else _USUAL_RATIOS
            for ratio in (
                r for r in ratios if r and abs(r) != 1 and not rounding.is_quantity(side)
            ):
                edited = _scaled(node, number(abs(ratio.numerator)), number(ratio.denominator))
                edited = negative(edited) if ratio < 0 else edited
                yield "factor", f"multiply {_shown(node)} by {ratio}", side.put(path, edited)
        if rounding.is_quantity(side):
            return
        other = self._claim.equation.side(1 - place)
        factors = [node for node in (*self._known(), Node("constant", value="pi")) if node != other]
        for path, node in _terms(side):
            for factor in factors:
                up, down = _scaled(node, factor, number(1)), _scaled(node, number(1), factor)
                yield "factor", f"multiply {_shown(node)} by {latex(factor)}", side.put(path, up)
                yield "factor", f"divide {_shown(node)} by {latex(factor)}", side.put(path, down)

    def _terms(self, place: int, side: Node) -> Iterator[Edit]:
        if not side.has("name"):
            return
        others = [self._claim.equation.side(1 - place), *(self._claim.follows or ())[:2]]
        lost = [
            node for tree in others for path, node in _terms(tree) if path and _is_term(tree, path)
        ]
        for path, node in _sites(side):
            if not path or node.kind == "add" or (side.at(path[:-1]).kind == "paren"):
                for term in (*self._missing(place, side, path), *lost, *map(negative, lost)):
                    yield "term", f"add the term {latex(term)}", side.put(path, _plus(node, term))

    def _missing(self, place: int, side: Node, path: Path) -> Iterator[Node]:
        """The one term that a sum lacks, found by algebra."""
        claim = self._with(place, side.put(path, _plus(side.at(path), _HOLE)))
        if self._is_true:
            return
        left, right = self._sides(claim, self._result.way)
        gap = self._result.solution.reduce(left - right) if self._result.solution else left - right
        parts = algebra.coefficients(gap, algebra.symbol(_HOLE.value))
        if (
            not parts
            or len(parts) != 2
            or not algebra.is_small(gap)
            or gap.has(sp.Integral, sp.Sum)
        ):
            return
        term = sp.factor(-sp.expand(parts[0]) / parts[1])
        if term and not term.as_numer_denom()[0].has(sp.Add) and not term.has(*algebra.UNITS):
            names = {algebra.symbol(node.value): node.written for node in self._known()}
            with suppress(Unreadable):
                yield parse(tokens.read(sp.latex(term, symbol_names=names)))

    def _shared(self, place: int, side: Node) -> Iterator[Edit]:
        """Undo the sharing of a power, a root or a function among terms, as in (a-b)² = a²-b²."""
        other = self._claim.equation.side(1 - place)
        for path, node in _sites(other) if not self._is_true else ():
            operand = int(node.kind == "div")
            if node.kind not in ("pow", "root", "function", "div"):
                continue
            if (inner := node.args[operand].bare).kind != "add":
                continue
            sizes = [term.args[0] if term.kind == "neg" else term for term in inner.args]
            shares = [node.put((operand,), size) for size in sizes]
            signed = (
                negative(s) if t.kind == "neg" else s
                for s, t in zip(shares, inner.args, strict=True)
            )
            mistaken = self._claim.with_sides(other.put(path, Node("add", tuple(signed))), side)
            if mistaken.test(Way()).holds:
                whole = _multiplied_out(node) or node
                yield (
                    "term",
                    f"keep {latex(node)} whole, as it cannot be taken term by term",
                    other.put(path, whole),
                )

    def _value(self, place: int, side: Node) -> Iterator[Edit]:
        if not self._found and side == number(0) and place:
            for value in self._fit(place, _HOLE):
                yield (
                    "factor",
                    f"write {_like(value, '0.000')} for 0",
                    number(_like(value, "0.000")),
                )


_USUAL_RATIOS = [Fraction(n) ** power for n in (2, 3, 4, 6) for power in (1, -1)]


def _sites(side: Node) -> list[tuple[Path, Node]]:
    """The nodes that can be edited. A subscript is edited with its name."""
    found: list[tuple[Path, Node]] = []
    waiting: list[tuple[Path, Node]] = [((), side)]
    while waiting:
        path, node = waiting.pop()
        found.append((path, node))
        if node.kind not in ("name", "condition"):
            first = int(node.kind == "call")
            waiting += [((*path, n), node.args[n]) for n in reversed(range(first, len(node.args)))]
    return found


def _multiplied_out(node: Node) -> Node | None:
    """The square of two terms, written out."""
    terms = node.args[0].bare.args
    if node.kind != "pow" or node.args[1] != number(2) or len(terms) != 2:
        return None
    sizes = [term.args[0] if term.kind == "neg" else term for term in terms]
    first, last = (Node("pow", (size, number(2))) for size in sizes)
    mixed, unlike = product([number(2), *sizes]), [t.kind for t in terms].count("neg") == 1
    return Node("add", (first, negative(mixed) if unlike else mixed, last))


def _is_term(side: Node, path: Path) -> bool:
    return side.at(path[:-1]).kind == "add"


def _terms(side: Node) -> Iterator[tuple[Path, Node]]:
    """The whole side, the terms of its sums and the arguments of its functions."""
    for path, node in _sites(side):
        if not path or side.at(path[:-1]).kind in ("add", "function", "root"):
            yield ((*path, 0), node.args[0]) if node.kind == "neg" else (path, node)


def _is_exponent(side: Node, path: Path) -> bool:
    return path[-1] == 1 and side.at(path[:-1]).kind in ("pow", "macaulay", "root")


def _whole(node: Node) -> int | None:
    text = latex(node)
    return int(text) if text.lstrip("-").isdigit() and len(text) < 5 else None


def _shown(node: Node) -> str:
    return latex(node.args[0] if node.kind == "neg" else node)


def _swap(old: Node, new: Node) -> str:
    return f"write {latex(new)} for {latex(old)}"


def _transpositions(text: str) -> Iterator[str]:
    places = [n for n, character in enumerate(text[:20]) if character.isdigit()]
    for a, b in zip(places, places[1:], strict=False):
        swapped = text[:a] + text[b] + text[a + 1 : b] + text[a] + text[b + 1 :]
        if swapped != text:
            yield swapped.lstrip("0") if swapped[:2].isdigit() else swapped


def _neighbours(old: int) -> list[str]:
    near = (*range(1, 13), 16, 24, 48, old - 1, old + 1, 2 * old, old // 2, 3 * old, old // 3)
    return [str(n) for n in dict.fromkeys(near) if n > 0]


def _like(value: Any, model: str) -> str:
    """A fitted value, written as the number that it replaces was."""
    if value < 0:
        return ""
    if abs(value - mp.nint(value)) < 1e-9 * value and value < 1e15:
        return str(int(mp.nint(value)))
    figures = max(len(model.replace(".", "").lstrip("0")), 1 if "." in model else 3)
    decimals = max(figures - 1 - int(mp.floor(mp.log10(value))), 0)
    return f"{float(value):.{decimals}f}"


def _simple(value: Any) -> Fraction | None:
    ratio = Fraction(float(value)).limit_denominator(1000)
    close = abs(float(ratio) - value) <= 1e-9 * abs(value)
    return ratio if close and abs(ratio.numerator) <= 1000 else None


def _without(side: Node, path: Path) -> Node | None:
    """The side without one factor, divisor or term."""
    parent = side.at(path[:-1]) if path else side
    rest = [arg for place, arg in enumerate(parent.args) if path and place != path[-1]]
    if parent.kind in ("mul", "add") and path:
        return side.put(path[:-1], rest[0] if len(rest) == 1 else Node(parent.kind, tuple(rest)))
    if parent.kind in ("div", "slash") and path:
        return side.put(path[:-1], rest[0]) if path[-1] else side.put(path, number(1))
    return None


def _times(node: Node, factor: Node) -> Node:
    if number(1) in (node, factor):
        return factor if node == number(1) else node
    factors = list(node.args) if node.kind == "mul" else [node]
    factors.insert(factors[0].kind == "number" and factor.kind != "number", factor)
    return product(factors)


def _scaled(node: Node, above: Node, below: Node) -> Node:
    if node.kind == "div":
        return Node("div", (_times(node.args[0], above), _times(node.args[1], below)))
    return _times(node, above) if below == number(1) else Node("div", (_times(node, above), below))


def _plus(node: Node, term: Node) -> Node:
    return Node("add", (*(node.args if node.kind == "add" else (node,)), term))
