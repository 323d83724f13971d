"""Where the girders and joists of a cage lie, and the cells between them.

x runs along the floor's length. Girders span its width, along y, and divide it into bays. Joists
cross a bay from girder to girder. Every second bay is a mirror image, so that joists meet in pairs,
and the walls cut whatever reaches them. A floor therefore has at most two different bays.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import shapely

Point = tuple[float, float]

SHAPES = (
    "rectangle",
    "isosceles-triangle",
    "right-triangle",
    "parallelogram",
    "rhombus",
    "trapezoid",
)
SHAPES_WITH_ANGLE = ("parallelogram", "trapezoid")
SHARPEST_CORNER = math.radians(15)
MOST_SLENDER = 40
# Lengths closer than this fraction of the floor's are the same.
ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Pattern:
    """Cells of one `shape` and `area` between girders at `spacing`.

    `angle`, between joist and girder, is free only for the `SHAPES_WITH_ANGLE`.
    """

    shape: str
    spacing: float
    area: float
    angle: float = math.pi / 2

    @property
    def pitch(self) -> float:
        """The mean distance between joists, along a girder."""
        return self.area / self.spacing

    @cached_property
    def skew(self) -> float:
        """How far along the girders a slanting joist runs while it crosses the bay."""
        if self.shape in SHAPES_WITH_ANGLE:
            return self.spacing / math.tan(self.angle)
        if self.shape == "rhombus":
            return math.sqrt(max(self.pitch**2 - self.spacing**2, 0))
        return (
            self.pitch * {"rectangle": 0, "isosceles-triangle": 1, "right-triangle": 2}[self.shape]
        )

    @property
    def slant(self) -> float:
        """The angle between a girder and the joists that slant most."""
        return math.atan2(self.spacing, self.skew)

    @property
    def corner(self) -> float:
        """The sharpest corner of a cell."""
        apex = {"isosceles-triangle": 2, "right-triangle": 1}.get(self.shape)
        return min(self.slant, apex * (math.pi / 2 - self.slant)) if apex else self.slant

    def ends(self, joist: int) -> tuple[float, float]:
        """The y at which a joist meets the girders at x = 0 and at x = `spacing`."""
        y, odd = joist * self.pitch, joist % 2
        if self.shape == "right-triangle":
            return (y - self.pitch, y + self.pitch) if odd else (y, y)
        alternates = self.shape in ("isosceles-triangle", "trapezoid")
        return (y + self.skew, y) if odd and alternates else (y, y + self.skew)

    def group(self, joist: int) -> str:
        """Right triangles have long and short joists, which are sized apart."""
        return "diagonals" if self.shape == "right-triangle" and joist % 2 else "joists"

    def cell(self, below: int = 0) -> tuple[Point, ...]:
        """The uncut cell between a joist and the next, anticlockwise."""
        (a, b), (d, c) = self.ends(below), self.ends(below + 1)
        corners = [(0.0, a), (self.spacing, b), (self.spacing, c), (0.0, d)]
        return _distinct(corners, ROUND_OFF * self.pitch)

    def fault(self, length: float, width: float) -> str | None:
        """Why a floor cannot be laid out in this pattern."""
        slack = 1 + ROUND_OFF
        if self.shape == "rhombus" and self.pitch <= self.spacing * slack:
            return "a rhombus needs a cell area above the square of the girder spacing"
        if self.shape == "trapezoid" and self.skew * slack >= self.pitch:
            return "the joists of a trapezoid would meet; widen the angle or enlarge the cell"
        if self.corner * slack < SHARPEST_CORNER:
            return f"a corner of the cell is sharper than {math.degrees(SHARPEST_CORNER):.0f}°"
        if not 1 / MOST_SLENDER <= self.pitch / self.spacing <= MOST_SLENDER:
            return f"the cell is over {MOST_SLENDER} times as long as it is wide"
        if self.spacing > length * slack or max(self.ends(1)) > width * slack:
            return "no whole cell fits on the floor"
        return None


class Joist(NamedTuple):
    """A second-level girder, from left to right. The cell of the same `number` lies above it."""

    number: int
    group: str
    start: Point
    end: Point

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


class Cell(NamedTuple):
    """A plate of the deck, anticlockwise, between joist `number` and the next."""

    number: int
    corners: tuple[Point, ...]
    whole: bool


@dataclass(frozen=True, eq=False)
class Bay:
    """The part of a pattern from x = `left` to `right`, and from wall to wall."""

    left: float
    right: float
    width: float
    joists: tuple[Joist, ...]
    cells: tuple[Cell, ...]


class Placement(NamedTuple):
    """A bay on the floor, whose own x is `origin + direction * x` there."""

    bay: Bay
    origin: float
    direction: int

    def move(self, point: Point) -> Point:
        return self.origin + self.direction * point[0], point[1]


class Girder(NamedTuple):
    """A first-level girder, and the bays that it carries: each with its side, 0 left or 1 right."""

    x: float
    carries: tuple[tuple[Bay, int], ...]


@dataclass(frozen=True)
class Layout:
    """A pattern on a floor. Without `wall_girders`, the two end walls carry joists themselves."""

    pattern: Pattern
    length: float
    width: float
    wall_girders: bool = False

    @cached_property
    def placements(self) -> tuple[Placement, ...]:
        """The bays from x = 0 on. The last may be narrower than the rest."""
        spacing = self.pattern.spacing
        count = math.floor(self.length / spacing * (1 + ROUND_OFF))
        rest = self.length - count * spacing
        bays = [_cut(self.pattern, 0.0, spacing, self.width)] * count
        if rest > 2 * ROUND_OFF * self.length:
            window = (spacing - rest, spacing) if count % 2 else (0.0, rest)
            bays.append(_cut(self.pattern, *window, self.width))
        return tuple(
            Placement(bay, (place + place % 2) * spacing, -1 if place % 2 else 1)
            for place, bay in enumerate(bays)
        )

    @cached_property
    def lines(self) -> tuple[Girder, ...]:
        """Every line between bays, and the two end walls."""
        bays = [placement.bay for placement in self.placements]
        return tuple(
            Girder(
                place * self.pattern.spacing if place < len(bays) else self.length,
                tuple((bay, place % 2) for bay in bays[max(place - 1, 0) : place + 1]),
            )
            for place in range(len(bays) + 1)
        )

    @property
    def girders(self) -> tuple[Girder, ...]:
        """The first-level girders."""
        return self.lines if self.wall_girders else self.lines[1:-1]

    @cached_property
    def bays(self) -> dict[Bay, int]:
        """Each different bay, and how many there are of it."""
        first, last = self.placements[0].bay, self.placements[-1].bay
        count = len(self.placements)
        return {first: count} if first is last else {first: count - 1, last: 1}

    def joists(self) -> Iterator[Joist]:
        """Every joist, where it lies on the floor."""
        for placed in self.placements:
            for joist in placed.bay.joists:
                yield joist._replace(start=placed.move(joist.start), end=placed.move(joist.end))

    def cells(self) -> Iterator[Cell]:
        """Every cell, where it lies on the floor."""
        for placed in self.placements:
            for cell in placed.bay.cells:
                corners = tuple(map(placed.move, cell.corners))[:: placed.direction]
                yield cell._replace(corners=corners)


def _cut(pattern: Pattern, left: float, right: float, width: float) -> Bay:
    slack = ROUND_OFF * width
    full = right - left == pattern.spacing
    room = shapely.box(left, 0, right, width)
    joists, cells = [], []
    for number in range(
        -math.ceil(pattern.skew / pattern.pitch), math.ceil(width / pattern.pitch) + 1
    ):
        if joist := _joist(pattern, number, left, right, width):
            joists.append(joist)
        corners = pattern.cell(number)
        low, high = min(y for _, y in corners), max(y for _, y in corners)
        if high <= slack or low >= width - slack:
            continue
        whole = full and low >= -slack and high <= width + slack
        if not whole:
            corners = _inside(corners, room, slack)
        if len(corners) >= 3:
            cells.append(Cell(number, corners, whole))
    return Bay(left, right, width, tuple(joists), tuple(cells))


def _inside(corners: tuple[Point, ...], room: shapely.Polygon, slack: float) -> tuple[Point, ...]:
    """What the walls leave of a cell, anticlockwise."""
    part = shapely.intersection(shapely.polygons(corners), room)
    if part.area == 0:
        return ()
    ring = shapely.get_coordinates(part).tolist()
    return _distinct(ring if shapely.is_ccw(part.exterior) else ring[::-1], slack)


def _joist(pattern: Pattern, number: int, left: float, right: float, width: float) -> Joist | None:
    """What the walls leave of a joist. One that would lie along a wall is not needed."""
    slack = ROUND_OFF * width
    first, last = pattern.ends(number)
    slope = (last - first) / pattern.spacing
    ends = []
    for x in (left, right):
        y = first + slope * x
        inside = min(max(y, 0.0), width)
        ends.append((x + (inside - y) / slope if slope and abs(inside - y) > slack else x, inside))
    middle = (ends[0][1] + ends[1][1]) / 2
    if not slack < middle < width - slack or ends[1][0] - ends[0][0] <= slack:
        return None
    return Joist(number, pattern.group(number), ends[0], ends[1])


def _distinct(ring: list[Point], slack: float) -> tuple[Point, ...]:
    """A ring's corners, without those that repeat the one before."""
    return tuple(
        (x, y) for place, (x, y) in enumerate(ring) if math.dist(ring[place - 1], (x, y)) > slack
    )
