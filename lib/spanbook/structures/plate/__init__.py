"""Convex plates: conformal radii, Kirchhoff deflection and stress, and cells of equal stiffness."""

from spanbook.structures.plate.conformal import Radii, conformal_radii
from spanbook.structures.plate.model import Plate
from spanbook.structures.plate.result import PlateResult

__all__ = ["Plate", "PlateResult", "Radii", "conformal_radii"]
