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
    """A straight, linear elastic beam. Positions are in m from its left end.

    There may be 10,000 points, and 100,000 each of loads and of the other parts.

    Parameters
    ----------
    length : float
        In m.
    E : float
        Young's modulus, in Pa.
    I : float
        The second moment of area, in m⁴.
    section : str or Rectangle, optional
        In place of `I`. It gives the result its stresses.
    ends : pair of str
        The left and the right end: `fixed`, `pinned`, `guided` or `free`.
    loads : sequence of Load, optional
        Forces, couples, distributed loads and curvatures.
    supports, clamps, hinges : sequence of float, optional
        The positions of rigid supports, of fixed inner supports, and of hinges.
    springs : sequence of Spring, optional
        Elastic supports.
    segments : sequence of Segment, optional
        Stretches with other properties.
    settlements : sequence of Settlement, optional
        Movements of rigid supports.
    G, shear_area : float, optional
        The shear modulus in Pa and the shear area in m², which add shear strain.
    points : sequence of float, optional
        Positions at which results are wanted.
    vehicles, combinations : sequence of Vehicle, of Combination, optional
        Either gives the result an `envelope`.
    own_weight, density, strength, shear_strength, deflection_limit, load_factor : optional
        See :class:`~spanbook.structures.sections.limits.Limits`.

    Raises
    ------
    MechanismError
        If the beam can move without bending.

    Examples
    --------
    A propped cantilever, whose prop takes three eighths of the load:

    >>> from spanbook import Beam, Distributed
    >>> result = Beam(
    ...     length=8, E=210e9, I=8e-5,
    ...     ends=("fixed", "pinned"),
    ...     loads=[Distributed(10e3)],
    ... ).solve()
    >>> result.reactions.round().tolist()
    [50000.0, 30000.0]
    >>> round(result.moment_at(0))
    -80000
    """

    def solve(self) -> BeamResult:
        """Find the reactions, and the shear, moment, slope and deflection everywhere."""
        return BeamResult(self)
