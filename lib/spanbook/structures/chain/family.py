"""A field along the beam, for a whole array of designs at once.

Here the designs are flattened onto the last axis, which has length one where all are alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.chain import extrema
from spanbook.structures.chain.layout import Array
from spanbook.structures.loads import ROUND_OFF
from spanbook.structures.piecewise import Extremum, Piecewise

# Functions of x that all designs share, each with its weight in every design.
Shared: TypeAlias = Sequence[tuple[Array, Piecewise]]

# Extrema are found for this many pieces at a time, which fit the processor's cache.
_PIECES_AT_ONCE = 2**14
# For many positions among few breaks, counting is quicker than a binary search.
_FEW_BREAKS, _MANY_POSITIONS = 16, 1000


def shared_values(shared: Shared, x: Array, within: Array) -> Array:
    """The weighted sum at `x`, on the pieces that hold the positions `within`."""
    terms = []
    for weight, part in shared:
        piece = _piece(part, within)
        offset, value = x - part.breaks[piece], part.coefficients[-1][piece]
        for row in part.coefficients[-2::-1]:
            value *= offset
            value += row[piece]
        terms.append(weight * value)
    return sum(terms[1:], terms[0])


def _piece(part: Piecewise, x: Array) -> NDArray[np.intp]:
    if len(part.breaks) > _FEW_BREAKS or x.size < _MANY_POSITIONS:
        return np.searchsorted(part.breaks[1:-1], x)
    piece = np.zeros(x.shape, np.int8)
    for at in part.breaks[1:-1]:
        piece += x > at
    return piece.astype(np.intp)


@dataclass(frozen=True, eq=False)
class Family:
    """One `Piecewise` for each design. Each answer has the designs' axes first.

    It is the sum of the `shared` functions and a polynomial in each panel, whose coefficients are
    `panels[power, panel, design]`.
    """

    shape: tuple[int, ...]
    span: Array
    shared: Shared
    panels: Array

    def __getitem__(self, design: int | tuple[int, ...]) -> Piecewise:
        index = int(np.arange(prod(self.shape)).reshape(self.shape)[design])
        breaks, coefficients = (each[..., 0] for each in self._some(index, index + 1)._pieces())
        real = np.diff(breaks) > ROUND_OFF * breaks[-1]
        return Piecewise(np.r_[0.0, breaks[:-1][real][1:], breaks[-1]], coefficients[:, real])

    def __call__(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Array:
        """The values at the same positions `x` in every design."""
        at, shortest = validation.finite("x", x), self.span.min()
        if (np.abs(at - shortest / 2) > (0.5 + ROUND_OFF) * shortest).any():
            raise InputError(f"x must lie between 0 and {shortest:g}")
        validation.choice("side", side, ("left", "right"))
        return self._values(at.reshape(-1, 1), side).T.reshape(self.shape + at.shape)

    def at_midspan(self, side: Literal["left", "right"]) -> Array:
        """The value at the middle of each design's own span."""
        return self._values(self.span[None] / 2, side).reshape(self.shape)

    def derivative(self) -> "Family":
        """The derivative within the pieces; jumps are dropped."""
        shared = [(weight, part.derivative()) for weight, part in self.shared]
        powers = np.arange(1, len(self.panels))[:, None, None]
        return replace(self, shared=shared, panels=self.panels[1:] * powers)

    def peak(self) -> Extremum:
        """The value largest in size, with its sign."""
        low, low_at, high, high_at = self._extremes
        tied = np.abs(high + low) <= extrema.TIE * (high - low)
        upper = np.where(tied, high_at <= low_at, high > -low)
        return Extremum(*np.where(upper, self._extremes[2:], self._extremes[:2]))

    def maximum(self) -> Extremum:
        """The highest value."""
        return Extremum(*self._extremes[2:])

    def minimum(self) -> Extremum:
        """The lowest value."""
        return Extremum(*self._extremes[:2])

    def __repr__(self) -> str:
        return f"Family(designs={self.shape})"

    @cached_property
    def _extremes(self) -> Array:
        pieces = self.panels.shape[1] + sum(len(part.breaks) for _, part in self.shared)
        step = max(_PIECES_AT_ONCE // pieces, 1)
        found = [
            extrema.extremes(*self._some(first, first + step)._pieces())
            for first in range(0, prod(self.shape), step)
        ]
        return np.concatenate(found, axis=1).reshape(4, *self.shape)

    def _some(self, first: int, beyond: int) -> "Family":
        """A run of the flattened designs."""

        def cut(values: Array) -> Array:
            return values if values.shape[-1] == 1 else values[..., first:beyond]

        shared = [(cut(weight), part) for weight, part in self.shared]
        shape = (min(beyond, prod(self.shape)) - first,)
        return Family(shape, cut(self.span), shared, cut(self.panels))

    def _locate(self, x: Array, side: str) -> tuple[Array, Array, Array]:
        """A point just beside each position, and its panel's coefficients and start."""
        slack, (powers, count, designs) = ROUND_OFF * self.span, self.panels.shape
        within = np.clip(x + (slack if side == "right" else -slack), slack, self.span - slack)
        panel = (within * (count / self.span)).astype(int)
        terms = self.panels.reshape(powers, -1).take(panel * designs + np.arange(designs), axis=1)
        return within, terms, panel * (self.span / count)

    def _values(self, x: Array, side: str) -> Array:
        within, terms, start = self._locate(x, side)
        local = np.polynomial.polynomial.polyval(x - start, terms, tensor=False)
        total = local + shared_values(self.shared, np.broadcast_to(x, within.shape), within)
        return np.broadcast_to(total, (len(x), prod(self.shape))) + 0.0

    def _pieces(self) -> tuple[Array, Array]:
        """Every design's breaks and coefficients. Breaks may coincide."""
        count, (designs,) = self.panels.shape[1], self.shape
        inner = np.unique(np.concatenate([part.breaks[1:-1] for _, part in self.shared]))
        nodes = np.arange(count + 1)[:, None] / count * self.span
        breaks = np.sort(np.concatenate([nodes, np.minimum(inner[:, None], self.span)]), axis=0)
        x = breaks[:-1]
        within, terms, start = self._locate(x, "right")
        powers = max(len(terms), *(len(part.coefficients) for _, part in self.shared))
        total = np.zeros((powers, len(x), designs))
        total[: len(terms)] += _shifted(terms, x - start)
        for weight, part in self.shared:
            piece = _piece(part, within)
            terms = _shifted(part.coefficients.take(piece, axis=1), x - part.breaks.take(piece))
            total[: len(terms)] += weight * terms
        return np.broadcast_to(breaks, (len(breaks), designs)), total


def _shifted(terms: Array, offset: Array) -> Array:
    """Move the origin of polynomials on by `offset`, in place, by repeated synthetic division."""
    for settled in range(len(terms) - 1):
        for power in range(len(terms) - 2, settled - 1, -1):
            terms[power] += offset * terms[power + 1]
    return terms
