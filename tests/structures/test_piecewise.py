import numpy as np
import pytest
from scipy.interpolate import PPoly

from spanbook.errors import InputError
from spanbook.structures.piecewise import Piecewise


def random_pair(seed, degree=5):
    rng = np.random.default_rng(seed)
    breaks = np.cumsum(rng.uniform(0.1, 1, 7))
    # Roots inside each piece make it turn several times.
    pieces = [np.poly(rng.uniform(0, width, degree)) * rng.normal() for width in np.diff(breaks)]
    terms = np.array(pieces).T
    terms[-1] = 0
    return Piecewise(breaks, terms[::-1].copy()), PPoly(terms, breaks)


@pytest.mark.parametrize("seed", range(10))
def test_calculus_and_arithmetic_agree_with_scipy(seed):
    ours, theirs = random_pair(seed)
    x = np.linspace(ours.breaks[0], ours.breaks[-1], 50)
    mixed = np.float64(2) * ours * ours.derivative() - ours.integral(3.0) / 4 + 1
    expected = 2 * theirs(x) * theirs(x, 1) - (theirs.antiderivative()(x) + 3) / 4 + 1
    np.testing.assert_allclose(mixed(x), expected, atol=1e-13)


@pytest.mark.parametrize("seed", range(40))
def test_extrema_agree_with_scipy_roots(seed):
    ours, theirs = random_pair(seed, degree=2 + seed % 5)
    turning = theirs.derivative().roots(discontinuity=False, extrapolate=False)
    values = np.concatenate([theirs(turning), *ours.sides()])
    assert ours.maximum().value == pytest.approx(values.max(), abs=1e-14)
    assert ours.minimum().value == pytest.approx(values.min(), abs=1e-14)
    value, at = ours.peak()
    assert abs(value) == pytest.approx(np.abs(values).max(), abs=1e-14)
    assert min(abs(ours(at, side) - value) for side in ("left", "right")) < 1e-14


def test_a_peak_just_before_a_jump_is_found_and_drawn():
    saw = Piecewise(np.array([0.0, 2.0, 3.0]), np.array([[0.0, 0.0], [-1.0, 1.0]]))
    assert saw.peak() == (-2, 2)
    assert (saw(2, "left"), saw(2), saw(3)) == (-2, 0, 1)
    x, y = saw.sample()
    assert list(y[x == 2]) == [-2, 0]


def test_a_tiny_leading_coefficient_does_not_move_the_peak():
    arch = Piecewise(np.array([0.0, 1.0]), np.array([[0.0], [0.6], [-1.0], [0.0], [1e-200]]))
    assert arch.maximum() == pytest.approx((0.09, 0.3), abs=1e-15)


def test_the_leftmost_of_equal_peaks_is_reported():
    steps = Piecewise(np.arange(4.0), np.array([[0.5, -1.0, 1.0 + 2e-16]]))
    assert steps.peak() == (-1, 1)


def test_misuse_is_refused():
    one, other = random_pair(0)[0], random_pair(1)[0]
    with pytest.raises(InputError, match="x must lie between"):
        one(100.0)
    with pytest.raises(ValueError, match="different breaks"):
        one + other
