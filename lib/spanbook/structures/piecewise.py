"""Piecewise polynomials, which may jump at their breaks, with extrema found from roots.

SciPy's PPoly takes longer to import than most solves take, and evaluates one side of a jump only.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import copysign, sqrt
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures import validation
from spanbook.structures.loads import ROUND_OFF
from spanbook.structures.polynomials import bernstein, horner, shifted

# Peaks this close in size are equal, and the leftmost is reported on every machine.
_TIE = 1e-13
# Up to so many pieces, searching each is quicker than ruling some out.
_FEW = 12


class Extremum(NamedTuple):
    """A signed value, and its position."""

    value: float
    at: float


@dataclass(frozen=True, eq=False)
class Piecewise:
    """A piecewise polynomial of position, such as a beam's moment or an influence line.

    Those with the same breaks can be added, subtracted and multiplied, as can plain numbers.
    Its extremes are exact, and each is a named pair, `(value, at)`.

    Parameters
    ----------
    breaks : ndarray
        Where the pieces start and end, in m, from the left.
    coefficients : ndarray
        From `breaks[i]` to the next break, the value is the sum over `k` of
        `coefficients[k, i] * (x - breaks[i])**k`.

    Examples
    --------
    >>> from spanbook import Beam, Force
    >>> result = Beam(
    ...     length=5, E=210e9, I=8e-5,
    ...     ends=("pinned", "pinned"),
    ...     loads=[Force(10e3, at=2)],
    ... ).solve()
    >>> value, at = result.moment.peak()
    >>> print(f"{value:.0f} N·m at {at:.1f} m")
    12000 N·m at 2.0 m
    >>> round(result.shear(2, "left")), round(result.shear(2))
    (6000, -4000)
    """

    breaks: NDArray[np.float64]
    coefficients: NDArray[np.float64]
    _found: dict[tuple[int, int], tuple[Extremum, Extremum]] = field(
        default_factory=dict, init=False, repr=False
    )

    __array_ufunc__ = None  # A NumPy number on the left of an operator then defers to ours.

    def __call__(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Real:
        """The value at `x`, just to the given `side` of a jump. At the ends it is the inner one."""
        at, first, last = validation.finite("x", x), self.breaks[0], self.breaks[-1]
        slack = ROUND_OFF * (last - first)
        if (at < first - slack).any() or (at > last + slack).any():
            raise InputError(f"x must lie between {first:g} and {last:g}")
        nudge = slack if validation.choice("side", side, ("left", "right")) == "right" else -slack
        piece = np.searchsorted(self.breaks[1:-1], at + nudge, side)
        return horner(self.coefficients[:, piece], at - self.breaks[piece])

    def __add__(self, other: "Piecewise | float") -> "Piecewise":
        short, long = sorted((self.coefficients, self._alike(other)), key=len)
        total = long.copy()
        total[: len(short)] += short
        return Piecewise(self.breaks, total)

    def __mul__(self, other: "Piecewise | float") -> "Piecewise":
        if not isinstance(other, Piecewise):
            return Piecewise(self.breaks, self.coefficients * other)
        ours, theirs = self.coefficients, self._alike(other)
        product = np.zeros((len(ours) + len(theirs) - 1, ours.shape[1]))
        for power, row in enumerate(theirs):
            product[power : power + len(ours)] += ours * row
        return Piecewise(self.breaks, product)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Piecewise":
        return self * -1.0

    def __sub__(self, other: "Piecewise | float") -> "Piecewise":
        return self + -other

    def __truediv__(self, divisor: float) -> "Piecewise":
        return Piecewise(self.breaks, self.coefficients / divisor)

    def _alike(self, other: "Piecewise | float") -> NDArray[np.float64]:
        if not isinstance(other, Piecewise):
            return np.full((1, len(self.breaks) - 1), float(other))
        if other.breaks is not self.breaks and not np.array_equal(other.breaks, self.breaks):
            raise ValueError("the two piecewise polynomials have different breaks")
        return other.coefficients

    def derivative(self) -> "Piecewise":
        """The derivative within the pieces; jumps are dropped."""
        if len(self.coefficients) == 1:
            return self * 0.0
        powers = np.arange(1, len(self.coefficients))[:, None]
        return Piecewise(self.breaks, self.coefficients[1:] * powers)

    def integral(self, start: float = 0.0, jumps: ArrayLike = 0.0) -> "Piecewise":
        """The antiderivative from `start` at the left end, with `jumps` (one a break) added."""
        count = len(self.coefficients)
        raised = np.zeros((count + 1, len(self.breaks) - 1))
        raised[1:] = self.coefficients / np.arange(1, count + 1)[:, None]
        steps = np.zeros(len(self.breaks)) + np.asarray(jumps, dtype=float)
        steps[1:] += horner(raised, np.diff(self.breaks))
        raised[0] = start + np.cumsum(steps[:-1])
        return Piecewise(self.breaks, raised)

    def expanded(
        self, origins: NDArray[np.float64], inside: NDArray[np.float64]
    ) -> NDArray[np.float64]:
        """The coefficients of the pieces that hold the points `inside`, about other `origins`."""
        piece = np.searchsorted(self.breaks[1:-1], inside)
        return shifted(self.coefficients[:, piece], origins - self.breaks[piece])

    def sides(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The values at the start and at the end of every piece."""
        return self.coefficients[0], horner(self.coefficients, np.diff(self.breaks))

    def peak(self) -> Extremum:
        """The value largest in size, with its sign, on either side of any jump."""
        return larger(*self.extremes())

    def maximum(self) -> Extremum:
        """The highest value."""
        return self.extremes()[1]

    def minimum(self) -> Extremum:
        """The lowest value."""
        return self.extremes()[0]

    def extremes(self, first: int = 0, last: int | None = None) -> tuple[Extremum, Extremum]:
        """The lowest and the highest value, from piece `first` up to but not including `last`."""
        last = len(self.breaks) - 1 if last is None else last
        if (first, last) not in self._found:
            pieces = slice(first, last) if last - first <= _FEW else self._likely(first, last)
            values, places = _candidates(
                self.coefficients[:, pieces].T.tolist(),
                self.breaks[pieces].tolist(),
                self.breaks[1:][pieces].tolist(),
            )
            low, high = min(values), max(values)
            tie = _TIE * max(high, -low)
            lowest = highest = 0
            while values[lowest] > low + tie:
                lowest += 1
            while values[highest] < high - tie:
                highest += 1
            self._found[first, last] = (
                Extremum(values[lowest] + 0.0, places[lowest]),
                Extremum(values[highest] + 0.0, places[highest]),
            )
        return self._found[first, last]

    def _likely(self, first: int, last: int) -> list[int]:
        """A piece lies within its Bernstein coefficients, so most need no search for roots."""
        count = len(self.coefficients)
        widths = np.diff(self.breaks[first : last + 1])
        hull = bernstein(count) @ (
            self.coefficients[:, first:last] * widths ** np.arange(count)[:, None]
        )
        low, high = hull[[0, -1]].min(), hull[[0, -1]].max()
        tie = _TIE * max(high, -low)
        within = (hull.min(axis=0) > low + tie) & (hull.max(axis=0) < high - tie)
        return (first + np.flatnonzero(~within)).tolist()

    def sample(self, count: int = 400) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Positions and values to plot: about `count`, with both sides of every break."""
        widths = np.diff(self.breaks)
        least = 2 if len(self.coefficients) <= 2 else 9
        each = np.maximum(least, np.ceil(count * widths / widths.sum()).astype(int))
        piece = np.repeat(np.arange(len(widths)), each)
        step = np.arange(len(piece)) - (np.cumsum(each) - each)[piece]
        offset = widths[piece] * step / (each[piece] - 1)
        return self.breaks[piece] + offset, horner(self.coefficients[:, piece], offset)


def larger(low: Extremum, high: Extremum) -> Extremum:
    """The one that is larger in size, or the leftmost if they are equal."""
    excess = abs(high.value) - abs(low.value)
    if abs(excess) <= _TIE * abs(high.value):
        return low if low.at < high.at else high
    return high if excess > 0 else low


def _candidates(
    pieces: Sequence[list[float]], starts: Sequence[float], ends: Sequence[float]
) -> tuple[list[float], list[float]]:
    """The values at the ends and the turning points of the pieces, and their positions."""
    values, places = [], []
    for terms, left, right in zip(pieces, starts, ends, strict=True):
        values.append(terms[0])
        places.append(left)
        while len(terms) > 1 and not terms[-1]:
            terms.pop()
        width = right - left
        if len(terms) > 2:
            slope, scale = [], 1.0
            for power in range(1, len(terms)):
                slope.append(power * terms[power] * scale)
                scale *= width
            for t in _crossings(slope):
                values.append(horner(terms, t * width))
                places.append(left + t * width)
        values.append(horner(terms, width))
        places.append(right)
    return values, places


def _derivative(terms: Sequence[float]) -> list[float]:
    return [power * terms[power] for power in range(1, len(terms))]


def _crossings(terms: Sequence[float]) -> list[float]:
    """Where a polynomial changes sign between 0 and 1: at most once between its turning points.

    Unlike eigenvalues of a companion matrix, this is unharmed by a tiny leading coefficient.
    """
    if len(terms) == 2:
        return [t] if terms[1] and 0 < (t := -terms[0] / terms[1]) < 1 else []
    size = sum(map(abs, terms))
    if 2 * abs(terms[0]) >= size:
        return []
    if len(terms) == 3:
        c, b, a = terms[0] / size, terms[1] / size, terms[2] / size
        if (square := b * b - 4 * a * c) <= 0:
            return []
        half = -(b + copysign(sqrt(square), b)) / 2
        return [t for t in sorted((c / half, half / a if a else 1.0)) if 0 < t < 1]
    found, low, before = [], 0.0, terms[0]
    for high in (*_crossings(_derivative(terms)), 1.0):
        after = horner(terms, high) if high < 1 else sum(terms)
        if (before < 0) != (after < 0):
            found.append(_root(terms[::-1], low, high, before, after))
        low, before = high, after
    return found


def _root(
    highest_first: Sequence[float], low: float, high: float, before: float, after: float
) -> float:
    """Newton's method from the chord's root, with bisection when a step leaves the bracket."""
    t, rising = low + (high - low) * before / (before - after), before < 0
    for _ in range(100):
        value = gradient = 0.0
        for term in highest_first:
            gradient = gradient * t + value
            value = value * t + term
        step = value / gradient if gradient else float(value != 0)
        # The error that is left after a step is about the square of that step.
        if -1e-9 < step < 1e-9:
            return min(max(t - step, low), high)
        if (value < 0) == rising:
            low = t
        else:
            high = t
        if high - low <= 1e-15:
            break
        t = t - step if low < t - step < high else (low + high) / 2
    return t
