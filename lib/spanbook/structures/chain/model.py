"""A beam with a hinge-rod chain."""

from dataclasses import dataclass

from spanbook.structures.chain.description import Description
from spanbook.structures.chain.result import ChainResult


@dataclass(frozen=True, kw_only=True, eq=False)
class Chain(Description):
    """A beam and a chain of `panels` equal panels, joined by vertical posts. Units are SI.

    The nodes lie on a parabola of the given `rise`, or at the `ordinates` of the inner nodes,
    measured from the chain's chord in the direction of the rise. A post is as long as its ordinate
    unless `post_lengths` says otherwise; `side` then tells whether the chain is above or below the
    beam, and by default follows from those lengths. A member has a section, or its area (and for
    the beam `I_beam`).

    The beam alone carries `loads_before`. The chain is then fitted and tightened to the thrust
    `prestress`, and the two share `loads`. With `vehicles` or `combinations`, the result has an
    `envelope`.

    Sizes, stiffnesses and the prestress may be arrays that broadcast together. `ordinates` and
    `post_lengths` run along their last axis. All designs share `panels` and the loads.
    """

    def solve(self) -> ChainResult:
        """Find the thrust. Everything else follows from it when it is asked for."""
        return ChainResult(self)
