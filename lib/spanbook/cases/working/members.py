"""The working that the kinds share: section properties, stresses and utilisations."""

from collections.abc import Mapping
from typing import Any

from spanbook.cases import dimensions as d
from spanbook.cases.messages import restated
from spanbook.cases.working.lines import Working
from spanbook.structures.checks import passes
from spanbook.structures.sections import Section
from spanbook.structures.sections.limits import Limits

ON_ENVELOPE = "The forces are the envelope's, and so include the combinations' factors. "
LEFT_OUT = "A load case that is in no combination is added to each, where that is worse. "


def rectangle(w: Working, sides: tuple[float, float], title: str = "Section") -> None:
    """The properties of a solid rectangle."""
    w.part(title)
    b = w.given("b", "width of the section", sides[0], d.SMALL_LENGTH)
    h = w.given("h", "depth of the section", sides[1], d.SMALL_LENGTH)
    w.result("A", "Area", b * h, d.AREA)
    w.result("I", "Second moment of area", w.formula("ridge.second_moment", b, h), d.SECOND_MOMENT)
    modulus = w.formula("checks.rectangle_modulus", b, h)
    w.result("W", "Elastic section modulus", modulus, d.SECTION_MODULUS)


def rectangles(w: Working, sections: Mapping[str, Section | None]) -> None:
    """The properties of each different rectangle. Those of other sections are from a table."""
    users: dict[tuple[float, float], list[str]] = {}
    for part, section in sections.items():
        if section and section.sides:
            users.setdefault(section.sides, []).append(part)
    for sides, parts in users.items():
        rectangle(w, sides, f"Section: {', '.join(parts[:4])}")


def factor(w: Working, load_factor: float) -> Any:
    """The factor on the loads."""
    return w.given(r"\gamma", "load factor", load_factor)


def bending_stress(w: Working, moment: float, modulus: float) -> Any:
    """The stress at the extreme fibre."""
    M = w.given("M", "governing moment, in size", abs(moment), d.MOMENT)
    W = w.given("W", "elastic section modulus", modulus, d.SECTION_MODULUS)
    return w.result(r"\sigma", "Bending stress", w.formula("checks.bending_stress", M, W), d.STRESS)


def shear_stress(w: Working, shear: float, area: float, sides: Any = None) -> Any:
    """The largest shear stress in a web, or in a rectangle with these `sides`."""
    V = w.given("V", "governing shear, in size", abs(shear), d.FORCE)
    if sides:
        b = w.given("b", "width of the section", sides[0], d.SMALL_LENGTH)
        h = w.given("h", "depth of the section", sides[1], d.SMALL_LENGTH)
        stress = w.formula("checks.rectangle_shear_stress", V, b, h)
    else:
        stress = w.formula(
            "checks.mean_shear_stress", V, w.given("A_v", "shear area", area, d.AREA)
        )
    return w.result(r"\tau", "Shear stress", stress, d.STRESS)


def on_envelope(result: Any) -> str:
    """What the forces of the utilisations include, if there is an envelope."""
    return ON_ENVELOPE + LEFT_OUT * bool(result.envelope._left_out) if result.envelope else ""


def utilisation(w: Working, name: str, expression: Any, solver: float, gap: str = "") -> None:
    """The share of a limit that is used, which must be the solver's."""
    share = w.result(
        rf"\eta_{name[0]}", utilised(name, solver, restated(gap, w.imperial)), expression
    )
    w.repeat(f"utilisation, {name}", share, solver, 1e-3)


def utilised(name: str, share: float, gap: str = "") -> str:
    """The words before a utilisation. `gap` names the members that it leaves out."""
    outcome = f"not checked in {gap}" if gap else "passes"
    return f"Utilisation, {name}: {outcome if passes(share) else 'FAILS'}"


def strength(w: Working, model: Any, stress: Any, used: Mapping[str, Any], gap: str = "") -> None:
    """The normal stress against its limit, if that was checked."""
    if "strength" in used:
        f = w.given("f", "limit of the normal stress", model.strength, d.STRESS)
        utilisation(
            w, "normal stress", factor(w, model.load_factor) * stress / f, used["strength"], gap
        )


def shear(w: Working, model: Any, stress: Any, used: Mapping[str, Any], gap: str = "") -> None:
    """The shear stress against its limit, if that was checked."""
    if "shear" not in used:
        return
    if limit := getattr(model, "shear_strength", None):
        f_v = w.given("f_v", "limit of the shear stress", limit, d.STRESS)
    else:
        f = w.given("f", "limit of the normal stress", model.strength, d.STRESS)
        f_v = w.result(
            "f_v", "Limit of the shear stress", w.formula("checks.shear_yield", f), d.STRESS
        )
    utilisation(w, "shear", factor(w, model.load_factor) * stress / f_v, used["shear"], gap)


def sag(w: Working, deflection: Any, span: float, ratio: float, solver: float) -> None:
    """A deflection, which is a number or a symbol, against a share of its span."""
    if isinstance(deflection, float):
        deflection = w.given("w", "governing deflection, in size", abs(deflection), d.SMALL_LENGTH)
    L = w.given("L", "span that governs deflection", span, d.LENGTH)
    n = w.given("n", "least ratio of span to deflection", ratio)
    limit = w.formula("checks.sag_limit", L, n)
    allowed = w.result("w_a", "Deflection allowed", limit, d.SMALL_LENGTH)
    utilisation(w, "deflection", deflection / allowed, solver)


def buckling(
    w: Working, model: Limits, strut: tuple[float, float, float, float], solver: float, gap: str
) -> None:
    """The strut nearest to its Euler load, given by its force, E, least I and length."""
    force, E, I, length = strut
    critical = w.formula(
        "checks.euler_load",
        w.given("E", "Young's modulus", E, d.MODULUS),
        w.given("I_z", "least second moment of area of the governing strut", I, d.SECOND_MOMENT),
        w.given("l", "its length", length, d.LENGTH),
    )
    euler = w.result("N_E", "Euler load", critical, d.FORCE)
    N = w.given("N_c", "its compression", max(-force, 0.0), d.FORCE)
    utilisation(w, "buckling", factor(w, model.load_factor) * N / euler, solver, gap)
