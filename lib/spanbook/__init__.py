"""Spanbook: solvers for stiffened beams, derived and checked in the book.

    solution = spanbook.solve("roof.toml")  # or a structure, such as spanbook.Grid(...)
    solution.diagrams()

Each name is imported when it is first used, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spanbook.cases.case import Case as Case
    from spanbook.cases.case import read_case as read_case
    from spanbook.cases.solution import Solution as Solution
    from spanbook.cases.solution import solve as solve
    from spanbook.errors import InputError as InputError
    from spanbook.errors import MechanismError as MechanismError
    from spanbook.errors import SpanbookError as SpanbookError
    from spanbook.structures.beam import Beam as Beam
    from spanbook.structures.beam import BeamResult as BeamResult
    from spanbook.structures.beam import Segment as Segment
    from spanbook.structures.beam import Settlement as Settlement
    from spanbook.structures.beam import Spring as Spring
    from spanbook.structures.cage import Cage as Cage
    from spanbook.structures.cage import CageResult as CageResult
    from spanbook.structures.chain import Chain as Chain
    from spanbook.structures.chain import ChainResult as ChainResult
    from spanbook.structures.envelope import Combination as Combination
    from spanbook.structures.envelope import Envelope as Envelope
    from spanbook.structures.envelope import Vehicle as Vehicle
    from spanbook.structures.envelope import Worst as Worst
    from spanbook.structures.grid import Grid as Grid
    from spanbook.structures.grid import GridResult as GridResult
    from spanbook.structures.loads import Couple as Couple
    from spanbook.structures.loads import Curvature as Curvature
    from spanbook.structures.loads import Distributed as Distributed
    from spanbook.structures.loads import Force as Force
    from spanbook.structures.piecewise import Piecewise as Piecewise
    from spanbook.structures.plate import Plate as Plate
    from spanbook.structures.plate import PlateResult as PlateResult
    from spanbook.structures.ridge import Ridge as Ridge
    from spanbook.structures.ridge import RidgeResult as RidgeResult
    from spanbook.structures.sections import Rectangle as Rectangle
    from spanbook.structures.truss import Truss as Truss
    from spanbook.structures.truss import TrussResult as TrussResult

_HOMES = {
    "solve": "cases.solution",
    "Solution": "cases.solution",
    "read_case": "cases.case",
    "Case": "cases.case",
    "Grid": "structures.grid",
    "Truss": "structures.truss",
    "Chain": "structures.chain",
    "Beam": "structures.beam",
    "Segment": "structures.beam",
    "Settlement": "structures.beam",
    "Spring": "structures.beam",
    "Plate": "structures.plate",
    "Ridge": "structures.ridge",
    "Cage": "structures.cage",
    "Force": "structures.loads",
    "Couple": "structures.loads",
    "Distributed": "structures.loads",
    "Rectangle": "structures.sections",
    "Curvature": "structures.loads",
    "Vehicle": "structures.envelope",
    "Combination": "structures.envelope",
    "GridResult": "structures.grid",
    "TrussResult": "structures.truss",
    "ChainResult": "structures.chain",
    "BeamResult": "structures.beam",
    "PlateResult": "structures.plate",
    "RidgeResult": "structures.ridge",
    "CageResult": "structures.cage",
    "Piecewise": "structures.piecewise",
    "Envelope": "structures.envelope",
    "Worst": "structures.envelope",
    "SpanbookError": "errors",
    "InputError": "errors",
    "MechanismError": "errors",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
