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
from spanbook.structures.plate.arrays import Field, Floats, Points, batches, log_sum
from spanbook.structures.plate.outline import Outline, following, preceding
from spanbook.structures.plate.peaks import climb
from spanbook.structures.plate.rounding import mend

# A tail is summed as a pure power once what that leaves out has fallen by this many e-folds.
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
    return radii_of(Outline.of(mend(vertices, square=False).vertices))


def radii_of(outline: Outline) -> Radii:
    """The same, for an outline that has been checked."""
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
    # Start as if the map kept lengths in proportion round a circle, as a regular polygon's does.
    arcs = np.pi * outline.lengths / outline.lengths.sum()
    sines = np.sin(np.cumsum(arcs[order - 1]))
    guess = np.log(np.sin(arcs[order[:-1]]) / (sines[:-1] * sines[1:]))
    if outline.length > 3 or outline.lengths.max() > 10 * outline.lengths.min():
        guess[:] = 0
    gaps = _newton(lambda gaps: _half_plane_sides(gaps, exponents), guess, target)
    separations = _separations(gaps)

    def logarithms(anchor: int, omega: Points) -> Points:
        """log(t - x_k) for each k, at t = x_anchor + exp(omega)."""
        apart = separations[anchor]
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
    rounded = np.round(np.where(separations > -np.inf, separations, gaps[0]))
    scales = np.unique(rounded + 1j * np.arange(len(order))[:, None])
    survey = np.unique(scales[:, None] + [-12, -6, -3, -1, 0, 1, 3, 6, 12])
    heights, anchors = survey.real, survey.imag.astype(int)
    values = heights + np.concatenate(
        [
            log_sum(2 * separations[anchors[some]], 2 * heights[some, None]) @ exponents / 2
            for some in batches(len(survey), len(order))
        ]
    )
    anchor, start = anchors[values.argmax()], heights[[values.argmax()]] + 0.5j * np.pi
    field = partial(log_radius, anchor)
    highest, summit = climb(field, start, field(start), 0.4, 1e-14)

    depth = max(summit.real - gaps[max(anchor - 1, 0) : anchor + 1].min(), 0)
    behind, ahead, weights = _rule(depth, 0, 1 + exponents[anchor], 1, step=0.2)
    path = summit + behind
    offset = weights[0] @ np.exp(logarithms(anchor, path) @ exponents + path + ahead)
    heading = outline.sides[order[-1]] / outline.lengths[order[-1]]
    return float(np.exp(highest)), outline.corners[order[anchor]] + heading * offset


def _half_plane_sides(gaps: Floats, exponents: Floats) -> tuple[Floats, Floats]:
    """The logarithm of each side's length, and its derivatives by the logarithms of the gaps."""
    count = len(gaps)
    lengths, jacobian = np.empty(count), np.empty((count, count))
    padded = np.concatenate([[np.inf], gaps, [np.inf]])
    first, last = (max((gaps - beside).max(), 0) for beside in (padded[:-2], padded[2:]))
    behind, ahead, weights = _rule(first, last, 1 + exponents[:-1], 1 + exponents[1:])
    # By side and point: whether the point is behind the side, and how far from its nearer end.
    is_behind = np.arange(count + 1) <= np.arange(count)[:, None]
    separations = _separations(gaps)
    apart = np.where(is_behind, separations[:-1], separations[1:])
    for some in batches(count, (count + 1) * len(behind)):
        gap, beyond, back = gaps[some, None], apart[some, :, None], is_behind[some, :, None]
        distances = log_sum(beyond, gap[..., None] + np.where(back, behind, ahead))
        integrand = exponents @ distances + gap + behind + ahead
        largest = integrand.max(axis=1)
        terms = weights[some] * np.exp(integrand - largest[:, None])
        total = terms.sum(axis=1)
        lengths[some] = largest + np.log(total)

        shares = (terms / total[:, None])[..., None]
        pull = exponents * (np.exp(np.maximum(beyond - distances, -300)) @ shares)[..., 0]
        # A gap moves a point only if it lies between that point and the side.
        sides, others = np.arange(count)[some], np.arange(count)
        between = np.where(
            back,
            is_behind.T & (others < sides[:, None, None]),
            ~is_behind.T & (others > sides[:, None, None]),
        )
        rates = between * np.exp((gaps - beyond).clip(-300, 0))
        jacobian[some] = (pull[:, None] @ rates)[:, 0]
        jacobian[sides, sides] = 1 + (exponents - pull).sum(axis=1)
    return lengths, jacobian


def _separations(gaps: Floats) -> Floats:
    """Log distances between every two points of the line, from the log gaps between neighbours."""
    numbers = np.arange(len(gaps) + 1)
    onward = np.where(numbers > numbers[:, None], np.append(0, gaps), -np.inf)
    upper = np.logaddexp.accumulate(onward, axis=1)
    return np.maximum(upper, upper.T)


def _outer_radius(outline: Outline) -> float:
    """Map the outside of the unit circle by |f'| = radius · Π |ζ - ζ_k|^e_k."""
    exponents = 1 - outline.angles / np.pi
    count = len(exponents)
    spread = np.log(outline.lengths.max() / outline.lengths.min())
    behind, ahead, weights = _rule(
        spread, spread, 1 + exponents, 1 + following(exponents), step=0.4
    )
    behind, ahead = np.exp(behind), np.exp(ahead)
    weights *= behind * ahead
    # For each side, the corners in order from its far end round to its near end.
    numbers = np.arange(count)
    orders = (numbers + numbers[:, None] + 1) % count

    def sides(unknowns: Floats) -> tuple[Floats, Floats]:
        """The unknowns are the logarithms of radius × gap, so they sum to 2π × radius."""
        shares = np.exp(unknowns - np.logaddexp.reduce(unknowns))
        lengths, jacobian = np.empty(count), np.empty((count, count))
        half_gaps = np.pi * shares[orders]
        to_back, to_front = np.zeros((2, count, count))
        to_back[:, :-1] = np.cumsum(half_gaps[:, -2::-1], axis=1)[:, ::-1]
        to_front[:, 1:] = np.cumsum(half_gaps[:, :-1], axis=1)
        for some in batches(count, count * len(behind)):
            own, powers = half_gaps[some, -1, None, None], exponents[orders[some]]
            back = to_back[some, :, None] + own * behind
            forth = to_front[some, :, None] + own * ahead
            tangent = np.abs(np.tan(np.minimum(back, forth)))
            log_chords = np.log(2 * tangent / np.sqrt(1 + tangent * tangent))
            integrand = weights[some] * np.exp((powers[:, None] @ log_chords)[:, 0])
            total = integrand.sum(axis=1)
            lengths[some] = unknowns[some] + np.log(total)

            pull = powers[..., None] / tangent * (integrand / total[:, None])[:, None]
            pull_back = pull * (back <= forth)
            pull_forth = pull - pull_back
            rates = np.cumsum(pull_back.sum(axis=2), axis=1)
            rates[:, :-1] += np.cumsum(pull_forth.sum(axis=2)[:, ::-1], axis=1)[:, -2::-1]
            rates[:, -1] = (pull_back @ behind + pull_forth @ ahead).sum(axis=1)
            jacobian[numbers[some, None], orders[some]] = rates * half_gaps[some]
        return lengths, np.eye(count) + jacobian - np.outer(jacobian.sum(axis=1), shares)

    target = np.log(outline.lengths)
    return float(np.exp(_newton(sides, target, target)).sum() / (2 * np.pi))


def _rule(
    first_depth: float,
    last_depth: float,
    first_power: ArrayLike,
    last_power: ArrayLike,
    step: float = 0.5,
) -> tuple[Floats, Floats, Floats]:
    """log s, log(1 - s) and weights of the trapezium rule in v, where s = 1 / (1 + exp(-v)).

    Past each depth the integrand decays as exp(-power |v|), and the end weight sums that tail.
    There is a row of weights for each pair of powers.
    """
    powers = np.column_stack([first_power, last_power])
    first, last = np.add([first_depth, last_depth], _TAIL / (1 + powers.min(axis=0))) / step
    v = step * np.arange(-int(first), int(last))
    weights = np.full((len(powers), len(v)), step)
    weights[:, [0, -1]] /= -np.expm1(-step * powers)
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
