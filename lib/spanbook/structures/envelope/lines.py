"""Many influence lines at once, and the worst that a vehicle or a spread load can do on each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spanbook.structures.piecewise import Piecewise
from spanbook.structures.polynomials import Array, horner, roots, shifted, turning_points

# An axle this near an end, as a share of the length, is still on the structure. Two axles that
# reach two jumps at once are then taken together, whichever way round-off falls.
_REACH = 1e-12


class Lines(NamedTuple):
    """Piecewise polynomials: `breaks[line, piece]` and `coefficients[power, line, piece]`.

    Each piece is in powers of the distance from its start, and may have no width.
    """

    breaks: Array
    coefficients: Array

    def line(self, index: int) -> Piecewise:
        """One of them."""
        breaks = self.breaks[index]
        wide = np.diff(breaks) > 0
        return Piecewise(np.unique(breaks), self.coefficients[:, index, wide])

    def times(self, load: Piecewise) -> "Lines":
        """The product of every line with one load, on the breaks of both."""
        inner = load.breaks[1:-1]
        both = np.hstack([self.breaks, np.broadcast_to(inner, (len(self.breaks), len(inner)))])
        order = np.argsort(both, axis=1, kind="stable")
        breaks = np.take_along_axis(both, order, 1)
        own = order[:, :-1] < self.breaks.shape[1]
        piece, under = np.cumsum(own, 1) - 1, np.cumsum(~own, 1)
        rows, starts = np.arange(len(breaks))[:, None], breaks[:, :-1]
        ours = shifted(self.coefficients[:, rows, piece], starts - self.breaks[rows, piece])
        theirs = shifted(load.coefficients[:, under], starts - load.breaks[under])
        product = np.zeros((len(ours) + len(theirs) - 1, *starts.shape))
        for power, row in enumerate(theirs):
            product[power : power + len(ours)] += ours * row
        return Lines(breaks, product)

    def signed_areas(self) -> tuple[Array, Array]:
        """Cut each line wherever it changes sign: the cuts, and the area between each two."""
        widths = np.diff(self.breaks)
        powers = np.arange(len(self.coefficients))[:, None, None]
        scaled = self.coefficients * widths**powers
        ends = np.zeros((1, *widths.shape))
        cuts = np.concatenate([ends, roots(scaled), ends + 1])
        areas = np.diff(cuts * horner(scaled / (powers + 1), cuts), axis=0) * widths
        starts = self.breaks[:, :-1] + cuts[:-1] * widths
        starts, areas = (np.moveaxis(a, 0, -1).reshape(len(widths), -1) for a in (starts, areas))
        return np.hstack([starts, self.breaks[:, -1:]]), areas

    def crossing(self, axles: Sequence[float], spacings: Sequence[float]) -> tuple[Array, Array]:
        """Every position of the front axle that could be the worst, and the effect there.

        Both are indexed by line, direction (rightward first) and candidate. Until some axle meets
        a break the effect is one cubic, whose extremes are at its ends or its turning points.
        """
        count, edges = self.breaks.shape
        reach = _REACH * self.breaks[0, -1]
        limits = self.breaks.copy()
        limits[:, 0] -= reach
        limits[:, -1] += reach
        behind = np.outer([1, -1], np.cumsum([0, *spacings]))
        meetings = (limits[:, None, None] + behind[:, :, None]).reshape(count, 2, -1)
        order = np.argsort(meetings, axis=-1, kind="stable")
        fronts = np.take_along_axis(meetings, order, -1)
        starts, widths, meeting_axle = fronts[..., :-1], np.diff(fronts), order[..., :-1] // edges

        # An empty piece before each line, and one after it, stand for the road off the structure.
        padded = np.zeros((len(self.coefficients), count, edges + 1))
        padded[..., 1:-1] = self.coefficients
        padded = padded.reshape(len(padded), -1)
        origins = np.hstack([self.breaks[:, :1], self.breaks]).ravel()
        first = (edges + 1) * np.arange(count)[:, None, None]
        effect = np.zeros((4, *starts.shape))
        for axle, force in enumerate(axles):
            piece = first + np.cumsum(meeting_axle == axle, -1)
            distance = starts - behind[:, axle, None] - origins.take(piece)
            effect[: len(padded)] += force * shifted(padded.take(piece, 1), distance)
        effect *= widths > reach / 4

        steps = np.stack([0 * widths, widths, *turning_points(effect, widths)])
        places, values = (np.moveaxis(a, 0, -1) for a in (starts + steps, horner(effect, steps)))
        return places.reshape(count, 2, -1), values.reshape(count, 2, -1)
