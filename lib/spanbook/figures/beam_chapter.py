"""The figures that teach the beam chapter."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.figures import envelope, sketch, style
from spanbook.structures.beam import BeamResult


def piece() -> Figure:
    """The free-body diagram of a piece under a linearly varying load."""
    figure, axes = style.subplots(height=2.3)
    sketch.blank(axes)
    axes.plot([0, 6], [0, 0], color=style.MEMBER, lw=8, solid_capstyle="butt")
    axes.plot([0, 6], [0.7, 1.3], color=style.LOAD, lw=1)
    for i in range(7):
        sketch.arrow(axes, (i, 0.7 + 0.1 * i), (i, 0.12), {0: "$q$", 6: "$q + gx$"}.get(i, ""))
    sketch.arrow(axes, (-0.3, -0.6), (-0.3, 0.6), "$V_0$", style.REACTION)
    sketch.arrow(axes, (6.3, 0.6), (6.3, -0.6), color=style.REACTION)
    axes.text(6.3, -0.9, "$V$", color=style.REACTION, ha="center")
    for x, side, label in ((-0.7, -1, "$M_0$"), (6.7, 1, "$M$")):
        bent = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={0.7 * side}"}
        axes.annotate("", (x, 0.5), (x, -0.5), arrowprops={"color": style.REACTION, **bent})
        axes.text(x + 0.7 * side, 0, label, color=style.REACTION, ha="center", va="center")
    sketch.dimension(axes, (0, -0.8), (6, -0.8), "$x$")
    axes.set(xlim=(-1.9, 7.9), ylim=(-1.1, 1.8))
    return figure


def influence_lines(result: BeamResult, section: float) -> Figure:
    """For two spans: the middle reaction, the moment over it, and the moment at a section."""
    figure, axes = style.subplots(3, height=5, sharex=True)
    middle = result.model.reactions_at[1]
    lines = {
        "Middle reaction\n(kN per kN)": result.influence_line("reactions", index=1),
        f"Moment at {middle:g} m\n(kN·m per kN)": result.influence_line("moment", middle),
        f"Moment at {section:g} m\n(kN·m per kN)": result.influence_line("moment", section),
    }
    for panel, (label, line) in zip(axes, lines.items(), strict=True):
        envelope.influence(panel, line, label)
        panel.label_outer()
    for moments in axes[1:]:
        moments.yaxis.set_inverted(True)
    return figure


def released() -> Figure:
    """Two spans without their middle support, under the load and under that support's force."""
    figure, (loaded, lifted, cut) = style.subplots(1, 3, height=1.7)
    for axes, title, sag, label in (
        (loaded, "The load alone", 1.6, r"$\delta_p$"),
        (lifted, "The reaction alone", -1.6, r"$\delta_R$"),
    ):
        _beam(axes, title, (0, 10))
        _bow(axes, sag)
        axes.text(5, -1.6 * sag, label, ha="center", va="center")
    sketch.line_load(loaded, 0, 10, 0.1, 1.1, "$p$")
    sketch.arrow(lifted, (5, -2), (5, -0.1), "$R$", style.REACTION)
    _beam(cut, "The left span, cut free", (), length=8)
    sketch.line_load(cut, 0, 8, 0.1, 1.1, "$p$")
    sketch.arrow(cut, (0, -2), (0, -0.1), "$R_A$", style.REACTION)
    sketch.arrow(cut, (8, -2), (8, -0.1), "$R/2$", style.REACTION)
    _couple(cut, 8.7, "$M_B$", side=1, clockwise=False)
    sketch.dimension(cut, (8, -1), (0, -1), "$L$")
    return figure


def reciprocal() -> Figure:
    """A unit force in a long span and the deflection of its middle, and the two exchanged."""
    figure, (aside, central) = style.subplots(1, 2, height=2.0)
    for axes, title, force, measured in (
        (aside, "What we need", 2.5, 5),
        (central, "What is easier to find", 5, 2.5),
    ):
        _beam(axes, title, (0, 10) if axes is aside else ())
        x = np.linspace(0, 10, 41)
        near, far = np.minimum(x, force), 10 - np.maximum(x, force)
        sag = near * far * (100 - near**2 - far**2)
        axes.plot(x, -1.1 * sag / np.interp(measured, x, sag), color=style.GREY, lw=1.2, ls="--")
        sketch.arrow(axes, (force, 2), (force, 0.1), "1")
        sketch.dimension(axes, (measured, 0), (measured, -1.1), r"$\delta_a$")
        sketch.dimension(axes, (0, 0.6), (2.5, 0.6), "$a$")
        sketch.dimension(axes, (5, -2.4), (0, -2.4), "$L$")
    for end in (0, 10):
        sketch.arrow(central, (end, -1.3), (end, -0.1), "1/2", style.REACTION)
    return figure


def strains() -> Figure:
    """A slice that curves because its bottom lengthens, and slices that slide in shear."""
    figure, (curved, slid) = style.subplots(1, 2, height=2.0)
    for axes, title in ((curved, "Curvature turns the sections"), (slid, "Shear slides them")):
        sketch.blank(axes)
        axes.set(title=title, xlim=(-4, 4), ylim=(-2, 1.8))
    look = {"facecolor": "#eeeeee", "edgecolor": style.INK}
    for i in range(-3, 3):
        angles = 0.1 * np.array([i, i + 1, i + 1, i])
        radii = np.array([6, 6, 8, 8])
        curved.fill(radii * np.sin(angles), 6.8 - radii * np.cos(angles), **look)
        slid.fill(0.7 * (i + np.array([0, 1, 1, 0])), np.array([1, 1, -1, -1]) - 0.2 * i, **look)
    curved.text(0, -1.8, r"warmer by $\Delta T$", ha="center")
    sketch.dimension(curved, (-2.7, -0.7), (-2.1, 1.2), "$h$")
    sketch.arrow(slid, (-2.5, -0.3), (-2.5, 1.4), "$V$", style.REACTION)
    sketch.arrow(slid, (2.5, 0.5), (2.5, -1.2), "$V$", style.REACTION)
    return figure


def segment() -> Figure:
    """The forces and couples that its two nodes apply to an unloaded segment."""
    figure, axes = style.subplots(height=1.9)
    _beam(axes, "", ())
    for end, side, force, couple, movements in (
        (0, -1, "$-V_0$", "$M_0$", r"$w_0,\ \theta_0$"),
        (10, 1, "$V_0$", "$-(M_0 + V_0 l)$", r"$w_1,\ \theta_1$"),
    ):
        sketch.arrow(axes, (end, 1.5), (end, 0.1), force, style.REACTION)
        _couple(axes, end + 0.5 * side, couple, side=side, clockwise=True)
        axes.text(end, -1.8, movements, ha="center")
    sketch.dimension(axes, (10, -0.7), (0, -0.7), "$l$")
    axes.set(xlim=(-3.5, 14.5), ylim=(-2.1, 2.3))
    return figure


def small_cases() -> Figure:
    """Six beams, each with one kind of support, section or imposed movement."""
    figure, _ = style.subplots(2, 3, height=3.2)
    clamp, guided, spring, step, sunk, warmed = figure.axes
    _beam(clamp, "An inner clamp", (0, 10))
    sketch.support(clamp, (5, 0), 1.0, "fixed")
    sketch.line_load(clamp, 0, 5, 0.1, 1.1, "$p$")
    _beam(guided, "A guided end", (0,))
    sketch.guide(guided, (10, 0), 1.4, 1)
    _beam(spring, "A rotational spring", (0, 10))
    sketch.spiral(spring, (0, 0), 1.1)
    spring.text(-1, 1.2, "$c$", ha="center")
    for axes in (guided, spring):
        sketch.line_load(axes, 0, 10, 0.1, 1.1, "$p$")
    _beam(step, "A step in the section", ())
    step.plot([0, 5], [0, 0], color=style.MEMBER, lw=6, solid_capstyle="butt")
    sketch.support(step, (0, 0), 1.0, "fixed")
    sketch.arrow(step, (10, 2), (10, 0.1), "$P$")
    step.text(2.5, 0.7, "$2EI$", ha="center")
    step.text(7.5, 0.7, "$EI$", ha="center")
    sketch.dimension(step, (10, -1), (6.5, -1), "$t$")
    for axes, title, label in (
        (sunk, "Settlement", r"$\Delta$"),
        (warmed, "Heat, with no middle support", r"$\delta_\kappa$"),
    ):
        _beam(axes, title, (0, 10))
        _bow(axes, 1.8)
        sketch.dimension(axes, (5, 0), (5, -1.8), label)
    sketch.support(sunk, (5, -1.8), 0.6)
    return figure


def two_axles() -> Figure:
    """The free body of a simple span under two equal axles."""
    figure, axes = style.subplots(height=1.9)
    _beam(axes, "", (10,))
    for at in (3.5, 6.5):
        sketch.arrow(axes, (at, 1.3), (at, 0.1), "$P$")
    sketch.arrow(axes, (0, -1.3), (0, -0.1), "$R_u$", style.REACTION)
    sketch.dimension(axes, (0, 0.5), (3.5, 0.5), "$u$")
    sketch.dimension(axes, (3.5, 0.5), (6.5, 0.5), "$b$")
    sketch.dimension(axes, (10, -0.9), (0, -0.9), "$L$")
    axes.set_ylim(-2, 2)
    return figure


def _beam(axes: Axes, title: str, supports: tuple[float, ...], length: float = 10) -> None:
    sketch.blank(axes)
    axes.plot([0, length], [0, 0], color=style.MEMBER, lw=2.5, solid_capstyle="butt")
    for at in supports:
        sketch.support(axes, (at, 0), 0.6)
    axes.set(title=title, xlim=(-1.5, 11.5), ylim=(-3.4, 3.2))


def _bow(axes: Axes, sag: float) -> None:
    x = np.linspace(0, 10, 41)
    axes.plot(x, -sag * np.sin(np.pi * x / 10), color=style.GREY, lw=1.2, ls="--")


def _couple(axes: Axes, x: float, label: str, *, side: int, clockwise: bool) -> None:
    """A curved arrow beyond the left end of a beam, if `side` is -1, or beyond its right."""
    tip = -0.8 * side if clockwise else 0.8 * side
    bent = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={-0.6 if clockwise else 0.6}"}
    axes.annotate("", (x, tip), (x, -tip), arrowprops={"color": style.REACTION, **bent})
    beside = "left" if side > 0 else "right"
    axes.text(x + 0.8 * side, 0, label, color=style.REACTION, ha=beside, va="center")
