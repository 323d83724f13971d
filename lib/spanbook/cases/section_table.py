"""A published table of sections: its heading of several rows, and the numbers in its columns."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from spanbook.cases import dimensions, rows, tables
from spanbook.cases.case import naming
from spanbook.cases.headings import Heading, compact, is_heading, is_only_a_unit, read_heading
from spanbook.cases.numbers import doubtful_mark, normalise, split_number
from spanbook.cases.quantities import parse_quantity
from spanbook.cases.workbooks import Record
from spanbook.errors import InputError

DIMENSIONS = {
    "mass": dimensions.LINE_MASS,
    "area": dimensions.AREA,
    "I": dimensions.SECOND_MOMENT,
    "W": dimensions.SECTION_MODULUS,
    "shear_area": dimensions.AREA,
    "depth": dimensions.SMALL_LENGTH,
}
_FIGURE = re.compile(r"[+−-]?[.,]?\d[\d\s.,']*([eE][+-]?\d+)?\s*([^\W\d][^\s]{0,6})?")
_MOST_HEADING_ROWS = 6
# The AISC database states no units. A square inch of steel weighs 3.4 lb/ft, and a square
# millimetre 0.00785 kg/m, so the ratio of those two columns tells which half of it this is.
_AISC = {
    3.4: {"mass": "lb/ft", "area": "in2", "I": "in4", "W": "in3", "depth": "in"},
    0.00785: {"mass": "kg/m", "area": "mm2", "I": "10^6 mm4", "W": "10^3 mm3", "depth": "mm"},
}


class SectionTable:
    """The `headings` of the columns, and the `records` under them."""

    def __init__(self, path: Path, named: Mapping[str, str], sheet: str | None) -> None:
        wanted = set(map(compact, named.values()))

        def is_column(cell: str) -> bool:
            return is_heading(cell) or compact(read_heading(0, [cell]).label) in wanted

        grid = tables.read_grid(path, is_column, sheet=sheet)
        self.warnings, self._delimiter = grid.warnings, grid.delimiter
        block, below = _heading_rows(grid)
        self.width = max(len(cells) for cells in block)
        self.headings = _headings(block)
        self.records = [
            (number, cells + [""] * (self.width - len(cells)))
            for number, cells in below
            if not (cells in block or rows.is_rule(cells) or _numbers_the_columns(cells))
        ]
        places = [each.place for each in self.headings if each.field != "name"]
        figures = [cells[place] for _, cells in self.records for place in places]
        self._decimal_comma = tables.has_decimal_comma(figures)
        self._decimal_point = any(re.fullmatch(r"\d+\.(\d\d?|\d{4,})", cell) for cell in figures)
        self._columns: dict[Heading, dict[int, float]] = {}
        self._supply_aisc_units()

    def find(self, name: str) -> Heading:
        """The column with this heading, or else with this letter in a spreadsheet."""
        for is_it in (
            lambda each: name in (each.text, each.label),
            lambda each: compact(name) in (compact(each.text), each.key),
            lambda each: tables.cell_name(1, each.place) == f"{name}1",
        ):
            if found := list(filter(is_it, self.headings)):
                return found[0]
        raise InputError(f"there is no column {name!r} among {self.listed()}")

    def listed(self) -> str:
        """The headings, for a message."""
        texts = list(dict.fromkeys(repr(each.text) for each in self.headings if each.text))
        return ", ".join(texts[:40]) + ", ..." * (len(texts) > 40)

    def require_fit(self, cells: list[str]) -> None:
        """Refuse a row whose cells have slipped to the right."""
        if self._delimiter and any(cells[self.width :]):
            raise InputError(
                f"it has {len(cells)} cells where the header has {self.width}; "
                "put quotes round a cell that holds the delimiter"
            )

    def value(self, heading: Heading, cells: list[str]) -> float | None:
        """A cell in SI units, or None if it is empty or a dash."""
        if not (cell := cells[heading.place]).strip("-–— "):
            return None
        assert heading.field
        with naming(heading.text):
            text, dimension = self._settled(cell), DIMENSIONS[heading.field]
            size = parse_quantity(text, dimension, unit=heading.unit).value
            if size <= 0:
                raise InputError(f"must be positive, not {cell}")
        return size

    def column(self, heading: Heading) -> dict[int, float]:
        """The values that can be read in a column, by row."""
        if heading in self._columns:
            return self._columns[heading]
        found = self._columns[heading] = {}
        for number, cells in self.records:
            try:
                if (value := self.value(heading, cells)) is not None:
                    found[number] = value
            except InputError:
                continue
        return found

    def _settled(self, cell: str) -> str:
        """`8,503` or `8.503`, as the table's other numbers show it to be meant.

        A wrong guess is out by a thousand, which no section's properties would survive.
        """
        text = normalise(cell)
        if not (mark := doubtful_mark(text)):
            return text
        if self._decimal_comma and not self._decimal_point:
            return text.replace(mark, "." if mark == "," else "", 1)
        return text.replace(",", "", 1) if mark == "," and not self._decimal_comma else text

    def _supply_aisc_units(self) -> None:
        first = {each.label: each for each in reversed(self.headings) if not each.unit}
        weight = first.get("W") or next((h for h in first.values() if h.field == "mass"), None)
        if not (weight and "A" in first and {"Ix", "Sx"} <= first.keys()):
            return
        for _, cells in self.records[:5]:
            try:
                mass, area = (
                    split_number(self._settled(cells[each.place]))[0]
                    for each in (weight, first["A"])
                )
            except InputError:
                continue
            for ratio, units in _AISC.items():
                is_aisc = ratio > 1 or "AISC_Manual_Label" in first
                if is_aisc and 0.9 * ratio * area < mass < 1.12 * ratio * area:
                    self.headings[weight.place] = replace(weight, field="mass")
                    # The metric half repeats the headings of the imperial one.
                    self.headings = [
                        replace(each, unit=each.unit or units.get(each.field or ""))
                        for each in self.headings
                        if first.get(each.label, each).place == each.place
                    ]
                    return


def has_figures(cells: list[str]) -> bool:
    """Whether a row holds a number, as no heading or remark does."""
    return any(_FIGURE.fullmatch(cell) and not is_only_a_unit(cell) for cell in cells)


def _numbers_the_columns(cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return len(filled) > 3 and filled == [str(count + 1) for count in range(len(filled))]


def _heading_rows(grid: tables.Grid) -> tuple[list[list[str]], list[Record]]:
    """The rows of the heading, around its likeliest row, and the records below them."""

    def belongs(cells: list[str]) -> bool:
        several = len(set(filter(None, cells))) > 1 or any(map(is_only_a_unit, cells))
        return several and not has_figures(cells)

    block, above, below = [grid.header[1]], list(grid.above), list(grid.below)
    while below and belongs(below[0][1]) and len(block) < _MOST_HEADING_ROWS:
        block.append(below.pop(0)[1])
    top = grid.header[0]
    while above and above[-1][0] == top - 1 and belongs(above[-1][1]):
        top, cells = above.pop()
        if not any(map(is_heading, cells)):  # A title.
            break
        block.insert(0, cells)
    return block, below


def _headings(block: list[list[str]]) -> list[Heading]:
    width = max(map(len, block))
    columns = [[cells[at] if at < len(cells) else "" for cells in block] for at in range(width)]
    # A cell that was merged across columns is written in the first, and divided lower down.
    for left, column in pairwise(columns):
        first = next((row for row, cell in enumerate(column) if cell), 0)
        under_a_group = first and left[first] and left[first] != left[first - 1]
        if under_a_group and not is_only_a_unit(column[first]):
            column[:first] = left[:first]
    return [_heading(place, list(filter(None, column))) for place, column in enumerate(columns)]


def _heading(place: int, cells: list[str]) -> Heading:
    """The lowest cells that give a meaning and an axis count, as those above may head a group."""
    whole = read_heading(place, cells)
    readings = [read_heading(place, cells[start:]) for start in reversed(range(len(cells)))]
    known = [each for each in readings if each.field and each.label]
    best = next((each for each in known if each.axis), known[0] if known else whole)
    if whole.field is None and whole.unit and not best.unit:
        return whole
    sort = best.sort or (whole.sort if whole.field == best.field else "")
    return replace(best, text=whole.text, unit=best.unit or whole.unit, sort=sort)
