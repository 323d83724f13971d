import random

import pytest

from spanbook.cases import dimensions, unit_names
from spanbook.cases import dimensions as d
from spanbook.cases.numbers import parse_number
from spanbook.cases.quantities import format_number, format_quantity, in_unit, parse_quantity
from spanbook.errors import InputError

# By the definitions of 1959.
INCH, FOOT, POUND_FORCE = 0.0254, 0.3048, 4.4482216152605

SPELLINGS = [
    (d.LENGTH, 30.0, ["30 m", "30m", " 3e1  M ", "30 000 mm", "30\u00a0000 mm", "30'000 mm"]),
    (d.LENGTH, 30.0, ["30.000 m", "30,0 m", "3000 см", "30 Metres", "+30. m", "３０ ｍ"]),
    (d.LENGTH, 1234.5675, ["1,234,567.5 mm", "1.234.567,5 mm", "1 234,5675 m"]),
    (d.LENGTH, 0.125, ["0,125 m", ",125 m", ".125 m"]),
    (d.LENGTH, 102 * INCH, ["8 ft 6 in", "8ft6in", "8'-6\"", "8′ 6″", "8.5 FT", "8 feet 6 inches"]),
    (d.LENGTH, -102 * INCH, ["-8 ft 6 in", "−8.5'"]),
    (d.LENGTH, 102.5 * INCH, ["8' 6 1/2\"", "8 ft 6,5 in", "102-1/2 in"]),
    (d.LENGTH, 0.375 * INCH, ["3/8 in"]),
    (d.AREA, 2 * INCH**2, ["2 in2", "2 sq in", "2 in²"]),
    (d.SECOND_MOMENT, 1e-8, ["1 cm4", "1 cm⁴", "1 cm^4", "1 cm**4", "10000 MM4"]),
    (d.PRESSURE, 5e3, ["5 kPa", "5kN/m2", "5 KN / m²", "5 kN m^-2", "5 kN·m⁻²", "5 kN/(m*m)"]),
    (d.PRESSURE, 40 * POUND_FORCE / FOOT**2, ["40 psf", "40 lb/ft2", "40 lbs/sq ft", "0.04 ksf"]),
    (d.PRESSURE, 9.80665e3, ["1 tf/m2", "1000 kgf/m²"]),
    (d.MODULUS, 2.1e11, ["2,1e4 kN/cm²", "210 gpa", "210000 Mpa", "2.1×10^5 N/mm2", "2,1·10⁵ МПа"]),
    (d.MODULUS, 29e6 * POUND_FORCE / INCH**2, ["29000 ksi", "29,000,000 psi"]),
    (d.FORCE, 5e3, ["5kN", "5 kn", "500 daN", "0.005 MN", "5 kilonewtons"]),
    (d.MOMENT, 5e3, ["5 kN·m", "5 kN*m", "5 kNm", "5 kN m", "5 kN-m", "5 kN.m", "5000 Nm"]),
    (d.MOMENT, 1e3 * POUND_FORCE * FOOT, ["1 kip-ft", "1 ft·kips", "1000 lb ft", "12 k-in"]),
    (d.LINE_LOAD, 1e3 * POUND_FORCE / FOOT, ["1 klf", "1000 plf", "1 kip per ft"]),
    (d.DENSITY, 0.45359237 / FOOT**3, ["1 lb/ft3", "1 pcf", "1 lb/cu ft", "0.001 kcf"]),
    (d.DENSITY, 2500, ["2.5 t/m3", "2.5 MG/M3", "24.516625 kN/m³", "2500 kg per cubic metre"]),
    (d.LINE_LOAD, 1e3 * POUND_FORCE / INCH, ["1 kli", "1,000 pli"]),
    (d.MODULUS, 2.1e11, ["2.1*10^5 N/sq mm", "2.1 * 10**5 N/sq.mm", "2.1x10^(5) N/SQMM"]),
    (d.MODULUS, 29e6 * POUND_FORCE / INCH**2, ["29,000 ksi", "29 MPSI", "29 mpsi", "29 Msi"]),
    (d.MOMENT, 5e6, ["5 MNm", "5 MNM", "5e9 mNm", "5 МН·м", "5e9 мН·м"]),
    (d.LENGTH, 6.5 * INCH, ["6 ½ in", '6½"', "6-½ in", "0' - 6 1/2\"", "6 1⁄2 in"]),
    (d.LENGTH, 2.5, ["2½ m", "2 1/2 m"]),
    (d.SECOND_MOMENT, 1e-6, ["10⁶ mm⁴"]),
]


@pytest.mark.parametrize(
    "text, dimension, value", [(t, dim, v) for dim, v, texts in SPELLINGS for t in texts]
)
def test_spellings(text, dimension, value):
    assert parse_quantity(text, dimension).value == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("30,000 mm", "ambiguous"),
        ("8 ft 6,500 in", "ambiguous"),
        ("1,23,4 m", "do not make a number"),
        ("30", "no unit"),
        ("8 ft 6", "not a unit"),
        ("30 kN", "wrong dimension"),
        ("30 m2", "wrong dimension"),
        ("30 furlongz", "not a known unit"),
        ("30 degC", "not a known unit"),
        ("30 Mm", "megametre"),
        ("m", "does not start with a number"),
        ("nan m", "not a finite"),
        ("-Infinity m", "not a finite"),
        ("1e999999999 m", "out of range"),
        ("1e-300 m", "out of range"),
        ("2*15 m", "arithmetic"),
        ("60/2 m", "arithmetic"),
        ("60/2 in", "arithmetic"),
        ("20 m + 10 m", "arithmetic"),
        ("20 m - 1 m", "arithmetic"),
        ("3 10 m", "arithmetic"),
        ("30 m*2", "arithmetic"),
        ("9**9**9 m", "arithmetic"),
        ("1 m**9**9", "arithmetic"),
        ("2 pi m", "not a known unit"),
        ("2 dozen m", "not a known unit"),
        ("1 int('3') m", "arithmetic"),
        ("1" * 5000 + " m", "at most"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, d.LENGTH)


def test_a_mass_is_not_taken_for_a_force():
    with pytest.raises(InputError, match="kgf"):
        parse_quantity("200 kg/m2", d.PRESSURE)


def test_equal_lengths_are_the_same_float_in_any_unit():
    # Otherwise a load at the end of a span could fall just beyond it.
    for mm in random.Random(1).sample(range(1, 99_999), 200):
        texts = f"{mm} mm", f"{mm / 10} cm", f"{mm / 1000} m"
        assert {parse_quantity(text, d.LENGTH).value for text in texts} == {mm / 1000}


def test_a_unit_in_the_cell_comes_before_the_header():
    assert parse_quantity("2", d.LENGTH, unit="ft") == (0.6096, True)
    assert parse_quantity("2 m", d.LENGTH, unit="ft") == (2.0, False)


def test_a_point_is_ambiguous_among_decimal_commas():
    assert parse_number("1.250") == 1.25
    with pytest.raises(InputError, match="ambiguous"):
        parse_number("1.250", decimal_comma=True)


def test_any_text_gives_a_number_or_an_input_error():
    pieces = [*"0123456789.,-+*/^() '\"e_²⁴·%", "m", "kN", "ft", "in", "cm", "dB", "K", "٣", "½"]
    generator, read = random.Random(2), 0
    for _ in range(3000):
        text = "1" + "".join(generator.choices(pieces, k=generator.randint(1, 5)))
        try:
            read += isinstance(parse_quantity(text, d.LENGTH).value, float)
        except InputError:
            continue
    assert read > 20


@pytest.mark.parametrize("imperial", [False, True])
def test_what_is_shown_can_be_read_back(imperial):
    for dimension in (x for x in vars(d).values() if isinstance(x, d.Dimension)):
        shown = parse_quantity(format_quantity(3.7, dimension, imperial), dimension)
        assert shown == (pytest.approx(3.7, rel=1e-3), imperial and dimension != d.ANGLE)
    assert in_unit(0.3048, d.LENGTH, imperial) == pytest.approx(1 if imperial else 0.3048)


def test_numbers_are_shown_without_needless_exponents():
    values = 653100.4, 9999.7, 56.957, -0.0, 2.5e-7
    assert list(map(format_number, values)) == ["653100", "10000", "56.96", "0", "2.5e-07"]


@pytest.mark.parametrize("symbol", unit_names.EVERYDAY)
def test_the_everyday_units_are_exactly_pints(symbol):
    name = unit_names.full_name(symbol)
    assert name == unit_names.pint_name(symbol)
    assert unit_names.definition(name) == unit_names.pint_definition(name)


@pytest.mark.parametrize("text", ["0.002 1/m", "0.002 /m", "0.002 m^-1", "2e-6 mm⁻¹", "2 1/km"])
def test_a_curvature_is_read_however_it_is_written(text):
    assert parse_quantity(text, dimensions.CURVATURE).value == 0.002
