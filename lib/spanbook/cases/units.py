"""Units as people type them. They are matched against a grammar and never evaluated."""

import re
from collections import Counter
from fractions import Fraction
from functools import lru_cache

from spanbook.cases.dimensions import DENSITY, LINE_MASS, Dimension
from spanbook.cases.numbers import normalise
from spanbook.cases.unit_names import definition, full_name
from spanbook.errors import InputError

# Spellings that Pint lacks or reads otherwise (to Pint, kNm is a thousand metres per kilogram).
_SPELLINGS = {
    "Nm": "N m", "Nmm": "N mm", "Ncm": "N cm", "kNm": "kN m", "kNcm": "kN cm", "kNmm": "kN mm",
    "MNm": "MN m", "daNm": "daN m", "kipft": "kip ft", "kft": "kip ft", "ftlb": "ft lbf",
    "lbft": "lbf ft", "k": "kip", "kips": "kip", "lbs": "lb", "psf": "lbf/ft2", "ksf": "kip/ft2",
    "plf": "lbf/ft", "klf": "kip/ft", "pcf": "lbf/ft3", "pli": "lbf/in", "kli": "kip/in",
    "kcf": "kip/ft3", "pci": "lbf/in3", "kipin": "kip in", "inkip": "in kip", "ftkip": "ft kip",
    "inlb": "in lbf", "lbin": "lbf in", "ftlbs": "ft lbf", "kgfm": "kgf m", "tfm": "tf m",
    "Msi": "Mpsi", "'": "ft", '"': "in", "''": "in",
    "м": "m", "см": "cm", "мм": "mm", "Н": "N", "кН": "kN", "МН": "MN", "кНм": "kN m", "Па": "Pa",
    "кПа": "kPa", "МПа": "MPa", "ГПа": "GPa", "кг": "kg", "кгс": "kgf", "т": "t", "тс": "tf",
    "град": "deg",
}  # fmt: skip
_USUAL = "mm cm m in ft N daN kN Pa kPa MPa GPa kg t kgf tf lb lbf kip psi ksi Mpsi"
_IN_ANY_CASE = {name.lower(): name for name in (*_USUAL.split(), *_SPELLINGS)}
# Where the case of one letter tells milli from mega, it is kept.
_IN_THIS_CASE = {"mNm": "mN m", "мН": "mN", "MG": "Mg", "Mn": "MN"}
_DOUBTFUL = {
    "mPa": "mPa is a millipascal; write MPa",
    "Mm": "Mm is a megametre; write mm",
    "nm": "nm is a nanometre; write N·m for a moment",
    "mn": "mn is ambiguous; write MN or mN",
    "ton": "ton is ambiguous; write t or tf (metric), or short_ton_force",
    "tons": "tons is ambiguous; write t or tf (metric), or short_ton_force",
}
# Pint knows a thousand units, so that many a slip is the symbol of one: `pli` is a picolink.
_FAMILIAR = re.compile(
    r"""(micro|milli|centi|deci|kilo)?meter|(kilo|mega)?gram|(deca|kilo|mega|giga)?newton
    |(hecto|kilo|mega|giga)?(pascal|bar|joule|watt|hertz|pound_force_per_square_inch)
    |inch|foot|yard|mile|pound|kip|kip_per_square_inch|(force_)?(metric|short|long)_ton
    |force_(pound|kilogram)|(milli)?radian|degree|second|minute|hour|liter|(square|cubic)_\w+""",
    re.VERBOSE,
)
_SQUARE_OR_CUBIC = re.compile(
    r"\b(square|sq|cubic|cu)(?:\.? ([^\W\d]+)|\.?(mm|cm|m|in|ft|yd)\b)", re.IGNORECASE
)
# What column headings of section tables have before or after a unit: 10^6, x1000 or 1e6.
_SCALE = r"(?:10 ?(?:\^|\*\*) ?(?P<power>[+-]?\d\d?)|1e(?P<exponent>[+-]?\d\d?)|1(?P<zeros>0+))"
_SCALED = (
    re.compile(rf"(?:[×x*·] ?)?{_SCALE} ?[×x*·]? ?(?P<unit>\D.*)", re.IGNORECASE),
    re.compile(rf"(?P<unit>.+?) ?[×x*· ] ?{_SCALE}", re.IGNORECASE),
)
_WEIGHTS = {"kilogram": "force_kilogram", "metric_ton": "force_metric_ton"}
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
    weight = _product(_renamed(powers, _WEIGHTS))[1]
    if dimension in (DENSITY, LINE_MASS):
        size, bases = _product((*powers, ("force_kilogram", -1), ("kilogram", 1)))
        if bases == wanted:  # The mass that has this weight.
            return size / si_size, imperial
    fault = "is not a known unit here" if _unfamiliar(powers) else "has the wrong dimension"
    raise InputError(
        f"{unit!r} {fault}: this must be {dimension.name}, in a unit "
        f"such as {dimension.examples}"
        + " (for the weight of a mass, write kgf or tf)"
        * (weight == wanted)
    )


def without_scale(unit: str) -> tuple[Fraction, str]:
    """The factor and the unit in a column's heading such as `10⁶ mm⁴` or `mm³ × 10³`."""
    plain = normalise(unit)
    # Copying from a page flattens superscripts, and no table counts in 103s or 106s.
    plain = re.sub(r"(?<![\d^.])10 ?([1-9])(?!\d)", r"10^\1", plain)
    for pattern in _SCALED:
        if found := pattern.fullmatch(plain):
            power = found["power"] or found["exponent"] or len(found["zeros"])
            return Fraction(10) ** int(power), found["unit"]
    return Fraction(1), unit


def is_unit(text: str) -> bool:
    """Whether text is a unit that engineers use, perhaps with a scale."""
    try:
        return not _unfamiliar(_powers(normalise(without_scale(text)[1])))
    except InputError:
        return False


def doubt(unit: str) -> str | None:
    """How a unit was read, if it may well be a slip for another."""
    if name := _unfamiliar(_powers(normalise(unit))):
        mega = "; a capital M means mega" if name.startswith("milli") else ""
        return f"{unit} is read with the unusual unit {name.replace('_', ' ')}{mega}"
    if re.search(r"\bmnm\b", unit):
        return "mnm is read as MN·m, with M for mega"
    return None


def _unfamiliar(powers: Powers) -> str | None:
    return next((name for name, _ in powers if not _FAMILIAR.fullmatch(name)), None)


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
    plain = _SQUARE_OR_CUBIC.sub(lambda m: f"{m[2] or m[3]}^{2 if m[1][0] in 'sS' else 3}", unit)
    plain = re.sub("[°º]", "deg", re.sub("(?i) per ", "/", plain))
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
    if name in _IN_THIS_CASE:
        return _powers(_IN_THIS_CASE[name])
    spelling = _IN_ANY_CASE.get(name.lower(), name)
    if spelling in _SPELLINGS:
        return _powers(_SPELLINGS[spelling])
    for attempt in (spelling, spelling.lower()):
        if known := full_name(attempt):
            return ((known, 1),)
    raise InputError(f"{name!r} is not a known unit{_hint(name)}")


def _hint(unit: str) -> str:
    if re.fullmatch(r"(ft\.?|feet|')[ -]*[\d. /]+", unit):
        return '; give the inches their unit too, as in "8 ft 6 in"'
    return " (if it looks garbled, save the file as UTF-8)" * (not unit.isascii())
