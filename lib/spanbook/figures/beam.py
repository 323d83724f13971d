"""A beam's sketch and its diagrams."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.figures import sketch, style
from spanbook.structures.beam import Beam, BeamResult
from spanbook.structures.loading import gather
from spanbook.structures.piecewise import Piecewise

# Past these counts, labels would overlap and marks would merge.
_MOST_LABELS, _MOST_MARKS = 8, 60


def structure(beam: Beam) -> Figure:
    """The beam with its supports, hinges, loads and spans. Loads at the same place are summed."""
    figure, axes = style.subplots(height=2.5)
    bar(axes, beam.length, beam.ends)
    _inner_supports(axes, beam)
    _loads(axes, beam)
    unit = beam.length / 40
    nodes = sorted({0.0, beam.length, *beam.reactions_at, *beam.hinges})
    spans = [(a, b) for a, b in pairwise(nodes) if 3 * unit < b - a < beam.length]
    for left, right in spans:
        sketch.dimension(axes, (left, -3.6 * unit), (right, -3.6 * unit), f"{right - left:.4g} m")
    level = (-5.6 if len(nodes) > 2 else -3.6) * unit
    sketch.dimension(axes, (0, level), (beam.length, level), f"{beam.length:.4g} m")
    return figure


def bar(axes: Axes, length: float, ends: Sequence[str]) -> None:
    """Draw a beam and its ends, in a blank frame. Marks are sized in fortieths of the length."""
    unit = length / 40
    sketch.blank(axes)
    axes.plot([0, length], [0, 0], color=style.MEMBER, lw=3, solid_capstyle="butt", zorder=3)
    axes.update_datalim([(-2 * unit, 0), (length + 2 * unit, 0)])
    for at, end in zip((0.0, length), ends, strict=True):
        if end != "free":
            sketch.support(axes, (at, 0), unit * (1.5 if end == "fixed" else 1), end)


def _inner_supports(axes: Axes, beam: Beam) -> None:
    unit = beam.length / 40
    springs = [spring.at for spring in beam.springs]
    if len(beam.supports) + len(springs) + len(beam.hinges) > _MOST_MARKS:
        for places, level in ((beam.supports, -0.5), (springs, -0.5), (beam.hinges, 0.5)):
            axes.plot(places, np.full(len(places), level * unit), "|", color=style.GREY)
        return
    for at in beam.supports:
        sketch.support(axes, (at, 0), unit, "roller")
    for at in springs:
        coil = unit * np.array([0, 0, 0.4, -0.4, 0.4, -0.4, 0, 0])
        axes.plot(at + coil, np.linspace(0, -1.8 * unit, 8), color=style.INK, lw=1)
        axes.plot([at - unit, at + unit], [-1.8 * unit] * 2, color=style.INK, lw=1)
    for at in beam.hinges:
        sketch.hinge(axes, (at, 0))


def _loads(axes: Axes, beam: Beam) -> None:
    """Draw the total distributed load to scale, and the forces and couples with their sizes."""
    unit, loading = beam.length / 40, gather(beam.loads, beam.length)
    peak, peak_at = loading.intensity.peak()
    if peak:
        x, q = loading.intensity.sample(2)
        axes.fill_between(x, 2 * unit * q / abs(peak), color=style.LOAD, alpha=0.25, lw=0)
        axes.plot(x, 2 * unit * q / abs(peak), color=style.LOAD, lw=0.8)
        lean = "left" if peak_at < beam.length / 2 else "right"
        varies = "up to " * bool(np.ptp(q[q != 0]))
        text = f"{varies}{abs(peak) / 1e3:.4g} kN/m{' upward' * (peak < 0)}"
        axes.text(peak_at, 2.3 * unit, text, color=style.LOAD, ha=lean, fontsize=9)
    places = np.flatnonzero((loading.forces != 0) | (loading.couples != 0))
    for turn, i in enumerate(places[:: len(places) // _MOST_MARKS + 1]):
        at, force, couple = loading.breaks[i], loading.forces[i], loading.couples[i]
        top, named = (4.2 + 1.3 * (turn % 2)) * unit, len(places) <= _MOST_LABELS
        sizes = [(force, "kN"), (couple, "kN·m")]
        text = ", ".join(f"{abs(size) / 1e3:.4g} {name}" for size, name in sizes if size)
        if force:
            tail, tip = ((at, top), (at, 0.2 * unit))[:: 1 if force > 0 else -1]
            sketch.arrow(axes, tail, tip)
        if couple:
            mark = r"$\circlearrowright$" if couple > 0 else r"$\circlearrowleft$"
            axes.plot(at, 0, marker=mark, ms=22, mew=0, color=style.LOAD, zorder=6)
            axes.plot([at, at], [unit, top], ":", color=style.LOAD, lw=0.8)
        if named:
            axes.text(at, top + 0.3 * unit, text, color=style.LOAD, ha="center", fontsize=9)


def diagrams(result: BeamResult) -> Figure:
    """Shear, moment and deflection along the beam, with each peak marked."""
    figure, axes = style.subplots(3, height=5.6, sharex=True)
    fields: Sequence[tuple[Any, ...]] = (
        (result.shear / 1e3, "Shear (kN)"),
        (result.moment / 1e3, "Moment (kN·m),\nsagging down"),
        (result.deflection * 1e3, "Deflection (mm)"),
    )
    for panel, (field, label) in zip(axes, fields, strict=True):
        _diagram(panel, field, label)
        held = result.model.reactions_at
        if len(held) <= _MOST_MARKS:
            panel.plot(held, np.zeros(len(held)), "^", color=style.REACTION, ms=6)
    axes[1].invert_yaxis()
    axes[2].invert_yaxis()
    axes[2].set_xlabel("Distance from the left end (m)")
    return figure


def _diagram(axes: Axes, field: Piecewise, label: str) -> None:
    x, y = field.sample()
    axes.axhline(0, color=style.MEMBER, lw=0.8)
    axes.fill_between(x, y, color=style.COMPUTED, alpha=0.15, lw=0)
    axes.plot(x, y, color=style.COMPUTED)
    value, at = field.peak()
    axes.plot(at, value, "o", color=style.PRINTED, ms=4)
    axes.set_title(f"Peak {value:.4g} at {at:.4g} m", loc="right", fontsize=9)
    axes.set_ylabel(label)
