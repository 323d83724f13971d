"""The cells of an Excel workbook (.xlsx), as text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from spanbook.errors import InputError

# A row's number as a spreadsheet shows it, and its cells up to the last that is filled.
Record = tuple[int, list[str]]

_MOST_UNPACKED = 100_000_000
_ROWS_OF_HEADING = 30
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# A row with a value in its first few cells, since formatting alone makes empty rows.
_FILLED_ROW = re.compile(rb"<row [^>]*>(?:<c [^>]*>){1,9}<(?:v|is)>")


def is_workbook(data: bytes) -> bool:
    """Whether a file is packed as a workbook is, whatever its name."""
    return data.startswith(b"PK\x03\x04")


def worksheets(data: bytes, most_rows: int, only: str | None = None) -> dict[str, list[Record]]:
    """The filled rows of each visible worksheet, or of the one that is named."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED:
                raise InputError(
                    f"it unpacks to more than the limit of {_MOST_UNPACKED / 1e6:g} MB"
                )
        with warnings.catch_warnings(action="ignore"):  # About styles and other things unread.
            sheets = _chosen(_opened(data, values=True).worksheets, only)
            return {sheet.title: list(_records(sheet, data, most_rows)) for sheet in sheets}
    except InputError:
        raise
    except ImportError:
        raise InputError("reading a workbook needs the package openpyxl; install it") from None
    except Exception:  # A damaged file can fail anywhere in the zip, XML and workbook readers.
        raise InputError("this is not a readable .xlsx workbook; save it as .xlsx or CSV") from None


def _opened(data: bytes, *, values: bool) -> Any:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state a size that would cut the table short.
    return book


def _chosen(sheets: list[Any], only: str | None) -> list[Any]:
    if only is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if named := [sheet for sheet in sheets if sheet.title.casefold() == only.casefold()]:
        return named
    titles = ", ".join(repr(sheet.title) for sheet in sheets)
    raise InputError(f"there is no worksheet {only!r}; choose from {titles}")


def _records(sheet: Any, data: bytes, most_rows: int) -> Iterator[Record]:
    from openpyxl.utils import range_boundaries

    # A streamed worksheet does not tell its size or its merged cells, so its source is searched.
    with sheet._get_source() as source:
        xml = source.read()
    most = most_rows + _ROWS_OF_HEADING
    if xml.count(b"<row ") > most and len(_FILLED_ROW.findall(xml)) > most:
        raise InputError(f"there are more rows than the limit of {most_rows}")
    merged: dict[int, list[tuple[int, int]]] = {}
    for block in _MERGED.findall(xml):
        left, top, _, bottom = range_boundaries(block.decode())
        merged.setdefault(top, []).append((left - 1, bottom))
    formulas = _formulas(data, sheet.title) if re.search(rb"<(\w+:)?f[ >]", xml) else {}
    running: dict[int, tuple[str, int]] = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        filled = {
            place: text
            for place, cell in enumerate(row)
            if (text := _text(cell, formulas.get((number, place))))
        }
        if not filled:
            continue
        # A cell that is merged down several rows belongs to each of them.
        filled |= {place: text for place, (text, last) in running.items() if number <= last}
        running |= {place: (filled.get(place, ""), last) for place, last in merged.get(number, ())}
        yield number, [filled.get(place, "") for place in range(max(filled) + 1)]


def _formulas(data: bytes, title: str) -> dict[tuple[int, int], str]:
    """The address of each formula, by row and place in the row."""
    rows = _opened(data, values=False)[title].iter_rows()
    cells = (cell for row in rows for cell in row if cell.data_type == "f")
    return {(cell.row, cell.column - 1): cell.coordinate for cell in cells}


def _text(cell: Any, formula_at: str | None) -> str:
    value = cell.value
    if value is None:
        if formula_at and cell.data_type == "n":
            raise InputError(
                f"the formula in cell {formula_at} has no stored result; "
                "open the workbook in a spreadsheet program and save it"
            )
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
    if isinstance(value, datetime.time):
        return f"{value.hour}:{value.minute:02}"  # What a spreadsheet makes of the pitch 6:12.
    return str(value).strip().strip("\u200b\ufeff")


def _number(value: float, style: str) -> str:
    if value == int(value) and abs(value) < 1e21:
        return str(int(value)).zfill(len(style) if re.fullmatch("0+", style) else 0)
    text = f"{value:.15g}"
    # A fourth decimal shows that the point does not mark thousands.
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
