"""A solved beam's fields, and the beam as the linear structure that envelopes are built on."""

from collections.abc import Sequence

import numpy as np

from spanbook.formulas import beam as formulas
from spanbook.structures.beam.description import Description
from spanbook.structures.beam.parts import Settlement
from spanbook.structures.beam.stiffness import Solved, solve
from spanbook.structures.envelope import Linear, Response
from spanbook.structures.loads import Load, terms_of
from spanbook.structures.piecewise import Piecewise

_TERMS = {
    "shear": formulas.shear_terms,
    "moment": formulas.moment_terms,
    "rotation": formulas.rotation_terms,
    "deflection": formulas.deflection_terms,
}


def field(solved: Solved, name: str) -> Piecewise:
    """The `shear`, `moment`, `rotation` or `deflection` along the beam."""
    terms = _TERMS[name]
    return Piecewise(np.array(solved.breaks), np.array([terms(*p) for p in solved.pieces]).T)


def linear(beam: Description) -> Linear:
    """The beam without its loads. Its settlements are kept apart, by their load case."""
    held = beam.reactions_at

    def respond(loads: Sequence[Load], settlements: Sequence[Settlement] = ()) -> Response:
        solved = solve(beam, terms_of(loads, beam.length), settlements)
        return Response(
            {"reactions": [solved.forces[at] for at in held]},
            {name: field(solved, name) for name in ("moment", "shear", "deflection")},
        )

    imposed = {
        case: respond((), [each for each in beam.settlements if each.case == case])
        for case in dict.fromkeys(each.case for each in beam.settlements)
    }
    return Linear(
        length=beam.length,
        breaks=beam.nodes,
        respond=respond,
        spans=beam.span_edges,
        places={"reactions": held},
        imposed=imposed,
    )
