"""Our stand-ins for the truss paper's girders, whose geometry was in its lost figures.

Nothing here is printed in the paper, except the beam deflections that the chords are fitted to.
"""

from spanbook.formulas import truss as formulas
from spanbook.papers import truss as paper
from spanbook.structures.truss import Truss

DEPTH, FORCE, E, WEB_AREA = 1.25, 100e3, 210e9, 10e-4
# The web that stands in for each table's type, in the order of stiffness that the tables show.
WEBS = {2: "warren", 3: "pratt", 4: "cross"}


def girder(web: str, span: int, panels: int | None = None, *, deepening: bool = False) -> Truss:
    """A girder of one of the paper's spans, by default with its diagonals at 45°.

    The printed beam deflection grows as the span, which can be read in two ways: the chords grow
    at one depth or, with `deepening`, the depth grows as the span and the chords hardly change.
    """
    depth = DEPTH * (span / paper.SPANS[0] if deepening else 1)
    beam_deflection = 1e-3 * float(paper.GIRDER_TABLES[2]["f_r"][paper.SPANS.index(span)])
    with_unit_chords = formulas.simple_deflection(
        FORCE, span, E, formulas.plane_inertia(1.0, 1.0, depth)
    )
    chord = with_unit_chords / beam_deflection
    return Truss(
        web=web,
        support="simple",
        span=span,
        depth=depth,
        panels=panels or round(span / depth / (2 if web == "warren" else 1)),
        E=E,
        area_top=chord,
        area_bottom=chord,
        area_diagonal=WEB_AREA,
        area_vertical=None if web == "warren" else WEB_AREA,
        force=FORCE,
    )
