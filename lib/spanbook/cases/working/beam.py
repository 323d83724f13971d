"""The working for a beam."""

from itertools import pairwise
from typing import Any

import numpy as np

from spanbook.cases import dimensions as d
from spanbook.cases.working import members, statics
from spanbook.cases.working.arranged import arranged
from spanbook.cases.working.lines import Working
from spanbook.structures.beam import BeamResult
from spanbook.structures.loads import terms_of
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.terms import Terms


def write(w: Working, result: BeamResult) -> None:
    """Sections, the checks of the solution, and the utilisations."""
    beam = result.model
    sections: dict[str, Any] = {"beam": beam.section}
    sections |= {f"segment {n}": each.section for n, each in enumerate(beam.segments, 1)}
    members.rectangles(w, sections)
    if beam.loads or beam.own_weight or beam.settlements:
        solution(w, result)
    if result.envelope:
        _envelope(w, result)
    _utilisations(w, result)


def solution(w: Working, result: BeamResult) -> None:
    """Equilibrium, the largest moment and deflection, and compatibility at a support."""
    beam, (terms, held) = result.model, _actions(result)
    statics.equilibrium(w, statics.resultants(w, terms), held)
    statics.governing_moment(w, terms, held, result.moment)

    def stiffness(x: Any) -> tuple[Any, Any]:
        parts = beam.properties(x)
        sliding = beam.G and [beam.G * (each.shear_area or 0) for each in parts]
        return [each.E * each.I for each in parts], sliding

    fields = result.deflection, result.rotation, result.moment, result.shear
    value, at = result.deflection.peak()
    # Walls can hold a curved beam straight, and then only the free curve gives a scale.
    scale = abs(value) + sum(abs(size) * (b - a) ** 2 for a, b, size in terms.curvatures)
    stretches = list(pairwise(sorted({*beam.span_edges, *beam.hinges})))
    if at > 0:
        start = max(start for start, _ in stretches if start < at)
        title = "The largest deflection, from the moments"
        found = statics.carried(w, title, (start, at), fields, terms, stiffness)
        w.check("the largest deflection", found, value, scale)
    reactions = dict(zip(beam.reactions_at, result.reactions, strict=True))
    if not (ending := [each for each in stretches if each[1] in reactions]):
        return
    stretch = min(ending, key=lambda each: abs(sum(each) / 2 - at))
    found = statics.carried(w, "Compatibility at a support", stretch, fields, terms, stiffness)
    end = stretch[1]
    if springs := [each.stiffness for each in beam.springs if each.at == end and each.stiffness]:
        R = w.given("R", "reaction of the spring at the finish", reactions[end], d.FORCE)
        k = w.given("k", "its stiffness", springs[0], d.STIFFNESS)
        moved = w.result("w_s", "Shortening of the spring", R / k, d.SMALL_LENGTH)
    else:
        sunk = sum(each.by for each in beam.settlements if each.at == end)
        moved = w.given("w_s", "settlement of the support at the finish", sunk, d.SMALL_LENGTH)
    w.check("the beam meets its support", found, moved, scale)


def _actions(result: BeamResult) -> tuple[Terms, list[statics.Action]]:
    beam = result.model
    reactions = zip(beam.reactions_at, result.reactions.tolist(), strict=True)
    terms = terms_of((*beam.loads, *beam.weight), beam.length)
    return terms, statics.supports(reactions, result.couples.items())


def _envelope(w: Working, result: BeamResult) -> None:
    assert result.envelope
    worst = result.envelope.peak("moment")
    if not worst.value or worst.at is None:
        return
    at, loaded = worst.at, arranged(result.model, worst)
    terms, held = _actions(loaded)
    title = "Equilibrium under the factored loading that governs the moment"
    statics.equilibrium(w, statics.resultants(w, terms), held, title)
    w.part(
        "The envelope's largest moment, from those reactions",
        f"Cut the beam at $x$ = {w.text(at, d.LENGTH)}, and take moments about the cut for the "
        "part to its left.",
    )
    body = statics.left_of(w, terms, held, at, statics.is_right(loaded.moment, at, worst.value))
    moment, scale = statics.moment_at(w, body, at)
    w.check("the envelope's largest moment", moment, worst.value, scale)


def _utilisations(w: Working, result: BeamResult) -> None:
    beam, used, envelope = (
        result.model,
        result.utilisation,
        result.envelope and result.envelope._checked,
    )
    nodes = beam.nodes
    sections: list[Any] = [each.section for each in beam.properties(nodes[:-1])]
    if not (any(sections) or used):
        return
    w.part(
        "Stresses and utilisations",
        members.on_envelope(result)
        + "The deflection is found with no factor above 1." * bool(envelope),
    )

    def worst(name: str, edges: Any, sizes: Any, over: Any) -> tuple[float, int]:
        """The value of a field, and its stretch, where it is largest beside that stretch's size."""

        def weight(x: Any) -> Any:
            return 1 / np.asarray(sizes)[np.searchsorted(edges[1:-1], x, "right")]

        line = getattr(result, name)
        weighted = Piecewise(line.breaks, line.coefficients * weight(line.breaks[:-1]))
        peak = over.peak(name, weight) if over else weighted.peak()
        x = peak.at or 0.0
        beside = {int(np.searchsorted(edges[1:-1], x, side)) for side in ("left", "right")}
        place = min(beside, key=lambda each: sizes[each])
        place = place if np.isfinite(sizes[place]) else int(np.argmin(sizes))
        return float(abs(peak.value) * sizes[place]), place

    moduli, areas = result._section_sizes["moment"], result._section_sizes["shear"]
    if np.isfinite(moduli).any():
        moment, place = worst("moment", nodes, moduli, envelope)
        stress = members.bending_stress(w, moment, moduli[place])
        members.strength(w, beam, stress, used, result._gaps.get("strength", ""))
    if np.isfinite(areas).any():
        shear, place = worst("shear", nodes, areas, envelope)
        stress = members.shear_stress(w, shear, areas[place], sections[place].sides)
        members.shear(w, beam, stress, used, result._gaps.get("shear", ""))
    if beam.deflection_limit:
        spans = np.diff(beam.span_edges)
        sag, place = worst("deflection", beam.span_edges, spans, envelope and envelope.unfactored())
        members.sag(w, sag, spans[place], beam.deflection_limit, used["deflection"])
