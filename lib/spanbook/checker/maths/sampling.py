"""The points at which equations are tested. A symbol's values depend only on its name."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any

import sympy as sp

from spanbook.checker.maths.algebra import UNITS, Macaulay, Unknown, symbol
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.maths.numeric import Point
from spanbook.checker.maths.scope import INDICES

_SPANS = ("L", "l", "ell")
_POSITIONS = ("x", "y", "xi", "eta", "theta")
# Unlike values, so that quantities of different dimensions never agree.
_UNIT_VALUES = dict(
    zip(
        (u.name for u in UNITS),
        ((1.0173, 5.3), (1.0391, 61), (1.0847, 0.37), (1.1273, 17)),
        strict=True,
    )
)
_BRANCHING = (Macaulay, sp.Abs, sp.sign, sp.Piecewise, sp.Max, sp.Min, sp.asin, sp.acos, sp.atan)


@dataclass(frozen=True)
class Range:
    """A chain of inequalities, such as 0 < a < x < L."""

    sides: tuple[sp.Expr, ...]
    condition: Any
    ascending: bool
    written: str


@dataclass(frozen=True)
class Domain:
    """Where the symbols may lie. They are positive unless `kinds` or `ranges` say otherwise."""

    kinds: dict[str, str] = field(default_factory=dict)
    ranges: tuple[Range, ...] = ()
    order: str = ""
    condition: str = ""
    landmarks: tuple[sp.Rational, ...] = ()

    def reaching(self, expression: sp.Expr) -> "Domain":
        """The same domain, with some points near each number at which a bracket switches on."""
        switches = expression.atoms(Macaulay, sp.Abs, sp.sign, sp.Rel, sp.Max, sp.Min)
        numbers = {abs(n) for each in switches for n in each.atoms(sp.Rational)}
        return replace(self, landmarks=tuple(sorted(n for n in numbers if n > 3 or 0 < n < 0.1)))

    def points(self, count: int) -> Iterator[Point]:
        for seed in range(count):
            point = Point(partial(self._draw, seed), seed)
            try:
                for each in self.ranges * 2:
                    point = self._within(point, each)
                if self.admits(point):
                    yield point
            except Undefined:
                continue

    def admits(self, point: Point) -> bool:
        return all(point.is_true(each.condition) for each in self.ranges)

    def _draw(self, seed: int, name: str) -> Any:
        kind = self.kinds.get(name, "positive")
        if self.order == "distinct" and kind == "integer":
            integers = sorted(n for n in self.kinds if self.kinds[n] == "integer")
            return mp.mpf(
                random.Random(seed).sample(range(1, 8 + len(integers)), len(integers))[
                    integers.index(name)
                ]
            )
        value = _value(name, seed, kind, self.order)
        # Only some symbols move, so that a large multiple of one is passed by another.
        scaled = (
            seed % 4 == 2 and name not in _UNIT_VALUES and (seed % 8 == 2 or name in _POSITIONS)
        )
        if self.landmarks and scaled and not self.order and kind in ("positive", "real"):
            landmark = self.landmarks[-1 - seed // 8 % len(self.landmarks)]
            return value * landmark.p / landmark.q
        return value

    def _within(self, point: Point, chain: Range) -> Point:
        """Move the chain's plain symbols so that they lie in order between its other members."""
        sides, lower, waiting = chain.sides, None, list[sp.Expr]()
        for side in sides if chain.ascending else ():
            movable = side.is_Symbol and side not in UNITS and side.name not in self.kinds
            if movable and side is not sides[-1]:
                waiting.append(side)
                continue
            upper = mp.re(point.value(side))
            if movable and lower is not None and upper <= lower:
                upper += lower
                point = point.given(side, upper)
            if lower is None:
                lower = 0 if upper > 0 else upper - 3
            shares = sorted(_share(each.name, point.seed) for each in waiting)
            for each, share in zip(waiting, shares, strict=True):
                point = point.given(each, lower + share * (upper - lower))
            lower, waiting = upper, []
        return point

    def narrower(self, expression: sp.Expr) -> Iterator["Domain"]:
        """What an author usually takes for granted, to be tried if an equation is not general."""
        names = {each.name for each in expression.free_symbols}
        counters = sorted(names & INDICES - self.kinds.keys())
        domain = self
        if counters and _is_periodic(expression):
            verb = "is a positive integer" if len(counters) == 1 else "are positive integers"
            kinds = self.kinds | dict.fromkeys(counters, "integer")
            yield (domain := replace(self, kinds=kinds, condition=f"{', '.join(counters)} {verb}"))
        if is_branching(expression) and (spans := [name for name in _SPANS if name in names]):
            longest = f"{spans[0]} is the greatest of the lengths"
            yield replace(domain, order="span", condition=_both(domain.condition, longest))
            short = f"positions lie within {spans[0]}, and other lengths are below half of it"
            yield replace(domain, order="short", condition=_both(domain.condition, short))
        branches = expression.atoms(sp.asin, sp.acos, sp.atan, sp.Abs) | _roots(expression)
        if any(each.has(sp.sin, sp.cos, sp.tan) for each in branches):
            yield replace(
                domain, order="acute", condition=_both(domain.condition, "angles are acute")
            )
        whole = sorted(name for name in names if domain.kinds.get(name) == "integer")
        if len(whole) > 1 and expression.has(sp.Integral, sp.Sum) and _is_periodic(expression):
            differ = " ≠ ".join(whole)
            yield replace(domain, order="distinct", condition=_both(domain.condition, differ))

    def for_series(self, expression: sp.Expr) -> "Domain":
        """A Fourier series stands for its function only inside the span."""
        positions = sorted(s.name for s in expression.free_symbols if s.name in _POSITIONS)
        infinite = any(
            each.has(sp.oo) and not each.has(Unknown) for each in expression.atoms(sp.Sum)
        )
        if not infinite or self.ranges:
            return self
        if expression.has(sp.sin, sp.cos) and (positions or expression.has(*map(symbol, _SPANS))):
            return replace(self, order="inside", condition="positions lie inside the span")
        if positions:
            return replace(self, order="inside", condition=f"{', '.join(positions)} is below 1")
        return self


def _both(first: str, second: str) -> str:
    return f"{first} and {second}" if first else second


def _is_periodic(expression: sp.Expr) -> bool:
    waves = (each for each in expression.atoms(sp.sin, sp.cos, sp.tan, sp.exp) if each.has(sp.pi))
    signs = (each for each in expression.atoms(sp.Pow) if each.base.is_negative)
    return any(waves) or any(signs) or expression.has(sp.Mod, sp.Eq, sp.Ne, sp.factorial)


def is_branching(expression: sp.Expr) -> bool:
    """Could an equation in it hold in one region and fail in another?"""
    return expression.has(*_BRANCHING) or bool(_roots(expression))


def _roots(expression: sp.Expr) -> set[sp.Expr]:
    return {p for p in expression.atoms(sp.Pow) if not p.exp.is_Integer and p.base.has(sp.Add)}


@lru_cache(20_000)
def _share(name: str, seed: int) -> Any:
    return mp.mpf(random.Random(f"{name}/{seed}").randint(30, 970)) / 1000


@lru_cache(20_000)
def _value(name: str, seed: int, kind: str, order: str) -> Any:
    if name in _UNIT_VALUES:
        return mp.mpf(str(_UNIT_VALUES[name][seed == 1]))
    draw = random.Random(f"{name}:{seed}")
    if kind in ("integer", "odd", "even"):
        # Every fourth point makes all the integers equal, which is where orthogonality breaks.
        whole = (random.Random(seed) if seed % 4 == 3 else draw).randint(
            1, 7 if kind == "integer" else 4
        )
        return mp.mpf(whole if kind == "integer" else 2 * whole - (kind == "odd"))
    low, high = 0.4, 2.9
    if order in ("span", "short"):
        is_short = order == "short" and name not in (*_POSITIONS, "z", "s")
        low, high = (3.0, 3.05) if name in _SPANS else (0.02, 1.5 if is_short else 2.99)
    elif order == "inside":
        low, high = (
            (1.0, 1.3) if name in _SPANS else (0.3, 0.7) if name in _POSITIONS else (0.75, 0.95)
        )
    elif order == "acute":
        low, high = 0.05, 1.5
    elif seed % 2 and seed > 4:
        low, high = draw.choice([(0.02, 0.4), (0.4, 3), (3, 9), (9, 40)])
    value = mp.mpf(round(1000 * draw.uniform(low, high))) / 1000
    negative = kind == "negative" or (
        kind == "real" and (seed == 1 or (seed and draw.random() < 0.5))
    )
    return -value if negative else value
