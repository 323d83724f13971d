"""The working for a ridge beam."""

from spanbook.cases import dimensions as d
from spanbook.cases.working import beam, members
from spanbook.cases.working.lines import Working
from spanbook.structures.ridge import RidgeResult
from spanbook.structures.ridge.description import GRAVITY


def write(w: Working, result: RidgeResult) -> None:
    """The chosen section, its loads, the checks of its solution, and its utilisations."""
    members.rectangle(w, result.best.section, "The chosen section")
    _loads(w, result)
    beam.solution(w, result.best.beam)
    _utilisations(w, result)
    ridge, pattern = result.model, result.worst_pattern
    w.part("Bearing on a post", "This is for the spacing to build, under the worst load pattern.")
    b = w.given("b", "width of the section", result.best.width, d.SMALL_LENGTH)
    c = w.given("c", "length of ridge that bears on a post", ridge.post_width, d.SMALL_LENGTH)
    force = pattern.bearing_stress * result.best.width * ridge.post_width
    R = w.given("R", "largest force on a post", force, d.FORCE)
    pressed = w.formula("checks.bearing_stress", R, b * c)
    stress = w.result(r"\sigma_c", "Bearing stress", pressed, d.STRESS)
    f = w.given("f_c", "limit of the bearing stress", ridge.bearing_limit, d.STRESS)
    w.result(r"\eta_c", members.utilised("bearing", pattern.bearing_utilisation), stress / f)


def _loads(w: Working, result: RidgeResult) -> None:
    ridge, best = result.model, result.best
    w.part("Loads", "The force from each pair of rafters is spread over a rafter's width.")
    L = w.given("L", "length of the ridge", ridge.length, d.LENGTH)
    t = w.given("t", "width of a rafter", ridge.rafter_width, d.SMALL_LENGTH)
    n = w.given("n", "number of rafters on one side", ridge.rafters)
    s = w.result("s", "Spacing of the rafters", (L - t) / (n - 1), d.LENGTH)
    p = w.given("p", "roof load, per area of slope", ridge.roof_load, d.PRESSURE)
    length = w.given("l", "length of a rafter", ridge.rafter_length, d.LENGTH)
    G = w.result("G", "Load on one rafter", p * length * s, d.SMALL_FORCE)
    rafter = [G, length, w.given("e", "length of its eave", ridge.eave, d.LENGTH)]
    if ridge.bearing == "normal":
        rafter.append(w.given(r"\alpha", "pitch of the roof", ridge.pitch, d.ANGLE))
    force = w.formula(f"ridge.rafter_force_{ridge.bearing}", *rafter)
    F = w.result("F", "Force on the ridge from a pair of rafters", force, d.SMALL_FORCE)
    w.check("the rafters' force", F, ridge.rafter_force)
    w.result("q_r", "The same, per length of ridge", F / t, d.LINE_LOAD)
    unit = w.given(r"\gamma_t", "unit weight of the timber", ridge.density * GRAVITY, d.UNIT_WEIGHT)
    A = w.given("A", "area of the section", best.width * best.depth, d.AREA)
    w.result("q_g", "Own weight", unit * A, d.LINE_LOAD)


def _utilisations(w: Working, result: RidgeResult) -> None:
    ridge, best = result.model, result.best
    used, solved = best.utilisation, best.beam
    w.part("Stresses and utilisations", "These are under the full load, at a load factor of 1.")
    b = w.given("b", "width of the section", best.width, d.SMALL_LENGTH)
    h = w.given("h", "depth of the section", best.depth, d.SMALL_LENGTH)
    M = w.given("M", "largest moment, in size", solved.max_moment, d.MOMENT)
    bent = w.formula("checks.bending_stress", M, w.formula("checks.rectangle_modulus", b, h))
    stress = w.result(r"\sigma", "Bending stress", bent, d.STRESS)
    f = w.given("f", "limit of the bending stress", ridge.bending_limit, d.STRESS)
    members.utilisation(w, "bending", stress / f, used["bending"])
    stress = members.shear_stress(w, solved.max_shear, 0.0, best.section)
    f = w.given("f_v", "limit of the shear stress", ridge.shear_limit, d.STRESS)
    members.utilisation(w, "shear", stress / f, used["shear"])

    span = min(solved.spans, key=lambda each: each["span_to_sag"] or float("inf"))
    sag = span["max_deflection"] if ridge.deflection_ratio else solved.max_deflection
    first = w.given("w_1", "governing deflection when first loaded", sag, d.SMALL_LENGTH)
    creep = w.given("k", "creep factor", ridge.creep)
    final = w.result("w", "Final deflection", first * (1 + creep), d.SMALL_LENGTH)
    if ridge.deflection_ratio:
        members.sag(w, final, span["to"] - span["from"], ridge.deflection_ratio, used["deflection"])
    else:
        limit = w.given("w_a", "deflection allowed", ridge.deflection_limit, d.SMALL_LENGTH)
        members.utilisation(w, "deflection", final / limit, used["deflection"])
