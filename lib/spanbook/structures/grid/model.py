"""A grid, ready to be solved."""

from dataclasses import dataclass

from spanbook.structures.grid.description import Description
from spanbook.structures.grid.result import GridResult


@dataclass(frozen=True, kw_only=True)
class Grid(Description):
    """Girders with `I_x` run along x on the `bays_y - 1` inner lines, and the reverse for `I_y`.

    `section_x` and `section_y`, or `section` for both, may stand in their place. `load` is per
    area, and `loads` are forces at crossings: `Force(force, at=(x, y))`. There is no torsion.
    Giving `G`, with both shear areas or sections, adds shear strain to the real girders. Units are
    SI, and each direction has 2 to 4000 bays.
    """

    def solve(self) -> GridResult:
        """The three models. Each is worked out when it is first asked for."""
        return GridResult(self)
