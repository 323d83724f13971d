"""How many trial functions a fit uses, where its poles stand, and where the edge is sampled.

The constants here set the speed alone: the accuracy of every fit is measured afterwards.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.plate.arrays import Floats, Points
from spanbook.structures.plate.outline import Outline, preceding

Levels = NDArray[np.int_]


class Ray(NamedTuple):
    """Poles in a line away from the plate, at `distances` that grow by the factor exp(`step`)."""

    start: complex
    direction: complex
    distances: Floats
    step: float
    # Each side that the ray starts from, and how far along that side.
    feet: tuple[tuple[int, float], ...]


class Edge(NamedTuple):
    """Points round the outline and their outward normals. The fit is made at the first `fitted`."""

    points: Points
    normals: Points
    fitted: int


def first_levels(outline: Outline) -> Levels:
    """Level 0 has no poles, which serves a compact plate whose sides are alike in length."""
    corners = len(outline.corners)
    if corners > 24 or (outline.length < 5 and 10 * outline.lengths.min() > outline.lengths.max()):
        return np.zeros(corners, int)
    # The first few levels gain little on a very slender plate, and would pass for a stall.
    skipped = int(2 * np.log2(max(outline.length / 12, 1))) if corners <= 8 else 0
    return np.full(corners, 1 + skipped)


class Layout:
    """The trial functions for one level of refinement at each corner."""

    def __init__(self, outline: Outline, clamped: bool, levels: Levels) -> None:
        self.outline, self.levels = outline, levels
        top = int(levels.max())
        # Even level 0 is rich enough for the stresses of most plates, which saves a second fit.
        self.degree = int((8 + 5 * min(outline.length, 10) ** 0.7) * max(1 + 0.12 * top, 1.3))
        # Many unequal sides leave ripples along the edge, which polynomials follow most cheaply.
        unevenness = 1 - outline.lengths.min() / outline.lengths.max()
        self.degree += int(unevenness * min(3 * max(len(levels) - 4, 0), 45))
        # Many corners together need fewer powers each.
        crowding = min(6 / len(levels), 1) ** 0.3
        powers = np.minimum((11 if clamped else 7.5 + len(levels) / 4) + levels, 12)
        self.highest_powers: list[float] = (2 + (powers - 2) * crowding).tolist()
        # Each point gives two equations, and a corner brings about two unknowns for each power.
        self._fewest_points = int(max(self.highest_powers)) + (1 if clamped else 3)
        self.rays = list(self._rays()) if top else []

    def _rays(self) -> Iterator[Ray]:
        outline, sides = self.outline, len(self.levels)
        before = preceding(outline.lengths)
        # Each corner as seen from each side: the distance along that side, and from it.
        seen = (outline.corners[:, None] - outline.corners) * (outline.lengths / outline.sides)
        facing = np.abs(seen.real / outline.lengths - 0.5) < 0.5 - 1e-9
        facing &= (seen.imag > 1e-12) & (2.5 * seen.imag < outline.lengths)
        for corner in np.flatnonzero(self.levels).tolist():
            shorter, longer = sorted([before[corner], outline.lengths[corner]])
            density = 0.3 + 0.25 * self.levels[corner]
            nearest = min(shorter, 1) * np.exp(-0.45 * self.levels[corner])
            feet = ((corner, 0.0), ((corner - 1) % sides, before[corner]))
            spread = _geometric(nearest, longer, density)
            yield Ray(outline.corners[corner], -outline.bisectors[corner], *spread, feet)
            # A long side mirrors a corner that faces it, and the image needs poles too.
            for side in np.flatnonzero(facing[corner] & (seen[corner].imag < longer)).tolist():
                along, gap = seen[corner, side].real, seen[corner, side].imag
                tangent = outline.sides[side] / outline.lengths[side]
                spread = _geometric(gap, longer, 1.5 * density)
                foot = outline.corners[side] + along * tangent
                yield Ray(foot, -1j * tangent, *spread, ((side, along),))

    def edge(self) -> Edge:
        """Points to fit at, crowded where the trial functions vary fastest, then points between."""
        outline = self.outline
        shares = outline.lengths / outline.lengths.sum()
        surplus = 3.0 if self.rays else 2.3
        counts = (surplus * (self.degree * shares + max(self.highest_powers) / 3)).astype(int) + 2
        counts = np.maximum(counts, self._fewest_points)
        # A place on the edge is its side's number plus the fraction of that side.
        numbers = np.arange(len(counts))
        side = numbers.repeat(counts)
        rank = np.arange(0.5, len(side)) - (counts.cumsum() - counts)[side]
        places = side + np.sin(np.pi / 2 * rank / counts[side]) ** 2
        if self.rays:
            places = np.sort(np.concatenate([places, *self._under_poles(counts)]))
            side = np.minimum(places.astype(int), numbers[-1])

        inner = np.flatnonzero(side[1:] == side[:-1])
        between = (places[inner] + places[inner + 1]) / 2
        places = np.concatenate([places, between, numbers, numbers + 1])
        every = np.concatenate([side, side[inner], numbers, numbers])
        points = outline.corners[every] + outline.sides[every] * (places - every)
        return Edge(points, (-1j * outline.sides / outline.lengths)[every], len(side))

    def _under_poles(self, counts: NDArray[np.int_]) -> Iterator[Floats]:
        """More places, wherever the ordinary ones are too far apart to follow a ray's poles."""
        for ray in self.rays:
            nearest, step = ray.distances[0], min(max(ray.step / 3, 0.04), 0.4)
            for side, foot in ray.feet:
                length = self.outline.lengths[side]
                reach = int(np.arcsinh(length / nearest) / step)
                offsets = nearest * np.sinh((np.arange(-reach, reach) + 0.5) * step)
                along = foot + offsets
                spacing = step * np.hypot(offsets, nearest) * counts[side] / np.pi
                yield side + along[spacing**2 < along * (length - along)] / length


def _geometric(first: float, last: float, density: float) -> tuple[Floats, float]:
    span = np.log(last / first)
    gaps = int(span * density) + 1
    return first * np.exp(span / gaps * np.arange(gaps + 1)), span / gaps
