from dataclasses import replace

import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.peers import roof as pynite
from spanbook.structures import checks
from spanbook.structures.grid import Grid
from spanbook.structures.roof import parts, rules, search
from spanbook.structures.roof.design import Design
from spanbook.structures.roof.girders import Chained, Girders, Grillage
from spanbook.structures.roof.parts import Girder, Tube
from spanbook.structures.roof.rules import Roof
from spanbook.structures.roof.search import SYSTEMS
from spanbook.structures.roof.trusses import Trusses

ROOF = Roof(
    span=24.0,
    width=30.0,
    spacing=3.0,
    deck=2e3,
    snow=3e3,
    E=210e9,
    stress_limit=160e6,
    sag_limit=0.075,
    post_height=6.0,
)
SMALL = replace(ROOF, span=18.0, width=15.0)
GIRDER, LIGHT = Girder(1.2, 0.010, 0.330, 0.014), Girder(0.5, 0.006, 0.150, 0.008)
TUBE, ROD = Tube(0.120, 0.004), Tube(0.070, 0.035)
BARS = {"top": Tube(0.220, 0.0075), "bottom": ROD, "diagonal": TUBE, "vertical": TUBE}
STRUCTURES = {
    "girders": Girders(GIRDER),
    "posts": Girders(LIGHT, 2, Tube(0.4, 0.02)),
    "cross beams": Grillage(LIGHT, 2, GIRDER),
    "chain": Chained(LIGHT, 6, 1.8, ROD, TUBE),
    "truss": Trusses(8, 1.5, BARS),
    "graded": Trusses(10, 1.5, BARS | {"middle diagonal": Tube(0.06, 0.0025)}),
}


@pytest.mark.parametrize("name", STRUCTURES)
def test_an_assessment_agrees_with_pynite(name):
    design = Design.of(SMALL, STRUCTURES[name])
    peer = pynite.solve(design)
    stress = 160e6 * max(used for check, used in design.used.items() if "stress" in check)
    assert design.sag == pytest.approx(peer.sag, rel=0.03, abs=2e-4)
    assert 0.999 * peer.stress <= stress <= 1.03 * peer.stress
    braces = design.braces * 3 * parts.BRACE.area * 7850
    assert design.steel - braces == pytest.approx(peer.weight / 9.81)


def test_a_plain_girder_by_hand():
    # A = 2·330·14 + 1172·10 = 20,960 mm², so p = 15 + 1.614 kN/m, M = 1196.2 kN·m, V = 199.4 kN.
    # I = (330·1200³ - 320·1172³)/12 = 4.5908e9 mm⁴, and the web buckles at 73.79 MPa.
    design = Design.of(ROOF, Girders(GIRDER))
    expected = {
        "girder stress": 156.34 / 160,
        "girder web shear": 17.011 / 92.376,
        "girder web buckling": 1.5 * 17.011 / 73.79,
        "girder flange buckling": 0,
        "sag": 74.448 / 75,
    }
    assert design.used == pytest.approx(expected, rel=1e-3, abs=1e-9)
    assert (design.governing, design.braces) == ("sag", 0)
    assert design.steel == pytest.approx(9 * 24 * 0.02096 * 7850)


def test_precamber_leaves_only_the_sag_from_snow():
    cambered = Design.of(replace(ROOF, precamber=True), Girders(GIRDER))
    assert cambered.sag == pytest.approx(0.074448 * 9 / 16.614, rel=2e-3)


def test_a_flange_over_a_post_gets_the_fewest_braces_that_hold_it():
    # M = 15.613·12²/8 = 281.0 kN·m and W = 1773 cm³ give 158.5 MPa, so braces may be
    # π·215·√(210,000/(30·158.5)) = 4489 mm apart.
    design = Design.of(ROOF, Girders(Girder(0.7, 0.006, 0.215, 0.009), 1, TUBE))
    assert design.braces == 9 * (2 + 2 + 1)
    assert design.used["girder flange buckling"] == pytest.approx((4 / 4.489) ** 2, rel=1e-3)
    assert design.governing == "post buckling"


def test_a_top_chord_bends_between_its_nodes():
    design, top = Design.of(ROOF, Trusses(8, 2.0, BARS)), BARS["top"]
    load = 15e3 + pynite.solve(design).weight / (9 * 24)
    force, critical = load * 24**2 / 8 / 2, np.pi**2 * 210e9 * top.inertia / 3**2
    stress = force / top.area + load * 3**2 / 8 / top.modulus / (1 - force / critical)
    assert design.used["top stress"] == pytest.approx(stress / 160e6)


def test_a_weightless_grillage_is_the_grid_chapters(monkeypatch):
    monkeypatch.setattr(rules, "GRAVITY", 0.0)
    design = Design.of(replace(ROOF, covers=(1.0,)), Grillage(LIGHT, 3, GIRDER))
    sizes = {"span_x": 24, "span_y": 30, "bays_x": 4, "bays_y": 10, "E": 210e9, "load": 5e3}
    deck = Grid(I_x=LIGHT.inertia, I_y=GIRDER.inertia, **sizes).solve().summary()["deck"]
    assert deck["max_deflection"] <= design.sag <= 1.002 * deck["max_deflection"]
    stress = deck["max_moment_y"] / GIRDER.modulus
    assert design.used["cross beam stress"] == pytest.approx(stress / 160e6)


@pytest.mark.parametrize("depth", [1.0, 2.0])
def test_the_search_finds_the_girder_that_trying_every_one_does(depth):
    ladders = (
        np.linspace(0, 1, round((depth - 0.2) / 0.05) + 1),
        np.sqrt(np.linspace(0, 1, 13)[:3]),
        np.sqrt(np.linspace(0, 1, len(parts.FLANGES))),
    )
    places = np.reshape(np.meshgrid(*ladders), (3, -1))
    every = Girders.pick(ROOF, 0, depth, places).assess(ROOF)
    (found,) = search.lightest(ROOF, SYSTEMS["girders"], [depth])
    assert found.steel == pytest.approx(every.steel[checks.passes(every.worst)].min(), rel=0.005)


@pytest.mark.parametrize("name", SYSTEMS)
def test_what_is_found_passes_either_way_and_hardly_depends_on_the_seed(name):
    (one,) = search.either_way(ROOF, SYSTEMS[name], [2.0])
    (other,) = search.either_way(ROOF.turned(), SYSTEMS[name], [2.0], seed=1)
    assert one.steel == pytest.approx(other.steel, rel=0.015)
    assert one.roof == other.roof
    assert one.depth <= 2.0
    assert max(one.used.values()) <= 1


def test_every_size_is_printed_exactly():
    places = np.random.default_rng(0).random((3, 200))
    girder = Girder.pick(parts.pick_depth(places[0], 2.97), *places[1:], 120)
    tube = Tube.pick(*places[:2])
    sizes = 2e3 * np.array([*vars(girder).values(), *vars(tube).values()])
    assert sizes == pytest.approx(sizes.round(), abs=1e-9)
    assert girder.depth.max() <= 2.97
    assert (girder.depth / girder.web).max() <= 120 + 1e-9
    assert (girder.width / girder.thickness).max() <= 25 + 1e-9
    assert (tube.diameter / tube.wall).max() <= 30 + 1e-9
    assert str(STRUCTURES["chain"]) == (
        "girders 500 deep, web 6, flanges 150 × 8; chain of 6 panels, 1800 below their axis, "
        "rod 70; struts tube 120 × 4"
    )


def test_an_impossible_limit_has_no_design():
    assert search.either_way(ROOF, SYSTEMS["girders"], [0.4]) == [None]


@pytest.mark.parametrize(
    "change",
    [{"spacing": 4.0}, {"snow": 0}, {"deck": -1}, {"covers": (0.5,)}, {"covers": (1, 0.3)}],
)
def test_a_bad_roof_is_refused_by_name(change):
    with pytest.raises(InputError, match=next(iter(change))):
        replace(ROOF, **change)


@pytest.mark.parametrize("depths", [[], [0.1], [np.nan]])
def test_bad_depths_are_refused(depths):
    with pytest.raises(InputError, match="depths"):
        search.lightest(ROOF, SYSTEMS["girders"], depths)
