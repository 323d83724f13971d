"""The inner and outer conformal radius of a convex polygon, by Schwarz-Christoffel maps.

Each map has one unknown for each side: the gap between the two points of a line or a circle that
become that side's ends. A slender polygon crowds those points closer than floating point can
tell, so only the logarithms of the gaps are ever held.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import SpanbookError
from spanbook.structures.plate.arrays import Field, Floats, Points
from spanbook.structures.plate.outline import Outline, preceding
from spanbook.structures.plate.peaks import climb

# Beyond this many e-folds past the nearest other point, an integrand is a pure power.
_TAIL = 30.0


@dataclass(frozen=True)
class Radii:
    """The largest inner conformal radius, the point that has it, and the outer radius."""

    inner: float
    inner_at: tuple[float, float]
    outer: float

    @property
    def ratio(self) -> float:
        """Inner over outer: 1 for a circle, and less for every other shape."""
        return self.inner / self.outer


def conformal_radii(vertices: ArrayLike) -> Radii:
    """Both radii of a convex polygon, to about ten digits, in the unit of its vertices."""
    outline = Outline.of(vertices)
    inner, centre = _inner_radius(outline)
    size = float(abs(outline.unit))
    return Radii(size * inner, outline.on_plan(centre), size * _outer_radius(outline))


def _inner_radius(outline: Outline) -> tuple[float, complex]:
    """Map the upper half-plane by f' = Π (t - x_k)^e_k, and maximise 2 Im t |f'(t)|."""
    # The last corner is the image of infinity, and its two sides follow from the others.
    firmness = np.sin(outline.angles) * np.minimum(outline.lengths, preceding(outline.lengths))
    order = np.roll(np.arange(len(firmness)), -1 - firmness.argmax())[:-1]
    exponents = outline.angles[order] / np.pi - 1
    target = np.log(outline.lengths[order[:-1]])
    gaps = _newton(lambda gaps: _half_plane_sides(gaps, exponents), np.zeros(len(target)), target)

    def logarithms(anchor: int, omega: Points) -> Points:
        """log(t - x_k) for each k, at t = x_anchor + exp(omega)."""
        apart = _separations(gaps[:anchor], gaps[anchor:])
        signs = np.sign(np.arange(len(apart)) - anchor)
        scale = np.maximum(omega.real[:, None], apart)
        return scale + np.log(np.exp(omega[:, None] - scale) - signs * np.exp(apart - scale))

    def log_radius(anchor: int, omega: Points) -> Field:
        logs = logarithms(anchor, omega)
        near = np.exp(omega[:, None] - logs)
        sine = np.sin(omega.imag)
        return Field(
            logs.real @ exponents + omega.real + np.log(2 * sine),
            (near @ exponents).conj() + 1 + 1j * np.cos(omega.imag) / sine,
            -1 / sine**2,
            2 * ((near * (1 - near)) @ exponents).conj() + 1 / sine**2,
        )

    # On a convex region the radius has one summit, so the best of a coarse survey leads to it.
    survey = []
    for anchor in range(len(order)):
        scales = np.delete(_separations(gaps[:anchor], gaps[anchor:]), anchor)
        omega = np.unique(np.round(scales)[:, None] + [-12, -6, -3, -1, 0, 1, 3, 6, 12]) + 1.5j
        values = log_radius(anchor, omega).value
        survey.append((values.max(), anchor, omega[[values.argmax()]]))
    _, anchor, start = max(survey, key=lambda each: each[0])
    field = partial(log_radius, anchor)
    highest, summit = climb(field, start, field(start), 0.4, 1e-14)

    depth = max(summit.real - gaps[max(anchor - 1, 0) : anchor + 1].min(), 0)
    behind, ahead, weights = _rule(depth, 0, 1 + exponents[anchor], 1, step=0.2)
    path = summit + behind
    offset = weights @ np.exp(logarithms(anchor, path) @ exponents + path + ahead)
    heading = outline.sides[order[-1]] / outline.lengths[order[-1]]
    return float(np.exp(highest)), outline.corners[order[anchor]] + heading * offset


def _half_plane_sides(gaps: Floats, exponents: Floats) -> tuple[Floats, Floats]:
    """The logarithm of each side's length, and its derivatives by the logarithms of the gaps."""
    count = len(gaps)
    lengths, jacobian = np.empty(count), np.empty((count, count))
    padded = np.concatenate([[np.inf], gaps, [np.inf]])
    numbers, points = np.arange(count), np.arange(count + 1)[:, None]
    for side, gap in enumerate(gaps):
        depths = np.maximum(gap - padded[[side, side + 2]], 0)
        behind, ahead, weights = _rule(*depths, *(1 + exponents[side : side + 2]))
        apart = np.insert(_separations(gaps[:side], gaps[side + 1 :]), side, -np.inf)[:, None]
        distances = np.logaddexp(apart, gap + np.where(points <= side, behind, ahead))
        integrand = exponents @ distances + gap + behind + ahead
        weights *= np.exp(integrand - integrand.max())
        lengths[side] = integrand.max() + np.log(weights.sum())

        pull = exponents * (np.exp(apart - distances) @ weights) / weights.sum()
        between = np.where(numbers < side, points <= numbers, points > numbers) & (numbers != side)
        jacobian[side] = pull @ np.exp(np.where(between, gaps - apart, -np.inf))
        jacobian[side, side] = 1 + (exponents - pull).sum()
    return lengths, jacobian


def _separations(left: Floats, right: Floats) -> Floats:
    """Log distances from one point to all those of the line, from the log gaps on either hand."""
    total = np.logaddexp.accumulate
    return np.concatenate([total(left[::-1])[::-1], [-np.inf], total(right)])


def _outer_radius(outline: Outline) -> float:
    """Map the outside of the unit circle by |f'| = radius · Π |ζ - ζ_k|^e_k."""
    exponents = 1 - outline.angles / np.pi
    count = len(exponents)
    spread = np.log(outline.lengths.max() / outline.lengths.min())
    behind, ahead, weights = _rule(spread, spread, 1, 1, step=0.4)
    behind, ahead = np.exp(behind), np.exp(ahead)
    weights *= behind * ahead

    def sides(unknowns: Floats) -> tuple[Floats, Floats]:
        """The unknowns are the logarithms of radius × gap, so they sum to 2π × radius."""
        shares = np.exp(unknowns - np.logaddexp.reduce(unknowns))
        lengths, jacobian = np.empty(count), np.empty((count, count))
        for side in range(count):
            order = (np.arange(count) + side + 1) % count
            half_gaps, powers = np.pi * shares[order], exponents[order]
            others = half_gaps[:-1]
            back = np.append(np.cumsum(others[::-1])[::-1], 0)[:, None] + half_gaps[-1] * behind
            forth = np.append(0, np.cumsum(others))[:, None] + half_gaps[-1] * ahead
            nearer = np.minimum(back, forth)
            integrand = weights * np.exp(powers @ np.log(2 * np.sin(nearer)))
            lengths[side] = unknowns[side] + np.log(integrand.sum())

            pull = powers[:, None] / np.tan(nearer) * (integrand / integrand.sum())
            pull_back, pull_forth = pull * (back <= forth), pull * (back > forth)
            rates = np.cumsum(pull_back.sum(axis=1))
            rates[:-1] += np.cumsum(pull_forth.sum(axis=1)[::-1])[-2::-1]
            rates[-1] = (pull_back @ behind + pull_forth @ ahead).sum()
            jacobian[side, order] = rates * half_gaps
        return lengths, np.eye(count) + jacobian - np.outer(jacobian.sum(axis=1), shares)

    target = np.log(outline.lengths)
    return float(np.exp(_newton(sides, target, target)).sum() / (2 * np.pi))


def _rule(
    first_depth: float, last_depth: float, first_power: float, last_power: float, step: float = 0.5
) -> tuple[Floats, Floats, Floats]:
    """log s, log(1 - s) and weights of the trapezium rule in v, where s = 1 / (1 + exp(-v)).

    Past each depth the integrand decays as exp(-power |v|), and the end weight sums that tail.
    """
    v = step * np.arange(-int((first_depth + _TAIL) / step), int((last_depth + _TAIL) / step))
    weights = np.full(len(v), step)
    weights[[0, -1]] /= -np.expm1(-step * np.array([first_power, last_power]))
    return -np.logaddexp(0, -v), -np.logaddexp(0, v), weights


def _newton(
    function: Callable[[Floats], tuple[Floats, Floats]], unknowns: Floats, target: Floats
) -> Floats:
    """Solve function = target, shortening any step that does not bring the two closer."""
    values, jacobian = function(unknowns)
    for _ in range(300):
        miss = np.linalg.norm(values - target)
        if miss < 1e-12:
            break
        step = np.linalg.solve(jacobian, target - values)
        step *= min(1, (10 + 2 * np.ptp(unknowns)) / np.abs(np.diff(step)).max(initial=1))
        for share in 0.5 ** np.arange(12):
            trial = function(unknowns + share * step)
            if np.linalg.norm(trial[0] - target) < miss:
                unknowns, (values, jacobian) = unknowns + share * step, trial
                break
        else:
            break
    if not miss < 1e-9:
        raise SpanbookError("the conformal map of this outline could not be found to nine digits")
    return unknowns
