"""What is known about one student's work, before the teacher's changes."""

from dataclasses import dataclass, field
from typing import get_args

from spanbook.classroom.marking import Mark, mark
from spanbook.classroom.records import Key, Run, Status, Student


@dataclass
class Result:
    """`findings` are for the teacher: each is a status with a note."""

    student: Student
    key: Key
    run: Run = field(default_factory=Run)
    findings: list[tuple[Status, str]] = field(default_factory=list)

    @property
    def status(self) -> Status:
        """The gravest status that applies."""
        found = {status for status, _ in self.findings} | {i.status for i in self.run.incidents}
        return min(found, key=get_args(Status).index, default="graded")

    @property
    def notes(self) -> list[str]:
        """Everything that the teacher should know, including the lesser statuses."""
        incidents = [f"{incident.status}: {incident.message}" for incident in self.run.incidents]
        return list(dict.fromkeys([*(note for _, note in self.findings), *incidents[:5]]))

    @property
    def marks(self) -> list[Mark]:
        """The automatic marks."""
        return [mark(q, self.run.answers.get(q.variable)) for q in self.key.questions]
