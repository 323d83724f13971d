"""A sized cage as a PyNite frame, and a deck strip with held edges by SciPy's collocation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from Pynite import FEModel3D
from scipy.integrate import solve_bvp

from spanbook.structures.cage import Design, loadpath
from spanbook.structures.cage.criteria import GRAVITY
from spanbook.structures.cage.layout import Point

_STATIONS = 201


@dataclass(frozen=True)
class Frame:
    """By group of beams, the largest moment and the largest sag below a beam's own ends.

    `lowest` is the largest sag below the walls. Each girder has a row of `girder_reactions`.
    """

    moment: dict[str, float]
    deflection: dict[str, float]
    wall_reaction: float
    lowest: float
    lowest_at: Point
    girder_reactions: NDArray[np.float64]


def pynite_cage(design: Design, sharing: str = "nearest") -> Frame:
    """Model every beam of the floor, with hinged joists, and let PyNite find the load path.

    Each cell's edge loads are found afresh and put on whichever beam lies under the edge.
    """
    layout = design.layout
    beams = [("girders", (g.x, 0.0), (g.x, layout.width)) for g in layout.girders]
    beams += [(joist.group, joist.start, joist.end) for joist in layout.joists()]
    model = _frame(design, beams)
    on_walls = _load_from_deck(model, design, beams, sharing)
    model.analyze_linear(check_stability=False)

    moments: dict[str, float] = {}
    sags: dict[str, float] = {}
    lowest, lowest_at, reactions = 0.0, (0.0, 0.0), []
    for number, (group, start, end) in enumerate(beams):
        member = model.members[f"beam {number}"]
        x, moment, w = np.hstack([_fields(part, member) for part in member.sub_members.values()])
        chord = w[0] + (w[-1] - w[0]) * x / x[-1]
        moments[group] = max(moments.get(group, 0.0), np.abs(moment).max())
        sags[group] = max(sags.get(group, 0.0), (w - chord).max())
        if w.max() > lowest:
            at = np.add(start, np.subtract(end, start) * x[w.argmax()] / x[-1])
            lowest, lowest_at = w.max(), (at[0], at[1])
        if group == "girders":
            reactions.append([end.RxnFY["Combo 1"] for end in (member.i_node, member.j_node)])
    on_walls += sum(node.RxnFY["Combo 1"] for node in model.nodes.values())
    return Frame(moments, sags, on_walls, lowest, lowest_at, np.array(reactions))


def _fields(part: FEModel3D, member: FEModel3D) -> NDArray[np.float64]:
    """Position, moment and downward deflection along the part of a beam between two nodes."""
    count = max(3, int(_STATIONS * part.L() / member.L()) | 1)
    x, moment = part.moment_array("Mz", count)
    start = member.i_node.distance(part.i_node)
    return np.array([start + x, moment, -part.deflection_array("dy", count)[1]])


def _frame(design: Design, beams: list[tuple[str, Point, Point]]) -> FEModel3D:
    layout, model = design.layout, FEModel3D()
    for group, members in design.members.items():
        E, inertia = members.criteria.E, members.section.I
        model.add_material(group, E, E / 2.6, 0.3, 0.0)
        # Open sections twist freely, but PyNite needs a little torsional stiffness.
        model.add_section(group, 1e-2, inertia, inertia, 1e-9 * inertia)
    girders = [girder.x for girder in layout.girders]

    def node(point: Point) -> str:
        x, y = point
        name = f"{round(x, 8) + 0.0},{round(y, 8) + 0.0}"
        if name not in model.nodes:
            model.add_node(name, x, 0.0, y)
            on_girder = any(abs(x - at) < 1e-8 for at in girders)
            on_wall = not on_girder or min(y, layout.width - y) < 1e-8
            # A hinged joist turns no node, so only a girder's own slope is left free.
            model.def_support(name, True, on_wall, True, not on_girder, True, True)
        return name

    for number, (group, start, end) in enumerate(beams):
        name = model.add_member(f"beam {number}", node(start), node(end), group, group)
        weight = GRAVITY * design.members[group].section.mass
        model.add_member_dist_load(name, "FY", -weight, -weight)
        if group != "girders":
            model.def_releases(name, Rzi=True, Rzj=True)
    return model


def _load_from_deck(
    model: FEModel3D, design: Design, beams: list[tuple[str, Point, Point]], sharing: str
) -> float:
    """Load the beams, and return the force on the edges that lie on a wall."""
    starts = np.array([complex(*start) for _, start, _ in beams])
    runs = np.array([complex(*end) for _, _, end in beams]) - starts
    spans, on_walls = np.abs(runs), 0.0
    for cell in design.layout.cells():
        profiles = loadpath.edge_loads(cell.corners, sharing)
        for edge, profile in zip(loadpath.edges(cell.corners), profiles, strict=True):
            fraction, load = np.array(profile).T * [[1.0], [design.deck.pressure]]
            first, last = (complex(*corner) for corner in edge)
            # The edge's ends, along (real) and across (imaginary) every beam.
            seen = (np.array([[first], [last]]) - starts) * spans / runs
            under = (abs(seen.imag) < 1e-8) & (seen.real > -1e-8) & (seen.real < spans + 1e-8)
            if not under.all(axis=0).any():
                on_walls += abs(last - first) * np.trapezoid(load, fraction)
                continue
            number = under.all(axis=0).argmax()
            name = f"beam {number}"
            at = np.interp(fraction, (0, 1), seen.real[:, number]).clip(0, model.members[name].L())
            for piece in zip(at, load, at[1:], load[1:], strict=False):
                (x1, w1), (x2, w2) = sorted([piece[:2], piece[2:]])
                if x2 - x1 > 1e-9:
                    model.add_member_dist_load(name, "FY", -w1, -w2, x1, x2)
    return float(on_walls)


def held_strip(
    span: float, thickness: float, modulus: float, load: float
) -> tuple[float, float, float]:
    """Sag, pull per width and peak stress of a long plate whose hinged edges cannot draw in.

    `modulus` is E/(1 - ν²). No shape is assumed: the pull is an unknown of the problem.
    """
    rigidity = modulus * thickness**3 / 12
    drive = load * span**4 / (rigidity * thickness)

    # With x in spans and w in thicknesses, the unknowns are w, its slope and the stretch so far.
    def rates(x: NDArray, state: NDArray, pull: NDArray) -> NDArray:
        w, slope, _ = state
        return np.array([slope, pull[0] * w - drive * x * (1 - x) / 2, slope**2 / 2])

    def ends(left: NDArray, right: NDArray, pull: NDArray) -> NDArray:
        return np.array([left[0], right[0], left[2], right[2] - pull[0] / 12])

    x = np.linspace(0, 1, 41)
    sag = min(5 * drive / 384, (drive / 230) ** (1 / 3))
    guess = [sag * np.sin(np.pi * x), sag * np.pi * np.cos(np.pi * x), 2.5 * sag**2 * x]
    solution = solve_bvp(rates, ends, x, guess, p=[30 * sag**2], tol=1e-7, max_nodes=20_000)
    if not solution.success:
        raise RuntimeError(solution.message)
    w = float(solution.sol(0.5)[0]) * thickness
    pull = float(solution.p[0]) * rigidity / span**2
    return w, pull, pull / thickness + 6 * (load * span**2 / 8 - pull * w) / thickness**2


def navier_joist_moment(span: float, pitch: float, pressure: float, poisson: float) -> float:
    """The midspan moment that the edge reactions of two hinged rectangles put on their joist."""
    m, n = 2 * np.arange(40)[:, None] + 1, 2 * np.arange(4000) + 1
    along, across = m * np.pi / span, n * np.pi / pitch
    amplitude = 16 * pressure / (np.pi**2 * m * n * (along**2 + across**2) ** 2)
    reaction = amplitude * across * (across**2 + (2 - poisson) * along**2)
    return float(2 * (reaction / along**2 * np.sin(m * np.pi / 2)).sum())


def levy_joist_moment(
    span: float, pitch: float, pressure: float, poisson: float, stiffness: float, *, hinged: bool
) -> float:
    """The midspan moment in one of a row of joists that sag with the deck, by Lévy's series.

    `stiffness` is a joist's EI over the deck's D (m). The deck is `hinged` on the joists, or runs
    on over them. Each term is Y(y) sin kx, where Y = Y₀ + A cosh ky + B ky sinh ky, for D = 1.
    """
    moment = 0.0
    for m in range(1, 400, 2):
        k = m * np.pi / span
        strip, u = 4 * pressure / (m * np.pi * k**4), k * pitch / 2
        # Y - Y₀ and three derivatives by ky at the joist, for A and for B, all over cosh u.
        t = np.tanh(u)
        y, y1, y2, y3 = np.array([[1, u * t], [t, t + u], [1, 2 + u * t], [t, 3 * t + u]])
        edge, edge_value = (y2 - poisson * y, poisson * strip) if hinged else (y1, 0.0)
        carried = stiffness * k * y - 2 * (y3 - (2 - poisson) * y1)
        weights = np.linalg.solve([edge, carried], [edge_value, -stiffness * k * strip])
        moment += stiffness * k**2 * (strip + y @ weights) * np.sin(m * np.pi / 2)
    return float(moment)
