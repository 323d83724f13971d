"""A thin plate with a convex outline under uniform load."""

from dataclasses import dataclass

from spanbook.errors import InputError
from spanbook.structures.plate.description import EDGES, PlateDescription
from spanbook.structures.plate.result import PlateResult
from spanbook.structures.validation import positive, single

__all__ = ["EDGES", "TOLERANCES", "Plate"]

TOLERANCES = (1e-12, 1e-1)


@dataclass(frozen=True, kw_only=True)
class Plate(PlateDescription):
    """A thin (Kirchhoff) plate on a convex polygon, under a uniform pressure.

    Parameters
    ----------
    vertices : sequence of (float, float)
        The corners in m, in either direction: at most 200, of a polygon at most 200 times as long
        as it is wide. Any that were rounded to a millimetre or finer are mended, with a warning.
    thickness : float
        In m.
    E : float
        Young's modulus, in Pa.
    poisson : float
        Poisson's ratio.
    load : float
        In Pa, downward.
    edges : str
        All `hinged` or all `clamped`.

    Examples
    --------
    A hinged square of side a sags by 0.00406 qa⁴/D.

    >>> from spanbook import Plate
    >>> plate = Plate(
    ...     vertices=[(0, 0), (1, 0), (1, 1), (0, 1)],
    ...     thickness=0.01, E=210e9, poisson=0.3,
    ...     load=5e3, edges="hinged",
    ... )
    >>> sag = plate.solve().max_deflection
    >>> print(f"{sag * plate.rigidity / plate.load:.5f}")
    0.00406
    """

    def solve(self, tolerance: float = 1e-6) -> PlateResult:
        """Find the deflection, to `tolerance` times its largest value if that can be reached."""
        tolerance = single("tolerance", positive("tolerance", tolerance))
        if not TOLERANCES[0] <= tolerance <= TOLERANCES[1]:
            raise InputError(
                "tolerance must be between {:g} and {:g}, not {:g}".format(*TOLERANCES, tolerance)
            )
        return PlateResult(self, tolerance)
