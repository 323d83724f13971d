"""Moment, shear and deflection along the beam: the lone beam's, less the chain's relief."""

from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from spanbook.formulas import chain as formulas
from spanbook.structures import loading, loads
from spanbook.structures.chain.layout import Array
from spanbook.structures.piecewise import Extremum, Piecewise

if TYPE_CHECKING:
    from spanbook.structures.chain.model import Chain

Index = tuple[int, ...]


class Family:
    """One `Piecewise` for each design. Each answer has the designs' axes first."""

    def __init__(self, shape: Index, member: Callable[[Index], Piecewise]) -> None:
        self.shape, self._member = shape, member

    def __getitem__(self, design: int | Index) -> Piecewise:
        return self._member(design if isinstance(design, tuple) else (design,))

    def __call__(self, x: ArrayLike, side: Literal["left", "right"] = "right") -> Array:
        """The values at the same positions `x` in every design."""
        return self.map(lambda field: field(x, side))

    def peak(self) -> Extremum:
        """The value largest in size, with its sign."""
        return self._extremum(Piecewise.peak)

    def maximum(self) -> Extremum:
        """The highest value."""
        return self._extremum(Piecewise.maximum)

    def minimum(self) -> Extremum:
        """The lowest value."""
        return self._extremum(Piecewise.minimum)

    def map(self, measure: Callable[[Piecewise], Any]) -> Array:
        """The array of what `measure` gives for each design."""
        values = np.array([measure(self._member(design)) for design in np.ndindex(self.shape)])
        return values.reshape(self.shape + values.shape[1:])

    def _extremum(self, find: Callable[[Piecewise], Extremum]) -> Extremum:
        return Extremum(*np.moveaxis(self.map(find), -1, 0))


class _Geometry:
    """What designs with one span and one outline share: each field as (loads, unit outline)."""

    def __init__(self, chain_loads: tuple[loads.Load, ...], span: float, outline: Array) -> None:
        nodes = np.linspace(0, span, len(outline))
        points = nodes.tolist()
        gathered = loading.gather(loads.checked(chain_loads, span, points), span, points)
        starts = gathered.breaks[:-1]
        slopes = formulas.rod_slope(nodes[1], outline[:-1], outline[1:])
        slope = np.asarray(slopes)[np.searchsorted(nodes, starts, "right") - 1]
        ordinate = Piecewise(gathered.breaks, np.array([np.interp(starts, nodes, outline), slope]))
        shear, moment = gathered.simple_span()
        self.shear = shear, ordinate.derivative()
        self.moment = moment, ordinate
        self.deflection = loading.simple_deflection(moment), loading.simple_deflection(ordinate)
        first, last = shear.sides()
        self.reactions = first[0] + gathered.forces[0], gathered.forces[-1] - last[-1]


class Fields:
    """Builds the fields of any one design on demand."""

    def __init__(self, chain: "Chain", thrust: Any) -> None:
        layout, shape = chain.layout, chain.shape
        self._shape = shape
        self._span = np.broadcast_to(layout.span, shape)
        self._outline = np.broadcast_to(layout.outline, (*shape, chain.panels + 1))
        self._relief = np.broadcast_to(thrust * layout.scale, shape)
        self._stiffness = np.broadcast_to(np.multiply(chain.E_beam, chain.I_beam), shape)
        self._loads = tuple(chain.loads)

    def field(self, name: str) -> Any:
        """A `Piecewise` for a single design, and a `Family` for an array of them."""
        geometry = self._geometries()

        def member(design: Index) -> Piecewise:
            alone, relief = getattr(geometry(design), name)
            # Shear and deflection are linear in the moment, so they combine as it does.
            field: Any = formulas.beam_moment(alone, self._relief[design], relief)
            return field / self._stiffness[design] if name == "deflection" else field

        return Family(self._shape, member) if self._shape else member(())

    def simple_reactions(self) -> Array:
        """The reactions of the beam without its chain, left and right along the last axis."""
        geometry = self._geometries()
        pairs = [geometry(design).reactions for design in np.ndindex(self._shape)]
        return np.reshape(pairs, (*self._shape, 2))

    def _geometries(self) -> Callable[[Index], _Geometry]:
        @lru_cache(maxsize=256)
        def built(span: float, outline: bytes) -> _Geometry:
            return _Geometry(self._loads, span, np.frombuffer(outline))

        return lambda design: built(float(self._span[design]), self._outline[design].tobytes())
