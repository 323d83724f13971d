"""A truss, and its deflection under one force in closed form."""

from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.formulas import truss as formulas
from spanbook.structures import validation
from spanbook.structures.truss import layout, response

WEBS = ("warren", "pratt", "howe", "cross")
SUPPORTS = ("simple", "cantilever")
MOST_PANELS = 10_000
MOST_DESIGNS = 10_000_000

_SIZES = ("span", "depth", "E", "area_top", "area_bottom", "area_diagonal", "area_vertical")
# Deflection over the length from the load to a support, past which a warning is given.
_SMALL_DEFLECTION = 1 / 25


@dataclass(frozen=True, kw_only=True, eq=False)
class Truss:
    """A truss in SI units. Any size, `E` or `force` may be an array; they broadcast together.

    `web` is `warren` (no verticals), `pratt`, `howe` or `cross`. A `simple` support is a pin and
    a roller under the bottom chord, with `force` at its middle node. A `cantilever` has both
    chords pinned at x = 0, and `force` at the bottom chord's tip.
    """

    web: str
    support: str
    span: Real
    depth: Real
    panels: int
    E: Real
    area_top: Real
    area_bottom: Real
    area_diagonal: Real
    area_vertical: Real | None = None
    force: Real

    def __post_init__(self) -> None:
        validation.choice("web", self.web, WEBS)
        validation.choice("support", self.support, SUPPORTS)
        object.__setattr__(self, "panels", validation.count("panels", self.panels, 1, MOST_PANELS))
        if self.support == "simple" and self.panels % 2:
            raise InputError(
                f"panels must be even for a simple support, not {self.panels}: "
                "there is no node at midspan under the force"
            )
        if self.web == "warren" and self.area_vertical is not None:
            raise InputError("area_vertical must be left out: a warren web has no verticals")
        if self.web != "warren" and self.area_vertical is None:
            raise InputError(f"area_vertical is missing: a {self.web} web has verticals")
        for key, value in self._numbers().items():
            numbers = (validation.finite if key == "force" else validation.positive)(key, value)
            if not numbers.size:
                raise InputError(f"{key} must not be an empty array")
            # A copy, since member forces are computed later and the caller may reuse the array.
            object.__setattr__(self, key, numbers.copy() if numbers.ndim else float(numbers))
        if (designs := prod(self.shape)) > MOST_DESIGNS:
            raise InputError(f"the arrays make {designs:,} designs; the most is {MOST_DESIGNS:,}")

    def _numbers(self) -> dict[str, Real]:
        keys = _SIZES[:-1] if self.web == "warren" else _SIZES
        return {key: getattr(self, key) for key in (*keys, "force")}

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of designs: `()` for a single truss."""
        shapes = {key: np.shape(value) for key, value in self._numbers().items()}
        try:
            return np.broadcast_shapes(*shapes.values())
        except ValueError:
            arrays = ", ".join(f"{key} {shape}" for key, shape in shapes.items() if shape)
            raise InputError(f"these arrays do not broadcast together: {arrays}") from None

    @property
    def angle(self) -> Real:
        """The diagonals' angle to the chords, in radians."""
        run = self.span / self.panels / (2 if self.web == "warren" else 1)
        return np.arctan2(self.depth, run)

    @cached_property
    def members(self) -> layout.Members:
        """Every bar's group, ends, length and area."""
        return layout.members(self)

    def solve(self) -> "TrussResult":
        """The deflection under `force`. Its cost does not grow with the number of panels."""
        simple = self.support == "simple"
        beam = formulas.simple_deflection if simple else formulas.cantilever_deflection
        # Python's floats raise on overflow, where NumPy's give an infinity that can be named.
        span, depth, E, top, bottom, *web = (
            np.asarray(value) for key, value in self._numbers().items() if key != "force"
        )
        with np.errstate(all="ignore"):
            ratio = 1 + self._excess(top, bottom, *web)
            chords_only = beam(self.force, span, E, formulas.plane_inertia(top, bottom, depth))
            deflection = chords_only * ratio
        response.require_finite(deflection)
        fields = (
            np.broadcast_to(each, self.shape) for each in (deflection, chords_only, 1 / ratio)
        )
        return TrussResult(self, *(each.copy() if self.shape else float(each) for each in fields))

    def _excess(
        self, top: Real, bottom: Real, diagonal: Real, vertical: Real | None = None
    ) -> Real:
        arm_panels = self.panels / (2 if self.support == "simple" else 1)
        angle = self.angle
        imbalance = formulas.imbalance(top, bottom)
        softness = formulas.diagonal_softness(top, bottom, diagonal, angle)
        if vertical is None:
            return formulas.warren_excess(arm_panels, imbalance, softness)
        excess = getattr(formulas, f"{self.web}_{self.support}_excess")
        upright = formulas.vertical_softness(top, bottom, vertical, angle)
        return excess(arm_panels, imbalance, softness, upright)

    def under(self, loads: ArrayLike) -> response.Response:
        """Member forces and deflections under `loads`, which take the place of `force`.

        The last axis holds a downward force for each of the `panels + 1` bottom nodes, from the
        left. Any axes before it are load cases, and broadcast with the designs.
        """
        return response.respond(self, loads)


@dataclass(frozen=True, eq=False)
class TrussResult:
    """Deflections of the loaded node. `psi` is that of the chords-only beam over the true one."""

    model: Truss
    deflection: Real
    deflection_chords_only: Real
    psi: Real

    @cached_property
    def response(self) -> response.Response:
        """Every member's force and the bottom chord's deflections, computed on first use."""
        truss = self.model
        loaded = truss.panels // 2 if truss.support == "simple" else truss.panels
        layout.require_room(truss.shape, truss.panels)
        return truss.under(np.multiply.outer(truss.force, np.arange(truss.panels + 1) == loaded))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the result."""
        arm = self.model.span / (2 if self.model.support == "simple" else 1)
        if np.all(np.abs(self.deflection) <= _SMALL_DEFLECTION * arm):
            return ()
        worst = np.max(np.abs(self.deflection) / self.model.span)
        return (
            f"The deflection reaches {100 * worst:.3g}% of the span, which is too large for "
            "small-deflection theory.",
        )

    def summary(self) -> dict[str, Any]:
        """The results as plain numbers, or as nested lists for an array of designs."""
        members, forces = self.model.members, self.response.forces
        middles = (members.starts + members.ends) / 2
        summary: dict[str, Any] = {
            key: np.asarray(getattr(self, key)).tolist()
            for key in ("deflection", "deflection_chords_only", "psi")
        }
        for key, sizes in (("force", np.abs(forces)), ("stress", np.abs(self.response.stresses))):
            largest = sizes.max(axis=-1)
            # Round-off must not choose between members that symmetry makes equal.
            first = np.argmax(sizes >= largest[..., None] * (1 - 1e-9), axis=-1)
            at = np.take_along_axis(middles, first[..., None, None], axis=-2)[..., 0, :]
            summary |= {f"max_{key}": largest.tolist(), f"max_{key}_at": at.tolist()}
        summary["members"] = {
            group: _envelope(forces[..., members.groups == group])
            for group in dict.fromkeys(members.groups.tolist())
        }
        return summary


def _envelope(forces: layout.Array) -> dict[str, Any]:
    return {
        "max_tension": np.abs(forces.max(axis=-1, initial=0)).tolist(),
        "max_compression": np.abs(forces.min(axis=-1, initial=0)).tolist(),
    }
