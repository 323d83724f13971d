"""CSV as spreadsheets save it, and CSV that a spreadsheet can open safely. Cells stay text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from spanbook.cases.text import narrowed, read_text
from spanbook.errors import InputError

_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 30
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Row:
    """Trimmed cells by column, with the row's number as a spreadsheet shows it.

    `fault` says why the cells cannot be trusted, if the row does not fit the header.
    """

    number: int
    cells: dict[str, str]
    fault: str | None = None


@dataclass(frozen=True)
class Table:
    """The rows under a header, without the empty ones."""

    header: tuple[str, ...]
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()

    @property
    def decimal_comma(self) -> bool:
        """Whether some cell has a decimal comma, which makes `1.250` ambiguous."""
        pattern = re.compile(r"[+-]?[\d.]+,(\d{1,2}|\d{4,})(?![\d,.])")
        return any(pattern.match(cell) for row in self.rows for cell in row.cells.values())


def read_table(path: Path, is_column: Callable[[str], bool], encoding: str | None = None) -> Table:
    """Read a table with any usual delimiter, below any title.

    The header is the early row with the most cells that `is_column` recognises. If there is
    none, it is the first of the widest rows, so that the caller can say what is wrong with it.
    """
    text, guess = read_text(path, encoding)
    try:
        header, rows = _parse(text, is_column)
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None
    doubt = f"{path} is not Unicode and was read as {guess}; if letters look wrong, save as UTF-8"
    return Table(header, rows, (doubt,) if guess else ())


def split_unit(heading: str) -> tuple[str, str | None]:
    """Split `span (m)`, `span [m]` or `span, m` into a name and a unit."""
    found = re.fullmatch(
        r"([^(\[,]+)(?:\((.*)\)|\[(.*)\]|,(.*))", narrowed(heading).strip(), re.DOTALL
    )
    if not found:
        return heading.strip(), None
    unit = "".join(filter(None, found.groups()[1:])).strip()
    return found[1].strip(), None if unit in ("", "-", "–") else unit


def csv_text(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no text can run as a formula. None is an empty cell.

    Write it with the encoding `utf-8-sig`, or Excel misreads letters outside ASCII.
    """
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in (header, *rows))
    return text.getvalue()


def _inert(cell: object) -> object:
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    risky = cell.startswith(("\t", "\r")) or narrowed(cell).lstrip().startswith(tuple("=+-@"))
    return f"'{cell}" if risky else cell


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for number, record in enumerate(reader, 1):
        cells = [cell.strip().strip("\u200b\ufeff") for cell in record]
        if any(cells):
            yield number, cells


def _parse(text: str, is_column: Callable[[str], bool]) -> tuple[tuple[str, ...], tuple[Row, ...]]:
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    candidates = [
        (delimiter, number, cells)
        for delimiter in (declared[1] if declared else _DELIMITERS)
        for number, cells in islice(_records(text, delimiter), _HEADER_WITHIN)
    ]
    if not candidates:
        raise InputError("the file is empty")

    def likeness(candidate: tuple[str, int, list[str]]) -> tuple[int, int, int]:
        _, number, cells = candidate
        filled = list(filter(None, cells))
        return sum(map(is_column, filled)), len(filled), -number

    delimiter, start, names = max(candidates, key=likeness)
    if len(names) == 1 and not declared:
        delimiter = ";"  # One column needs no delimiter, so a comma in it is a decimal comma.
    _require_closed_quotes(text, delimiter)
    header = tuple(filter(None, names))
    if repeated := [name for name, times in Counter(header).items() if times > 1]:
        raise InputError(f"the column {repeated[0]!r} appears twice")
    records = ((number, cells) for number, cells in _records(text, delimiter) if number > start)
    return header, tuple(_row(n, names, cells) for n, cells in records if cells != names)


def _require_closed_quotes(text: str, delimiter: str) -> None:
    # An open quote would swallow every later row, and with them a line added at the end.
    *_, (number, cells) = _records(f"{text}\nend", delimiter)
    if cells != ["end"]:
        raise InputError(f"row {number} opens a quote that is never closed")


def _row(number: int, names: list[str], cells: list[str]) -> Row:
    padded = cells + [""] * (len(names) - len(cells))
    named = {name: cell for name, cell in zip(names, padded, strict=False) if name}
    fault = None
    if any(cells[len(names) :]):
        fault = (
            f"it has {len(cells)} cells where the header has {len(names)}; "
            "put quotes round a cell that holds the delimiter"
        )
    return Row(number, named, fault)
