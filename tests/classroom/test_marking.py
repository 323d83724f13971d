import json

import numpy as np
import pint
import pytest
import sympy as sp
from sympy.physics import units

from spanbook.classroom import authoring, probe
from spanbook.classroom.authoring import expect
from spanbook.classroom.hints import check
from spanbook.classroom.kernel import _read_answers
from spanbook.classroom.marking import mark
from spanbook.classroom.records import Answer

q, L, EI, k, x = sp.symbols("q L EI k x", positive=True)
SAG = 5 * q * L**4 / (384 * EI) + q * L / (2 * k)


def judged(value, kind, *key, **options):
    with authoring._for_student(b"") as expected:
        kind("answer", *key, **options)
    question = expected[0].model_copy(update={"points": 1})
    result = mark(question, Answer(**probe.describe(value, question.kind, question.samples)))
    return result.score, result.comment


@pytest.mark.parametrize(
    "formula",
    [
        sp.factor(SAG),
        sp.N(SAG),
        SAG * (sp.sin(L) ** 2 + sp.cos(L) ** 2),
        SAG + (L + 1) ** 20 - sp.expand((L + 1) ** 20),
        SAG * (x + 1) ** 2 / (x**2 + 2 * x + 1),
        sp.Integral(q * x**2 * (L - x) / (2 * EI), (x, 0, L / 2)) + q * L / (2 * k),
        SAG.subs(L, sp.Symbol("L")),
        "q*L/(2*k) + 5*q*L^4/(384*EI)",
        [{x: SAG}],
        sp.Eq(x, SAG),
        sp.Eq(SAG, x),
        sp.Eq(384 * EI * x, sp.expand(384 * EI * SAG)),
        sp.Eq(SAG - x, 0),
        sp.Eq(SAG, sp.Function("w")(L)),
        SAG.subs(EI, sp.Symbol("E") * sp.Symbol("I")),
        SAG.subs(EI, sp.E * sp.I),
        "q*L/(2*k) + 5*q*L^4/(384*E*I)",
        sp.Matrix([SAG]),
        np.array([[SAG]]),
        SAG * (1 + 1e-15 * sp.I),
    ],
)
def test_any_equal_formula_earns_full_marks(formula):
    assert judged(formula, expect.formula, SAG) == (1, "Correct.")


@pytest.mark.parametrize(
    ("formula", "score", "words"),
    [
        (-SAG, 0.5, "Sign slip"),
        (SAG / 2, 0.5, "2 times too small"),
        (-4 * SAG, 0.25, "Sign and factor"),
        (SAG * L, 0.25, "power of L is 1 too high"),
        (SAG * sp.Rational(7, 9), 0, "factor of 0.7778"),
        (0.01302 * q * L**4 / EI + q * L / (2 * k), 0.75, "rounded"),
        (0.0130 * q * L**4 / EI + 0.502 * q * L / k, 0.75, "rounded"),
        (5 * q * L**4 / (384 * EI), 0.5, "Missing term: the term in L, k, q"),
        (SAG - q * L / k, 0.5, "Sign slip in one term"),
        (SAG + q * L**2 / k, 0.5, "Extra term: L ** 2 * q / k"),
        (0.0130 * q * L**4 / EI, 0.5, "Missing term: the term in L, k, q"),
        (0.0130 * q * L**4 / EI - 0.501 * q * L / k, 0.5, "Sign slip in one term"),
        (-0.0130 * q * L**4 / EI - 0.5 * q * L / k, 0.5, "Sign slip:"),
        (0.0260 * q * L**4 / EI + q * L / k, 0.5, "2 times too large"),
        (0.0130 * q * L**4 / EI + 0.5 * q * L / k + L, 0.5, "Extra term: L"),
        (0.0125 * q * L**4 / EI + 0.52 * q * L / k, 0, "Not correct"),
        (q * L**4 / EI, 0, "should depend on k"),
        (SAG.subs(EI, sp.Symbol("E") ** 2 * sp.Symbol("I")), 0, "holds E"),
        (SAG + x, 0, "holds x"),
        (q * L**4 / (384 * EI) + q * L / (2 * k), 0.25, "is 0.2 times what it should"),
        (0, 0, "should depend on"),
    ],
)
def test_slips_in_formulas_are_named(formula, score, words):
    given, comment = judged(formula, expect.formula, SAG)
    assert given == score
    assert words in comment


def test_a_formula_with_a_narrow_domain_needs_its_ranges():
    root = sp.sqrt(L**2 - x**2)
    with pytest.raises(ValueError, match="ranges"):
        judged(root, expect.formula, root)
    ranges = {L: (2, 3), x: (0, 1)}
    assert judged(sp.sqrt(L - x) * sp.sqrt(L + x), expect.formula, root, ranges=ranges)[0] == 1


def test_a_small_term_cannot_hide_behind_a_large_one():
    assert judged(500 * EI / L**3 + 0.9 * q * L, expect.formula, 500 * EI / L**3 + q * L)[0] < 0.5


def test_a_term_is_missed_in_a_denominator_too():
    score, comment = judged(q / k, expect.formula, q / (k + EI / L**4))
    assert (score, comment) == (0.5, "Missing term: the term in EI, L is left out.")


def test_the_rigidity_may_be_one_symbol_where_the_question_has_two():
    assert judged(q * L**4 / EI, expect.formula, q * L**4 / sp.prod(sp.symbols("E I")))[0] == 1


@pytest.mark.parametrize(
    ("given", "key", "absolute", "score"),
    [(2e-9, 0, 0, 1), (0.01, 0, 0, 0), (0.01, 0, 0.02, 1), (2e-9, 3e-7, 0, 0), (1.4, 1, 0.5, 1)],
)
def test_absolute_tolerances(given, key, absolute, score):
    assert judged(given, expect.number, key, absolute=absolute)[0] == score


@pytest.mark.parametrize(
    "text", ["open('x')", "L.name", "9**9**9**9", "(L**60)**60", "-" * 9999 + "L"], ids=range(5)
)
def test_only_small_arithmetic_is_carried_forward(text):
    with authoring._for_student(b"", {"answer": Answer(text="", unabridged=text)}):
        assert expect.formula("answer", SAG) == SAG


@pytest.mark.parametrize(
    "number",
    [
        25.4,
        25.5,
        np.array([25.4]),
        np.array([[25.4 + 1e-14j]]),
        sp.Matrix([25.4]),
        sp.Eq(25.4, x),
        sp.Eq(2 * x, 50.8),
        "25,400 um",
        "25,400 mm",
        sp.Rational(127, 5),
        "25,4",
        "2.54 cm",
        "1 in",
        (0.0254, "m"),
        pint.Quantity(1, "inch"),
        2.54 * units.centimeter,
    ],
)
def test_a_number_may_come_in_any_unit(number):
    assert judged(number, expect.number, 25.4, "mm") == (1, "Correct.")


def test_compound_units_are_converted():
    for moment in (pint.Quantity(12e3, "N*m"), 12e3 * units.newton * units.meter, "1200 kNcm"):
        assert judged(moment, expect.number, 12, "kN·m")[0] == 1


@pytest.mark.parametrize(
    ("number", "score", "words"),
    [
        (0.0254, 0.5, "1,000 times too small"),
        ("25.4 cm", 0.5, "Unit slip"),
        ("25.4 kN", 0.5, "wrong dimension"),
        ("3 kN", 0, "wrong dimension"),
        (-25.4, 0.5, "Sign slip"),
        (50.8, 0.5, "Factor slip"),
        (25.6, 0.5, "outside the tolerance"),
        (30, 0, "18.1% too large"),
        (0, 0, "Not correct"),
        (5e-324, 0, "Not correct"),
        (1e308, 0, "Not correct"),
        (float("nan"), 0, "not finite"),
        (25.4 * L, 0, "symbols"),
        (True, 0, "could not be read"),
        ("25 + 0.4", 0, "could not be read"),
        ("9**9**9**9 mm", 0, "could not be read"),
        ("1e999999999 mm", 0, "could not be read"),
    ],
)
def test_slips_in_numbers_are_named(number, score, words):
    given, comment = judged(number, expect.number, 25.4, "mm")
    assert given == score
    assert words in comment


@pytest.mark.parametrize(("given", "score"), [(14, 1), (14.0, 1), ("Line 14", 1), (15, 0)])
def test_a_choice(given, score):
    assert judged(given, expect.choice, 14)[0] == score


@pytest.mark.parametrize(
    "content",
    [
        "[" * 100_000,
        '{"a": {"text": "", "values": [NaN]}}',
        json.dumps({"a": {"text": "x" * 5000}}),
        json.dumps({"a": {"text": "", "values": [1] * 10_000}}),
    ],
    ids=["nested", "nan", "long", "many"],
)
def test_a_garbled_answer_file_is_no_answer(tmp_path, content):
    (tmp_path / "answers.json").write_text(content)
    assert _read_answers(tmp_path / "answers.json") == {}


def test_self_checks_notice_mistakes(capsys):
    names = {"check": check, "q": q, "L": L, "EI": EI, "sp": sp}
    units = '{q: "N/m", L: "m", EI: "N*m**2"}'
    for line in (
        f'w = q * L**3 / EI; check.formula("w", "m", {units})',
        f'w = q * L**4 / EI + 1; check.formula("w", "m", {units})',
        f'w = sp.Symbol("z"); check.formula("w", "m", {units})',
        'w = q * L**4 / EI + L; check.limit("w", {EI: sp.oo}, 0, "rigid")',
        'w = 0.02; check.number("w", "mm", 1, 100)',
        'w = L; check.number("w", "mm", 1, 100)',
        'w = 3; check.choice("w", [1, 2])',
    ):
        exec(line, names)
        assert capsys.readouterr().out.startswith("✗"), line
