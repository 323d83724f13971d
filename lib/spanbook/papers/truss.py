"""What the truss paper prints. Its f is written w, and F, L and I lose their suffixes.

The suffix s is for the boom (a cantilever) and m for the bridge (a simple span).
"""

import sympy as sp

E, I, L, F, psi = sp.symbols("E I L F psi", positive=True)
c_s, c_m, w_s, w_m, K_s, K_m = sp.symbols("c_s c_m w_s w_m K_s K_m", positive=True)
alpha, k_1, m, L_k = sp.symbols("alpha k_1 m L_k", positive=True)

# The right-hand sides. Equation (4) is missing from our copy, which gives k_1 in (7) as k_l.
EQUATIONS = {
    "1": [F * L**3 / (3 * E * I), F * L**3 / (48 * E * I)],
    "2": [c_s * w_s, c_m * w_m],
    "3": [3 * E * I / L**3, 48 * E * I / L**3, K_s * I, K_m * I],
    "5": [K_s * psi * I, K_m * psi * I],
    "6": k_1 * 2 * L * sp.exp(-alpha / (5 * L)),
    "7": L / L_k * k_1 * L / sp.exp(m * alpha),
}

# Booms. Stiffness c_s, deflections in cm by beam theory (f_r) and finite elements (f_MKE).
TABLE_1 = {
    "c_s": ("0.70", "1.01", "1.97", "1.73", "2.53", "3.47", "3.95", "4.8", "5.43"),
    "f_r": ("1.43", "1.0", "0.64", "0.58", "0.4", "0.29", "0.25", "0.22", "0.18"),
    "f_MKE": ("1.468", "1.029", "0.668", "0.6", "0.422", "0.301", "0.278", "0.231", "0.198"),
    "psi_s": ("0.97", "0.97", "0.96", "0.96", "0.95", "0.95", "0.89", "0.95", "0.90"),
}
TABLE_1_STIFFNESS_UNIT = "kNcm"
BOOM_STIFFNESS_RANGE = ("0.7", "5.4")
BOOM_FACTOR_RANGE = ("1.03", "1.1")

# Bridge girders of the three types of Figure 4. Deflections in mm, errors in per cent; f_kr is
# f_r after correction.
SPANS = (20, 25, 30, 35)
_BEAM = ("44.5", "55.8", "67.0", "78.3")
GIRDER_TABLES = {
    2: {
        "f_MKE": ("36", "46.1", "56", "66.6"),
        "f_r": _BEAM,
        "f_kr": ("37.1", "46.5", "55.9", "65.2"),
        "error": ("3", "1", "0", "2"),
    },
    3: {
        "f_MKE": ("42.5", "54.5", "66.3", "78.8"),
        "f_r": _BEAM,
        "f_kr": ("43.2", "54.1", "65.1", "76.0"),
        "error": ("2", "1", "2", "4"),
    },
    4: {
        "f_MKE": ("33", "42.5", "51.9", "62.2"),
        "f_r": _BEAM,
        "f_kr": ("34.2", "42.9", "51.6", "60.2"),
        "error": ("4", "1", "1", "3"),
    },
}
FACTOR_IN_TABLE = {2: "1.2", 3: "1.03", 4: "1.3"}
FACTOR_IN_TEXT = {2: "1.2", 3: "1.3", 4: "1.3"}
HANDBOOK_FACTOR_RANGE = ("1.15", "1.4")

ANGLE_RANGE = (30, 60)
BOOM_REACH = 14

# In our words.
CLAIMS = {
    "second moment suffices": "According to earlier studies, the second moment of area is enough "
    "to find a truss's deflection.",
    "web matters": "The layout of the web has a marked effect on the stiffness.",
    "boom factor bound": "In an earlier study the boom's factor stays within 1.1, for spans of 20 "
    "to 35 m and stiffnesses of 0.3 to 7.",
    "accuracy": "One factor for each type matches finite elements closely at every span.",
    "no correction": "The second type of girder hardly needs a correction.",
    "other types": "Other types of truss deviate no more than those in Tables 2 to 4.",
    "generality": "Studying a boom and a bridge girder loses no generality for other space "
    "trusses, and the factors take in a truss's basic geometry.",
    "quick estimate": "The simplified stiffness lets a designer find the main dimensions quickly.",
    "angle": "The diagonals' angle affects the deflection, so it can be chosen to suit a limit.",
    "boom accuracy": "Equation (7) is very accurate, as a boom of 14 m shows.",
}
