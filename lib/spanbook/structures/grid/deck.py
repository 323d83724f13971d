"""The girders along x, sampled along their length, under a deck that may be partly loaded."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dst, idst

from spanbook.formulas import grid as formulas
from spanbook.structures.grid.description import Description
from spanbook.structures.grid.discrete import girder_modes, solve_discrete
from spanbook.structures.grid.girders import Deck

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class DeckFields:
    """Deflection and moment at (x[i], girder j), and the cross beams' moments at the crossings."""

    x: Array
    deflection: Array
    moment_x: Array
    moment_y: Array


def solve_deck(grid: Description, *, covered: float = 1.0, points_per_bay: int = 40) -> DeckFields:
    """Solve with `load` over the first `covered` fraction of span_x. Exact at each point.

    Own weight and point loads act in full.
    """
    x = np.linspace(0, grid.span_x, grid.bays_x * points_per_bay + 1)
    fields = _under_load(grid, covered, x, slice(points_per_bay, -1, points_per_bay))
    if grid.own_weight or grid.loads:
        rest = Deck(replace(grid, load=0.0))
        deflection, moment, _ = rest.girders["x"].fields(x[:, None], rest.y[1:-1])
        fields = (fields[0] + deflection, fields[1] + moment, fields[2] + rest.moment_y[1:-1])
    return DeckFields(x, *fields)


def _under_load(
    grid: Description, covered: float, x: Array, crossings: slice
) -> tuple[Array, Array, Array]:
    way = grid.ways["x"]
    lone = formulas.lone_girder(
        x, covered * way.span, way.span, grid.load * grid.bay_y, way.stiffness
    )
    deflection, moment = np.asarray(lone[0]), np.asarray(lone[1])

    # The cross beams cannot tell the line load from forces that deflect the crossings as much.
    at_crossings = (deflection + way.shear_flexibility * moment)[crossings]
    forces = idst(dst(at_crossings, type=1) / girder_modes(way)[1], type=1)
    solved = solve_discrete(grid, np.outer(forces, np.ones(grid.bays_y - 1)))
    props = solved.force_y[1:-1, 1:-1]
    relief = formulas.point_influence(x[:, None], x[crossings], way.span, way.stiffness)
    moment = moment[:, None] - relief[1] @ props
    deflection = deflection[:, None] - relief[0] @ props + way.shear_flexibility * moment
    return deflection, moment, solved.moment_y[1:-1]
