"""The working for a truss."""

from typing import Any

import numpy as np

from spanbook.cases import dimensions as d
from spanbook.cases.working import members, statics
from spanbook.cases.working.lines import Term, Working
from spanbook.structures.truss import TrussResult


def write(w: Working, result: TrussResult) -> None:
    """Equilibrium, a chord's force by sections, the balance of work, and the utilisations."""
    truss = result.model
    members.rectangles(w, truss.sections)
    x, nodal = truss._layout.stations, truss._nodal_loads()
    nodes = [(c, at, force) for c in nodal for at, force in zip(x, nodal[c], strict=True) if force]
    if nodes:
        loads = [statics.Action(f"{c} node", at, force) for c, at, force in nodes]
        loads.sort(key=lambda action: action.at)
        ends = zip((0.0, float(truss.span)), result.reactions, strict=True)
        held = statics.supports(list(ends)[: 1 + truss._simple])
        statics.equilibrium(w, loads, held, "Equilibrium of the nodal loads", moments=truss._simple)
        _chord(w, result, [*held, *loads])
        _work(w, result, nodes)
    if truss._has_closed_form and truss.force:
        _beam_theory(w, result)
    _utilisations(w, result)


def _chord(w: Working, result: TrussResult, actions: list[statics.Action]) -> None:
    truss, bars, forces = result.model, result.model.members, result.response.forces
    chord = int(np.where(bars.groups == "bottom", np.abs(forces), -1).argmax())
    cut = 0.75 * bars.starts[chord, 0] + 0.25 * bars.ends[chord, 0]
    crossing = (bars.starts[:, 0] < cut) & (cut < bars.ends[:, 0])
    diagonals = np.flatnonzero(crossing & (bars.groups == "diagonal"))
    first, *others = (
        diagonals if len(diagonals) else np.flatnonzero(crossing & (bars.groups == "top"))
    )
    at, depth = max(bars.starts[first], bars.ends[first], key=lambda point: point[1])
    w.part(
        "The largest force in the bottom chord, by the method of sections",
        f"Cut the truss through bar {chord + 1}, and take moments about the top node at $x$ = "
        f"{w.text(at, d.LENGTH)} for the part to the {'left' if truss._simple else 'right'}.",
    )
    body = [a for a in actions if (a.at < at if truss._simple else a.at > at)]
    M, scale = statics.moment_at(w, body, at, meaning="Moment about that node, sagging positive")
    h = w.given("h", "depth of the truss at that node", depth, d.LENGTH)
    force = w.formula("truss_loads.couple_force", M, h)
    for other in others:
        N = w.given("N_d", f"force in bar {other + 1}, which is also cut", forces[other], d.FORCE)
        run = w.given("a", "length of the panel", (bars.ends - bars.starts)[other, 0], d.LENGTH)
        force -= N * run / w.given("l_d", "length of that bar", bars.lengths[other], d.LENGTH)
    found = w.result("N", "Force in the chord, tension positive", force, d.FORCE)
    w.check("the chord's force", found, forces[chord], scale / depth)


def _work(w: Working, result: TrussResult, nodes: list[tuple[str, Any, Any]]) -> None:
    truss, bars = result.model, result.model.members
    w.part(
        "Compatibility: the balance of work",
        "If the bars' changes of length fit the nodes' deflections, the work of the loads equals "
        "that of the bars' forces. Both sums are twice the stored energy.",
    )
    E = w.given("E", "Young's modulus", truss.E, d.MODULUS)
    N = w.given("N_i", "force in a bar", result.response.forces, d.FORCE)
    length = w.given("l_i", "its length", bars.lengths, d.LENGTH)
    A = w.given("A_i", "its area", bars.areas, d.AREA)
    work = d.Dimension("a work", "N·m", "kN·mm", "kip·in")
    labels = [f"bar {n} ({group})" for n, group in enumerate(bars.groups, 1)]
    stored = w.formula("chain.bar_flexibility", N, length, E * A)
    (inner,) = w.totals(labels, Term("U_N", "Work of the bars' forces", stored, work))
    F = w.given("F_j", "load at a node", [force for *_, force in nodes], d.FORCE)
    sags = [result.deflection_at(at, chord) for chord, at, _ in nodes]
    sag = w.given("w_j", "its deflection", sags, d.SMALL_LENGTH)
    labels = [f"{chord} node at {w.text(at, d.LENGTH)}" for chord, at, _ in nodes]
    (outer,) = w.totals(labels, Term("U_F", "Work of the loads", F * sag, work))
    w.check("the balance of work", outer, inner)


def _beam_theory(w: Working, result: TrussResult) -> None:
    truss = result.model
    w.part("Comparison with a beam of the chords alone")
    top = w.given("A_t", "area of the top chord", truss.area_top, d.AREA)
    bottom = w.given("A_b", "area of the bottom chord", truss.area_bottom, d.AREA)
    h = w.given("h", "depth between the chords", truss.depth, d.LENGTH)
    inertia = w.formula("truss.plane_inertia", top, bottom, h)
    I = w.result("I", "Second moment of area of the chords", inertia, d.SECOND_MOMENT)
    F = w.given("F", "the force", truss.force, d.FORCE)
    L = w.given("L", "span", truss.span, d.LENGTH)
    E = w.given("E", "Young's modulus", truss.E, d.MODULUS)
    bent = w.formula(f"truss.{truss.support}_deflection", F, L, E, I)
    beam = w.result("w_b", "Deflection by beam theory", bent, d.SMALL_LENGTH)
    sag = result.deflection_at(result.psi_at)
    true = w.given("w", "deflection of the truss under the force", sag, d.SMALL_LENGTH)
    w.check("the stiffness factor", w.result(r"\psi", "Stiffness factor", beam / true), result.psi)


def _utilisations(w: Working, result: TrussResult) -> None:
    used: Any
    truss, bars, used = result.model, result.model.members, result.utilisation
    w.part("Stresses and utilisations", members.on_envelope(result))
    least, most = result._extremes("forces")
    sizes = np.maximum(np.abs(least), np.abs(most))
    bar = (sizes / bars.areas).argmax()
    N = w.given("N", f"force in bar {bar + 1}, the most stressed, in size", sizes[bar], d.FORCE)
    A = w.given("A", "its area", bars.areas[bar], d.AREA)
    stress = w.result(r"\sigma", "Axial stress", w.formula("checks.axial_stress", N, A), d.STRESS)
    members.strength(w, truss, stress, used)
    if truss.deflection_limit:
        sag, span = float(result._worst_deflection), float(truss.span)
        members.sag(w, sag, span, truss.deflection_limit, float(used["deflection"]))
    if "buckling" in used:
        bar = np.nanargmax(result.euler_ratios)
        section: Any = truss.sections[bars.groups[bar]]
        strut = least[bar], float(truss.E), section.I_least, bars.lengths[bar]
        members.buckling(w, truss, strut, float(used["buckling"]), result._gaps.get("buckling", ""))
