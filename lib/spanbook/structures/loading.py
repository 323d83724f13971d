"""Loads gathered into pieces, and what they do to a simply supported span."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.loads import Load, terms_of
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.terms import Terms

_FEW_RAMPS = 4


class Table(NamedTuple):
    """The force and the couple at each break, then the load and curvature of each piece."""

    breaks: list[float]
    forces: list[float]
    couples: list[float]
    intensity: list[float]
    gradient: list[float]
    curvature: list[float]


@dataclass(frozen=True, eq=False)
class Loading:
    """The distributed load and imposed curvature, and the force and the couple at each break."""

    intensity: Piecewise
    forces: NDArray[np.float64]
    couples: NDArray[np.float64]
    curvature: Piecewise

    @property
    def breaks(self) -> NDArray[np.float64]:
        """Both ends, every point where the load changes, and any others that were asked for."""
        return self.intensity.breaks

    def simple_span(self) -> tuple[Piecewise, Piecewise]:
        """The shear and the moment when both ends are pinned."""
        shear = (-self.intensity).integral(jumps=-self.forces)
        unbalanced = shear.integral(jumps=self.couples).sides()[1][-1] + self.couples[-1]
        shear = shear - unbalanced / self.breaks[-1]
        return shear, shear.integral(jumps=self.couples)


def simple_deflection(curvature: Piecewise) -> Piecewise:
    """The deflection that a curvature M/EI gives a span whose two ends do not move."""
    slope = (-curvature).integral()
    miss = slope.integral().sides()[1][-1]
    return (slope - miss / curvature.breaks[-1]).integral()


def gather(loads: Sequence[Load], length: float, points: Iterable[float] = ()) -> Loading:
    """Sum loads that `loads.checked` has returned, with further breaks at `points`."""
    breaks, forces, couples, *spread, curvature = tabulate(terms_of(loads, length), length, points)
    places = np.array(breaks)
    return Loading(
        Piecewise(places, np.array(spread)),
        np.array(forces),
        np.array(couples),
        Piecewise(places, np.array([curvature])),
    )


def tabulate(terms: Terms, length: float, points: Iterable[float] = ()) -> Table:
    """Sum the terms piece by piece, with further breaks at `points`."""
    breaks = sorted({0.0, length, *points, *terms.places()})
    index = {at: place for place, at in enumerate(breaks)}
    forces, couples = [0.0] * len(breaks), [0.0] * len(breaks)
    for totals, points_loaded in ((forces, terms.forces), (couples, terms.couples)):
        for at, size in points_loaded:
            totals[index[at]] += size
    ramps = [
        (index[start], index[end], first, (last - first) / (end - start))
        for start, end, first, last in terms.ramps
    ]
    bends = [(index[start], index[end], size, 0.0) for start, end, size in terms.curvatures]
    return Table(breaks, forces, couples, *_summed(ramps, breaks), _summed(bends, breaks)[0])


def _summed(
    ramps: Sequence[tuple[int, int, float, float]], breaks: Sequence[float]
) -> tuple[list[float], list[float]]:
    """The value and the slope at the start of each piece, summed over the ramps that cover it.

    A running total would carry the round-off of a short, steep load along the rest of the span.
    So where there are many ramps, each is split into a few aligned blocks of 2**level pieces, and
    blocks are then halved.
    """
    count = len(breaks) - 1
    if len(ramps) <= _FEW_RAMPS:
        sums, gradients = [0.0] * count, [0.0] * count
        for first, last, value, slope in ramps:
            for piece in range(first, last):
                sums[piece] += value + slope * (breaks[piece] - breaks[first])
                gradients[piece] += slope
        return sums, gradients
    values = [[0.0] * (count >> level) for level in range(count.bit_length())]
    slopes = [row.copy() for row in values]
    for first, last, value, slope in ramps:
        piece = first
        while piece < last:
            level = min((last - piece), piece & -piece or count).bit_length() - 1
            values[level][piece >> level] += value + slope * (breaks[piece] - breaks[first])
            slopes[level][piece >> level] += slope
            piece += 1 << level
    for level in reversed(range(len(values) - 1)):
        for block, (value, slope) in enumerate(
            zip(values[level + 1], slopes[level + 1], strict=True)
        ):
            for half in (2 * block, 2 * block + 1):
                offset = breaks[half << level] - breaks[2 * block << level]
                values[level][half] += value + slope * offset
                slopes[level][half] += slope
    return values[0], slopes[0]
