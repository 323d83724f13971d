"""Drawings for the closing comparison."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from spanbook.figures import sketch, style
from spanbook.structures.roof.rules import Array, Designs
from spanbook.structures.roof.systems import CHAIN_PANELS, TRUSS_PANELS

COLOURS = {
    "girders": style.GREY,
    "cross beams": style.ORANGE,
    "truss": style.BLUE,
    "chain": style.PURPLE,
    "posts": style.GREEN,
}
_MARKERS = dict(zip(COLOURS, "osD^v", strict=True))


def five_ways(span: float) -> Figure:
    """One member of the roof in elevation: as it is, and stiffened in each way."""
    figure, panels = style.subplots(2, 3, height=2.5)
    titles = (
        "A slender girder",
        "Deeper girders",
        "Cross beams",
        "A truss",
        "A hinge-rod chain",
        "Posts",
    )
    unit, added = span / 30, style.STIFFENER
    for axes, title in zip(panels.flat, titles, strict=True):
        sketch.blank(axes)
        axes.set(title=title, xlim=(-2 * unit, 32 * unit), ylim=(-7 * unit, 3.5 * unit))
        axes.plot([0, span], [0, 0], color=style.MEMBER, lw=2, zorder=3)
        sketch.support(axes, (0, 0), 1.2 * unit)
        sketch.support(axes, (span, 0), 1.2 * unit, "roller")
    bare, deep, crossed, trussed, chained, propped = panels.flat
    sketch.line_load(bare, 0, span, 0, 2.4 * unit)
    sketch.dimension(bare, (span, -3 * unit), (0, -3 * unit), f"{span:g} m")
    deep.add_patch(Rectangle((0, 0), span, 1.8 * unit, color=added))
    for x in (span / 3, 2 * span / 3):
        crossed.vlines(x, -1.2 * unit, 1.2 * unit, color=added, lw=2, zorder=4)
        crossed.hlines([-1.2 * unit, 1.2 * unit], x - unit, x + unit, color=added, lw=2.5)
    nodes, top = np.linspace(0, span, TRUSS_PANELS + 1), 2.4 * unit
    trussed.plot([0, span], [top, top], color=added, lw=1.5)
    trussed.vlines(nodes, 0, top, color=added, lw=1)
    for left, right in zip(nodes, nodes[1:], strict=False):
        trussed.plot([left, right], [top, 0] if left < span / 2 else [0, top], color=added, lw=1)
    nodes = np.linspace(0, span, CHAIN_PANELS + 1)
    sag = -12 * unit * nodes * (span - nodes) / span**2
    chained.plot(nodes, sag, color=added, lw=1.5)
    chained.vlines(nodes, sag, 0, color=added, lw=1)
    propped.vlines(span / 2, -5.5 * unit, 0, color=added, lw=2)
    sketch.support(propped, (span / 2, -5.5 * unit), 1.2 * unit)
    return figure


def steel_curves(
    cases: Mapping[str, Mapping[str, Designs]], depth: float | Array, deflection: float | Array
) -> Figure:
    """Least steel against whichever limit is an array, with a panel for each set of loads."""
    figure, panels = style.subplots(1, len(cases), height=3.5, sharey=True)
    by_depth = np.ndim(depth) > 0
    limits = list(np.broadcast(depth, deflection))
    along = np.asarray(depth if by_depth else 1e3 * deflection)
    for axes, (title, systems) in zip(panels, cases.items(), strict=True):
        for name, designs in systems.items():
            steel = [designs.steel(*limit) / 1e3 for limit in limits]
            axes.plot(along, steel, color=COLOURS[name], marker=_MARKERS[name], ms=3, label=name)
        label = "depth allowed (m)" if by_depth else "deflection allowed (mm)"
        axes.set(title=title, xlabel=label, ylim=(0, 100))
    panels[0].set_ylabel("steel in the roof (t)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def winners(
    maps: Mapping[str, Array], names: list[str], depths: Array, deflections: Array
) -> Figure:
    """Maps of the index in `names` of the lightest system, by [deflection, depth]."""
    figure, panels = style.subplots(1, len(maps), height=3.3, sharey=True)
    colours = [COLOURS[name] for name in names]
    for axes, (title, best) in zip(panels, maps.items(), strict=True):
        _winner_map(axes, depths, 1e3 * deflections, best, colours)
        axes.set(title=title, xlabel="depth allowed (m)")
    panels[0].set_ylabel("deflection allowed (mm)")
    keys = [Patch(color=colour, label=name) for name, colour in zip(names, colours, strict=True)]
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    return figure


def _winner_map(axes: Axes, x: Array, y: Array, best: Array, colours: list[str]) -> None:
    axes.grid(False)
    axes.pcolormesh(x, y, best, cmap=ListedColormap(colours), vmin=-0.5, vmax=len(colours) - 0.5)
