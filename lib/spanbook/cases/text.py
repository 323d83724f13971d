"""Decoding text files as editors and spreadsheets save them."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from spanbook.errors import InputError

MOST_BYTES = 20_000_000

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Decoded(NamedTuple):
    """Text with plain line ends. `guess` names the code page, if one had to be guessed."""

    text: str
    guess: str | None = None


def read_text(path: Path, encoding: str | None = None, most_bytes: int = MOST_BYTES) -> Decoded:
    """Read a user's file, in any Unicode encoding or a Windows code page."""
    data = read_bytes(path, most_bytes)
    try:
        return decode(data, encoding)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_bytes(path: Path, most_bytes: int = MOST_BYTES) -> bytes:
    """The whole of a user's file, unless it is too large."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path} is larger than the limit of {most_bytes / 1e6:g} MB")
    return data


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Decode by the byte-order mark, or else `encoding`, or else by what the bytes look like."""
    if data.startswith(_WORKBOOKS):
        raise InputError(
            "this is a workbook, a document or an archive; "
            "save a table as CSV or as .xlsx with no password, and anything else as plain text"
        )
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_unicode(data)
    chosen = known or _code_page(data)
    try:
        text = data.decode(chosen, "strict" if known else "replace")
    except LookupError:
        raise InputError(f"{chosen!r} is not the name of an encoding") from None
    except UnicodeError:
        raise InputError(f"this is not valid {chosen} text; save it as UTF-8") from None
    if "\0" in text:
        raise InputError("this is not a text file: it holds a NUL character")
    # Old Windows programs end a file with Ctrl+Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, None if known else chosen)


def narrowed(text: str) -> str:
    """ASCII for the full-width letters, digits and signs that East Asian keyboards type."""
    return text.translate(_NARROW)


def _unmarked_unicode(data: bytes) -> str | None:
    if data.count(0) > len(data) / 10:
        return "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(data: bytes) -> str:
    # Cyrillic words are runs of high bytes, where accented letters stand among ASCII ones.
    in_runs = sum(map(len, re.findall(rb"(?<![A-Za-z])[\xc0-\xff]{2,}(?![A-Za-z])", data)))
    if 2 * in_runs > len(re.findall(rb"[\xc0-\xff]", data)):
        return "windows-1251"
    unused_in_western = re.search(rb"[\x81\x8d\x8f\x90\x9d]", data)
    return "windows-1250" if unused_in_western else "windows-1252"
