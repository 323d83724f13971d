"""From a class list to a notebook for each student."""

import secrets
from dataclasses import dataclass, replace
from pathlib import Path

from tqdm import tqdm

from spanbook import sources
from spanbook.cases.text import read_text
from spanbook.classroom import copies, platforms, running
from spanbook.classroom.folder import Folder, save
from spanbook.classroom.handing_out import code_from, write_hand_out
from spanbook.classroom.keys import digest, key_for
from spanbook.classroom.marking import mark
from spanbook.classroom.notebooks import read_cells, read_outline, restore
from spanbook.classroom.records import Course, Key, Student
from spanbook.classroom.roster import Entry, Roster, file_stem, plain, read_roster
from spanbook.classroom.submissions import STAMP_PREFIX
from spanbook.classroom.template import Template
from spanbook.errors import InputError

TEMPLATES = sources.ROOT / "notebooks" / "assignments"


@dataclass(frozen=True)
class Issue:
    """What `assign` did."""

    course: Course
    new: int
    warnings: list[str]
    advice: str


def assign(
    roster_path: Path,
    source: Path,
    out: Path,
    *,
    secret: str | None = None,
    id_column: str | None = None,
    encoding: str | None = None,
    grade_column: str | None = None,
) -> Issue:
    """Issue the template `source` to everyone on the roster. What was issued before stays."""
    folder, own = Folder(out), source.parent != TEMPLATES
    earlier = _earlier_course(folder, source, own)
    roster = read_roster(roster_path, id_column, encoding, earlier.id_column if earlier else "")
    secret = _secret(folder, secret, earlier)
    # Late students get the template that the class got, whatever release is installed by then.
    text = read_text(folder.template if earlier else source).text
    template = Template(text, source.name, issued=bool(earlier))
    course = earlier or Course(name=source.stem, title=template.title, id_column=roster.id_column)
    if roster.platform:
        course.platform, course.grade_columns = roster.platform, roster.grade_columns
    platforms.choose_column(course, grade_column)
    before = {student.id.casefold(): student for student in course.students}
    students = [_enrol(entry, before, course, secret) for entry in _aligned(roster, course)]
    if not earlier:
        _try_out(template, students[0], digest(secret, course.name, "numbers", students[0].id), own)
        folder.teacher.mkdir(mode=0o700, parents=True, exist_ok=True)
        save(folder.secret, secret + "\n")
        save(folder.template, text)
        save(folder.course, course)
    folder.returned.mkdir(exist_ok=True)
    for student in tqdm(students, "Issuing", unit="student", disable=None):
        _issue(folder, template, student, digest(secret, course.name, "numbers", student.id))
    course.students = list((before | {s.id.casefold(): s for s in students}).values())
    save(folder.course, course)
    codes = {s.id: code_from(digest(secret, course.name, "code", s.id)) for s in course.students}
    write_hand_out(folder, course, codes)
    out_of = sum(question.points for question in key_for(folder, course, students[0]).questions)
    warnings = list(roster.warnings)
    if absent := len(course.students) - len(students):
        warnings.append(f"{absent} earlier student(s) are not on this roster, and are kept")
    return Issue(
        course,
        len(course.students) - len(before),
        warnings,
        platforms.column_advice(course, out_of),
    )


def _earlier_course(folder: Folder, source: Path, own: bool) -> Course | None:
    if not folder.course.exists():
        # A first run that was interrupted may have left the secret and the template.
        ours = (folder.teacher, folder.secret, folder.template)
        taken = [folder.students, folder.gradebook, folder.upload, *folder.teacher.glob("*")]
        if folder.root.is_file() or any(path.exists() and path not in ours for path in taken):
            raise InputError(f"{folder.root} is in use for something else; choose a new folder")
        return None
    course = folder.open()
    if course.name != source.stem:
        raise InputError(
            f"{folder.root} holds the assignment {course.name!r}; "
            f"choose a new folder for {source.stem!r}"
        )
    if own and read_text(source).text != read_text(folder.template).text:
        raise InputError(
            f"{source} has changed since it was issued; correct the key with `spanbook grade "
            f"--key`, or choose a new folder, or give late students the issued version, "
            f"{folder.template}, under the name {source.name}"
        )
    return course


def _secret(folder: Folder, given: str | None, earlier: Course | None) -> str:
    if given is not None and not (given := given.strip()):
        raise InputError("the secret is empty")
    stored = read_text(folder.secret).text.strip() if folder.secret.exists() else None
    if not earlier:
        return given or stored or secrets.token_hex(16)
    if not (secret := given or stored):
        raise InputError(f"{folder.secret} is missing; give the course secret with --secret")
    known = all(s.stamp == _stamp(secret, earlier.name, s.id) for s in earlier.students[:1])
    if not known or secret != (stored or secret):
        raise InputError(f"{folder.root} was issued with another secret; choose a new folder")
    return secret


def _stamp(secret: str, assignment: str, student_id: str) -> str:
    return STAMP_PREFIX + digest(secret, assignment, "stamp", student_id).hex()[:16]


def _aligned(roster: Roster, course: Course) -> list[Entry]:
    """A later roster under the first one's headings, so that the upload has one column of ids."""
    earlier = dict.fromkeys(heading for student in course.students for heading in student.columns)
    present = roster.entries[0].columns
    spellings = {plain(heading): heading for heading in earlier}
    if plain(course.id_column) not in map(plain, present):
        spellings.setdefault(plain(roster.id_column), course.id_column)
    usual = {h: h if h in earlier else spellings.get(plain(h), h) for h in present}
    return [
        replace(entry, columns={usual[heading]: cell for heading, cell in entry.columns.items()})
        for entry in roster.entries
    ]


def _enrol(entry: Entry, before: dict[str, Student], course: Course, secret: str) -> Student:
    if known := before.get(entry.id.casefold()):
        update = {"name": entry.name or known.name, "columns": known.columns | entry.columns}
        return known.model_copy(update=update)
    return Student(
        id=entry.id,
        name=entry.name,
        file=file_stem(entry.id),
        stamp=_stamp(secret, course.name, entry.id),
        columns=entry.columns,
    )


def _issue(folder: Folder, template: Template, student: Student, seed: bytes) -> None:
    paths = (folder.key(student), folder.solution(student), folder.issued(student))
    if not all(path.exists() for path in paths):
        drawn = template.draw(seed)
        contents: tuple[Key | str, ...] = (
            drawn.key,
            copies.worked_solution(template, drawn, student),
            copies.handout(template, drawn, student),
        )
        for path, content in zip(paths, contents, strict=True):
            if not path.exists():
                save(path, content)
    # A file that is already there may be the student's work.
    if not folder.handout(student).exists():
        save(folder.handout(student), folder.issued(student).read_bytes())


def _try_out(template: Template, student: Student, seed: bytes, solve: bool) -> None:
    """Find a template's faults before anything is written."""
    drawn = template.draw(seed)
    copies.handout(template, drawn, student)
    if not solve:
        return
    cells = read_cells(copies.worked_solution(template, drawn, student))[0]
    code = restore(cells, cells, read_outline(template.text, drawn.key))[0]
    run = running.run(code, drawn.key.questions, running.Limits())
    marks = [mark(q, run.answers.get(q.variable)) for q in drawn.key.questions if q.variable]
    faults = [incident.message for incident in run.incidents]
    faults += [f"{m.question.id}: {m.comment}" for m in marks if not m.is_full]
    if faults:
        raise InputError(
            f"{template.label}: the model solution does not earn full marks. {' '.join(faults)}"
        )
