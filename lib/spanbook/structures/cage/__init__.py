"""Steel girder cages: lay out a floor's cells, carry its load to the walls, find the lightest."""

from spanbook.structures.cage.design import Design
from spanbook.structures.cage.model import Cage
from spanbook.structures.cage.result import CageResult
from spanbook.structures.sections import Section

__all__ = ["Cage", "CageResult", "Design", "Section"]
