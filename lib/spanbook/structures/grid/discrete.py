"""The real girders under forces at their crossings, solved exactly by the sine transform."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import grid as formulas
from spanbook.structures.validation import finite

if TYPE_CHECKING:
    from spanbook.structures.grid.model import Grid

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
            peak = size.max()
            # Of the equal peaks that symmetry gives, round-off must not pick one.
            i, j = np.unravel_index(np.argmax(size >= peak * (1 - 1e-12)), size.shape)
            peaks[f"max_{name}"] = float(peak)
            peaks[f"max_{name}_at"] = [float(self.x[i]), float(self.y[j])]
        return peaks


def solve_discrete(grid: "Grid", forces: ArrayLike | None = None) -> DiscreteFields:
    """Solve for forces at the crossings; by default each carries the load on one bay."""
    moment_x, flexibility_x = girder_modes(
        grid.bays_x, grid.bay_x, grid.E * grid.I_x, _shear_flexibility(grid.G, grid.shear_area_x)
    )
    moment_y, flexibility_y = girder_modes(
        grid.bays_y, grid.bay_y, grid.E * grid.I_y, _shear_flexibility(grid.G, grid.shear_area_y)
    )
    moment_x, flexibility_x = moment_x[:, None], flexibility_x[:, None]

    # Each wave's load is shared so that the two sets of girders deflect alike.
    transform = _sine_transform(grid.bays_x, grid.bays_y)
    shared = transform(_crossing_forces(grid, forces)) / (flexibility_x + flexibility_y)
    on_x, on_y = shared * flexibility_y, shared * flexibility_x
    waves = (on_x * flexibility_x, on_x * moment_x, on_y * moment_y)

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


def girder_modes(
    bays: int, bay: float, stiffness: float, shear_flexibility: float = 0.0
) -> tuple[Array, Array]:
    """One girder's moment and deflection per unit force, for each sine wave of forces."""
    angle = np.arange(1, bays) * (np.pi / bays)
    moment, flexibility = formulas.girder_wave(angle, bay, stiffness, shear_flexibility)
    return np.asarray(moment), np.asarray(flexibility)


def _shear_flexibility(modulus: float | None, area: float | None) -> float:
    return 1 / (modulus * area) if modulus and area else 0.0


def _crossing_forces(grid: "Grid", forces: ArrayLike | None) -> Array:
    shape = (grid.bays_x - 1, grid.bays_y - 1)
    if forces is None:
        return np.full(shape, grid.load * grid.bay_x * grid.bay_y)
    given = finite("forces", forces)
    if given.shape != shape:
        raise InputError(f"forces must have one value per crossing, {shape}, not {given.shape}")
    return given
