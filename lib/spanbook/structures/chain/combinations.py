"""A chain as the linear structure that load cases, patterns and vehicles act on."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from spanbook.structures.chain.cautions import NOISE, named_posts
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.force_method import UnitThrust
from spanbook.structures.chain.state import State
from spanbook.structures.chain.strength import Demand
from spanbook.structures.envelope import Envelope, Linear, Response
from spanbook.structures.loads import DEAD


def linear(unit: UnitThrust) -> Linear:
    """Earlier loads and own weight take their case's factor. The prestress takes none."""
    chain, imposed = unit.chain, dict[str | None, Response]()
    for case in chain.imposed_cases:
        before = [load for load in chain.loads_before if load.case == case]
        weighed = chain.own_weight and case == DEAD
        imposed[case] = _response(State(unit, before=before, own_weight=weighed))
    if chain.prestress:
        imposed[None] = _response(State(unit, prestress=chain.prestress))
    return Linear(
        length=float(chain.layout.span),
        breaks=chain.layout.positions,
        respond=lambda loads: _response(State(unit, loads)),
        imposed=imposed,
    )


def _response(state: State) -> Response:
    anchors = ["anchor_reactions"] if state.model.anchorage == "ground" else []
    lists = ("thrust", "reactions", *anchors, "rod_forces", "post_forces")
    return Response(
        values={name: np.atleast_1d(getattr(state, name)) for name in lists},
        fields={name: getattr(state, name) for name in ("moment", "shear", "deflection")},
    )


def summary(envelope: Envelope, places: Sequence[float]) -> dict[str, Any]:
    """The envelope's own summary, with the thrust as one number and not a list of one."""
    figures = envelope.summary()
    for table in (figures, figures["governing"]):
        for key in ("max_thrust", "min_thrust"):
            (table[key],) = table[key]
    return figures | ({"points": points(envelope, places)} if places else {})


def points(envelope: Envelope, places: Sequence[float]) -> list[dict[str, float]]:
    """The least and greatest of each field at the places, over both sides of any jump."""
    rows = [{"at": at} for at in places]
    for name in ("deflection", "moment", "shear") if places else ():
        both = np.vstack([envelope.bounds(name, places, "left"), envelope.bounds(name, places)])
        for row, values in zip(rows, both.T.tolist(), strict=True):
            row |= {f"min_{name}": min(values), f"max_{name}": max(values)}
    return rows


def demand(chain: Description, envelope: Envelope) -> Demand:
    """The worst that any combination asks. Deflection is judged with no factor above 1."""

    def extremes(name: str) -> Any:
        return np.array([[worst.value for worst in side] for side in envelope.extremes(name)])

    axial = -chain.layout.sense * (chain.anchorage == "beam") * extremes("thrust")[:, 0]
    return Demand(
        abs(envelope.peak("moment").value),
        abs(envelope.peak("shear").value),
        abs(envelope.unfactored().peak("deflection").value),
        axial,
        extremes("rod_forces"),
        extremes("post_forces"),
    )


def reversals(chain: Description, envelope: Envelope) -> Iterator[str]:
    """Warnings for the forces that some combination turns round."""
    (least,), (most,) = envelope.extremes("thrust")
    noise = NOISE * abs(envelope.peak("moment").value) / chain.layout.ordinates.max()
    noise = max(noise, NOISE * abs(most.value))
    if chain.type == "suspension" and least.value < -noise:
        yield (
            f"In the combination {least.combination!r} the thrust falls to "
            f"{least.value / 1e3:.4g} kN, which puts the rods in compression. A chain of cables or "
            "thin bars would go slack, and the envelope would then not hold."
        )
    sides = chain.layout.post_sides
    low, high = ([worst.value for worst in side] for side in envelope.extremes("post_forces"))
    reversed_posts = np.where(sides > 0, low, np.negative(high)) < -noise
    if reversed_posts.any():
        yield (
            f"{named_posts(reversed_posts)} bears down on the beam in some combination, so a "
            "hanger there would go slack, and a strut must be tied to beam and chain."
        )
    for end, worst in zip(("left", "right"), envelope.extremes("reactions")[0], strict=True):
        if worst.value < -noise:
            yield (
                f"In the combination {worst.combination!r} the beam's {end} end lifts, and must be "
                f"held down with {-worst.value / 1e3:.4g} kN."
            )
