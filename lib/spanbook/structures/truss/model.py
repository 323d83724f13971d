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

# Below this share of the true deflection, that by beam theory is round-off.
_NOISE = 1e-12


@dataclass(frozen=True, kw_only=True, eq=False)
class Truss(Description):
    """A plane, pin-jointed truss with a level bottom chord.

    Any size, `E` or `force` may be an array of designs; they broadcast together.

    Parameters
    ----------
    web : str
        `warren` (no verticals), `pratt`, `howe` or `cross`.
    support : str
        `simple` is a pin and a roller under the bottom chord. A `cantilever` has both chords
        pinned at x = 0.
    span, depth : float or ndarray
        In m. The depth is between the chords' centres, at midspan or at the wall.
    panels : int
        From 1 to 10,000.
    E : float or ndarray
        Young's modulus, in Pa.
    area_top, area_bottom, area_diagonal, area_vertical : float or ndarray
        Of one bar, in m². A `warren` web has no `area_vertical`.
    section_top, section_bottom, section_diagonal, section_vertical : str or Rectangle, optional
        Each in place of its area.
    force : float or ndarray, optional
        In N, downward, at the bottom chord's middle or, on a cantilever, its tip.
    loads : sequence of Load, optional
        Forces and distributed loads, on either chord.
    end_posts : str, optional
        `vertical`, the default, or `sloping`.
    end_depth : float or ndarray, optional
        The depth at the supports or the tip, in m.
    profile : sequence of float, optional
        In place of `end_depth`: the depth at equally spaced points, as shares of `depth`.
    vehicles, combinations : sequence of Vehicle, of Combination, optional
        Either gives the result an `envelope`.
    own_weight, density, strength, shear_strength, deflection_limit, load_factor : optional
        See :class:`~spanbook.structures.sections.limits.Limits`.

    Examples
    --------
    Two depths at once. The top chord carries the moment at midspan over the depth.

    >>> import numpy as np
    >>> from spanbook import Truss
    >>> result = Truss(
    ...     web="pratt", support="simple", panels=8,
    ...     span=20, depth=np.array([2.0, 2.5]), E=210e9,
    ...     area_top=30e-4, area_bottom=24e-4,
    ...     area_diagonal=10e-4, area_vertical=8e-4,
    ...     force=100e3,
    ... ).solve()
    >>> result.max_force.round().tolist()
    [250000.0, 200000.0]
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
                chords_only = np.where(
                    abs(chords_only) > _NOISE * abs(deflection), chords_only, 0.0
                )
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
