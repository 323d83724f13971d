"""Units as people type them. Pint is asked about single names, never given an expression."""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import normalise
from spanbook.errors import InputError

if TYPE_CHECKING:
    import pint

# Spellings that Pint lacks or reads otherwise (to Pint, kNm is a thousand metres per kilogram).
_SPELLINGS = {
    "Nm": "N m", "Nmm": "N mm", "Ncm": "N cm", "kNm": "kN m", "kNcm": "kN cm", "kNmm": "kN mm",
    "MNm": "MN m", "daNm": "daN m", "kipft": "kip ft", "kft": "kip ft", "ftlb": "ft lbf",
    "lbft": "lbf ft", "k": "kip", "kips": "kip", "lbs": "lb", "psf": "lbf/ft2", "ksf": "kip/ft2",
    "plf": "lbf/ft", "klf": "kip/ft", "pcf": "lbf/ft3", "Msi": "Mpsi", "sqft": "ft2",
    "sqin": "in2", "sqm": "m2", "'": "ft", '"': "in", "''": "in",
    "м": "m", "см": "cm", "мм": "mm", "Н": "N", "кН": "kN", "МН": "MN", "кНм": "kN m", "Па": "Pa",
    "кПа": "kPa", "МПа": "MPa", "ГПа": "GPa", "кг": "kg", "кгс": "kgf", "т": "t", "тс": "tf",
}  # fmt: skip
_USUAL = "mm cm m in ft N daN kN Pa kPa MPa GPa kg kgf tf lb lbf kip psi ksi"
_IN_ANY_CASE = {name.lower(): name for name in (*_USUAL.split(), *_SPELLINGS)}
_DOUBTFUL = {
    "mPa": "mPa is a millipascal; write MPa",
    "Mm": "Mm is a megametre; write mm",
    "nm": "nm is a nanometre; write N·m for a moment",
    "mn": "mn is ambiguous; write MN or mN",
    "ton": "ton is ambiguous; write t or tf (metric), or short_ton_force",
    "tons": "tons is ambiguous; write t or tf (metric), or short_ton_force",
}
_IMPERIAL = re.compile(r"inch|foot|yard|mile|thou|pound|kip")
_FACTOR = re.compile(
    r"""([^\W\d]+|''|['"])(?: ?(?:\^|\*\*) ?(-?\d)|(\d))?(?:(?: ?[*·⋅•×.-] ?| )(?=\D)|$)"""
)

Powers = tuple[tuple[str, int], ...]


@lru_cache(maxsize=1024)
def conversion(unit: str, dimension: Dimension) -> tuple[Fraction, bool]:
    """The exact size of a unit in SI, and whether it is imperial."""
    powers, target = _powers(normalise(unit)), _product(_powers(normalise(dimension.si)))
    for name, _ in powers:
        # Pint counts pi and per cent as units, which would let arithmetic in.
        if len(powers) > 1 and name != "radian" and not _product(((name, 1),)).dimensionality:
            raise InputError(f"{name!r} is not a known unit, and arithmetic is not evaluated")
    imperial = any(_IMPERIAL.search(name) for name, _ in powers)
    # Engineers write lb for the pound-force.
    for reading in (powers, _renamed(powers, {"pound": "force_pound"})):
        if _product(reading).dimensionality == target.dimensionality:
            return Fraction(_product(reading).to(target.units).magnitude), imperial
    weights = _renamed(powers, {"kilogram": "force_kilogram", "metric_ton": "force_metric_ton"})
    is_mass = _product(weights).dimensionality == target.dimensionality
    raise InputError(
        f"the unit {unit!r} has the wrong dimension: this must be {dimension.name}, in a unit "
        f"such as {dimension.metric} or {dimension.imperial}"
        + " (for the weight of a mass, write kgf or tf)"
        * is_mass
    )


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)


def _product(powers: Powers) -> Any:
    registry, totals = _registry(), dict.fromkeys((name for name, _ in powers), 0)
    for name, power in powers:
        totals[name] += power
    kept = {name: power for name, power in totals.items() if power}
    return registry.Quantity(Fraction(1), registry.UnitsContainer(kept))


def _renamed(powers: Powers, names: dict[str, str]) -> Powers:
    return tuple((names.get(name, name), power) for name, power in powers)


def _powers(unit: str) -> Powers:
    powers: list[tuple[str, int]] = []
    plain = re.sub(r"\bsq\.? ", "sq", unit).replace(" per ", "/").replace("°", "deg")
    for place, part in enumerate(plain.split("/")):
        if place == 0 and "/" in plain and part.strip() in ("", "1"):
            continue  # As in 1/m.
        rest = re.sub(r"^\((.*)\)$", r"\1", part.strip()).removesuffix(".")
        while True:
            if not (found := _FACTOR.match(rest)):
                raise InputError(
                    f"{unit!r} is not a unit, and arithmetic is not evaluated{_hint(unit)}"
                )
            power = int(found[2] or found[3] or 1) * (-1 if place else 1)
            powers += [(name, inner * power) for name, inner in _named(found[1])]
            if not (rest := rest[found.end() :]):
                break
    return tuple(powers)


def _named(name: str) -> Powers:
    if name in _DOUBTFUL:
        raise InputError(_DOUBTFUL[name])
    spelling = _IN_ANY_CASE.get(name.lower(), name)
    if spelling in _SPELLINGS:
        return _powers(_SPELLINGS[spelling])
    for attempt in (spelling, spelling.lower()):
        if readings := _registry().parse_unit_name(attempt):
            prefix, stem, _ = readings[0]
            if stem and not re.search("degree_|decibel|neper|octave|decade", stem):
                return ((_registry().get_name(prefix + stem), 1),)
    raise InputError(f"{name!r} is not a known unit{_hint(name)}")


def _hint(unit: str) -> str:
    return "" if unit.isascii() else " (if it looks garbled, save the file as UTF-8)"
