"""What Canvas, Moodle, Blackboard and Brightspace put in a roster, and want in a grade file."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from spanbook.cases.numbers import parse_number
from spanbook.cases.tables import Table, csv_text
from spanbook.classroom.records import Course, GradeColumn, Platform
from spanbook.errors import InputError

_END_OF_LINE = "End-of-Line Indicator"
_GRADE_HEADINGS = {
    "Canvas": r".+ \(\d+\)",
    "Moodle": r"Grade",
    "Blackboard": r"(?!(Weighted )?Total \[).+\|\d+",
    "Brightspace": r".+ Points Grade( <.*>)?",
}
_CANVAS_ORDER = (
    "student", "lastname", "firstname", "id", "sisuserid", "sisloginid", "integrationid",
    "rootaccount", "section",
)  # fmt: skip
# The columns that an import needs, besides the usual ids and names.
_REQUIRED = {
    "Canvas": ("Integration ID", "Root Account"),
    "Moodle": (
        "Identifier", "Status", "Grade", "Maximum Grade", "Grade can be changed",
        "Last modified (submission)", "Last modified (grade)",
    ),
}  # fmt: skip


def recognise(header: Sequence[str]) -> Platform:
    """The platform that exports these headings, or "" for any other list."""
    folded = [heading.casefold().replace(" ", "") for heading in header]
    if folded[:2] == ["student", "id"] or folded[:3] == ["lastname", "firstname", "id"]:
        return "Canvas" if "section" in folded else ""
    if {"student", "id", "sisloginid", "section"} <= set(folded):
        return "Canvas"
    if {"identifier", "lastmodified(grade)"} <= set(folded):
        return "Moodle"
    if "orgdefinedid" in folded or _END_OF_LINE in header:
        return "Brightspace"
    marked = {"lastaccess", "availability"} & set(folded) or any("|" in h for h in header)
    return "Blackboard" if "username" in folded and marked else ""


def platform_of(course: Course) -> Platform:
    """The course's platform. A folder that does not record it still has the roster's columns."""
    return course.platform or recognise([h for s in course.students[:1] for h in s.columns])


def required(platform: Platform) -> tuple[str, ...]:
    """The headings to keep from the platform's roster."""
    return _REQUIRED.get(platform, ())


def grade_columns(platform: Platform, table: Table) -> list[GradeColumn]:
    """The columns of an export into which marks can be imported."""
    found = []
    possible = [r for r in table.rows if "points possible" in map(str.casefold, r.cells.values())]
    people = [r for r in table.rows if r not in possible]
    for heading in table.header if platform else ():
        if not re.fullmatch(_GRADE_HEADINGS[platform], heading, re.IGNORECASE):
            continue
        texts = re.findall(r"(?i)(?:Max ?Points:|Total Pts: )(\d[\d.,]*)", heading)
        texts += [row.cells[heading] for row in possible]
        texts += [c for r in people[:1] for h, c in r.cells.items() if h.lower() == "maximum grade"]
        column = GradeColumn(heading=heading)
        with suppress(InputError, IndexError):
            column.out_of = parse_number(texts[0])
        # Moodle's worksheet belongs to one assignment, so its column cannot be another's.
        column.in_use = platform != "Moodle" and any(
            re.search(r"\d", row.cells[heading]) for row in people
        )
        found.append(column)
    return found


def choose_column(course: Course, asked: str | None) -> None:
    """Settle which column takes the marks. One that may be another assignment's is not guessed."""
    columns = course.grade_columns
    if asked is None:
        if not course.grade_column and len(columns) == 1 and not columns[0].in_use:
            course.grade_column = columns[0].heading
        return
    if not (asked := asked.strip()):
        raise InputError("--grade-column is empty")
    headings = [column.heading for column in columns]
    titled = rf"{re.escape(asked)}( \(\d+\)| \[.*| ?\|\d+| Points Grade.*)?"
    found = [heading for heading in headings if re.fullmatch(titled, heading, re.IGNORECASE)]
    if headings and len(found) != 1:
        raise InputError(
            f"--grade-column {asked!r} must name one of {', '.join(map(repr, headings))}; "
            "for a newer column, run `spanbook assign` again with a newer export"
        )
    course.grade_column = found[0] if found else asked


def column_advice(course: Course, out_of: float) -> str:
    """A sentence that says where the marks go, if the roster came from a platform."""
    if not (platform := platform_of(course)):
        return ""
    if not course.grade_column:
        return (
            f"The marks go to a new {platform} column, {_heading(course)!r}. "
            "To fill one that exists, name it with --grade-column."
        )
    most = _out_of(course) or out_of
    scaled = f", scaled from {out_of:g} to its {most:g} points" * (most != out_of)
    return f"The marks go to the {platform} column {course.grade_column!r}{scaled}."


def grade_file(course: Course, totals: Mapping[str, str], out_of: float) -> str:
    """The file to import. `totals` is by student id, and a held mark is empty."""
    platform, heading, most = platform_of(course), _heading(course), _out_of(course) or out_of

    def scaled(total: str) -> str:
        return f"{round(float(total) * most / out_of, 2):g}" if total and out_of else total

    rows = [s.columns | {heading: scaled(totals[s.id])} for s in course.students]
    if platform == "Canvas":
        rows.insert(0, {_identity(course)[0]: "Points Possible", heading: f"{most:g}"})
    return _text(platform, [*_identity(course), heading], rows)


def comment_file(course: Course, comments: Mapping[str, str]) -> str | None:
    """A file that posts a comment to each student and no mark, if the platform imports one."""
    platform = platform_of(course)
    if platform == "Moodle":
        heading, blank = "Feedback comments", {"Grade": ""}
    elif platform == "Brightspace":
        heading, blank = f"{course.name} code Text Grade", {}
    elif platform == "Blackboard":
        heading, blank = f"{course.name} code", {}  # A column with no id is added as text.
    else:
        return None
    rows = [s.columns | blank | {heading: comments[s.id]} for s in course.students]
    return _text(platform, [*_identity(course), heading], rows)


def _heading(course: Course) -> str:
    heading = course.grade_column or course.title
    lacks = platform_of(course) == "Brightspace" and " Points Grade" not in heading
    return heading + " Points Grade" * lacks


def _out_of(course: Course) -> float:
    return next((c.out_of for c in course.grade_columns if c.heading == course.grade_column), 0)


def _identity(course: Course) -> list[str]:
    known = list(dict.fromkeys(heading for s in course.students for heading in s.columns))
    if platform_of(course) == "Brightspace":
        # Brightspace asks that names and addresses be left out.
        return [h for h in known if h.casefold().replace(" ", "") in ("orgdefinedid", "username")]
    if platform_of(course) == "Canvas":
        # Canvas reads these by their places, and takes whatever follows for an assignment.
        return [h for name in _CANVAS_ORDER for h in known if h.casefold().replace(" ", "") == name]
    return known


def _text(platform: Platform, header: list[str], rows: list[dict[str, str]]) -> str:
    if platform == "Brightspace":
        header, rows = [*header, _END_OF_LINE], [row | {_END_OF_LINE: "#"} for row in rows]
    header = list(dict.fromkeys(header))
    inert = csv_text(header, ([row.get(heading, "") for heading in header] for row in rows))
    text = io.StringIO()
    writer = csv.writer(
        text, quoting=csv.QUOTE_ALL if platform == "Blackboard" else csv.QUOTE_MINIMAL
    )
    # A lone dash is Moodle's "never", and no formula.
    writer.writerows(
        ["-" if cell == "'-" else cell for cell in row] for row in csv.reader(io.StringIO(inert))
    )
    return text.getvalue()
