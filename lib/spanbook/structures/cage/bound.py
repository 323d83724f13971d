"""A quick lower bound on the steel in a layout, so that the search need size only a few.

No beam's peak is below its value at midspan. The influence lines for midspan are concave, so moving
a load out to two points on either side of it, by the lever rule, can only lower that value.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.formulas import cage as formulas
from spanbook.structures.cage import loadpath
from spanbook.structures.cage.checks import GRAVITY, Criteria
from spanbook.structures.cage.layout import Layout, Pattern
from spanbook.structures.sections import Section

_STEPS = 8
_FRACTIONS = np.linspace(0, 1, _STEPS + 1)
# The lever rule for a load that falls from 1 to 0 along a patch of unit length.
_FALLING = np.array([1 / 2 - 1 / (6 * _STEPS), *(1 - _FRACTIONS[1:-1]), 1 / (6 * _STEPS)]) / _STEPS
_LUMPS = np.array([_FALLING, _FALLING[::-1]])
# Keeps round-off from lifting a bound above the exact value.
_SAFE = 1 - 1e-9


class Demand(NamedTuple):
    """A group's whole length, and one beam of it: span, midspan moment and EI w per pressure."""

    length: float
    span: float
    moment: float
    sag: float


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
    demands = _demands(layout.pattern, layout.length, layout.width, sharing)
    for group, (length, span, moment, sag) in demands.items():
        if group == "girders" and not layout.wall_girders:
            length -= 2 * layout.width
        if not length:
            continue
        mass, inertia, modulus = catalogues[group]
        own = GRAVITY * mass
        moments = pressure * moment + formulas.uniform_moment(own, span)
        sags = pressure * sag + formulas.uniform_deflection(own, span, 1.0, 1.0)
        used = _SAFE * np.maximum(
            criteria.bending(moments, modulus), criteria.deflection(sags, inertia, span)
        )
        overload = max(overload, used.min())
        total += length * mass[(used <= 1).argmax()]
    return float(overload), float(total * _SAFE)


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
