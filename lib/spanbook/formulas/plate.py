"""Generated from notebooks/plate.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def rigidity(E: Real, thickness: Real, poisson: Real) -> Real:
    r"""The flexural rigidity of a plate.

    Chapter plate, equation (14). Derivation: notebooks/plate.html#formula-plate-rigidity
    """
    return (1/12)*E*thickness**3/(1 - poisson**2)


def moments(w_xx: Real, w_yy: Real, w_xy: Real, rigidity: Real, poisson: Real) -> tuple[Real, Real, Real]:
    r"""Bending and twisting moments per unit width, from the curvatures.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-moments
    """
    return (-rigidity*(poisson*w_yy + w_xx), -rigidity*(poisson*w_xx + w_yy), rigidity*w_xy*(poisson - 1),)


def face_stress(moment: Real, thickness: Real) -> Real:
    r"""The stress on the underside, from a moment per unit width.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-face-stress
    """
    return 6*moment/thickness**2


def principal(x: Real, y: Real, xy: Real) -> tuple[Real, Real]:
    r"""The two principal stresses, or moments.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-principal
    """
    _t0 = numpy.sqrt(xy**2 + (1/4)*(x - y)**2)
    _t1 = (1/2)*x + (1/2)*y
    return (_t0 + _t1, -_t0 + _t1,)


def radii_bound(k: Real, ratio: Real, load: Real, area: Real, rigidity: Real) -> Real:
    r"""The bound on the sag, from the ratio of conformal radii.

    Chapter plate, equation (13). Derivation: notebooks/plate.html#formula-plate-radii-bound
    """
    return numpy.pi*area**2*k*load*ratio/rigidity


def bound_constants(poisson: Real) -> tuple[Real, Real]:
    r"""The bound's constant k for hinged and for clamped edges, from the circular plate.

    Chapter plate, equation (13). Derivation: notebooks/plate.html#formula-plate-bound-constants
    """
    _t0 = (1/64)/numpy.pi**3
    return (_t0*(poisson + 5)/(poisson + 1), _t0,)
