"""A user's catalogue of steel sections, from a CSV file."""

import math
import re
from pathlib import Path
from typing import Any

from spanbook.cases import dimensions, tables
from spanbook.cases.case import naming
from spanbook.cases.layout import printable
from spanbook.cases.quantities import parse_quantity
from spanbook.cases.schema import plain_name
from spanbook.errors import InputError
from spanbook.structures.cage.criteria import DENSITY
from spanbook.structures.sections import MOST_SECTIONS, Section

# Iy is the strong axis in some tables and the weak one in others, so it is never guessed at.
_HEADINGS = {
    "name": ("name", "section", "designation", "profile", "number", "no", "no."),
    "mass": ("mass", "weight"),
    "area": ("area", "a"),
    "I": ("i", "ix", "i_x", "ixx"),
    "W": ("w", "wx", "w_x", "wel", "w_el", "sx"),
    "shear_area": ("shear_area", "av"),
}
_DIMENSIONS = {
    "mass": dimensions.LINE_MASS,
    "area": dimensions.AREA,
    "I": dimensions.SECOND_MOMENT,
    "W": dimensions.SECTION_MODULUS,
    "shear_area": dimensions.AREA,
}
_UNIT_SUFFIX = re.compile(r"(.+?)[_ ]((?:mm|cm|m|in)\^?[234²³⁴]|kg[_/]m|lb[_/]ft)", re.IGNORECASE)
_SUMS = ("total", "totals", "grand total", "subtotal", "sum", "mean", "average", "итого", "всего")
# I/W is the distance to the extreme fibre. In radii of gyration it is at least 1, and a T has 3.
_FIBRE_DISTANCE = (0.9, 5.0)

Columns = dict[str, tuple[str, str | None]]


def read_sections(path: Path) -> tuple[Section, ...]:
    """Read columns `name`, `mass` or `area`, `I`, `W` and perhaps `shear_area`; ignore others."""
    table = tables.read_table(path, lambda heading: _meaning(heading)[0] is not None)
    sections: dict[str, Section] = {}
    with naming(path):
        columns, decimal_comma = _columns(table.header), table.decimal_comma
        rows = table.rows
        if rows and (with_units := _units_below(columns, rows[0])):
            columns, rows = with_units, rows[1:]
        if not 1 <= len(rows) <= MOST_SECTIONS:
            raise InputError(f"it must list 1 to {MOST_SECTIONS} sections, not {len(rows)}")
        for row in rows:
            with naming(f"row {row.number}"):
                section = _section(row, columns, decimal_comma, "; ".join(table.warnings))
                if sections.setdefault(section.name, section) != section:
                    raise InputError(f"{section.name!r} was listed before, with other figures")
    return tuple(sections.values())


def _meaning(heading: str) -> tuple[str | None, str | None]:
    """The field that a column holds, and its unit: `I (cm4)`, `I, cm4` or `I_cm4`."""
    name, unit = tables.split_unit(heading)
    if unit is None and (suffixed := _UNIT_SUFFIX.fullmatch(name)):
        name, unit = suffixed[1], suffixed[2].replace("_", "/").lower()
    return next((f for f, names in _HEADINGS.items() if plain_name(name) in names), None), unit


def _columns(header: tuple[str, ...]) -> Columns:
    """Each field's heading and unit."""
    columns: Columns = {}
    for heading in header:
        field, unit = _meaning(heading)
        if field in columns:
            raise InputError(f"the columns {columns[field][0]!r} and {heading!r} both give {field}")
        if field:
            columns[field] = heading, unit
    for choices in (("name",), ("mass", "area"), ("I",), ("W",)):
        if not any(field in columns for field in choices):
            raise InputError(
                f"there is no column for {' or '.join(choices)} among {', '.join(header)}. "
                "A usual header is: name, mass (kg/m), I (cm4), W (cm3)"
            )
    return columns


def _units_below(columns: Columns, row: tables.Row) -> Columns | None:
    """The columns with their units, if this row gives units as printed tables do."""
    cells = {field: row.cells[heading].strip("()[] -–") for field, (heading, _) in columns.items()}
    named = cells.pop("name").casefold() not in ("", "unit", "units")
    if named or any(re.match(r"[\d.,+]", cell) for cell in cells.values()):
        return None
    return {f: (heading, unit or cells.get(f) or None) for f, (heading, unit) in columns.items()}


def _section(row: tables.Row, columns: Columns, decimal_comma: bool, caution: str) -> Section:
    if row.fault:
        raise InputError(row.fault)
    # A name is repeated in warnings and drawings, so it keeps to one line of plain text.
    name = " ".join(printable(row.cells[columns["name"][0]]).split())
    if name.casefold().rstrip(":") in _SUMS:
        raise InputError(f"{name!r} is no section; remove the row")
    sizes: dict[str, Any] = {}
    for field, (heading, unit) in columns.items():
        if field != "name" and (cell := row.cells[heading]):
            with naming(heading):
                size = parse_quantity(
                    cell, _DIMENSIONS[field], unit=unit, decimal_comma=decimal_comma
                )
                if size.value <= 0:
                    raise InputError(f"must be positive, not {cell}")
            sizes[field] = size.value
    if "area" in sizes:
        sizes.setdefault("mass", DENSITY * sizes.pop("area"))
    if empty := [field for field in ("mass", "I", "W") if field not in sizes]:
        raise InputError(f"{empty[0]} is empty")
    section = Section(name=name, caution=caution, **sizes)
    fibre, gyration = section.I / section.W, math.sqrt(section.I * DENSITY / section.mass)
    if not _FIBRE_DISTANCE[0] <= fibre / gyration <= _FIBRE_DISTANCE[1]:
        raise InputError(
            f"no steel section has this mass, I and W: I/W is {1e3 * fibre:.4g} mm, and the "
            f"radius of gyration is {1e3 * gyration:.4g} mm. Check their units and decimal marks"
        )
    return section
