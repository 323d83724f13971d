"""Loads gathered into pieces, and what they do to a simply supported span."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.loads import Couple, Distributed, Force, Load
from spanbook.structures.piecewise import Piecewise


@dataclass(frozen=True, eq=False)
class Loading:
    """The distributed load, and the force and the couple at each of its breaks."""

    intensity: Piecewise
    forces: NDArray[np.float64]
    couples: NDArray[np.float64]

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
    places = {0.0, length, *points}
    for load in loads:
        places.update(_extent(load, length) if isinstance(load, Distributed) else (load.at,))
    breaks = sorted(places)
    index = {at: place for place, at in enumerate(breaks)}
    forces, couples, ramps = [0.0] * len(breaks), [0.0] * len(breaks), []
    for load in loads:
        if isinstance(load, Force):
            forces[index[load.at]] += load.force
        elif isinstance(load, Couple):
            couples[index[load.at]] += load.couple
        else:
            start, end = _extent(load, length)
            rise = 0.0 if load.intensity_end is None else load.intensity_end - load.intensity
            ramps.append((index[start], index[end], load.intensity, rise / (end - start)))
    intensity = Piecewise(np.array(breaks), np.array(_summed(ramps, breaks)))
    return Loading(intensity, np.array(forces), np.array(couples))


def _extent(load: Distributed, length: float) -> tuple[float, float]:
    return load.start, length if load.end is None else load.end


def _summed(
    ramps: Iterable[tuple[int, int, float, float]], breaks: Sequence[float]
) -> tuple[list[float], list[float]]:
    """The value and the slope at the start of each piece, summed over the ramps that cover it.

    A running total would carry the round-off of a short, steep load along the rest of the span.
    So each ramp is split into a few aligned blocks of 2**level pieces, and blocks are then halved.
    """
    count = len(breaks) - 1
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
