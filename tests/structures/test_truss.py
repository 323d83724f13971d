from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spanbook.errors import InputError
from spanbook.peers import truss as pynite
from spanbook.structures.truss import Truss
from spanbook.structures.truss.model import SUPPORTS, WEBS

AREAS = ("area_top", "area_bottom", "area_diagonal", "area_vertical")
every_type = pytest.mark.parametrize(
    ("web", "support"), [(web, support) for web in WEBS for support in SUPPORTS]
)


def random_truss(web="pratt", support="simple", seed=0, **changes):
    random = np.random.default_rng([seed, WEBS.index(web), SUPPORTS.index(support)])
    sizes = {key: random.uniform(3e-4, 60e-4) for key in AREAS[: 3 if web == "warren" else 4]}
    sizes |= {
        "span": random.uniform(6, 40),
        "depth": random.uniform(0.8, 3),
        "panels": int(random.integers(1, 8)) * (2 if support == "simple" else 1),
        "E": random.uniform(10e9, 210e9),
        "force": random.uniform(1e3, 1e5),
    }
    return Truss(web=web, support=support, **(sizes | changes))


def random_loads(truss, seed=0):
    return np.random.default_rng(seed).normal(0, 1e4, truss.panels + 1)


def assert_close(ours, theirs, within=1e-10):
    assert_allclose(ours, theirs, rtol=0, atol=within * np.abs(theirs).max())


@every_type
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_pynite(web, support, seed):
    fewest = {"panels": 2 if support == "simple" else 1} if seed == 0 else {}
    truss = random_truss(web, support, seed, **fewest)
    assert truss.solve().deflection == pytest.approx(pynite.plane(truss).deflections.max(), 1e-8)

    loads, members = random_loads(truss, seed), truss.members
    ours, theirs = truss.under(loads), pynite.plane(truss, loads)
    assert len(ours.forces) == len(theirs.forces)
    assert_close(ours.deflections, theirs.deflections, 1e-8)
    assert_close(ours.forces, list(map(theirs.force, members.starts, members.ends)), 1e-8)


@every_type
def test_every_free_joint_is_in_equilibrium(web, support):
    truss = random_truss(web, support, panels=10)
    members, loads = truss.members, random_loads(truss)
    pulls = (members.ends - members.starts) * (truss.under(loads).forces / members.lengths)[:, None]
    joints, which = np.unique(
        np.vstack([members.starts, members.ends]), axis=0, return_inverse=True
    )
    left_over = np.zeros_like(joints)
    np.add.at(left_over, which, np.vstack([pulls, -pulls]))
    x, y = joints.T
    left_over[y == 0, 1] -= loads
    held = (y == 0) & ((x == 0) | (x == x.max())) if support == "simple" else x == 0
    assert np.abs(left_over[~held]).max() < 1e-10 * np.abs(loads).sum()


@every_type
def test_reciprocity_and_energy(web, support):
    truss = random_truss(web, support, panels=8)
    members, unit = truss.members, truss.under(np.eye(9))
    assert_close(unit.deflections, unit.deflections.T)
    work = unit.forces * members.lengths / (truss.E * members.areas) @ unit.forces.T
    assert_close(unit.deflections, work)


@pytest.mark.parametrize("web", WEBS)
def test_a_simple_span_is_symmetric(web):
    truss = random_truss(web, panels=10)
    loads = random_loads(truss)
    assert_close(truss.under(loads[::-1]).deflections[::-1], truss.under(loads).deflections)


@every_type
def test_a_scale_model_deflects_to_scale(web, support):
    truss = random_truss(web, support)
    squared = {key: 9 * value for key in (*AREAS, "force") if (value := getattr(truss, key))}
    large = replace(truss, span=3 * truss.span, depth=3 * truss.depth, **squared).solve()
    assert large.deflection == pytest.approx(3 * truss.solve().deflection, 1e-12)
    assert_close(large.response.stresses, truss.solve().response.stresses)


@every_type
def test_equal_chords_approach_the_beam_at_second_order(web, support):
    def excess(panels):
        sizes = {"span": panels, "panels": panels, "area_top": 2e-3, "area_bottom": 2e-3}
        return 1 / random_truss(web, support, **sizes).solve().psi - 1

    assert excess(1000) / excess(2000) == pytest.approx(4, rel=0.01)


@every_type
@pytest.mark.parametrize("panels", [2, 6, 10_000])
def test_closed_form_matches_the_members_at_extreme_proportions(web, support, panels):
    random = np.random.default_rng(panels)
    areas = {key: 10 ** random.uniform(-6, -1, 8) for key in AREAS[: 3 if web == "warren" else 4]}
    depth = 10 ** random.uniform(-1.5, 1.5, 8)
    result = random_truss(web, support, span=panels, panels=panels, depth=depth, **areas).solve()
    loaded = panels // 2 if support == "simple" else panels
    assert_allclose(result.response.deflections[:, loaded], result.deflection, rtol=1e-8)


@every_type
def test_arrays_give_what_single_designs_give(web, support):
    truss = random_truss(web, support, panels=4)
    for key in ("span", "depth", "E", "force", *AREAS[: 3 if web == "warren" else 4]):
        values = getattr(truss, key) * np.array([0.5, 2.0])
        study = replace(truss, **{key: values}).solve()
        one = replace(truss, **{key: values[1]}).solve()
        assert study.psi.shape == study.deflection_chords_only.shape == (2,)
        assert_close(study.deflection[1], one.deflection)
        assert_close(study.response.forces[1], one.response.forces)
        assert study.summary()["max_stress_at"][1] == pytest.approx(one.summary()["max_stress_at"])


@every_type
def test_load_cases_broadcast_with_designs(web, support):
    truss = random_truss(web, support, panels=4)
    cases = np.array([random_loads(truss, seed) for seed in range(3)])
    study = replace(truss, depth=[[1.0], [2.0]]).under(cases)
    one = replace(truss, depth=2.0).under(cases[2])
    assert study.deflections.shape == (2, 3, 5)
    assert_close(study.forces[1, 2], one.forces)
    assert_close(study.deflections[1, 2], one.deflections)


def test_member_forces_wait_until_asked_for():
    study = random_truss(depth=np.linspace(1, 2, 10_000), panels=1000).solve()
    assert study.deflection.shape == (10_000,)
    with pytest.raises(InputError, match="too many"):
        _ = study.response


def test_a_reused_array_does_not_change_a_result():
    depth = np.array([1.0, 2.0])
    result = random_truss(depth=depth).solve()
    depth *= 2
    assert_close(result.response.deflections.max(axis=-1), result.deflection)


def test_summary_of_a_pratt_truss_by_hand():
    areas = dict.fromkeys(AREAS, 1e-3) | {"area_diagonal": 2e-4}
    summary = random_truss(span=16, depth=3, panels=4, force=60e3, **areas).solve().summary()
    assert summary["max_force"] == pytest.approx(80e3)
    assert summary["max_force_at"] == pytest.approx([6, 3])
    assert summary["max_stress"] == pytest.approx(250e6)
    assert summary["max_stress_at"] == pytest.approx([2, 1.5])
    found = [list(group.values()) for group in summary["members"].values()]
    assert_close(found, [[0, 80e3], [40e3, 0], [50e3, 0], [0, 30e3]])


@pytest.mark.parametrize("force", [0, -5e3])
def test_psi_does_not_depend_on_the_force(force):
    truss = random_truss()
    usual, result = truss.solve(), replace(truss, force=force).solve()
    assert result.psi == usual.psi
    assert result.deflection == pytest.approx(usual.deflection * force / truss.force)


def test_large_deflection_is_warned_of():
    truss = random_truss()
    limit = truss.force * truss.span / 50 / truss.solve().deflection
    assert not replace(truss, force=0.99 * limit).solve().warnings
    assert "small-deflection" in replace(truss, force=-1.01 * limit).solve().warnings[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"panels": 1}, "no node at midspan"),
        ({"panels": 7}, "panels must be even"),
        ({"panels": 0}, "panels must be between"),
        ({"panels": 10_002}, "panels must be between"),
        ({"panels": 4.5}, "panels must be a whole number"),
        ({"depth": 0}, "depth must be positive"),
        ({"span": [10, -1]}, "span must be positive"),
        ({"E": np.nan}, "E must be finite"),
        ({"force": np.inf}, "force must be finite"),
        ({"area_top": "20 cm^2"}, "area_top must be a plain number"),
        ({"depth": []}, "depth must not be an empty"),
        ({"web": "vierendeel"}, "web must be one of"),
        ({"support": "fixed"}, "support must be one of"),
        ({"web": "warren"}, "area_vertical must be left out"),
        ({"area_vertical": None}, "area_vertical is missing"),
        ({"span": [1, 2], "depth": [1, 2, 3]}, r"span \(2,\), depth \(3,\)"),
        ({"span": np.ones((4000, 1)), "depth": np.ones(4000)}, "16,000,000 designs"),
        ({"span": 1e200}, "too extreme"),
        ({"depth": 1e-200}, "too extreme"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        replace(random_truss(), **changes).solve()


@pytest.mark.parametrize("loads", [1.0, [1, 2], [0, np.nan, 0], np.ones((3, 3)), np.ones((0, 3))])
def test_bad_loads_are_named(loads):
    with pytest.raises(InputError, match="loads"):
        random_truss(panels=2, depth=[1, 2]).under(loads)


@pytest.mark.parametrize("changes", [{"depth": 1e-200}, {"E": 1e-320}, {"depth": 1e300}])
def test_overflow_in_cross_bracing_is_named(changes):
    with pytest.raises(InputError, match="too extreme"):
        random_truss("cross", panels=2, **changes).under([0, 1e300, 0])
