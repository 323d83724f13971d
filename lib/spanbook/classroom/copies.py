"""The two notebooks made from a template for each student: the handout and the worked solution."""

import copy
import inspect
import logging
import re
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode, v4
from nbgrader import preprocessors, utils

from spanbook.classroom import hints
from spanbook.classroom.records import Key, Student
from spanbook.classroom.template import IDENTITY, Drawn, Template, has_tag, locked
from spanbook.errors import InputError

_HINTS_IMPORT = "from spanbook.classroom.hints import check"
_QUIET = logging.Logger("nbgrader", logging.CRITICAL)
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def handout(template: Template, drawn: Drawn, student: Student) -> str:
    """The student's notebook, without solutions or hidden tests."""
    notebook = _personal(template, drawn, student)
    notebook.cells = [cell for cell in notebook.cells if not has_tag(cell, "teacher")]
    # nbgrader's usual stub raises, which would stop "Run All" at the first unanswered question.
    solutions = preprocessors.ClearSolutions(code_stub={"python": "# YOUR CODE HERE"})
    return _finish(template, notebook, solutions, preprocessors.ClearMarkScheme())


def worked_solution(template: Template, drawn: Drawn, student: Student) -> str:
    """The model solution with the student's numbers, and their key at the end."""
    notebook = _personal(template, drawn, student)
    cells, stated = [], ""
    for cell in notebook.cells:
        if cell.cell_type == "code" and has_tag(cell, "teacher"):
            # What only the question's words give, a student has to type into the answer.
            stated += f"{cell.source}\n\n" * has_tag(cell, "parameters")
            continue
        if cell.cell_type == "code" and utils.is_solution(cell):
            cell.source, stated = stated + cell.source, ""
        cells.append(cell)
    notebook.cells = cells
    notebook.cells.append(v4.new_markdown_cell(_key_in_words(drawn.key), id="key"))
    return _finish(template, notebook)


def _personal(template: Template, drawn: Drawn, student: Student) -> NotebookNode:
    cells = copy.deepcopy(template.notebook.cells)
    for cell in cells:
        cell.source = drawn.sources.get(cell.id, cell.source)
        _embed_pictures(cell)
        if cell.cell_type == "code" and cell.source.strip() == _HINTS_IMPORT:
            # With the self-checks written out, students need not install Spanbook.
            cell.source = inspect.getsource(hints).strip()
            cell.metadata.jupyter = {"source_hidden": True}
    cells.insert(1 if cells[0].cell_type == "markdown" else 0, _identity(student))
    notebook = v4.new_notebook()
    notebook.cells = cells
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "spanbook": {"copy": student.stamp}}
    )
    return notebook


def _embed_pictures(cell: NotebookNode) -> None:
    """Write pasted pictures into the text, since Colab shows no attachment."""
    for name, picture in cell.pop("attachments", {}).items():
        for kind, data in list(picture.items())[:1]:
            address = f"data:{kind};base64,{''.join(''.join(data).split())}"
            spellings = f"attachment:({re.escape(name)}|{re.escape(quote(name))})"
            cell.source = re.sub(rf"""{spellings}(?=[)"' ])""", address, cell.source)


def _identity(student: Student) -> NotebookNode:
    # As Python strings, a name and an id can be neither markup nor code. The escaped space keeps
    # nbgrader from finding one of its own markers in them.
    who = (repr(text).replace("BEGIN ", r"BEGIN\x20") for text in (student.id, student.name))
    student_id, name = (text.replace("END ", r"END\x20") for text in who)
    source = (
        "# This copy is yours. Keep this cell: it tells the grader whose work this is.\n"
        f"student_id = {student_id}\nstudent_name = {name}\nstudent_copy = {student.stamp!r}"
    )
    return v4.new_code_cell(source, id=IDENTITY, metadata={"nbgrader": locked(IDENTITY)})


def _finish(
    template: Template, notebook: NotebookNode, *steps: preprocessors.NbGraderPreprocessor
) -> str:
    always = (preprocessors.ClearHiddenTests, preprocessors.ClearOutput, preprocessors.LockCells)
    for step in (*steps, *(kind() for kind in always)):
        step.log = _QUIET
        try:
            notebook, _ = step.preprocess(notebook, {})
        except RuntimeError as error:
            raise InputError(f"{template.label}: {error}") from None
    # A test cell with no self-check would be an empty box that cannot be edited.
    notebook.cells = [c for c in notebook.cells if c.source.strip() or not utils.is_locked(c)]
    return nbformat.writes(notebook) + "\n"


def _key_in_words(key: Key) -> str:
    lines = [
        f"- **{question.id}**: `{question.variable} = {question.answer}`"
        + f" `{question.reason}`" * bool(question.reason)
        for question in key.questions
        if question.kind != "written"
    ]
    return "\n".join(["## Key", "", *lines])
