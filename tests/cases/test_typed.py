"""Input as engineers type it: what is accepted, what is doubted, and the hints for the rest."""

import math
import re

import pytest

from spanbook import InputError, solve
from spanbook.cases import kinds
from spanbook.cases.case import build_case, parse_toml


def case(kind, **keys):
    data = parse_toml(kinds.example(kind).read_text(encoding="utf-8"))
    return build_case(data | keys)


@pytest.mark.parametrize("kind", kinds.NAMES)
def test_no_example_is_doubted(kind):
    assert case(kind).warnings == ()


@pytest.mark.parametrize(
    "kind, key, typed, plain",
    [
        *((kind, "deflection_limit", "L/360", 360) for kind in ("beam", "truss", "chain", "grid")),
        ("cage", "deflection_limit", "span / 360", 360),
        ("beam", "deflection_limit", "L/1,000", 1000),
        ("cage", "deck_limit", "1:200", 200),
        ("ridge", "density", "55 pcf", "55 lb/ft3"),
        ("ridge", "density", "4.903325 kN/m³", "500 kg/m3"),
        ("ridge", "ends", "Roller", "pinned"),
        ("ridge", "ends", "clamped", "fixed"),
        ("beam", "ends", ["built-in", "pin"], ["fixed", "pinned"]),
        ("plate", "edges", "simply supported", "hinged"),
        ("plate", "edges", "fixed", "clamped"),
        ("truss", "force", "1.250 kip", "1250 lb"),
        ("truss", "span", "20.125 m", "20125 mm"),
    ],
)
def test_another_spelling_gives_the_same_structure_and_no_warning(kind, key, typed, plain):
    read = case(kind, **{key: typed})
    assert getattr(read.structure, key) == getattr(case(kind, **{key: plain}).structure, key)
    assert read.warnings == ()


@pytest.mark.parametrize("pitch", ["6:12", "6/12", "6 in 12", "1 : 2", "50%", "26.565051177°"])
def test_a_pitch_is_a_rise_and_a_run(pitch):
    assert case("ridge", pitch=pitch).structure.pitch == pytest.approx(math.atan(0.5))


@pytest.mark.parametrize("sides", ["2 x 6 ½ in", '2" x 6½"', "2 x 6 1/2 in", "50.8 × 165.1 mm"])
def test_the_sides_of_a_rectangle_share_a_unit_and_nothing_else(sides):
    data = {"length": "4 m", "E": "10 GPa", "ends": ["fixed", "free"], "loads": []}
    section = build_case({"kind": "beam", "section": sides, **data}).structure.section
    assert section.area == pytest.approx(2 * 6.5 * 0.0254**2)


def test_a_ridge_s_span_ratio_holds_each_span_to_its_own_length():
    ridge = case("ridge", deflection_limit="L/360").structure
    trial = ridge.check((0.05, 0.15), 3.0)
    middle = (1 + ridge.creep) * trial.beam.deflection_at(ridge.length / 2)
    assert trial.utilisation["deflection"] == pytest.approx(middle / (3.0 / 360))


@pytest.mark.parametrize(
    "kind, key, typed, warning",
    [
        ("truss", "force", "100.000 N", "read as 100 N, .* could mean 100000 N"),
        ("truss", "force", "1.125 kN", r"could mean 1125 kN\. Write that, or 1\.1250 kN"),
        ("grid", "I_x", "653.100 cm^4", "read as 653.1 cm.4, .* 653100 cm.4"),
        ("truss", "force", "5 mN", "millinewton; a capital M means mega"),
        ("grid", "E", "210 MPa", "modulus of elasticity that no building material has"),
        ("grid", "E", "210000 GPa", "no building material"),
        ("ridge", "density", "0.5 kg/m3", "density that no building material has"),
        ("beam", "strength", "230 GPa", "stress that no building material has"),
        ("cage", "deflection_limit", 2, "a sag of 0.5 times the span"),
    ],
)
def test_a_likely_slip_is_accepted_with_a_warning(kind, key, typed, warning):
    (given,) = case(kind, **{key: typed}).warnings
    assert re.match(f"{key}: .*{warning}", given)


def test_a_doubt_names_its_item_and_reaches_the_solution():
    loads = [{"force": "1 kN", "at": "1 m"}, {"couple": "5 mNm", "at": "2 m"}]
    solution = solve(case("beam", loads=loads))
    assert solution.summary()["warnings"][0].startswith("loads.2.couple: mNm is read with")
    assert "Warning: loads.2.couple" in repr(solution)


@pytest.mark.parametrize(
    "kind, key, typed, hint, misleading",
    [
        ("grid", "E", 210e9, '"2.1e11 Pa"', "GPa"),
        ("grid", "E", 210, '"210 GPa"', "MPa"),
        ("grid", "span_x", 30000, "in a unit such as m or ft", "30000 m"),
        ("ridge", "deflection_limit", 360, '"L/360"', "360 mm"),
        ("ridge", "bending_limit", 2200, '"2200 psi"', "MPa"),
        ("ridge", "pitch", 6, '"6:12"', '"6 deg'),
        ("beam", "deflection_limit", "20 mm", '"L/360"', "arithmetic"),
        ("beam", "EI", "1 kN m2", "E and I under separate keys", "did you mean"),
        ("truss", "EA", "1 kN", "E and A under separate keys", "did you mean"),
        ("truss", "height", "2 m", "choose from", "did you mean"),
        ("truss", "force", "5 pt", "not a known unit", "dimension"),
        ("truss", "span", "8 ft 6", '"8 ft 6 in"', "garbled"),
        ("beam", "loads", [{"intensity": "1 kN/m", "hinges": []}], "move it above", "did you"),
    ],
)
def test_a_hint_does_not_mislead(kind, key, typed, hint, misleading):
    with pytest.raises(InputError) as refusal:
        case(kind, **{key: typed})
    assert hint in str(refusal.value) and misleading not in str(refusal.value)


@pytest.mark.parametrize(
    "text, remedy",
    [
        ("bays = 6\nbays = 7\n", "the key bays is given twice; delete one"),
        ('span = "1 m"\nspan = "2 m"', "the key span is given twice; delete one"),
        ("[loads]\n[loads]\n", r"start every item with \[\[loads]]"),
        ('span = "16\' 6""\n', 'as words, as in "8 ft 6 in"'),
        ("span = '16'-6\"'\n", "as words"),
        ('sections = [\n  ["2"", "4""],\n]\n', "as words"),
        ("span = 24 m # long\n", 'in quotes: span = "24 m"$'),
        ("poisson = 0,3\n", "with no comma"),
        ("own_weight = True\n", "write true in small letters"),
        ('file = "C:\\stock\\a.csv"\n', "write / in a file's path"),
        ("ends = [fixed, free]\n", "its own quotes"),
        ('span: "1 m"\n', "not by a colon"),
    ],
)
def test_faulty_toml_is_told_what_to_do(text, remedy):
    with pytest.raises(InputError, match=remedy):
        parse_toml(text)
