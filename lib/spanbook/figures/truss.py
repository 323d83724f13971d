"""A sketch of a truss, and diagrams of its member forces and deflection."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import CenteredNorm, LinearSegmentedColormap
from matplotlib.figure import Figure

from spanbook.errors import InputError
from spanbook.figures import sketch, style
from spanbook.structures.truss import Truss, TrussResult

_SIGNED = LinearSegmentedColormap.from_list("signed", [style.RED, "#c8c8c8", style.BLUE])
# Beyond these ratios of span to depth, a drawing to scale would be unreadable.
_SLENDERNESS = (2.0, 30.0)


def structure(model: Truss) -> Figure:
    """The truss with its supports, force and dimensions."""
    span, depth, height = _sizes(model)
    figure, axes = style.subplots(height=1.5 + 5.5 * height / span)
    outline(axes, model, f"{abs(float(model.force)) / 1e3:.4g} kN")
    gap = span / 14
    panels = f"{model.panels} panel{'s' * (model.panels > 1)}"
    sketch.dimension(axes, (span, -1.3 * gap), (0, -1.3 * gap), f"{span:.4g} m in {panels}")
    sketch.dimension(axes, (-gap / 1.5, 0), (-gap / 1.5, height), f"{depth:.4g} m")
    axes.set_title(
        f"{model.web.capitalize()} web, diagonals at {np.degrees(model.angle):.0f}°"
        + ("" if height == depth else " (depth not to scale)")
    )
    return figure


def diagrams(result: TrussResult) -> Figure:
    """The bars coloured by force, the forces along the span, and the deflected bottom chord."""
    model, members = result.model, result.model.members
    span, depth, height = _sizes(model)
    forces = result.response.forces / 1e3
    figure, (elevation, along, sag) = style.subplots(
        3, height=6.2, sharex=True, height_ratios=[0.45 + 3 * height / span, 1.6, 1.3]
    )
    coloured = LineCollection(
        _segments(model), array=forces, cmap=_SIGNED, norm=CenteredNorm(0, abs(forces).max() or 1)
    )
    coloured.set_linewidth(2 * _thinning(model))
    elevation.add_collection(coloured)
    elevation.set(ylim=(-0.1 * depth, 1.1 * depth), yticks=[0, depth], ylabel="$y$ (m)")
    elevation.grid(False)
    figure.colorbar(
        coloured, location="top", aspect=50, shrink=0.7, label="Axial force (kN), tension positive"
    )

    looks = {"top": style.GREEN, "bottom": style.ORANGE, "diagonal": style.PURPLE}
    for group, colour in looks.items():
        own = members.groups == group
        name = "diagonals" if group == "diagonal" else f"{group} chord"
        ends = members.starts[own, 0], members.ends[own, 0]
        along.hlines(forces[own], *ends, color=colour, lw=2, label=name)
    if (own := members.groups == "vertical").any():
        along.plot(members.starts[own, 0], forces[own], ".", color=style.INK, label="verticals")
    along.set_ylabel("Axial force $N$ (kN)")
    along.legend(ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1))

    nodes = np.linspace(0, span, model.panels + 1)
    sag.plot(nodes, 1e3 * result.response.deflections, ".-", label="bottom chord")
    beam = _loaded_at(model), 1e3 * result.deflection_chords_only
    sag.plot(*beam, "x", color=style.GREY, mew=2, label="beam theory, chords only")
    sag.set(xlabel="$x$ (m)", ylabel="Deflection $w$ (mm)")
    sag.invert_yaxis()
    sag.legend()
    return figure


def outline(axes: Axes, model: Truss, force_label: str = "") -> None:
    """Draw the bars, supports and force on blank axes."""
    span, depth, height = _sizes(model)
    in_web = np.isin(model.members.groups, ["diagonal", "vertical"])
    sketch.blank(axes)
    bars = LineCollection(
        _segments(model) * [1, height / depth],
        colors=np.where(in_web, style.STIFFENER, style.MEMBER).tolist(),
        linewidths=np.where(in_web, 1.2 * _thinning(model), 1.8),
    )
    axes.add_collection(bars)
    if model.support == "simple":
        sketch.support(axes, (0, 0), span / 50)
        sketch.support(axes, (span, 0), span / 50, "roller")
    else:
        sketch.support(axes, (0, height / 2), height / 2 + span / 60, "fixed")
        sketch.hinge(axes, (0, 0))
        sketch.hinge(axes, (0, height))
    x = _loaded_at(model)
    tail, tip = (0, -span / 16) if model.force >= 0 else (-span / 16, 0)
    sketch.arrow(axes, (x, tail), (x, tip))
    axes.annotate(f"  {force_label}", (x, -span / 22), color=style.LOAD, va="center")


def _sizes(model: Truss) -> tuple[float, float, float]:
    """The span, the depth, and the depth to draw."""
    if model.shape:
        raise InputError(f"a figure shows one truss, not an array of shape {model.shape}")
    span, depth = float(model.span), float(model.depth)
    least, most = _SLENDERNESS
    return span, depth, min(max(depth, span / most), span / least)


def _segments(model: Truss) -> Any:
    return np.stack([model.members.starts, model.members.ends], axis=1)


def _loaded_at(model: Truss) -> float:
    return float(model.span) / (2 if model.support == "simple" else 1)


def _thinning(model: Truss) -> float:
    return min(1, max(40 / model.panels, 0.2))
