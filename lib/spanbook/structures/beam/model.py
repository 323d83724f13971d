"""A beam that can be solved."""

from dataclasses import dataclass

from spanbook.structures.beam.description import Description
from spanbook.structures.beam.parts import size
from spanbook.structures.beam.result import BeamResult

__all__ = ["ENDS", "Beam", "size"]

# The ends of the papers' beams. `END_NAMES` has all that a `Beam` takes.
ENDS = ("fixed", "pinned", "free")


@dataclass(frozen=True, kw_only=True)
class Beam(Description):
    """A straight, linear elastic beam, in SI units.

    Each of the two `ends` is `fixed`, `pinned`, `guided` or `free`. `supports` (rigid), `clamps`,
    `hinges` and the `points` at which results are wanted are positions from the left end. A
    `section` may stand for `I`, and `segments` change either along the way. `G` and `shear_area`
    add shear strain. `vehicles` or `combinations` give the result an `envelope`.

    There may be 10,000 points, and 100,000 each of loads and of the other parts. A beam that can
    move without bending raises `MechanismError`.
    """

    def solve(self) -> BeamResult:
        """Find the reactions, and the shear, moment, slope and deflection everywhere."""
        return BeamResult(self)
