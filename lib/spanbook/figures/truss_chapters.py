"""Sketches and charts for the truss chapters."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from spanbook.figures import envelope, sketch, style, truss
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.truss import Truss

WEB_COLOURS = {"warren": style.BLUE, "pratt": style.ORANGE, "cross": style.GREEN}
Array = NDArray[np.float64]
Series = tuple[ArrayLike, ArrayLike]


def two_beams(x: ArrayLike, cantilever: ArrayLike, simple: ArrayLike) -> Figure:
    """The two beams of unit span, with their deflected shapes scaled to a unit peak."""
    figure, (left, right) = style.subplots(1, 2, height=1.9, sharex=True, sharey=True)
    for axes, shape, at in ((left, cantilever, 1.0), (right, simple, 0.5)):
        sketch.blank(axes)
        axes.plot([0, 1], [0, 0], color=style.MEMBER, lw=2.5)
        axes.plot(x, -0.12 * np.asarray(shape), "--", color=style.COMPUTED)
        sketch.arrow(axes, (at, 0.18), (at, 0.01), "$F$")
        sketch.dimension(axes, (at, -0.12), (at, 0), "$w_0$")
        sketch.dimension(axes, (1, -0.22), (0, -0.22), "$L$")
    sketch.support(left, (0, 0), 0.08, "fixed")
    sketch.support(right, (0, 0), 0.04)
    sketch.support(right, (1, 0), 0.04, "roller")
    left.set_title("Boom", pad=16)
    right.set_title("Bridge", pad=16)
    return figure


def sections(centroids: Mapping[str, float]) -> Figure:
    """The three sections of unit depth, each with the height of its centroid."""
    corners: dict[str, list[sketch.Point]] = {
        "plane": [(0, 0), (0, 1)],
        "triangular": [(0, 0), (-0.4, 1), (0.4, 1)],
        "box": [(-0.4, 0), (-0.4, 1), (0.4, 1), (0.4, 0)],
    }
    figure, row = style.subplots(1, 3, height=2.1, sharex=True, sharey=True)
    for axes, (name, points) in zip(row, corners.items(), strict=True):
        sketch.blank(axes)
        axes.plot(*np.transpose([*points, points[0]]), color=style.STIFFENER)
        axes.plot(*np.transpose(points), "o", color=style.MEMBER, ms=9)
        axes.plot([-0.55, 0.55], [centroids[name]] * 2, "-.", color=style.COMPUTED, lw=1)
        for level, label in ((1, "$A_t$"), (0, "$A_b$")):
            axes.text(max(x for x, y in points if y == level) + 0.1, level, label, va="center")
        sketch.dimension(axes, (-0.7, 0), (-0.7, 1), "$h$")
        axes.set(title=name.capitalize(), xlim=(-0.9, 0.9), ylim=(-0.1, 1.1))
    return figure


def cut_panel() -> Figure:
    """The part of a truss to the left of a cut through a cross-braced panel."""
    figure, axes = style.subplots(height=2.3)
    sketch.blank(axes)
    axes.plot([0.5, -1.6, -1.6, 0.5], [0, 0, 1, 1], color=style.MEMBER, lw=2)
    axes.plot([0.5, 0, -1.6, np.nan, 0.5, 0, -1.6], [0.31, 0, 1, 0, 0.69, 1, 0], color=style.ORANGE)
    for x in (-1.6, 0):
        axes.plot([x, x], [0, 1], color=style.STIFFENER)
    axes.plot([0, 1.6, 1.6, 0, 1.6, 0, 1.6], [0, 0, 1, 0, 0, 1, 1], ":", color=style.GREY, lw=0.8)
    for name, y, rise in (("t", 1, 0), ("b", 0, 0), ("f", 0.69, -0.625), ("r", 0.31, 0.625)):
        tip = (1.15, y + 0.65 * rise)
        sketch.arrow(axes, (0.5, y), tip, color=style.COMPUTED)
        above = 0.07 if name in "tb" else -0.03
        axes.text(tip[0] + 0.08, tip[1] + above, f"$N_{name}$", color=style.COMPUTED)
    sketch.arrow(axes, (-1.6, -0.4), (-1.6, 0), "$Q$", style.REACTION)
    sketch.dimension(axes, (1.6, -0.2), (0, -0.2), "$a$")
    sketch.dimension(axes, (1.85, 1), (1.85, 0), "$h$")
    axes.text(0.3, 0.05, r"$\alpha$")
    return figure


def tapered_panel() -> Figure:
    """A panel whose top chord slopes, with the couple that carries the moment at each side."""
    figure, axes = style.subplots(height=2.4)
    sketch.blank(axes)
    width, left, right = 2.0, 1.0, 1.5
    bars = {
        "t": (left, right, 0.5, style.MEMBER),
        "b": (0, 0, 0.5, style.MEMBER),
        "f": (left, 0, 0.75, style.ORANGE),
        "r": (0, right, 0.7, style.ORANGE),
    }
    for name, (start, end, share, colour) in bars.items():
        axes.plot([0, width], [start, end], color=colour, lw=2)
        side = -0.2 if name in "br" else 0.08
        axes.text(share * width, start + share * (end - start) + side, f"$H_{name}$")
    for name, x, depth, out in (("L", 0.0, left, -1), ("R", width, right, 1)):
        axes.plot([x, x], [0, depth], ":", color=style.GREY)
        near, far = x + 0.05 * out, x + 0.6 * out
        sketch.arrow(axes, (far, depth), (near, depth), color=style.COMPUTED)
        sketch.arrow(axes, (near, 0), (far, 0), color=style.COMPUTED)
        for y in (0, depth):
            axes.text(x + 0.35 * out, y + 0.08, f"$C_{name}$", ha="center", color=style.COMPUTED)
        tail, tip = ((x + 0.85 * out, 0.0), (x + 0.85 * out, depth))[::-out]
        sketch.dimension(axes, tail, tip, f"$h_{name}$")
    sketch.dimension(axes, (width, -0.35), (0, -0.35), "$a$")
    return figure


def influence(model: Truss, bar: int, line: Piecewise) -> Figure:
    """A truss with one bar marked, above the influence line of that bar's force."""
    figure, (elevation, below) = style.subplots(2, height=3.8, sharex=True)
    truss.outline(elevation, model)
    elevation.set_aspect("auto")
    ends = model.members.starts[bar], model.members.ends[bar]
    elevation.plot(*np.transpose(ends), color=style.COMPUTED, lw=3.5)
    envelope.influence(below, line, "Tension (kN per kN)")
    return figure


def outlines(models: Mapping[str, Truss]) -> Figure:
    """Several trusses, one above another, under their titles."""
    figure, column = style.subplots(len(models), height=1.2 * len(models))
    for axes, (title, model) in zip(column, models.items(), strict=True):
        truss.outline(axes, model, "$F$")
        axes.set_title(title, loc="left")
    return figure


def boom_table(stiffness: ArrayLike, beam: ArrayLike, elements: ArrayLike) -> Figure:
    """Table 1's deflections against stiffness, and their ratio."""
    figure, (left, right) = style.subplots(1, 2, height=2.8)
    curve = np.linspace(0.65, 5.6, 100)
    left.plot(curve, 1 / curve, label="1 kN over $c_s$")
    left.plot(stiffness, beam, "o", color=style.PRINTED, mfc="none", label="$f_r$, printed")
    left.plot(stiffness, elements, "+", color=style.INK, label=r"$f_\mathrm{MKE}$, printed")
    left.set(xlabel="Printed stiffness $c_s$ (kN/cm)", ylabel="Deflection (cm)")
    left.legend()
    ratio = np.divide(beam, elements)
    right.plot(stiffness, ratio, "o", label=r"$f_r/f_\mathrm{MKE}$, as in the table")
    right.plot(stiffness, 1 / ratio, "s", label="its reciprocal, as in the text")
    right.axhline(1, color=style.GREY, lw=1)
    right.set(xlabel="Printed stiffness $c_s$ (kN/cm)", ylabel="Factor", ylim=(0.86, 1.2))
    right.legend(loc="upper left")
    return figure


def girder_tables(spans: Sequence[int], types: Mapping[str, Mapping[str, ArrayLike]]) -> Figure:
    """The deflections of each type of girder against its span."""
    figure, row = style.subplots(1, len(types), height=3.2, sharey=True)
    looks = {
        "f_r": ("--", style.GREY, "beam theory, printed"),
        "f_kr": ("-", style.PRINTED, "corrected, printed"),
        "f_MKE": ("+", style.INK, "finite elements, printed"),
    }
    for axes, (title, rows) in zip(row, types.items(), strict=True):
        for name, (line, colour, label) in looks.items():
            axes.plot(spans, rows[name], line, color=colour, label=label)
        axes.set(title=title, xlabel="Span $L$ (m)", xticks=spans)
    row[0].set_ylabel("Deflection (mm)")
    return _with_legend(figure, row[0])


def survey(bands: Mapping[str, tuple[ArrayLike, ...]], printed: Sequence[float]) -> Figure:
    """Bands of psi against slenderness (each as x, least, most), under the paper's factors."""
    figure, axes = style.subplots(height=3.4)
    for (label, band), colour in zip(bands.items(), (style.SKY, style.BLUE), strict=True):
        axes.fill_between(*band, color=colour, alpha=0.6, lw=0, label=label)
    for place, factor in enumerate(printed):
        axes.axhline(factor, color=style.PRINTED, label="" if place else "the paper's factors")
    axes.axhline(1, color=style.INK, lw=0.8)
    axes.set(xlabel="Span over depth, $L/h$", ylabel=r"$\psi$")
    axes.margins(x=0)
    return _with_legend(figure, axes)


def angle_fits(
    exact: Mapping[str, Mapping[str, Series]], fitted: Mapping[str, Mapping[str, Series]]
) -> Figure:
    """Deflection in mm against the angle in degrees: one chart a title, and one colour a web."""
    figure, grid = style.subplots(2, 2, height=5.2, sharex=True)
    for axes, title in zip(grid.flat, exact, strict=True):
        for web, points in exact[title].items():
            look = {"color": WEB_COLOURS[web]}
            axes.plot(*points, "o-", ms=3, label=f"{web.capitalize()}, exact", **look)
            axes.plot(*fitted[title][web], "--", lw=1, label="[6], fitted", **look)
        axes.set_title(title)
    figure.supylabel("Deflection (mm)", fontsize=10)
    for axes in grid[1]:
        axes.set_xlabel(r"Angle $\alpha$ (°)")
    return _with_legend(figure, grid[0, 0], columns=3)


def design_chart(angles: Array, arms: Array, psi: Mapping[str, Array]) -> Figure:
    """Contours of psi[angle, arm], one chart a title, in two columns."""
    figure, grid = style.subplots(len(psi) // 2, 2, height=7, sharex=True, sharey=True)
    levels = [0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97]
    middle, margin = len(angles) // 2, len(arms) // 30
    for axes, (title, values) in zip(grid.flat, psi.items(), strict=True):
        # Each contour is labelled where it crosses the middle, so only those that do are drawn.
        row = values[middle]
        shown = [level for level in levels if row[margin] < level < row[-margin]]
        lines = axes.contour(arms, angles, values, shown, colors=style.BLUE, linewidths=1)
        axes.set(title=title, xscale="log")
        places = [(np.interp(level, row, arms), angles[middle]) for level in shown]
        axes.clabel(lines, manual=places, fmt="%g", fontsize=8, colors=style.INK)
    ticks = [4, 5, 6, 7, 8, 10, 12, 14, 16]
    grid[0, 0].set_xticks(ticks, map(str, ticks))
    grid[0, 0].minorticks_off()
    for axes in grid[-1]:
        axes.set_xlabel(r"Arm over depth, $L_a/h$")
    for axes in grid[:, 0]:
        axes.set_ylabel(r"Angle $\alpha$ (°)")
    return figure


def stayed_boom(model: Truss, stay_at: float, mast: float) -> Figure:
    """A boom hinged to a pillar, and held by a stay to its bottom chord."""
    figure, axes = style.subplots(height=2.8)
    span, members = float(model.span), model.members
    sketch.blank(axes)
    for group, start, end in zip(members.groups, members.starts, members.ends, strict=True):
        colour = style.STIFFENER if group == "diagonal" else style.MEMBER
        axes.plot(*np.transpose([start, end]), color=colour, lw=1.3)
    sketch.support(axes, (0, mast / 2), mast / 2 + 0.3, "fixed")
    axes.plot([0, stay_at], [mast, 0], color=style.COMPUTED)
    for point in ((0, 0), (0, mast), (stay_at, 0)):
        sketch.hinge(axes, point)
    sketch.arrow(axes, (span, 1.6), (span, 0), "$F$")
    sketch.dimension(axes, (stay_at, -0.5), (0, -0.5), f"$L_k$ = {stay_at:g} m")
    sketch.dimension(axes, (span, -1.3), (0, -1.3), f"$L$ = {span:g} m")
    sketch.dimension(axes, (-0.5, 0), (-0.5, mast), f"$h_k$ = {mast:g} m")
    return figure


def boom_fits(
    by_angle: tuple[ArrayLike, ArrayLike, ArrayLike],
    by_stay: tuple[ArrayLike, ArrayLike, ArrayLike],
) -> Figure:
    """The tip's deflection in mm, exact and fitted, against the angle and the stay's position."""
    figure, row = style.subplots(1, 2, height=3)
    labels = r"Angle $\alpha$ (°)", "Position of the stay, $L_k/L$"
    for axes, (x, exact, fitted), label in zip(row, (by_angle, by_stay), labels, strict=True):
        axes.plot(x, exact, "o-", color=style.COMPUTED, label="exact")
        axes.plot(x, fitted, "--", color=style.PRINTED, label="[7], fitted to the left chart")
        axes.set(xlabel=label, ylabel="Deflection of the tip (mm)")
    row[1].set_ylim(bottom=0)
    return _with_legend(figure, row[0])


def web_flexibility(angles: ArrayLike, charts: Mapping[str, Mapping[str, ArrayLike]]) -> Figure:
    """Each web's shear flexibility against the angle, with its least value marked."""
    figure, row = style.subplots(1, len(charts), height=3.1)
    for axes, (title, curves) in zip(row, charts.items(), strict=True):
        for web, curve in curves.items():
            look = {"color": WEB_COLOURS[web], "ls": "--" if web == "cross" else "-"}
            best = [int(np.argmin(curve))]
            axes.plot(angles, curve, marker="o", markevery=best, label=web.capitalize(), **look)
        axes.set(title=title, xlabel=r"Angle $\alpha$ (°)", ylim=(0, 16))
    row[0].set_ylabel("Shear flexibility, $EA/S$")
    return _with_legend(figure, row[0])


def _with_legend(figure: Figure, axes: Axes, columns: int = 4) -> Figure:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)
    return figure
