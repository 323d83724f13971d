"""The gradebook, in which the teacher may change any mark, and the file for the platform."""

import re

from spanbook.cases.numbers import parse_number
from spanbook.cases.tables import Row, csv_text, read_table
from spanbook.classroom.folder import Folder, load, save
from spanbook.classroom.records import Course, Edits, Student
from spanbook.classroom.results import Result
from spanbook.errors import InputError, SpanbookError

RESERVED = ("id", "name", "total", "out_of", "status", "comment", "notes")
_FIXED = ("id", "name", "out_of")

Cells = dict[str, str]


def read_edits(folder: Folder, results: list[Result]) -> Edits:
    """The teacher's earlier changes, and those made since the gradebook was last written."""
    edits = load(folder.edits, Edits) if folder.edits.exists() else Edits()
    if not folder.gradebook.exists():
        return edits
    table = read_table(folder.gradebook, lambda heading: heading.casefold() in RESERVED)
    by_id = {result.student.id: result for result in results}
    seen: set[str] = set()
    for row in table.rows:
        try:
            cells = _cells(row)
            result = by_id[student_id := _whose(cells, by_id)]
            if student_id in seen:
                raise InputError(f"{student_id!r} has two rows")
            seen.add(student_id)
            manual = edits.manual.setdefault(student_id, {})
            _note_changes(cells, result, edits.written.get(student_id, {}), manual)
        except InputError as error:
            raise InputError(f"{folder.gradebook}, row {row.number}: {error}") from None
    edits.manual = {student_id: cells for student_id, cells in edits.manual.items() if cells}
    return edits


def write_gradebook(folder: Folder, course: Course, results: list[Result]) -> dict[str, Cells]:
    """Write both files, keeping the teacher's changes, and return each student's row."""
    edits = read_edits(folder, results)
    rows = {r.student.id: _row(r, edits.manual.get(r.student.id, {})) for r in results}
    header = list(dict.fromkeys(column for row in rows.values() for column in row))
    # The changes are stored first, so that an interruption cannot lose them.
    save(folder.edits, edits)
    _write(folder, "gradebook", header, list(rows.values()))
    save(folder.edits, Edits(written=rows, manual=edits.manual))
    known = list(dict.fromkeys(column for s in course.students for column in s.columns))
    marks = [{**s.columns, course.title: rows[s.id]["total"]} for s in course.students]
    _write(folder, "upload", [*known, course.title], marks)
    return rows


def _write(folder: Folder, name: str, header: list[str], rows: list[Cells]) -> None:
    path = getattr(folder, name)
    text = csv_text(header, ([row.get(column, "") for column in header] for row in rows))
    try:
        # Spreadsheets need the byte-order mark; some platforms read it as part of a heading.
        save(path, text.encode("utf-8-sig" if name == "gradebook" else "utf-8"))
    except PermissionError:
        raise SpanbookError(f"cannot write {path}; close it and grade again") from None


def _row(result: Result, manual: Cells) -> Cells:
    marks = result.marks
    # Work that could not be run has no mark yet, which is not a mark of zero.
    pending = result.status == "ungraded"
    scores = {
        m.question.id: manual.get(m.question.id, "" if pending else f"{m.score:g}") for m in marks
    }
    notes = result.notes
    written = [m.question.id for m in marks if m.question.kind == "written"]
    if result.status not in ("missing", "blank") and (
        due := [q for q in written if q not in manual]
    ):
        notes.append(f"to mark by hand: {', '.join(due)}")
    if changed := [column for column in ("total", *scores) if column in manual]:
        notes.append(f"changed by hand: {', '.join(changed)}")
    return {
        "id": result.student.id,
        "name": result.student.name,
        "total": f"{sum(map(float, scores.values())):g}" if all(scores.values()) else "",
        "out_of": f"{sum(m.question.points for m in marks):g}",
        "status": result.status,
        **scores,
        "comment": "",
        "notes": " ".join("; ".join(notes).split()),
    } | manual


def _cells(row: Row) -> Cells:
    if row.fault:
        raise InputError(row.fault)
    # The apostrophe is the one that keeps a spreadsheet from running the cell as a formula.
    return {
        column.casefold() if column.casefold() in RESERVED else _unguarded(column): _unguarded(cell)
        for column, cell in row.cells.items()
    }


def _unguarded(cell: str) -> str:
    return re.sub(r"^'(?=\s*[=+\-@＝＋－＠])", "", cell)


def _whose(cells: Cells, by_id: dict[str, Result]) -> str:
    """The id of a row, even if a spreadsheet has made 007 into 7, or a long id into 1.2E+11."""
    if "id" not in cells:
        raise InputError("there is no column 'id'")
    shown, name = cells["id"], cells.get("name")
    if shown in by_id and by_id[shown].student.name == name:
        return shown
    students = [result.student for result in by_id.values()]
    alike = [s for s in students if _unguarded(s.id) == shown or _same_number(s, shown)]
    for group in ([s for s in alike if _unguarded(s.name) == name], alike):
        if len(group) == 1:
            return group[0].id
    named = [student for student in students if name and student.name == name]
    if not alike and len(named) == 1:
        return named[0].id
    raise InputError(f"cannot tell which student has the id {shown!r}; correct or remove the row")


def _same_number(student: Student, shown: str) -> bool:
    return shown.isdigit() and student.id.lstrip("0") == shown.lstrip("0")


def _note_changes(cells: Cells, result: Result, written: Cells, manual: Cells) -> None:
    points = {question.id: question.points for question in result.key.questions}
    # The total comes last, since it follows from the marks unless it is changed itself.
    for column in sorted(cells.keys() - set(_FIXED), key=lambda name: (name == "total", name)):
        cell = cells[column]
        if cell and (column in points or column == "total"):
            cell = _mark(cell, column, points.get(column))
        if cell == written.get(column, ""):
            continue
        manual.pop(column, None)
        if cell and cell != _row(result, manual).get(column):
            manual[column] = cell


def _mark(cell: str, column: str, most: float | None) -> str:
    try:
        value = parse_number(cell)
    except InputError as error:
        raise InputError(f"{column}: {error}") from None
    if value < 0 or (most is not None and value > most):
        span = "at least 0" if most is None else f"from 0 to {most:g}"
        raise InputError(f"{column} is {cell}, and must be {span}")
    return f"{value:g}"
