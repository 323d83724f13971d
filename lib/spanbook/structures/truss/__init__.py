"""Plane, pin-jointed trusses with parallel chords."""

from spanbook.structures.truss.layout import Members
from spanbook.structures.truss.model import Truss, TrussResult
from spanbook.structures.truss.response import Response

__all__ = ["Members", "Response", "Truss", "TrussResult"]
