"""Pratt trusses that carry the deck on their top chords."""

from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np

from spanbook.formulas import checks as stresses
from spanbook.formulas import grid as formulas
from spanbook.structures import checks
from spanbook.structures.roof.design import Assessment
from spanbook.structures.roof.parts import Tube, pick_depth
from spanbook.structures.roof.rules import LONGEST_UNBRACED_TIE, Roof, Utilisations, named
from spanbook.structures.truss import Truss

_LEAST_LEVER = 0.1


@dataclass(frozen=True, eq=False)
class Trusses:
    """Pin-jointed trusses, whose chords' centres are `lever` apart.

    `bars` has a size for `top`, `bottom`, `diagonal` and `vertical`. A graded truss has further
    sizes for the middle half of the span, such as `middle bottom`.
    """

    panels: int
    lever: Any
    bars: dict[str, Tube]

    @classmethod
    def pick(cls, roof: Roof, count: int, depth: Any, places: Any) -> "Trusses":
        """Choose the depth, the top chord, and the other bars; then any for the middle half."""
        bars = {"top": Tube.pick(places[1], places[2])}
        for zone, first in zip(("", "middle "), range(3, len(places), 3), strict=False):
            bars[f"{zone}bottom"] = Tube.pick_rod(places[first])
            bars[f"{zone}diagonal"] = Tube.pick(0.7 * places[first + 1])
            bars[f"{zone}vertical"] = Tube.pick(0.5 * places[first + 2])
        lever = pick_depth(np.sqrt(places[0]), depth) - _beyond_centres(roof, bars)
        return cls(count, np.maximum(np.floor(100 * lever + 1e-9) / 100, _LEAST_LEVER), bars)

    def bar(self, group: str, along: float) -> Tube:
        """The size of a bar whose middle is the fraction `along` of the span from one end."""
        return self.bars[_size_name(group, along, tuple(self.bars))]

    def assess(self, roof: Roof) -> Assessment:
        """Each length of the top chord is also a simple beam, which takes the deck to its nodes."""
        panel, lever = roof.span / self.panels, np.atleast_1d(self.lever)
        slant = np.hypot(panel, lever)
        lengths = {"top": panel, "bottom": panel, "diagonal": slant, "vertical": lever}
        # The forces were found for a lever of 1 m, and statics tells how each group's scale.
        scales = {"top": 1 / lever, "bottom": 1 / lever, "vertical": 1.0}
        scales["diagonal"] = slant / lever / np.hypot(panel, 1)
        unit = _unit_truss(roof.span, self.panels, roof.covers, tuple(self.bars))
        volume = sum(
            each.forces.shape[1] * lengths[each.group] * self.bars[name].area
            for name, each in unit.items()
        )
        permanent, snow = roof.permanent(volume / roof.span), roof.snow * roof.spacing
        full = roof.covers.index(1)

        used: Utilisations = {}
        compression, stretch = {}, []
        for name, (group, per_load, _) in unit.items():
            bar, scale, length = self.bars[name], scales[group], lengths[group]
            forces = permanent * per_load[full, :, None] + snow * per_load[..., None]
            tension = scale * forces.max(axis=(0, 1))
            compression[name] = -scale * forces.min(axis=(0, 1))
            used |= named(name, roof.check_tube(bar, tension, compression[name], length))
            stretch.append(scale**2 * length / (roof.E * bar.area))
        sags = np.stack([each.work for each in unit.values()], axis=-1) @ np.array(stretch)
        at_nodes = np.abs(roof.sag(permanent * sags[full], snow * sags)).max(axis=(0, 1))

        top = self.bars["top"]
        sag, moment, _ = formulas.lone_girder(panel / 2, panel, panel, 1.0, 1.0)
        used["top stress"] = checks.axial_with_bending(
            -compression["top"],
            top.area,
            (permanent + snow) * moment,
            top.modulus,
            roof.stress_limit,
            stresses.euler_load(roof.E, top.inertia, panel),
        )
        return Assessment(
            roof,
            roof.lines * volume,
            roof.lines * (np.ceil(roof.span / LONGEST_UNBRACED_TIE) - 1),
            lever + _beyond_centres(roof, self.bars),
            at_nodes + roof.sag(permanent, snow) * sag / (roof.E * top.inertia),
            used,
        )

    def __str__(self) -> str:
        sizes = "; ".join(f"{name} {bar}" for name, bar in self.bars.items())
        return f"{self.panels} panels, chords {1e3 * self.lever:g} apart; {sizes}"


def _beyond_centres(roof: Roof, bars: dict[str, Tube]) -> Any:
    below = (roof.reach(bar) for name, bar in bars.items() if name.endswith("bottom"))
    return roof.reach(bars["top"]) + reduce(np.maximum, below)


def _size_name(group: str, along: float, names: tuple[str, ...]) -> str:
    middle = f"middle {group}"
    return middle if middle in names and abs(along - 0.5) < 0.25 - 1e-9 else group


class _UnitBars(NamedTuple):
    """Bars of one size under a unit load: forces by [cover, bar], virtual work by [cover, node]."""

    group: str
    forces: Any
    work: Any


@lru_cache
def _unit_truss(
    span: float, panels: int, covers: tuple[float, ...], names: tuple[str, ...]
) -> dict[str, _UnitBars]:
    truss = Truss(
        web="pratt",
        support="simple",
        span=span,
        depth=1.0,
        panels=panels,
        E=1.0,
        area_top=1.0,
        area_bottom=1.0,
        area_diagonal=1.0,
        area_vertical=1.0,
        force=1.0,
    )
    members, nodes = truss.members, np.eye(panels + 1)
    per_node = np.array(truss.under(nodes).forces)
    # `under` loads the bottom nodes. A load on a top node first goes down its vertical.
    per_node[:, members.groups == "vertical"] -= nodes
    edges = np.clip((np.arange(panels + 2) - 0.5) / panels, 0, np.array(covers)[:, None])
    forces = span * np.diff(edges) @ per_node
    along = (members.starts + members.ends)[:, 0] / (2 * span)
    sized = np.array(
        [_size_name(g, at, names) for g, at in zip(members.groups, along, strict=True)]
    )
    masks = {name: sized == name for name in names}
    return {
        name: _UnitBars(name.split()[-1], forces[:, mask], forces[:, mask] @ per_node[:, mask].T)
        for name, mask in masks.items()
    }
