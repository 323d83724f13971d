"""Finding each student's notebook among the returned files, whatever it is now called."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from spanbook.cases.text import read_text
from spanbook.classroom.folder import Folder
from spanbook.classroom.notebooks import Cell, is_blank, read_cells
from spanbook.classroom.records import Student
from spanbook.classroom.roster import plain
from spanbook.errors import InputError

STAMP_PREFIX = "spanbook-copy-"
ARCHIVES = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz")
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


class _Register:
    """The students, by the ids and the full names that platforms put into a file's path."""

    def __init__(self, students: list[Student]) -> None:
        self._by_file = {student.file.casefold(): student for student in students}
        self._by_name: dict[str, dict[str, Student]] = defaultdict(dict)
        for student in students:
            # The family name may come first, and the spaces may be gone: "ngli" is Li Ng.
            words = [word for word in map(plain, student.name.split()) if word]
            for turn in range(len(words)) if len(words) > 1 else ():
                self._by_name["".join(words[turn:] + words[:turn])][student.id] = student

    def named_in(self, path: str) -> Student | None:
        """The student whom a path names. Platforms name the folder, so that comes first."""
        for part in unicodedata.normalize("NFC", path).casefold().split("/"):
            if exact := self._by_file.get(part) or self._by_file.get(part.rpartition(".")[0]):
                return exact
            words = list(re.finditer(r"[^\W_]+", part))
            runs = {part[a.start() : b.end()] for i, a in enumerate(words) for b in words[i:]}
            runs = {run for run in runs if len(run) >= _SHORTEST_PART}
            # A name outranks an id, which a platform's own numbers may match by chance.
            named = {s.id: s for run in runs for s in self._by_name.get(plain(run), {}).values()}
            numbered = [self._by_file[run] for run in runs if run in self._by_file]
            for found in (list(named.values()), numbered):
                if len(found) == 1:
                    return found[0]
        return None


def collect(
    folder: Folder, students: list[Student], issued: dict[str, list[Cell]]
) -> tuple[dict[str, Submission], list[str]]:
    """Each student's submission by id, and the names of files that belong to nobody."""
    by_stamp = {student.stamp: student for student in students}
    register = _Register(students)
    returned = list(_files(folder.returned))
    files = []
    for path in (*returned, *_files(folder.students)):
        file = _read(path, folder, by_stamp, register)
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
    path: Path, folder: Folder, by_stamp: dict[str, Student], register: _Register
) -> Submission:
    label = path.relative_to(folder.root).as_posix().encode(errors="replace").decode()
    file = Submission(path, label)
    try:
        text = read_text(path, most_bytes=_MOST_BYTES).text
    except InputError:
        text = _damaged_text(path)
    file.cells, whole = read_cells(text)
    if not whole:
        file.fault = _fault(path, len(file.cells))
    stamps = re.findall(rf"{STAMP_PREFIX}[0-9a-f]{{16}}", text)
    owners = [by_stamp[stamp] for stamp in stamps if stamp in by_stamp]
    file.named_for = register.named_in(label.partition("/")[2])
    file.stamped = bool(stamps)
    file.issued_to = file.named_for if file.named_for in owners else next(iter(owners), None)
    return file


def _fault(path: Path, cells: int) -> str:
    if path.suffix.casefold() in ARCHIVES:
        return "the file is an archive; unpack it and grade again"
    if path.stat().st_size > _MOST_BYTES:
        return f"only the first {_MOST_BYTES // 10**6} MB of the file were read, with {cells} cells"
    if cells:
        return f"the file is damaged; {cells} cells could be read"
    return "the file is not a notebook; ask for the .ipynb file"


def _damaged_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES)
    except OSError:
        return ""
    # An archive may show the text of the whole class's notebooks.
    return "" if data.startswith(b"PK") else data.decode(errors="replace")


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
