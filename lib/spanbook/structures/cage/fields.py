"""The sag and the deck's stress at any point of a sized floor."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.structures.cage import deck, loadpath
from spanbook.structures.cage.criteria import Criteria
from spanbook.structures.cage.design import Design
from spanbook.structures.cage.layout import MOST_SLENDER, ROUND_OFF, Cell, Layout, Point

_RAYS = np.exp(2j * np.pi * (np.arange(48) + 0.5) / 48)
# A strip that a wall cuts this thin (area over perimeter squared) hardly bends.
_SLIVER = 1 / (16 * MOST_SLENDER)


def deflection(design: Design, criteria: Criteria, x: ArrayLike, y: ArrayLike) -> Any:
    """The sag below the walls: exact on a beam, and an estimate within a cell."""

    def at(place: int, cell: Cell, point: Point) -> float:
        plate = _plate(design, criteria, cell)
        return _settlement(design, place, cell, point) + (plate.deflection(*point) if plate else 0)

    return _over(design.layout, at, x, y)


def stress(design: Design, criteria: Criteria, x: ArrayLike, y: ArrayLike) -> Any:
    """The principal stress on the deck's faces, with the edges of each cell held level."""

    def at(place: int, cell: Cell, point: Point) -> float:
        plate = _plate(design, criteria, cell)
        return plate.principal_stress(*point) if plate else 0.0

    return _over(design.layout, at, x, y)


def _over(
    layout: Layout, field: Callable[[int, Cell, Point], float], x: ArrayLike, y: ArrayLike
) -> Any:
    """Call `field` with each point's bay, its cell, and the point as that bay sees it."""

    def at(x: float, y: float) -> float:
        if not (0 <= x <= layout.length and 0 <= y <= layout.width):
            raise InputError(f"the point ({x:g}, {y:g}) m is not on the floor")
        place = min(int(x / layout.pattern.spacing), len(layout.placements) - 1)
        bay, origin, direction = layout.placements[place]
        point = shapely.Point((x - origin) * direction, y)
        cell = min(bay.cells, key=lambda cell: shapely.Polygon(cell.corners).distance(point))
        return field(place, cell, (point.x, point.y))

    return np.vectorize(at, otypes=[float])(x, y)[()]


@lru_cache(maxsize=256)
def _plate(design: Design, criteria: Criteria, cell: Cell) -> Any:
    outline = shapely.Polygon(cell.corners)
    if outline.area < _SLIVER * outline.length**2:
        return None
    plate = design.deck
    return deck.solve(cell.corners, plate.thickness, criteria.E, criteria.poisson, plate.pressure)


def _settlement(design: Design, place: int, cell: Cell, point: Point) -> float:
    """The sag of a cell's edges, blended by mean value interpolation, which is exact for a tilt."""
    here = complex(*point)
    reach = np.full(len(_RAYS), np.inf)
    for start, end in loadpath.edges(cell.corners):
        side = complex(*end) - complex(*start)
        turn = abs(side) / side
        gap = max(((here - complex(*start)) * turn).imag, ROUND_OFF**2)
        closing = -(_RAYS * turn).imag
        reach = np.minimum(reach, np.where(closing > 0, gap / np.abs(closing), np.inf))
    hits = here + reach * _RAYS
    sags = [_under(design, place, cell, (hit.real, hit.imag)) for hit in hits]
    return float(np.average(sags, weights=1 / reach))


def _under(design: Design, place: int, cell: Cell, point: Point) -> float:
    """The sag of the joist, girder or wall under a point of a cell's edge."""
    for joist in design.layout.placements[place].bay.joists:
        if joist.number - cell.number in (0, 1):
            start, end = complex(*joist.start), complex(*joist.end)
            seen = (complex(*point) - start) / (end - start)
            if abs(seen.imag) < 1e3 * ROUND_OFF:
                return float(design.joist_sag(place, joist, np.clip(seen.real, 0, 1)))
    return design.girder_sag(place, point)
