"""The five assignments. Their keys are closed forms, and their model solutions derive afresh."""

import io
import json
import re
from contextlib import redirect_stdout
from fractions import Fraction
from functools import cache
from itertools import pairwise

import nbformat
import pytest
import sympy as sp
from nbgrader.nbgraderformat import MetadataValidator
from Pynite import FEModel3D

from spanbook import sources
from spanbook.classroom import authoring, copies, probe
from spanbook.classroom.algebra import Formula
from spanbook.classroom.issuing import TEMPLATES
from spanbook.classroom.marking import mark
from spanbook.classroom.notebooks import read_cells
from spanbook.classroom.records import Answer, Student
from spanbook.classroom.template import Template
from tests.classroom.course import run_here

SEEDS = range(6)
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
    for theirs, ours in pairwise(SEEDS):
        borrowed = marks(chapter, ours, work(chapter, theirs)[0])
        assert sum(m.score for m in borrowed) < 5
        assert not any("rounded" in m.comment for m in borrowed)


@each_chapter
def test_pasted_code_does_not_solve_another_students_problem(chapter):
    ours = read_cells(copies.handout(template(chapter), drawn(chapter, 0), STUDENT))[0]
    theirs = read_cells(copies.worked_solution(template(chapter), drawn(chapter, 1), STUDENT))[0]
    answers = {cell.name: cell for cell in theirs if cell.role == "solution"}
    pasted = [answers.get(cell.name, cell) for cell in ours if cell.is_code]
    run = run_here(pasted, drawn(chapter, 0).key.questions)
    assert len(run.answers) >= 5  # The code runs, and solves the wrong structure.
    scored = marks(chapter, 0, run.answers)
    assert not any(m.is_full for m in scored if m.question.kind != "choice")
    assert sum(m.score for m in scored) < 5


@each_chapter
def test_the_structure_alone_gives_200_different_derivations(chapter, monkeypatch):
    notebook = json.loads(template(chapter).text)
    ids = [cell["metadata"].get("nbgrader", {}).get("grade_id") for cell in notebook["cells"]]
    cells = [
        cell for cell in notebook["cells"][: ids.index("1b") + 1] if cell["cell_type"] == "code"
    ]
    part_1 = Template(json.dumps(notebook | {"cells": cells}), chapter)
    seen, values, turn = set(), [], [0]

    def in_turn(options):
        turn[0], place = divmod(turn[0], len(options))
        return options[place]

    def at_one_point(variable, answer, **_):
        point = {s: sp.Float(1 + sum(s.name.encode()) / 97) for s in answer.free_symbols}
        values.append(f"{float(answer.xreplace(point)):.8g}")
        authoring._add("formula", variable)
        return answer

    monkeypatch.setattr(authoring.draw, "choice", in_turn)
    monkeypatch.setattr(authoring.expect, "formula", at_one_point)
    if chapter != "truss":  # Its only numbers are those of panels and nodes.
        monkeypatch.setattr(authoring.draw, "between", lambda low, *_: low)
    for structure in range(400):
        turn[0] = structure
        part_1.draw(b"")
        seen.add(tuple(values[-2:]))
        if len(seen) == 200:
            break
    assert len(seen) == 200


@each_chapter
def test_every_later_key_that_rests_on_an_answer_follows_it(chapter):
    seed, key = f"{chapter} 0".encode(), drawn(chapter, 0).key
    first = key.questions[0]
    # The slip is in one term only, since a common factor may cancel.
    slipped = sp.sympify(first.answer, {name: sp.Symbol(name) for name in first.samples[0]})
    symbol = sp.Symbol({"truss": "A_t", "cage": "D"}.get(chapter, "q"))
    own = Answer(text=str(slipped.subs(symbol, symbol * Fraction(9, 10))))
    followed = template(chapter).follow(seed, key, {first.variable: own}).questions
    moved = [
        a.id
        for a, b in zip(key.questions, followed, strict=True)
        if a.values != pytest.approx(b.values, rel=1e-4)
    ]
    assert moved == {
        "grid": ["1b", "2b", "2c"],
        "chain": ["1b", "2a"],
        "truss": ["1b", "2a", "2b", "2c"],
    }.get(chapter, ["1b"])


def test_a_formula_follows_one_that_has_lost_a_symbol():
    key = drawn("chain", 0).key
    gap, thrust = key.questions[:2]
    symbols = {name: sp.Symbol(name) for name in thrust.samples[0]}
    own = [
        Answer(**probe.describe(sp.sympify(q.answer, symbols).subs("F", 0), "formula", q.samples))
        for q in (gap, thrust)
    ]
    followed = template("chain").follow(b"chain 0", key, {"gap": own[0]}).questions[1]
    assert mark(followed, own[1]).is_full and not mark(thrust, own[1]).is_full


@pytest.mark.parametrize("seed", SEEDS)
def test_the_chains_thrust_agrees_with_pynite(seed):
    key = drawn("chain", seed).key
    given, thrust = key.parameters, key.questions[1]
    anchor, post, force = (given[f"{name}_percent"] / 10 for name in ("anchor", "post", "force"))
    frame = FEModel3D()
    frame.add_material("steel", 1, 1, 0.3, 0)

    def bar(name, start, end, area, inertia=1):
        for x, y in (start, end):
            if str((x, y)) not in frame.nodes:
                frame.add_node(str((x, y)), x, y, 0)
                frame.def_support(str((x, y)), x == 0, x in (0, 10), True, True, True, y < 0)
        frame.add_section(name, area, 1, inertia, 1)
        frame.add_member(name, str(start), str(end), "steel", name)
        if name != "beam":
            frame.def_releases(name, Rzi=True, Rzj=True)

    bar("beam", (0.0, 0), (10.0, 0), 1e12, 5e4)
    feet = [(post, -1), *[(5.0, -1.25)] * (given["posts"] == 3), (10 - post, -1)]
    tie = list(pairwise([(anchor, 0), *feet, (10 - anchor, 0)]))
    for n, ends in enumerate(tie):
        bar(f"tie {n}", *ends, 2e3 * (given["end_percent"] if n in (0, len(tie) - 1) else 100))
    for x, y in feet:
        bar(f"post {x}", (x, 0), (x, y), 2e5 if given["post_strain"] == "counted" else 1e12)
    for x in (force, 10 - force)[: given["forces"]]:
        frame.add_member_pt_load("beam", "FY", -30, x)
    frame.analyze_linear()
    (x_0, y_0), (x_1, y_1) = tie[0]
    pull = -frame.members["tie 0"].axial(0) * (x_1 - x_0) / abs(complex(x_1 - x_0, y_1 - y_0))
    at = {"L": 10, "f": 1, "EI": 5e4, "EA": 2e5, "q": 0, "F": 30}
    assert Formula(thrust.answer).values([at]) == pytest.approx([pull], rel=1e-5)


@each_chapter
def test_a_handout_holds_nothing_of_the_key(chapter):
    source, personal = template(chapter), drawn(chapter, 0)
    text = copies.handout(source, personal, STUDENT)
    notebook = nbformat.reads(text, 4)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    text = re.sub(r"base64,[^)]*", "base64,", text)
    assert not re.search(r"SOLUTION|HIDDEN|expect\.|draw\.|Step\(|\{\{ |import spanbook", text)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert set(notebook.metadata) == {"kernelspec", "spanbook"}
    assert "attachment" not in text
    assert text.count("](data:image/png;base64,") == 2
    lines = {line for cell in notebook.cells for line in cell.source.splitlines()}
    assert not any(line.startswith("from spanbook") for line in lines)
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            assert cell.source == "# YOUR CODE HERE"
    for question in personal.key.questions:
        assert question.method and question.method[:30] not in text
        assert f"Set `{question.variable}` to" in text
        assert question.kind == "choice" or question.answer not in text
        assert question.kind != "choice" or question.reason[:20] not in text


@each_chapter
def test_foreseen_slips_are_named_and_earn_less(chapter):
    for question in drawn(chapter, 0).key.questions:
        for slip in question.slips:
            slipped = mark(question, Answer(text="", values=slip.values))
            # In some structures a slip makes no difference.
            near = slip.values == pytest.approx(question.values, rel=question.tolerance or 1e-6)
            assert near or (slipped.comment, slipped.score) == (
                slip.reason,
                slip.credit * question.points,
            )


@each_chapter
def test_the_planted_error_moves_and_matters(chapter):
    keys = [drawn(chapter, seed).key for seed in SEEDS]
    places = {int(key.questions[-2].answer) - key.parameters["first_line"] for key in keys}
    assert len(places) >= 2
    for key in keys:
        result = key.questions[-1]
        assert mark(result, Answer(text="", values=result.slips[0].values)).score == 0


def test_the_site_leaves_the_templates_out():
    assert "assignments" not in (sources.ROOT / "_toc.yml").read_text(encoding="utf-8")
    assert "only_build_toc_files: true" in (sources.ROOT / "_config.yml").read_text("utf-8")
    # A link to a file that is not a page would publish it as a download.
    for page in [*sources.chapters(), *(sources.ROOT / "book").rglob("*.md")]:
        assert not re.search(r"[(<][./\w]*assignments/", page.read_text(encoding="utf-8"))
