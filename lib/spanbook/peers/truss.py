"""Trusses in PyNite, a 3D frame program: plane, triangular and box, and a stayed boom.

The nodes and bars are laid out here afresh, so that a slip in the library's layout would show.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import pi

import numpy as np
from numpy.typing import NDArray
from Pynite import FEModel3D

from spanbook.structures.truss import Truss

Point = tuple[float, float, float]
_COMBINATION = "Combo 1"


@dataclass(frozen=True)
class Solution:
    """The bottom nodes' deflections, and the tension in the bar between each pair of points."""

    deflections: NDArray[np.float64]
    forces: dict[tuple[Point, Point], float]

    def force(self, start: Sequence[float], end: Sequence[float]) -> float:
        """The tension in the bar of a plane truss that joins two points (x, y)."""
        ends = np.array(list(self.forces))[..., :2]
        miss = np.minimum(*(abs(ends - way).sum((1, 2)) for way in ([start, end], [end, start])))
        if miss.min() > 1e-9 * abs(ends).max():
            raise LookupError(f"no bar joins {start} and {end}")
        return list(self.forces.values())[miss.argmin()]


class _Frame:
    """Bars between points, with x along the span and y up."""

    def __init__(self, truss: Truss, *, flat: bool = False, rigid: bool = False) -> None:
        self.truss, self.flat, self.rigid = truss, flat, rigid
        self.model = FEModel3D()
        self.model.add_material("steel", truss.E, truss.E / 2.6, 0.3, 0)
        self.nodes: dict[Point, str] = {}
        self.bars: dict[tuple[Point, Point], str] = {}

    def node(self, point: Point) -> str:
        if point not in self.nodes:
            self.nodes[point] = self.model.add_node(f"node {len(self.nodes)}", *point)
            self.hold(point, "")
        return self.nodes[point]

    def hold(self, point: Point, directions: str) -> None:
        held = ("x" in directions, "y" in directions, "z" in directions or self.flat)
        self.model.def_support(self.node(point), *held, True, True, not self.rigid)

    def bar(self, start: Point, end: Point, area: float) -> None:
        if (start, end) in self.bars:
            return  # Two faces share this chord.
        name = self.bars[start, end] = f"bar {len(self.bars)}"
        # A round tube whose wall is a twentieth of its diameter. Torsion is no part of a truss.
        I = 20 * area**2 / (8 * pi)
        self.model.add_section(name, area, I, I, 1e-20 * I)
        self.model.add_member(name, self.node(start), self.node(end), "steel", name)
        if not self.rigid:
            self.model.def_releases(name, Ryi=True, Rzi=True, Ryj=True, Rzj=True)

    def face(self, z_bottom: float, z_top: float) -> tuple[list[Point], list[Point]]:
        """Add one plane truss, and return its bottom and top nodes."""
        truss, n = self.truss, self.truss.panels
        stations = np.linspace(0, truss.span, n + 1)
        bottom = [(float(x), 0.0, z_bottom) for x in stations]
        if truss.web == "warren":
            stations = (stations[1:] + stations[:-1]) / 2
        top = [(float(x), float(truss.depth), z_top) for x in stations]
        for k in range(n):
            if truss.web == "warren":
                diagonals = [(bottom[k], top[k]), (top[k], bottom[k + 1])]
            else:
                falling, rising = (top[k], bottom[k + 1]), (bottom[k], top[k + 1])
                load_is_right = truss.support == "cantilever" or 2 * k < n
                down, up = (falling, rising) if load_is_right else (rising, falling)
                diagonals = {"pratt": [down], "howe": [up], "cross": [down, up]}[truss.web]
            for ends in diagonals:
                self.bar(*ends, float(truss.area_diagonal))
        if truss.area_vertical is not None:
            for ends in zip(bottom, top, strict=True):
                self.bar(*ends, float(truss.area_vertical))
        elif truss.support == "cantilever":
            top.insert(0, (0.0, float(truss.depth), z_top))
        for chord, area in ((bottom, truss.area_bottom), (top, truss.area_top)):
            for ends in pairwise(chord):
                self.bar(*ends, float(area))
        return bottom, top

    def lace(self, near: list[Point], far: list[Point], *, crossed: bool = False) -> None:
        """Join two chords by struts, and by diagonals in a zigzag or crossed."""
        area = float(self.truss.area_diagonal)
        for ends in zip(near, far, strict=True):
            self.bar(*ends, area)
        for k in range(len(near) - 1):
            both = [(near[k], far[k + 1]), (far[k], near[k + 1])]
            for ends in both if crossed else [both[k % 2]]:
                self.bar(*ends, area)

    def support(self, bottom: list[Point], top: list[Point]) -> None:
        self.hold(bottom[0], "xyz")
        if self.truss.support == "simple":
            self.hold(bottom[-1], "yz")
        else:
            self.hold(top[0], "xyz")

    def solve(self, chords: list[list[Point]], loads: Sequence[float]) -> Solution:
        """Share the loads between the bottom chords, and average their deflections."""
        for chord in chords:
            for point, load in zip(chord, loads, strict=True):
                self.model.add_node_load(self.nodes[point], "FY", -load / len(chords))
        self.model.analyze_linear(check_stability=False)
        nodes, members = self.model.nodes, self.model.members
        sag = [[-nodes[self.nodes[point]].DY[_COMBINATION] for point in chord] for chord in chords]
        # The first end force pushes along the bar, so it is positive in compression.
        forces = {ends: -members[name].f(_COMBINATION)[0, 0] for ends, name in self.bars.items()}
        return Solution(np.mean(sag, axis=0), forces)


def _one_force(truss: Truss) -> list[float]:
    loads = [0.0] * (truss.panels + 1)
    loads[-1 if truss.support == "cantilever" else truss.panels // 2] = float(truss.force)
    return loads


def plane(truss: Truss, loads: Sequence[float] | None = None, *, rigid: bool = False) -> Solution:
    """The truss under its force or under `loads`; with `rigid`, as welded tubes."""
    frame = _Frame(truss, flat=True, rigid=rigid)
    bottom, top = frame.face(0.0, 0.0)
    frame.support(bottom, top)
    return frame.solve([bottom], _one_force(truss) if loads is None else loads)


def triangular(truss: Truss, width: float) -> Solution:
    """Two top chords `width` apart, over one bottom chord. Each area is that of one bar."""
    frame = _Frame(truss)
    (bottom, near), (_, far) = frame.face(0.0, -width / 2), frame.face(0.0, width / 2)
    frame.lace(near, far)
    for top in (near, far):
        frame.support(bottom, top)
    if truss.support == "simple":
        frame.hold(near[0], "z")  # Or it would roll about its bottom chord.
    return frame.solve([bottom], _one_force(truss))


def _box(frame: _Frame, width: float, crossed: bool) -> tuple[list[list[Point]], list[list[Point]]]:
    bottoms, tops = map(list, zip(frame.face(0.0, 0.0), frame.face(width, width), strict=True))
    frame.lace(*bottoms, crossed=crossed)
    frame.lace(*tops, crossed=crossed)
    if frame.truss.support == "simple":
        # One braced end keeps the section square.
        frame.bar(bottoms[0][0], tops[1][0], float(frame.truss.area_diagonal))
    return bottoms, tops


def box(truss: Truss, width: float, *, crossed: bool = False) -> Solution:
    """Two such trusses `width` apart and laced together, sharing the force."""
    frame = _Frame(truss)
    bottoms, tops = _box(frame, width, crossed)
    for bottom, top in zip(bottoms, tops, strict=True):
        frame.support(bottom, top)
    if truss.support == "simple":
        # Bearings that slide, so that the supports do not restrain the lacing.
        frame.hold(bottoms[1][0], "y")
        frame.hold(bottoms[1][-1], "y")
    return frame.solve(bottoms, _one_force(truss))


def stayed_boom(
    truss: Truss, width: float, *, stay_node: int, mast: float, area_stay: float
) -> Solution:
    """A box hinged at x = 0, with the force at its tip and a stay on each side.

    The stays run from a height `mast` above the hinge to the bottom node `stay_node`. The truss
    is given as `simple`, since its top chords do not reach the pillar.
    """
    frame = _Frame(truss)
    bottoms, _ = _box(frame, width, crossed=False)
    for chord in bottoms:
        head = (0.0, mast, chord[0][2])
        frame.bar(head, chord[stay_node], area_stay)
        frame.hold(head, "xyz")
        frame.hold(chord[0], "xyz")
    return frame.solve(bottoms, [0.0] * truss.panels + [float(truss.force)])
