"""The lowest and highest values of many piecewise polynomials at once, found from roots.

Powers run along the first axis of each array, then pieces, then designs.
"""

from math import comb

import numpy as np

from spanbook.structures.chain.layout import Array

# Peaks this close in size are equal, and the leftmost is reported on every machine.
TIE = 1e-12
_MOST_STEPS = 100


def extremes(breaks: Array, coefficients: Array) -> Array:
    """Rows of the lowest value, its position, the highest value and its position."""
    count, widths = len(coefficients), np.diff(breaks, axis=0)
    scaled = coefficients.copy()
    for power in range(1, count):
        scaled[power:] *= widths
    # A piece lies within its Bernstein coefficients, so most need no search for roots.
    to_hull = [[comb(j, k) / comb(count - 1, k) for k in range(count)] for j in range(count)]
    hull = np.einsum("jk,kpd->jpd", to_hull, scaled)
    ends, inside = hull[[0, -1]], hull[1:-1]
    low, high = ends.min((0, 1)), ends.max((0, 1))
    noise = TIE * np.maximum(-low, high)
    hopeful = np.nonzero(((inside < low + noise) | (inside > high - noise)).any(0))
    terms = scaled[:, hopeful[0], hopeful[1]]
    turns = _crossings(_derivative(terms)) if count > 2 else np.zeros((1, terms.shape[1]))
    at_turns, designs = _value(terms, turns), np.arange(breaks.shape[1])

    rows = []
    for sign in (-1, 1):
        # Each piece offers its start, its best turning point and its end, in that order.
        offers, shares = sign * hull[[0, 0, -1]], np.zeros_like(widths)
        best_turn = (sign * at_turns).argmax(0), np.arange(terms.shape[1])
        offers[1][hopeful], shares[hopeful] = sign * at_turns[best_turn], turns[best_turn]
        near = offers >= offers.max((0, 1)) - noise
        piece = near.any(0).argmax(0), designs
        offer = near[:, piece[0], designs].argmax(0)
        start = breaks[piece]
        places = start, start + shares[piece] * widths[piece], breaks[1:][piece]
        rows += [sign * offers[offer, piece[0], designs] + 0.0, np.choose(offer, places)]
    return np.array(rows)


def _value(terms: Array, t: Array) -> Array:
    value = np.zeros_like(t)
    for term in terms[::-1]:
        value *= t
        value += term
    return value


def _derivative(terms: Array) -> Array:
    return terms[1:] * np.arange(1, len(terms))[:, None]


def _crossings(terms: Array) -> Array:
    """Rising points of [0, 1], one for each degree, among which is every change of sign."""
    points = np.zeros((len(terms) - 1, terms.shape[1]))
    (may_cross,) = np.nonzero(np.abs(terms[0]) < np.abs(terms[1:]).sum(0))
    if not may_cross.size:
        return points
    terms = terms[:, may_cross]
    # A polynomial changes sign at most once between its turning points.
    slope, zero = _derivative(terms), np.zeros((1, len(may_cross)))
    edges = np.concatenate([zero, _crossings(slope), zero + 1])
    values = _value(terms, edges)
    low, high = edges[:-1], edges[1:]
    change = np.nonzero((values[:-1] < 0) != (values[1:] < 0))
    which, found = change[1], low.copy()
    found[change] = _root(
        terms[:, which], low[change], high[change], values[:-1][change], values[1:][change]
    )
    points[:, may_cross] = found
    return points


def _root(terms: Array, low: Array, high: Array, first: Array, last: Array) -> Array:
    """Newton's method from the secant, bisecting wherever a step would leave the bracket."""
    t = low + (high - low) * first / (first - last)
    slope, rising, floor = _derivative(terms), first < 0, 1e-15 * np.abs(terms).sum(0)
    for _ in range(_MOST_STEPS):
        value = _value(terms, t)
        moving = np.abs(value) > floor
        if not moving.any():
            break
        short = (value < 0) == rising
        low, high = np.where(short, t, low), np.where(short, high, t)
        with np.errstate(all="ignore"):
            newton = t - value / _value(slope, t)
        step = np.where((low < newton) & (newton < high), newton, (low + high) / 2)
        t = np.where(moving, step, t)
    return t
