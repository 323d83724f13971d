"""A result's fields as columns of numbers, for a spreadsheet."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spanbook.cases.dimensions import (
    FORCE,
    LENGTH,
    LINE_MOMENT,
    MOMENT,
    SMALL_LENGTH,
    STRESS,
    Dimension,
)
from spanbook.cases.quantities import in_unit
from spanbook.cases.tables import csv_text

Columns = list[tuple[str, Dimension | None, Any]]

_ALONG = {"shear": FORCE, "moment": MOMENT, "deflection": SMALL_LENGTH}
_MOST_GIRDERS = 100


def as_csv(kind: str, result: Any, imperial: bool) -> str:
    """One row for each point or bar, with the units in the header."""
    header, cells = [], []
    for name, dimension, values in _COLUMNS[kind](result):
        if dimension:
            shown = np.ravel(values) * in_unit(1.0, dimension, imperial) + 0.0
            values = [float(f"{each:.10g}") if np.isfinite(each) else None for each in shown]
        header.append(f"{name} ({dimension.unit(imperial)})" if dimension else name)
        cells.append(values)
    return csv_text(header, zip(*cells, strict=True))


def _member(result: Any) -> Columns:
    """Even steps and the peaks, and both sides of every place where a field may jump."""
    breaks = result.moment.breaks
    peaks = [getattr(result, name).peak().at for name in _ALONG]
    steps = np.linspace(0, breaks[-1], 201)
    right = np.setdiff1d(np.concatenate([steps, breaks, peaks]), breaks[-1:])
    order = np.argsort(x := np.concatenate([breaks[1:], right]), kind="stable")

    def sided(field: Callable[..., Any]) -> Any:
        return np.concatenate([field(breaks[1:], "left"), field(right, "right")], -1)[..., order]

    columns: Columns = [("x", LENGTH, x[order])]
    columns += [(name, unit, sided(getattr(result, name))) for name, unit in _ALONG.items()]
    for name, unit in _ALONG.items() if result.envelope else ():
        low, high = sided(lambda at, side, name=name: result.envelope.bounds(name, at, side))
        columns += [(f"least {name}", unit, low), (f"greatest {name}", unit, high)]
    return columns


def _truss(result: Any) -> Columns:
    bars = result.model.members
    columns: Columns = [("group", None, bars.groups.tolist())]
    for end, (x, y) in (("start", bars.starts.T), ("end", bars.ends.T)):
        sag = np.where(y > 0, result.deflection_at(x, "top"), result.deflection_at(x))
        columns += [(f"{end} x", LENGTH, x), (f"{end} y", LENGTH, y)]
        columns.append((f"{end} deflection", SMALL_LENGTH, sag))
    columns += [("force", FORCE, result.response.forces)]
    columns += [("stress", STRESS, result.response.stresses)]
    if result.envelope:
        for word, side in zip(
            ("least", "greatest"), result.envelope.extremes("forces"), strict=True
        ):
            columns.append((f"{word} force", FORCE, [worst.value for worst in side]))
    return columns


def _grid(result: Any) -> Columns:
    ways, rows = [], []
    for name, girders in result.deck.girders.items():
        count, way = girders.moment.shape[1], girders.way
        lines = np.arange(1, count + 1)[:: -(-count // _MOST_GIRDERS)] * girders.spacing
        along = np.linspace(0, way.span, way.bays * max(1, min(10, 200 // way.bays)) + 1)
        x, y = (each.ravel() for each in np.meshgrid(along, lines))
        x, y = (x, y) if name == "x" else (y, x)
        ways += [name] * len(x)
        rows.append([x, y, *girders.fields(x, y)[::-1]])
    units = {"x": LENGTH, "y": LENGTH, **_ALONG}
    return [("along", None, ways), *zip(units, units.values(), np.hstack(rows), strict=True)]


def _plate(result: Any) -> Columns:
    corners = np.array(result.model.vertices)
    x, y = np.meshgrid(*np.linspace(corners.min(0), corners.max(0), 41).T)
    inside = np.isfinite(result.deflection_at(x, y))
    x, y = x[inside], y[inside]
    moments = zip(("x", "y", "xy"), result.moments(x, y), strict=True)
    return [
        *_over_plan(result, x, y),
        *((f"moment {way}", LINE_MOMENT, values) for way, values in moments),
    ]


def _cage(result: Any) -> Columns:
    floor = result.best.layout
    x, y = np.meshgrid(np.linspace(0, floor.length, 24), np.linspace(0, floor.width, 14))
    return _over_plan(result, x, y)


def _over_plan(result: Any, x: Any, y: Any) -> Columns:
    return [
        ("x", LENGTH, x),
        ("y", LENGTH, y),
        ("deflection", SMALL_LENGTH, result.deflection_at(x, y)),
        ("stress", STRESS, result.stress_at(x, y)),
    ]


_COLUMNS: dict[str, Callable[[Any], Columns]] = {
    "beam": _member,
    "chain": _member,
    "ridge": lambda result: _member(result.best.beam),
    "truss": _truss,
    "grid": _grid,
    "plate": _plate,
    "cage": _cage,
}
