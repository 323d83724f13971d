"""What solving a beam gives."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from spanbook.structures.piecewise import Piecewise

if TYPE_CHECKING:
    from spanbook.structures.beam.model import Beam

# At this slope, w'' overstates the true curvature by 1.5%.
_STEEP = 0.1


@dataclass(frozen=True, eq=False)
class BeamResult:
    """Reactions in N, upward, and four fields that can be called with positions in m.

    `reactions` stand at `model.reactions_at`. `reaction_couples` are the clockwise couples from
    the left and the right end, zero unless fixed. Each `max_*` is the largest absolute value; a
    field's `peak()`, `maximum()` and `minimum()` give signed values with their positions.
    """

    model: "Beam" = field(repr=False)
    reactions: NDArray[np.float64]
    reaction_couples: tuple[float, float]
    deflection: Piecewise = field(repr=False)
    slope: Piecewise = field(repr=False)
    moment: Piecewise = field(repr=False)
    shear: Piecewise = field(repr=False)

    @cached_property
    def max_deflection(self) -> float:
        """In m."""
        return abs(self.deflection.peak().value)

    @cached_property
    def max_moment(self) -> float:
        """In N·m."""
        return abs(self.moment.peak().value)

    @cached_property
    def max_shear(self) -> float:
        """In N."""
        return abs(self.shear.peak().value)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the reader should know before trusting the figures."""
        hinges = set(self.model.hinges)
        found = [
            f"Load {place} is a couple on a hinge, and is taken to act on the part to the left. "
            "If it acts on the part to the right, move it slightly to that side."
            for place, load in enumerate(self.model.loads, 1)
            if any(at in hinges for at, _ in load.terms(self.model.length).couples)
        ]
        if (steepest := abs(self.slope.peak().value)) > _STEEP:
            found.append(
                f"The slope reaches {steepest:.3g}, too steep for a theory of small deflections. "
                "Check the units, and whether the beam is close to being a mechanism."
            )
        return tuple(found)

    def summary(self) -> dict[str, Any]:
        """The key figures in SI units, as `spanbook solve --json` prints them."""
        figures: dict[str, Any] = {
            "reactions": self.reactions.tolist(),
            "reactions_at": list(self.model.reactions_at),
            "reaction_couples": list(self.reaction_couples),
        }
        for name in ("moment", "shear", "deflection"):
            value, at = getattr(self, name).peak()
            figures |= {f"max_{name}": abs(value), f"max_{name}_at": at}
        return figures
