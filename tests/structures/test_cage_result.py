"""That the search misses nothing, and what its result reports."""

import math
import sys
from dataclasses import replace

import numpy as np
import pytest

from spanbook.cases.kinds.cage import KIND
from spanbook.errors import InputError
from spanbook.peers.cage import levy_joist_moment, navier_joist_moment, pynite_cage
from spanbook.structures.cage import Cage, bound, choices, deck, design
from spanbook.structures.cage.layout import SHAPES, Layout, Pattern
from spanbook.structures.result import Result

# Two girders of I-beam 27, and no joists, under a 20 mm deck.
BARE = Cage(
    length=6,
    width=6,
    load=5e3,
    shapes="rectangle",
    girder_spacings=2,
    cell_areas=12,
    thicknesses=0.02,
    girder_sections="I-beam 27",
)
PRESSURE = 5e3 + 0.02 * 78.5e3
# Each takes two trapezoids of deck, 5 m² apiece, and weighs 315 N/m.
REACTION = (2 * 5 * PRESSURE + 6 * 315) / 2
SKEW = Cage(length=5.3, width=3.7, load=8e3, girder_spacings=1.2, cell_areas=1.6, angles=1.1)


def brute_force(cage):
    """Size every even division, counted out afresh, with no bounds."""
    masses = []
    for bays in range(math.ceil(cage.length / 6), int(cage.length / 0.5) + 1):
        for rows in range(math.ceil(cage.width / 6), int(cage.width / 0.3) + 1):
            spacing = cage.length / bays
            pattern = Pattern(*cage.shapes, spacing, spacing * cage.width / rows, *cage.angles)
            if not pattern.fault(cage.length, cage.width):
                layout = Layout(pattern, cage.length, cage.width, cage.wall_girders)
                plate = deck.thinnest(pattern, cage.load, cage.thicknesses, cage.criteria)
                sized = design.size(layout, plate, cage.sections, cage.criteria)
                masses += [sized.mass] * sized.passes
    return min(masses)


@pytest.mark.parametrize(
    ("seed", "shape", "length", "width"),
    [
        (0, "rectangle", 8.5, 1.3),
        (1, "rectangle", 1.6, 5.2),
        *((seed, shape, 2.1, 1.9) for seed, shape in enumerate(SHAPES[1:], 2)),
    ],
)
def test_the_search_equals_brute_force_on_seeded_floors(seed, shape, length, width):
    rng = np.random.default_rng(seed)
    cage = Cage(
        length=length * rng.uniform(1, 1.1),
        width=width * rng.uniform(1, 1.1),
        load=rng.uniform(15e3, 40e3),
        shapes=shape,
        angles=1.2,
        wall_girders=seed % 2 == 1,
        girder_sections="gost-i-beams",
        joist_sections=["angle 50x3", "angle 63x4", "angle 70x7", "UPN 100"],
    )
    assert cage.solve().best.mass == pytest.approx(brute_force(cage))


def test_every_count_is_tried():
    result = Cage(length=12, width=7, load=20e3, shapes="rectangle").solve()
    assert result.layouts == len(range(2, 25)) * len(range(2, 24))
    assert result.best.joist_spacing == pytest.approx(7 / 15)
    assert result.summary()["exhaustive"]


@pytest.mark.parametrize("seed", range(3))
def test_the_rough_bound_is_below_the_sized_design(seed):
    rng = np.random.default_rng(seed)
    cage = Cage(
        length=rng.uniform(5, 9),
        width=rng.uniform(4, 7),
        load=rng.uniform(3e3, 30e3),
        girder_spacings=rng.uniform(0.7, 1.2),
        cell_areas=[0.4, 1.5],
        angles=1.3,
        sharing="perimeter" if seed == 1 else "nearest",
    )
    catalogues = {group: bound.properties(each) for group, each in cage.sections.items()}
    for found in cage.solve().designs.values():
        layout, pressure = found.layout, found.deck.pressure
        ((_, mass),) = bound.rough([layout], pressure, catalogues, cage.criteria)
        _, _, moment, _ = bound._rough_demand(layout.pattern, cage.length, cage.width)
        girders = found.summary()["girders"]
        assert pressure * moment < girders["max_moment"]
        assert mass <= found.frame_mass


def test_a_floor_with_too_many_layouts_is_sampled_and_says_so(monkeypatch):
    monkeypatch.setattr(choices, "MOST_EVEN_LAYOUTS", 20)
    result = replace(BARE, length=12, girder_spacings=None, cell_areas=2).solve()
    assert not result.summary()["exhaustive"]
    assert any("only a sample was tried" in each for each in result.warnings)
    assert "a sample of the even divisions of the length" in result.assumptions[1]


def test_says_what_turning_the_floor_would_save():
    wide = Cage(length=3, width=6, load=5e3, shapes="rectangle")
    result, other = wide.solve(), replace(wide, length=6, width=3).solve()
    assert result.summary()["turned"]["mass"] == pytest.approx(other.best.mass)
    (warning,) = result.warnings
    assert f"save {result.best.mass - other.best.mass:.0f} kg" in warning
    assert other.turned is None and other.warnings == ()


def test_says_when_only_the_turned_floor_passes():
    result = replace(BARE, length=6, width=12).solve()
    assert not result.best.passes and result.turned.passes
    assert "would give a cage that passes" in result.warnings[1]


def test_shear_and_reactions_agree_with_a_hand_calculation():
    cage = replace(BARE, load_factor=1.3)
    summary = cage.solve().summary()
    web = cage.girder_sections[0].shear_area  # and 230 MPa over √3 is 132.79 MPa
    assert summary["girders"]["utilisation"]["shear"] == pytest.approx(
        1.3 * REACTION / web / 132.79e6, rel=1e-4
    )
    expected = [{"at": x, "start": REACTION, "end": REACTION} for x in (2, 4)]
    assert summary["girder_reactions"] == [pytest.approx(each) for each in expected]
    assert summary["joist_spacing"] is None


def test_the_deck_agrees_with_a_hand_calculation():
    # Lévy's series for a hinged plate of 3:1 gives M = 0.1189 q b² and w = 0.01223 q b⁴/D.
    result = replace(BARE, load_factor=1.3).solve()
    stress = 6 * 0.1189 * PRESSURE * 2**2 / 0.02**2
    sag = 0.01223 * PRESSURE * 2**4 / (206e9 * 0.02**3 / (12 * 0.91))
    assert result.best.deck.utilisation == pytest.approx(
        {"strength": 1.3 * stress / 230e6, "deflection": sag / (2 / 150)}, rel=1e-3
    )
    assert (result.best.deck.stress, result.stress_at(3, 3)) == pytest.approx((stress,) * 2, 1e-3)
    girder = result.summary()["girders"]["max_deflection"]
    assert result.max_deflection == pytest.approx(girder + sag, rel=1e-3)
    assert result.deflection_at([0, 2], 3) == pytest.approx([0, girder], abs=1e-6)
    assert result.deflection_at(3, 3) == pytest.approx(girder + sag, rel=0.15)


@pytest.mark.parametrize("shape", ["rectangle", "right-triangle", "trapezoid"])
def test_reactions_and_the_sag_below_the_walls_agree_with_pynite(shape):
    result = replace(SKEW, shapes=shape, wall_girders=shape == "trapezoid").solve()
    found = result.best
    frame = pynite_cage(found)
    assert found.frame_sag == pytest.approx(frame.lowest, rel=1e-3)
    assert np.array(found.girder_reactions)[:, 1:] == pytest.approx(frame.girder_reactions, 1e-6)
    assert result.deflection_at(*frame.lowest_at) == pytest.approx(frame.lowest, rel=1e-3)
    sags = result.deflection_at(np.linspace(0, 5.3, 7), np.linspace(0, 3.7, 7))
    assert sags.min() > -1e-6 and 0.5 < sags.max() / result.max_deflection <= 1


def test_a_point_off_the_floor_is_refused():
    with pytest.raises(InputError, match="not on the floor"):
        BARE.solve().deflection_at(7, 1)


def test_warns_of_stubs():
    # The pattern overshoots the far wall by 3.7 - 4 × 0.9 = 0.1 m.
    cage = replace(SKEW, length=3.6, shapes="parallelogram", cell_areas=1.08)
    result = cage.solve()
    shortest = 0.1 / math.cos(1.1)
    assert result.summary()["joists"]["shortest"] == pytest.approx(shortest)
    assert any(f"has 3, the shortest of {1e3 * shortest:.0f} mm" in w for w in result.warnings)
    assert not any("too short" in w for w in replace(cage, shapes="rectangle").solve().warnings)


def test_passing_names_the_checks_and_the_load_factor():
    result = replace(BARE, load_factor=1.3).solve()
    assert isinstance(result, Result)
    assert result.verdict.startswith("At a load factor of 1.3, it passes deck strength, ")
    assert "beam shear" in result.verdict
    assert "fails beam deflection" in replace(BARE, deflection_limit=900).solve().verdict


@pytest.mark.parametrize("sharing", ["nearest", "perimeter"])
def test_the_sheet_lists_the_formulas_that_size_a_design(sharing):
    cage, called = replace(BARE, sharing=sharing, cell_areas=3), set()
    pattern = Pattern("rectangle", 2, 3)

    def note(frame, event, _):
        package, _, module = frame.f_globals.get("__name__", "").rpartition(".")
        if event == "call" and package == "spanbook.formulas":
            called.add(f"{module}.{frame.f_code.co_name}")

    deck._unit_cell.cache_clear()
    sys.setprofile(note)
    try:
        plate = deck.thinnest(pattern, cage.load, cage.thicknesses, cage.criteria)
        design.size(Layout(pattern, 6, 6), plate, cage.sections, cage.criteria, sharing).summary()
    finally:
        sys.setprofile(None)
    assert called == set(KIND.formulas(cage))


def test_flexible_joists_tend_to_rigid_edges_and_to_beams():
    rigid = levy_joist_moment(2, 0.9, 5e3, 0.3, 1e8, hinged=True)
    assert rigid == pytest.approx(navier_joist_moment(2, 0.9, 5e3, 0.3), rel=1e-3)
    # Close joists and the deck between them share the moment as their stiffnesses do.
    shared = levy_joist_moment(2, 0.02, 5e3, 0.3, 0.06, hinged=False)
    assert shared == pytest.approx(0.75 * 5e3 * 0.02 * 2**2 / 8, rel=1e-3)
