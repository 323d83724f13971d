"""Generated from notebooks/cage.ipynb by `spanbook derive`. Do not edit."""

from spanbook.formulas import Real


def uniform_moment(line_load: Real, span: Real) -> Real:
    r"""The largest moment in a simple beam under a uniform load.

    Chapter cage, equation (17). Derivation: notebooks/cage.html#formula-cage-uniform-moment
    """
    return (1/8)*line_load*span**2


def uniform_deflection(line_load: Real, span: Real, E: Real, I: Real) -> Real:
    r"""The largest deflection of a simple beam under a uniform load.

    Chapter cage, equation (19). Derivation: notebooks/cage.html#formula-cage-uniform-deflection
    """
    return (5/384)*line_load*span**4/(E*I)


def bending_stress(moment: Real, modulus: Real, plastic_factor: Real) -> Real:
    r"""The bending stress that is compared with the design strength.

    Chapter cage, equation (16). Derivation: notebooks/cage.html#formula-cage-bending-stress
    """
    return moment/(modulus*plastic_factor)


def midspan_influence(force: Real, at: Real, span: Real) -> tuple[Real, Real]:
    r"""Moment, and EI times deflection, at midspan under a force in the left half.

    Chapter cage, not numbered in the paper. Derivation: notebooks/cage.html#formula-cage-midspan-influence
    """
    _t0 = at*force
    return ((1/2)*_t0, (1/48)*_t0*(-4*at**2 + 3*span**2),)


def perimeter_load(pressure: Real, area: Real, perimeter: Real) -> Real:
    r"""The mean load per length that one cell puts on its edges.

    Chapter cage, equation (21). Derivation: notebooks/cage.html#formula-cage-perimeter-load
    """
    return area*pressure/perimeter


def tributary_depth(distance: Real, cosine: Real) -> Real:
    r"""How far into a cell one edge is nearer than another.

    Chapter cage, not numbered in the paper. Derivation: notebooks/cage.html#formula-cage-tributary-depth
    """
    return distance/(1 - cosine)
