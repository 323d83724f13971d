"""A beam under the one loading that an envelope names as its worst."""

from dataclasses import replace

import numpy as np

from spanbook.structures.beam import BeamResult
from spanbook.structures.beam.description import Description
from spanbook.structures.envelope import Worst
from spanbook.structures.loads import Force, Load, loads_of, terms_of
from spanbook.structures.terms import Terms

# An axle on the very end of the beam may count as on it, or as off it.
_NUDGES = (0.0, -1e-9, 1e-9)


def arranged(beam: Description, worst: Worst) -> BeamResult:
    """Solve for plain loads: factored, patterned, and with each axle where the moment is worst."""
    factors = next((c.factors for c in beam.combinations if c.name == worst.combination), None)

    def factor(case: str | None) -> float:
        return 1.0 if factors is None or case is None else factors.get(case, 0.0)

    loads: list[Load] = []
    for load in (*beam.loads, *beam.weight):
        terms, stretches = terms_of([load], beam.length), worst.patterns.get(load.case)
        if stretches is not None:
            terms = Terms.joined(terms.within(*each) for each in stretches)
        loads += loads_of(_scaled(terms, factor(load.case))) if factor(load.case) else []
    settlements = [replace(each, by=each.by * factor(each.case)) for each in beam.settlements]
    moving = [each for each in beam.vehicles if factor(each.case)]
    places = [each for each in worst.vehicles if factor(each.case)]

    def solved(nudge: float) -> BeamResult:
        axles = []
        for vehicle, (case, front, heading) in zip(moving, places, strict=True):
            if front is not None:
                behind = np.cumsum([0, *vehicle.spacings]) * (1 if heading == "right" else -1)
                axles += [
                    Force(factor(case) * force, at)
                    for force, at in zip(
                        vehicle.axles, (front + nudge - behind).tolist(), strict=True
                    )
                    if 0 <= at <= beam.length
                ]
        plain = replace(
            beam,
            loads=loads + axles,
            settlements=settlements,
            own_weight=False,
            vehicles=(),
            combinations=(),
        )
        return BeamResult(plain)

    tried = [solved(nudge * beam.length) for nudge in _NUDGES[: 3 if moving else 1]]
    return max(tried, key=lambda each: float(f"{each.max_moment:.6g}"))


def _scaled(terms: Terms, factor: float) -> Terms:
    return Terms(
        [(at, factor * size) for at, size in terms.forces],
        [(at, factor * size) for at, size in terms.couples],
        [(start, end, factor * first, factor * last) for start, end, first, last in terms.ramps],
        [(start, end, factor * size) for start, end, size in terms.curvatures],
    )
