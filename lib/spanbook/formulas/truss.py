"""Generated from notebooks/truss.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def cantilever_deflection(force: Real, span: Real, E: Real, I: Real) -> Real:
    r"""Tip deflection of a cantilever beam under a force at the tip.

    Chapter truss, equation (1). Derivation: notebooks/truss.html#formula-truss-cantilever-deflection
    """
    return (1/3)*force*span**3/(E*I)


def simple_deflection(force: Real, span: Real, E: Real, I: Real) -> Real:
    r"""Midspan deflection of a simply supported beam under a force at midspan.

    Chapter truss, equation (1). Derivation: notebooks/truss.html#formula-truss-simple-deflection
    """
    return (1/48)*force*span**3/(E*I)


def plane_inertia(area_top: Real, area_bottom: Real, depth: Real) -> Real:
    r"""Second moment of the chords alone, for a plane section.

    Chapter truss, equation (4). Derivation: notebooks/truss.html#formula-truss-plane-inertia
    """
    return area_bottom*area_top*depth**2/(area_bottom + area_top)


def triangular_inertia(area_top: Real, area_bottom: Real, depth: Real) -> Real:
    r"""Second moment of the chords alone, for a triangular section.

    Chapter truss, equation (4). Derivation: notebooks/truss.html#formula-truss-triangular-inertia
    """
    _t0 = 2*area_top
    return _t0*area_bottom*depth**2/(_t0 + area_bottom)


def box_inertia(area_top: Real, area_bottom: Real, depth: Real) -> Real:
    r"""Second moment of the chords alone, for a box section.

    Chapter truss, equation (4). Derivation: notebooks/truss.html#formula-truss-box-inertia
    """
    return 2*area_bottom*area_top*depth**2/(area_bottom + area_top)


def chord_forces(moment: Real, panel: Real, depth: Real, redundant: Real) -> tuple[Real, Real]:
    r"""Forces in the top and bottom chord of a rectangular panel.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-chord-forces
    """
    _t0 = depth**(-1.0)
    _t1 = panel*redundant
    return (_t0*(-_t1 - moment), _t0*(-_t1 + moment),)


def diagonal_forces(shear: Real, panel: Real, depth: Real, redundant: Real) -> tuple[Real, Real]:
    r"""Forces in the falling and rising diagonal of a rectangular panel.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-diagonal-forces
    """
    _t0 = 2*redundant
    _t1 = (1/2)*numpy.sqrt(depth**2 + panel**2)/depth
    return (_t1*(_t0 + shear), -_t1*(-_t0 + shear),)


def vertical_force(load: Real, left: Real, right: Real) -> Real:
    r"""Force in a vertical, from the load at its foot and the X on each side.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-vertical-force
    """
    return -left + (1/2)*load - right


def imbalance(area_top: Real, area_bottom: Real) -> Real:
    r"""How unequal the chords are: positive when the bottom one is the heavier.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-imbalance
    """
    return (area_bottom - area_top)/(area_bottom + area_top)


def diagonal_softness(area_top: Real, area_bottom: Real, area_diagonal: Real, angle: Real) -> Real:
    r"""Softness of a diagonal beside the chords. The angle is in radians.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-diagonal-softness
    """
    return area_bottom*area_top/(area_diagonal*(area_bottom + area_top)*numpy.cos(angle)**3)


def vertical_softness(area_top: Real, area_bottom: Real, area_vertical: Real, angle: Real) -> Real:
    r"""Softness of a vertical beside the chords. The angle is in radians.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-vertical-softness
    """
    return area_bottom*area_top*numpy.tan(angle)**3/(area_vertical*(area_bottom + area_top))


def warren_forces(moment: Real, shear: Real, panel: Real, depth: Real) -> tuple[Real, Real, Real, Real]:
    r"""Warren chords and diagonals. The moment is at the node opposite the chord.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-warren-forces
    """
    _t0 = depth**(-1.0)
    _t1 = _t0*moment
    _t2 = (1/2)*_t0*shear*numpy.sqrt(4*depth**2 + panel**2)
    return (-_t1, _t1, _t2, -_t2,)


def warren_excess(arm_panels: Real, imbalance: Real, diagonal: Real) -> Real:
    r"""Warren: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-warren-excess
    """
    return (1/8)*(6*diagonal + 3*imbalance + 1)/arm_panels**2


def pratt_simple_excess(arm_panels: Real, imbalance: Real, diagonal: Real, vertical: Real) -> Real:
    r"""Pratt, simple: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-pratt-simple-excess
    """
    return (3/2)*imbalance/arm_panels + (1/2)*(6*diagonal + 6*vertical + 1)/arm_panels**2


def howe_simple_excess(arm_panels: Real, imbalance: Real, diagonal: Real, vertical: Real) -> Real:
    r"""Howe, simple: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-howe-simple-excess
    """
    return -3/2*imbalance/arm_panels + (1/2)*(6*diagonal + 6*vertical + 1)/arm_panels**2 + 3*vertical/arm_panels**3


def pratt_cantilever_excess(arm_panels: Real, imbalance: Real, diagonal: Real, vertical: Real) -> Real:
    r"""Pratt, cantilever: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-pratt-cantilever-excess
    """
    return -3/2*imbalance/arm_panels + (1/2)*(6*diagonal + 6*vertical + 1)/arm_panels**2 - 3*vertical/arm_panels**3


def howe_cantilever_excess(arm_panels: Real, imbalance: Real, diagonal: Real, vertical: Real) -> Real:
    r"""Howe, cantilever: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-howe-cantilever-excess
    """
    return (3/2)*imbalance/arm_panels + (1/2)*(6*diagonal + 6*vertical + 1)/arm_panels**2


def cross_simple_excess(arm_panels: Real, imbalance: Real, diagonal: Real, vertical: Real) -> Real:
    r"""Cross, simple: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-cross-simple-excess
    """
    _t0 = 4*vertical
    _t1 = 2*diagonal + 1
    _t2 = (_t0 + _t1)**(-1.0)
    _t3 = _t2*imbalance**2
    _t4 = _t2*imbalance
    _t5 = _t4*arm_panels
    _t6 = 2*vertical
    _t7 = (-_t1 - _t6 - numpy.sqrt(_t0 + 4*diagonal**2 + 8*diagonal*vertical + 4*diagonal + 1))**(-1.0)
    _t8 = _t6*_t7
    _t9 = _t8**arm_panels
    _t10 = _t0*_t7
    _t11 = 2*arm_panels
    _t12 = _t4*_t9
    _t13 = -_t12*_t8 - _t12 + _t4*_t8 + _t4
    _t14 = (1/4)*(1 - _t4)/((_t8 - 1)*(_t8*_t8**_t11 + 1))
    _t15 = -_t8
    _t16 = _t10*_t9
    return -_t3 - 1/4*(-_t3 - 6*diagonal + 1)/arm_panels**2 + 3*vertical*(-_t14*(_t15 + _t16 + 1)*(-_t13 - _t15 - _t16*_t5 + 2*_t2*_t9*arm_panels*imbalance - 2*_t9) + _t14*(_t8*_t9 - _t9 + 2)*(_t10*_t5 - _t10 - _t11*_t4 + _t13 + _t9) - 3/4*_t4 + _t5 + 3/4)/arm_panels**3


def cross_cantilever_excess(arm_panels: Real, imbalance: Real, diagonal: Real, vertical: Real) -> Real:
    r"""Cross, cantilever: extra deflection as a fraction of the beam's.

    Chapter truss, not numbered in the paper. Derivation: notebooks/truss.html#formula-truss-cross-cantilever-excess
    """
    _t0 = 4*vertical
    _t1 = 2*diagonal + 1
    _t2 = (_t0 + _t1)**(-1.0)
    _t3 = _t2*imbalance**2
    _t4 = _t2*imbalance
    _t5 = 8*vertical
    _t6 = 2*vertical
    _t7 = (-_t1 - _t6 - numpy.sqrt(_t0 + _t5*diagonal + 4*diagonal**2 + 4*diagonal + 1))**(-1.0)
    _t8 = _t6*_t7
    _t9 = _t8**arm_panels
    _t10 = _t4*_t9
    _t11 = _t10*arm_panels
    _t12 = _t4*_t8
    _t13 = _t12 + _t4
    _t14 = 2*arm_panels
    _t15 = _t0*_t7
    _t16 = _t10*_t8
    _t17 = _t10 + _t16
    _t18 = (_t8 + 1)**(-1.0)
    _t19 = (_t8*_t8**_t14 - 1)**(-1.0)
    _t20 = _t4*arm_panels
    return -_t3 - 1/4*(-_t3 - 6*diagonal + 1)/arm_panels**2 + 3*vertical*((1/4)*_t18*_t19*(-_t17 - 4*_t20 + 2*_t7*_t9*vertical + _t9)*(-_t10 + _t13 - _t14*_t4 + _t15*_t20 - _t16 + _t9) - 1/4*_t18*_t19*(-_t11*_t5*_t7 - _t13 + 2*_t7*vertical + 1)*(_t10*_t14 - _t11*_t15 - _t12 + _t17 - _t4 + _t8) - 1/4*_t4 + 1/4)/arm_panels**3
