"""The smooth part of a deflection: polynomials that satisfy ∇⁴w = 0."""

from functools import cache

import numpy as np

from spanbook.structures.plate.arrays import Field, Floats, Points
from spanbook.structures.plate.outline import Outline


class Polynomials:
    """P(z) and y P(z), for the Faber polynomials P of an ellipse in the plate's proportions.

    Unlike plain powers, these stay distinct from one another on a slender plate.
    """

    def __init__(self, outline: Outline, degree: int) -> None:
        self.degree, self.count = degree, 4 * (degree + 1)
        self.radius = (outline.length + 1) / 4
        self.flatness = (outline.length - 1) / (outline.length + 1)
        orders, steps = _derivative_pattern(degree)
        self.derivative = orders * self.flatness**steps / self.radius

    def fill(self, columns: Floats, points: Points, normals: Points | None) -> None:
        """Write real values, and slopes along `normals` (or else Laplacians), into `columns`."""
        value = self._values(points)
        slope = (self.derivative @ value.view(float)).view(complex)
        both = np.empty((2, len(value), 2, len(points)), complex)
        both[0, :, 0] = value
        if normals is None:
            both[0, :, 1] = 0
            both[1, :, 0], both[1, :, 1] = points.imag * value, 2j * slope
        else:
            both[0, :, 1] = slope * normals
            np.multiply(both[0], points.imag, out=both[1])
            both[1, :, 1] += normals.imag * value
        rows = both.reshape(-1, 2, len(points))
        columns[: len(rows)], columns[len(rows) :] = rows.real, rows.imag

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
