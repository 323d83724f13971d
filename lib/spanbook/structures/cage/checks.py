"""What is asked of the steel, and how much of it a beam uses."""

from dataclasses import dataclass

from spanbook.formulas import Real
from spanbook.formulas import cage as formulas

DENSITY = 7850.0
# The paper's 78.5 kN/m³ for steel rounds gravity up, on the safe side.
GRAVITY = 10.0
# By von Mises, steel yields in shear at this fraction of its strength in tension.
SHEAR_YIELD = 3**-0.5


@dataclass(frozen=True)
class Criteria:
    """The fields of a `Cage` that decide whether a member passes. A utilisation of 1 just does."""

    E: float
    poisson: float
    strength: float
    load_factor: float
    plastic_factor: float
    deflection_limit: float
    deck_limit: float

    def bending(self, moment: Real, modulus: Real) -> Real:
        """The utilisation of a beam in bending: equation (16)."""
        stress = formulas.bending_stress(self.load_factor * moment, modulus, self.plastic_factor)
        return stress / self.strength

    def shear(self, force: float, area: float) -> float:
        """The utilisation of a web."""
        return self.load_factor * force / area / (SHEAR_YIELD * self.strength)

    def deflection(self, sag_times_rigidity: Real, inertia: Real, span: float) -> Real:
        """The utilisation of a beam's stiffness: equation (19), for any load."""
        return sag_times_rigidity / (self.E * inertia) / (span / self.deflection_limit)
