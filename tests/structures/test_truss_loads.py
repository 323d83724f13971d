"""Loads on either chord, own weight, sloping ends, varying depth, sections and checks."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from scipy.integrate import quad

import spanbook
from spanbook import Couple, Curvature, Distributed, Force, Rectangle
from spanbook.errors import InputError
from spanbook.formulas import truss as formulas
from spanbook.peers import truss as pynite
from spanbook.structures.result import Result
from spanbook.structures.truss.model import SUPPORTS, WEBS
from tests.structures.test_truss import assert_close, every_type, random_truss

some_types = pytest.mark.parametrize(
    ("web", "support"), [("warren", "cantilever"), ("pratt", "simple"), ("cross", "simple")]
)
OUTLINES = [
    {},
    {"end_posts": "sloping"},
    {"end_depth": 0.5},
    {"end_depth": 0.0},
    {"end_depth": 0.6, "end_posts": "sloping"},
    {"profile": (0.3, 1, 0.7, 0)},
]


def mixed(web="pratt", support="simple", seed=0, **changes):
    random = np.random.default_rng([seed, len(web), len(support)])
    truss = random_truss(web, support, seed)
    loads = []
    for chord in ("bottom", "top"):
        start, end, at = np.sort(random.uniform(0, truss.span, 3))
        first, last, force = random.normal(3e3, 3e3, 3)
        loads += [Distributed(first, start, end, last, chord=chord), Force(force, at, chord=chord)]
    loads.append(Distributed(2e3, chord="top"))
    features = {"loads": loads, "panels": int(random.integers(2, 8)), **OUTLINES[seed % 6]}
    features |= {"own_weight": True, "density": 7850.0, "force": truss.force if seed % 2 else None}
    return replace(truss, **(features | changes))


def assert_agrees_with_pynite(truss):
    ours, theirs, members = truss.solve().response, pynite.loaded(truss), truss.members
    assert len(ours.forces) == len(theirs.forces)
    assert_close(ours.forces, list(map(theirs.force, members.starts, members.ends)), 1e-8)
    for name in ("deflections", "top_deflections", "reactions"):
        assert_close(getattr(ours, name), getattr(theirs, name), 1e-8)


@every_type
@pytest.mark.parametrize("pair", range(len(OUTLINES) // 2))
def test_mixed_features_agree_with_pynite(web, support, pair):
    seed = 2 * pair + (WEBS.index(web) + SUPPORTS.index(support)) % 2
    assert_agrees_with_pynite(mixed(web, support, seed))


@some_types
def test_one_panel_agrees_with_pynite(web, support):
    assert_agrees_with_pynite(mixed(web, support, 5, panels=1))


@every_type
@pytest.mark.parametrize("seed", [3, 5])
def test_reciprocity_between_the_chords(web, support, seed):
    truss = mixed(web, support, seed)
    on_bottom, on_top = (truss.under(np.eye(len(truss.nodes(c))), c) for c in ("bottom", "top"))
    assert_close(on_bottom.top_deflections, on_top.deflections.T)


@some_types
def test_arrays_of_loaded_designs_give_what_single_ones_give(web, support):
    truss = mixed(web, support, 2, force=4e3, panels=5)
    # Enough designs for several batches.
    sizes = {"span": truss.span * np.linspace(1, 2, 1600), "end_depth": np.array([[0.4], [0.7]])}
    study = replace(truss, **sizes).solve()
    one = replace(truss, span=2 * truss.span, end_depth=0.7).solve()
    for name in ("psi", "psi_at", "deflection", "max_deflection", "max_stress", "reactions"):
        assert_close(getattr(study, name)[1, -1], getattr(one, name))
    assert_close(study.response.forces[1, -1], one.response.forces)
    assert_close(study.deflection_at(1.3, "top")[1, -1], one.deflection_at(1.3, "top"))


@every_type
def test_the_force_given_as_a_load_has_the_closed_form_psi(web, support):
    truss = random_truss(web, support)
    at = truss.span / (2 if support == "simple" else 1)
    ours = replace(truss, force=None, loads=[Force(truss.force, at)]).solve()
    assert ours.psi_at == pytest.approx(at)
    assert ours.psi == pytest.approx(truss.solve().psi, 1e-10)


def test_the_parallel_chord_formulas_give_the_solver_s_forces():
    truss = random_truss("pratt", span=12, panels=4, force=2.0)
    forces = truss.solve().response.forces
    assert_close(forces[[1, 5]], formulas.chord_forces(4.5, 3, truss.depth, 0.5))
    assert_close(forces[9], formulas.diagonal_forces(1, 3, truss.depth, 0.5)[0])
    forces = random_truss("warren", span=12, depth=2, panels=4, force=2.0).solve().response.forces
    assert_close(forces[[3, 7, 11]], formulas.warren_forces(1.5, 1, 3, 2)[1:])


@pytest.mark.parametrize(("support", "factor"), [("simple", 5 / 384), ("cantilever", 1 / 8)])
def test_the_beam_under_a_uniform_load_is_the_handbook_s(support, factor):
    truss = random_truss("cross", support, force=None, loads=[Distributed(1e3, chord="top")])
    EI = truss.E * formulas.plane_inertia(truss.area_top, truss.area_bottom, truss.depth)
    beam = factor * 1e3 * truss.span**4 / EI
    assert truss.solve().deflection_chords_only == pytest.approx(beam, 1e-12)


@pytest.mark.parametrize("tip", [0.0, 0.01, 0.9, 5.0])
def test_a_tapered_beam_matches_quadrature_and_a_fine_rigid_web(tip):
    truss = random_truss("warren", "cantilever", span=10, depth=1, end_depth=tip, force=1.0)
    EA = truss.E * formulas.plane_inertia(truss.area_top, truss.area_bottom, 1)
    exact, _ = quad(lambda x: x**2 / (EA * (tip + (1 - tip) * x / 10) ** 2), 0, 10, epsabs=0)
    assert truss.solve().deflection_chords_only == pytest.approx(exact, 1e-8)
    rigid = replace(truss, span=1000, panels=2000, area_diagonal=1e3)
    assert rigid.solve().psi == pytest.approx(1, abs=2e-3)


def test_diagonals_are_empty_when_the_depth_follows_the_moment():
    x = np.linspace(0, 1, 9)
    truss = random_truss(panels=8, force=None, loads=[Distributed(1e3)], profile=4 * x * (1 - x))
    forces = truss.solve().response.forces
    assert np.abs(forces[truss.members.groups == "diagonal"]).max() < 1e-12 * forces.max()


@every_type
def test_fields_follow_the_nodes_and_bars(web, support):
    truss = mixed(web, support, 4)
    result, members = truss.solve(), truss.members
    assert isinstance(result, Result)
    for chord, sags in (("bottom", "deflections"), ("top", "top_deflections")):
        nodes, x = truss.nodes(chord), np.linspace(0, truss.span, 23)
        expected = np.interp(x, nodes[:, 0], getattr(result.response, sags))
        assert_close(result.deflection_at(x, chord), expected)
        middles = (nodes[1:] + nodes[:-1]) / 2
        misses = np.abs((members.starts + members.ends) / 2 - middles[:, None]).sum(axis=-1)
        stresses = result.response.stresses[misses.argmin(axis=1)]
        assert_close(result.stress_at(middles[:, 0], chord), stresses)
    with pytest.raises(InputError, match="between 0 and the span"):
        result.deflection_at(1.01 * truss.span)


def king_post(**changes):
    """Rafters of 5 m at 3 in 4, with 60 kN at the ridge: 50 kN in each, and 40 kN in the tie."""
    sizes = {"span": 8, "depth": 3, "end_depth": 0, "panels": 2, "E": 10e9}
    timber = {
        f"section_{g}": Rectangle(0.1, 0.2) for g in ("top", "bottom", "diagonal", "vertical")
    }
    given = sizes | timber | {"loads": [Force(60e3, 4, chord="top")]} | changes
    return spanbook.Truss(web="pratt", support="simple", **given)


def test_checks_of_a_king_post_truss_by_hand():
    result = king_post(strength=10e6, deflection_limit=250, load_factor=1.5).solve()
    euler = 50e3 / (pi**2 * 10e9 * (0.2 * 0.1**3 / 12) / 5**2)
    sag = (2 * 50e3**2 * 5 + 2 * 40e3**2 * 4) / (10e9 * 0.02 * 60e3)
    assert_close(result.response.forces, [-50e3, -50e3, 40e3, 40e3, 0])
    assert_close(result.euler_ratios, [euler, euler, 0, 0, 0])
    summary = result.summary()
    used = {"strength": 1.5 * 2.5e6 / 10e6, "deflection": sag / (8 / 250), "buckling": 1.5 * euler}
    assert summary["utilisation"] == pytest.approx(used)
    assert summary["max_euler_ratio_at"] == pytest.approx([2, 1.5])
    assert not summary["passes"]
    assert "buckling check fails" in result.warnings[0]
    assert not any("Buckling is not checked" in line for line in result.not_checked)


def test_a_strut_with_no_section_is_named():
    result = king_post(section_top=None, area_top=0.02).solve()
    assert np.isnan(result.euler_ratios[:2]).all()
    assert "(section_top)" in result.warnings[0]
    assert "Buckling is not checked in the top bars" in " ".join(result.not_checked)


def test_rolled_sections_weigh_what_the_catalogue_says():
    steel = {f"section_{g}": "IPE 100" for g in ("top", "bottom", "diagonal", "vertical")}
    result = king_post(loads=(), own_weight=True, **steel).solve()
    assert result.reactions == pytest.approx([21 * 8.1 * 9.81 / 2] * 2, rel=0.005)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads": [Force(-1e3, 2)]}, "left support pulls down"),
        ({"panels": 3}, "only 66.67%"),
        ({"strength": 1e7, "loads": [Force(1e3, 2, chord="top")]}, "between the top chord's nodes"),
    ],
)
def test_surprises_are_warned_of(changes, message):
    assert not king_post(strength=1e7).solve().warnings
    assert message in king_post(**changes).solve().warnings[0]


def test_loads_on_the_supports_move_nothing():
    result = king_post(loads=[Force(1e3, 0), Force(2e3, 8, chord="top")]).solve()
    assert result.reactions.tolist() == [1e3, 2e3]
    assert (result.max_deflection, result.max_force, result.psi) == (0, 0, 1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads": ()}, "force is missing"),
        ({"loads": [Force(1, 9)]}, "load 1: at = 9 m is off the span"),
        ({"span": [3, 8]}, "off the span, which is 3 m"),
        ({"loads": [Force(1, 1, chord="web")]}, "load 1: chord"),
        ({"loads": [Force(1, 1), Couple(1, 1)]}, "load 2: .* not a couple"),
        ({"loads": [Curvature(1e-3)]}, "not a curvature"),
        ({"loads": [Force(1, 1)] * 1001}, "at most 1000"),
        ({"own_weight": True}, "own_weight needs density"),
        ({"end_depth": -1}, "end_depth must not be negative"),
        ({"end_depth": [0, 1]}, "zero in every design or in none"),
        ({"end_posts": "vertical"}, "end_posts cannot be vertical"),
        ({"end_posts": "raked"}, "end_posts must be one of"),
        ({"panels": 1}, "panels must be at least 2"),
        ({"profile": [0, 1, 0]}, "give only one"),
        ({"end_depth": None, "profile": [1]}, "at least two"),
        ({"end_depth": None, "profile": [1, 2]}, "from 0 to 1"),
        ({"end_depth": None, "profile": [1, 0, 1]}, "would have a hinge"),
        ({"area_top": 1.0}, "area_top .* contradicts"),
        ({"section_top": None}, "area_top is missing"),
        ({"section_top": "IPE 301"}, "section_top"),
        ({"shear_strength": 1e6}, "shear_strength must be left out"),
    ],
)
def test_contradictions_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        king_post(**changes)
