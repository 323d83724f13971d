"""Generated from notebooks/chain.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def parabola(node: Real, panels: Real, rise: Real) -> Real:
    r"""The ordinate of a node of a parabolic chain.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-parabola
    """
    return 4*node*rise*(-node + panels)/panels**2


def rod_slope(panel: Real, y_left: Real, y_right: Real) -> Real:
    r"""The slope of a rod.

    Chapter chain, equation (8). Derivation: notebooks/chain.html#formula-chain-rod-slope
    """
    return (-y_left + y_right)/panel


def rod_length(panel: Real, slope: Real) -> Real:
    r"""The length of a rod.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-rod-length
    """
    return panel*numpy.sqrt(slope**2 + 1)


def rod_force(thrust: Real, slope: Real) -> Real:
    r"""The size of a rod's force.

    Chapter chain, equation (2). Derivation: notebooks/chain.html#formula-chain-rod-force
    """
    return thrust*numpy.sqrt(slope**2 + 1)


def post_force(thrust: Real, slope_left: Real, slope_right: Real) -> Real:
    r"""The upward force of a post on the beam.

    Chapter chain, equation (3). Derivation: notebooks/chain.html#formula-chain-post-force
    """
    return thrust*(slope_left - slope_right)


def beam_moment(simple_moment: Real, thrust: Real, ordinate: Real) -> Real:
    r"""The beam's moment: that of the beam alone, less the chain's relief.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-beam-moment
    """
    return -ordinate*thrust + simple_moment


def panel_flexibility(panel: Real, y_left: Real, y_right: Real, EI: Real) -> Real:
    r"""The flexibility from bending in one panel of the beam.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-panel-flexibility
    """
    return (1/3)*panel*(y_left**2 + y_left*y_right + y_right**2)/EI


def bar_flexibility(force: Real, length: Real, EA: Real) -> Real:
    r"""The flexibility from a bar whose force is c times the thrust.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-bar-flexibility
    """
    return force**2*length/EA


def thrust(load_term: Real, flexibility: Real) -> Real:
    r"""The thrust that closes the release.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-thrust
    """
    return load_term/flexibility


def influence(t: Real, panel: Real, y_left: Real, y_right: Real, eta_left: Real, eta_right: Real) -> Real:
    r"""The influence line of the thrust within a panel, times EI and the flexibility.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-influence
    """
    _t0 = t - 1
    _t1 = (1/6)*_t0*panel**2*t
    return -_t0*eta_left + _t1*y_left*(t - 2) - _t1*y_right*(t + 1) + eta_right*t


def influence_slope(t: Real, panel: Real, y_left: Real, y_right: Real, eta_left: Real, eta_right: Real) -> Real:
    r"""The slope of that line, on which a couple works.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-influence-slope
    """
    _t0 = panel*y_left
    _t1 = panel*y_right
    _t2 = panel**(-1.0)
    _t3 = (1/2)*t**2
    return _t0*_t3 - _t0*t + (1/3)*_t0 - _t1*_t3 + (1/6)*_t1 - _t2*eta_left + _t2*eta_right


def influence_bend(panel: Real, y_left: Real, y: Real, y_right: Real) -> Real:
    r"""The recurrence for the influence line at the nodes.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-influence-bend
    """
    return (1/6)*panel**2*(4*y + y_left + y_right)


def bar_load_term(force: Real, load_force: Real, length: Real, EA: Real) -> Real:
    r"""The load term from a bar whose force is c times the thrust, plus a force from the loads.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-bar-load-term
    """
    return -force*length*load_force/EA


def simple_influence(near: Real, far: Real, span: Real) -> Real:
    r"""A simple beam's moment at one of two points, from a unit force at the other.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-simple-influence
    """
    return near*(-far + span)/span
