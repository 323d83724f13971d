"""The stiffness method, with one exact segment between neighbouring nodes.

The matrix is banded, so the cost is linear. Floating point serves for ordinary beams, however
many spans they have. But stiffness goes as 1/length³, so two points a hair apart cost up to 42
digits. The loss is measured, and a beam that loses more than three is solved again with 95.
"""

import decimal
from bisect import bisect_left
from collections.abc import Callable, Sequence
from decimal import Decimal
from math import hypot
from typing import Any, NamedTuple

from spanbook.errors import InputError, MechanismError
from spanbook.formulas import beam as formulas
from spanbook.structures.beam.description import Description
from spanbook.structures.beam.parts import Settlement
from spanbook.structures.loading import Table, tabulate
from spanbook.structures.loads import ROUND_OFF
from spanbook.structures.terms import Terms

_LONG = decimal.Context(prec=95, rounding=decimal.ROUND_HALF_EVEN)
_HEAVIEST = 1e60

# These two have whole coefficients, and so take decimals as well as the floats they declare.
_carry_times_120: Any = formulas.carry_times_120
_segment_stiffness: Any = formulas.segment_stiffness


class _Arithmetic(NamedTuple):
    """A type of number, the share of a sum that may survive cancellation, and its round-off."""

    number: Callable[[float], Any]
    least_share: Any
    noise: Any


_FLOATS = _Arithmetic(float, 1e-3, 4e-15)
_DECIMALS = _Arithmetic(Decimal, Decimal("1e-75"), Decimal("1e-80"))


class Solved(NamedTuple):
    """The pieces of a solved beam, and the upward force and clockwise couple on it at each node.

    A piece is the arguments of `formulas.beam.deflection_terms` at its start.
    """

    breaks: list[float]
    pieces: list[list[float]]
    forces: dict[float, float]
    couples: dict[float, float]


class _DigitsLost(ArithmeticError):
    """Too little of some sum is left to be trusted."""


def solve(beam: Description, terms: Terms, settlements: Sequence[Settlement] = ()) -> Solved:
    """Solve a beam that is known not to be a mechanism, under these loads in place of its own."""
    nodes = beam.nodes
    table = tabulate(terms, beam.length, nodes)
    _refuse_overflow(table, beam.length)
    try:
        return _Equations(beam, nodes, table, settlements, _FLOATS).solved()
    except ArithmeticError:
        pass
    try:
        with decimal.localcontext(_LONG):
            return _Equations(beam, nodes, table, settlements, _DECIMALS).solved()
    except _DigitsLost:
        raise MechanismError(
            "supports, springs and hinges hold the beam so weakly that it is a mechanism"
        ) from None


def _refuse_overflow(table: Table, length: float) -> None:
    spread = hypot(*table.intensity, *table.curvature) + ROUND_OFF * length * hypot(*table.gradient)
    if not hypot(*table.forces) + hypot(*table.couples) / length + spread * length < _HEAVIEST:
        raise InputError(f"loads are too large: they must stay below {_HEAVIEST} N")


class _Equations:
    """The upper band of the stiffness matrix in `rows`, and the loads in `right`."""

    def __init__(
        self,
        beam: Description,
        nodes: list[float],
        table: Table,
        settlements: Sequence[Settlement],
        arithmetic: _Arithmetic,
    ) -> None:
        self.nodes, self.breaks, self.arithmetic = nodes, table.breaks, arithmetic
        number = arithmetic.number
        self.zero = zero = number(0)
        columns: Any = table if number is float else [list(map(number, column)) for column in table]
        self.x, self.force, self.couple, *spread = columns
        self.spread = list(zip(*spread, strict=True))
        self.places = [bisect_left(table.breaks, at) for at in nodes]
        self.sunk = dict.fromkeys(nodes, zero)
        for each in settlements:
            self.sunk[each.at] += number(each.by)
        self.rows: list[dict[int, Any]] = []
        self.right: list[Any] = []
        self.springs: list[tuple[int, float, int, Any]] = []
        freedoms = self._number_freedoms(beam)
        self.segments = []
        for i, (E, I, area, _) in enumerate(beam.properties(nodes[:-1])):
            sliding = 1 / (number(beam.G) * number(area)) if beam.G and area else zero
            ends = (freedoms[i][0], freedoms[i][2], *freedoms[i + 1][:2])
            self.segments.append(self._add_segment(i, ends, (1 / (number(E) * number(I)), sliding)))

    def _number_freedoms(self, beam: Description) -> list[tuple[int, int, int]]:
        """For each node: its deflection, and its rotation on the left and the right. -1 is held."""
        rigid, locked, hinges = set(beam.rigid_at), set(beam.locked_at), set(beam.hinges)
        freedoms = []
        for at, place in zip(self.nodes, self.places, strict=True):
            left = -1 if at in locked else self._add_freedom(self.couple[place])
            sag = -1 if at in rigid else self._add_freedom(self.force[place])
            freedoms.append((sag, left, self._add_freedom(self.zero) if at in hinges else left))
        for spring in beam.springs:
            node = freedoms[bisect_left(self.nodes, spring.at)]
            for way, stiffness in enumerate((spring.stiffness, spring.rotational_stiffness)):
                if stiffness:
                    self.rows[node[way]][node[way]] = entry = self.arithmetic.number(stiffness)
                    self.springs.append((way, spring.at, node[way], entry))
        return freedoms

    def _add_freedom(self, load: Any) -> int:
        self.rows.append({})
        self.right.append(load)
        return len(self.rows) - 1

    def _add_segment(self, node: int, freedoms: Sequence[int], flexibility: Any) -> tuple[Any, ...]:
        first, last, zero = self.places[node], self.places[node + 1], self.zero
        length = self.x[last] - self.x[first]
        k = _segment_stiffness(length, *flexibility)
        divisor = k[16]
        # Let the loads bend the segment from rest, then push its far end back: fixed-end actions.
        sag, turn, moment, shear = self._march((zero,) * 4, first, last, flexibility)[-1]
        near, far = self.sunk[self.nodes[node]], self.sunk[self.nodes[node + 1]]
        drop = sag + near - far
        clamped = (zero, zero, shear, -moment)
        for row, i in enumerate(freedoms):
            if i >= 0:
                band, start = self.rows[i], 4 * row
                self.right[i] += (k[start + 2] * drop + k[start + 3] * turn) / divisor - clamped[
                    row
                ]
                for entry, j in enumerate(freedoms, start):
                    if j >= i:
                        band[j] = band.get(j, zero) + k[entry] / divisor
        return first, last, length, freedoms, flexibility, k, near, drop, turn

    def _march(self, state: Any, first: int, last: int, flexibility: Any) -> list[Any]:
        """The state at the start of each piece of a segment, then just before its last break."""
        states, x, (bending, sliding) = [state], self.x, flexibility
        for i in range(first, last):
            (sag, turn, moment, shear), (load, gradient, curvature) = state, self.spread[i]
            sag, turn, moment, shear = _carry_times_120(
                sag,
                turn,
                moment,
                shear,
                load,
                gradient,
                curvature,
                bending,
                sliding,
                x[i + 1] - x[i],
            )
            moment, shear = moment / 120, shear / 120
            if i + 1 < last:
                moment, shear = moment + self.couple[i + 1], shear - self.force[i + 1]
            states.append(state := (sag / 120, turn / 120, moment, shear))
        return states

    def solved(self) -> Solved:
        """Solve, and march along each segment from the actions at its start."""
        solution = [*_eliminate(self.rows, self.right, self.arithmetic.least_share), self.zero]
        pieces, jumps, before = [], [], (self.zero,) * 4
        # The largest terms that are summed into a shear and a moment, and the largest that result.
        gross_shear = gross_moment = net_shear = net_moment = self.zero
        for first, last, length, freedoms, flexibility, k, near, drop, turn in self.segments:
            a, b, c, d = map(solution.__getitem__, freedoms)
            force = (k[0] * a + k[1] * b + k[2] * (c - drop) + k[3] * (d - turn)) / k[16]
            couple = (k[4] * a + k[5] * b + k[6] * (c - drop) + k[7] * (d - turn)) / k[16]
            moved, turned = abs(a) + abs(c) + abs(drop), abs(b) + abs(d) + abs(turn)
            gross = (k[0] * moved + k[1] * turned) / k[16]
            gross_shear = max(gross_shear, gross)
            gross_moment = max(gross_moment, gross * length, k[5] * turned / k[16])
            jumps.append((-force - before[3], couple - before[2]))
            *states, before = self._march((a + near, b, couple, -force), first, last, flexibility)
            for i, state in enumerate(states, first):
                pieces.append([*state, *self.spread[i], *flexibility])
                shear, width = abs(state[3]), self.x[i + 1] - self.x[i]
                net_shear = max(net_shear, shear, abs(before[3]))
                net_moment = max(net_moment, abs(state[2]), shear * width, abs(before[2]))
        jumps.append((-before[3], -before[2]))
        least = self.arithmetic.least_share
        enough = net_shear >= least * gross_shear and net_moment >= least * gross_moment
        if self.arithmetic is _FLOATS and not enough:
            raise _DigitsLost
        sizes = max(gross_shear, net_shear), max(gross_moment, net_moment)
        return self._rounded(pieces, jumps, solution, *(self.arithmetic.noise * s for s in sizes))

    def _rounded(
        self, pieces: list[Any], jumps: list[Any], solution: list[Any], shear: Any, moment: Any
    ) -> Solved:
        """Plain floats, with zero for any shear or moment below the given round-off."""
        forces, couples = {}, {}
        for at, place, (rise, step) in zip(self.nodes, self.places, jumps, strict=True):
            force, couple = rise + self.force[place], step - self.couple[place]
            forces[at] = float(force) if abs(force) > shear else 0.0
            couples[at] = float(couple) if abs(couple) > moment else 0.0
        # A soft spring's force would be lost in the difference of the shears beside it.
        moved = [max(abs(piece[way]) for piece in pieces) for way in (0, 1) if self.springs]
        for way, at, freedom, stiffness in self.springs:
            if abs(solution[freedom]) > self.arithmetic.noise * moved[way]:
                action = float(stiffness * solution[freedom])
                (forces, couples)[way][at] = (action, -action)[way]
        for piece in pieces:
            if abs(piece[2]) <= moment:
                piece[2] = 0.0
            if abs(piece[3]) <= shear:
                piece[3] = 0.0
        if self.arithmetic is not _FLOATS:
            pieces = [list(map(float, piece)) for piece in pieces]
        return Solved(self.breaks, pieces, forces, couples)


def _eliminate(rows: list[dict[int, Any]], right: list[Any], least_share: Any) -> list[Any]:
    """Solve a symmetric, positive definite system in place. It needs no pivoting."""
    diagonal = [row[i] for i, row in enumerate(rows)]
    for i, row in enumerate(rows):
        pivot = row.pop(i)
        if not pivot > least_share * diagonal[i]:
            raise _DigitsLost
        for j, above in row.items():
            factor, other = above / pivot, rows[j]
            right[j] -= factor * right[i]
            for k, entry in row.items():
                if k >= j:
                    other[k] = other.get(k, 0) - factor * entry
        diagonal[i] = pivot
    for i in reversed(range(len(rows))):
        for j, entry in rows[i].items():
            right[i] -= entry * right[j]
        right[i] /= diagonal[i]
    return right
