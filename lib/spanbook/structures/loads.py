"""Loads on a straight member. Forces act downward and couples clockwise; x runs from the left."""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Force:
    """A force in N, at a position in m."""

    force: float
    at: float


@dataclass(frozen=True)
class Couple:
    """A couple in N·m, at a position in m."""

    couple: float
    at: float


@dataclass(frozen=True)
class Distributed:
    """A load in N/m from `start` to `end` (by default the right end).

    With `intensity_end` it varies linearly between the two.
    """

    intensity: float
    start: float = 0.0
    end: float | None = None
    intensity_end: float | None = None


Load: TypeAlias = Force | Couple | Distributed
