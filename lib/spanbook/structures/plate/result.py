"""A solved plate: its fields, their peaks, and how far they can be trusted."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import plate as formulas
from spanbook.structures.plate import caveats, fit, peaks
from spanbook.structures.plate.arrays import Field, Floats, Points
from spanbook.structures.plate.description import PlateDescription
from spanbook.structures.validation import finite

Point = tuple[float, float]
Components = tuple[Floats, Floats, Floats]

# A corner this near to square, in radians, is taken as square: its stress would gain under 1%
# between the width of the plate and the width of an atom.
_SQUARE = 1e-4


class PlateResult:
    """A solved plate. Stresses and radii are found when they are first asked for.

    Fields take coordinates on the plan, as numbers or arrays, and are NaN outside the plate.
    Lengths are in m, moments in N·m/m and stresses in Pa. `deflection_at`, `moment_at` and
    `stress_at` are other names for `deflection`, `moments` and `principal_stress`.

    Attributes
    ----------
    model : Plate
        What was solved.
    max_deflection : float
        The largest deflection in size.
    max_deflection_at : pair of float
        The x and y of one point that has it.
    deflection_error : float
        The most by which a deflection anywhere is estimated to be wrong, over the largest.
    """

    def __init__(self, plate: PlateDescription, tolerance: float) -> None:
        self.plate, self.tolerance = plate, tolerance
        self.model = plate
        self._outline = outline = plate.outline
        self._fit = fit.for_deflection(outline, plate.edges == "clamped", tolerance)
        ridge, there = self._fit.ridge, self._fit.ridge_field
        high = there.value >= there.value.max() - 0.15 * abs(there.value.max())
        there = Field._make(part[high] for part in there)
        height, self._summit = peaks.climb(
            self._fit, ridge[high], there, 0.2, 0.01 * self._fit.misfit_effect
        )
        self._scale = plate.load * plate.width**4 / plate.rigidity
        self.max_deflection: float = abs(self._scale) * height
        self.max_deflection_at: Point = outline.on_plan(self._summit)
        #: The most by which a deflection anywhere is estimated to be wrong, over the largest.
        self.deflection_error: float = self._fit.error

    @property
    def inner_radius(self) -> float:
        """The largest inner conformal radius of the outline."""
        return self.plate.radii.inner

    @property
    def outer_radius(self) -> float:
        """The outer conformal radius of the outline."""
        return self.plate.radii.outer

    def deflection(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The deflection, positive downward."""
        points, inside = self._locate(x, y)
        return _spread(self._scale * self._fit(points).value, inside)

    def moments(self, x: ArrayLike, y: ArrayLike) -> Components:
        """Mx, My (sagging) and Mxy, per unit width. They are NaN at a singular corner."""
        points, inside = self._locate(x, y)
        singular = np.abs(points[:, None] - self._singular).min(axis=1, initial=1) < 1e-12
        moments = np.where(singular, np.nan, self._moments(self._stress_fit(points)))
        return _spread(moments[0], inside), _spread(moments[1], inside), _spread(moments[2], inside)

    def stresses(self, x: ArrayLike, y: ArrayLike) -> Components:
        """σx, σy (tension positive) and τxy on the underside. The top face has their negatives."""
        sx, sy, txy = (formulas.face_stress(m, self.plate.thickness) for m in self.moments(x, y))
        return np.asarray(sx)[()], np.asarray(sy)[()], np.asarray(txy)[()]

    def principal_stress(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The largest bending stress in any direction, as a magnitude."""
        return _largest_principal(*self.stresses(x, y))

    deflection_at, moment_at, stress_at = deflection, moments, principal_stress

    @property
    def stress_error(self) -> float:
        """As `deflection_error`, for stresses outside the corners and narrow tips."""
        return self._stress_fit.stress_error

    @property
    def singular_corners(self) -> tuple[Point, ...]:
        """The corners at which the stress is unbounded: the obtuse ones of a hinged plate."""
        return tuple(map(self._outline.on_plan, self._singular))

    @property
    def stress_at_max_deflection(self) -> float:
        """The principal stress where the plate sags most, which is always finite."""
        return float(self._principal(np.array([self._summit]))[0])

    @property
    def max_stress(self) -> float | None:
        """The largest principal stress, or None if there are `singular_corners`."""
        return None if len(self._singular) else self._stress_peak[0]

    @property
    def max_stress_at(self) -> Point | None:
        """Where `max_stress` occurs."""
        return None if len(self._singular) else self._outline.on_plan(self._stress_peak[1])

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the accuracy asked for was missed, and where the theory stops applying."""
        found = caveats.beyond_theory(self.plate, self.max_deflection)
        found += caveats.not_a_curve(self.plate)
        for name, error in (
            ("deflections", self.deflection_error),
            ("stresses", self.stress_error),
        ):
            if error > self.tolerance:
                found.append(
                    f"The tolerance of {self.tolerance:g} was not reached: the {name} may be wrong "
                    f"by {error:.1e} of their largest value."
                )
        if count := len(self._singular):
            found.append(
                f"In thin-plate theory the stress is unbounded at the {count} obtuse "
                f"corner{'s' * (count > 1)} of this hinged plate, so it has no largest stress. "
                "That does not affect the other figures."
            )
        return (*found, *self.plate._mended.notes)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        return caveats.assumptions(self.plate)

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        return caveats.NOT_CHECKED

    @property
    def within_theory(self) -> bool:
        """Whether the plate is thin enough, and sags little enough, for the theory to apply."""
        return not caveats.beyond_theory(self.plate, self.max_deflection)

    def summary(self) -> dict[str, Any]:
        """The results as plain numbers, in SI units."""
        return {
            "area": self.plate.area,
            "inner_radius": self.inner_radius,
            "inner_radius_at": list(self.plate.radii.inner_at),
            "outer_radius": self.outer_radius,
            "max_deflection": self.max_deflection,
            "max_deflection_at": list(self.max_deflection_at),
            "deflection_error": self.deflection_error,
            "stress_at_max_deflection": self.stress_at_max_deflection,
            "max_stress": self.max_stress,
            "max_stress_at": None if self.max_stress_at is None else list(self.max_stress_at),
            "stress_error": self.stress_error,
            "within_theory": self.within_theory,
        }

    @cached_property
    def _stress_fit(self) -> fit.Fit:
        return fit.for_stress(self._fit, self.tolerance)

    @cached_property
    def _singular(self) -> Points:
        obtuse = self._outline.angles > np.pi / 2 + _SQUARE
        return self._outline.corners[obtuse & (self.plate.edges == "hinged")]

    @cached_property
    def _stress_peak(self) -> tuple[float, complex]:
        fitted = self._stress_fit
        rim = self._principal_of(fitted.edge_field)
        return peaks.search(self._principal, self._outline, fitted.edge.points, rim)

    def _principal(self, points: Points) -> Floats:
        return self._principal_of(self._stress_fit(points))

    def _principal_of(self, field: Field) -> Floats:
        moment = _largest_principal(*self._moments(field))
        return np.asarray(formulas.face_stress(moment, self.plate.thickness))

    def _moments(self, field: Field) -> Floats:
        plate = self.plate
        half = self._scale / plate.width**2 / 2
        mean = half * field.laplacian
        turned = half * field.deviator * (self._outline.unit / plate.width) ** 2
        curvatures = mean + turned.real, mean - turned.real, turned.imag
        return np.array(formulas.moments(*curvatures, plate.rigidity, plate.poisson))

    def _locate(self, x: ArrayLike, y: ArrayLike) -> tuple[Points, np.ndarray]:
        """The points that are on the plate, in the solver's frame, and which those are."""
        x, y = finite("x", x), finite("y", y)
        try:
            plan = x + 1j * y
        except ValueError:
            raise InputError(f"x and y must match in shape, not {x.shape} and {y.shape}") from None
        outline = self._outline
        points = np.asarray((plan - outline.origin) / outline.unit)
        rounding = 1e-12 * outline.length + 1e-15 * abs(outline.origin / outline.unit)
        depth = outline.depth(points)
        inside = np.asarray(depth >= -rounding - self.plate._mended.moved / self.plate.width)
        points = points[inside]
        # The edge as it was typed may lie just beyond the edge as it was mended.
        if (beyond := depth[inside] < -rounding).any():
            middle = np.full(beyond.sum(), outline.corners.mean())
            outward = (points[beyond] - middle) / np.abs(points[beyond] - middle)
            points[beyond] = middle + outward * outline.reach(middle, outward)
        # Rounding can put a corner just outside itself, on the cut of its own trial functions.
        for corner in outline.corners:
            points[np.abs(points - corner) < 2 * rounding] = corner
        return points, inside


def _largest_principal(x: Floats, y: Floats, xy: Floats) -> Floats:
    return np.abs(np.array(formulas.principal(x, y, xy))).max(axis=0)


def _spread(values: Floats, inside: np.ndarray) -> Floats:
    whole = np.full(inside.shape, np.nan)
    whole[inside] = values
    return whole[()]
