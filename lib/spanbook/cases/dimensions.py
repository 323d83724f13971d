"""The dimensions of inputs and results, and the units in which an engineer reads them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, with its SI unit and its usual metric and imperial ones."""

    name: str
    si: str
    metric: str
    imperial: str

    @property
    def examples(self) -> str:
        """The usual units, for a message."""
        return " or ".join(dict.fromkeys((self.metric, self.imperial)))

    def unit(self, imperial: bool) -> str:
        """The unit to show."""
        return self.imperial if imperial else self.metric


LENGTH = Dimension("a length", "m", "m", "ft")
SMALL_LENGTH = Dimension("a length", "m", "mm", "in")
AREA = Dimension("an area", "m²", "cm²", "in²")
PLAN_AREA = Dimension("an area", "m²", "m²", "ft²")
VOLUME = Dimension("a volume", "m³", "m³", "ft³")
SECTION_MODULUS = Dimension("a section modulus", "m³", "cm³", "in³")
SECOND_MOMENT = Dimension("a second moment of area", "m⁴", "cm⁴", "in⁴")
FORCE = Dimension("a force", "N", "kN", "kip")
SMALL_FORCE = Dimension("a force", "N", "N", "lbf")
MOMENT = Dimension("a moment", "N·m", "kN·m", "kip·ft")
LINE_LOAD = Dimension("a force per length", "N/m", "kN/m", "kip/ft")
LINE_MOMENT = Dimension("a moment per length", "N·m/m", "kN·m/m", "kip·ft/ft")
CURVATURE = Dimension("a curvature", "1/m", "1/m", "1/ft")
STIFFNESS = Dimension("a force per length", "N/m", "kN/mm", "kip/in")
ROTATIONAL_STIFFNESS = Dimension("a moment per angle", "N·m/rad", "kN·m/rad", "kip·ft/rad")
PRESSURE = Dimension("a force per area", "Pa", "kPa", "psf")
STRESS = Dimension("a stress", "Pa", "MPa", "ksi")
MODULUS = Dimension("a modulus of elasticity", "Pa", "GPa", "ksi")
SHEAR_MODULUS = Dimension("a shear modulus", "Pa", "GPa", "ksi")
ANGLE = Dimension("an angle", "rad", "deg", "deg")
UNIT_WEIGHT = Dimension("a weight per volume", "N/m³", "kN/m³", "pcf")
MASS = Dimension("a mass", "kg", "kg", "lb")
LINE_MASS = Dimension("a mass per length", "kg/m", "kg/m", "lb/ft")
AREA_MASS = Dimension("a mass per area", "kg/m²", "kg/m²", "lb/ft²")
DENSITY = Dimension("a density", "kg/m³", "kg/m³", "lb/ft³")
