"""The real girders under forces at their crossings, solved exactly by the sine transform."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import grid as formulas
from spanbook.structures.grid.description import Description, Way
from spanbook.structures.validation import finite

Array = NDArray[np.float64]

# Up to this many bays, multiplying by a table of sines is quicker than the fast transform.
_SMALL = 128


@dataclass(frozen=True, eq=False)
class DiscreteFields:
    """Arrays whose element [i, j] belongs to the point (x[i], y[j]). Forces are per girder.

    `force_x` and `force_y` are the shares of a crossing's load taken by the girder along x and
    along y. The points are the crossings and the supports. Shear is constant over a bay,
    so `shear_x` has one row fewer and `shear_y` one column fewer.
    """

    x: Array
    y: Array
    deflection: Array
    moment_x: Array
    moment_y: Array

    @property
    def shear_x(self) -> Array:
        return np.diff(self.moment_x, axis=0) / np.diff(self.x)[:, None]

    @property
    def shear_y(self) -> Array:
        return np.diff(self.moment_y, axis=1) / np.diff(self.y)

    @property
    def force_x(self) -> Array:
        return np.pad(-np.diff(self.shear_x, axis=0), [(1, 1), (0, 0)])

    @property
    def force_y(self) -> Array:
        return np.pad(-np.diff(self.shear_y, axis=1), [(0, 0), (1, 1)])

    def summary(self) -> dict[str, Any]:
        """The largest absolute values, each with its position [x, y]."""
        peaks: dict[str, Any] = {}
        for name in ("deflection", "moment_x", "moment_y"):
            size = np.abs(getattr(self, name))
            i, j = first_largest(size)
            peaks[f"max_{name}"] = float(size.max())
            peaks[f"max_{name}_at"] = [float(self.x[i]), float(self.y[j])]
        return peaks


def first_largest(size: Array) -> tuple[Any, ...]:
    """The index of the peak. Of the equal ones that symmetry gives, round-off must not pick one."""
    return np.unravel_index(np.argmax(size >= size.max() * (1 - 1e-12)), size.shape)


def solve_discrete(
    grid: Description, forces: ArrayLike | None = None, *, spread: bool = False
) -> DiscreteFields:
    """Solve for forces at the crossings; by default each carries its bay's load and its own.

    With `spread`, the grid's line loads stay along the girders. Moments and deflections at the
    crossings are then exact for those loads, and shears are the means over each bay.
    """
    along_x, along_y = grid.ways.values()
    moment_x, flexibility_x = (column[:, None] for column in girder_modes(along_x))
    moment_y, flexibility_y = girder_modes(along_y)

    # Each wave's load is shared so that the two sets of girders deflect alike.
    transform = _sine_transform(grid.bays_x, grid.bays_y)
    loads = transform(_crossing_forces(grid, forces))
    on_x, on_y = loads * flexibility_y, loads * flexibility_x
    sag_x: Array | float = 0.0
    if spread:
        everywhere = transform(np.ones(loads.shape))
        sag_x = everywhere * (_kink(along_x) * moment_x)
        gap = sag_x - everywhere * (_kink(along_y) * moment_y)
        on_x -= gap
        on_y += gap
    both = flexibility_x + flexibility_y
    on_x /= both
    on_y /= both
    waves = (on_x * flexibility_x + sag_x, on_x * moment_x, on_y * moment_y)

    fields = np.zeros((3, grid.bays_x + 1, grid.bays_y + 1))
    for field, wave in zip(fields, waves, strict=True):
        field[1:-1, 1:-1] = transform(wave)
    x = np.arange(grid.bays_x + 1) * grid.span_x / grid.bays_x
    y = np.arange(grid.bays_y + 1) * grid.span_y / grid.bays_y
    return DiscreteFields(x, y, *fields)


def _sine_transform(bays_x: int, bays_y: int) -> Callable[[Array], Array]:
    """The orthonormal type-I transform in both directions, which is its own inverse."""
    if max(bays_x, bays_y) <= _SMALL:
        left, right = _sines(bays_x), _sines(bays_y)
        return lambda values: left @ values @ right
    from scipy.fft import dstn  # Importing it takes far longer than solving a small grid.

    return lambda values: dstn(values, type=1, norm="ortho")


def _sines(bays: int) -> Array:
    period = np.sqrt(2 / bays) * np.sin(np.arange(2 * bays) * (np.pi / bays))
    inner = np.arange(1, bays, dtype=np.int16)
    products = inner[:, None] * inner
    return period.take(products - products // (2 * bays) * (2 * bays))  # Quicker than %.


def girder_modes(way: Way) -> tuple[Array, Array]:
    """One girder's moment and deflection per unit force, for each sine wave of forces."""
    angle = np.arange(1, way.bays) * (np.pi / way.bays)
    moment, flexibility = formulas.girder_wave(angle, way.bay, way.stiffness, way.shear_flexibility)
    return np.asarray(moment), np.asarray(flexibility)


def _kink(way: Way) -> float:
    """The angle that a line load would open at a crossing, if the girder were hinged there.

    Closing the kinks deflects the girder as equal forces would bend it: in the shape of a moment.
    """
    end_slope = formulas.bay_curve(0.0, 0.0, way.line_load, way.bay, way.stiffness, 0.0)[0]
    return 2 * float(end_slope) / way.bay


def _crossing_forces(grid: Description, forces: ArrayLike | None) -> Array:
    shape = (grid.bays_x - 1, grid.bays_y - 1)
    if forces is None:
        total = np.full(shape, grid.smeared_load * grid.bay_x * grid.bay_y)
        for load in grid.loads:
            i, j = np.rint(np.divide(load.at, (grid.bay_x, grid.bay_y))).astype(int)
            total[i - 1, j - 1] += load.force
        return total
    given = finite("forces", forces)
    if given.shape != shape:
        raise InputError(f"forces must have one value per crossing, {shape}, not {given.shape}")
    return given
