"""What the girder cage paper prints from equation (15) on, apart from (20).

Its J is written I, and its deflection f is written w. The second equation numbered (16) is "17".
"""

import sympy as sp

q, L, t, E, E1, I, W, n = sp.symbols("q L t E E_1 I W n", positive=True)
M, c1, Ry, gamma_c, nu = sp.symbols("M_max c_1 R_y gamma_c nu", positive=True)
q1, A, P, Q, n1 = sp.symbols("q_1 A P Q_max n_1", positive=True)

# The right-hand sides.
EQUATIONS = {
    "15": 4 * n / 15 * (1 + 72 * E1 / (n**4 * q)),
    "E_1": E / (1 - nu**2),
    "16": M / (c1 * W),
    "17": q * L**2 / 8,
    "18": M / (c1 * Ry * gamma_c),
    "19": sp.Rational(5, 384) * q * L**4 / (E * I),
    "21": q1 * A / P,
    "22": Q / n1,
}

# The example's data in SI units. The strength is printed as 23 MPa: see NUMBERS.
FLOOR = {"length": 12.0, "width": 6.0, "load": 5e3, "E": 206e9, "poisson": 0.3}
DECK_SPAN = 3.0
DECK_LIMIT = 150
CELL_AREA = 1.8
STEEL_WEIGHT = 78.5e3
# Below this load, the deck is said to need no check of its strength.
DECK_STRONG_BELOW = 50e3

# Each number of the worked example, with its printed unit.
NUMBERS = {
    "E_1": ("2.26e4", "kN/cm²"),
    "R_y": ("23", "MPa"),
    "allowed sag": ("2", "cm"),
    "L/t": ("297", ""),
    "t required": ("1.01", "cm"),
    "t adopted": ("10", "mm"),
    "unit weight": ("78.5", "kN/m²"),
    "g_1": ("1.41", "kN/m²"),
    "q_1": ("6.41", "kN/m²"),
    "q_1 A": ("11.54", "kN"),
}

# By variant: the cell's shape, the sum written for its perimeter (m), and the result given.
PERIMETERS = {
    "a": ("rectangle", "(2 + 0.9) * 2", "5.8"),
    "b": ("isosceles-triangle", "2.755 * 2 + 1.365", "6.875"),
    "c": ("right-triangle", "2.535 + 2.910 + 1.435", "6.88"),
    "d": ("parallelogram", "(1.920 + 1.230) * 2", "6.3"),
    "e": ("isosceles-triangle", "(1.930 + 3.025) * 2", "6.88"),
    "f": ("rhombus", "1.695 * 4", "6.78"),
}
# The different side lengths in those sums (m).
SIDES = {
    "a": (2.0, 0.9),
    "b": (2.755, 1.365),
    "c": (2.535, 2.910, 1.435),
    "d": (1.920, 1.230),
    "e": (1.930, 3.025),
    "f": (1.695,),
}

# By variant: second-level sections, first-level section, and steel in kg.
TABLE_1 = {
    "a": (("angle 70x7",), "I-beam 24", "1679"),
    "b": (("angle 90x7",), "I-beam 27", "2053"),
    "c": (("angle 90x8", "angle 75x9"), "I-beam 27", "1973"),
    "d": (("angle 70x6",), "channel 22", "1637"),
    "e": (("angle 75x5",), "channel 20", "1657"),
    "f": (("angle 70x4.5",), "channel 18a", "1616"),
}
TABLE_1_DECK = "10"
# The utilisations that the SCAD check is said to have found.
SCAD_UTILISATION = ("0.9", "1")
SAVING_PER_CENT = "20"

CLAIMS = {
    "deck strength": "Under less than 50 kN/m² the deck is strong enough, so only its sag matters.",
    "cross-references": "Table 1 comes from strength condition (15) and stiffness condition (16).",
    "even load": "A cell loads the joists round it evenly, as (21) gives.",
    "girder stiffness": "The sections of Table 1 meet the conditions of strength and of stiffness.",
    "rhombus": "Of the six variants, the one with rhombic cells needs the least steel.",
    "conclusion 1": "A technique is offered that picks the lightest of cages with different cells.",
    "conclusion 2": "The example shows that real cages can be designed in this way.",
    "conclusion 3": "The technique can be used to design such floors.",
    "conclusion 4": "Test problems in SCAD confirm that the technique is reliable.",
    "conclusion 5": "Small cells give the most economical cage.",
    "conclusion 6": "A fine grid saves up to 20% of the steel of a coarse one.",
}
