"""The designs of the closing comparison as PyNite frames, built from their printed sizes.

Each member carries its own weight where it is, whereas the search spreads that of bars evenly.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from Pynite import FEModel3D

from spanbook.structures.roof.design import Design
from spanbook.structures.roof.girders import Chained, Girders, Grillage
from spanbook.structures.roof.parts import Girder, Tube
from spanbook.structures.roof.rules import Roof, weight
from spanbook.structures.roof.trusses import Trusses

Point = tuple[float, float, float]
_SAMPLES = 25


class Peaks(NamedTuple):
    """The deck's largest sag, any member's largest first-order stress, and the weight carried."""

    sag: float
    stress: float
    weight: float


def solve(design: Design, *, welded: bool = False, drift_across: bool = False) -> Peaks:
    """The worst of the snow's covers, with no precamber.

    `welded` makes a truss's joints rigid. `drift_across` adds a case for a grillage, with snow on
    the girders of one side only.
    """
    frame = _Frame(design.roof, drift_across)
    match structure := design.structure:
        case Girders():
            _girders(frame, structure)
        case Grillage():
            _grillage(frame, structure)
        case Chained():
            _chain(frame, structure)
        case Trusses():
            _truss(frame, structure, welded)
    peaks = frame.solve()
    copies = 1 if isinstance(structure, Grillage) else design.roof.lines
    return peaks._replace(weight=copies * peaks.weight)


class _Frame:
    """Members between points, with x along the span, y up and z across."""

    def __init__(self, roof: Roof, drift_across: bool) -> None:
        self.roof, self.model = roof, FEModel3D()
        self.model.add_material("steel", roof.E, roof.E / 2.6, 0.3, 0.0)
        self.model.add_load_combo("weight", {"weight": 1})
        # Each case of snow reaches so far along the span, and so far across.
        self.drifts = {f"snow {cover}": (cover * roof.span, roof.width) for cover in roof.covers}
        if drift_across:
            self.drifts["snow across"] = roof.span, roof.width / 2
        for case in self.drifts:
            self.model.add_load_combo(case, {"weight": 1, "deck": 1, case: 1})
        self.nodes: dict[Point, str] = {}
        self.parts: dict[str, Girder | Tube] = {}
        self.decked: list[str] = []

    def node(self, point: Point) -> str:
        if point not in self.nodes:
            self.nodes[point] = self.model.add_node(f"node {len(self.nodes)}", *point)
            self.hold(point, "z rx ry")
        return self.nodes[point]

    def hold(self, point: Point, freedoms: str) -> None:
        held = (name in freedoms.split() for name in ("x", "y", "z", "rx", "ry", "rz"))
        self.model.def_support(self.node(point), *held)

    def member(
        self, ends: tuple[Point, Point], part: Girder | Tube, *, pinned: bool, deck: bool = False
    ) -> None:
        model, roof, name = self.model, self.roof, f"member {len(self.parts)}"
        area, inertia, own = float(part.area), float(part.inertia), float(weight(part.area))
        self.parts[name] = part
        model.add_section(name, area, inertia, inertia, 1e-13 * inertia)
        model.add_member(name, *map(self.node, ends), "steel", name)
        model.def_releases(name, Rzi=pinned, Rzj=pinned)
        if deck or isinstance(part, Girder):
            model.add_member_dist_load(name, "FY", -own, -own, case="weight")
        else:
            for end in ends:
                half = own * model.members[name].L() / 2
                model.add_node_load(self.node(end), "FY", -half, "weight")
        if not deck:
            return
        self.decked.append(name)
        model.add_member_dist_load(name, "FY", *[-roof.deck * roof.spacing] * 2, case="deck")
        (start, _, z), length = ends[0], model.members[name].L()
        for case, (along, across) in self.drifts.items():
            if along > start + 1e-9 and z <= across:
                snow, reach = -roof.snow * roof.spacing, min(along - start, length)
                model.add_member_dist_load(name, "FY", snow, snow, 0.0, reach, case)

    def row(self, bays: int, y: float = 0.0, z: float = 0.0) -> list[Point]:
        return [(float(x), y, z) for x in np.linspace(0, self.roof.span, bays + 1)]

    def solve(self) -> Peaks:
        self.model.analyze_linear(check_stability=False, sparse=False)
        sag = stress = 0.0
        for name, part in self.parts.items():
            member = self.model.members[name]
            for case in self.drifts:
                moment = np.abs(member.moment_array("Mz", _SAMPLES, case)[1]).max()
                stress = max(stress, abs(member.axial(0, case)) / part.area + moment / part.modulus)
                if name in self.decked:
                    sag = max(sag, np.abs(member.deflection_array("dy", _SAMPLES, case)[1]).max())
        carried = sum(node.RxnFY["weight"] for node in self.model.nodes.values())
        return Peaks(float(sag), float(stress), float(carried))


def _simple_ends(frame: _Frame, nodes: list[Point], also: str = "") -> None:
    frame.hold(nodes[0], f"x y z rx ry {also}")
    frame.hold(nodes[-1], f"y z rx ry {also}")


def _girders(frame: _Frame, girders: Girders) -> None:
    nodes = frame.row(girders.rows + 1)
    for ends in pairwise(nodes):
        frame.member(ends, girders.girder, pinned=False, deck=True)
    _simple_ends(frame, nodes)
    for head in nodes[1:-1]:
        foot = (head[0], -frame.roof.post_height, 0.0)
        frame.member((foot, head), girders.post, pinned=True)
        frame.hold(foot, "x y z rx ry rz")


def _grillage(frame: _Frame, grillage: Grillage) -> None:
    roof = frame.roof
    rows = [frame.row(grillage.count + 1, z=k * roof.spacing) for k in range(roof.bays + 1)]
    for row in rows[1:-1]:
        for ends in pairwise(row):
            frame.member(ends, grillage.girder, pinned=False, deck=True)
        _simple_ends(frame, row)
    for first, *crossings, last in list(zip(*rows, strict=True))[1:-1]:
        for ends in pairwise([first, *crossings, last]):
            frame.member(ends, grillage.cross, pinned=False)
        for point in crossings:
            frame.hold(point, "x z ry")
        for point in (first, last):
            frame.hold(point, "x y z ry rz")


def _chain(frame: _Frame, chained: Chained) -> None:
    nodes, span = frame.row(chained.panels), frame.roof.span
    feet = [(x, -4 * float(chained.rise) * x * (span - x) / span**2, 0.0) for x, _, _ in nodes]
    for ends in pairwise(nodes):
        frame.member(ends, chained.girder, pinned=False, deck=True)
    for ends in pairwise([nodes[0], *feet[1:-1], nodes[-1]]):
        frame.member(ends, chained.rod, pinned=True)
    for foot, head in zip(feet[1:-1], nodes[1:-1], strict=True):
        frame.member((foot, head), chained.strut, pinned=True)
        frame.hold(foot, "z rx ry rz")
    _simple_ends(frame, nodes)


def _truss(frame: _Frame, truss: Trusses, welded: bool) -> None:
    bottom, top = frame.row(truss.panels), frame.row(truss.panels, float(truss.lever))

    def bar(group: str, ends: tuple[Point, Point]) -> None:
        part = truss.bar(group, (ends[0][0] + ends[1][0]) / (2 * frame.roof.span))
        frame.member(ends, part, pinned=not welded, deck=group == "top")

    for k in range(truss.panels):
        slant = (top[k], bottom[k + 1]) if 2 * k < truss.panels else (bottom[k], top[k + 1])
        bar("diagonal", slant)
        bar("top", (top[k], top[k + 1]))
        bar("bottom", (bottom[k], bottom[k + 1]))
    no_turn = "" if welded else "rz"
    for ends in zip(bottom, top, strict=True):
        bar("vertical", ends)
        for end in ends:
            frame.hold(end, f"z rx ry {no_turn}")
    _simple_ends(frame, bottom, no_turn)
