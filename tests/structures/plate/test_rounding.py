import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.structures.plate import conformal_radii
from tests.structures.plate.shapes import moved, parallelogram, plate, regular

RECTANGLE = [(0, 0), (2, 0), (2, 1.1), (0, 1.1)]
SHAPES = {
    "rectangle": RECTANGLE,
    "right triangle": [(0, 0), (2, 0), (0, 1.3)],
    "right trapezoid": [(0, 0), (2, 0), (1.5, 1), (0, 1)],
    "points along the sides": [
        (1, 0),
        (1.4, 0),
        (2, 0),
        (2, 0.5),
        *RECTANGLE[2:],
        (0, 0),
        (0.3, 0),
    ],
}


def rounded(vertices, seed, place=1e-3):
    turn, shift = np.random.default_rng(seed).uniform(0, 6, 2)
    return np.round(moved(vertices, 1, turn, shift) / place) * place


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("place", [1e-3, 1e-4, 0.3048e-3, 0.0254 / 32])
def test_rounded_vertices_give_the_exact_shapes_result(name, place):
    exact = plate(SHAPES[name]).solve()
    for seed in range(4):
        typed = rounded(SHAPES[name], seed, place)[:: (-1) ** seed]
        result = plate(typed).solve(1e-4)
        assert len(result.singular_corners) == len(exact.singular_corners)
        assert result.max_deflection == pytest.approx(exact.max_deflection, rel=5 * place)
        assert (result.max_stress or 0) == pytest.approx(exact.max_stress or 0, rel=5 * place)
        assert np.abs(result.deflection(*typed.T)).max() < 5 * place * result.max_deflection


def test_a_moved_vertex_is_named():
    (tilted,) = plate([(0, 0), (1.782, 0.908), (1.283, 1.888), (-0.499, 0.98)]).solve().warnings
    assert "rounded to 1 mm, so vertices 1, 2, 3 and 4 were moved, by 0.14 mm" in tilted
    dented = [(0, 0), (1, 0.001), *RECTANGLE[1:]]
    (dent,) = plate(dented, "clamped").solve().warnings
    assert "vertex 2 was moved onto the edge beside, by 1 mm" in dent
    assert conformal_radii(dented).inner == pytest.approx(conformal_radii(RECTANGLE).inner)


def test_a_ring_that_closes_a_millimetre_out_is_closed():
    assert plate([*RECTANGLE, (0.001, 0)]).area == pytest.approx(2.2)


def test_a_rounded_circle_keeps_its_area():
    assert plate(rounded(regular(200), 0), "clamped").area == pytest.approx(np.pi, rel=1e-3)


@pytest.mark.parametrize(
    "skew",
    [
        [(0, 0), (2, 0), (2.005, 1), (0.005, 1)],
        [(0, 0), (0.02, 0), (0.021, 0.02), (0.001, 0.02)],
        parallelogram(89.98),
    ],
)
def test_a_skew_that_rounding_cannot_explain_is_kept(skew):
    assert len(plate(skew).solve(1e-3).singular_corners) == 2


def test_a_real_dent_is_refused_by_its_own_number():
    with pytest.raises(InputError, match="non-convex, as vertex 5"):
        plate([(0, 0), (1, 0.001), (2, 0), (2, 1), (1, 0.995), (0, 1)])
