"""The figures of the two chapters on plates."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from numpy.typing import NDArray

from spanbook.figures import sketch, style
from spanbook.figures.plate import DECK, plan
from spanbook.structures.plate import Match, Plate, PlateResult

Curve = tuple[NDArray, NDArray]
_MARKS = "os^Dv"
_RATIO = r"Ratio of radii $r_\mathrm{in} / r_\mathrm{out}$"


def cells(plates: Mapping[str, Plate]) -> Figure:
    """Six cells to one scale, each under its title."""
    figure, panels = style.subplots(2, 3, height=3.9, height_ratios=[3.2, 2.2])
    for place, (axes, (title, plate)) in enumerate(zip(panels.flat, plates.items(), strict=True)):
        sketch.blank(axes)
        plan(axes, plate, size=8)
        _frame(axes, plate, 4.0, 3.2 if place < 3 else 2.2)
        axes.set_title(title)
    return figure


def conformal_map(mapping: Callable[[NDArray], NDArray], corners: NDArray) -> Figure:
    """A polar net on the unit disc, and its image inside a polygon."""
    figure, (disc, image) = style.subplots(1, 2, height=3.3)
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 241))
    circles = np.outer(turn, np.arange(1, 7) / 7)
    spokes = np.outer(np.sin(np.linspace(0, np.pi / 2, 40)), turn[:-1:10])
    for axes, send, rim in (
        (disc, np.asarray, turn),
        (image, mapping, np.append(corners, corners[0])),
    ):
        for net, colour in ((circles, style.BLUE), (spokes, style.ORANGE)):
            lines = send(net)
            axes.plot(lines.real, lines.imag, color=colour, lw=0.8)
        axes.plot(rim.real, rim.imag, color=style.MEMBER, lw=1.5)
        axes.plot(corners.real, corners.imag, "o", color=style.MEMBER)
        axes.set_aspect("equal")
        axes.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), xticks=[-1, 0, 1], yticks=[-1, 0, 1])
        axes.grid(False)
    disc.set(xlabel=r"Re $\zeta$", ylabel=r"Im $\zeta$")
    image.set(xlabel=r"$x / \rho$", ylabel=r"$y / \rho$")
    return figure


def corner_stress(distances: NDArray, stresses: Mapping[str, NDArray], thickness: float) -> Figure:
    """Stress against the distance from a corner, both on logarithmic scales."""
    figure, axes = style.subplots(height=3.0)
    axes.axvspan(1e3 * distances.min(), 1e3 * thickness, color="#eeeeee", lw=0)
    for (label, stress), dashes in zip(stresses.items(), ("-", "--", "-.", ":"), strict=False):
        axes.loglog(1e3 * distances, stress / 1e6, dashes, label=label)
    axes.set(xlabel="Distance from the corner, along its bisector (mm)", ylabel="Stress (MPa)")
    axes.margins(x=0)
    axes.legend()
    return figure


def against_ratio(
    families: Mapping[str, Mapping[str, Curve]],
    cloud: Mapping[str, Curve],
    bounds: Mapping[str, Mapping[str, float]],
) -> Figure:
    """For each kind of edge, wD/(qA²) against the ratio of radii, under bounds of given slopes."""
    figure, panels = style.subplots(1, 2, height=4.0)
    for axes, edges in zip(panels, families, strict=True):
        ratio, sag = cloud[edges]
        axes.plot(ratio, 1e3 * sag, ".", color="#b0b0b0", ms=4, label="random polygons")
        for (name, (ratio, sag)), mark in zip(families[edges].items(), _MARKS, strict=False):
            axes.plot(ratio, 1e3 * sag, marker=mark, ms=3.5, lw=1, label=name)
        for (label, slope), dashes in zip(bounds[edges].items(), ("-", ":"), strict=False):
            axes.plot([0, 1], [0, 1e3 * slope], dashes, color=style.INK, lw=1.2, label=label)
        axes.set(xlabel=_RATIO, xlim=(0, 1.03), title=edges.title())
        axes.set_ylim(bottom=0)
    panels[0].set_ylabel(r"$1000\, w_\mathrm{max} D / (q A^2)$")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def predictors(ratio: NDArray, overshoots: Mapping[str, Mapping[str, NDArray]]) -> Figure:
    """For each kind of edge, each predictor's sag over the true one."""
    figure, panels = style.subplots(1, 2, height=3.4, sharey=True)
    looks = ((style.PRINTED, "x"), (style.ORANGE, "+"), (style.COMPUTED, "."))
    for axes, (edges, series) in zip(panels, overshoots.items(), strict=True):
        axes.axhline(1, color=style.INK, lw=0.8)
        for (label, overshoot), (colour, mark) in zip(series.items(), looks, strict=True):
            axes.semilogy(ratio, overshoot, mark, color=colour, ms=4, label=label)
        axes.set(xlabel=_RATIO, title=edges.title())
    ticks = [0.7, 1, 1.5, 2, 3, 5, 8]
    panels[0].set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    panels[0].minorticks_off()
    panels[0].set_ylabel("Predicted sag / true sag")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def flow_chart(steps: Sequence[str], question: str, yes: str, no: str) -> Figure:
    """Steps in a column, which end in a question with two outcomes."""
    figure, axes = style.subplots(height=3.6)
    sketch.blank(axes, to_scale=False)
    last = len(steps)
    boxes = [(text, 0.0, -row) for row, text in enumerate([*steps, question])]
    for text, x, y in [*boxes, (yes, -1.0, -last - 1.5), (no, 1.0, -last - 1.5)]:
        box = {"boxstyle": "round,pad=0.45", "fc": "#fdf0d5" if text == question else DECK}
        axes.text(x, y, text, ha="center", va="center", bbox=box, fontsize=9.5)
    for row in range(last):
        sketch.arrow(axes, (0, -row - 0.28), (0, -row - 0.72), color=style.INK)
    for x, answer in ((-1, "yes"), (1, "no")):
        sketch.arrow(axes, (0.5 * x, -last - 0.28), (x, -last - 1.08), color=style.INK)
        axes.text(0.93 * x, -last - 0.62, answer, ha="center", va="center")
    axes.set(xlim=(-2, 2), ylim=(-last - 2.1, 0.4))
    return figure


def matches(found: Mapping[str, Match], sags: Mapping[str, PlateResult]) -> Figure:
    """The cell that was found in each family, all to one scale."""
    figure, panels = style.subplots(2, 4, height=3.9)
    extents = [np.ptp(match.plate.vertices, axis=0) for match in found.values() if match.plate]
    for axes, (family, match) in zip(panels.flat, found.items(), strict=True):
        sketch.blank(axes)
        axes.set_title(family, fontsize=9)
        if match.plate is None:
            axes.text(0.5, 0.5, "none", ha="center", transform=axes.transAxes)
            continue
        axes.add_patch(Polygon(match.plate.vertices, facecolor=DECK, edgecolor=style.MEMBER))
        _frame(axes, match.plate, *(1.05 * np.max(extents, axis=0)))
        ratio, sag = match.plate.radii.ratio, 1e3 * sags[family].max_deflection
        axes.set_title(f"{family}\nratio {ratio:.3f}, {sag:.2f} mm", fontsize=9)
    return figure


def _frame(axes: Axes, plate: Plate, width: float, height: float) -> None:
    x, y = (np.min(plate.vertices, axis=0) + np.max(plate.vertices, axis=0)) / 2
    axes.set(xlim=(x - width / 2, x + width / 2), ylim=(y - height / 2, y + height / 2))
