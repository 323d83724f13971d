"""A member's section, its weight, and limits."""

import numpy as np
import pytest

from spanbook import InputError, Rectangle
from spanbook.structures import sections
from spanbook.structures.sections import member, outlines
from spanbook.structures.sections.limits import Limits

IPE = member.resolve("section", "IPE 300")


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("ipe300", "IPE 300"),
        (" IPE–300 ", "IPE 300"),
        ("UNP 200", "UPN 200"),
        ("I-beam No. 22", "I-beam 22"),
        ("Двутавр №33", "I-beam 33"),
        ("швеллер 18а", "channel 18a"),
        ("L 70×70×4,5", "angle 70x4.5"),
    ],
)
def test_spelling_is_forgiven(typed, name):
    assert member.resolve("section", typed).name == name


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            "IPE 310",
            "section_x: there is no section 'IPE 310'. Did you mean 'IPE 300' or 'IPE 330'",
        ),
        ("chanel 20", "Did you mean 'channel 20'"),
        ("ipe", "whole catalogue"),
        (300, "section_x must be a name"),
        (Rectangle(0.1, -0.2), "depth of section_x must be positive"),
    ],
)
def test_a_bad_section_is_refused_with_a_hint(given, message):
    with pytest.raises(InputError, match=message):
        member.resolve("section_x", given)


def test_a_rectangle_by_hand():
    s = member.resolve("section", Rectangle(0.1, 0.3))
    found = s.area, s.I, s.I_least, s.W, s.shear_area
    assert found == pytest.approx((0.03, 2.25e-4, 2.5e-5, 1.5e-3, 0.02))
    assert member.resolve("section", (0.3, 0.1)).I_least == pytest.approx(2.5e-5)


@pytest.mark.parametrize("name", sections.CATALOGUES)
def test_the_least_inertia_follows_from_the_outline(name):
    # GOST outlines keep the corners of their toes, where steel counts most about this axis.
    for row, section in zip(sections.rows(name), sections.catalogue(name), strict=True):
        close = 0.04 if "gost" in name else 0.001
        assert outlines.least_inertia(row) == pytest.approx(1e8 * section.I_least, rel=close)
        assert section.I_least < section.I / 2


def test_a_contradiction_is_refused_and_rounding_is_not():
    assert member.agreed("I", 8356e-8, IPE, "I") == IPE.I
    assert member.agreed("I", 1.0, None, "I") == 1.0
    with pytest.raises(InputError, match="I_x = 9000 cm⁴ contradicts the section IPE 300"):
        member.agreed("I_x", np.array([8358e-8, 9000e-8]), IPE, "I")
    with pytest.raises(InputError, match="I_x is missing"):
        member.agreed("I_x", None, None, "I")


def test_weight_never_guesses_a_material():
    timber = member.resolve("section", Rectangle(0.1, 0.2))
    assert member.weight(IPE, None) == pytest.approx(414.3, abs=0.05)
    assert member.weight(timber, 500) == member.weight(0.1 * 0.2, 500) == pytest.approx(98.0665)
    for unknown in (timber, 0.02):
        with pytest.raises(InputError, match="needs density"):
            member.weight(unknown, None)


def test_utilisations_by_hand():
    limits = Limits(strength=200e6, deflection_limit=250, load_factor=1.5)
    used = limits.utilisation(bending_stress=1e8, shear_stress=8e7, sag_ratio=1 / 500, euler=0.4)
    by_hand = dict(strength=0.75, shear=1.0392, deflection=0.5, buckling=0.6)
    assert used == pytest.approx(by_hand, abs=1e-4)
    assert limits.limit_warnings(used) == ("The shear check fails, at 1.039 times its limit.",)
    assert limits.limit_summary(used)["passes"] is False
    assert limits.limit_summary({"strength": 1.0})["passes"] is True
    assert "multiplied by 1.5" in limits.limit_assumptions(used)[-1]
    assert Limits(shear_strength=2e6).utilisation(shear_stress=1e6) == {"shear": 0.5}
    gaps = limits.limit_gaps({}, strength=["the beam"], buckling=["the posts"])
    assert limits.limit_warnings({}, gaps) == (
        "The strength check leaves out the beam, for want of a section.",
    )


@pytest.mark.parametrize(
    "fault", [dict(strength=-1), dict(deflection_limit=0.004), dict(own_weight="no")]
)
def test_a_bad_limit_is_refused(fault):
    with pytest.raises(InputError, match=next(iter(fault))):
        Limits(**fault).check_limits()
