"""The working for a beam with a chain."""

from typing import Any

import numpy as np

from spanbook.cases import dimensions as d
from spanbook.cases.working import members, statics
from spanbook.cases.working.lines import Term, Working
from spanbook.structures.beam import Beam
from spanbook.structures.chain import ChainResult
from spanbook.structures.loads import Distributed, Force, Load, terms_of
from spanbook.structures.terms import Terms

_FLEXIBILITY = d.Dimension("a flexibility", "m/N", "mm/kN", "in/kip")


def write(w: Working, result: ChainResult) -> None:
    """The force method, the checks of statics, and the utilisations."""
    chain = result.model
    members.rectangles(w, chain.sections)
    span, at_nodes, own = float(chain.layout.span), list[Load](), list[Load]()
    if chain.own_weight:
        weights = sum(result._unit.weights)[:, 0]  # type: ignore[index]
        at_nodes = list(map(Force, weights, chain.layout.positions))
        own = [Distributed(float(chain.weight("beam")))]
    shared = [*chain.loads, *at_nodes, *([] if chain.loads_before else own)]
    H = _thrust(w, result, shared, _flexibility(w, result))
    _bars(w, result, H)
    terms = terms_of([*chain.loads, *chain.loads_before, *at_nodes, *own], span)
    held = statics.supports(
        zip((0.0, span), result.reactions + result.anchor_reactions, strict=True)
    )
    title = "Equilibrium" + ", with each anchor's force added to the reaction at its end" * (
        chain.anchorage == "ground"
    )
    statics.equilibrium(w, statics.resultants(w, terms), held, title)
    _moment(w, result, terms, held, H)
    value, at = result.deflection.peak()
    if at > 0:
        fields = result.deflection, result.deflection.derivative(), result.moment, result.shear
        stretch = chain.layout.positions[chain.layout.positions < at * (1 - 1e-9)][-1], at
        rigidity = np.multiply(chain.E_beam, chain.I_beam), None
        title = "The largest deflection, from the moments"
        found = statics.carried(w, title, stretch, fields, terms, lambda x: rigidity)
        w.check("the largest deflection", found, value)
    _utilisations(w, result)


def _flexibility(w: Working, result: ChainResult) -> Any:
    chain, layout = result.model, result.model.layout
    w.part(
        "Flexibility of the cut chain",
        "Cut the chain, and apply a thrust of 1 across the cut. The gap that opens comes from "
        "the bending of the beam and from the strain of every bar.",
    )
    a = w.given("a", "length of a panel", layout.panel[0], d.LENGTH)
    E = w.given("E", "Young's modulus of the beam", chain.E_beam, d.MODULUS)
    I = w.given("I", "second moment of area of the beam", chain.I_beam, d.SECOND_MOMENT)
    left = w.given("y_l", "ordinate at the left of a panel", layout.ordinates[:-1], d.LENGTH)
    right = w.given("y_r", "ordinate at its right", layout.ordinates[1:], d.LENGTH)
    panels = [f"panel {n}" for n in range(1, chain.panels + 1)]
    bending = w.formula("chain.panel_flexibility", a, left, right, E * I)
    parts = w.totals(panels, Term(r"\delta_b", "From bending of the beam", bending, _FLEXIBILITY))
    t = w.given("t_i", "slope of a rod: its rise over the panel", layout.slopes)
    E_r = w.given("E_r", "Young's modulus of the rods", chain.E_chain, d.MODULUS)
    A_r = w.given("A_r", "area of a rod", chain.area_chain, d.AREA)
    rod = w.formula("chain.rod_force", 1, t), w.formula("chain.rod_length", a, t)
    rods = w.formula("chain.bar_flexibility", *rod, E_r * A_r)
    parts += w.totals(panels, Term(r"\delta_r", "From the rods", rods, _FLEXIBILITY))
    k, length, stiffness = _posts(w, result)
    posts = w.formula("chain.bar_flexibility", k, length, stiffness)
    parts += w.totals(_numbered(result), Term(r"\delta_p", "From the posts", posts, _FLEXIBILITY))
    if chain.anchorage == "beam":
        L = w.given("L", "span", layout.span, d.LENGTH)
        A = w.given("A", "area of the beam", chain.area_beam, d.AREA)
        axial = w.formula("chain.bar_flexibility", 1, L, E * A)
        parts.append(w.result(r"\delta_a", "From axial strain of the beam", axial, _FLEXIBILITY))
    return w.result(r"\delta", "Flexibility: the gap per unit thrust", sum(parts), _FLEXIBILITY)


def _posts(w: Working, result: ChainResult) -> tuple[Any, Any, Any]:
    chain = result.model
    k = w.given(
        "k_j", "lift of a post per unit thrust: the rods' change of slope", chain.layout.kinks
    )
    length = w.given("l_j", "length of that post", result.post_lengths, d.LENGTH)
    E = w.given("E_p", "Young's modulus of the posts", chain.E_post, d.MODULUS)
    return k, length, E * w.given("A_p", "area of a post", chain.area_post, d.AREA)


def _numbered(result: ChainResult) -> list[str]:
    return [f"post {n}" for n in range(1, result.model.panels)]


def _thrust(w: Working, result: ChainResult, loads: list[Load], flexibility: Any) -> Any:
    chain, layout = result.model, result.model.layout
    w.part(
        "Compatibility: the thrust closes the cut",
        "With the chain cut, the beam alone carries the loads that come after the chain is fitted. "
        "Its deflections, found here as those of a simply supported beam, give the gap.",
    )
    sizes: Any = {"length": float(layout.span), "E": chain.E_beam, "I": chain.I_beam}
    alone = Beam(**sizes, ends=("pinned", "pinned"), loads=loads).solve()
    k, length, stiffness = _posts(w, result)
    sags = alone.deflection(layout.positions[1:-1])
    gap = k * w.given("w_j", "deflection of the beam alone at that post", sags, d.SMALL_LENGTH)
    if chain.own_weight:
        G = w.given("G_j", "weight at its node", result._unit.weights[0][1:-1, 0], d.FORCE)
        gap += w.formula("chain.bar_load_term", k, -G, length, stiffness)
    (gap,) = w.totals(_numbered(result), Term(r"\Delta", "Gap from the loads", gap, d.SMALL_LENGTH))
    thrust = w.formula("chain.thrust", gap, flexibility)
    if chain.prestress:
        thrust += w.given("H_0", "prestress", chain.prestress, d.FORCE)
    H = w.result("H", "Thrust", thrust, d.FORCE)
    scale = alone.max_deflection * np.abs(layout.kinks).sum() / w.value(flexibility)
    w.check("the thrust", H, result.thrust, scale)
    return H


def _bars(w: Working, result: ChainResult, H: Any) -> None:
    layout = result.model.layout
    w.part("The largest forces in the chain")
    rod, post = np.abs(layout.slopes).argmax(), np.abs(layout.kinks).argmax()
    t = w.given("t", f"slope of rod {rod + 1}, the steepest", layout.slopes[rod])
    w.result("N_r", "Force in that rod", w.formula("chain.rod_force", H, t), d.FORCE)
    left = w.given("t_l", f"slope of the rod left of post {post + 1}", layout.slopes[post])
    right = w.given("t_r", "slope of the rod right of it", layout.slopes[post + 1])
    lift = w.formula("chain.post_force", H, left, right)
    w.result("N_p", "Lift of the rods on that post", lift, d.FORCE)


def _moment(w: Working, result: ChainResult, terms: Terms, held: Any, H: Any) -> None:
    layout, (value, at) = result.model.layout, result.moment.peak()
    w.part(
        "The largest moment, from the reactions",
        f"Cut the beam and the chain at $x$ = {w.text(at, d.LENGTH)}, where the solver finds the "
        "largest moment, and take moments for the part to the left.",
    )
    body = statics.left_of(w, terms, held, at, statics.is_right(result.moment, at, value))
    alone, scale = statics.moment_at(w, body, at, "M_0", "Moment in the beam alone")
    ordinate = np.interp(at, layout.positions, layout.ordinates)
    y = w.given("y", "ordinate of the chain at the cut", ordinate, d.LENGTH)
    M = w.result("M", "Moment in the beam", w.formula("chain.beam_moment", alone, H, y), d.MOMENT)
    w.check("the largest moment", M, value, scale)


def _utilisations(w: Working, result: ChainResult) -> None:
    used: Any
    chain, used, demand = result.model, result.utilisation, result._checked_demand
    said = "Each force is the worse of the envelope's and that of all loads together. "
    said += members.LEFT_OUT * bool(result.envelope and result.envelope._left_out)
    eased = "The prestress is first divided by the load factor, so that it is not factored."
    w.part(
        "Stresses and utilisations",
        said * bool(result.envelope) + eased * bool(chain.prestress and chain.load_factor != 1),
    )
    stresses = []
    for name, forces, area in (
        ("rod", demand.rod_forces, chain.area_chain),
        ("post", demand.post_forces, chain.area_post),
    ):
        N = w.given(f"N_{name[0]}", f"largest force in a {name}", np.abs(forces).max(), d.FORCE)
        A = w.given(f"A_{name[0]}", f"area of a {name}", area, d.AREA)
        stress = w.formula("checks.axial_stress", N, A)
        stresses.append(w.result(rf"\sigma_{name[0]}", f"Stress in a {name}", stress, d.STRESS))
    if beam := chain.sections["beam"]:
        stress = w.formula(
            "checks.combined_stress",
            w.given(
                "N", "axial force in the beam, in size", abs(demand.axial_force).max(), d.FORCE
            ),
            w.given("A", "area of the beam", beam.area, d.AREA),
            w.given("M", "largest moment, in size", demand.moment, d.MOMENT),
            w.given("W", "elastic section modulus", beam.W, d.SECTION_MODULUS),
        )
        stresses.append(w.result(r"\sigma_b", "Stress in the beam", stress, d.STRESS))
    members.strength(w, chain, max(stresses, key=w.value), used, result._gaps.get("strength", ""))
    if beam and beam.shear_area:
        stress = members.shear_stress(w, demand.shear, beam.shear_area, beam.sides)
        members.shear(w, chain, stress, used)
    if chain.deflection_limit:
        sag, span = float(demand.deflection), float(chain.layout.span)
        members.sag(w, sag, span, chain.deflection_limit, used["deflection"])
    struts = [
        (force, float(getattr(chain, f"E_{part}")), section.I_least, length)
        for part, forces, lengths in (
            ("beam", [demand.axial_force.min()], chain.layout.panel),
            ("chain", demand.rod_forces.min(0), result.rod_lengths),
            ("post", demand.post_forces.min(0), result.post_lengths),
        )
        if (section := chain.sections[part]) and section.I_least
        for force, length in zip(forces, lengths, strict=True)
        if length
    ]
    if struts:
        worst = min(struts, key=lambda each: each[0] * each[3] ** 2 / (each[1] * each[2]))
        members.buckling(w, chain, worst, used["buckling"], result._gaps.get("buckling", ""))
