"""Loads on a straight member. Forces act downward and couples clockwise; x runs from the left."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from spanbook.errors import InputError
from spanbook.structures import validation

MOST_LOADS = 100_000
# Positions closer than this share of the length differ only by the conversion of their units.
ROUND_OFF = 1e-14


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


def checked(loads: Iterable[Load], length: float, points: Sequence[float] = ()) -> tuple[Load, ...]:
    """Return the loads as floats with their defaults filled in, refusing any off the span.

    A position that misses an end, or one of the sorted `points`, by round-off is moved onto it.
    """
    given = listed("loads", loads, MOST_LOADS)
    return tuple(
        _checked(f"load {place}", load, length, points) for place, load in enumerate(given, 1)
    )


def listed(key: str, items: Any, most: int) -> tuple[Any, ...]:
    """Return the members of a list, refusing anything that is no list or is too long."""
    try:
        members = None if isinstance(items, str | bytes | dict) else tuple(items)
    except TypeError:
        members = None
    if members is None:
        raise InputError(f"{key} must be a list, not {items!r}")
    if len(members) > most:
        raise InputError(f"{key} may have at most {most} entries, not {len(members)}")
    return members


def number(key: str, value: Any) -> float:
    """Return one finite number."""
    if type(value) is float and math.isfinite(value):
        return value
    return validation.single(key, validation.finite(key, value))


def position(key: str, value: Any, length: float, points: Sequence[float] = ()) -> float:
    """Return a position on the span, moved onto an end or a point that it misses by round-off."""
    at, slack = number(key, value), ROUND_OFF * length
    if not -slack <= at <= length + slack:
        raise InputError(f"{key} = {at:.15g} m is off the span, which is {length:.15g} m long")
    if at <= slack:
        return 0.0
    if at >= length - slack:
        return length
    nearest = bisect_left(points, at - slack)
    return points[nearest] if nearest < len(points) and points[nearest] <= at + slack else at


def _checked(name: str, load: Load, length: float, points: Sequence[float]) -> Load:
    if isinstance(load, Force):
        at = position(f"{name}: at", load.at, length, points)
        return Force(number(f"{name}: force", load.force), at)
    if isinstance(load, Couple):
        at = position(f"{name}: at", load.at, length, points)
        return Couple(number(f"{name}: couple", load.couple), at)
    if not isinstance(load, Distributed):
        raise InputError(f"{name} must be a Force, a Couple or a Distributed, not {load!r}")
    start = position(f"{name}: from", load.start, length, points)
    end = length if load.end is None else position(f"{name}: to", load.end, length, points)
    if end - start <= ROUND_OFF * length:
        raise InputError(f"{name}: from = {start:.15g} m must lie before to = {end:.15g} m")
    first = last = number(f"{name}: intensity", load.intensity)
    if load.intensity_end is not None:
        last = number(f"{name}: intensity_end", load.intensity_end)
    return Distributed(first, start, end, last)
