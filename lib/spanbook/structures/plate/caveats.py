"""What thin-plate theory takes for granted, and the plates for which that is untrue."""

import numpy as np

from spanbook.formulas import plate as formulas
from spanbook.structures.plate.description import PlateDescription
from spanbook.structures.plate.outline import following, preceding

NOT_CHECKED = (
    "The deflection and the stress are not compared with any limit, and no load factor is applied.",
    "Shear, the forces that hold the edges and corners, and the supports are not checked.",
    "Point loads, buckling, fatigue and vibration are not checked.",
)

# Three corners in a row that turn no more than a regular decagon's may stand for a curve.
_GENTLE_TURN = np.radians(37)


def assumptions(plate: PlateDescription) -> tuple[str, ...]:
    """What the calculation takes for granted."""
    return (
        "The plate is thin, flat, isotropic and linear elastic (Kirchhoff's theory).",
        "It carries the load by bending alone: membrane action and shear strain are neglected.",
        "Every edge is straight, is held down, corners included, and is free to turn."
        if plate.edges == "hinged"
        else "Every edge is held down and cannot turn.",
        "The supports do not deflect, and the plate's own weight is not added to the load.",
        "A stress is the largest principal bending stress on a face of the plate.",
    )


def beyond_theory(plate: PlateDescription, deflection: float) -> list[str]:
    """A warning for each assumption that this plate, with this deflection, breaks."""
    found = []
    if (sag := deflection / plate.thickness) > 0.5:
        found.append(
            f"This result is outside the theory: the deflection is {sag:.3g} times the thickness, "
            "and the theory holds up to about a half. The real plate is stiffened by membrane "
            "action, which is left out, so it sags less and its stresses differ."
            + " Do not use these figures: they need a large-deflection analysis."
            * (sag > 1)
        )
    if (depth := plate.thickness / plate.width) > 0.1:
        found.append(
            f"This result is outside the theory: the thickness is {depth:.3g} of the width, and "
            "the theory holds up to about a tenth. The real plate sags more, because of shear "
            "strain, which is left out."
            + " Do not use these figures: they need a thick-plate analysis."
            * (depth > 0.2)
        )
    return found


def not_a_curve(plate: PlateDescription) -> list[str]:
    """A warning if a hinged outline looks like a stand-in for a curved one."""
    gentle = plate.outline.angles > np.pi - _GENTLE_TURN
    if plate.edges != "hinged" or not (gentle & preceding(gentle) & following(gentle)).any():
        return []
    # Straight hinged edges act as a curved one would if Poisson's ratio were 1.
    polygon, circle = (formulas.bound_constants(poisson)[0] for poisson in (1.0, plate.poisson))
    return [
        "A hinged polygon is not a curved plate, however many sides it has: its corners stiffen "
        f"it. A many-sided one sags {1 - polygon / circle:.0%} less than the hinged circle that it "
        "resembles. If you meant a curved edge, these figures are on the unsafe side."
    ]
