"""Generated from notebooks/checks.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def bending_stress(moment: Real, modulus: Real) -> Real:
    r"""The bending stress at the extreme fibre.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-bending-stress
    """
    return moment/modulus


def rectangle_modulus(width: Real, depth: Real) -> Real:
    r"""The elastic section modulus of a rectangle.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-rectangle-modulus
    """
    return (1/6)*depth**2*width


def rectangle_shear_stress(shear: Real, width: Real, depth: Real) -> Real:
    r"""The largest shear stress in a rectangle.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-rectangle-shear-stress
    """
    return (3/2)*shear/(depth*width)


def mean_shear_stress(shear: Real, area: Real) -> Real:
    r"""The mean shear stress in a web.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-mean-shear-stress
    """
    return shear/area


def shear_yield(strength: Real) -> Real:
    r"""The shear stress that von Mises makes equal to a given stress in tension.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-shear-yield
    """
    return (1/3)*numpy.sqrt(3)*strength


def sag_limit(span: Real, ratio: Real) -> Real:
    r"""The largest deflection allowed.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-sag-limit
    """
    return span/ratio


def bearing_stress(force: Real, area: Real) -> Real:
    r"""The mean stress on a contact area.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-bearing-stress
    """
    return force/area


def axial_stress(force: Real, area: Real) -> Real:
    r"""The stress from an axial force through the centroid.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-axial-stress
    """
    return force/area


def euler_load(E: Real, I: Real, length: Real) -> Real:
    r"""The compression that buckles a straight strut with pinned ends.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-euler-load
    """
    return numpy.pi**2*E*I/length**2


def amplification(compression: Real, critical: Real) -> Real:
    r"""The factor by which a compression below the Euler load raises a bending moment.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-amplification
    """
    return (-compression/critical + 1)**(-1.0)


def combined_stress(force: Real, area: Real, moment: Real, modulus: Real) -> Real:
    r"""The stress at the face where axial force and bending add.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-combined-stress
    """
    return moment/modulus + force/area


def web_buckling_stress(E: Real, poisson: Real, depth: Real, thickness: Real) -> Real:
    r"""The shear stress that buckles a long web, hinged to its flanges, with no stiffeners.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-web-buckling-stress
    """
    return (267/50)*numpy.pi**2*E*thickness**2/(depth**2*(12 - 12*poisson**2))


def flange_buckling_load(E: Real, area: Real, width: Real, length: Real) -> Real:
    r"""The compression that bows a flange sideways between two restraints.

    Chapter checks, not numbered in the paper. Derivation: notebooks/checks.html#formula-checks-flange-buckling-load
    """
    return (1/12)*numpy.pi**2*E*area*width**2/length**2
