"""Spelling out the characters that a terminal lacks, such as kN.m for kN·m and psi for ψ."""

import codecs
import io
import re
import sys
import unicodedata

_HANDLER = "spanbook.spell_out"
_SIGNS = {
    "·": ".", "⋅": "*", "×": "x", "÷": "/", "−": "-", "±": "+/-", "≤": "<=", "≥": ">=", "≠": "!=",
    "≈": "~", "→": "->", "∞": "infinity", "√": "sqrt", "°": " deg", "∫": "integral ", "∑": "sum ",
    "∂": "d", "§": "section ",
}  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ"
_UNIT_OF_LENGTH = re.compile(r"(?<![A-Za-z])([mc]?m|in|ft)$")
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)")


def spell_out_what_is_lacking() -> None:
    """Make standard output and standard error accept any text, whatever their encodings."""
    codecs.register_error(_HANDLER, _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    spelt = (_spelling(error.object, at) for at in range(error.start, error.end))
    return "".join(spelt), error.end


def _spelling(text: str, at: int) -> str:
    sign, before = text[at], text[max(at - 3, 0) : at]
    plain = unicodedata.normalize("NFKC", sign)
    if sign in _RAISED:
        # cm4 is usual, and keeps a table's columns in line, but 106 is not 10^6.
        is_clear = before.endswith(tuple(_RAISED)) or _UNIT_OF_LENGTH.search(before)
        return ("" if is_clear else "^") + _SIGNS.get(plain, plain)
    if sign in _SIGNS:
        return _SIGNS[sign]
    if "⁄" in plain:  # 6½ is not 61/2.
        return " " * before[-1:].isdigit() + plain.replace("⁄", "/")
    if greek := _GREEK.match(unicodedata.name(plain[0], "")):
        name = greek[2].lower().replace("lamda", "lambda")
        return name if greek[1] == "SMALL" else name.capitalize()
    from anyascii import anyascii

    return anyascii(sign) or ("" if unicodedata.category(sign) in ("Mn", "Cf", "Ll") else "?")
