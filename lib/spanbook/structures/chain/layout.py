"""The geometry of a chain. Nodes, rods and posts run along the last axis of each array."""

from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spanbook.formulas import chain as formulas

Array: TypeAlias = NDArray[np.float64]


def column(value: Any) -> Array:
    """One number for each design, ready to meet an array that runs along the chain."""
    return np.asarray(value)[..., None]


class Layout:
    """The ordinates are `scale` times `outline`, so that designs which differ in rise share one."""

    def __init__(self, chain: Any) -> None:
        self.span: Array = np.asarray(chain.span)
        self.panels = chain.panels
        self.panel: Array = column(self.span / chain.panels)
        # The sign of the rods' force, tension positive, under a positive thrust.
        self.sense = 1.0 if chain.type == "suspension" else -1.0
        self._given_lengths = None if chain.post_lengths is None else np.asarray(chain.post_lengths)
        self._given_side, self._anchorage = chain.side, chain.anchorage
        if chain.ordinates is None:
            self.scale: Array = np.asarray(chain.rise)
            nodes = np.arange(chain.panels + 1.0)
            self.outline: Array = np.asarray(formulas.parabola(nodes, chain.panels, 1.0))
        else:
            inner = np.asarray(chain.ordinates)
            self.scale = np.asarray(1.0)
            self.outline = np.pad(inner, [(0, 0)] * (inner.ndim - 1) + [(1, 1)])

    @property
    def positions(self) -> Array:
        """The distance of every node from the left end."""
        return column(self.span) * (np.arange(self.panels + 1) / self.panels)

    @property
    def ordinates(self) -> Array:
        """The distance of every node from the chord, in the direction of the rise."""
        return column(self.scale) * self.outline

    @cached_property
    def slopes(self) -> Array:
        """The slope of every rod."""
        unit = formulas.rod_slope(1.0, self.outline[..., :-1], self.outline[..., 1:])
        return column(self.scale) / self.panel * unit

    @property
    def rod_lengths(self) -> Array:
        """The length of every rod."""
        return np.asarray(formulas.rod_length(self.panel, self.slopes))

    @property
    def post_lengths(self) -> Array:
        """The length of every post."""
        given = self._given_lengths
        return np.abs(self.ordinates[..., 1:-1]) if given is None else given

    @property
    def kinks(self) -> Array:
        """The upward force of every post on the beam, under a unit thrust."""
        return np.asarray(formulas.post_force(1.0, self.slopes[..., :-1], self.slopes[..., 1:]))

    @cached_property
    def side(self) -> Array:
        """+1 where the chain is above the beam, and -1 where it is below."""
        if self._given_side is not None:
            return np.asarray(1.0 if self._given_side == "above" else -1.0)
        # Posts that shorten as the ordinates grow belong to a chain that curves toward the beam.
        return np.where(self._trend < 0, self.sense, -self.sense)

    @property
    def side_is_guessed(self) -> NDArray[np.bool_]:
        """Whether the posts fit a chain on either side of the beam, and no side is given."""
        if self._given_side is not None or self._given_lengths is None:
            return np.asarray(False)
        as_default = np.isclose(self._given_lengths, np.abs(self.ordinates[..., 1:-1]), rtol=0.01)
        return np.asarray((self._trend == 0) & ~as_default.all(-1))

    @property
    def _trend(self) -> Array:
        """Positive where the posts lengthen with the ordinates, and zero where they do not tell."""
        if self._given_lengths is None:
            return np.asarray(1.0)
        inner = self.outline[..., 1:-1]
        trend = ((inner - inner.mean(-1, keepdims=True)) * self._given_lengths).sum(-1)
        noise = 1e-12 * (np.abs(inner) * self._given_lengths).sum(-1)
        return np.where(np.abs(trend) > noise, trend, 0.0)

    @property
    def heights(self) -> Array:
        """The height of every node above the beam, with the chord where the posts best fit."""
        from_chord = -self.sense * self.ordinates
        misfit = column(self.side) * self.post_lengths - from_chord[..., 1:-1]
        return from_chord + np.where(self._off_axis, misfit.mean(-1, keepdims=True), 0.0)

    @property
    def post_sides(self) -> Array:
        """+1 for every post that stands above the beam, and -1 for one below it."""
        crossed = (self.outline[..., 1:-1] < 0) & ~self._off_axis
        return np.where(crossed, -1.0, 1.0) * column(self.side)

    @property
    def _off_axis(self) -> NDArray[np.bool_]:
        """Whether the ends of the chain may lie off the beam's axis."""
        free = self._anchorage == "ground" and self._given_lengths is not None
        return column(free | (self.side == self.sense)).astype(bool)
