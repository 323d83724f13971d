"""What the ridge beam paper prints (a model-labelled transcription), and what the book assumes."""

import math
from typing import Any, NamedTuple

import sympy as sp
from sympy import Eq, cos, pi, sin

x = sp.Symbol("x", real=True)
L, q, E, I, b, h, sigma, epsilon = sp.symbols("L q E I b h sigma epsilon", positive=True)
n = sp.Symbol("n", integer=True, positive=True)
a_n, q_n = sp.symbols("a_n q_n")
# The paper writes y for w, M for the weight G, L and l for the rafter and eave, and D for L.
G, rafter, eave, theta, W, N = sp.symbols("G l e theta W N", positive=True)
R_2, R_3 = sp.symbols("R_2 R_3", positive=True)
w = sp.Function("w")(x)

_left, _right = x**3 / L**3 - 2 * x**2 / L**2 + x / L, x**3 / L**3 - x**2 / L**2
_wave, _lever = sin(n * pi * x / L), (rafter / 2 - eave) / (rafter - eave)
_inches_per_metre = sp.Rational("39.37")

# A sum over n is given by its general term.
EQUATIONS = {
    "1": Eq(w.diff(x, 4), sp.Function("q")(x) / (E * I)),
    "2": a_n * n**3 * pi**3 / L**4 * _wave,
    "3": q_n * _wave,
    "A": 4 * q * L**4 / (E * I * pi**4 * n**4) * (x**2 / L**2 - x / L + _wave / (n * pi)),
    "E": sigma / epsilon,
    "I": b * h**3 / 12,
    "trial": a_n * (-_left - (-1) ** n * _right + _wave / (n * pi)),
    "q_n": 2 * q / (n * pi) * (1 - cos(n * pi)),
    "odd q_n": 4 * q / (n * pi),
    "a_n": 4 * q * L**4 / (E * I * n**4 * pi**4),
    "before A": a_n * (_left - (-1) ** n * _right + _wave / (n * pi)),
    "rigidity": 1 / (E * I),
    "R1": G * cos(theta) * _lever,
    "R3": 2 * cos(theta) ** 2 * G * _lever,
    "q1": 2 * cos(theta) ** 2 * G * _lever / (2 / _inches_per_metre),
    "q2": W / L,
    "R2": (N * R_3 + W) / 2,
    "q3": R_2 / 3 * _inches_per_metre,
}

INCH, FOOT = 0.0254, 0.3048
RAFTER_WIDTH, POST_WIDTH = 2 * INCH, 3 * INCH
SECTIONS = ((2, 4), (2, 5), (2, 6), (3, 4), (3, 5), (3, 6))  # width by depth, in inches


class Building(NamedTuple):
    """A row of Table I, its table of deflections, and its conclusions. Spacings are in feet."""

    length: str
    rafters: int
    posts: int
    pitch: str
    table: int
    spacings: tuple[float, ...]
    best_spacing: float
    best_section: tuple[int, int]


_WIDE, _NARROW = (7.5, 8, 8.5, 9, 9.5, 10, 10.5), (4.5, 5, 5.5, 6, 6.5, 7)
BUILDINGS = {
    "cabana": Building("5.03", 11, 2, "39.81", 2, _WIDE, 9, (2, 6)),
    "lobby": Building("10.01", 21, 4, "39.81", 3, _WIDE, 8.5, (3, 6)),
    "summer house": Building("2.54", 6, 2, "36.87", 4, _NARROW, 6.5, (2, 6)),
}

# Tables II to IV, in metres: a row for each section, a column for each spacing. Our copy
# scrambles the labels of Table II, whose title gives all six blocks to the cabana.
LOST = "nan"
_DEFLECTIONS = {
    "cabana": """
        0.0056 0.0039    0.0022    0.00303   0.0017    0.0037    0.0059
        0.0029 0.002     0.0011    0.001619  0.0008586 0.0019    0.0031
        0.0017 0.0012    0.0006645 0.0009824 0.0004995 0.0011    0.0018
        0.0038 0.0027    0.0015    0.002213  0.0011    0.0025    0.004
        0.002  0.0014    0.0007872 0.000121  0.0005823 0.0013    0.0021
        0.0012 0.0008359 0.0004661 0.0000738 0.0003403 0.0007737 0.0012""",
    "lobby": """
        0.0985 0.0545 0.0078 0.0417 0.0939 0.1489 0.2066
        0.0508 0.0281 0.0039 0.0217 0.0488 0.0772 0.1071
        0.0564 0.0310 0.0041 0.0244 0.0545 0.0862 0.1190
        0.0666 0.0367 0.0049 0.0288 0.0644 0.1018 0.1410
        0.0345 0.0189 0.0023 0.0152 0.0337 0.0531 0.0735
        0.0201 0.0110 0.0013 0.0090 0.0198 0.0312 0.0445""",
    "summer house": """
        0.0047    0.0036    0.0023    0.0009506 0.0005239 0.0021
        0.0025    0.0019    0.0012    0.0004877 0.0002766 0.0011
        0.0014    0.0011    0.0006975 nan       0.0001646 0.0006435
        0.0032    0.0024    0.0016    0.0006361 0.0003706 0.0014
        0.0017    0.0013    0.0008142 0.0003268 0.0001981 0.0007605
        0.0008807 0.0006246 0.003554  0.0002755 0.0002127 0.0005065""",
}
DEFLECTIONS = {
    name: [row.split() for row in text.strip().splitlines()] for name, text in _DEFLECTIONS.items()
}

# Table V, section by section: the deflection in inches, and area times deflection in inches³.
LEAST_DEFLECTIONS = {
    "cabana": ("0.0012", "0.0064", "0.0039", "0.0087", "0.0048", "0.0029"),
    "lobby": ("0.3079", "0.1535", "0.1614", "0.1929", "0.0906", "0.0512"),
    "summer house": ("0.0109", "0.0058", "0.0034", "0.0077", "0.0041", "0.0025"),
}
COEFFICIENTS = {
    "cabana": ("0.0096", "0.0640", "0.0468", "0.1044", "0.0720", "0.0522"),
    "lobby": ("2.4632", "1.5350", "1.9368", "2.3148", "1.3590", "0.9216"),
    "summer house": ("0.0872", "0.0580", "0.0408", "0.0924", "0.0615", "0.0450"),
}

CLAIMS = {
    "fixed ends": "Both ends of the ridge can neither turn nor move vertically.",
    "tables": "Tables II to IV give the largest deflection of the fixed beam, from its series.",
    "coefficient": "Of the six sections, the one with the least area times deflection is the best.",
}

# None of these is in the paper. E and the density are those of air-dry kempas (USDA Forest
# Products Laboratory). The rest are the book's assumptions.
ASSUMED = {
    "E": 18.5e9,
    "density": 881.0,
    "rafter_length": 3.66,
    "eave": 0.5,
    "roof_load": 600.0,
    "creep": 1.0,
    "deflection_limit": 0.006,
    "bending_limit": 15e6,
    "shear_limit": 1.5e6,
}


def roof(name: str) -> dict[str, Any]:
    """The arguments of `Ridge` for one of the buildings, completed by the assumptions."""
    building = BUILDINGS[name]
    return ASSUMED | {
        "length": float(building.length),
        "ends": "fixed",
        "rafters": building.rafters,
        "rafter_width": RAFTER_WIDTH,
        "post_width": POST_WIDTH,
        "bearing": "normal",
        "pitch": math.radians(float(building.pitch)),
        "posts": building.posts,
        "sections": [(width * INCH, depth * INCH) for width, depth in SECTIONS],
    }
