from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spanbook.errors import InputError
from spanbook.formulas import grid as formulas
from spanbook.papers.grid import ROOF
from spanbook.peers.grid import navier_grid, pynite_grid
from spanbook.structures.grid import Grid

FIELDS = ("deflection", "moment_x", "moment_y")
roof = Grid(**ROOF)


@pytest.fixture(params=range(6))
def grid(request):
    random = np.random.default_rng(request.param)
    return Grid(
        span_x=random.uniform(5, 50),
        span_y=random.uniform(5, 50),
        bays_x=random.integers(2, 8),
        bays_y=random.integers(2, 8),
        E=random.uniform(1e10, 2e11),
        I_x=10 ** random.uniform(-4, -2),
        I_y=10 ** random.uniform(-4, -2),
        load=random.uniform(1e3, 1e4),
    )


def assert_agree(ours, theirs, within):
    assert_allclose(ours, theirs, rtol=0, atol=within * np.abs(theirs).max())


def test_discrete_grid_agrees_with_pynite(grid):
    ours, theirs = grid.solve().discrete, pynite_grid(grid)
    for field in FIELDS:
        assert_agree(getattr(ours, field), getattr(theirs, field), 1e-8)


def test_series_agrees_with_naviers(grid):
    x, y = np.array([0.1, 0.5, 0.77]) * grid.span_x, np.array([0, 0.03, 0.4, 1]) * grid.span_y
    ours = grid.solve().series.fields(x, y)
    for field, theirs in zip(FIELDS, navier_grid(grid, x, y, (900, 900)), strict=True):
        assert_agree(getattr(ours, field), theirs, 1e-10 if field == "deflection" else 1e-5)


def test_series_shears_and_forces_are_the_derivatives_of_its_moments(grid):
    steps = np.array([-1e-3, 0, 1e-3])
    at = grid.solve().series.fields(0.3 * grid.span_x + steps, 0.2 * grid.span_y + steps)
    share = grid.load * grid.bay_x * grid.bay_y
    for moment, shear, force, bay in [
        (at.moment_x[:, 1], at.shear_x[:, 1], at.force_x, grid.bay_x),
        (at.moment_y[1], at.shear_y[1], at.force_y, grid.bay_y),
    ]:
        assert (moment[2] - moment[0]) / 2e-3 == pytest.approx(shear[1], abs=1e-6 * share)
        assert -bay * (shear[2] - shear[0]) / 2e-3 == pytest.approx(force[1, 1], abs=1e-6 * share)
    assert_allclose(at.force_x + at.force_y, share)


def test_series_edge_shears_carry_the_whole_load(grid):
    nodes, weights = np.polynomial.legendre.leggauss(60)
    series, places = grid.solve().series, (nodes + 1) / 2
    on_x = series.fields(0, places * grid.span_y).shear_x[0] @ weights * grid.bays_y
    on_y = series.fields(places * grid.span_x, 0).shear_y[:, 0] @ weights * grid.bays_x
    assert on_x + on_y == pytest.approx(grid.load * grid.span_x * grid.span_y, rel=1e-5)


@pytest.mark.parametrize("width", [0.3, 8, 20, 26, 30, 36, 45, 55, 70, 120, 3000])
def test_series_peaks_are_the_largest_anywhere(width):
    series = replace(roof, span_y=width).solve().series
    crowded_at_edges = np.linspace(0, 1, 120) ** 2 / 2
    sampled = series.fields(roof.span_x * crowded_at_edges, width * crowded_at_edges)
    peaks = series.summary()
    for field in FIELDS:
        peak = peaks[f"max_{field}"]
        assert peak * 0.99 < np.abs(getattr(sampled, field)).max() <= peak * (1 + 1e-12)
        at_peak = getattr(series.fields(*peaks[f"max_{field}_at"]), field).item()
        assert abs(at_peak) == pytest.approx(peak)


@pytest.mark.parametrize("aspect", [1e-6, 1e-3, 1e3, 1e6])
def test_a_very_long_roof_is_a_row_of_lone_beams_in_its_middle(aspect):
    grid = replace(roof, span_y=30.0 * aspect)
    span, spacing = (30.0, grid.bay_y) if aspect > 1 else (grid.span_y, grid.bay_x)
    middle = grid.solve().series.fields(15.0, grid.span_y / 2).deflection.item()
    lone = 5 * grid.load * spacing * span**4 / (384 * grid.E * grid.I_x)
    assert middle == pytest.approx(lone, rel=1e-10, abs=0)


def test_the_published_form_cannot_overflow():
    with np.errstate(over="raise", invalid="raise"):
        values = formulas.edge_effect(np.array([0, 12.0, 24]), 1e6, 24.0)[0]
    assert_allclose(values, [1, 0, 1])


def test_discrete_grid_tends_to_the_series_at_second_order():
    def gap(bays):
        peaks = replace(roof, bays_x=bays, bays_y=bays).solve().summary()
        return peaks["discrete"]["max_deflection"] / peaks["series"]["max_deflection"] - 1

    assert gap(20) / gap(40) == pytest.approx(4, rel=0.01)
    assert gap(500) / gap(1000) == pytest.approx(4, rel=0.001)


def test_the_fast_transform_agrees_with_the_table_of_sines(grid, monkeypatch):
    forces = np.random.default_rng(2).normal(size=(grid.bays_x - 1, grid.bays_y - 1))
    by_table = grid.solve().under(forces)
    monkeypatch.setattr("spanbook.structures.grid.discrete._SMALL", 0)
    for field in FIELDS:
        assert_agree(getattr(grid.solve().under(forces), field), getattr(by_table, field), 1e-12)


def test_any_forces_are_balanced_and_reciprocal(grid):
    sheared = replace(grid, G=grid.E / 2.6, shear_area_x=0.01, shear_area_y=0.003)
    one, other = np.random.default_rng(1).normal(size=(2, grid.bays_x - 1, grid.bays_y - 1))
    first, second = sheared.solve().under(one), sheared.solve().under(other)
    inner = np.s_[1:-1, 1:-1]
    assert_agree((first.force_x + first.force_y)[inner], one, 1e-10)
    work = (other * first.deflection[inner]).sum()
    assert work == pytest.approx((one * second.deflection[inner]).sum(), rel=1e-9, abs=0)


def test_two_crossed_beams_with_shear_strain_match_timoshenko():
    grid = replace(roof, bays_x=2, bays_y=2, G=8e10, shear_area_x=0.012, shear_area_y=0.002)
    stiffnesses = [
        1 / (span**3 / (48 * grid.E * grid.I_x) + span / (4 * grid.G * area))
        for span, area in [(30, 0.012), (24, 0.002)]
    ]
    assert grid.solve().under([[1e5]]).deflection[1, 1] == pytest.approx(1e5 / sum(stiffnesses))


def test_turning_the_grid_swaps_its_results(grid):
    swapped = {
        key: getattr(grid, key.translate(str.maketrans("xy", "yx")))
        for key in ROOF
        if "_" in key and "bays" not in key
    }
    turned = replace(grid, **swapped, bays_x=grid.bays_y, bays_y=grid.bays_x).solve().summary()
    for model in ("series", "discrete"):
        peaks = grid.solve().summary()[model]
        assert turned[model]["max_moment_y"] == pytest.approx(peaks["max_moment_x"])
        assert turned[model]["max_deflection_at"] == pytest.approx(peaks["max_deflection_at"][::-1])


def test_scaling_the_plan_and_reversing_the_load(grid):
    larger = replace(grid, span_x=2 * grid.span_x, span_y=2 * grid.span_y, load=-grid.load)
    for model in ("deck", "series", "discrete"):
        peaks, scaled = grid.solve().summary()[model], larger.solve().summary()[model]
        assert scaled["max_deflection"] == pytest.approx(32 * peaks["max_deflection"])
        assert scaled["max_moment_x"] == pytest.approx(8 * peaks["max_moment_x"])


def test_warns_only_when_the_models_disagree():
    assert not roof.solve().warnings
    assert not replace(roof, load=0).solve().warnings
    assert "times as much" in replace(roof, bays_x=3).solve().warnings[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"span_x": -1}, "span_x must be positive"),
        ({"I_y": float("nan")}, "I_y must be finite"),
        ({"E": "210 GPa"}, "E must be a plain number"),
        ({"span_y": 1e200}, "span_y .* out of range"),
        ({"load": [1, 2]}, "load must be one number"),
        ({"bays_x": 1}, "bays_x must be between 2"),
        ({"bays_y": 2.5}, "bays_y must be a whole number"),
        ({"bays_y": 10**6}, "bays_y must be between"),
        ({"G": 8e10}, "shear_area_x is missing"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(roof, **change)


def test_points_off_the_roof_are_refused():
    with pytest.raises(InputError, match="y must be .* between 0 and 24"):
        roof.solve().series.fields(1.0, 25.0)
