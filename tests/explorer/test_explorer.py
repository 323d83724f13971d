import json

import numpy as np
import pytest
import sympy as sp
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from spanbook.errors import InputError
from spanbook.explorer import (
    EXPLORER_MIME,
    Choice,
    Curve,
    Explorer,
    Panel,
    Points,
    Readout,
    Segments,
    Slider,
)
from spanbook.explorer.markup import markup
from tests.explorer.expressions import EXPRESSIONS, POINTS, every_function, exact

L, n, i, j, x = sp.symbols("L n i j x")
SPAN = Slider(L, "Span", "m", 1, 9, step=0.5, value=5)
COUNT = Slider(n, "Count", "", 1, 5, step=1, value=3)


def explorer(*marks, value=L, **options):
    parts = {"controls": [SPAN, COUNT], "readouts": [Readout("value", "Value", value, "m")]}
    return Explorer("test", panels=[Panel("Panel", marks, x="x (m)")], **parts | options)


@pytest.mark.parametrize("point", POINTS)
def test_stand_in_agrees_with_sympy_on_every_function(point):
    computed = every_function().evaluate(point)
    for name in EXPRESSIONS:
        assert computed[name] == pytest.approx(exact(name, point), rel=1e-12), name


def test_marks_repeat_over_nested_indices_where_asked():
    marks = explorer(
        Points("nodes", (i, j), over=[(i, 1, n), (j, 1, i)], where=sp.Ne(j, 2)),
        Segments("bars", (0, i), (L, i), over=[(i, 1, n - 3)]),
        Curve("arc", (x, x**2), (x, 0, L), samples=3),
    ).evaluate({"L": 4})
    assert marks["nodes"].tolist() == [[[1, 1]], [[2, 1]], [[3, 1]], [[3, 3]]]
    assert marks["bars"].size == 0
    assert marks["arc"].tolist() == [[[0, 0], [2, 4], [4, 16]]]


def test_a_point_that_cannot_be_computed_is_not_a_number():
    curve = explorer(Curve("root", (1 / x, sp.sqrt(x)), (x, -1, 1), samples=3)).evaluate()["root"]
    np.testing.assert_array_equal(curve[0], [[-1, np.nan], [np.nan, 0], [1, 1]])


def test_output_is_the_same_each_time_and_carries_a_stand_in():
    InteractiveShell.instance()

    def shown():
        dummy = sp.Dummy()
        made = explorer(
            Curve("arc", (x, x), (x, 0, L)),
            value=sp.Sum(dummy * L, (dummy, 1, n)),
            warnings={L > 4: "Long.", L > 6: "Longer."},
        )
        with capture_output() as captured:
            made.show(caption="An arc.", alt="A straight line.")
        return [output.data for output in captured.outputs]

    first = shown()
    assert first == shown()
    assert first[0]["text/markdown"].endswith("Span: 5.0 m; Count: 3.\n\nValue: **30.0 m**. Long.")
    assert json.loads(json.dumps(first[0][EXPLORER_MIME])) == first[0][EXPLORER_MIME]
    assert "image/png" in first[1]


def test_a_label_cannot_end_the_script():
    made = explorer(warnings={L > 4: "</script><b>"})
    assert markup(made.describe()).count("</script>") == 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: explorer(value=x), "value uses x"),
        (lambda: explorer(value=sp.Symbol("L", positive=True)), "assumptions"),
        (lambda: explorer(define={i: j, j: 1}), "i uses j"),
        (lambda: explorer(define={L: 1}), "L is given twice"),
        (lambda: explorer(Points("value", (0, 0))), "'value' is used twice"),
        (lambda: explorer(value=sp.besselj(0, L)).describe(), "cannot compute"),
        (lambda: explorer(value=sp.Integral(L, (x, 0, 1))).describe(), "cannot compute"),
        (lambda: explorer(value=sp.Sum(1 / i**2, (i, 1, sp.oo))).describe(), "finite limits"),
        (lambda: explorer(warnings={L > 4: "$L$ is long"}), "plain text"),
        (lambda: explorer().evaluate({"span": 1}), "no control is named 'span'"),
        (lambda: Slider(L, "Span", "m", 1, 9, step=2, value=4), "whole number of steps"),
        (lambda: Slider(L, "Span", "m", 1, 9, step=1, value=10), "low <= value <= high"),
        (lambda: Choice(L, "Span", {"short": 1}), "two options"),
        (lambda: Points("p", (0, 0), role="red"), "the roles are"),
        (lambda: Points("p", (0, 0), over=(i, 1, n)), "a list of"),
    ],
)
def test_a_faulty_declaration_says_why(make, message):
    with pytest.raises(InputError, match=message):
        make()
