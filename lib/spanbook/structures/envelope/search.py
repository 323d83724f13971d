"""Finding the section at which an envelope peaks.

An envelope is exact at any one section, but along the length it is no polynomial. So every
stretch that could still hold the peak is subdivided, until none could beat the best section found
by more than round-off. How far an envelope may rise between two sections is judged from its second
differences: a parabola rises by an eighth of its own, and a kink or a jump by at most the whole.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.polynomials import Array

_PARTS = 8
_SHARES = np.linspace(0, 1, _PARTS + 1)
_LEAST_STRETCHES, _MOST_STRETCHES, _MOST_ROUNDS = 12, 512, 13
# Shares of the largest value: what is left of the error, and the gap within which peaks are equal.
_PRECISION, _TIE = 1e-12, 1e-10
# Equal values within this share of a cell are the top of one peak.
_ONE_PEAK = 1e-3

Cells = NDArray[np.intp]


def peaks(bounds: Callable[[Array, Cells], Array], edges: Array) -> list[tuple[float, int]]:
    """The position and the cell of the lowest and of the highest value; the leftmost of equals.

    `bounds(x, cells)` gives the lower and the upper envelope, which may jump at the cells' `edges`.
    """
    widths = np.diff(edges)
    each = np.ceil(_LEAST_STRETCHES * widths / edges[-1]).astype(int)
    cells = np.repeat(np.arange(len(widths)), each)
    left = edges[cells] + (widths / each)[cells] * (
        np.arange(len(cells)) - np.searchsorted(cells, cells)
    )
    right, rise = np.append(left[1:], edges[-1]), np.zeros((2, len(cells)))
    seen, best = [], np.full((2, 1, 1), -np.inf)
    for _ in range(_MOST_ROUNDS):
        x = np.outer(left, 1 - _SHARES) + np.outer(right, _SHARES)
        where = np.repeat(cells, _PARTS + 1)
        merit = bounds(x.ravel(), where) * [[-1], [1]]
        seen.append((x.ravel(), where, merit))
        merit = merit.reshape(2, *x.shape)
        best = np.maximum(best, merit.max((1, 2), keepdims=True))
        scale = np.abs(best).max()
        rise = np.maximum(rise / _PARTS**2, np.abs(np.diff(merit, 2)).max(-1))
        excess = np.maximum(merit[..., :-1], merit[..., 1:]) + rise[..., None] - best
        hope = np.where(rise[..., None] > _PRECISION * scale, excess, -np.inf).max(0)
        stretch, part = np.nonzero(hope > -_TIE * scale)
        if not len(stretch):
            break
        kept = np.argsort(-hope[stretch, part])[: _MOST_STRETCHES + 8 * len(widths)]
        stretch, part = stretch[kept], part[kept]
        left, right = x[stretch, part], x[stretch, part + 1]
        cells, rise = cells[stretch], rise[:, stretch]
    x, where, merit = (np.concatenate(column, axis=-1) for column in zip(*seen, strict=True))
    found = []
    for row in merit:
        tied = row >= row.max() - _TIE * scale
        cell = where[tied].min()
        near = (where == cell) & (x <= x[tied].min() + _ONE_PEAK * widths[cell])
        near &= row >= row[near].max() - 1e-14 * scale
        found.append((float(x[near].min()), int(cell)))
    return found
