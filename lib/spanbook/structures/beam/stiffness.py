"""The stiffness method, with one exact segment between neighbouring supports, hinges and ends.

Stiffness goes as 1/length³, so two points a hair apart cost up to 42 digits. The equations are
therefore solved in decimal arithmetic of 95 digits, and the results rounded once. The matrix is
banded, so the cost stays linear. Displacements are carried as EI·w ("sag") and EI·w' ("turn").
"""

import decimal
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from spanbook.errors import InputError, MechanismError
from spanbook.formulas import ridge_design as formulas
from spanbook.structures.beam.result import BeamResult
from spanbook.structures.loading import Loading, gather
from spanbook.structures.piecewise import Piecewise

if TYPE_CHECKING:
    from spanbook.structures.beam.model import Beam

_ARITHMETIC = decimal.Context(prec=95, rounding=decimal.ROUND_HALF_EVEN)
_ZERO, _SCALE = Decimal(0), Decimal(120)
# Shares of a diagonal entry and of the total load, below which only round-off is left.
_LOST_PIVOT, _NOISE = Decimal("1e-75"), 1e-50
_HEAVIEST = 1e60

State = tuple[Any, Any, Any, Any]  # sag, turn, moment, shear

# These two have whole coefficients, and so take decimals as well as the floats they declare.
_carry_times_120: Any = formulas.carry_times_120
_segment_stiffness: Any = formulas.segment_stiffness


def solve(beam: "Beam") -> BeamResult:
    """Solve a beam that is known not to be a mechanism."""
    nodes = sorted({0.0, beam.length, *beam.reactions_at, *beam.hinges})
    loading = gather(beam.loads, beam.length, nodes)
    total = _total(loading)
    with decimal.localcontext(_ARITHMETIC):
        equations = _Equations(beam, loading, nodes)
        states, actions = equations.recover(_eliminate(equations.rows, equations.right))

    scales = _NOISE * total * beam.length ** np.array([[3], [2], [1], [0]])
    sag, turn, moment, shear = _denoised(np.array(states).T, scales)
    couples, forces = _denoised(np.array(actions).T, scales[2:])
    load, gradient = loading.intensity.coefficients
    rigidity = beam.E * beam.I
    terms = np.array([sag, turn, -moment / 2, -shear / 6, load / 24, gradient / 120]) / rigidity
    deflection = Piecewise(loading.breaks, terms)
    return BeamResult(
        model=beam,
        reactions=forces[np.searchsorted(nodes, beam.reactions_at)],
        reaction_couples=(float(couples[0]), float(couples[-1])),
        deflection=deflection,
        slope=deflection.derivative(),
        moment=Piecewise(loading.breaks, np.array([moment, shear, -load / 2, -gradient / 6])),
        shear=Piecewise(loading.breaks, np.array([shear, -load, -gradient / 2])),
    )


def _total(loading: Loading) -> float:
    """The size of all the loads together, as a force."""
    length = float(loading.breaks[-1])
    total = _HEAVIEST
    if np.isfinite(loading.intensity.coefficients).all():
        sizes = (np.array(loading.intensity.sides()), loading.forces, loading.couples)
        spread, force, couple = (float(np.abs(values).max()) for values in sizes)
        total = spread * length + force + couple / length
    if total >= _HEAVIEST:
        raise InputError(f"loads are too large: they must stay below {_HEAVIEST} N")
    return total


def _denoised(values: NDArray[np.float64], floor: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.where(np.abs(values) <= floor, 0.0, values)


class _Equations:
    """The upper band of the stiffness matrix in `rows`, and the loads in `right`."""

    def __init__(self, beam: "Beam", loading: Loading, nodes: Sequence[float]) -> None:
        self.x, self.load, self.gradient, self.force, self.couple = (
            [Decimal(value) if value else _ZERO for value in values.tolist()]
            for values in (
                loading.breaks,
                *loading.intensity.coefficients,
                loading.forces,
                loading.couples,
            )
        )
        self.rows: list[dict[int, Decimal]] = []
        self.right: list[Decimal] = []
        self.places: list[int] = np.searchsorted(loading.breaks, nodes).tolist()
        freedoms = self._number_freedoms(beam, nodes)
        self.segments = [
            self._add_segment(first, last, (start[0], start[2], end[0], end[1]))
            for (first, last), (start, end) in zip(
                pairwise(self.places), pairwise(freedoms), strict=True
            )
        ]

    def _number_freedoms(self, beam: "Beam", nodes: Sequence[float]) -> list[tuple[int, int, int]]:
        """For each node: its sag, and its turn on the left and on the right. -1 is held."""
        springs = {spring.at: spring.stiffness for spring in beam.springs}
        rigid, hinges = set(beam.reactions_at) - set(springs), set(beam.hinges)
        ends = {0.0: beam.ends[0], beam.length: beam.ends[1]}
        freedoms = []
        for at, place in zip(nodes, self.places, strict=True):
            left = -1 if ends.get(at) == "fixed" else self._add_freedom(self.couple[place])
            sag = -1 if at in rigid else self._add_freedom(self.force[place])
            if at in springs:
                self.rows[sag][sag] = Decimal(springs[at]) / (Decimal(beam.E) * Decimal(beam.I))
            freedoms.append((sag, left, self._add_freedom(_ZERO) if at in hinges else left))
        return freedoms

    def _add_freedom(self, load: Decimal) -> int:
        self.rows.append({})
        self.right.append(load)
        return len(self.rows) - 1

    def _add_segment(self, first: int, last: int, freedoms: Sequence[int]) -> tuple[Any, ...]:
        matrix = _segment_stiffness(1 / (self.x[last] - self.x[first]))
        rows = [matrix[4 * row : 4 * row + 4] for row in range(4)]
        # Let the loads bend the segment from rest, then push its far end back: fixed-end actions.
        sag, turn, moment, shear = self._march((_ZERO,) * 4, first, last)[-1]
        clamped = [
            action - row[2] * sag - row[3] * turn
            for action, row in zip((0, 0, shear, -moment), rows, strict=True)
        ]
        for i, row, action in zip(freedoms, rows, clamped, strict=True):
            if i >= 0:
                self.right[i] -= action
                for j, entry in zip(freedoms, row, strict=True):
                    if j >= i:
                        self.rows[i][j] = self.rows[i].get(j, _ZERO) + entry
        return first, last, freedoms, rows, clamped

    def _march(self, start: State, first: int, last: int) -> list[State]:
        """The state at the start of each piece of a segment, then just before its last break."""
        states = [start]
        for i in range(first, last):
            carried = _carry_times_120(
                *states[-1], self.load[i], self.gradient[i], self.x[i + 1] - self.x[i]
            )
            sag, turn, moment, shear = [part / _SCALE for part in carried]
            if i + 1 < last:
                moment, shear = moment + self.couple[i + 1], shear - self.force[i + 1]
            states.append((sag, turn, moment, shear))
        return states

    def recover(self, solution: list[Decimal]) -> tuple[list[list[float]], list[list[float]]]:
        """The state at the start of every piece, and the couple and force that hold every node."""
        solution = [*solution, _ZERO]
        states, jumps, before = [], [], (_ZERO,) * 4
        for first, last, freedoms, rows, clamped in self.segments:
            a, b, c, d = [solution[i] for i in freedoms]
            force, couple = [
                action + row[0] * a + row[1] * b + row[2] * c + row[3] * d
                for action, row in zip(clamped[:2], rows, strict=False)
            ]
            jumps.append((couple - before[2], -force - before[3]))
            *pieces, before = self._march((a, b, couple, -force), first, last)
            states += [list(map(float, state)) for state in pieces]
        jumps.append((-before[2], -before[3]))
        return states, [
            [float(moment - self.couple[i]), float(shear + self.force[i])]
            for (moment, shear), i in zip(jumps, self.places, strict=True)
        ]


def _eliminate(rows: list[dict[int, Decimal]], right: list[Decimal]) -> list[Decimal]:
    """Solve a symmetric, positive definite system in place. It needs no pivoting."""
    diagonal = [row[i] for i, row in enumerate(rows)]
    for i, row in enumerate(rows):
        pivot = row.pop(i)
        if pivot <= _LOST_PIVOT * diagonal[i]:
            raise MechanismError(
                "supports, springs and hinges hold the beam so weakly that it is a mechanism"
            )
        factors = {j: entry / pivot for j, entry in row.items()}
        for j, factor in factors.items():
            right[j] -= factor * right[i]
            for k, entry in row.items():
                if k >= j:
                    rows[j][k] = rows[j].get(k, _ZERO) - factor * entry
        rows[i], right[i] = factors, right[i] / pivot
    for i in reversed(range(len(rows))):
        for j, factor in rows[i].items():
            right[i] -= factor * right[j]
    return right
