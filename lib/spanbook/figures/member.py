"""The loads on a straight member that lies along y = 0, and the diagram of one field along it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from spanbook.cases.dimensions import (
    CURVATURE,
    FORCE,
    LENGTH,
    LINE_LOAD,
    MOMENT,
)
from spanbook.figures import sketch, style, units
from spanbook.structures.envelope import Vehicle
from spanbook.structures.loading import gather
from spanbook.structures.loads import Load, checked, loads_of, terms_of
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.terms import Terms

# Past these counts, labels would overlap and marks would merge.
MOST_LABELS, MOST_MARKS, MOST_VEHICLES = 8, 60, 3


def loads(axes: Axes, given: Sequence[Load], length: float) -> None:
    """Draw and label the loads, summing those at one place. Marks are sized by the length."""
    unit, given = length / 40, checked(given, length)
    terms, loading = terms_of(given, length), gather(given, length)
    _distributed(axes, gather(loads_of(Terms(ramps=terms.ramps)), length).intensity, 2 * unit)
    _curvatures(axes, terms.curvatures, unit)
    places = np.flatnonzero((loading.forces != 0) | (loading.couples != 0))
    for turn, i in enumerate(places[:: len(places) // MOST_MARKS + 1]):
        at, force, couple = loading.breaks[i], loading.forces[i], loading.couples[i]
        top = (4.2 + 1.3 * (turn % 2)) * unit
        if force:
            tail, tip = ((at, top), (at, 0.2 * unit))[:: 1 if force > 0 else -1]
            sketch.arrow(axes, tail, tip)
        if couple:
            mark = r"$\circlearrowright$" if couple > 0 else r"$\circlearrowleft$"
            axes.plot(at, 0, marker=mark, ms=22, mew=0, color=style.LOAD, zorder=6)
            axes.plot([at, at], [unit, top], ":", color=style.LOAD, lw=0.8)
        if len(places) <= MOST_LABELS:
            sizes = [(force, FORCE), (couple, MOMENT)]
            text = ", ".join(units.text(abs(size), kind) for size, kind in sizes if size)
            _label(axes, at, top + 0.3 * unit, text)


def vehicles(axes: Axes, given: Sequence[Vehicle], length: float, above: float = 0.0) -> None:
    """Draw the first few vehicles to scale over the loads, heading right. `above` raises them."""
    unit = length / 40
    for row, vehicle in enumerate(given[:MOST_VEHICLES]):
        behind = np.cumsum([0, *vehicle.spacings])
        x, road = (length + behind[-1]) / 2 - behind, above + (7 + 4 * row) * unit
        top = road + 1.6 * unit
        axes.plot(x[[0, -1]], [top, top], color=style.PURPLE, lw=2)
        for at in x:
            sketch.arrow(axes, (at, top), (at, road), color=style.PURPLE)
        sizes = [units.number(force, FORCE) for force in vehicle.axles[::-1]]
        if len(sizes) > MOST_LABELS:
            sizes = [f"{len(sizes)} axles, in all {units.number(sum(vehicle.axles), FORCE)}"]
        text = f"{vehicle.case[:30]}: {', '.join(sizes)} {units.name(FORCE)}"
        place = length / 2, top + 0.5 * unit
        axes.text(*place, text, color=style.PURPLE, ha="center", fontsize=9, parse_math=False)


def _distributed(axes: Axes, intensity: Piecewise, height: float) -> None:
    length, most = intensity.breaks[-1], abs(intensity.peak().value)
    if not most:
        return
    x, q = intensity.sample(2)
    axes.fill_between(x, height * q / most, color=style.LOAD, alpha=0.15, lw=0)
    for at in np.linspace(0, length, 31):
        if abs(share := float(intensity(at)) / most) > 0.35:
            sketch.arrow(axes, (at, height * share), (at, 0))
    # Where loads cancel, the label should read 0 and not round-off.
    shares = np.round(np.transpose(intensity.sides()) / most, 9) + 0.0
    heaviest = np.abs(shares).max(axis=1).argmax()
    for i, ends in enumerate(shares):
        left, right = intensity.breaks[i : i + 2]
        if i == heaviest or (ends.any() and right - left > length / 7):
            text = " to ".join(dict.fromkeys(units.number(each * most, LINE_LOAD) for each in ends))
            _label(
                axes,
                (left + right) / 2,
                height * (max(*ends, 0) + 0.2),
                f"{text} {units.name(LINE_LOAD)}",
            )


def _curvatures(axes: Axes, stretches: Sequence[tuple[float, float, float]], unit: float) -> None:
    along = np.linspace(0, 1, 30)
    for start, end, size in stretches[:MOST_MARKS]:
        bow = 3.9 - 2 * np.sign(size) * along * (1 - along)
        axes.plot(start + along * (end - start), bow * unit, "--", color=style.LOAD, lw=1.2)
        if len(stretches) <= MOST_LABELS:
            text = f"curvature {units.number(size, CURVATURE, 3)} /{units.name(LENGTH)}"
            _label(axes, (start + end) / 2, 4.6 * unit, text)


def _label(axes: Axes, x: float, y: float, text: str) -> None:
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
    axes.text(x, y, text, color=style.LOAD, ha="center", fontsize=9, bbox=backing, zorder=7)


def diagram(axes: Axes, field: Piecewise, label: str) -> None:
    """Draw a field, which is already in the units of `label`, with its peak marked."""
    x, y = field.sample()
    axes.plot(x, y, color=style.COMPUTED)
    axes.fill_between(x, y, color=style.COMPUTED, alpha=0.15, lw=0)
    axes.axhline(0, color=style.MEMBER, lw=0.8)
    value, at = field.peak()
    axes.plot(at, value, "o", color=style.PRINTED, ms=4)
    axes.set_title(f"Peak {value:.4g} at {units.text(at)}", loc="right", fontsize=9)
    axes.set_ylabel(label)
    axes.margins(y=0.12)
