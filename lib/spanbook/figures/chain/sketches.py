"""The free bodies and sketches with which the chain chapters explain themselves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from spanbook.figures import sketch, style


def one_post() -> Figure:
    """A beam with one post, its node and its beam as free bodies, and its release."""
    figure, panels = style.subplots(3, 2, height=5.4)
    whole, node, beam, released, unit, moment = panels.flat
    titles = ["(a) the structure", "(b) the node", "(c) the beam", "(d) released"]
    titles += ["(e) a unit thrust", "(f) its moment, hogging"]
    for axes, title in zip(panels.flat, titles, strict=True):
        sketch.blank(axes)
        axes.set(title=title, xlim=(-3, 15), ylim=(-4.6, 2.6))
    for axes in (whole, beam, released):
        axes.plot([0, 12], [0, 0], color=style.MEMBER, lw=3)
        sketch.line_load(axes, 0, 12, 0.1, 1, "$q$")
    for axes, chain_end in ((whole, 12), (released, 10.6), (unit, 9.4)):
        _bars(axes, [0, 6, chain_end], [0, -2.5, 0])
        sketch.support(axes, (0, 0), 0.6)
        sketch.support(axes, (12, 0), 0.6, "roller")
    sketch.dimension(whole, (12, -3.2), (0, -3.2), "$L = 2a$")
    sketch.dimension(whole, (13.3, 0), (13.3, -2.5), "$f$")
    sketch.dimension(released, (12, -1.5), (10.6, -1.5), r"$\Delta$")

    sketch.hinge(node, (6, -2.5))
    for side in (-1, 1):
        _pull(node, (6, -2.5), (6 + 6 * side, 0), "$S$")
    sketch.arrow(node, (6, 0.8), (6, -2.3), "$V$", style.STIFFENER)

    sketch.arrow(beam, (6, -2.4), (6, -0.1), "$V$", style.STIFFENER)
    for end, outward in ((0, -1), (12, 1)):
        sketch.arrow(beam, (end, -2.4), (end, -0.1), "$(qL - V)/2$", style.REACTION)
        sketch.arrow(beam, (end + 2 * outward, 0), (end, 0), "$H$", style.STIFFENER)

    unit.plot([0, 12], [0, 0], color=style.MEMBER, lw=3)
    for tail, tip in ((9.4, 11.2), (13.8, 12)):
        sketch.arrow(unit, (tail, 0.6), (tip, 0.6))
    unit.vlines([9.4, 12], 0, 0.6, color=style.LOAD, lw=1)
    unit.text(10.9, 1.2, "1 on the chain", ha="right", color=style.LOAD)
    unit.text(12, 1.2, "1 on the\nbeam", color=style.LOAD)
    moment.fill([0, 6, 12], [-2, 0.5, -2], color=style.COMPUTED, alpha=0.2)
    moment.plot([0, 12], [-2, -2], color=style.MEMBER, lw=0.8)
    moment.text(6, 0.9, r"$\bar M = -f$", ha="center")
    return figure


def floor_beam() -> Figure:
    """A floor beam with a chain of four panels slung under it."""
    figure, axes = style.subplots(height=2.1)
    sketch.blank(axes)
    axes.plot([0, 12], [0, 0], color=style.MEMBER, lw=3)
    _bars(axes, [0, 3, 6, 9, 12], [0, -0.9, -1.2, -0.9, 0])
    sketch.line_load(axes, 0, 12, 0.05, 0.5, "$q_0 + q$")
    sketch.support(axes, (0, 0), 0.3)
    sketch.support(axes, (12, 0), 0.3, "roller")
    sketch.dimension(axes, (12, -1.6), (0, -1.6), "$L = 4a$ = 12 m")
    sketch.dimension(axes, (12.7, 0), (12.7, -1.2), "$f$")
    axes.text(6.1, -0.65, "strut", color=style.STIFFENER)
    axes.text(1.3, -0.85, "rod", color=style.STIFFENER)
    axes.set(xlim=(-0.7, 13.4), ylim=(-2.2, 1.1))
    return figure


def node() -> Figure:
    """The numbering of a hanging chain, and one of its nodes as a free body."""
    figure, (whole, free) = style.subplots(1, 2, height=2.3, width_ratios=[3, 2])
    for axes in (whole, free):
        sketch.blank(axes)
    x, y = [0, 3, 6, 9, 12], [0, -2.7, -3.6, -2.7, 0]
    whole.plot([0, 12], [0, 0], color=style.MEMBER, lw=3)
    _bars(whole, x, y)
    for number, at in enumerate(zip(x, y, strict=True)):
        whole.text(at[0], at[1] - 0.9, str(number), ha="center")
    whole.text(0.9, -2.1, "rod 1", ha="center", rotation=-42, color=style.STIFFENER)
    sketch.dimension(whole, (3.5, 0), (3.5, -2.7), "$y_1$")
    sketch.dimension(whole, (0, 0.6), (3, 0.6), "$a$")
    whole.set_ylim(-5, 1.6)

    free.plot([-2, 2], [0, 0], color=style.GREY, lw=0.7, ls="--")
    _pull(free, (0, 0), (-2, 1.8), "$S_n$")
    _pull(free, (0, 0), (2, -0.8), "$S_{n+1}$")
    sketch.arrow(free, (0, 1.6), (0, 0.1), "$V_n$", style.STIFFENER)
    sketch.hinge(free, (0, 0))
    free.text(-1.1, 0.25, r"$\theta_n$")
    free.text(1.35, -0.35, r"$\theta_{n+1}$")
    free.set(xlim=(-2.8, 3), ylim=(-1.4, 2.4))
    return figure


def cut() -> Figure:
    """The part of a beam and its chain that lies to the left of a cut."""
    figure, axes = style.subplots(height=2.8)
    sketch.blank(axes)
    axes.plot([0, 7], [0, 0], color=style.MEMBER, lw=3)
    _bars(axes, [0, 4, 7], [0, -2, -2.75])
    sketch.line_load(axes, 0, 7, 0.05, 0.6, "load")
    sketch.arrow(axes, (0, -1.6), (0, -0.1), "$R$", style.REACTION)
    sketch.dimension(axes, (0, 1.5), (7, 1.5), "$x$")
    sketch.dimension(axes, (6.7, -2.68), (6.7, 0), "$y$")
    _pull(axes, (7, -2.75), (9.4, -2.75), "$H$")
    _pull(axes, (7, -2.75), (7, -3.5), "$Hs$")
    _pull(axes, (7.25, 0.5), (7.25, -0.7), "$Q$", style.REACTION)
    _pull(axes, (7.1, 0), (9.4, 0), "$N$", style.REACTION)
    turn = FancyArrowPatch((7.7, -0.6), (7.7, 0.6), connectionstyle="arc3,rad=0.6")
    turn.set(arrowstyle="-|>", mutation_scale=10, color=style.REACTION)
    axes.add_patch(turn)
    axes.text(8, 0.65, "$M$", color=style.REACTION)
    axes.set(xlim=(-1, 10.5), ylim=(-4.2, 2))
    return figure


def unit_thrust() -> Figure:
    """The lifts of a unit thrust, the moments that they cause, and the shape that they give."""
    figure, (lifts, moments, shape) = style.subplots(3, 1, height=3.7, sharex=True)
    nodes, x = np.linspace(0, 1, 5), np.linspace(0, 1, 101)
    for axes in (lifts, moments, shape):
        sketch.blank(axes, to_scale=False)
        axes.plot([0, 1], [0, 0], color=style.MEMBER, lw=3 if axes is lifts else 0.8)
    for at in nodes[1:-1]:
        sketch.arrow(lifts, (at, -1), (at, -0.05), color=style.STIFFENER)
    for end in (0, 1):
        sketch.arrow(lifts, (end, 1), (end, 0.05), color=style.REACTION)
    lifts.set_title("forces on the beam when $H = 1$")
    hogging = 4 * nodes * (1 - nodes)
    moments.fill_between(nodes, hogging, color=style.COMPUTED, alpha=0.2)
    moments.set(title=r"their hogging moment, $-\bar M = 1 \times y$", ylim=(-0.5, 1.1))
    sketch.dimension(moments, (0.5, -0.1), (0.25, -0.1), "$a$")
    sketch.dimension(moments, (0.25, 0), (0.25, hogging[1]), "$y_{n-1}$")
    sketch.dimension(moments, (0.5, 0), (0.5, hogging[2]), "$y_n$")
    shape.plot(x, np.sin(np.pi * x), color=style.MEMBER, lw=2)
    shape.set_title(r"the beam moves up by $\eta/EI$")
    return figure


def split_load() -> Figure:
    """A lopsided load as the sum of a uniform and an antisymmetric one."""
    figure, panels = style.subplots(1, 3, height=1.7, sharey=True)
    loads = {"the load": (20, 10), "= uniform part": (15, 15), "+ antisymmetric part": (5, -5)}
    for axes, (title, halves) in zip(panels, loads.items(), strict=True):
        sketch.blank(axes, to_scale=False)
        axes.plot([0, 2], [0, 0], color=style.MEMBER, lw=3)
        for start, size in enumerate(halves):
            for x in start + np.linspace(0.1, 0.9, 5):
                sketch.arrow(axes, (x, size), (x, 0))
            label = f"{abs(size)} kN/m"
            axes.text(start + 0.5, size + 3 * np.sign(size), label, ha="center", va="center")
        axes.set(title=title, ylim=(-11, 27))
    return figure


def _bars(axes: Axes, x: list, y: list) -> None:
    axes.plot(x, y, color=style.STIFFENER, lw=1.8)
    axes.vlines(x[1:-1], y[1:-1], 0, color=style.STIFFENER, lw=1.8)
    for at in zip(x[:-1], y[:-1], strict=True):
        sketch.hinge(axes, at)


def _pull(
    axes: Axes, tail: sketch.Point, tip: sketch.Point, label: str, colour: str = style.STIFFENER
) -> None:
    """Draw a force with its label beyond the tip."""
    sketch.arrow(axes, tail, tip, color=colour)
    along = np.subtract(tip, tail)
    offset = tuple(14 * along / np.hypot(*along))
    axes.annotate(label, tip, offset, textcoords="offset points", ha="center", va="center")
