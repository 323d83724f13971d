"""The real girders when a deck loads those along x over their length, not just at crossings."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dst, idst

from spanbook.errors import InputError
from spanbook.formulas import grid as formulas
from spanbook.structures.grid.discrete import girder_modes, solve_discrete
from spanbook.structures.grid.model import Grid

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class DeckFields:
    """Deflection and moment at (x[i], girder j), and the cross beams' moments at the crossings."""

    x: Array
    deflection: Array
    moment_x: Array
    moment_y: Array


def solve_deck(grid: Grid, *, covered: float = 1.0, points_per_bay: int = 40) -> DeckFields:
    """Solve with the load over the first `covered` fraction of span_x. Exact at each point."""
    if grid.G is not None:
        raise InputError("G: the deck-loaded grid has no shear strain")
    stiffness = grid.E * grid.I_x
    x = np.linspace(0, grid.span_x, grid.bays_x * points_per_bay + 1)
    crossings = slice(points_per_bay, -1, points_per_bay)
    lone = formulas.lone_girder(
        x, covered * grid.span_x, grid.span_x, grid.load * grid.bay_y, stiffness
    )
    deflection, moment = np.asarray(lone[0]), np.asarray(lone[1])

    # The cross beams cannot tell the line load from forces that deflect the crossings as much.
    flexibility = girder_modes(grid.bays_x, grid.bay_x, stiffness)[1]
    forces = idst(dst(deflection[crossings], type=1) / flexibility, type=1)
    solved = solve_discrete(grid, np.outer(forces, np.ones(grid.bays_y - 1)))
    props = solved.force_y[1:-1, 1:-1]
    relief = formulas.point_influence(x[:, None], x[crossings], grid.span_x, stiffness)
    return DeckFields(
        x,
        deflection[:, None] - relief[0] @ props,
        moment[:, None] - relief[1] @ props,
        solved.moment_y[1:-1],
    )
