"""The forces and deflections of a solved chain."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import chain as formulas
from spanbook.structures import loads, validation
from spanbook.structures.chain import cautions, force_method
from spanbook.structures.chain.fields import Family, Fields
from spanbook.structures.chain.layout import Array, column
from spanbook.structures.piecewise import Extremum, Piecewise

if TYPE_CHECKING:
    from spanbook.structures.chain.model import Chain

_SUMMARY = (
    "thrust",
    "midspan_moment",
    "max_moment",
    "max_moment_at",
    "max_shear",
    "max_shear_at",
    "max_deflection",
    "max_deflection_at",
    "axial_force",
    "reactions",
    "anchor_reactions",
    "rod_forces",
    "post_forces",
)


class ChainResult:
    """Results in SI units: floats for one design, and arrays with the designs' axes first for many.

    `thrust` is positive under downward load for both types. Member forces are positive in tension,
    and listed from the left. `flexibility` holds the four parts of the force method's coefficient.
    """

    def __init__(self, chain: "Chain") -> None:
        self.chain = chain
        with np.errstate(all="ignore"):
            parts = force_method.flexibility(chain)
            total = sum(parts)
            thrust = formulas.thrust(force_method.load_term(chain), total)
        if not (np.isfinite(thrust).all() and np.isfinite(total).all()):
            raise InputError("the sizes are too far apart in magnitude to solve: check their units")
        self.flexibility = force_method.Flexibility(*map(self._per_design, parts))
        self.thrust = self._per_design(thrust)

    @property
    def rod_lengths(self) -> Array:
        """The length of every rod."""
        return self._per_member(self.chain.layout.rod_lengths)

    @property
    def post_lengths(self) -> Array:
        """The length of every post."""
        return self._per_member(self.chain.layout.post_lengths)

    @property
    def rod_forces(self) -> Array:
        """The force in every rod."""
        layout = self.chain.layout
        return self._per_member(
            layout.sense * formulas.rod_force(column(self.thrust), layout.slopes)
        )

    @property
    def post_forces(self) -> Array:
        """The force in every post. One that lifts the beam from above is in tension."""
        layout = self.chain.layout
        return self._per_member(column(self.thrust) * layout.kinks * layout.post_sides)

    @property
    def axial_force(self) -> Any:
        """The beam's axial force N, which is the same all along it."""
        tie = float(self.chain.anchorage == "beam")
        return self._per_design(-tie * self.chain.layout.sense * self.thrust)

    @cached_property
    def anchor_reactions(self) -> Array:
        """The upward forces of the ground on the chain's left and right ends."""
        ends = self.chain.layout.slopes[..., [0, -1]] * [1, -1]
        return self._per_member((self.chain.anchorage == "ground") * column(self.thrust) * ends)

    @cached_property
    def reactions(self) -> Array:
        """The upward forces of the beam's left and right supports."""
        return self._fields.simple_reactions() - self.anchor_reactions

    @cached_property
    def moment(self) -> Piecewise | Family:
        """The beam's moment M: call it with positions, or ask for its `peak()`."""
        return self._fields.field("moment")

    @cached_property
    def shear(self) -> Piecewise | Family:
        """The beam's shear force Q."""
        return self._fields.field("shear")

    @cached_property
    def deflection(self) -> Piecewise | Family:
        """The beam's deflection w."""
        return self._fields.field("deflection")

    @cached_property
    def midspan_moment(self) -> Any:
        """The moment at midspan. Under a couple it jumps, and this is the side larger in size."""

        def at_midspan(moment: Piecewise) -> float:
            middle = moment.breaks[-1] / 2
            return float(max(moment(middle, "left"), moment(middle, "right"), key=abs))

        moment = self.moment
        return moment.map(at_midspan) if isinstance(moment, Family) else at_midspan(moment)

    @property
    def max_moment(self) -> Any:
        """The largest size of the moment."""
        return abs(self._moment_peak.value)

    @property
    def max_moment_at(self) -> Any:
        """Where the moment is largest in size."""
        return self._moment_peak.at

    @property
    def max_shear(self) -> Any:
        """The largest size of the shear force."""
        return abs(self._shear_peak.value)

    @property
    def max_shear_at(self) -> Any:
        """Where the shear force is largest in size."""
        return self._shear_peak.at

    @property
    def max_deflection(self) -> Any:
        """The largest size of the deflection."""
        return abs(self._deflection_peak.value)

    @property
    def max_deflection_at(self) -> Any:
        """Where the deflection is largest in size."""
        return self._deflection_peak.at

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Where these results leave the assumptions behind them."""
        return cautions.all_for(self)

    def summary(self) -> dict[str, Any]:
        """The main results as plain numbers and lists."""
        return {key: np.asarray(getattr(self, key)).tolist() for key in _SUMMARY}

    def thrust_influence(self, at: ArrayLike) -> Array:
        """The thrust from a unit downward force at each position, for a single design."""
        layout = self.chain.layout
        line = force_method.InfluenceLine(layout.outline)(self._on_span("at", at) / layout.span)
        stiffness = np.multiply(self.chain.E_beam, self.chain.I_beam)
        load_term = line * layout.scale * layout.span**2 / stiffness
        return np.asarray(formulas.thrust(load_term, sum(self.flexibility)))

    def moment_influence(self, section: ArrayLike, at: ArrayLike) -> Array:
        """The moment at `section` from a unit downward force `at`. The two broadcast together."""
        layout, x, load = (
            self.chain.layout,
            self._on_span("section", section),
            self._on_span("at", at),
        )
        alone = np.minimum(x, load) * (layout.span - np.maximum(x, load)) / layout.span
        ordinate = np.interp(x, layout.positions, layout.ordinates)
        return np.asarray(formulas.beam_moment(alone, self.thrust_influence(load), ordinate))

    def __repr__(self) -> str:
        if self.chain.shape:
            return f"ChainResult(designs={self.chain.shape})"
        keys = ("thrust", "max_moment", "max_deflection")
        return f"ChainResult({', '.join(f'{key}={getattr(self, key):.6g}' for key in keys)})"

    @cached_property
    def _fields(self) -> Fields:
        return Fields(self.chain, self.thrust)

    @cached_property
    def _moment_peak(self) -> Extremum:
        return self.moment.peak()

    @cached_property
    def _shear_peak(self) -> Extremum:
        return self.shear.peak()

    @cached_property
    def _deflection_peak(self) -> Extremum:
        return self.deflection.peak()

    def _on_span(self, key: str, positions: ArrayLike) -> Array:
        if self.chain.shape:
            raise InputError("an influence line needs a single design, not an array of them")
        values, span = validation.finite(key, positions), float(self.chain.layout.span)
        for extreme in (values.min(initial=0), values.max(initial=0)):
            loads.position(key, extreme, span)
        return values

    def _per_design(self, value: Any) -> Any:
        # Adding zero copies the values, and turns -0.0 into 0.0.
        values = np.broadcast_to(value, self.chain.shape) + 0.0
        return values if self.chain.shape else float(values)

    def _per_member(self, values: Any) -> Array:
        return np.broadcast_to(values, (*self.chain.shape, values.shape[-1])) + 0.0
