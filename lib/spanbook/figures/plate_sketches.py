"""The free-body diagrams and other sketches of the chapters on plates."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon
from numpy.typing import ArrayLike, NDArray

from spanbook.figures import sketch, style
from spanbook.figures.plate import DECK
from spanbook.structures.plate import Plate

_FORCE = style.REACTION


def strip() -> Figure:
    """A strip in plan, and a piece of one slice across it as a free body."""
    figure, (plan, body) = _panels("In plan", "Part of the slice, as a free body", height=2.5)
    _box(plan, -2.2, 2.2, -1, 1)
    _box(plan, 0.7, 1.2, -1, 1, facecolor="#fdf0d5")
    _axes(plan, -0.9, 0)
    sketch.dimension(plan, (-2.5, -1), (-2.5, 1), "$b$")
    sketch.dimension(plan, (0.7, 1.2), (1.2, 1.2), "unit width")
    _say(plan, 0, -1.3, "supported along its edges")
    _box(body, 0, 3, -0.12, 0.12)
    sketch.line_load(body, 0, 3, 0.12, 0.45, "$q$")
    sketch.arrow(body, (0, -0.9), (0, -0.12), "$qb/2$", _FORCE)
    _cut(body, 3, 1, "$Q_y$", "$M_y$")
    sketch.dimension(body, (0.1, -0.75), (3, -0.75), "$b/2 + y$")
    return figure


def thickness() -> Figure:
    """A line through the thickness turns with the slope, and the stress is linear along it."""
    figure, (bent, stress) = _panels("A bent plate", "Stress through the thickness", height=2.3)
    turn = np.linspace(-0.5, 0.15, 30)
    top, middle, bottom = (-1j * radius * np.exp(1j * turn) for radius in (4.5, 5, 5.5))
    _shape(bent, np.concatenate([top, bottom[::-1]]))
    bent.plot(middle.real, middle.imag, "--", color=style.GREY, lw=1)
    _path(bent, [top[6], bottom[6]], color=style.COMPUTED, lw=2)
    _path(bent, [middle[6] + 0.9j, middle[6] - 0.95j], color=style.INK, lw=0.8, ls=":")
    foot = (middle[6].real, bottom[6].imag - 0.25)
    sketch.arrow(bent, foot, (bottom[6].real - 0.1, foot[1]), color=style.COMPUTED)
    _say(bent, -1.6, -5.85, "the depth $z$ moves back by $z\\,w'$", color=style.COMPUTED)
    _say(bent, -0.1, -4.8, "middle surface", color=style.INK)
    _box(stress, -2.2, 0, -1, 1)
    for depth in (-1, -0.66, -0.33, 0.33, 0.66, 1):
        tail, tip = sorted((0, 1.2 * abs(depth)), reverse=depth < 0)
        sketch.arrow(stress, (tail, -depth), (tip, -depth), color=_FORCE)
    sketch.dimension(stress, (-2.5, -1), (-2.5, 1), "$t$")
    stress.plot([-2.2, 0], [0, 0], "--", color=style.GREY, lw=1)
    sketch.arrow(stress, (-1.2, 0), (-1.2, -0.7), color=style.INK)
    _say(stress, -1, -0.55, "$z$")
    _say(stress, 1.6, 0.3, "compression")
    _say(stress, 1.4, -0.35, "tension")
    return figure


def element() -> Figure:
    """The stresses on a layer of a small element, and the element as a free body."""
    figure, (layer, side) = _panels(
        "One layer, in plan", "The element, seen along $y$", height=2.7, width_ratios=[2, 3]
    )
    _box(layer, -1, 1, -1, 1)
    _axes(layer, -0.4, -0.4)
    for way in (1, -1):
        sketch.arrow(layer, (1.25 * way, 0), (2 * way, 0), color=_FORCE)
        sketch.arrow(layer, (0, 1.25 * way), (0, 2 * way), color=_FORCE)
        for tail, tip in (((1.15, -0.7), (1.15, 0.7)), ((-0.7, 1.15), (0.7, 1.15))):
            ends = [(way * x, way * y) for x, y in (tail, tip)]
            sketch.arrow(layer, ends[0], ends[1], color=style.ORANGE)
    _say(layer, 1.9, 0.3, r"$\sigma_x$")
    _say(layer, 0.35, 1.9, r"$\sigma_y$")
    _say(layer, 1.3, 1.2, r"$\tau_{xy}$")
    _box(side, -1, 1, -0.3, 0.3)
    sketch.line_load(side, -1, 1, 0.3, 0.45, "$q$")
    _cut(side, -1, -1, "$Q_x$", "$M_x$")
    _cut(side, 1, 1, "$Q_x + dQ_x$", "$M_x + dM_x$")
    _arc(side, -0.15j, 0.32, 200, 340, style.ORANGE)
    _say(side, 0, 0, "$dM_{xy}$")
    sketch.dimension(side, (1, -1.15), (-1, -1.15), "$dx$")
    return figure


def disc() -> Figure:
    """The middle of a circular plate as a free body, and an element of a ring in plan."""
    figure, (middle, ring) = _panels(
        "A central disc, in section", "An element, in plan: pulls on its underside", height=2.6
    )
    _box(middle, -1.6, 1.6, -0.12, 0.12)
    sketch.line_load(middle, -1.6, 1.6, 0.12, 0.45, "$q$")
    _cut(middle, 1.6, 1, "$Q_r$", "$M_r$")
    _cut(middle, -1.6, -1, "$Q_r$", "$M_r$", down=True)
    sketch.dimension(middle, (0, -0.7), (1.6, -0.7), "$r$")
    middle.plot([0, 0], [-0.9, 0.1], "-.", color=style.GREY, lw=0.8)
    turn = np.exp(1j * np.linspace(-0.3, 0.3, 20))
    _shape(ring, np.concatenate([2.4 * turn, 3.6 * turn[::-1]]))
    _path(ring, [2.4 * turn[0], 0, 2.4 * turn[-1]], color=style.GREY, lw=0.8, ls="--")
    for tail, way in (
        (2.4, -1),
        (3.6, 1),
        (3 * turn[-1], 1j * turn[-1]),
        (3 * turn[0], -1j * turn[0]),
    ):
        tip = tail + 0.7 * way
        sketch.arrow(ring, (tail.real, tail.imag), (tip.real, tip.imag), color=_FORCE)
    for x, y, text in (
        (0.85, 0, r"$d\theta$"),
        (1.85, 0.25, "$rM_r$"),
        (4.65, 0.3, "$rM_r + d(rM_r)$"),
        (3.3, 1.5, r"$M_\theta\,dr$"),
        (3.3, -1.5, r"$M_\theta\,dr$"),
    ):
        _say(ring, x, y, text)
    return figure


def complex_maps() -> Figure:
    """A quarter of a polar net, the same multiplied by a constant, and the same squared."""
    maps: dict[str, Callable[[NDArray], NDArray]] = {
        r"The points $\zeta$": lambda points: points,
        r"$\omega = 1.3\,e^{i\pi/6}\,\zeta$": lambda points: 1.3 * np.exp(1j * np.pi / 6) * points,
        r"$\omega = \zeta^2$": np.square,
    }
    figure, panels = style.subplots(1, 3, height=2.2, sharey=True)
    net = np.outer(np.linspace(0, 1, 31), np.exp(0.5j * np.pi * np.linspace(0, 1, 31)))
    for axes, (title, send) in zip(panels, maps.items(), strict=True):
        image = send(net)
        for lines, colour in ((image[::5].T, style.BLUE), (image[:, ::5], style.ORANGE)):
            axes.plot(lines.real, lines.imag, color=colour, lw=0.8)
        patch = np.concatenate([image[20, 10:16], image[25, 15:9:-1]])
        axes.fill(patch.real, patch.imag, color=style.INK)
        axes.set(
            title=title, xlabel="Real part", xlim=(-1.1, 1.2), ylim=(-0.1, 1.4), aspect="equal"
        )
        axes.grid(False)
    panels[0].set_ylabel("Imaginary part")
    return figure


def radii(plates: Mapping[str, Plate]) -> Figure:
    """Shapes to one scale, each with circles of its two conformal radii."""
    figure, panels = _panels(*plates, height=2.3, sharex=True, sharey=True)
    for axes, (name, plate) in zip(panels, plates.items(), strict=True):
        found, corners = plate.radii, np.array(plate.vertices) @ [1, 1j]
        _shape(axes, corners - corners.mean())
        axes.add_patch(Circle((0, 0), found.inner, fill=False, color=style.COMPUTED))
        axes.add_patch(Circle((0, 0), found.outer, fill=False, color=style.STIFFENER, ls="--"))
        axes.autoscale_view()
        axes.set_title(f"{name}\n{found.inner:.3f} m / {found.outer:.3f} m = {found.ratio:.3f}")
    return figure


def corner() -> Figure:
    """Polar coordinates at an acute and at an obtuse corner, with contours of the deflection."""
    figure, panels = _panels(r"Acute: $\alpha = 1/3$", r"Obtuse: $\alpha = 3/4$", height=2.1)
    for axes, share in zip(panels, (1 / 3, 3 / 4), strict=True):
        r, theta = np.meshgrid(np.linspace(0, 1, 40), np.linspace(0, np.pi * share, 40))
        points = r * np.exp(1j * theta)
        sag = r ** (1 / share) * np.sin(theta / share)
        axes.contourf(points.real, points.imag, sag, 8, cmap="Blues", alpha=0.6)
        _path(axes, [1, 0, points[-1, -1]], color=style.MEMBER, lw=2, clip_on=False)
        tip = 0.8 * np.exp(0.6j)
        sketch.arrow(axes, (0, 0), (tip.real, tip.imag), color=style.INK)
        _arc(axes, 0j, 0.4, 0, np.degrees(0.6), style.INK)
        _say(axes, 0.47, 0.13, r"$\theta$")
        _say(axes, 0.5, 0.44, "$r$")
    return figure


def mirrors() -> Figure:
    """A rectangle as part of a strip, with forces that alternate up and down."""
    figure, axes = style.subplots(height=1.6)
    sketch.blank(axes)
    _box(axes, -1, 1, -0.6, 0.6)
    for y in (-0.6, 0.6):
        axes.plot([-5, 5], [y, y], color=style.MEMBER, lw=1)
    for place in range(-2, 3):
        colour = _FORCE if place % 2 else style.LOAD
        axes.plot(2 * place, 0.1, "o", color=colour)
        _say(axes, 2 * place, -0.25, "down" if place % 2 else "up", color=colour)
    sketch.dimension(axes, (0, 0.85), (2, 0.85), "$a$")
    sketch.dimension(axes, (-5.2, -0.6), (-5.2, 0.6), "$b$")
    return figure


def poles() -> Figure:
    """A polynomial changes gently everywhere, and a pole changes quickly near one place."""
    titles = r"A polynomial: Re $\omega^3$", r"A pole: Re $1/(\omega - \omega_0)$"
    figure, panels = _panels(*titles, height=2.1)
    x, y = np.meshgrid(np.linspace(-1, 1, 120), np.linspace(-0.5, 0.5, 60))
    pole = 1.1 + 0.6j
    for axes, field in zip(panels, ((x + 1j * y) ** 3, 1 / (x + 1j * y - pole)), strict=True):
        axes.contourf(x, y, field.real, 14)
        _box(axes, -1, 1, -0.5, 0.5, facecolor="none")
        axes.set(xlim=(-1.1, 1.4), ylim=(-0.6, 0.7))
    panels[1].plot(pole.real, pole.imag, "x", color=style.LOAD)
    _say(panels[1], 1.27, 0.6, r"$\omega_0$")
    return figure


def _panels(*titles: str, **options: Any) -> tuple[Figure, Any]:
    figure, panels = style.subplots(1, len(titles), **options)
    for axes, title in zip(panels, titles, strict=True):
        sketch.blank(axes)
        axes.set_title(title, pad=16)
    return figure, panels


def _shape(axes: Axes, corners: ArrayLike, facecolor: str = DECK) -> None:
    pairs = np.column_stack([np.real(corners), np.imag(corners)])
    axes.add_patch(Polygon(pairs, facecolor=facecolor, edgecolor=style.MEMBER, lw=1))
    axes.autoscale_view()


def _box(axes: Axes, left: float, right: float, low: float, high: float, **look: str) -> None:
    corners = [complex(left, low), complex(right, low), complex(right, high), complex(left, high)]
    _shape(axes, corners, **look)


def _path(axes: Axes, points: ArrayLike, **look: Any) -> None:
    axes.plot(np.real(points), np.imag(points), **look)


def _say(axes: Axes, x: float, y: float, text: str, **look: Any) -> None:
    axes.text(x, y, text, ha="center", va="center", **look)
    axes.update_datalim([(x, y)])
    axes.autoscale_view()


def _axes(axes: Axes, x: float, y: float) -> None:
    for name, dx, dy in (("$x$", 1, 0), ("$y$", 0, 1)):
        sketch.arrow(axes, (x, y), (x + 0.6 * dx, y + 0.6 * dy), color=style.INK)
        _say(axes, x + 0.8 * dx, y + 0.8 * dy, name)


def _arc(axes: Axes, centre: complex, radius: float, start: float, end: float, colour: str) -> None:
    """A curved arrow between two angles in degrees."""
    points = centre + radius * np.exp(1j * np.radians(np.linspace(start, end, 16)))
    _path(axes, points[:-1], color=colour, lw=1.2)
    tail, tip = ((each.real, each.imag) for each in points[[-3, -1]])
    sketch.arrow(axes, tail, tip, color=colour)


def _cut(axes: Axes, x: float, outward: int, shear: str, moment: str, down: bool = False) -> None:
    """The positive shear force and sagging moment on a face that looks left (-1) or right (1)."""
    at, way = x + 0.15 * outward, -1 if down else -outward
    sketch.arrow(axes, (at, -0.45 * way), (at, 0.45 * way), color=_FORCE)
    _say(axes, at + 0.05 * len(shear) * outward, -0.7, shear, color=_FORCE)
    _arc(axes, complex(x + 0.1 * outward), 0.5, 90 - 140 * outward, 90 - 35 * outward, _FORCE)
    _say(axes, x + (0.6 + 0.04 * len(moment)) * outward, 0.62, moment, color=_FORCE)
