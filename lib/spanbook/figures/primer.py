"""The primer's sketches: the sign conventions, and one for each tool."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon, Rectangle

from spanbook.figures import sketch, style

_FILL = "#eeeeee"


def sign_conventions() -> Figure:
    """A loaded beam and a slice of it, with each quantity in its positive sense."""
    figure, (beam, piece) = style.subplots(1, 2, height=2.2, width_ratios=[3, 2])
    _beam(beam)
    _slice(piece)
    for axes in (beam, piece):
        sketch.blank(axes)
    return figure


def cut_beam() -> Figure:
    """The free body to the left of a cut."""
    figure, axes = style.subplots(height=1.7)
    axes.add_patch(Rectangle((0, -0.2), 6, 0.4, facecolor=_FILL, edgecolor=style.MEMBER))
    sketch.line_load(axes, 0, 6, 0.25, 0.7, "$q$")
    sketch.arrow(axes, (0, -1.4), (0, -0.25), "$R$", color=style.GREEN)
    _face(axes, 6, 1, "$Q$", "$M$")
    sketch.dimension(axes, (0.15, -1.1), (6, -1.1), "$x$")
    axes.set(xlim=(-3, 10), ylim=(-1.9, 1.5))
    sketch.blank(axes)
    return figure


def bent_slice() -> Figure:
    """Plane sections, the stress that they imply, and a rectangular section."""
    figure, axes = style.subplots(height=1.9)
    turn = np.linspace(-0.26, 0.26, 30)
    top, axis, bottom = (6j - 1j * radius * np.exp(1j * turn) for radius in (5, 6, 7))
    outline = np.concatenate([top, bottom[::-1]])
    axes.fill(outline.real, outline.imag, facecolor=_FILL, edgecolor=style.MEMBER)
    axes.plot(axis.real, axis.imag, color=style.GREY, ls="-.", lw=1)
    axes.text(0, 1.35, "shortened", ha="center")
    axes.text(0, -1.5, "stretched", ha="center")

    axes.plot([4.4, 4.4], [-1, 1], color=style.MEMBER, lw=1)
    axes.add_patch(Polygon([(4.4, 1), (3.3, 1), (5.5, -1), (4.4, -1)], fill=False, ec=style.GREY))
    for z in (-1, -0.55, 0.55, 1):
        sketch.arrow(axes, (4.4, -z), (4.4 + 1.1 * z, -z), color=style.COMPUTED)
    axes.text(4.4, 1.35, "compression", ha="center")
    axes.text(4.4, -1.5, r"tension $\sigma$", ha="center")

    axes.add_patch(Rectangle((8, -1), 1.2, 2, facecolor=_FILL, edgecolor=style.MEMBER))
    axes.add_patch(Rectangle((8, -0.72), 1.2, 0.14, color=style.COMPUTED))
    axes.plot([7.4, 9.5], [0, 0], color=style.GREY, ls="-.", lw=1)
    sketch.arrow(axes, (7.65, 0), (7.65, -0.65), color=style.INK)
    axes.text(7.45, -0.4, "$z$", ha="right", va="center")
    axes.text(9.27, -0.65, "$dz$", color=style.COMPUTED, va="center")
    sketch.dimension(axes, (8, 1.2), (9.2, 1.2), "$b$")
    sketch.dimension(axes, (10, 1), (10, -1), "$h$")
    axes.set(xlim=(-2.2, 10.6), ylim=(-1.7, 1.8))
    sketch.blank(axes)
    return figure


def turned_section() -> Figure:
    """A section that turns with the axis, and the movement of a point on it."""
    figure, axes = style.subplots(height=2.1)
    along = np.exp(-0.35j)
    low, axis = -1.4j * along, np.array([-2.6, 2.6]) * along
    axes.plot([-2.6, 2.6], [0, 0], color=style.GREY, ls=":", lw=1)
    axes.plot([0, 0], [-1.6, 1.6], color=style.GREY, ls=":", lw=1)
    axes.plot(axis.real, axis.imag, color=style.GREY, ls="-.", lw=1)
    face = np.array([-1.7j, 1.7j]) * along
    axes.plot(face.real, face.imag, color=style.MEMBER, lw=2.5)
    axes.plot(low.real, low.imag, "o", color=style.COMPUTED)
    sketch.arrow(axes, (0, low.imag), (low.real + 0.06, low.imag), color=style.COMPUTED)
    axes.text(0.1, low.imag, "moves back by $zw'$", color=style.COMPUTED, va="center")
    sketch.dimension(axes, (low.real - 0.35, low.imag + 0.13), (-0.35, 0.13), "$z$")
    axes.text(1.7, -0.4, "$w'$")
    axes.text(0.06, 1.25, "$w'$")
    axes.text(axis[1].real + 0.1, axis[1].imag, "axis", va="center")
    axes.text(face[1].real + 0.1, face[1].imag, "section", va="top")
    sketch.blank(axes)
    return figure


def unit_force() -> Figure:
    """The real and the virtual system, with their moments."""
    figure, (real, virtual) = style.subplots(1, 2, height=2.4)
    x = np.linspace(0, 10, 41)
    sketch.line_load(real, 0, 10, 0.1, 0.9, "$q$")
    sketch.arrow(virtual, (5, 1.4), (5, 0.1), "1")
    for axes, reaction, moment, peak in (
        (real, "$qL/2$", x * (10 - x) / 25, "$M = qL^2/8$"),
        (virtual, "$1/2$", 1 - abs(x / 5 - 1), r"$\bar M = L/4$"),
    ):
        axes.plot([0, 10], [0, 0], color=style.MEMBER, lw=2.5)
        for end in (0, 10):
            sketch.arrow(axes, (end, -1.2), (end, -0.1), reaction, color=style.GREEN)
        axes.fill_between(x, -2.6, -2.6 - 1.6 * moment, color=style.COMPUTED, alpha=0.2)
        axes.plot(x, -2.6 - 1.6 * moment, color=style.COMPUTED)
        axes.text(5, -4.9, peak, color=style.COMPUTED, ha="center")
        axes.set(xlim=(-1, 11), ylim=(-5.2, 2.1))
        sketch.blank(axes)
    return figure


def released_prop() -> Figure:
    """The propped beam as the sum of the load alone and the redundant alone."""
    figure, panels = style.subplots(1, 3, height=1.5)
    whole, loaded, lifted = panels
    x = np.linspace(0, 10)
    for axes, sag in zip(panels, (0, 1.7, -1.2), strict=True):
        axes.plot([0, 10], [0, 0], color=style.MEMBER, lw=2.5)
        sketch.support(axes, (0, 0), 0.6)
        sketch.support(axes, (10, 0), 0.6, "roller")
        if sag:
            axes.plot(x, -sag * np.sin(np.pi * x / 10), color=style.COMPUTED, ls="--")
            sketch.arrow(axes, (5, 0), (5, -sag), color=style.COMPUTED)
    for axes in (whole, loaded):
        sketch.line_load(axes, 0, 10, 0.1, 1.1, "$q$")
    sketch.spring(whole, (5, 0), 1)
    whole.text(5.8, -1.2, "$k$")
    loaded.text(5, -2.7, r"$\delta_{10}$", color=style.COMPUTED, ha="center")
    sketch.arrow(lifted, (5, -1.9), (5, -0.1), "$X$", color=style.GREEN)
    lifted.text(5, 1.6, r"$X\delta_{11}$", color=style.COMPUTED, ha="center")
    for axes, sign in zip(panels, ("=", "+", ""), strict=True):
        axes.text(11.9, 0, sign, ha="center", va="center", size="x-large")
        axes.set(xlim=(-0.8, 12.2), ylim=(-3.1, 2.6))
        sketch.blank(axes)
    return figure


def _beam(axes: Axes) -> None:
    x = np.linspace(0, 10)
    axes.plot([0, 10], [0, 0], color=style.MEMBER, lw=2.5)
    axes.plot(x, -1.1 * np.sin(np.pi * x / 10), color=style.COMPUTED, ls="--")
    sketch.support(axes, (0, 0), 0.5)
    sketch.support(axes, (10, 0), 0.5, "roller")
    sketch.line_load(axes, 0, 10, 0.1, 0.9, "$q$")
    sketch.arrow(axes, (5, 0), (5, -1.1), color=style.COMPUTED)
    axes.text(5.2, -0.65, "$w$", color=style.COMPUTED)
    sketch.arrow(axes, (0, -1.5), (1.8, -1.5), color=style.INK)
    axes.text(1.9, -1.5, "$x$", va="center")
    sketch.dimension(axes, (0, -2.5), (10, -2.5), "$L$")


def _slice(axes: Axes) -> None:
    axes.add_patch(Rectangle((-1, -0.8), 2, 1.6, facecolor=_FILL, edgecolor=style.MEMBER))
    sketch.line_load(axes, -1, 1, 0.85, 0.6, "$q$")
    sketch.dimension(axes, (-1, -0.4), (1, -0.4), "$dx$")
    _face(axes, -1, -1, "$Q$", "$M$")
    _face(axes, 1, 1, "$Q + dQ$", "$M + dM$")
    axes.set(xlim=(-3.1, 4.4), ylim=(-1.8, 2))


def _face(axes: Axes, x: float, side: int, shear: str, moment: str) -> None:
    """A positive shear force and moment on a left (-1) or right (1) face."""
    near, far = x + 0.3 * side, x + 0.9 * side
    sketch.arrow(axes, (near, 0.7 * side), (near, -0.7 * side), color=style.GREEN)
    axes.text(near + 0.1 * side, -1.35, shear, color=style.GREEN, ha="center")
    curve = FancyArrowPatch(
        (far, -0.8),
        (far, 0.8),
        connectionstyle=f"arc3,rad={0.5 * side}",
        arrowstyle="-|>",
        mutation_scale=10,
        color=style.COMPUTED,
        lw=1.2,
    )
    axes.add_patch(curve)
    outward = "left" if side > 0 else "right"
    axes.text(far + 0.55 * side, 0, moment, color=style.COMPUTED, ha=outward, va="center")
