"""The same beam in PyNite and in SymPy's Beam."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from spanbook.structures.beam import Beam
from spanbook.structures.loads import Couple, Distributed, Force


class Answer(NamedTuple):
    """A peer's reactions, and its deflections and moments where asked, in the book's signs."""

    reactions: NDArray[np.float64]
    deflection: NDArray[np.float64]
    moment: NDArray[np.float64]


def pynite(beam: Beam, at: Sequence[float] = ()) -> Answer:
    """Solve with PyNite, with one member between neighbouring supports and hinges."""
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

    nodes = sorted({0.0, beam.length, *beam.reactions_at, *beam.hinges})
    springs = {spring.at: spring.stiffness for spring in beam.springs}
    rigid = set(beam.reactions_at) - set(springs)
    ends = {0.0: beam.ends[0], beam.length: beam.ends[1]}
    model = FEModel3D()
    model.add_material("material", beam.E, beam.E, 0.0, 0.0)
    model.add_section("section", 1.0, beam.I, beam.I, beam.I)
    for i, x in enumerate(nodes):
        model.add_node(str(i), x, 0, 0)
        model.def_support(str(i), True, x in rigid, True, True, True, ends.get(x) == "fixed")
        if x in springs:
            model.def_support_spring(str(i), "DY", springs[x])
    for i, left in enumerate(nodes[:-1]):
        model.add_member(str(i), str(i), str(i + 1), "material", "section")
        model.def_releases(str(i), Rzi=left in beam.hinges)
    for load in beam.loads:
        if isinstance(load, Distributed):
            _spread(model, nodes, load)
            continue
        way, size = ("Fy", -load.force) if isinstance(load, Force) else ("Mz", -load.couple)
        if load.at in nodes:
            model.add_node_load(str(nodes.index(load.at)), way.upper(), size)
        else:
            i = bisect_right(nodes, load.at) - 1
            model.add_member_pt_load(str(i), way, size, load.at - nodes[i])
    return model, nodes


def _spread(model: Any, nodes: Sequence[float], load: Any) -> None:
    for i, (left, right) in enumerate(pairwise(nodes)):
        start, end = max(left, load.start), min(right, load.end)
        if start < end:
            ramp = np.interp(
                [start, end], [load.start, load.end], [load.intensity, load.intensity_end]
            )
            model.add_member_dist_load(str(i), "Fy", *-ramp, start - left, end - left)


def sympy_beam(beam: Beam, at: Sequence[float] = ()) -> Answer:
    """Solve with SymPy's Beam in exact fractions. Supports must be rigid."""
    from sympy.physics.continuum_mechanics.beam import Beam as SymbolicBeam

    if beam.springs:
        raise ValueError("SymPy's Beam has no elastic supports")
    exact = sp.Rational
    # With no springs EI only scales the deflection, and whole numbers keep SymPy quick.
    model = SymbolicBeam(exact(beam.length), 1, 1)
    forces = sp.symbols(f"R:{len(beam.reactions_at)}")
    unknowns = list(forces)
    for force, x in zip(forces, beam.reactions_at, strict=True):
        model.apply_load(force, exact(x), -1)
        model.bc_deflection.append((exact(x), 0))
    for end, x in zip(beam.ends, (0, beam.length), strict=True):
        if end == "fixed":
            unknowns.append(sp.Dummy("C"))
            model.apply_load(unknowns[-1], exact(x), -2)
            model.bc_slope.append((exact(x), 0))
    for x in beam.hinges:
        model.apply_rotation_hinge(exact(x))
    load: Any
    for load in beam.loads:
        if isinstance(load, Force):
            model.apply_load(-exact(load.force), exact(load.at), -1)
        elif isinstance(load, Couple):
            model.apply_load(exact(load.couple), exact(load.at), -2)
        else:
            start, end = exact(load.start), exact(load.end)
            first, last = exact(load.intensity), exact(load.intensity_end)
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
