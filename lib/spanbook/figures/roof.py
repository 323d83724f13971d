"""Drawings for the closing comparison."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from spanbook.figures import sketch, style
from spanbook.structures.roof.design import Design

# For each system, its lightest design at each depth.
Found = Mapping[str, Sequence[Design | None]]

_TRUSS_PANELS, _CHAIN_PANELS = 12, 6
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
    nodes, top = np.linspace(0, span, _TRUSS_PANELS + 1), 2.4 * unit
    trussed.plot([0, span], [top, top], color=added, lw=1.5)
    trussed.vlines(nodes, 0, top, color=added, lw=1)
    for left, right in zip(nodes, nodes[1:], strict=False):
        trussed.plot([left, right], [top, 0] if left < span / 2 else [0, top], color=added, lw=1)
    nodes = np.linspace(0, span, _CHAIN_PANELS + 1)
    sag = -12 * unit * nodes * (span - nodes) / span**2
    chained.plot(nodes, sag, color=added, lw=1.5)
    chained.vlines(nodes, sag, 0, color=added, lw=1)
    propped.vlines(span / 2, -5.5 * unit, 0, color=added, lw=2)
    sketch.support(propped, (span / 2, -5.5 * unit), 1.2 * unit)
    return figure


def steel_curves(cases: Mapping[str, Found], depths: Sequence[float]) -> Figure:
    """Least steel against the depth allowed, with a panel for each case."""
    figure, panels = style.subplots(1, len(cases), height=3.6, sharey=True)
    for axes, (title, systems) in zip(panels, cases.items(), strict=True):
        for name, designs in systems.items():
            axes.plot(depths, _tonnes(designs), **_look(name), ms=4)
        axes.set(title=title, xlabel="depth allowed (m)", ylim=(0, 80))
    panels[0].set_ylabel("steel in the roof (t)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def variations(cases: Mapping[str, Found], depths: Sequence[float]) -> Figure:
    """Least steel in a row for each case, with a panel for each depth allowed."""
    figure, panels = style.subplots(1, len(depths), height=4.8, sharey=True)
    rows = np.arange(len(cases))
    for place, name in enumerate(COLOURS):
        steel = np.array([_tonnes(systems[name]) for systems in cases.values()])
        for axes, column in zip(panels, steel.T, strict=True):
            axes.plot(column, rows + 0.14 * (place - 2), **_look(name), ms=4.5, ls="")
    for axes, depth in zip(panels, depths, strict=True):
        axes.set(title=f"Depth {depth:g} m", xlabel="steel (t), log scale", xscale="log")
        ticks = 10 * 2 ** np.arange(np.log2(axes.get_xlim()[1] / 10))
        axes.set_xticks(ticks, labels=[f"{tick:g}" for tick in ticks])
        axes.grid(False, axis="y")
        for row in rows[::2]:
            axes.axhspan(row - 0.5, row + 0.5, color="#f0f0f0", lw=0, zorder=0)
        axes.minorticks_off()
    panels[0].set_yticks(rows, labels=list(cases))
    panels[0].set_ylim(len(rows) - 0.5, -0.5)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def drift_in_two_parts() -> Figure:
    """Snow on half of a span, as an even load plus one that changes its sign at midspan."""
    figure, panels = style.subplots(1, 3, height=1.6)
    titles = ("Snow on one half", "= an even part", "+ an antisymmetric part")
    for axes, title in zip(panels, titles, strict=True):
        sketch.blank(axes)
        axes.set(title=title, xlim=(-1, 13), ylim=(-2.6, 3.4))
        axes.plot([0, 12], [0, 0], color=style.MEMBER, lw=2)
        sketch.support(axes, (0, 0), 0.6)
        sketch.support(axes, (12, 0), 0.6, "roller")
    drift, even, odd = panels
    sketch.line_load(drift, 0, 6, 0, 2.2, "$p$")
    sketch.line_load(even, 0, 12, 0, 1.1, "$p/2$")
    sketch.line_load(odd, 0, 6, 0, 1.1, "$p/2$")
    for x in np.linspace(6, 11, 5):
        sketch.arrow(odd, (x, -1.1), (x, 0), "$p/2$" if x == 8.5 else "")
    return figure


def _tonnes(designs: Sequence[Design | None]) -> list[float]:
    return [design.steel / 1e3 if design else np.nan for design in designs]


def _look(name: str) -> dict[str, Any]:
    return {"color": COLOURS[name], "marker": _MARKERS[name], "label": name}
