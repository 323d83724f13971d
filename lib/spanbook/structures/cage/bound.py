"""Two quick lower bounds on the steel in a layout, so that the search need size only a few.

No beam's peak is below its value at midspan. The influence lines for midspan are concave, so moving
a load out to two points on either side of it, by the lever rule, can only lower that value.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.formulas import Real
from spanbook.formulas import cage as formulas
from spanbook.structures.cage import loadpath
from spanbook.structures.cage.criteria import GRAVITY, Criteria
from spanbook.structures.cage.layout import ROUND_OFF, Layout, Pattern
from spanbook.structures.sections import Section

_STEPS = 8
_FRACTIONS = np.linspace(0, 1, _STEPS + 1)
# The lever rule for a load that falls from 1 to 0 along a patch of unit length.
_FALLING = np.array([1 / 2 - 1 / (6 * _STEPS), *(1 - _FRACTIONS[1:-1]), 1 / (6 * _STEPS)]) / _STEPS
_LUMPS = np.array([_FALLING, _FALLING[::-1]])
# Keeps round-off from lifting a bound above the exact value.
_SAFE = 1 - 1e-8


class Demand(NamedTuple):
    """A group's whole length, and one beam of it: span, midspan moment and EI w per pressure."""

    length: Real
    span: float
    moment: Real
    sag: Real


def properties(sections: Sequence[Section]) -> NDArray[np.float64]:
    """Rows of mass, I and W."""
    return np.array([(section.mass, section.I, section.W) for section in sections]).T


def frame(
    layout: Layout,
    pressure: float,
    catalogues: Mapping[str, NDArray[np.float64]],
    criteria: Criteria,
    sharing: str,
) -> tuple[float, float]:
    """Lower bounds on the beams' highest utilisation (1 if they may pass), and on their mass."""
    overload, total = 1.0, 0.0
    for group, demand in _demands(layout.pattern, layout.length, layout.width, sharing).items():
        absent = 2 * layout.width if group == "girders" and not layout.wall_girders else 0.0
        if length := demand.length - absent:
            used, mass = _lightest(demand, pressure, catalogues[group], criteria)
            overload, total = max(overload, used), total + length * mass
    return float(overload), float(total * _SAFE)


def rough(
    layouts: Sequence[Layout],
    pressure: float,
    catalogues: Mapping[str, NDArray[np.float64]],
    criteria: Criteria,
) -> list[tuple[float, float]]:
    """Weaker bounds than `frame`, for many layouts of one floor, without cutting any cell."""
    demands = np.array([_rough_demand(each.pattern, each.length, each.width) for each in layouts])
    joists, bays, moment, sag = demands.T
    width = layouts[0].width
    girders = width * (bays + (1 if layouts[0].wall_girders else -1))
    demand = Demand(girders, width, moment[:, None], sag[:, None])
    used, mass = _lightest(demand, pressure, catalogues["girders"], criteria)
    overload = np.where(girders > 0, np.maximum(used, 1.0), 1.0)
    total = _SAFE * (girders * mass + joists * catalogues["joists"][0].min())
    return list(zip(overload.tolist(), total.tolist(), strict=True))


def _lightest(
    demand: Demand, pressure: float, catalogue: NDArray[np.float64], criteria: Criteria
) -> tuple[Any, Any]:
    """The least utilisation of any section, and the mass per length of the first that may pass."""
    mass, inertia, modulus = catalogue
    own, span = GRAVITY * mass, demand.span
    moments = pressure * demand.moment + formulas.uniform_moment(own, span)
    sags = pressure * demand.sag + formulas.uniform_deflection(own, span, 1.0, 1.0)
    used = _SAFE * np.maximum(
        criteria.bending(moments, modulus), criteria.deflection(sags, inertia, span)
    )
    return used.min(axis=-1), mass[(used <= 1).argmax(axis=-1)]


@lru_cache(maxsize=20_000)
def _rough_demand(pattern: Pattern, length: float, width: float) -> tuple[float, int, float, float]:
    """At least so long a run of joists, so many bays, and such a moment and EI w in a girder.

    A whole cell's load reaches the girders between its lowest and highest corners, and by symmetry
    is centred between them (in right triangles, pair by pair). Each inner girder carries the same
    side of two bays, so one of any two neighbours carries at least what a whole bay delivers.
    """
    spacing, pitch = pattern.spacing, pattern.pitch
    ends = [pattern.ends(joist) for joist in range(3)]
    pairs = max(math.ceil(width / (2 * pitch) * (1 - 4 * ROUND_OFF)) - 1, 0)
    run = pairs * length * sum(math.hypot(1, (b - a) / spacing) for a, b in ends[:2])
    bays = length / spacing
    moment = sag = 0.0
    if bays * (1 + ROUND_OFF) >= 3:
        reach = np.array([(min(*a, *b), max(*a, *b)) for a, b in pairwise(ends)])
        reach = (reach + 2 * pitch * np.arange(pairs + 1)[:, None, None]).reshape(-1, 2)
        at = reach[reach[:, 1] <= width * (1 + ROUND_OFF)]
        moments, sags = formulas.midspan_influence(
            pattern.area / 2, np.minimum(at, width - at), width
        )
        moment, sag = float(np.sum(moments)), float(np.sum(sags))
    return run, math.ceil(bays * (1 - 4 * ROUND_OFF)), moment, sag


@lru_cache(maxsize=20_000)
def _demands(pattern: Pattern, length: float, width: float, sharing: str) -> dict[str, Demand]:
    """The geometry's part of the bound. It is keyed by numbers, so that layouts can be freed."""
    layout = Layout(pattern, length, width, wall_girders=True)
    lengths: dict[str, float] = defaultdict(float)
    beams: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
    sides = {}
    for bay, count in layout.bays.items():
        shares = loadpath.share(bay, sharing)
        spans = np.array([joist.length for joist in bay.joists])
        on_joists = [shares.joists[joist.number] for joist in bay.joists]
        moments, sags, *reactions = _midspan(on_joists, spans)
        points: tuple[list[tuple[float, float]], ...] = ([], [])
        for place, joist in enumerate(bay.joists):
            lengths[joist.group] += count * spans[place]
            beams[joist.group].append((moments[place], sags[place], spans[place]))
            for end, forces in zip((joist.start, joist.end), reactions, strict=True):
                if (side := loadpath.side_of(bay, end)) is not None:
                    points[side].append((end[1], forces[place]))
        direct = _midspan(shares.sides, np.full(2, width))[:2]
        for side in (0, 1):
            at, force = np.reshape(points[side], (-1, 2)).T
            sides[bay, side] = direct[:, side] + _influence(force, at, width)[:2].sum(axis=1)
    for carried in {girder.carries for girder in layout.lines[1:-1] or layout.lines}:
        moment, sag = np.sum([sides[side] for side in carried], axis=0)
        beams["girders"].append((moment, sag, width))
        lengths["girders"] = len(layout.girders) * width
    busiest = {group: max(each) for group, each in beams.items()}
    return {g: Demand(lengths[g], span, moment, sag) for g, (moment, sag, span) in busiest.items()}


def _midspan(
    loads: Sequence[Sequence[loadpath.Patch]], spans: NDArray[np.float64]
) -> NDArray[np.float64]:
    """`_influence`, summed over each beam's patches."""
    beam = np.repeat(np.arange(len(loads)), [len(patches) for patches in loads])
    table = np.reshape([patch for patches in loads for patch in patches], (-1, 4))
    start, reach = table[:, :1], table[:, 1:2] - table[:, :1]
    each = _influence(
        reach * (table[:, 2:] @ _LUMPS), start + reach * _FRACTIONS, spans[beam, None]
    )
    return np.array([np.bincount(beam, row, len(loads)) for row in each.sum(axis=2)])


def _influence(
    force: NDArray[np.float64], at: NDArray[np.float64], span: float | NDArray[np.float64]
) -> NDArray[np.float64]:
    """The moment and EI w at midspan, and the two reactions, for each force."""
    moment, sag = formulas.midspan_influence(force, np.minimum(at, span - at), span)
    return np.array([moment, sag, force * (1 - at / span), force * at / span])
