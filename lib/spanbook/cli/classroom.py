"""The commands for teachers: `assign` and `grade`."""

import argparse
import os
import re
import shlex
import shutil
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from spanbook import sources
from spanbook.errors import InputError, SpanbookError


def register(commands: argparse._SubParsersAction) -> None:
    """Add the commands."""
    assign = commands.add_parser(
        "assign",
        help="write a personal assignment for every student on a class list",
        description="Write a notebook for each student to DIR/students/, one starter notebook and "
        "the students' codes to DIR/hand-out/, and the keys and worked solutions to DIR/teacher/. "
        "Run it again to add late students; nobody else changes.",
    )
    assign.add_argument(
        "roster", type=Path, metavar="ROSTER.csv", help="CSV or .xlsx, with a column of ids"
    )
    chapters = sorted(path.stem for path in sources.ROOT.glob("notebooks/assignments/*.ipynb"))
    source = assign.add_mutually_exclusive_group(required=True)
    source.add_argument("--chapter", type=str.lower, choices=chapters, help="one of the book's")
    source.add_argument("--template", type=Path, metavar="NOTEBOOK", help="one of your own")
    assign.add_argument("--out", type=Path, required=True, metavar="DIR", help="a folder for it")
    assign.add_argument(
        "--secret", metavar="TEXT", help="default: a random one, kept in DIR/teacher/secret.txt"
    )
    assign.add_argument("--id-column", metavar="HEADING", help="default: found by its heading")
    assign.add_argument("--encoding", metavar="NAME", help="of the roster (default: detected)")
    assign.set_defaults(run=_assign, extra="classroom")

    grade = commands.add_parser(
        "grade",
        help="mark the returned notebooks",
        description="Run the notebooks in DIR/returned/ or DIR/students/, and write "
        "DIR/review.html, DIR/gradebook.csv, DIR/upload.csv and DIR/feedback/. Marks changed in "
        "the gradebook are kept, and doubtful ones are held until you release them. "
        "Students' code runs with your rights: the limits are not a security sandbox.",
    )
    grade.add_argument("folder", type=Path, metavar="DIR", help="the folder that assign wrote")
    grade.add_argument(
        "--timeout", type=_whole(1, 86_400), metavar="SECONDS", help="for one cell (default: 30)"
    )
    grade.add_argument(
        "--memory", type=_whole(500, 10**7), metavar="MB", help="for one notebook (default: 2000)"
    )
    grade.add_argument(
        "--jobs", type=_whole(1, 256), metavar="N", help="notebooks at once (default: one a core)"
    )
    grade.add_argument("--again", action="store_true", help="run unchanged notebooks too")
    grade.add_argument(
        "--sandbox",
        default="",
        metavar="COMMAND",
        help="start each student's Python under this command; {scratch} is its folder",
    )
    grade.add_argument(
        "--release", nargs="+", action="extend", default=[], metavar="ID",
        help="let these students' held marks go out",
    )  # fmt: skip
    grade.add_argument(
        "--withhold-answers", action=argparse.BooleanOptionalAction,
        help="keep the model answers out of the feedback, from now on",
    )  # fmt: skip
    grade.add_argument(
        "--key", type=Path, metavar="NOTEBOOK", help="take the keys from this corrected template"
    )
    grade.add_argument(
        "--tolerance", action="append", default=[], metavar="QUESTION=SIZE",
        help="relative, as in 2a=2%%, or in the answer's unit, as in 2a=0.5",
    )  # fmt: skip
    for command in (assign, grade):
        command.add_argument(
            "--grade-column", metavar="NAME", help="the platform's column that takes the marks"
        )
    grade.set_defaults(run=_grade, extra="classroom")


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"must be a whole number from {least} to {most}")
        return int(text)

    return parse


def _assign(arguments: argparse.Namespace) -> None:
    from spanbook.classroom.issuing import TEMPLATES, assign

    out = arguments.out
    issue = assign(
        arguments.roster,
        arguments.template or TEMPLATES / f"{arguments.chapter}.ipynb",
        out,
        secret=arguments.secret,
        id_column=arguments.id_column,
        encoding=arguments.encoding,
        grade_column=arguments.grade_column,
    )
    for warning in issue.warnings:
        print(f"spanbook: warning: {warning}", file=sys.stderr)
    course = issue.course
    _say(f"{course.title}: {len(course.students)} students ({issue.new} new).")
    _say(f"Ids are from the column {course.id_column!r}.")
    if issue.advice:
        _say(issue.advice)
    _say(f"Post {out / 'hand-out' / 'start.ipynb'} for the class, and send each student their code")
    _say(f"from the lists beside it. Or give each their own notebook from {out / 'students'}.")
    _say(f"Keep {out / 'teacher'} private: it holds the keys and the secret.")
    _say(f"Put their work in {out / 'returned'}, then run `spanbook grade` on {out}.")


def _grade(arguments: argparse.Namespace) -> None:
    from spanbook.classroom.gradebook import HELD
    from spanbook.classroom.grading import Changes, grade
    from spanbook.classroom.running import Limits

    root, usual = arguments.folder, Limits()
    limits = Limits(
        arguments.timeout or usual.seconds,
        arguments.memory or usual.megabytes,
        _command(arguments.sandbox),
    )
    if unclear := [text for text in arguments.tolerance if "=" not in text]:
        raise InputError(f"--tolerance {unclear[0]}: name the question, as in 2a=2%")
    changes = Changes(
        arguments.key,
        dict(text.split("=", 1) for text in arguments.tolerance),
        arguments.withhold_answers,
        arguments.grade_column,
        arguments.release,
    )
    try:
        grades = grade(root, limits, jobs=arguments.jobs, again=arguments.again, changes=changes)
    except KeyboardInterrupt:
        print("\nStopped. Run the same command to carry on.", file=sys.stderr)
        raise
    for name in grades.unclaimed:
        hint = grades.unopened.get(name, "to have it marked, save it as chosen/ID.ipynb")
        print(f"spanbook: warning: {name!r} is nobody's own notebook; {hint}", file=sys.stderr)
    rows = list(grades.rows.values())
    for row in rows:
        # Platforms rename every file, and a line for each would bury those that need attention.
        routine = re.fullmatch(r"(found as [^;]*|marked [^;]*)?", row["notes"])
        marks = f"{row['total'] or '?'}/{row['out_of']}"
        if row.get(HELD):
            _say(f"{row['id']}: {marks} {row['status']}, HELD because {row[HELD]}")
        elif not routine and row["status"] not in ("missing", "blank"):
            _say(f"{row['id']}: {marks} {row['status']} ({row['notes']})")
    tally = Counter(row["status"] for row in rows)
    counts = ", ".join(f"{count} {status}" for status, count in tally.most_common())
    _say(f"{len(rows)} students: {counts}. Notebooks run this time: {grades.executed}.")
    _say(f"Wrote review.html, gradebook.csv, upload.csv and feedback/ in {root}.")
    for remark in grades.remarks:
        _say(remark)
    if held := sum(bool(row.get(HELD)) for row in rows):
        _say(f"{held} held mark(s) are empty in upload.csv. See {root / 'review.html'}.")
    if tally["ungraded"]:
        raise SpanbookError(f"{tally['ungraded']} notebook(s) could not be run; grade again")


def _command(text: str) -> tuple[str, ...]:
    try:
        words = shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError as error:
        raise InputError(f"--sandbox: {error}") from None
    if not words:
        return ()
    if not (program := shutil.which(words[0])):
        raise InputError(f"--sandbox: there is no program {words[0]!r}")
    return os.path.abspath(program), *words[1:]


def _say(line: str) -> None:
    """Print a line that may hold a student's text, which must not steer the terminal."""
    plain = "".join(letter if letter.isprintable() else " " for letter in line)
    encoding = sys.stdout.encoding or "utf-8"
    print(plain.encode(encoding, "replace").decode(encoding))
