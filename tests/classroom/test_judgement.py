"""Holding, releasing, following an error, correcting a key, and the pages."""

import ast
import inspect

import pytest

from spanbook.classroom import probe, reworking, similarity
from spanbook.classroom.grading import Changes, grade
from spanbook.classroom.records import Answer, Incident, Key, Question, Run, Student
from spanbook.classroom.results import Result
from spanbook.cli import main
from spanbook.errors import InputError
from tests.classroom.course import (
    PROPPED,
    cell,
    code,
    edit,
    feedback,
    hand_in,
    issue,
    read,
    solved,
    upload,
)

pytestmark = pytest.mark.usefixtures("no_kernel")


@pytest.fixture
def root(tmp_path, no_kernel):
    return issue(tmp_path, ["ada"], PROPPED)


def submit(root, **changes):
    """Hand in the model solution, with a piece of text replaced in some of its cells."""
    work = solved(root, "ada")
    for name, (old, new) in changes.items():
        found = cell(work, name.replace("_", "-"))
        assert old in (source := "".join(found["source"]))
        found["source"] = source.replace(old, new)
    hand_in(root, "ada.ipynb", work)
    return work


def graded(root, **changes):
    return grade(root, changes=Changes(**changes)).rows["ada"]


def test_an_error_carried_forward_costs_once(root):
    submit(root, prop_answer=("q * L**4 / 8 + ", ""))
    row = graded(root)
    assert (row["prop"], row["wall"]) == ("2", "2") and graded(root) == row
    assert "Missing term" in feedback(root, "ada")
    assert "marked from your own answer to prop" in feedback(root, "ada")


def unprovided(tmp_path, *change):
    """The small template, with a second key that is not worked out from the first."""
    text = PROPPED.read_text(encoding="utf-8").replace("key_prop = expect", "expect")
    text = text.replace("key_prop", "(3 * q * L / 8 + F * tenths**2 * (30 - tenths) / 2000)")
    text = text.replace("moment = expect", "moment = 0; expect")
    (path := tmp_path / "plain.ipynb").write_text(text.replace(*change or ("", "")), "utf-8")
    return path


def test_an_error_is_followed_through_the_model_solution_if_the_keys_cannot(tmp_path):
    root = issue(tmp_path, ["ada"], unprovided(tmp_path))
    slip = ("q * L**4 / 8 + ", "")
    submit(root, prop_answer=slip)
    assert graded(root)["wall"] == "2" and "your own answer to prop" in feedback(root, "ada")
    submit(root, prop_answer=slip, wall_answer=("wall = ", "wall = -"))
    assert graded(root, withhold=True)["wall"] == "1" and "Sign slip." in feedback(root, "ada")
    submit(root, prop_answer=("prop = ", "prop = 0 * "))
    assert graded(root)["wall"] == "0"
    # A model solution that the corrected key contradicts is no guide.
    submit(root, prop_answer=slip)
    mended = unprovided(tmp_path, "force) * span", "force) * span * 1000.5 / 7")
    assert graded(root, key=mended)["wall"] == "0"


def test_a_rounded_formula_keeps_its_share_when_the_model_solution_is_reworked():
    def asked(name):
        samples = [{"x": 1.0}, {"x": 2.0}]
        return Question(
            id=name, kind="formula", variable=name, points=4, samples=samples, values=[1, 2]
        )

    key = Key(parameters={}, questions=[asked("a"), asked("b")])
    student = Student(id="a", name="", file="a", stamp="", columns={})
    for size, score in ((1.0005, 3), (1.3, 4)):
        own = Answer(text=f"{size}*x", values=[size, 2 * size], symbols=["x"])
        result = Result(student, key, Run(answers={"a": own, "b": own}))
        model = Answer(text="x", values=[1, 2], symbols=["x"])
        reworking.follow(
            result, Run(answers={"spanbook_model_b": model, "spanbook_reworked_b": own})
        )
        assert result.marks[1].score == score


@pytest.mark.parametrize(("scale", "held"), [(1, True), (3, False)])
def test_an_unreadable_answer_is_held_if_the_right_number_is_in_it(root, scale, held):
    submit(root, wall_answer=("### END", f"wall = [-1, {scale} * wall]\n###"))
    assert ("right number in it" in graded(root).get("held because", "")) == held


def test_an_id_is_released_without_its_hash_sign(tmp_path):
    root = issue(tmp_path, ["#Ada"], PROPPED)
    hand_in(root, next((root / "students").iterdir()).name, read(root / "hand-out" / "start.ipynb"))
    assert grade(root).rows["#Ada"]["held because"]
    assert not grade(root, changes=Changes(release=["ada"])).rows["#Ada"]["held because"]
    with pytest.raises(InputError, match="no student has the id 'bob'"):
        grade(root, changes=Changes(release=["bob"]))


def test_a_second_error_still_costs(root):
    submit(root, prop_answer=("q * L**4 / 8 + ", ""), wall_answer=("F * a", "0"))
    assert graded(root)["wall"] == "0"


def test_the_method_has_the_students_numbers_unless_it_is_withheld(root):
    submit(root, wall_answer=("wall = ", "wall = 1.2 * "))
    graded(root)
    assert "Moments about the wall give" in feedback(root, "ada")
    assert "20.0% too large" in feedback(root, "ada")
    assert main(["grade", str(root), "--withhold-answers"]) == 0
    graded(root)
    for secret in ("Model answer", "Moments about", "20.0%", "model solution"):
        assert secret not in feedback(root, "ada")
    assert main(["grade", str(root), "--no-withhold-answers"]) == 0
    assert "Model answer" in feedback(root, "ada")


def test_a_tolerance_is_changed_after_issue(root):
    submit(root, wall_answer=("wall = ", "wall = 1.04 * "))
    assert graded(root)["wall"] == "0"
    assert graded(root, tolerances={"wall": "5%"})["wall"] == graded(root)["wall"] == "2"
    assert graded(root, tolerances={"wall": ""})["wall"] == "0"
    assert graded(root, tolerances={"wall": "50"})["wall"] == "2"
    for wrong in ({"prop": "1%"}, {"wall": "lots"}, {"wall": "100%"}):
        with pytest.raises(InputError, match="--tolerance"):
            graded(root, tolerances=wrong)


def test_a_correction_may_not_change_the_numbers(root, tmp_path):
    text = PROPPED.read_text(encoding="utf-8").replace("between(5, 15)", "between(16, 19)")
    (tmp_path / "new.ipynb").write_text(text, encoding="utf-8")
    before = (root / "teacher" / "keys" / "ada.json").read_bytes()
    with pytest.raises(InputError, match="other numbers"):
        graded(root, key=tmp_path / "new.ipynb")
    assert (root / "teacher" / "keys" / "ada.json").read_bytes() == before


def test_a_held_mark_waits_for_the_teacher_and_new_work_waits_again(root):
    submit(root, wall_answer=("wall = ", "import not_installed\nwall = "))
    assert "a package is missing" in graded(root)["held because"]
    assert upload(root) == {"ada": ""} and "out of" not in feedback(root, "ada")
    edit(root, {"ada": {"release mark": "Yes"}})
    for _ in range(2):
        graded(root)
        assert upload(root) == {"ada": "4"} and "4 out of 6" in feedback(root, "ada")
    submit(root, wall_answer=("wall = ", "import not_installed\nwall = 2 * "))
    graded(root)
    assert upload(root) == {"ada": ""}
    graded(root, release=["ada"])
    assert upload(root) == {"ada": "4"}
    edit(root, {"ada": {"release mark": ""}})
    graded(root)
    assert upload(root) == {"ada": ""}
    edit(root, {"ada": {"total": "5"}})
    graded(root)
    assert upload(root) == {"ada": "5"}


@pytest.mark.parametrize(
    ("prose", "mark"), [("", "6"), ("Taking moments, I find\n", ""), ("I find\n```python\n", "6")]
)
def test_an_answer_in_a_text_cell_is_run_or_held(root, prose, mark):
    work = submit(root, wall_answer=("wall = ", f"{prose}wall = "))
    cell(work, "wall-answer")["cell_type"] = "markdown"
    hand_in(root, "ada.ipynb", work)
    row = graded(root)
    assert upload(root) == {"ada": mark}
    assert "text cell" in row["notes"] + row.get("held because", "")


def test_units_converted_in_a_given_cell_cost_nothing(root):
    submit(root, given_4=("# q, kN/m", "* 1000"), wall_answer=("q: load", "q: load / 1000"))
    assert "marked as written" in graded(root)["notes"]
    assert upload(root) == {"ada": "6"}


def test_work_that_is_right_only_once_restored_is_held(root):
    submit(root, given_4=("# q, kN/m", "+ 40"))
    assert "6 with the issued cells restored, and 4 as written" in graded(root)["held because"]


def test_the_wrong_notebook_is_held(root):
    hand_in(root, "ada.ipynb", read(root / "hand-out" / "start.ipynb"))
    assert "starter" in graded(root)["held because"]
    hand_in(root, "ada.ipynb", {"cells": [code("my_code = ''")]})
    assert "does not look like" in graded(root)["held because"]


@pytest.mark.parametrize(
    ("run", "held"),
    [
        (Run(incidents=[Incident(status="error", message="StdinNotImplementedError: no")]), True),
        (Run(incidents=[Incident(status="error", message="UsageError: %%tikz")]), True),
        (Run(incidents=[Incident(status="error", message="ZeroDivisionError: 0")]), False),
        (Run(answers={"a": Answer(text="no")}, revised={"a": Answer(text="yes")}), True),
        (Run(answers={"a": Answer(text="yes")}, revised={"a": Answer(text="no")}), False),
    ],
)
def test_only_what_is_not_plainly_the_students_fault_is_held(run, held):
    key = Key(
        parameters={}, questions=[Question(kind="choice", variable="a", answer="yes", points=1)]
    )
    student = Student(id="a", name="", file="a", stamp="", columns={})
    assert bool(Result(student, key, run).holds) == held


def test_a_missing_package_fails_only_where_it_is_used():
    source = (
        "import not_installed as pd, math\nfrom not_installed import *\npd.set_option(1)\n"
        "root = math.sqrt(4)\n"
    )
    names = probe.forgiving_names()
    with pytest.raises(ModuleNotFoundError, match="not_installed"):
        exec(compile(probe.Forgiving().visit(ast.parse(source)), "cell", "exec"), names)
    assert names["root"] == 2
    with pytest.raises(ModuleNotFoundError, match="not_installed"):
        tree = ast.parse("from not_installed import *\ntable = DataFrame()\nroot = 3")
        exec(compile(probe.Forgiving().visit(tree), "cell", "exec"), names)
    assert names["root"] == 2


def test_the_review_puts_held_work_first_and_keeps_text_as_text(tmp_path):
    root = issue(tmp_path, [("ada", "Ada Fine"), ("bob", "<i>Bob</i> Held")], PROPPED)
    submit(root, prop_answer=("q * L**4 / 8 + ", ""))
    work = solved(root, "ada")
    cell(work, "wall-answer")["source"] = "wall = '<img src=x>'  # </pre><script>"
    hand_in(root, "bob.ipynb", work)
    grade(root)
    page = (root / "review.html").read_text(encoding="utf-8")
    order = [
        "Held because",
        "Marks by question",
        "commonest slips",
        "Missing term</td>",
        "Ada Fine",
    ]
    assert [page.index(words) for words in order] == sorted(map(page.index, order))
    assert "&lt;img src=x&gt;" in page
    assert not any(tag in page for tag in ("<img", "<script", "<i>"))


def test_renamed_code_is_alike_and_other_code_is_not():
    first, other = (ast.unparse(ast.parse(inspect.getsource(m))) for m in (similarity, probe))
    renamed = first.replace("groups", "sets").replace("0.8", "0.7  # mine")
    found = similarity.alike({"a": first, "b": other, "c": renamed, "d": "x = 1", "e": "x = 1"})
    assert [ids for ids, _ in found] == [["a", "c"]]
