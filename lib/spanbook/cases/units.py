"""Units as people type them. They are matched against a grammar and never evaluated."""

import re
from collections import Counter
from fractions import Fraction
from functools import lru_cache

from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import normalise
from spanbook.cases.unit_names import definition, full_name
from spanbook.errors import InputError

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
    powers = _powers(normalise(unit))
    si_size, wanted = _product(_powers(normalise(dimension.si)))
    for name, _ in powers:
        # Pint counts pi and per cent as units, which would let arithmetic in.
        if len(powers) > 1 and name != "radian" and not definition(name).bases:
            raise InputError(f"{name!r} is not a known unit, and arithmetic is not evaluated")
    imperial = any(_IMPERIAL.search(name) for name, _ in powers)
    # Engineers write lb for the pound-force.
    for reading in (powers, _renamed(powers, {"pound": "force_pound"})):
        size, bases = _product(reading)
        if bases == wanted:
            return size / si_size, imperial
    weights = _renamed(powers, {"kilogram": "force_kilogram", "metric_ton": "force_metric_ton"})
    is_mass = _product(weights)[1] == wanted
    raise InputError(
        f"the unit {unit!r} has the wrong dimension: this must be {dimension.name}, in a unit "
        f"such as {dimension.metric} or {dimension.imperial}"
        + " (for the weight of a mass, write kgf or tf)"
        * is_mass
    )


def _product(powers: Powers) -> tuple[Fraction, dict[str, int]]:
    """The size in SI units, and the power of each base dimension."""
    size, bases = Fraction(1), Counter[str]()
    for name, power in powers:
        unit = definition(name)
        size *= unit.size**power
        bases.update({base: inner * power for base, inner in unit.bases.items()})
    return size, {base: power for base, power in bases.items() if power}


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
        if known := full_name(attempt):
            return ((known, 1),)
    raise InputError(f"{name!r} is not a known unit{_hint(name)}")


def _hint(unit: str) -> str:
    return "" if unit.isascii() else " (if it looks garbled, save the file as UTF-8)"
