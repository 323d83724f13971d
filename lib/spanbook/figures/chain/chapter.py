"""The figures of the two chapters on the chain."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spanbook.figures import sketch, style
from spanbook.figures.chain.drawing import frame
from spanbook.structures.chain import Chain, ChainResult


def systems(chains: Mapping[str, Chain]) -> Figure:
    """Four systems side by side, with the span, the rise and a panel marked on the first."""
    figure, panels = style.subplots(2, 2, height=3.2, sharex=True)
    for axes, (name, chain) in zip(panels.flat, chains.items(), strict=True):
        frame(axes, chain)
        heights = np.append(chain.layout.heights, 0)
        middle, span = (heights.max() + heights.min()) / 2, float(chain.layout.span)
        axes.set(title=name, ylim=(middle - 0.2 * span, middle + 0.15 * span))
    first, layout = panels.flat[0], next(iter(chains.values())).layout
    x, heights = layout.positions, layout.heights
    low, beside = min(heights.min(), 0) - 0.05 * x[-1], 1.09 * x[-1]
    sketch.dimension(first, (x[-1], low), (0, low), f"$L$ = {layout.panels}$a$ = {x[-1]:g} m")
    sketch.dimension(first, (beside, heights.max()), (beside, heights.min()), "$f$")
    return figure


def nodes(before: float, after: float, post: float) -> Figure:
    """A node as a free body, for rods of the given slopes and a post force per unit thrust."""
    figure, panels = style.subplots(1, 2, height=2.9)
    for axes, sign, name in zip(panels, (-1, 1), ("(a) arch", "(b) suspension"), strict=True):
        sketch.blank(axes)
        reach = max(post, 0.8)
        members = {"$S_n$": (-1, -before), "$S_{n+1}$": (1, after), "$V_n$": (0, -reach)}
        for label, (dx, dy) in members.items():
            # The arch is the suspension node turned over, with its post still on the convex side.
            end = np.array([dx, sign * dy])
            axes.plot([0, 0.5 * end[0]], [0, 0.5 * end[1]], color=style.STIFFENER, lw=2.5)
            near, far = (0.55 * end[0], 0.55 * end[1]), (end[0], end[1])
            sketch.arrow(axes, *((near, far) if sign > 0 else (far, near)))
            axes.text(*(end * (1 + 0.2 / np.hypot(*end))), label, ha="center", va="center")
        axes.plot([-0.9, 0.9], [0, 0], color=style.GREY, lw=0.7, ls="--")
        for side, slope, label in ((-1, before, r"$-\alpha_n$"), (1, after, r"$\alpha_{n+1}$")):
            axes.text(0.72 * side, 0.32 * side * sign * slope, label, ha="center", va="center")
        sketch.hinge(axes, (0, 0))
        axes.set(title=name, xlim=(-1.45, 1.45), ylim=(-1.35, 1.35))
    return figure


def main_system(chain: Chain, unit_moment: Any) -> Figure:
    """The beam with a hinge at midspan, over its moments at the nodes for a unit unknown."""
    figure, (top, bottom) = style.subplots(2, 1, height=3.4, sharex=True)
    frame(top, chain)
    top.set_aspect("auto")
    x = chain.layout.positions
    middle, step = x[-1] / 2, x[-1] / 22
    top.plot(middle, 0, "o", mfc="white", mec=style.INK, ms=8, zorder=6)
    for side in (-1, 1):
        bend = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={-0.5 * side}"}
        at = middle + side * step
        top.annotate(
            "", (at, 0.7 * step), (at, -0.7 * step), arrowprops={**bend, "color": style.LOAD}
        )
        top.text(middle + 1.7 * side * step, -0.8 * step, "$X_1$", ha="center", color=style.LOAD)
    top.set_ylim(-1.1 * step, None)
    bottom.plot(x, unit_moment, color=style.COMPUTED)
    bottom.fill_between(x, unit_moment, color=style.COMPUTED, alpha=0.12, lw=0)
    bottom.set(xlabel="$x$ (m)", ylabel="$M$ for $X_1 = 1$", ylim=(1.1, 0))
    return figure


def against_peer(result: ChainResult, peer: Any) -> Figure:
    """The lone beam's moment, the chain's relief, and their difference beside a peer's."""
    layout, moment = result.chain.layout, result.moment
    x = np.union1d(np.linspace(0, layout.span, 241), layout.positions)
    relief = result.thrust * np.interp(x, layout.positions, layout.ordinates)
    figure, axes = style.subplots(height=3.4)
    axes.plot(x, (moment(x) + relief) / 1e3, color=style.GREY, label="beam alone, $M_b$")
    axes.plot(x, relief / 1e3, color=style.STIFFENER, label="taken by the chain, $Hy$")
    axes.plot(x, moment(x) / 1e3, color=style.COMPUTED, label="left to the beam, $M$")
    axes.plot(x[::10], peer.moment(x[::10]) / 1e3, "o", ms=3.5, color=style.INK, label="PyNite")
    axes.set(xlabel="$x$ (m)", ylabel="moment (kN·m)")
    axes.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=4)
    return figure


def influence_lines(result: ChainResult) -> Figure:
    """The thrust, and the moment at two sections, as a unit force crosses the span."""
    span = float(result.chain.layout.span)
    at = np.linspace(0, span, 241)
    figure, (top, bottom) = style.subplots(2, 1, height=4.2, sharex=True, height_ratios=[2, 3])
    top.plot(at, result.thrust_influence(at), color=style.INK)
    top.set(ylabel="$H/F$")
    for section, name in ((span / 4, "quarter point"), (span / 2, "midspan")):
        bottom.plot(at, result.moment_influence(section, at), label=name)
    bottom.axhline(0, color=style.INK, lw=0.8)
    bottom.set(xlabel="position of the force (m)", ylabel="$M/F$ (m)")
    bottom.invert_yaxis()
    bottom.legend(loc="lower right")
    figure.align_ylabels()
    return figure


def envelopes(x: Any, bands: Mapping[str, tuple[Any, Any]]) -> Figure:
    """The least and greatest moment at every section, in N·m, for each named load."""
    figure, panels = style.subplots(1, len(bands), height=3.0)
    for axes, (name, (least, most)) in zip(panels, bands.items(), strict=True):
        axes.fill_between(x, least / 1e3, most / 1e3, color=style.COMPUTED, alpha=0.15, lw=0)
        axes.plot(x, least / 1e3, x, most / 1e3, color=style.COMPUTED)
        worst, middle = np.argmax(most[: len(x) // 2 + 1]), len(x) // 2
        axes.plot(x[worst], most[worst] / 1e3, "o", color=style.INK, label="worst section")
        axes.plot(x[middle], most[middle] / 1e3, "s", color=style.PRINTED, label="midspan")
        axes.axhline(0, color=style.INK, lw=0.8)
        axes.set(title=name, xlabel="section $x$ (m)", ylabel="moment (kN·m)")
        axes.invert_yaxis()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def best_rise(rises: Any, masses: Mapping[str, Any], best: int) -> Figure:
    """The steel added against the rise. The last of the `masses` is the total."""
    figure, axes = style.subplots(height=3.2)
    *parts, (name, total) = masses.items()
    axes.plot(rises, total, color=style.COMPUTED, lw=2, label=name)
    for (label, mass), colour in zip(parts, (style.STIFFENER, style.GREEN), strict=True):
        axes.plot(rises, mass, color=colour, ls="--", label=label)
    axes.plot(rises[best], total[best], "o", color=style.INK, label="lightest")
    axes.set(xlabel="rise $f$ (m)", ylabel="steel added (kg)", ylim=(0, 2.5 * total[best]))
    figure.legend(loc="outside upper center", ncols=4)
    return figure
