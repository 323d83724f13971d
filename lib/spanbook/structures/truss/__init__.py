"""Plane, pin-jointed trusses with a level bottom chord."""

from spanbook.structures.truss.layout import Members
from spanbook.structures.truss.model import Truss
from spanbook.structures.truss.response import Response
from spanbook.structures.truss.result import TrussResult

__all__ = ["Members", "Response", "Truss", "TrussResult"]
