"""The thinnest deck that can span a cell, as a Kirchhoff plate with hinged edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from spanbook.formulas import plate as formulas
from spanbook.formulas.checks import rectangle_modulus
from spanbook.structures import checks
from spanbook.structures.cage.criteria import DENSITY, GRAVITY, Criteria
from spanbook.structures.cage.layout import Pattern, Point
from spanbook.structures.plate import Plate

TOLERANCE = 1e-4


@dataclass(frozen=True)
class Deck:
    """A whole cell of the deck. A cell cut by a wall lies within a whole one, and sags less.

    `span` is the cell's least width, `pressure` includes the deck's own weight, and `stress` is
    the principal stress on its faces where it sags most.
    """

    thickness: float
    span: float
    pressure: float
    max_deflection: float
    stress: float
    utilisation: dict[str, float]


def pressure(load: float, thickness: float) -> float:
    """The load together with the deck's own weight."""
    return load + DENSITY * GRAVITY * thickness


def mass(thickness: float, length: float, width: float) -> float:
    """The steel in the deck of a floor."""
    return DENSITY * thickness * length * width


def thinnest(
    pattern: Pattern, load: float, thicknesses: Sequence[float], criteria: Criteria
) -> Deck:
    """The first of the sorted thicknesses that passes, or else the one that comes nearest."""
    size = pattern.spacing
    slenderness = float(f"{pattern.pitch / size:.12g}")
    unit = Pattern(pattern.shape, 1.0, slenderness, pattern.angle)
    span, sag, unit_moment = _unit_cell(unit, criteria.poisson)
    tried = []
    for thickness in thicknesses:
        total = pressure(load, thickness)
        deflection = sag * total * size**4 / (criteria.E * thickness**3)
        moment = unit_moment * total * size**2
        modulus = rectangle_modulus(1.0, thickness)
        utilisation = {
            "strength": float(
                checks.bending(criteria.load_factor * moment, modulus, criteria.strength)
            ),
            "deflection": float(checks.sag(deflection, span * size, criteria.deck_limit)),
        }
        stress = float(formulas.face_stress(moment, thickness))
        tried.append(Deck(thickness, span * size, total, deflection, stress, utilisation))
        if checks.passes(max(utilisation.values())):
            break
    return min(tried, key=lambda deck: max(deck.utilisation.values()))


def solve(corners: Sequence[Point], thickness: float, E: float, poisson: float, load: float) -> Any:
    """One cell, as a solved plate."""
    material: dict[str, Any] = {"E": E, "poisson": poisson, "edges": "hinged"}
    return Plate(vertices=corners, thickness=thickness, load=load, **material).solve(TOLERANCE)


@lru_cache(maxsize=20_000)
def _unit_cell(pattern: Pattern, poisson: float) -> tuple[float, float, float]:
    """Least width, sag and moment when thickness, modulus and load are 1. They scale exactly."""
    result = solve(pattern.cell(), 1.0, 1.0, poisson, 1.0)
    plate = result.plate
    # The plate's own stress field is fitted right into the corners, at ten times the cost.
    # In mid-cell, differences of the deflection are as good.
    step = plate.width / 200
    x, y = (at + step * np.array([-1, 0, 1]) for at in result.max_deflection_at)
    w = result.deflection(x[:, None], y) / step**2
    w_xx, w_yy = np.diff(w[:, 1], 2)[0], np.diff(w[1], 2)[0]
    w_xy = (w[2, 2] - w[2, 0] - w[0, 2] + w[0, 0]) / 4
    moments = formulas.moments(w_xx, w_yy, w_xy, plate.rigidity, poisson)
    return plate.width, result.max_deflection, float(max(formulas.principal(*moments)))
