"""A straight beam on any supports, solved exactly as piecewise polynomials."""

from spanbook.structures.beam.model import Beam
from spanbook.structures.beam.parts import Segment, Settlement, Spring
from spanbook.structures.beam.result import BeamResult

__all__ = ["Beam", "BeamResult", "Segment", "Settlement", "Spring"]
