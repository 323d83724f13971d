"""Recovering the shape that was meant from vertices that were typed to a few decimals.

Rounding tilts a square corner and dents a straight side. The first would give a hinged plate an
unbounded stress, and the second would have the outline refused as non-convex.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spanbook.structures.plate.arrays import Floats, Points
from spanbook.structures.plate.outline import as_points, following, preceding

# The last places to which lengths are typed, in metres, inches and feet, from 1 mm down.
_PLACES = np.array(
    [1e-3, 0.0254 / 32, 0.3048e-3, 0.0254e-2, 1e-4, 0.3048e-4, 0.0254e-3, 1e-5, 1e-6]
)
# Two points, each rounded in x and y, can be this many last places out from one another.
_PLAY = 1.42
# A smaller turn than this may belong to a curved edge, which must keep its vertices.
_FIRM_TURN = np.radians(10)
_MOST_TILT = np.radians(2)


class Mended(NamedTuple):
    """The vertices to use, the furthest that the edge moved, and a sentence for each change."""

    vertices: Floats
    moved: float
    notes: tuple[str, ...]


def mend(vertices: ArrayLike, *, square: bool) -> Mended:
    """Undo what rounding alone explains. Vertices that do not look rounded are left as they are.

    With `square`, a right angle that rounding has made obtuse is restored.
    """
    points = as_points(vertices)
    moved, notes = 0.0, []
    if place := _last_place(points):
        reason = f"The vertices look rounded to {1e3 * place:.2g} mm, so"
        kept = _corners(points, _PLAY * place)
        strays = _strays(points, kept)
        if (dropped := np.flatnonzero(strays > 1e-3 * place) + 1).size:
            moved = float(strays.max())
            notes.append(
                f"{reason} {_named(dropped)} moved onto the edge beside, "
                f"by {1e3 * moved:.2g} mm at most."
            )
        shifts = _squaring(points[kept], place) if square else np.zeros(len(kept))
        if (shifted := kept[np.abs(shifts) > 1e-3 * place] + 1).size:
            moved += float(np.abs(shifts).max())
            notes.append(
                f"{reason} {_named(shifted)} moved, by {1e3 * np.abs(shifts).max():.2g} mm at "
                "most, to make nearly square corners square."
            )
        if notes:
            # A dropped vertex repeats the corner before it, so that errors keep their numbering.
            before = np.searchsorted(kept, np.arange(len(points)), side="right") - 1
            points = (points[kept] + shifts)[before]
    return Mended(np.column_stack([points.real, points.imag]), moved, tuple(notes))


def _named(numbers: np.ndarray) -> str:
    *others, last = map(str, numbers)
    if len(others) > 5:
        return f"{len(numbers)} vertices were"
    return f"vertices {', '.join(others)} and {last} were" if others else f"vertex {last} was"


def _twice_area(points: Points) -> float:
    local = points - points[0]
    return float((local.conj() * following(local)).imag.sum())


def _last_place(points: Points) -> float:
    """The coarsest place that fits every coordinate and is small beside the plate, or else 0."""
    counts = points.view(float) / _PLACES[:, None]
    fits = (np.abs(counts - counts.round()) < 1e-5).all(axis=1)
    small = 140 * _PLACES * np.abs(points - points[0]).max() < abs(_twice_area(points))
    return float(_PLACES[fits & small].max(initial=0))


def _distance(points: Points, start: ArrayLike, end: ArrayLike) -> Floats:
    """From each point to the segment between `start` and `end`."""
    run, offset = np.subtract(end, start), points - np.asarray(start)
    along = (offset * run.conj()).real / np.maximum(np.abs(run) ** 2, 1e-300)
    return np.abs(offset - along.clip(0, 1) * run)


def _strays(points: Points, kept: np.ndarray) -> Floats:
    """How far each vertex is from the side that stands for it."""
    after = np.searchsorted(kept, np.arange(len(points)), side="right")
    return _distance(points, points[kept[after - 1]], points[kept[after % len(kept)]])


def _corners(points: Points, play: float) -> np.ndarray:
    """The numbers of the vertices that are neither repeats, nor dents, nor on a straight side."""
    sense = np.sign(_twice_area(points))
    kept = np.arange(len(points))

    def turns() -> Floats:
        sides = following(points[kept]) - points[kept]
        return sense * np.angle(sides * preceding(sides).conj())

    def without(numbers: ArrayLike) -> np.ndarray:
        rest = np.setdiff1d(kept, numbers)
        return rest if len(rest) > 2 and _strays(points, rest).max() <= play else kept

    for repeat in np.flatnonzero(np.abs(points - preceding(points)) <= play):
        kept = without(repeat or len(points) - 1)
    count = 0
    while count != len(kept):
        count = len(kept)
        for dent in kept[turns() <= 0]:
            kept = without(dent)
    firm = kept[turns() > _FIRM_TURN]
    if len(firm) < len(kept):
        for start, end in zip(firm, following(firm), strict=True):
            onward = (kept - start) % len(points)
            kept = without(kept[(onward > 0) & (onward < (end - start) % len(points))])
    return kept


def _squaring(corners: Points, place: float) -> Points:
    """The least shifts that square the nearly square corners, if one of those is obtuse."""
    sides = following(corners) - corners
    shifts = np.zeros(len(corners), complex)
    if not sides.all():
        return shifts
    tilts = np.pi / 2 - np.abs(np.angle(sides / preceding(sides)))
    doubt = _PLAY * place / np.abs(sides)
    near = np.flatnonzero(np.abs(tilts) <= np.minimum(doubt + preceding(doubt), _MOST_TILT))
    if not (tilts[near] > 1e-9).any():
        return shifts
    rows = np.arange(len(near))
    for _ in range(4):
        sides = following(corners + shifts) - (corners + shifts)
        ahead, behind = sides[near], preceding(sides)[near]
        rates = np.zeros((len(near), len(corners)), complex)
        # The gradient of a side's direction by its far end is i / conj(side).
        rates[rows, near - 1] = 1j / behind.conj()
        rates[rows, (near + 1) % len(corners)] = 1j / ahead.conj()
        rates[rows, near] = -rates.sum(axis=1)
        turns = np.angle(ahead / behind)
        # A rectangle's fourth right angle follows from the other three, hence least squares.
        step = np.linalg.lstsq(rates.view(float), np.sign(turns) * np.pi / 2 - turns, 1e-9)[0]
        shifts += step.view(complex)
    return shifts if np.abs(shifts.view(float)).max() <= place else 0 * shifts
