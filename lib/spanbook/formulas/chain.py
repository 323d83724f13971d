"""Generated from notebooks/chain.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def rod_slope(panel: Real, y_left: Real, y_right: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-rod-slope
    """
    return (-y_left + y_right)/panel


def rod_length(panel: Real, slope: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-rod-length
    """
    return panel*numpy.sqrt(slope**2 + 1)


def rod_force(thrust: Real, slope: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-rod-force
    """
    return thrust*numpy.sqrt(slope**2 + 1)


def post_force(thrust: Real, slope_left: Real, slope_right: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-post-force
    """
    return thrust*(slope_left - slope_right)


def beam_moment(simple_moment: Real, thrust: Real, ordinate: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-beam-moment
    """
    return -ordinate*thrust + simple_moment


def panel_flexibility(panel: Real, y_left: Real, y_right: Real, EI: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-panel-flexibility
    """
    return (1/3)*panel*(y_left**2 + y_left*y_right + y_right**2)/EI


def bar_flexibility(force: Real, length: Real, EA: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-bar-flexibility
    """
    return force**2*length/EA


def thrust(load_term: Real, flexibility: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-thrust
    """
    return load_term/flexibility


def influence(t: Real, panel: Real, y_left: Real, y_right: Real, eta_left: Real, eta_right: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-influence
    """
    _t0 = t**3
    return eta_left*(1 - t) + eta_right*t + (1/6)*panel**2*(y_left*(_t0 - 3*t**2 + 2*t) + y_right*(-_t0 + t))


def influence_slope(t: Real, panel: Real, y_left: Real, y_right: Real, eta_left: Real, eta_right: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-influence-slope
    """
    _t0 = 3*t**2
    return (-eta_left + eta_right + (1/6)*panel**2*(y_left*(_t0 - 6*t + 2) + y_right*(1 - _t0)))/panel


def influence_bend(panel: Real, y_left: Real, y: Real, y_right: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-influence-bend
    """
    return (1/6)*panel**2*(4*y + y_left + y_right)


def parabola(node: Real, panels: Real, rise: Real) -> Real:
    r"""Seed.

    Chapter chain, not numbered in the paper. Derivation: notebooks/chain.html#formula-chain-parabola
    """
    return 4*node*rise*(-node + panels)/panels**2
