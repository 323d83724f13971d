"""Tables as spreadsheets save them, and CSV that a spreadsheet can open safely. Cells stay text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from spanbook.cases.text import decode, narrowed, read_bytes
from spanbook.cases.workbooks import Record, is_workbook, worksheets
from spanbook.errors import InputError

MOST_ROWS = 100_000
_MOST_CELLS = 10_000_000
_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 30
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?(?:[\d.]+,(\d{1,2}|\d{4,})|0,\d{3})(?![\d,.])")

IsColumn = Callable[[str], bool]


@dataclass(frozen=True)
class Row:
    """Trimmed cells by column, with the row's number as a spreadsheet shows it.

    `fault` says why the cells cannot be trusted, if the row does not fit the header. `stray` holds
    the cells under an empty heading, by their place from 0.
    """

    number: int
    cells: dict[str, str]
    fault: str | None = None
    stray: tuple[tuple[int, str], ...] = ()


@dataclass(frozen=True)
class Grid:
    """The filled rows of a file, split at the likeliest header. A workbook has no `delimiter`."""

    above: list[Record]
    header: Record
    below: list[Record]
    delimiter: str | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """The rows under a header, without the empty ones. `above` holds what stood over it."""

    header: tuple[str, ...]
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()
    above: tuple[Record, ...] = ()
    semicolons: bool = False

    @property
    def decimal_comma(self) -> bool:
        """Whether some cell has a decimal comma, which makes `1.250` ambiguous."""
        return has_decimal_comma(cell for row in self.rows for cell in row.cells.values())


def has_decimal_comma(cells: Iterable[str]) -> bool:
    """Whether some cell starts with a number whose comma cannot mark thousands."""
    return any(map(_DECIMAL_COMMA.match, cells))


def read_table(
    path: Path, is_column: IsColumn, encoding: str | None = None, sheet: str | None = None
) -> Table:
    """Read a workbook, or a table with any usual delimiter, below any title."""
    grid = read_grid(path, is_column, encoding, sheet)
    names = grid.header[1]
    header = tuple(filter(None, names))
    if repeated := [name for name, times in Counter(header).items() if times > 1]:
        raise InputError(f"{path}: the column {repeated[0]!r} appears twice")
    rows = tuple(
        _row(record, names, grid.delimiter)
        for record in grid.below
        if tuple(filter(None, record[1])) != header
    )
    semicolons = grid.delimiter == ";" and len(names) > 1
    return Table(header, rows, grid.warnings, tuple(grid.above), semicolons)


def read_grid(
    path: Path, is_column: IsColumn, encoding: str | None = None, sheet: str | None = None
) -> Grid:
    """Read the cells of a table, whatever its header is like.

    The header is the early row with the most cells that `is_column` recognises, which also chooses
    the delimiter or the worksheet. If there is none, it is the first of the widest rows, so that
    the caller can say what is wrong with it.
    """
    data = read_bytes(path)
    try:
        if is_workbook(data):
            return _from_workbook(path, data, is_column, sheet)
        if sheet is not None:
            raise InputError(f"this is not a workbook, so it has no worksheet {sheet!r}")
        return _from_text(path, data, is_column, encoding)
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None


def cell_name(row: int, place: int) -> str:
    """The address that a spreadsheet gives a cell, such as `C2`. Places count from 0."""
    letters = ""
    while place >= 0:
        letters, place = chr(ord("A") + place % 26) + letters, place // 26 - 1
    return f"{letters}{row}"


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


def _from_workbook(path: Path, data: bytes, is_column: IsColumn, sheet: str | None) -> Grid:
    sheets = worksheets(data, MOST_ROWS, sheet)
    title, header = _likeliest_header(sheets, is_column)
    unread = ", ".join(repr(name) for name, records in sheets.items() if records and name != title)
    doubt = f"{path.name}: the worksheet {title!r} was read, and not {unread}"
    return _grid(sheets[title], header, None, (doubt,) if unread else ())


def _from_text(path: Path, data: bytes, is_column: IsColumn, encoding: str | None) -> Grid:
    text, guess = decode(data, encoding)
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    readings = {mark: _records(text, mark) for mark in (declared[1] if declared else _DELIMITERS)}
    delimiter, header = _likeliest_header(readings, is_column)
    if len(header[1]) == 1 and not declared:
        delimiter = ";"  # One column needs no delimiter, so a comma in it is a decimal comma.
    # An open quote would swallow every later row, and with them a line added at the end.
    *records, (number, last) = _limited(_records(f"{text}\nend", delimiter))
    if last != ["end"]:
        raise InputError(f"row {number} opens a quote that is never closed")
    doubt = f"{path} is not Unicode and was read as {guess}; if letters look wrong, save as UTF-8"
    return _grid(records, header, delimiter, (doubt,) if guess else ())


def _records(text: str, delimiter: str) -> Iterator[Record]:
    # Lines are cut as they are needed, so that a huge file can be refused after the first of them.
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    for number, record in enumerate(
        csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    ):
        if any(record) and any(cells := [cell.strip().strip("\u200b\ufeff") for cell in record]):
            yield number, cells


def _limited(records: Iterator[Record]) -> list[Record]:
    most = MOST_ROWS + _HEADER_WITHIN + 1
    if len(kept := list(islice(records, most + 1))) > most:
        raise InputError(f"there are more rows than the limit of {MOST_ROWS}")
    return kept


def _likeliest_header(
    readings: Mapping[str, Iterable[Record]], is_column: IsColumn
) -> tuple[str, Record]:
    def likeness(candidate: tuple[str, Record]) -> tuple[int, int, int]:
        number, cells = candidate[1]
        filled = list(filter(None, cells))
        return sum(map(is_column, filled)), len(filled), -number

    early = [(key, row) for key, rows in readings.items() for row in islice(rows, _HEADER_WITHIN)]
    if not early:
        raise InputError("the file is empty")
    return max(early, key=likeness)


def _grid(
    records: list[Record], header: Record, delimiter: str | None, warnings: tuple[str, ...]
) -> Grid:
    above = [record for record in records if record[0] < header[0]]
    below = [record for record in records if record[0] > header[0]]
    if len(below) > MOST_ROWS:
        raise InputError(f"there are more rows than the limit of {MOST_ROWS}")
    if len(below) * sum(map(bool, header[1])) > _MOST_CELLS:
        raise InputError(f"there are more cells than the limit of {_MOST_CELLS}")
    return Grid(above, header, below, delimiter, warnings)


def _row(record: Record, names: list[str], delimiter: str | None) -> Row:
    number, cells = record
    named = {name: cells[at] if at < len(cells) else "" for at, name in enumerate(names) if name}
    if delimiter and any(cells[len(names) :]):
        fault = (
            f"it has {len(cells)} cells where the header has {len(names)}; "
            "put quotes round a cell that holds the delimiter"
        )
        return Row(number, named, fault)
    stray = [(at, cell) for at, cell in enumerate(cells) if cell and not any(names[at : at + 1])]
    return Row(number, named, stray=tuple(stray))
