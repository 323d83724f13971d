"""The deflection of a plate of unit width under ∇⁴w = 1, fitted to its edge conditions.

Every trial function satisfies the plate equation exactly, so all the error comes from the edge,
where it can be measured. The fit is repeated with more functions until that error is small.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from spanbook.structures.plate.basis import Field, Polynomials, Singularities
from spanbook.structures.plate.layout import P, Layout, Levels
from spanbook.structures.plate.outline import Floats, Outline, Points

MOST_UNKNOWNS = 2400

# The largest deflection that unit misfit all round the edge causes in a strip of unit width,
# which holds any plate in this frame: 1/4 for a misfit in slope, 1/8 for one in ∇²w.
_SLOPE_EFFECT, _LAPLACIAN_EFFECT = 1 / 4, 1 / 8
_ROUNDING = 1e-16
_CORNER_ZONE = 0.05


class Fit:
    """One least-squares fit. `levels` says how many functions each corner gets."""

    def __init__(self, outline: Outline, clamped: bool, levels: Levels) -> None:
        self.outline, self.clamped, self.levels = outline, clamped, levels
        self._layout = Layout(outline, levels)
        self._polynomials = Polynomials(outline, self._layout.degree)
        self._singularities = Singularities(self._layout, clamped)
        self.unknowns = 4 * (self._layout.degree + 1) + self._singularities.count

    def solve(self) -> "Fit":
        """Fit at every other edge point, and measure the misfit at all of them."""
        self.edge = edge = self._layout.edge()
        normals = edge.normals if self.clamped else None
        effect = _SLOPE_EFFECT if self.clamped else _LAPLACIAN_EFFECT
        count, split = len(edge.points), self._singularities.count
        system = np.empty((self.unknowns + 1, 2, count))
        system[:split, 0], system[:split, 1] = self._singularities.columns(edge.points, normals)
        system[split:-1, 0], system[split:-1, 1] = self._polynomials.columns(edge.points, normals)
        strip = _strip(edge.points)
        system[-1, 0] = strip.value
        system[-1, 1] = (strip.gradient / edge.normals).real if self.clamped else strip.laplacian
        system[:, 1] *= effect

        weights = _least_squares(
            system.compress(edge.fitted, axis=2).reshape(self.unknowns + 1, -1)
        )
        misfit = np.abs(np.append(weights, 1) @ system.reshape(-1, 2 * count)).reshape(2, count)
        self._factors = self._singularities.combine(weights[:split])
        self._series = self._polynomials.combine(weights[split:])
        self.misfit = misfit.sum(axis=0)
        self.misfit_effect = float(misfit.max(axis=1).sum()) + _ROUNDING
        self.ridge = self.outline.stations(4)
        self.ridge_values = self(self.ridge).value
        # Clipped to what any convex plate of unit width can do, lest a bad fit flatter itself.
        self.error = self.misfit_effect / float(np.clip(self.ridge_values.max(), 1e-4, 0.014))
        return self

    @cached_property
    def curvature_misfit(self) -> Floats:
        """At each edge point, the curvatures that should vanish there, over the largest inside."""
        edge, field = self.edge, self(self.edge.points)
        turned = field.deviator / edge.normals**2
        along = (field.laplacian - turned.real) / 2
        other = turned.imag / 2 if self.clamped else field.laplacian - along
        apart = np.abs(edge.points[:, None] - self.outline.corners).min(axis=1)
        fading = np.minimum(apart / _CORNER_ZONE, 1) ** 2
        inside = self(self.ridge)
        largest = (np.abs(inside.laplacian) + np.abs(inside.deviator)).max() / 2
        # Doubled for the third curvature, whose error is of the same size but cannot be seen.
        return 2 * fading * (np.abs(along) + np.abs(other)) / min(largest, 0.13)

    @property
    def stress_error(self) -> float:
        """The estimated error of the stresses outside the corner zones, over the largest."""
        return float(self.curvature_misfit.max())

    def __call__(self, points: Points) -> Field:
        """The deflection and its derivatives at a flat array of points."""
        batch = max(500_000 // self.unknowns, 1)
        if len(points) > batch:
            fields = [self(points[at : at + batch]) for at in range(0, len(points), batch)]
            return Field(*map(np.concatenate, zip(*fields, strict=True)))
        parts = (
            _strip(points),
            self._singularities.field(self._factors, points),
            self._polynomials.field(self._series, points),
        )
        return Field(*(one + two + three for one, two, three in zip(*parts, strict=True)))


def for_deflection(outline: Outline, clamped: bool, tolerance: float) -> Fit:
    """A fit whose deflections are within `tolerance`, or else the best that can be had."""
    first = Fit(outline, clamped, np.zeros(len(outline.corners), int)).solve()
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
    while least > 1 and stalled < 3:
        worst = np.zeros(len(fit.levels))
        nearest = np.abs(fit.edge.points[:, None] - fit.outline.corners).argmin(axis=1)
        np.maximum.at(worst, nearest, over)
        # Least squares spreads a local misfit, so only the corners nearest the worst are blamed.
        blamed = worst > max(0.5, worst.max() / P["thr"])
        fit = Fit(fit.outline, fit.clamped, fit.levels + blamed * (1 + (worst > 300)))
        if fit.unknowns > MOST_UNKNOWNS:
            break
        over = excess(fit.solve())
        if P.get("v"):
            print(fit.levels, fit.unknowns, len(over), over.max())
        stalled = 0 if over.max() < 0.7 * least else stalled + 1
        if over.max() < least:
            best, least = fit, over.max()
    return best


def _strip(points: Points) -> Field:
    y = points.imag
    half_square = y * y / 2
    return Field(half_square**2 / 6, 1j * y * half_square / 3, half_square, -half_square + 0j)


def _least_squares(rows: Floats) -> Floats:
    """Weights for all rows but the last that cancel the last. The rows may be nearly dependent."""
    from scipy.linalg import lapack

    count, samples = len(rows) - 1, rows.shape[1]
    norms = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    norms[norms == 0] = 1
    # A penalty at the level of rounding keeps the weights of dependent rows bounded.
    penalty = np.diag(np.full(count + 1, 2e-15)).T
    triangle = lapack.dtpqrt(
        0, min(count, 16 if count < 300 else 48), penalty, (rows / norms[:, None]).T, True, True
    )[0]
    scaled = lapack.dtrtrs(triangle[:-1, :-1], triangle[:-1, -1])[0]
    return -scaled * norms[-1] / norms[:-1]
