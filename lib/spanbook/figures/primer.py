"""The sketch of the book's sign conventions."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle

from spanbook.figures import sketch, style


def sign_conventions() -> Figure:
    """A loaded beam and a slice of it, with each quantity in its positive sense."""
    figure, (beam, piece) = style.subplots(1, 2, height=2.2, width_ratios=[3, 2])
    _beam(beam)
    _slice(piece)
    for axes in (beam, piece):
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
    axes.add_patch(Rectangle((-1, -0.8), 2, 1.6, facecolor="#eeeeee", edgecolor=style.MEMBER))
    sketch.line_load(axes, -1, 1, 0.85, 0.6, "$q$")
    for side in (-1, 1):
        sketch.arrow(axes, (1.3 * side, 0.7 * side), (1.3 * side, -0.7 * side), color=style.GREEN)
        axes.text(1.3 * side, -1.25, "$Q$", color=style.GREEN, ha="center")
        ends = (1.9 * side, -0.8), (1.9 * side, 0.8)
        look: dict[str, Any] = {
            "arrowstyle": "-|>",
            "mutation_scale": 10,
            "color": style.COMPUTED,
            "lw": 1.2,
        }
        axes.add_patch(FancyArrowPatch(*ends, connectionstyle=f"arc3,rad={0.5 * side}", **look))
        axes.text(2.75 * side, 0, "$M$", color=style.COMPUTED, ha="center", va="center")
    axes.set(xlim=(-3.2, 3.2), ylim=(-1.8, 2))
