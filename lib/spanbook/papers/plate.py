"""What the girder cage paper prints about the shape and stiffness of a plate.

Its perimeter L is written P, its Gamma function G is Γ, and its depth coordinate γ is z.
"""

import sympy as sp
from sympy import Rational, Sum, cos, factorial, factorial2, gamma, oo, pi, sin, sqrt

a, b, c, h, t, A, D, E, P, q, rho = sp.symbols("a b c h t A D E P q rho", positive=True)
alpha, beta, gamma_, s = sp.symbols("alpha beta gamma s", positive=True)
inner, outer, k, nome = sp.symbols(r"\dot{r} \bar{r} k p", positive=True)
nu, z, w_xx, w_yy, w_xy = sp.symbols("nu z w_xx w_yy w_xy", real=True)
n = sp.Symbol("n", integer=True, positive=True)
j = sp.Symbol("j", integer=True, nonnegative=True)
_half = Rational(1, 2)


def f(x: sp.Expr) -> sp.Expr:
    """Equation (6)."""
    return sqrt(x**x / (1 - x) ** (1 - x)) / gamma(x)


def _side_term(circular: sp.Expr) -> sp.Expr:
    weight = factorial2(2 * j - 1) ** 2 / (2 ** (2 * j) * factorial(j + 1) * factorial(j))
    return pi * circular**2 * weight * circular ** (2 * j)


_theta = 1 + 2 * Sum(nome ** (j**2), (j, 1, oo))

# A pair is the inner radius, then the outer. The q of (10) to (12) is written p.
EQUATIONS = {
    "1": 4 * pi * A / P**2,
    "3": [a, a],
    "4": [
        gamma(1 - 1 / n) / (2 ** (1 - 2 / n) * gamma(_half) * gamma(_half - 1 / n)) * P,
        gamma(1 + 1 / n) / (2 ** (1 + 2 / n) * gamma(_half) * gamma(_half + 1 / n)) * P,
    ],
    "5": [4 * pi * f(alpha) * f(beta) * f(gamma_) * rho, A / (pi * inner)],
    "6": f(s),
    "7": [4 * pi * f(alpha) ** 2 * f(gamma_) * rho, sp.cot(alpha) * h**2 / (pi * inner)],
    "8": sin(2 * alpha) * c**2 / (4 * pi * inner),
    "9": [
        sqrt(pi) / (gamma(alpha / 2) * gamma((1 - alpha) / 2)) * P,
        sqrt(pi) / (8 * gamma(1 - alpha / 2) * gamma((1 + alpha) / 2)) * P,
    ],
    "10": [outer / Sum(nome ** (j * (j + 1)), (j, 0, oo)) / _theta, (a + b) / 2],
    "11": (a - b) ** 2 / (a + b) ** 2,
    # The inner radius, its p, and the general terms of a and b over the outer radius.
    "12": [
        2 / pi * b / _theta**2,
        sp.exp(-pi * a / b),
        _side_term(cos(alpha)),
        _side_term(sin(alpha)),
    ],
    "13": pi * k * (inner / outer) * q * A**2 / D,
    "14": E * t**3 / (12 * (1 - nu**2)),
    "20": [
        -E * z / (1 - nu**2) * (w_xx + nu * w_yy),
        -E * z / (1 - nu**2) * (w_yy + nu * w_xx),
        -E * z / (1 + nu) * w_xy,
    ],
}

# Equation (2): the coefficient of each power of ζ, over the circumradius.
TRIANGLE_MAP = {
    1: "0.566100",
    4: "0.094350",
    7: "0.044929",
    10: "0.027956",
    13: "0.019712",
    16: "0.014948",
}

K = {"hinged": "1.96", "clamped": "0.504"}

# The example's deck in SI units, under the load that the paper arrives at.
DECK = {"thickness": 0.010, "E": 206e9, "poisson": 0.3, "load": 6410.0, "edges": "hinged"}

# The cells of Figure 5, with the sides in m that the sums for their perimeters give.
CELLS = {
    "a": ("rectangle", (2.0, 0.9)),
    "b": ("tall isosceles triangle", (1.365, 2.755, 2.755)),
    "c": ("right triangle", (2.535, 1.435, 2.910)),
    "d": ("parallelogram", (1.920, 1.230)),
    "e": ("wide isosceles triangle", (3.025, 1.930, 1.930)),
    "f": ("rhombus", (1.695, 1.695)),
}
AREA = "1.8"  # m²
SAG = "2"  # cm
STRESSES = {"along x": "40.4", "along y": "18.5", "shear": "18.4"}  # MPa

CLAIMS = {
    "equal stiffness": "the six cells sag equally, to within 5 to 10% in finite element models",
    "equal strength": "the six cells all have the same largest stress, 40.4 MPa",
    "safe side": "taking the welded edges as hinged errs on the safe side",
    "proportion": "the sag is proportional to the ratio of radii, so shapes can be compared by it",
    "program": "the program finds a cell of each family with a given sag",
}


def cell_vertices(letter: str) -> list[tuple[float, float]]:
    """A cell's corners. The angles of d and f are not printed, so they are taken from the area."""
    family, (base, side, *third) = CELLS[letter]
    if third:
        x = (base**2 + side**2 - third[0] ** 2) / (2 * base)
        return [(0, 0), (base, 0), (x, (side**2 - x**2) ** 0.5)]
    height = side if family == "rectangle" else float(AREA) / base
    x = (side**2 - height**2) ** 0.5
    return [(0, 0), (base, 0), (base + x, height), (x, height)]
