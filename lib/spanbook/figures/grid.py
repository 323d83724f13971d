"""Drawings of a girder grid."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.cases.dimensions import (
    FORCE,
    MOMENT,
    PRESSURE,
    SMALL_LENGTH,
)
from spanbook.figures import sketch, style, units
from spanbook.structures.grid import Grid, GridResult
from spanbook.structures.grid.discrete import DiscreteFields

_MOST_LABELS = 20
_DECK_LOAD = replace(PRESSURE, metric="kN/m²")


def structure(grid: Grid) -> Figure:
    """The plan, with its dimensions and loads."""
    figure, axes = style.subplots(height=4.0)
    sketch.blank(axes, to_scale=0.2 < grid.span_x / grid.span_y < 8)
    length, width = grid.span_x, grid.span_y
    weight = min(1.8, 40 / max(grid.bays_x, grid.bays_y))
    lines_x, lines_y = (
        np.arange(1, grid.bays_x) * grid.bay_x,
        np.arange(1, grid.bays_y) * grid.bay_y,
    )
    axes.hlines(
        lines_y,
        0,
        length,
        color=style.MEMBER,
        lw=weight,
        label=f"{grid.bays_y - 1} along $x$ (girders){_section(grid, 'x')}",
    )
    axes.vlines(
        lines_x,
        0,
        width,
        color=style.STIFFENER,
        lw=weight,
        label=f"{grid.bays_x - 1} along $y$ (cross beams){_section(grid, 'y')}",
    )
    axes.plot(
        [0, length, length, 0, 0],
        [0, 0, width, width, 0],
        color="#c4c4c4",
        lw=5,
        label="simple support",
    )
    below, beside = -0.06 * width, -0.05 * length
    sketch.dimension(
        axes,
        (length, below),
        (0, below),
        f"$x$: {grid.bays_x} × {units.text(grid.bay_x)} = {units.text(length)}",
    )
    sketch.dimension(
        axes,
        (beside, 0),
        (beside, width),
        f"$y$: {grid.bays_y} × {units.text(grid.bay_y)} = {units.text(width)}",
    )
    _forces(axes, grid)
    carried = [f"{units.text(grid.load, _DECK_LOAD)} on the deck"] if grid.load else []
    carried += ["own weight"] if grid.own_weight else []
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), title=",\nand ".join(carried))
    return figure


def _section(grid: Grid, way: str) -> str:
    section = grid.sections[way]
    if section is None:
        return ""
    name = units.worded(section.name) if section.sides else section.name
    # A user's name must not be read as mathematics.
    return "\n" + name[:40].replace("$", r"\$")


def _forces(axes: Axes, grid: Grid) -> None:
    totals: defaultdict[Any, float] = defaultdict(float)
    for load in grid.loads:
        totals[load.at] += load.force
    if not totals:
        return
    axes.plot(*zip(*totals, strict=True), "o", color=style.LOAD, label="point force, downward")
    if len(totals) <= _MOST_LABELS:
        for at, force in totals.items():
            look: Any = {"textcoords": "offset points", "color": style.LOAD, "fontsize": 9}
            axes.annotate(units.text(force, FORCE), at, (4, 4), **look)


def diagrams(result: GridResult) -> Figure:
    """Shear, moment and deflection along the girder with the largest moment each way."""
    figure, panels = style.subplots(3, 2, height=6.2, sharex="col")
    for column, way in zip(panels.T, "xy", strict=True):
        _girder(column, result, way)
    figure.legend(*panels[2, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _girder(panels: Any, result: GridResult, way: str) -> None:
    girders, lengthwise = result.deck.girders[way], way == "x"
    line = result.deck.peaks[f"moment_{way}"].at[lengthwise]
    bays, bay = girders.way.bays, girders.way.bay
    # Each bay ends just short of the next crossing, where the shear jumps.
    shares = np.linspace(0, 1 - 1e-6, max(2, 240 // bays))
    along = ((np.arange(bays)[:, None] + shares) * bay).ravel()
    points: Any = (along, line) if lengthwise else (line, along)
    real = girders.fields(*np.broadcast_arrays(*points))[::-1]
    smeared = None if result.grid.loads else result.series.fields(*points)
    rows = [
        (f"shear_{way}", f"shear $Q_{way}$", FORCE),
        (f"moment_{way}", f"moment $M_{way}$", MOMENT),
        ("deflection", "deflection $w$", SMALL_LENGTH),
    ]
    for axes, values, (name, label, dimension) in zip(panels, real, rows, strict=True):
        scale = units.scale(dimension)
        axes.plot(along, scale * values, color=style.COMPUTED, label="real girders (deck)")
        axes.fill_between(along, scale * values, color=style.COMPUTED, alpha=0.1, lw=0)
        if smeared:
            series = scale * getattr(smeared, name).ravel()
            axes.plot(along, series, "--", color=style.GREY, lw=1.2, label="smeared series")
        if axes is not panels[0]:
            field = getattr(result.discrete, name)
            lumped = (field.T if lengthwise else field)[round(line / girders.spacing)]
            look = {"ms": min(4, 120 / bays), "color": style.INK, "label": "discrete grid"}
            axes.plot(np.arange(bays + 1) * bay, scale * lumped, "o", **look)
            axes.invert_yaxis()
        axes.set_ylabel(f"{label} ({units.name(dimension)})")
    where = "Girder at $y$" if lengthwise else "Cross beam at $x$"
    panels[0].set_title(f"{where} = {units.text(line)}")
    units.length_axis(panels[-1].xaxis, f"${way}$")


def crossing_forces(grid: Grid, fields: DiscreteFields) -> Figure:
    """The middle girder and the middle cross beam as free bodies."""
    figure, panels = style.subplots(2, 1, height=3.4)
    bodies = [
        ("Girder", fields.x, fields.force_x[:, grid.bays_y // 2], style.MEMBER),
        ("Cross beam", fields.y, fields.force_y[grid.bays_x // 2], style.STIFFENER),
    ]
    size = max(grid.span_x, grid.span_y) / 14
    largest = max(forces.max() for _, _, forces, _ in bodies)
    for axes, (name, along, forces, colour) in zip(panels, bodies, strict=True):
        sketch.blank(axes)
        axes.plot(along[[0, -1]], [0, 0], color=colour, lw=3)
        for at, force in zip(along[1:-1], forces[1:-1], strict=True):
            sketch.arrow(axes, (at, size * (0.2 + force / largest)), (at, 0), f"{force / 1e3:.1f}")
        for end in along[[0, -1]]:
            sketch.arrow(axes, (end, -size), (end, 0), f"{forces.sum() / 2e3:.1f}", style.REACTION)
        sketch.dimension(
            axes, (along[-1], -size / 2), (0, -size / 2), f"{name}, {along[-1]:g} m; forces in kN"
        )
        axes.set(xlim=(-size, 15 * size), ylim=(-1.5 * size, 1.6 * size))
    return figure


def surface(result: GridResult) -> Figure:
    """The smeared model's deflected surface, with the girders drawn on it."""
    grid = result.grid
    fields = result.series.fields(
        np.linspace(0, grid.span_x, 8 * grid.bays_x + 1),
        np.linspace(0, grid.span_y, 8 * grid.bays_y + 1),
    )
    x, y = np.meshgrid(fields.x, fields.y, indexing="ij")
    w = 100 * fields.deflection
    figure, axes = style.subplots(
        height=4.2, subplot_kw={"projection": "3d", "computed_zorder": False}
    )
    skin = axes.plot_surface(x, y, w, cmap=style.FIELD, alpha=0.6, rstride=1, cstride=1, lw=0)
    axes.plot_wireframe(x, y, w, rstride=0, cstride=8, color=style.MEMBER, lw=1)
    axes.plot_wireframe(x, y, w, rstride=8, cstride=0, color=style.STIFFENER, lw=1)
    axes.set(
        xlabel="$x$ (m)",
        ylabel="$y$ (m)",
        zlim=(w.max(), 0),
        zticks=[0, round(w.max() / 2), round(w.max())],
    )
    axes.xaxis.labelpad = axes.yaxis.labelpad = 10
    axes.set_box_aspect((grid.span_x, grid.span_y, 0.3 * grid.span_x))
    axes.view_init(32, -62)
    figure.colorbar(skin, label="deflection $w$ (cm)", shrink=0.6, pad=0.06)
    return figure
