"""Convex plates: conformal radii, Kirchhoff deflection and stress, and cells of equal stiffness."""

from spanbook.structures.plate.conformal import Radii, conformal_radii
from spanbook.structures.plate.families import Match, cells_like, cells_with_sag, radii_bound
from spanbook.structures.plate.model import Plate
from spanbook.structures.plate.result import PlateResult

__all__ = [
    "Match",
    "Plate",
    "PlateResult",
    "Radii",
    "cells_like",
    "cells_with_sag",
    "conformal_radii",
    "radii_bound",
]
