"""The free-body diagrams and sketches that teach the two ridge chapters."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from spanbook.figures import sketch, style
from spanbook.figures.beam import bar
from spanbook.formulas import ridge as formulas

_TIMBER = "#f6e3b8"


def _post(axes: Axes, at: float) -> None:
    axes.plot([at, at], [0, -0.06], color=style.STIFFENER, lw=4, solid_capstyle="butt")


def _moment(axes: Axes, x: float, side: int, label: str) -> None:
    """A sagging moment on a face that looks left (`side` -1) or right (+1)."""
    bent = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={0.7 * side}"}
    at = x + 0.55 * side
    axes.annotate("", (at, 0.5), (at, -0.5), arrowprops={"color": style.REACTION, **bent})
    axes.text(at + 0.9 * side, 0, label, color=style.REACTION, ha="center", va="center")
    axes.update_datalim([(at + 1.4 * side, 0)])


def _free_body(axes: Axes, length: float, left: tuple[str, str], right: tuple[str, str]) -> None:
    """A piece of beam, with a (force, moment) on each face. An empty label leaves one out."""
    sketch.blank(axes)
    axes.plot([0, length], [0, 0], color=style.MEMBER, lw=6, solid_capstyle="butt")
    for x, side, (force, moment) in ((0, -1, left), (length, 1, right)):
        _moment(axes, x, side, moment)
        if force:
            at = x + 0.22 * side
            sketch.arrow(axes, (at, 0.7 * side), (at, -0.7 * side), force, style.REACTION)


def one_post() -> Figure:
    """A fixed beam on one post, and the released beam under the load and under a unit force."""
    figure, (real, loaded, unit) = style.subplots(3, height=3.9, sharex=True)
    x = np.linspace(0, 1, 61)
    for axes in (real, loaded, unit):
        bar(axes, 1, ("fixed", "fixed"))
    for axes in (real, loaded):
        sketch.line_load(axes, 0.01, 0.99, 0.008, 0.045, "$q$")
    _post(real, 0.5)
    real.text(0.52, -0.05, "post, with the force $X$", color=style.INK)
    sketch.arrow(unit, (0.5, 0.07), (0.5, 0.008), "1")
    for axes, half, name in ((loaded, 0.5, "10"), (unit, 0.001, "11")):
        w = formulas.fixed_patch(x, 1, 0.5 - half, 0.5 + half, 1, 1)
        axes.plot(x, -0.06 * w / np.max(w), "--", color=style.COMPUTED)
        sketch.arrow(axes, (0.5, 0), (0.5, -0.06), color=style.COMPUTED)
        axes.text(0.51, -0.038, rf"$\delta_{{{name}}}$", color=style.COMPUTED)
    sketch.dimension(unit, (0, -0.115), (1, -0.115), "$L$")
    return figure


def pieces() -> Figure:
    """The piece from the wall to a cut, under the uniform load and under the unit force."""
    figure, (loaded, unit) = style.subplots(1, 2, height=1.9, sharey=True)
    _free_body(loaded, 4, ("$qL/2$", "$M_0$"), ("$Q$", "$M$"))
    sketch.line_load(loaded, 0, 4, 0.12, 0.6, "$q$")
    _free_body(unit, 4, ("1/2", r"$\bar M_0$"), (r"$\bar Q$", r"$\bar M$"))
    for axes, title in ((loaded, "Under the load"), (unit, "Under the unit force at midspan")):
        sketch.dimension(axes, (0, -1.5), (4, -1.5), "$x$")
        axes.set(title=title, ylim=(-1.7, 1.4))
    return figure


def bent_slice() -> Figure:
    """The forces on a slice, and the bending stress on its section."""
    figure, (forces, stress) = style.subplots(1, 2, height=2.1, width_ratios=(3, 2))
    _free_body(forces, 1.5, ("$Q$", "$M$"), ("$Q + dQ$", "   $M + dM$"))
    sketch.line_load(forces, 0, 1.5, 0.12, 0.4, "$q$")
    sketch.dimension(forces, (0, -1.2), (1.5, -1.2), "$dx$")
    forces.set_ylim(-1.3, 1.2)
    sketch.blank(stress)
    stress.add_patch(Rectangle((-1, -1), 1, 2, facecolor=_TIMBER, edgecolor=style.INK))
    stress.plot([-1.1, 1.3], [0, 0], "-.", color=style.GREY, lw=0.8)
    stress.plot([-0.9, 0.9], [1, -1], color=style.LOAD, lw=1)
    for z in (-1, -0.66, -0.33, 0.33, 0.66, 1):
        sketch.arrow(stress, (0, -z), (0.9 * z, -z))
    stress.text(1, -1, r"$\sigma$, tension", color=style.LOAD, va="center")
    stress.text(0.1, 0.8, "compression", color=style.LOAD)
    sketch.arrow(stress, (1.2, 0), (1.2, -0.6), color=style.INK)
    stress.text(1.3, -0.4, "$z$")
    sketch.dimension(stress, (-1.3, -1), (-1.3, 1), "$h$")
    return figure


def fixed_term() -> Figure:
    """A sine, the cubic that cancels its end slopes, and their sum."""
    figure, panels = style.subplots(1, 2, height=2.6, sharey=True)
    x = np.linspace(0, 1, 101)
    for n, axes in enumerate(panels, 1):
        sine = np.sin(n * np.pi * x) / (n * np.pi)
        # Half the span is loaded, so that neither amplitude is zero.
        amplitude = 2 * (1 - np.cos(n * np.pi / 2)) / (n * np.pi) ** 4
        term = formulas.series_term(n, x, 1, 0, 0.5, 1, 1) / amplitude
        axes.plot(x, sine, "--", label=r"the sine, over $n\pi$")
        axes.plot(x, term - sine, ":", label="the cubic")
        axes.plot(x, term, color=style.INK, lw=2, label=r"their sum, $\psi$")
        axes.set(title=f"$n$ = {n}", xlabel="$x/L$")
    panels[0].set(ylabel="Shape (positive down)", ylim=(0.35, -0.3))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def two_posts() -> Figure:
    """A ridge on two posts, and its left half under a pair of unit forces."""
    figure, (whole, half) = style.subplots(2, height=3.7)
    bar(whole, 1, ("fixed", "fixed"))
    sketch.line_load(whole, 0.01, 0.99, 0.008, 0.045, "$q$")
    for at in (0.27, 0.73):
        _post(whole, at)
        whole.text(at + 0.015, -0.05, "$X$")
    for start, end, label in ((0, 0.27, "$a$"), (0.27, 0.73, "$s$"), (0.73, 1, "$a$")):
        sketch.dimension(whole, (start, -0.11), (end, -0.11), label)
    _free_body(half, 7, ("1", r"$\bar M_0$"), ("", r"$\bar M$"))
    sketch.arrow(half, (3.8, 1), (3.8, 0.12), "1")
    half.text(7, 0.7, "midspan", ha="center")
    sketch.dimension(half, (0, -1.4), (3.8, -1.4), "$a$")
    sketch.dimension(half, (3.8, -1.4), (7, -1.4), "$L/2 - a$")
    half.set_ylim(-1.6, 1.5)
    return figure


def shear_block() -> Figure:
    """The lower half of a slice, which the shear stress on the axis holds in balance."""
    figure, axes = style.subplots(height=2.1)
    sketch.blank(axes)
    axes.add_patch(Rectangle((0, 0), 2, 1, facecolor="white", edgecolor=style.GREY, ls="--"))
    axes.add_patch(Rectangle((0, -1), 2, 1, facecolor=_TIMBER, edgecolor=style.INK))
    for z in (0.33, 0.66, 1):
        sketch.arrow(axes, (0, -z), (-0.7 * z, -z))
        sketch.arrow(axes, (2, -z), (2 + 1.1 * z, -z))
    axes.text(-0.8, -0.6, "$Mz/I$", color=style.LOAD, ha="right")
    axes.text(3.1, -0.6, "$(M + dM)z/I$", color=style.LOAD)
    sketch.arrow(axes, (1.6, 0.1), (0.4, 0.1), color=style.REACTION)
    axes.text(1, 0.25, r"$\tau$", color=style.REACTION, ha="center")
    sketch.dimension(axes, (0, -1.4), (2, -1.4), "$dx$")
    sketch.dimension(axes, (-2, -1), (-2, 0), "$h/2$")
    axes.set(xlim=(-2.4, 4.6), ylim=(-1.5, 1.1))
    return figure


def one_span() -> Figure:
    """One of the equal spans, cut free just inside its supports."""
    figure, axes = style.subplots(height=1.7)
    _free_body(axes, 7, ("$qa/2$", "$M_0$"), ("", "$M_0$"))
    sketch.arrow(axes, (7.22, -0.7), (7.22, 0.7), "$qa/2$", style.REACTION)
    sketch.line_load(axes, 0, 7, 0.12, 0.6, "$q$")
    sketch.dimension(axes, (0, -1.4), (7, -1.4), "$a$")
    axes.set_ylim(-1.6, 1.3)
    return figure


def load_pattern() -> Figure:
    """Three spans, of which only the middle one has its full load."""
    figure, axes = style.subplots(height=1.5)
    bar(axes, 1, ("fixed", "fixed"))
    for start, size, label in ((0, 0.035, "half"), (1, 0.07, "full load"), (2, 0.035, "half")):
        sketch.line_load(axes, start / 3 + 0.01, (start + 1) / 3 - 0.01, 0.008, size, label)
    for at in (1 / 3, 2 / 3):
        _post(axes, at)
    return figure


def overhangs() -> Figure:
    """A beam with free ends on two supports, and its left half as a cantilever."""
    figure, axes = style.subplots(height=2.8)
    sketch.blank(axes)
    for end, y in ((10.0, 0), (5.0, -3)):
        axes.plot([0, end], [y, y], color=style.MEMBER, lw=3)
        sketch.line_load(axes, 0, end, y + 0.08, 0.45, "$q$")
    for at in (2.2, 7.8):
        sketch.support(axes, (at, 0), 0.35)
    for start, end, label in ((0, 2.2, "$a$"), (2.2, 7.8, "$s$"), (7.8, 10, "$a$")):
        sketch.dimension(axes, (start, -1.1), (end, -1.1), label)
    sketch.support(axes, (5, -3), 0.6, "fixed")
    axes.text(5.3, -3, "midspan, where the beam is level", va="center")
    sketch.arrow(axes, (2.2, -3.9), (2.2, -3.08), "$qL/2$", style.REACTION)
    sketch.arrow(axes, (0, -3.5), (1, -3.5), color=style.INK)
    axes.text(1.1, -3.5, "$x$", va="center")
    return figure


def moment_areas() -> Figure:
    """A fixed beam's moment under one force, as a triangle and a trapezium of equal area."""
    figure, axes = style.subplots(height=2.4)
    sketch.blank(axes, to_scale=False)
    at = 0.35
    peak = at * (1 - at)
    left, right = -peak * (1 - at), -peak * at
    axes.fill([0, at, 1], [0, peak, 0], color=style.COMPUTED, alpha=0.25)
    axes.fill([0, 0, 1, 1], [0, left, right, 0], color=style.REACTION, alpha=0.25)
    axes.plot([0, 1], [0, 0], color=style.MEMBER, lw=2)
    axes.plot([at, at], [0, peak], ":", color=style.INK)
    axes.text(at + 0.015, 0.06, "height $Fx(L - x)/L$", color=style.INK)
    axes.text(0.5, -0.06, "from the end moments: mean $M_0$", color=style.INK, ha="center")
    sketch.arrow(axes, (at, peak + 0.09), (at, peak), "$F$")
    sketch.dimension(axes, (0, -0.21), (at, -0.21), "$x$")
    sketch.dimension(axes, (at, -0.21), (1, -0.21), "$L - x$")
    axes.set_ylim(-0.24, 0.37)
    return figure
