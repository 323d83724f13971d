"""From a syntax tree to a SymPy expression, with a scope's definitions put in."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import algebra
from spanbook.checker.maths.algebra import UNITS, Macaulay, symbol, unknown
from spanbook.checker.maths.scope import COORDINATES, INDICES, Definition, Equation, Scope
from spanbook.checker.reading import notation, units
from spanbook.checker.reading.tokens import words
from spanbook.checker.reading.tree import Node, is_bold, product

Bound = dict[str, sp.Expr]

_FUNCTIONS = {
    name: getattr(sp, name)
    for name in words("sin cos tan cot sec csc sinh cosh tanh coth sech csch exp log")
} | {
    "ln": sp.log,
    "arcsin": sp.asin,
    "arccos": sp.acos,
    "arctan": sp.atan,
    "arccot": sp.acot,
    "arsinh": sp.asinh,
    "arcosh": sp.acosh,
    "artanh": sp.atanh,
    "max": sp.Max,
    "min": sp.Min,
    "sgn": sp.sign,
    "mod": sp.Mod,
    "Re": sp.re,
    "Im": sp.im,
}
_CONSTANTS = {"pi": sp.pi, "infty": sp.oo, "e": sp.E, "degree": sp.pi / 180}
_RELATIONS = {"<": sp.Lt, ">": sp.Gt, r"\le": sp.Le, r"\ge": sp.Ge, r"\ne": sp.Ne, "=": sp.Eq}
_USUAL_VARIABLES = ("x", "z", "s", "t", "xi", "r", "theta", "y")
_WRITTEN_OUT = 60  # terms of a sum

IMPULSES = "a Macaulay bracket with a negative power has no value to test"
STEADY = "nothing shows whether what is differentiated varies"


class Slight(str):
    """A doubt that is dropped if one small edit would make the step true without it."""


@dataclass(frozen=True)
class Reading:
    """One of the ways in which an author may have meant a line."""

    opaque: bool = False  # definitions are not put in
    unrounded: bool = False  # a definition's first form is used, and not its latest
    carried: bool = False  # an earlier slip is taken as true
    loose_slash: bool = False  # 1/2 mv is (1/2) mv
    unlikely: bool = False  # a space does not end an angle, and 2½ is a mixed number
    imaginary: bool = False  # i is the square root of -1
    system: tuple[str, ...] | None = None  # units are dropped, after conversion to these if any
    sign: int = 1  # which of ±
    size: int = 0  # of an arbitrary vector, if matrices are read


@cache
def _dummy(name: str, depth: int) -> sp.Dummy:
    return sp.Dummy(name, real=True)


class Meaning:
    """Gives trees their values, and gathers what it had to assume or doubt on the way."""

    def __init__(self, scope: Scope, reading: Reading | None = None) -> None:
        self.scope, self.reading = scope, reading or Reading()
        self.doubts: list[str] = []
        self.conditions: list[str] = []
        self.integers: set[str] = set()
        self._active: set[str] = set()
        self._depth = 0
        self.columns = 0  # of the matrices that `entries` last took apart

    def sides(self, equation: Equation) -> tuple[sp.Expr, sp.Expr]:
        bound = {name: self.of(value) for name, value in equation.at}
        return self.of(equation.left, bound), self.of(equation.right, bound)

    def entries(self, equation: Equation) -> list[tuple[sp.Expr, sp.Expr]]:
        """The pairs of scalars that an equation says are equal."""
        return [self.sides(equation)]

    def of(self, node: Node, bound: Bound | None = None) -> sp.Expr:
        if self.reading.carried and node in self.scope.slips:
            node = self.scope.slips[node]
        if node.kind == "list":
            raise Unreadable("a list of values is not read")
        return getattr(self, "_" + node.kind)(node, bound or {})

    def _all(self, nodes: tuple[Node, ...], bound: Bound) -> list[sp.Expr]:
        return [self.of(node, bound) for node in nodes]

    @contextmanager
    def _varying(self, name: str, bound: Bound) -> Iterator[tuple[sp.Dummy, Bound]]:
        self._depth += 1
        try:
            variable = _dummy(name, self._depth)
            yield variable, bound | {name: variable}
        finally:
            self._depth -= 1

    def _number(self, node: Node, bound: Bound) -> sp.Expr:
        return sp.Rational(*Fraction(node.value).as_integer_ratio())

    def _sympy(self, node: Node, bound: Bound) -> sp.Expr:
        return node.value

    def _constant(self, node: Node, bound: Bound) -> sp.Expr:
        return _CONSTANTS[node.value]

    def _unit(self, node: Node, bound: Bound) -> sp.Expr:
        unit, system = units.parse(node.value), self.reading.system
        if unit is None:
            raise Unreadable(f"{node.value} is not a known unit")
        if system is None:
            return sp.Mul(sp.Rational(unit.size), *map(sp.Pow, UNITS, unit.powers))
        if not system:
            return sp.S.One
        size = unit.size
        for name, exponent in zip(reversed(system), unit.powers, strict=False):
            size /= units.named(name).size ** exponent
        return sp.Rational(size)

    def _matrix(self, node: Node, bound: Bound) -> sp.Expr:
        raise Unreadable("a matrix or a vector stands where only a scalar is read")

    _inner = _cross = _matrix

    def _either(self, node: Node, bound: Bound) -> sp.Expr:
        return self.of(node.value if self.reading.unlikely else node.args[0], bound)

    def _dots(self, node: Node, bound: Bound) -> sp.Expr:
        doubt = "the dots may stand for other terms"
        self.doubts.append(Slight(doubt) if node.value > 2 else doubt)
        self.conditions.append("the terms go on as they begin")
        return self.of(node.args[0], bound)

    def _paren(self, node: Node, bound: Bound) -> sp.Expr:
        return self.of(node.args[0], bound)

    def _add(self, node: Node, bound: Bound) -> sp.Expr:
        return algebra.bounded(sp.Add(*self._all(node.args, bound)))

    def _mul(self, node: Node, bound: Bound) -> sp.Expr:
        *others, d, last = node.args
        varies = last.kind == "name" and (not others or last.value in COORDINATES)
        if d.value == "d" and varies and not self._definition("d"):
            self.doubts.append(Slight(f"d{last.value} may be a differential"))
        return algebra.bounded(sp.Mul(*self._all(node.args, bound)))

    def _neg(self, node: Node, bound: Bound) -> sp.Expr:
        return -self.of(node.args[0], bound)

    def _pm(self, node: Node, bound: Bound) -> sp.Expr:
        return self.reading.sign * self.of(node.args[0], bound)

    def _div(self, node: Node, bound: Bound) -> sp.Expr:
        above, below = self._all(node.args, bound)
        return algebra.bounded(above / below)

    def _slash(self, node: Node, bound: Bound) -> sp.Expr:
        above, below = node.args
        if self.reading.loose_slash and is_ambiguous(node):
            quotient = self.of(above, bound) / self.of(below.args[0], bound)
            return quotient * self.of(product(list(below.args[1:])), bound)
        return self._div(node, bound)

    def _pow(self, node: Node, bound: Bound) -> sp.Expr:
        return algebra.power(*self._all(node.args, bound))

    def _root(self, node: Node, bound: Bound) -> sp.Expr:
        inside, degree = self._all(node.args, bound)
        return algebra.power(inside, 1 / degree)

    def _abs(self, node: Node, bound: Bound) -> sp.Expr:
        return sp.Abs(self.of(node.args[0], bound))

    def _factorial(self, node: Node, bound: Bound) -> sp.Expr:
        return algebra.apply(sp.factorial, *self._all(node.args, bound))

    def _binomial(self, node: Node, bound: Bound) -> sp.Expr:
        return algebra.apply(sp.binomial, *self._all(node.args, bound))

    def _macaulay(self, node: Node, bound: Bound) -> sp.Expr:
        inside, exponent = self._all(node.args, bound)
        if exponent.is_negative:
            self.doubts.append(IMPULSES)
        if not node.args[0].has("add"):
            self.doubts.append("its angle brackets may mean an average")
        return Macaulay(inside, exponent)

    def _function(self, node: Node, bound: Bound) -> sp.Expr:
        if node.value not in _FUNCTIONS:
            raise Unreadable(f"{node.value} needs a matrix")
        if len(node.args) > 1 and node.value not in ("log", "max", "min", "mod"):
            raise Unreadable(f"{node.value} takes one argument")
        if len(node.args) == 1 and node.value in ("max", "min"):
            raise Unreadable(f"the {node.value} of a function is not evaluated")
        arguments = self._all(node.args, bound)
        if node.value in ("sin", "cos", "tan") and arguments[0].is_Number and arguments[0] > 7:
            self.doubts.append("an angle may be in degrees, but has no degree sign")
        if node.value == "log" and len(arguments) == 1 and arguments[0].is_Number:
            self.doubts.append("the base of the logarithm is not stated")
        return algebra.apply(_FUNCTIONS[node.value], *arguments)

    def _condition(self, node: Node, bound: Bound) -> Any:
        sides = self._all(node.args, bound)
        pairs = zip(node.value, sides, sides[1:], strict=False)
        return sp.And(*(_RELATIONS[relation](a, b) for relation, a, b in pairs))

    def _cases(self, node: Node, bound: Bound) -> sp.Expr:
        parts = self._all(node.args, bound)
        return sp.Piecewise(*zip(parts[::2], parts[1::2], strict=True))

    def _definition(self, name: str, order: int = 0) -> Definition | None:
        if self.reading.opaque or name in self._active:
            return None
        return self.scope.definitions.get((name, order))

    def _value(self, name: str, definition: Definition, bound: Bound) -> sp.Expr:
        form = definition.forms[0 if self.reading.unrounded else -1]
        if 0 < definition.example < self.scope.example:
            self.doubts.append(f"{name} was defined in another example")
        stored = self.scope.values.setdefault(name, {})
        key = (id(form), self.reading, tuple(bound.items()))
        if key not in stored:
            self._active.add(name)
            counts = len(self.doubts), len(self.conditions)
            try:
                value = self.of(form, bound)
            finally:
                self._active.discard(name)
            notes = set(self.doubts[counts[0] :]), set(self.conditions[counts[1] :])
            stored[key] = (value, *map(sorted, notes), set(self.integers))
        value, doubts, conditions, integers = stored[key]
        self.doubts += doubts
        self.conditions += conditions
        self.integers |= integers
        return value

    def _name(self, node: Node, bound: Bound) -> sp.Expr:
        name = node.value
        if name in bound:
            return bound[name]
        if node.args and (member := self._member(node, bound)) is not None:
            return member
        if definition := self._definition(name):
            return self._value(name, definition, bound)
        if is_bold(node):
            return self._matrix(node, bound)
        if name in self.scope.functions and name not in self._active:
            return self._derived(node, 0, None, bound)
        if name == "e" and self.scope.euler:
            self.conditions.append("e is the base of natural logarithms")
            return sp.E
        return sp.I if name == "i" and self.reading.imaginary else symbol(name)

    def _member(self, node: Node, bound: Bound) -> sp.Expr | None:
        """The member of a sequence that a subscript picks, unless it is only part of a name."""
        stem, letters = node.base + "_", set().union(*(index.names() for index in node.args))
        sequence = self._definition(stem)
        counters = INDICES | self.scope.kinds.keys() | set(sequence.parameters if sequence else ())
        summed = {n for n in letters & bound.keys() if n in self.integers or n in counters}
        if not summed and (self._definition(node.value) or node.value in self.scope.functions):
            return None
        if not letters <= counters | summed and not any(i.has("add") for i in node.args):
            return None
        # A stiffness k or a mass m that has a value does not make f_k or v_m a member of anything.
        indices = [
            symbol(index.value)
            if index.kind == "name" and not value.is_Integer and not summed
            else value
            for index, value in zip(node.args, self._all(node.args, bound), strict=True)
        ]
        label = stem + ",".join(map(str, indices))
        numbered = all(index.is_Integer for index in indices)
        if numbered and letters and (definition := self._definition(label)):
            return self._value(label, definition, bound)
        if sequence and len(sequence.parameters) == len(indices):
            self.integers |= letters
            given = dict(zip(sequence.parameters, indices, strict=True))
            return self._value(stem, sequence, bound | given)
        if numbered:
            return symbol(label) if letters else None
        return unknown(stem, (0,) * len(indices))(*indices)

    def _variable(self, operand: Node) -> str | None:
        """What a prime on this operand differentiates by."""
        for node in operand.walk():
            if node.kind == "name":
                definition = self._definition(node.value)
                known = (
                    definition.parameters if definition else self.scope.functions.get(node.value)
                )
                if known:
                    return known[0]
        return next((v for v in _USUAL_VARIABLES if self.scope.depends(operand, v)), None)

    def _differentiate(self, operand: Node, name: str, order: int, bound: Bound) -> sp.Expr:
        operand = operand.bare
        if operand.kind == "call" and not operand.value and operand.args[1:] == (_named(name),):
            return self._derived(operand.args[0], order, [self.of(_named(name), bound)], bound)
        if operand.kind == "name" and self.scope.functions.get(operand.value) == (name,):
            return self._derived(operand, order, None, bound)
        with self._varying(name, bound) as (variable, inner):
            value = self.of(operand, inner)
            if not value.has(variable):
                doubt = f"what is differentiated may depend on {name} in an unstated way"
                self.doubts.append(doubt)
                if value.free_symbols - set(UNITS):
                    self.conditions.append(f"what is differentiated does not vary with {name}")
                if name in COORDINATES and not any(map(self._definition, operand.names())):
                    self.doubts += [STEADY] * bool(operand.names())
            return self._slope(value, variable, order, self.of(_named(name), bound))

    def _slope(self, value: sp.Expr, variable: sp.Dummy, order: int, at: sp.Expr) -> sp.Expr:
        if order > limits.DERIVATIVE_ORDER:
            raise Unreadable(f"a derivative's order is above {limits.DERIVATIVE_ORDER}")
        for _ in range(order):
            value = value.diff(variable)
        if order and has_impulse(value):
            self.doubts.append(IMPULSES)
        return algebra.substitute(value, {variable: at})

    def _derived(self, name: Node, order: int, at: list[sp.Expr] | None, bound: Bound) -> sp.Expr:
        """A function's derivative, from the nearest derivative of it that has a formula."""
        label = name.value
        known = next((n for n in range(order, -1, -1) if self._definition(label, n)), None)
        definition = None if known is None else self._definition(label, known)
        variables = (definition and definition.parameters) or self.scope.functions.get(label)
        if at is None:
            at = [self.of(_named(variable), bound) for variable in variables or ()]
        if len(at) > 1 and order:
            raise Unreadable("a prime on a function of several variables is not read")
        if not definition:
            if name.args and name.args[0].names() & bound.keys():
                at = [*at, *self._all(name.args, bound)]
                label = name.base + "()"
            return unknown(label, (order, *[0] * (len(at) - 1)))(*at)
        variables = variables or (self._variable(name) or "x",)
        if len(variables) != len(at):
            raise Unreadable(f"{label} was defined with {len(variables)} arguments")
        if order == known:
            return self._value(label, definition, bound | dict(zip(variables, at, strict=True)))
        with self._varying(variables[0], bound) as (variable, inner):
            value = self._value(label, definition, inner)
            return self._slope(value, variable, order - (known or 0), at[0])

    def _call(self, node: Node, bound: Bound) -> sp.Expr:
        name, arguments = node.args[0], self._all(node.args[1:], bound)
        sequence = self._definition(name.base + "_") if name.args else None
        if sequence and not self._definition(name.value) and len(arguments) == 1:
            variable = self._variable(sequence.forms[-1]) or "x"
            with self._varying(variable, bound) as (dummy, inner):
                return self._slope(self.of(name, inner), dummy, node.value, arguments[0])
        return self._derived(name, node.value, arguments, bound)

    def _prime(self, node: Node, bound: Bound) -> sp.Expr:
        operand = node.args[0]
        variable = self._variable(operand)
        if operand.kind == "name" and variable in (None, operand.value):
            return self.of(notation.primed(operand, node.value), bound)
        if variable is None:
            raise Unreadable("it is not clear what a prime differentiates by")
        return self._differentiate(operand, variable, node.value, bound)

    def _dot(self, node: Node, bound: Bound) -> sp.Expr:
        return self._differentiate(node.args[0], "t", node.value, bound)

    def _derivative(self, node: Node, bound: Bound) -> sp.Expr:
        (variable, order), *others = node.value
        operand = Node("derivative", node.args, tuple(others)) if others else node.args[0]
        return self._differentiate(operand, variable.value, order, bound)

    def _laplacian(self, node: Node, bound: Bound) -> sp.Expr:
        operand = Node("laplacian", node.args, 1) if node.value == 2 else node.args[0]
        own = {v for name in operand.names() for v in self._arguments(name)}

        def uses(name: str) -> bool:
            return name in own or self.scope.depends(operand, name)

        def slope(name: str, order: int) -> sp.Expr:
            return self._differentiate(operand, name, order, bound) if uses(name) else sp.S.Zero

        if any(map(uses, "xy")):
            return slope("x", 2) + slope("y", 2) + slope("z", 2)
        if not uses("r"):
            raise Unreadable("the coordinates of the Laplacian are not known")
        self.conditions.append("r is the radius of plane polar coordinates")
        radius = self.of(_named("r"), bound)
        around = sum(slope(angle, 2) for angle in ("theta", "phi", "varphi"))
        return slope("r", 2) + slope("r", 1) / radius + around / radius**2

    def _arguments(self, name: str) -> tuple[str, ...]:
        definition = self._definition(name)
        return definition.parameters if definition else self.scope.functions.get(name, ())

    def _integral(self, node: Node, bound: Bound) -> sp.Expr:
        with self._varying(node.value.value, bound) as (variable, inner):
            body = self.of(node.args[0], inner)
        if any(s.name not in bound and not s.is_Dummy for s in body.free_symbols) and (
            not body.has(variable)
        ):
            self.doubts.append(
                Slight(f"what is integrated may depend on {variable.name} in an unstated way")
            )
        ends = self._all(node.args[1:], bound)
        lower, upper = ends or (None, self.of(node.value, bound))
        return algebra.integral(body, variable, lower, upper)

    def _region(self, node: Node, bound: Bound) -> sp.Expr:
        """An integral over an area or a body, as a weighted sum over a few arbitrary points.

        What is true for any points and weights is true for any region, but not the reverse.
        """
        measure, written = node.value
        region, varying = written or measure.value, COORDINATES - {"t", "tau", "phi", "theta"}
        self.doubts.append("the shape of the region is not known")
        self.conditions.append("only the coordinates and their functions vary over the region")
        weights = [symbol(f"d{measure.value}@{region}{n}") for n in range(4)]
        values = [
            self.of(
                node.args[0],
                bound | {name: symbol(f"{name}@{region}{n}") for name in sorted(varying)},
            )
            for n in range(4)
        ]
        size = (
            symbol(f"{measure.value}@{region}")
            if measure.value in varying or region != measure.value
            else self.of(measure, bound)
        )
        return size * sp.Add(*map(sp.Mul, weights, values)) / sp.Add(*weights)

    def _sum(self, node: Node, bound: Bound) -> sp.Expr:
        (index, step), adding = node.value, node.kind == "sum"
        first, last = self._all(node.args[1:], bound)
        self.integers |= {index.value} | {s.name for s in (last - first).free_symbols}
        if first.is_Integer and last.is_Integer and last - first < _WRITTEN_OUT * step:
            values = map(sp.Integer, range(first, last + 1, step))
            terms = [self.of(node.args[0], bound | {index.value: value}) for value in values]
            return algebra.apply(sp.Add if adding else sp.Mul, *terms)
        with self._varying(index.value, bound) as (counter, inner):
            if step != 1:
                inner[index.value] = first + step * counter
                first, last = sp.S.Zero, sp.floor((last - first) / step)
            term = self.of(node.args[0], inner)
        if not term.has(counter) and term.free_symbols:
            self.doubts.append(f"what is summed may depend on {index.value} in an unstated way")
        if adding:
            return algebra.total(term, counter, first, last)
        return sp.Product(term, (counter, first, last))

    _product = _sum

    def _limit(self, node: Node, bound: Bound) -> sp.Expr:
        name, side = node.value
        with self._varying(name.value, bound) as (variable, inner):
            body = self.of(node.args[0], inner)
        if not body.has(variable):
            self.doubts.append(f"the limit may depend on {name.value} in an unstated way")
        return sp.Limit(body, variable, self.of(node.args[1], bound), side or "+-")

    def _bar(self, node: Node, bound: Bound) -> sp.Expr:
        operand, ends = node.args[0], self._all(node.args[1:], bound)
        name = node.value.value if node.value else self._bar_variable(node)
        with self._varying(name, bound) as (variable, inner):
            body = self.of(operand, inner)
        if not body.has(variable) and not self.scope.depends(operand, name):
            raise Unreadable(f"it is not known how what stands before the bar depends on {name}")
        values = [
            sp.Limit(body, variable, end)
            if end.is_infinite
            else algebra.substitute(body, {variable: end})
            for end in ends
        ]
        return values[-1] - values[0] if values[1:] else values[0]

    def _bar_variable(self, node: Node) -> str:
        operand = node.args[0]
        free = operand.names() - set().union(*(end.names() for end in node.args[1:]))
        slopes = [n.value[0][0].value for n in operand.walk() if n.kind == "derivative"]
        for name in (*slopes, *reversed(self.scope.integrated), *_USUAL_VARIABLES):
            if name in free or name in slopes:
                return name
        if name := self._variable(operand) or (free.pop() if len(free) == 1 else ""):
            return name
        raise Unreadable("it is not clear which variable the bar's limits are for")


class Remembering(Meaning):
    """For many edited copies of one tree, which share most of their nodes."""

    def __init__(self, scope: Scope, reading: Reading) -> None:
        super().__init__(scope, reading)
        self._known: dict[Any, tuple[Node, sp.Expr]] = {}

    def of(self, node: Node, bound: Bound | None = None) -> sp.Expr:
        key = (id(node), *(bound or {}).items())
        if key not in self._known:
            self._known[key] = node, super().of(node, bound)  # Holding the node keeps its id.
        return self._known[key][1]


def has_impulse(expression: sp.Expr) -> bool:
    return any(bracket.args[1].is_negative for bracket in expression.atoms(Macaulay))


def _named(name: str) -> Node:
    return Node("name", value=name)


def is_ambiguous(node: Node) -> bool:
    """Could a solidus end sooner, as in 1/2 mv² or (q/2)(L - x) written q/2(L - x)?"""
    if node.kind != "slash" or node.args[1].kind != "mul":
        return False
    factors = node.args[1].args
    over_numbers = node.args[0].bare.kind == factors[0].kind == "number"
    return over_numbers or any(
        f.kind in ("paren", "function", "integral", "unit") for f in factors[1:]
    )
