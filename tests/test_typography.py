import pytest
import sympy as sp

from spanbook.typography import latex

q, L, E, I, x, a = sp.symbols("q L E I x a", positive=True)
n = sp.Symbol("n", integer=True)


@pytest.mark.parametrize(
    ("expression", "written"),
    [
        (5 * q * L**4 / (384 * E * I), r"\frac{5 q L^{4}}{384 E I}"),
        (sp.sin(sp.pi * n * x / L), r"\sin{\left(\frac{n \pi x}{L} \right)}"),
        ((x - L) ** 2, r"\left(x - L\right)^{2}"),
        (-q * x * (L - x) / 2, r"- \frac{q x \left(L - x\right)}{2}"),
        (-1 / (a + x), r"- \frac{1}{a + x}"),
        (sp.Mul(-1, a + x, evaluate=False), r"- \left(a + x\right)"),
        (3 * 2**n / sp.sqrt(a), r"\frac{3 \cdot 2^{n}}{\sqrt{a}}"),
    ],
)
def test_factors_and_terms_stand_in_the_conventional_order(expression, written):
    assert latex(expression) == written
