import pytest
import sympy as sp

from spanbook import sources
from spanbook.audit import compare
from spanbook.audit.chapter import Chapter
from spanbook.audit.finding import Cause, Defence, Finding, UnsupportedVerdict, unfairness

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


CAUSE = Cause("One slip", "It carries on.", erratum="For 1.2 read 1.3.")
DEFENCE = Defence("They may have cut the digits.", DIFFERENT, "They round everywhere else.")
FAIR = dict(note="why", check=SAME, cause=CAUSE, defence=DEFENCE)


def is_positive(case, control):
    return compare.claim(
        "It is positive.", "so", test=lambda v: v > 0, case=case, control=("c", control), method="m"
    )


def test_one_stray_value_spoils_a_comparison():
    assert compare.close([1, 2, 100], [1, 2, 100.9], within=0.01, method="").agrees
    assert not compare.close([1, 2, 100], [1, 2, 101.1], within=0.01, method="").agrees
    assert not compare.close([1, 2, -100], [1, 0.9, -100], within=0.01, method="").agrees
    assert compare.close([1, 2, -100], [1, 1.1, -100], within=0.01, method="").agrees


def test_several_comparisons_agree_only_if_each_does():
    assert compare.all_of(SAME, SAME).agrees
    assert not compare.all_of(SAME, DIFFERENT).agrees
    assert not compare.all_of(DIFFERENT, SAME).agrees


def test_several_comparisons_keep_the_marks_of_each():
    loose = compare.number("1", 1, within=0.2, because="why not")
    bare = compare.statement("a", "b", supported=True, method="m")
    both = compare.all_of(SAME, loose, bare, is_positive(1, -1))
    assert both.paraphrase and both.uncontrolled and both.own_tolerance
    assert both.control == "the same test fails on c"
    plain = compare.all_of(SAME, SAME)
    assert not (plain.paraphrase or plain.uncontrolled or plain.own_tolerance or plain.control)


@pytest.mark.parametrize(
    ("tolerance", "percent"),
    [(compare.ROUNDED_INPUTS, 1), (compare.OTHER_MODEL, 5), (compare.ROUGH_FIGURE, 10)],
)
def test_a_shared_tolerance_is_added_to_the_rounding(tolerance, percent):
    inside, outside = (f"{100 + percent + excess:.2f}" for excess in (0, 0.01))
    found = compare.number(inside, 100, within=tolerance)
    assert (
        found.agrees and not found.own_tolerance and found.method.startswith(f"within {percent}%")
    )
    assert not compare.number(outside, 100, within=tolerance).agrees


def test_a_claim_needs_a_control_that_comes_out_the_other_way():
    assert is_positive(1, -1).agrees and not is_positive(-1, 1).agrees
    assert is_positive(-1, 1).control == "the same test passes on c"
    for case in (1, -1):
        with pytest.raises(ValueError, match="shows nothing"):
            is_positive(case, 2 * case)
    with pytest.raises(TypeError, match="outcome of a test"):
        compare.statement("a", "b", supported="yes", method="m")


def test_a_defence_that_succeeds_overturns_the_dispute():
    with pytest.raises(UnsupportedVerdict, match="defence succeeds"):
        Finding("eq 1", "disputed", DIFFERENT, **FAIR | {"defence": Defence("a", SAME, "b")})
    with pytest.raises(TypeError, match="Defence"):
        Finding("eq 1", "disputed", DIFFERENT, **FAIR | {"defence": "only words"})


def test_what_was_not_tested_does_not_hold():
    given = compare.given("k = F/w", "We use it.")
    assert unfairness(Finding("eq 1", "definition", given)) is None
    with pytest.raises(UnsupportedVerdict, match="nothing was tested"):
        Finding("eq 1", "holds", given)
    with pytest.raises(UnsupportedVerdict, match="differ"):
        Finding("eq 1", "definition", DIFFERENT)


LOOSE = compare.number("1.2", 2, within=0.2, because="why not")


@pytest.mark.parametrize(
    ("verdict", "comparison", "change", "lack"),
    [
        ("disputed", DIFFERENT, {"defence": None}, "no defence"),
        ("disputed", DIFFERENT, {"cause": None}, "no cause"),
        ("misprint", DIFFERENT, {"cause": Cause("Unmended")}, "no cause with an erratum"),
        ("holds", compare.statement("a", "b", supported=True, method="m"), {}, "no control"),
        (
            "misprint",
            DIFFERENT,
            {"check": compare.statement("a", "b", supported=True, method="m")},
            "no control",
        ),
        ("disputed", LOOSE, {}, "tolerance"),
        ("disputed", DIFFERENT, {"defence": Defence("a", LOOSE, "b")}, "tolerance"),
        ("holds", compare.close(1, 1, within=0.02, method="m"), {}, "tolerance"),
    ],
)
def test_an_unfair_entry_is_refused_in_this_book_and_warned_of_elsewhere(
    verdict, comparison, change, lack, monkeypatch
):
    monkeypatch.chdir(sources.ROOT)
    finding = Finding("eq 1", verdict, comparison, **FAIR | change)
    with pytest.raises(UnsupportedVerdict, match=lack):
        Chapter("grid").record(finding)
    with pytest.warns(UserWarning, match=lack):
        Chapter("somebody_elses").record(finding)


def test_our_own_second_method_may_have_its_own_tolerance():
    check = compare.close(1, 1, within=0.003, method="a mesh")
    assert unfairness(Finding("eq 1", "disputed", DIFFERENT, **FAIR | {"check": check})) is None
    assert unfairness(Finding("eq 1", "holds", compare.close(1, 1, within=1e-6, method=""))) is None


def test_a_claim_with_its_control_is_fair():
    assert unfairness(Finding("claim so", "holds", is_positive(1, -1))) is None


def test_an_equation_equals_itself_but_no_expression_or_longer_list():
    x, y = sp.symbols("x y")
    found = compare.identity(sp.Eq(x, y + 1), sp.Eq(x - 1, y))
    assert found.agrees and (found.printed, found.computed) == ("$x = y + 1$", "$x - 1 = y$")
    assert not compare.identity(x + 1, x).agrees
    with pytest.raises(ValueError, match="shorter"):
        compare.identity([x, y], [x])


def test_a_difference_that_cannot_be_sampled_is_settled_by_algebra():
    x, k = sp.Symbol("x", negative=True), sp.Symbol("k", integer=True, positive=True)
    assert compare.identity(sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x)).agrees
    assert not compare.identity(sp.sin(2 * x), sp.sin(x) * sp.cos(x)).agrees
    assert not compare.identity(sp.Sum(k, (k, 1, 3)), 7).agrees


def test_a_tolerance_is_met_at_its_very_edge():
    assert compare.number("0.3", 0.35).agrees and not compare.number("0.3", 0.350001).agrees
    assert compare.close(4, 5, within=0.25, method="").agrees
    assert compare.close([1, 2], [1, 2], within=0, method="").agrees


@pytest.mark.parametrize(
    ("printed", "shown"), [("3", "3.142"), ("3.1416", "3.14159"), ("3.14159265359", "3.141592654")]
)
def test_the_computed_side_shows_a_digit_more_than_the_paper(printed, shown):
    found = compare.number(printed, float(sp.pi))
    assert (found.printed, found.computed) == (printed, shown)


def test_two_fields_are_shown_by_their_peaks_and_two_numbers_with_their_signs():
    fields = compare.close([1, -3], [1, -2], within=0.5, method="a mesh")
    assert (fields.printed, fields.computed, fields.method) == ("3", "2", "a mesh, to 50%")
    assert compare.close(-3, -2, within=0.5, method="").printed == "-3"


@pytest.mark.parametrize(
    ("tolerance", "words"),
    [
        (0, "0%"),
        (1e-4, "0.01%"),
        (1e-9, "a relative $10^{-9}$"),
        (2e-5, r"a relative $2 \times 10^{-5}$"),
    ],
)
def test_a_tolerance_is_put_in_words(tolerance, words):
    assert compare.relative(tolerance) == words


def test_a_missing_item_never_agrees():
    assert not compare.missing("our drawing").agrees


def test_a_refusal_names_the_cell():
    with pytest.raises(UnsupportedVerdict, match=r"^table 1 \(B2\) is marked 'holds'"):
        Finding("table 1", "holds", DIFFERENT, cell="B2")
