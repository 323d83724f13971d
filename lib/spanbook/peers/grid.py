"""The girder grid as a PyNite frame, and as Navier's double sine series."""

from itertools import product

import numpy as np
from numpy.typing import NDArray
from Pynite import FEModel3D

from spanbook.structures.grid import Grid
from spanbook.structures.grid.discrete import DiscreteFields


def pynite_frame(grid: Grid, *, deck: bool = False) -> FEModel3D:
    """The solved frame, with no shear strain. Member `x2,1` runs along x from node `2,1`.

    The uniform load is at the crossings or, with `deck`, along the girders that run along x.
    """
    x, y = _lines(grid)
    model = FEModel3D()
    model.add_material("steel", grid.E, grid.E / 2.6, 0.3, 0.0)
    for name, inertia in (("x", grid.I_x), ("y", grid.I_y)):
        # PyNite needs some torsional stiffness; this much changes nothing that we compare.
        model.add_section(name, 1.0, inertia, inertia, 1e-13 * min(grid.I_x, grid.I_y))
    on_x, on_y = grid.load * grid.bay_y + grid.ways["x"].weight, grid.ways["y"].weight

    nodes = {}
    for i, j in np.ndindex(x.size, y.size):
        end_x, end_y = i in (0, grid.bays_x), j in (0, grid.bays_y)
        if not (end_x and end_y):
            nodes[i, j] = model.add_node(f"{i},{j}", x[i], 0.0, y[j])
            model.def_support(nodes[i, j], True, end_x or end_y, True, end_x, True, end_y)
            if not (end_x or end_y or deck):
                model.add_node_load(nodes[i, j], "FY", -on_x * grid.bay_x - on_y * grid.bay_y)
    for load in grid.loads:
        at = np.asarray(load.at)
        crossing = int(np.abs(x - at[0]).argmin()), int(np.abs(y - at[1]).argmin())
        model.add_node_load(nodes[crossing], "FY", -load.force)
    for i, j in nodes:
        ways = [
            ("x", (i + 1, j), on_x, 0 < j < grid.bays_y and i < grid.bays_x),
            ("y", (i, j + 1), on_y, 0 < i < grid.bays_x and j < grid.bays_y),
        ]
        for way, end, line_load, exists in ways:
            if exists:
                member = model.add_member(f"{way}{i},{j}", nodes[i, j], nodes[end], "steel", way)
                if deck and line_load:
                    model.add_member_dist_load(member, "FY", -line_load, -line_load)
    model.analyze_linear(check_stability=False)
    return model


def pynite_grid(grid: Grid, *, deck: bool = False) -> DiscreteFields:
    """The deflections and moments of `pynite_frame` at the crossings."""
    model, (x, y) = pynite_frame(grid, deck=deck), _lines(grid)
    fields = np.zeros((3, x.size, y.size))
    for i, j in product(range(1, grid.bays_x), range(1, grid.bays_y)):
        moments = (model.members[f"{way}{i},{j}"].moment("Mz", 0.0) for way in "xy")
        fields[:, i, j] = -np.array([model.nodes[f"{i},{j}"].DY["Combo 1"], *moments])
    return DiscreteFields(x, y, *fields)


def _lines(grid: Grid) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    return np.linspace(0, grid.span_x, grid.bays_x + 1), np.linspace(
        0, grid.span_y, grid.bays_y + 1
    )


def navier_grid(
    grid: Grid, x: NDArray[np.float64], y: NDArray[np.float64], terms: tuple[int, int] = (400, 400)
) -> NDArray[np.float64]:
    """Smeared deflection and moments by a double series that shares none of our formulas."""
    along_x = (2 * np.arange(terms[0])[:, None] + 1) * np.pi / grid.span_x
    along_y = (2 * np.arange(terms[1])[None, :] + 1) * np.pi / grid.span_y
    load = 16 * grid.load / (along_x * grid.span_x * along_y * grid.span_y)
    stiffness = grid.E * (grid.I_x / grid.bay_y * along_x**4 + grid.I_y / grid.bay_x * along_y**4)
    factors = (1.0, grid.E * grid.I_x * along_x**2, grid.E * grid.I_y * along_y**2)
    sines_x, sines_y = np.sin(along_x * x).T, np.sin(along_y.T * y)
    return np.array([sines_x @ (factor * load / stiffness) @ sines_y for factor in factors])
