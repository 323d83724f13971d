"""A beam with a hinge-rod chain as a plane frame in PyNite."""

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
    """PyNite's results, in the book's signs. The fields take positions along the beam."""

    model: FEModel3D
    chain: Chain

    @property
    def rod_forces(self) -> NDArray[np.float64]:
        """The tension in every rod."""
        return np.array([self._tension(f"rod {k}") for k in range(self.chain.panels)])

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
        ends = (self.model.nodes[f"B{k}"] for k in (0, self.chain.panels))
        return np.array([node.RxnFY[_COMBINATION] for node in ends])

    def moment(self, x: Any) -> NDArray[np.float64]:
        """The sagging moment."""
        return -self._along("moment", "Mz", x)

    def shear(self, x: Any) -> NDArray[np.float64]:
        """The shear force."""
        return self._along("shear", "Fy", x)

    def deflection(self, x: Any) -> NDArray[np.float64]:
        """The downward deflection."""
        return -self._along("deflection", "dy", x)

    def _tension(self, member: str) -> float:
        return -float(self.model.members[member].axial(0))

    def _along(self, quantity: str, direction: str, x: Any) -> NDArray[np.float64]:
        places = (_place(self.model, self.chain, at) for at in np.ravel(x))
        values = [getattr(member, quantity)(direction, offset) for member, offset in places]
        return np.reshape(values, np.shape(x))


def solve(chain: Chain, *, second_order: bool = False) -> Frame:
    """Analyse a single design. Only the nodes' coordinates are taken from the book's solver."""
    if chain.shape:
        raise InputError("PyNite takes a single design, not an array of them")
    model = _frame(chain)
    for load in loads.checked(chain.loads, float(chain.layout.span)):
        _add_load(model, chain, load)
    if second_order:
        model.analyze_PDelta(check_stability=False, sparse=False)
    else:
        model.analyze_linear(check_stability=False, sparse=False)
    return Frame(model, chain)


def _frame(chain: Any) -> FEModel3D:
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
        if joint != f"B{k}":
            model.add_node(joint, x[k], heights[k], 0.0)
            model.def_support(joint, end, end, True, True, True, True)
    for k in range(last):
        member(f"beam {k}", f"B{k}", f"B{k + 1}", chain.E_beam, chain.area_beam, False)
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


def _add_load(model: FEModel3D, chain: Chain, load: Any) -> None:
    nodes = chain.layout.positions
    if isinstance(load, loads.Distributed):
        extent: Any = [load.start, load.end]
        intensities: Any = [load.intensity, load.intensity_end]
        for k in range(chain.panels):
            ends = np.clip(extent, nodes[k], nodes[k + 1])
            if ends[1] > ends[0]:
                values = -np.interp(ends, extent, intensities)
                model.add_member_dist_load(f"beam {k}", "Fy", *values, *(ends - nodes[k]))
        return
    direction, size = ("FY", -load.force) if isinstance(load, loads.Force) else ("MZ", -load.couple)
    if (hit := np.flatnonzero(np.isclose(nodes, load.at, rtol=1e-12, atol=0))).size:
        model.add_node_load(f"B{hit[0]}", direction, size)
    else:
        member, offset = _place(model, chain, load.at)
        model.add_member_pt_load(member.name, direction.capitalize(), size, offset)
