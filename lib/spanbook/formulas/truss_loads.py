"""Generated from notebooks/truss_loads.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def couple_force(moment: Real, depth: Real) -> Real:
    r"""Each of the two horizontal forces that carry a bending moment.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-couple-force
    """
    return moment/depth


def panel_pulls(left: Real, right: Real, rising: Real) -> tuple[Real, Real, Real]:
    r"""Horizontal components of the tension in a panel's chords and falling diagonal.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-panel-pulls
    """
    _t0 = right + rising
    return (-_t0, left - rising, _t0 - left,)


def rising_pull(left: Real, right: Real) -> Real:
    r"""Horizontal component of the tension in a rising diagonal that is alone in its panel.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-rising-pull
    """
    return left - right


def vertical_tension(load: Real, falling: Real, rising: Real, fall: Real, rise: Real) -> Real:
    r"""Tension in a vertical, from the load and the two diagonals at its foot.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-vertical-tension
    """
    return -fall*falling + load - rise*rising


def sloping_bar(run: Real, rise: Real, E: Real, area: Real) -> tuple[Real, Real]:
    r"""A bar's tension over its horizontal component, and its flexibility to that component.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-sloping-bar
    """
    _t0 = run**2
    _t1 = _t0 + rise**2
    return (numpy.sqrt(_t1)/run, _t1**(3/2)/(E*_t0*area),)


def panel_work(top: Real, bottom: Real, falling: Real, rising: Real, left: Real, right: Real, fall: Real, rise: Real) -> tuple[Real, Real, Real]:
    r"""Work on a panel's strains by a unit couple force at each side, and by a unit redundant.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-panel-work
    """
    _t0 = fall*right - falling
    _t1 = _t0 + bottom
    return (_t1, -_t0 - top, -_t1 - left*rise + rising - top,)


def gap_flexibility(top: Real, bottom: Real, falling: Real, rising: Real, left: Real, right: Real, fall: Real, rise: Real) -> Real:
    r"""The misfit in a cross-braced panel from a unit redundant in it.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-gap-flexibility
    """
    return bottom + fall**2*right + falling + left*rise**2 + rising + top


def gap_coupling(right: Real, fall: Real, next_rise: Real) -> Real:
    r"""The misfit in a cross-braced panel from a unit redundant in the next panel.

    Chapter truss_loads, not numbered in the paper. Derivation: notebooks/truss_loads.html#formula-truss-loads-gap-coupling
    """
    return fall*next_rise*right
