"""What the girder grid paper prints. Its ω is written w, and its spans l and l₁ are L and L₁."""

import sympy as sp
from sympy import Eq, cos, cosh, pi, sin, sinh

x, y = sp.symbols("x y", real=True)
a, b, q, E, Ix, Iy, L, L1 = sp.symbols("a b q E I_x I_y L L_1", positive=True)
eta, beta, k, Q, Ii, Ij = sp.symbols("eta_n beta_n k_n Q I_i I_j", positive=True)
n, m, j = sp.symbols("n m j", integer=True, positive=True)
A, B, C, D, f, beta_i = sp.symbols("A B C D f beta_i")
A0, B0, C0 = sp.symbols("A_0n B_0n C_0n")
alpha, R = sp.IndexedBase("alpha"), sp.IndexedBase("R")
w, load = sp.Function("w")(x, y), sp.Function("q")(x, y)
X, Y, P = sp.Function("X_n")(x), sp.Function("Y_n")(y), sp.Function("P_n")(y)
# The paper's d⁴z/dx⁴: the fourth derivative along cross beam j.
z4 = sp.IndexedBase("z^{IV}")

_amplitude = a * q / (n * pi * beta**4 * E * Iy)
_edge, _at = beta * L1, beta * y
_free = beta_i * Q * L**3 / (E * Ii)
_waves = A0 * cosh(_at) * cos(_at) + B0 * cosh(_at) * sin(_at) + C0 * sinh(_at) * cos(_at)

# A sum over n is given by its general term.
EQUATIONS = {
    "2.1": _free - alpha[j] * R[j] * L**3 / (E * Ij),
    "2.2": _free - L**3 / (E * Ij) * sp.Sum(alpha[j] * R[j], (j, 1, m)),
    "2.3": _free - a * L**3 / (E * Ij) * sp.Sum(alpha[j] * E * Ij * z4[j], (j, 1, m)),
    "3.1": Eq(a * E * Ix * w.diff(x, 4) + b * E * Iy * w.diff(y, 4), load * a * b),
    "3.2": f * sin(pi * x / L) * sin(pi * y / L1),
    "3.3": X * Y,
    "3.4": Eq(X.diff(x, 4), eta**4 * X),
    "3.5": b * P * X,
    "3.6": a * sp.Integral(load * X, (x, 0, L)) / sp.Integral(X**2, (x, 0, L)),
    "3.7": X * (b * E * Iy * Y.diff(y, 4) + eta**4 * a * E * Ix * Y - P * b),
    "3.8": [Eq(E * Iy * Y.diff(y, 4), P - k * Y), E * Ix * eta**4 * a / b],
    "4.1": A * cosh(eta * x) + B * sinh(eta * x) + C * cos(eta * x) + D * sin(eta * x),
    "4.2": Eq(Y.diff(y, 4) + 4 * beta**4 * Y, P / (E * Iy)),
    "4.3": sp.Mul(sp.root(a / 48 * Ix / Iy, 4, evaluate=False), n * pi / L, evaluate=False),
    "4.4": [
        -_amplitude,
        -_amplitude
        * (sin(2 * _edge) - 2 * cosh(_edge) * sin(_edge))
        / (cos(2 * _edge) - cosh(2 * _edge)),
        -_amplitude
        * (sinh(2 * _edge) - 2 * sinh(_edge) * cos(_edge))
        / (cos(2 * _edge) - cosh(2 * _edge)),
    ],
    "4.5": sin(n * pi * x / L) * (a * q / (n * pi * 4 * beta**4 * E * Iy) + _waves),
    "moments and shears": [
        -E * Ix * w.diff(x, 2),
        -E * Ix * w.diff(x, 3),
        -E * Iy * w.diff(y, 2),
        -E * Iy * w.diff(y, 3),
    ],
}

# The worked example in SI units: girders 3 m apart, cross beams 5 m apart.
ROOF = {
    "span_x": 30.0,
    "span_y": 24.0,
    "bays_x": 6,
    "bays_y": 8,
    "E": 2.1e11,
    "I_x": 653100e-8,
    "I_y": 653100e-8,
    "load": 5e3,
}
# Width and thickness in m.
FLANGE, WEB = (0.38, 0.02), (1.16, 0.01)
SECOND_MOMENT_CM4 = "653100"
LONE_DEFLECTION_CM, LONE_MOMENT_KNM = "11.42", "1675.8"
SAP2000_CENTRE_CM = "5.81"
SAVING_PERCENT = "50"
FEWEST_BEAMS = 5
FIGURE_4_SPACINGS = (0.1, 0.125, 0.25, 0.5)

# The head of Table 1, for n = 1, 3, 5: powers of β in 1/m, and constants times EI in kN·m³.
BETA_POWERS = {
    1: ("0.0842", "0.2526", "0.421"),
    2: ("0.00709", "0.0638", "0.1772"),
    4: ("5e-5", "4.07e-3", "3.1414e-2"),
}
# The place of B₀₅ holds a second copy of C₀₅.
CONSTANTS = {
    "A": ("-159155", "-652", "-51"),
    "B": ("-42097", "-70", "51"),
    "C": ("173298", "649", "51"),
}


def _cells(text: str) -> dict[tuple[int, int], str]:
    """Cells by (girder, cross beam), both counted from 1."""
    rows = (row.split() for row in text.split("/"))
    return {(i, j): cell for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1)}


# Deflections in cm and moments in kN·m.
TABLE_1 = {
    "w": _cells(
        "1.25 2.10 2.4 2.1 1.25 / 2.20 3.85 4.41 3.85 2.2 / 2.94 4.99 5.11 4.99 2.96 /"
        "3.13 5.32 5.85 5.32 3.13 / 2.94 4.99 5.11 4.99 2.2 / 2.2 3.85 4.41 3.85 2.2 /"
        "1.25 2.10 2.4 2.10 1.25"
    ),
    "Mx": _cells(
        "224 292 314 292 224 / 391 543 282 543 391 / 489 707.5 766 707.5 482 /"
        "579 754 824 754 579 / 486 707.5 766 707.5 482 / 391 543 585 543 391 /"
        "224 292 314 292 284"
    ),
}
TABLE_2_ANALYTICAL = {
    "w": _cells("1.25 2.10 2.40 / 2.20 3.85 4.41 / 2.94 4.99 5.11 / 3.13 5.32 5.85"),
    "Mx": _cells("224 292 314 / 391 543 585 / 489 708 766 / 579 754 824"),
    "My": _cells("345 545 612 / 537 903 1024 / 634 1045 1265 / 666 1160 1335"),
}
TABLE_2_SAP2000 = {
    "w": _cells("1.19 2.00 2.28 / 2.16 3.65 4.17 / 2.78 4.71 5.39 / 3.00 5.08 5.82"),
    "Mx": _cells("218 290 308 / 390 537 578 / 483 701 762 / 574 752 821"),
    "My": _cells("336 537 610 / 531 897 1018 / 625 1038 1259 / 661 1156 1331"),
}

# Paraphrased.
CLAIMS = {
    "five beams suffice": "From five girders, their forces on a cross beam act as a spread load.",
    "agreement with SAP2000": "The method's results agree very closely with SAP2000's.",
    "diminishing returns": "Each further cross beam reduces the deflection by less.",
    "best spacing": "A best spacing of cross beams can be found for each type of roof.",
    "less moment and shear": "Under the same load, cross beams can reduce moment and shear.",
    "more load": "At the same moment and shear, the grid can carry more load.",
    "stress can be regulated": "The plan and the cross beams' properties regulate the stresses.",
    "peak at the centre": "The example's largest deflection and girder moment are at its centre.",
}
