"""The working for the chosen cage."""

from typing import Any

from spanbook.cases import dimensions as d
from spanbook.cases.working import members, statics
from spanbook.cases.working.lines import Term, Working
from spanbook.structures.cage import CageResult
from spanbook.structures.cage.beams import Members
from spanbook.structures.cage.criteria import DENSITY, GRAVITY
from spanbook.structures.loads import terms_of

_WEIGHT = d.Dimension("a force per length", "N/m", "kN/m", "plf")


def write(w: Working, result: CageResult) -> None:
    """The deck, each group of beams from the top down, and equilibrium of the whole floor."""
    best = result.best
    p = _deck(w, result)
    for name, group in reversed(best.members.items()):
        _beams(w, name, group)
    w.part("Equilibrium of the whole floor", "The walls must carry the load and all the steel.")
    L = w.given("L", "length of the floor", best.layout.length, d.LENGTH)
    B = w.given("B", "width of the floor", best.layout.width, d.LENGTH)
    total, groups = p * L * B, best.members.values()
    if groups:
        weights = [GRAVITY * each.section.mass for each in groups]
        g = w.given("g_i", "weight of a section", weights, _WEIGHT)
        length = w.given("l_i", "length of it in all", [each.length for each in groups], d.LENGTH)
        total += w.totals(
            list(best.members), Term("G", "Weight of the beams", g * length, d.FORCE)
        )[0]
    P = w.result("P", "Total load", total, d.FORCE)
    R = w.given("R", "sum of all reactions on the walls", best.wall_reaction, d.FORCE)
    w.check("vertical equilibrium", P, R)


def _deck(w: Working, result: CageResult) -> Any:
    deck, criteria = result.best.deck, result._brief.criteria
    w.part(
        "The deck",
        "The moment and the deflection are those of a whole cell, solved as a plate with hinged "
        "edges. Its span is the cell's least width.",
    )
    q = w.given("q", "load on the floor", result.model.load, d.PRESSURE)
    steel = w.given(r"\gamma_s", "unit weight of steel", DENSITY * GRAVITY, d.UNIT_WEIGHT)
    t = w.given("t", "thickness of the deck", deck.thickness, d.SMALL_LENGTH)
    p = w.result("p", "Load with the deck's own weight", q + steel * t, d.PRESSURE)
    moment = deck.stress * deck.thickness**2 / 6
    m = w.given("m", "principal moment per width where it sags most", moment, d.LINE_MOMENT)
    stress = w.result(
        r"\sigma", "Stress on the faces", w.formula("plate.face_stress", m, t), d.STRESS
    )
    members.strength(w, criteria, stress, deck.utilisation)
    sag = float(deck.max_deflection)
    members.sag(w, sag, deck.span, criteria.deck_limit, deck.utilisation["deflection"])
    return p


def _beams(w: Working, name: str, group: Members) -> None:
    section, criteria, used = group.section, group.criteria, group.utilisation
    span = max(group.spans, key=lambda each: each.moment.peak().value)
    terms = terms_of(span.loads, span.length)
    held = statics.supports(zip((0.0, span.length), span.reactions, strict=True))
    title = f"The {name}: equilibrium of the one with the largest moment"
    statics.equilibrium(w, statics.resultants(w, terms), held, title)
    statics.governing_moment(w, terms, held, span.moment, f"The {name}: that moment")

    w.part(f"The {name}: stresses and utilisations", "Each is for the beam that governs it.")
    stress = members.bending_stress(w, span.moment.peak().value, section.W)
    c = w.given("c", "factor on the section modulus, for yielding", criteria.plastic_factor)
    members.strength(w, criteria, stress / c, used)
    if section.shear_area:
        shear = max(abs(each.shear.peak().value) for each in group.spans)
        members.shear(w, criteria, members.shear_stress(w, shear, section.shear_area), used)
    span = max(group.spans, key=lambda each: each.sag.peak().value / each.length)
    sag = float(group.deflection(span).peak().value)
    members.sag(w, sag, span.length, criteria.deflection_limit, used["deflection"])
