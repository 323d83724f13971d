"""What checking one ridge beam gives."""

from dataclasses import dataclass, field

from spanbook.structures import checks
from spanbook.structures.beam import BeamResult


@dataclass(frozen=True, eq=False)
class Trial:
    """One section at one spacing, in SI units.

    `beam` is the solved beam when first loaded, and `final_deflection` includes creep. Each
    `utilisation` is a share of its limit: `deflection`, `bending` and `shear`.
    """

    width: float
    depth: float
    spacing: float
    mass: float
    final_deflection: float
    bending_stress: float
    shear_stress: float
    utilisation: dict[str, float]
    beam: BeamResult = field(repr=False)

    @property
    def governs(self) -> str:
        """The limit that is most nearly reached, or most exceeded."""
        return max(self.utilisation, key=self.utilisation.__getitem__)

    @property
    def share(self) -> float:
        """The utilisation of the limit that governs."""
        return self.utilisation[self.governs]

    @property
    def section(self) -> tuple[float, float]:
        """The width and the depth."""
        return self.width, self.depth

    @property
    def passes(self) -> bool:
        """Whether all three limits are met."""
        return bool(checks.passes(self.share))
