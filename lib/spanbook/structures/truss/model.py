"""A truss, ready to be solved."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.loads import CHORDS
from spanbook.structures.truss import equivalent_beam
from spanbook.structures.truss.description import SUPPORTS, WEBS, Description
from spanbook.structures.truss.response import Response, require_finite, respond
from spanbook.structures.truss.result import TrussResult, largest, per_design

__all__ = ["SUPPORTS", "WEBS", "Truss", "TrussResult"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Truss(Description):
    """A truss in SI units. Any size, `E` or `force` may be an array; they broadcast together.

    `web` is `warren` (no verticals), `pratt`, `howe` or `cross`. A `simple` support is a pin and
    a roller under the bottom chord, with `force` at its middle. A `cantilever` has both chords
    pinned at x = 0, and `force` at the bottom chord's tip. `loads` may stand on either chord.

    The bottom chord is level. The depth changes from `depth`, at midspan or at the wall, to
    `end_depth`; or `profile` gives it at equally spaced points, as shares of `depth`. `end_posts`
    may be `sloping`. Each group of bars has an area or a section. `vehicles` and `combinations`
    give the result an `envelope`.
    """

    def solve(self) -> TrussResult:
        """Solve it. For parallel chords under `force` alone, the cost is that of one formula."""
        with np.errstate(all="ignore"):
            response = None
            if self._has_closed_form:
                chords_only, excess = equivalent_beam.closed_form(self)
                deflection, psi = chords_only * (1 + excess), 1 / (1 + excess)
                at = self._force_at
            else:
                response = respond(self._layout, self._nodal_loads())
                node = self._reference_node(response)
                deflection = np.take_along_axis(response.deflections, node[..., None], -1)[..., 0]
                at = self.span * (node / self.panels)
                chords_only = equivalent_beam.deflection(self, at)
                psi = np.where(deflection == 0, 1.0, chords_only / deflection)
        require_finite(deflection + chords_only)
        sag, beam, factor, x = (
            per_design(v, self.shape) for v in (deflection, chords_only, psi, at)
        )
        return TrussResult(self, sag, beam, factor, x, response)

    def _reference_node(self, response: Response) -> np.ndarray:
        """The bottom node under `force` if there is one, and otherwise that which moves most."""
        if self.force is None or (self._simple and self.panels % 2):
            return largest(np.abs(response.deflections))[1]
        return np.full(self.shape, self.panels // (2 if self._simple else 1))

    def under(self, loads: ArrayLike, chord: str = "bottom") -> Response:
        """Member forces and deflections under `loads`, in place of all the truss's own.

        The last axis holds a downward force for each node of the `chord`, from the left. Any axes
        before it are load cases, and broadcast with the designs.
        """
        forces, strip = validation.finite("loads", loads), self._layout.strip
        nodes = strip.nodes[validation.choice("chord", chord, CHORDS)]
        if forces.shape[-1:] != nodes.shape or not forces.size:
            raise InputError(
                f"loads must have one force for each of the {len(nodes)} {chord} nodes along its "
                f"last axis, not the shape {forces.shape}"
            )
        try:
            np.broadcast_shapes(self.shape, forces.shape[:-1])
        except ValueError:
            raise InputError(
                f"loads has cases of shape {forces.shape[:-1]}, which do not broadcast with the "
                f"designs' {self.shape}"
            ) from None
        at_stations = np.zeros((*forces.shape[:-1], strip.cells + 1))
        at_stations[..., nodes] = forces
        return respond(self._layout, self._shared(()) | {chord: at_stations})
