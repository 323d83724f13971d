"""One truss, as the shared layer of envelopes and influence lines sees it."""

from collections.abc import Mapping

import numpy as np

from spanbook.errors import InputError
from spanbook.structures.envelope import Envelope, Linear, Response
from spanbook.structures.loads import CHORDS, DEAD, Force
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.truss.description import Description
from spanbook.structures.truss.layout import Array
from spanbook.structures.truss.response import respond


def linear(truss: Description) -> Linear:
    """The lever rule makes every influence line straight between nodes."""
    if truss.shape:
        raise InputError(f"influence lines are for one truss, not an array of shape {truss.shape}")
    layout = truss._layout
    return Linear(
        length=float(truss.span),
        breaks=layout.stations,
        degree=1,
        places={"deflections": [x for chord in CHORDS for x in truss.nodes(chord)[:, 0].tolist()]},
        respond=lambda loads: _effects(truss, truss._shared(loads)),
        imposed={DEAD: _effects(truss, layout.lumped(truss._weights))} if truss.own_weight else {},
    )


def envelope(truss: Description, structure: Linear) -> Envelope:
    """The keys `force` and `own_weight` belong to the case `dead`."""
    loads = list(truss.loads)
    if truss.force is not None:
        loads.append(Force(float(truss.force), float(truss._force_at)))
    return Envelope(structure, loads, truss.vehicles, truss.combinations)


def _effects(truss: Description, loads: Mapping[str, Array]) -> Response:
    found, stations = respond(truss._layout, loads), truss._layout.stations
    nodal = loads["bottom"] + loads["top"]
    shear = Piecewise(stations, found.reactions[0] - np.cumsum(nodal)[None, :-1])
    at_wall = 0.0 if truss.support == "simple" else -float(nodal @ stations)
    return Response(
        values={
            "reactions": found.reactions,
            "forces": found.forces,
            "deflections": np.concatenate([found.deflections, found.top_deflections]),
        },
        fields={"moment": shear.integral(at_wall), "shear": shear},
    )
