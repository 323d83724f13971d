"""The deflection of a plate of unit width under ∇⁴w = 1, fitted to its edge conditions.

Every trial function satisfies the plate equation exactly, so all the error comes from the edge,
where it can be measured. The fit is repeated with more functions until that error is small.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from spanbook.structures.plate.arrays import Field, Floats, Points, batches
from spanbook.structures.plate.layout import Layout, Levels, first_levels
from spanbook.structures.plate.outline import Outline
from spanbook.structures.plate.polynomials import Polynomials
from spanbook.structures.plate.singularities import Singularities

MOST_UNKNOWNS = 2500

# A strip of unit width holds any plate in this frame. These are the most that it deflects under
# unit misfit along both edges, in slope and in ∇²w, and a little above its own sag and curvature.
_SLOPE_EFFECT, _LAPLACIAN_EFFECT = 1 / 4, 1 / 8
_MOST_SAG, _MOST_CURVATURE = 0.014, 0.13

# Stresses are not controlled this near to a corner, nor in a tip that is narrower than this.
_CORNER_ZONE = 0.05


class Fit:
    """One least-squares fit. `levels` says how many functions each corner gets."""

    def __init__(self, outline: Outline, clamped: bool, levels: Levels) -> None:
        self.outline, self.clamped, self.levels = outline, clamped, levels
        self._layout = Layout(outline, clamped, levels)
        self._polynomials = Polynomials(outline, self._layout.degree)
        self._singularities = Singularities(self._layout, clamped)
        self.unknowns = self._polynomials.count + self._singularities.count

    def solve(self) -> "Fit":
        """Fit at half of the edge points, and measure the misfit at all of them."""
        self.edge = edge = self._layout.edge()
        normals = edge.normals if self.clamped else None
        split = self._singularities.count
        system = np.empty((self.unknowns + 1, 2, len(edge.points)))
        for some in batches(len(edge.points), split):
            system[:split, 0, some], system[:split, 1, some] = self._singularities.columns(
                edge.points[some], None if normals is None else normals[some]
            )
        self._polynomials.fill(system[split:-1], edge.points, normals)
        strip = _strip(edge.points)
        system[-1, 0] = strip.value
        system[-1, 1] = (strip.gradient / edge.normals).real if self.clamped else strip.laplacian
        system[:, 1] *= _SLOPE_EFFECT if self.clamped else _LAPLACIAN_EFFECT

        rows = system[:, :, : edge.fitted].copy()
        if self.clamped:
            # Between close corners, a misfit in deflection bends the edge more than one in slope.
            rows[:, 1] *= np.clip(0.3 * self.outline.lengths.mean(), 0.02, 1)
        weights = _least_squares(rows.reshape(len(system), -1))
        self._factors = self._singularities.combine(weights[:split])
        self._series = self._polynomials.combine(weights[split:-1])
        misfit = np.abs(weights @ system.reshape(len(system), -1)).reshape(2, -1)
        self.misfit = misfit.sum(axis=0)
        # A quarter more for what lies between the samples, and a floor for rounding.
        self.misfit_effect = 1.25 * float(misfit.max(axis=1).sum()) + 1e-16

        self.ridge = self.outline.stations(4)
        self.ridge_field = self(self.ridge)
        # Held to what a convex plate of unit width can do, lest a bad fit flatter itself.
        sag = min(max(self.ridge_field.value.max(), 1e-4), _MOST_SAG)
        self.error = float(self.misfit_effect / sag)
        return self

    @cached_property
    def edge_field(self) -> Field:
        """The field at each edge point."""
        return self(self.edge.points)

    @cached_property
    def curvature_misfit(self) -> Floats:
        """At each edge point, the curvatures that should vanish there, over the largest inside."""
        field, inside = self.edge_field, self.ridge_field
        turned = field.deviator / self.edge.normals**2
        along = (field.laplacian - turned.real) / 2
        other = turned.imag / 2 if self.clamped else field.laplacian - along
        # Doubled for the third curvature, whose error is of the same size but cannot be seen.
        misfit = 2 * (np.abs(along) + np.abs(other))
        # Where the plate is narrow, a misfit also bends it across, as a settlement bends a beam.
        span = self.outline.reach(self.edge.points, -self.edge.normals)
        short = np.maximum(span, _CORNER_ZONE)
        misfit += (
            6 * np.abs(field.value) / short**2 + 6 * np.abs(field.gradient) / short * self.clamped
        )
        apart = np.abs(self.edge.points[:, None] - self.outline.corners).min(axis=1)
        fading = np.minimum(np.minimum(apart, span) / _CORNER_ZONE, 1) ** 2
        largest = (np.abs(inside.laplacian) + np.abs(inside.deviator)).max() / 2
        return fading * misfit / min(largest, _MOST_CURVATURE)

    @property
    def stress_error(self) -> float:
        """The estimated error of the stresses outside the corner zones, over the largest."""
        return float(self.curvature_misfit.max())

    def __call__(self, points: Points) -> Field:
        """The deflection and its derivatives at a flat array of points."""
        portions = [points[some] for some in batches(len(points), self.unknowns // 2)]
        if len(portions) > 1:
            return Field(*map(np.concatenate, zip(*map(self, portions), strict=True)))
        parts = (
            _strip(points),
            self._singularities.field(self._factors, points),
            self._polynomials.field(self._series, points),
        )
        return Field(*(one + two + three for one, two, three in zip(*parts, strict=True)))


def for_deflection(outline: Outline, clamped: bool, tolerance: float) -> Fit:
    """A fit whose deflections are within `tolerance`, or else the best that can be had."""
    first = Fit(outline, clamped, first_levels(outline)).solve()
    return _refine(first, lambda fit: fit.misfit * (fit.error / tolerance / fit.misfit.max()))


def for_stress(start: Fit, tolerance: float) -> Fit:
    """The same for stresses, which converge later, carrying on from a fit for deflections."""
    return _refine(start, lambda fit: fit.curvature_misfit / tolerance)


def _refine(fit: Fit, excess: Callable[[Fit], Floats]) -> Fit:
    """Improve a solved fit until `excess`, given for each edge point, is nowhere above 1.

    If rounding or size stops that, return the best fit found.
    """
    over = excess(fit)
    best, least, stalled = fit, over.max(), 0
    while least > 1 and stalled < 4:
        worst = np.zeros(len(fit.levels))
        nearest = np.abs(fit.edge.points[:, None] - fit.outline.corners).argmin(axis=1)
        np.maximum.at(worst, nearest, over)
        # Least squares spreads a local misfit, so only the corners nearest the worst are blamed.
        blamed = worst > max(0.5, worst.max() / 30)
        fit = Fit(fit.outline, fit.clamped, fit.levels + blamed * (1 + (worst > 100)))
        if fit.unknowns > MOST_UNKNOWNS:
            break
        over = excess(fit.solve())
        stalled = 0 if over.max() < 0.7 * least else stalled + 1
        if over.max() < least:
            best, least = fit, over.max()
    return best


def _strip(points: Points) -> Field:
    """y⁴/24, which carries the load. Unlike r⁴/64, it stays small on a slender plate."""
    y = points.imag
    half_square = y * y / 2
    return Field(half_square**2 / 6, y * half_square * (1j / 3), half_square, 0j - half_square)


def _least_squares(rows: Floats) -> Floats:
    """Weights, the last being 1, that make the sum of the rows least. Rows may be dependent."""
    from scipy.linalg import lapack

    norms = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    norms[norms == 0] = 1
    # A penalty at the level of rounding keeps the weights of dependent rows bounded.
    penalty = np.diag(np.full(len(rows), 2e-15)).T
    block = 8 if len(rows) < 200 else 32
    triangle = lapack.dtpqrt(0, block, penalty, (rows / norms[:, None]).T, True, True)[0]
    scaled = lapack.dtrtrs(triangle[:-1, :-1], triangle[:-1, -1])[0]
    return np.append(-scaled * norms[-1] / norms[:-1], 1)
