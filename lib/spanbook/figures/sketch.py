"""The marks of an engineering sketch: supports, arrows and dimensions. y points up."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from spanbook.figures import style

Point = tuple[float, float]


def blank(axes: Axes, *, to_scale: bool = True) -> None:
    """Clear the frame, for a sketch that carries dimensions in place of axes."""
    axes.set_axis_off()
    if to_scale:
        axes.set_aspect("equal")


def support(axes: Axes, at: Point, size: float, kind: str = "pinned") -> None:
    """Draw a `pinned` or `roller` support under a point, or a `fixed` wall through it."""
    x, y = at
    if kind == "fixed":
        axes.plot([x, x], [y - size, y + size], color=style.GREY, lw=5, solid_capstyle="butt")
        return
    corners = [(x, y), (x - 0.6 * size, y - size), (x + 0.6 * size, y - size)]
    axes.add_patch(Polygon(corners, facecolor="white", edgecolor=style.INK, lw=1))
    ground = y - size * (1.3 if kind == "roller" else 1)
    axes.plot([x - size, x + size], [ground, ground], color=style.INK, lw=1)


def guide(axes: Axes, at: Point, size: float, outward: float) -> None:
    """Draw an end that rolls up and down a wall, which is on its left if `outward` is -1."""
    x, y = at
    axes.plot([x, x], [y - 0.7 * size, y + 0.7 * size], color=style.MEMBER, lw=2)
    rollers = [y - 0.4 * size, y + 0.4 * size]
    axes.plot([x + 0.2 * outward * size] * 2, rollers, "o", mfc="white", mec=style.INK, ms=5)
    support(axes, (x + 0.5 * outward * size, y), size, "fixed")


def spring(axes: Axes, at: Point, size: float) -> None:
    """Draw a spring under a point."""
    x, y = at
    coil = size * np.array([0, 0, 0.4, -0.4, 0.4, -0.4, 0, 0])
    axes.plot(x + coil, np.linspace(y, y - 1.8 * size, 8), color=style.INK, lw=1)
    axes.plot([x - size, x + size], [y - 1.8 * size] * 2, color=style.INK, lw=1)


def spiral(axes: Axes, at: Point, size: float) -> None:
    """Draw a rotational spring around a point."""
    turns = np.linspace(0, 1, 80)
    curve = complex(*at) + size * turns * np.exp(1j * np.pi * (4 * turns - 0.5))
    axes.plot(curve.real, curve.imag, color=style.INK, lw=1, zorder=5)


def hinge(axes: Axes, at: Point) -> None:
    """Draw an open circle for a hinge."""
    axes.plot(*at, "o", mfc="white", mec=style.INK, ms=5, zorder=5)


def arrow(axes: Axes, tail: Point, tip: Point, label: str = "", color: str = style.LOAD) -> None:
    """Draw a force, with its label beyond the tail."""
    _line(axes, tail, tip, arrowstyle="-|>", color=color, lw=1.2)
    if label:
        away = np.subtract(tail, tip)
        _label(axes, label, tail, 9 * away / np.hypot(*away), color=color)


def line_load(axes: Axes, start: float, end: float, y: float, size: float, label: str = "") -> None:
    """Draw a uniform downward load standing on height `y`."""
    for x in np.linspace(start, end, int(np.clip((end - start) / size, 2, 24)) + 1):
        arrow(axes, (x, y + size), (x, y))
    axes.plot([start, end], [y + size] * 2, color=style.LOAD, lw=1)
    _label(axes, label, ((start + end) / 2, y + size), (0, 8), color=style.LOAD)


def dimension(axes: Axes, start: Point, end: Point, label: str) -> None:
    """Draw a dimension line, labelled on the left of the way from `start` to `end`."""
    _line(axes, start, end, arrowstyle="<->", color=style.GREY, lw=0.8)
    along = np.subtract(end, start) / np.hypot(*np.subtract(end, start))
    angle = np.degrees(np.arctan2(along[1], along[0]))
    upright = angle if -90 < angle <= 90 else angle + 180
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    _label(axes, label, middle, (-8 * along[1], 8 * along[0]), rotation=upright, color=style.INK)


def _line(axes: Axes, start: Point, end: Point, **look: Any) -> None:
    axes.annotate(
        "", end, start, arrowprops={"shrinkA": 0, "shrinkB": 0, **look}, annotation_clip=False
    )
    axes.update_datalim([start, end])
    axes.autoscale_view()


def _label(axes: Axes, text: str, at: Point, offset: Any, **look: Any) -> None:
    axes.annotate(
        text,
        at,
        tuple(offset),
        textcoords="offset points",
        ha="center",
        va="center",
        annotation_clip=False,
        **look,
    )
