"""A teacher's changes, and the stored format, on a folder frozen at format 1.

Never regenerate the folders in data/: they stand for those that teachers already have.
"""

import json
import shutil

import pytest

from spanbook.classroom.grading import Changes, grade
from spanbook.errors import InputError
from tests.classroom.course import DATA, edit, feedback, gradebook, issue, read, upload


@pytest.fixture
def root(tmp_path, no_kernel):
    return shutil.copytree(DATA / "format-1", tmp_path / "course")


def totals(root, **options):
    return {student: row["total"] for student, row in grade(root, **options).rows.items()}


def test_a_format_1_folder_gives_the_same_marks(tmp_path):
    root = shutil.copytree(DATA / "format-1", tmp_path / "course")
    before = gradebook(root)
    assert totals(root) == totals(root) == {"007": "5.5", "08": "0"}
    assert gradebook(root) == before
    assert before["007"]["comment"] == "Mind the sign."


def test_a_format_1_folder_takes_late_students_and_draws_as_it_did(root, trusted_template):
    key = root / "teacher" / "keys" / "007.json"
    before = read(key)["parameters"]
    key.unlink()
    issue(root.parent, ["007", "late"], secret=None)
    assert read(key)["parameters"] == before
    assert totals(root) == {"007": "5.5", "08": "0", "late": "0"}


def test_a_folder_with_every_optional_field_keeps_the_teachers_decisions(tmp_path, no_kernel):
    root = shutil.copytree(DATA / "format-1-canvas", tmp_path / "course")
    before = gradebook(root), (root / "upload.csv").read_text(encoding="utf-8")
    grade(root, again=True)
    assert (gradebook(root), (root / "upload.csv").read_text(encoding="utf-8")) == before
    assert upload(root) == {"Points Possible": "12", "Okafor, Ada": "8", "Ng, Li": "3"}
    assert "Model answer" not in feedback(root, "41001")


def test_a_format_1_folder_takes_a_corrected_key_and_keeps_the_teachers_marks(root, tmp_path):
    text = (root / "teacher" / "template.ipynb").read_text(encoding="utf-8")
    (tmp_path / "new.ipynb").write_text(
        text.replace('\\"top\\", reason', '\\"bottom\\", reason'), encoding="utf-8"
    )
    row = grade(root, changes=Changes(key=tmp_path / "new.ipynb")).rows["007"]
    assert (row["sag"], row["face"], row["comment"]) == ("3.5", "0", "Mind the sign.")
    assert (root / "teacher" / "template-before-1.ipynb").read_text(encoding="utf-8") == text


def test_a_later_format_is_refused(root):
    path = root / "teacher" / "course.json"
    path.write_text(json.dumps(read(path) | {"format": 2}))
    with pytest.raises(InputError, match="has format 2"):
        grade(root)


def test_changes_survive_a_spreadsheet_and_any_number_of_regrades(root):
    changes = {
        "007": {"id": "7", "moment": "1,5", "comment": "Très bien <3", "group": "B"},
        "08": {"id": "8", "total": "4", "status": "excused"},
    }
    edit(root, changes, delimiter=";", encoding="cp1252")
    for _ in range(2):
        assert totals(root) == {"007": "6", "08": "4"}
        rows = gradebook(root)
        assert (rows["007"]["group"], rows["08"]["status"]) == ("B", "excused")
        (root / "gradebook.csv").unlink()
    assert "Très bien &lt;3" in (root / "feedback" / "007.html").read_text(encoding="utf-8")
    upload = (root / "upload.csv").read_text(encoding="utf-8").splitlines()
    assert upload == ["id,name,A cantilever", "007,Zoë Müller,6", "08,Bo,4"]


def test_a_changed_mark_outlives_a_new_submission(root):
    (root / "returned" / "007.ipynb").unlink()
    assert totals(root)["007"] == "3.5"


def test_clearing_a_cell_restores_the_automatic_mark(root):
    edit(root, {"007": {"sag": ""}})
    assert totals(root)["007"] == "6"
    assert "by hand" not in gradebook(root)["007"]["notes"]


def test_a_total_that_adds_up_keeps_following_the_marks(root):
    edit(root, {"007": {"moment": "2", "total": "6.5"}})
    assert totals(root)["007"] == "6.5"
    edit(root, {"007": {"face": "0"}})
    assert totals(root)["007"] == "5.5"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"sag": "four"}, "row 2: sag: 'four'"),
        ({"sag": "40"}, "row 2: sag is 40, and must be from 0 to 4"),
        ({"id": "99", "name": "Nobody"}, "which student has the id '99'"),
        ({"id": "08", "name": "Bo"}, "'08' has two rows"),
    ],
)
def test_a_mistyped_gradebook_is_reported_and_left_alone(root, change, words):
    edit(root, {"007": change})
    before = (root / "gradebook.csv").read_bytes()
    with pytest.raises(InputError, match=words):
        grade(root)
    assert (root / "gradebook.csv").read_bytes() == before
