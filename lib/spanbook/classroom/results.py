"""What is known about one student's work, before the teacher's changes."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import get_args

from spanbook.classroom.marking import Mark, mark
from spanbook.classroom.notebooks import assigns
from spanbook.classroom.records import Key, Run, Status, Student
from spanbook.classroom.submissions import Submission

# What may have worked on the student's own computer.
_CIRCUMSTANCES = {
    "ModuleNotFoundError|ImportError": "a package is missing here",
    "StdinNotImplementedError|EOFError": "a cell waits for typed input",
    "UsageError": "a magic command does not work here",
    "FileNotFoundError": "a cell reads a file that is not here",
}


@dataclass
class Result:
    """`findings` are notes for the teacher, each with a status, and `doubts` hold the mark."""

    student: Student
    key: Key
    run: Run = field(default_factory=Run)
    file: Submission | None = None
    findings: list[tuple[Status, str]] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    carried: dict[str, Mark] = field(default_factory=dict)
    _marked: tuple[Run, list[Mark]] | None = None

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
        if not self._marked or self._marked[0] is not self.run:
            self._marked = self.run, self.marks_for(self.run)
        return [self.carried.get(m.question.id, m) for m in self._marked[1]]

    @property
    def wrong(self) -> list[Mark]:
        """The formulas and numbers that were read, and fall short of full marks."""
        read = (m for m in self.marks if m.answer and not m.answer.fault)
        return [m for m in read if not m.is_full and m.question.kind != "choice"]

    def marks_for(self, run: Run) -> list[Mark]:
        """The marks of a run. An answer may be improved before the next question begins."""
        marks = []
        for question in self.key.questions:
            first = mark(question, run.answers.get(question.variable))
            revised = run.revised.get(question.variable)
            second = mark(question, revised) if revised else first
            marks.append(second if second.score > first.score else first)
        return marks

    @property
    def holds(self) -> list[str]:
        """Every reason to doubt the mark."""
        reasons = list(self.doubts)
        for m in self.marks:
            if m.question.kind == "choice" and m.answer != self.run.answers.get(
                m.question.variable
            ):
                reasons.append(f"{m.question.id} is answered twice, differently")
        # Whatever went wrong, it cost nothing if every answer is right.
        if lost := [m for m in self.marks if m.question.variable and not m.is_full]:
            reasons += self._obstacles(lost)
        return list(dict.fromkeys(reasons))

    @property
    def token(self) -> str:
        """Stands for this work with these doubts. A release holds only while it stays the same."""
        work = [cell.source for cell in self.file.cells] if self.file else []
        doubts = [re.sub(r"returned/(.*?\.zip/)?", "", reason) for reason in self.holds]
        return hashlib.sha256(ascii((work, doubts)).encode()).hexdigest()[:16]

    def _obstacles(self, lost: list[Mark]) -> list[str]:
        reasons = []
        for incident in self.run.incidents:
            if incident.status != "error":
                reasons.append(f"a cell did not finish here ({incident.message})")
            reasons += [
                f"{words} ({incident.message})"
                for errors, words in _CIRCUMSTANCES.items()
                if re.match(errors, incident.message)
            ]
        reasons += [
            f"the answer to {m.question.id} cannot be read, but has the right number in it"
            for m in lost
            if m.hides_the_key
        ]
        if not (self.file and self.file.worked) or self.status == "ungraded":
            return reasons
        if not self.file.stamped and not any(cell.role for cell in self.file.cells):
            reasons.append("this does not look like the notebook that was issued")
        failed = {incident.source for incident in self.run.incidents}
        for m in lost:
            setting = [
                cell for cell in self.file.cells if assigns(cell.source, m.question.variable)
            ]
            if m.answer or not setting:
                continue
            if not all(cell.is_code for cell in setting):
                reasons.append(f"the answer to {m.question.id} is in a text cell")
            elif not failed:
                reasons.append(f"the answer to {m.question.id} is written, but was never set")
        return reasons
