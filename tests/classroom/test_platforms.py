"""The round trip with each platform, on files in the shape of its exports and downloads."""

import io
import json
import os
import zipfile

import openpyxl
import pytest

from spanbook.classroom import archives
from spanbook.classroom.grading import Changes, grade
from spanbook.classroom.issuing import assign
from spanbook.classroom.senders import _date
from spanbook.errors import InputError
from tests.classroom.course import TEMPLATE, cell, hand_in, issue, read, solved, upload

pytestmark = pytest.mark.usefixtures("trusted_template", "no_kernel")

ROSTERS = {
    "canvas": "Student,ID,SIS User ID,SIS Login ID,Section,Week 5 (881),Current Score\n"
    ",,,,,Manual Posting,\n    Points Possible,,,,,7.00,(read only)\n"
    '"Okafor, Ada",41001,001,aokafor,A,,\n"Müller, Björn",41002,002,b_muller,A,,\n',
    "moodle": "Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade),"
    "Feedback comments\nParticipant 5501,Ada Okafor,ada@example.edu,,7.00,-,\n"
    "Participant 5502,Björn Müller,bm@example.edu,,7.00,-,\n",
    "blackboard": "Last Name\tFirst Name\tUsername\tStudent ID\tAvailability\t"
    "Total [Total Pts: up to 7 Score] |70\tWeek 5 [Total Pts: 7 Score] |77\n"
    "Okafor\tAda\taokafor\t001\tYes\t\t\nMüller\tBjörn\tb_muller\t002\tYes\t\t\n",
    "brightspace": "OrgDefinedId,Username,Last Name,First Name,Email,"
    "Week 5 Points Grade <Numeric MaxPoints:7>,End-of-Line Indicator\n"
    "#001,#aokafor,Okafor,Ada,ada@example.edu,,#\n#002,#b_muller,Müller,Björn,bm@example.edu,,#\n",
}
# Ada's draft, Ada's final work, Björn's file and the platform's own paperwork.
DOWNLOADS = {
    "canvas": (
        "okaforada_41001_9999_work.ipynb",
        "okaforada_LATE_41001_10000_work-1.ipynb",
        "mllerbjrn_41002_9000_41001.ipynb",
        "okaforada_41001_text.html",
    ),
    "moodle": (
        "Ada Okafor_5501_assignsubmission_file/work (9).ipynb",
        "Ada Okafor_5501_assignsubmission_file/work (10).ipynb",
        "Participant_5502_assignsubmission_file_/Ada Okafor.ipynb",
        "Ada Okafor_5501_assignsubmission_onlinetext/onlinetext.html",
    ),
    "blackboard": (
        "Week_5_aokafor_attempt_2026-10-09-10-52-33_z.ipynb",
        "Week_5_aokafor_attempt_2026-10-12-22-48-19_a.ipynb",
        "Week_5_b_muller_attempt_2026-10-12-22-48-19_001.ipynb",
        "Week_5_aokafor_attempt_2026-10-12-22-48-19.txt",
    ),
    "brightspace": (
        "312-88 - Ada Okafor - Oct 9, 2026 1129 PM/work.ipynb",
        "312-88 - Ada Okafor - Oct 12, 2026 914 AM/work.ipynb",
        "313-88 - Björn Müller - Oct 12, 2026 914 AM - work.ipynb",
        "index.html",
    ),
}
UPLOADS = {
    "canvas": "Student,ID,SIS User ID,SIS Login ID,Section,Week 5 (881)\nPoints Possible,,,,,7\n"
    '"Okafor, Ada",41001,001,aokafor,A,7\n"Müller, Björn",41002,002,b_muller,A,\n',
    "moodle": "Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade)\n"
    "Participant 5501,Ada Okafor,ada@example.edu,7,7.00,-\n"
    "Participant 5502,Björn Müller,bm@example.edu,,7.00,-\n",
    "blackboard": '"Last Name","First Name","Username","Student ID",'
    '"Week 5 [Total Pts: 7 Score] |77"\n'
    '"Okafor","Ada","aokafor","001","7"\n"Müller","Björn","b_muller","002",""\n',
    "brightspace": "OrgDefinedId,Username,Week 5 Points Grade <Numeric MaxPoints:7>,"
    "End-of-Line Indicator\n#001,#aokafor,7,#\n#002,#b_muller,,#\n",
}
PARCELS = {
    "canvas": ["okaforada_LATE_41001_10000_work-1.ipynb"],
    "moodle": ["Ada Okafor_5501_assignsubmission_file_/feedback.html"],
    "brightspace": ["312-88 - Ada Okafor - Oct 12, 2026 914 AM/feedback.html"],
}


def issued(tmp_path, text, **options):
    (tmp_path / "roster.csv").write_text(text, encoding="utf-16" if "\t" in text else "utf-8")
    made = assign(tmp_path / "roster.csv", TEMPLATE, tmp_path / "course", secret="s", **options)
    return tmp_path / "course", made


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, json.dumps(content) if isinstance(content, dict) else content)
    return packed.getvalue()


def draft_of(root, stem):
    draft = solved(root, stem)
    cell(draft, "face-answer")["source"] = "face = 'bottom'"
    return draft


@pytest.mark.parametrize("platform", ROSTERS)
def test_the_round_trip(tmp_path, platform):
    root, made = issued(tmp_path, ROSTERS[platform])
    ada, bjorn = made.course.students
    final = solved(root, ada.file)
    contents = (draft_of(root, ada.file), final, final, "Name: Ada Okafor")
    download = zipped(dict(zip(DOWNLOADS[platform], contents, strict=True)))
    (root / "returned" / "download.zip").write_bytes(download)
    grades = grade(root)
    assert grades.unclaimed == []
    assert f"issued to {ada.id}" in grades.rows[bjorn.id]["held because"]
    assert (root / "upload.csv").read_text(encoding="utf-8") == UPLOADS[platform]
    if platform in PARCELS:
        with zipfile.ZipFile(root / "feedback.zip") as archive:
            assert archive.namelist() == PARCELS[platform]
            assert b"7 out of 7" in archive.read(PARCELS[platform][0])
    else:
        assert not (root / "feedback.zip").exists()
    if platform != "canvas":
        lines = (root / "hand-out" / "codes-upload.csv").read_text(encoding="utf-8").splitlines()
        assert "Week 5" not in lines[0] and all("Your code" in line for line in lines[1:])


def test_a_lent_copy_earns_its_owner_nothing(tmp_path):
    root, _ = issued(tmp_path, ROSTERS["canvas"])
    hand_in(root, DOWNLOADS["canvas"][2], solved(root, "41001"))
    assert [row["status"] for row in grade(root).rows.values()] == ["missing", "foreign"]
    assert upload(root) == {"Points Possible": "7", "Okafor, Ada": "", "Müller, Björn": ""}


def test_a_file_from_an_unknown_account_is_held(tmp_path):
    root, _ = issued(tmp_path, ROSTERS["canvas"])
    hand_in(root, "poebo_55555_9000_41001.ipynb", solved(root, "41001"))
    assert "not theirs" in grade(root).rows["41001"]["held because"]


@pytest.mark.parametrize(
    "roster", [[("41001", "Ada O"), ("41002", "B M")], [("1", "Ada O"), ("2", "Björn Müller")]]
)
def test_a_plain_roster_still_knows_a_canvas_sender(tmp_path, roster):
    root = issue(tmp_path, roster)
    hand_in(root, "mllerbjrn_41002_900002_41001.ipynb", solved(root, roster[0][0]))
    assert [row["status"] for row in grade(root).rows.values()] == ["missing", "foreign"]


def test_a_roster_of_bare_ids_goes_by_the_stamps(tmp_path):
    root = issue(tmp_path, [("a1", ""), ("a2", "")])
    hand_in(root, DOWNLOADS["blackboard"][0], draft_of(root, "a1"))
    hand_in(root, DOWNLOADS["blackboard"][1], solved(root, "a1"))
    grade(root)
    assert upload(root) == {"a1": "7", "a2": "0"}
    hand_in(root, DOWNLOADS["blackboard"][2], solved(root, "a1"))
    assert "two accounts" in grade(root).rows["a1"]["held because"]


def test_namesakes_are_told_apart_by_their_stamps(tmp_path):
    root = issue(tmp_path, [("a1", "Li Ng"), ("a2", "Li Ng")])
    hand_in(root, "1-8 - Li Ng - Oct 9, 2026 914 AM/w.ipynb", draft_of(root, "a1"))
    second = hand_in(root, "2-8 - Li Ng - Oct 9, 2026 915 AM/w.ipynb", solved(root, "a2"))
    grade(root)
    assert upload(root) == {"a1": "6", "a2": "7"}
    second.write_text(json.dumps(solved(root, "a1")))
    assert "two accounts" in grade(root).rows["a1"]["held because"]


def test_a_column_is_not_guessed_and_marks_are_scaled_to_it(tmp_path):
    header = "Student,ID,Section,Week 4 (1),Week 5 (2)\nPoints Possible,,,7,100\n"
    root, made = issued(tmp_path, header + "Ada,41001,A,6,\n")
    assert "new Canvas column" in made.advice
    hand_in(root, "41001.ipynb", draft_of(root, "41001"))
    with pytest.raises(InputError, match=r"one of 'Week 4 \(1\)', 'Week 5"):
        grade(root, changes=Changes(grade_column="Week"))
    grade(root, changes=Changes(grade_column="week 5"))
    assert "scaled from 7 to its 100" in " ".join(grade(root).remarks)
    assert upload(root)["Ada"] == "85.71"


def test_a_lone_column_that_holds_marks_is_not_overwritten(tmp_path):
    _, made = issued(tmp_path, "Student,ID,Section,Week 4 (1)\nAda,41001,A,6\n")
    assert made.course.grade_column == ""


def test_canvas_gets_its_columns_in_its_own_order(tmp_path):
    root, _ = issued(
        tmp_path, "Section,W (1),SIS Login ID,ID,Student\n,9,,,Points Possible\nA,,al,5,Al\n"
    )
    grade(root)
    lines = (root / "upload.csv").read_text(encoding="utf-8").splitlines()
    assert lines == ["Student,ID,SIS Login ID,Section,W (1)", "Points Possible,,,,9", "Al,5,al,A,0"]


def test_a_workbook_is_a_roster(tmp_path):
    book = openpyxl.Workbook()
    for row in (("Student ID", "Name"), ("007", "Ada"), (41002, "Bo")):
        book.active.append(row)
    book.save(tmp_path / "roster.xlsx")
    course = assign(tmp_path / "roster.xlsx", TEMPLATE, tmp_path / "course").course
    assert [student.id for student in course.students] == ["007", "41002"]


def test_dates_sort_by_time():
    dates = [
        "Sept. 30, 2026 1159 PM",
        "Oct 9, 2026 1205 AM",
        "October 9, 2026 9_14 a.m.",
        "Oct 9, 2026 1201\u202fPM",
        "9 October 2026 1329",
        "Jan 1, 2027 100 AM",
    ]
    assert all(map(_date, dates)) and sorted(dates[::-1], key=_date) == dates


def test_file_times_decide_nothing_and_the_teacher_can_choose(tmp_path):
    root = issue(tmp_path, ["abc"])
    os.utime(hand_in(root, "draft.ipynb", draft_of(root, "abc")), (2e9, 2e9))
    hand_in(root, "final.ipynb", solved(root, "abc"))
    assert "nothing shows whether" in grade(root).rows["abc"]["held because"]
    (root / "chosen").mkdir()
    (root / "chosen" / "abc.ipynb").write_text(json.dumps(draft_of(root, "abc")))
    grade(root)
    assert upload(root) == {"abc": "6"}


def test_a_blank_resubmission_is_pointed_out(tmp_path):
    root, _ = issued(tmp_path, ROSTERS["canvas"])
    hand_in(root, DOWNLOADS["canvas"][0], solved(root, "41001"))
    hand_in(root, DOWNLOADS["canvas"][1], read(root / "students" / "41001.ipynb"))
    row = grade(root).rows["41001"]
    assert row["total"] == "7" and "is blank" in row["held because"]


def test_zips_are_read_in_place_and_within_limits(tmp_path, monkeypatch):
    def contents(data):
        (tmp_path / "a.zip").write_bytes(data)
        found = list(archives.files_under(tmp_path))
        assert [path.name for path in tmp_path.iterdir()] == ["a.zip"]
        return [(f.label.partition("/")[2], len(f.data), f.sealed) for f in found]

    inner = zipped({"../../up.txt": "abc", "__MACOSX/._up.txt": "x"})
    assert contents(zipped({"b.zip": inner})) == [("a.zip/b.zip/up.txt", 3, False)]
    deep = zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": inner})})})
    assert contents(deep) == [("a.zip/b.zip/c.zip/d.zip", 0, True)]
    assert contents(inner[:-9]) == [("a.zip", 0, True)]
    monkeypatch.setattr(archives, "MOST_BYTES", 100)
    monkeypatch.setattr(archives, "MOST_UNPACKED", 100)
    large = zipped({"b": "0" * 10**6, "c": "0"})
    assert contents(large) == [("a.zip/b", 100, False), ("a.zip", 0, True)]


def test_an_unopened_download_gives_no_zeros(tmp_path):
    root = issue(tmp_path, ["abc"])
    (root / "returned" / "submissions.zip").write_bytes(b"PK\x03\x04 cut short")
    assert "damaged" in grade(root).unopened["returned/submissions.zip"]
    assert upload(root) == {"abc": ""}
