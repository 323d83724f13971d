"""Exact solutions of the unloaded plate equation, from which a deflection is assembled.

Each family gives complex functions T, one a row, whose real and imaginary parts both satisfy
∇⁴w = 0. With z = x + iy and its conjugate z̄ as the variables, a `Jet` holds their derivatives.
"""

import cmath
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from spanbook.structures.plate.corners import clamped_powers, hinged_powers
from spanbook.structures.plate.layout import Layout
from spanbook.structures.plate.outline import Floats, Outline, Points


class Field(NamedTuple):
    """A deflection w with w_x + i w_y, w_xx + w_yy, and w_xx - w_yy + 2i w_xy, at some points."""

    value: Floats
    gradient: Points
    laplacian: Floats
    deviator: Points


class Polynomials:
    """P(z) and y P(z), for the Faber polynomials P of an ellipse in the plate's proportions.

    Unlike plain powers, these stay distinct from one another on a slender plate.
    """

    def __init__(self, outline: Outline, degree: int) -> None:
        self.degree = degree
        self.radius = (outline.length + 1) / 4
        self.flatness = (outline.length - 1) / (outline.length + 1)
        orders, steps = _derivative_pattern(degree)
        self.derivative = orders * self.flatness**steps / self.radius

    def columns(self, points: Points, normals: Points | None) -> tuple[Floats, Floats]:
        """Real values, and slopes along `normals`; without normals, Laplacians."""
        value = self._values(points)
        slope = (self.derivative @ value.view(float)).view(complex)
        y = points.imag
        if normals is None:
            second = [np.zeros_like(value), 2j * slope]
        else:
            slope *= normals
            second = [slope, y * slope + normals.imag * value]
        first = np.concatenate([value, y * value])
        other = np.concatenate(second)
        return np.concatenate([first.real, first.imag]), np.concatenate([other.real, other.imag])

    def combine(self, weights: Floats) -> Points:
        """The series of g and f in w = Re(g + y f), then of their first and second derivatives."""
        real, imaginary = weights.reshape(2, 2, -1)
        series = real - 1j * imaginary
        slopes = series @ self.derivative
        return np.concatenate([series, slopes, slopes @ self.derivative])

    def field(self, series: Points, points: Points) -> Field:
        """The field of combined polynomials."""
        g, f, g1, f1, g2, f2 = series @ self._values(points)
        y = points.imag
        gradient = (g1 + y * f1).conj() + 1j * f.real
        return Field((g + y * f).real, gradient, -2 * f1.imag, 2 * (g2 + y * f2 - 1j * f1).conj())

    def _values(self, points: Points) -> Points:
        z = points / self.radius
        root = np.sqrt(z * z - 4 * self.flatness)
        powers = np.empty((self.degree + 1, 2, len(z)), complex)
        powers[0], powers[1] = 0.5, ((z + root) / 2, (z - root) / 2)
        done = 1
        while done < self.degree:
            more = min(done, self.degree - done)
            np.multiply(powers[1 : more + 1], powers[done], out=powers[done + 1 : done + more + 1])
            done += more
        return powers[:, 0] + powers[:, 1]


@cache
def _derivative_pattern(degree: int) -> tuple[Floats, Floats]:
    order = np.arange(degree + 1.0)
    drop = order[:, None] - order - 1
    return order[:, None] * ((drop >= 0) & (drop % 2 == 0)), np.maximum(drop, 0) // 2


class Singularities:
    """Terms (a ζ̄ + b ζ) ζ^λ, with ζ measured from a corner or from a pole outside the plate.

    A column of the least-squares problem is the real part of one term, or of a sum of two.
    """

    def __init__(self, layout: Layout, clamped: bool) -> None:
        outline = layout.outline
        self._terms: list[tuple[int, complex, complex, complex]] = []
        self._columns: list[tuple[int, complex, int, complex]] = []
        centres = outline.corners.tolist()
        # Scaled so that |ζ| < 1 on the plate, and turned so that branch cuts point away from it.
        reach = np.abs(outline.corners - outline.corners[:, None]).max(axis=1)
        scales = (1 / (outline.bisectors * reach)).tolist()
        add_corner = self._add_clamped_corner if clamped else self._add_hinged_corner
        for corner, angle in enumerate(outline.angles.tolist()):
            add_corner(corner, angle, layout.highest_powers[corner])
        for ray in layout.rays:
            for offset in (ray.direction * ray.distances).tolist():
                self._add(len(centres), -2, 0, 1, parts=(1, 1j))
                self._add(len(centres), -1, 1, 0, parts=(1, 1j))
                centres.append(ray.start + offset)
                scales.append(-1 / offset)
        self.centres, self.scales = np.array(centres)[:, None], np.array(scales)[:, None]
        terms, columns = (np.array(a, complex).reshape(-1, 4) for a in (self._terms, self._columns))
        self.owner = terms[:, 0].real.astype(int)
        self.power, self.a, self.b = terms.T[1:, :, None]
        self.members, self.shares = columns.T[::2].real.astype(int), columns.T[1::2]
        self.count = len(columns)

    def _add(
        self, centre: int, power: complex, a: complex, b: complex, parts: Sequence[complex] = ()
    ) -> int:
        term = len(self._terms)
        self._terms.append((centre, power, a, b))
        self._columns += [(term, part, term, 0) for part in parts]
        return term

    def _add_hinged_corner(self, corner: int, angle: float, highest: float) -> None:
        for power in hinged_powers(angle, highest):
            # ζ is measured from the bisector, and the sine from a side.
            sine = [1j * cmath.exp(0.5j * power * angle)]
            self._add(corner, power - 1, 0, 1, sine)
            self._add(corner, power + 1, 1, 0, sine)

    def _add_clamped_corner(self, corner: int, angle: float, highest: float) -> None:
        for power, parity in clamped_powers(angle, highest):
            wave = cmath.cos if parity > 0 else cmath.sin
            low, high = (power - 1) * angle / 2, (power + 1) * angle / 2
            a, b = -wave(high), wave(low)
            if abs(a) + abs(b) < 0.1:
                # The sides barely move whatever a and b are, so their slope must fix the ratio.
                slope = cmath.sin if parity > 0 else cmath.cos
                a, b = -(power + 1) * slope(high), (power - 1) * slope(low)
            if power.imag == 0:
                self._add(corner, power, a, b, [1 if parity > 0 else 1j])
                continue
            one = self._add(corner, power, a, b)
            other = self._add(corner, power.conjugate(), a.conjugate(), b.conjugate())
            self._columns += [(one, 1, other, parity), (one, 1j, other, -1j * parity)]

    def columns(self, points: Points, normals: Points | None) -> tuple[Floats, Floats]:
        """Real values, and slopes along `normals`; without normals, Laplacians."""
        zeta, raised = self._raised(points)
        own, a, b = self.owner, self.a, self.b
        value = (a * zeta.conj()[own] + b * zeta[own]) * raised
        if normals is None:
            second = (a * self.power) * (4 * np.abs(self.scales) ** 2 / zeta)[own] * raised
        else:
            step = normals * self.scales
            second = (a * step.conj()[own] + b * step[own]) * raised
            second += self.power * (step / zeta)[own] * value
        (one, other), (first, last) = self.members, self.shares[:, :, None]
        values, seconds = (
            (first * each[one] + last * each[other]).real for each in (value, second)
        )
        return values, seconds

    def combine(self, weights: Floats) -> Points:
        """Each term's factors in the value and in the derivatives of the weighted columns."""
        total = np.zeros(len(self.owner), complex)
        np.add.at(total, self.members, self.shares * weights)
        power, scale = self.power[:, 0], self.scales[self.owner, 0]
        a, b = total * self.a[:, 0], total * self.b[:, 0]
        a1, b1 = a * power * scale, b * (power + 1) * scale
        return np.array(
            [a, b, a * scale.conj(), a1, b1]
            + [4 * a1 * scale.conj(), 2 * a1 * (power - 1) * scale, 2 * b1 * power * scale]
        )

    def field(self, factors: Points, points: Points) -> Field:
        """The field of combined terms."""
        zeta, raised = self._raised(points)
        a, b, by_conjugate, a1, b1, laplacian, a2, b2 = factors
        zeta = zeta[self.owner]
        mirrored, lowered = raised * zeta.conj(), raised / zeta
        turned = mirrored / zeta
        return Field(
            (a @ mirrored + b @ (raised * zeta)).real,
            (a1 @ turned + b1 @ raised).conj() + by_conjugate @ raised,
            (laplacian @ lowered).real,
            (a2 @ (turned / zeta) + b2 @ lowered).conj(),
        )

    def _raised(self, points: Points) -> tuple[Points, Points]:
        zeta = (points - self.centres) * self.scales
        zeta[zeta == 0] = 1e-30
        logarithm = np.log(np.abs(zeta)) + 1j * np.arctan2(zeta.imag, zeta.real)
        return zeta, np.exp(self.power * logarithm[self.owner])
