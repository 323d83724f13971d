"""A verdict covers every member and load case that can be checked, and claims no other."""

import re

import pytest

import spanbook
from spanbook.cases import kinds
from spanbook.cases.case import build_case, read_toml
from spanbook.cases.sheet import _verdict
from spanbook.cases.working import page, worked
from spanbook.structures.sections import Section

SPAN = {"kind": "beam", "length": "6 m", "E": "200 GPa", "ends": ["pinned", "pinned"]}
BEAM = SPAN | {"section": "IPE 300", "strength": "235 MPa", "loads": [{"intensity": "10 kN/m"}]}
TRUSS = {
    **{"kind": "truss", "web": "pratt", "support": "simple", "span": "12 m", "depth": "2 m"},
    **{f"section_{group}": "IPE 180" for group in ("top", "bottom", "diagonal", "vertical")},
    **{"panels": 4, "E": "200 GPa", "strength": "235 MPa"},
}
CHAIN = {
    **{"kind": "chain", "type": "suspension", "anchorage": "ground", "span": "12 m", "panels": 4},
    **{f"E_{part}": "200 GPa" for part in ("beam", "chain", "post")},
    **{"rise": "1.2 m", "section_beam": "IPE 300", "area_chain": "8 cm2", "area_post": "5 cm2"},
    "strength": "235 MPa",
}
GRID = {"kind": "grid", "span_x": "6 m", "span_y": "6 m", "bays_x": 2, "bays_y": 2, "E": "200 GPa"}
WIND = {"intensity": "-9 kN/m", "case": "wind"}
PROPERTIES = {"area": "53.8 cm2", "I": "8356 cm4", "W": "557 cm3"}


def solved(case, **changes):
    return spanbook.solve(build_case({k: v for k, v in (case | changes).items() if v is not None}))


def working(solution):
    found = worked(solution._kind.name, solution.result, False)
    assert all(check.holds and "utilisation" not in check.name for check in found.checks)
    return page.as_text(found)


@pytest.mark.parametrize("case", [BEAM, TRUSS, CHAIN], ids=lambda case: case["kind"])
def test_a_case_in_no_combination_is_checked_and_relieves_no_other(case):
    loads = [{"intensity": "90 kN/m"}, {"intensity": "1 kN/m", "case": "live"}]
    slip, meant = (
        solved(
            case,
            loads=given,
            deflection_limit=250,
            combinations=[{"name": "c", "factors": factors}],
        )
        for given, factors in (([*loads, WIND], {"live": 1.5}), (loads, {"live": 1.5, "dead": 1}))
    )
    assert slip.result.utilisation == pytest.approx(meant.result.utilisation)
    assert slip.summary()["passes"] is False and "FAILS" in working(slip)


@pytest.mark.parametrize(
    ("build", "left_out"),
    [
        (
            lambda q: solved(
                BEAM,
                loads=[{"intensity": f"{q} kN/m"}],
                segments=[{"from": "0 m", "to": "1 m", "I": "9000 cm4"}],
                vehicles=[{"case": "t", "axles": ["5 kN"]}],
            ),
            "the beam from 0 m to 1 m",
        ),
        (
            lambda q: solved(
                GRID, section_x="IPE 160", I_y="100 cm4", load=f"{q} kPa", strength="235 MPa"
            ),
            "the girders along y",
        ),
        (
            lambda q: solved(
                CHAIN,
                section_beam=None,
                I_beam="8356 cm4",
                area_beam="54 cm2",
                loads=[{"intensity": f"{q} kN/m"}],
            ),
            "the beam",
        ),
    ],
)
def test_a_check_that_leaves_out_a_member_can_fail_but_cannot_pass(build, left_out):
    light, heavy = build(1), build(60)
    assert heavy.summary()["passes"] is False and "FAILS" in working(heavy)
    assert light.summary()["passes"] is None and "not known" in light.as_text()
    assert f"strength check leaves out {left_out}," in " ".join(light.warnings)
    assert "passes" not in _verdict(light.result) + working(light)


def test_what_is_left_out_is_named_in_the_units_of_display():
    case = BEAM | {"segments": [{"from": "0 ft", "to": "3 ft", "I": "200 in4"}]}
    solution = spanbook.solve(build_case(case, imperial=True))
    written = page.as_text(worked("beam", solution.result, True))
    for text in (repr(solution), written):
        assert "from 0 ft to 3 ft" in text and "0.9144" not in text


def test_a_cage_names_only_the_beams_whose_shear_it_checked():
    bare = Section(name="own", mass=25.1, I=2340e-8, W=258e-6)
    cage = spanbook.Cage(length=6, width=4, load=5e3, shapes=["rectangle"], girder_sections=[bare])
    solution = spanbook.solve(cage)
    assert "beam shear" not in solution.result.verdict
    assert "shear of the joists" in solution.result.verdict
    assert "shear of the joists" in solution.as_text()
    assert "Shear is not checked in the girders." in solution.not_checked


@pytest.mark.parametrize(("force", "passes"), [("60 kN", None), ("600 kN", False)])
def test_timber_never_passes_the_shear_limit_of_steel(force, passes):
    timber = BEAM | {"E": "11 GPa", "section": "100 x 200 mm", "strength": "24 MPa"}
    timber["loads"] = [{"force": force, "at": "0.2 m"}]
    solution = solved(timber)
    share = solution.result.utilisation.get("shear")
    assert (share and share <= 1) is passes and "Give shear_strength" in " ".join(solution.warnings)
    assert solved(timber, shear_strength="4 MPa").result.utilisation["shear"] > 1


@pytest.mark.parametrize("case", [BEAM, TRUSS, CHAIN], ids=lambda case: case["kind"])
def test_a_vehicle_alone_lifts_nothing_and_its_envelope_leads(case):
    solution = solved(case, loads=None, vehicles=[{"case": "t", "axles": ["100 kN"]}])
    text = solution.as_text()
    assert not re.search(r"\de-\d", text)
    assert text.index("Envelope") < text.index("(with no vehicle)")
    if case is not CHAIN:
        assert solution.summary()["envelope"]["min_reactions"] == [0, 0]
        assert solution.summary()["envelope"]["max_deflection_at"] == pytest.approx(
            3 if case is BEAM else 6, abs=1e-3
        )
        assert "pull" not in " ".join(solution.warnings)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"loads": [*BEAM["loads"], WIND]}, "one may relieve another"),
        ({"load_factor": 0.15}, "take less than the loads"),
        (
            {"load_factor": 1.5, "combinations": [{"name": "c", "factors": {"dead": 1.35}}]},
            "1.35 becomes 2.025",
        ),
        ({"E": "11 GPa"}, "Only one of the two is that of steel"),
        ({"section": PROPERTIES | {"mass": "4.22 kg/m"}}, "784 kg/m³"),
        (
            {"length": "6.1 m", "ends": ["pinned", "free"], "supports": ["6 m"]}
            | {"deflection_limit": 360},
            "fails in the overhang from 6 m to 6.1 m",
        ),
    ],
)
def test_a_likely_slip_gets_a_warning(changes, warning):
    assert not solved(BEAM).warnings
    assert warning in " ".join(solved(BEAM, **changes).warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"section": PROPERTIES | {"W": "5570 cm3"}}, "W is 8.31 times"),
        ({"section": PROPERTIES | {"mass": "422 kg/m"}}, "densest"),
        ({"section": PROPERTIES | {"I_least": "83560 cm4"}}, "I_least is 10 times I"),
        ({"section": PROPERTIES | {"shear_area": "250 cm2"}}, "shear_area is"),
        *(
            ({"section": n}, f"'{n}'. The ranges.*area =")
            for n in ("HEB 300", "IPN 200", "L4x4x1/2")
        ),
        ({"section": "100 x 200 x 5 mm"}, "only a solid rectangle"),
        ({"supports": ["0 m"]}, "the pinned end already holds"),
    ],
)
def test_a_refusal_names_its_cause(changes, message):
    with pytest.raises(spanbook.InputError, match=message):
        solved(BEAM, **changes)


@pytest.mark.parametrize(
    ("changes", "typed"),
    [
        ({"vehicles": [{"case": "t", "axles": ["1 kip"] * 2, "spacings": ["-10 ft"]}]}, "-10 ft"),
        ({"springs": [{"at": "3 ft", "stiffness": "-2 kip/in"}]}, "-2 kip/in"),
        ({"segments": [{"from": "0 ft", "to": "3 ft", "I": "-5 in4"}]}, "-5 in4"),
        ({"section": {"width": "4 in", "depth": "-8 in"}}, "-8 in"),
    ],
)
def test_a_nested_value_is_refused_as_it_was_typed(changes, typed):
    with pytest.raises(spanbook.InputError, match=f"not '{typed}'"):
        build_case(BEAM | changes, imperial=True)


def test_loads_on_a_truss_s_end_nodes_bend_no_beam():
    loads = [{"force": "10 kN", "at": "0 m"}, {"force": "10 kN", "at": "12 m", "chord": "top"}]
    assert solved(TRUSS, loads=loads).result.psi == 0


def test_a_ridge_takes_a_rectangle_as_the_other_kinds_do():
    ridge = read_toml(kinds.example("ridge"))
    one, other = (
        build_case(ridge | {"sections": [s]}) for s in ("75 x 150 mm", ["75 mm", "15 cm"])
    )
    assert one.structure.sections == other.structure.sections


def test_a_plate_s_corners_point_to_vertex_unit():
    plate = read_toml(kinds.example("plate"))
    with pytest.raises(spanbook.InputError, match=r"^vertices: '0 m' has a unit.*vertex_unit$"):
        build_case(plate | {"vertices": [["0 m", "0 m"], ["1 m", "0 m"], ["1 m", "1 m"]]})
