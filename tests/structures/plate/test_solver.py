import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.peers.plate import FiniteElementPlate
from spanbook.structures.plate import fit
from spanbook.structures.plate.corners import clamped_powers
from spanbook.structures.result import Result
from tests.structures.plate.shapes import (
    AWKWARD,
    SQUARE,
    moved,
    parallelogram,
    plate,
    random_polygon,
    regular,
    scattered,
)

both_edges = pytest.mark.parametrize("edges", ["hinged", "clamped"])
HARD = AWKWARD | {f"random {seed}": random_polygon(seed) for seed in range(8)}


def test_hinged_rectangle_matches_naviers_series():
    m, n = np.meshgrid(*[np.arange(1, 1200, 2)] * 2)
    a, b = m * np.pi / 2, n * np.pi
    amplitude = 16 / (np.pi**2 * m * n * (a**2 + b**2) ** 2)
    result = plate(parallelogram(90, 2)).solve(1e-8)
    for x, y in [(1, 0.5), (0.3, 0.8), (1.9, 0.1)]:
        sines = amplitude * np.sin(a * x) * np.sin(b * y)
        twist = -0.7 * (amplitude * a * b * np.cos(a * x) * np.cos(b * y)).sum()
        moments = [(sines * (a**2 + 0.3 * b**2)).sum(), (sines * (b**2 + 0.3 * a**2)).sum(), twist]
        assert result.deflection(x, y) == pytest.approx(sines.sum(), abs=1e-10)
        np.testing.assert_allclose(result.moments(x, y), moments, atol=1e-8)
        np.testing.assert_allclose(
            result.stresses(x, y), np.array(moments) * 6 / 0.04**2, atol=1e-4
        )
    corner_twist = -0.7 * (amplitude * a * b).sum()
    assert result.moments(0, 0)[2] == pytest.approx(corner_twist, rel=1e-5)


@both_edges
@pytest.mark.parametrize("vertices", [parallelogram(30), [(0, 0), (2, 0), (1.5, 1), (0.2, 0.8)]])
def test_fields_match_scikit_fem(vertices, edges):
    model = plate(vertices, edges)
    result, peer = model.solve(), FiniteElementPlate(model, 12, 5)
    x, y = (np.random.default_rng(1).dirichlet([2] * 4, 30) @ np.array(vertices)).T
    tolerance = 1e-5 * result.max_deflection
    np.testing.assert_allclose(result.deflection(x, y), peer.deflection(x, y), 0, tolerance)
    expected = peer.moment_sum(x, y)
    summed = sum(result.moments(x, y)[:2]) / 1.3
    np.testing.assert_allclose(summed, expected, 0, 1e-3 * expected.max())


def test_scikit_fem_converges_to_our_answer():
    model = plate(edges="clamped")
    exact = model.solve(1e-10).max_deflection
    coarse, fine = (
        abs(FiniteElementPlate(model, n, 0).deflection(0.5, 0.5) - exact) for n in (4, 8)
    )
    assert fine < coarse / 2**4


@both_edges
@pytest.mark.parametrize("name", HARD)
def test_estimates_are_honest_and_peaks_are_global(name, edges):
    model = plate(HARD[name], edges)
    result, rough = model.solve(), model.solve(1e-3)
    assert max(result.deflection_error, result.stress_error) <= 1e-6
    x, y = scattered(model)
    better = model.solve(1e-8)
    reference = better.deflection(x, y)
    for each in (result, rough):
        allowed = (each.deflection_error + better.deflection_error) * better.max_deflection
        assert np.abs(each.deflection(x, y) - reference).max() <= allowed
        assert abs(each.max_deflection - better.max_deflection) <= allowed
        assert reference.max() <= each.max_deflection + allowed
    assert result.deflection(*result.max_deflection_at) == pytest.approx(result.max_deflection)

    apart = np.hypot(*(np.array([x, y]).T[:, None] - model.vertices).T).min(axis=0)
    body = apart > 0.25 * model.width
    stresses = np.array(result.stresses(x[body], y[body]))
    allowed = (rough.stress_error + result.stress_error) * np.abs(stresses).max()
    assert np.abs(np.array(rough.stresses(x[body], y[body])) - stresses).max() <= allowed
    if result.max_stress is not None:
        assert result.principal_stress(x, y).max() <= result.max_stress * (1 + 1e-7)
        assert result.principal_stress(*result.max_stress_at) == pytest.approx(result.max_stress)


def test_a_long_clamped_plate_peaks_near_its_ends():
    result = plate(parallelogram(90, 10), "clamped").solve()
    assert result.deflection(5, 0.5) == pytest.approx(1 / 384, rel=1e-6)
    assert result.max_deflection > 1.002 / 384
    assert abs(result.max_deflection_at[0] - 5) > 3


def test_the_higher_of_two_nearly_equal_summits_is_found():
    for wider_end in (0, 8):
        top = [(8, 1 + 1.05e-5 * (wider_end == 8)), (0, 1 + 1.05e-5 * (wider_end == 0))]
        result = plate([(0, 0), (8, 0), *top], "clamped").solve()
        assert abs(result.max_deflection_at[0] - wider_end) < 2


def test_many_sides_tend_to_the_circle_of_the_same_area():
    for edges, factor in (("clamped", 1), ("hinged", 3)):
        model = plate(regular(48), edges)
        circle = factor * (model.area / np.pi) ** 2 / 64
        assert model.solve().max_deflection == pytest.approx(circle, rel=5e-4)


@both_edges
@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (1e7, -3e7j), (2, 5e5 + 6e6j)])
def test_position_rotation_scale_and_direction_do_not_matter(edges, scale, shift):
    vertices, inside = random_polygon(3), random_polygon(3)[:3].mean(axis=0)
    home = plate(vertices, edges).solve()
    away = plate(moved(vertices, scale, np.pi / 5, shift)[::-1], edges).solve()
    assert away.max_deflection / scale**4 == pytest.approx(home.max_deflection, rel=2e-6)
    peak = moved(home.max_deflection_at, scale, np.pi / 5, shift)
    np.testing.assert_allclose(away.max_deflection_at, peak, 0, 1e-4 * scale)

    mx, my, mxy = home.moments(*inside)
    turn = moved(np.eye(2), 1, np.pi / 5, 0).T
    turned = (turn @ [[mx, mxy], [mxy, my]] @ turn.T).flat[[0, 3, 1]]
    found = np.array(away.moments(*moved(inside, scale, np.pi / 5, shift))) / scale**2
    np.testing.assert_allclose(found, turned, 0, 1e-5 * np.abs(turned).max())
    at_corners = away.deflection(*np.transpose(away.plate.vertices))
    assert np.abs(at_corners).max() < 1e-6 * away.max_deflection


@both_edges
def test_moments_are_in_equilibrium_with_the_load(edges):
    vertices = random_polygon(5)
    result, step = plate(vertices, edges, load=-3.0).solve(), 2e-3
    offsets = step * np.array([-1, 0, 1])
    x, y = np.meshgrid(*(vertices.mean(axis=0)[:, None] + offsets), indexing="ij")
    mx, my, mxy = result.moments(x, y)
    second, first = np.array([1, -2, 1]), np.array([-0.5, 0, 0.5])
    carried = (second @ mx[:, 1] + second @ my[1] + 2 * first @ mxy @ first) / step**2
    assert carried == pytest.approx(3, rel=1e-4)
    assert result.max_deflection == pytest.approx(-result.deflection(*result.max_deflection_at))


@pytest.mark.parametrize("degrees", [15, 60, 90, 120, 146, 147, 160, 179, 179.9999])
def test_clamped_corner_powers_solve_their_equation(degrees):
    angle = np.radians(degrees)
    powers = list(clamped_powers(angle, 30))
    assert len({power for power, _ in powers}) == len(powers) > 0
    for power, parity in powers:
        assert power.real > 1
        assert abs(np.sin(power * angle) + parity * power * np.sin(angle)) < 1e-9


def test_obtuse_hinged_corners_have_no_largest_stress():
    result = plate(parallelogram(60)).solve()
    assert result.max_stress is None and result.summary()["max_stress_at"] is None
    np.testing.assert_allclose(
        sorted(result.singular_corners), [(0.5, 0.75**0.5), (1, 0)], 0, 1e-12
    )
    assert "unbounded at the 2 obtuse corners" in result.warnings[0]
    assert np.isnan(result.principal_stress(1, 0))
    near, nearer = (result.principal_stress(1 - r / 2, r * 0.75**0.5) for r in (1e-6, 1e-8))
    assert nearer / near == pytest.approx(100 ** (2 - 180 / 120), rel=1e-2)
    assert not plate(parallelogram(60), "clamped").solve().singular_corners


def test_an_accuracy_that_is_not_reached_is_reported(monkeypatch):
    monkeypatch.setattr(fit, "MOST_UNKNOWNS", 100)
    result = plate(parallelogram(15, 3), "clamped", thickness=0.02).solve(1e-9)
    assert result.deflection_error > 1e-9
    assert "1e-09 was not reached: the deflections" in result.warnings[0]


@pytest.mark.parametrize(
    ("change", "cause", "useless"),
    [
        ({"load": 6}, "membrane", False),
        ({"load": -100}, "membrane", True),
        ({"thickness": 0.15}, "shear", False),
        ({"thickness": 0.3}, "shear", True),
    ],
)
def test_a_result_outside_the_theory_says_so_first(change, cause, useless):
    result = plate(**change).solve()
    assert result.warnings[0].startswith("This result is outside the theory")
    assert cause in result.warnings[0] and ("Do not use" in result.warnings[0]) == useless
    assert result.summary()["within_theory"] is False


def test_a_result_inside_the_theory_has_no_warning():
    result = plate(load=4.9, thickness=0.04).solve()
    assert result.warnings == () and result.within_theory


def test_a_hinged_polygon_is_not_passed_off_as_a_curve():
    model = plate(regular(16), load=0.01)
    result = model.solve(1e-3)
    circle = 0.01 * (5.3 / 1.3) * (model.area / np.pi) ** 2 / 64
    assert 1 - result.max_deflection / circle == pytest.approx(0.26, abs=0.01)
    assert "not a curved plate" in result.warnings[0] and "26% less" in result.warnings[0]
    half_round = plate(regular(16)[:9], load=0.01)
    assert "curved" in half_round.solve(1e-2).warnings[0]
    for other in (plate(regular(16), "clamped"), plate(regular(6))):
        assert "curved" not in " ".join(other.solve(1e-2).warnings)


def test_the_result_has_the_shape_of_every_other():
    model = plate()
    result = model.solve()
    assert isinstance(result, Result) and result.model is model
    assert result.deflection_at(*result.max_deflection_at) == pytest.approx(result.max_deflection)
    assert result.stress_at(*result.max_stress_at) == pytest.approx(result.max_stress)
    assert result.moment_at(0.5, 0.5)[0] == pytest.approx(0.0479, abs=5e-5)


@pytest.mark.parametrize(
    "vertices", [regular(3), [(0, 0), (1, 0), (0.4, 0.9)], parallelogram(90, 3)]
)
def test_the_largest_stress_inside_matches_scikit_fem(vertices):
    model = plate(vertices)
    result = model.solve()
    peer = FiniteElementPlate(model, 12, 0).stress(*result.max_stress_at)
    assert result.max_stress == pytest.approx(peer, rel=1e-3)
    x, y = np.array(result.max_stress_at)[:, None] + np.random.default_rng(0).normal(
        0, 1e-3, (2, 50)
    )
    assert result.stress_at(x, y).max() <= result.max_stress * (1 + 1e-9)


def test_no_load_gives_no_deflection():
    summary = plate(load=0).solve().summary()
    assert summary["max_deflection"] == summary["max_stress"] == 0


def test_fields_broadcast_and_are_nan_outside():
    result = plate(SQUARE).solve()
    sag = result.deflection([[0.5], [1.5]], [0.25, 0.75])
    assert sag[0, 0] == pytest.approx(sag[0, 1]) and np.isnan(sag[1]).all()
    assert np.isnan(result.stresses(2, 2)).all()
    with pytest.raises(InputError, match="x and y must match"):
        result.deflection([0, 1], [0, 0.5, 1])
