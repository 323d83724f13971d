"""What describes a plate, checked, and what follows from its shape alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import plate as formulas
from spanbook.structures.plate.conformal import Radii, radii_of
from spanbook.structures.plate.outline import Outline
from spanbook.structures.plate.rounding import Mended, mend
from spanbook.structures.validation import choice, finite, positive, single

EDGES = ("hinged", "clamped")


@dataclass(frozen=True, kw_only=True)
class PlateDescription:
    """The arguments of a `Plate`."""

    vertices: Sequence[tuple[float, float]]
    thickness: float
    E: float
    poisson: float
    load: float
    edges: str

    def __post_init__(self) -> None:
        self.outline  # noqa: B018 (making the outline checks it)
        pairs = tuple(map(tuple, np.asarray(self.vertices, float).tolist()))
        object.__setattr__(self, "vertices", pairs)
        for key in ("thickness", "E", "poisson", "load"):
            check = positive if key in ("thickness", "E") else finite
            number = single(key, check(key, getattr(self, key)))
            if number and key != "poisson" and not 1e-30 <= abs(number) <= 1e30:
                raise InputError(f"{key} must be between 1e-30 and 1e30 in size, not {number:g}")
            object.__setattr__(self, key, number)
        if not -1 < self.poisson <= 0.5:
            raise InputError(f"poisson must be above -1 and at most 0.5, not {self.poisson:g}")
        choice("edges", self.edges, EDGES)

    @cached_property
    def _mended(self) -> Mended:
        return mend(self.vertices, square=isinstance(self.edges, str) and self.edges == "hinged")

    @cached_property
    def outline(self) -> Outline:
        """The polygon in the solver's own frame. For the library's use; it may change."""
        return Outline.of(self._mended.vertices)

    @property
    def area(self) -> float:
        """The area in plan."""
        return self.outline.area * self.width**2

    @property
    def width(self) -> float:
        """The least distance between two parallel lines that enclose the plate."""
        return float(abs(self.outline.unit))

    @property
    def rigidity(self) -> float:
        """The flexural rigidity D, in N·m."""
        return float(formulas.rigidity(self.E, self.thickness, self.poisson))

    @cached_property
    def radii(self) -> Radii:
        """The inner and outer conformal radius."""
        return radii_of(self.outline)
