from dataclasses import replace

import numpy as np
import pytest

from spanbook.structures.roof import rules, systems
from spanbook.structures.roof.rules import Girder, Roof

ROOF = Roof(
    span=30,
    width=24,
    bays=8,
    load=5e3,
    E=210e9,
    stress_limit=160e6,
    post_height=6,
    covers=(1.0, 0.5),
)


def test_the_sampled_chain_search_agrees_with_the_exact_solver():
    designs = systems.chains(ROOF)
    for depth in (1.2, 2.0, 4.0):
        best = designs.lightest(depth, 0.075)
        assert best["beam_depth"] <= depth
        section = Girder(best["beam_depth"], best["flange"])
        models = [
            systems.chain(ROOF, cover, section, best["rise"], best["area_chain"])
            for cover in ROOF.covers
        ]
        results = [model.solve() for model in models]
        assert max(r.max_deflection for r in results) == pytest.approx(best["deflection"], rel=5e-3)
        for model, r in zip(models, results, strict=True):
            assert section.stress(r.max_moment, r.max_shear, r.thrust) <= 1.005 * best["stress"]
            assert ROOF.bar_area(0, -r.post_forces.min(), best["rise"]) <= model.area_post


def test_no_shift_of_steel_between_the_bars_stiffens_the_best_truss():
    best = systems.trusses(replace(ROOF, covers=(1.0,))).lightest(2.0, 0.03)
    areas = np.array([best[group] for group in systems.TRUSS_GROUPS])

    def sag_times_steel(areas):
        truss = systems.truss(ROOF, best["depth"], areas)
        sag = truss.under(systems.node_loads(ROOF, 1.0)).deflections.max()
        return sag * (truss.members.areas * truss.members.lengths).sum()

    for factors in np.random.default_rng(0).uniform(0.9, 1.1, (10, 4)):
        assert sag_times_steel(areas * factors) > sag_times_steel(areas)


def test_cross_beams_are_never_stiffer_for_their_steel_than_a_section_can_be():
    best = systems.grids(ROOF).lightest(2.0, 0.075)
    depths = np.linspace(0.3, 2.0, 500)
    least = [Girder.with_inertia(depths, best[key]).area.min() for key in ("I_x", "I_y")]
    floor = rules.DENSITY * np.dot(least, [7 * 30, best["cross_beams"] * 24])
    assert floor <= best["steel"] < 1.1 * floor


def test_the_nodes_carry_the_covered_load():
    assert systems.node_loads(ROOF, 0.5).sum() == pytest.approx(15e3 * 15)


def test_a_slender_tube_is_sized_by_euler():
    area = ROOF.bar_area(0, 1e5, 8.0)
    critical = np.pi**2 * ROOF.E * rules.TUBE_SHAPE * area**2 / 8.0**2
    assert critical == pytest.approx(rules.BUCKLING_FACTOR * 1e5)


def test_an_impossible_limit_has_no_design():
    assert systems.girders(ROOF).lightest(0.4, 0.075) is None
