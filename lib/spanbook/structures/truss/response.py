"""Member forces and deflections under any vertical loads at the nodes.

Forces follow from the beam's moment, and for cross bracing from a tridiagonal system for the
redundants. Deflections follow by virtual work. All of it is linear in the panel count.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.formulas import truss_loads as formulas
from spanbook.structures.truss.layout import ON_TOP, Array, Layout, Strip, require_room

_IN_CELL = ("top", "bottom", "falling", "rising")
# Designs are solved a batch at a time, so that the working arrays stay in the processor's cache.
_BATCH_VALUES, _LEAST_BATCH = 12_000, 64


@dataclass(frozen=True, eq=False)
class Response:
    """What a truss does under one set of loads.

    `forces` and `stresses` (tension positive) have the order of `Truss.members` along their last
    axis. `deflections` and `top_deflections` are those of the bottom and top nodes from the left,
    positive downward. `reactions` are the upward ones at the left and right end.
    """

    forces: Array
    stresses: Array
    deflections: Array
    top_deflections: Array = field(default_factory=lambda: np.empty(0))
    reactions: Array = field(default_factory=lambda: np.empty(0))


def require_finite(values: Real) -> None:
    """Refuse sizes so extreme that the arithmetic has overflowed."""
    if not np.isfinite(values).all():
        raise InputError(
            "span, depth, E, the areas and the force are too extreme to compute with: "
            "check their units"
        )


def respond(layout: Layout, loads: Mapping[str, Array]) -> Response:
    """Solve every design. Each chord's `loads` have a last axis for the stations."""
    strip = layout.strip
    shape = np.broadcast_shapes(layout.shape, *(each.shape[:-1] for each in loads.values()))
    require_room(shape, strip.panels)

    def flat(values: ArrayLike) -> Array:
        """The last axis first, and then the designs: one column, if they are all alike."""
        rows = np.asarray(values)
        if rows[..., 0].size > 1:
            rows = np.broadcast_to(rows, (*shape, rows.shape[-1]))
        return np.ascontiguousarray(rows.reshape(-1, rows.shape[-1]).T)

    sizes = {"cell": layout.span / strip.cells, "E": layout.E, **layout.areas}
    inputs = {key: flat(np.expand_dims(value, -1)) for key, value in sizes.items()}
    inputs |= {
        "depths": flat(layout.depths),
        "loads": flat(sum(loads.values())),
        "hung": flat(loads["bottom"]),
    }
    counts = [len(strip.groups)] * 2 + [len(nodes) for nodes in strip.nodes.values()] + [2]
    answers = np.empty((sum(counts), prod(shape)))
    ends = np.cumsum(counts)[:-1]
    width = max(_BATCH_VALUES // strip.cells, _LEAST_BATCH)
    with np.errstate(all="ignore"):
        for first in range(0, prod(shape), width):
            part = slice(first, first + width)
            batch = {key: v[:, part] if v.shape[1] > 1 else v for key, v in inputs.items()}
            out = Response(*np.split(answers[:, part], ends))
            _Statics(strip, batch, out.forces.shape[1]).solve(out)
    return Response(*(rows.T.reshape(*shape, -1) for rows in np.split(answers, ends)))


class _Statics:
    """One batch. Its arrays have the cells or stations first and the designs last.

    An axis of length 1 stands for values that are all alike. A bar is described by its `pull`: the
    horizontal component of its tension or, for a vertical, the tension itself.
    """

    def __init__(self, strip: Strip, inputs: Mapping[str, Array], width: int) -> None:
        self.strip, self.inputs, self.width = strip, inputs, width
        self.cell, self.depths = inputs["cell"], inputs["depths"]
        self.slopes = np.broadcast_to(self.depths / self.cell, (strip.cells + 1, width))
        self.secants: list[Real] = []
        self.flexibilities: list[Real] = []
        for run in strip.runs:
            starts_high, ends_high = ON_TOP[run.kind]
            start = self._depths(run.stations()) if starts_high else 0.0
            end = self._depths(run.stations(run.reach)) if ends_high else 0.0
            # A vertical is measured along its own length, as a level bar is.
            along, across = (run.reach * self.cell, end - start) if run.reach else (end, 0.0)
            secant, flexibility = formulas.sloping_bar(
                along, across, inputs["E"], inputs[run.group]
            )
            self.secants.append(secant)
            self.flexibilities.append(flexibility)

    def _depths(self, stations: slice) -> Array:
        return self.depths[stations] if len(self.depths) > 1 else self.depths

    def solve(self, out: Response) -> None:
        """Fill the arrays of `out`."""
        strip = self.strip
        moments, hung, out.reactions[:] = self._beam()
        couples = np.asarray(formulas.couple_force(moments, self.slopes))
        sides = couples[:-1], couples[1:]
        rising = np.asarray(formulas.rising_pull(*sides)) * strip.rising_alone
        pulls = self._pulls(sides, rising, hung)
        if strip.web == "cross" and strip.inner:
            crossed = slice(strip.inner.start, strip.inner.stop)
            rising[crossed] -= self._closing(self._work(self._strains(pulls))[2], crossed)
            pulls = self._pulls(sides, rising, hung)

        first = 0
        for run, secant in zip(strip.runs, self.secants, strict=True):
            bars = slice(first, first := first + len(run.starts))
            forces = pulls[run.kind][run.stations()] * secant
            forces += 0.0  # No negative zeros.
            out.forces[bars] = forces
            np.divide(forces, self.inputs[run.group], out=out.stresses[bars])
        bottom, top = self._deflections(self._strains(pulls))
        require_finite(top)
        require_finite(out.stresses)
        out.deflections[:] = bottom[strip.nodes["bottom"]]
        out.top_deflections[:] = top[strip.nodes["top"]]

    def _beam(self) -> tuple[Array, Array, Array]:
        """The moments over a cell's length, the net loads on the bottom nodes, the reactions."""
        loads, cells = self.inputs["loads"], self.strip.cells
        right = np.arange(cells + 1) / cells @ loads * self.strip.simple
        reactions = np.stack([loads.sum(axis=0) - right, right]) + 0.0
        shears = _running_sum(loads[:0:-1])[1:] - right
        moments = -_running_sum(shears)[::-1]
        if self.strip.simple:
            moments[0] = 0
        hung = np.broadcast_to(self.inputs["hung"], loads.shape).copy()
        hung[[0, -1]] -= reactions
        return moments, hung, reactions

    def _pulls(self, sides: tuple[Array, Array], rising: Array, hung: Array) -> dict[str, Array]:
        in_cell = (*formulas.panel_pulls(*sides, rising), rising)
        pulls = dict(zip(_IN_CELL, map(np.asarray, in_cell), strict=True))
        if self.strip.web != "warren":
            falling, slopes, tension = pulls["falling"], self.slopes, formulas.vertical_tension
            vertical = pulls["vertical"] = np.empty(slopes.shape)
            vertical[1:-1] = tension(hung[1:-1], falling[:-1], rising[1:], slopes[:-2], slopes[2:])
            vertical[-1] = tension(hung[-1], falling[-1], 0.0, slopes[-2], 0.0)
            # At a wall the vertical stands between two pins.
            vertical[0] = tension(hung[0], 0.0, rising[0], 0.0, slopes[1]) * self.strip.simple
        return pulls

    def _strains(self, pulls: Mapping[str, Array] | None = None) -> dict[str, Array]:
        """Each bar's flexibility times its pull, or times 1; zero where there is no bar."""
        cells = self.strip.cells
        strains = {kind: np.zeros((cells + (kind == "vertical"), self.width)) for kind in ON_TOP}
        for run, flexibility in zip(self.strip.runs, self.flexibilities, strict=True):
            at = run.stations()
            pull = pulls[run.kind][at] if pulls else 1.0
            np.multiply(pull, flexibility, out=strains[run.kind][at])
        return strains

    def _around(self, bars: Mapping[str, Array]) -> tuple[Array, ...]:
        """Each cell's four bars, the verticals on its two sides, and its diagonals' slopes."""
        vertical, slopes = bars["vertical"], self.slopes
        in_cell = (bars[kind] for kind in _IN_CELL)
        return (*in_cell, vertical[:-1], vertical[1:], slopes[:-1], slopes[1:])

    def _work(self, strains: Mapping[str, Array]) -> list[Array]:
        return list(map(np.asarray, formulas.panel_work(*self._around(strains))))

    def _closing(self, gaps: Array, crossed: slice) -> Array:
        """The redundants that would open these gaps, by elimination along the truss."""
        flexibility, slopes = self._strains(), self.slopes
        if not self.strip.simple:
            flexibility["vertical"][0] = 0
        pivots = np.asarray(formulas.gap_flexibility(*self._around(flexibility)))[crossed]
        shared = formulas.gap_coupling(flexibility["vertical"][1:-1], slopes[:-2], slopes[2:])
        links, pulls = np.asarray(shared)[crossed.start : crossed.stop - 1], gaps[crossed]
        for k, link in enumerate(links):
            pulls[k] /= pivots[k]
            pulls[k + 1] -= link * pulls[k]
            pivots[k] = link / pivots[k]  # From here on, the multiplier.
            pivots[k + 1] -= link * pivots[k]
        pulls[-1] /= pivots[-1]
        for k in reversed(range(len(links))):
            pulls[k] -= pivots[k] * pulls[k + 1]
        return pulls

    def _deflections(self, strains: Mapping[str, Array]) -> tuple[Array, Array]:
        """The bottom and top chord's, at every station."""
        left, right, gap = self._work(strains)
        gap *= self.strip.rising_alone
        left += gap
        right -= gap
        left[1:] += right[:-1]
        # The kinks times a cell's length. The last station's would move no node.
        kinks = np.asarray(formulas.couple_force(left, self.slopes[:-1]))
        if self.strip.simple:
            kinks[0] = 0  # It would only turn the whole truss about its support.
        hanging = strains["vertical"]
        bottom = hanging - _running_sum(_running_sum(kinks)[1:])
        if self.strip.simple:
            bottom -= bottom[0].copy()
            bottom -= np.arange(len(bottom))[:, None] / self.strip.cells * bottom[-1]
        return bottom, bottom - hanging


def _running_sum(values: Array) -> Array:
    """The sums of the first 0, 1, 2 … rows."""
    sums = np.empty((len(values) + 1, values.shape[1]))
    sums[0] = 0
    if values.shape[1] < 200:
        np.cumsum(values, axis=0, out=sums[1:])
    else:  # NumPy's own goes a column at a time, which is slow for wide arrays.
        for k, row in enumerate(values):
            np.add(sums[k], row, out=sums[k + 1])
    return sums
