"""A beam's sketch and its diagrams."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.cases.dimensions import (
    FORCE,
    LENGTH,
    MOMENT,
    SMALL_LENGTH,
)
from spanbook.figures import envelope, member, sketch, style, units
from spanbook.structures.beam import Beam, BeamResult

_FIELDS = (
    ("shear", FORCE, "Shear ({})"),
    ("moment", MOMENT, "Moment ({}),\nsagging down"),
    ("deflection", SMALL_LENGTH, "Deflection ({})"),
)
_MOST_LINES = 6


def structure(beam: Beam) -> Figure:
    """The beam with its supports, hinges, loads and spans. Loads at the same place are summed."""
    figure, axes = style.subplots(height=2.5 + 0.6 * min(len(beam.vehicles), member.MOST_VEHICLES))
    unit = beam.length / 40
    bar(axes, beam.length, beam.ends)
    _inner_supports(axes, beam)
    member.loads(axes, beam.loads, beam.length)
    member.vehicles(axes, beam.vehicles, beam.length)
    level = -3.6 * unit - _notes(axes, beam)
    nodes = sorted({*beam.span_edges, *beam.hinges})
    spans = [(a, b) for a, b in pairwise(nodes) if 3 * unit < b - a < beam.length]
    for left, right in spans:
        sketch.dimension(axes, (left, level), (right, level), units.text(right - left))
    level -= 2 * unit if len(nodes) > 2 else 0
    sketch.dimension(axes, (0, level), (beam.length, level), units.text(beam.length))
    if beam.own_weight:
        axes.set_title("Own weight is added to the loads shown", loc="right", fontsize=9)
    return figure


def bar(axes: Axes, length: float, ends: Sequence[str]) -> None:
    """Draw a beam and its ends, in a blank frame. Marks are sized in fortieths of the length."""
    unit = length / 40
    sketch.blank(axes)
    axes.plot([0, length], [0, 0], color=style.MEMBER, lw=3, solid_capstyle="butt", zorder=3)
    axes.update_datalim([(-2 * unit, 0), (length + 2 * unit, 0)])
    for at, outward, end in zip((0.0, length), (-1, 1), ends, strict=True):
        if end == "guided":
            sketch.guide(axes, (at, 0), 1.5 * unit, outward)
        elif end != "free":
            sketch.support(axes, (at, 0), unit * (1.5 if end == "fixed" else 1), end)


def _inner_supports(axes: Axes, beam: Beam) -> None:
    unit = beam.length / 40
    for segment in beam.segments:
        ratio = (segment.E or beam.E) * (segment.I or beam.I) / (beam.E * beam.I)
        x, width = [segment.start, segment.end], 7 if ratio > 1 else 3
        axes.plot(x, [0, 0], color=style.STIFFENER, lw=width, solid_capstyle="butt", zorder=4)
    held = [*beam.supports, *beam.clamps, *(spring.at for spring in beam.springs)]
    if len(held) + len(beam.hinges) > member.MOST_MARKS:
        for places, level in ((held, -0.5), (beam.hinges, 0.5)):
            axes.plot(places, np.full(len(places), level * unit), "|", color=style.GREY)
        return
    for at in beam.supports:
        sketch.support(axes, (at, 0), unit, "roller")
    for at in beam.clamps:
        sketch.support(axes, (at, 0), 1.5 * unit, "fixed")
    for spring in beam.springs:
        if spring.stiffness:
            sketch.spring(axes, (spring.at, 0), unit)
        if spring.rotational_stiffness:
            sketch.spiral(axes, (spring.at, 0), unit)
    for at in beam.hinges:
        sketch.hinge(axes, (at, 0))


def _notes(axes: Axes, beam: Beam) -> float:
    """Label the settlements and then the segments under the beam. Return the depth they take."""
    unit, depth = beam.length / 40, 0.0
    sunk: dict[float, float] = {}
    for each in beam.settlements:
        sunk[each.at] = sunk.get(each.at, 0) + each.by
    rows = [
        [
            (at, f"{'↓' if by > 0 else '↑'} {units.text(abs(by), SMALL_LENGTH, 3)}")
            for at, by in sunk.items()
            if by
        ],
        [
            ((each.start + each.end) / 2, f"EI × {own.E * own.I / (beam.E * beam.I):.3g}")
            for each, own in zip(
                beam.segments, beam.properties([s.start for s in beam.segments]), strict=True
            )
        ],
    ]
    for row in rows:
        if 0 < len(row) <= member.MOST_LABELS:
            for at, text in row:
                axes.text(at, -2.3 * unit - depth, text, ha="center", va="center", fontsize=9)
            depth += 1.3 * unit
    return depth


def diagrams(result: BeamResult) -> Figure:
    """Shear, moment and deflection with their peaks, and any envelope.

    Under an envelope come the influence lines of the moment at the first of the beam's `points`.
    """
    beam = result.model
    sections = beam.points[:_MOST_LINES] if result.envelope else ()
    rows = 4 if sections else 3
    figure, axes = style.subplots(rows, height=0.2 + 1.8 * rows, sharex=True)
    for panel, (name, dimension, label) in zip(axes, _FIELDS, strict=False):
        scale = units.scale(dimension)
        member.diagram(panel, getattr(result, name) * scale, label.format(units.name(dimension)))
        if result.envelope:
            envelope.band(panel, result.envelope, name, scale)
        if len(held := beam.reactions_at) <= member.MOST_MARKS:
            panel.plot(held, np.zeros(len(held)), "^", color=style.REACTION, ms=6)
    for at in sections:
        line = result.influence_line("moment", at) * units.scale(LENGTH)
        axes[3].plot(*line.sample(), label=f"at {units.text(at)}")
    if sections:
        axes[3].set_ylabel(f"Influence line of\nmoment ({units.name(MOMENT)}/{units.name(FORCE)})")
        axes[3].legend(ncols=_MOST_LINES, loc="lower left", bbox_to_anchor=(0, 0.95))
    for panel in axes[1:]:
        panel.invert_yaxis()
    units.length_axis(axes[-1].xaxis, "Distance from the left end")
    return figure
