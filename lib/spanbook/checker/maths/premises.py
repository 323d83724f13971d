"""Points that satisfy the premises, found by linear elimination and at most one root search."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice, pairwise
from typing import Any

import sympy as sp

from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import algebra
from spanbook.checker.maths.algebra import UNITS, Unknown
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.maths.numeric import Point
from spanbook.checker.maths.sampling import Domain
from spanbook.checker.maths.scope import COORDINATES, looks_constant


@lru_cache(1024)
def atoms(expression: sp.Expr) -> frozenset[sp.Expr]:
    """The symbols, and the values of unknown functions, that an expression holds."""
    values = {each for each in expression.atoms(Unknown) if not each.atoms(sp.Dummy)}
    return frozenset((expression.free_symbols - set(UNITS)) | values)


@dataclass
class Solution:
    """Some unknowns in terms of the others, and perhaps one equation left to solve by numbers."""

    steps: list[tuple[sp.Expr, sp.Expr]] = field(default_factory=list)
    remainder: tuple[sp.Expr, sp.Expr] | None = None
    used: list[int] = field(default_factory=list)
    unused: list[int] = field(default_factory=list)
    nonzero: list[sp.Expr] = field(default_factory=list)

    def reduce(self, expression: sp.Expr) -> sp.Expr:
        for atom, value in self.steps:
            expression = algebra.substitute(expression, {atom: value})
        return expression

    def branches(self, point: Point, domain: Domain) -> list[Point]:
        """The solutions that share this point's free values."""
        points = [point]
        if self.remainder:
            expression, atom = self.remainder
            roots = _roots(expression, atom, point)
            signed = domain.kinds.get(str(atom)) == "real" or any(
                atom in r.sides for r in domain.ranges
            )
            positive = [] if signed else [root for root in roots if root > 0]
            points = [point.given(atom, root) for root in positive or roots]
            for each in points:
                each.accuracy = mp.mpf("1e-24")
        for atom, value in reversed(self.steps):
            points = [each.given(atom, each.value(value)) for each in points]
        return [each for each in points if domain.admits(each)]


def solve(premises: list[sp.Expr], claim: sp.Expr, sought: sp.Expr, domain: Domain) -> Solution:
    """Solve those premises that bear on a claim, in order, passing over any that conflicts.

    Each premise is an expression that vanishes, and `sought` is what the claim gives a value for.
    """
    solution, nonlinear = Solution(), []
    for place in _relevant(premises, claim):
        expression = solution.reduce(premises[place])
        if vanishes(expression, domain):
            continue
        above = algebra.numerator(expression)
        if claim == sought and sought in (f.as_base_exp()[0] for f in sp.Mul.make_args(above)):
            core = sought
            solution.nonzero += _factors(above / sought)
        elif (core := _core(above, domain)) is None:
            continue
        curved = sought in atoms(core) and not place and _line(core, sought, domain) is None
        for atom in () if curved else _unknowns(core, sought, domain):
            if (value := _line(core, atom, domain)) is not None:
                solution.steps.append((atom, value))
                solution.used.append(place)
                break
        else:
            nonlinear.append((place, core))
    for place, core in nonlinear:
        core = solution.reduce(core)
        if vanishes(core, domain):
            continue
        candidates = _unknowns(core, sought, domain)
        if solution.remainder or not candidates:
            solution.unused.append(place)
        else:
            solution.remainder = (core, sought if sought in candidates else candidates[0])
            solution.used.append(place)
    return solution


def can_vanish(expression: sp.Expr, domain: Domain) -> bool:
    """Could setting it to zero be a condition, and not a contradiction?"""
    return _core(algebra.numerator(expression), domain) is not None


def _relevant(premises: list[sp.Expr], claim: sp.Expr) -> list[int]:
    reached, chosen = atoms(claim), set[int]()
    held = [atoms(premise) for premise in premises]
    while found := {n for n, each in enumerate(held) if n not in chosen and each & reached}:
        chosen |= found
        reached = reached.union(*(held[n] for n in found))
    return sorted(chosen)


def vanishes(expression: sp.Expr, domain: Domain) -> bool:
    values = []
    for point in islice(domain.points(12), 3):
        try:
            values.append(point.value(expression))
        except Undefined:
            continue
        except Unreadable:
            return False
        if values[-1]:
            return False
    return bool(values)


def _may_be_zero(atom: sp.Expr, domain: Domain) -> bool:
    name = str(atom)
    return isinstance(atom, Unknown) or looks_constant(name) or domain.kinds.get(name) == "real"


def _factors(above: sp.Expr) -> list[sp.Expr]:
    """The factors that can be zero although every symbol is positive."""
    bases = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(above))
    return [
        base
        for base in bases
        if atoms(base) and not base.is_Symbol and base.func not in (sp.sinh, sp.cosh, sp.exp)
    ]


def _core(above: sp.Expr, domain: Domain) -> sp.Expr | None:
    """The part of a product that is meant to be zero, if any part can be."""
    factors = _factors(above)
    # (A - B) sin(πx/L) = 0 is meant for every x.
    shapes = [f for f in factors if f.is_Function and any(str(s) in COORDINATES for s in atoms(f))]
    if factors := [f for f in factors if f not in shapes] or factors:
        return sp.Mul(*factors)
    return next((a for a in sorted(atoms(above), key=str) if _may_be_zero(a, domain)), None)


def _unknowns(expression: sp.Expr, sought: sp.Expr, domain: Domain) -> list[sp.Expr]:
    ranged = {side for each in domain.ranges for side in each.sides}

    def rank(atom: sp.Expr) -> tuple[Any, ...]:
        name = str(atom)
        return (
            atom != sought,
            "," in name.partition("[")[2],  # Solving for an entry could make a matrix singular.
            not _may_be_zero(atom, domain),
            atom in ranged,
            name in COORDINATES,
            name,
        )

    whole = {name for name, kind in domain.kinds.items() if kind in ("integer", "odd", "even")}
    return sorted((a for a in atoms(expression) if a == sought or str(a) not in whole), key=rank)


def _line(expression: sp.Expr, atom: sp.Expr, domain: Domain) -> sp.Expr | None:
    """The root of an expression that is linear in the atom."""
    parts = algebra.coefficients(expression, atom)
    if not parts or len(parts) != 2 or vanishes(parts[1], domain):
        return None
    return -parts[0] / parts[1]


def _roots(expression: sp.Expr, atom: sp.Expr, point: Point) -> list[Any]:
    if parts := algebra.coefficients(expression, atom):
        values = [point.value(part) for part in reversed(parts)]
        while values and not values[0]:
            values.pop(0)
        if len(values) < 2:
            return []
        try:
            roots = mp.polyroots(values, maxsteps=400, extraprec=400)
        except mp.NoConvergence:
            return []
        return [mp.re(root) for root in roots if abs(mp.im(root)) <= 1e-20 * abs(root)]

    def residual(at: Any) -> Any:
        try:
            value = point.given(atom, at).value(expression)
        except Undefined:
            return None
        return None if mp.im(value) else mp.re(value)

    return list(islice(_crossings(residual), 3))


def _crossings(residual: Any) -> Iterator[Any]:
    grid = [10.0**n for n in range(-9, -1)] + [0.0617 * n for n in range(1, 200)]
    grid += [13 * 2.0**n for n in range(40)]
    samples = ((mp.mpf(at), residual(mp.mpf(at))) for at in grid)
    for (a, low), (b, high) in pairwise(samples):
        if low is None or high is None or low * high >= 0:
            continue
        try:
            root = mp.findroot(
                residual, (a, b), solver="anderson", verify=False, tol=1e-80, maxsteps=60
            )
        except (TypeError, ZeroDivisionError):
            continue
        # A change of sign may be a pole.
        if (left := residual(root)) is not None and abs(left) <= 1e-30 * abs(high - low):
            yield root
