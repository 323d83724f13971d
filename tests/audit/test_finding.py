import pytest
import sympy as sp

from spanbook.audit import compare
from spanbook.audit.finding import Finding, UnsupportedVerdict

SAME, DIFFERENT = compare.number("1.2", 1.24), compare.number("1.2", 1.26)


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("2.4", 2.44, True),
        ("2.40", 2.44, False),
        ("5e-5", 5.4e-5, True),
        ("-70", 70, False),
        ("1", float("nan"), False),
    ],
)
def test_a_number_is_judged_by_its_printed_digits(printed, computed, agrees):
    assert compare.number(printed, computed).agrees is agrees


def test_a_wider_tolerance_needs_a_reason():
    with pytest.raises(ValueError, match="reason"):
        compare.number("100", 101, within=0.02)
    assert compare.number("100", 101, within=0.02, because="it was read off a graph").agrees


def test_identity_sees_through_form_but_not_through_a_factor():
    x, y = sp.symbols("x y")
    assert compare.identity(sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x)).agrees
    assert compare.identity(sp.Eq(x, y + 1), sp.Eq(y, x - 1)).agrees
    assert not compare.identity([x, y], [x, 2 * y]).agrees


def test_nan_is_close_to_nothing():
    assert not compare.close([1, 2], [1, float("nan")], within=1, method="").agrees


@pytest.mark.parametrize(
    ("verdict", "comparison", "evidence", "fault"),
    [
        ("holds", DIFFERENT, {}, "differ"),
        ("wrong", DIFFERENT, {}, "the verdicts are"),
        ("disputed", SAME, {"note": "why", "check": SAME}, "agree"),
        ("disputed", DIFFERENT, {"note": "why"}, "no check"),
        ("misprint", DIFFERENT, {"note": "why", "check": DIFFERENT}, "check fails"),
        ("illegible", DIFFERENT, {"check": SAME}, "no note"),
        ("underdetermined", DIFFERENT, {"note": "why"}, "not named"),
    ],
)
def test_a_verdict_needs_its_evidence(verdict, comparison, evidence, fault):
    with pytest.raises(UnsupportedVerdict, match=fault):
        Finding("eq 1", verdict, comparison, **evidence)
