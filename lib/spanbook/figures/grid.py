"""Drawings of a girder grid."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.figures import sketch, style
from spanbook.structures.grid import Grid, GridResult
from spanbook.structures.grid.discrete import DiscreteFields


def structure(grid: Grid) -> Figure:
    """The plan, with its dimensions."""
    figure, axes = style.subplots(height=4.0)
    sketch.blank(axes, to_scale=0.2 < grid.span_x / grid.span_y < 8)
    length, width = grid.span_x, grid.span_y
    weight = min(1.8, 40 / max(grid.bays_x, grid.bays_y))
    lines_x, lines_y = (
        np.arange(1, grid.bays_x) * grid.bay_x,
        np.arange(1, grid.bays_y) * grid.bay_y,
    )
    axes.hlines(
        lines_y,
        0,
        length,
        color=style.MEMBER,
        lw=weight,
        label=f"{grid.bays_y - 1} along $x$ (girders)",
    )
    axes.vlines(
        lines_x,
        0,
        width,
        color=style.STIFFENER,
        lw=weight,
        label=f"{grid.bays_x - 1} along $y$ (cross beams)",
    )
    axes.plot(
        [0, length, length, 0, 0],
        [0, 0, width, width, 0],
        color="#c4c4c4",
        lw=5,
        label="simple support",
    )
    below, beside = -0.06 * width, -0.05 * length
    sketch.dimension(
        axes,
        (length, below),
        (0, below),
        f"$x$: {grid.bays_x} × {grid.bay_x:.4g} m = {length:.4g} m",
    )
    sketch.dimension(
        axes,
        (beside, 0),
        (beside, width),
        f"$y$: {grid.bays_y} × {grid.bay_y:.4g} m = {width:.4g} m",
    )
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def diagrams(result: GridResult) -> Figure:
    """Deflection and moment along the most loaded girder each way, by both models."""
    figure, axes = style.subplots(2, 2, height=4.6, sharex="col")
    real = result.discrete
    girder = int(np.abs(real.moment_x).max(axis=0).argmax())
    cross_beam = int(np.abs(real.moment_y).max(axis=1).argmax())
    x, y = np.linspace(0, real.x[-1], 161), np.linspace(0, real.y[-1], 161)
    along_x, along_y = (
        result.series.fields(x, real.y[girder]),
        result.series.fields(real.x[cross_beam], y),
    )
    _compare(axes[0, 0], x, along_x.deflection * 1e3, real.x, real.deflection[:, girder] * 1e3)
    _compare(axes[0, 1], y, along_y.deflection * 1e3, real.y, real.deflection[cross_beam] * 1e3)
    _compare(axes[1, 0], x, along_x.moment_x / 1e3, real.x, real.moment_x[:, girder] / 1e3)
    _compare(axes[1, 1], y, along_y.moment_y / 1e3, real.y, real.moment_y[cross_beam] / 1e3)
    axes[0, 0].set(title=f"Girder at $y$ = {real.y[girder]:.4g} m", ylabel="deflection $w$ (mm)")
    axes[0, 1].set(
        title=f"Cross beam at $x$ = {real.x[cross_beam]:.4g} m", ylabel="deflection $w$ (mm)"
    )
    axes[1, 0].set(xlabel="$x$ (m)", ylabel="moment $M_x$ (kN·m)")
    axes[1, 1].set(xlabel="$y$ (m)", ylabel="moment $M_y$ (kN·m)")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def _compare(
    axes: Axes, along: np.ndarray, smeared: np.ndarray, crossings: np.ndarray, real: np.ndarray
) -> None:
    axes.plot(along, smeared.ravel(), color=style.COMPUTED, label="smeared series")
    axes.plot(
        crossings,
        real,
        "o",
        ms=min(5, 150 / crossings.size),
        color=style.INK,
        label="discrete grid",
    )
    axes.invert_yaxis()


def crossing_forces(grid: Grid, fields: DiscreteFields) -> Figure:
    """The middle girder and the middle cross beam as free bodies."""
    figure, panels = style.subplots(2, 1, height=3.4)
    bodies = [
        ("Girder", fields.x, fields.force_x[:, grid.bays_y // 2], style.MEMBER),
        ("Cross beam", fields.y, fields.force_y[grid.bays_x // 2], style.STIFFENER),
    ]
    size = max(grid.span_x, grid.span_y) / 14
    largest = max(forces.max() for _, _, forces, _ in bodies)
    for axes, (name, along, forces, colour) in zip(panels, bodies, strict=True):
        sketch.blank(axes)
        axes.plot(along[[0, -1]], [0, 0], color=colour, lw=3)
        for at, force in zip(along[1:-1], forces[1:-1], strict=True):
            sketch.arrow(axes, (at, size * (0.2 + force / largest)), (at, 0), f"{force / 1e3:.1f}")
        for end in along[[0, -1]]:
            sketch.arrow(axes, (end, -size), (end, 0), f"{forces.sum() / 2e3:.1f}", style.REACTION)
        sketch.dimension(
            axes, (along[-1], -size / 2), (0, -size / 2), f"{name}, {along[-1]:g} m; forces in kN"
        )
        axes.set(xlim=(-size, 15 * size), ylim=(-1.5 * size, 1.6 * size))
    return figure


def surface(result: GridResult) -> Figure:
    """The smeared model's deflected surface, with the girders drawn on it."""
    grid = result.grid
    fields = result.series.fields(
        np.linspace(0, grid.span_x, 8 * grid.bays_x + 1),
        np.linspace(0, grid.span_y, 8 * grid.bays_y + 1),
    )
    x, y = np.meshgrid(fields.x, fields.y, indexing="ij")
    w = 100 * fields.deflection
    figure, axes = style.subplots(
        height=4.2, subplot_kw={"projection": "3d", "computed_zorder": False}
    )
    skin = axes.plot_surface(x, y, w, cmap=style.FIELD, alpha=0.6, rstride=1, cstride=1, lw=0)
    axes.plot_wireframe(x, y, w, rstride=0, cstride=8, color=style.MEMBER, lw=1)
    axes.plot_wireframe(x, y, w, rstride=8, cstride=0, color=style.STIFFENER, lw=1)
    axes.set(
        xlabel="$x$ (m)",
        ylabel="$y$ (m)",
        zlim=(w.max(), 0),
        zticks=[0, round(w.max() / 2), round(w.max())],
    )
    axes.xaxis.labelpad = axes.yaxis.labelpad = 10
    axes.set_box_aspect((grid.span_x, grid.span_y, 0.3 * grid.span_x))
    axes.view_init(32, -62)
    figure.colorbar(skin, label="deflection $w$ (cm)", shrink=0.6, pad=0.06)
    return figure
