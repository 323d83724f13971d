"""The footbridge that the chapters on the chain work with."""

from dataclasses import replace

from spanbook.structures.chain.model import Chain
from spanbook.structures.loads import Distributed


def footbridges() -> dict[str, Chain]:
    """One steel girder in each of the four systems, with a crowd on its left half."""
    tied_arch = Chain(
        type="arch",
        anchorage="beam",
        span=30.0,
        rise=4.0,
        panels=6,
        E_beam=210e9,
        area_beam=150e-4,
        I_beam=120_000e-8,
        E_chain=210e9,
        area_chain=60e-4,
        E_post=210e9,
        area_post=10e-4,
        loads=[Distributed(10e3), Distributed(10e3, 0.0, 15.0)],
    )
    # The anchors are 5 m from the deck, which leaves the shortest post 1 m long.
    grounded = replace(
        tied_arch, anchorage="ground", post_lengths=5.0 - tied_arch.layout.ordinates[1:-1]
    )
    return {
        "tied arch": tied_arch,
        "underslung beam": replace(tied_arch, type="suspension"),
        "deck arch": replace(grounded, side="below"),
        "suspension bridge": replace(grounded, type="suspension", side="above"),
    }
