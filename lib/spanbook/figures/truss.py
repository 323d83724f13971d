"""A sketch of a truss, and diagrams of its member forces and deflection."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import CenteredNorm, LinearSegmentedColormap
from matplotlib.figure import Figure

from spanbook.cases.dimensions import (
    FORCE,
    SMALL_LENGTH,
)
from spanbook.errors import InputError
from spanbook.figures import member, sketch, style, units
from spanbook.structures.envelope import Vehicle
from spanbook.structures.loads import CHORDS, Load, terms_of
from spanbook.structures.truss import Truss, TrussResult
from spanbook.structures.truss.description import Description

_SIGNED = LinearSegmentedColormap.from_list("signed", [style.RED, "#c8c8c8", style.BLUE])
# Beyond these ratios of span to depth, a drawing to scale would be unreadable.
_SLENDERNESS = (2.0, 30.0)


def structure(model: Truss) -> Figure:
    """The truss with its supports, loads and dimensions."""
    span, depth, height = _sizes(model)
    bands = {chord: _band_height(model, chord) for chord in CHORDS}
    figure, axes = style.subplots(height=1.5 + 5.5 * (height + sum(bands.values())) / span)
    outline(axes, model, "" if model.force is None else units.text(abs(float(model.force)), FORCE))
    gap = span / 14
    panels = f"{model.panels} panel{'s' * (model.panels > 1)}"
    sketch.dimension(axes, (span, -1.3 * gap), (0, -1.3 * gap), f"{units.text(span)} in {panels}")
    sketch.dimension(axes, (-gap / 1.5, 0), (-gap / 1.5, height), units.text(depth))
    if (end := float(model.nodes("top")[-1, 1])) not in (0, depth):
        x = span + gap / 1.5
        sketch.dimension(axes, (x, end * height / depth), (x, 0), units.text(end))
    for chord, level in (("top", height + gap / 4), ("bottom", -2 * gap - bands["bottom"])):
        if bands[chord]:
            _load_band(axes, model, chord, level)
    parallel = model.end_depth is None and model.profile is None
    axes.set_title(
        f"{model.web.capitalize()} web"
        + f", diagonals at {np.degrees(model.angle):.0f}°" * parallel
        + ", with own weight" * bool(model.own_weight)
        + ("" if height == depth else " (depth not to scale)")
    )
    return figure


def _on_chord(model: Truss, chord: str) -> tuple[list[Load], list[Vehicle]]:
    loads = [each for each in model.loads if each.chord == chord]
    return loads, [each for each in model.vehicles if each.chord == chord][: member.MOST_VEHICLES]


def _band_height(model: Truss, chord: str) -> float:
    """The room that a chord's loads need above their line, which goes in 40ths of the span."""
    loads, vehicles = _on_chord(model, chord)
    for_loads = 7 if terms_of(loads, model.span).forces else 4 * bool(loads)
    return float(model.span) / 40 * (7 + 4 * len(vehicles) if vehicles else for_loads)


def _load_band(axes: Axes, model: Truss, chord: str, level: float) -> None:
    """A chord's loads and vehicles, on a line of their own."""
    span, (loads, vehicles) = float(model.span), _on_chord(model, chord)
    low, high = -span / 20, _band_height(model, chord)
    band = axes.inset_axes((0, level + low, span, high - low), transform=axes.transData)
    band.set_axis_off()
    band.plot([0, span], [0, 0], color=style.GREY, lw=0.8)
    member.loads(band, loads, span)
    member.vehicles(band, vehicles, span)
    band.set(xlim=(0, span), ylim=(low, high))
    axes.text(-span / 60, level, f"on the {chord}\nchord", ha="right", fontsize=8, color=style.LOAD)
    axes.update_datalim([(0, level + low), (span, level + high)])
    axes.autoscale_view()


def diagrams(result: TrussResult) -> Figure:
    """The bars coloured by force, the forces along the span, and the deflected shape."""
    model, members = result.model, result.model.members
    span, depth, height = _sizes(model)
    forces, drawn = result.response.forces * units.scale(FORCE), 0.45 + 3 * height / span
    figure, (elevation, along, sag, shape) = style.subplots(
        4, height=7.6, sharex=True, height_ratios=[drawn, 1.6, 1.3, 1.3 * drawn]
    )
    coloured = LineCollection(
        _segments(model), array=forces, cmap=_SIGNED, norm=CenteredNorm(0, abs(forces).max() or 1)
    )
    coloured.set_linewidth(2 * _thinning(model))
    elevation.add_collection(coloured)
    units.length_axis(elevation.yaxis, "$y$")
    elevation.set(ylim=(-0.1 * depth, 1.1 * depth), yticks=[0, depth])
    elevation.grid(False)
    figure.colorbar(
        coloured,
        location="top",
        aspect=50,
        shrink=0.7,
        label=f"Axial force ({units.name(FORCE)}), tension positive",
    )

    looks = {"top": style.GREEN, "bottom": style.ORANGE, "diagonal": style.PURPLE}
    for group, colour in looks.items():
        own = members.groups == group
        name = "diagonals" if group == "diagonal" else f"{group} chord"
        ends = members.starts[own, 0], members.ends[own, 0]
        along.hlines(forces[own], *ends, color=colour, lw=2, label=name)
    if (own := members.groups == "vertical").any():
        along.plot(members.starts[own, 0], forces[own], ".", color=style.INK, label="verticals")
    if result.envelope:
        low, high = (
            [w.value * units.scale(FORCE) for w in side]
            for side in result.envelope.extremes("forces")
        )
        # A little along each bar, so that two which cross do not hide each other.
        share = np.where(members.ends[:, 1] < members.starts[:, 1], 0.35, 0.65)
        share[np.isin(members.groups, CHORDS)] = 0.5
        x = members.starts[:, 0] + share * (members.ends - members.starts)[:, 0]
        colours = [looks.get(group, style.INK) for group in members.groups]
        along.vlines(x, low, high, colors=colours, lw=4, alpha=0.35, label="envelope")
    along.set_ylabel(f"Axial force $N$ ({units.name(FORCE)})")
    along.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1))

    bottom, top = (model.nodes(chord)[:, 0] for chord in CHORDS)
    sag.plot(
        bottom, units.scale(SMALL_LENGTH) * result.response.deflections, ".-", label="bottom chord"
    )
    sag.plot(
        top, units.scale(SMALL_LENGTH) * result.response.top_deflections, ":", label="top chord"
    )
    beam = result.psi_at, units.scale(SMALL_LENGTH) * result.deflection_chords_only
    sag.plot(*beam, "x", color=style.GREY, mew=2, label="beam theory, chords only")
    sag.set_ylabel(f"Deflection $w$ ({units.name(SMALL_LENGTH)})")
    sag.invert_yaxis()
    sag.legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    _deflected(shape, result)
    return figure


def _deflected(axes: Axes, result: TrussResult) -> None:
    """Every bar, with its ends' vertical movement magnified."""
    model, depth = result.model, float(result.model.depth)
    still, scale = _segments(model), float(f"{0.6 * depth / (result.max_deflection or depth):.1g}")
    x, y = np.moveaxis(still, -1, 0)
    sags = np.where(y > 0, result.deflection_at(x, "top"), result.deflection_at(x))
    for segments, colour in ((still, "#d0d0d0"), (np.stack([x, y - scale * sags], -1), style.BLUE)):
        bars = LineCollection(list(segments), colors=colour, linewidths=_thinning(model))
        axes.add_collection(bars)
    axes.autoscale_view()
    axes.grid(False)
    units.length_axis(axes.xaxis, "$x$")
    units.length_axis(axes.yaxis, "$y$")
    axes.set_yticks([0, depth])
    axes.set_title(f"Deflected shape, vertical movement × {scale:g}", fontsize=9)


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
        pin = model.nodes("top")[0, 1] * height / depth
        sketch.support(axes, (0, pin / 2), pin / 2 + span / 60, "fixed")
        sketch.hinge(axes, (0, 0))
        sketch.hinge(axes, (0, pin))
    if model.force is None:
        return
    x = float(model._force_at)
    tail, tip = (0, -span / 16) if model.force >= 0 else (-span / 16, 0)
    sketch.arrow(axes, (x, tail), (x, tip))
    axes.annotate(f"  {force_label}", (x, -span / 22), color=style.LOAD, va="center")


def _sizes(model: Description) -> tuple[float, float, float]:
    """The span, the depth, and the depth to draw."""
    if model.shape:
        raise InputError(f"a figure shows one truss, not an array of shape {model.shape}")
    span, depth = float(model.span), float(model.depth)
    least, most = _SLENDERNESS
    return span, depth, min(max(depth, span / most), span / least)


def _segments(model: Description) -> Any:
    return np.stack([model.members.starts, model.members.ends], axis=1)


def _thinning(model: Description) -> float:
    return min(1, max(40 / model.panels, 0.2))
