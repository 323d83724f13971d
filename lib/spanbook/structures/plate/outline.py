"""A convex polygon, checked and moved into the frame in which the solvers work."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.structures.plate.arrays import Floats, Points
from spanbook.structures.validation import finite

MOST_VERTICES = 200
MOST_SLENDER = 200

# A vertex nearer than this share of the outline's size to its neighbours' chord is no corner.
_STRAIGHT = 1e-11


@dataclass(frozen=True, eq=False)
class Outline:
    """Corners as x + iy, anticlockwise, in a frame where the plate is narrowest along y.

    The frame's unit is that least width, and its origin is the middle of the bounding box.
    A point z of the frame is at `origin + unit * z` on the user's plan.
    """

    corners: Points
    origin: complex
    unit: complex

    @classmethod
    def of(cls, vertices: ArrayLike) -> "Outline":
        """Refuse anything but a convex polygon. Repeated and mid-side vertices are dropped."""
        plan = as_points(vertices)
        reach = np.abs(plan.view(float)).max()
        size = np.abs(plan - plan[0]).max()
        if size < 1e-30:
            raise InputError("vertices: the outline is degenerate, as its points coincide")
        corners = _convex_corners((plan - plan[0]) / size, _STRAIGHT + 9e-16 * reach / size)

        sides = following(corners) - corners
        along = sides / np.abs(sides)
        turned = corners * along.conj()[:, None]
        widths = turned.imag.max(axis=1) - turned.imag.min(axis=1)
        best = widths.argmin()
        x, y, width = turned[best].real, turned[best].imag, widths[best]
        if (slenderness := (x.max() - x.min()) / width) > MOST_SLENDER * (1 + 1e-9):
            raise InputError(
                f"vertices: the outline is nearly degenerate, {slenderness:.4g} times as long as "
                f"it is wide; the limit is {MOST_SLENDER}"
            )
        middle = complex(x.max() + x.min(), y.max() + y.min()) / 2
        turn = size * along[best]
        return cls((turned[best] - middle) / width, plan[0] + turn * middle, turn * width)

    @cached_property
    def sides(self) -> Points:
        """The vector from each corner to the next."""
        return following(self.corners) - self.corners

    @cached_property
    def lengths(self) -> Floats:
        """The length of each side."""
        return np.abs(self.sides)

    @cached_property
    def angles(self) -> Floats:
        """The interior angle at each corner."""
        return np.pi - np.angle(self.sides / preceding(self.sides))

    @cached_property
    def bisectors(self) -> Points:
        """The unit vector that halves each corner, pointing into the plate."""
        return self.sides / self.lengths * np.exp(0.5j * self.angles)

    @cached_property
    def length(self) -> float:
        """The extent along x, which is also the ratio of length to width."""
        return 2 * float(self.corners.real.max())

    @property
    def area(self) -> float:
        """The area, in the frame's units."""
        return float((self.corners.conj() * self.sides).imag.sum() / 2)

    def depth(self, points: Points) -> Floats:
        """The distance from each point to the nearest side; negative outside."""
        return ((points[..., None] - self.corners) * (self.lengths / self.sides)).imag.min(axis=-1)

    def reach(self, points: Points, directions: Points) -> Floats:
        """How far each point of the plate can move in its direction before it leaves."""
        turn = self.lengths / self.sides
        room, closing = (
            ((points[:, None] - self.corners) * turn).imag,
            -(directions[:, None] * turn).imag,
        )
        return np.where(closing > 1e-9, np.abs(room) / np.maximum(closing, 1e-9), np.inf).min(
            axis=1
        )

    def stations(self, per_width: int, across: ArrayLike = 0.5) -> Points:
        """Points on evenly spaced chords parallel to y, at the fractions `across` of each."""
        count = 2 * int(np.ceil(self.length * per_width / 2))
        x = (np.arange(1, count) / count - 0.5) * self.length
        start, run = self.corners[:, None], self.sides.real
        slope = self.sides.imag / np.where(run == 0, 1, run)
        lines = start.imag + (x - start.real) * slope[:, None]
        low, high = lines[run > 1e-12].max(axis=0), lines[run < -1e-12].min(axis=0)
        return (x + 1j * (low + np.multiply.outer(across, high - low))).ravel()

    def on_plan(self, point: complex) -> tuple[float, float]:
        """The user's coordinates of a point of the frame."""
        placed = self.origin + self.unit * point
        return float(placed.real), float(placed.imag)


def following(values: NDArray) -> NDArray:
    """Each corner's or side's successor round the outline."""
    return np.concatenate([values[1:], values[:1]])


def preceding(values: NDArray) -> NDArray:
    """Each corner's or side's predecessor round the outline."""
    return np.concatenate([values[-1:], values[:-1]])


def as_points(vertices: ArrayLike) -> Points:
    """The user's (x, y) pairs as x + iy, if they are a usable number of finite pairs."""
    try:
        shape = np.shape(vertices)
    except ValueError:
        shape = ()
    if shape[1:] != (2,) and shape != (0,):
        raise InputError("vertices must be a list of (x, y) pairs")
    if shape[0] < 3:
        raise InputError(f"vertices: the outline is degenerate, with only {shape[0]} of 3 corners")
    given = finite("vertices", vertices)
    if len(given) > MOST_VERTICES:
        raise InputError(f"vertices must number {MOST_VERTICES} at most, not {len(given)}")
    if (reach := np.abs(given).max()) > 1e30:
        raise InputError(f"vertices must lie within 1e30 m of the origin, not {reach:g}")
    return given[:, 0] + 1j * given[:, 1]


def _convex_corners(points: Points, noise: float) -> Points:
    """The true corners, anticlockwise, of points that lie within 1 of the first, at 0."""
    if np.abs((points * points[np.abs(points).argmax()].conj()).imag).max() <= noise:
        raise InputError("vertices: the outline is degenerate, as its points lie on one line")
    numbers = np.flatnonzero(np.abs(points - preceding(points)) > noise)
    while True:
        corners = points[numbers]
        before, after = corners - preceding(corners), following(corners) - corners
        bend = after * before.conj()
        flat = np.abs(bend.imag) <= noise * np.abs(before + after)
        if (back := flat & (bend.real <= 0)).any():
            raise InputError(
                "vertices: the outline is degenerate, as it doubles back at vertex "
                f"{numbers[back][0] + 1}"
            )
        if not flat.any():
            break
        # One at a time: of two close vertices that share a corner, each alone looks flat.
        numbers = np.delete(numbers, flat.argmax())

    turns = np.angle(bend)
    laps = round(turns.sum() / (2 * np.pi))
    reflex = turns * laps < 0
    if abs(laps) != 1 or (reflex.any() and _crosses_itself(corners)):
        raise InputError(
            "vertices: the outline is crossed (it intersects itself); "
            "list the corners of a convex polygon in order round its edge"
        )
    if reflex.any():
        raise InputError(
            f"vertices: the outline is non-convex, as vertex {numbers[reflex][0] + 1} points "
            "inward; only convex plates can be solved"
        )
    return corners[::laps]


def _crosses_itself(corners: Points) -> bool:
    side = following(corners) - corners
    offset = ((corners - corners[:, None]) * side.conj()[:, None]).imag
    straddles = offset * np.roll(offset, -1, axis=1) < -1e-24
    return bool((straddles & straddles.T).any())
