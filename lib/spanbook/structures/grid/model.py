"""A grid, ready to be solved."""

from dataclasses import dataclass

from spanbook.structures.grid.description import Description
from spanbook.structures.grid.result import GridResult


@dataclass(frozen=True, kw_only=True)
class Grid(Description):
    """Girders that cross at right angles over a rectangular plan, with no torsion.

    Parameters
    ----------
    span_x, span_y : float
        The sides of the plan, in m.
    bays_x, bays_y : int
        The number of bays along each side, from 2 to 4000.
    E : float
        Young's modulus, in Pa.
    I_x, I_y : float
        The second moment of area in m⁴ of each of the `bays_y - 1` girders that run along x, and
        of each of the `bays_x - 1` that run along y.
    section_x, section_y, section : str or Rectangle, optional
        In place of `I_x`, of `I_y`, or of both.
    load : float
        In Pa, downward. It may be left out if anything else loads the grid.
    loads : sequence of Force, optional
        Forces at crossings: `Force(force, at=(x, y))`.
    G, shear_area_x, shear_area_y : float, optional
        In Pa and m². They add shear strain to the real girders. With sections, `G` is enough.
    own_weight, density, strength, shear_strength, deflection_limit, load_factor : optional
        See :class:`~spanbook.structures.sections.limits.Limits`.

    Examples
    --------
    >>> from spanbook import Grid
    >>> result = Grid(
    ...     span_x=30, span_y=24, bays_x=6, bays_y=8,
    ...     E=210e9, I_x=6.5e-3, I_y=6.5e-3, load=5e3,
    ... ).solve()
    >>> print(f"{result.max_deflection * 1e3:.0f} mm")
    58 mm
    """

    def solve(self) -> GridResult:
        """The three models. Each is worked out when it is first asked for."""
        return GridResult(self)
