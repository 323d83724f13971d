"""Generated from notebooks/ridge_design.ipynb by `spanbook derive`. Do not edit."""

from spanbook.formulas import Real


def bending_stress(moment: Real, width: Real, depth: Real) -> Real:
    r"""The largest bending stress in a rectangle.

    Chapter ridge_design, not numbered in the paper. Derivation: notebooks/ridge_design.html#formula-ridge-design-bending-stress
    """
    return 6*moment/(depth**2*width)


def shear_stress(shear: Real, width: Real, depth: Real) -> Real:
    r"""The largest shear stress in a rectangle.

    Chapter ridge_design, not numbered in the paper. Derivation: notebooks/ridge_design.html#formula-ridge-design-shear-stress
    """
    return (3/2)*shear/(depth*width)


def carry_times_120(sag: Real, turn: Real, moment: Real, shear: Real, load: Real, gradient: Real, distance: Real) -> tuple[Real, Real, Real, Real]:
    r"""The state along a linearly loaded piece: v = EI·w, φ = EI·w', M and Q. Each is returned 120 times over, so that its whole coefficients suit any precision.

    Chapter ridge_design, not numbered in the paper. Derivation: notebooks/ridge_design.html#formula-ridge-design-carry-times-120
    """
    _t0 = 120*turn
    _t1 = distance*gradient
    _t2 = 120*moment
    _t3 = 120*shear
    return (distance*(_t0 + distance*(distance*(distance*(_t1 + 5*load) - 20*shear) - 60*moment)) + 120*sag, _t0 + distance*(-_t2 + distance*(distance*(5*_t1 + 20*load) - 60*shear)), _t2 + distance*(_t3 + distance*(-20*_t1 - 60*load)), _t3 + distance*(-60*_t1 - 120*load),)


def segment_stiffness(inverse_length: Real) -> tuple[Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real]:
    r"""A segment's end forces and couples per unit of its ends' EI·w and EI·w'.

    Chapter ridge_design, not numbered in the paper. Derivation: notebooks/ridge_design.html#formula-ridge-design-segment-stiffness
    """
    _t0 = 12*inverse_length**3
    _t1 = 6*inverse_length**2
    _t2 = -_t0
    _t3 = 4*inverse_length
    _t4 = -_t1
    _t5 = 2*inverse_length
    return (_t0, _t1, _t2, _t1, _t1, _t3, _t4, _t5, _t2, _t4, _t0, _t4, _t1, _t5, _t4, _t3,)
