"""The forces and deflections of a solved chain."""

from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import chain as formulas
from spanbook.structures import loads, validation
from spanbook.structures.chain import cautions, scope, strength
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.force_method import Flexibility, UnitThrust
from spanbook.structures.chain.layout import Array
from spanbook.structures.chain.state import State
from spanbook.structures.piecewise import Extremum

_PEAKS = ("moment", "sagging", "hogging", "shear", "deflection")
_SUMMARY = (
    "thrust",
    "midspan_moment",
    *(f"max_{name}{at}" for name in _PEAKS for at in ("", "_at")),
    "axial_force",
    "reactions",
    "anchor_reactions",
    "rod_forces",
    "post_forces",
)
# A moment below this share of the largest is the round-off of a zero.
_NOISE = 1e-10

Side = Literal["left", "right"]


class ChainResult(State):
    """Results in SI units: floats for one design, and arrays with the designs' axes first for many.

    `thrust` is positive under downward load for both types. Member forces are positive in tension,
    and listed from the left. `flexibility` holds the four parts of the force method's coefficient.
    """

    def __init__(self, chain: Description) -> None:
        with np.errstate(all="ignore"):
            unit = UnitThrust(chain)
        super().__init__(
            unit,
            chain.loads,
            before=chain.loads_before,
            prestress=chain.prestress,
            own_weight=chain.own_weight,
        )
        self.chain = chain
        self.flexibility = Flexibility(*map(self._per_design, unit.flexibility))

    @property
    def rod_lengths(self) -> Array:
        """The length of every rod."""
        return self._per_member(self._unit.along(self.model.layout.rod_lengths))

    @property
    def post_lengths(self) -> Array:
        """The length of every post."""
        return self._per_member(self._unit.along(self.model.layout.post_lengths))

    def deflection_at(self, x: ArrayLike) -> Any:
        """The deflection at `x`, downward."""
        return self.deflection(x)

    def moment_at(self, x: ArrayLike, side: Side = "right") -> Any:
        """The sagging moment at `x`, just to the given `side` of a couple."""
        return self.moment(x, side)

    def shear_at(self, x: ArrayLike, side: Side = "right") -> Any:
        """The shear force at `x`, just to the given `side` of a post or a force."""
        return self.shear(x, side)

    @property
    def max_sagging(self) -> Any:
        """The largest sagging moment, which is zero if the beam nowhere sags."""
        return self._sagging.value

    @property
    def max_sagging_at(self) -> Any:
        """Where the sagging moment is largest."""
        return self._sagging.at

    @property
    def max_hogging(self) -> Any:
        """The size of the largest hogging moment, which is zero if the beam nowhere hogs."""
        return self._hogging.value

    @property
    def max_hogging_at(self) -> Any:
        """Where the hogging moment is largest."""
        return self._hogging.at

    @property
    def points(self) -> list[dict[str, Any]]:
        """The deflection, moment and shear at each of the model's `points`."""
        if not (places := self.model.points):
            return []
        fields = {name: getattr(self, name)(places) for name in ("deflection", "moment", "shear")}
        return [
            {"at": at, **{name: values[..., n].tolist() for name, values in fields.items()}}
            for n, at in enumerate(places)
        ]

    @cached_property
    def stresses(self) -> dict[str, Any]:
        """The largest stress in the rods, the posts and, if it has a section, the beam."""
        return strength.stresses(self.model, self._demand)

    @cached_property
    def euler_ratios(self) -> dict[str, Array]:
        """Compression over Euler load in each bar of a `beam`, `chain` or `post` with a section."""
        return strength.euler_ratios(self.model, self._demand)

    @cached_property
    def utilisation(self) -> dict[str, Any]:
        """The share that is used of each limit; 1 just passes."""
        return strength.utilisation(self.model, self._worst_demand)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Where these results leave the assumptions behind them."""
        doubts = (
            f"Section {section.name}: {section.caution}."
            for section in dict.fromkeys(self.model.sections.values())
            if section and section.caution
        )
        return (*cautions.all_for(self), *self.model.limit_warnings(self.utilisation), *doubts)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        model, used = self.model, self.utilisation
        return (*scope.assumptions(model, used), *model.limit_assumptions(used))

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        struts = strength.unchecked_struts(self.model, self._worst_demand)
        return tuple(scope.not_checked(self.utilisation, struts))

    def summary(self) -> dict[str, Any]:
        """The main results as plain numbers and lists."""
        model, figures = self.model, {key: getattr(self, key) for key in _SUMMARY}
        if any(model.sections.values()):
            figures |= self.stresses
        if self.euler_ratios:
            figures["euler_ratios"] = self.euler_ratios
        if model.deflection_limit or any(model.sections.values()):
            figures |= model.limit_summary(self.utilisation)
        return _plain(figures) | ({"points": self.points} if model.points else {})

    def thrust_influence(self, at: ArrayLike) -> Array:
        """The thrust from a unit downward force at each position, for a single design."""
        x, unit, panels = self._on_span("at", at), self._unit, self.model.panels
        place = x * panels / unit.span[0]
        left = np.clip(place.astype(int), 0, panels - 1)
        y, eta = unit.ordinates[:, 0] / unit.stiffness, unit.camber[:, 0]
        ends = y[left], y[left + 1], eta[left], eta[left + 1]
        load_term = formulas.influence(place - left, unit.span[0] / panels, *ends)
        return np.asarray(formulas.thrust(load_term, sum(self.flexibility)))

    def moment_influence(self, section: ArrayLike, at: ArrayLike) -> Array:
        """The moment at `section` from a unit downward force `at`. The two broadcast together."""
        layout = self.model.layout
        x, load = self._on_span("section", section), self._on_span("at", at)
        alone = formulas.simple_influence(np.minimum(x, load), np.maximum(x, load), layout.span)
        ordinate = np.interp(x, layout.positions, layout.ordinates)
        return np.asarray(formulas.beam_moment(alone, self.thrust_influence(load), ordinate))

    def __repr__(self) -> str:
        if self.model.shape:
            return f"ChainResult(designs={self.model.shape})"
        keys = ("thrust", "max_moment", "max_deflection")
        return f"ChainResult({', '.join(f'{key}={getattr(self, key):.6g}' for key in keys)})"

    @cached_property
    def _sagging(self) -> Extremum:
        return self._one_sign(*self.moment.maximum())

    @cached_property
    def _hogging(self) -> Extremum:
        lowest, at = self.moment.minimum()
        return self._one_sign(-lowest, at)

    def _one_sign(self, size: Any, at: Any) -> Extremum:
        real = size > _NOISE * self.max_moment
        return Extremum(*(self._per_design(np.where(real, each, 0).ravel()) for each in (size, at)))

    @cached_property
    def _demand(self) -> strength.Demand:
        forces = (self.axial_force, self.rod_forces, self.post_forces)
        peaks = self.max_moment, self.max_shear, self.max_deflection
        return strength.Demand(*peaks, *(np.array([each]) for each in forces))

    @cached_property
    def _worst_demand(self) -> strength.Demand:
        return self._demand

    def _on_span(self, key: str, positions: ArrayLike) -> Array:
        if self.model.shape:
            raise InputError("an influence line needs a single design, not an array of them")
        values, span = validation.finite(key, positions), float(self.model.layout.span)
        for extreme in (values.min(initial=0), values.max(initial=0)):
            loads.position(key, extreme, span)
        return values


def _plain(figures: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _plain(value) if isinstance(value, dict) else np.asarray(value).tolist()
        for key, value in figures.items()
    }
