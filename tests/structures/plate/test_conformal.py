import numpy as np
import pytest
from scipy.special import ellipe, ellipk, gamma

from spanbook.structures.plate import conformal_radii
from tests.structures.plate.shapes import (
    AWKWARD,
    isosceles,
    moved,
    parallelogram,
    plate,
    random_polygon,
    regular,
)


@pytest.mark.parametrize("n", [3, 4, 7, 30])
def test_regular_polygons(n):
    radii = conformal_radii(regular(n))
    assert radii.inner == pytest.approx(
        gamma(1 - 1 / n) / gamma(1 + 1 / n) / gamma(1 - 2 / n), 1e-11
    )
    assert radii.outer == pytest.approx(
        gamma(1 + 1 / n) / gamma(1 - 1 / n) / gamma(1 + 2 / n), 1e-11
    )
    np.testing.assert_allclose(radii.inner_at, 0, atol=1e-9)


@pytest.mark.parametrize("m", [0.5, 0.2, 0.05, 0.007])
def test_rectangles_by_elliptic_integrals(m):
    a, b = (4 * (ellipe(each) - (1 - each) * ellipk(each)) for each in (1 - m, m))
    radii = conformal_radii(parallelogram(90, a / b) * b)
    theta = 1 + 2 * np.exp(-np.pi * a / b * np.arange(1, 6) ** 2).sum()
    assert radii.outer == pytest.approx(1, 1e-11)
    assert radii.inner == pytest.approx(2 * b / np.pi / theta**2, 1e-11)


@pytest.mark.parametrize(
    "vertices", [isosceles(1), isosceles(89), [(0, 0), (5, 0), (-1, 0.4)], parallelogram(2)]
)
def test_radii_of_triangles_and_rhombi_multiply_to_the_area(vertices):
    radii = conformal_radii(vertices)
    assert np.pi * radii.inner * radii.outer == pytest.approx(plate(vertices).area, 1e-10)


@pytest.mark.parametrize("vertices", [random_polygon(1), parallelogram(50, 1.5), isosceles(70)])
def test_inner_radius_and_its_place_by_a_harmonic_fit(vertices):
    radii, corners = conformal_radii(vertices), np.asarray(vertices) @ [1, 1j]
    before, after = (np.roll(corners, step) - corners for step in (1, -1))
    outward = -before / abs(before) - after / abs(after)
    poles = (corners + outward / abs(outward) * np.geomspace(1e-4, 8, 40)[:, None]).ravel()
    along = (1 + np.tanh(np.linspace(-7, 7, 400)))[:, None] / 2
    edge = (corners + after * along).ravel()

    def basis(z):
        z = np.reshape(z, (-1, 1))
        terms = np.hstack([1 / (z - poles), ((z - corners.mean()) / abs(after).max()) ** range(25)])
        return np.hstack([terms.real, terms.imag[:, :-25], terms.imag[:, -24:]])

    places = complex(*radii.inner_at) + 0.01 * np.array([0, 1, -1, 1j, -1j])
    norms = np.linalg.norm(basis(edge), axis=0)
    weights = np.linalg.lstsq(basis(edge) / norms, np.log(abs(edge[:, None] - places)))[0]
    found = np.exp(np.diag(basis(places) / norms @ weights))
    assert found[0] == pytest.approx(radii.inner, 1e-7)
    assert found[0] > found[1:].max()


@pytest.mark.parametrize(
    "vertices",
    [
        *AWKWARD.values(),
        *map(random_polygon, range(10)),
        parallelogram(90, 190),
        [(0, 0), (100, 0), (100, 1.05e-4), (0, 1)],
    ],
)
def test_radii_obey_the_classical_inequalities_wherever_the_plate_lies(vertices):
    radii, model = conformal_radii(vertices), plate(vertices)
    perimeter = model.outline.lengths.sum() * model.width
    assert radii.inner < np.sqrt(model.area / np.pi) < radii.outer < perimeter / (2 * np.pi)
    elsewhere = conformal_radii(np.roll(moved(vertices, 1e-6, 1.0, 3e-6j)[::-1], 1, axis=0))
    assert elsewhere.inner * 1e6 == pytest.approx(radii.inner, 1e-10)
    assert elsewhere.outer * 1e6 == pytest.approx(radii.outer, 1e-10)
