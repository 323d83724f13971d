"""Finding the highest point of a field. A plate can have several summits, so many starts climb."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.plate.arrays import Field, Floats, Points
from spanbook.structures.plate.outline import Outline, following, preceding

# A centre and six neighbours, and the weights that give a `Field`'s derivatives from them.
_STENCIL = np.array([0, 1, -1, 1j, -1j, 1 + 1j, -1 - 1j])
_GRADIENT = np.array([0, 1, -1, 1j, -1j, 0, 0]) / 2
_LAPLACIAN = np.array([-4.0, 1, 1, 1, 1, 0, 0])
_DEVIATOR = np.array([0, 1, 1, -1, -1, 0, 0]) + 1j * np.array([2, -1, -1, -1, -1, 1, 1])
_ON_AXIS = [0, 1, 2, 0, 0, 1, 2]
_WIDEST = 0.08

# Heights that differ by less than this share are taken as equal.
_FLAT = 1e-10


def climb(
    field: Callable[[Points], Field], points: Points, there: Field, stride: float, tolerance: float
) -> tuple[float, complex]:
    """The highest summit that Newton's method reaches from `points`, where the field is `there`.

    No step is much longer than `stride`. A climb ends when it can gain less than `tolerance`.
    """
    highest, place, is_summit = -np.inf, 0j, False
    for _ in range(200):
        value, gradient, laplacian, deviator = there
        steps, gain = _newton_steps(gradient, laplacian, deviator, stride)
        moved = points + steps
        best = value.argmax()
        if value[best] > highest:
            highest, place = float(value[best]), moved[best]
            is_summit = laplacian[best] + abs(deviator[best]) < 0
        # A start is given up only near a plainly lower summit, or on its way to the best one.
        lower = (np.abs(steps) < 0.9 * stride) & (value + 3 * gain < highest)
        joining = is_summit & (3 * np.abs(moved - place) < np.abs(points - place))
        points = moved[(gain > tolerance) & ~lower & ~(joining & (value < highest))]
        if not len(points):
            break
        there = field(points)
    return highest, complex(place)


def search(
    height: Callable[[Points], Floats], outline: Outline, edge: Points, rim: Floats
) -> tuple[float, complex]:
    """The highest point of a function without derivatives, inside the outline or on it.

    `edge` holds points on the outline, close enough together to show every summit there, and
    `rim` the function's values at them.
    """
    inside = outline.stations(6, np.arange(1, 8) / 8)
    order = np.argsort(np.angle(edge - outline.corners.mean()))
    ring, rim, middle = edge[order], rim[order], height(inside)
    floor = 0.9 * max(rim.max(), middle.max())
    summits = np.flatnonzero((rim >= preceding(rim)) & (rim >= following(rim)) & (rim >= floor))
    summits = summits[np.argsort(-rim[summits])[:12]]
    # The best start in each half-width of the plate's length.
    starts = inside[middle >= floor][np.argsort(-middle[middle >= floor])]
    starts = starts[np.sort(np.unique(np.floor(2 * starts.real), return_index=True)[1])[:12]]

    # A start on the rim looks toward each of its neighbours, and stays on that side.
    feet = np.tile(ring[summits], 2)
    toward = np.append(preceding(ring)[summits], following(ring)[summits]) - feet
    centres = np.append(feet + toward / 2, starts)
    spans = np.append(toward / 2, np.full(len(starts), _WIDEST))
    free = np.arange(len(centres)) >= len(feet)
    surveyed = float(rim.max()), complex(ring[rim.argmax()])
    return _ascend(height, outline, centres, spans, free, surveyed)


def _ascend(
    height: Callable[[Points], Floats],
    outline: Outline,
    centres: Points,
    spans: Points,
    free: NDArray[np.bool_],
    best: tuple[float, complex],
) -> tuple[float, complex]:
    """Improve on `best` by Newton's method, with derivatives from a stencil about each centre.

    A centre that is not `free` moves only along its span. The stencil is sized to the steps.
    """
    reached, places = np.full(len(centres), -np.inf), centres
    for _ in range(60):
        points = centres[:, None] + spans[:, None] * np.where(
            free[:, None], _STENCIL, _STENCIL.real
        )
        fits = outline.depth(points) > -1e-12
        distinct = fits & (free[:, None] | (_STENCIL.imag == 0))
        values = np.zeros(points.shape)
        values[distinct] = height(points[distinct])
        if values.max() > best[0]:
            best = float(values.max()), complex(points.flat[values.argmax()])
        values = np.where(free[:, None], values, values[:, _ON_AXIS])

        steps, gain = _newton_steps(values @ _GRADIENT, values @ _LAPLACIAN, values @ _DEVIATOR, 1)
        steps = np.where(free, steps, steps.real)
        top, size, whole = values.max(axis=1), np.abs(spans), fits.all(axis=1)
        better = top > reached
        reached = np.maximum(reached, top)
        places = np.where(better, points[np.arange(len(points)), values.argmax(axis=1)], places)
        # If the outline cuts the stencil, or a step gained nothing, look closer at the best point.
        trusted = whole & better
        centres = np.where(trusted, centres + spans * steps, places)
        growth = np.where(np.abs(steps) > 0.99, np.minimum(2, _WIDEST / size), np.abs(steps))
        growth = growth.clip(0.01, np.where(values[:, 0] == top, 0.1, np.where(free, 2, 1)))
        spans = spans * np.where(trusted, growth, 0.25)

        spread = top - np.where(fits, values, top[:, None]).min(axis=1)
        settled = (spread <= _FLAT * top) | ((size < 1e-3) & (gain <= _FLAT * top))
        in_the_running = reached + 3 * spread + 20 * gain * whole >= best[0]
        joining = (np.abs(centres - best[1]) < 3 * np.abs(spans)) & (reached < best[0]) & free
        going = np.where(whole, ~settled, size > 1e-9) & in_the_running & ~joining
        if not going.any():
            break
        centres, spans, free, reached, places = (
            each[going] for each in (centres, spans, free, reached, places)
        )
    return best


def _newton_steps(
    gradient: Points, laplacian: Floats, deviator: Points, stride: float
) -> tuple[Points, Floats]:
    """Along each principal direction: to the top of a parabola, or else a full stride uphill.

    Returns each step, and the height that it would gain at the present slope.
    """
    axis = np.exp(0.5j * np.angle(deviator))
    slopes = (gradient / axis).view(float).reshape(-1, 2)
    bends = (laplacian[:, None] + np.abs(deviator)[:, None] * [1, -1]) / 2
    steps = slopes / np.maximum(-bends, np.abs(slopes) / stride + 1e-300)
    return steps.view(complex)[:, 0] * axis, (slopes * steps).sum(axis=1)
