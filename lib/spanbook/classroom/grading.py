"""From returned notebooks to a gradebook and feedback."""

import hashlib
import os
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from spanbook.classroom import notebooks, running, submissions
from spanbook.classroom.feedback import feedback_page
from spanbook.classroom.folder import Folder, load, save
from spanbook.classroom.gradebook import read_edits, write_gradebook
from spanbook.classroom.notebooks import Cell
from spanbook.classroom.records import Key, Run, Student
from spanbook.classroom.results import Result
from spanbook.classroom.running import Code, Limits
from spanbook.classroom.submissions import Submission
from spanbook.errors import InputError, SpanbookError


@dataclass(frozen=True)
class Grades:
    """The gradebook's rows by id, the number of notebooks run, and the files of nobody."""

    rows: dict[str, dict[str, str]]
    executed: int
    unclaimed: list[str]


def grade(
    root: Path, limits: Limits | None = None, *, jobs: int | None = None, again: bool = False
) -> Grades:
    """Grade everyone. A notebook that has not changed is not run again, unless `again`."""
    folder, limits = Folder(root), limits or Limits()
    course = folder.open()
    if not course.students:
        raise InputError(f"nothing has been issued in {root}; run `spanbook assign` again")
    results = [Result(student, load(folder.key(student), Key)) for student in course.students]
    read_edits(folder, results)  # A mistyped mark is better reported before the long part.
    issued = {student.id: _issued(folder, student) for student in course.students}
    found, unclaimed = submissions.collect(folder, course.students, issued)
    waiting = []
    for result in results:
        student = result.student
        if code := _plan(result, found.get(student.id), issued[student.id]):
            stored = None if again else _stored_run(folder, result, code, limits)
            result.run = stored or result.run
            waiting += [] if stored else [(result, code)]
    _execute_all(folder, waiting, limits, jobs or _cores())
    rows = write_gradebook(folder, course, results)
    for result in results:
        save(
            folder.feedback(result.student), feedback_page(course, result, rows[result.student.id])
        )
    return Grades(rows, len(waiting), unclaimed)


def _issued(folder: Folder, student: Student) -> list[Cell]:
    path = folder.issued(student)
    cells, whole = notebooks.read_cells(path.read_text("utf-8") if path.exists() else "")
    if not whole:
        raise InputError(f"{path} is missing or damaged; remove it and run `spanbook assign` again")
    return cells


def _plan(result: Result, file: Submission | None, issued: list[Cell]) -> list[Code]:
    """The code to run for a student. What is wrong with their file goes into `result`."""
    findings = result.findings
    if file is None:
        findings.append(("missing", "no notebook was found"))
        return []
    renamed = file.path.name != f"{result.student.file}.ipynb"
    if file.passed_over:
        choice = f"marked {file.label}, not {', '.join(file.passed_over)}"
        findings.append(("renamed" if renamed else "graded", choice))
    elif renamed:
        findings.append(("renamed", f"found as {file.label}"))
    if file.fault:
        findings.append(("corrupt", file.fault))
    elif file.blank:
        findings.append(("blank", "the notebook holds no work"))
    if file.blank or not file.cells:
        return []
    if file.stamped and file.issued_to != result.student:
        # With this student's numbers put in, somebody else's code would earn full marks.
        whose = f"to {file.issued_to.id}" if file.issued_to else "for another assignment"
        findings.append(("foreign", f"{file.label} was issued {whose}"))
        return notebooks.as_written(file.cells)
    code, mended = notebooks.restore(file.cells, issued)
    findings += [("altered", note) for note in mended]
    return code


def _fingerprint(result: Result, code: list[Code]) -> str:
    asked = [(q.variable, q.kind, q.samples) for q in result.key.questions]
    return hashlib.sha256(ascii(([cell.source for cell in code], asked)).encode()).hexdigest()


def _stored_run(folder: Folder, result: Result, code: list[Code], limits: Limits) -> Run | None:
    with suppress(InputError):
        run = load(folder.run(result.student), Run)
        cut_short = any(incident.status != "error" for incident in run.incidents)
        other_limits = cut_short and run.limits != _in_words(limits)
        if run.fingerprint == _fingerprint(result, code) and not other_limits:
            return run
    return None


def _in_words(limits: Limits) -> str:
    return f"{limits.seconds} s, {limits.megabytes} MB"


def _execute_all(
    folder: Folder, waiting: list[tuple[Result, list[Code]]], limits: Limits, jobs: int
) -> None:
    stop = threading.Event()

    def execute(result: Result, code: list[Code]) -> None:
        try:
            run = running.run(code, result.key.questions, limits, stop)
        except Exception as error:
            # The fault is the grader's or the machine's. Nothing is stored, so it is tried again.
            cause = str(error) if isinstance(error, SpanbookError) else repr(error)
            result.findings.append(("ungraded", cause))
            return
        run.fingerprint, run.limits = _fingerprint(result, code), _in_words(limits)
        save(folder.run(result.student), run)
        result.run = run

    pool = ThreadPoolExecutor(jobs)
    try:
        done = as_completed([pool.submit(execute, *job) for job in waiting])
        for job in tqdm(done, "Grading", len(waiting), unit="notebook", disable=not waiting):
            job.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    # A container may be allowed fewer cores than its machine has.
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
