import json
import random
import re

import pytest
import sympy as sp

from spanbook.checker import check
from spanbook.errors import InputError
from spanbook.practice import marking, numerical, service

q, L, E, I, EI, k, x, kappa = sp.symbols("q L E I EI k x kappa", positive=True)
SAG = 5 * q * L**4 / (384 * E * I)
GIVEN = {L: ("6 m", 4, 9, 0.5), q: ("12 kN/m", 5, 20, 1), E: "210 GPa", I: "8356 cm^4"}


def outcome(question, text):
    mark = marking.mark(question, text)
    return f"{mark.verdict} {mark.slip}".strip()


def table(text):
    return [tuple(map(str.strip, line.rsplit("->", 1))) for line in text.strip().splitlines()]


# By hand, 5 × 12 × 6⁴ / (384 × 17 547.6) m = 11.54 mm = 0.4543 in.
@pytest.mark.parametrize(
    ("text", "expected"),
    table(r"""
    11.54 mm -> right
    11.5mm -> right
    w = 1.154 cm -> right
    11,54 mm -> right
    0,01154 m -> right
    1.154e-2 m -> right
    1.154 x 10^-2 m -> right
    $1.154 \times 10^{-2}\,\text{m}$ -> right
    11.54\,mm -> right
    11 540 um -> right
    0.454 in -> right
    0.0379 feet -> right
    11.54 millimetres -> right
    5*12*6^4/(384*17547.6) m -> right
    11.54 -> unread unit
    11.54 furlongs -> unread
    qL -> unread
    1/0 mm -> unread
    sqrt(-1) mm -> unread
    9^(9^(9^9)) mm -> unread
    1e999 m -> unread
    \pm 11.54 mm -> unread
    -11.54 mm -> wrong sign
    11.54 m -> wrong prefix
    11.54 kN -> wrong dimension
    23.08 mm -> wrong factor
    69.2 mm -> wrong power
    2.31 mm -> wrong named
    11.8 mm -> wrong rounding
    0 mm -> wrong
    14.2 mm -> wrong
    """),
)
def test_a_number(asked, text, expected):
    question = asked(answer=SAG, unit="mm", given=GIVEN, slips={"Fixed ends.": SAG / 5})
    assert outcome(question, text) == expected


@pytest.mark.parametrize(
    ("answer", "unit", "text", "expected"),
    [
        *[(54e3, "kN m", t, "right") for t in ("54 kNm", "54 kN·m", "54 kN*m", "39.8 kip-ft")],
        *[(2e8, "MPa", t, "right") for t in ("200 N/mm2", "200 N/mm²", "200 N mm^-2", "29 ksi")],
        *[(0.625, "", t, "right") for t in ("5/8", r"\frac58", "62.5%", r"62.5\,\%", ".625")],
        *[(sp.pi / 6, "deg", t, "right") for t in ("30°", "30 deg", r"30^\circ", "pi/6 rad")],
        (sp.pi / 6, "deg", "30", "unread unit"),
        (sp.pi / 6, "deg", "30 rad", "wrong angle"),
        (0.625, "", "1.6", "wrong inverted"),
        (0.625, "", "0.625 m", "wrong dimension"),
        (1250, "kg", "1,250 kg", "right"),
        (1250, "kg", "2756 lb", "right"),
        (0.5, "m^-1", "0.5 1/m", "right"),
        (0, "kN", "0", "right"),
        (0, "kN", "0 kN", "right"),
    ],
)
def test_units(asked, answer, unit, text, expected):
    assert outcome(asked(answer=answer, unit=unit), text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    table(r"""
    5qL^4/(384EI) -> right
    5*q*L**4/384/E/I -> right
    5qL^4/384EI -> right
    5/384 qL⁴/(EI) -> right
    \delta = \frac{5 q L^{4}}{384\,EI} -> right
    q(L/2)^4 (1/4 - 1/24) (EI)^-1 -> right
    5q sqrt(L^8)/(384 E I) -> right
    5qL/(8k) -> right
    0.01302qL^4/(EI) -> right
    0.01qL^4/(EI) -> wrong factor
    5/384qL^4*1/(EI) -> unread brackets
    5ql^4/(384EI) -> unread symbol
    5qL^4/(384EI -> unread
    5qL^4/(384EI) % + L -> unread
    __import__('os') -> unread
    -5qL^4/(384EI) -> wrong sign
    5qL^4/(48EI) -> wrong factor
    5qL^3/(384EI) -> wrong power
    384EI/(5qL^4) -> wrong inverted
    qL^4/(384EI) -> wrong named
    q + L -> wrong missing
    5qL^4/(384EI) + L/10^6 -> wrong
    """),
)
def test_a_formula(asked, text, expected):
    key = 5 * q * L**4 / (384 * EI)
    question = asked(answer=key, slips={"Fixed ends.": key / 5}, where={k: 48 * EI / L**3})
    assert outcome(question, text) == expected


def test_names_are_typed_as_they_sound(asked):
    q0, most, e = sp.symbols("q0 M_max e", positive=True)
    question = asked(answer=q0 * most * e**2 * sp.sin(sp.pi * kappa) / (1 + kappa))
    for text in (
        "q0 M_max e^2 sin(pi kappa)/(1+kappa)",
        "Mmax*q_0*e*e*sin(πκ)/(κ+1)",
        r"\frac{q_0 M_{\max} e^2}{1+\kappa}\sin\pi\kappa",
    ):
        assert outcome(question, text) == "right", text


def test_eulers_number_and_the_other_form_of_a_letter(asked):
    ell, phi = sp.symbols("ell phi", positive=True)
    question = asked(answer=sp.exp(-x / ell) * phi ** sp.Rational(1, 4) / 8)
    for text in ("0,125 e^-(x/l) phi^.25", r"\exp(-x/ℓ) \sqrt[4]{\varphi}/8"):
        assert outcome(question, text) == "right", text


def test_a_formula_need_hold_only_where_it_is_assumed_to(asked):
    assert outcome(asked(answer=k - x, assume="0 < x < k"), "abs(x - k)") == "right"
    assert outcome(asked(answer=k - x), "abs(x - k)") != "right"


def test_the_preview_shows_how_a_solidus_was_read(asked):
    assert marking.preview(asked(answer=SAG), "qL^2/8E") == r"\frac{q L^2}{8 E}"


def test_new_numbers_have_their_own_key(asked):
    question = asked("A span [[L]].", answer=q * L, unit="kN", given={L: GIVEN[L], q: GIVEN[q]})
    assert question.statement() == r"A span $L = 6\,\mathrm{m}$. Take $q = 12\,\mathrm{kN/m}$."
    span, load = numbers = numerical.draw(question, question.first_numbers, random.Random(1))
    assert 4 <= span <= 9 and 5 <= load <= 20 and abs(span * load - 72) > 1
    assert marking.mark(question, f"{span * load} kN", numbers).verdict == "right"
    assert marking.mark(question, "72 kN", numbers).verdict == "wrong"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"unit": "kN"}, "dimension of kN"),
        ({"unit": "cubits"}, "not a known unit"),
        ({"given": {L: "6 m"}}, "lacks E, I and q"),
        ({"given": GIVEN | {L: ("6 m", 9, 4, 1)}}, "range of L"),
        ({"slips": {"Same.": SAG * 1.001}}, "gives the right answer"),
        ({"answer": "5*q"}, "not a SymPy expression"),
        ({"text": "A depth [[h]]."}, "[[h]] is not among"),
    ],
)
def test_an_author_is_told_what_is_wrong(asked, options, cause):
    with pytest.raises(InputError, match=f"a-question: .*{re.escape(cause)}"):
        asked(**{"answer": SAG, "unit": "mm", "given": GIVEN} | options)


def steps_of(text):
    replies = []
    service.serve(json.dumps({"action": "check", "text": text}), replies.append)
    return [(r["step"]["line"], r["step"]["verdict"]) for r in map(json.loads, replies[:-1])]


def test_the_page_marks_a_derivation_as_the_checker_does():
    text = "$$(a + b)^2 = a^2 + 2ab + b^2$$\n\n$$(a - b)^2 = a^2 - 2ab - b^2$$"
    assert steps_of(text) == [(s.line, s.verdict) for s in check(text).steps]
    assert steps_of(text) == [(1, "holds"), (3, "fails")]


def test_bare_lines_are_steps_of_their_own():
    text = "\n2R = qL % given\n\\implies R = qL/2\n\n(a + b)^2 = a^2\n  + 2ab + b^2\n= a^2 + b^2\n"
    assert steps_of(text) == [(2, "premise"), (3, "holds"), (5, "holds"), (7, "fails")]


PIECES = r"""
    q L E I 5 384 0 1.5 1e3 1e400 / * ** ^ _ - + ( ) { } [ ] | ! , . ' = % $ \ < ² °
    mm kN in sqrt( sin( abs( max( pi oo \infty \frac \sqrt \text{ \int \sum d \lim \href é ٣
"""


def test_whatever_is_typed_gets_a_reply(asked):
    chance = random.Random(0)
    for question in (asked(answer=SAG), asked(answer=SAG, unit="mm", given=GIVEN)):
        for _ in range(100):
            text = "".join(chance.choices([*PIECES.split(), " "], k=chance.randint(0, 6)))
            assert marking.mark(question, text).verdict in ("wrong", "unread"), text
            assert isinstance(marking.preview(question, text), str)
