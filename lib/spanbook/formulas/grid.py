"""Generated from notebooks/grid.ipynb by `spanbook derive`. Do not edit."""

import functools

import numpy

from spanbook.formulas import Real


def lone_girder(x: Real, loaded_to: Real, span: Real, line_load: Real, stiffness: Real) -> tuple[Real, Real, Real]:
    r"""Deflection, moment and shear of a simple beam loaded from its left end.

    Chapter grid, not numbered in the paper. Derivation: notebooks/grid.html#formula-grid-lone-girder
    """
    _t0 = line_load*loaded_to**2
    _t1 = line_load*span
    _t2 = stiffness**(-1.0)
    _t3 = _t2/span
    _t4 = _t3*(_t0 - 2*_t1*loaded_to)
    _t5 = (1/24)*line_load
    _t6 = functools.reduce(numpy.maximum, [0, -loaded_to + x])
    _t7 = (1/2)*_t4
    _t8 = _t2*line_load
    return (_t2*(-_t5*_t6**4 + _t5*x**4) + (1/24)*_t3*x*(4*_t0*span**2 - 4*_t1*loaded_to**3 + line_load*loaded_to**4) + (1/12)*_t4*x**3, -stiffness*(_t7*x + (1/2)*_t8*(-_t6**2 + x**2)), -stiffness*(_t7 + _t8*(-_t6 + x)),)


def point_influence(x: Real, at: Real, span: Real, stiffness: Real) -> tuple[Real, Real]:
    r"""Deflection and moment of a simple beam under a unit force.

    Chapter grid, equation (2.1). Derivation: notebooks/grid.html#formula-grid-point-influence
    """
    _t0 = functools.reduce(numpy.maximum, [0, -at + x])
    _t1 = stiffness**(-1.0)
    _t2 = (1/6)*_t1
    _t3 = span**(-1.0)
    _t4 = at - span
    _t5 = _t3*x
    return (_t0**3*_t2 + _t2*_t3*_t4*x**3 + _t2*_t5*(at**3 - 3*at**2*span + 2*at*span**2), -stiffness*(_t0*_t1 + _t1*_t4*_t5),)


def decay_rate(n: Real, span_x: Real, bay_x: Real, bay_y: Real, I_x: Real, I_y: Real) -> Real:
    r"""The rate at which wave n's edge effect dies away along y.

    Chapter grid, equation (4.3). Derivation: notebooks/grid.html#formula-grid-decay-rate
    """
    return (1/2)*numpy.sqrt(2)*numpy.pi*I_x**(1/4)*bay_x**(1/4)*n/(I_y**(1/4)*bay_y**(1/4)*span_x)


def girder_term(x: Real, n: Real, span: Real, line_load: Real, stiffness: Real) -> tuple[Real, Real, Real, Real, Real]:
    r"""Odd term n of a lone girder's deflection, and its four derivatives.

    Chapter grid, equation (4.5). Derivation: notebooks/grid.html#formula-grid-girder-term
    """
    _t0 = numpy.pi*n*x/span
    _t1 = 4*line_load/stiffness
    _t2 = _t1*numpy.sin(_t0)
    _t3 = _t1*numpy.cos(_t0)
    return (_t2*span**4/(numpy.pi**5*n**5), _t3*span**3/(numpy.pi**4*n**4), -_t2*span**2/(numpy.pi**3*n**3), -_t3*span/(numpy.pi**2*n**2), _t2/(numpy.pi*n),)


def edge_effect(y: Real, decay_rate: Real, span_y: Real) -> tuple[Real, Real, Real, Real]:
    r"""The fraction of a term that the side walls hold up, and its three derivatives.

    Chapter grid, equation (4.5). Derivation: notebooks/grid.html#formula-grid-edge-effect
    """
    _t0 = decay_rate*y
    _t1 = numpy.exp(-_t0)
    _t2 = decay_rate*span_y
    _t3 = numpy.exp(-_t2)
    _t4 = _t3*numpy.cos(_t2)
    _t5 = (2*_t4 + 1 + numpy.exp(-2*_t2))**(-1.0)
    _t6 = numpy.sin(_t0)
    _t7 = numpy.sin(_t2)
    _t8 = _t3*_t7
    _t9 = _t6*_t8
    _t10 = numpy.cos(_t0)
    _t11 = _t4 + 1
    _t12 = _t10*_t11
    _t13 = _t1*(_t12*_t5 + _t5*_t9)
    _t14 = decay_rate*(span_y - y)
    _t15 = numpy.exp(-_t14)
    _t16 = numpy.sin(_t14)
    _t17 = _t16*_t8
    _t18 = numpy.cos(_t14)
    _t19 = _t11*_t18
    _t20 = _t15*(_t17*_t5 + _t19*_t5)
    _t21 = _t11*_t6
    _t22 = _t5*decay_rate
    _t23 = _t18*_t8
    _t24 = _t11*_t16
    _t25 = 2*_t1*(-_t10*_t8 + _t21)
    _t26 = -_t23 + _t24
    _t27 = 2*_t15
    return (_t13 + _t20, _t1*(_t10*_t3*_t5*_t7*decay_rate - _t21*_t22) - _t13*decay_rate + _t15*(-_t22*_t23 + _t22*_t24) + _t20*decay_rate, _t5*decay_rate**2*(_t25 + _t26*_t27), _t5*decay_rate**3*(2*_t1*(_t12 + _t9) + 2*_t15*_t26 - _t25 - _t27*(_t17 + _t19)),)


def bay_forces(share: Real, left_moment: Real, right_moment: Real, line_load: Real, bay: Real) -> tuple[Real, Real]:
    r"""Moment and shear within a bay, at a share of its length.

    Chapter grid, not numbered in the paper. Derivation: notebooks/grid.html#formula-grid-bay-forces
    """
    _t0 = -left_moment + right_moment
    _t1 = (1/2)*line_load
    return (_t0*share - _t1*bay**2*share*(share - 1) + left_moment, _t0/bay + _t1*bay*(1 - 2*share),)


def bay_curve(left_moment: Real, right_moment: Real, line_load: Real, bay: Real, stiffness: Real, shear_flexibility: Real) -> tuple[Real, Real, Real, Real]:
    r"""The coefficients of a bay's sag below its chord, in rising powers of the share.

    Chapter grid, not numbered in the paper. Derivation: notebooks/grid.html#formula-grid-bay-curve
    """
    _t0 = bay**2
    _t1 = _t0*line_load
    _t2 = line_load*shear_flexibility*stiffness
    _t3 = stiffness**(-1.0)
    _t4 = _t0*_t3
    return ((1/24)*_t4*(_t1 + 12*_t2 + 8*left_moment + 4*right_moment), -1/2*_t4*(_t2 + left_moment), -1/12*_t4*(_t1 - 2*left_moment + 2*right_moment), (1/24)*_t3*bay**4*line_load,)


def girder_wave(angle: Real, bay: Real, stiffness: Real, shear_flexibility: Real) -> tuple[Real, Real]:
    r"""Moment and deflection of a girder per unit of a sine wave of forces at its crossings.

    Chapter grid, not numbered in the paper. Derivation: notebooks/grid.html#formula-grid-girder-wave
    """
    _t0 = numpy.sin((1/2)*angle)
    _t1 = _t0**2
    _t2 = _t1**(-1.0)
    return ((1/4)*_t2*bay, (1/4)*_t2*bay*shear_flexibility - 1/48*bay**3*(2*_t1 - 3)/(_t0**4*stiffness),)
