"""The five assignments. Their keys are closed forms, and their model solutions derive afresh."""

import io
import re
from contextlib import redirect_stdout
from functools import cache
from itertools import pairwise

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator

from spanbook import sources
from spanbook.classroom import copies, probe
from spanbook.classroom.issuing import TEMPLATES
from spanbook.classroom.marking import mark
from spanbook.classroom.notebooks import read_cells
from spanbook.classroom.records import Answer, Student
from spanbook.classroom.template import Template

SEEDS = range(10)
STUDENT = Student(id="007", name="Ada", file="007", stamp="spanbook-copy-0", columns={})
each_chapter = pytest.mark.parametrize("chapter", ["grid", "truss", "chain", "cage", "ridge"])


@cache
def template(chapter):
    return Template((TEMPLATES / f"{chapter}.ipynb").read_text(encoding="utf-8"), chapter)


@cache
def drawn(chapter, seed):
    return template(chapter).draw(f"{chapter} {seed}".encode())


@cache
def work(chapter, seed, make=copies.worked_solution):
    """Run a notebook here, and return its answers and what its self-checks printed."""
    names, printed = {}, io.StringIO()
    with redirect_stdout(printed):
        for cell in read_cells(make(template(chapter), drawn(chapter, seed), STUDENT))[0]:
            exec(cell.source if cell.is_code else "", names)
    answers = {
        q.variable: Answer(**probe.describe(names[q.variable], q.kind, q.samples))
        for q in drawn(chapter, seed).key.questions
        if q.variable in names
    }
    return answers, printed.getvalue().splitlines()


def marks(chapter, seed, answers):
    return [mark(q, answers.get(q.variable)) for q in drawn(chapter, seed).key.questions]


@each_chapter
def test_the_model_solution_earns_full_marks_and_passes_the_self_checks(chapter):
    for seed in SEEDS:
        answers, hints = work(chapter, seed)
        assert sum(m.score for m in marks(chapter, seed, answers)) == 20
        assert len(hints) >= 7
        assert all(hint.startswith("✓") for hint in hints), hints


@each_chapter
def test_a_blank_notebook_runs_and_earns_nothing(chapter):
    answers, hints = work(chapter, 0, copies.handout)
    assert sum(m.score for m in marks(chapter, 0, answers)) == 0
    assert all(hint.endswith("is not set yet.") for hint in hints)


@each_chapter
def test_another_students_answers_fail(chapter):
    totals = []
    for theirs, ours in pairwise(SEEDS):
        assert drawn(chapter, theirs).key.parameters != drawn(chapter, ours).key.parameters
        borrowed = marks(chapter, ours, work(chapter, theirs)[0])
        totals.append(sum(m.score for m in borrowed))
        assert not any("rounded" in m.comment for m in borrowed)
    # Two students now and then share a geometry, and with it the formulas of the first part.
    assert max(totals) < 10
    assert sum(totals) / len(totals) < 2


@each_chapter
def test_a_handout_holds_nothing_of_the_key(chapter):
    source, personal = template(chapter), drawn(chapter, 0)
    text = copies.handout(source, personal, STUDENT)
    notebook = nbformat.reads(text, 4)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    assert not re.search(r"SOLUTION|HIDDEN|expect\.|draw\.|Step\(|\{\{ |import spanbook", text)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert set(notebook.metadata) == {"kernelspec", "spanbook"}
    (sketched,) = (cell for cell in notebook.cells if "(attachment:sketch.png)" in cell.source)
    assert sketched.attachments["sketch.png"]["image/png"]
    lines = {line for cell in notebook.cells for line in cell.source.splitlines()}
    assert not any(line.startswith("from spanbook") for line in lines)
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            assert cell.source == "# YOUR CODE HERE"
    for question in personal.key.questions:
        assert f"Set `{question.variable}` to" in text
        assert question.kind == "choice" or question.answer not in text
        assert question.kind != "choice" or question.reason[:20] not in text


@each_chapter
def test_foreseen_slips_are_named_and_earn_less(chapter):
    for question in drawn(chapter, 0).key.questions:
        for slip in question.slips:
            slipped = mark(question, Answer(text="", values=slip.values))
            near = question.kind == "number" and slip.values[0] == pytest.approx(
                question.values[0], rel=question.tolerance
            )
            assert near or (slipped.comment, slipped.score) == (
                slip.reason,
                slip.credit * question.points,
            )


@each_chapter
def test_the_planted_error_moves_and_matters(chapter):
    keys = [drawn(chapter, seed).key for seed in SEEDS]
    places = {int(key.questions[-2].answer) - key.parameters["first_line"] for key in keys}
    assert len(places) >= 3
    for key in keys:
        result = key.questions[-1]
        assert mark(result, Answer(text="", values=result.slips[0].values)).score == 0


def test_the_site_leaves_the_templates_out():
    assert "assignments" not in (sources.ROOT / "_toc.yml").read_text(encoding="utf-8")
    assert "only_build_toc_files: true" in (sources.ROOT / "_config.yml").read_text("utf-8")
    # A link to a file that is not a page would publish it as a download.
    for page in [*sources.chapters(), *(sources.ROOT / "book").rglob("*.md")]:
        assert not re.search(r"[(<][./\w]*assignments/", page.read_text(encoding="utf-8"))
