"""What the name of a single unit means.

Pint knows, but takes longer to start than the rest of a command takes to run. So the everyday
units are listed here, under Pint's names, and Pint is asked only about the others.
"""

import re
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple


class Unit(NamedTuple):
    """A size in SI units, and the power of each base dimension."""

    size: Fraction
    bases: dict[str, int]


_LENGTH, _MASS = {"[length]": 1}, {"[mass]": 1}
_FORCE = {"[mass]": 1, "[length]": 1, "[time]": -2}
_PRESSURE = {"[mass]": 1, "[length]": -1, "[time]": -2}
_INCH, _POUND, _GRAVITY = Fraction("0.0254"), Fraction("0.45359237"), Fraction("9.80665")
_PI = Fraction("3.1415926535897932384626433832795028841971693993751")
_POUND_FORCE = _POUND * _GRAVITY

EVERYDAY: dict[str, tuple[str, Fraction | int, dict[str, int]]] = {
    "mm": ("millimeter", Fraction(1, 1000), _LENGTH),
    "cm": ("centimeter", Fraction(1, 100), _LENGTH),
    "m": ("meter", 1, _LENGTH),
    "in": ("inch", _INCH, _LENGTH),
    "ft": ("foot", 12 * _INCH, _LENGTH),
    "kg": ("kilogram", 1, _MASS),
    "t": ("metric_ton", 1000, _MASS),
    "lb": ("pound", _POUND, _MASS),
    "N": ("newton", 1, _FORCE),
    "kN": ("kilonewton", 1000, _FORCE),
    "MN": ("meganewton", 10**6, _FORCE),
    "kgf": ("force_kilogram", _GRAVITY, _FORCE),
    "tf": ("force_metric_ton", 1000 * _GRAVITY, _FORCE),
    "lbf": ("force_pound", _POUND_FORCE, _FORCE),
    "kip": ("kip", 1000 * _POUND_FORCE, _FORCE),
    "Pa": ("pascal", 1, _PRESSURE),
    "kPa": ("kilopascal", 1000, _PRESSURE),
    "MPa": ("megapascal", 10**6, _PRESSURE),
    "GPa": ("gigapascal", 10**9, _PRESSURE),
    "psi": ("pound_force_per_square_inch", _POUND_FORCE / _INCH**2, _PRESSURE),
    "ksi": ("kip_per_square_inch", 1000 * _POUND_FORCE / _INCH**2, _PRESSURE),
    "rad": ("radian", 1, {}),
    "deg": ("degree", _PI / 180, {}),
}
_DEFINED = {name: Unit(Fraction(size), bases) for name, size, bases in EVERYDAY.values()}


def full_name(symbol: str) -> str | None:
    """The name of the unit that a symbol stands for, if it is one that can be multiplied."""
    return EVERYDAY[symbol][0] if symbol in EVERYDAY else pint_name(symbol)


def definition(name: str) -> Unit:
    """The unit that has a `full_name`."""
    return _DEFINED.get(name) or pint_definition(name)


def pint_name(symbol: str) -> str | None:
    """The `full_name` according to Pint, which is never given more than one word."""
    if readings := _registry().parse_unit_name(symbol):
        prefix, stem, _ = readings[0]
        if stem and not re.search("degree_|decibel|neper|octave|decade", stem):
            return str(_registry().get_name(prefix + stem))
    return None


@cache
def pint_definition(name: str) -> Unit:
    """The `definition` according to Pint."""
    one = _registry().Quantity(Fraction(1), _registry().UnitsContainer({name: 1}))
    try:
        size = Fraction(one.to_base_units().magnitude)
    except TypeError:  # Electrical units with fractional powers; no key takes them.
        size = Fraction(1)
    return Unit(size, dict(one.dimensionality))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)
