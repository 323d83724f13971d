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
    """A Kirchhoff plate, in SI units, with all its edges `hinged` or all `clamped`.

    `vertices` are the (x, y) corners of a convex polygon in either direction: at most 200 of
    them, and at most 200 times as long as it is wide. `load` is a pressure, positive downward.
    Vertices that were rounded to a millimetre or finer are mended, with a warning.
    """

    def solve(self, tolerance: float = 1e-6) -> PlateResult:
        """Find the deflection, to `tolerance` times its largest value if that can be reached."""
        tolerance = single("tolerance", positive("tolerance", tolerance))
        if not TOLERANCES[0] <= tolerance <= TOLERANCES[1]:
            raise InputError(
                "tolerance must be between {:g} and {:g}, not {:g}".format(*TOLERANCES, tolerance)
            )
        return PlateResult(self, tolerance)
