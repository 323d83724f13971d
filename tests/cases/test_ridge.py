import pytest

import spanbook

IMPERIAL = """
kind = "ridge"
length = "16 ft 8 in"
ends = "Fixed"
posts = 2
post_stiffness = "2 kN/mm"
spacing_min = "100 in"
spacing_max = "8 ft 4 in"
rafters = 9
rafter_length = "12 ft 6 in"
rafter_width = "2 in"
bearing = "normal"
pitch = "45°"
roof_load = "0.6 kPa"
E = "18.5 GPa"
density = "880 kg/m3"
sections = [["2 in", "3 in"], ["2 in", "6 in"]]
creep = 0.8
deflection_limit = "0.25 in"
bending_limit = "15 MPa"
shear_limit = "1.5 MPa"
"""
BEAM = """
kind = "beam"
length = "17 ft"
E = "200 GPa"
I = "4000 cm^4"
ends = ["free", "fixed"]
hinges = ["102 in"]
springs = [{at = "0 m", stiffness = "3 kN/mm"}]
loads = [{force = "5 kN", at = "8.5 ft"}, {force = "1 kN", at = "5.1816 m"}]
"""


def solved(tmp_path, text):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    return spanbook.solve(tmp_path / "case.toml")


def test_a_ridge_in_feet_and_inches_is_the_same_in_metres(tmp_path):
    metric = IMPERIAL
    for feet, metres in {
        "16 ft 8 in": 5.08,
        "100 in": 2.54,
        "8 ft 4 in": 2.54,
        "12 ft 6 in": 3.81,
        "0.25 in": 0.00635,
        "2 in": 0.0508,
        "3 in": 0.0762,
        "6 in": 0.1524,
    }.items():
        metric = metric.replace(feet, f"{metres} m")
    one, other = (solved(tmp_path, text).summary() for text in (IMPERIAL, metric))
    assert (one["depth"], one["spacing"]) == pytest.approx((0.1524, 2.54))
    assert one["rafter_force"] == pytest.approx(600 * 3.81 * (5.08 - 0.0508) / 8 / 2)
    assert one["utilisation"] == pytest.approx(other["utilisation"], rel=1e-12)


def test_a_beams_points_meet_across_units(tmp_path):
    solution = solved(tmp_path, BEAM)
    assert solution.summary()["reactions"] == pytest.approx([0, 6000], abs=1e-9)
    assert "hogging" in repr(solution)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (BEAM, '"3 kN/mm"', '"3 kN"', "stiffness"),
        (BEAM, '"0 m"', '"102 in"', "mechanism"),
        (IMPERIAL, '["2 in", "3 in"]', '["2 in"]', "section 1 must be a width and a depth"),
        (IMPERIAL, '"45°"', '"45 m"', "pitch"),
        (IMPERIAL, '"45°"', "45", "pitch"),
    ],
)
def test_bad_cases_are_refused(tmp_path, text, old, new, message):
    with pytest.raises(spanbook.InputError, match=message):
        solved(tmp_path, text.replace(old, new))
