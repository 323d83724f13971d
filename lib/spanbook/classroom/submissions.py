"""Finding each student's notebook among the returned files, whatever it is now called."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from spanbook.cases.text import read_text
from spanbook.classroom.folder import Folder
from spanbook.classroom.notebooks import Cell, is_blank, read_cells
from spanbook.classroom.records import Student
from spanbook.errors import InputError

STAMP_PREFIX = "spanbook-copy-"
_MOST_BYTES = 50_000_000
# A shorter id would be found by chance in names such as "work (1).ipynb".
_SHORTEST_PART = 3


@dataclass
class Submission:
    """A returned file. `issued_to` is the student whose stamp it bears."""

    path: Path
    label: str
    cells: list[Cell] = field(default_factory=list)
    fault: str = ""
    stamped: bool = False
    issued_to: Student | None = None
    named_for: Student | None = None
    blank: bool = False
    passed_over: list[str] = field(default_factory=list)


def collect(
    folder: Folder, students: list[Student], issued: dict[str, list[Cell]]
) -> tuple[dict[str, Submission], list[str]]:
    """Each student's submission by id, and the names of files that belong to nobody."""
    by_stamp = {student.stamp: student for student in students}
    by_file = {student.file.casefold(): student for student in students}
    returned = list(_files(folder.returned))
    files = []
    for path in (*returned, *_files(folder.students)):
        file = _read(path, folder, by_stamp, by_file)
        owner = file.issued_to or file.named_for
        file.blank = bool(owner and not file.fault and is_blank(file.cells, issued[owner.id]))
        # Once work arrives in returned/, the untouched handouts are only the teacher's copies.
        if not (returned and file.blank and folder.students in path.parents):
            files.append(file)
    claims, unclaimed = _claims(files)
    return {student_id: _choose(own) for student_id, own in claims.items()}, unclaimed


def _files(root: Path) -> Iterator[Path]:
    for path in sorted(root.rglob("*")):
        hidden = any(part.startswith((".", "__")) for part in path.relative_to(root).parts)
        if not hidden and path.is_file() and not path.is_symlink():
            yield path


def _read(
    path: Path, folder: Folder, by_stamp: dict[str, Student], by_file: dict[str, Student]
) -> Submission:
    label = path.relative_to(folder.root).as_posix().encode(errors="replace").decode()
    file = Submission(path, label)
    try:
        text = read_text(path, most_bytes=_MOST_BYTES).text
    except InputError:
        text = _damaged_text(path)
    file.cells, whole = read_cells(text)
    if not whole:
        file.fault = (
            f"the file is damaged; {len(file.cells)} cells could be read"
            if file.cells
            else f"the file is not a notebook of at most {_MOST_BYTES // 10**6} MB"
        )
    stamps = re.findall(rf"{STAMP_PREFIX}[0-9a-f]{{16}}", text)
    owners = [by_stamp[stamp] for stamp in stamps if stamp in by_stamp]
    file.named_for = _named_for(label.partition("/")[2], by_file)
    file.stamped = bool(stamps)
    file.issued_to = file.named_for if file.named_for in owners else next(iter(owners), None)
    return file


def _damaged_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES)
    except OSError:
        return ""
    # An archive may show the text of the whole class's notebooks.
    return "" if data.startswith(b"PK") else data.decode(errors="replace")


def _named_for(name: str, by_file: dict[str, Student]) -> Student | None:
    """The student whose id is in a path. Platforms name the folder, so that comes first."""
    for part in name.casefold().split("/"):
        if exact := by_file.get(part) or by_file.get(part.rpartition(".")[0]):
            return exact
        words = list(re.finditer(r"[^\W_]+", part))
        runs = {part[a.start() : b.end()] for i, a in enumerate(words) for b in words[i:]}
        found = [run for run in runs if len(run) >= _SHORTEST_PART and run in by_file]
        if len(found) == 1:
            return by_file[found[0]]
    return None


def _claims(files: list[Submission]) -> tuple[dict[str, list[Submission]], list[str]]:
    claims: dict[str, list[Submission]] = defaultdict(list)
    disputed, unclaimed = [], []
    for file in files:
        if file.issued_to and file.named_for and file.issued_to != file.named_for:
            pair = [file.named_for.id, file.issued_to.id]
            exact = file.path.stem.casefold() == file.named_for.file.casefold()
            disputed.append((file, pair if exact else pair[::-1]))
        elif owner := file.issued_to or file.named_for:
            claims[owner.id].append(file)
        else:
            unclaimed.append(file.label)
    # A file with one student's name and another's stamp never displaces anybody's own work. The
    # name outranks the stamp only if it is exact, since "task 101" holds an id by chance.
    done = {key for key, own in claims.items() if any(f.cells and not f.blank for f in own)}
    for file, candidates in disputed:
        if free := [student_id for student_id in candidates if student_id not in done]:
            claims[free[0]].append(file)
        else:
            unclaimed.append(file.label)
    return claims, unclaimed


def _choose(files: list[Submission]) -> Submission:
    def merit(file: Submission) -> tuple[bool, bool, bool, float, str]:
        worked = bool(file.cells) and not file.blank
        return worked, bool(file.issued_to), not file.fault, file.path.stat().st_mtime, file.label

    best = max(files, key=merit)
    best.passed_over = [f.label for f in files if f.cells and not f.blank and f.cells != best.cells]
    return best
