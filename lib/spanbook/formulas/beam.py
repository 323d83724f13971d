"""Generated from notebooks/beam.ipynb by `spanbook derive`. Do not edit."""

from spanbook.formulas import Real


def shear_terms(deflection: Real, rotation: Real, moment: Real, shear: Real, load: Real, gradient: Real, curvature: Real, bending: Real, sliding: Real) -> tuple[Real, Real, Real]:
    r"""The shear along a piece, as the coefficients of the powers of x.

    Chapter beam, not numbered in the paper. Derivation: notebooks/beam.html#formula-beam-shear-terms
    """
    return (shear, -load, -1/2*gradient,)


def moment_terms(deflection: Real, rotation: Real, moment: Real, shear: Real, load: Real, gradient: Real, curvature: Real, bending: Real, sliding: Real) -> tuple[Real, Real, Real, Real]:
    r"""The moment along a piece, as the coefficients of the powers of x.

    Chapter beam, not numbered in the paper. Derivation: notebooks/beam.html#formula-beam-moment-terms
    """
    return (moment, shear, -1/2*load, -1/6*gradient,)


def rotation_terms(deflection: Real, rotation: Real, moment: Real, shear: Real, load: Real, gradient: Real, curvature: Real, bending: Real, sliding: Real) -> tuple[Real, Real, Real, Real, Real]:
    r"""The rotation along a piece, as the coefficients of the powers of x.

    Chapter beam, not numbered in the paper. Derivation: notebooks/beam.html#formula-beam-rotation-terms
    """
    return (rotation, -bending*moment - curvature, -1/2*bending*shear, (1/6)*bending*load, (1/24)*bending*gradient,)


def deflection_terms(deflection: Real, rotation: Real, moment: Real, shear: Real, load: Real, gradient: Real, curvature: Real, bending: Real, sliding: Real) -> tuple[Real, Real, Real, Real, Real, Real]:
    r"""The deflection along a piece, as the coefficients of the powers of x.

    Chapter beam, not numbered in the paper. Derivation: notebooks/beam.html#formula-beam-deflection-terms
    """
    return (deflection, rotation + shear*sliding, -1/2*bending*moment - 1/2*curvature - 1/2*load*sliding, -1/6*bending*shear - 1/6*gradient*sliding, (1/24)*bending*load, (1/120)*bending*gradient,)


def carry_times_120(deflection: Real, rotation: Real, moment: Real, shear: Real, load: Real, gradient: Real, curvature: Real, bending: Real, sliding: Real, distance: Real) -> tuple[Real, Real, Real, Real]:
    r"""The deflection, rotation, moment and shear at a distance along a piece. Each is given 120 times over, so that its whole coefficients suit arithmetic of any precision.

    Chapter beam, not numbered in the paper. Derivation: notebooks/beam.html#formula-beam-carry-times-120
    """
    _t0 = 120*rotation
    _t1 = 120*shear
    _t2 = 60*load
    _t3 = bending*shear
    _t4 = bending*load
    _t5 = distance*gradient
    _t6 = _t5*bending
    _t7 = 120*moment
    return (120*deflection + distance*(_t0 + _t1*sliding + distance*(-_t2*sliding - 60*bending*moment - 60*curvature + distance*(-20*_t3 + distance*(5*_t4 + _t6) - 20*gradient*sliding))), _t0 + distance*(-_t7*bending - 120*curvature + distance*(-60*_t3 + distance*(20*_t4 + 5*_t6))), _t7 + distance*(_t1 + distance*(-_t2 - 20*_t5)), _t1 + distance*(-60*_t5 - 120*load),)


def segment_stiffness(length: Real, bending: Real, sliding: Real) -> tuple[Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real, Real]:
    r"""A segment's end forces and couples for each unit of its ends' deflections and rotations, row by row, and last their common divisor. The flexibilities are f = 1/EI in bending and s = 1/GA in shear.

    Chapter beam, not numbered in the paper. Derivation: notebooks/beam.html#formula-beam-segment-stiffness
    """
    _t0 = 12*bending
    _t1 = bending*length
    _t2 = 6*_t1
    _t3 = -_t0
    _t4 = 12*sliding
    _t5 = bending*length**2
    _t6 = _t4 + 4*_t5
    _t7 = -_t2
    _t8 = -_t4 + 2*_t5
    return (_t0, _t2, _t3, _t2, _t2, _t6, _t7, _t8, _t3, _t7, _t0, _t7, _t2, _t8, _t7, _t6, _t1*(_t4 + _t5),)
