"""The systems made of girders: alone or on posts, with cross beams, and with a chain."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from spanbook.formulas import checks as stresses
from spanbook.formulas import grid as formulas
from spanbook.structures import checks
from spanbook.structures.beam import Beam
from spanbook.structures.chain import Chain
from spanbook.structures.loads import Distributed
from spanbook.structures.roof import propped
from spanbook.structures.roof.design import Assessment
from spanbook.structures.roof.parts import BRACE, SHALLOWEST, Girder, Tube, pick_depth
from spanbook.structures.roof.rules import Roof, named, weight

# Without this limit, the search can settle on a plain girder with a token chain.
GIRDER_SHARE = 0.6
_LEAST_RISE = 0.1


@dataclass(frozen=True, eq=False)
class Girders:
    """Girders that are continuous over `rows` of rigid posts, or over none."""

    girder: Girder
    rows: int = 0
    post: Tube = BRACE

    @classmethod
    def pick(cls, roof: Roof, count: int, depth: Any, places: Any) -> "Girders":
        """Choose the depth, web and flanges, and then the post if there is one."""
        girder = _girder(roof, depth, places[:3])
        return cls(girder, count, Tube.pick(places[3])) if count else cls(girder)

    def assess(self, roof: Roof) -> Assessment:
        """A post holds the girder up, but a brace must hold its head sideways."""
        permanent = np.atleast_1d(roof.permanent(self.girder.area))
        held = _on_posts(roof.span, self.rows, 1.0) * permanent
        snow = np.full_like(permanent, roof.snow * roof.spacing)
        lifts = [_on_posts(roof.span, self.rows, cover) * snow for cover in roof.covers]
        girder = propped.assess(roof, self.girder, permanent, held, lifts)
        used = named("girder", girder.used)
        if self.rows:
            force = np.max(held + lifts, axis=(0, 1, 2)) + weight(self.post.area) * roof.post_height
            used |= named("post", roof.check_tube(self.post, 0.0, force, roof.post_height))
        volume = self.girder.area * roof.span + self.rows * self.post.area * roof.post_height
        braces = roof.lines * (girder.braces + self.rows)
        return Assessment(roof, roof.lines * volume, braces, self.girder.depth, girder.sag, used)

    def __str__(self) -> str:
        return f"girders {self.girder}" + (f"; posts {self.post}" if self.rows else "")


@lru_cache
def _on_posts(span: float, rows: int, cover: float) -> Any:
    beam = Beam(
        length=span,
        E=1.0,
        I=1.0,
        ends=("pinned", "pinned"),
        supports=np.linspace(0, span, rows + 2)[1:-1].tolist(),
        loads=[Distributed(1.0, end=cover * span)],
    )
    return np.reshape(beam.solve().reactions[1:-1], (rows, 1, 1))


@dataclass(frozen=True, eq=False)
class Grillage:
    """Girders under the deck, framed through `count` cross beams that span to the side walls."""

    girder: Girder
    count: int
    cross: Girder

    @classmethod
    def pick(cls, roof: Roof, count: int, depth: Any, places: Any) -> "Grillage":
        """Choose the depth, web and flanges of the cross beams, and of girders no deeper."""
        cross = _girder(roof, depth, places[3:])
        return cls(_girder(roof, cross.depth, places[:3]), count, cross)

    def assess(self, roof: Roof) -> Assessment:
        """The girders hold the top flange of a cross beam, and it holds their bottom flanges."""
        permanent = np.atleast_1d(roof.permanent(self.girder.area))
        own = weight(self.cross.area)
        held = self._crossing_forces(roof, 1.0, permanent, own)
        snow = np.full_like(permanent, roof.snow * roof.spacing)
        lifts = np.array([self._crossing_forces(roof, cover, snow, 0.0) for cover in roof.covers])
        half = slice(roof.bays // 2)  # The other girders mirror these.
        girder = propped.assess(roof, self.girder, permanent, held[:, half], lifts[:, :, half])

        by_weight, by_force = _at_crossings(roof.width, roof.bays)[1]
        moments = by_force @ (held + lifts) + by_weight[:, None] * own
        moment = np.abs(moments).max(axis=(0, 1, 2)) + own * roof.spacing**2 / 8
        jumps = np.diff(moments, axis=2, prepend=0.0)
        shear = np.abs(jumps).max(axis=(0, 1, 2)) / roof.spacing + own * roof.spacing / 2
        stress = stresses.bending_stress(moment, self.cross.modulus)
        cross = roof.check_web(self.cross, shear) | {
            "stress": checks.bending(moment, self.cross.modulus, roof.stress_limit),
            "flange buckling": roof.check_flange(self.cross, stress, roof.spacing),
        }
        return Assessment(
            roof,
            roof.lines * roof.span * self.girder.area + self.count * roof.width * self.cross.area,
            roof.lines * girder.braces,
            np.maximum(self.girder.depth, self.cross.depth),
            girder.sag,
            named("girder", girder.used) | named("cross beam", cross),
        )

    def _crossing_forces(self, roof: Roof, cover: float, load: Any, own: Any) -> Any:
        """The forces that make both families sag alike, by [cross beam, girder, design].

        As in the grid chapter, each sine wave of these forces can be found by itself.
        """
        along, flexible_x, free_x = _waves(roof.span, self.count + 1, cover)
        across, flexible_y, free_y = _waves(roof.width, roof.bays, 1.0)
        I_x, I_y = self.girder.inertia, self.cross.inertia
        gap = np.outer(free_x, across.sum(axis=1))[..., None] * (load / I_x)
        gap -= np.outer(along.sum(axis=1), free_y)[..., None] * (own / I_y)
        waves = gap / (flexible_x[:, None, None] / I_x + flexible_y[:, None] / I_y)
        return across @ np.tensordot(along, waves, 1)

    def __str__(self) -> str:
        beams = "cross beam" if self.count == 1 else "cross beams"
        return f"girders {self.girder}; {self.count} {beams} {self.cross}"


@lru_cache
def _at_crossings(span: float, bays: int, cover: float = 1.0) -> Any:
    """EI·w and M at a beam's crossings: each from a unit load, and from unit forces there."""
    at = np.linspace(0, span, bays + 1)[1:-1]
    lone = formulas.lone_girder(at, cover * span, span, 1.0, 1.0)[:2]
    return tuple(zip(lone, formulas.point_influence(at[:, None], at, span, 1.0), strict=True))


@lru_cache
def _waves(span: float, bays: int, cover: float) -> Any:
    """A beam's orthonormal sine waves, its flexibility in each, and each one's share of its sag."""
    n = np.arange(1, bays)
    sines = np.sqrt(2 / bays) * np.sin(np.pi * np.outer(n, n) / bays)
    free, flexibility = _at_crossings(span, bays, cover)[0]
    return sines, np.diag(sines @ flexibility @ sines), sines @ free


@dataclass(frozen=True, eq=False)
class Chained:
    """Girders, each with a chain slung `rise` below its axis and anchored to its ends."""

    girder: Girder
    panels: int
    rise: Any
    rod: Tube
    strut: Tube

    @classmethod
    def pick(cls, roof: Roof, count: int, depth: Any, places: Any) -> "Chained":
        """Choose the overall depth, the girder's depth and flanges, the rods and the struts."""
        overall = pick_depth(np.sqrt(places[0]), depth)
        # The struts leave the girder little shear, so its web is the thinnest allowed.
        deepest = np.maximum(GIRDER_SHARE * overall, SHALLOWEST)
        girder = _girder(roof, deepest, (places[1], 0.0, places[2]))
        rod = Tube.pick_rod(places[3])
        rise = np.floor(100 * (overall - girder.depth / 2 - roof.reach(rod)) + 1e-9) / 100
        return cls(girder, count, np.maximum(rise, _LEAST_RISE), rod, Tube.pick(places[4] / 2))

    def model(self, roof: Roof, loads: list[Distributed]) -> Chain:
        """One member, for the chain chapter's solver."""
        return Chain(
            type="suspension",
            anchorage="beam",
            span=roof.span,
            rise=self.rise,
            panels=self.panels,
            E_beam=roof.E,
            area_beam=self.girder.area,
            I_beam=self.girder.inertia,
            E_chain=roof.E,
            area_chain=self.rod.area,
            E_post=roof.E,
            area_post=self.strut.area,
            loads=loads,
        )

    def assess(self, roof: Roof) -> Assessment:
        """The foot of every strut needs a brace, or it would swing sideways."""
        unit = self.model(roof, [Distributed(1.0)]).solve()
        volume = (
            self.girder.area * roof.span
            + self.rod.area * unit.rod_lengths.sum(axis=-1)
            + self.strut.area * unit.post_lengths.sum(axis=-1)
        )
        permanent, snow = roof.permanent(volume / roof.span), roof.snow * roof.spacing
        push = -np.atleast_2d(unit.post_forces).T[:, None]
        # By symmetry, snow on half of the span causes half of the thrust.
        lifts = [cover * snow * push for cover in roof.covers]
        load = permanent + snow
        thrust = (permanent + snow * np.array(roof.covers)[:, None]) * unit.thrust
        girder = propped.assess(roof, self.girder, permanent, permanent * push, lifts, thrust)
        pull = load * unit.rod_forces[..., 0]
        used = (
            named("girder", girder.used)
            | named("strut", roof.check_tube(self.strut, 0.0, load * push[0, 0], self.rise))
            | {"rod stress": checks.axial(pull, self.rod.area, roof.stress_limit)}
        )
        below = np.maximum(self.rise + roof.reach(self.rod), self.girder.depth / 2)
        braces = roof.lines * (girder.braces + self.panels - 1)
        depth = self.girder.depth / 2 + below
        return Assessment(roof, roof.lines * volume, braces, depth, girder.sag, used)

    def __str__(self) -> str:
        return (
            f"girders {self.girder}; chain of {self.panels} panels, {1e3 * self.rise:g} below "
            f"their axis, {self.rod}; struts {self.strut}"
        )


def _girder(roof: Roof, most: Any, places: Any) -> Girder:
    depth, web, flange = places
    return Girder.pick(pick_depth(depth, most), web, flange, roof.web_slenderness)
