"""What checking one ridge beam gives, and what the search gives."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from spanbook.structures.beam import BeamResult

if TYPE_CHECKING:
    from spanbook.structures.ridge.model import Ridge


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
    def passes(self) -> bool:
        """Whether all three limits are met."""
        return self.utilisation[self.governs] <= 1


@dataclass(frozen=True, eq=False)
class RidgeResult:
    """The `best` design, and the `trials`: each section up to it, lightest first, at its best.

    If no section passes, `best` is the one that comes nearest, and a warning says so.
    """

    model: "Ridge" = field(repr=False)
    best: Trial
    trials: tuple[Trial, ...] = field(repr=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the reader should know before trusting the design."""
        best, found = self.best, []
        if not best.passes:
            found.append(
                "No section meets the limits. The nearest is shown, with its "
                f"{best.governs} at {best.utilisation[best.governs]:.1%} of the limit."
            )
        if (best.beam.reactions < 0).any():
            found.append("A post or an end must hold the beam down, so its joint needs a tie.")
        if best.depth > 4.001 * best.width:
            found.append("The section is over four times as deep as wide: check lateral buckling.")
        return (*found, *best.beam.warnings)

    def summary(self) -> dict[str, Any]:
        """The key figures in SI units, as `spanbook solve --json` prints them."""
        best = self.best
        return {
            "passes": best.passes,
            "width": best.width,
            "depth": best.depth,
            "spacing": best.spacing,
            "mass": best.mass,
            "rafter_force": self.model.rafter_force,
            "posts_at": self.model.posts_at(best.spacing),
            **best.beam.summary(),
            "final_deflection": best.final_deflection,
            "bending_stress": best.bending_stress,
            "shear_stress": best.shear_stress,
            "utilisation": dict(best.utilisation),
            "governs": best.governs,
        }
