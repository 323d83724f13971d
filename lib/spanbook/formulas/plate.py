"""Generated from notebooks/plate.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def rigidity(E: Real, thickness: Real, poisson: Real) -> Real:
    r"""D.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-rigidity
    """
    return -1/12*E*thickness**3/((poisson - 1)*(poisson + 1))


def moments(w_xx: Real, w_yy: Real, w_xy: Real, rigidity: Real, poisson: Real) -> tuple[Real, Real, Real]:
    r"""Moments.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-moments
    """
    return (-rigidity*(poisson*w_yy + w_xx), -rigidity*(poisson*w_xx + w_yy), rigidity*w_xy*(poisson - 1),)


def face_stress(moment: Real, thickness: Real) -> Real:
    r"""Stress.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-face-stress
    """
    return 6*moment/thickness**2


def largest_principal(x: Real, y: Real, xy: Real) -> Real:
    r"""Principal.

    Chapter plate, not numbered in the paper. Derivation: notebooks/plate.html#formula-plate-largest-principal
    """
    return numpy.sqrt(xy**2 + (1/4)*(x - y)**2) + (1/2)*abs(x + y)
