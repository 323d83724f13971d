"""Working the key out again: corrected by the teacher, or from a student's own earlier answers."""

import hashlib
import hmac
import itertools
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from spanbook.cases.text import read_text
from spanbook.classroom.folder import Folder, load, save
from spanbook.classroom.marking import Mark, carried, mark
from spanbook.classroom.records import Carried, Course, Key, Student
from spanbook.classroom.results import Result
from spanbook.errors import InputError

if TYPE_CHECKING:
    from spanbook.classroom.template import Template


def digest(secret: str, *words: str) -> bytes:
    """Bytes that follow from the course secret, and cannot be found without it."""
    return hmac.digest(secret.encode(errors="replace"), "\0".join(words).encode(), "sha256")


def key_for(folder: Folder, course: Course, student: Student) -> Key:
    """The stored key, with the tolerances that the teacher has changed since."""
    return _with_tolerances(load(folder.key(student), Key), course)


def set_tolerances(folder: Folder, course: Course, tolerances: Mapping[str, str]) -> None:
    """Record `2%` as a relative tolerance and `0.5` as an absolute one. "" undoes both."""
    questions = load(folder.key(course.students[0]), Key).questions
    numbers = [question.id for question in questions if question.kind == "number"]
    for name, text in tolerances.items():
        if name not in numbers:
            raise InputError(f"--tolerance: {name!r} is not among {', '.join(numbers)}")
        found = re.fullmatch(r"(\d*\.?\d+(?:e-\d+)?) ?(%?)", text)
        if not text:
            course.tolerances.pop(name, None)
        elif not found or (found[2] and not 0 < float(found[1]) < 100):
            raise InputError(f"--tolerance: write {name}=2% or, in the answer's unit, {name}=0.5")
        else:
            field, scale = ("tolerance", 100) if found[2] else ("absolute", 1)
            course.tolerances.setdefault(name, {})[field] = float(found[1]) / scale


def correct(folder: Folder, course: Course, source: Path) -> int:
    """Replace the keys by those of a corrected template, and count those that change."""
    from spanbook.classroom import copies
    from spanbook.classroom.template import Template

    text = read_text(source).text
    template = Template(text, source.name, issued=True)
    files: dict[Path, Key | str] = {}
    changed = 0
    for student in course.students:
        old = load(folder.key(student), Key)
        drawn = template.draw(_seed(folder, course, student, old))
        asked = [[(q.id, q.variable) for q in key.questions] for key in (old, drawn.key)]
        if drawn.key.parameters != old.parameters or asked[0] != asked[1]:
            raise InputError(
                f"{source} gives {student.id} other numbers or questions than were issued; "
                "a correction may change only keys, tolerances, marks and wording"
            )
        both = (old.questions, drawn.key.questions)
        before, after = ([(q.values, q.answer, q.tolerance, q.points) for q in qs] for qs in both)
        changed += before != after
        files[folder.key(student)] = drawn.key
        files[folder.solution(student)] = copies.worked_solution(template, drawn, student)
    if folder.template.exists() and (earlier := read_text(folder.template).text) != text:
        names = (folder.teacher / f"template-before-{n}.ipynb" for n in itertools.count(1))
        save(next(path for path in names if not path.exists()), earlier)
    for path, content in (files | {folder.template: text}).items():
        save(path, content)
    return changed


class Follower:
    """Marks later answers again, against a key worked out from the student's earlier ones."""

    def __init__(self, folder: Folder, course: Course) -> None:
        self._folder, self._course = folder, course

    @property
    def is_provided_for(self) -> bool:
        """Whether the template uses what `expect` returns, without which no key can follow."""
        return bool(re.search(r"[=(] ?expect\.", self._text))

    def follow(self, result: Result) -> None:
        """Raise the marks of the answers that are wrong only through an earlier error."""
        if len(wrong := result.wrong) < 2:
            return
        # Running the template again takes a while, so what it gave is kept.
        fingerprint = hashlib.sha256(ascii((self._text, result.key, wrong)).encode()).hexdigest()
        path, stored = self._folder.carried(result.student), None
        with suppress(InputError):
            stored = load(path, Carried)
        if not stored or stored.fingerprint != fingerprint:
            stored = Carried(fingerprint=fingerprint, marks=self._improved(result, wrong))
            save(path, stored)
        for first in wrong:
            if found := stored.marks.get(first.question.id):
                result.carried[first.question.id] = replace(first, score=found[0], comment=found[1])

    def _improved(self, result: Result, wrong: list[Mark]) -> dict[str, tuple[float, str]]:
        seed = _seed(self._folder, self._course, result.student, result.key)
        best = {m.question.id: m for m in wrong}
        for used in _groups(wrong[:-1]):
            own = {m.question.variable: m.answer for m in used if m.answer}
            key = _with_tolerances(self._template.follow(seed, result.key, own), self._course)
            again = {question.id: question for question in key.questions}
            for place, first in enumerate(wrong):
                question = again.get(first.question.id)
                earlier = [m.question.id for m in used if m in wrong[:place]]
                # A key that has collapsed to nothing would reward a row of zeros.
                if not (question and earlier and any(question.values)):
                    continue
                if (second := mark(question, first.answer)).score > best[question.id].score:
                    best[question.id] = carried(first, second, earlier)
            if all(best[m.question.id].is_full for m in wrong[1:]):
                break
        return {name: (m.score, m.comment) for name, m in best.items() if m not in wrong}

    @cached_property
    def _text(self) -> str:
        return read_text(self._folder.template).text

    @cached_property
    def _template(self) -> "Template":
        from spanbook.classroom.template import Template

        return Template(self._text, self._folder.template.name, issued=True)


def _groups(marks: list[Mark]) -> Iterator[list[Mark]]:
    """The wrong answers that later work may rest on. One may be a slip in writing it down."""
    yield from (marks[:count] for count in range(1, len(marks) + 1))
    yield from ([alone] for alone in marks[1:])


def _with_tolerances(key: Key, course: Course) -> Key:
    key.questions = [q.model_copy(update=course.tolerances.get(q.id)) for q in key.questions]
    return key


def _seed(folder: Folder, course: Course, student: Student, key: Key) -> bytes:
    if key.seed:
        return bytes.fromhex(key.seed)
    return digest(read_text(folder.secret).text.strip(), course.name, "numbers", student.id)
