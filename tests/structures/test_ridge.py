from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.papers import ridge as paper
from spanbook.peers.beam import pynite
from spanbook.structures.loads import Distributed
from spanbook.structures.result import Result
from spanbook.structures.ridge import Ridge
from spanbook.structures.ridge.search import least

CABANA = Ridge(**paper.roof("cabana"))
SECTION = (0.05, 0.15)


def merit(trial):
    return trial.utilisation["deflection"] if trial.passes else max(trial.utilisation.values())


@pytest.mark.parametrize("ends", ["fixed", "pinned", "free"])
@pytest.mark.parametrize("stiffness", [None, 2e6])
def test_a_trial_agrees_with_pynite(ends, stiffness):
    ridge = replace(CABANA, ends=ends, post_stiffness=stiffness, posts=3, creep=0.6)
    trial = ridge.check(SECTION, 1.7)
    at = [trial.beam.deflection.peak().at, trial.beam.moment.peak().at]
    theirs = pynite(trial.beam.model, at)
    assert trial.beam.reactions == pytest.approx(theirs.reactions, rel=1e-8)
    assert trial.final_deflection == pytest.approx(1.6 * abs(theirs.deflection[0]), rel=1e-8)
    assert trial.bending_stress == pytest.approx(abs(theirs.moment[1]) / 1.875e-4, rel=1e-8)
    assert trial.shear_stress == pytest.approx(trial.beam.max_shear / 0.005)
    weight = 11 * ridge.rafter_force + 9.80665 * trial.mass
    assert theirs.reactions.sum() == pytest.approx(weight, rel=1e-9)


def test_with_no_eave_the_ridge_takes_half_the_roof():
    ridge = replace(CABANA, eave=0, bearing="vertical", pitch=None)
    bay = (ridge.length - ridge.rafter_width) / 10
    assert ridge.rafter_force == pytest.approx(ridge.roof_load * ridge.rafter_length * bay)
    sloping = replace(ridge, bearing="normal", pitch=np.pi / 3)
    assert sloping.rafter_force == pytest.approx(ridge.rafter_force / 4)


@pytest.mark.parametrize(("ends", "share"), [("fixed", 1 / 3), ("free", 0.5537)])
def test_a_uniform_load_has_the_classical_best_spacing(ends, share):
    ridge = replace(CABANA, ends=ends, roof_load=1e-9, sections=[SECTION])
    assert ridge.solve().best.spacing / ridge.length == pytest.approx(share, abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_the_search_is_no_worse_than_a_fine_scan(seed):
    rng = np.random.default_rng(seed)
    ridge = replace(
        CABANA,
        ends=("fixed", "pinned", "free")[seed % 3],
        posts=int(rng.integers(2, 5)),
        rafters=int(rng.integers(4, 12)),
        post_stiffness=3e6 if seed % 2 else None,
        shear_limit=rng.uniform(0.15e6, 0.4e6),
        sections=[SECTION],
    )
    scan = [merit(ridge.check(SECTION, s)) for s in np.linspace(*ridge.spacing_range, 300)]
    assert merit(ridge.solve().best) <= min(scan) * (1 + 1e-4)


def test_least_finds_a_corner_in_the_deeper_of_two_valleys():
    found = least(lambda x: min(abs(x - 0.2) + 0.01, 9 * abs(x - 0.73)), np.linspace(0, 1, 11))
    assert found == pytest.approx(0.73, abs=1e-5)


def test_the_lightest_section_that_passes_is_chosen_and_the_deeper_of_equals():
    ridge = replace(CABANA, spacing_min=2.7, spacing_max=2.7, deflection_limit=0.003)
    steps = []
    result = replace(ridge, sections=ridge.sections[::-1]).solve(lambda *step: steps.append(step))
    assert [(trial.width, trial.depth) for trial in result.trials] == list(ridge.sections[:3])
    assert [trial.passes for trial in result.trials] == [False, False, True]
    assert (result.best, result.best.spacing) == (result.trials[-1], 2.7)
    assert (result.to_build, result.passing_spacings) == (result.best, ((2.7, 2.7),))
    assert steps == [(1, 6), (2, 6), (6, 6)]


@pytest.mark.parametrize("limit", ["deflection", "bending", "shear"])
def test_when_nothing_passes_the_nearest_is_shown_with_a_warning(limit):
    result = replace(CABANA, spacing_min=2, spacing_max=2, **{f"{limit}_limit": 1e-9}).solve()
    summary = result.summary()
    assert (summary["passes"], summary["governs"]) == (False, limit)
    assert (summary["width"], summary["depth"]) == CABANA.sections[-1]
    assert "No section meets" in result.warnings[0]


def test_uplift_and_slenderness_are_warned_of():
    ridge = replace(CABANA, spacing_min=4.5, spacing_max=4.5, sections=[(0.05, 0.3)])
    bearing, uplift, slender = ridge.solve().warnings
    assert "Bearing" in bearing
    assert "hold the beam down" in uplift
    assert "lateral buckling" in slender


@pytest.mark.parametrize(
    "change",
    [
        {"sections": [(0.05, 0.06)]},
        {"sections": [SECTION], "shear_limit": 0.24e6},
        {"sections": [(0.05, 0.06)], "ends": "free", "posts": 3, "length": 5.1816},
    ],
)
def test_the_passing_spacings_are_those_of_a_fine_scan(change):
    ridge = replace(CABANA, **change)
    result = ridge.solve()
    ranges, section = result.passing_spacings, result.best.section
    for spacing in np.linspace(*ridge.spacing_range, 200):
        if min(abs(spacing - end) for each in ranges for end in each) > 1e-3:
            inside = any(low <= spacing <= high for low, high in ranges)
            assert ridge.check(section, spacing).passes == inside
    assert all(ridge.check(section, end).passes for each in ranges for end in each)
    steps = result.to_build.spacing / (0.0254 if "length" in change else 0.01)
    assert steps == pytest.approx(round(steps)) and result.to_build.passes


def test_a_knife_edge_is_warned_of():
    ridge = replace(CABANA, ends="free", sections=[(0.0508, 0.1016)], spacing_step=0.1524)
    result = ridge.solve()
    assert result.best.passes and result.summary()["round_spacing"] is None
    assert "No round spacing" in result.warnings[0]
    assert "critical" in replace(ridge, spacing_step=0.001).solve().warnings[0]


def test_the_round_spacing_backs_away_from_a_stress_limit():
    result = replace(CABANA, sections=[SECTION], shear_limit=0.24e6, least_load=1).solve()
    assert result.best.share > 0.999 > 0.98 > result.to_build.share
    assert "Use the round spacing" in result.warnings[0]


@pytest.mark.parametrize(
    ("ends", "posts", "spacing", "change"),
    [
        ("free", 2, 2.9, {}),
        ("pinned", 3, 1.3, {"least_load": 0.2, "post_stiffness": 3e6}),
        ("fixed", 2, 1.7, {"shear_limit": 0.2e6, "least_load": 0}),
    ],
)
def test_the_worst_pattern_and_bearing_match_every_pattern_in_pynite(ends, posts, spacing, change):
    ridge = replace(CABANA, ends=ends, posts=posts, sections=[SECTION], **change)
    ridge = replace(ridge, spacing_min=spacing, spacing_max=spacing)
    beam, spans = ridge.beam(SECTION, spacing), list(pairwise([0, *ridge.posts_at(spacing), 5.03]))
    shares, forces = [], []
    for factors in product((ridge.least_load, 1), repeat=len(spans)):
        loads = [
            Distributed(factor * load.intensity, max(load.start, a), min(load.end, b))
            for factor, (a, b) in zip(factors, spans, strict=True)
            for load in beam.loads[1:]
            if factor and max(load.start, a) < min(load.end, b)
        ]
        loaded = replace(beam, loads=[beam.loads[0], *loads])
        solved = loaded.solve()
        sag, bending = 2 * solved.max_deflection / 0.006, solved.max_moment / 1.875e-4 / 15e6
        shares.append(max(sag, bending, solved.max_shear / 0.005 / ridge.shear_limit))
        forces.append(pynite(loaded).reactions)
    pattern, on_posts = ridge.solve().worst_pattern, slice(None) if ends == "free" else slice(1, -1)
    assert pattern.trial.share == pytest.approx(max(shares), rel=1e-8)
    assert pattern.least_reaction == pytest.approx(np.min(forces), rel=1e-8)
    stress = np.array(forces)[:, on_posts].max() / (0.05 * 0.0762)
    assert pattern.bearing_stress == pytest.approx(stress, rel=1e-8)
    assert pattern.bearing_utilisation == pytest.approx(stress / 2.5e6, rel=1e-8)


def test_a_failing_pattern_and_failing_bearing_are_warned_of_with_their_cure():
    sections = [(0.05, 0.25), (0.05, 0.14), SECTION, (0.1, 0.2)]
    ridge = replace(CABANA, ends="free", sections=sections, spacing_min=3, spacing_max=3)
    result = replace(ridge, bearing_limit=0.5e6).solve()
    pattern, bearing = result.warnings
    assert result.best.passes and not result.summary()["worst_pattern"]["passes"]
    assert "A load pattern fails" in pattern and "Section 1 on the list, 50 × 250 mm" in pattern
    needed = int(bearing.split(" mm")[0].split()[-1]) / 1e3
    for width, fails in ((needed, False), (needed - 0.001, True)):
        wider = replace(ridge, bearing_limit=0.5e6, post_width=width, sections=sections[1:2])
        assert ("Bearing" in " ".join(wider.solve().warnings)) == fails
    assert replace(ridge, least_load=1).solve().warnings == ()


def test_the_result_has_the_shape_of_every_other():
    result = replace(CABANA, spacing_min=2.7, spacing_max=2.7).solve()
    assert isinstance(result, Result)
    assert result.deflection_at(5.03 / 2) == pytest.approx(result.max_deflection)
    assert result.summary()["verdict"] == (
        "At a load factor of 1, it passes deflection, bending and shear."
    )


def test_posts_may_stand_under_free_ends():
    trial = replace(CABANA, ends="free", posts=4).check(SECTION, CABANA.length / 3)
    assert trial.beam.model.supports[::3] == (0, CABANA.length)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"posts": 1}, "posts must be between 2"),
        ({"rafters": 501}, "rafters must be between"),
        ({"rafters": 200}, "rafter_width: 200 rafters"),
        ({"eave": 2}, "eave must be"),
        ({"eave": -0.1}, "eave must be"),
        ({"creep": -1}, "creep must be"),
        ({"least_load": 1.5}, "least_load must be between"),
        ({"post_width": 0}, "post_width must be positive"),
        ({"bearing_limit": -1}, "bearing_limit must be positive"),
        ({"spacing_step": 0}, "spacing_step must be positive"),
        ({"pitch": None}, "pitch is needed"),
        ({"pitch": 40}, "pitch must be from 0° to under 90°"),
        ({"bearing": "glued"}, "bearing must be one of"),
        ({"ends": ("fixed", "fixed")}, "ends must be one of"),
        ({"roof_load": float("nan")}, "roof_load must be finite"),
        ({"post_stiffness": 0}, "post_stiffness must be positive"),
        ({"sections": []}, "sections must hold"),
        ({"sections": [0.05, 0.15]}, "section 1 must be a list"),
        ({"sections": [SECTION, (0.05,)]}, "section 2 must be a width and a depth"),
        ({"sections": [(0.05, -1)]}, "section 1: depth must be positive"),
        ({"sections": [(1e-9, 1e-9)]}, "section 1: width and depth must be between"),
        ({"spacing_min": 3, "spacing_max": 2}, "spacing_min must not exceed"),
        ({"spacing_max": 5.03}, "spacing_max: 2 posts, 5.03 m apart, do not fit"),
        ({"spacing_min": 6}, "spacing_min: 2 posts"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(CABANA, **change)
