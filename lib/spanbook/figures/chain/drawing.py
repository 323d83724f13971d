"""The sketch and the diagrams of any one chain."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.errors import InputError
from spanbook.figures import sketch, style
from spanbook.structures import loading, loads
from spanbook.structures.chain import Chain, ChainResult
from spanbook.structures.piecewise import Piecewise

_MOST_MARKED = 40
_MOST_LABELLED = 8


def structure(chain: Chain) -> Figure:
    """The elevation with its dimensions, under the loads that the beam carries."""
    _require_single(chain)
    span, heights = float(chain.layout.span), chain.layout.heights
    depth = np.ptp(np.append(heights, 0)) / span
    tall = 0.9 + 5.5 * min(depth, 0.5)
    figure, (above, axes) = style.subplots(
        2, 1, height=1.5 + tall, sharex=True, height_ratios=[1.3, tall]
    )
    _loads(above, chain)
    frame(axes, chain)
    # Changing the limits, not the box, keeps the elevation in line with the loads above it.
    axes.set_aspect("auto")
    low = min(heights.min(), 0) - 0.08 * span
    panel = f"{chain.panels} × {span / chain.panels:.4g} m = {span:.4g} m"
    sketch.dimension(axes, (span, low), (0, low), panel)
    crown = int(chain.layout.ordinates.argmax())
    left, right = axes.get_xlim()
    ends = sorted(heights[[0, crown]], reverse=True)
    sketch.dimension(axes, (right, ends[0]), (right, ends[1]), f"{ends[0] - ends[1]:.4g} m")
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
            axes.plot([end, wall[0]], [wall[1]] * 2, color=style.STIFFENER, lw=2)
            sketch.support(axes, (wall[0], wall[1]), size, "fixed")
        elif heights[0]:
            # The pylon and the backstay, which the model takes as rigid.
            back = end + outward * min(abs(heights[0]), span / 6)
            path = [end, end, back, end], [0, heights[0], 0, 0]
            axes.plot(*path, color=style.GREY, lw=1.2, ls="--")


def _loads(axes: Axes, chain: Chain) -> None:
    """The loads get a strip of their own, since over the beam they would cross the chain."""
    span = float(chain.layout.span)
    given = loads.checked(chain.loads, span)
    sketch.blank(axes, to_scale=False)
    axes.plot([0, span], [0, 0], color=style.GREY, lw=1)
    spread = [load for load in given if isinstance(load, loads.Distributed)]
    _distributed(axes, loading.gather(spread, span).intensity)
    gathered = loading.gather(given, span)
    places = np.flatnonzero((gathered.forces != 0) | (gathered.couples != 0))
    for i in places[:: len(places) // _MOST_MARKED + 1]:
        at, force, couple = gathered.breaks[i], gathered.forces[i], gathered.couples[i]
        if force:
            sketch.arrow(axes, (at, 1.7 if force > 0 else -1.0), (at, 0), color=style.INK)
        if couple:
            turn = r"$\circlearrowright$" if couple > 0 else r"$\circlearrowleft$"
            axes.plot(at, 0, marker=turn, ms=18, color=style.INK, mew=0)
        if len(places) <= _MOST_LABELLED:
            sizes = ((force, "kN"), (couple, "kN·m"))
            text = ", ".join(f"{abs(size) / 1e3:.4g} {unit}" for size, unit in sizes if size)
            axes.text(
                at, 2.0 if force > 0 else -1.3 if force else -0.7, text, ha="center", va="center"
            )
    axes.set_title("loads on the beam", loc="left", fontsize=9)
    axes.update_datalim([(0, -0.3), (span, 1.5)])
    axes.autoscale_view()


def _distributed(axes: Axes, intensity: Piecewise) -> None:
    span, most = intensity.breaks[-1], abs(intensity.peak().value)
    if not most:
        return
    x, q = intensity.sample()
    axes.fill_between(x, q / most, color=style.LOAD, alpha=0.15, lw=0)
    for at in np.linspace(0, span, 31):
        if abs(height := intensity(at) / most) > 0.2:
            sketch.arrow(axes, (at, height), (at, 0))
    pieces = zip(intensity.breaks[:-1], intensity.breaks[1:], *intensity.sides(), strict=True)
    for left, right, first, last in pieces:
        larger = max(abs(first), abs(last))
        if larger == most or (larger and right - left > span / 7):
            text = " to ".join(dict.fromkeys(f"{each / 1e3:.4g}" for each in (first, last)))
            level = max(first, last, 0) / most + 0.1
            axes.text((left + right) / 2, level, f"{text} kN/m", ha="center", color=style.LOAD)


def diagrams(result: ChainResult) -> Figure:
    """Moment, shear and deflection along the beam, and the axial force in every member."""
    _require_single(result.chain)
    figure, axes = style.subplots(4, 1, height=7.0, sharex=True)
    _field(axes[0], result.moment, 1e-3, "$M$ (kN·m)")
    _field(axes[1], result.shear, 1e-3, "$Q$ (kN)")
    _field(axes[2], result.deflection, 1e3, "$w$ (mm)")
    axes[0].invert_yaxis()
    axes[2].invert_yaxis()
    x, forces = result.chain.layout.positions, axes[3]
    forces.plot(x[[0, -1]], [result.axial_force / 1e3] * 2, color=style.MEMBER, label="beam")
    rods = result.rod_forces / 1e3
    forces.stairs(rods, x, baseline=None, color=style.STIFFENER, lw=1.5, label="rods")
    size = min(5, 200 / len(x))
    forces.plot(x[1:-1], result.post_forces / 1e3, "o", ms=size, color=style.GREEN, label="posts")
    forces.set(xlabel="$x$ (m)", ylabel="$N$ (kN), tension +")
    forces.margins(y=0.15)
    forces.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.95))
    figure.align_ylabels()
    return figure


def _field(axes: Axes, values: Any, scale: float, label: str) -> None:
    """Draw one diagram along the beam, with its peak marked."""
    x, y = values.sample()
    axes.plot(x, scale * y, color=style.COMPUTED)
    axes.fill_between(x, scale * y, color=style.COMPUTED, alpha=0.12, lw=0)
    axes.axhline(0, color=style.INK, lw=0.8)
    peak = values.peak()
    axes.plot(peak.at, scale * peak.value, "o", color=style.COMPUTED, ms=4)
    axes.set_title(f"peak {scale * peak.value:.4g} at $x$ = {peak.at:.4g} m", loc="right")
    axes.set_ylabel(label)
    axes.margins(y=0.12)


def _require_single(chain: Chain) -> None:
    if chain.shape:
        raise InputError("a drawing needs a single design, not an array of them")
