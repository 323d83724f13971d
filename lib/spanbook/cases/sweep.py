"""Solving a case once for each row of a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from spanbook.cases import rows
from spanbook.cases.case import build_case, check_keys, flattened, naming, read_toml, split_case
from spanbook.cases.columns import Column, replaced, resolve
from spanbook.cases.hints import plain_name
from spanbook.cases.kinds import Progress
from spanbook.cases.schema import Context
from spanbook.cases.solution import LIMITS, solve
from spanbook.cases.tables import Row, cell_name, csv_text, read_table
from spanbook.cases.units import is_unit
from spanbook.errors import InputError, SpanbookError

_FIGURE = re.compile(r"[+-]?[\d.,]+ ?[^\s\d]{0,4}\d?")
_UNIT_WRAPPING = "()[] -–—"


@dataclass(frozen=True)
class Outcome:
    """One row's results by column, or why it has none."""

    row: Row
    results: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    error: str | None = None
    limits: dict[str, str] = field(default_factory=dict)


class Sweep:
    """A case and its variants. A fault that would spoil every row is refused at once.

    `warnings` names whatever the table holds and the sweep does not use.
    """

    def __init__(
        self,
        case: Path,
        variants: Path,
        *,
        encoding: str | None = None,
        sheet: str | None = None,
        imperial: bool | None = None,
    ) -> None:
        self._imperial = imperial
        self._folder, self._data = case.parent, read_toml(case)
        with naming(case):
            kind, _, given = split_case(self._data)
        self._schema = kind.schema
        self.table = read_table(variants, self._is_column, encoding, sheet)
        self._decimal_comma = self.table.decimal_comma
        with naming(variants):
            self._columns = self._resolved()
            self._designs, left_out = self._sorted_out(self._below_units())
            if not self._designs:
                raise InputError("; ".join(["there are no rows under the header", *left_out[:1]]))
        self.warnings = (*self.table.warnings, *self._unused_above(), *rows.few(left_out))
        self.warnings += tuple(rows.few(list(filter(None, map(_strays, self._designs)))))
        with naming(case):
            swept = {column.path[0] for column in self._columns.values()}
            check_keys(kind, given, Context(self._folder), excused=swept)

    def run(self, progress: Progress) -> list[Outcome]:
        """Solve every row."""
        outcomes = []
        for row in self._designs:
            outcomes.append(self._outcome(row))
            progress(len(outcomes), len(self._designs))
        return outcomes

    def as_csv(self, outcomes: Sequence[Outcome]) -> str:
        """Each row's number and cells, then its results in SI units, limits, warnings and error."""
        given = self.table.header
        names = list(dict.fromkeys(name for outcome in outcomes for name in outcome.results))
        taken = {*map(plain_name, given), "row", "error"}
        headings = [f"result.{name}" if plain_name(name) in taken else name for name in names]
        lines = (
            [
                outcome.row.number,
                *(outcome.row.cells[name] for name in given),
                *map(outcome.results.get, names),
                *map(outcome.limits.get, LIMITS),
                " ".join(outcome.warnings),
                outcome.error,
            ]
            for outcome in outcomes
        )
        return csv_text(["row", *given, *headings, *LIMITS, "warnings", "error"], lines)

    def _is_column(self, heading: str) -> bool:
        try:
            resolve(heading, self._schema)
        except InputError:
            return False
        return True

    def _resolved(self) -> dict[str, Column]:
        columns: dict[str, Column] = {}
        for heading in self.table.header:
            with naming(f"column {heading!r}"):
                column = resolve(heading, self._schema)
                if column and any(column.path == other.path for other in columns.values()):
                    raise InputError("an earlier column sets the same key")
            if column:
                columns[heading] = column
        if not columns:
            raise InputError(f"no column is a key; choose from {', '.join(self._schema.names())}")
        # In this order a list grows item by item, however the columns stand.
        return dict(sorted(columns.items(), key=lambda item: item[1].path))

    def _below_units(self) -> Sequence[Row]:
        """The rows under any row of units, which the columns take for their own."""
        if not self.table.rows:
            return ()
        first = self.table.rows[0]
        units = {
            heading: unit
            for heading in self._columns
            if (cell := first.cells[heading]) != heading and (unit := cell.strip(_UNIT_WRAPPING))
        }
        holds_units = any(self._columns[heading].path == ("vertex_unit",) for heading in units)
        if holds_units or not units or not all(map(_is_plain_unit, units.values())):
            return self.table.rows
        for heading, unit in units.items():
            column = self._columns[heading]
            if column.unit not in (None, unit):
                raise InputError(
                    f"column {heading!r}: row {first.number} gives another unit, {unit}"
                )
            self._columns[heading] = replace(column, unit=unit)
        return self.table.rows[1:]

    def _sorted_out(self, given: Sequence[Row]) -> tuple[list[Row], list[str]]:
        """The rows that are designs, and a warning for each of the others."""
        designs, left_out = [], []
        for row in given:
            filled = [*filter(None, row.cells.values()), *(cell for _, cell in row.stray)]
            if filled and any(map(rows.is_total, [filled[0], *self._names(row)])):
                reason = "a total"
            elif filled and rows.is_footnote(filled):
                reason = "a note"
            elif row.stray and not any(row.cells.values()):
                reason = "under no heading"
            else:
                designs.append(row)
                continue
            left_out.append(f"row {row.number} is {reason} and is left out: {rows.quoted(filled)}")
        return designs, left_out

    def _names(self, row: Row) -> list[str]:
        """The row's first label, if the table has any."""
        return [cell for heading, cell in row.cells.items() if heading not in self._columns][:1]

    def _unused_above(self) -> list[str]:
        """A title is passed over, but anything like a row of a table is named."""
        return [
            f"row {number} stands above the header and is left out: {rows.quoted(cells)}"
            for number, cells in self.table.above
            if any(cells[1:]) and any(map(_FIGURE.fullmatch, cells))
        ]

    def _doubts(self, row: Row) -> list[str]:
        """Why a row that is solved may not be the design that it seems to be."""
        found = [f"{stray[0].upper()}{stray[1:]}."] if (stray := _strays(row)) else []
        given = [heading for heading in self._columns if row.cells[heading]]
        if not given:
            return [*found, "The row sets no key, so it is the case as it stands."]
        is_total = any(map(rows.mentions_total, self._names(row)))
        if row is self._designs[-1] and not any(self._names(row)):
            above = self._designs[:-1]
            # 10, 20, 30 is a series, unless the rows above have names and this one has none.
            if len(above) > 2 or (above and all(any(self._names(each)) for each in above)):
                is_total = any(
                    rows.is_sum(row.cells[heading], (each.cells[heading] for each in above))
                    for heading in given
                )
        return found + ["The row looks like a total, but is solved as a design."] * is_total

    def _outcome(self, row: Row) -> Outcome:
        if row.fault:
            return Outcome(row, error=row.fault)
        data = self._data
        try:
            for heading, column in self._columns.items():
                if text := row.cells[heading]:
                    cell = column.value(text, self._decimal_comma, self.table.semicolons)
                    with naming(heading):
                        data = replaced(data, column.path, cell)
            solution = solve(build_case(data, self._folder, self._imperial))
            summary = solution.summary()
        except SpanbookError as error:
            return Outcome(row, error=str(error).replace("\n  ", "; "))
        for name in ("kind", "warnings", *LIMITS):
            del summary[name]
        warnings = (*self._doubts(row), *solution.warnings)
        limits = {name: " ".join(getattr(solution, name)) for name in LIMITS}
        return Outcome(row, dict(flattened(summary)), warnings, limits=limits)


def _is_plain_unit(cell: str) -> bool:
    # `1000 kN` could be a scaled unit, but is far likelier to be a value.
    return not re.match(r"(?!1/\D|10[⁰-⁹²³])[\d.,+]", cell) and is_unit(cell)


def _strays(row: Row) -> str:
    """A warning about a row's cells that have no heading, or nothing."""
    cells = (f"{cell_name(row.number, at)} ({rows.quoted([cell])})" for at, cell in row.stray[:5])
    listed = ", ".join(cells)
    return listed and f"the cell {listed} has no heading and is not used"
