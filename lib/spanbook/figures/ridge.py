"""A ridge beam's sketch and diagrams, in metres and in feet."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from spanbook.cases.dimensions import (
    SMALL_FORCE,
)
from spanbook.figures import beam as draw_beam
from spanbook.figures import sketch, style, units
from spanbook.structures.ridge import Ridge, RidgeResult, Trial

_FOOT = 0.3048


def structure(ridge: Ridge, spacing: float | None = None) -> Figure:
    """The ridge under its rafters. With no `spacing`, the posts are drawn at a likely one."""
    low, high = ridge.spacing_range
    shown = spacing or min(max(ridge.length / (ridge.posts + 1), low), high)
    posts, unit = ridge.posts_at(shown), ridge.length / 40
    figure, axes = style.subplots(height=2.7)
    draw_beam.bar(axes, ridge.length, (ridge.ends, ridge.ends))
    for at in posts:
        axes.plot([at, at], [0, -3 * unit], color=style.STIFFENER, lw=4, solid_capstyle="butt")
        axes.plot([at - unit, at + unit], [-3 * unit] * 2, color=style.INK, lw=1)
    for at in ridge.rafters_at[:: ridge.rafters // 60 + 1]:
        sketch.arrow(axes, (at, 3 * unit), (at, 0.2 * unit))
    force = f"{ridge.rafter_force * units.scale(SMALL_FORCE):.0f} {units.name(SMALL_FORCE)}"
    text = f"{ridge.rafters} pairs of rafters, {force} a pair"
    axes.text(ridge.length / 2, 3.5 * unit, text, color=style.LOAD, ha="center")
    left, right = posts[ridge.posts // 2 - 1 : ridge.posts // 2 + 1]
    label = _both(shown) if spacing or low == high else "spacing, to be found"
    sketch.dimension(axes, (left, -4.8 * unit), (right, -4.8 * unit), label)
    sketch.dimension(axes, (0, -6.8 * unit), (ridge.length, -6.8 * unit), _both(ridge.length))
    return figure


def _both(length: float) -> str:
    return units.text(length) if units.chosen() else f"{length:.4g} m ({length / _FOOT:.3g} ft)"


def diagrams(result: RidgeResult) -> Figure:
    """Shear, moment and deflection of the best design, before creep."""
    figure = draw_beam.diagrams(result.best.beam)
    if units.chosen():
        return figure
    there_and_back = partial(np.multiply, 1 / _FOOT), partial(np.multiply, _FOOT)
    feet = figure.axes[0].secondary_xaxis("top", there_and_back)
    feet.set_xlabel("Distance from the left end (ft)")
    return figure


def sag_against_spacing(
    scans: Mapping[str, Mapping[str, Sequence[Trial]]], marks: Mapping[str, float]
) -> Figure:
    """A panel for each building, with a curve for each kind of end and the paper's spacing."""
    figure, panels = style.subplots(1, len(scans), height=3.2)
    for axes, (name, curves) in zip(panels, scans.items(), strict=True):
        for label, trials in curves.items():
            feet = [trial.spacing / _FOOT for trial in trials]
            axes.semilogy(feet, [1e3 * trial.beam.max_deflection for trial in trials], label=label)
        axes.axvline(marks[name] / _FOOT, color=style.INK, ls="--", lw=1, label="the paper")
        axes.set(title=name.capitalize(), xlabel="Spacing (ft)")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
    panels[0].set_ylabel("Largest deflection (mm)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def utilisations(trials: Sequence[Trial], best: Trial) -> Figure:
    """How near one section comes to each limit as the spacing changes."""
    figure, axes = style.subplots(height=3.0)
    feet = np.array([trial.spacing for trial in trials]) / _FOOT
    for limit in best.utilisation:
        axes.plot(feet, [100 * trial.utilisation[limit] for trial in trials], label=limit)
    axes.axhline(100, color=style.INK, lw=1)
    axes.axvline(best.spacing / _FOOT, color=style.GREY, ls="--", lw=1, label="chosen")
    axes.set(xlabel="Spacing (ft)", ylabel="Utilisation (%)", ylim=(0, 200))
    figure.legend(loc="outside lower center", ncols=4)
    return figure
