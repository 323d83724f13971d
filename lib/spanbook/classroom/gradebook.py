"""The gradebook, in which the teacher may change any mark, and release those that are held."""

import re
from collections.abc import Collection

from spanbook.cases.numbers import parse_number
from spanbook.cases.tables import Row, csv_text, read_table
from spanbook.classroom.folder import Folder, load, save
from spanbook.classroom.records import Edits, Student
from spanbook.classroom.results import Result
from spanbook.errors import InputError

RESERVED = ("id", "name", "total", "out_of", "status", "comment", "notes")
# No question's id holds a space, so these two cannot be taken.
HELD, RELEASE = "held because", "release mark"
_FIXED = ("id", "name", "out_of", HELD, RELEASE)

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
            _note_release(cells, student_id, edits)
        except InputError as error:
            raise InputError(f"{folder.gradebook}, row {row.number}: {error}") from None
    edits.manual = {student_id: cells for student_id, cells in edits.manual.items() if cells}
    return edits


def write_gradebook(
    folder: Folder, results: list[Result], release: Collection[str] = ()
) -> dict[str, Cells]:
    """Write the gradebook, keeping the teacher's changes, and return each student's row."""
    edits = read_edits(folder, results)
    # The teacher releases what they were shown, and not what has come in since.
    edits.released |= {key: edits.held[key] for key in release if key in edits.held}
    # The changes are stored first, so that an interruption cannot lose them.
    save(folder.edits, edits)
    rows, held = {}, {}
    for result in results:
        key = result.student.id
        manual = edits.manual.get(key, {})
        rows[key], reasons = _row(result, manual), result.holds
        if reasons:
            held[key] = result.token
        released = bool(reasons) and edits.released.get(key) == held[key]
        reasons = ([] if released else reasons) + _unmarked(result, manual)
        if released or (reasons and "total" not in manual):
            because = " ".join("; ".join(reasons).split()) * ("total" not in manual)
            rows[key] |= {HELD: because, RELEASE: "yes" * released}
    header = list(dict.fromkeys(column for row in rows.values() for column in row))
    text = csv_text(header, ([row.get(column, "") for column in header] for row in rows.values()))
    save(folder.gradebook, text.encode("utf-8-sig"))
    save(folder.edits, edits.model_copy(update={"written": rows, "held": held}))
    return rows


def _unmarked(result: Result, manual: Cells) -> list[str]:
    due = [key for key, score in _scores(result, manual).items() if not score]
    if due and result.status == "ungraded":
        return ["the notebook could not be run"]
    return [f"{', '.join(due)} must be marked by hand"] * bool(due)


def _scores(result: Result, manual: Cells) -> Cells:
    """An answer that was not run or not read has no mark yet, which is not a mark of zero."""
    scores = {}
    for m in result.marks:
        unread = m.question.kind == "written" and result.status not in ("missing", "blank")
        automatic = "" if unread or result.status == "ungraded" else f"{m.score:g}"
        scores[m.question.id] = manual.get(m.question.id, automatic)
    return scores


def _row(result: Result, manual: Cells) -> Cells:
    scores, notes = _scores(result, manual), result.notes
    if result.carried:
        notes.append(f"error carried forward into {', '.join(sorted(result.carried))}")
    if changed := [column for column in ("total", *scores) if column in manual]:
        notes.append(f"changed by hand: {', '.join(changed)}")
    return {
        "id": result.student.id,
        "name": result.student.name,
        "total": f"{sum(map(float, scores.values())):g}" if all(scores.values()) else "",
        "out_of": f"{sum(question.points for question in result.key.questions):g}",
        "status": result.status,
        **scores,
        "comment": "",
        "notes": " ".join("; ".join(notes).split()),
    } | manual


def _note_release(cells: Cells, student_id: str, edits: Edits) -> None:
    before = edits.written.get(student_id, {}).get(RELEASE, "")
    word = cells.get(RELEASE, before).casefold()
    if word not in ("", "no", "n", "yes", "y", "x"):
        raise InputError(f"{RELEASE!r} is {cells[RELEASE]!r}, and must be yes or empty")
    if word in ("", "no", "n"):
        if before:
            edits.released.pop(student_id, None)
    elif not before and student_id in edits.held:
        edits.released[student_id] = edits.held[student_id]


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
        # A corrected key may give a question fewer marks than the gradebook still shows.
        if cell and cell != written.get(column) and (column in points or column == "total"):
            cell = _mark(cell, column, points.get(column))
        if cell == written.get(column, ""):
            continue
        manual.pop(column, None)
        # A mark of the teacher's own stays, even if the automatic one agrees with it today.
        if cell and (column in points or cell != _row(result, manual).get(column)):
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
