"""The rough part of a deflection: corner solutions and poles, all of which satisfy ∇⁴w = 0."""

import cmath
from collections.abc import Sequence

import numpy as np

from spanbook.structures.plate.arrays import Field, Floats, Points, exponential
from spanbook.structures.plate.corners import clamped_powers, hinged_powers
from spanbook.structures.plate.layout import Layout


class Singularities:
    """Terms (a conj(ζ) + b ζ) R, with R = ζ^λ and ζ measured from a corner or an outside pole.

    Where λ is close to a whole number n, ζ^λ adds nothing to the polynomials. Such a term is
    resonant, and takes R = (ζ^λ - ζ^n) / (λ - n), which tends to ζ^n log ζ.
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
        whole = np.round(self.power.real)
        self.resonant = np.flatnonzero((np.abs(self.power - whole) < 0.01) & (whole > 0))
        self.whole = whole[self.resonant]
        self.excess = self.power[self.resonant] - self.whole + 1e-30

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
            # At a square corner this one would be r² log r, an infinite stress that is not there.
            if abs(power - 2) > 1e-9:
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
        zeta, raised, rate, _ = self._raised(points)
        own, a, b = self.owner, self.a, self.b
        linear = a * zeta.conj()[own] + b * zeta[own]
        if normals is None:
            second = a * (4 * np.abs(self.scales) ** 2 / zeta)[own] * rate
        else:
            step = normals * self.scales
            second = (a * step.conj()[own] + b * step[own]) * raised
            second += (step / zeta)[own] * linear * rate
        return self._mix(linear * raised), self._mix(second)

    def _mix(self, terms: Points) -> Floats:
        (one, other), (first, second) = self.members, self.shares[:, :, None]
        columns = (first * terms[one]).real
        pairs = np.flatnonzero(second)
        columns[pairs] += (second[pairs] * terms[other[pairs]]).real
        return columns

    def combine(self, weights: Floats) -> Points:
        """The factors a and b of each term in the weighted sum of the columns."""
        total = np.zeros(len(self.owner), complex)
        np.add.at(total, self.members, self.shares * weights)
        return np.array([total * self.a[:, 0], total * self.b[:, 0]])

    def field(self, factors: Points, points: Points) -> Field:
        """The field of combined terms."""
        zeta, raised, rate, whole = self._raised(points)
        bend = (self.power - 1) * rate
        bend[self.resonant] += self.whole * whole
        (a, b), scale = factors, self.scales[self.owner, 0]
        zeta, inverse = zeta[self.owner], (1 / zeta)[self.owner]
        mirrored = zeta.conj()
        turn, slope, bend = mirrored * inverse, rate * inverse, bend * inverse
        a1, b1 = factors * scale
        a2, b2 = factors * scale**2
        return Field(
            (a @ (raised * mirrored) + b @ (raised * zeta)).real,
            (a1 @ (turn * rate) + b1 @ (raised + rate)).conj() + (a * scale.conj()) @ raised,
            4 * ((a1 * scale.conj()) @ slope).real,
            2 * (a2 @ (turn * bend) + b2 @ (bend + 2 * slope)).conj(),
        )

    def _raised(self, points: Points) -> tuple[Points, Points, Points, Points]:
        """ζ for each centre; R and ζ dR/dζ for each term; and ζ^n for the resonant terms."""
        zeta = (points - self.centres) * self.scales
        zeta[zeta == 0] = 1e-30
        logarithm = (np.log(np.abs(zeta)) + 1j * np.arctan2(zeta.imag, zeta.real))[self.owner]
        raised = exponential(self.power * logarithm)
        if not len(self.resonant):
            return zeta, raised, self.power * raised, raised[:0]
        change = np.expm1(-self.excess * logarithm[self.resonant])
        whole = raised[self.resonant] * (1 + change)
        raised[self.resonant] *= change * (-1 / self.excess)
        rate = self.power * raised
        rate[self.resonant] += whole
        return zeta, raised, rate, whole
