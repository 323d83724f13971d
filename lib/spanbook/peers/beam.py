"""The same beam in PyNite and in SymPy's Beam."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from spanbook.structures.beam import Beam
from spanbook.structures.loads import terms_of


class Answer(NamedTuple):
    """A peer's reactions, and its deflections and moments where asked, in the book's signs."""

    reactions: NDArray[np.float64]
    deflection: NDArray[np.float64]
    moment: NDArray[np.float64]


def pynite(beam: Beam, at: Sequence[float] = ()) -> Answer:
    """Solve with PyNite, with one member between neighbouring nodes."""
    model, nodes = _model(beam)
    model.analyze_linear(check_stability=False, sparse=False)
    reactions = [model.nodes[str(nodes.index(x))].RxnFY["Combo 1"] for x in beam.reactions_at]
    members = [bisect_right(nodes[1:-1], x) for x in at]
    local = [(model.members[str(i)], x - nodes[i]) for i, x in zip(members, at, strict=True)]
    return Answer(
        np.array(reactions),
        -np.array([member.deflection("dy", x) for member, x in local]),
        -np.array([member.moment("Mz", x) for member, x in local]),
    )


def _model(beam: Beam) -> tuple[Any, list[float]]:
    """The unsolved PyNite model, and the positions of its nodes."""
    from Pynite import FEModel3D  # It takes seconds to import, and SymPy's peer needs none of it.

    terms = terms_of([*beam.loads, *beam.weight], beam.length)
    if beam.G or terms.curvatures:
        raise ValueError("PyNite's members have no shear strain and no imposed curvature")
    nodes, rigid, locked = beam.nodes, set(beam.rigid_at), set(beam.locked_at)
    model = FEModel3D()
    for i, x in enumerate(nodes):
        model.add_node(str(i), x, 0, 0)
        model.def_support(str(i), True, x in rigid, True, True, True, x in locked)
        if sunk := sum(each.by for each in beam.settlements if each.at == x):
            model.def_node_disp(str(i), "DY", -sunk)
    for spring in beam.springs:
        for way, stiffness in (("DY", spring.stiffness), ("RZ", spring.rotational_stiffness)):
            if stiffness:
                model.def_support_spring(str(nodes.index(spring.at)), way, stiffness)
    for i, own in enumerate(beam.properties(nodes[:-1])):
        model.add_material(str(i), own.E, own.E, 0.0, 0.0)
        model.add_section(str(i), 1.0, own.I, own.I, own.I)
        model.add_member(str(i), str(i), str(i + 1), str(i), str(i))
        model.def_releases(str(i), Rzi=nodes[i] in beam.hinges)
    for ramp in terms.ramps:
        _spread(model, nodes, *ramp)
    for way, points in (("Fy", terms.forces), ("Mz", terms.couples)):
        for at, size in points:
            if at in nodes:
                model.add_node_load(str(nodes.index(at)), way.upper(), -size)
            else:
                i = bisect_right(nodes, at) - 1
                model.add_member_pt_load(str(i), way, -size, at - nodes[i])
    return model, nodes


def _spread(model: Any, nodes: Sequence[float], start: float, end: float, *sizes: float) -> None:
    for i, (left, right) in enumerate(pairwise(nodes)):
        low, high = max(left, start), min(right, end)
        if low < high:
            ramp = np.interp([low, high], [start, end], sizes)
            model.add_member_dist_load(str(i), "Fy", *-ramp, low - left, high - left)


def sympy_beam(beam: Beam, at: Sequence[float] = ()) -> Answer:
    """Solve with SymPy's Beam in exact fractions. Supports must be rigid."""
    from sympy.physics.continuum_mechanics.beam import Beam as SymbolicBeam

    terms = terms_of([*beam.loads, *beam.weight], beam.length)
    if beam.springs or beam.segments or beam.settlements or beam.G or terms.curvatures:
        raise ValueError("SymPy's Beam takes only a uniform, slender beam on rigid supports")
    exact = sp.Rational
    # With no springs EI only scales the deflection, and whole numbers keep SymPy quick.
    model = SymbolicBeam(exact(beam.length), 1, 1)
    forces = sp.symbols(f"R:{len(beam.reactions_at)}")
    unknowns = list(forces)
    for force, x in zip(forces, beam.reactions_at, strict=True):
        model.apply_load(force, exact(x), -1)
        model.bc_deflection.append((exact(x), 0))
    for x in beam.locked_at:
        unknowns.append(sp.Dummy("C"))
        model.apply_load(unknowns[-1], exact(x), -2)
        model.bc_slope.append((exact(x), 0))
    for x in beam.hinges:
        model.apply_rotation_hinge(exact(x))
    for x, force in terms.forces:
        model.apply_load(-exact(force), exact(x), -1)
    for x, couple in terms.couples:
        model.apply_load(exact(couple), exact(x), -2)
    for start, end, first, last in (map(exact, ramp) for ramp in terms.ramps):
        for x, value, sign in ((start, first, -1), (end, last, 1)):
            model.apply_load(sign * value, x, 0)
            model.apply_load(sign * (last - first) / (end - start), x, 1)
    model.solve_for_reaction_loads(*unknowns)
    sag, moment = (
        np.array([float(field.subs(model.variable, exact(x))) for x in at])
        for field in (model.deflection(), model.bending_moment())
    )
    reactions = np.array([float(model.reaction_loads[force]) for force in forces])
    return Answer(reactions, -sag / (beam.E * beam.I), -moment)
