"""Numbers as people type them. They are matched against a grammar and never evaluated."""

import re
import unicodedata
from fractions import Fraction

from spanbook.cases.text import narrowed
from spanbook.errors import InputError

_LONGEST = 200
_PLAIN = str.maketrans("−–‐‑’′″”“⁄", '----\'\'"""/')
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\ ?
    (?P<digits>\d{1,3}(?:[ '_]\d{3}(?!\d))+(?:[.,]\d+)? | [.,]?\d[\d.,]*)
    (?:(?:[eE]|\ ?[×xX·⋅•*]\ ?10\ ?(?:\^|\*\*)\ ?(\()?)(?P<power>[+-]?\d+)(?(3)\)))?""",
    re.VERBOSE | re.ASCII,
)


def normalise(text: str) -> str:
    """Plain spaces, signs and quotes, with `^` for superscripts and `1/2` for ½."""
    if len(text) > _LONGEST:
        raise InputError(f"a value may have at most {_LONGEST} characters")
    text = _VULGAR.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    text = " ".join(narrowed(text).translate(_PLAIN).split())
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_RAISED), text)


def parse_number(text: str, *, decimal_comma: bool = False) -> float:
    """A number with no unit. With `decimal_comma`, `1.250` is ambiguous, as `1,250` always is."""
    number, rest = split_number(normalise(text), decimal_comma=decimal_comma)
    if rest:
        raise InputError(f"{text!r} must be a plain number, with no unit or arithmetic")
    return to_float(number, text)


def split_number(text: str, *, decimal_comma: bool = False) -> tuple[Fraction, str]:
    """The exact number at the start of normalised text, and what follows it."""
    if re.match(r"[+-]? ?(nan|inf|∞)", text, re.IGNORECASE):
        raise InputError(f"{text!r} is not a finite number")
    if not (found := _NUMBER.match(re.sub(r"^([+-]?)(?=10\^)", r"\g<1>1x", text))):
        raise InputError(f"{text!r} does not start with a number")
    power = int(found["power"] or 0)
    if abs(power) > 400:
        raise InputError(f"{text!r} is out of range: it is not a finite number of usable size")
    digits = _with_decimal_point(re.sub("[ '_]", "", found["digits"]), text, decimal_comma)
    rest = found.string[found.end() :].strip()
    return Fraction(found["sign"] + digits) * Fraction(10) ** power, rest


def doubtful_mark(text: str) -> str | None:
    """The point or comma of a leading number such as `12.500`, which may mark thousands."""
    found = re.match(r"[+-]? ?[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[eE][+-]?\d| ?[×xX·⋅•*] ?10)", text)
    return found[1] if found else None


def to_float(number: Fraction, text: str) -> float:
    """Round once, so that equal quantities in different units give the same float."""
    if number and not Fraction(1, 10**30) <= abs(number) <= 10**30:
        raise InputError(f"{text!r} is out of range: sizes run from 1e-30 to 1e30 in SI units")
    return float(number)


def _with_decimal_point(digits: str, text: str, decimal_comma: bool) -> str:
    if doubtful := re.fullmatch(r"([1-9]\d{0,2})([.,])(\d{3})", digits):
        whole, mark, rest = doubtful.groups()
        if mark == "," or decimal_comma:
            # Any count of decimals but three is clear.
            decimals = rest[:2] if rest.endswith("0") else f"{rest}0"
            raise InputError(
                f"{text!r} is ambiguous, since {mark!r} may mark thousands or decimals; "
                f"write {whole}{rest} or {whole}{',' if decimal_comma else '.'}{decimals}"
            )
    if re.fullmatch(r"\d*[.,]\d+|\d+\.?", digits):
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{group}]\d{{3}})+([{point}]\d+)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise InputError(f"{text!r} has points or commas that do not make a number")
