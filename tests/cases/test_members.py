"""The keys for sections and limits."""

import pytest
from pydantic import ValidationError

from spanbook.cases.members import LimitKeys, SectionKey
from spanbook.cases.schema import Cell, key


class Member(LimitKeys):
    section: SectionKey | None = key("Section", None)


@pytest.mark.parametrize(
    "typed",
    [
        "100 x 200 mm",
        "10cm×0.2 m",
        ["100 mm", "200 mm"],
        {"Width": "100 mm", "depth": "20 cm"},
        Cell("0,1x0,2", "m", decimal_comma=True),
        {"area": "200 cm^2", "I": "6666.667 cm^4", "W": "666.6667 cm^3"},
    ],
)
def test_every_way_to_type_a_rectangle(typed):
    section = Member(section=typed).arguments()["section"]
    assert (section.area, section.I, section.W) == pytest.approx((0.02, 2e-4 / 3, 2e-3 / 3))
    assert section.any_material


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("100 x 200", "width: 100 has no unit"),
        ("IPE 301", "Did you mean 'IPE 300'"),
        ({"width": "1 m"}, "depth: it is missing"),
        ({"width": "1 m", "dept": "1 m"}, "did you mean depth"),
        ({"I": "1 cm^4", "W": "1 cm^3"}, "area or mass"),
        (300, "must be a name"),
    ],
)
def test_a_bad_section_is_named(typed, message):
    with pytest.raises(ValidationError, match=message):
        Member(section=typed)


@pytest.mark.parametrize("typed", [250, "250", "L/250", "span / 250"])
def test_a_deflection_limit_may_be_typed_as_a_fraction_of_the_span(typed):
    assert Member(deflection_limit=typed).deflection_limit == 250


def test_a_kind_lists_its_own_keys_first():
    assert next(iter(Member.names())) == "section"
