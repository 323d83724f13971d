"""Plans and results, for any floor."""

from collections.abc import Mapping
from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from spanbook.cases.dimensions import (
    LENGTH,
    MASS,
    PLAN_AREA,
    PRESSURE,
    SMALL_LENGTH,
)
from spanbook.figures import sketch, style, units
from spanbook.structures.cage import Cage, CageResult, Design
from spanbook.structures.cage.layout import Layout, Pattern

WALL, DECK = "#c4c4c4", "#cfe6f5"
_COLOURS = {"girders": style.MEMBER, "joists": style.STIFFENER, "diagonals": style.PURPLE}
_MOST_JOISTS_DRAWN = 20_000


def structure(cage: Cage) -> Figure:
    """The floor with its dimensions, over a sample of each shape of cell to be tried."""
    figure, (floor, cells) = style.subplots(2, 1, height=4.2, height_ratios=(3, 1.1))
    _walls(floor, cage.length, cage.width)
    _dimensions(floor, cage.length, cage.width)
    at = 0.2 * cage.length
    sketch.dimension(floor, (at, 0), (at, cage.width), "girders span this way")
    load = f"$q$ = {units.text(cage.load, PRESSURE)}"
    floor.text(0.6 * cage.length, cage.width / 2, load, color=style.LOAD, ha="center")
    sketch.blank(cells)
    for place, shape in enumerate(cage.shapes):
        area = {"rhombus": 1.15, "trapezoid": 0.7, "isosceles-triangle": 0.6}.get(shape, 0.5)
        corners = np.array(Pattern(shape, 1.0, area, np.radians(70)).cell())
        corners += (2.2 * place, -corners[:, 1].min())
        cells.add_patch(Polygon(corners, facecolor=DECK, edgecolor=style.STIFFENER))
        cells.text(2.2 * place + 0.5, -0.15, shape.replace("-", "\n"), ha="center", va="top")
    cells.set(xlim=(-0.6, 2.2 * len(cage.shapes) - 0.6), ylim=(-0.9, 1.8))
    return figure


def diagrams(result: CageResult) -> Figure:
    """The best design's plan and utilisations, and the steel that each shape needs."""
    figure, grid = style.subplots(2, 2, height=6.4, height_ratios=(1.5, 1))
    for axes in grid[0]:
        axes.remove()
    top = figure.add_subplot(grid[1, 0].get_gridspec()[0, :])
    best = result.best
    layout, pattern = best.layout, best.layout.pattern
    lines = plan(top, layout)
    _dimensions(top, layout.length, layout.width)
    top.set_title(
        f"{'' if best.passes else 'FAILS: '}{pattern.shape} cells of "
        f"{units.text(pattern.area, PLAN_AREA, 3)}, "
        f"girders at {units.text(pattern.spacing, LENGTH, 3)}, "
        f"{units.text(best.deck.thickness, SMALL_LENGTH, 3)} deck"
    )
    if best.members:
        labels = [f"{name}: {m.count} × {m.section.name}" for name, m in best.members.items()]
        handles = [lines[name] for name in best.members]
        legend = top.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2)
        for text in legend.get_texts():
            text.set_parse_math(False)  # A section's name is the user's text.
    _utilisations(grid[1, 0], best)
    _masses(grid[1, 1], result.designs)
    return figure


def plans(layouts: Mapping[str, Layout]) -> Figure:
    """Small plans, each under its title."""
    rows = -(-len(layouts) // 2)
    figure, grid = style.subplots(rows, 2, height=2.1 * rows)
    for axes in grid.flat:
        sketch.blank(axes)
    for axes, (title, layout) in zip(grid.flat, layouts.items(), strict=False):
        plan(axes, layout)
        axes.set_title(title, fontsize=9)
    return figure


def plan(axes: Axes, layout: Layout) -> dict[str, LineCollection]:
    """Draw walls, beams and one shaded cell, and return the lines of each group of beams."""
    _walls(axes, layout.length, layout.width)
    joists = list(islice(layout.joists(), _MOST_JOISTS_DRAWN))
    segments = {"girders": [((g.x, 0.0), (g.x, layout.width)) for g in layout.girders]}
    for joist in joists:
        segments.setdefault(joist.group, []).append((joist.start, joist.end))
    if len(joists) == _MOST_JOISTS_DRAWN:
        axes.text(0.5, 0.5, "the pattern repeats", transform=axes.transAxes, backgroundcolor="w")
    weight = min(1.0, 30 / len(layout.placements))
    lines = {}
    for group, each in reversed(segments.items()):
        width = weight * (2.0 if group == "girders" else 1.0)
        lines[group] = LineCollection(each, colors=_COLOURS[group], linewidths=width, zorder=3)
        axes.add_collection(lines[group])
    if whole := [cell for cell in layout.placements[0].bay.cells if cell.whole]:
        axes.add_patch(Polygon(whole[len(whole) // 2].corners, facecolor=DECK))
    return lines


def _walls(axes: Axes, length: float, width: float) -> None:
    sketch.blank(axes, to_scale=0.3 < length / width < 8)
    axes.add_patch(Rectangle((0, 0), length, width, fill=False, edgecolor=WALL, lw=5, zorder=2))
    axes.autoscale_view()
    axes.margins(0.02)


def _dimensions(axes: Axes, length: float, width: float) -> None:
    sketch.dimension(axes, (0, 1.06 * width), (length, 1.06 * width), units.text(length))
    sketch.dimension(axes, (-0.04 * length, 0), (-0.04 * length, width), units.text(width))
    axes.update_datalim([(0, 1.16 * width)])
    axes.autoscale_view()


def _utilisations(axes: Axes, design: Design) -> None:
    checks = design.checks[::-1]
    axes.barh(
        [f"{check.part}, {check.name}" for check in checks],
        [check.utilisation for check in checks],
        color=[style.COMPUTED if check.utilisation <= 1 else style.RED for check in checks],
    )
    axes.axvline(1, color=style.INK, lw=1)
    axes.set_xlabel("utilisation (at most 1 passes)")
    axes.tick_params(axis="y", labelsize=8)


def _masses(axes: Axes, designs: Mapping[str, Design]) -> None:
    order = list(designs.items())[::-1]
    names = [shape + ("" if design.passes else " (fails)") for shape, design in order]
    frame = [design.frame_mass * units.scale(MASS) for _, design in order]
    deck = [design.deck_mass * units.scale(MASS) for _, design in order]
    axes.barh(names, frame, color=style.STIFFENER, label="beams")
    bars = axes.barh(names, deck, left=frame, color=DECK, label="deck")
    axes.bar_label(
        bars,
        [f"{design.mass * units.scale(MASS):.0f}" for _, design in order],
        padding=-30,
        fontsize=8,
    )
    axes.set_xlabel(f"steel ({units.name(MASS)})")
    axes.tick_params(axis="y", labelsize=8)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
