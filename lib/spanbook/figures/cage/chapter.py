"""The figures that only the chapters on cages need."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from spanbook.figures import sketch, style
from spanbook.figures.cage.drawings import DECK, plan
from spanbook.structures.cage import Design, loadpath
from spanbook.structures.cage.layout import Layout, Pattern


def model(layout: Layout) -> Figure:
    """A cage in plan, beside the models of one beam and of one cell."""
    figure, grid = style.subplots(2, 2, height=3.3, width_ratios=(2.2, 1))
    for axes in grid[:, 0]:
        axes.remove()
    floor = figure.add_subplot(grid[0, 1].get_gridspec()[:, 0])
    beam, cell = grid[:, 1]
    lines = plan(floor, layout)
    length, width = layout.length, layout.width
    sketch.dimension(floor, (length, -0.4), (0, -0.4), f"{length:g} m")
    sketch.dimension(floor, (-0.4, 0), (-0.4, width), f"{width:g} m")
    labels = ["girders (first level)", "joists (second level)"]
    handles = [lines["girders"], lines["joists"]]
    floor.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, -0.06), ncols=2)
    floor.set_title("a) the floor on its walls")

    sketch.blank(beam)
    beam.plot([0, 4], [0, 0], color=style.MEMBER, lw=2)
    sketch.line_load(beam, 0, 4, 0.05, 0.5, "$p$")
    sketch.support(beam, (0, 0), 0.3)
    sketch.support(beam, (4, 0), 0.3, "roller")
    sketch.dimension(beam, (4, -0.7), (0, -0.7), "$L$")
    beam.set(title="b) a girder or a joist", ylim=(-1.2, 1.1))

    sketch.blank(cell)
    pattern = layout.pattern
    cell.add_patch(Polygon(pattern.cell(), facecolor=DECK, edgecolor=style.INK, ls="--"))
    cell.text(pattern.spacing / 2, pattern.pitch / 2, "hinged edges", ha="center", va="center")
    sketch.dimension(cell, (pattern.spacing, -0.15), (0, -0.15), f"$s$ = {pattern.spacing:g} m")
    sketch.dimension(cell, (-0.15, 0), (-0.15, pattern.pitch), f"{pattern.pitch:g} m")
    cell.set_title("c) a cell of the deck")
    return figure


def strip(loads: ArrayLike, curves: Mapping[str, ArrayLike]) -> Figure:
    """The slenderness at which a strip just meets its limit, by each theory, against load in Pa."""
    figure, axes = style.subplots()
    looks = [(style.PRINTED, "-"), (style.COMPUTED, "--"), (style.GREY, "-")]
    for (label, slenderness), (colour, dashes) in zip(curves.items(), looks, strict=True):
        axes.loglog(np.divide(loads, 1e3), slenderness, dashes, color=colour, label=label)
    axes.set(xlabel="load $q$ (kPa)", ylabel="allowed span over thickness, $L/t$")
    _plain_ticks(axes, (1, 2, 5, 10, 20, 50), (50, 100, 200, 500, 1000))
    axes.legend()
    return figure


def tributaries(patterns: Mapping[str, Pattern]) -> Figure:
    """Cells divided among their nearest edges."""
    figure, row = style.subplots(1, len(patterns), height=2.6)
    for axes, (title, pattern) in zip(row, patterns.items(), strict=True):
        corners = pattern.cell()
        profiles = loadpath.edge_loads(corners, "nearest")
        for edge, profile in zip(loadpath.edges(corners), profiles, strict=True):
            start, end = (complex(*corner) for corner in edge)
            at, depth = np.array(profile).T
            region = start + (end - start) * (at + 1j * depth / abs(end - start))
            colour = style.MEMBER if start.real == end.real else style.STIFFENER
            axes.fill(region.real, region.imag, facecolor=colour, alpha=0.25)
            axes.plot(region.real, region.imag, color=style.GREY, lw=0.6)
            axes.plot([start.real, end.real], [start.imag, end.imag], color=colour, lw=2.5)
        sketch.blank(axes)
        middle = max(y for _, y in corners) / 2
        axes.set(title=title, ylim=(middle - 1.6, middle + 1.6))
        axes.set_xlim(pattern.spacing / 2 - 1.5, pattern.spacing / 2 + 1.5)
    return figure


def cell_sizes(series: Mapping[str, Sequence[Design]]) -> Figure:
    """The steel in the beams, and in the whole floor, against the area of a cell."""
    figure, (frame, whole) = style.subplots(1, 2, height=3.3, sharex=True)
    for label, designs in series.items():
        areas = [design.layout.pattern.area for design in designs]
        frame.semilogx(areas, [design.frame_mass for design in designs], "o-", ms=4, label=label)
        whole.semilogx(areas, [design.mass for design in designs], "o-", ms=4)
    for axes, what in ((frame, "beams alone"), (whole, "beams and deck")):
        axes.set(xlabel="cell area (m²)", ylabel=f"{what} (kg)", ylim=(0, None))
        _plain_ticks(axes, (0.3, 0.5, 1, 2, 3))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def _plain_ticks(axes: Axes, x: Sequence[float], y: Sequence[float] = ()) -> None:
    axes.minorticks_off()
    axes.set_xticks(x, [f"{tick:g}" for tick in x])
    if y:
        axes.set_yticks(y, [f"{tick:g}" for tick in y])
