"""Stages, own weight, sections, limits, and whole arrays of designs."""

from dataclasses import replace

import numpy as np
import pytest

import spanbook
from spanbook.errors import InputError
from spanbook.papers import chain_statics
from spanbook.structures.chain import extrema
from spanbook.structures.loads import Couple, Curvature, Distributed, Force
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.result import Result
from tests.structures.test_chain import (
    MIXED,
    RIGID,
    assert_close,
    assert_matches_pynite,
    chain,
    random_chain,
)

SECTIONS = {
    "type": "suspension",
    "span": 12.0,
    "rise": 1.5,
    "panels": 2,
    "section_beam": "IPE 400",
    "section_chain": (0.03, 0.03),
    "section_post": (0.04, 0.06),
    **dict.fromkeys(("area_beam", "I_beam", "area_chain", "area_post")),
    "loads": [Distributed(1e4)],
}


def staged(seed):
    model, rng = random_chain(seed), np.random.default_rng([seed, 1])
    start, end = np.sort(rng.uniform(0, model.span, 2))
    before = [Distributed(3e3, start, None, 1e3), Force(4e4, end), Curvature(-1e-4, start)]
    return replace(
        model,
        loads=[*model.loads, Curvature(rng.normal(0, 3e-4), start, end)],
        loads_before=before * (seed % 3 > 0),
        prestress=rng.uniform(0, 2e5) * (seed % 5 > 0),
        own_weight=seed % 7 > 0,
        density=7850.0,
    )


@pytest.mark.parametrize("seed", range(16))
def test_stages_own_weight_and_curvature_agree_with_pynite(seed):
    assert_matches_pynite(staged(seed))


def test_a_load_from_before_the_chain_stays_in_the_beam():
    result = chain(loads=[], loads_before=[Distributed(1e4)]).solve()
    assert result.thrust == 0
    assert result.max_sagging == pytest.approx(1e4 * 30**2 / 8)
    assert result.max_deflection == pytest.approx(5 * 1e4 * 30**4 / (384 * 210e9 * 3e-3))
    assert (result.max_hogging, result.max_hogging_at) == (0, 0)


def test_the_right_prestress_makes_up_for_fitting_the_chain_late():
    together = chain().solve()
    late = chain(loads=[], loads_before=MIXED, prestress=together.thrust).solve()
    for key, value in together.summary().items():
        assert_close(late.summary()[key], value)


def test_prestress_alone_hogs_the_beam_and_loads_no_support():
    result = chain(loads=[], prestress=1e5).solve()
    assert (result.max_hogging, result.max_hogging_at) == pytest.approx((4e5, 15))
    assert result.max_sagging == 0 and not result.reactions.any()


@pytest.mark.parametrize("anchorage", ["beam", "ground"])
def test_the_supports_carry_the_whole_weight(anchorage):
    result = chain(anchorage=anchorage, loads=[], own_weight=True, density=1000).solve()
    volume = 0.02 * 30 + 4e-3 * result.rod_lengths.sum() + 1e-3 * result.post_lengths.sum()
    assert sum(result.reactions + result.anchor_reactions) == pytest.approx(9806.65 * volume)


def test_points_and_both_peaks_of_a_rigid_king_post():
    result = chain(panels=2, loads=[Distributed(1e4)], points=[15, 0], **RIGID).solve()
    assert isinstance(result, Result)
    assert (result.max_sagging, result.max_sagging_at) == pytest.approx((9e4 * 225 / 128, 45 / 8))
    assert (result.max_hogging, result.max_hogging_at) == pytest.approx((1e4 * 225 / 8, 15))
    middle, end = result.summary()["points"]
    assert middle.pop("shear_left") == pytest.approx(-middle["shear"])
    assert middle.pop("moment_left") == pytest.approx(middle["moment"])
    assert middle == pytest.approx(
        {"at": 15, "deflection": 0, "moment": -1e4 * 225 / 8, "shear": 5 / 8 * 15e4}, abs=1e-3
    )
    assert end["shear"] == pytest.approx(3 / 8 * 15e4)


def test_stresses_euler_loads_and_utilisations_by_hand():
    model = chain(**SECTIONS, strength=200e6, deflection_limit=400, load_factor=1.5)
    result, beam = model.solve(), model.sections["beam"]
    H, summary = result.thrust, result.summary()
    in_beam, in_rod = H / beam.area + result.max_moment / beam.W, H * np.hypot(1, 0.25) / 9e-4
    post = H / 2 / (np.pi**2 * 200e9 * (0.06 * 0.04**3 / 12) / 1.5**2)
    between_posts = H / (np.pi**2 * 210e9 * beam.I_least / 6**2)
    assert summary["max_beam_stress"] == pytest.approx(in_beam)
    assert summary["max_post_stress"] == pytest.approx(H / 2 / 24e-4)
    assert summary["euler_ratios"] == {
        "beam": pytest.approx([between_posts]),
        "chain": [0, 0],
        "post": pytest.approx([post]),
    }
    assert in_rod > in_beam
    assert summary["utilisation"] == pytest.approx(
        {
            "strength": 1.5 * in_rod / 200e6,
            "shear": 1.5 * result.max_shear / beam.shear_area / (200e6 / 3**0.5),
            "deflection": result.max_deflection / 0.03,
            "buckling": 1.5 * max(post, between_posts),
        }
    )
    assert not any("needs" in sentence for sentence in result.not_checked)


def test_a_strength_with_no_section_of_the_beam_claims_no_pass():
    result = chain(strength=1e9).solve()
    assert not result.summary()["passes"] and "leaves out the beam" in " ".join(result.warnings)
    assert any("not checked for the rods" in sentence for sentence in result.not_checked)


@pytest.mark.parametrize("seed", range(6))
def test_an_array_of_spans_matches_its_designs_one_by_one(seed):
    model = replace(staged(seed), points=[1.0])
    spans, prestresses = model.span * np.array([1, 1.3, 40]), [0, 1e4, -1e4]
    many = replace(model, span=spans, prestress=prestresses).solve()
    for n, (span, prestress) in enumerate(zip(spans, prestresses, strict=True)):
        one = replace(model, span=span, prestress=prestress).solve()
        for key in {*one.summary(), "node_moments", "node_deflections"} - {"points"}:
            assert_close(getattr(many, key)[n], getattr(one, key), 1e-8, scale=1e-3)
        assert many.points[0]["shear"][n] == pytest.approx(one.points[0]["shear"])
        assert_close(one.node_moments, one.moment(one.model.layout.positions))


def test_a_load_on_a_post_or_an_end_leaves_no_sliver_in_an_array():
    loads = [Force(1e5, 0.1 * 3 * 100 / 3), Force(9e5, 30), Force(9e5, 0), Couple(1e4, 30)]
    many = chain(span=[30.0, 60.0], loads=loads, **RIGID).solve()
    for n, span in enumerate((30, 60)):
        one = chain(span=span, loads=[Force(1e5, 10), *loads[1:]], **RIGID).solve()
        assert many.max_shear[n] == pytest.approx(one.max_shear)
    assert many.max_shear[0] < 1e5


@pytest.mark.parametrize("span", [30.0, [30.0, 41.3]])
def test_a_force_on_a_support_does_nothing_else(span):
    result = chain(type="suspension", span=span, loads=[Force(3.3e4, 0)]).solve()
    assert (result.reactions == [3.3e4, 0]).all() and not np.any(result.max_moment)
    assert result.warnings == ()


def test_a_large_array_is_searched_in_runs_that_keep_their_order():
    spans = np.linspace(25, 45, 4000)
    many = chain(span=spans).solve()
    for n in (0, 1999, 3999):
        one = chain(span=spans[n]).solve()
        assert many.max_deflection[n] == pytest.approx(one.max_deflection, rel=1e-10)
        assert many.node_moments[n] == pytest.approx(one.node_moments, abs=1e-4)


@pytest.mark.parametrize("powers", [1, 2, 3, 4, 6])
def test_extrema_of_many_polynomials_match_those_of_each(powers):
    rng = np.random.default_rng(powers)
    breaks, terms = rng.uniform(0.5, 2, (4, 60)).cumsum(0), rng.normal(size=(powers, 3, 60))
    terms[-1, :, ::3] *= 1e-18
    lines = [Piecewise(breaks[:, n], terms[..., n]) for n in range(60)]
    expected = np.array([[*line.minimum(), *line.maximum()] for line in lines]).T
    assert_close(extrema.extremes(breaks, terms)[::2], expected[::2])


def test_an_array_of_chains_displays():
    solution = spanbook.solve(
        chain(**SECTIONS | {"rise": [[1.0], [2.0]]}, strength=2e8, points=[3])
    )
    assert "of 2 designs" in repr(solution) and "Utilisation" in solution._repr_html_()
    assert np.shape(solution.summary()["utilisation"]["buckling"]) == (2, 1)


@pytest.mark.parametrize("anchorage", ["beam", "ground"])
def test_each_hinge_takes_away_the_one_redundant(anchorage):
    model = chain(anchorage=anchorage, panels=5)
    assert [chain_statics.count(model, at) for at in (None, 15, 6)] == [(1, 0), (0, 0), (0, 0)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"section_beam": "IPE 400"}, "area_beam = 200 cm² contradicts the section IPE 400"),
        ({"area_post": None}, "area_post is missing"),
        ({"own_weight": True}, "own_weight needs density"),
        ({"points": [31]}, "point 1 = 31 m is off the span"),
        ({"points": [1] * 1001}, "points may have at most"),
        ({"loads_before": [Force(1, 31)]}, "loads_before: load 1: at = 31 m"),
        ({"prestress": np.inf}, "prestress must be finite"),
        ({"prestress": [1, 2], "rise": [1, 2, 3]}, r"prestress \(2,\)"),
    ],
)
def test_contradictory_input_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        chain(**changes)
