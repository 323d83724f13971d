"""A beam with a hinge-rod chain as a plane frame in PyNite."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from Pynite import FEModel3D

from spanbook.errors import InputError
from spanbook.structures import loads
from spanbook.structures.chain import Chain

_COMBINATION = "Combo 1"


@dataclass(frozen=True)
class Frame:
    """PyNite's results, in the book's signs. The fields take positions along the beam.

    `model` is the finished structure. The results of the `earlier` stages are added to its own.
    """

    model: FEModel3D
    chain: Chain
    earlier: tuple[FEModel3D, ...] = ()

    @property
    def rod_forces(self) -> NDArray[np.float64]:
        """The tension in every rod."""
        forces = np.array([self._tension(f"rod {k}") for k in range(self.chain.panels)])
        forces[0] += np.hypot(*_jack(self.chain)) * np.sign(_jack(self.chain)[0])
        return forces

    @property
    def post_forces(self) -> NDArray[np.float64]:
        """The tension in every post."""
        return np.array([self._tension(f"post {k}") for k in range(1, self.chain.panels)])

    @property
    def horizontal_forces(self) -> NDArray[np.float64]:
        """The horizontal component of every rod's tension."""
        rods = [self.model.members[f"rod {k}"] for k in range(self.chain.panels)]
        return self.rod_forces * [(rod.j_node.X - rod.i_node.X) / rod.L() for rod in rods]

    @property
    def thrust(self) -> float:
        """The thrust, which pulls a suspension chain and compresses an arch."""
        return float(self.horizontal_forces[0]) * (1 if self.chain.type == "suspension" else -1)

    @property
    def axial_force(self) -> float:
        """The tension in the beam."""
        return self._tension("beam 0")

    @property
    def reactions(self) -> NDArray[np.float64]:
        """The upward forces of the beam's two supports."""
        return self._reactions("B")

    @property
    def anchor_reactions(self) -> NDArray[np.float64]:
        """The upward forces of the chain's two ground anchors."""
        return self._reactions("C")

    def moment(self, x: Any) -> NDArray[np.float64]:
        """The sagging moment."""
        chain, at = self.chain, np.asarray(x)
        bent = loads.terms_of((*chain.loads, *chain.loads_before), chain.span).curvatures
        free = sum(size * ((start <= at) & (at < end)) for start, end, size in bent)
        return -self._along("moment", "Mz", x) - np.multiply(chain.E_beam, chain.I_beam) * free

    def shear(self, x: Any) -> NDArray[np.float64]:
        """The shear force."""
        return self._along("shear", "Fy", x)

    def deflection(self, x: Any) -> NDArray[np.float64]:
        """The downward deflection."""
        return -self._along("deflection", "dy", x)

    def _reactions(self, row: str) -> NDArray[np.float64]:
        def total(name: str) -> float:
            nodes = (each.nodes[name] for each in self._stages if name in each.nodes)
            return sum(node.RxnFY[_COMBINATION] for node in nodes)

        return np.array([total(f"{row}{k}") for k in (0, self.chain.panels)], dtype=float)

    def _tension(self, name: str) -> float:
        members = (each.members[name] for each in self._stages if name in each.members)
        return -float(sum(member.axial(member.L() / 2) for member in members))

    def _along(self, quantity: str, direction: str, x: Any) -> NDArray[np.float64]:
        def total(at: float) -> float:
            places = (_place(each, self.chain, at) for each in self._stages)
            return sum(getattr(member, quantity)(direction, offset) for member, offset in places)

        return np.reshape([total(at) for at in np.ravel(x)], np.shape(x))

    @property
    def _stages(self) -> tuple[FEModel3D, ...]:
        return (*self.earlier, self.model)


def solve(chain: Chain, *, second_order: bool = False) -> Frame:
    """Analyse a single design. Only the nodes' coordinates are taken from the book's solver."""
    if chain.shape:
        raise InputError("PyNite takes a single design, not an array of them")
    model, earlier = _frame(chain), []
    _add_loads(model, chain, chain.loads)
    if chain.loads_before:
        earlier.append(_frame(chain, fitted=False))
        _add_loads(earlier[0], chain, chain.loads_before)
    if chain.own_weight:
        _add_weight((earlier or [model])[0], chain, "beam", "beam")
        _add_weight(model, chain, "rod", "chain")
        _add_weight(model, chain, "post", "post")
    if chain.prestress:
        earlier.append(_jacked(chain))
    if second_order and earlier:
        raise InputError("a second-order analysis cannot be added up from stages")
    for stage in (*earlier, model):
        analyse = stage.analyze_PDelta if second_order else stage.analyze_linear
        analyse(check_stability=False, sparse=False)
    return Frame(model, chain, tuple(earlier))


def _jack(chain: Chain) -> NDArray[np.float64]:
    """The pull of the prestressed first rod on its left end."""
    run, climb = chain.layout.positions[1], np.diff(chain.layout.heights)[0]
    return np.array([1, climb / run]) * chain.layout.sense * chain.prestress


def _jacked(chain: Chain) -> FEModel3D:
    """The structure with a jack in place of its first rod."""
    model = _frame(chain)
    rod = model.members.pop("rod 0")
    for node, pull in ((rod.i_node, _jack(chain)), (rod.j_node, -_jack(chain))):
        for direction, size in zip(("FX", "FY"), pull, strict=True):
            model.add_node_load(node.name, direction, size)
    return model


def _frame(chain: Any, *, fitted: bool = True) -> FEModel3D:
    model, last = FEModel3D(), chain.panels
    x, heights = chain.layout.positions, chain.layout.heights
    tied = chain.anchorage == "beam"
    if not heights[1:-1].all() or (tied and heights[0]):
        raise InputError("the PyNite model has no posts of zero length, pylons or backstays")
    if not tied and abs(heights[0]) < (gap := np.abs(heights[1:-1]).min() / 4):
        # PyNite would join an anchor to the end of the beam that it coincides with.
        heights = heights + 2 * gap

    def member(name: str, start: str, end: str, E: float, area: float, pinned: bool) -> None:
        model.add_material(name, E, E, 0.0, 0.0)
        model.add_section(name, area, 1.0, chain.I_beam, 1.0)
        model.add_member(name, start, end, name, name)
        model.def_releases(name, Rzi=pinned, Rzj=pinned)

    joints = [f"B{k}" if tied and k in (0, last) else f"C{k}" for k in range(last + 1)]
    for k, joint in enumerate(joints):
        end = k in (0, last)
        model.add_node(f"B{k}", x[k], 0.0, 0.0)
        model.def_support(f"B{k}", k == 0, end, True, True, True, False)
        if fitted and joint != f"B{k}":
            model.add_node(joint, x[k], heights[k], 0.0)
            model.def_support(joint, end, end, True, True, True, True)
    for k in range(last):
        member(f"beam {k}", f"B{k}", f"B{k + 1}", chain.E_beam, chain.area_beam, False)
    if not fitted:
        return model
    for k in range(last):
        member(f"rod {k}", joints[k], joints[k + 1], chain.E_chain, chain.area_chain, True)
    for k, length in enumerate(chain.layout.post_lengths, 1):
        # Where a post is not drawn to its length, the area makes up the stiffness.
        area = chain.area_post * abs(heights[k]) / length
        member(f"post {k}", f"B{k}", joints[k], chain.E_post, area, True)
    return model


def _place(model: FEModel3D, chain: Chain, at: float) -> tuple[Any, float]:
    """The member of the beam that holds a position, and the distance along it."""
    panel = np.searchsorted(chain.layout.positions[1:-1], at, "right")
    member = model.members[f"beam {panel}"]
    return member, min(at - member.i_node.X, member.L())


def _add_weight(model: FEModel3D, chain: Chain, kind: str, part: str) -> None:
    members = [member for name, member in model.members.items() if name.startswith(kind)]
    for k, member in enumerate(members):
        weight = chain.weight(part)
        if kind == "post":
            weight *= chain.layout.post_lengths[k] / member.L()
        model.add_member_dist_load(member.name, "FY", -weight, -weight)


def _add_loads(model: FEModel3D, chain: Chain, given: Sequence[loads.Load]) -> None:
    nodes, terms = chain.layout.positions, loads.terms_of(given, chain.span)
    for start, end, first, last in terms.ramps:
        for k in range(chain.panels):
            ends = np.clip([start, end], nodes[k], nodes[k + 1])
            if ends[1] > ends[0]:
                values = -np.interp(ends, [start, end], [first, last])
                model.add_member_dist_load(f"beam {k}", "Fy", *values, *(ends - nodes[k]))
    # PyNite has no thermal load. Two opposite couples bend the beam as a curvature would.
    couples, stiffness = list(terms.couples), np.multiply(chain.E_beam, chain.I_beam)
    for start, end, size in terms.curvatures:
        couples += [(start, stiffness * size), (end, -stiffness * size)]
    for direction, points in (("FY", terms.forces), ("MZ", couples)):
        for at, size in points:
            if (hit := np.flatnonzero(np.isclose(nodes, at, rtol=1e-12, atol=0))).size:
                model.add_node_load(f"B{hit[0]}", direction, -size)
            else:
                member, offset = _place(model, chain, at)
                model.add_member_pt_load(member.name, direction.capitalize(), -size, offset)
