import csv
import io

import pytest

from spanbook.cases.tables import csv_text, read_table, split_unit
from spanbook.cases.text import decode, read_text
from spanbook.errors import InputError

CLEAN = "name,id\nZoë,007\nO'Neil,1e3\n"
ROWS = [{"name": "Zoë", "id": "007"}, {"name": "O'Neil", "id": "1e3"}]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, {"name", "id"}.__contains__, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(e)
            for e in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
        ),
        CLEAN.encode("cp1252"),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n,\n", ",,\n")),
        *(CLEAN.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ")),
        "Class of spring, room 4, east wing, second floor\n\n" + CLEAN.replace(",", ";"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN + "name,id\n\x1a",
    ],
)
def test_every_way_of_saving_gives_the_same_cells(read, content):
    assert [row.cells for row in read(content).rows] == ROWS


def test_rows_are_numbered_as_a_spreadsheet_shows_them(read):
    table = read('Title\n\nname,id\n"two\nlines",1\n\nb,2,3\n')
    assert [(row.number, bool(row.fault)) for row in table.rows] == [(4, False), (6, True)]


def test_one_column_may_hold_decimal_commas(read):
    table = read("id\n2,5\n")
    assert table.rows[0].cells == {"id": "2,5"} and table.decimal_comma


def test_a_guessed_code_page_is_announced_and_can_be_overruled(read):
    russian = read("name,id\nИванов,1\n".encode("cp1251"))
    assert russian.rows[0].cells["name"] == "Иванов" and "1251" in russian.warnings[0]
    polish = read("name,id\nWałęsa,1\n".encode("cp1250"), encoding="cp1250")
    assert polish.rows[0].cells["name"] == "Wałęsa" and not polish.warnings


@pytest.mark.parametrize(
    "content, cause",
    [
        ("\n \n", "empty"),
        ("name,name\n", "twice"),
        ('name,id\n"a,1\nb,2\n', "row 2 opens a quote"),
        (b"PK\x03\x04....", "workbook"),
        (CLEAN + "\0", "not a text file"),
        (b"\xff\xfea", "not valid utf-16"),
    ],
)
def test_unusable_files(read, content, cause):
    with pytest.raises(InputError, match=f"table.csv: .*{cause}"):
        read(content)


def test_missing_and_oversized_files_and_unknown_encodings(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        read_text(tmp_path / "absent")
    (tmp_path / "big").write_text("x" * 11)
    with pytest.raises(InputError, match="limit"):
        read_text(tmp_path / "big", most_bytes=10)
    with pytest.raises(InputError, match="not the name of an encoding"):
        decode(b"a", "klingon")


@pytest.mark.parametrize("heading", ["q (kN/m)", "q[kN/m]", "q, kN/m", " q ( kN/m ) "])
def test_a_unit_in_a_heading(heading):
    assert split_unit(heading) == ("q", "kN/m")


def test_text_cannot_become_a_formula_and_numbers_stay_numbers():
    text = csv_text(["=a"], [["=1+1", " @x", "-2+3", "+a", "-2.5", -2.5, None, "a=b"]])
    assert list(csv.reader(io.StringIO(text))) == [
        ["'=a"],
        ["'=1+1", "' @x", "'-2+3", "'+a", "-2.5", "-2.5", "", "a=b"],
    ]
