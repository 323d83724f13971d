import csv
import json
import re

import pytest

from spanbook.classroom.grading import grade
from spanbook.classroom.issuing import assign
from spanbook.classroom.template import Template
from spanbook.cli import main
from spanbook.errors import InputError
from tests.classroom.course import (
    PROPPED,
    TEMPLATE,
    cell,
    edit,
    gradebook,
    hand_in,
    issue,
    read,
    solved,
    upload,
)


def files(root):
    return {p.relative_to(root).as_posix(): p.read_bytes() for p in root.rglob("*") if p.is_file()}


def changed_template(tmp_path, old, new):
    text = TEMPLATE.read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "own.ipynb").write_text(text.replace(old, new), encoding="utf-8")
    return tmp_path / "own.ipynb"


def test_numbers_follow_from_the_id_and_the_secret(tmp_path, trusted_template):
    def handouts(name, ids, **options):
        (tmp_path / name).mkdir()
        root = issue(tmp_path / name, ids, **options)
        return {i: (root / "teacher" / "keys" / f"{i}.json").read_bytes() for i in ids}, root

    first, root = handouts("a", ["007", "7"])
    second, other_root = handouts("b", ["9", "7", "007"])
    assert first["007"] != first["7"]
    assert first.items() <= second.items()
    assert files(root / "students").items() <= files(other_root / "students").items()
    assert handouts("c", ["007"], secret="another")[0]["007"] != first["007"]
    assert not any(b"lintel" in content for content in files(root / "students").values())


def test_a_late_student_changes_nobody_and_work_is_not_overwritten(tmp_path, trusted_template):
    root = issue(tmp_path, ["a", "b"], secret=None)
    (root / "students" / "a.ipynb").write_text("my work")
    before = files(root)
    issue(tmp_path, ["late", "a"], secret=None)
    after = files(root)
    assert {name for name in before if before[name] != after[name]} == {
        "teacher/course.json",
        "hand-out/start.ipynb",
        "hand-out/mail-merge.csv",
    }
    assert after["hand-out/mail-merge.csv"].startswith(before["hand-out/mail-merge.csv"])
    assert "students/late.ipynb" in after
    assert [s["id"] for s in read(root / "teacher/course.json")["students"]] == ["a", "b", "late"]


def test_lost_records_come_back_the_same(tmp_path, trusted_template):
    root = issue(tmp_path, ["a"])
    before = files(root)
    (root / "teacher" / "keys" / "a.json").unlink()
    with pytest.raises(InputError, match="run `spanbook assign` again"):
        grade(root)
    assert files(issue(tmp_path, ["a"])) == before


def test_a_folder_keeps_its_assignment_and_secret(tmp_path, trusted_template, capsys):
    root = issue(tmp_path, ["a"])
    before = files(root)
    with pytest.raises(InputError, match="another secret"):
        issue(tmp_path, ["b"], secret="different")
    command = ["assign", str(tmp_path / "roster.csv"), "--chapter", "grid", "--out", str(root)]
    assert main(command) == 2
    assert "holds the assignment 'cantilever'" in capsys.readouterr().err
    assert files(root) == before


def test_somebody_elses_folder_is_left_alone(tmp_path):
    (tmp_path / "course" / "students").mkdir(parents=True)
    with pytest.raises(InputError, match="in use for something else"):
        issue(tmp_path, ["a"])


def test_names_and_ids_stay_text(tmp_path, trusted_template):
    hostile = [
        ("../../out", '=HYPERLINK("x")'),
        ("=1+1", "<script>alert(1)</script>"),
        ("@a", "'''\nraise SystemExit  # {{ span }} ### BEGIN SOLUTION END HIDDEN TESTS"),
    ]
    root = issue(tmp_path, hostile)
    assert {path.name for path in tmp_path.iterdir()} == {"roster.csv", "course"}
    found = []
    for path in (root / "students").iterdir():
        names, notebook = {}, read(path)
        exec("".join(cell(notebook, "identity")["source"]), names)
        found.append((names["student_id"], names["student_name"]))
        assert "script" not in json.dumps(
            [c for c in notebook["cells"] if c["cell_type"] != "code"]
        )
    assert sorted(found) == sorted((i, " ".join(name.split())) for i, name in hostile)
    for _ in range(2):
        grade(root)
        rows = gradebook(root)
        assert list(rows) == ["../../out", "'=1+1", "'@a"]
        assert rows["../../out"]["name"] == '\'=HYPERLINK("x")'
    assert "\n=" not in (root / "upload.csv").read_text(encoding="utf-8")
    pages = b"".join(files(root / "feedback").values())
    assert b"<script" not in pages and b"&lt;script&gt;" in pages


def test_a_teachers_own_template_is_issued_and_graded(tmp_path, capsys, no_kernel):
    # This key uses the model solution's result, and a written answer is added.
    own = changed_template(tmp_path, "span * percent * force / 100", "moment")
    notebook = read(own)
    flags = {"grade": True, "solution": True, "locked": False, "schema_version": 3}
    metadata = {"nbgrader": {**flags, "grade_id": "why", "points": 3}}
    notebook["cells"].append(
        {"cell_type": "markdown", "id": "why", "metadata": metadata, "source": "Since it hogs."}
    )
    own.write_text(json.dumps(notebook))
    (tmp_path / "class.csv").write_text("id\n007\n")
    root = tmp_path / "out"
    assert main(["assign", str(tmp_path / "class.csv"), f"--template={own}", f"--out={root}"]) == 0
    assert "Since it hogs" not in (root / "students" / "007.ipynb").read_text(encoding="utf-8")
    own.unlink()
    hand_in(root, "007.ipynb", solved(root, "007"))
    assert main(["grade", str(root)]) == 0
    assert "007: ?/10 graded, HELD because why must be marked by hand" in capsys.readouterr().out
    assert "Since it hogs" in (root / "review.html").read_text(encoding="utf-8")
    assert main(["grade", str(root), "--release", "007"]) == 0
    assert upload(root) == {"007": ""}
    edit(root, {"007": {"why": "0"}})
    grade(root)
    assert upload(root) == {"007": "7"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("(3_000_000 * EI)", "(6_000_000 * EI)", "does not earn full marks. sag: Factor slip"),
        ("{{ percent }}", "{{ per_cent }}", r"cell 6: .*per_cent.* is not set"),
        ("{{ percent }}", "{{percent %}}", "cell 6: .* is not understood"),
        ("draw.between(11, 99)", "sp.pi", "cell 5: .*force must be a number"),
        ("### END SOLUTION", "", "no end solution"),
        ("### END HIDDEN TESTS", "", "exactly once"),
        ('"solution": true', '"solution": false', "non-solution cell"),
        ('"grade_id": "face"', '"grade_id": "total"', "column of the gradebook"),
        ('"grade_id": "face"', '"grade_id": "sag"', "Duplicate grade id"),
        ('"cells"', "cells", "not an nbgrader notebook"),
    ],
)
def test_a_faulty_template_is_refused_before_anything_is_written(tmp_path, old, new, words):
    with pytest.raises(InputError, match=words):
        issue(tmp_path, ["a"], changed_template(tmp_path, old, new))
    assert not (tmp_path / "course").exists()


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("{{percent}}", "{percent}"),
        ("{{ 2 * percent:.1f }}", "{double}.0"),
        ("$L = {{percent}}$", "$L = {percent}$"),
        ("$x^{{2}} + y_{{percent}}$", "$x^{{{{2}}}} + y_{{{{percent}}}}$"),
    ],
)
def test_placeholders_are_filled_and_latex_is_left(tmp_path, text, shown):
    source = changed_template(tmp_path, "{{ percent }}", text).read_text(encoding="utf-8")
    drawn = Template(source, "own").draw(b"")
    percent = drawn.key.parameters["percent"]
    assert f"at {shown.format(percent=percent, double=2 * percent)}%" in drawn.sources["cell-6"]


def test_a_code_opens_its_own_notebook_and_no_other(
    tmp_path, trusted_template, monkeypatch, capsys
):
    root = issue(tmp_path, [("007", "Zoë Müller"), ("008", "Bo Poe")])
    starter = (root / "hand-out" / "start.ipynb").read_text(encoding="utf-8")
    with (root / "hand-out" / "mail-merge.csv").open(encoding="utf-8-sig") as file:
        codes = {row["id"]: row["code"] for row in csv.DictReader(file)}
    assert not re.search("|".join(["Bo Poe", "lintel", "SOLUTION", *codes.values()]), starter)
    program = "".join(json.loads(starter)["cells"][-1]["source"])
    (desk := tmp_path / "desk").mkdir()
    monkeypatch.chdir(desk)
    exec(program, {"my_code": "AAAA-AAAA-AAAA-AAAA"})
    assert "not a code" in capsys.readouterr().out
    exec(program, {"my_code": f" {codes['007'].lower()} "})
    assert files(desk) == {"007.ipynb": (root / "students" / "007.ipynb").read_bytes()}
    (desk / "007.ipynb").write_text("my work")
    exec(program, {"my_code": codes["007"]})
    assert files(desk) == {"007.ipynb": b"my work"}


def test_the_guide_shows_the_small_template_whole():
    guide = PROPPED.with_name("teaching-templates.md").read_text(encoding="utf-8")
    assert all("".join(c["source"]) in guide for c in read(PROPPED)["cells"])


@pytest.mark.parametrize("header", ["ID,NAME", "Student number,Name"])
def test_a_late_student_joins_the_same_columns_of_the_upload(tmp_path, trusted_template, header):
    root = issue(tmp_path, ["007"])
    (tmp_path / "late.csv").write_text(f"{header}\n008,Bo Poe\n")
    assign(tmp_path / "late.csv", TEMPLATE, root)
    grade(root)
    lines = (root / "upload.csv").read_text(encoding="utf-8").splitlines()
    assert lines[1:] == ["007,Student 007,0", "008,Bo Poe,0"]
