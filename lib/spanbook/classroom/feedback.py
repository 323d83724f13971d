"""A page of feedback for each student, and the zip that returns them all through a platform.

Everything that a student wrote is escaped.
"""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from functools import cache

import jinja2

from spanbook.classroom.folder import Folder, save
from spanbook.classroom.gradebook import HELD, Cells
from spanbook.classroom.notebooks import Outline
from spanbook.classroom.records import Course
from spanbook.classroom.results import Result
from spanbook.classroom.senders import moodle_address

_EXPLANATIONS = {
    "ungraded": "Your notebook has not been marked yet.",
    "missing": "No notebook was found for you. If you handed one in, tell your teacher.",
    "corrupt": "Your file is damaged or is not a notebook. Whatever could be read was marked.",
    "blank": "Your notebook holds no work. Did you save it before you handed it in?",
    "foreign": "This is not the notebook that was issued to you. "
    "Its answers were compared with those for your own numbers.",
    "altered": "Some of the issued cells were changed, moved or deleted. "
    "Your answers were compared with those for the numbers that were issued to you.",
}


def write_feedback(
    folder: Folder, course: Course, results: list[Result], rows: dict[str, Cells], outline: Outline
) -> bool:
    """Write the pages, and say whether there is a zip of them for the platform."""
    parcels = {}
    for result in results:
        row = rows[result.student.id]
        text = feedback_page(course, result, row, outline)
        save(folder.feedback(result.student), text)
        if (address := _address(course, result)) and not row.get(HELD):
            parcels[address] = _parcel(address, text)
    folder.feedback_zip.unlink(missing_ok=True)
    if parcels:
        save(folder.feedback_zip, _zipped(parcels))
    return bool(parcels)


def feedback_page(course: Course, result: Result, row: Cells, outline: Outline) -> str:
    """The page, with the marks of the student's `row` in the gradebook."""
    statuses = dict.fromkeys(status for status, _ in result.findings)
    return page("feedback.html").render(
        title=course.title,
        student=result.student,
        row=row,
        held=bool(row.get(HELD)),
        withheld=course.withhold,
        notices=[_EXPLANATIONS[status] for status in statuses if status in _EXPLANATIONS],
        marks=result.marks,
        solutions=outline.solutions,
        parameters=result.key.parameters,
        incidents=result.run.incidents[:20],
    )


@cache
def page(name: str) -> jinja2.Template:
    """One of the package's pages, which escapes all that is put into it."""
    loader = jinja2.PackageLoader("spanbook.classroom", ".")
    pages = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    # "A_t" is shown with a subscript. The text has been escaped by then.
    pages.filters["subscripts"] = lambda text: re.sub(r"(?<=\w)_(\w+)", r"<sub>\1</sub>", str(text))
    return pages.get_template(name)


def _address(course: Course, result: Result) -> str:
    if result.file and result.file.sender:
        return result.file.sender.address
    participant = re.search(r"\d+", result.student.columns.get("Identifier", ""))
    return (
        moodle_address(result.student.name, participant[0])
        if participant and course.platform == "Moodle"
        else ""
    )


def _zipped(files: Mapping[str, str | bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _parcel(address: str, text: str) -> str | bytes:
    """Canvas shows feedback under the name of the file handed in, so it must be of that kind."""
    if address.casefold().endswith(".zip"):
        return _zipped({"feedback.html": text})
    if not address.casefold().endswith(".ipynb"):
        return text
    body = text[text.index("<main>") : text.index("</body>")].replace("$", "<span>$</span>")
    output = {"output_type": "display_data", "metadata": {}, "data": {"text/html": body}}
    cell: dict[str, object] = {
        "cell_type": "code",
        "metadata": {},
        "execution_count": None,
        "outputs": [output],
    }
    cells = [cell | {"source": "# Your feedback is below. There is nothing to run."}]
    return json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells})
