"""The readable summary of a result: labelled SI values that know their dimensions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from spanbook.cases.dimensions import LENGTH, Dimension
from spanbook.cases.quantities import format_number, in_unit


class Cells(NamedTuple):
    """A titled table of finished text."""

    title: str
    header: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Measure:
    """A number that is shown with its own unit, for a column that mixes dimensions."""

    value: float
    dimension: Dimension


class Phrase:
    """Words and measures, shown one after another."""

    def __init__(self, *parts: str | Measure) -> None:
        self.parts = parts


@dataclass(frozen=True)
class Reading:
    """One result: text, a number or several. `at` is its position in m, as x or (x, y)."""

    label: str
    value: Any
    dimension: Dimension | None = None
    at: Any = None


@dataclass(frozen=True)
class Readings:
    """Results under a title."""

    title: str
    readings: Sequence[Reading]

    def cells(self, imperial: bool) -> Cells:
        """The results in engineering units."""
        rows = [
            [r.label, _with_unit(r.value, r.dimension, imperial), _position(r.at, imperial)]
            for r in self.readings
        ]
        width = 3 if any(row[2] for row in rows) else 2
        return Cells(self.title, ["Result", "Value", "Where"][:width], [r[:width] for r in rows])


@dataclass(frozen=True)
class Listing:
    """A table of results, such as one row for each support. A column is a name and a dimension."""

    title: str
    columns: Sequence[tuple[str, Dimension | None]]
    rows: Sequence[Sequence[Any]]

    def cells(self, imperial: bool) -> Cells:
        """The table in engineering units, which stand in its header."""
        header = [f"{name} ({d.unit(imperial)})" if d else name for name, d in self.columns]
        rows = [
            [_bare(value, d, imperial) for value, (_, d) in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]
        return Cells(self.title, header, rows)


Block = Readings | Listing


def _bare(value: Any, dimension: Dimension | None, imperial: bool) -> str:
    if value is None:
        return "none"
    if isinstance(value, Measure):
        return _with_unit(value.value, value.dimension, imperial)
    if isinstance(value, Phrase):
        return "".join(_bare(part, None, imperial) for part in value.parts)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, str) or (isinstance(value, Integral) and not dimension):
        return str(value)
    if isinstance(value, Iterable):
        return ", ".join(_bare(item, dimension, imperial) for item in value) or "none"
    return format_number(in_unit(value, dimension, imperial) if dimension else value)


def _with_unit(value: Any, dimension: Dimension | None, imperial: bool) -> str:
    if dimension and np.ndim(value):
        # Each has its own unit, or "2, 5 in" would read as a decimal comma.
        return ", ".join(_with_unit(item, dimension, imperial) for item in value) or "none"
    text = _bare(value, dimension, imperial)
    return f"{text} {dimension.unit(imperial)}" if dimension and text != "none" else text


def _position(at: Any, imperial: bool) -> str:
    pairs = zip("xy", () if at is None else np.atleast_1d(at), strict=False)
    return ", ".join(f"{axis} = {_with_unit(x, LENGTH, imperial)}" for axis, x in pairs)
