"""The catalogues of rolled sections."""

import numpy as np
import pytest
import shapely

from spanbook.errors import InputError
from spanbook.structures import sections
from spanbook.structures.sections import Section, outlines


@pytest.mark.parametrize("name", sections.CATALOGUES)
def test_rows_follow_from_their_dimensions(name):
    # GOST outlines lack their fillets, which hold about 2% of the steel.
    assert np.abs(outlines.differences(name)).max() < (0.025 if "gost" in name else 0.001)
    for row in sections.rows(name):
        assert float(row["mass_kg_m"]) == pytest.approx(0.785 * float(row["area_cm2"]), rel=0.005)


@pytest.mark.parametrize("name", sections.CATALOGUES)
def test_the_shear_area_does_not_hide_the_peak_stress(name):
    for row, section in zip(sections.rows(name), sections.catalogue(name), strict=True):
        shape = outlines.outline(row)
        above = shape & shapely.box(-99, shape.centroid.y, 99, 99)
        first_moment = above.area * (above.centroid.y - shape.centroid.y)
        exact = outlines.properties(shape)[1] * float(row["web_mm"]) / 10 / first_moment
        assert 0.8 * exact < 1e4 * section.shear_area <= exact


def test_properties_of_a_triangle():
    found = outlines.properties(shapely.Polygon([(1, 2), (5, 2), (2, 8)]))
    assert found == pytest.approx((12, 4 * 6**3 / 36, 4 * 6**2 / 24))


def test_names_are_forgiving_and_the_lightest_comes_first():
    chosen = sections.select("key", ["ipe200", "Angle 70×4,5", "IPE 200", "I-BEAM_24"])
    assert [section.name for section in chosen] == ["angle 70x4.5", "IPE 200", "I-beam 24"]
    assert len(sections.select("key", "GOST channels")) == len(sections.rows("gost-channels"))


@pytest.mark.parametrize("fault", [dict(mass=0), dict(I=np.inf), dict(W="3"), dict(name=" ")])
def test_a_bad_section_is_refused(fault):
    with pytest.raises(InputError, match=next(iter(fault))):
        Section(**{"name": "bar", "mass": 1, "I": 1, "W": 1, **fault})
