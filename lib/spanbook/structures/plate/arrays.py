"""The arrays that the plate modules pass to one another. A point (x, y) is held as x + iy."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Points = NDArray[np.complexfloating]

# Arrays of this many numbers stay in the processor's cache.
_CACHED = 16_000


class Field(NamedTuple):
    """A deflection w with w_x + i w_y, w_xx + w_yy, and w_xx - w_yy + 2i w_xy, at some points."""

    value: Floats
    gradient: Points
    laplacian: Floats
    deviator: Points


def batches(count: int, size_of_each: int) -> Iterator[slice]:
    """Slices that cover `count` items, in portions small enough to work on quickly."""
    step = max(_CACHED // max(size_of_each, 1), 1)
    return (slice(start, start + step) for start in range(0, count, step))


def exponential(z: Points) -> Points:
    """exp(z), from the real exponential and tangent, which NumPy computes several at a time."""
    tangent = np.tan(0.5 * z.imag)
    size = np.exp(z.real)
    twice = 2 * size / (1 + tangent * tangent)
    result = np.empty(z.shape, complex)
    np.subtract(twice, size, out=result.real)
    np.multiply(twice, tangent, out=result.imag)
    return result


def log_sum(one: Floats, other: Floats) -> Floats:
    """`numpy.logaddexp` for large arrays, on which that function is slow."""
    return np.maximum(one, other) + np.log(1 + np.exp(-np.minimum(np.abs(one - other), 40)))
