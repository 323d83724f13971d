"""The working for a grid."""

from typing import Any

import numpy as np

from spanbook.cases import dimensions as d
from spanbook.cases.working import members, statics
from spanbook.cases.working.lines import Term, Working
from spanbook.structures.grid import GridResult
from spanbook.structures.terms import Terms

_ACROSS = {"x": "y", "y": "x"}


def write(w: Working, result: GridResult) -> None:
    """Equilibrium, the governing girder, compatibility at a crossing, and the utilisations."""
    members.rectangles(w, {f"along {way}": s for way, s in result.model.sections.items()})
    _equilibrium(w, result)
    peaks = result.deck.peaks
    _moment(w, result, max("xy", key=lambda way: peaks[f"moment_{way}"].size))
    sags = np.abs(result.deck.deflection[1:-1, 1:-1])
    i, j = (int(each) + 1 for each in np.unravel_index(sags.argmax(), sags.shape))
    first, second = _deflection(w, result, "x", i, j), _deflection(w, result, "y", j, i)
    w.check("the two girders meet at the crossing", second, first, result.max_deflection)
    w.check("the deflection there", second, result.deck.deflection[i, j], result.max_deflection)
    _utilisations(w, result)


def _equilibrium(w: Working, result: GridResult) -> None:
    grid = result.model
    w.part("Loads and equilibrium", "The reactions that the solver found must balance the loads.")
    p = w.given("p", "load on the deck", grid.load, d.PRESSURE)
    deck = p * w.given("b", "spacing of the girders along x", grid.bay_y, d.LENGTH)
    total: Any = 0
    for name, way in grid.ways.items():
        load = deck if name == "x" else 0
        if way.weight:
            load += w.given(f"g_{name}", f"own weight along {name}", way.weight, d.LINE_LOAD)
        if load:
            q = w.result(f"q_{name}", f"Load along each girder along {name}", load, d.LINE_LOAD)
            count = grid.ways[_ACROSS[name]].bays - 1
            n = w.given(f"n_{name}", f"number of girders along {name}", count)
            total += n * q * w.given(f"L_{name}", "their span", way.span, d.LENGTH)
    forces = [load.force for load in grid.loads]
    if forces:
        total += w.given("F", "sum of the forces at crossings", sum(forces), d.FORCE)
    P = w.result("P", "Total load on the girders", total, d.FORCE)
    walls = np.concatenate([each.reactions.sum(axis=1) for each in result.deck.girders.values()])
    R = w.given("R_j", "sum of the reactions on one wall", walls, d.FORCE)
    labels = [
        f"wall at {n} = {w.text(at, d.LENGTH)}" for n in "xy" for at in (0, grid.ways[n].span)
    ]
    (R,) = w.totals(labels, Term("R", "Total reaction", R, d.FORCE))
    w.check("vertical equilibrium", R, P, sum(map(abs, forces)))


def _moment(w: Working, result: GridResult, name: str) -> None:
    """The forces at the crossings are taken from the other girders, so that a misfit shows."""
    grid, girders = result.model, result.deck.girders[name]
    way, other = girders.way, result.deck.girders[_ACROSS[name]]
    point = result.deck.peaks[f"moment_{name}"].at
    order = 1 if name == "x" else -1
    at, line = point[::order]
    number = round(line / girders.spacing)
    before, here, after = other.moment[number - 1 : number + 2]
    taken = (2 * here - before - after) / other.way.bay - other.way.line_load * other.way.bay
    forces = -taken
    for load in grid.loads:
        along, across = np.array(load.at)[::order]
        if round(across / girders.spacing) == number:
            forces[round(along / way.bay) - 1] += load.force
    w.part(
        "The largest moment, from the reactions",
        f"It is in the girder along ${name}$ at ${_ACROSS[name]}$ = {w.text(line, d.LENGTH)}. Cut "
        f"it at ${name}$ = {w.text(at, d.LENGTH)}, and take moments for the part before the cut. "
        "The force at each crossing is any load there, less what the other girder takes, which is "
        "the jump in that girder's shear.",
    )
    held = statics.supports([(0.0, girders.reactions[0, number - 1])])
    held += [statics.Action("crossing", n * way.bay, force) for n, force in enumerate(forces, 1)]
    terms = Terms(ramps=[(0.0, way.span, way.line_load, way.line_load)])
    M, scale = statics.moment_at(w, statics.left_of(w, terms, held, at, False), at)
    w.check("the largest moment", M, result.moment_at(*point, along=name), scale)  # type: ignore


def _deflection(w: Working, result: GridResult, name: str, node: int, number: int) -> Any:
    grid, girders = result.model, result.deck.girders[name]
    way, moments = girders.way, girders.moment[:, number - 1]
    at = node * way.bay
    w.part(
        f"Compatibility: the girder along {name} at the lowest crossing",
        f"By virtual work, with a unit force at ${name}$ = {w.text(at, d.LENGTH)} on the girder "
        f"at ${_ACROSS[name]}$ = {w.text(number * girders.spacing, d.LENGTH)}. Each bay's term is "
        "the integral of the product of the two moments.",
    )
    x = np.arange(way.bays + 1) * way.bay
    unit = np.minimum(x, at) * (way.span - np.maximum(x, at)) / way.span
    a = w.given("a", "length of a bay", way.bay, d.LENGTH)
    E = w.given("E", "Young's modulus", grid.E, d.MODULUS)
    I = w.given("I", "second moment of area", way.stiffness / grid.E, d.SECOND_MOMENT)
    left = w.given("M_l", "moment at the start of a bay", moments[:-1], d.MOMENT)
    right = w.given("M_r", "moment at its end", moments[1:], d.MOMENT)
    first = w.given("m_l", "moment of the unit force at its start", unit[:-1], d.LENGTH)
    last = w.given("m_r", "the same at its end", unit[1:], d.LENGTH)
    q = w.given("q", "load along the girder", way.line_load, d.LINE_LOAD) if way.line_load else 0
    middle = w.formula("grid.bay_forces", "1/2", left, right, q, a)[0]
    # Simpson's rule, which is exact for a cubic.
    product = (left * first + 2 * middle * (first + last) + right * last).expand()
    bent = sum(a * m * product.coeff(m) / (E * I * 6) for m in (first, last))
    labels = [f"bay {n}" for n in range(1, way.bays + 1)]
    symbol = "w_b" if grid.G else f"w_{name}"
    (sag,) = w.totals(labels, Term(symbol, "Deflection from bending", bent, d.SMALL_LENGTH))
    if not grid.G:
        return sag
    M = w.given("M", "moment at the crossing", moments[node], d.MOMENT)
    GA = w.given("GA", "shear stiffness", 1 / way.shear_flexibility, d.FORCE)
    return w.result(f"w_{name}", "Deflection with shear strain", sag + M / GA, d.SMALL_LENGTH)


def _utilisations(w: Working, result: GridResult) -> None:
    grid, peaks, used = result.model, result.deck.peaks, result.utilisation
    sections: Any = {way: each for way, each in grid.sections.items() if each}
    if not (sections or used):
        return
    w.part("Stresses and utilisations", "Each is for the set of girders that governs it.")

    def worst(field: str, sizes: dict[str, Any]) -> tuple[float, str]:
        way = max(sizes, key=lambda way: peaks[f"{field}_{way}"].size / sizes[way])
        return float(peaks[f"{field}_{way}"].size), way

    if sections:
        moment, way = worst("moment", {way: each.W for way, each in sections.items()})
        stress = members.bending_stress(w, moment, sections[way].W)
        members.strength(w, grid, stress, used, result._gaps.get("strength", ""))
    if areas := {way: each.shear_area for way, each in sections.items() if each.shear_area}:
        shear, way = worst("shear", areas)
        stress = members.shear_stress(w, shear, areas[way], sections[way].sides)
        members.shear(w, grid, stress, used, result._gaps.get("shear", ""))
    if grid.deflection_limit:
        sag, way = worst("deflection", {name: way.span for name, way in grid.ways.items()})
        members.sag(w, sag, grid.ways[way].span, grid.deflection_limit, used["deflection"])
