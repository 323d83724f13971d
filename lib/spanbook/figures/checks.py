"""Sketches for the chapter on design checks."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from spanbook.figures import sketch, style
from spanbook.formulas import Real


def joist(span: str, load: str, width: str, depth: str) -> Figure:
    """A simple beam and its rectangular section, with the given labels."""
    figure, (side, end) = style.subplots(1, 2, height=1.9, width_ratios=(4, 1))
    for axes in (side, end):
        sketch.blank(axes)
    side.plot([0, 10], [0, 0], color=style.MEMBER, lw=4, solid_capstyle="butt")
    sketch.support(side, (0, -0.05), 0.35)
    sketch.support(side, (10, -0.05), 0.35, "roller")
    sketch.line_load(side, 0, 10, 0.08, 0.7, load)
    sketch.dimension(side, (10, -0.9), (0, -0.9), span)
    end.add_patch(Rectangle((0, 0), 1, 3, facecolor="#eeeeee", edgecolor=style.INK))
    sketch.dimension(end, (1, -0.3), (0, -0.3), width)
    sketch.dimension(end, (1.4, 3), (1.4, 0), depth)
    return figure


def stresses() -> Figure:
    """How bending and shear stress vary over the depth of a rectangle."""
    figure, (section, bent, sheared) = style.subplots(1, 3, height=2.3, sharey=True)
    y = np.linspace(1, -1, 41)
    for axes, title in zip(figure.axes, ("Section", "Bending stress", "Shear stress"), strict=True):
        sketch.blank(axes, to_scale=False)
        axes.set(title=title, xlim=(-1.5, 1.7), ylim=(-1.4, 1.1))
        axes.axhline(0, color=style.GREY, lw=0.8, ls="-.")
    section.add_patch(Rectangle((-0.5, -1), 1, 2, fill=False, edgecolor=style.INK))
    section.add_patch(Rectangle((-0.5, -1), 1, 0.55, color=style.ORANGE, alpha=0.6, lw=0))
    sketch.dimension(section, (0.5, -1.15), (-0.5, -1.15), "$b$")
    sketch.dimension(section, (-0.8, -1), (-0.8, 1), "$h$")
    sketch.dimension(section, (0.75, 0), (0.75, -0.45), "$y$")
    for axes, stress in ((bent, -y), (sheared, 1 - y**2)):
        axes.fill_betweenx(y, stress, facecolor=style.SKY, edgecolor=style.INK)
    bent.text(0.1, 0.7, "compression")
    bent.text(-0.1, -0.8, "tension", ha="right")
    bent.text(1.05, -1, "$M/W$")
    sheared.text(1.05, 0.08, r"$\tau_{\max}$")
    return figure


def i_section() -> Figure:
    """An I-section, with its parts named and its sizes marked."""
    figure, axes = style.subplots(height=2.3)
    sketch.blank(axes)
    for corner, width, depth in (
        ((-0.15, 0), 0.3, 3),
        ((-1.2, 3), 2.4, 0.4),
        ((-1.2, -0.4), 2.4, 0.4),
    ):
        axes.add_patch(Rectangle(corner, width, depth, facecolor="#eeeeee", edgecolor=style.INK))
    sketch.dimension(axes, (-1.5, 0), (-1.5, 3), "$h$")
    sketch.dimension(axes, (1.2, -0.7), (-1.2, -0.7), "$b$")
    sketch.arrow(axes, (0.7, 1.5), (0.15, 1.5), color=style.GREY)
    sketch.arrow(axes, (-0.7, 1.5), (-0.15, 1.5), color=style.GREY)
    axes.text(0.8, 1.5, "web, of thickness $t$", va="center")
    for level in (3.2, -0.2):
        axes.text(1.4, level, "flange, of thickness $t_f$", va="center")
    axes.set(xlim=(-4, 6), ylim=(-1.3, 3.6))
    return figure


def strut() -> Figure:
    """A pinned strut that has bowed, and the free body of its left part."""
    figure, (whole, part) = style.subplots(1, 2, height=1.8)
    for axes, title, end in ((whole, "The bowed strut", 10), (part, "Its left part", 4)):
        sketch.blank(axes)
        axes.set(title=title, xlim=(-2.6, 12.6), ylim=(-3, 0.8))
        x = np.linspace(0, end, 50)
        axes.plot([0, end], [0, 0], color=style.GREY, lw=0.8, ls="--")
        axes.plot(x, w := -1.4 * np.sin(np.pi * x / 10), color=style.MEMBER, lw=2)
        sketch.hinge(axes, (0, 0))
        sketch.arrow(axes, (-1.8, 0), (-0.2, 0), "$P$")
        sketch.arrow(axes, (end + 1.8, w[-1]), (end + 0.2, w[-1]), "$P$")
        sketch.dimension(axes, (end, -2.1), (0, -2.1), "$L$" if axes is whole else "$x$")
    sketch.hinge(whole, (10, 0))
    sketch.dimension(part, (4, w[-1]), (4, 0), "$w$")
    turn = {"arrowstyle": "-|>", "connectionstyle": "arc3,rad=0.6", "color": style.REACTION}
    part.annotate("", (4.5, w[-1] + 0.9), (4.5, w[-1] - 0.7), arrowprops=turn)
    part.text(5, w[-1] + 0.9, "$M = Pw$", color=style.REACTION)
    return figure


def thin_plates(half_wave: float, skew: float) -> Figure:
    """The buckles of a sheared web, and a flange that bows between restraints.

    `half_wave` is the length of one buckle, in depths of the web.
    """
    figure, (web, flange) = style.subplots(2, 1, height=3.8, height_ratios=(2, 1.1))
    x, y = np.meshgrid(np.linspace(0, 6, 200), np.linspace(0, 1, 40))
    buckles = np.sin(np.pi * y) * np.sin(np.pi * (x - skew * y) / half_wave)
    web.contourf(x, y, buckles, 13, cmap="RdBu")
    web.hlines([0, 1], 0, 6, color=style.INK, lw=3)
    for start in (3.4, 4.9):
        sketch.arrow(web, (start, 1.13), (start + 0.8, 1.13), r"$\tau$")
        sketch.arrow(web, (start + 0.8, -0.13), (start, -0.13), r"$\tau$")
    sketch.dimension(web, (6.2, 1), (6.2, 0), "$h$")
    for foot in (half_wave, 2 * half_wave):
        web.plot([foot, foot + skew], [0, 1], color=style.INK, lw=0.8)
    web.plot([half_wave] * 2, [0, 1.15], color=style.INK, lw=0.8, ls="--")
    sketch.dimension(web, (2 * half_wave, -0.15), (half_wave, -0.15), "$rh$")
    sketch.dimension(web, (half_wave, 1.15), (half_wave + skew, 1.15), r"$\alpha h$")
    for tip, beyond, name in (
        ((0.5, -0.15), (0.6, -0.15), "$x$"),
        ((-0.15, 0.5), (-0.15, 0.6), "$y$"),
    ):
        sketch.arrow(web, (-0.15, -0.15), tip, color=style.INK)
        web.text(*beyond, name, ha="center", va="center")
    web.set_ylim(-0.5, 1.5)
    _bowed_flange(flange)
    for axes, title in ((web, "A web, from the side"), (flange, "A flange, from below")):
        sketch.blank(axes)
        axes.set(title=title, xlim=(-0.8, 6.8))
    return figure


def _bowed_flange(axes: Axes) -> None:
    x = np.linspace(0, 6, 100)
    bow: Real = 0.15 * np.sin(np.pi * x / 3)
    axes.fill_between(x, bow - 0.12, bow + 0.12, facecolor="#dddddd", edgecolor=style.INK)
    for at in (0, 3, 6):
        sketch.support(axes, (at, -0.12), 0.15)
    sketch.arrow(axes, (-0.55, 0), (-0.05, 0), "$P$")
    sketch.arrow(axes, (6.55, 0), (6.05, 0), "$P$")
    sketch.dimension(axes, (3, -0.45), (0, -0.45), r"$\ell$")
    axes.set_ylim(-0.75, 0.35)


def sheared_slice() -> Figure:
    """The free body of a beam's slice, below a level cut."""
    figure, axes = style.subplots(height=2.2)
    sketch.blank(axes)
    axes.add_patch(Rectangle((0, -2), 2.4, 4, fill=False, edgecolor=style.GREY, ls="--"))
    axes.add_patch(Rectangle((0, -2), 2.4, 1.1, color=style.ORANGE, alpha=0.6, lw=0))
    axes.plot([-1.5, 3.9], [0, 0], color=style.GREY, lw=0.8, ls="-.")
    axes.text(4.1, 0, "neutral axis", va="center", color=style.GREY)
    sketch.arrow(axes, (0, -1.5), (-1.3, -1.5))
    sketch.arrow(axes, (2.4, -1.5), (4.3, -1.5))
    sketch.arrow(axes, (2.1, -0.78), (0.3, -0.78), color=style.REACTION)
    axes.text(-1.4, -1.5, "$F$", ha="right", va="center", color=style.LOAD)
    axes.text(4.4, -1.5, r"$F + FV\,dx/M$", va="center", color=style.LOAD)
    axes.text(1.2, -0.55, r"$\tau b\,dx$", ha="center", color=style.REACTION)
    sketch.dimension(axes, (2.4, -2.3), (0, -2.3), "$dx$")
    sketch.dimension(axes, (2.8, 0), (2.8, -0.9), "$y$")
    axes.set(xlim=(-4, 8), ylim=(-3, 2.1))
    return figure


def pure_shear() -> Figure:
    """A square in pure shear, and the same stress on a square turned through 45 degrees."""
    figure, (square, turned) = style.subplots(1, 2, height=2.1)
    square.add_patch(Rectangle((-1, -1), 2, 2, facecolor="#eeeeee", edgecolor=style.INK))
    turned.fill([1.3, 0, -1.3, 0], [0, 1.3, 0, -1.3], facecolor="#eeeeee", edgecolor=style.INK)
    for side in (1, -1):
        sketch.arrow(square, (-0.7 * side, 1.2 * side), (0.7 * side, 1.2 * side), r"$\tau$")
        sketch.arrow(square, (1.2 * side, -0.7 * side), (1.2 * side, 0.7 * side), r"$\tau$")
        sketch.arrow(turned, (0.7 * side, 0.7 * side), (1.4 * side, 1.4 * side))
        sketch.arrow(turned, (-1.4 * side, 1.4 * side), (-0.7 * side, 0.7 * side))
    turned.text(1.5, 1.3, r"$\sigma_1 = \tau$", color=style.LOAD)
    turned.text(1.5, -1.5, r"$\sigma_2 = -\tau$", color=style.LOAD)
    for axes in (square, turned):
        sketch.blank(axes)
        axes.set(xlim=(-3, 3), ylim=(-1.7, 1.7))
    return figure


def beam_column() -> Figure:
    """A strut that sags under a load across it."""
    figure, axes = style.subplots(height=1.7)
    sketch.blank(axes)
    x = np.linspace(0, 10, 50)
    axes.plot([0, 10], [0, 0], color=style.GREY, lw=0.8, ls="--")
    axes.plot(x, -np.sin(np.pi * x / 10), color=style.MEMBER, lw=2)
    for at in range(1, 10):
        height = 0.3 + 0.8 * np.sin(np.pi * at / 10)
        sketch.arrow(axes, (at, height), (at, 0.1), "deck" if at == 5 else "")
    for end, outward in ((0, -1), (10, 1)):
        sketch.support(axes, (end, 0), 0.3)
        sketch.arrow(axes, (end + 1.4 * outward, 0), (end + 0.1 * outward, 0), "$P$")
    sketch.dimension(axes, (5, 0), (5, -1), "$a$")
    sketch.dimension(axes, (10, -1.4), (0, -1.4), "$L$")
    axes.set(xlim=(-2.2, 12.2), ylim=(-2, 1.7))
    return figure
