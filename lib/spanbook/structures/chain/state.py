"""The forces and deflections of a chain under one set of actions."""

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.formulas import chain as formulas
from spanbook.structures.chain.family import Family
from spanbook.structures.chain.force_method import UnitThrust
from spanbook.structures.chain.layout import Array
from spanbook.structures.chain.lone_beam import LoneBeam
from spanbook.structures.loads import Load
from spanbook.structures.piecewise import Extremum, Piecewise


class State:
    """The lone beam's results, less the relief that the thrust gives it."""

    def __init__(
        self,
        unit: UnitThrust,
        loads: Sequence[Load] = (),
        *,
        before: Sequence[Load] = (),
        prestress: Any = 0.0,
        own_weight: bool = False,
    ) -> None:
        self.model, self._unit, self._own_weight = unit.chain, unit, own_weight
        chain = unit.chain
        beam = unit.flat(chain.weight("beam")) if own_weight else None
        at_nodes = sum(unit.weights[1:], unit.weights[0]) if own_weight else None

        def alone(loads: Sequence[Load], weight: Array | None) -> LoneBeam:
            return LoneBeam(loads, unit.span, unit.stiffness, chain.panels, weight, at_nodes)

        with np.errstate(all="ignore"):
            shared = self._lone = alone((*loads, *before), beam)
            if chain.loads_before and (before or own_weight):
                # A beam that stood before its chain already bore its own weight.
                shared = alone(loads, None)
            gap = unit.load_term(shared.node_deflections, own_weight=own_weight)
            total = sum(unit.flexibility)
            self._thrust = unit.flat(prestress) + formulas.thrust(gap, total)
        if not (np.isfinite(self._thrust).all() and np.isfinite(total).all()):
            raise InputError("the sizes are too far apart in magnitude to solve: check their units")
        self.thrust = self._per_design(self._thrust)

    @property
    def rod_forces(self) -> Array:
        """The force in every rod."""
        return self._per_member(self.model.layout.sense * self._thrust * self._unit.rod_forces)

    @property
    def post_forces(self) -> Array:
        """The force in every post, at its middle. One that lifts the beam from above is pulled."""
        lifts = self._thrust * self._unit.lifts
        if self._own_weight:
            lifts = lifts - self._unit.weights[0][1:-1]
        return self._per_member(lifts * self._unit.along(self.model.layout.post_sides))

    @property
    def axial_force(self) -> Real:
        """The beam's axial force N, which is the same all along it."""
        tie = float(self.model.anchorage == "beam")
        return self._per_design(-tie * self.model.layout.sense * self._thrust)

    @cached_property
    def anchor_reactions(self) -> Array:
        """The upward forces of the ground on the chain's left and right ends."""
        ends = self._thrust * self._unit.slopes[[0, -1]] * [[1], [-1]]
        if self._own_weight:
            ends = ends + self._unit.weights[0][[0, -1]]
        return self._per_member((self.model.anchorage == "ground") * ends)

    @cached_property
    def reactions(self) -> Array:
        """The upward forces of the beam's left and right supports."""
        return self._per_member(self._lone.reactions) - self.anchor_reactions

    @cached_property
    def node_moments(self) -> Array:
        """The beam's moment at its ends and at every post."""
        return self._per_member(self._relieved(self._lone.node_moments(), self._unit.ordinates))

    @cached_property
    def node_deflections(self) -> Array:
        """The beam's deflection at its ends and at every post."""
        return self._per_member(self._relieved(self._lone.node_deflections, self._unit.camber))

    @cached_property
    def moment(self) -> Piecewise | Family:
        """The beam's moment M: call it with positions, or ask for its `peak()`."""
        return self._field(self._moments)

    @cached_property
    def shear(self) -> Piecewise | Family:
        """The beam's shear force Q."""
        return self.moment.derivative()

    @cached_property
    def deflection(self) -> Piecewise | Family:
        """The beam's deflection w."""
        unit = self._unit
        bent = self._relieved(self._lone.bent, unit.camber)
        curvature = self._relieved(self._lone.polygon, unit.ordinates) / unit.stiffness
        panel, left, right = unit.span / self.model.panels, curvature[:-1], curvature[1:]
        turn = formulas.influence_slope(0.0, panel, left, right, bent[:-1], bent[1:])
        cubics = np.array([bent[:-1], turn, -left / 2, (left - right) / (6 * panel)])
        shared = self._lone.shared_deflection
        return self._field(Family(self.model.shape, unit.span, shared, cubics))

    @cached_property
    def midspan_moment(self) -> Real:
        """The moment at midspan. Under a couple it jumps, and this is the side larger in size."""
        left, right = self._moments.at_midspan("left"), self._moments.at_midspan("right")
        return self._per_design(np.where(abs(left) >= abs(right), left, right).ravel())

    @property
    def max_moment(self) -> Real:
        """The largest size of the moment."""
        return abs(self._moment_peak.value)

    @property
    def max_moment_at(self) -> Real:
        """Where the moment is largest in size."""
        return self._moment_peak.at

    @property
    def max_shear(self) -> Real:
        """The largest size of the shear force."""
        return abs(self._shear_peak.value)

    @property
    def max_shear_at(self) -> Real:
        """Where the shear force is largest in size."""
        return self._shear_peak.at

    @property
    def max_deflection(self) -> Real:
        """The largest size of the deflection."""
        return abs(self._deflection_peak.value)

    @property
    def max_deflection_at(self) -> Real:
        """Where the deflection is largest in size."""
        return self._deflection_peak.at

    @cached_property
    def _moment_peak(self) -> Extremum:
        return self.moment.peak()

    @cached_property
    def _shear_peak(self) -> Extremum:
        return self.shear.peak()

    @cached_property
    def _deflection_peak(self) -> Extremum:
        return self.deflection.peak()

    @cached_property
    def _moments(self) -> Family:
        unit = self._unit
        polygon = self._relieved(self._lone.polygon, unit.ordinates)
        slopes = formulas.rod_slope(unit.span / self.model.panels, polygon[:-1], polygon[1:])
        lines = np.array([polygon[:-1], slopes])
        return Family(self.model.shape, unit.span, self._lone.shared_moment, lines)

    def _relieved(self, alone: Array, by_unit_thrust: Array) -> Array:
        # Deflections are linear in the moment, so they combine as it does.
        return np.asarray(formulas.beam_moment(alone, self._thrust, by_unit_thrust))

    def _field(self, family: Family) -> Piecewise | Family:
        return family if self.model.shape else family[()]

    def _per_design(self, values: Array) -> Any:
        shaped = self._per_member(values[None])[..., 0]
        return shaped if self.model.shape else float(shaped)

    def _per_member(self, values: Array) -> Array:
        # Adding zero copies the values, and turns -0.0 into 0.0.
        every = np.broadcast_to(values, (len(values), prod(self.model.shape))) + 0.0
        return every.T.reshape(*self.model.shape, len(values))
