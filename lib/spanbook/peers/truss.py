"""Trusses in PyNite, a 3D frame program: plane, triangular and box, and a stayed boom.

The nodes and bars are laid out here afresh, so that a slip in the library's layout would show.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import dist, pi

import numpy as np
from numpy.typing import NDArray
from Pynite import FEModel3D
from scipy.constants import g

from spanbook.structures.loads import terms_of
from spanbook.structures.truss import Truss

Point = tuple[float, float, float]
_COMBINATION = "Combo 1"


@dataclass(frozen=True)
class Solution:
    """The bottom nodes' deflections, and the tension in the bar between each pair of points."""

    deflections: NDArray[np.float64]
    forces: dict[tuple[Point, Point], float]
    top_deflections: Sequence[float] = ()
    reactions: Sequence[float] = ()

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
        self.model.add_material("steel", truss.E, truss.E / 2.6, 0.3, truss.density or 0)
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
        if start == end or (start, end) in self.bars:
            return  # The chords meet here, or this bar is already a chord.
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
        top = [(float(x), _depth(truss, x), z_top) for x in stations]
        simple = truss.support == "simple"
        if truss.end_posts == "sloping" and truss.web != "warren":
            top = [bottom[0] if simple else top[0], *top[1:-1], bottom[-1]]
        diagonals = []
        for k in range(n):
            if truss.web == "warren":
                diagonals += [(bottom[k], top[k]), (top[k], bottom[k + 1])]
            else:
                falling, rising = (top[k], bottom[k + 1]), (bottom[k], top[k + 1])
                down, up = (falling, rising) if not simple or 2 * k < n else (rising, falling)
                diagonals += {"pratt": [down], "howe": [up], "cross": [down, up]}[truss.web]
        if truss.area_vertical is not None:
            for ends in zip(bottom, top, strict=True):
                self.bar(*ends, float(truss.area_vertical))
        elif not simple:
            top.insert(0, (0.0, _depth(truss, 0.0), z_top))
        for chord, area in ((bottom, truss.area_bottom), (top, truss.area_top)):
            for ends in pairwise(chord):
                self.bar(*ends, float(area))
        for ends in diagonals:
            self.bar(*ends, float(truss.area_diagonal))
        return bottom, top

    def carry(self, chord: list[Point], name: str) -> None:
        """Put a chord's loads on its bars, and leave it to PyNite to pass them to the nodes."""
        truss = self.truss
        terms = terms_of([load for load in truss.loads if load.chord == name], truss.span)
        forces = list(terms.forces)
        if name == "bottom" and truss.force is not None:
            forces.append((truss.span / (2 if truss.support == "simple" else 1), truss.force))
        for start, end in pairwise(chord):
            bar, left, right = self.bars[start, end], start[0], end[0]
            secant = dist(start, end) / (right - left)
            # PyNite drops a load that overshoots its bar by round-off.
            most = self.model.members[bar].L()
            for at, size in forces:
                if left < at <= right or at == left == 0:
                    self.model.add_member_pt_load(bar, "FY", -size, min((at - left) * secant, most))
            for first, last, *intensities in terms.ramps:
                if (low := max(first, left)) < (high := min(last, right)):
                    sizes = -np.interp([low, high], [first, last], intensities) / secant
                    places = np.minimum((np.array([low, high]) - left) * secant, most)
                    self.model.add_member_dist_load(bar, "FY", *sizes, *places)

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
        # The end force from the ends' movement alone, which is the mean along a loaded bar. It
        # pushes along the bar, so it is positive in compression.
        forces = {
            ends: -(members[name].f(_COMBINATION) - members[name].fer(_COMBINATION))[0, 0]
            for ends, name in self.bars.items()
        }
        return Solution(np.mean(sag, axis=0), forces)


def _depth(truss: Truss, x: float) -> float:
    depth = float(truss.depth)
    end = depth if truss.end_depth is None else float(truss.end_depth)
    depths = [end, depth, end] if truss.support == "simple" else [depth, end]
    if truss.profile is not None:
        depths = [share * depth for share in truss.profile]
    return float(np.interp(x, np.linspace(0, truss.span, len(depths)), depths))


def _one_force(truss: Truss) -> list[float]:
    loads = [0.0] * (truss.panels + 1)
    loads[-1 if truss.support == "cantilever" else truss.panels // 2] = float(truss.force or 0)
    return loads


def plane(truss: Truss, loads: Sequence[float] | None = None, *, rigid: bool = False) -> Solution:
    """The truss under its force or under `loads`; with `rigid`, as welded tubes."""
    frame = _Frame(truss, flat=True, rigid=rigid)
    bottom, top = frame.face(0.0, 0.0)
    frame.support(bottom, top)
    return frame.solve([bottom], _one_force(truss) if loads is None else loads)


def loaded(truss: Truss) -> Solution:
    """The truss under its force, its loads and, if it has a `density`, its own weight."""
    frame = _Frame(truss, flat=True)
    bottom, top = frame.face(0.0, 0.0)
    frame.support(bottom, top)
    if truss.web == "warren":
        top = [*bottom[: truss.support == "simple"], *top, bottom[-1]]
    frame.carry(bottom, "bottom")
    frame.carry(top, "top")
    if truss.own_weight:
        frame.model.add_member_self_weight("FY", -g)
    solution = frame.solve([bottom], [0.0] * len(bottom))
    nodes = {point: frame.model.nodes[name] for point, name in frame.nodes.items()}
    reactions = [
        sum(node.RxnFY[_COMBINATION] for point, node in nodes.items() if point[0] == end[0])
        for end in (bottom[0], bottom[-1])
    ]
    sags = [-nodes[point].DY[_COMBINATION] for point in top]
    return replace(solution, top_deflections=sags, reactions=reactions)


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
    return frame.solve(bottoms, [0.0] * truss.panels + [float(truss.force or 0)])
