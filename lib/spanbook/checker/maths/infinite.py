"""Integrals, infinite series and limits by numbers. Each says how accurate it is, or refuses."""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import mpmath

from spanbook.checker.limits import Unreadable

mp = mpmath.MPContext()
mp.dps = 50

Function = Callable[[Any], Any]


class Undefined(Exception):
    """The expression has no value at this point, though it may have at others."""


class Estimate(NamedTuple):
    """A value and a bound on its relative error."""

    value: Any
    accuracy: Any


def _estimate(value: Any, error: Any, scale: Any, floor: str) -> Estimate:
    error = max(error, mp.mpf(floor) * scale)
    if abs(value) <= error:
        return Estimate(mp.zero, mp.mpf(floor))
    return Estimate(value, error / abs(value))


@cache
def _nodes(count: int) -> list[tuple[Any, Any]]:
    """Gauss's nodes and weights, by Newton's method in whole numbers.

    mpmath's own routine would use up a step's whole allowance of work.
    """
    one, found = 1 << 200, []
    for place in range(count // 2):
        x = int(math.cos(math.pi * (place + 0.75) / (count + 0.5)) * one)
        for _ in range(7):
            value, before = x, one
            for n in range(2, count + 1):
                value, before = ((2 * n - 1) * x * value // one - (n - 1) * before) // n, value
            slope = count * (x * value - before * one) * one // (x * x - one * one)
            x -= value * one // slope
        node, weight = mp.mpf(x) / one, mp.mpf(2 * one**4) / ((one * one - x * x) * slope**2)
        found += [(node, weight), (-node, weight)]
    return found


def integral(function: Function, ends: list[Any]) -> Estimate:
    """Gauss's rule between the kinks or, if that does not settle, the tanh-sinh rule."""
    if all(map(mp.isfinite, ends)):
        before = mp.inf, mp.inf
        for count in (16, 28, 48, 96):
            terms = [
                (b - a) / 2 * weight * function((a + b + (b - a) * node) / 2)
                for a, b in pairwise(ends)
                for node, weight in _nodes(count)
            ]
            value, scale = mp.fsum(terms), mp.fsum(terms, absolute=True)
            # The sizes must settle too, or the two sides of a pole could cancel.
            error, drift = abs(value - before[0]), abs(scale - before[1])
            if error <= 1e-13 * scale and drift <= 0.08 * scale:
                return _estimate(value, 10 * error, scale, "1e-24")
            before = value, scale
    return _singular_integral(function, ends)


def _singular_integral(function: Function, ends: list[Any]) -> Estimate:
    # Nodes crowd towards the ends, where the function keeps its full precision.
    precision = mp.prec
    coarse = mpmath.MPContext()
    coarse.dps = 30
    sizes = []

    def sample(at: Any) -> Any:
        try:
            sizes.append(value := function(mp.mpf(at)))
        except Undefined:
            if min(abs(at - end) for end in ends) > 1e-20:
                raise
            return coarse.zero
        return coarse.convert(value)

    try:
        points = [coarse.convert(end) for end in ends]
        rough, value = (mp.convert(coarse.quad(sample, points, maxdegree=n)) for n in (5, 6))
    finally:
        mp.prec = precision
    if not value or not abs(value - rough) <= 1e-11 * abs(value):
        raise Unreadable("an integral does not converge, or too slowly")
    return Estimate(value, mp.mpf("1e-10"))


@cache
def _window(length: int) -> list[Any]:
    return [mp.mpf(math.erfc(12 * (n / length - 0.5)) / 2) for n in range(length)]


def series(term: Function, first: int) -> Estimate:
    """Fade the terms out smoothly, which sums an oscillating tail, and extrapolate any other."""
    terms: list[Any] = []
    row: list[Any] = []
    for length in (32, 64, 128, 256, 512, 1024):
        terms += [term(mp.mpf(first + n)) for n in range(len(terms), length)]
        late = max(map(abs, terms[length // 2 :]))
        scale = max(map(abs, terms))
        if late <= 1e-30 * scale:
            return _estimate(mp.fsum(terms), late * length, scale, "1e-24")
        above, row = row, [mp.fdot(terms, _window(length))]
        for power, earlier in enumerate(above, 1):
            row.append(row[-1] + (row[-1] - earlier) / (2**power - 1))
        if len(above) < 2 or late > 0.8 * max(map(abs, terms[length // 4 : length // 2])):
            continue
        error, value = min((abs(a - b), abs(b), b) for a, b in zip(above, row, strict=False))[::2]
        if error <= (1e-9 if length < 1024 else 1e-7) * scale:
            return _estimate(value, 10 * error, scale, "1e-11")
    raise Unreadable("a series does not converge, or too slowly")


def limit(function: Function, target: Callable[[], Any], side: str) -> Estimate:
    """Values very near the target, with enough digits to survive the cancellation."""
    values = []
    with mp.workdps(300):
        end = target()
        for step in (mp.mpf(10) ** -24, mp.mpf(10) ** -32, mp.mpf(10) ** -40):
            near = [end + step if sign == "+" else end - step for sign in side]
            if mp.isinf(end):
                # An odd number as well, so that (-1)^n is seen to swing.
                near = [mp.sign(end) * mp.nint(1 / step) + odd for odd in (0, 1)]
            values.append([function(at) for at in near])
    first, *_, last = (max(map(abs, row)) for row in values)
    if last <= 1e-6 * first and last < 1e-15:
        return Estimate(mp.zero, mp.mpf("1e-14"))
    value = values[-1][0]
    if any(abs(each - value) > 1e-11 * abs(value) for row in values for each in row):
        raise Unreadable("a limit is infinite, does not exist, or is reached too slowly")
    return Estimate(value, mp.mpf("1e-14"))
