"""The two coefficients of the force method, with the thrust as the unknown.

The paper's unknown, the moment at midspan, is lost when the chain crosses its chord there. The
thrust never is.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from spanbook.formulas import chain as formulas
from spanbook.structures.chain.layout import Array
from spanbook.structures.loads import Couple, Distributed, Force, Load

if TYPE_CHECKING:
    from spanbook.structures.chain.model import Chain

# Three Gauss points on (0, 1) integrate a linear load times a cubic exactly.
_POINTS = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1])
_WEIGHTS = np.array([5, 8, 5]) / 18


class Flexibility(NamedTuple):
    """The gap that a unit thrust opens in a cut chain, in m/N, by its four causes."""

    bending: Any
    rods: Any
    posts: Any
    beam_axial: Any


def flexibility(chain: "Chain") -> Flexibility:
    """Sum the flexibility over the members."""
    layout, outline = chain.layout, chain.layout.outline
    unit = np.sum(formulas.panel_flexibility(1.0, outline[..., :-1], outline[..., 1:], 1.0), -1)
    rods = formulas.bar_flexibility(formulas.rod_force(1.0, layout.slopes), layout.rod_lengths, 1.0)
    posts = formulas.bar_flexibility(layout.kinks, layout.post_lengths, 1.0)
    tie = float(chain.anchorage == "beam")
    return Flexibility(
        unit * layout.panel[..., 0] * layout.scale**2 / np.multiply(chain.E_beam, chain.I_beam),
        np.sum(rods, -1) / np.multiply(chain.E_chain, chain.area_chain),
        np.sum(posts, -1) / np.multiply(chain.E_post, chain.area_post),
        formulas.bar_flexibility(tie, layout.span, np.multiply(chain.E_beam, chain.area_beam)),
    )


def load_term(chain: "Chain") -> Array:
    """The gap that the loads close, in m: their work on the shape that a unit thrust gives."""
    layout = chain.layout
    line = InfluenceLine(layout.outline)
    work = sum(line.work(load, layout.span) for load in chain.loads)
    return work * layout.scale * layout.span**2 / np.multiply(chain.E_beam, chain.I_beam)


class InfluenceLine:
    """The deflection of a beam of unit span and stiffness whose moment diagram is `outline`.

    A load costs the same however many panels it covers, which keeps arrays of spans quick.
    """

    def __init__(self, outline: Array) -> None:
        self._panels = panels = outline.shape[-1] - 1
        self._y = y = outline.reshape(-1, panels + 1)
        self._design = np.arange(len(y)).reshape(outline.shape[:-1])
        bends = formulas.influence_bend(1 / panels, y[:, :-2], y[:, 1:-1], y[:, 2:])
        self._eta = eta = np.zeros_like(y)
        eta[:, 2:] = -np.cumsum(np.cumsum(bends, 1), 1)
        eta -= eta[:, -1:] * np.linspace(0, 1, panels + 1)

        # The integrals of the line, and of x times it, from the left end to every node.
        self._area, self._moment = np.zeros_like(y), np.zeros_like(y)
        for t, weight in zip(_POINTS, _WEIGHTS / panels, strict=True):
            value = formulas.influence(t, 1 / panels, y[:, :-1], y[:, 1:], eta[:, :-1], eta[:, 1:])
            self._area[:, 1:] += np.cumsum(weight * value, 1)
            self._moment[:, 1:] += np.cumsum(weight * value * (np.arange(panels) + t) / panels, 1)

    def __call__(self, x: Any) -> Any:
        """The deflection at `x`, a fraction of the span that broadcasts with the designs."""
        return formulas.influence(*self._within_panel(x))

    def work(self, load: Load, span: Array) -> Any:
        """The work that a load does on this shape, stretched to `span`."""
        if isinstance(load, Force):
            return load.force * self(load.at / span)
        if isinstance(load, Couple):
            return (
                load.couple / span * formulas.influence_slope(*self._within_panel(load.at / span))
            )
        return span * self._spread(load, span)

    def _spread(self, load: Distributed, span: Array) -> Any:
        start = load.start / span if load.start else 0.0
        end = 1.0 if load.end is None else load.end / span
        last = load.intensity if load.intensity_end is None else load.intensity_end
        gradient = (last - load.intensity) / (end - start)

        def between(low: Any, high: Any) -> Any:
            places = [low + t * (high - low) for t in _POINTS]
            return (high - low) * sum(
                weight * (load.intensity + gradient * (x - start)) * self(x)
                for x, weight in zip(places, _WEIGHTS, strict=True)
            )

        # Whole panels come from the running integrals, and the two loose ends from Gauss points.
        left = np.ceil(start * self._panels).astype(int)
        right = np.maximum(np.floor(end * self._panels).astype(int), left)
        area, moment = (
            running[self._design, right] - running[self._design, left]
            for running in (self._area, self._moment)
        )
        return (
            between(start, np.minimum(left / self._panels, end))
            + load.intensity * area
            + gradient * (moment - start * area)
            + between(np.minimum(right / self._panels, end), end)
        )

    def _within_panel(self, x: Any) -> tuple[Any, Any, Any, Any, Any, Any]:
        place = np.multiply(x, self._panels)
        panel = np.clip(place.astype(int), 0, self._panels - 1)
        left, right = (self._design, panel), (self._design, panel + 1)
        y, eta = self._y, self._eta
        return place - panel, 1 / self._panels, y[left], y[right], eta[left], eta[right]
