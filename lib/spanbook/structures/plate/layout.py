"""How many trial functions a fit uses, where its poles stand, and where the edge is sampled."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.plate.outline import Floats, Outline, Points, preceding

Levels = NDArray[np.int_]
P = dict(
    d0=7,
    d1=1.5,
    dl=3,
    h0=7,
    h1=1,
    hm=12,
    nu0=0.5,
    nu1=0.25,
    dep=0.6,
    reach=1.0,
    ov=1.5,
    thr=30,
    near=0.7,
    gs=3,
    mir=2.5,
    c0=2,
)


class Ray(NamedTuple):
    """Poles in a line away from the plate, at `distances` that grow by the factor e^`step`."""

    start: complex
    direction: complex
    distances: Floats
    step: float
    # Each side that the ray starts from, and how far along that side.
    feet: tuple[tuple[int, float], ...]


class Edge(NamedTuple):
    """Points round the outline, their outward normals, and which of them the fit is made at."""

    points: Points
    normals: Points
    fitted: NDArray[np.bool_]


class Layout:
    """The trial functions for one level of refinement at each corner."""

    def __init__(self, outline: Outline, levels: Levels) -> None:
        self.outline, self.levels = outline, levels
        start = P["d0"] + P["dl"] * min(outline.length, 10) ** 0.7
        self.degree = int(start * (1 + levels.max() * P["d1"] / 10))
        # Many corners together need fewer powers each.
        crowding = min(8 / len(levels), 1) ** 0.3
        self.highest_powers = 2 + (np.minimum(P["h0"] + P["h1"] * levels, P["hm"]) - 2) * crowding
        self.rays = list(self._rays())

    def _rays(self) -> Iterator[Ray]:
        outline, sides = self.outline, len(self.levels)
        before = preceding(outline.lengths)
        # Each corner as seen from each side: the distance along that side, and from it.
        seen = (outline.corners[:, None] - outline.corners) * (outline.lengths / outline.sides)
        facing = np.abs(seen.real / outline.lengths - 0.5) < 0.5 - 1e-9
        facing &= (seen.imag > 0) & (seen.imag * P["mir"] < outline.lengths)
        for corner, level in enumerate(self.levels.tolist()):
            if sides > 8 and not level:
                continue
            shorter, longer = sorted([before[corner], outline.lengths[corner]])
            density = P["nu0"] + P["nu1"] * level
            nearest = P["near"] * min(shorter, 1) * np.exp(-P["dep"] * level)
            feet = ((corner, 0.0), ((corner - 1) % sides, before[corner]))
            spread = _geometric(nearest, P["reach"] * longer, density)
            yield Ray(outline.corners[corner], -outline.bisectors[corner], *spread, feet)
            # A long side mirrors a corner that faces it, and the image needs poles too.
            for side in np.flatnonzero(facing[corner]).tolist():
                along, gap = seen[corner, side].real, seen[corner, side].imag
                tangent = outline.sides[side] / outline.lengths[side]
                if longer > gap:
                    spread = _geometric(gap, longer, density * 1.5)
                    foot = outline.corners[side] + along * tangent
                    yield Ray(foot, -1j * tangent, *spread, ((side, along),))

    def edge(self) -> Edge:
        """Points to fit at, crowded where the trial functions vary fastest, and points between."""
        outline = self.outline
        shares = outline.lengths / outline.lengths.sum()
        powers = self.highest_powers.max()
        counts = (P["ov"] * 2 * (self.degree * shares + powers / 3)).astype(int) + 2
        along = [
            [length * np.sin((np.arange(count) + 0.5) * (np.pi / 2 / count)) ** 2]
            for length, count in zip(outline.lengths, counts, strict=True)
        ]
        for ray in self.rays:
            nearest, step = ray.distances[0], min(ray.step / P["gs"], 0.4)
            for side, foot in ray.feet:
                length = outline.lengths[side]
                reach = int(np.arcsinh(length / nearest) / step)
                offsets = nearest * np.sinh((np.arange(-reach, reach) + 0.5) * step)
                extra = foot + offsets
                spacing = step * np.hypot(offsets, nearest) * counts[side] / np.pi
                along[side].append(extra[spacing**2 < extra * (length - extra)])

        points, fitted = [], []
        for side, pieces in enumerate(along):
            chosen = np.sort(np.concatenate(pieces)) / outline.lengths[side]
            between = np.concatenate([[0], (chosen[1:] + chosen[:-1]) / 2, [1]])
            points.append(outline.corners[side] + outline.sides[side] * np.append(chosen, between))
            fitted.append(np.arange(len(points[-1])) < len(chosen))
        normals = np.repeat(-1j * outline.sides / outline.lengths, [len(each) for each in points])
        return Edge(np.concatenate(points), normals, np.concatenate(fitted))


def _geometric(first: float, last: float, density: float) -> tuple[Floats, float]:
    span = np.log(last / first)
    gaps = int(span * density) + P["c0"] - 1
    return first * np.exp(span / gaps * np.arange(gaps + 1)), span / gaps
