"""One notebook for the whole class, in which each student's code opens their own handout."""

import base64
import hashlib
import inspect
import json
import zlib
from collections import Counter
from collections.abc import Mapping

import nbformat
from nbformat import v4

from spanbook.cases.tables import csv_text
from spanbook.classroom import unlock
from spanbook.classroom.copies import KERNEL
from spanbook.classroom.folder import Folder, save
from spanbook.classroom.platforms import comment_file
from spanbook.classroom.records import Course, Student
from spanbook.classroom.roster import plain

# Thirty-two signs, without the I, O, 0 and 1 that are mistaken for each other.
_ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"


def code_from(digest: bytes) -> str:
    """An 80-bit code that can be typed."""
    signs = "".join(_ALPHABET[byte % 32] for byte in digest[:16])
    return "-".join(signs[start : start + 4] for start in range(0, 16, 4))


def write_hand_out(folder: Folder, course: Course, codes: Mapping[str, str]) -> None:
    """Write the starter notebook, and the lists that bring each student their code."""
    save(folder.starter, _starter(folder, course, codes))
    rows = (
        (s.id, s.name, _cell(s, "email"), _cell(s, "login", "username"), codes[s.id], path)
        for s in course.students
        for path in [folder.handout(s).relative_to(folder.root).as_posix()]
    )
    merge = csv_text(("id", "name", "email", "login", "code", "notebook"), rows)
    save(folder.mail_merge, merge.encode("utf-8-sig"))
    comments = {key: f"Your code for {folder.starter.name} is {c}" for key, c in codes.items()}
    if text := comment_file(course, comments):
        save(folder.codes_upload, text)


def _cell(student: Student, *words: str) -> str:
    cells = (c for heading, c in student.columns.items() if any(w in plain(heading) for w in words))
    return next(cells, "").lstrip("#")


def _starter(folder: Folder, course: Course, codes: Mapping[str, str]) -> str:
    present = [student for student in course.students if folder.issued(student).exists()]
    handouts = [folder.issued(student).read_text("utf-8").split("\n") for student in present]
    counts = Counter(line for lines in handouts for line in set(lines))
    # Pictures, and the lines that everybody has, are nobody's own and are stored once.
    shared = sorted(
        line
        for line, count in counts.items()
        if count > 1 and (count == len(handouts) or "](data:image/" in line)
    )
    place = {line: number for number, line in enumerate(shared)}
    lockers = {}
    for student, lines in zip(present, handouts, strict=True):
        name, key = unlock.locker(codes[student.id])
        content = [folder.handout(student).name, [place.get(line, line) for line in lines]]
        packed = zlib.compress(json.dumps(content).encode())
        # A handout that is issued again with other text gets another stream.
        salt = hashlib.sha256(key + packed).digest()[:16]
        lockers[name] = base64.b64encode(salt + unlock.scramble(packed, key + salt)).decode()
    store = json.dumps({"shared": shared, "lockers": dict(sorted(lockers.items()))})
    opening = (
        f"# {course.title}\n\nThis notebook only fetches your own assignment. Put the code that "
        "you were sent between the quotes below, and run both cells. Then open the notebook that "
        "appears beside this one. **Hand in that notebook, not this one.**"
    )
    program = (
        f"# @title Fetch my notebook\n{inspect.getsource(unlock)}\n\n"
        f"unlock(my_code, json.loads({store!r}))"
    )
    hidden = {"jupyter": {"source_hidden": True}, "cellView": "form"}
    cells = [
        v4.new_markdown_cell(opening, id="opening"),
        v4.new_code_cell('my_code = ""', id="code"),
        v4.new_code_cell(program, id="fetch", metadata=hidden),
    ]
    return nbformat.writes(v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})) + "\n"
