"""Tables in .xlsx workbooks."""

import datetime
import zipfile

import openpyxl
import pytest

from spanbook.cases import tables
from spanbook.errors import InputError


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in (["Class of spring"], [], ["name", "id"]):
        book.active.append(row)
    return book


@pytest.fixture
def read(tmp_path, book):
    def read(old=b"", new=b"", **options):
        book.save(tmp_path / "saved")
        path = tmp_path / "table.csv"  # The content counts, and not the name.
        with zipfile.ZipFile(tmp_path / "saved") as saved, zipfile.ZipFile(path, "w") as edited:
            for name in saved.namelist():
                edited.writestr(name, saved.read(name).replace(old, new))
        return tables.read_table(path, {"name", "id"}.__contains__, **options)

    return read


def test_cells_become_the_text_that_was_meant(book, read):
    values = 41001.0, 202400123456789, 0.1 + 0.2, 1.125, True, datetime.time(6, 12), " 007 ", 42
    for value in values:
        book.active.append(["Zoë", value])
    book.active["B11"].number_format = "00000"
    table = read()
    texts = ["41001", "202400123456789", "0.3", "1.1250", "true", "6:12", "007", "00042"]
    assert [row.cells["id"] for row in table.rows] == texts
    assert table.rows[0].number == 4 and not table.warnings


def test_a_merged_cell_belongs_to_each_of_its_rows(book, read):
    for row in (["a", 1], ["b"], ["c"]):
        book.active.append(row)
    book.active.merge_cells("B4:B5")
    assert [row.cells["id"] for row in read().rows] == ["1", "1", ""]


def test_a_formula_gives_its_stored_result_and_is_never_an_empty_cell(book, read):
    book.active.append(["a", "=1+1"])
    with pytest.raises(InputError, match="cell B4 has no stored result"):
        read()
    assert read(b"</f>", b"</f><v>2</v>").rows[0].cells["id"] == "2"


def test_the_worksheet_with_the_header_is_found_and_another_can_be_named(book, read):
    book.active.append(["a", 1])
    notes = book.create_sheet("Notes", 0)
    notes.append(["name", "of", "the", "course"])
    assert "'Sheet' was read, and not 'Notes'" in read().warnings[0]
    assert read(sheet="notes").header == ("name", "of", "the", "course")
    with pytest.raises(InputError, match="no worksheet 'x'; choose from 'Notes', 'Sheet'"):
        read(sheet="x")


def test_a_wrongly_stated_size_loses_no_row(book, read):
    book.active.append(["a", 1, "beside"])
    (row,) = read(b'ref="A1:C4"', b'ref="A1:A1"').rows
    assert (row.cells, row.stray) == ({"name": "a", "id": "1"}, ((2, "beside"),))


def test_damaged_and_overlong_workbooks_are_refused(book, read, monkeypatch):
    for number in range(40):
        book.active.append(["a", number])
    with pytest.raises(InputError, match="table.csv: this is not a readable .xlsx"):
        read(b"</sheetData>", b"")
    monkeypatch.setattr(tables, "MOST_ROWS", 5)
    with pytest.raises(InputError, match="more rows than the limit"):
        read()
