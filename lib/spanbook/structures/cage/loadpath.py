"""How a unit pressure on the deck reaches the joists, the girders and the walls."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from spanbook.formulas import cage as formulas
from spanbook.structures.cage.layout import ROUND_OFF, Bay, Cell, Joist, Point

SHARING_RULES = ("nearest", "perimeter")

# The load along an edge, as a broken line: (fraction of the edge, load per length and pressure).
Profile = list[tuple[float, float]]


class Patch(NamedTuple):
    """A line load on a member, varying linearly from `first` at `start` to `last` at `end`."""

    start: float
    end: float
    first: float
    last: float

    @property
    def total(self) -> float:
        return (self.first + self.last) / 2 * (self.end - self.start)


@dataclass
class Shares:
    """What one bay's deck puts on each joist (by number), on its two sides and on the long walls.

    Line loads are per unit pressure, so they are in metres, and `walls` is an area.
    """

    joists: dict[int, list[Patch]]
    sides: tuple[list[Patch], list[Patch]] = field(default_factory=lambda: ([], []))
    walls: float = 0.0


def share(bay: Bay, rule: str) -> Shares:
    """Hand every cell's load to the members around it, by one of the `SHARING_RULES`."""
    joists = {joist.number: joist for joist in bay.joists}
    shares = Shares({number: [] for number in joists})
    whole: dict[int, list[Profile]] = {}
    for cell in bay.cells:
        if not cell.whole:
            profiles = edge_loads(cell.corners, rule)
        elif (profiles := whole.get(cell.number % 2, [])) == []:
            profiles = whole[cell.number % 2] = edge_loads(cell.corners, rule)
        for (start, end), profile in zip(edges(cell.corners), profiles, strict=True):
            side = side_of(bay, start)
            if side is not None and side == side_of(bay, end):
                shares.sides[side].extend(_along(profile, start[1], end[1], bay.width))
            elif joist := _joist_under(cell, start, end, joists, ROUND_OFF * bay.width):
                reach = (math.dist(joist.start, point) for point in (start, end))
                shares.joists[joist.number] += _along(
                    profile, next(reach), next(reach), joist.length
                )
            else:
                length = math.dist(start, end)
                shares.walls += sum(patch.total for patch in _along(profile, 0.0, length, length))
    return shares


def side_of(bay: Bay, point: Point) -> int | None:
    """0 for a point on the left side of a bay, 1 on the right, and None for any other."""
    gaps = abs(point[0] - bay.left), abs(point[0] - bay.right)
    return gaps.index(min(gaps)) if min(gaps) <= ROUND_OFF * (bay.right - bay.left) else None


def edges(corners: tuple[Point, ...]) -> list[tuple[Point, Point]]:
    """The edges of a polygon, each from a corner to the next."""
    return list(zip(corners, corners[1:] + corners[:1], strict=True))


def edge_loads(corners: tuple[Point, ...], rule: str) -> list[Profile]:
    """The load on each edge of a convex cell whose corners run anticlockwise."""
    origin = complex(*corners[0])
    sides = [(complex(*start) - origin, complex(*end) - origin) for start, end in edges(corners)]
    if rule == "perimeter":
        area = sum((start.conjugate() * end).imag for start, end in sides) / 2
        even = float(formulas.perimeter_load(1.0, area, sum(abs(b - a) for a, b in sides)))
        return [[(0.0, even), (1.0, even)] for _ in sides]
    # Dividing by an edge's direction turns it onto the real axis, with the cell above.
    turns = [abs(end - start) / (end - start) for start, end in sides]
    profiles = []
    for (start, end), own in zip(sides, turns, strict=True):
        limits = []
        for (corner, _), turn in zip(sides, turns, strict=True):
            cosine = (turn / own).real
            if cosine < 1 - 1e-14:
                first = formulas.tributary_depth(((start - corner) * turn).imag, cosine)
                last = formulas.tributary_depth(((end - corner) * turn).imag, cosine)
                limits.append((float(first), float(last - first)))
        profiles.append(_lowest(limits))
    return profiles


def _lowest(lines: list[tuple[float, float]]) -> Profile:
    """The lower envelope, from 0 to 1, of lines given as (value at 0, slope)."""
    value, slope = min(lines)
    profile = [(0.0, value)]
    while falling := [((v - value) / (slope - s), s, v) for v, s in lines if s < slope]:
        at, next_slope, next_value = min(falling)
        if at >= 1:
            break
        profile.append((at, value + slope * at))
        value, slope = next_value, next_slope
    return [*profile, (1.0, value + slope)]


def _joist_under(
    cell: Cell, start: Point, end: Point, joists: dict[int, Joist], slack: float
) -> Joist | None:
    """The nearer of a cell's two joists to an edge, if the edge lies on it."""
    gaps = []
    for number in (cell.number, cell.number + 1):
        if joist := joists.get(number):
            (x0, y0), (x1, y1) = joist.start, joist.end
            slope = (y1 - y0) / (x1 - x0)
            gaps.append((max(abs(y - y0 - slope * (x - x0)) for x, y in (start, end)), joist))
    return min(gaps)[1] if gaps and min(gaps)[0] <= 4 * slack else None


def _along(profile: Profile, start: float, end: float, span: float) -> Iterator[Patch]:
    """An edge's load on a member, where the edge runs from `start` to `end` of the span."""
    points = [(min(max(start + (end - start) * at, 0.0), span), load) for at, load in profile]
    if end < start:
        points.reverse()
    for (left, first), (right, last) in zip(points, points[1:], strict=False):
        if right - left > 1e-13 * span:
            yield Patch(left, right, first, last)
