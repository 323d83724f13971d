"""Farran, Siarheyeva and Turishev on the beam with a hinge-rod chain, as printed.

The paper has no numbers. Its `tg` is the tangent; `before` and `after` are its indices n and
n + 1 for rods, and n - 1 and n + 1 for nodes.
"""

import sympy as sp

H, a, k, l, f = sp.symbols("H a k L f", positive=True)
p = sp.Symbol("p", positive=True, integer=True)
x, X_1, M_Cb = sp.symbols("x X_1 M_Cb", real=True)
alpha, alpha_after = sp.symbols(r"alpha_n \alpha_{n+1}", real=True)
H_before, H_after = sp.symbols("H_n H_{n+1}", real=True)
x_before, y_before, y_node, y_after = sp.symbols("x_{n-1} y_{n-1} y_n y_{n+1}", real=True)
delta_11, Delta_1P = sp.symbols("delta_11 Delta_1P", real=True)
M_b, Q_b, y = (sp.Function(name)(x) for name in ("M_b", "Q_b", "y"))

EQUATIONS = {
    "1": sp.Eq(H_before, H_after),
    "2": H / sp.cos(alpha),
    "3": H * (sp.tan(alpha_after) - sp.tan(alpha)),
    "5": k * x**2,
    "6": [x_before, x_before + a, x_before + 2 * a],
    "7": [k * x_before**2, k * (x_before + a) ** 2, k * (x_before + 2 * a) ** 2],
    "8": [(y_node - y_before) / a, (y_after - y_node) / a],
    "9": 2 * a * k * H,
}

# The list of derived parameters. Its rod k joins nodes k and k + 1; here that rod is rod n.
PANEL_LENGTH = l / p
NODES_RODS_POSTS = [p + 1, p, p - 1]
ROD_LENGTH = sp.sqrt((y_node - y_before) ** 2 + a**2)
ROD_SLOPE = (y_before - y_node) / a

CANONICAL_EQUATION = sp.Eq(delta_11 * X_1 + Delta_1P, 0)

# The final formulas. Moment and shear are printed twice, alike, once for each anchorage.
THRUST = (M_Cb - X_1) / f
ROD_FORCE = (M_Cb - X_1) / (f * sp.cos(alpha))
POST_FORCE = (M_Cb - X_1) / f * (sp.tan(alpha_after) - sp.tan(alpha))
MOMENT = M_b + (X_1 - M_Cb) / f * y
SHEAR = Q_b + (X_1 - M_Cb) / f * sp.tan(alpha)
AXIAL_FORCE = {"beam": (X_1 - M_Cb) / f, "ground": sp.Integer(0)}

CLAIMS = {
    "signs": "the members at a node are all compressed in an arch, and stretched in suspension",
    "one thrust": "the horizontal force is the same in every rod",
    "one unknown": "the thrust fixes the force in every rod and post",
    "equal posts": "a parabolic chain with equal panels loads all its posts alike",
    "indeterminacy": "each of the four systems is once statically indeterminate",
    "release": "a hinge at the middle of the beam leaves a statically determinate system",
    "coefficients": "the canonical equation has the two usual coefficients of the force method",
    "no axial force": "where the ground takes the thrust, the beam has $N = 0$",
    "midspan": "in all four systems the unknown, the moment at the middle of the beam, is the "
    "moment in its most dangerous section",
    "strengthening": "the formulas serve to design new systems of a beam and a chain, "
    "and to strengthen existing ones",
}
