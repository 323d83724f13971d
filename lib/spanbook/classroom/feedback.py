"""A page of feedback for each student. Everything that a student wrote is escaped."""

from functools import cache

import jinja2

from spanbook.classroom.records import Course
from spanbook.classroom.results import Result

_EXPLANATIONS = {
    "ungraded": "Your notebook has not been marked yet.",
    "missing": "No notebook was found for you. If you handed one in, tell your teacher.",
    "corrupt": "Your file is damaged or is not a notebook. Whatever could be read was marked.",
    "blank": "Your notebook holds no work. Did you save it before you handed it in?",
    "foreign": "This is not the notebook that was issued to you. "
    "Its answers were compared with those for your own numbers.",
    "altered": "Some of the issued cells were changed, moved or deleted. "
    "Your work was run with the numbers that were issued to you.",
}


def feedback_page(course: Course, result: Result, row: dict[str, str]) -> str:
    """The page, with the marks of the student's `row` in the gradebook."""
    statuses = dict.fromkeys(status for status, _ in result.findings)
    return _page().render(
        title=course.title,
        student=result.student,
        row=row,
        notices=[_EXPLANATIONS[status] for status in statuses if status in _EXPLANATIONS],
        marks=result.marks,
        incidents=result.run.incidents[:20],
    )


@cache
def _page() -> jinja2.Template:
    loader = jinja2.PackageLoader("spanbook.classroom", ".")
    pages = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    return pages.get_template("feedback.html")
