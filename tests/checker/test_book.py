import pytest
import sympy as sp

from spanbook.audit.finding import Finding
from spanbook.checker import answers, check, faults, tie
from spanbook.errors import SpanbookError

q, L, E, I, B, R = sp.symbols("q L E I B R", positive=True)
CHAPTER = r"""
$$q = 2\,\text{kN/m}, \quad L = 4\,\text{m}$$

$$M = \frac{qL^2}{8} = 4.00\,\text{kN m}$$ (moment)

<!-- new scope; assume: 0 < x < L -->
$$
\frac{qL^4}{8EI} - \frac{RL^3}{3EI} = 0 % given
$$ (compatibility)

<!-- name: prop -->
$$\implies R = \frac{3qL}{8}$$

$$\delta = \frac{RL^3}{3EI} = \frac{qL^4}{8EI}$$ (lift)
"""


def notebook(text=CHAPTER, code='chapter.tie("prop", prop)'):
    return {
        "cells": [{"cell_type": "markdown", "source": text}, {"cell_type": "code", "source": code}]
    }


def test_a_sound_chapter_has_no_faults():
    assert faults(notebook()) == []


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("{3qL}", "{5qL}", "does not follow"),
        ("% given", "", "mark it as given"),
        ("<!-- name: prop -->\n$$\\implies R = \\frac{3", "$$R = \\frac{5", "occurs in a premise"),
        ("(lift)", "\n\n$$w = \\frac{qL^4}{9EI}$$", "nothing uses"),
        ("name: prop", "name: post", "no code cell ties"),
        ("0 < x < L", "0 < < L", "declaration"),
        ("4.00", r"\oint", "not read"),
    ],
)
def test_a_slip_cannot_hide_in_a_chapter(old, new, reason):
    assert reason in faults(notebook(CHAPTER.replace(old, new)))[0].reason


@pytest.mark.parametrize(
    ("name", "right", "wrong", "symbols"),
    [
        ("prop", 3 * q * L / 8, 5 * q * L / 8, None),
        ("moment", 4001.0, 4010.0, None),
        ("lift", q * L**4 / (8 * B), q * L**4 / B, {"E": B / I}),
        ("compatibility", sp.Eq(8 * R, 3 * q * L), sp.Eq(R, q * L), None),
    ],
)
def test_a_line_ties_only_to_its_own_result(name, right, wrong, symbols):
    tie(notebook(), name, right, symbols)
    with pytest.raises(SpanbookError, match=f"the line {name} is not"):
        tie(notebook(), name, wrong, symbols)


def test_a_missing_name_is_refused():
    with pytest.raises(SpanbookError, match="no lines are named post"):
        tie(notebook(), "post", R)


def test_a_comparison_goes_in_the_ledger():
    derivation = check(r"M_{\max} = \frac{qL^2}{8}")
    assert Finding(
        "eq 1", "holds", derivation.compare(1, q * L**2 / 8), "As printed."
    ).comparison.agrees
    assert not derivation.compare(1, q * L**2 / 12).agrees


def test_a_notebook_shows_marked_steps():
    shown = check("x + x = 2x = 3x")._repr_markdown_()
    assert "✓ **holds**" in shown and "✗ **fails**" in shown


def test_typed_answers_are_read_and_compared():
    assert answers.parse_quantity("1.5e3 kN m") == (1.5e6, "N m")
    assert answers.parse_quantity(r"12\,\text{in}") == (0.3048, "m")
    assert answers.compare("qL^2/8", "0.125 L q L").verdict == "holds"
    assert answers.compare("qL^2/8", "qL/8").repairs[0].kind == "power"
    typed = ("1690 kN m", "1.69 MN m", "1680 kN m", "1687.5 kN", "1687.5")
    found = [answers.compare_quantities("1687.5 kN m", each).verdict for each in typed]
    assert found == ["holds", "holds", "fails", "fails", "fails"]
