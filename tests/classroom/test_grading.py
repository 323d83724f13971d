"""One class in which everything goes wrong, graded once in real kernels."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import psutil
import pytest

from spanbook.classroom import issuing, running
from spanbook.classroom.grading import grade
from spanbook.classroom.kernel import Kernel
from spanbook.classroom.running import Code, Limits
from spanbook.cli import main
from tests.classroom.course import DATA, cell, code, gradebook, hand_in, issue, read, solved, upload

LIMITS = Limits(seconds=2, megabytes=600)
SLEEP = "import time\nwhile True:\n    time.sleep(0.01)\n    print('x' * 10_000)"
DEAF = "import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\ntime.sleep(600)"
LOOK_AROUND = """
import os, subprocess, sys
assert not [name for _, _, names in os.walk(".") for name in names if name.endswith(".ipynb")]
assert "TEACHER_PASSWORD" not in os.environ
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
raise ValueError(f"<b>{child.pid}</b> {os.getcwd()}")
"""
# Each student's sag, worth 4 of the 7 marks, is worked out by this instead.
SABOTAGE = {
    "error": LOOK_AROUND,
    "loop": "sag = F * (L * percent / 100) ** 3 / (3 * EI)\n" + SLEEP,
    "deaf": DEAF,
    "memory": "hoard = []\nwhile True:\n    hoard.append(b'x' * 50_000_000)",
    "crash": "import os\nos._exit(1)",
    "slow-answer": "import time\nclass Slow:\n    def _sympy_(_): time.sleep(600)\nsag = Slow()",
}
EXPECTED = {
    "good": ("graded", "7"),
    "missing": ("missing", "0"),
    "blank": ("blank", "0"),
    "junk": ("corrupt", "0"),
    "cut": ("corrupt", "4"),
    "renamed": ("renamed", "7"),
    "shuffled": ("altered", "7"),
    "deleted": ("altered", "5"),
    "easier": ("altered", "5"),
    "copier": ("foreign", "1"),
    "error": ("error", "3"),
    "loop": ("timeout", "7"),
    "deaf": ("timeout", "3"),
    "memory": ("memory", "3"),
    "crash": ("crashed", "3"),
    "slow-answer": ("timeout", "3"),
}
HELD = ("junk", "cut", "easier", "copier", "deaf", "memory", "crash", "slow-answer")
HARMLESS = """%matplotlib widget
import math, not_installed as extra
from not_installed.part import thing
input("Press Enter")
"""


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(issuing, "TEMPLATES", DATA)
        patch.setenv("TEACHER_PASSWORD", "x")
        spare_the_cells_that_end(patch)
        root = issue(tmp_path_factory.mktemp("class"), EXPECTED)
        return_work(root)
        return root, grade(root, LIMITS, jobs=3)


def spare_the_cells_that_end(patch):
    """Hold only the endless cells to the clock, so that a busy machine changes no status."""
    execute = Kernel.execute
    endless = [SABOTAGE[name] for name, (status, _) in EXPECTED.items() if status == "timeout"]

    def patiently(kernel, source, seconds):
        return execute(kernel, source, seconds if source in endless else 300)

    patch.setattr(Kernel, "execute", patiently)
    patch.setattr(running, "CELLS_PER_NOTEBOOK", 100)


def return_work(root):
    work = {name: solved(root, name) for name in EXPECTED if name != "missing"}
    for name, source in SABOTAGE.items():
        cell(work[name], "sag-answer")["source"] = source
    work["blank"], work["copier"] = read(root / "students" / "blank.ipynb"), work["good"]
    # The name of the first answer is used again, after the next question has begun.
    work["renamed"]["cells"].append(code("sag = 0.01\nface = 'side'"))
    # None of these lines works here, and no answer needs them.
    first = cell(work["renamed"], "sag-answer")
    first["source"] = HARMLESS + "".join(first["source"]) + "\nsag *= math.cos(0)"
    # An answer is finished in a cell of the student's own, before the next question.
    second = cell(work["renamed"], "moment-answer")
    second["source"] = "".join(second["source"]) + "\nmoment *= 1000"
    place = work["renamed"]["cells"].index(second)
    work["renamed"]["cells"].insert(place + 1, code("moment /= 1000"))
    cell(work["shuffled"], "face-answer")["source"] = "face = side"
    work["shuffled"]["cells"].reverse()
    work["shuffled"]["cells"].append(code("side = 'TOP'\nexit()"))
    for name in ("given-4", "given-5", "moment-answer"):
        work["deleted"]["cells"].remove(cell(work["deleted"], name))
    cell(work["easier"], "given-5")["source"] = "span, force, percent = 1, 1, 100"
    cell(work["easier"], "moment-answer")["source"] = "moment = 1"
    hand_in(root, "Some Body_4411/final (2).txt", work.pop("renamed"))
    paths = {name: hand_in(root, f"{name}.ipynb", notebook) for name, notebook in work.items()}
    paths["junk"].write_bytes(b"%PDF\0\xff\xfe" * 11)
    paths["cut"].write_bytes(paths["cut"].read_bytes().partition(b"## Moment")[0])
    paths["good"].write_text(paths["good"].read_text("utf-8"), encoding="utf-16")
    (root / "returned" / "stray.ipynb").write_text('{"cells": []}')


@pytest.mark.parametrize("student", EXPECTED)
def test_each_gets_a_status_and_the_marks_for_what_worked(graded, student):
    row = gradebook(graded[0])[student]
    assert (row["status"], row["total"]) == EXPECTED[student], row["notes"]
    page = (graded[0] / "feedback" / f"{student}.html").read_text(encoding="utf-8")
    held = student in HELD
    assert (f"{row['total']} out of 7" in page) != held
    assert upload(graded[0])[student] == ("" if held else row["total"]), row["held because"]


def test_stray_files_and_copies_are_named(graded):
    assert graded[1].unclaimed == ["returned/stray.ipynb"]
    assert "was issued to good" in graded[1].rows["copier"]["notes"]


def test_feedback_keeps_the_key_from_those_who_have_not_tried(graded):
    pages = {p.stem: p.read_text(encoding="utf-8") for p in (graded[0] / "feedback").iterdir()}
    assert "Model answer" in pages["good"]
    assert "Model answer" not in pages["missing"] + pages["blank"]
    assert "<b>" not in pages["error"] and "&lt;b&gt;" in pages["error"]


def test_nothing_of_a_students_run_is_left(graded):
    (incident,) = read(graded[0] / "teacher" / "runs" / "error.json")["incidents"]
    pid, scratch = incident["message"].removeprefix("ValueError: <b>").split("</b> ")
    assert Path(scratch).parent == Path(tempfile.gettempdir()).resolve()
    assert not Path(scratch).exists()
    assert not psutil.pid_exists(int(pid)) or psutil.Process(int(pid)).status() == "zombie"


def test_regrading_runs_only_what_has_changed(graded, tmp_path, monkeypatch):
    root = shutil.copytree(graded[0], tmp_path / "copy")
    again = grade(root, LIMITS)
    assert (again.executed, again.rows) == (0, graded[1].rows)
    monkeypatch.setattr(running, "run", lambda *_: running.Run())
    hand_in(root, "missing.ipynb", solved(root, "missing"))
    assert grade(root, LIMITS).executed == 1
    assert grade(root, Limits(seconds=5)).executed == len(SABOTAGE) - 1
    assert grade(root, LIMITS, again=True).executed >= len(EXPECTED) - 2


def test_an_interrupted_run_resumes(tmp_path, trusted_template, monkeypatch, capsys):
    root = issue(tmp_path, ["a", "b", "c"])
    for name in "abc":
        (root / "students" / f"{name}.ipynb").write_text(json.dumps(solved(root, name)))
    calls = []

    def run_one(*_):
        calls.append(None)
        if len(calls) > 1:
            raise KeyboardInterrupt
        return running.Run()

    monkeypatch.setattr(running, "run", run_one)
    assert main(["grade", str(root), "--jobs", "1"]) == 130
    assert "carry on" in capsys.readouterr().err
    monkeypatch.setattr(running, "run", lambda *_: running.Run())
    assert grade(root).executed == 2


def test_a_kernel_that_will_not_start_is_no_mark_of_zero(tmp_path, trusted_template):
    root = issue(tmp_path, ["a"])
    hand_in(root, "a.ipynb", solved(root, "a"))
    row = grade(root, Limits(sandbox=(sys.executable, "-c", "pass"))).rows["a"]
    assert (row["status"], row["total"]) == ("ungraded", "")
    assert "--sandbox" in row["notes"]
    assert not (root / "teacher" / "runs").exists()


def test_a_notebook_has_a_limit_as_a_whole(monkeypatch):
    monkeypatch.setattr(running, "CELLS_PER_NOTEBOOK", 1)
    run = running.run([Code("import time; time.sleep(0.3)")] * 50, [], Limits(seconds=1))
    assert run.incidents[-1].message == "The notebook ran for 1 s and was stopped."


def test_an_id_in_a_name_by_chance_does_not_take_the_work(tmp_path, trusted_template, monkeypatch):
    root = issue(tmp_path, ["101", "102"])
    hand_in(root, "statics 101.ipynb", solved(root, "102"))
    monkeypatch.setattr(running, "run", lambda *_: running.Run())
    assert [row["status"] for row in grade(root).rows.values()] == ["missing", "renamed"]


@pytest.mark.parametrize(
    "path",
    [
        "Seán O'Neil_101_assignsubmission_file_/work.ipynb",
        "Sea\u0301n O'Neil_88127_assignsubmission_file_/101.ipynb",
        "oneilsean_late_4411_99812_101.ipynb",
    ],
)
def test_a_later_copy_does_not_displace_the_original(tmp_path, trusted_template, monkeypatch, path):
    root = issue(tmp_path, [("101", "Zoë Müller"), ("102", "Seán O'Neil")])
    work = solved(root, "101")
    hand_in(root, "mine.ipynb", work)
    cell(work, "face-answer")["source"] = "face = None"
    hand_in(root, path, work)
    monkeypatch.setattr(running, "run", lambda *_: running.Run())
    rows = grade(root).rows
    assert rows["101"]["notes"].startswith("found as returned/mine.ipynb")
    assert rows["102"]["status"] == "foreign"


def test_the_teacher_is_told_what_needs_doing(tmp_path, trusted_template, no_kernel, capsys):
    root = issue(tmp_path, ["zipped", "script", "fine"])
    (root / "returned" / "zipped.7z").write_bytes(b"7z")
    (root / "returned" / "script.py").write_text("face = 'top'")
    hand_in(root, "work (1).ipynb", solved(root, "fine"))
    assert main(["grade", str(root)]) == 0
    said = capsys.readouterr().out
    assert "unpack it and grade again" in said
    assert "ask for the .ipynb file" in said
    assert "fine:" not in said
