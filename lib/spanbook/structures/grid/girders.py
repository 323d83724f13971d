"""The real girders with their loads along their length: exact between the crossings too."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import grid as formulas
from spanbook.structures.grid.description import WAYS, Description, Way
from spanbook.structures.grid.discrete import first_largest, solve_discrete
from spanbook.structures.validation import choice, finite

Array = NDArray[np.float64]

# A bay's deflection is a quartic. Newton's method, from each of these, finds all its crests.
_STARTS = np.linspace(0, 1, 9)[:, None]
_NEWTON_STEPS = 5
# A position within this share of a bay is on a girder, or on a crossing.
_ON_LINE = 1e-6


class Peak(NamedTuple):
    """A largest size, and its position [x, y]."""

    size: float
    at: list[float]


@dataclass(frozen=True, eq=False)
class Girders:
    """All the girders that run one way. Row i is their crossing i, and column j is girder j + 1."""

    name: str
    way: Way
    spacing: float
    deflection: Array
    moment: Array

    @cached_property
    def reactions(self) -> Array:
        """The upward force on each girder's start (row 0) and end (row 1)."""
        first, last = self._forces(0.0, 0)[1], self._forces(1.0, self.way.bays - 1)[1]
        return np.array([first, -last])

    def peaks(self) -> dict[str, Peak]:
        """The largest deflection, moment and shear anywhere on these girders."""
        way, left, right = self.way, self.moment[:-1], self.moment[1:]
        shear = np.asarray(formulas.bay_forces(0.0, left, right, way.line_load, way.bay)[1])
        bay_load = way.line_load * way.bay
        # The moment's crest is where the shear vanishes, or else at an end of the bay.
        crest = np.clip(shear / bay_load, 0, 1) if bay_load else np.zeros_like(shear)
        at_crest = np.asarray(formulas.bay_forces(crest, left, right, way.line_load, way.bay)[0])
        moment = _larger(self._peak(at_crest, crest), self._peak(self.moment))
        return {
            "deflection": self._peak_deflection(moment.size),
            "moment": moment,
            "shear": _larger(self._peak(shear), self._peak(shear - bay_load, 1.0)),
        }

    def carry(self, x: Array, y: Array) -> NDArray[np.bool_]:
        """Whether each point lies on one of these girders."""
        line = (y if self.name == "x" else x) / self.spacing
        nearest = np.clip(np.rint(line), 1, self.moment.shape[1])
        return np.abs(line - nearest) <= _ON_LINE

    def fields(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """Deflection, moment and shear at points on these girders. Shear is that just beyond."""
        along, across = (x, y) if self.name == "x" else (y, x)
        girder = np.rint(across / self.spacing).astype(int) - 1
        bay = np.clip(np.floor(along / self.way.bay + 1e-9).astype(int), 0, self.way.bays - 1)
        share = along / self.way.bay - bay
        return _horner(self._curve(bay, girder), share), *self._forces(share, bay, girder)

    def _forces(self, share: Any, bay: Any, girder: Any = slice(None)) -> tuple[Any, Any]:
        ends = self.moment[bay, girder], self.moment[bay + 1, girder]
        return formulas.bay_forces(share, *ends, self.way.line_load, self.way.bay)

    def _curve(self, bay: Any, girder: Any) -> list[Any]:
        """A bay's deflection in rising powers of the share of its length."""
        way, ends = self.way, (self.moment[bay, girder], self.moment[bay + 1, girder])
        first, *rest = formulas.bay_curve(
            *ends, way.line_load, way.bay, way.stiffness, way.shear_flexibility
        )
        left, right = self.deflection[bay, girder], self.deflection[bay + 1, girder]
        return [left, first + right - left, *rest]

    def _peak_deflection(self, moment: float) -> Peak:
        way, size = self.way, np.abs(self.deflection)
        # No bay bulges from its chord by more than this, so few of them can hold the peak.
        curvature = moment / way.stiffness + abs(way.line_load) * way.shear_flexibility
        if not curvature:
            return self._peak(size)
        reach = size.max() * (1 - 1e-11) - curvature * way.bay**2 / 8
        bay, girder = np.nonzero((size[:-1] >= reach) | (size[1:] >= reach))
        curve = self._curve(bay, girder)
        slope = _derivative(curve)
        bend, share = _derivative(slope), _STARTS
        for _ in range(_NEWTON_STEPS):
            rate = _horner(bend, share)
            share = np.clip(share - _horner(slope, share) / np.where(rate, rate, np.inf), 0, 1)
        share = np.vstack([share, np.broadcast_to([[0.0], [1.0]], (2, bay.size))])
        sizes = np.abs(_horner(curve, share))
        (best,) = first_largest(sizes.max(axis=0))
        start = sizes[:, best].argmax()
        at = self._position(bay[best] + round(share[start, best], 7), girder[best])
        return Peak(float(sizes.max()), at)

    def _peak(self, values: Array, shares: Array | float = 0.0) -> Peak:
        size = np.abs(values)
        bay, girder = first_largest(size)
        share = np.broadcast_to(shares, size.shape)[bay, girder]
        return Peak(float(size[bay, girder]), self._position(bay + share, girder))

    def _position(self, bays: float, girder: int) -> list[float]:
        at = [float(f"{z:.12g}") for z in (bays * self.way.bay, (girder + 1) * self.spacing)]
        return at if self.name == "x" else at[::-1]


def _larger(one: Peak, other: Peak) -> Peak:
    return other if other.size > one.size * (1 + 1e-12) else one


def _horner(coefficients: list[Any], at: Any) -> Any:
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * at + coefficient
    return value


def _derivative(coefficients: list[Any]) -> list[Any]:
    return [power * coefficient for power, coefficient in enumerate(coefficients) if power]


class Deck:
    """The real girders, when a deck loads those along x over their length.

    Element [i, j] of `deflection`, `moment_x` and `moment_y` belongs to the point (x[i], y[j]).
    """

    def __init__(self, grid: Description) -> None:
        at = solve_discrete(grid, spread=True)
        self.x, self.y, self.deflection = at.x, at.y, at.deflection
        self.moment_x, self.moment_y = at.moment_x, at.moment_y
        along_x = at.deflection[:, 1:-1], at.moment_x[:, 1:-1]
        along_y = at.deflection[1:-1].T, at.moment_y[1:-1].T
        self.girders = {
            "x": Girders("x", grid.ways["x"], grid.bay_y, *along_x),
            "y": Girders("y", grid.ways["y"], grid.bay_x, *along_y),
        }

    @property
    def reactions_x(self) -> Array:
        """Upward forces on the girders along x: row 0 at x = 0, and row 1 at their far ends."""
        return self.girders["x"].reactions

    @property
    def reactions_y(self) -> Array:
        """Upward forces on the girders along y: row 0 at y = 0, and row 1 at their far ends."""
        return self.girders["y"].reactions

    @cached_property
    def peaks(self) -> dict[str, Peak]:
        """The largest `deflection`, `moment` and `shear`, and each also with `_x` and `_y`."""
        found = {}
        along_x, along_y = (self.girders[way].peaks() for way in WAYS)
        for name, peak in along_x.items():
            found[name] = _larger(peak, along_y[name])
            found |= {f"{name}_x": peak, f"{name}_y": along_y[name]}
        return found

    def summary(self) -> dict[str, Any]:
        """The largest absolute values, each with its position [x, y], and the reactions."""
        found: dict[str, Any] = {}
        for name in ("deflection", "moment_x", "moment_y", "shear_x", "shear_y"):
            size, at = self.peaks[name]
            found |= {f"max_{name}": size, f"max_{name}_at": list(at)}
        return found | {f"reactions_{way}": self.girders[way].reactions.tolist() for way in WAYS}

    def field(self, which: int, x: ArrayLike, y: ArrayLike, along: str | None = None) -> Any:
        """Entry `which` of `Girders.fields`. At a crossing, `along` chooses the girder."""
        try:
            x, y = np.broadcast_arrays(finite("x", x), finite("y", y))
        except InputError:
            raise
        except ValueError:
            raise InputError("x and y must have the same shape, or one must be a number") from None
        for name, places, span in (("x", x, self.x[-1]), ("y", y, self.y[-1])):
            if (np.abs(places / span - 0.5) > 0.5 + 1e-12).any():
                raise InputError(f"{name} must lie between 0 and {span:g} m")
        values, left = np.zeros(x.shape), np.ones(x.shape, dtype=bool)
        for way in WAYS if along is None else [choice("along", along, WAYS)]:
            on = left & self.girders[way].carry(x, y)
            values[on] = self.girders[way].fields(x[on], y[on])[which]
            left = left & ~on
        if left.any():
            raise InputError(
                f"no girder{f' along {along}' if along else ''} passes through "
                f"x = {x[left][0]:g} m, y = {y[left][0]:g} m"
            )
        return values if values.ndim else float(values)
