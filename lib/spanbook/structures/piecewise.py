"""Piecewise polynomials, which may jump at their breaks, with extrema found from roots.

SciPy's PPoly takes longer to import than most solves take, and evaluates one side of a jump only.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.loads import ROUND_OFF
from spanbook.structures.polynomials import bernstein, horner, shifted

# Peaks this close in size are equal, and the leftmost is reported on every machine.
_TIE = 1e-13


class Extremum(NamedTuple):
    """A signed value, and its position."""

    value: float
    at: float


@dataclass(frozen=True, eq=False)
class Piecewise:
    """From `breaks[i]` to the next break, the sum of `coefficients[k, i] * (x - breaks[i])**k`.

    Those with the same breaks can be added, subtracted and multiplied, as can plain numbers.
    """

    breaks: NDArray[np.float64]
    coefficients: NDArray[np.float64]

    __array_ufunc__ = None  # A NumPy number on the left of an operator then defers to ours.

    def __call__(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Any:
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
        return self._extremum(np.abs)

    def maximum(self) -> Extremum:
        """The highest value."""
        return self._extremum(np.positive)

    def minimum(self) -> Extremum:
        """The lowest value."""
        return self._extremum(np.negative)

    def _extremum(self, merit: np.ufunc) -> Extremum:
        count = len(self.coefficients)
        widths = self.breaks[1:] - self.breaks[:-1]
        scaled = self.coefficients * widths ** np.arange(count)[:, None]
        # A piece lies within its Bernstein coefficients, so most need no search for roots.
        hull = merit(bernstein(count) @ scaled)
        best = max(hull[0].max(), hull[-1].max())
        found = []
        for piece in np.flatnonzero(hull.max(axis=0) >= best - _TIE * abs(best)).tolist():
            terms = scaled[:, piece].tolist()
            left, right = self.breaks[piece : piece + 2].tolist()
            for t in (0.0, *_crossings(_derivative(terms)), 1.0):
                found.append((horner(terms, t), right if t == 1 else left + t * (right - left)))
        merits = merit([value for value, _ in found])
        best = merits.max()
        value, at = found[(merits >= best - _TIE * abs(best)).argmax()]
        return Extremum(value + 0.0, at)

    def sample(self, count: int = 400) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Positions and values to plot: about `count`, with both sides of every break."""
        widths = np.diff(self.breaks)
        least = 2 if len(self.coefficients) <= 2 else 9
        each = np.maximum(least, np.ceil(count * widths / widths.sum()).astype(int))
        piece = np.repeat(np.arange(len(widths)), each)
        step = np.arange(len(piece)) - (np.cumsum(each) - each)[piece]
        offset = widths[piece] * step / (each[piece] - 1)
        return self.breaks[piece] + offset, horner(self.coefficients[:, piece], offset)


def _derivative(terms: Sequence[float]) -> list[float]:
    return [power * term for power, term in enumerate(terms)][1:]


def _crossings(terms: Sequence[float]) -> list[float]:
    """Where a polynomial changes sign between 0 and 1: at most once between its turning points.

    Unlike eigenvalues of a companion matrix, this is unharmed by a tiny leading coefficient.
    """
    if not terms or abs(terms[0]) >= sum(map(abs, terms[1:])):
        return []
    slope = _derivative(terms)
    edges = [0.0, *_crossings(slope), 1.0]
    negative = [horner(terms, t) < 0 for t in edges]
    return [
        _root(terms, slope, edges[i], edges[i + 1], negative[i])
        for i in range(len(edges) - 1)
        if negative[i] != negative[i + 1]
    ]


def _root(
    terms: Sequence[float], slope: Sequence[float], low: float, high: float, rising: bool
) -> float:
    """Newton's method, falling back on bisection when a step leaves the bracket."""
    t = (low + high) / 2
    for _ in range(100):
        value, gradient = horner(terms, t), horner(slope, t)
        if abs(value) <= 1e-15 * abs(gradient) or high - low <= 1e-15:
            break
        low, high = (t, high) if (value < 0) == rising else (low, t)
        newton = t - value / gradient if gradient else low
        t = newton if low < newton < high else (low + high) / 2
    return t
