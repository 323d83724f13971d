"""The ridge paper's lost figures, and the plots that audit its tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Rectangle

from spanbook.figures import sketch, style
from spanbook.figures.beam import bar
from spanbook.formulas import ridge as formulas
from spanbook.papers import ridge as paper
from spanbook.papers.ridge_models import INERTIAS, Array, Fit, Mask, printed
from spanbook.structures.beam import Beam
from spanbook.structures.loading import gather
from spanbook.structures.ridge import Ridge

_SIZES = [f"{width}×{depth}" for width, depth in paper.SECTIONS]
_MARKS = "osv^Dx"
_TIMBER = "#f6e3b8"


def section_and_beam() -> Figure:
    """Figures 1 and 2: the section, and a fixed beam under a uniform load."""
    figure, (section, beam) = style.subplots(1, 2, height=1.9, width_ratios=(1, 4))
    sketch.blank(section)
    section.add_patch(Rectangle((0, 0), 1, 2, facecolor=_TIMBER, edgecolor=style.INK))
    section.plot([-0.15, 1.3], [1, 1], "-.", color=style.GREY, lw=0.8)
    sketch.dimension(section, (0, 2.2), (1, 2.2), "$b$")
    sketch.dimension(section, (-0.3, 0), (-0.3, 2), "$h$")
    bar(beam, 1, ("fixed", "fixed"))
    sketch.line_load(beam, 0.01, 0.99, 0.01, 0.06, "$q$")
    x = np.linspace(0, 1, 60)
    beam.plot(x, -25 * formulas.fixed_patch(x, 1, 0, 1, 1, 1), "--", color=style.COMPUTED)
    beam.text(0.5, -0.045, "$w(x)$", color=style.COMPUTED, ha="center")
    sketch.dimension(beam, (0, -0.14), (1, -0.14), "$L$")
    return figure


def rafter(ridge: Ridge) -> Figure:
    """Figure 3: the roof in section, and its left rafter as a free body."""
    figure, (roof, free) = style.subplots(1, 2, height=3.3, width_ratios=(4, 5))
    pitch, length = ridge.pitch or 0.0, ridge.rafter_length
    along, normal = (np.array([np.cos(a), np.sin(a)]) for a in (pitch, pitch + np.pi / 2))

    def point(from_tip: float, above: float = 0.0) -> Any:
        return tuple((from_tip - length) * along + above * normal)

    (tip_x, tip_y), (wall_x, wall_y), (x, y) = point(0), point(ridge.eave), point(length / 2)
    for axes in (roof, free):
        sketch.blank(axes)
        axes.plot([tip_x, 0], [tip_y, 0], color=style.MEMBER, lw=3)
    roof.plot([0, -tip_x], [0, tip_y], color=style.GREY, lw=3)
    roof.plot([wall_x, -wall_x], [wall_y - 0.12] * 2, color=style.GREY, lw=2)
    roof.plot([0, 0], [wall_y - 0.12, -0.1], color=style.STIFFENER, lw=4)
    for at in ((0, -0.15), (wall_x, wall_y - 0.15), (-wall_x, wall_y - 0.15)):
        roof.plot(*at, "s", color=style.INK, ms=6)
    roof.text(0.12, wall_y + 0.2, "king post")
    roof.text(0.35, 0, "ridge beam")
    roof.text(wall_x, wall_y - 0.7, "wall", ha="center")
    sketch.dimension(roof, point(0, 1.0), point(length, 1.0), "length $l$")
    sketch.dimension(roof, point(0, 0.25), point(ridge.eave, 0.25), "$e$")

    sketch.arrow(free, (x, y), (x, y - 0.6))
    free.text(x + 0.08, y - 0.5, "$G$", color=style.LOAD)
    sketch.arrow(free, point(length, -0.8), point(length, -0.03), "$R_1$", style.REACTION)
    square = [point(length - 0.2), point(length - 0.2, -0.2), point(length, -0.2)]
    free.plot(*np.transpose(square), color=style.INK, lw=0.8)
    sketch.arrow(
        free, (wall_x - 0.15, wall_y - 0.7), (wall_x, wall_y - 0.05), "$R$", style.REACTION
    )
    free.plot([wall_x, wall_x + 0.7], [wall_y] * 2, color=style.GREY, lw=0.8)
    free.add_patch(Arc((wall_x, wall_y), 0.8, 0.8, theta2=np.degrees(pitch)))
    free.text(wall_x + 0.45, wall_y + 0.1, r"$\theta$")
    sketch.dimension(free, point(ridge.eave, 0.3), point(length, 0.3), "$l - e$")
    low = wall_y - 1.1
    free.plot([x, x], [y - 0.6, low], ":", color=style.GREY, lw=0.8)
    sketch.dimension(free, (x, low), (wall_x, low), r"$(l/2 - e)\cos\theta$")
    free.set(xlim=(tip_x - 0.2, 0.9), ylim=(low - 0.3, 0.5))
    return figure


def patches(beam: Beam) -> Figure:
    """Figure 4: the joint of a post, and the patches of load on the ridge, to scale."""
    figure, (joint, axes) = style.subplots(1, 2, height=2.6, width_ratios=(1, 3))
    sketch.blank(joint)
    for corner, width, height, color in (
        ((-6, 0), 14, 6, _TIMBER),
        ((-4.5, 6), 2, 3, "white"),
        ((-1.5, -7), 3, 7, style.STIFFENER),
    ):
        joint.add_patch(Rectangle(corner, width, height, facecolor=color, edgecolor=style.INK))
    joint.plot([-1, -1, 1, 1], [0, 3, 3, 0], "--", color=style.INK, lw=1)
    for x, y, text in ((-2, 7, "rafter"), (-5.5, 4, "ridge"), (1.4, 1, "tenon"), (2, -4, "post")):
        joint.text(x, y, text, fontsize=9)
    sketch.dimension(joint, (-4.5, 10), (-2.5, 10), "2 in")
    sketch.dimension(joint, (-1.5, -10.5), (1.5, -10.5), "3 in")
    along, q = gather(beam.loads, beam.length).intensity.sample(2)
    for part, color, label in (
        (q.clip(min=0), style.LOAD, "rafters, on top of the ridge's own weight"),
        (q.clip(max=0), style.REACTION, "posts"),
    ):
        axes.fill_between(along, part / 1e3, color=color, lw=0, label=label)
    axes.plot([0, beam.length], [0, 0], color=style.MEMBER, lw=2)
    for end in (0, beam.length):
        sketch.support(axes, (end, 0), q.max() / 2e3, "fixed")
    axes.set(xlabel="$x$ (m)", ylabel="Downward load (kN/m)")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def convergence(orders: Array, errors: Mapping[str, Array]) -> Figure:
    """The error of the series against the last term kept."""
    figure, axes = style.subplots(height=2.8)
    for label, error in errors.items():
        axes.loglog(orders, error, label=label)
    axes.loglog(orders[2:], 0.1 / orders[2:] ** 3, ":", color=style.GREY, label="slope of $1/n^3$")
    axes.set(xlabel="Last term, $n$", ylabel="Relative error")
    axes.legend()
    return figure


def _panels(height: float, rows: int = 1, **options: Any) -> tuple[Figure, Any]:
    figure, panels = style.subplots(rows, 3, height=height, squeeze=False, **options)
    for top, bottom, name in zip(panels[0], panels[-1], paper.BUILDINGS, strict=True):
        top.set_title(name.capitalize())
        bottom.set_xlabel("Spacing (ft)")
    return figure, panels


def _legend(figure: Figure, columns: int) -> Figure:
    handles = figure.axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=columns)
    return figure


def _by_section(axes: Any, name: str, table: Array) -> None:
    for row, label, mark in zip(table, _SIZES, _MARKS, strict=True):
        axes.plot(paper.BUILDINGS[name].spacings, row, mark, ms=4, label=label)


def collapse(
    values: Mapping[str, Array], smooth: Mapping[str, Array], sound: Mapping[str, Mask]
) -> Figure:
    """Deflection times I for every cell, with the slips ringed."""
    figure, (panels,) = _panels(3.3)
    for axes, (name, building) in zip(panels, paper.BUILDINGS.items(), strict=True):
        scaled = 1e8 * values[name] * INERTIAS
        curve = 1e8 * (smooth[name] * INERTIAS)[1]
        signs = np.where(np.array(building.spacings) < _crossing(building.spacings, curve), -1, 1)
        feet = np.linspace(building.spacings[0], building.spacings[-1], 400)
        parabola = np.polyfit(building.spacings, signs * curve, 2)
        axes.plot(feet, np.abs(np.polyval(parabola, feet)), color=style.GREY, lw=1)
        _by_section(axes, name, scaled)
        at = np.broadcast_to(building.spacings, scaled.shape)[~sound[name]]
        axes.plot(at, scaled[~sound[name]], "o", mfc="none", mec=style.INK, ms=10)
        axes.set_ylim(bottom=0)
    panels[0].set_ylabel("Deflection × $I$ (m·cm⁴)")
    return _legend(figure, 6)


def _crossing(feet: Any, sizes: Array) -> float:
    """Between the least size and the smaller of its neighbours."""
    i = int(sizes[1:-1].argmin()) + 1
    return feet[i] + (0.1 if sizes[i + 1] < sizes[i - 1] else -0.1)


def residuals(
    values: Mapping[str, Array], sound: Mapping[str, Mask], fits: Mapping[str, Mapping[str, Fit]]
) -> Figure:
    """Fitted minus printed, measured as `Fit.error` is, with a row of panels for each model."""
    figure, rows = _panels(4.4, len(fits), sharey="row", sharex="col")
    for panels, (label, found) in zip(rows, fits.items(), strict=True):
        for axes, (name, fit) in zip(panels, found.items(), strict=True):
            misses = np.where(sound[name], fit.deflections - values[name], np.nan)
            rounding = printed(name)[1]
            largest = np.where(sound[name], values[name], 0).max(axis=1, keepdims=True).clip(1e-12)
            _by_section(axes, name, 100 * (misses - misses.clip(-rounding, rounding)) / largest)
        panels[0].set_ylabel(f"{label}:\nmiss (% of largest)")
    return _legend(figure, 6)


def readings(curves: Mapping[str, Mapping[str, Array]], tabled: Mapping[str, Array]) -> Figure:
    """Deflection against spacing by several models, beside the paper's smoothed table."""
    figure, (panels,) = _panels(3.5)
    for axes, (name, building) in zip(panels, paper.BUILDINGS.items(), strict=True):
        for label, curve in {**curves, "the paper's table, smoothed": tabled}.items():
            look = "--" if curve is tabled else "-"
            (line,) = axes.semilogy(building.spacings, 1e3 * curve[name], look, label=label)
            least = building.spacings[curve[name].argmin()], 1e3 * curve[name].min()
            axes.plot(*least, "o", mfc="white", color=line.get_color())
        axes.yaxis.set_major_formatter("{x:g}")
        axes.tick_params(which="minor", labelleft=False)
    panels[0].set_ylabel("Deflection (mm)")
    return _legend(figure, 2)
