"""Loads on a straight member. Forces act downward and couples clockwise; x runs from the left.

A load says what it does by its `terms`. Solvers, sketches and case files read nothing else of it,
so a new load is one subclass of `Load`.
"""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures import validation
from spanbook.structures.terms import Terms

MOST_LOADS = 100_000
# Positions closer than this share of the length differ only by the conversion of their units.
ROUND_OFF = 1e-14
DEAD = "dead"
CHORDS = ("bottom", "top")


class Key(NamedTuple):
    """A field of a load, with its name in a case file and its SI unit. One in m is a position."""

    field: str
    name: str
    meaning: str
    unit: str
    required: bool


def key(meaning: str, unit: str, default: Any = MISSING, *, name: str = "") -> Any:
    """Declare a field of a load. In a case file, the first field tells which load is meant."""
    return field(default=default, metadata={"key": (name, meaning, unit)})


@dataclass(frozen=True, repr=False)
class Load(ABC):
    """The base of every load. A subclass declares its fields with `key`, and gives `terms`.

    Parameters
    ----------
    case : str, default "dead"
        The load case that it belongs to.
    chord : str, default "bottom"
        On a truss, the chord that it stands on: `bottom` or `top`.
    """

    case: str = field(default=DEAD, kw_only=True)
    chord: str = field(default=CHORDS[0], kw_only=True)

    def __init_subclass__(cls) -> None:
        cls.__repr__ = cls.__repr__  # type: ignore[method-assign]  # Or `dataclass` replaces it.

    @abstractmethod
    def terms(self, length: Real) -> Terms:
        """What the load does to a member of this length, which may be an array of lengths."""

    def resultant(self, length: Real) -> tuple[Real, Real]:
        """The total force in N, and its clockwise moment about the left end in N·m."""
        return self.terms(length).resultant()

    def shares(self, nodes: ArrayLike, length: ArrayLike | None = None) -> NDArray[np.float64]:
        """The force on each of the sorted `nodes`, by the lever rule. See `Terms.shares`."""
        nodes = np.asarray(nodes, dtype=float)
        return self.terms(nodes[..., -1] if length is None else np.asarray(length)).shares(nodes)

    @classmethod
    @cache
    def keys(cls) -> tuple[Key, ...]:
        """The fields that were declared with `key`."""
        declared = [(f, f.metadata["key"]) for f in fields(cls) if "key" in f.metadata]
        return tuple(
            Key(f.name, name or f.name, meaning, unit, f.default is MISSING)
            for f, (name, meaning, unit) in declared
        )

    def placed(self, name: str, length: float, points: Sequence[float] = ()) -> Self:
        """The load in plain floats, or an error that starts with `name` if it is off the span."""
        values = dict(self.__dict__)
        for attribute, spelt, _, unit, required in self.keys():
            if (value := values[attribute]) is not None or required:
                where = f"{name}: {spelt}"
                values[attribute] = (
                    position(where, value, length, points) if unit == "m" else number(where, value)
                )
        if self.case is not DEAD:
            values["case"] = validation.label(f"{name}: case", self.case)
        validation.choice(f"{name}: chord", self.chord, CHORDS)
        placed = type(self)(**values)
        terms = placed.terms(length)
        for start, end, *_ in (*terms.ramps, *terms.curvatures):
            if end - start <= ROUND_OFF * length:
                raise InputError(f"{name}: from = {start:.15g} m must lie before to = {end:.15g} m")
        return placed

    def completed(self, length: float) -> Self:
        """The load with the defaults that depend on the length filled in."""
        return self

    def __repr__(self) -> str:
        own = [f for f in fields(self) if not f.kw_only]
        shared = [f for f in fields(self) if f.kw_only and getattr(self, f.name) != f.default]
        shown = ", ".join(f"{f.name}={getattr(self, f.name)!r}" for f in own + shared)
        return f"{type(self).__name__}({shown})"


@dataclass(frozen=True)
class Force(Load):
    """A point force.

    Parameters
    ----------
    force : float
        In N, downward.
    at : float
        In m from the left end. On a grid it is the (x, y) of a crossing.
    """

    force: float = key("Point force, downward", "N")
    at: float = key("Position, from the left end", "m")

    def terms(self, length: Real) -> Terms:
        """One force."""
        return Terms(forces=((self.at, self.force),))


@dataclass(frozen=True)
class Couple(Load):
    """A point couple.

    Parameters
    ----------
    couple : float
        In N·m, clockwise.
    at : float
        In m from the left end.
    """

    couple: float = key("Couple, clockwise", "N·m")
    at: float = key("Position, from the left end", "m")

    def terms(self, length: Real) -> Terms:
        """One couple."""
        return Terms(couples=((self.at, self.couple),))


@dataclass(frozen=True)
class Distributed(Load):
    """A load along a member, uniform or varying linearly.

    Parameters
    ----------
    intensity : float
        In N/m, downward, at `start`.
    start, end : float, optional
        In m from the left end. By default they are the member's ends.
    intensity_end : float, optional
        In N/m, at `end`. By default the load is uniform.

    Examples
    --------
    >>> from spanbook import Distributed
    >>> triangle = Distributed(0, intensity_end=4e3)
    >>> force, moment = triangle.resultant(length=6)
    >>> print(f"{force:.0f} N at {moment / force:.1f} m")
    12000 N at 4.0 m
    """

    intensity: float = key("Distributed load, downward", "N/m")
    start: float = key("Where the load starts", "m", 0.0, name="from")
    end: float | None = key("Where the load ends", "m", None, name="to")
    intensity_end: float | None = key("Distributed load where it ends", "N/m", None)

    def terms(self, length: Real) -> Terms:
        """One ramp."""
        end = length if self.end is None else self.end
        last = self.intensity if self.intensity_end is None else self.intensity_end
        return Terms(ramps=((self.start, end, self.intensity, last),))

    def completed(self, length: float) -> Self:
        """The load with its `end` and `intensity_end`."""
        start, end, first, last = self.terms(length).ramps[0]
        return type(self)(first, start, end, last, case=self.case, chord=self.chord)


@dataclass(frozen=True)
class Curvature(Load):
    """A curvature that the member would take if it were free, as from uneven heating.

    Parameters
    ----------
    curvature : float
        In 1/m. Sagging is positive.
    start, end : float, optional
        In m from the left end. By default they are the member's ends.
    """

    curvature: float = key("Imposed curvature, sagging", "1/m")
    start: float = key("Where the load starts", "m", 0.0, name="from")
    end: float | None = key("Where the load ends", "m", None, name="to")

    def terms(self, length: Real) -> Terms:
        """One stretch of curvature."""
        end = length if self.end is None else self.end
        return Terms(curvatures=((self.start, end, self.curvature),))


def checked(
    loads: Iterable[Load], length: float, points: Sequence[float] = (), *, complete: bool = True
) -> tuple[Load, ...]:
    """Return the loads as floats with their defaults filled in, refusing any off the span.

    A position that misses an end, or one of the sorted `points`, by round-off is moved onto it.
    Without `complete`, a load that runs to the right end still does so on a longer member.
    """
    found = []
    for place, load in enumerate(listed("loads", loads, MOST_LOADS), 1):
        if not isinstance(load, Load):
            raise InputError(
                f"load {place} must be a Force, a Couple, a Distributed or another Load, "
                f"not {load!r}"
            )
        placed = load.placed(f"load {place}", length, points)
        found.append(placed.completed(length) if complete else placed)
    return tuple(found)


def terms_of(loads: Iterable[Load], length: Any) -> Terms:
    """The terms of several loads together."""
    return Terms.joined(load.terms(length) for load in loads)


def loads_of(terms: Terms, chord: str = CHORDS[0]) -> list[Load]:
    """One load for each of the terms."""
    return [
        *(Force(size, at, chord=chord) for at, size in terms.forces),
        *(Couple(size, at, chord=chord) for at, size in terms.couples),
        *(Distributed(a, start, end, b, chord=chord) for start, end, a, b in terms.ramps),
        *(Curvature(size, start, end, chord=chord) for start, end, size in terms.curvatures),
    ]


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
