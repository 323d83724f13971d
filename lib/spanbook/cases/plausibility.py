"""The sizes that quantities have in real structures, which tell a slip from what was meant."""

import math
from typing import NamedTuple

from spanbook.cases import dimensions as d
from spanbook.cases.dimensions import Dimension


class Material(NamedTuple):
    """A property's range in SI over all building materials, and over the `common` ones.

    `units` are those in which it is typed.
    """

    least: float
    most: float
    common: tuple[float, float]
    units: tuple[str, ...]


_STRESS_UNITS = ("GPa", "MPa", "Pa", "ksi", "psi")

# Moduli run from plastics to carbon fibre, densities from balsa to lead, and strengths from
# masonry in shear to prestressing wire, each with a margin.
MATERIALS = {
    d.MODULUS: Material(0.5e9, 700e9, (5e9, 250e9), _STRESS_UNITS),
    d.SHEAR_MODULUS: Material(0.1e9, 300e9, (0.3e9, 100e9), _STRESS_UNITS),
    d.STRESS: Material(0.05e6, 5e9, (1e6, 1e9), _STRESS_UNITS),
    d.DENSITY: Material(100, 12_000, (300, 8100), ("kg/m³", "kN/m³", "t/m³", "pcf")),
}
_LARGEST = {
    d.LENGTH: 999,
    d.SMALL_LENGTH: 5,
    d.AREA: 50,
    d.PLAN_AREA: 999,
    d.SECTION_MODULUS: 50,
    d.SECOND_MOMENT: 500,
    d.FORCE: 999e6,
    d.LINE_LOAD: 2e6,
    d.PRESSURE: 999e3,
    d.CURVATURE: 1,
    d.ANGLE: math.pi,
} | {dimension: material.most for dimension, material in MATERIALS.items()}


def is_conceivable(value: float, dimension: Dimension) -> bool:
    """Whether some structure might have a quantity as large as this, in SI."""
    return abs(value) <= _LARGEST.get(dimension, math.inf)
