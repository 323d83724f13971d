import pytest

from spanbook.classroom.roster import file_stem, read_roster
from spanbook.errors import InputError


def students(tmp_path, text, saved_as="utf-8", **options):
    (tmp_path / "roster.csv").write_bytes(text.encode(saved_as))
    return [(e.id, e.name) for e in read_roster(tmp_path / "roster.csv", **options).entries]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,name\n007,Zoë Müller\n7,Bo\n", "utf-8"),
        ("Statics, autumn\r\n\r\nSTUDENT ID;Name\r\n007;Zoë Müller\r\n;\r\n7;Bo\r\n", "cp1252"),
        ("Full name\tstudent_number\nZoe\u0308  Müller\t007\n\nBo\t7", "utf-16"),
        ('Name,Vorname,Matrikelnummer\nMüller,Zoë,="007"\nBo,,="7"\n', "utf-8-sig"),
        ('"First name","Last name","ID number",Email\nZoë,Müller,007,z@x\nBo,,7,b@x\n', "utf-8"),
        ("First name,Surname,ID number,Username\nZoë,Müller,,007\nBo,,,7\n", "utf-8"),
        (
            "Student,ID,SIS User ID,Quiz\n  Points Possible,,,9\nZoë Müller,007,a,\nBo,7,,\n",
            "utf-8",
        ),
    ],
)
def test_exports_give_the_same_class(tmp_path, text, encoding):
    assert students(tmp_path, text, encoding) == [("007", "Zoë Müller"), ("7", "Bo")]


def test_a_ruled_line_is_skipped_and_a_footer_is_pointed_out(tmp_path):
    (tmp_path / "roster.csv").write_text("id,name\n1,Al\n---\nPrinted on Monday\n")
    roster = read_roster(tmp_path / "roster.csv")
    assert len(roster.entries) == 2
    assert roster.warnings == ("'Printed on Monday' has no name, but is taken for a student",)


def test_the_column_and_the_encoding_can_be_named(tmp_path):
    found = students(tmp_path, "Kod;Name\n01;Łucja\n", "cp1250", id_column="kod", encoding="cp1250")
    assert found == [("01", "Łucja")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,name\n1,Al\n2,Bo\n1,Cy\n", r"duplicate id '1' in row 2 \(Al\) and row 4 \(Cy\)"),
        ("id,name\nab1,Al\nAB1,Bo\n", "duplicate id 'AB1'"),
        ("id,name\n1,Al\n,Bo\n", r"row 3 \(Bo\) has no 'id'"),
        ("id,name\n1.23457E+11,Al\n", "a spreadsheet has rounded"),
        ("id,name\n1,Smith, Al\n", "row 2: it has 3 cells"),
        ("name,mark\nAl,3\n", "--id-column"),
        ("id,name\n", "no students"),
        ("", "empty"),
    ],
)
def test_bad_rosters_are_refused_with_the_cause(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        students(tmp_path, text)


def test_file_names_are_safe_and_distinct():
    ids = [
        "../a",
        "..\\a",
        "/a",
        "a",
        "a.",
        "C:a",
        "CON",
        "nul.x",
        ".",
        "-rf",
        "李",
        "王",
        "x" * 200,
    ]
    stems = [file_stem(student_id) for student_id in ids]
    assert len(set(stems)) == len(ids)
    for stem in stems:
        assert stem.replace("-", "").isalnum() and stem.isascii() and stem[0] != "-"
        assert len(stem) <= 60 and stem.lower() not in ("con", "nul")
    assert file_stem("007") == "007"
