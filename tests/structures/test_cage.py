"""Sizing a cage, and searching for the lightest."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.peers.cage import held_strip, navier_joist_moment, pynite_cage
from spanbook.structures.cage import Cage, Section, bound, choices, deck, design, search
from spanbook.structures.cage.layout import SHAPES, Layout
from spanbook.structures.plate import Plate

# Neither side is a whole number of cells, so the walls cut every shape.
CUT = Cage(length=3.3, width=3.7, load=8e3, girder_spacings=1.2, cell_areas=1.6, angles=1.1)
PLAIN = Cage(length=12, width=6, load=5e3, shapes="rectangle", girder_spacings=2, cell_areas=2)


def best(cage, **changes):
    return replace(cage, **changes).solve().best


def size(cage, pattern):
    layout = Layout(pattern, cage.length, cage.width, cage.wall_girders)
    plate = deck.thinnest(pattern, cage.load, cage.thicknesses, cage.criteria)
    return design.size(layout, plate, cage.sections, cage.criteria, cage.sharing)


def test_a_floor_without_joists_agrees_with_a_hand_calculation():
    found = best(PLAIN, cell_areas=12, thicknesses=0.02, girder_sections="I-beam 27")
    pressure, own = 5e3 + 0.02 * 78.5e3, 315
    # A trapezoid of load from either side, rising over 1 m at each end.
    moment = 2 * pressure * (6**2 / 8 - 1 / 6) + own * 6**2 / 8
    sag = 2 * pressure * (5 * 6**2 - 4) ** 2 / 1920 + 5 * own * 6**4 / 384
    girders = found.summary()["girders"]
    assert list(found.members) == ["girders"]
    assert (girders["max_moment"], girders["max_moment_at"]) == pytest.approx((moment, 3))
    assert girders["max_deflection"] == pytest.approx(sag / (206e9 * 5010e-8))
    assert girders["utilisation"]["strength"] == pytest.approx(moment / 371e-6 / 230e6)
    assert girders["utilisation"]["deflection"] == pytest.approx(girders["max_deflection"] / 0.03)
    assert found.mass == pytest.approx(5 * 6 * 31.5 + 72 * 0.02 * 7850)


@pytest.mark.parametrize("shape", SHAPES)
def test_agrees_with_pynite(shape):
    place = SHAPES.index(shape)
    sharing = "perimeter" if place % 3 == 2 else "nearest"
    found = best(CUT, shapes=shape, wall_girders=place % 2 == 1, sharing=sharing)
    frame, summary = pynite_cage(found, sharing), found.summary()
    assert frame.wall_reaction == pytest.approx(found.wall_reaction, rel=1e-7)
    assert set(frame.moment) == set(found.members)
    for group in found.members:
        assert frame.moment[group] == pytest.approx(summary[group]["max_moment"], rel=1e-3)
        assert frame.deflection[group] == pytest.approx(summary[group]["max_deflection"], rel=1e-3)


def test_joists_agree_with_the_reactions_of_hinged_plates():
    found = best(PLAIN)
    joists = found.members["joists"]
    deck_only = found.summary()["joists"]["max_moment"] - 10 * joists.section.mass * 2**2 / 8
    assert deck_only == pytest.approx(navier_joist_moment(2, 1, found.deck.pressure, 0.3), rel=0.03)


@pytest.mark.parametrize("seed", range(6))
def test_the_walls_carry_all_the_load_and_all_the_steel(seed):
    rng = np.random.default_rng(seed)
    cage = replace(
        CUT,
        length=rng.uniform(1.2, 8),
        width=rng.uniform(3, 6),
        wall_girders=seed % 2 == 0,
        sharing="perimeter" if seed % 3 == 0 else "nearest",
    )
    for found in cage.solve().designs.values():
        weight = cage.load * cage.length * cage.width + 10 * found.mass
        assert found.wall_reaction == pytest.approx(weight, rel=1e-9)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_deck_is_the_thinnest_plate_that_passes_in_every_cell(shape):
    found = best(CUT, shapes=shape)

    def plate(corners, thickness):
        load = CUT.load + 78.5e3 * thickness
        material = dict(E=CUT.E, poisson=CUT.poisson, edges="hinged")
        return Plate(vertices=corners, thickness=thickness, load=load, **material).solve(1e-4)

    whole = plate(found.layout.pattern.cell(), found.deck.thickness)
    assert found.deck.max_deflection == pytest.approx(whole.max_deflection, rel=1e-3)
    assert found.deck.stress == pytest.approx(whole.stress_at_max_deflection, rel=2e-3)
    for cell in (cell for bay in found.layout.bays for cell in bay.cells if not cell.whole):
        cut = plate(cell.corners, found.deck.thickness)
        assert cut.max_deflection <= cut.plate.width / CUT.deck_limit
    thinner = max(t for t in CUT.thicknesses if t < found.deck.thickness)
    assert plate(whole.plate.vertices, thinner).max_deflection > found.deck.span / CUT.deck_limit


def test_every_lighter_section_fails():
    found = best(CUT, shapes="right-triangle")
    chosen = {group: [members.section] for group, members in found.members.items()}
    assert found.passes and len(chosen) == 3
    for group, (section,) in chosen.items():
        for lighter in (each for each in CUT.sections[group] if each.mass < section.mass):
            trial = design.size(found.layout, found.deck, chosen | {group: [lighter]}, CUT.criteria)
            assert trial.governing.part == group and not trial.passes


@pytest.mark.parametrize(
    "changes",
    [{}, dict(wall_girders=True, load=30e3), dict(sharing="perimeter"), dict(load=900e3)],
    ids=["plain", "wall girders", "perimeter", "nothing passes"],
)
def test_the_search_finds_what_sizing_every_layout_finds(changes):
    cage = replace(CUT, girder_spacings=[0.7, 1.65, 3.3], cell_areas=[0.7, 1.6], **changes)
    catalogues = {group: bound.properties(each) for group, each in cage.sections.items()}
    for shape, found in cage.solve().designs.items():
        everything = [
            size(cage, pattern) for pattern in choices.allowed(cage.brief).patterns[shape]
        ]
        assert search.rank(found)[0] == min(map(search.rank, everything))[0]
        if found.passes:
            assert found.mass == pytest.approx(min(each.mass for each in everything if each.passes))
        for each in everything:
            given = each.deck.pressure, catalogues, cage.criteria
            fine = bound.frame(each.layout, *given, cage.sharing)
            for used, mass in (fine, *bound.rough([each.layout], *given)):
                assert used <= search.rank(each)[0]
                assert mass <= each.frame_mass or not each.passes


def test_more_load_or_a_tighter_limit_never_saves_steel():
    cage = Cage(length=6, width=4, load=5e3, shapes="rectangle")
    for key, values in [("load", [0, 2e3, 2e4]), ("deflection_limit", [100, 250, 500])]:
        masses = [best(cage, **{key: value}).mass for value in values]
        assert masses[0] < masses[1] < masses[2]


def test_factors_act_on_strength_alone():
    fixed = replace(PLAIN, girder_sections="I-beam 30", joist_sections="UPN 100")
    plain = best(fixed).members["girders"].utilisation
    factored = best(fixed, load_factor=1.4, plastic_factor=1.12).members["girders"].utilisation
    ratios = {check: factored[check] / plain[check] for check in plain}
    assert ratios == pytest.approx({"strength": 1.4 / 1.12, "shear": 1.4, "deflection": 1})


WEAK_WEB = Section(name="thin web", mass=30, I=1e-4, W=1e-3, shear_area=1e-4)


@pytest.mark.parametrize(
    ("changes", "part", "check"),
    [
        (dict(girder_sections=["IPE 100", "IPE 160"]), "girders", "deflection"),
        (dict(girder_sections="IPE 160", deflection_limit=10), "girders", "strength"),
        (dict(girder_sections=WEAK_WEB), "girders", "shear"),
        (dict(joist_sections="angle 50x3"), "joists", "deflection"),
        (dict(thicknesses=[0.003, 0.004]), "deck", "deflection"),
        (dict(thicknesses=0.003, deck_limit=1), "deck", "strength"),
    ],
)
def test_says_which_check_governs_when_nothing_passes(changes, part, check):
    result = replace(PLAIN, **changes).solve()
    assert result.summary()["passes"] is False
    assert result.summary()["governs"] == f"{part}: {check}"
    assert "No design passes" in result.warnings[0]
    assert f"{check} of the {part}" in result.warnings[0]


def test_warns_of_what_was_not_tried_or_not_checked():
    plain = Section(name="bar", mass=20, I=1e-5, W=1e-4)
    cage = replace(PLAIN, shapes=SHAPES, girder_sections="channel 18a", joist_sections=plain)
    warnings = " ".join(cage.solve().warnings)
    assert "No rhombus was tried" in warnings
    assert "channel 18a: its figures were recalled" in warnings
    assert "Shear is not checked for bar" in warnings
    assert PLAIN.solve().warnings == ()


@pytest.mark.parametrize(
    ("rounded_down", "rounded_up", "message"),
    [
        ((1.333, 2), (1.334, 2.01), "A girder runs only 3 mm from a wall"),
        ((2, 1.714), (2, 1.715), "A joist runs only 1 mm from a wall"),
    ],
)
def test_warns_when_a_rounded_size_costs_a_beam(rounded_down, rounded_up, message):
    wasteful, mended = (
        replace(PLAIN, girder_spacings=spacing, cell_areas=area).solve()
        for spacing, area in (rounded_down, rounded_up)
    )
    assert wasteful.warnings[0].startswith(message)
    assert mended.warnings == ()
    assert mended.best.mass < wasteful.best.mass


def test_a_numpy_number_may_stand_for_a_list():
    assert replace(PLAIN, girder_spacings=np.int64(2), cell_areas=np.float32(2)) == PLAIN


@pytest.mark.parametrize(("length", "width"), [(0.4, 0.4), (0.5, 9), (40, 0.6)])
def test_odd_floors(length, width):
    result = Cage(length=length, width=width, load=5e3, shapes="rectangle").solve()
    assert result.best.passes
    assert json.loads(json.dumps(result.summary(), allow_nan=False))["mass"] > 0


def test_progress_counts_every_layout():
    calls = []
    result = CUT.solve(progress=lambda *call: calls.append(call))
    assert calls == [(done + 1, result.layouts) for done in range(result.layouts)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (dict(length=-1), "length must be between"),
        (dict(width=math.nan), "width must be finite"),
        (dict(load="5 kPa"), "load must be a plain number"),
        (dict(load=-5e3), "load must be between"),
        (dict(strength=230), "strength must be between"),
        (dict(deflection_limit=1 / 200), "200 means span/200"),
        (dict(thicknesses=[6, 8]), "thicknesses must be between"),
        (dict(thicknesses=[]), "thicknesses must list at least one"),
        (dict(angles=60), "15° to 90°"),
        (dict(shapes=["hexagon"]), "shapes must be one of"),
        (dict(sharing="equal"), "sharing must be one of"),
        (dict(wall_girders="yes"), "wall_girders must be true or false"),
        (dict(girder_sections="IPE 2000"), "Did you mean 'IPE 200'"),
        (dict(joist_sections=[]), "joist_sections must name at least one"),
        (dict(shapes="rhombus"), "a rhombus needs a cell area above"),
        (dict(girder_spacings=13, cell_areas=13), "no whole cell fits"),
        (dict(length=1000, girder_spacings=0.4), "over 2000 bays"),
        (dict(girder_spacings=np.linspace(1, 2, 200), cell_areas=np.linspace(1, 2, 200)), "fewer"),
    ],
)
def test_bad_input_is_refused_at_once(changes, message):
    with pytest.raises(InputError, match=message):
        replace(PLAIN, **changes)


def test_the_held_strip_tends_to_a_beam_and_to_a_cable():
    modulus = 2e11
    assert held_strip(1, 0.02, modulus, 1e3)[0] == pytest.approx(
        5e3 / 32 / (modulus * 0.02**3), rel=1e-3
    )
    cable = (3 * 5e4 / (64 * modulus * 2e-3)) ** (1 / 3)
    assert held_strip(1, 2e-3, modulus, 5e4)[0] == pytest.approx(cable, rel=0.01)
