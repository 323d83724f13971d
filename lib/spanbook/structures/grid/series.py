"""The smeared grid: a lone girder's deflection, less a series that dies away from the edges."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import grid as formulas
from spanbook.structures.grid.description import Description
from spanbook.structures.validation import count, finite

Array = NDArray[np.float64]

# A term has fallen below round-off this many decay lengths from an edge.
_REACH = 40.0
# Only shear on the very edge needs this many terms; it is then good to about 1e-8.
_MAX_TERMS = 16384
_FIRST_TERMS = 32


@dataclass(frozen=True, eq=False)
class SeriesFields:
    """Arrays whose element [i, j] belongs to the point (x[i], y[j]). Forces are per girder.

    `force_x` and `force_y` are the shares of a crossing's load taken by the girder along x and
    along y.
    """

    x: Array
    y: Array
    deflection: Array
    moment_x: Array
    moment_y: Array
    shear_x: Array
    shear_y: Array
    force_x: Array
    force_y: Array


class Series:
    """The smeared model of a grid."""

    def __init__(self, grid: Description) -> None:
        self.grid = grid
        # Waves laid the long way round would cancel to nothing, so the grid is turned if need be.
        self._turned = (
            grid.I_x / grid.bay_y / grid.span_x**4 < grid.I_y / grid.bay_x / grid.span_y**4
        )
        self._solved = _plain(grid, "yx" if self._turned else "xy")

    def fields(self, x: ArrayLike | None = None, y: ArrayLike | None = None) -> SeriesFields:
        """The converged fields on the mesh of `x` and `y`; by default, the lines of the girders."""
        x, y = self._mesh(x, y)
        if not self._turned:
            return SeriesFields(x, y, *_converged(self._solved, x, y))
        w, m_y, m_x, q_y, q_x, f_y, f_x = _converged(self._solved, y, x).transpose(0, 2, 1)
        return SeriesFields(x, y, w, m_x, m_y, q_x, q_y, f_x, f_y)

    def truncated(self, terms: int) -> SeriesFields:
        """The first few terms (n = 1, 3, 5, …) as the paper sums them, on the girders' lines."""
        x, y = self._mesh(None, None)
        n = 2.0 * np.arange(count("terms", terms, 1, _MAX_TERMS)) + 1
        return SeriesFields(x, y, *_sum(_plain(self.grid, "xy"), n, x, y, girder=1.0))

    def summary(self) -> dict[str, Any]:
        """The largest absolute values, each with its position [x, y]."""
        peaks: dict[str, Any] = {}
        names = ("moment_y", "moment_x") if self._turned else ("moment_x", "moment_y")
        for name, (value, at) in zip(("deflection", *names), _peaks(self._solved), strict=True):
            peaks[f"max_{name}"] = value
            peaks[f"max_{name}_at"] = at[::-1] if self._turned else at
        return dict(sorted(peaks.items()))

    def _mesh(self, x: ArrayLike | None, y: ArrayLike | None) -> tuple[Array, Array]:
        grid = self.grid
        return _line("x", x, grid.span_x, grid.bays_x), _line("y", y, grid.span_y, grid.bays_y)


def _line(key: str, points: ArrayLike | None, span: float, bays: int) -> Array:
    if points is None:
        return np.linspace(0, span, bays + 1)
    line = np.atleast_1d(finite(key, points))
    if line.ndim > 1 or (np.abs(line / span - 0.5) > 0.5 + 1e-12).any():
        raise InputError(f"{key} must be a list of positions between 0 and {span:g} m")
    return line.clip(0, span)


def _plain(grid: Description, ways: str) -> Description:
    """The grid under its smeared load alone, with the two `ways` as its x and y."""
    sizes = {
        f"{key}_{new}": getattr(grid, f"{key}_{old}")
        for key in ("span", "bays", "I")
        for new, old in zip("xy", ways, strict=True)
    }
    return Description(**sizes, E=grid.E, load=grid.smeared_load)


def _decay_rate(grid: Description, n: Any) -> Any:
    return formulas.decay_rate(n, grid.span_x, grid.bay_x, grid.bay_y, grid.I_x, grid.I_y)


def _waves(grid: Description, n: Array, x: Array) -> tuple[Any, ...]:
    """Each term's wave along x and its four derivatives, of shape (x, n)."""
    return formulas.girder_term(
        x[:, None], n, grid.span_x, grid.load * grid.bay_y, grid.E * grid.I_x
    )


def _edges(grid: Description, n: Array, y: Array) -> tuple[Any, ...]:
    """Each term's edge effect and its three derivatives, of shape (n, y)."""
    return formulas.edge_effect(y, _decay_rate(grid, n)[:, None], grid.span_y)


def _sum(grid: Description, n: Array, x: Array, y: Array, girder: float) -> Array:
    """The seven fields from terms `n`. With `girder` 0, the lone girder's part is left out."""
    waves, edges = _waves(grid, n, x), _edges(grid, n, y)
    shape = girder - edges[0]
    stiffness_x, stiffness_y = grid.E * grid.I_x, grid.E * grid.I_y
    force_x = grid.bay_x * stiffness_x * waves[4] @ shape
    force_y = grid.bay_x * stiffness_x * waves[4] @ edges[0]
    return np.array(
        [
            waves[0] @ shape,
            -stiffness_x * waves[2] @ shape,
            stiffness_y * waves[0] @ edges[2],
            -stiffness_x * waves[3] @ shape,
            stiffness_y * waves[0] @ edges[3],
            force_x,
            force_y,
        ]
    )


def _converged(grid: Description, x: Array, y: Array) -> Array:
    fields = np.zeros((7, x.size, y.size))
    line_load = grid.load * grid.bay_y
    lone = formulas.lone_girder(x, grid.span_x, grid.span_x, line_load, grid.E * grid.I_x)
    for place, values in zip((0, 1, 3), lone, strict=True):
        fields[place] = np.asarray(values)[:, None]
    fields[5] = line_load * grid.bay_x

    from_edge = np.minimum(y, grid.span_y - y)
    first = 0
    while first < _MAX_TERMS:
        n = 2.0 * np.arange(first, first + min(max(first, _FIRST_TERMS), 1024)) + 1
        first += n.size
        felt = _decay_rate(grid, n[0]) * from_edge < _REACH
        if not felt.any():
            break
        fields[:, :, felt] += _sum(grid, n, x, y[felt], girder=0.0)

    # On an edge the series is slowest, and the support decides all but the cross beams' shear.
    on_edge = from_edge == 0
    fields[np.ix_([0, 1, 2, 3, 5], range(x.size), on_edge)] = 0
    fields[6][:, on_edge] = line_load * grid.bay_x
    return fields


def _peaks(grid: Description) -> list[tuple[float, list[float]]]:
    """Peak deflection and moments. They lie at midspan of the waves, but not always of y."""
    middle = np.array([grid.span_x / 2])
    n = 2.0 * np.arange(_FIRST_TERMS) + 1
    waves = _waves(grid, n, middle)
    # No crest is nearer the edge than half a decay length, and later ones only fade.
    decay_length = 1 / _decay_rate(grid, 1.0)
    samples = np.linspace(decay_length / 2, min(grid.span_y / 2, 4 * np.pi * decay_length), 201)
    sampled = np.abs(_converged(grid, middle, samples)[:, 0])
    peaks = []
    for field, (wave, order) in enumerate([(0, 1), (2, 1), (0, 3)]):
        best = sampled[field].argmax()
        low, at = samples[max(best - 1, 0)], samples[min(best + 1, samples.size - 1)]
        # Close in on the zero of the slope, which unlike the crest itself is sharp.
        for _ in range(8):
            y = np.linspace(low, at, 33)
            slope = (waves[wave] @ _edges(grid, n, y[:-1])[order])[0]
            turn = np.append(slope * slope[0] <= 0, True)[1:].argmax() + 1
            low, at = y[turn - 1], y[turn]
        value = _converged(grid, middle, np.array([at]))[field, 0, 0]
        peaks.append((abs(float(value)), [float(middle[0]), float(f"{at:.12g}")]))
    return peaks
