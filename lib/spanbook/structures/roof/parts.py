"""The sections that may be ordered. Sizes are in metres, and may be arrays.

Each `pick` takes numbers from 0 (smallest) to 1 (largest) and gives sizes in whole or half
millimetres, so that the section which is checked is exactly the one which is printed.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

# Stocky enough for a compressed flange or tube wall to yield before it wrinkles.
FLANGE_SLENDERNESS, TUBE_SLENDERNESS = 25, 30
THINNEST_WEB, SHALLOWEST, DEPTH_STEP = 0.006, 0.2, 0.05
_MOST_EXTRA_WEB = 12


def _ladder(
    walls: Iterable[float], least: int, step: int, slenderness: int, area: Callable[..., float]
) -> Any:
    """(breadth, wall) in order of area, each with the thinnest wall that reaches that area."""
    rungs: list[tuple[float, float]] = []
    for wall in walls:
        for breadth in range(least, int(slenderness * wall) + 1, step):
            if not rungs or area(breadth, wall) > 1.005 * area(*rungs[-1]):
                rungs.append((breadth, wall))
    return np.array(rungs) / 1e3


FLANGES = _ladder(range(6, 41), 100, 5, FLANGE_SLENDERNESS, lambda b, t: b * t)
TUBES = _ladder(np.arange(5, 37) / 2, 60, 2, TUBE_SLENDERNESS, lambda d, t: (d - t) * t)
RODS = np.arange(25, 221) / 1e3


def _rung(ladder: Any, place: Any) -> Any:
    # Squaring spreads the search evenly over small sections and large, in per cent of area.
    return ladder[np.rint(np.square(place) * (len(ladder) - 1)).astype(int)]


def pick_depth(place: Any, most: Any) -> Any:
    """A depth of at most `most`, in whole steps."""
    steps = np.floor((most - SHALLOWEST) / DEPTH_STEP + 1e-9)
    return np.round(SHALLOWEST + DEPTH_STEP * np.rint(place * steps), 3)


@dataclass(frozen=True, eq=False)
class Girder:
    """A welded I-section: its overall depth, its web's thickness, and the size of each flange."""

    depth: Any
    web: Any
    width: Any
    thickness: Any

    @classmethod
    def pick(cls, depth: Any, web: Any, flange: Any, slenderness: int) -> "Girder":
        """The section of this depth, with a web from the thinnest allowed upward."""
        thinnest = np.ceil(1e3 * np.maximum(depth / slenderness, THINNEST_WEB) - 1e-9)
        plates = _rung(FLANGES, flange)
        extra = _rung(np.arange(_MOST_EXTRA_WEB + 1), web)
        return cls(depth, (thinnest + extra) / 1e3, plates[..., 0], plates[..., 1])

    @cached_property
    def web_depth(self) -> Any:
        """The clear depth between the flanges."""
        return self.depth - 2 * self.thickness

    @cached_property
    def web_area(self) -> Any:
        """The area that carries the shear."""
        return self.web_depth * self.web

    @cached_property
    def flange_area(self) -> Any:
        """The area of one flange."""
        return self.width * self.thickness

    @cached_property
    def area(self) -> Any:
        """The whole area."""
        return self.web_area + 2 * self.flange_area

    @cached_property
    def inertia(self) -> Any:
        """That of the enclosing rectangle, less the gaps beside the web."""
        return (self.width * self.depth**3 - (self.width - self.web) * self.web_depth**3) / 12

    @cached_property
    def modulus(self) -> Any:
        """The elastic section modulus."""
        return 2 * self.inertia / self.depth

    def __str__(self) -> str:
        sizes = _millimetres(self.depth, self.web, self.width, self.thickness)
        return "{} deep, web {}, flanges {} × {}".format(*sizes)


@dataclass(frozen=True, eq=False)
class Tube:
    """A round tube. With a wall of half its diameter, it is a solid rod."""

    diameter: Any
    wall: Any

    @classmethod
    def pick(cls, place: Any, stockiness: Any = 0.0) -> "Tube":
        """A hollow tube. A stocky one has much the same area, in down to half the diameter."""
        sizes, shrink = 1e3 * _rung(TUBES, place), 1 + stockiness
        diameter, wall = np.rint(sizes[..., 0] / shrink), np.rint(2 * sizes[..., 1] * shrink) / 2
        return cls(diameter / 1e3, wall / 1e3)

    @classmethod
    def pick_rod(cls, place: Any) -> "Tube":
        """A solid rod, which takes up less depth, for a bar that is always stretched."""
        diameter = _rung(RODS, place)
        return cls(diameter, diameter / 2)

    @cached_property
    def area(self) -> Any:
        """The area of steel."""
        return np.pi * (self.diameter - self.wall) * self.wall

    @cached_property
    def inertia(self) -> Any:
        """The second moment of area."""
        return self.area * ((self.diameter - self.wall) ** 2 + self.wall**2) / 8

    @cached_property
    def modulus(self) -> Any:
        """The elastic section modulus."""
        return 2 * self.inertia / self.diameter

    def __str__(self) -> str:
        shape = "rod {}" if 2 * self.wall == self.diameter else "tube {} × {}"
        return shape.format(*_millimetres(self.diameter, self.wall))


BRACE = Tube.pick(0.0)


def _millimetres(*sizes: float) -> list[str]:
    return [f"{1e3 * size:g}" for size in sizes]
