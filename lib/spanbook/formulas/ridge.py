"""Generated from notebooks/ridge.ipynb by `spanbook derive`. Do not edit."""

import functools

import numpy

from spanbook.formulas import Real


def second_moment(width: Real, depth: Real) -> Real:
    r"""The second moment of area of a rectangle.

    Chapter ridge, not numbered in the paper. Derivation: notebooks/ridge.html#formula-ridge-second-moment
    """
    return (1/12)*depth**3*width


def series_term(n: Real, x: Real, span: Real, start: Real, end: Real, intensity: Real, stiffness: Real) -> Real:
    r"""Term n of a fixed beam's deflection under a patch of load.

    Chapter ridge, equation (A). Derivation: notebooks/ridge.html#formula-ridge-series-term
    """
    _t0 = span**(-1.0)
    _t1 = numpy.pi*n
    _t2 = _t0*_t1
    _t3 = _t0*x
    _t4 = (-1)**n
    return 2*intensity*span**4*(-numpy.cos(_t2*end) + numpy.cos(_t2*start))*(-_t3 + x**2*(_t4 + 2)/span**2 + x**3*(-_t4 - 1)/span**3 + numpy.sin(_t1*_t3)/(numpy.pi*n))/(numpy.pi**4*n**4*stiffness)


def fixed_patch(x: Real, span: Real, start: Real, end: Real, intensity: Real, stiffness: Real) -> Real:
    r"""The deflection of a beam with fixed ends under a patch of load.

    Chapter ridge, not numbered in the paper. Derivation: notebooks/ridge.html#formula-ridge-fixed-patch
    """
    _t0 = -x
    _t1 = stiffness**(-1.0)
    _t2 = (1/24)*_t1*intensity
    _t3 = span**3
    _t4 = -end + start
    _t5 = end**3
    _t6 = start**3
    _t7 = start**2
    _t8 = _t7*end
    _t9 = end**2
    _t10 = _t9*start
    _t11 = 2*span
    _t12 = end*start
    _t13 = span**2
    _t14 = 8*span
    _t15 = 6*_t13
    return (1/24)*_t1*intensity*functools.reduce(numpy.maximum, [0, -_t0 - start])**4 + (1/12)*_t1*_t4*intensity*x**3*(_t10 - _t11*_t12 - _t11*_t7 - _t11*_t9 + 2*_t3 + _t5 + _t6 + _t8)/_t3 - _t2*functools.reduce(numpy.maximum, [0, -_t0 - end])**4 - _t2*_t4*x**2*(3*_t10 - _t12*_t14 - _t14*_t7 - _t14*_t9 + _t15*end + _t15*start + 3*_t5 + 3*_t6 + 3*_t8)/_t13


def pinned_patch(x: Real, span: Real, start: Real, end: Real, intensity: Real, stiffness: Real) -> Real:
    r"""The deflection of a beam with pinned ends under a patch of load.

    Chapter ridge, not numbered in the paper. Derivation: notebooks/ridge.html#formula-ridge-pinned-patch
    """
    _t0 = -x
    _t1 = stiffness**(-1.0)
    _t2 = _t1*intensity
    _t3 = (1/24)*_t2
    _t4 = 2*span
    _t5 = (-end + start)*(-_t4 + end + start)/span
    return (1/24)*_t1*intensity*functools.reduce(numpy.maximum, [0, -_t0 - start])**4 - 1/12*_t2*_t5*x**3 - _t3*_t5*x*(-_t4*end - _t4*start + end**2 + start**2) - _t3*functools.reduce(numpy.maximum, [0, -_t0 - end])**4


def end_moment(span: Real, start: Real, end: Real, intensity: Real) -> Real:
    r"""The mean of a fixed beam's two end moments under a patch of load.

    Chapter ridge, not numbered in the paper. Derivation: notebooks/ridge.html#formula-ridge-end-moment
    """
    _t0 = 3*span
    return -1/12*intensity*(-end + start)*(-_t0*end - _t0*start + 2*end**2 + 2*end*start + 2*start**2)/span


def rafter_force_normal(weight: Real, rafter_length: Real, eave: Real, pitch: Real) -> Real:
    r"""The downward force on the ridge from two rafters that bear normal to their slope.

    Chapter ridge, not numbered in the paper. Derivation: notebooks/ridge.html#formula-ridge-rafter-force-normal
    """
    return 2*weight*(-eave + (1/2)*rafter_length)*numpy.cos(pitch)**2/(-eave + rafter_length)


def rafter_force_vertical(weight: Real, rafter_length: Real, eave: Real) -> Real:
    r"""The downward force on the ridge from two rafters that bear vertically.

    Chapter ridge, not numbered in the paper. Derivation: notebooks/ridge.html#formula-ridge-rafter-force-vertical
    """
    return 2*weight*(-eave + (1/2)*rafter_length)/(-eave + rafter_length)
