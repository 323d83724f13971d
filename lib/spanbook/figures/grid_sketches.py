"""The free bodies and sketches with which the grid chapter explains itself."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle

from spanbook.figures import sketch, style
from spanbook.formulas import grid as formulas
from spanbook.structures.grid import Grid


def plan(grid: Grid) -> Figure:
    """A roof in plan, with its walls named and its symbols marked."""
    figure, axes = style.subplots(height=4.2)
    sketch.blank(axes)
    length, width, a, b = grid.span_x, grid.span_y, grid.bay_x, grid.bay_y
    axes.hlines(np.arange(1, grid.bays_y) * b, 0, length, color=style.MEMBER, label="girder")
    axes.vlines(np.arange(1, grid.bays_x) * a, 0, width, color=style.STIFFENER, label="cross beam")
    axes.vlines([0, length], 0, width, color="#c4c4c4", lw=6, label="end wall")
    axes.hlines([0, width], 0, length, color=style.REACTION, lw=6, label="side wall")
    gap = length / 20
    for start, end, name, size in [
        ((length, -1.5 * gap), (0, -1.5 * gap), "L", length),
        ((-2 * gap, 0), (-2 * gap, width), "L_1", width),
        ((a, width + gap), (2 * a, width + gap), "a", a),
        ((length + gap, 2 * b), (length + gap, b), "b", b),
    ]:
        sketch.dimension(axes, start, end, f"${name}$ = {size:g} m")
    for tip, name in [((0.7 * a, 0), "$x$"), ((0, 0.7 * a), "$y$")]:
        sketch.arrow(axes, (0, 0), tip, color=style.INK)
        axes.text(tip[0] + gap / 3, tip[1] + gap / 2, name)
    axes.legend(loc="center left", bbox_to_anchor=(1.04, 0.5))
    return figure


def crossed_beams() -> Figure:
    """Two beams that cross at their middles, and each as a free body."""
    figure, (whole, apart) = style.subplots(1, 2, height=3.0)
    for axes in (whole, apart):
        sketch.blank(axes)
    for ends, colour in [([(0, 0), (10, 0)], style.MEMBER), ([(2, -3), (8, 3)], style.STIFFENER)]:
        whole.plot(*np.transpose(ends), color=colour, lw=3)
        for end in ends:
            sketch.support(whole, end, 0.45)
    sketch.line_load(whole, 0, 10, 0.1, 0.9, "$p$")
    whole.text(8, -0.8, "girder", ha="center", color=style.MEMBER)
    whole.text(3.2, -2.7, "cross beam", color=style.STIFFENER)

    _free_beam(apart, (0, 10), 0, style.MEMBER, "$(pL - X)/2$")
    sketch.line_load(apart, 0, 10, 0.1, 0.7, "$p$")
    sketch.arrow(apart, (5, -1.3), (5, -0.1), "$X$")
    sketch.dimension(apart, (0, 2), (10, 2), "$L$")
    _free_beam(apart, (1, 9), -4.6, style.STIFFENER, "$X/2$")
    sketch.arrow(apart, (5, -3.3), (5, -4.5), "$X$")
    sketch.dimension(apart, (9, -5.1), (1, -5.1), "$L_1$")
    return figure


def crossing() -> Figure:
    """The area that one crossing collects, its equilibrium, and the smearing of its forces."""
    figure, (plan, joint, smeared) = style.subplots(1, 3, height=2.3)
    for axes in (plan, joint, smeared):
        sketch.blank(axes)
    plan.add_patch(Rectangle((-2.5, -1.5), 5, 3, color=style.LOAD, alpha=0.2, lw=0))
    plan.hlines([-3, 0, 3], -6, 6, color=style.MEMBER)
    plan.vlines([-5, 0, 5], -4, 4, color=style.STIFFENER)
    sketch.dimension(plan, (-2.5, 4.6), (2.5, 4.6), "$a$")
    sketch.dimension(plan, (-6.6, -1.5), (-6.6, 1.5), "$b$")

    joint.plot([-1, 1], [0, 0], color=style.INK, lw=7)
    sketch.arrow(joint, (0, 3), (0, 0.3), "$qab$")
    sketch.arrow(joint, (-0.8, -2.2), (-0.8, -0.3), "$F_x$", style.MEMBER)
    sketch.arrow(joint, (0.8, -2.2), (0.8, -0.3), "$F_y$", style.STIFFENER)
    joint.set(xlim=(-4, 4), ylim=(-3.5, 4))

    smeared.hlines([0, -6], -1, 11, color=style.MEMBER, lw=3)
    for x in (0, 5, 10):
        sketch.arrow(smeared, (x, 2.4), (x, 0.2), "$F_x$")
    sketch.dimension(smeared, (5, -0.8), (0, -0.8), "$a$")
    sketch.line_load(smeared, -1, 11, -5.8, 1.3, "$F_x/a$")
    return figure


def harmonics() -> Figure:
    """The harmonics of a uniform load, and their partial sums."""
    figure, (apart, summed) = style.subplots(1, 2, height=2.6, sharey=True)
    x, orders = np.linspace(0, 1, 301), range(1, 20, 2)
    # The fourth derivative of a unit girder's deflection is its load.
    loads = np.array([formulas.girder_term(x, n, 1.0, 1.0, 1.0)[4] for n in orders])
    for n, load in zip(orders[:3], loads, strict=False):
        apart.plot(x, load, label=f"$n$ = {n}")
    summed.axhline(1, color=style.GREY, ls="--")
    for count in (1, 3, len(orders)):
        summed.plot(x, loads[:count].sum(axis=0), label=f"up to $n$ = {orders[count - 1]}")
    apart.set(xlabel="$x/L$", ylabel="load, as a multiple of $q$")
    summed.set(xlabel="$x/L$")
    figure.legend(*apart.get_legend_handles_labels(), loc="outside upper left", ncols=3)
    summed.legend(loc="lower center")
    return figure


def foundation() -> Figure:
    """A cross beam on springs, over its deflection."""
    figure, (beam, curve) = style.subplots(2, 1, height=3.5, sharex=True)
    width = 10.0
    sketch.blank(beam, to_scale=False)
    beam.plot([0, width], [0, 0], color=style.STIFFENER, lw=3)
    sketch.line_load(beam, 0, width, 0.05, 0.4, "$aq_n$")
    for end in (0, width):
        sketch.support(beam, (end, 0), 0.25)
    for at in np.arange(1, width):
        sketch.spring(beam, (at, 0), 0.3)
    beam.text(width / 2, -0.9, "the girders push back with $kY$ per length", ha="center")
    beam.set_ylim(-1, 0.8)

    y = np.linspace(0, width, 201)
    sag = 1 - formulas.edge_effect(y, 1.0, width)[0]
    curve.plot(y, sag, color=style.STIFFENER, label="deflection $Y$")
    curve.axhline(1, color=style.GREY, ls="--", label=r"settlement $\bar Y$")
    curve.fill_between(y, sag, 1, color=style.GREY, alpha=0.2, label=r"held back, $\varphi \bar Y$")
    curve.set(xlabel=r"$\beta y$ (dimensionless)", ylabel=r"$Y / \bar Y$", ylim=(1.2, 0))
    curve.legend(loc="upper center")
    return figure


def bays() -> Figure:
    """A bay and a crossing as free bodies, over the deflected shape of two bays."""
    figure, axes = style.subplots(height=4.0)
    sketch.blank(axes)
    axes.plot([1, 6], [0, 0], color=style.MEMBER, lw=3)
    sketch.line_load(axes, 1, 6, 0.05, 0.5, "$p$")
    sketch.dimension(axes, (6, -0.4), (1, -0.4), "$a$")
    sketch.arrow(axes, (0.75, -0.7), (0.75, 0.4), "$Q_0$", style.REACTION)
    sketch.arrow(axes, (6.25, 0.7), (6.25, -0.4), "$Q_L$", style.REACTION)
    _sagging_moment(axes, 0.4, -1, "$M_0$")
    _sagging_moment(axes, 6.6, 1, "$M_1$")

    axes.plot([10.2, 10.8], [0, 0], color=style.MEMBER, lw=3)
    sketch.arrow(axes, (10.5, 1.1), (10.5, 0.05), "$F_1$")
    sketch.arrow(axes, (9.95, -0.7), (9.95, 0.4), "$Q_L$", style.REACTION)
    sketch.arrow(axes, (11.05, 0.7), (11.05, -0.4), "$Q_R$", style.REACTION)
    _sagging_moment(axes, 9.6, -1, "$M_1$")
    _sagging_moment(axes, 11.4, 1, "$M_1$")

    level, x = -2.2, np.linspace(1, 11, 101)
    shape = level - 2.6 + 0.075 * (x - 6.4) ** 2 * (1 - 0.025 * (6.4 - x))
    axes.plot([0.5, 11.5], [level, level], color=style.GREY, lw=0.8)
    axes.plot(x, shape, color=style.MEMBER, lw=2.5)
    axes.plot(x[::50], shape[::50], "o--", color=style.INK, lw=1, ms=4)
    for number, (at, low) in enumerate(zip(x[::50], shape[::50], strict=True)):
        sketch.dimension(axes, (at, low), (at, level), f"$w_{number}$")
        axes.text(at, level + 0.15, f"crossing {number}", ha="center")
    chord = (shape[0] + shape[50]) / 2
    sketch.dimension(axes, (x[25], shape[25]), (x[25], chord), "")
    axes.text(x[25] - 0.1, shape[25] - 0.4, "$z$")
    axes.text(x[25] + 0.3, chord + 0.1, "chord")
    return figure


def _free_beam(axes: Axes, ends: sketch.Point, y: float, colour: str, reaction: str) -> None:
    axes.plot(ends, [y, y], color=colour, lw=3)
    for end in ends:
        sketch.arrow(axes, (end, y - 1.3), (end, y - 0.1), reaction, style.REACTION)


def _sagging_moment(axes: Axes, x: float, outward: int, label: str) -> None:
    look: Any = {"arrowstyle": "-|>", "mutation_scale": 10, "color": style.REACTION}
    arc = f"arc3,rad={0.6 * outward}"
    axes.add_patch(FancyArrowPatch((x, -0.5), (x, 0.5), connectionstyle=arc, **look))
    axes.text(x + 0.7 * outward, 0, label, ha="center", va="center", color=style.REACTION)
