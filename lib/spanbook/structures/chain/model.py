"""A beam with a hinge-rod chain."""

from dataclasses import dataclass

from spanbook.structures.chain.description import Description
from spanbook.structures.chain.result import ChainResult


@dataclass(frozen=True, kw_only=True, eq=False)
class Chain(Description):
    """A simply supported beam and a chain of pinned rods, joined by vertical posts.

    Sizes, stiffnesses and the prestress may be arrays of designs that broadcast together. All
    designs share `panels` and the loads.

    Parameters
    ----------
    type : str
        `arch` or `suspension`.
    anchorage : str
        What takes the thrust: the `beam` or the `ground`.
    span : array_like
        In m.
    panels : int
        From 2 to 10,000, of equal length.
    rise : array_like
        Of the parabola through the nodes, in m.
    ordinates : array_like, optional
        In place of `rise`: each inner node's distance in m from the chain's chord, in the
        direction of the rise, along the last axis.
    post_lengths : array_like, optional
        In m, along the last axis. By default a post is as long as its ordinate.
    side : str, optional
        The chain is `above` or `below` the beam. By default this follows from the posts' lengths.
    E_beam, E_chain, E_post : array_like
        Young's moduli, in Pa.
    area_beam, area_chain, area_post : array_like
        In m².
    I_beam : array_like
        The beam's second moment of area, in m⁴.
    section_beam, section_chain, section_post : str or Rectangle, optional
        Each in place of its member's area, and for the beam of `I_beam` too.
    loads_before : sequence of Load, optional
        What the beam alone carries, before the chain is fitted.
    prestress : array_like, default 0
        The thrust in N to which the chain is then tightened.
    loads : sequence of Load, optional
        What the two then share.
    points : sequence of float, optional
        Positions in m at which results are wanted.
    vehicles, combinations : sequence of Vehicle, of Combination, optional
        Either gives the result an `envelope`.
    own_weight, density, strength, shear_strength, deflection_limit, load_factor : optional
        See :class:`~spanbook.structures.sections.limits.Limits`.

    Examples
    --------
    A smooth, rigid parabola would take a thrust of qL²/8f, or 281 kN.

    >>> from spanbook import Chain, Distributed
    >>> result = Chain(
    ...     type="arch", anchorage="beam",
    ...     span=30, rise=4, panels=6,
    ...     E_beam=210e9, area_beam=150e-4, I_beam=12e-4,
    ...     E_chain=210e9, area_chain=60e-4,
    ...     E_post=210e9, area_post=10e-4,
    ...     loads=[Distributed(10e3)],
    ... ).solve()
    >>> print(f"{result.thrust / 1e3:.0f} kN")
    277 kN
    """

    def solve(self) -> ChainResult:
        """Find the thrust. Everything else follows from it when it is asked for."""
        return ChainResult(self)
