"""What is asked of the steel, and the factors with which a beam goes to the shared checks."""

from dataclasses import dataclass

from spanbook.formulas import Real
from spanbook.structures import checks

DENSITY = 7850.0
# The paper's 78.5 kN/m³ for steel rounds gravity up, on the safe side.
GRAVITY = 10.0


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
        return checks.bending(
            self.load_factor * moment, self.plastic_factor * modulus, self.strength
        )

    def shear(self, force: float, area: float) -> float:
        """The utilisation of a web."""
        return float(checks.shear(self.load_factor * force, area, self.strength))

    def deflection(self, sag_times_rigidity: Real, inertia: Real, span: float) -> Real:
        """The utilisation of a beam's stiffness: equation (19), for any load."""
        return checks.sag(sag_times_rigidity / (self.E * inertia), span, self.deflection_limit)
