from dataclasses import replace

import numpy as np
import pytest

from spanbook import (
    Beam,
    Combination,
    Curvature,
    Distributed,
    Force,
    InputError,
    MechanismError,
    Rectangle,
    Segment,
    Settlement,
    Spring,
    Vehicle,
)
from spanbook.peers import beam as peers
from spanbook.structures.beam import stiffness
from tests.structures.random_beams import least_work, mixed_beam

SPAN = Beam(length=6, E=2e11, I=1e-4, ends=("pinned", "pinned"), loads=[Distributed(1e4)])
TIMBER = replace(SPAN, E=1e10, I=None, section=Rectangle(0.2, 0.4))


def assert_close(ours, theirs, within=1e-9):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=within * np.abs(theirs).max())


@pytest.mark.parametrize("seed", range(25))
def test_mixed_beams_agree_with_pynite(seed):
    beam = mixed_beam(seed, strains=False)
    x = beam.length * np.random.default_rng(0).uniform(0, 1, 10)
    ours, theirs = beam.solve(), peers.pynite(beam, x)
    assert_close(ours.reactions, theirs.reactions)
    assert_close(ours.deflection_at(x), theirs.deflection)
    assert_close(ours.moment_at(x), theirs.moment)


@pytest.mark.parametrize("seed", range(40))
def test_shear_strain_and_curvature_agree_with_the_force_method(seed):
    beam = mixed_beam(seed)
    result, x = beam.solve(), 0.377 * beam.length
    assert_close([*result.reactions, *result.couples.values()], least_work(beam)[0])
    # By Castigliano, the energy's slope is the deflection; and the energy is quadratic.
    slope = (least_work(beam, (x, 1e4))[1] - least_work(beam, (x, -1e4))[1]) / 2e4
    assert result.deflection_at(x) == pytest.approx(slope, abs=1e-8 * result.max_deflection)


def test_a_guide_and_a_clamp_agree_with_sympy():
    beam = replace(SPAN, ends=("guided", "pinned"), clamps=[2.5])
    ours, theirs = beam.solve(), peers.sympy_beam(beam, [1, 4])
    assert_close(ours.reactions, theirs.reactions, 1e-13)
    assert_close(ours.deflection([1, 4]), theirs.deflection, 1e-13)


@pytest.mark.parametrize("seed", range(20))
def test_floats_are_used_only_where_they_match_long_decimals(seed, monkeypatch):
    beam = mixed_beam(seed)
    beam = replace(beam, segments=[Segment(1, 1 + 10 ** (-seed / 4), I=1e-5)])
    ours, x = beam.solve(), np.linspace(0, beam.length, 50)
    monkeypatch.setattr(stiffness, "_FLOATS", stiffness._FLOATS._replace(least_share=2))
    for name in ("deflection", "moment", "shear"):
        assert_close(getattr(ours, name)(x), getattr(beam.solve(), name)(x), 1e-11)


def test_a_thousand_spans_need_no_long_decimals(monkeypatch):
    monkeypatch.delattr(stiffness, "_DECIMALS")
    result = replace(SPAN, length=6000, supports=range(6, 6000, 6), loads=[Distributed(1)]).solve()
    assert result.moment(3000) == pytest.approx(-3, rel=1e-13)


def test_the_peaks_of_each_span_and_the_points():
    beam = replace(SPAN, length=8, ends=("pin", "free"), supports=[6], points=[6, 3])
    summary = replace(beam, loads=[Force(6e3, 8)]).solve().summary()
    span, overhang = summary["spans"]
    assert (summary["max_sagging"], summary["max_hogging_at"]) == (0, 6)
    assert (span["from"], span["to"], overhang["to"]) == (0, 6, 8)
    assert (span["max_shear"], overhang["max_shear"]) == pytest.approx((2e3, 6e3))
    assert span["max_deflection_at"] == pytest.approx(6 / 3**0.5)
    assert overhang["span_to_sag"] == pytest.approx(2 / (6e3 * 4 * 8 / 3 / 2e7))
    at_support, inside = summary["points"]
    assert (at_support["shear_left"], at_support["shear"]) == pytest.approx((-2e3, 6e3))
    assert (inside["at"], inside["moment"]) == pytest.approx((3, -6e3))


def test_only_a_support_that_pulls_is_warned_of():
    beam = replace(SPAN, supports=[3], loads=[Distributed(1e4, case="live")])
    assert beam.solve().warnings == ()
    (always,) = replace(beam, loads=[Force(1e3, 1)]).solve().warnings
    assert "support at 6 m pulls down" in always
    patterned = replace(beam, combinations=[Combination("c", {"live": 1}, ["live"])])
    (sometimes,) = patterned.solve().warnings
    assert "supports at 0 m, 6 m pull down on the beam under some loading" in sometimes


def test_heat_moves_a_free_beam_and_strains_a_held_one():
    free = replace(SPAN, loads=[Curvature(1e-3)]).solve()
    assert (free.max_moment, free.max_shear, free.warnings) == (0, 0, ())
    assert free.max_deflection == pytest.approx(1e-3 * 36 / 8)
    held = replace(free.model, ends=("clamped", "clamped")).solve()
    assert (held.max_hogging, held.max_deflection) == (pytest.approx(2e4), 0)
    assert held.summary()["spans"][0]["span_to_sag"] is None


def test_a_section_gives_weight_stresses_and_utilisations():
    limits = {"strength": 1e7, "shear_strength": 1e6, "deflection_limit": 250, "load_factor": 1.5}
    result = replace(TIMBER, own_weight=True, density=500, **limits).solve()
    load = 1e4 + 500 * 9.80665 * 0.08
    bending, shear = load * 36 / 8 / (0.2 * 0.16 / 6), 1.5 * load * 3 / 0.08
    sag = 5 * load * 6**4 / (384 * 1e10 * 0.2 * 0.064 / 12)
    assert (result.stress_at(3), result.max_shear_stress) == pytest.approx((bending, shear))
    expected = {"strength": 1.5 * bending / 1e7, "shear": 1.5 * shear / 1e6}
    assert result.utilisation == pytest.approx(expected | {"deflection": sag / 0.024})
    assert not result.summary()["passes"] and "strength check fails" in result.warnings[0]


def test_the_stress_follows_the_steps():
    stepped = replace(TIMBER, segments=[Segment(0, 2, section=Rectangle(0.1, 0.4))])
    assert stepped.solve().max_bending_stress == pytest.approx(4e4 / (0.1 * 0.16 / 6))
    unknown = replace(TIMBER, segments=[Segment(0, 2, I=1e-4)], strength=1e7).solve()
    assert unknown.max_bending_stress is None and "leaves out the beam" in unknown.warnings[0]


def test_a_section_gives_the_shear_area():
    gain = replace(TIMBER, G=6e8).solve().max_deflection - TIMBER.solve().max_deflection
    assert gain == pytest.approx(45e3 / (6e8 * 0.08 * 5 / 6))


def test_strength_is_checked_factored_and_deflection_unfactored():
    beam = replace(TIMBER, strength=1e7, deflection_limit=250)
    standing = replace(beam, loads=[Force(1e4, 3)]).solve().utilisation
    moving = {"vehicles": [Vehicle([1e4])], "combinations": [Combination("c", {"vehicle": 1.5})]}
    used = replace(beam, loads=[], **moving).solve().utilisation
    assert used["strength"] == pytest.approx(1.5 * standing["strength"])
    assert used["deflection"] == pytest.approx(standing["deflection"])


def test_a_guide_or_a_rotational_spring_holds_up_nothing():
    with pytest.raises(MechanismError):
        replace(SPAN, ends=("guided", "guided"))
    with pytest.raises(MechanismError):
        replace(SPAN, ends=("guided", "pinned"), hinges=[2])
    held = replace(SPAN, ends=("pinned", "free"), springs=[Spring(None, 4, 1e9)]).solve()
    assert list(held.reactions) == pytest.approx([6e4])


def test_segments_meet_across_units():
    beam = replace(SPAN, segments=[Segment(0.3, 1, I=1), Segment(0, 0.1 + 0.2, I=2)])
    assert beam.segments[0].end == beam.segments[1].start


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"settlements": [Settlement(3, 0.01)]}, "settlement 1 is at 3 m, where there is no rigid"),
        ({"springs": [Spring(1, 3)], "settlements": [Settlement(3, 1)]}, "no rigid support"),
        ({"settlements": [Settlement(6, 1)] * 2}, "settlement 2 .* already settles"),
        ({"segments": [Segment(2, 5, I=1), Segment(1, 3, E=1)]}, "segments 2 and 1 overlap"),
        ({"segments": [Segment(2, 1, I=1)]}, "segment 1: from = 2 m must lie before"),
        ({"segments": [Segment(1, 2)]}, "segment 1 needs I, E"),
        ({"segments": [Segment(1, 2, I=-1)]}, "segment 1: I must be positive"),
        ({"segments": [Segment(1, 2, shear_area=1)]}, "shear_area, but G is not given"),
        ({"G": 8e10}, "G is given without shear_area"),
        ({"shear_area": 1e-3}, "shear_area is given without G"),
        ({"clamps": [3], "supports": [3]}, "supports and clamps: two hold the beam at 3 m"),
        ({"clamps": [3], "hinges": [3]}, "the hinge at 3 m is on a clamp"),
        ({"clamps": [3], "springs": [Spring(None, 3, 1)]}, "two resist the beam's turning at 3 m"),
        ({"springs": [Spring(at=3)]}, "spring 1 needs stiffness, rotational_stiffness or both"),
        ({"springs": [Spring(1)]}, "spring 1: at must be"),
        ({"points": [7]}, "points: point 1 = 7 m is off the span"),
        ({"points": [1] * 10_001}, "points may have at most 10000"),
        ({"section": "IPE 300"}, "I = .* contradicts the section IPE 300"),
        ({"own_weight": True}, "own_weight needs section"),
        ({"loads": [Curvature(1, 4, 2)]}, "load 1: from = 4 m must lie before"),
    ],
)
def test_contradictory_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(SPAN, **change)
