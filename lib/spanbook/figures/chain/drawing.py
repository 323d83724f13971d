"""The sketch and the diagrams of any one chain."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.cases.dimensions import (
    FORCE,
    MOMENT,
    SMALL_LENGTH,
)
from spanbook.errors import InputError
from spanbook.figures import envelope, member, sketch, style, units
from spanbook.structures.chain import Chain, ChainResult
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.layout import Array
from spanbook.structures.envelope import Envelope
from spanbook.structures.loads import Load

_MOST_MARKED = 40


def structure(chain: Chain) -> Figure:
    """The elevation with its dimensions, under the loads that the beam carries."""
    _require_single(chain)
    span, heights = float(chain.layout.span), chain.layout.heights
    depth = np.ptp(np.append(heights, 0)) / span
    tall = 0.9 + 5.5 * min(depth, 0.5)
    strips = {"loads on the beam": chain.loads}
    if chain.loads_before:
        strips = {
            "loads before the chain is fitted": chain.loads_before,
            "later loads": chain.loads,
        }
    rows = [1.3] * len(strips) + [tall]
    rows[-2] += 0.6 * min(len(chain.vehicles), member.MOST_VEHICLES)
    figure, (*above, axes) = style.subplots(
        len(rows), 1, height=0.2 + sum(rows), sharex=True, height_ratios=rows
    )
    member.vehicles(above[-1], chain.vehicles, span)
    for strip, (title, given) in zip(above, strips.items(), strict=True):
        _loads(strip, given, span, title)
    if others := _other_actions(chain):
        axes.set_title(f"also acting: {', '.join(others)}", loc="left", fontsize=9)
    frame(axes, chain)
    # Changing the limits, not the box, keeps the elevation in line with the loads above it.
    axes.set_aspect("auto")
    low = min(heights.min(), 0) - 0.08 * span
    panel = f"{chain.panels} × {units.text(span / chain.panels)} = {units.text(span)}"
    sketch.dimension(axes, (span, low), (0, low), panel)
    crown = int(chain.layout.ordinates.argmax())
    left, right = axes.get_xlim()
    ends = sorted(heights[[0, crown]], reverse=True)
    sketch.dimension(axes, (right, ends[0]), (right, ends[1]), units.text(ends[0] - ends[1]))
    starts = chain.layout.positions[[-1, crown]]
    axes.hlines(heights[[0, crown]], starts, right, color=style.GREY, lw=0.5, ls=":", zorder=0)
    axes.set(xlim=(left, right + 0.03 * span), ylim=(low - 0.03 * span, None))
    return figure


def frame(axes: Axes, chain: Chain) -> None:
    """Draw the beam, the chain, the posts and the supports, to scale."""
    x, heights = chain.layout.positions, chain.layout.heights
    span, size = x[-1], x[-1] / 45
    sketch.blank(axes)
    axes.plot([0, span], [0, 0], color=style.MEMBER, lw=3.5, solid_capstyle="butt")
    thin = min(1.2, _MOST_MARKED / chain.panels)
    axes.vlines(x[1:-1], 0, heights[1:-1], color=style.STIFFENER, lw=thin)
    axes.plot(x, heights, color=style.STIFFENER, lw=2)
    if chain.panels <= _MOST_MARKED:
        axes.plot(x, heights, "o", mfc="white", mec=style.INK, ms=3.5, zorder=5)
    sketch.support(axes, (0, 0), size)
    sketch.support(axes, (span, 0), size, "roller")
    for end, outward in ((0, -1), (span, 1)):
        if chain.anchorage == "ground":
            wall = [end + outward * 2 * size, heights[0]]
            # A pin on a bracket, since the anchor holds the chain in both directions.
            bracket = heights[0] + size * np.array([0, 0.8, -0.8])
            axes.fill([end, wall[0], wall[0]], bracket, fc="white", ec=style.INK, lw=1)
            sketch.support(axes, (wall[0], wall[1]), size, "fixed")
        elif heights[0]:
            # The pylon and the backstay, which the model takes as rigid.
            back = end + outward * min(abs(heights[0]), span / 6)
            path = [end, end, back, end], [0, heights[0], 0, 0]
            axes.plot(*path, color=style.GREY, lw=1.2, ls="--")


def _other_actions(chain: Chain) -> list[str]:
    actions = ["own weight"] if chain.own_weight else []
    if chain.prestress:
        actions.append(f"prestress {units.text(chain.prestress, FORCE)}")
    return actions


def _loads(axes: Axes, given: Sequence[Load], span: float, title: str) -> None:
    """The loads get a strip of their own, since over the beam they would cross the chain."""
    sketch.blank(axes, to_scale=False)
    axes.plot([0, span], [0, 0], color=style.GREY, lw=1)
    member.loads(axes, given, span)
    axes.set_title(title, loc="left", fontsize=9)
    axes.update_datalim([(0, -span / 40), (span, 1.2 * axes.dataLim.ymax + span / 40)])
    axes.autoscale_view()


def diagrams(result: ChainResult) -> Figure:
    """Moment, shear and deflection along the beam, and the axial force in every member."""
    _require_single(result.chain)
    figure, axes = style.subplots(4, 1, height=7.0, sharex=True)
    fields = (
        ("moment", MOMENT, "$M$"),
        ("shear", FORCE, "$Q$"),
        ("deflection", SMALL_LENGTH, "$w$"),
    )
    for panel, (name, dimension, label) in zip(axes[:3], fields, strict=True):
        scale = units.scale(dimension)
        field = getattr(result, name) * scale
        member.diagram(panel, field, f"{label} ({units.name(dimension)})")
        if points := result.model.points:
            panel.plot(points, field(points), "s", mfc="white", mec=style.INK, ms=4)
        if result.envelope:
            envelope.band(panel, result.envelope, name, scale)
    axes[0].invert_yaxis()
    axes[2].invert_yaxis()
    x, forces = result.chain.layout.positions, axes[3]
    forces.plot(
        x[[0, -1]], [result.axial_force * units.scale(FORCE)] * 2, color=style.MEMBER, label="beam"
    )
    rods = result.rod_forces * units.scale(FORCE)
    forces.stairs(rods, x, baseline=None, color=style.STIFFENER, lw=1.5, label="rods")
    size = min(5, 200 / len(x))
    forces.plot(
        x[1:-1],
        result.post_forces * units.scale(FORCE),
        "o",
        ms=size,
        color=style.GREEN,
        label="posts",
    )
    if result.envelope:
        _force_ranges(forces, result.envelope, result.model.layout.positions)
    units.length_axis(forces.xaxis, "$x$")
    forces.set_ylabel(f"$N$ ({units.name(FORCE)}), tension +")
    forces.margins(y=0.15)
    forces.legend(ncols=4, loc="lower right", bbox_to_anchor=(1, 0.95))
    figure.align_ylabels()
    return figure


def _force_ranges(axes: Axes, worst: Envelope, x: Array) -> None:
    rods, posts = (
        [[each.value * units.scale(FORCE) for each in side] for side in worst.extremes(name)]
        for name in ("rod_forces", "post_forces")
    )
    axes.stairs(
        rods[1], x, baseline=rods[0], fill=True, alpha=0.25, color=style.ORANGE, label="envelope"
    )
    axes.vlines(x[1:-1], posts[0], posts[1], color=style.ORANGE, lw=2, zorder=0.6)
    axes.use_sticky_edges = False


def _require_single(chain: Description) -> None:
    if chain.shape:
        raise InputError("a drawing needs a single design, not an array of them")
