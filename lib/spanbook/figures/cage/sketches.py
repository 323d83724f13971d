"""The free bodies and sketches with which the chapters on cages explain themselves."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, FancyArrowPatch, Rectangle

from spanbook.figures import sketch, style
from spanbook.figures.cage.drawings import DECK


def rolled_sections() -> Figure:
    """An angle, a channel and an I-beam, with the names of their parts."""
    figure, (angle, channel, beam) = _panels(3, height=1.9, sharey=True)
    plates: dict[str, list[tuple[float, float, float, float]]] = {
        # left, bottom, width, height
        "Angle": [(0, 0, 0.7, 7), (0, 6.3, 7, 0.7)],
        "Channel": [(0, 0, 0.5, 10), (0, 0, 4, 0.7), (0, 9.3, 4, 0.7)],
        "I-beam": [(2.25, 0, 0.5, 10), (0, 0, 5, 0.7), (0, 9.3, 5, 0.7)],
    }
    for axes, (name, parts) in zip(figure.axes, plates.items(), strict=True):
        for x, y, width, height in parts:
            axes.add_patch(Rectangle((x, y), width, height, color=style.MEMBER, lw=0))
        axes.set(title=name, xlim=(-3, 10), ylim=(-0.5, 10.5))
    angle.text(1.1, 2.5, "leg")
    angle.text(3.5, 7.4, "leg")
    for axes, web, flange in ((channel, 0.9, 4.4), (beam, 3.2, 5.4)):
        axes.text(web, 5, "web", va="center")
        axes.text(flange, 9.6, "flange", va="center")
        sketch.dimension(axes, (-1, 0), (-1, 10), "depth")
    return figure


def bay() -> Figure:
    """The areas that a joist and a girder collect, and a strip of deck as a free body."""
    figure, (plan, strip) = _panels(2, height=2.9, width_ratios=(1.5, 1))
    for left in (0, 2):
        for y in range(3):
            for end, inward in ((left, 0.5), (left + 2, -0.5)):
                corner = [end, end + inward, end], [y, y + 0.5, y + 1]
                plan.plot(*corner, color=style.GREY, lw=0.6)
                if end == 2:
                    plan.fill(*corner, color=style.MEMBER, alpha=0.25, lw=0)
            plan.plot([left + 0.5, left + 1.5], [y + 0.5] * 2, color=style.GREY, lw=0.6)
    hexagon = [0, 0.5, 1.5, 2, 1.5, 0.5], [1, 0.5, 0.5, 1, 1.5, 1.5]
    plan.fill(*hexagon, color=style.STIFFENER, alpha=0.3, lw=0)
    plan.hlines(range(4), 0, 4, color=style.STIFFENER, lw=2)
    plan.vlines([0, 2, 4], -0.2, 3.2, color=style.MEMBER, lw=3)
    plan.text(1, 1.08, "joist", ha="center")
    plan.text(2, 3.3, "girder", ha="center")
    sketch.dimension(plan, (2, -0.4), (0, -0.4), "$s$")
    sketch.dimension(plan, (-0.3, 1), (-0.3, 2), "$a$")

    _free_beam(strip, 4, "$q_1a/2$", "$q_1a/2$", style.COMPUTED)
    sketch.line_load(strip, 0, 4, 0.05, 0.6, "$q_1$")
    sketch.dimension(strip, (4, -0.5), (0, -0.5), "$a$")
    strip.set(xlim=(-1, 5), ylim=(-2, 2))
    return figure


def joist() -> Figure:
    """A joist under its trapezoid of load, and half of it with the load's resultants."""
    figure, (whole, half) = _panels(2, height=2.4, width_ratios=(1.15, 1))
    _free_beam(whole, 8, "$R$", "$R$", style.STIFFENER)
    _load(whole, [0, 2, 6, 8], [0, 1.3, 1.3, 0])
    whole.text(4, 1.5, "$q_1a$", ha="center", color=style.LOAD)
    sketch.dimension(whole, (0, 1.8), (2, 1.8), "$a/2$")
    sketch.dimension(whole, (8, -0.5), (0, -0.5), "$s$")

    half.plot([0, 6], [0, 0], color=style.STIFFENER, lw=3)
    _load(half, [0, 3, 3], [0, 1.3, 0])
    _load(half, [3, 3, 6, 6], [0, 1.3, 1.3, 0])
    sketch.arrow(half, (0, -1.2), (0, -0.1), "$R$", style.REACTION)
    sketch.arrow(half, (2, 2), (2, 0.1), "$G_1$")
    sketch.arrow(half, (4.5, 2), (4.5, 0.1), "$G_2$")
    sketch.dimension(half, (2, -0.4), (0, -0.4), "$a/3$")
    sketch.dimension(half, (6, -0.4), (4.5, -0.4), "$(s - a)/4$")
    sketch.dimension(half, (6, -2), (0, -2), "$s/2$")
    look: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 10, "color": style.REACTION}
    half.add_patch(FancyArrowPatch((6.3, -0.5), (6.3, 0.6), connectionstyle="arc3,rad=0.6", **look))
    half.text(6.8, 0, "$M$", va="center", color=style.REACTION)
    whole.set(xlim=(-0.6, 8.6), ylim=(-2.8, 2.8))
    half.set(xlim=(-0.6, 7.4), ylim=(-2.8, 2.8))
    return figure


def girder() -> Figure:
    """A girder under its joists and its triangles of deck, and under their mean."""
    figure, (real, spread) = _panels(2, height=2.0, sharey=True)
    _free_beam(real, 6, "", "")
    _load(real, list(np.arange(13) / 2), [0, 0.5] * 6 + [0])
    for x in range(1, 6):
        sketch.arrow(real, (x, 1.2), (x, 0.08), "$F$")
    real.text(0.5, 0.65, "$G_3$", ha="center", color=style.LOAD)
    sketch.dimension(real, (3, -0.4), (2, -0.4), "$a$")
    _free_beam(spread, 6, "$pL/2$", "$pL/2$")
    sketch.line_load(spread, 0, 6, 0.05, 0.6, "$p$")
    sketch.dimension(spread, (6, -0.4), (0, -0.4), "$L$")
    for axes in (real, spread):
        axes.set(xlim=(-0.6, 6.6), ylim=(-1.8, 1.8))
    return figure


def point_force() -> Figure:
    """A force and a unit force, each over its diagram of bending moment."""
    figure, (real, unit) = _panels(2, height=2.7)
    _free_beam(real, 8, "$F(L - b)/L$", "$Fb/L$")
    _free_beam(unit, 8, "$1/2$", "$1/2$")
    sketch.dimension(real, (0, 0.5), (2.4, 0.5), "$b$")
    sketch.dimension(unit, (0, 0.5), (4, 0.5), "$L/2$")
    for axes, at, force in ((real, 2.4, "$F$"), (unit, 4, "$1$")):
        sketch.arrow(axes, (at, 1.4), (at, 0.1), force)
        axes.fill([0, at, 8], [-2.4, -3.9, -2.4], color=style.COMPUTED, alpha=0.25)
        axes.vlines([2.4, 4], -4.2, 0, color=style.GREY, ls=":", lw=1)
        axes.set(xlim=(-1.4, 9), ylim=(-4.4, 2.1))
    real.text(1, -3.7, "$M_1$", ha="center")
    real.text(6, -3.6, "$M_2$", ha="center")
    unit.text(6.6, -3.6, r"$\bar M$", ha="center")
    return figure


def nearest_edge() -> Figure:
    """How far into a cell its first edge is nearer than a second."""
    figure, (axes,) = _panels(1, height=2.9)
    corner, start = np.radians(60), np.array([4.0, 0.0])
    along = np.array([np.cos(corner), np.sin(corner)])
    normal = np.array([along[1], -along[0]])
    end = start + np.array([0, start[0] * np.tan(corner / 2)])
    axes.fill([0, 7, 7, 5 * along[0]], [0, 0, *[5 * along[1]] * 2], color=DECK, alpha=0.5, lw=0)
    axes.plot([7, 0, 5 * along[0]], [0, 0, 5 * along[1]], color=style.MEMBER, lw=3)
    axes.plot([0, 1.6 * end[0]], [0, 1.6 * end[1]], color=style.GREY, ls="--", lw=0.8)
    sketch.arrow(axes, tuple(start), tuple(end), color=style.INK)
    for point, label in ((start, "$d$"), (end, r"$d + z\cos\theta$")):
        sketch.dimension(axes, tuple(point @ along * along), tuple(point), label)
    sketch.arrow(axes, tuple(start), tuple(start + 1.5 * normal), color=style.REACTION)
    foot = 4.5 * along
    sketch.arrow(axes, tuple(foot), tuple(foot + normal), color=style.REACTION)
    axes.add_patch(Arc(tuple(start), 1.1, 1.1, theta1=-30, theta2=90, color=style.INK))
    axes.text(4.55, 0.4, r"$\theta$")
    axes.text(4.12, 1.3, "$z$")
    axes.text(
        5.4,
        -0.9,
        "inward normal of the\nsecond edge, copied here",
        color=style.REACTION,
        va="center",
    )
    axes.text(1.8, -0.45, "first edge", ha="center")
    axes.text(0.7, 2.0, "second edge", ha="center", va="center", rotation=60)
    axes.set(xlim=(-0.5, 8.5), ylim=(-1.4, 4.5))
    return figure


def taut_strip() -> Figure:
    """A strip with held edges, and the pulls on a short piece of it."""
    figure, (whole, piece) = _panels(2, height=2.3, width_ratios=(1.6, 1))
    x = np.linspace(0, 8, 60)
    whole.plot(x, -1.2 * np.sin(np.pi * x / 8), color=style.COMPUTED, lw=3)
    sketch.line_load(whole, 0, 8, 0.1, 0.7, "$q$")
    for end, outward in ((0, -1), (8, 1)):
        sketch.arrow(whole, (end, 0), (end + 1.3 * outward, 0), color=style.REACTION)
        whole.text(end + outward, 0.25, "$H$", ha="center", color=style.REACTION)
        sketch.arrow(whole, (end, -1.4), (end, -0.1), "$qL/2$", style.REACTION)
    sketch.dimension(whole, (4, -1.2), (4, 0), "$w_0$")
    sketch.dimension(whole, (8, -2.5), (0, -2.5), "$L$")
    whole.set(xlim=(-1.6, 9.6), ylim=(-3.3, 1.7))

    x = np.linspace(0, 2, 20)
    piece.plot(x, -0.8 * x + 0.17 * x**2, color=style.COMPUTED, lw=3)
    sketch.arrow(piece, (0, 0), (-1.2, 0.96), color=style.REACTION)
    sketch.arrow(piece, (2, -0.92), (3.4, -1.09), color=style.REACTION)
    piece.text(-0.7, 0.9, "$H$, at slope $w'$", color=style.REACTION)
    piece.text(2.9, -0.75, "$H$, at slope\n$w' + w''dx$", ha="center", color=style.REACTION)
    sketch.dimension(piece, (2, -1.4), (0, -1.4), "$dx$")
    piece.set(xlim=(-1.4, 4.2), ylim=(-2.2, 1.6))
    return figure


def flanged_channel() -> Figure:
    """A channel with a strip of deck welded on, in millimetres."""
    figure, (axes,) = _panels(1, height=2.3)
    outline = [0, 74, 74, 6, 6, 74, 74, 0], [0, 0, 9, 9, 171, 171, 180, 180]
    axes.fill(*outline, color=style.MEMBER, lw=0)
    axes.add_patch(Rectangle((-113, 180), 300, 10, color=style.COMPUTED, lw=0))
    sketch.dimension(axes, (-113, 205), (187, 205), "300 mm")
    for x, height, label in ((-40, 90, "$h_1$"), (-130, 185, "$h_2$"), (130, 145, "$h_c$")):
        sketch.dimension(axes, (x, 0), (x, height), label)
        axes.plot([x, 0], [height] * 2, color=style.GREY, ls=":", lw=1)
    axes.plot([-140, 140], [0, 0], color=style.GREY, lw=0.6)
    axes.set(xlim=(-170, 210), ylim=(-10, 235))
    return figure


def _panels(count: int, **layout: Any) -> tuple[Figure, list[Axes]]:
    figure, _ = style.subplots(1, count, **layout)
    for axes in figure.axes:
        sketch.blank(axes)
    return figure, figure.axes


def _free_beam(axes: Axes, span: float, left: str, right: str, colour: str = style.MEMBER) -> None:
    axes.plot([0, span], [0, 0], color=colour, lw=3)
    for end, reaction in ((0, left), (span, right)):
        sketch.arrow(axes, (end, -1.2), (end, -0.1), reaction, style.REACTION)


def _load(axes: Axes, x: Sequence[float], height: Sequence[float]) -> None:
    axes.fill(x, height, color=style.LOAD, alpha=0.2, lw=0)
    axes.plot(x, height, color=style.LOAD, lw=1)
