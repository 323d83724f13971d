"""The checker's units and the degree, and how a number is written with one."""

import math
import re
from fractions import Fraction

from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import units
from spanbook.checker.reading.units import Unit

DEGREES = ("°", "deg", "degree", "degrees")


def unit_named(text: str) -> Unit:
    """The unit that a plain text such as `kN m^2` names. No text is the unit of a pure number."""
    if not text:
        return Unit(Fraction(1))
    if text in DEGREES:
        return Unit(Fraction(math.pi / 180))
    if unit := units.parse(text):
        return unit
    raise Unreadable(f"{text[:30]} is not a known unit")


def unit_latex(text: str) -> str:
    """A unit as it follows a number."""
    if text in DEGREES:
        return r"^\circ"
    upright = re.sub(r"\^\s*(-?\d)", r"^{\1}", text).replace(" ", r"\,")
    upright = upright.replace("%", r"\%").replace("µ", r"\mu ").replace("°", r"{}^\circ ")
    return rf"\,\mathrm{{{upright}}}" if text else ""


def number_latex(value: float, digits: int = 10) -> str:
    """A number to at most so many significant figures."""
    rounded = float(f"{value:.{digits}g}")
    if rounded and not 1e-4 <= abs(rounded) < 1e6:
        mantissa, power = f"{rounded:.{digits - 1}e}".split("e")
        return rf"{float(mantissa):.{digits}g} \times 10^{{{int(power)}}}"
    return f"{rounded + 0:.10g}"
