"""Issuing and grading the chain assignment, as whole commands. Every notebook is fully solved."""

import csv
import shutil
import subprocess
import sysconfig
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from tests.benchmarks.harness import Budget, Growth

_SPANBOOK = Path(sysconfig.get_path("scripts")) / "spanbook"


def measure():
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        issue_30, issue_300 = (_assign(root, students) for students in (30, 300))
        grade_10, grade_100 = (_grade(root, students) for students in (10, 100))
    return [
        Budget("`spanbook assign` for 300 students", issue_300[0], 60, "s"),
        Budget("`spanbook grade`, for each of 100 students", grade_100[0] / 100, 2, "s"),
        _growth("`spanbook assign`, 30 to 300 students", issue_30, issue_300),
        _growth("`spanbook grade`, 10 to 100 students", grade_10, grade_100),
    ]


def _growth(task, usual, tenfold):
    return Growth(task, tenfold[0] / usual[0], tenfold[1] / usual[1])


def _assign(root, students):
    roster = root / "roster.csv"
    roster.write_text("id,name\n" + "".join(f"{n:04},Student {n}\n" for n in range(students)))
    return _cost("assign", roster, "--chapter", "chain", "--out", root / str(students))


def _grade(root, students):
    _assign(root, students)
    folder = root / str(students)
    shutil.copytree(folder / "teacher" / "solutions", folder / "returned", dirs_exist_ok=True)
    cost = _cost("grade", folder, "--jobs", "2")
    with (folder / "gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["total"] for row in csv.DictReader(file)] == ["20"] * students
    return cost


def _cost(*arguments):
    """The seconds that a command takes, and the peak memory of it and its kernels together."""
    began, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen([_SPANBOOK, *arguments], **quiet) as command:
        while command.poll() is None:
            with suppress(psutil.Error):
                family = [command, *command.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(0.05)
    assert command.returncode == 0
    return time.perf_counter() - began, peak
