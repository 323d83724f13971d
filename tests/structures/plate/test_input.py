import numpy as np
import pytest

from spanbook.errors import InputError
from tests.structures.plate.shapes import SQUARE, plate, regular


@pytest.mark.parametrize(
    ("vertices", "words"),
    [
        ([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], "non-convex, as vertex 4"),
        ([(0, 2), (1, 2), (1, 1), (2, 1), (2, 0), (0, 0)], "non-convex, as vertex 3"),
        ([(0, 0), (1, 1.1e-6), (2, 0), (2, 1), (0, 1)], "non-convex, as vertex 2"),
        ([(0, 0), (1, 1), (1, 0), (0, 1)], "crossed"),
        (regular(5)[[0, 2, 4, 1, 3]], "crossed"),
        (SQUARE * 2, "crossed"),
        ([(0, 0), (1, 1)], "degenerate"),
        ([], "degenerate"),
        ([(0, 0), (1, 1), (3, 3)], "degenerate, as its points lie on one line"),
        ([(1, 1)] * 4, "degenerate, as its points coincide"),
        ([(0, 0), (2, 0), (1, 0), (1, 1)], "degenerate, as it doubles back at vertex 2"),
        ([(0, 0), (1, 0), (0.5, 1e-4)], "nearly degenerate"),
        (regular(201), "200 at most"),
        ([(0, 0), (1, 0), (np.nan, 1)], "finite"),
        ([(0, 0), (1e200, 0), (0, 1e200)], "within 1e30"),
        ([(0, 0, 0), (1, 0, 0), (0, 1, 0)], "pairs"),
        ([(0, 0), (1,), (0, 1)], "pairs"),
        ("square", "pairs"),
    ],
)
def test_a_bad_outline_is_refused_by_name(vertices, words):
    with pytest.raises(InputError, match=f"vertices.*{words}"):
        plate(vertices)


@pytest.mark.parametrize(
    "change",
    [
        {"thickness": 0},
        {"thickness": 1e-200},
        {"E": -1},
        {"poisson": 0.6},
        {"poisson": -1},
        {"load": np.inf},
        {"load": [1, 2]},
        {"edges": "free"},
    ],
)
def test_a_bad_value_is_refused_by_its_key(change):
    with pytest.raises(InputError, match=f"^{next(iter(change))} must"):
        plate(**change)


@pytest.mark.parametrize("tolerance", [0, 1e-20, 2, np.nan])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        plate().solve(tolerance)


def test_repeated_and_mid_side_vertices_change_nothing():
    padded = plate([(0, 0), (0.1, 0), (0.7, 0), (1, 0), (1, 0), (1, 1), (0, 1), (0, 0)]).solve()
    assert padded.max_deflection == pytest.approx(plate().solve().max_deflection, rel=1e-9)
    assert padded.singular_corners == ()


def test_a_plate_keeps_its_own_copy_of_the_vertices():
    vertices = np.array(SQUARE, float)
    model = plate(vertices)
    vertices *= 2
    assert model == plate() and model.area == pytest.approx(1)
