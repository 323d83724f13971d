"""Solving a case once for each row of a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spanbook.cases.case import build_case, check_keys, naming, read_toml, split_case
from spanbook.cases.columns import Column, replaced, resolve
from spanbook.cases.kinds import Progress
from spanbook.cases.schema import Context, plain_name
from spanbook.cases.solution import LIMITS, solve
from spanbook.cases.tables import Row, csv_text, read_table
from spanbook.errors import InputError, SpanbookError

MOST_ROWS = 100_000


@dataclass(frozen=True)
class Outcome:
    """One row's results by column, or why it has none."""

    row: Row
    results: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    error: str | None = None
    limits: dict[str, str] = field(default_factory=dict)


class Sweep:
    """A case and its variants. A fault that would spoil every row is refused at once."""

    def __init__(self, case: Path, variants: Path, *, encoding: str | None = None) -> None:
        self._folder, self._data = case.parent, read_toml(case)
        with naming(case):
            kind, _, given = split_case(self._data)
        self._schema = kind.schema
        self.table = read_table(variants, self._is_column, encoding)
        self._decimal_comma = self.table.decimal_comma
        with naming(variants):
            self._columns = self._resolved()
            if not self.table.rows:
                raise InputError("there are no rows under the header")
            if len(self.table.rows) > MOST_ROWS:
                raise InputError(f"there are more rows than the limit of {MOST_ROWS}")
        with naming(case):
            swept = {column.path[0] for column in self._columns.values()}
            check_keys(kind, given, Context(self._folder), excused=swept)

    def run(self, progress: Progress) -> list[Outcome]:
        """Solve every row."""
        outcomes = []
        for row in self.table.rows:
            outcomes.append(self._outcome(row))
            progress(len(outcomes), len(self.table.rows))
        return outcomes

    def as_csv(self, outcomes: Sequence[Outcome]) -> str:
        """Each row's number and cells, then its results in SI units, limits, warnings and error."""
        given = self.table.header
        names = list(dict.fromkeys(name for outcome in outcomes for name in outcome.results))
        taken = {*map(plain_name, given), "row", "error"}
        headings = [f"result.{name}" if plain_name(name) in taken else name for name in names]
        rows = (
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
        return csv_text(["row", *given, *headings, *LIMITS, "warnings", "error"], rows)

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

    def _outcome(self, row: Row) -> Outcome:
        if row.fault:
            return Outcome(row, error=row.fault)
        data = self._data
        try:
            for heading, column in self._columns.items():
                if text := row.cells[heading]:
                    cell = column.value(text, self._decimal_comma)
                    with naming(heading):
                        data = replaced(data, column.path, cell)
            summary = solve(build_case(data, self._folder)).summary()
        except SpanbookError as error:
            return Outcome(row, error=str(error).replace("\n  ", "; "))
        del summary["kind"]
        warnings = tuple(summary.pop("warnings"))
        limits = {name: " ".join(summary.pop(name)) for name in LIMITS}
        return Outcome(row, dict(flattened(summary)), warnings, limits=limits)


def flattened(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Every single value within tables and lists, by a dotted name that counts from 1."""
    if not isinstance(value, dict | list):
        yield name, value
        return
    for step, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
        yield from flattened(item, f"{name}.{step}" if name else str(step))
