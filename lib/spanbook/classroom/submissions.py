"""Finding each student's latest notebook among the returned files, whatever it is called."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from spanbook.cases.text import decode
from spanbook.classroom.archives import File, files_under
from spanbook.classroom.folder import Folder
from spanbook.classroom.notebooks import Cell, is_blank, read_cells
from spanbook.classroom.platforms import platform_of
from spanbook.classroom.records import Course, Student
from spanbook.classroom.senders import Register, Sender
from spanbook.errors import InputError

STAMP_PREFIX = "spanbook-copy-"


@dataclass
class Submission:
    """A returned file. `issued_to` is the student whose stamp it bears."""

    label: str
    cells: list[Cell] = field(default_factory=list)
    fault: str = ""
    sealed: bool = False
    stamped: bool = False
    issued_to: Student | None = None
    named_for: Student | None = None
    sender: Sender | None = None
    blank: bool = False
    passed_over: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.label)

    @property
    def worked(self) -> bool:
        return bool(self.cells) and not self.blank

    @property
    def attempt(self) -> tuple[int, ...]:
        return self.sender.attempt if self.sender else ()


def collect(
    folder: Folder, course: Course, issued: dict[str, list[Cell]]
) -> tuple[dict[str, Submission], list[Submission]]:
    """Each student's submission by id, and the files that belong to nobody."""
    by_stamp = {student.stamp: student for student in course.students}
    register = Register(course.students, platform_of(course))
    files: list[Submission] = []
    anything_returned = False
    for place in (folder.returned, folder.chosen, folder.students):
        for found in files_under(place):
            anything_returned |= place != folder.students
            file = _read(found, by_stamp, register)
            owner = file.issued_to or file.named_for
            file.blank = bool(owner and not file.fault and is_blank(file.cells, issued[owner.id]))
            # Once work arrives in returned/, the untouched handouts are only the teacher's copies.
            spare = anything_returned and file.blank and place == folder.students
            if not (spare or _is_paperwork(file)):
                files.append(file)
    claims, unclaimed = _claims(files, platform_of(course))
    return {student_id: _choose(own) for student_id, own in claims.items()}, unclaimed


def _read(found: File, by_stamp: dict[str, Student], register: Register) -> Submission:
    file = Submission(found.label, sealed=found.sealed)
    try:
        text = decode(found.data).text
    except InputError:
        # An archive under another name may show the text of the whole class's notebooks.
        file.sealed |= (packed := found.data.startswith(b"PK"))
        text = "" if packed else found.data.decode(errors="replace")
    file.cells, whole = read_cells(text)
    if not whole and file.cells:
        file.fault = f"the file is damaged; {len(file.cells)} cells could be read"
    elif not whole:
        file.fault = "the file is not a notebook; ask for the .ipynb file"
    if any("unlock(my_code" in cell.source for cell in file.cells):
        file.cells, file.fault = [], "this is the class's starter; ask for their own notebook"
    file.fault = found.fault or file.fault
    stamps = re.findall(rf"{STAMP_PREFIX}[0-9a-f]{{16}}", text)
    owners = [by_stamp[stamp] for stamp in stamps if stamp in by_stamp]
    file.stamped = bool(stamps)
    inside = found.label.partition("/")[2]
    if sender := register.sender(inside):
        # Only among namesakes does the stamp decide.
        meant = [student for student in sender.students if student in owners] or sender.students
        file.sender, file.named_for = sender, meant[0] if len(meant) == 1 else None
    else:
        file.named_for = register.named_in(inside)
    file.issued_to = file.named_for if file.named_for in owners else next(iter(owners), None)
    return file


def _is_paperwork(file: Submission) -> bool:
    """Whether the platform or the system wrote the file, and no student."""
    if file.cells:
        return False
    if file.sender:
        return file.sender.is_receipt
    return file.path.name.casefold() in ("index.html", "thumbs.db", "desktop.ini")


def _claims(
    files: list[Submission], platform: str
) -> tuple[dict[str, list[Submission]], list[Submission]]:
    claims: dict[str, list[Submission]] = defaultdict(list)
    disputed, unclaimed = [], []
    # A roster of bare ids can recognise no sender, and then an unknown one means nothing.
    known = [bool(file.named_for) for file in files if file.sender]
    recognises = 2 * sum(known) >= len(known)
    for file in files:
        named, stamped = file.named_for, file.issued_to
        if named and (file.sender or _is_chosen(file)):
            claims[named.id].append(file)
        elif stamped and file.sender and (recognises or file.sender.platform == platform):
            file.doubts.append(f"{file.label} was handed in under a name that is not theirs")
            disputed.append((file, [stamped.id]))
        elif stamped and named and stamped != named:
            file.doubts.append(f"{file.label} names {named.id}, but was issued to {stamped.id}")
            exact = named.file.casefold() in {file.path.stem.casefold(), *file.path.parts}
            disputed.append((file, [named.id, stamped.id][:: 1 if exact else -1]))
        elif owner := stamped or named:
            claims[owner.id].append(file)
        else:
            unclaimed.append(file)
    # A file that no platform vouches for never displaces anybody's own work. Its name outranks
    # its stamp only if it is exact, since "task 101" holds an id by chance.
    done = {key for key, own in claims.items() if any(file.worked for file in own)}
    for file, candidates in disputed:
        if free := [student_id for student_id in candidates if student_id not in done]:
            claims[free[0]].append(file)
        else:
            unclaimed.append(file)
    return claims, unclaimed


def _is_chosen(file: Submission) -> bool:
    return file.path.parts[0] == "chosen"


def _choose(files: list[Submission]) -> Submission:
    def merit(file: Submission) -> tuple[object, ...]:
        own = file.named_for in (None, file.issued_to) and file.stamped
        return file.worked, file.attempt, own, not file.fault, _copy(file)[1], file.label

    best = max([file for file in files if _is_chosen(file)] or files, key=merit)
    others = [file for file in files if file.cells != best.cells]
    best.passed_over = [file.label for file in others if file.worked]
    if _is_chosen(best):
        best.sender = max(files, key=lambda file: (bool(file.sender), file.attempt)).sender
        return best
    for other in others:
        attempted = other.sealed or other.path.suffix == ".ipynb"
        if other.worked and not _precedes(other, best):
            best.doubts.append(f"nothing shows whether {best.label} or {other.label} is the later")
        elif attempted and best.worked and _precedes(best, other):
            best.doubts.append(f"the later {other.label} is blank or cannot be read")
    if len({(file.sender.platform, file.sender.account) for file in files if file.sender}) > 1:
        best.doubts.append("two accounts on the platform handed in work under this name")
    return best


def _precedes(first: Submission, second: Submission) -> bool:
    """Whether the names show this order. File times tell only of downloading and unpacking."""
    if first.attempt != second.attempt:
        return bool(first.attempt and second.attempt) and first.attempt < second.attempt
    (stem, number), (other_stem, other_number) = _copy(first), _copy(second)
    return stem == other_stem and number < other_number


def _copy(file: Submission) -> tuple[str, int]:
    """The path without the `-1`, ` (2)` or `_v3` of a later copy, and that number."""
    whole = str(file.path.parent / file.path.stem)
    found = re.fullmatch(r"(.+?)(?:-|[ _]?\(|[ _-]v)(\d\d?)\)?", whole)
    return (found[1], int(found[2])) if found else (whole, 0)
