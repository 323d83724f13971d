"""Arithmetic on whole arrays of polynomials. The first axis holds the powers, lowest first."""

from functools import cache
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# An area up to a root is in error by the square of the root's error, so this is full precision.
_HALVINGS = 28


def horner(terms: Any, t: Any) -> Any:
    """The value at `t`."""
    value = 0.0
    for term in terms[::-1]:
        value = value * t + term
    return value


def shifted(terms: Array, distance: Array) -> Array:
    """The same polynomials in powers of (t - `distance`), by repeated synthetic division."""
    moved = terms.copy()
    for lowest in range(len(moved) - 1):
        for power in range(len(moved) - 2, lowest - 1, -1):
            moved[power] += distance * moved[power + 1]
    return moved


@cache
def bernstein(count: int) -> Array:
    """The matrix that turns `count` coefficients into values that bound their sum on (0, 1)."""
    return np.array([[comb(j, k) / comb(count - 1, k) for k in range(count)] for j in range(count)])


def turning_points(cubic: Array, widths: Array) -> tuple[Array, Array]:
    """Two points between 0 and `widths`, among which are all the cubic's turning points there."""
    _, linear, square, cube = cubic
    # This form of the quadratic formula holds when the leading coefficient vanishes.
    root = np.sqrt(np.maximum(square**2 - 3 * cube * linear, 0))
    half = -square - np.copysign(root, square)
    with np.errstate(all="ignore"):
        first, second = (np.fmin(np.fmax(t, 0), widths) for t in (linear / half, half / (3 * cube)))
    return first, second


def roots(terms: Array) -> Array:
    """As many sorted points of [0, 1] as the degree, among which are all the changes of sign."""
    found = np.ones((len(terms) - 1, *terms.shape[1:]))
    hull = np.tensordot(bernstein(len(terms)), terms, 1)
    noise = 1e-14 * np.abs(hull).max(axis=0)
    mixed = (hull.min(axis=0) < -noise) & (hull.max(axis=0) > noise)
    if not mixed.any():
        return found
    terms = terms[:, mixed]
    if len(terms) == 2:
        found[:, mixed] = -terms[0] / terms[1]
        return found
    turns = roots(terms[1:] * np.arange(1, len(terms))[:, None])
    edges = np.vstack([0 * terms[:1], turns, 0 * terms[:1] + 1])
    low, step = edges[:-1], np.diff(edges, axis=0)
    rising = horner(terms, edges[1:]) > horner(terms, low)
    for _ in range(_HALVINGS):
        step = step / 2
        low = low + step * ((horner(terms, low + step) < 0) == rising)
    found[:, mixed] = low + step / 2
    return found
