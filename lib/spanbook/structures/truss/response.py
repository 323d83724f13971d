"""Member forces and deflections under any vertical loads at the bottom nodes.

Forces follow from the beam's moment and shear, and for cross bracing from a tridiagonal system
for the redundants. Deflections follow by virtual work. All of it is linear in the panel count.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.formulas import truss as formulas
from spanbook.structures import validation
from spanbook.structures.truss import layout
from spanbook.structures.truss.layout import Array

if TYPE_CHECKING:
    from spanbook.structures.truss.model import Truss

# A value for each kind of bar, at every panel or node, whether or not the bar is there.
Bars = dict[str, Real]
_PANEL_BARS = ("top", "bottom", "falling", "rising")


@dataclass(frozen=True, eq=False)
class Response:
    """What a truss does under one set of loads.

    `forces` and `stresses` (tension positive) have the order of `Truss.members` along their last
    axis. `deflections` are those of the bottom nodes from the left, positive downward.
    """

    forces: Array
    stresses: Array
    deflections: Array


def require_finite(values: Real) -> None:
    """Refuse sizes so extreme that the arithmetic has overflowed."""
    if not np.isfinite(values).all():
        raise InputError(
            "span, depth, E, the areas and the force are too extreme to compute with: "
            "check their units"
        )


def respond(truss: "Truss", loads: ArrayLike) -> Response:
    """Solve every design under every load case."""
    loads = validation.finite("loads", loads)
    nodes = truss.panels + 1
    if loads.shape[-1:] != (nodes,) or not loads.size:
        raise InputError(
            f"loads must have one force for each of the {nodes} bottom nodes along its last axis, "
            f"not the shape {loads.shape}"
        )
    try:
        shape = np.broadcast_shapes(truss.shape, loads.shape[:-1])
    except ValueError:
        raise InputError(
            f"loads has cases of shape {loads.shape[:-1]}, which do not broadcast with the "
            f"designs' {truss.shape}"
        ) from None
    layout.require_room(shape, truss.panels)
    with np.errstate(all="ignore"):
        statics = _Statics(truss)
        bars = statics.forces(np.broadcast_to(loads, (*shape, nodes)))
        deflections = statics.deflections(bars)
        forces = np.concatenate(
            [np.asarray(bars[kind])[..., at] for kind, at in statics.places.items()], axis=-1
        )
        stresses = forces / truss.members.areas
    require_finite(deflections)
    require_finite(stresses)
    return Response(forces + 0.0, stresses + 0.0, deflections + 0.0)  # No negative zeros.


class _Statics:
    """The arrays here have the designs first, and the panels or nodes along the last axis."""

    def __init__(self, truss: "Truss") -> None:
        self.web, self.simple = truss.web, truss.support == "simple"
        self.panel = np.expand_dims(truss.span / truss.panels, -1)
        self.depth = np.expand_dims(truss.depth, -1)
        self.places = layout.places(truss)
        self.along = np.linspace(0, 1, truss.panels + 1)

        members = truss.members
        stretch = members.lengths / (np.expand_dims(truss.E, -1) * members.areas)
        parts = np.split(stretch, np.cumsum([len(at) for at in self.places.values()])[:-1], -1)
        self.flexibility = {}
        for (kind, at), part in zip(self.places.items(), parts, strict=True):
            at_nodes = kind == ("top" if self.web == "warren" else "vertical")
            self.flexibility[kind] = np.zeros((*truss.shape, truss.panels + at_nodes))
            self.flexibility[kind][..., at] = part
        if not self.simple and self.web != "warren":
            self.flexibility["vertical"][..., 0] = 0  # It stands between two pins.

        # The redundant over the shear that leaves a missing diagonal empty; 0 if both are there.
        self.share = np.zeros(truss.panels)
        self.share[self.places["falling"]] += 0.5
        self.share[self.places["rising"]] -= 0.5

    def _panel(self, moment: Real, shear: Real, redundant: Real = 0.0) -> Bars:
        sizes = self.panel, self.depth
        if self.web == "warren":
            forces = formulas.warren_forces(moment, shear, *sizes)
        else:
            chords = formulas.chord_forces(moment, *sizes, redundant)
            forces = chords + formulas.diagonal_forces(shear, *sizes, redundant)
        return dict(zip(_PANEL_BARS, forces, strict=True))

    def forces(self, loads: Array) -> Bars:
        """The force in every bar."""
        net = loads.copy()
        if self.simple:
            net[..., -1] -= loads @ self.along
        shear = np.cumsum(net[..., :0:-1], axis=-1)[..., ::-1]
        net[..., 0] = -shear[..., 0]
        moment = -_running_sum((shear * self.panel)[..., ::-1])[..., ::-1]
        middle = _between(moment)
        if self.web == "warren":
            return self._panel(middle, shear) | {"top": self._panel(moment, 0.0)["top"]}

        def state(redundant: Array) -> Bars:
            beside = _padded(redundant)
            verticals = np.asarray(formulas.vertical_force(net, beside[..., :-1], beside[..., 1:]))
            if not self.simple:
                verticals[..., 0] = 0
            return self._panel(middle, shear, redundant) | {"vertical": verticals}

        determinate = state(self.share * shear)
        return state(self._redundants(determinate)) if self.web == "cross" else determinate

    def _work(self, virtual: Bars, forces: Bars, kinds: tuple[str, ...] = _PANEL_BARS) -> Array:
        return np.asarray(sum(virtual[k] * forces[k] * self.flexibility[k] for k in kinds))

    def _gap(self, forces: Bars) -> Array:
        """The work of a unit redundant in each panel on the strains that `forces` cause."""
        unit = formulas.vertical_force(0.0, 1.0, 0.0)
        verticals = self._work({"vertical": unit}, forces, ("vertical",))
        return self._work(self._panel(0.0, 0.0, 1.0), forces) + 2 * _between(verticals)

    def _redundants(self, released: Bars) -> Array:
        from scipy.linalg import solve_banded  # Slow to import, and only cross bracing needs it.

        gap = self._gap(released)
        unit = self._panel(0.0, 0.0, 1.0) | {"vertical": formulas.vertical_force(0.0, 1.0, 0.0)}
        # Neighbours are coupled by the vertical between them. The designs stand end to end in
        # one system, with no coupling from one to the next.
        coupling = self._work(unit, unit, ("vertical",))[..., 1:-1]
        bands = np.zeros((3, *gap.shape))
        bands[0, ..., 1:], bands[1], bands[2, ..., :-1] = coupling, self._gap(unit), coupling
        require_finite(gap / bands[1])
        return solve_banded((1, 1), bands.reshape(3, -1), -gap.ravel()).reshape(gap.shape)

    def deflections(self, forces: Bars) -> Array:
        """The work of a unit moment on a panel's strains is a kink, and of a unit shear a slip."""
        by_moment, by_shear = self._panel(1.0, 0.0), self._panel(0.0, 1.0)
        if self.web == "warren":
            slip = self._work(by_shear, forces, ("falling", "rising"))
            in_panel = self._work(by_moment, forces, ("bottom",))
            at_node = self._work(by_moment, forces, ("top",))[..., :-1]
            hanging = 0.0 * self.along
        else:
            slip = self._work(by_shear, forces) + self.share * self._gap(forces)
            in_panel = self._work(by_moment, forces)
            at_node = 0.0 * in_panel
            by_load = {"vertical": formulas.vertical_force(1.0, 0.0, 0.0)}
            hanging = self._work(by_load, forces, ("vertical",))
        mean_slope = in_panel / 2 - np.cumsum(in_panel + at_node, axis=-1)
        sag = _running_sum(slip + mean_slope * self.panel) + hanging - hanging[..., :1]
        return sag - sag[..., -1:] * self.along if self.simple else sag


def _padded(values: Array) -> Array:
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(1, 1)])


def _running_sum(values: Array) -> Array:
    return np.cumsum(_padded(values)[..., :-1], axis=-1)


def _between(values: Array) -> Array:
    return (values[..., :-1] + values[..., 1:]) / 2
