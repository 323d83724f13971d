"""A straight beam on any supports, solved exactly as piecewise polynomials."""

from spanbook.structures.beam.model import Beam, Spring
from spanbook.structures.beam.result import BeamResult

__all__ = ["Beam", "BeamResult", "Spring"]
