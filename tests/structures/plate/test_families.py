import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.structures.plate import cells_like, cells_with_sag, radii_bound
from tests.structures.plate.shapes import parallelogram, plate

DECK = {"thickness": 0.01, "E": 206e9, "poisson": 0.3, "load": 5e3, "edges": "hinged"}


def sag(cell):
    return cell.solve().max_deflection


@pytest.mark.parametrize(
    ("by", "edges", "measure"),
    [
        ("deflection", "hinged", sag),
        ("deflection", "clamped", sag),
        ("radii", "hinged", lambda cell: cell.radii.ratio),
    ],
)
def test_every_family_matches_the_reference_and_keeps_its_shape(by, edges, measure):
    reference = plate(parallelogram(90, 2.5), edges)
    found = cells_like(reference, by=by, angle=1.0, taper=0.4)
    cells = {family: match.plate for family, match in found.items()}
    for cell in cells.values():
        assert (cell.area, measure(cell)) == pytest.approx((2.5, measure(reference)), rel=2e-6)
    angles = {family: np.sort(cell.outline.angles) for family, cell in cells.items()}
    assert cells["rectangle"].outline.length == pytest.approx(2.5, rel=1e-5)
    assert angles["right triangle"][2] == pytest.approx(np.pi / 2)
    assert angles["parallelogram"][:2] == pytest.approx([1, 1])
    assert angles["tall isosceles triangle"][1] == pytest.approx(
        angles["tall isosceles triangle"][2]
    )
    assert angles["wide isosceles triangle"][0] == pytest.approx(
        angles["wide isosceles triangle"][1]
    )
    assert np.ptp(cells["rhombus"].outline.lengths) < 1e-12
    tall, wide = (np.array(cells[f"{way} trapezoid"].vertices) for way in ("tall", "wide"))
    assert tall[2, 1] > 1.5 * wide[2, 1]
    assert (wide[2, 0] - wide[3, 0]) / wide[1, 0] == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("by", "measure", "given"), [("deflection", sag, 2e-3), ("radii", radii_bound, 3e-3)]
)
def test_a_given_sag_is_met(by, measure, given):
    for match in cells_with_sag(area=1.8, sag=given, by=by, **DECK).values():
        assert measure(match.plate) == pytest.approx(given, rel=2e-6)


def test_only_a_square_matches_a_square():
    found = cells_like(plate())
    assert [family for family, match in found.items() if match.plate] == ["rectangle", "rhombus"]
    assert "every one is stiffer" in found["right triangle"].reason


def test_a_near_miss_does_not_read_as_a_hit():
    square = plate(**DECK)
    given = radii_bound(square) * 1.0001
    found = cells_with_sag(area=square.area, sag=given, by="radii", **DECK)
    assert "at most 99.99% of" in found["rectangle"].reason


def test_a_sag_too_small_for_any_cell_is_said_to_be():
    found = cells_with_sag(area=1.8, sag=1e-9, by="radii", **DECK)
    assert all(not match.plate and "stiff enough" in match.reason for match in found.values())


@pytest.mark.parametrize(
    "change", [{"area": -1}, {"sag": 0}, {"load": 0}, {"by": "eye"}, {"angle": 60}, {"taper": 2}]
)
def test_bad_input_is_refused_by_its_key(change):
    with pytest.raises(InputError, match=f"^{next(iter(change))} must"):
        cells_with_sag(**{"area": 1.8, "sag": 2e-3} | DECK | change)
