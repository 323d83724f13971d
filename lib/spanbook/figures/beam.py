"""A beam's sketch and its diagrams."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.figures import member, sketch, style
from spanbook.structures.beam import Beam, BeamResult


def structure(beam: Beam) -> Figure:
    """The beam with its supports, hinges, loads and spans. Loads at the same place are summed."""
    figure, axes = style.subplots(height=2.5)
    bar(axes, beam.length, beam.ends)
    _inner_supports(axes, beam)
    member.loads(axes, beam.loads, beam.length)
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
    if len(beam.supports) + len(springs) + len(beam.hinges) > member.MOST_MARKS:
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


def diagrams(result: BeamResult) -> Figure:
    """Shear, moment and deflection along the beam, with each peak marked."""
    figure, axes = style.subplots(3, height=5.6, sharex=True)
    fields: Sequence[tuple[Any, ...]] = (
        (result.shear / 1e3, "Shear (kN)"),
        (result.moment / 1e3, "Moment (kN·m),\nsagging down"),
        (result.deflection * 1e3, "Deflection (mm)"),
    )
    for panel, (field, label) in zip(axes, fields, strict=True):
        member.diagram(panel, field, label)
        held = result.model.reactions_at
        if len(held) <= member.MOST_MARKS:
            panel.plot(held, np.zeros(len(held)), "^", color=style.REACTION, ms=6)
    axes[1].invert_yaxis()
    axes[2].invert_yaxis()
    axes[2].set_xlabel("Distance from the left end (m)")
    return figure
