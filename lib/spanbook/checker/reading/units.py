"""The units that a number may carry. A table, because the checker must run without pint."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from spanbook.checker.reading.tokens import UPRIGHT, Tokens, words

BASE = ("m", "N", "s", "K")


class Unit(NamedTuple):
    """A size in SI units, and the powers of metre, newton, second and kelvin."""

    size: Fraction
    powers: tuple[int, ...] = (0, 0, 0, 0)

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = tuple(a + power * b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size**power, powers)


def _unit(size: str | Fraction, m: int = 0, n: int = 0, s: int = 0, k: int = 0) -> Unit:
    return Unit(Fraction(size), (m, n, s, k))


_INCH, _POUND = Fraction("0.0254"), Fraction("4.4482216152605")
_FOOT = 12 * _INCH
_PREFIXES = {"G": "1e9", "M": "1e6", "k": "1e3", "": "1", "m": "1e-3", "µ": "1e-6"}
_METRIC = {
    "m": _unit("1", m=1),
    "N": _unit("1", n=1),
    "Pa": _unit("1", m=-2, n=1),
    "J": _unit("1", m=1, n=1),
    "W": _unit("1", m=1, n=1, s=-1),
    "s": _unit("1", s=1),
    "Hz": _unit("1", s=-1),
    "g": _unit("1e-3", m=-1, n=1, s=2),
    "rad": _unit("1"),
}
_TABLE = {
    prefix + name: _unit(size).times(unit)
    for name, unit in _METRIC.items()
    for prefix, size in _PREFIXES.items()
} | {
    name: unit
    for names, unit in {
        "cm": _unit("1e-2", m=1),
        "dm": _unit("1e-1", m=1),
        "in inch inches": _unit(_INCH, m=1),
        "ft foot feet": _unit(_FOOT, m=1),
        "yd": _unit(3 * _FOOT, m=1),
        "lb lbf lbs": _unit(_POUND, n=1),
        "kip kips": _unit(1000 * _POUND, n=1),
        "kgf": _unit("9.80665", n=1),
        "tf": _unit("9806.65", n=1),
        "t tonne": _unit("1e3", m=-1, n=1, s=2),
        "psi": _unit(_POUND / _INCH**2, m=-2, n=1),
        "ksi": _unit(1000 * _POUND / _INCH**2, m=-2, n=1),
        "psf": _unit(_POUND / _FOOT**2, m=-2, n=1),
        "ksf": _unit(1000 * _POUND / _FOOT**2, m=-2, n=1),
        "plf": _unit(_POUND / _FOOT, m=-1, n=1),
        "klf": _unit(1000 * _POUND / _FOOT, m=-1, n=1),
        "pcf": _unit(_POUND / _FOOT**3, m=-3, n=1),
        "bar": _unit("1e5", m=-2, n=1),
        "sec": _unit("1", s=1),
        "min": _unit("60", s=1),
        "h hr": _unit("3600", s=1),
        "K °C": _unit("1", k=1),
        "%": _unit("1e-2"),
    }.items()
    for name in names.split()
}
_TABLE |= {
    force + length: _TABLE[force].times(_TABLE[length])
    for force in ("N", "kN", "MN")
    for length in ("m", "cm", "mm")
}
_SPELLINGS = {
    "\\" + command: text
    for command, text in (
        pair.split("=")
        for pair in words(
            "kilo=k mega=M giga=G milli=m centi=c micro=µ mu=µ metre=m_ meter=m_ newton=N_ "
            "pascal=Pa_ second=s_ gram=g_ kilogram=kg_ joule=J_ watt=W_ hertz=Hz_ radian=rad_"
            " kelvin=K_ percent=% %=% per=/ squared=^2_ cubed=^3_ cdot=_ times=_ circ=° "
            "kN=kN_ MPa=MPa_ GPa=GPa_ mm=mm_ cm=cm_ m=m_ N=N_ kg=kg_ s=s_"
        )
    )
}
_PART = re.compile(r"\s*(?:([/().-])|([A-Za-zµ°%]+)\s*(?:\^\s*(-?\s*\d))?)\s*")

# Pairs of force and length in which a line of bare numbers may have been worked.
SYSTEMS = (
    ("N", "m"),
    ("kN", "m"),
    ("N", "mm"),
    ("kN", "mm"),
    ("kN", "cm"),
    ("lbf", "in"),
    ("lbf", "ft"),
    ("kip", "in"),
    ("kip", "ft"),
)


def spelling(tokens: Tokens) -> str:
    """The plain text of a unit written in LaTeX, such as `kN m^2`."""
    kept = (t.text for t in tokens if t.text not in UPRIGHT and t.text not in ("{", "}", "$"))
    text = "".join(_SPELLINGS.get(word, word) for word in kept).replace("_", " ")
    return " ".join(re.sub(r"\^?°\s*", "°", text).replace("µ ", "µ").split())


@lru_cache(1024)
def parse(text: str) -> Unit | None:
    """The unit that a text names, if any. All that follows a solidus is in the denominator."""
    unit, power, at, named = _unit("1"), 1, 0, False
    while at < len(text):
        if not (part := _PART.match(text, at)) or (part[2] and part[2] not in _TABLE):
            return None
        if part[1] == "/":
            power = -1
        elif part[2]:
            exponent = int(part[3].replace(" ", "")) if part[3] else 1
            unit, named = unit.times(_TABLE[part[2]], power * exponent), True
        at = part.end()
    return unit if named else None


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the unit of a quantity typed without LaTeX."""
    found = re.fullmatch(r"\s*(-?\d+\.?\d*(?:[eE][-+]?\d+)?)\s*([A-Za-zµ][^\\{}]*)?", text)
    return (found[1], found[2] or "") if found else None


def describe(powers: tuple[Fraction | int, ...]) -> str:
    """SI units with these powers, such as `N m^2`."""
    order = (1, 0, 2, 3)
    return " ".join(BASE[i] + f"^{powers[i]}" * (powers[i] != 1) for i in order if powers[i])


def named(name: str) -> Unit:
    return _TABLE[name]
