"""Finding the highest point of a field. A plate can have several summits, so many starts climb."""

from collections.abc import Callable

import numpy as np

from spanbook.structures.plate.arrays import Field, Floats, Points
from spanbook.structures.plate.outline import Outline


def climb(
    field: Callable[[Points], Field], points: Points, there: Field, stride: float, tolerance: float
) -> tuple[float, complex]:
    """The highest summit that Newton's method reaches from `points`, where the field is `there`.

    No step is much longer than `stride`. A climb ends when it can gain less than `tolerance`.
    """
    highest, place, is_summit = -np.inf, 0j, False
    for _ in range(200):
        value, gradient, laplacian, deviator = there
        axis = np.exp(0.5j * np.angle(deviator))
        slopes = (gradient / axis).view(float).reshape(-1, 2)
        bends = (laplacian[:, None] + np.abs(deviator)[:, None] * [1, -1]) / 2
        # Along each principal direction: to the top of a parabola, or else a full stride uphill.
        steps = slopes / np.maximum(-bends, np.abs(slopes) / stride + 1e-300)
        gain = (slopes * steps).sum(axis=1)
        moved = points + steps.view(complex)[:, 0] * axis
        best = value.argmax()
        if value[best] > highest:
            highest, place, is_summit = float(value[best]), moved[best], bends[best, 0] < 0
        # A start is given up only near a plainly lower summit, or on its way to the best one.
        lower = (np.abs(steps).max(axis=1) < 0.9 * stride) & (value + 3 * gain < highest)
        joining = is_summit & (3 * np.abs(moved - place) < np.abs(points - place))
        points = moved[(gain > tolerance) & ~lower & ~(joining & (value < highest))]
        if not len(points):
            break
        there = field(points)
    return highest, complex(place)


def search(
    height: Callable[[Points], Floats], outline: Outline, edge: Points
) -> tuple[float, complex]:
    """The highest point of a function without derivatives, inside the outline or on it.

    `edge` holds points on the outline, close enough together to show every summit there.
    """
    inside = outline.stations(6, np.arange(1, 8) / 8)
    ring = edge[np.argsort(np.angle(edge - outline.corners.mean()))]
    rim, middle = height(ring), height(inside)
    floor = 0.9 * max(rim.max(), middle.max())
    summits = np.flatnonzero((rim >= np.roll(rim, 1)) & (rim >= np.roll(rim, -1)) & (rim >= floor))
    summits = summits[np.argsort(-rim[summits])[:12]]
    found = [(float(rim.max()), complex(ring[rim.argmax()]))]
    for neighbour in (-1, 1):
        spans = ring[(summits + neighbour) % len(ring)] - ring[summits]
        found += _zoom(height, outline, ring[summits], spans, np.linspace(-1, 1, 7) + 0j)
    starts = inside[middle >= floor]
    # The best start in each half-width of the plate's length.
    starts = starts[np.argsort(-middle[middle >= floor])]
    starts = starts[np.sort(np.unique(np.floor(2 * starts.real), return_index=True)[1])[:12]]
    square = (np.linspace(-1, 1, 7) + 1j * np.linspace(-1, 1, 7)[:, None]).ravel()
    found += _zoom(height, outline, starts, np.full(len(starts), 0.25), square)
    return max(found, key=lambda each: each[0])


def _zoom(
    height: Callable[[Points], Floats],
    outline: Outline,
    centres: Points,
    spans: Points,
    pattern: Points,
) -> list[tuple[float, complex]]:
    """Move each centre to the best point of a pattern about it, and shrink the pattern."""
    if not len(centres):
        return []
    for shrink in 2.5 ** -np.arange(12.0):
        points = centres[:, None] + shrink * spans[:, None] * pattern
        points = np.where(outline.depth(points) > -1e-12, points, centres[:, None])
        values = height(points.ravel()).reshape(points.shape)
        centres = points[np.arange(len(points)), values.argmax(axis=1)]
    return list(zip(values.max(axis=1).tolist(), centres.tolist(), strict=True))
