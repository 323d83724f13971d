"""The forces and deflections of a solved chain."""

from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.formulas import chain as formulas
from spanbook.structures import loads, validation
from spanbook.structures.chain import cautions, combinations, scope, strength
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.force_method import Flexibility, UnitThrust
from spanbook.structures.chain.layout import Array
from spanbook.structures.chain.state import State
from spanbook.structures.envelope import Envelope, Linear
from spanbook.structures.piecewise import Extremum, Piecewise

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
    """A solved chain: floats for one design, and arrays with the designs' axes first for many.

    Forces are in N, moments in N·m, stresses in Pa, and deflections and positions in m. Member
    forces are positive in tension, and listed from the left.

    Attributes
    ----------
    model : Chain
        What was solved.
    thrust : float or ndarray
        The chain's horizontal force, positive under downward load for both types.
    flexibility : named tuple
        The gap that a unit thrust opens in a cut chain, in m/N, by its four causes: `bending`,
        `rods`, `posts` and `beam_axial`.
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

    def deflection_at(self, x: ArrayLike) -> Real:
        """The deflection at `x`, downward."""
        return self.deflection(x)

    def moment_at(self, x: ArrayLike, side: Side = "right") -> Real:
        """The sagging moment at `x`, just to the given `side` of a couple."""
        return self.moment(x, side)

    def shear_at(self, x: ArrayLike, side: Side = "right") -> Real:
        """The shear force at `x`, just to the given `side` of a post or a force."""
        return self.shear(x, side)

    @property
    def max_sagging(self) -> Real:
        """The largest sagging moment, which is zero if the beam nowhere sags."""
        return self._sagging.value

    @property
    def max_sagging_at(self) -> Real:
        """Where the sagging moment is largest."""
        return self._sagging.at

    @property
    def max_hogging(self) -> Real:
        """The size of the largest hogging moment, which is zero if the beam nowhere hogs."""
        return self._hogging.value

    @property
    def max_hogging_at(self) -> Real:
        """Where the hogging moment is largest."""
        return self._hogging.at

    @property
    def points(self) -> list[dict[str, Any]]:
        """The deflection, moment and shear at each of the model's `points`.

        They are just to the right of any jump, and `moment_left` and `shear_left` to its left.
        """
        if not (places := self.model.points):
            return []
        fields = {name: getattr(self, name)(places) for name in ("deflection", "moment", "shear")}
        fields |= {
            f"{name}_left": getattr(self, name)(places, "left") for name in ("moment", "shear")
        }
        return [
            {"at": at, **{name: values[..., n].tolist() for name, values in fields.items()}}
            for n, at in enumerate(places)
        ]

    @cached_property
    def stresses(self) -> dict[str, Real]:
        """The largest stress in the rods, the posts and, if it has a section, the beam."""
        return strength.stresses(self.model, self._demand)

    @cached_property
    def euler_ratios(self) -> dict[str, Array]:
        """Compression over Euler load in each bar of a `beam`, `chain` or `post` with a section."""
        return strength.euler_ratios(self.model, self._demand)

    @cached_property
    def utilisation(self) -> dict[str, Real]:
        """The share that is used of each limit; 1 just passes."""
        return strength.utilisation(self.model, self._checked_demand)

    @cached_property
    def _checked_demand(self) -> strength.Demand:
        model, demand = self.model, self._worst_demand
        if model.load_factor != 1 and np.any(model.prestress):
            # The checks multiply every force by the load factor, which the prestress must escape.
            eased = replace(model, prestress=np.divide(model.prestress, model.load_factor))
            demand = ChainResult(eased)._worst_demand._replace(deflection=demand.deflection)
        return demand

    @cached_property
    def envelope(self) -> Envelope | None:
        """The worst over the model's combinations and vehicles, if it has any."""
        model = self.model
        if not (model.vehicles or model.combinations):
            return None
        return Envelope(self._linear, model.loads, model.vehicles, model.combinations)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Where these results leave the assumptions behind them."""
        doubts = (
            f"Section {section.name}: {section.caution}."
            for section in dict.fromkeys(self.model.sections.values())
            if section and section.caution
        )
        found = [*cautions.all_for(self, self._worst_demand)]
        if self.envelope:
            found += [*combinations.reversals(self.model, self.envelope), *self.envelope.warnings]
        limits = self.model.limit_warnings(self.utilisation, self._gaps, self._where)
        return (*found, *limits, *doubts)

    @property
    def _gaps(self) -> dict[str, str]:
        beam = self.model.sections["beam"]
        return self.model.limit_gaps(
            self.utilisation,
            strength=["the beam"] * (not beam),
            shear=["the beam"] * (not (beam and beam.shear_area)),
            buckling=strength.unchecked_struts(self.model, self._worst_demand),
        )

    def _where(self, check: str) -> str:
        return f" in {strength.governing(self.model, self._checked_demand, check)}"

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        model, used = self.model, self.utilisation
        cases = self.envelope.assumptions if self.envelope else ()
        return (*scope.assumptions(model, used), *cases, *model.limit_assumptions(used))

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        struts = strength.unchecked_struts(self.model, self._worst_demand)
        return tuple(scope.not_checked(self.model, self.utilisation, struts))

    def summary(self) -> dict[str, Any]:
        """The main results as plain numbers and lists."""
        model, figures = self.model, {key: getattr(self, key) for key in _SUMMARY}
        if any(model.sections.values()):
            figures |= strength.summary(model, self._demand)
        if model.strength or model.deflection_limit or any(model.sections.values()):
            figures |= model.limit_summary(self.utilisation, self._gaps)
        figures = _plain(figures)
        if model.points:
            figures["points"] = self.points
        if self.envelope:
            figures["envelope"] = combinations.summary(self.envelope, model.points)
            if any(model.sections.values()):
                demand = combinations.demand(model, self.envelope)
                figures["envelope"] |= _plain(strength.summary(model, demand))
        return figures

    def influence_line(
        self, name: str, at: float | None = None, *, index: int | None = None, side: Side = "right"
    ) -> Piecewise:
        """One effect of a unit downward force, as a function of where that force stands.

        The effect is the `thrust`; the `moment`, `shear` or `deflection` at a section; or the entry
        `index` of a list such as `reactions` or `rod_forces`.
        """
        entry = 0 if name == "thrust" and index is None else index
        return self._linear.influence_line(name, at, index=entry, side=side)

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
        if not self.envelope:
            return self._demand
        return strength.worse(self._demand, combinations.demand(self.model, self.envelope._checked))

    @cached_property
    def _linear(self) -> Linear:
        self._require_single()
        return combinations.linear(self._unit)

    def _require_single(self) -> None:
        if self.model.shape:
            raise InputError("an influence line needs a single design, not an array of them")

    def _on_span(self, key: str, positions: ArrayLike) -> Array:
        self._require_single()
        values, span = validation.finite(key, positions), float(self.model.layout.span)
        for extreme in (values.min(initial=0), values.max(initial=0)):
            loads.position(key, extreme, span)
        return values


def _plain(figures: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _plain(value) if isinstance(value, dict) else np.asarray(value).tolist()
        for key, value in figures.items()
    }
