"""The roof, and the rules by which every system is sized. Units are SI."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DENSITY = 7850.0
WEB_SLENDERNESS, THINNEST_WEB = 120, 0.006
FLANGE_AREAS = (10e-4, 300e-4)
SMALLEST_BAR = 5e-4
SHEAR_SHARE = 0.6
BUCKLING_FACTOR = 2.5
TUBE_SLENDERNESS = 30
# I / A² of a thin round tube.
TUBE_SHAPE = TUBE_SLENDERNESS / (8 * np.pi)


@dataclass(frozen=True, kw_only=True)
class Roof:
    """Parallel members under a deck. Each of `covers` is a loaded fraction of the span."""

    span: float
    width: float
    bays: int
    load: float
    E: float
    stress_limit: float
    post_height: float
    covers: tuple[float, ...] = (1.0,)

    @property
    def lines(self) -> int:
        return self.bays - 1

    @property
    def line_load(self) -> float:
        return self.load * self.width / self.bays

    def bar_area(self, tension: Any, compression: Any, length: Any) -> Any:
        """The least tube for two forces, each given as a positive size."""
        strength = np.maximum(tension, compression) / self.stress_limit
        euler = BUCKLING_FACTOR * np.maximum(compression, 0) * length**2 / (np.pi**2 * self.E)
        return np.maximum(np.maximum(strength, np.sqrt(euler / TUBE_SHAPE)), SMALLEST_BAR)


@dataclass(frozen=True, eq=False)
class Girder:
    """Welded I-sections, by the depth between the flanges' centres and the area of one flange."""

    depth: Any
    flange: Any

    @classmethod
    def with_inertia(cls, depth: Any, inertia: Any) -> "Girder":
        return cls(depth, (inertia - cls(depth, 0.0).inertia) * 2 / depth**2)

    @property
    def web(self) -> Any:
        return self.depth * np.maximum(self.depth / WEB_SLENDERNESS, THINNEST_WEB)

    @property
    def area(self) -> Any:
        return self.web + 2 * self.flange

    @property
    def inertia(self) -> Any:
        return (self.web / 12 + self.flange / 2) * self.depth**2

    def stress(self, moment: Any, shear: Any, axial: Any = 0.0) -> Any:
        """The larger of the flange stress and the web's shear stress over its share of the limit.

        It is infinite for a flange outside the range that can be made.
        """
        flange = np.abs(moment) * self.depth / (2 * self.inertia) + np.abs(axial) / self.area
        stress = np.maximum(flange, np.abs(shear) / (SHEAR_SHARE * self.web))
        return np.where(np.clip(self.flange, *FLANGE_AREAS) == self.flange, stress, np.inf)


class Designs:
    """Those of one system's trial designs that meet the stress limit. Arguments broadcast."""

    def __init__(self, roof: Roof, *, volume: Any, stress: Any, **columns: Any) -> None:
        columns |= {"steel": DENSITY * volume, "stress": stress}
        arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
        strong = arrays["stress"] <= roof.stress_limit * (1 + 1e-9)
        # Weights are rounded so that round-off never chooses between equal designs.
        order = np.argsort(arrays["steel"][strong].round(3), kind="stable")
        self.columns = {name: values[strong][order] for name, values in arrays.items()}

    def lightest(self, depth: float, deflection: float) -> dict[str, float] | None:
        """The design with the least steel within both limits, if there is one."""
        fits = self.columns["depth"] <= depth + 1e-9
        fits &= self.columns["deflection"] <= deflection
        if not fits.any():
            return None
        return {name: float(values[fits.argmax()]) for name, values in self.columns.items()}

    def steel(self, depth: float, deflection: float) -> float:
        """The mass of the lightest design, or NaN."""
        best = self.lightest(depth, deflection)
        return best["steel"] if best else np.nan
