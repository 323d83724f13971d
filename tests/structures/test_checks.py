"""Each check against a hand calculation, in newtons and millimetres."""

import numpy as np
import pytest

from spanbook.formulas import checks as formulas
from spanbook.structures import checks

BY_HAND = {
    # 4e6 / 250e3 = 16 MPa, of 20.
    "bending": (checks.bending, 4e6, (250e3, 20), 0.8),
    # 90e3 / 750 = 120 MPa, of 160.
    "axial": (checks.axial, 90e3, (750, 160), 0.75),
    # 300e3 / 4000 = 75 MPa, of 240 / 1.73205 = 138.564.
    "shear": (checks.shear, 300e3, (4000, 240), 0.541266),
    # 1.5 * 4000 / (50 * 200) = 0.6 MPa, of 1.5.
    "rectangle": (checks.rectangle_shear, 4000, (50, 200, 1.5), 0.4),
    # 20 mm, of 4000 / 250 = 16.
    "sag": (checks.sag, 20, (4000, 250), 1.25),
    # 4000 / 2500 = 1.6 MPa, of 2.5.
    "bearing": (checks.bearing, 4000, (2500, 2.5), 0.64),
    # 9.8696 * 210e3 * 2e6 / 3000² = 460,582 N.
    "strut": (checks.buckling, -200e3, (210e3, 2e6, 3000), 0.434234),
    # 5.34 * 9.8696 * 210e3 / (12 * 0.91) / 120² = 70.3842 MPa, against 600e3 / 12000 = 50.
    "web": (checks.web_buckling, 600e3, (1200, 10, 210e3), 0.710387),
    # I = 12 * 250³ / 12 = 15.625e6, and 9.8696 * 210e3 * I / 5000² = 1,295,386 N.
    "flange": (checks.flange_buckling, -450e3, (3000, 250, 5000, 210e3), 0.347387),
}
ONE_SIDED = {"bearing", "strut", "flange"}


@pytest.mark.parametrize("name", BY_HAND)
def test_a_check_agrees_with_a_hand_calculation(name):
    check, action, rest, expected = BY_HAND[name]
    assert check(action, *rest) == pytest.approx(expected, rel=1e-5)
    reversed_ = 0 if name in ONE_SIDED else expected
    used = check(action * np.array([2, 0, -1]), *rest)
    assert used == pytest.approx([2 * expected, 0, reversed_], rel=1e-5)


@pytest.mark.parametrize("name", ["strut", "web", "flange"])
def test_a_factor_against_buckling_multiplies_the_action(name):
    check, action, rest, expected = BY_HAND[name]
    assert check(action, *rest, factor=2.5) == pytest.approx(2.5 * expected, rel=1e-5)


def test_poissons_ratio_stiffens_a_web():
    assert checks.web_buckling(600e3, 1200, 10, 210e3, 0) == pytest.approx(0.710387 / 0.91, 1e-5)


def test_the_modulus_of_a_rectangle():
    assert formulas.rectangle_modulus(60, 200) == pytest.approx(400e3)


@pytest.mark.parametrize("moment", [3e6, -3e6])
@pytest.mark.parametrize(
    ("force", "critical", "stress"),
    [
        (-100e3, {}, 50 + 60),
        (-100e3, {"critical": 400e3}, 50 + 60 / 0.75),
        (100e3, {"critical": 400e3}, 50 + 60),
        (500e3, {"critical": 400e3}, 250 + 60),
        (-400e3, {"critical": 400e3}, np.inf),
        (-500e3, {"critical": 400e3}, np.inf),
    ],
)
@pytest.mark.filterwarnings("error")
def test_only_a_compression_amplifies_bending(force, moment, critical, stress):
    used = checks.axial_with_bending(force, 2000, moment, 50e3, 160, **critical)
    assert isinstance(used, float)
    assert used == pytest.approx(stress / 160)


@pytest.mark.filterwarnings("error")
def test_a_strut_at_its_euler_load_fails_even_with_no_moment():
    assert checks.axial_with_bending(-4e3, 2000, 0.0, 50e3, 160, critical=4e3) == np.inf


def test_round_off_passes_and_nothing_more():
    used = np.array([0, 1, 1 + 1e-9, 1 + 2e-9, np.inf, np.nan])
    assert checks.passes(used).tolist() == [True, True, True, False, False, False]


@pytest.mark.parametrize(
    ("used", "said"),
    [
        ({"bending": 1.0}, "passes bending"),
        ({"bending": 0.9, "shear": 0.1, "sag": 0.5}, "passes bending, shear and sag"),
        ({"bending": 0.9, "shear": np.nan, "sag": 1.2}, "fails shear and sag; passes bending"),
        ({"sag": 1.2}, "fails sag"),
    ],
)
def test_a_verdict_names_its_checks_and_its_load_factor(used, said):
    assert checks.verdict(used, 1.35) == f"At a load factor of 1.35, it {said}."


def test_a_verdict_drops_needless_decimals():
    assert checks.verdict({"sag": 0.5}, 1.0).startswith("At a load factor of 1,")


def test_no_checks_is_not_a_pass():
    assert checks.verdict({}, 1) == "Nothing was checked."
