"""The layout of an assignment folder."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from spanbook.classroom.records import FORMAT, Course, Student
from spanbook.errors import InputError, SpanbookError
from spanbook.files import write_atomically

Record = TypeVar("Record", bound=BaseModel)


@dataclass(frozen=True)
class Folder:
    """Where everything is. All that grading needs is under `teacher/`."""

    root: Path

    @property
    def students(self) -> Path:
        return self.root / "students"

    @property
    def returned(self) -> Path:
        return self.root / "returned"

    @property
    def teacher(self) -> Path:
        return self.root / "teacher"

    @property
    def course(self) -> Path:
        return self.teacher / "course.json"

    @property
    def secret(self) -> Path:
        return self.teacher / "secret.txt"

    @property
    def template(self) -> Path:
        return self.teacher / "template.ipynb"

    @property
    def edits(self) -> Path:
        return self.teacher / "edits.json"

    @property
    def gradebook(self) -> Path:
        return self.root / "gradebook.csv"

    @property
    def upload(self) -> Path:
        return self.root / "upload.csv"

    @property
    def chosen(self) -> Path:
        return self.root / "chosen"

    @property
    def review(self) -> Path:
        return self.root / "review.html"

    @property
    def feedback_zip(self) -> Path:
        return self.root / "feedback.zip"

    @property
    def starter(self) -> Path:
        return self.root / "hand-out" / "start.ipynb"

    @property
    def mail_merge(self) -> Path:
        return self.root / "hand-out" / "mail-merge.csv"

    @property
    def codes_upload(self) -> Path:
        return self.root / "hand-out" / "codes-upload.csv"

    def handout(self, student: Student) -> Path:
        return self.students / f"{student.file}.ipynb"

    def issued(self, student: Student) -> Path:
        return self.teacher / "issued" / f"{student.file}.ipynb"

    def solution(self, student: Student) -> Path:
        return self.teacher / "solutions" / f"{student.file}.ipynb"

    def key(self, student: Student) -> Path:
        return self.teacher / "keys" / f"{student.file}.json"

    def run(self, student: Student, kind: str = "runs") -> Path:
        return self.teacher / kind / f"{student.file}.json"

    def carried(self, student: Student) -> Path:
        return self.teacher / "carried" / f"{student.file}.json"

    def feedback(self, student: Student) -> Path:
        return self.root / "feedback" / f"{student.file}.html"

    def open(self) -> Course:
        """Read the course, refusing a folder from a later release."""
        if not self.course.is_file():
            raise InputError(
                f"{self.root} is not an assignment folder: it has no teacher/course.json. "
                "Give the folder that `spanbook assign` wrote"
            )
        try:
            found = json.loads(self.course.read_bytes())["format"]
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.course} is damaged; restore it from a backup") from None
        if found != FORMAT:
            raise InputError(
                f"{self.root} has format {found}, and this release reads format {FORMAT}; "
                "install a later Spanbook"
            )
        return load(self.course, Course)


def load(path: Path, kind: type[Record]) -> Record:
    """Read one of the teacher's records."""
    try:
        return kind.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        raise InputError(f"{path} is missing; run `spanbook assign` again to restore it") from None
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "JSON"
        raise InputError(f"{path} is damaged ({place}: {first['msg']})") from None


def save(path: Path, content: BaseModel | str | bytes) -> None:
    """Write a file in one step, making its folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, BaseModel):
        content = content.model_dump_json(indent=1) + "\n"
    try:
        write_atomically(path, content)
    except PermissionError:
        raise SpanbookError(f"cannot write {path}; if it is open, close it and try again") from None
