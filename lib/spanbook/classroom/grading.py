"""From returned notebooks to a gradebook and feedback."""

import hashlib
import os
import re
import threading
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from tqdm import tqdm

from spanbook.cases.text import read_text
from spanbook.classroom import keys, notebooks, platforms, reworking, running, submissions
from spanbook.classroom.feedback import write_feedback
from spanbook.classroom.folder import Folder, load, save
from spanbook.classroom.gradebook import HELD, read_edits, write_gradebook
from spanbook.classroom.notebooks import Cell, Outline
from spanbook.classroom.records import Course, Question, Run, Student
from spanbook.classroom.results import Result
from spanbook.classroom.review import review_page
from spanbook.classroom.running import Code, Limits
from spanbook.classroom.submissions import Submission
from spanbook.errors import InputError, SpanbookError

# Raise this when the same code would give other answers, so that stored runs are made again.
_RUNNER = 3


@dataclass(frozen=True)
class Changes:
    """What the teacher decides after issue. It is stored, and holds for later gradings."""

    key: Path | None = None
    tolerances: Mapping[str, str] = field(default_factory=dict)
    withhold: bool | None = None
    grade_column: str | None = None
    release: Collection[str] = ()


@dataclass(frozen=True)
class Grades:
    """The gradebook's rows by id, the number of notebooks run, and the files of nobody."""

    rows: dict[str, dict[str, str]]
    executed: int
    unclaimed: list[str]
    unopened: dict[str, str]
    remarks: list[str]


@dataclass
class _Job:
    """A notebook to run: restored, as written, or the model solution reworked."""

    result: Result
    code: list[Code]
    kind: str = "runs"
    recorded: list[Question] | None = None
    run: Run | None = None

    @property
    def questions(self) -> list[Question]:
        return self.recorded or self.result.key.questions


def grade(
    root: Path,
    limits: Limits | None = None,
    *,
    jobs: int | None = None,
    again: bool = False,
    changes: Changes | None = None,
) -> Grades:
    """Grade everyone. A notebook that has not changed is not run again, unless `again`."""
    folder, limits, changes = Folder(root), limits or Limits(), changes or Changes()
    course = folder.open()
    if not course.students:
        raise InputError(f"nothing has been issued in {root}; run `spanbook assign` again")
    release = [_student_id(course, typed) for typed in changes.release]
    remarks = _apply(folder, course, changes)
    results = [Result(s, keys.key_for(folder, course, s)) for s in course.students]
    # A mistyped mark is better reported before the long part.
    read_edits(folder, [Result(result.student, result.key) for result in results])
    outline = notebooks.read_outline(read_text(folder.template).text, results[0].key)
    issued = {student.id: _issued(folder, student) for student in course.students}
    found, strays = submissions.collect(folder, course, issued)
    first = []
    for result in results:
        result.file = found.get(result.student.id)
        if code := _plan(result, issued[result.student.id], outline):
            first.append(_Job(result, code))
    executed = _run_all(folder, first, limits, jobs, again)
    second = []
    for job in first:
        job.result.run = job.run or job.result.run
        if job.run and (code := _unrestored(job.result, outline)):
            second.append(_Job(job.result, code, "runs-as-written"))
    executed += _run_all(folder, second, limits, jobs, again)
    for job in second:
        _weigh(job.result, job.run)
    _cross_check(results, strays)
    follower = keys.Follower(folder, course)
    third = []
    for result in results:
        if follower.is_provided_for:
            follower.follow(result)
            continue
        code, recorded = reworking.plan(result, issued[result.student.id], outline)
        third += [_Job(result, code, "runs-reworked", recorded)] * bool(code)
    _run_all(folder, third, limits, jobs, again)
    for job in third:
        reworking.follow(job.result, job.run or Run())

    rows = write_gradebook(folder, results, release)
    out_of = sum(question.points for question in results[0].key.questions)
    totals = {key: "" if row.get(HELD) else row["total"] for key, row in rows.items()}
    # Some platforms read a byte-order mark as part of a heading, so this file has none.
    save(folder.upload, platforms.grade_file(course, totals, out_of))
    unclaimed = [file.label for file in strays]
    save(folder.review, review_page(course, results, rows, issued, unclaimed))
    if write_feedback(folder, course, results, rows, outline):
        remarks.append(f"{folder.feedback_zip} returns the feedback through the platform.")
    remarks.append(platforms.column_advice(course, out_of))
    remarks.append("The feedback withholds the model answers." * course.withhold)
    unopened = {file.label: file.fault for file in strays if file.sealed}
    return Grades(rows, executed, unclaimed, unopened, list(filter(None, remarks)))


def _student_id(course: Course, typed: str) -> str:
    """Brightspace's ids begin with #, which would start a comment on a command line."""
    ids = [student.id for student in course.students]
    alike = [key for key in ids if key.lstrip("#").casefold() == typed.lstrip("#").casefold()]
    if typed not in ids and len(alike) != 1:
        raise InputError(f"--release: no student has the id {typed!r}")
    return typed if typed in ids else alike[0]


def _apply(folder: Folder, course: Course, changes: Changes) -> list[str]:
    before, remarks = course.model_copy(deep=True), []
    platforms.choose_column(course, changes.grade_column)
    if changes.tolerances:
        keys.set_tolerances(folder, course, changes.tolerances)
    if changes.withhold is not None:
        course.withhold = changes.withhold
    if changes.key:
        changed = keys.correct(folder, course, changes.key)
        remarks.append(f"The key changed for {changed} of {len(course.students)} students.")
    if course != before:
        save(folder.course, course)
    return remarks


def _issued(folder: Folder, student: Student) -> list[Cell]:
    path = folder.issued(student)
    cells, whole = notebooks.read_cells(path.read_text("utf-8") if path.exists() else "")
    if not whole:
        raise InputError(f"{path} is missing or damaged; remove it and run `spanbook assign` again")
    return cells


def _plan(result: Result, issued: list[Cell], outline: Outline) -> list[Code]:
    """The code to run for a student. What is wrong with their file goes into `result`."""
    findings, file = result.findings, result.file
    if file is None:
        findings.append(("missing", "no notebook was found"))
        return []
    result.doubts += file.doubts
    renamed = file.path.name != f"{result.student.file}.ipynb"
    if file.passed_over:
        choice = f"marked {file.label}, not {', '.join(file.passed_over)}"
        findings.append(("renamed" if renamed else "graded", choice))
    elif renamed:
        findings.append(("renamed", f"found as {file.label}"))
    if file.fault:
        findings.append(("corrupt", file.fault))
        result.doubts.append(file.fault)
    elif file.blank:
        findings.append(("blank", "the notebook holds no work"))
    if file.blank or not file.cells:
        return []
    file.cells, revived = notebooks.revive(file.cells, outline)
    findings += [("altered", note) for note in revived]
    if file.stamped and file.issued_to != result.student:
        # With this student's numbers put in, somebody else's code might earn full marks.
        whose = f"to {file.issued_to.id}" if file.issued_to else "for another assignment"
        findings.append(("foreign", f"{file.label} was issued {whose}"))
        result.doubts.append(f"they handed in a copy that was issued {whose}")
        return notebooks.as_written(file.cells, outline)
    code, mended = notebooks.restore(file.cells, issued, outline)
    findings += [("altered", note) for note in mended]
    return code


def _unrestored(result: Result, outline: Outline) -> list[Code]:
    """The notebook as the student left it, if restoring it may have changed the outcome."""
    mended = [note for status, note in result.findings if status == "altered"]
    lost = any(m.question.variable and not m.is_full for m in result.marks)
    if result.file and result.status != "foreign" and mended:
        matters = lost or notebooks.GIVEN_CHANGED in mended
        return notebooks.as_written(result.file.cells, outline) * matters
    return []


def _weigh(result: Result, as_written: Run | None) -> None:
    if as_written is None:
        return
    pairs = [
        (a.score, b.score) for a, b in zip(result.marks, result.marks_for(as_written), strict=True)
    ]
    helped, harmed = any(a > b for a, b in pairs), any(a < b for a, b in pairs)
    if harmed and not helped:
        # The key is that of the issued numbers, so changing them cannot have made it easier.
        result.run = as_written
        result.findings.append(("altered", "marked as written, which does better than restored"))
    elif harmed or (helped and ("altered", notebooks.GIVEN_CHANGED) in result.findings):
        restored, written = (sum(scores) for scores in zip(*pairs, strict=True))
        result.doubts.append(
            f"it earns {restored:g} with the issued cells restored, and {written:g} as written"
        )


def _cross_check(results: list[Result], strays: list[Submission]) -> None:
    """Hold the zero of anybody whose work may have come in under another name."""
    lost = [file.label for file in strays if file.sealed or file.worked]
    borrowers = {
        r.file.issued_to.id: r.student.id
        for r in results
        if r.file and r.file.issued_to and r.status == "foreign"
    }
    for result in results:
        absent = result.status in ("missing", "blank")
        if other := borrowers.get(result.student.id):
            result.findings.append(("graded", note := f"their copy was handed in by {other}"))
            result.doubts += [note] * absent
        if absent and lost:
            result.doubts.append(f"their work may be in {lost[0]}, which was matched to nobody")


def _fingerprint(job: _Job) -> str:
    asked = [(q.variable, q.kind, q.samples) for q in job.questions]
    return hashlib.sha256(ascii((_RUNNER, job.code, asked)).encode()).hexdigest()


def _stored_run(folder: Folder, job: _Job, limits: Limits) -> Run | None:
    with suppress(InputError, ValueError):
        run = load(folder.run(job.result.student, job.kind), Run)
        cut_short = any(incident.status != "error" for incident in run.incidents)
        other_limits = cut_short and run.limits != _in_words(limits)
        # A package that was missing may have been installed since.
        lacking = (re.match(r"ModuleNotFoundError: .* '(\w+)'", i.message) for i in run.incidents)
        installed = any(found and find_spec(found[1]) for found in lacking)
        if run.fingerprint == _fingerprint(job) and not other_limits and not installed:
            return run
    return None


def _in_words(limits: Limits) -> str:
    return f"{limits.seconds} s, {limits.megabytes} MB"


def _run_all(
    folder: Folder, jobs: list[_Job], limits: Limits, at_once: int | None, again: bool
) -> int:
    """Give each job its run, and count those that were not stored."""
    stop = threading.Event()

    def execute(job: _Job) -> None:
        try:
            run = running.run(job.code, job.questions, limits, stop)
        except Exception as error:
            # The fault is the grader's or the machine's. Nothing is stored, so it is tried again.
            cause = str(error) if isinstance(error, SpanbookError) else repr(error)
            job.result.findings.append(("ungraded", cause))
            return
        run.fingerprint, run.limits = _fingerprint(job), _in_words(limits)
        save(folder.run(job.result.student, job.kind), run)
        job.run = run

    for job in jobs:
        job.run = None if again else _stored_run(folder, job, limits)
    waiting = [job for job in jobs if job.run is None]
    pool = ThreadPoolExecutor(at_once or _cores())
    try:
        done = as_completed([pool.submit(execute, job) for job in waiting])
        for future in tqdm(done, "Grading", len(waiting), unit="notebook", disable=not waiting):
            future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return len(waiting)


def _cores() -> int:
    # A container may be allowed fewer cores than its machine has.
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
