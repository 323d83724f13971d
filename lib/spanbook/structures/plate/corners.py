"""The ways in which an unloaded plate can bend near a corner, as powers of the distance."""

import cmath
import math
from collections.abc import Iterator


def hinged_powers(angle: float, highest: float) -> list[float]:
    """The powers p up to `highest` for which r^p sin(pθ) vanishes on both sides of a corner."""
    orders = range(1, int(highest * angle / math.pi + 1e-6) + 1)
    return [order * math.pi / angle for order in orders]


def clamped_powers(angle: float, highest: float) -> Iterator[tuple[complex, int]]:
    """Roots λ of sin λα = ∓λ sin α, with +1 for a symmetric shape and -1 for an antisymmetric.

    The deflection goes as r^(λ + 1). Of two conjugate roots, one is given.
    """
    slope = math.sin(angle) / angle
    for order in range(1, int((highest - 1) * angle / math.pi) + 1):
        # With λα = middle + s, two roots of cos s = slope (middle + s) lie about each middle.
        middle = (order + 0.5) * math.pi
        crest = -math.asin(slope)
        clearance = math.cos(crest) - slope * (middle + crest)
        starts: list[complex] = [-math.pi / 2, math.pi / 2]
        if clearance < 1e-12:
            starts = [complex(max(crest, -0.5), math.acosh(1 + max(-clearance, 1e-12)))]
        for s in starts:
            for _ in range(40):
                step = (cmath.cos(s) - slope * (middle + s)) / (cmath.sin(s) + slope)
                s += step
                if abs(step) < 1e-9:
                    break
            yield (middle + s) / angle, 1 if order % 2 else -1
