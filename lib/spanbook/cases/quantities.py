"""Quantities: from what a person types to SI, and from SI to what an engineer reads."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from spanbook.cases import units
from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import doubtful_mark, normalise, split_number, to_float
from spanbook.cases.plausibility import MATERIALS, is_conceivable
from spanbook.cases.units import conversion
from spanbook.errors import InputError

_FRACTION = re.compile(r"([+-]?) ?(?:(\d+) )?(\d\d?)/(2|3|4|8|16|32|64)(?![\d.,]) ?(.*)")
_INCHES = r"""(?:(?P<whole>[\d.,]+)
    |(?:(?P<part>\d+)(?:\ |-\ ?))?(?P<over>\d+)/(?P<under>2|4|8|16|32|64))
    \ ?(?:in\.?|inch|inches|"|'')"""
_FEET_AND_INCHES = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<feet>\d+)\ ?(?:ft\.?|foot|feet|')(?:\ ?-\ ?|,?\ )?)?{_INCHES}",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


class Quantity(NamedTuple):
    """A value in SI units, and whether it was given in imperial ones."""

    value: float
    imperial: bool


def parse_quantity(
    text: str,
    dimension: Dimension,
    *,
    unit: str | None = None,
    decimal_comma: bool = False,
    semicolons: bool = False,
) -> Quantity:
    """Read a number and its unit. `unit` serves for a bare number, as a column's header does.

    An imperial unit settles that the comma of `2,200` marks thousands, except in a table with
    decimal commas, or with the `semicolons` that go with them.
    """
    plain = normalise(text)
    settled = doubtful_mark(plain) == "," and not (decimal_comma or semicolons)
    if settled and _is_imperial(plain.replace(",", "", 1), dimension, unit):
        plain = plain.replace(",", "", 1)
    number, given = _split(plain, unit, decimal_comma)
    if not given:
        raise InputError(f"{plain} has no unit; {_unit_hint(plain, number, dimension)}")
    size, imperial = conversion(given, dimension)
    return Quantity(to_float(number * size, text), imperial)


def doubts(
    text: str, dimension: Dimension, *, unit: str | None = None, semicolons: bool = False
) -> list[str]:
    """Why a quantity that `parse_quantity` accepts may not be what its writer meant."""
    value, imperial = parse_quantity(text, dimension, unit=unit)
    plain, found = normalise(text), []
    own = _split(plain.replace(",", "", doubtful_mark(plain) == ","), None, False)[1]
    typed = plain if own else f"{plain} {unit}"
    if unusual := units.doubt(own or units.without_scale(unit or "")[1]):
        found.append(unusual)
    may_be_thousands = semicolons or (not imperial and is_conceivable(1000 * value, dimension))
    if doubtful_mark(plain) == "." and may_be_thousands:
        decimal = re.sub(r"\.\d{3}", lambda part: part[0].rstrip("0").rstrip("."), typed, count=1)
        sure = decimal if decimal != typed else re.sub(r"\.\d{3}", r"\g<0>0", typed, count=1)
        found.append(
            f"{typed} is read as {decimal}, but as the point may mark thousands it could mean "
            f"{typed.replace('.', '', 1)}. Write that, or {sure}"
        )
    material = MATERIALS.get(dimension)
    if material and value > 0 and not material.least <= value <= material.most:
        least, most = (format_quantity(end, dimension, imperial) for end in material[:2])
        found.append(
            f"{typed} is {dimension.name} that no building material has: they range from about "
            f"{least} to {most}. Check the number and its unit"
        )
    return found


def format_number(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, with an exponent only if it is extreme."""
    if value and math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def in_unit(value: float, dimension: Dimension, imperial: bool = False) -> float:
    """An SI value in the dimension's usual unit."""
    return value / float(conversion(dimension.unit(imperial), dimension)[0])


def format_quantity(value: float, dimension: Dimension, imperial: bool = False) -> str:
    """An SI value as an engineer would write it, such as `41.2 mm`."""
    return f"{format_number(in_unit(value, dimension, imperial))} {dimension.unit(imperial)}"


def _split(plain: str, unit: str | None, decimal_comma: bool) -> tuple[Fraction, str]:
    """The number and the unit of normalised text, or of its column."""
    if (inches := _feet_and_inches(plain)) is not None:
        return inches, "in"
    if (found := _FRACTION.fullmatch(plain)) and int(found[3]) < int(found[4]):
        size = int(found[2] or 0) + Fraction(int(found[3]), int(found[4]))
        number, given = -size if found[1] == "-" else size, found[5]
    else:
        number, given = split_number(plain, decimal_comma=decimal_comma)
    if given or not unit:
        return number, given
    scale, given = units.without_scale(unit)
    return number * scale, given


def _is_imperial(plain: str, dimension: Dimension, unit: str | None) -> bool:
    given = _split(plain, unit, False)[1]
    return bool(given) and conversion(given, dimension)[1]


def _unit_hint(plain: str, number: Fraction, dimension: Dimension) -> str:
    """A number is shown with a unit only if the two make a value that is common."""
    if material := MATERIALS.get(dimension):
        low, high = material.common
        sizes = {unit: number * conversion(unit, dimension)[0] for unit in material.units}
        fitting = [unit for unit, size in sizes.items() if low <= size <= high]
        if fitting:
            return "write the one you mean, such as " + " or ".join(
                f'"{plain} {unit}"' for unit in fitting
            )
    return f"add the one you mean: this is {dimension.name}, in a unit such as {dimension.examples}"


def _feet_and_inches(text: str) -> Fraction | None:
    found = _FEET_AND_INCHES.fullmatch(text)
    if not found or not (found["feet"] or found["over"]):
        return None
    if found["whole"]:
        inches = split_number(found["whole"])[0]
    elif (fraction := Fraction(int(found["over"]), int(found["under"]))) < 1:
        inches = int(found["part"] or 0) + fraction
    else:
        return None
    return (12 * int(found["feet"] or 0) + inches) * (-1 if found["sign"] == "-" else 1)
