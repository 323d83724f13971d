"""The two coefficients of the force method, with the thrust as the unknown.

The paper's unknown, the moment at midspan, is lost when the chain crosses its chord there. The
thrust never is.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from spanbook.formulas import chain as formulas
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.layout import Array, column
from spanbook.structures.chain.lone_beam import bent_by


class Flexibility(NamedTuple):
    """The gap that a unit thrust opens in a cut chain, in m/N, by its four causes."""

    bending: Any
    rods: Any
    posts: Any
    beam_axial: Any


class UnitThrust:
    """What a unit thrust does to the cut structure. Arrays have the designs flattened, last."""

    def __init__(self, chain: Description) -> None:
        self.chain, layout = chain, chain.layout
        self.span, self._scale = self.flat(layout.span), self.flat(layout.scale)
        self.stiffness = self.flat(np.multiply(chain.E_beam, chain.I_beam))
        self._outline = self.along(layout.outline)
        self.slopes, self.lifts = self.along(layout.slopes), self.along(layout.kinks)
        self._rod_lengths = self.along(layout.rod_lengths)
        self._post_lengths = self.along(layout.post_lengths)
        self._post_stiffness = self.flat(np.multiply(chain.E_post, chain.area_post))
        self.rod_forces = np.asarray(formulas.rod_force(1.0, self.slopes))

        bending = formulas.panel_flexibility(1.0, self._outline[:-1], self._outline[1:], 1.0)
        rods = formulas.bar_flexibility(self.rod_forces, self._rod_lengths, 1.0)
        posts = formulas.bar_flexibility(self.lifts, self._post_lengths, 1.0)
        tie, axial = float(chain.anchorage == "beam"), np.multiply(chain.E_beam, chain.area_beam)
        self.flexibility = Flexibility(
            np.sum(bending, 0) * self.span / chain.panels * self._scale**2 / self.stiffness,
            np.sum(rods, 0) / self.flat(np.multiply(chain.E_chain, chain.area_chain)),
            np.sum(posts, 0) / self._post_stiffness,
            formulas.bar_flexibility(tie, self.span, self.flat(axial)),
        )

    @cached_property
    def ordinates(self) -> Array:
        """The hogging moment at each node."""
        return self._scale * self._outline

    @cached_property
    def camber(self) -> Array:
        """The upward deflection of each node."""
        return bent_by(self._outline) * (self._scale * self.span**2 / self.stiffness)

    @cached_property
    def weights(self) -> tuple[Array, Array]:
        """The weight of rods and posts at each node of the chain, and at each node of the beam."""
        rods = self.flat(self.chain.weight("chain")) * self._rod_lengths / 2
        posts = self.flat(self.chain.weight("post")) * self._post_lengths / 2
        on_beam = np.pad(posts, [(1, 1), (0, 0)])
        return np.pad(rods, [(1, 0), (0, 0)]) + np.pad(rods, [(0, 1), (0, 0)]) + on_beam, on_beam

    def load_term(self, node_deflections: Array, *, own_weight: bool) -> Array:
        """The gap that loads close, in m: the work of the unit lifts on the cut structure."""
        gap = (self.lifts * node_deflections[1:-1]).sum(0)
        if own_weight:
            # With the chain cut, each post alone bears the weight at its node.
            borne, lengths = -self.weights[0][1:-1], self._post_lengths
            strain = formulas.bar_load_term(self.lifts, borne, lengths, self._post_stiffness)
            gap = gap + np.sum(strain, 0)
        return gap

    def flat(self, values: Any) -> Array:
        """One value for each design."""
        return self.along(column(values))[0]

    def along(self, values: Array) -> Array:
        """An array of the layout, turned so that the chain runs along its first axis."""
        count = values.shape[-1]
        if values.size > count:
            values = np.broadcast_to(values, (*self.chain.shape, count))
        return np.ascontiguousarray(values.reshape(-1, count).T)
