"""Quantities: from what a person types to SI, and from SI to what an engineer reads."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import normalise, split_number, to_float
from spanbook.cases.units import conversion
from spanbook.errors import InputError

_INCHES = r"""(?:(?P<whole>[\d.,]+)|(?:(?P<part>\d+)[ -])?(?P<over>\d+)/(?P<under>2|4|8|16|32|64))
    \ ?(?:in\.?|inch|inches|"|'')"""
_FEET_AND_INCHES = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<feet>\d+)\ ?(?:ft\.?|foot|feet|')(?:\ |-|,\ )?)?{_INCHES}",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


class Quantity(NamedTuple):
    """A value in SI units, and whether it was given in imperial ones."""

    value: float
    imperial: bool


def parse_quantity(
    text: str, dimension: Dimension, *, unit: str | None = None, decimal_comma: bool = False
) -> Quantity:
    """Read a number and its unit. `unit` serves for a bare number, as a column's header does."""
    plain = normalise(text)
    if (inches := _feet_and_inches(plain)) is not None:
        number, given = inches, "in"
    else:
        number, given = split_number(plain, decimal_comma=decimal_comma)
    if not (given := given or unit or ""):
        raise InputError(f'{text.strip()} has no unit; write, say, "{plain} {dimension.metric}"')
    size, imperial = conversion(given, dimension)
    return Quantity(to_float(number * size, text), imperial)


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
