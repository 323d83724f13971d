"""Trial designs of each system, from the solvers of the earlier chapters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spanbook.formulas import grid as formulas
from spanbook.structures.beam import Beam
from spanbook.structures.chain import Chain
from spanbook.structures.grid import Grid
from spanbook.structures.grid.deck import solve_deck
from spanbook.structures.loads import Distributed
from spanbook.structures.roof.rules import FLANGE_AREAS, SMALLEST_BAR, Designs, Girder, Roof
from spanbook.structures.truss import Truss

TRUSS_PANELS, CHAIN_PANELS = 12, 6
TRUSS_GROUPS = ("top", "bottom", "diagonal", "vertical")
_DEPTHS = np.arange(3, 41) / 10


def loads(roof: Roof, cover: float) -> list[Distributed]:
    """The load on one member, from its left end."""
    return [Distributed(roof.line_load, end=cover * roof.span)]


def beam(roof: Roof, cover: float, inertia: float, posts: int) -> Beam:
    """One girder, continuous over evenly spaced posts."""
    supports = [roof.span * (k + 1) / (posts + 1) for k in range(posts)]
    ends = ("pinned", "pinned")
    return Beam(
        length=roof.span,
        E=roof.E,
        I=inertia,
        ends=ends,
        supports=supports,
        loads=loads(roof, cover),
    )


def girders(roof: Roof, posts: int = 0) -> Designs:
    """Plain girders, with `posts` rigid posts under each."""
    unit = [beam(roof, cover, 1.0, posts).solve() for cover in roof.covers]
    moment, shear, deflection = np.max(
        [(r.max_moment, r.max_shear, r.max_deflection) for r in unit], axis=0
    )
    on_posts = np.max([result.reactions[1:-1] for result in unit], axis=0)
    post_volume = roof.post_height * roof.bar_area(0.0, on_posts, roof.post_height).sum()
    section = Girder(_DEPTHS[:, None], np.geomspace(*FLANGE_AREAS, 400))
    return Designs(
        roof,
        volume=roof.lines * (section.area * roof.span + post_volume),
        stress=section.stress(moment, shear),
        deflection=deflection / section.inertia,
        depth=section.depth,
        inertia=section.inertia,
    )


def grid(roof: Roof, cross_beams: int, I_x: float, I_y: float) -> Grid:
    """The girders with cross beams through them."""
    return Grid(
        span_x=roof.span,
        span_y=roof.width,
        bays_x=cross_beams + 1,
        bays_y=roof.bays,
        E=roof.E,
        I_x=I_x,
        I_y=I_y,
        load=roof.load,
    )


def grids(roof: Roof) -> Designs:
    """One to three cross beams. The ratio of stiffnesses sets the forces; the rest scales."""
    counts, ratios = (axis.ravel() for axis in np.meshgrid([1, 2, 3], np.geomspace(0.5, 500, 28)))
    trials = [
        grid(roof, int(count), 1.0, ratio) for count, ratio in zip(counts, ratios, strict=True)
    ]
    peaks = np.max(
        [[_grid_peaks(trial, cover) for trial in trials] for cover in roof.covers], axis=0
    )
    deflection, moment_x, shear_x, moment_y, shear_y = peaks.T[..., None, None]
    counts, ratios = counts[:, None, None], ratios[:, None, None]

    # Girders and cross beams each take their own best depth within that allowed.
    inertia = np.geomspace(5e-5, 5e-2, 300)[:, None]
    main = Girder.with_inertia(_DEPTHS, inertia)
    cross = Girder.with_inertia(_DEPTHS, ratios * inertia)
    main_area, main_stress = _best_within_depth(roof, main.area, main.stress(moment_x, shear_x))
    cross_area, cross_stress = _best_within_depth(roof, cross.area, cross.stress(moment_y, shear_y))
    return Designs(
        roof,
        volume=roof.lines * roof.span * main_area + counts * roof.width * cross_area,
        stress=np.maximum(main_stress, cross_stress),
        deflection=deflection / inertia,
        depth=_DEPTHS,
        cross_beams=counts,
        I_x=inertia,
        I_y=ratios * inertia,
    )


def _grid_peaks(trial: Grid, cover: float) -> list[float]:
    deck = solve_deck(trial, covered=cover)
    step = deck.x[1]
    # A difference gives the shear half a step from a support; the load on that half is added.
    shear_x = np.abs(np.diff(deck.moment_x, axis=0)) / step + trial.load * trial.bay_y * step / 2
    shear_y = np.diff(deck.moment_y, axis=1) / trial.bay_y
    fields = (deck.deflection, deck.moment_x, shear_x, deck.moment_y, shear_y)
    return [np.abs(field).max() for field in fields]


def _best_within_depth(roof: Roof, area: Any, stress: Any) -> tuple[Any, Any]:
    """For each depth (the last axis), the lightest strong section that is no deeper."""
    area = np.where(stress <= roof.stress_limit, area, np.inf)
    least = np.minimum.accumulate(area, axis=-1)
    chosen = np.maximum.accumulate(np.where(area == least, np.arange(_DEPTHS.size), 0), axis=-1)
    return least, np.take_along_axis(stress, chosen, axis=-1)


def truss(roof: Roof, depth: Any, areas: Sequence[Any]) -> Truss:
    """A Pratt truss, with areas in the order of TRUSS_GROUPS."""
    sizes = {f"area_{group}": area for group, area in zip(TRUSS_GROUPS, areas, strict=True)}
    return Truss(
        web="pratt",
        support="simple",
        span=roof.span,
        depth=depth,
        panels=TRUSS_PANELS,
        E=roof.E,
        force=1.0,
        **sizes,
    )


def node_loads(roof: Roof, cover: float) -> Any:
    """The load on each node of the truss, from the half panels on either side of it."""
    edges = np.clip((np.arange(TRUSS_PANELS + 2) - 0.5) / TRUSS_PANELS, 0, cover)
    return roof.line_load * roof.span * np.diff(edges)


def trusses(roof: Roof) -> Designs:
    """Each group of bars is sized for strength, then given more area where it stiffens most."""
    depth = _DEPTHS[:, None]
    trial = truss(roof, depth, [1.0] * 4)
    bars = trial.members
    forces = np.array([trial.under(node_loads(roof, cover)).forces for cover in roof.covers])
    needed = roof.bar_area(forces.max(axis=0), -forces.min(axis=0), bars.lengths)
    work = forces[0] * trial.solve().response.forces * bars.lengths
    areas, length = [], []
    for group in (bars.groups == name for name in TRUSS_GROUPS):
        length.append(bars.lengths[..., group].sum(axis=-1))
        # Virtual work: the least steel for a deflection has areas as the root of work per length.
        stiffening = np.sqrt(work[..., group].sum(axis=-1) / length[-1]) * np.geomspace(
            2e-7, 5e-5, 400
        )
        areas.append(np.maximum(needed[..., group].max(axis=-1), stiffening))
    responses = [truss(roof, depth, areas).under(node_loads(roof, cover)) for cover in roof.covers]
    stress = np.max([np.abs(response.stresses).max(axis=-1) for response in responses], axis=0)
    return Designs(
        roof,
        volume=roof.lines * sum(a * l for a, l in zip(areas, length, strict=True)),
        stress=np.where(np.max(areas, axis=0) <= FLANGE_AREAS[1], stress, np.inf),
        deflection=np.max([response.deflections.max(axis=-1) for response in responses], axis=0),
        depth=depth,
        **dict(zip(TRUSS_GROUPS, areas, strict=True)),
    )


def chain(roof: Roof, cover: float, section: Girder, rise: Any, area_chain: Any) -> Chain:
    """A girder with a chain slung under it and anchored to its ends."""
    # Rigid struts would take at most 1.14 panels of load.
    strut_force = 1.14 * roof.line_load * roof.span / CHAIN_PANELS
    return Chain(
        type="suspension",
        anchorage="beam",
        span=roof.span,
        rise=rise,
        panels=CHAIN_PANELS,
        E_beam=roof.E,
        area_beam=section.area,
        I_beam=section.inertia,
        E_chain=roof.E,
        area_chain=area_chain,
        E_post=roof.E,
        area_post=roof.bar_area(0.0, strut_force, rise),
        loads=loads(roof, cover),
    )


def chains(roof: Roof) -> Designs:
    """The girder is a lone one, less the effect of the struts that push it up."""
    depth, beam_depth, flange, area_chain = (
        axis.ravel()
        for axis in np.meshgrid(
            _DEPTHS[7::2],
            np.array([0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.2, 1.4]),
            np.geomspace(*FLANGE_AREAS, 30),
            np.geomspace(4 * SMALLEST_BAR, FLANGE_AREAS[1], 50),
        )
    )
    section, rise = Girder(beam_depth, flange), depth - beam_depth / 2
    x = np.linspace(0, roof.span, 8 * CHAIN_PANELS + 1)
    lift = formulas.point_influence(x[:, None], x[8:-1:8], roof.span, roof.E)
    lift_deflection, lift_moment = (np.sum(field, axis=1) for field in lift)
    lift_shear = np.diff(lift_moment) / x[1]
    stress, deflection = np.zeros((2, depth.size))
    for cover in roof.covers:
        model = chain(roof, cover, section, rise, area_chain)
        solved = model.solve()
        push = -np.asarray(solved.post_forces)[:, :1]
        lone: Any = formulas.lone_girder(x, cover * roof.span, roof.span, roof.line_load, roof.E)
        moment = np.abs(lone[1] - push * lift_moment).max(axis=1)
        shear = np.max(
            [np.abs(ends - push * lift_shear).max(axis=1) for ends in (lone[2][:-1], lone[2][1:])],
            axis=0,
        )
        in_chain = np.max(solved.rod_forces, axis=1) / area_chain
        stress = np.max([stress, section.stress(moment, shear, solved.thrust), in_chain], axis=0)
        sag = np.abs(lone[0] - push * lift_deflection).max(axis=1) / section.inertia
        deflection = np.maximum(deflection, sag)
    bars = area_chain * np.sum(solved.rod_lengths, axis=1) + model.area_post * np.sum(
        solved.post_lengths, axis=1
    )
    return Designs(
        roof,
        volume=roof.lines * (section.area * roof.span + bars),
        stress=stress,
        deflection=deflection,
        depth=np.maximum(depth, beam_depth),
        beam_depth=beam_depth,
        flange=flange,
        rise=rise,
        area_chain=area_chain,
    )
