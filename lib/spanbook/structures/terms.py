"""The four elementary actions from which every load is made."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.errors import InputError


class Terms(NamedTuple):
    """Actions on a straight member, in SI units.

    `forces` and `couples` are (position, size). `ramps` are (start, end, intensity at the start,
    intensity at the end). `curvatures` are (start, end, curvature).
    """

    forces: Sequence[tuple[Any, Any]] = ()
    couples: Sequence[tuple[Any, Any]] = ()
    ramps: Sequence[tuple[Any, Any, Any, Any]] = ()
    curvatures: Sequence[tuple[Any, Any, Any]] = ()

    @staticmethod
    def joined(parts: Iterable["Terms"]) -> "Terms":
        """All the terms of the parts."""
        lists: tuple[list[Any], ...] = ([], [], [], [])
        forces, couples, ramps, curvatures = lists
        for part in parts:
            forces += part.forces
            couples += part.couples
            ramps += part.ramps
            curvatures += part.curvatures
        return Terms(*lists)

    def places(self) -> set[float]:
        """Every position at which a term acts, starts or ends."""
        found = {at for at, _ in (*self.forces, *self.couples)}
        for stretch in (*self.ramps, *self.curvatures):
            found.update(stretch[:2])
        return found

    def resultant(self) -> tuple[Any, Any]:
        """The total force, and its clockwise moment about x = 0."""
        force = sum(size for _, size in self.forces)
        moment = sum(at * size for at, size in self.forces) + sum(size for _, size in self.couples)
        for ramp in self.ramps:
            for at, size in _two_forces(*ramp):
                force, moment = force + size, moment + at * size
        return force, moment

    def within(self, left: float, right: float) -> "Terms":
        """The part between two positions. A point on `left` is left out, unless that is x = 0."""

        def points(terms: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
            return [term for term in terms if left < term[0] <= right or term[0] == left == 0]

        ramps = []
        for start, end, first, last in self.ramps:
            if (low := max(start, left)) < (high := min(end, right)):
                gradient = (last - first) / (end - start)
                ramps.append(
                    (low, high, first + gradient * (low - start), last - gradient * (end - high))
                )
        bent = [(max(start, left), min(end, right), size) for start, end, size in self.curvatures]
        bent = [term for term in bent if term[0] < term[1]]
        return Terms(points(self.forces), points(self.couples), ramps, bent)

    def shares(self, nodes: NDArray[np.float64]) -> NDArray[np.float64]:
        """The force on each of the sorted `nodes`, which run along the last axis.

        Whatever lies between two nodes goes to them by the lever rule, and whatever lies beyond
        the first or the last goes wholly to that node. A couple becomes a pair of forces.
        """
        if self.curvatures:
            raise InputError("an imposed curvature bends a beam, and cannot be shared among nodes")
        # Two further bays, of no end, catch what lies beyond the outer nodes.
        far = np.full((*nodes.shape[:-1], 1), np.inf)
        left, right = np.concatenate([-far, nodes], -1), np.concatenate([nodes, far], -1)
        force, moment = np.zeros(left.shape), np.zeros(left.shape)
        pivot = np.concatenate([nodes[..., :1], nodes], -1)
        for at, size in (map(_column, term) for term in self.forces):
            part = size * ((left < at) & (at <= right))
            force, moment = force + part, moment + part * (at - pivot)
        for start, end, first, last in (map(_column, term) for term in self.ramps):
            low, high = np.clip(left, start, end), np.clip(right, start, end)
            ends = (first + (last - first) * (x - start) / (end - start) for x in (low, high))
            for at, part in _two_forces(low, high, *ends):
                force, moment = force + part, moment + part * (at - pivot)
        for at, size in (map(_column, term) for term in self.couples):
            inside = np.clip(at, np.nextafter(nodes[..., :1], np.inf), nodes[..., -1:])
            moment = moment + size * ((left < inside) & (inside <= right))
        if self.couples and nodes.shape[-1] < 2:
            raise InputError("a couple needs two nodes to carry it")
        passed_right = moment / (right - left) if nodes.shape[-1] > 1 else 0 * moment
        passed_right[..., 0] = force[..., 0]
        return passed_right[..., :-1] + (force - passed_right)[..., 1:]


def _column(value: Any) -> NDArray[np.float64]:
    return np.asarray(value, dtype=float)[..., None]


def _two_forces(start: Any, end: Any, first: Any, last: Any) -> list[tuple[Any, Any]]:
    """A ramp is two triangles, and each acts at a third of the way from its tall side."""
    width = end - start
    return [(start + width / 3, first * width / 2), (end - width / 3, last * width / 2)]
