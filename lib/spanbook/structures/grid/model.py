"""The grid's description, and its two solutions side by side."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.structures.grid.discrete import DiscreteFields, solve_discrete
from spanbook.structures.grid.series import Series
from spanbook.structures.validation import count, finite, positive, single

MAX_BAYS = 4000
_SIZES = ("span_x", "span_y", "E", "I_x", "I_y")
_SHEAR = ("G", "shear_area_x", "shear_area_y")
# Far beyond any structure, and near enough to 1 that fourth powers stay within floating point.
_EXTREME = 1e24
_NOTABLE_GAP = 0.1


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Girders with `I_x` run along x on the `bays_y - 1` inner lines, and the reverse for `I_y`.

    `load` is per area. There is no torsion. Giving `G` and both shear areas adds shear strain to
    the discrete grid. Units are SI, and each direction has 2 to 4000 bays.
    """

    span_x: float
    span_y: float
    bays_x: int
    bays_y: int
    E: float
    I_x: float
    I_y: float
    load: float
    G: float | None = None
    shear_area_x: float | None = None
    shear_area_y: float | None = None

    def __post_init__(self) -> None:
        absent = [key for key in _SHEAR if getattr(self, key) is None]
        if 0 < len(absent) < len(_SHEAR):
            raise InputError(f"{absent[0]} is missing: shear strain needs {', '.join(_SHEAR)}")
        for key in _SIZES if absent else _SIZES + _SHEAR:
            size = single(key, positive(key, getattr(self, key)))
            if not 1 / _EXTREME < size < _EXTREME:
                raise InputError(f"{key} is {size:g} in SI units, which is out of range")
            object.__setattr__(self, key, size)
        if abs(single("load", finite("load", self.load))) > _EXTREME:
            raise InputError(f"load is {self.load:g} in SI units, which is out of range")
        for key in ("bays_x", "bays_y"):
            count(key, getattr(self, key), 2, MAX_BAYS)

    @property
    def bay_x(self) -> float:
        """The length of a bay along x: the spacing of the cross beams."""
        return self.span_x / self.bays_x

    @property
    def bay_y(self) -> float:
        """The length of a bay along y: the spacing of the girders."""
        return self.span_y / self.bays_y

    def solve(self) -> "GridResult":
        """Both solutions. Each is worked out when it is first asked for."""
        return GridResult(self)


@dataclass(frozen=True)
class GridResult:
    """The paper's smeared model and the real girders, for one grid."""

    grid: Grid

    @cached_property
    def series(self) -> Series:
        """The smeared model, converged. `series.fields(x, y)` gives it anywhere."""
        return Series(self.grid)

    @cached_property
    def discrete(self) -> DiscreteFields:
        """The real girders, with one bay's load on each crossing."""
        return solve_discrete(self.grid)

    def under(self, forces: ArrayLike) -> DiscreteFields:
        """The real girders under other forces at the crossings: (bays_x - 1, bays_y - 1)."""
        return solve_discrete(self.grid, forces)

    @cached_property
    def _summary(self) -> dict[str, Any]:
        return {"series": self.series.summary(), "discrete": self.discrete.summary()}

    def summary(self) -> dict[str, Any]:
        """The largest deflection and moments of each model, with their positions."""
        return {model: dict(peaks) for model, peaks in self._summary.items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to read the results with care."""
        smeared, real = (peaks["max_deflection"] for peaks in self._summary.values())
        if abs(smeared - real) <= _NOTABLE_GAP * real:
            return ()
        return (
            f"The series deflects {smeared / real:.2f} times as much as the discrete grid. The "
            "series smears the girders and has no shear strain; the discrete grid is loaded and "
            "measured at its crossings only, so it leaves out bending between them.",
        )
